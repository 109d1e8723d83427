//! A recipe as Rust.

use std::collections::BTreeSet;

use proc_macro2::{Ident, TokenStream};
use quote::quote;

use super::expression::{Writer, local};
use super::formula::{Formula, Variable};
use super::recipe::{Action, Fault, Method, Nonlinear, Recipe, Step};
use super::signature::{Signature, constant_type};
use super::system::Computation;
use crate::network::code::unraw;
use crate::network::model::{Direction, Network};

/// The most operations whose sensitivities are logged, at 40 bytes of stack each.
const LONGEST_LOG: usize = 12_288;

fn output_type(direction: &Direction) -> TokenStream {
    let float = quote!(::core::primitive::f64);
    let floats = direction.outputs.iter().map(|_| &float);
    if direction.outputs.len() == 1 { float } else { quote!((#(#floats),*)) }
}

fn head(network: &Network, direction: &Direction, krate: &TokenStream) -> TokenStream {
    let Direction { visibility, name, inputs, .. } = direction;
    let float = quote!(::core::primitive::f64);
    let mut seen = BTreeSet::new();
    let inputs = inputs.iter().map(|input| {
        let ty = constant_type(network, input).unwrap_or(&float);
        if seen.insert(unraw(input)) { quote!(#input: #ty) } else { quote!(_: #ty) }
    });
    let output = output_type(direction);
    quote!(#visibility fn #name(#(#inputs),*) -> ::core::result::Result<#output, #krate::Error>)
}

/// Stands in for a direction with a mistake, so that its callers raise no further errors.
pub(super) fn stub(network: &Network, direction: &Direction, krate: &TokenStream) -> TokenStream {
    let head = head(network, direction, krate);
    quote!(#[allow(unused_variables, missing_docs)] #head { ::core::unreachable!() })
}

/// The body is an inner function, generic in its arithmetic. The user's own code stays outside it,
/// and is passed in.
pub(super) fn function(
    network: &Network,
    direction: &Direction,
    signature: &Signature,
    recipe: &Recipe,
    krate: &TokenStream,
) -> TokenStream {
    let runtime = quote!(#krate::__private::direction);
    let body = Body {
        writer: Writer::new(&recipe.system, &runtime),
        title: format!("{}::{}", unraw(&network.head.name), unraw(&direction.name)),
        outputs: &signature.outputs,
    };
    let (at, float) = (&body.writer.at, quote!(::core::primitive::f64));
    let inputs = signature.inputs.iter().map(|(_, cell)| body.input(*cell));
    let groups = recipe.steps.chunk_by(|step, next| step.aside == next.aside);
    let steps: Vec<_> = inputs.chain(groups.map(|steps| body.group(steps))).collect();
    let outputs = signature.outputs.iter().map(|&output| output_name(output));
    let result = if outputs.len() == 1 { quote!(#(#outputs)*) } else { quote!((#(#outputs),*)) };

    let actions = || recipe.steps.iter().flat_map(|step| &step.actions);
    let computations = actions().filter_map(|action| match action {
        Action::Compute(computation) => Some(computation),
        _ => None,
    });
    let (values, deferred): (Vec<_>, Vec<_>) =
        computations.partition(|code| code.inputs.is_empty());
    let floats = signature.inputs.iter().map(|(name, cell)| (*cell, quote!(#name)));
    let (given, floats): (Vec<_>, Vec<_>) = floats
        .chain(values.iter().map(|code| (code.result, body.rust(code))))
        .map(|(cell, float)| (body.writer.variable(cell), float))
        .unzip();
    let codes: Vec<_> = deferred.iter().map(|code| body.writer.variable(code.result)).collect();
    let closures = deferred.iter().map(|code| body.rust(code));
    let arities = deferred.iter().map(|code| code.inputs.len());

    let (count, output) = (given.len(), output_type(direction));
    let [solve, arguments, answer] = ["solve", "arguments", "answer"].map(local);
    let call = quote!(#solve(#at, #arguments #(, &mut #codes)*));
    // Quick arithmetic would only give up at a block that needs a search.
    let needs_search =
        |action: &Action| matches!(action, Action::Nonlinear(Nonlinear { crossing: None, .. }));
    let first_try = (!actions().any(needs_search)).then(|| {
        quote! {
            let #answer = #runtime::Quick::for_inputs(&#arguments).map(|#at| #call);
            if let ::core::option::Option::Some(::core::result::Result::Ok(#answer)) = #answer {
                return ::core::result::Result::Ok(#answer);
            }
        }
    });
    let log = (body.writer.operations() + count + actions().count() + 8).min(LONGEST_LOG);

    let attributes = direction.attributes.iter().map(|attribute| &attribute.source);
    let (documentation, head) =
        (documentation(direction, signature, recipe), head(network, direction, krate));
    quote! {
        #(#attributes)*
        #[doc = #documentation]
        #[inline]
        #[allow(unused_variables, unused_parens, clippy::all, clippy::pedantic, clippy::nursery)]
        #head {
            let #arguments: [#float; #count] = [#(#floats),*];
            #(let mut #codes = #runtime::Deferred::new(#closures);)*
            {
                #[inline]
                fn #solve<A: #runtime::Arithmetic>(
                    #at: A,
                    [#(#given),*]: [#float; #count],
                    #(#codes: &mut #runtime::Deferred<
                        impl ::core::ops::FnOnce([#float; #arities]) -> #float
                    >,)*
                ) -> ::core::result::Result<#output, A::Failure> {
                    #(#steps)*
                    ::core::result::Result::Ok(#result)
                }
                #first_try
                #runtime::carefully::<#log, _>(move |#at| #call)
            }
        }
    }
}

fn documentation(direction: &Direction, signature: &Signature, recipe: &Recipe) -> String {
    let names = |cells: &[Variable]| {
        super::shortfall::listed(cells.iter().map(|&cell| recipe.system.name(cell)), "and")
    };
    let mut text = String::new();
    if !direction.attributes.iter().any(|attribute| attribute.is("doc")) {
        text += &format!(" Solves for {}, with no network.\n", names(&signature.outputs));
    }
    text += "\n # Order of solving\n\n";
    let lines = recipe.steps.iter().filter_map(|step| {
        let relations = super::shortfall::listed(step.relations.iter().map(String::as_str), "and");
        let how = match step.method {
            Method::Quiet => return None,
            Method::Check => return Some(format!("check {relations}")),
            Method::Algebra => "algebra",
            Method::Elimination => "elimination",
            Method::Newton => "Newton's method",
        };
        Some(format!("{} from {relations}, by {how}", names(&step.cells)))
    });
    let mut lines: Vec<String> = lines.collect();
    lines.dedup();
    text.extend(lines.iter().zip(1..).map(|(line, number)| format!(" {number}. {line}\n")));
    text + "\n # Errors\n\n If an input is not finite, or a step has no single finite answer or fails its check."
}

/// The float that an output is handed out as.
fn output_name(cell: Variable) -> Ident {
    local(&format!("output{}", cell.0))
}

struct Body<'a> {
    writer: Writer<'a>,
    title: String,
    outputs: &'a [Variable],
}

impl Body<'_> {
    /// Makes the errors that follow name these cells and relations.
    fn place(&self, cells: &[Variable], relations: &[String]) -> TokenStream {
        let Writer { at, runtime, system, .. } = &self.writer;
        let (title, relations) = (&self.title, relations.join("; "));
        let cells = cells.iter().map(|&cell| system.name(cell)).collect::<Vec<_>>().join(", ");
        quote! {
            let #at = #at.step(
                &#runtime::Place { direction: #title, cells: #cells, relations: #relations }
            );
        }
    }

    fn input(&self, cell: Variable) -> TokenStream {
        let Writer { at, runtime, system, .. } = &self.writer;
        let (place, name) = (self.place(&[cell], &[]), self.writer.variable(cell));
        if system.cells[cell.0].is_whole {
            quote!(#place let #name = #at.whole_input(#name)?;)
        } else {
            quote!(#place let #name = #at.input(#name, #runtime::Fault::NotFinite)?;)
        }
    }

    /// The user's code as a float, or as a closure if it takes cells.
    fn rust(&self, Computation { inputs, code, .. }: &Computation) -> TokenStream {
        let Writer { runtime, system, .. } = &self.writer;
        let value = quote!(#runtime::Numeric::float(&(#code)));
        if inputs.is_empty() {
            return value;
        }
        let (arguments, count) = (local("cells"), inputs.len());
        let inputs = inputs.iter().enumerate().map(|(index, (name, input))| {
            let cast = system.cells[input.0].is_whole.then(|| quote!(as ::core::primitive::i64));
            quote!(let #name = #arguments[#index] #cast;)
        });
        quote!(|#arguments: [::core::primitive::f64; #count]| { #(#inputs)* #value })
    }

    /// The steps of one aside, or of none.
    fn group(&self, steps: &[Step]) -> TokenStream {
        let (at, code) = (&self.writer.at, steps.iter().map(|step| self.step(step)));
        match steps[0].aside {
            Some(_) => quote!(#at.aside(|| { #(#code)* ::core::result::Result::Ok(()) })?;),
            None => quote!(#(#code)*),
        }
    }

    fn step(&self, step: &Step) -> TokenStream {
        let (at, place) = (&self.writer.at, self.place(&step.cells, &step.relations));
        let actions = step.actions.iter().map(|action| self.action(action));
        // An overflow on the way to a cell shows there.
        let cells = step.cells.iter().filter(|_| step.aside.is_none()).map(|&cell| {
            let (name, output) = (self.writer.variable(cell), output_name(cell));
            if self.outputs.contains(&cell) {
                quote!(let #output = #at.output(#name)?;)
            } else {
                quote!(#at.finite(#name)?;)
            }
        });
        quote!(#place #(#actions)* #(#cells)*)
    }

    fn action(&self, action: &Action) -> TokenStream {
        let writer @ Writer { at, runtime, .. } = &self.writer;
        match action {
            Action::Let(variable, formula) => {
                let (name, value) = (writer.variable(*variable), writer.number(*formula));
                quote!(let #name = #value;)
            }
            Action::Require(holds, fault) => {
                let holds = writer.assertion(*holds);
                let fault = match fault {
                    Fault::ZeroDivisor => quote!(ZeroDivisor),
                    Fault::NoSolution => quote!(NoSolution),
                    Fault::Unmet => quote!(Unmet),
                };
                quote!(#at.require(#holds, #runtime::Fault::#fault)?;)
            }
            Action::Skip(holds) => {
                let holds = writer.truth(*holds);
                quote!(if #holds { return ::core::result::Result::Ok(()); })
            }
            Action::Round(variable) => {
                let name = writer.variable(*variable);
                quote!(let #name = #at.whole(#name)?;)
            }
            Action::Compute(Computation { result, inputs, .. }) => {
                let name = writer.variable(*result);
                let cells = inputs.iter().map(|(_, input)| writer.variable(*input));
                if inputs.is_empty() {
                    quote!(let #name = #at.input(#name, #runtime::Fault::Undefined)?;)
                } else {
                    quote!(let #name = #at.computed(#name.call([#(#at.output(#cells)?),*]))?;)
                }
            }
            Action::Linear { unknowns, rows } => {
                let names = unknowns.iter().map(|&unknown| writer.variable(unknown));
                let rows = rows.iter().map(|(slopes, last)| {
                    let (slopes, last) = (self.numbers(slopes), writer.number(*last));
                    quote!((#slopes, #last))
                });
                quote!(let [#(#names),*] = #at.linear([#(#rows),*])?;)
            }
            Action::Nonlinear(block) => self.nonlinear(block),
        }
    }

    fn numbers(&self, formulas: &[Formula]) -> TokenStream {
        let numbers = formulas.iter().map(|&formula| self.writer.number(formula));
        quote!([#(#numbers),*])
    }

    fn nonlinear(&self, block: &Nonlinear) -> TokenStream {
        let (writer, at) = (&self.writer, &self.writer.at);
        let names: Vec<_> = block.unknowns.iter().map(|&one| writer.variable(one)).collect();
        let search = super::tape::search(block, writer);
        let Some(crossing) = &block.crossing else {
            return quote!(let [#(#names),*] = #search;);
        };
        let roots = [block.residuals[0], crossing.slope, crossing.divisor];
        let (ends, equation) =
            (self.numbers(&crossing.ends), writer.shared(&roots, block.unknowns[0]));
        let root = local("root");
        quote! {
            let [#(#names),*] = match #at.crossing(#ends, #[inline(always)] |#(#names),*| { #equation }) {
                ::core::option::Option::Some(#root) => #root,
                ::core::option::Option::None => #search,
            };
        }
    }
}
