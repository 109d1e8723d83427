//! The Netlib programs, against the optima that HiGHS finds.

use propagators::Network;

use crate::mps::{Program, optima};
use crate::support::rounds;

fn data(name: &str) -> String {
    let folder =
        std::env::var_os("PROPAGATORS_DATA").expect("PROPAGATORS_DATA names the data folder");
    std::fs::read_to_string(std::path::Path::new(&folder).join("netlib").join(name)).unwrap()
}

fn check(program: &Program, optimum: f64) -> Result<(), Box<dyn std::error::Error>> {
    let mut net = Network::new();
    let (x, cost) = program.wire(&mut net)?;
    let best = net.search(&x).minimize(cost)?;
    let (found, point) = best.value(cost).zip(best.values(&x)).ok_or("a cell has no value")?;
    if !best.is_optimal() || (found / optimum - 1.0).abs() > 1e-10 {
        return Err(format!("{found} is not {optimum}").into());
    }
    for (index, row) in program.rows.iter().enumerate() {
        let terms = row.terms.iter().map(|&(at, factor)| factor * point[at]);
        let (sum, size): (f64, f64) = (terms.clone().sum(), terms.map(f64::abs).sum());
        if (row.range.0 - sum).max(sum - row.range.1) > 1e-11 * (1.0 + size) {
            return Err(format!("row {index} is {sum}, outside {:?}", row.range).into());
        }
    }
    Ok(())
}

#[test]
#[ignore = "needs PROPAGATORS_DATA"]
fn every_program_has_its_optimum_in_any_order() {
    let (list, mut failures) = (data("optima.txt"), Vec::new());
    assert_eq!(optima(&list).len(), 50);
    for (name, optimum) in optima(&list) {
        let program = Program::parse(&data(&format!("{name}.mps"))).unwrap();
        for seed in 0..=10 * rounds() {
            let shuffled = if seed == 0 { program.clone() } else { program.shuffled(seed) };
            let outcome = check(&shuffled, optimum);
            failures.extend(outcome.err().map(|error| format!("{name}, order {seed}: {error}")));
        }
    }
    assert!(failures.is_empty(), "{failures:#?}");
}
