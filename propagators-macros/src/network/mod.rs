//! `network!`, as a pipeline with a type for each stage.

mod check;
mod code;
mod direction;
mod emit;
mod model;
mod plan;
mod scopes;
mod simplify;
mod syntax;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::equation::{Configured, Cursor, Diagnostics, Input, Parsed};

/// `input` is laid out as [`Input`] says.
pub(crate) fn expand(input: TokenStream) -> TokenStream {
    let mut diagnostics = Diagnostics::default();
    translate(input, &mut diagnostics).unwrap_or_else(|reported| diagnostics.echo(reported))
}

fn translate(input: TokenStream, diagnostics: &mut Diagnostics) -> Parsed<TokenStream> {
    let mut input = Input::new(input);
    let tokens = match input.configure(diagnostics)? {
        Configured::Ready(tokens) => tokens,
        Configured::Unanswered(options) => {
            let position = syntax::position(&input.start());
            return Ok(input.ask(&options, &quote!(__private::network), position));
        }
    };
    let krate = input.root;

    let invocation = syntax::parse(Cursor::new(tokens, Span::call_site()), diagnostics)?;
    let model = check::check(invocation, &krate, diagnostics);
    let simplified = simplify::simplify(model, diagnostics);
    let directions = match &simplified.0 {
        model::Model::Named(networks) => direction::compile(networks, &krate, diagnostics),
        model::Model::Inline { .. } => Vec::new(),
    };
    let plan = plan::plan(simplified);
    let code = emit::emit(&plan, &directions, &krate, diagnostics);
    scopes::check(&code, diagnostics).map(|()| code)
}
