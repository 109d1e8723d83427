//! Roots of equations, in the live network and by search.

#[path = "../support/counting.rs"]
pub mod counting;
mod covers;
mod doubts;
mod isolated;
mod live;
mod mixtures;
mod optima;
mod planted;
mod polynomial;
#[path = "../support/random.rs"]
pub mod random;
mod scales;
mod work;

use propagators::search::Search;
use propagators::{Error, Solution};

fn all(search: Search<'_>) -> Result<Vec<Solution>, Error> {
    search.all().collect()
}

/// The seeds of a property: this many, or as many as `SEARCH_SEEDS` says.
fn seeds(usual: u64) -> std::ops::Range<u64> {
    0..std::env::var("SEARCH_SEEDS").map_or(usual, |count| count.parse().unwrap())
}
