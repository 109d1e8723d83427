//! The last stage: calls on the runtime, as a person would have written them.

mod arithmetic;
mod inline;
mod logic;
mod long;
mod named;
mod operand;
mod sequence;
mod step;

use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

use super::model::{Declaration, Lattice, Statement, StatementKind, Term, generated_at};
use super::plan::{Plan, Step};
use crate::equation::Diagnostics;

/// `quote!`, for tokens that errors show at `$span`, but whose names and lints are the macro's.
macro_rules! at {
    ($span:expr => $($tokens:tt)*) => {
        ::quote::quote_spanned!($crate::network::model::generated_at($span)=> $($tokens)*)
    };
}

/// As [`at!`], for an expression that starts with a path into the runtime crate.
macro_rules! runtime {
    ($emitter:expr, $span:expr => $($tokens:tt)*) => {
        $emitter.path($span, $crate::network::emit::at!($span => $($tokens)*))
    };
}

use {at, runtime};

/// `directions` holds the compiled `fn` lines of each named network.
pub(crate) fn emit(
    plan: &Plan,
    directions: &[TokenStream],
    krate: &TokenStream,
    diagnostics: &Diagnostics,
) -> TokenStream {
    let emitter = Emitter { krate, diagnostics, w: local("w") };
    match plan {
        Plan::Inline { target, steps } => emitter.inline(target, steps),
        Plan::Named(networks) => {
            let mut items = diagnostics.to_items();
            for ((network, steps), directions) in networks.iter().zip(directions) {
                items.extend(emitter.named(network, steps, directions));
            }
            items
        }
    }
}

struct Emitter<'a> {
    /// The path of the runtime crate.
    krate: &'a TokenStream,
    diagnostics: &'a Diagnostics,
    /// The `&mut Wiring` in hand.
    w: Ident,
}

/// What is known of the place in which a term stands.
#[derive(Clone, Copy, Default)]
struct Context<'a> {
    lattice: Option<&'a Lattice>,
    /// Whether a number is wanted, so that a `Bool` is counted.
    is_numeric: bool,
}

impl<'a> Context<'a> {
    /// For a term about which its surroundings say nothing.
    fn own(term: &'a Term) -> Self {
        Self { lattice: term.sort.lattice(), is_numeric: false }
    }

    fn numeric(lattice: Option<&'a Lattice>) -> Self {
        Self { lattice, is_numeric: true }
    }
}

/// The lattice as a type argument. Naming one of the library's spares rustc the inference. Any
/// other is left to follow from its cells, so that a fault in it is reported once, where it is vouched for.
impl ToTokens for Context<'_> {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        match self.lattice {
            Some(lattice) if lattice.is_built_in() => lattice.to_tokens(tokens),
            _ => tokens.extend(quote!(_)),
        }
    }
}

/// A variable that the user's code cannot see.
fn local(name: &str) -> Ident {
    Ident::new(name, Span::call_site())
}

/// The cells that the top level of a body declares.
fn declarations(steps: &[Step]) -> impl Iterator<Item = &Declaration> {
    steps.iter().filter_map(|step| match step {
        Step::Wire(Statement { kind: StatementKind::Let(declaration), .. }) => Some(declaration),
        _ => None,
    })
}

impl Emitter<'_> {
    /// `Cell<L>`, in a `Vec` for each dimension.
    fn handle_type(&self, Declaration { lattice, lengths, .. }: &Declaration) -> TokenStream {
        let krate = self.krate;
        lengths
            .iter()
            .fold(quote!(#krate::Cell<#lattice>), |inner, _| quote!(::std::vec::Vec<#inner>))
    }

    /// Proof that a lattice of the user's has the traits that its relations need. Where it does
    /// not, the call fails to resolve, and rustc is silent about all that is made with it.
    fn vouched(&self, lattice: &Lattice) -> Option<TokenStream> {
        if let Some(reported) = lattice.fault {
            let echo = self.diagnostics.echo(reported);
            return Some(quote!((#echo)));
        }
        let span = lattice.to_token_stream().into_iter().next()?.span();
        let (span, vouch, function) = match lattice.first_arithmetic.get() {
            Some(&span) => (span, at!(span => VouchNumber), at!(span => as_number_kind)),
            None => (span, at!(span => VouchMerge), at!(span => as_cell_content)),
        };
        let vouch = runtime!(self, span => __private::#vouch);
        (!lattice.is_built_in()).then(|| at!(span => { use #vouch as _; <#lattice>::#function() }))
    }

    /// The path of a runtime item, placed so that errors about it point at `span`.
    fn path(&self, span: Span, rest: TokenStream) -> TokenStream {
        let krate = self.krate.clone().into_iter().map(|mut token| {
            token.set_span(generated_at(span));
            token
        });
        krate.chain(at!(span => ::)).chain(rest).collect()
    }
}
