//! The language of `network!`, form by form, as a user writes it.

#![deny(warnings)]
#![warn(clippy::pedantic)]
#![allow(clippy::float_cmp, clippy::many_single_char_names, reason = "the answers are exact")]

mod arrays;
mod branches;
mod conditional;
mod equations;
mod guarded_formulas;
mod guards;
mod logic;
mod long;
mod named;
mod one_way;
#[path = "../support/random.rs"]
mod random;
mod rust_values;

use propagators::{Cell, Network, Valued};

type Outcome = Result<(), propagators::Error>;

fn values<L: Valued>(net: &Network, cells: &[Cell<L>]) -> Vec<Option<L::Value>> {
    cells.iter().map(|&cell| net.value(cell)).collect()
}
