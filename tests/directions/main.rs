//! Compiled directions: their answers, their errors, and their agreement with the live network.

mod algebra;
mod blocks;
#[path = "../support/counting.rs"]
pub mod counting;
mod generated;
#[path = "../support/random.rs"]
pub mod random;
mod rounding;
mod scale;
mod uniqueness;

use propagators::Error;

#[track_caller]
fn assert_close(found: f64, expected: f64) {
    assert!(
        (found - expected).abs() <= 1e-11 * expected.abs().max(1e-3),
        "{found} is not {expected}"
    );
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(outcome: Result<T, Error>, message: &str) {
    assert_eq!(outcome.unwrap_err().to_string(), message);
}

#[track_caller]
fn assert_several<T: std::fmt::Debug>(outcome: Result<T, Error>) {
    let message = outcome.unwrap_err().to_string();
    assert!(message.contains("several values"), "{message}");
}

/// A float in `low..high`.
fn between(random: &mut random::Random, low: f64, high: f64) -> f64 {
    low + (high - low) * (random.below(1 << 30) as f64 / f64::from(1 << 30))
}
