//! Runs us and each peer on the same work, checks that the answers agree, and prints ratios.
//!
//! `cargo run --release --manifest-path benches/Cargo.toml -- [GROUP ...]`

mod broyden;
mod compile;
#[path = "../../tests/support/counting.rs"]
pub mod counting;
mod directions;
mod edits;
mod growth;
mod interval_work;
mod intervals;
mod jobshop;
mod ladder;
mod logic;
mod measure;
#[path = "../../tests/support/mps.rs"]
pub mod mps;
mod netlib;
mod peer;
mod puzzles;
#[path = "../../tests/support/random.rs"]
pub mod random;
mod report;

use std::process::ExitCode;

type Outcome<T = ()> = Result<T, Box<dyn std::error::Error>>;
type Group = (&'static str, fn() -> Outcome);

const GROUPS: &[Group] = &[
    ("directions", directions::run),
    ("edits", edits::run),
    ("intervals", intervals::run),
    ("broyden", broyden::run),
    ("puzzles", puzzles::run),
    ("threads", puzzles::run_threads),
    ("jobshop", jobshop::run),
    ("ladder", ladder::run),
    ("netlib", netlib::run),
    ("logic", logic::run),
    ("growth", growth::run),
    ("compile", compile::run),
];

fn main() -> ExitCode {
    let wanted: Vec<String> = std::env::args().skip(1).collect();
    let names: Vec<&str> = GROUPS.iter().map(|(name, _)| *name).collect();
    if let Some(unknown) = wanted.iter().find(|name| !names.contains(&name.as_str())) {
        eprintln!("there is no group {unknown}; the groups are {}", names.join(", "));
        return ExitCode::FAILURE;
    }
    report::header();
    let mut code = ExitCode::SUCCESS;
    for (name, run) in GROUPS {
        if (wanted.is_empty() || wanted.iter().any(|wanted| wanted == name))
            && let Err(error) = run()
        {
            eprintln!("{name} failed: {error}");
            code = ExitCode::FAILURE;
        }
    }
    code
}
