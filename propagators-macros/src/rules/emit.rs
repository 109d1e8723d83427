//! The expression that a checked program or query becomes.

use proc_macro2::{Delimiter, Group, Span, TokenStream};
use quote::{quote, quote_spanned};

use super::predicates::Indicator;
use super::terms::{Item, Reader};
use crate::equation::Number;

#[derive(Clone, Copy)]
pub(super) enum Product {
    Program,
    Goal,
}

/// A value of the right type even after a mistake, so that one error does not bring others.
pub(super) fn expression(root: &TokenStream, product: Product, reader: &Reader) -> TokenStream {
    let diagnostics = reader.diagnostics.to_items();
    let private = quote!(#root::__private::logic);
    let items = if reader.diagnostics.error_count() == 0 { &reader.items[..] } else { &[] };
    let items = items.iter().map(item);
    let values = reader.values.iter().map(|block| {
        // Marked as the macro's own, so that rustc does not call the braces needless.
        let span = Span::mixed_site().located_at(block.span());
        let mut value = Group::new(Delimiter::Brace, block.stream());
        value.set_span(span);
        quote_spanned!(span=> ::core::convert::Into::into(#value))
    });
    let arguments = quote!({ use #private::Item; const ITEMS: &[Item] = &[#(#items),*]; ITEMS }, &[#(#values),*]);
    match product {
        Product::Goal => quote!({ #diagnostics #private::goal(#arguments) }),
        Product::Program => {
            let dynamic = reader.predicates.dynamic.iter();
            let dynamic = dynamic.map(|Indicator { name, arity }| quote!((#name, #arity)));
            quote!({ #diagnostics #private::program(#arguments, &[#(#dynamic),*]) })
        }
    }
}

fn item(item: &Item) -> TokenStream {
    let variant = match item {
        Item::Atom(name) => quote!(Atom(#name)),
        Item::Text(text) => quote!(Text(#text)),
        Item::Variable(name) => quote!(Variable(#name)),
        Item::Number(Number::Ratio(ratio)) => {
            let (numerator, denominator) = (ratio.numerator(), ratio.denominator());
            quote!(Ratio(#numerator, #denominator))
        }
        Item::Number(Number::Decimal(digits)) => quote!(Decimal(#digits)),
        Item::Value(index) => quote!(Value(#index)),
        Item::Compound(name, arity) => quote!(Compound(#name, #arity)),
        Item::List(length) => quote!(List(#length)),
    };
    quote!(Item::#variant)
}
