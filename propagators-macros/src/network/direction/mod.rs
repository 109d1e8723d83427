//! Directions: the `fn` lines of named networks, compiled to plain functions.
//!
//! A network, with those nested in it, is flattened to a `System` of formulas over floats. For
//! each direction that is scheduled into a `Recipe`: which equation gives which cell, and how.
//! The recipe is then written out as Rust.

mod calculus;
mod conditions;
mod crossing;
mod emit;
mod expression;
mod flatten;
mod formula;
mod isolate;
mod matching;
mod range;
mod recipe;
mod schedule;
mod shortfall;
mod signature;
mod survey;
mod system;
mod tape;

use proc_macro2::TokenStream;

use super::model::{Direction, Network};
use crate::equation::{Diagnostics, Parsed};
use signature::Signature;
use system::System;

/// For each network, the functions that go in its `impl` block.
pub(super) fn compile(
    networks: &[Network],
    krate: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> Vec<TokenStream> {
    let mut functions = |network: &Network| {
        if network.directions.is_empty() {
            return TokenStream::new();
        }
        let system = flatten::flatten(network, networks, krate, diagnostics);
        let functions = network.directions.iter().enumerate().map(|(index, direction)| {
            if !signature::has_free_name(network, index, diagnostics) {
                return TokenStream::new();
            }
            function(network, direction, system.as_ref(), krate, diagnostics)
                .unwrap_or_else(|| emit::stub(network, direction, krate))
        });
        functions.collect()
    };
    networks.iter().map(&mut functions).collect()
}

/// `None` after a mistake, which has been reported.
fn function(
    network: &Network,
    direction: &Direction,
    system: Option<&System>,
    krate: &TokenStream,
    diagnostics: &mut Diagnostics,
) -> Option<TokenStream> {
    // A network with a mistake in it may lack the very cell that a direction names.
    let system = system?;
    let mut compile = || -> Parsed<TokenStream> {
        let signature = Signature::resolve(network, direction, system, diagnostics)?;
        let recipe = schedule::schedule(system.clone(), &signature, direction, diagnostics)?;
        Ok(emit::function(network, direction, &signature, &recipe, krate))
    };
    compile().ok()
}
