//! `Real`, `Rational` and `Bool`, in networks built at run time.

mod booleans;
mod comparisons;
mod constants;
mod conversions;
mod equations;
mod expressions;
mod functions;
mod lattices;
mod model;
mod planted;
mod precision;
#[path = "../support/random.rs"]
pub mod random;
mod rationals;
mod recurrences;
mod rounding;
mod support;
