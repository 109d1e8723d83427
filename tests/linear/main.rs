//! Linear relations over `Real` and `Rational`, solved together.

mod certificates;
mod derived;
mod draft;
mod equations;
mod exact;
mod histories;
mod inequalities;
mod kinks;
#[path = "../support/mps.rs"]
mod mps;
mod netlib;
mod optimisation;
mod oracle;
mod planted;
mod precision;
#[path = "../support/random.rs"]
pub mod random;
mod scale;
mod support;
