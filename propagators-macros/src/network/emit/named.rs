//! A named network: a struct of cells, and the functions that wire it.

use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::{Emitter, declarations, local, runtime};
use crate::network::code::unraw;
use crate::network::model::{Declaration, Generics, Head, Network, Parameter};
use crate::network::plan::Step;

impl Emitter<'_> {
    pub(super) fn named(
        &self,
        network: &Network,
        steps: &[Step],
        directions: &TokenStream,
    ) -> TokenStream {
        let Head { attributes, visibility, name, generics } = &network.head;
        let Generics { declared, bounded, names, where_clause } = generics;
        let cells: Vec<_> = cell_parameters(network).chain(declarations(steps)).collect();
        let fields = cells.iter().map(|cells| self.field(cells));
        let is_derived = |name: &str| {
            let derives = attributes.iter().filter(|attribute| attribute.is("derive"));
            derives
                .map(|derive| derive.source.text())
                .any(|text| text.split(|c: char| !c.is_alphanumeric()).any(|word| word == name))
        };
        let clone = (!is_derived("Clone")).then(|| quote!(#[derive(::core::clone::Clone)]));
        let debug = (!is_derived("Debug")).then(|| quote!(#[derive(::core::fmt::Debug)]));
        let is_copy = !is_derived("Copy") && cells.iter().all(|cells| cells.lengths.is_empty());
        // Not derived, as that would ask for lattices that are `Copy`.
        let copy = is_copy.then(|| {
            quote!(impl<#(#bounded),*> ::core::marker::Copy for #name<#(#names),*> #where_clause {})
        });
        let attributes = attributes.iter().map(|attribute| &attribute.source);
        let listing = listing(network);
        let (new, wire, relate) =
            (self.constructor(network), self.adapter(network), self.body(network, &cells, steps));
        quote! {
            #(#attributes)*
            #[doc = #listing]
            #clone
            #debug
            #[allow(dead_code, non_snake_case, clippy::struct_field_names)]
            #visibility struct #name<#(#declared),*> #where_clause { #(#fields),* }

            #copy

            #[allow(dead_code, non_snake_case, clippy::too_many_arguments)]
            impl<#(#bounded),*> #name<#(#names),*> #where_clause {
                #new
                #directions
                #wire
                #relate
            }
        }
    }

    fn field(&self, cells: &Declaration) -> TokenStream {
        let (name, ty) = (&cells.name, self.handle_type(cells));
        let noun = if cells.lengths.is_empty() { "cell" } else { "cells" };
        let fallback =
            cells.docs.is_empty().then(|| format!(" The {noun} `{}`.", unraw(name))).into_iter();
        let docs = cells.docs.iter().map(|doc| &doc.source);
        quote!(#(#docs)* #(#[doc = #fallback])* pub #name: #ty)
    }

    /// `new`, which makes the cells.
    fn constructor(&self, network: &Network) -> TokenStream {
        let (krate, w, net) = (self.krate, &self.w, local("net"));
        let settings = network.parameters.iter().filter_map(|parameter| match parameter {
            Parameter::Const { name, ty } => Some(quote!(#name: #ty)),
            Parameter::Cell(_) => None,
        });
        let cells = cell_parameters(network).map(|cells| self.new_cells(cells));
        let names = network.parameters.iter().map(Parameter::name);
        quote! {
            /// Adds the network to `net`, on new cells.
            ///
            /// # Errors
            ///
            /// If its relations conflict or meet a limit. Nothing has been added then.
            pub fn new(#net: &mut impl #krate::Wire, #(#settings),*) -> ::core::result::Result<Self, #krate::Error> {
                #krate::__private::finish(#krate::Wire::wire(#net, |#w| {
                    #(#cells)*
                    Self::__relate(#w, #(#names),*)
                }))
            }
        }
    }

    /// What another network calls: it takes any operands, and finds cells for them.
    fn adapter(&self, network: &Network) -> TokenStream {
        let (krate, w) = (self.krate, &self.w);
        let (mut parameters, mut conversions) = (Vec::new(), Vec::new());
        for parameter in &network.parameters {
            match parameter {
                Parameter::Const { name, ty }
                    if matches!(ty.to_string().as_str(), "f32" | "f64") =>
                {
                    parameters.push(quote!(#name: impl #krate::__private::Float<#ty>));
                    conversions
                        .insert(0, quote!(let #name = #krate::__private::Float::get(#name);));
                }
                Parameter::Const { name, ty } => parameters.push(quote!(#name: #ty)),
                Parameter::Cell(cells) => {
                    let Declaration { name, lattice, lengths, .. } = cells;
                    let operand = quote!(#krate::__private::Argument<#lattice>);
                    let bound = lengths
                        .iter()
                        .fold(operand, |item, _| quote!(::core::iter::IntoIterator<Item: #item>));
                    parameters.push(quote!(#name: impl #bound));
                    let (span, text) = (name.span(), unraw(name));
                    let conversion = lengths.iter().rev().fold(runtime!(self, span => __private::Argument::into_cell(#name, #w)), |item, length| {
                        let length = self.rust(length);
                        runtime!(self, span => __private::array(#w, #text, #length, #name, |#w, #name| #item))
                    });
                    conversions.push(quote!(let #name = #conversion;));
                }
            }
        }
        let names = network.parameters.iter().map(Parameter::name);
        quote! {
            #[doc(hidden)]
            pub fn __wire(#w: &mut #krate::Wiring<'_>, #(#parameters),*) {
                #(#conversions)*
                Self::__relate(#w, #(#names),*);
            }
        }
    }

    /// The relations. It is not generic in its operands, so that recursion needs one instance.
    fn body(&self, network: &Network, cells: &[&Declaration], steps: &[Step]) -> TokenStream {
        let (krate, w, title) = (self.krate, &self.w, unraw(&network.head.name));
        let parameters = network.parameters.iter().map(|parameter| {
            let ty = match parameter {
                Parameter::Const { ty, .. } => ty.to_token_stream(),
                Parameter::Cell(cells) => self.handle_type(cells),
            };
            let name = parameter.name();
            quote!(#name: #ty)
        });
        let (body, give_up) = (self.top_level(steps), self.give_up());
        let fields = cells.iter().map(|cells| &cells.name);
        let vouchers =
            cell_parameters(network).filter_map(|Declaration { name, lattice, .. }| {
                self.vouched(lattice).map(|vouched| quote!(let #name = #vouched.accept(#name);))
            });
        quote! {
            #[allow(unused_variables)]
            fn __relate(#w: &mut #krate::Wiring<'_>, #(#parameters),*) -> ::core::option::Option<Self> {
                #w.instance(#title, |#w| {
                    #give_up
                    #(#vouchers)*
                    #body
                    ::core::option::Option::Some(Self { #(#fields),* })
                })
            }
        }
    }
}

fn cell_parameters(network: &Network) -> impl Iterator<Item = &Declaration> {
    network.parameters.iter().filter_map(|parameter| match parameter {
        Parameter::Cell(cells) => Some(cells),
        Parameter::Const { .. } => None,
    })
}

/// The relations, for the struct's documentation.
fn listing(network: &Network) -> Literal {
    let has_docs = network.head.attributes.iter().any(|attribute| attribute.is("doc"));
    let opening = if has_docs { "" } else { " A network of relations.\n" };
    let lines: String = network.listing.iter().flat_map(|line| [" ", line, "\n"]).collect();
    Literal::string(&format!("{opening}\n # Relations\n\n ```text\n{lines} ```"))
}
