//! The Netlib linear programs, from an empty model to the optimum.

use microlp::{ComparisonOp, OptimizationDirection, Problem};
use propagators::Network;

use crate::measure::time;
use crate::mps::{Program, optima};
use crate::peer::data;
use crate::{Outcome, report};

fn ours(program: &Program) -> Outcome<f64> {
    let mut net = Network::new();
    let (x, cost) = program.wire(&mut net)?;
    Ok(net.search(&x).minimize(cost)?.value(cost).ok_or("no optimum")?)
}

fn theirs(program: &Program) -> Outcome<f64> {
    let mut problem = Problem::new(OptimizationDirection::Minimize);
    let variables = program.costs.iter().zip(&program.ranges);
    let x: Vec<_> = variables.map(|(&cost, &range)| problem.add_var(cost, range)).collect();
    for row in &program.rows {
        let (lo, hi) = row.range;
        let sides = match lo == hi {
            true => &[(ComparisonOp::Eq, lo)][..],
            false => &[(ComparisonOp::Ge, lo), (ComparisonOp::Le, hi)],
        };
        for &(relation, side) in sides.iter().filter(|side| side.1.is_finite()) {
            problem.add_constraint(row.terms.iter().map(|&(at, a)| (x[at], a)), relation, side);
        }
    }
    Ok(problem.solve()?.solution().ok_or("no optimum")?.objective() + program.offset)
}

pub fn run() -> Outcome {
    let Some(list) = data("netlib/optima.txt") else { return Ok(()) };
    let mut ratios = Vec::new();
    for (name, optimum) in optima(&std::fs::read_to_string(list)?) {
        let Some(file) = data(&format!("netlib/{name}.mps")) else { continue };
        let (program, work) =
            (Program::parse(&std::fs::read_to_string(file)?)?, format!("Netlib {name}"));
        let (ours, theirs) = (time(|| ours(&program))?, time(|| theirs(&program))?);
        report::check(&work, ours.answer, "HiGHS", optimum)?;
        // Its tolerances leave microlp fewer digits than `check` asks for.
        if (theirs.answer / optimum - 1.0).abs() > 1e-6 {
            return Err(format!("{work}: microlp answers {}", theirs.answer).into());
        }
        ratios.push(report::ratio(&work, ours.seconds, "microlp", theirs.seconds, None));
    }
    report::geometric_mean("Netlib", "microlp", &ratios, 2.0);
    Ok(())
}
