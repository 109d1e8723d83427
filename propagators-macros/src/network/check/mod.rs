//! From syntax to the model: resolves names, and reports what cannot be meant.

mod call;
mod compute;
mod instance;
mod listing;
mod relation;
mod scope;
mod sequence;
mod statement;
mod term;
mod value;

use std::collections::HashMap;

use proc_macro2::{Ident, TokenStream};
use quote::ToTokens;

use super::code::unraw;
use super::model::{Lattice, Model, Network, Parameter};
use super::syntax::{self, Invocation};
use crate::equation::{Diagnostics, Number, Parsed, Reported, Source};
use instance::Signature;
use scope::{Meaning, Scopes};
use value::Identities;

pub(crate) fn check(
    invocation: Invocation,
    krate: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> Model {
    let mut checker = Checker {
        krate,
        diagnostics,
        scopes: Scopes::default(),
        identities: Identities::default(),
        signatures: HashMap::new(),
        type_parameters: Vec::new(),
        lattices: HashMap::new(),
        is_named: false,
        without_arithmetic: None,
        depth: 0,
    };
    match invocation {
        Invocation::Inline { target, body } => {
            Model::Inline { target, body: checker.block(body, None) }
        }
        Invocation::Named(networks) => Model::Named(checker.networks(networks)),
    }
}

struct Checker<'a> {
    /// The path of the runtime crate.
    krate: &'a TokenStream,
    diagnostics: &'a mut Diagnostics,
    scopes: Scopes,
    identities: Identities,
    /// The named networks of this invocation.
    signatures: HashMap<String, Signature>,
    type_parameters: Vec<Ident>,
    /// Those of the present network, by their spelling.
    lattices: HashMap<String, Lattice>,
    /// Whether this is an item, around which there are no variables.
    is_named: bool,
    /// A lattice that this statement has been told has no arithmetic.
    without_arithmetic: Option<(Lattice, Reported)>,
    /// How many terms are open.
    depth: usize,
}

impl Checker<'_> {
    fn networks(&mut self, mut networks: Vec<syntax::Network>) -> Vec<Network> {
        self.is_named = true;
        networks.retain(|network| {
            let name = unraw(&network.head.name);
            let is_new = !self.signatures.contains_key(&name);
            if is_new {
                self.signatures.insert(name, Signature::of(network));
            } else {
                let message = format!("there is already a network `{name}`: rename one of them");
                self.diagnostics.error(&network.head.name, message);
            }
            is_new
        });
        networks.into_iter().map(|network| self.network(network)).collect()
    }

    fn network(&mut self, network: syntax::Network) -> Network {
        let errors_before = self.diagnostics.error_count();
        self.signatures.insert("Self".to_owned(), Signature::of(&network));
        self.type_parameters.clone_from(&network.head.generics.names);
        let syntax::Network { head, mut directions, .. } = network;
        self.lattices.clear();
        let listing = listing::of(&network.body);
        let (parameters, body) = self.scoped(|checker| {
            let parameters = checker.parameters(network.parameters);
            (parameters, checker.statements(network.body, None))
        });
        directions.retain(|direction| {
            let is_taken = direction.name == "new";
            if is_taken {
                let message = "`new` makes the network's cells: give this direction another name";
                self.diagnostics.error(&direction.name, message);
            }
            !is_taken
        });
        let is_faulty = network.is_faulty || self.diagnostics.error_count() > errors_before;
        Network { head, parameters, body, directions, listing, is_faulty }
    }

    fn parameters(&mut self, parameters: Vec<syntax::Parameter>) -> Vec<Parameter> {
        // A length may use a `const` parameter that comes after it.
        let mut repeated = Vec::new();
        for (position, parameter) in parameters.iter().enumerate() {
            if let syntax::Parameter::Const { name, ty } = parameter {
                let is_number = ty.as_ref().is_ok_and(|ty| Number::is_type(&ty.text()));
                let meaning = if is_number { Meaning::Counter } else { Meaning::Setting };
                match self.claim(name) {
                    Ok(()) => self.scopes.bind(name, meaning),
                    Err(_) => repeated.push(position),
                }
            }
        }
        let checked =
            parameters.into_iter().enumerate().filter_map(
                |(position, parameter)| match parameter {
                    syntax::Parameter::Const { .. } if repeated.contains(&position) => None,
                    syntax::Parameter::Const { name, ty } => {
                        Some(Parameter::Const { name, ty: self.tokens(&ty) })
                    }
                    syntax::Parameter::Cell { attributes, name, shape } => {
                        self.label(&attributes, true);
                        self.declare(name, &shape, &attributes).ok().map(Parameter::Cell)
                    }
                },
            );
        checked.collect()
    }

    fn tokens(&self, source: &Parsed<Source>) -> TokenStream {
        match source {
            Ok(source) => source.to_token_stream(),
            Err(reported) => self.diagnostics.echo(*reported),
        }
    }
}
