//! `rules!` and `query!`: clauses to constant data that the engine loads.
//!
//! The stages are [`normalise`], which leaves only what the equation parser reads; [`clauses`] and
//! [`terms`], which check each clause and lay it out in postfix order; [`predicates`], which checks
//! calls against definitions; and [`emit`].

mod clauses;
mod emit;
mod normalise;
mod predicates;
mod relations;
mod terms;
#[cfg(test)]
mod tests;

use proc_macro2::{Span, TokenStream};
use quote::quote;

use crate::equation::{Configured, Cursor, Diagnostics, Input, Position};
use emit::Product;
use terms::Reader;

/// Expands `$crate; clauses`.
pub(crate) fn program(input: TokenStream) -> TokenStream {
    expand(input, Product::Program)
}

/// Expands `$crate; goals`.
pub(crate) fn goal(input: TokenStream) -> TokenStream {
    expand(input, Product::Goal)
}

fn expand(input: TokenStream, product: Product) -> TokenStream {
    let (mut input, mut diagnostics) = (Input::new(input), Diagnostics::default());
    let tokens = match input.configure(&mut diagnostics) {
        Ok(Configured::Ready(tokens)) => tokens,
        Ok(Configured::Unanswered(options)) => {
            let path = match product {
                Product::Program => quote!(__private::logic::rules),
                Product::Goal => quote!(__private::logic::goal),
            };
            return input.ask(&options, &path, Position::Expression);
        }
        Err(_) => return emit::expression(&input.root, product, &Reader::new(diagnostics)),
    };
    emit::expression(&input.root, product, &read(tokens, product, diagnostics))
}

fn read(input: TokenStream, product: Product, mut diagnostics: Diagnostics) -> Reader {
    // Where to point if nothing is left once the mistakes are taken out.
    let end = input.clone().into_iter().last().map_or_else(Span::call_site, |token| token.span());
    let mut cursor = Cursor::new(normalise::normalise(input, product, &mut diagnostics), end);
    let mut reader = Reader::new(diagnostics);
    match product {
        Product::Program => reader.program(&mut cursor),
        Product::Goal => reader.query(&mut cursor),
    }
    reader
}
