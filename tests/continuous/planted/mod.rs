//! Random models with planted roots, at scales from 1e-15 to 1e15, each in several orders.
//!
//! `PROPAGATORS_TRIALS` sets the number of models in each family; `--nocapture` shows the counts.

mod families;
mod model;

use dashu_ratio::RBig;
use model::{Kind, Model};
use propagators::expr::pow;
use propagators::prelude::*;
use propagators::{Error, ErrorKind};

use crate::random::Random;

const ORDERS: u64 = 3;

/// After its roots, an `Interval` without a range may give box after box of numbers that overflow.
const MOST_BOXES: usize = 40;

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("PROPAGATORS_TRIALS").map_or(60, |trials| trials.parse().unwrap())
}

#[derive(Debug, Default)]
struct Counts {
    runs: u64,
    roots: u64,
    solved_live: u64,
    /// Runs that ended in a limit error, or on `Interval` gave an unproven box without a root.
    unsettled: u64,
    /// Runs on two unknowns without ranges that gave up far out, after all their roots.
    overflowing: u64,
}

/// Which of the planted roots these contents show.
fn root_of<N: Kind>(model: &Model<N>, content: impl Fn(Cell<N>) -> N) -> Option<usize> {
    let tolerance = if model.is_degenerate { 1e-5 } else { 1e-9 };
    model.roots.iter().position(|root| {
        model.unknowns.iter().zip(root).all(|(&(cell, size), at)| {
            content(cell).read().is_some_and(|(value, _)| (value / size - at).abs() <= tolerance)
        })
    })
}

/// Whether the polynomial, in exact arithmetic, changes sign between these floats. They are moved
/// out a little, as a coefficient may have been given as the decimal that it prints as.
fn changes_sign(polynomial: &[f64], [lo, hi]: [f64; 2]) -> bool {
    let ends = [lo.next_down().next_down(), hi.next_up().next_up()];
    let exact = |float: f64| RBig::try_from(float).unwrap();
    let at = |x| polynomial.iter().rev().fold(RBig::ZERO, |sum, &by| sum * exact(x) + exact(by));
    at(ends[0]) * at(ends[1]) <= RBig::ZERO
}

/// Gives whether the live network solved the model, or else what is wrong.
fn check<N: Kind>(model: &mut Model<N>, order: u64, counts: &mut Counts) -> Result<bool, String> {
    counts.runs += 1;
    match model.tell(&mut Random(order)) {
        Err(error) if error.kind() == ErrorKind::Conflict && model.roots.is_empty() => {
            return Ok(false);
        }
        // Propagation on ranges may creep at a double root, up to its step limit.
        Err(error)
            if error.kind() == ErrorKind::Limit && model.is_degenerate && !N::IS_ONE_NUMBER =>
        {
            counts.unsettled += 1;
            return Ok(false);
        }
        outcome => outcome.map_err(|error| error.to_string())?,
    }
    let cells: Vec<_> = model.unknowns.iter().map(|unknown| unknown.0).collect();
    let live: Vec<_> = cells.iter().map(|&cell| model.net.content(cell).clone()).collect();
    let is_solved = N::IS_ONE_NUMBER && live.iter().all(|content| content.read().is_some());
    // The live network lets a point pass that is excluded only to rounding. A search must not.
    if is_solved && model.roots.len() > 1 {
        return Err(format!("live {live:?}"));
    }
    let is_solved = is_solved && !model.roots.is_empty();
    counts.solved_live += u64::from(is_solved);

    let found: Vec<_> =
        model.net.search(&cells).dead_end_limit(20_000).all().take(MOST_BOXES).collect();
    let (mut is_met, mut is_settled) = (vec![false; model.roots.len()], true);
    for solution in &found {
        let solution = match solution {
            Ok(solution) => solution,
            Err(error) if error.kind() == ErrorKind::Limit => {
                is_settled &= model.is_endless;
                counts.overflowing += u64::from(model.is_endless);
                continue;
            }
            Err(error) => return Err(error.to_string()),
        };
        let shown: Vec<_> = cells.iter().map(|&cell| solution.content(cell)).collect();
        match root_of(model, |cell| solution.content(cell).clone()) {
            Some(root) if !is_met[root] => is_met[root] = true,
            None if !N::IS_ONE_NUMBER && !solution.is_proven() => is_settled = false,
            // To an `Interval` floats are exact, so rounding them moves a root off its excluded point.
            None if !N::IS_ONE_NUMBER
                && !model.polynomial.is_empty()
                && changes_sign(&model.polynomial, shown[0].read().unwrap().1) => {}
            _ => return Err(format!("{shown:?} is no new root")),
        }
        let is_simple = N::IS_ONE_NUMBER && !model.is_degenerate;
        if is_simple && !changes_sign(&model.polynomial, shown[0].read().unwrap().1) {
            return Err(format!("the bounds of {shown:#?} hold no root of {:?}", model.polynomial));
        }
        counts.roots += 1;
    }
    counts.unsettled += u64::from(!is_settled);
    if is_met.contains(&false) { Err(format!("found only {found:?}")) } else { Ok(is_solved) }
}

fn run<N: Kind>(name: &str, family: fn(&mut Model<N>)) -> Counts {
    let (mut counts, mut faults) = (Counts::default(), Vec::new());
    for seed in seeds() {
        let mut first = None;
        for order in 0..ORDERS {
            let mut model = Model::new(seed);
            family(&mut model);
            let fault = match check(&mut model, seed * ORDERS + order, &mut counts) {
                Ok(is_solved) if *first.get_or_insert(is_solved) == is_solved => continue,
                Ok(_) => "solved live in one order only".to_owned(),
                Err(fault) => fault,
            };
            faults.push(format!("seed {seed}, order {order}, {:?}: {fault}", model.roots));
        }
    }
    println!("{name} on {}: {counts:?}", std::any::type_name::<N>());
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(8)]);
    counts
}

macro_rules! families {
    ($($family:ident)*) => {$(
        #[test]
        fn $family() {
            let real = run::<Real>(stringify!($family), families::$family);
            run::<Interval>(stringify!($family), families::$family);
            assert!(100 * real.unsettled <= real.runs, "{real:?}");
        }
    )*};
}
families!(fraction discounted removable nested pair);

/// A bowl or a pair of wells with its lowest point planted, or a plane over an ellipse.
#[test]
fn optima() -> Result<(), Error> {
    for seed in seeds() {
        let mut model = Model::<Interval>::new(seed);
        let (sizes, gain) = ([model.scale(), model.scale()], model.scale());
        let cells = sizes.map(|size| model.unknown(size));
        let [u, v] = [0, 1].map(|at| cells[at] / model.number(sizes[at]));
        let [a, b, c] = model.apart(3)[..] else { unreachable!() };
        let (du, dv) = (&u - model.number(a), &v - model.number(b));
        let floor = if model.flip() { 0.0 } else { c };
        let (cost, least) = match model.random.below(3) {
            0 => (pow(&du, 2) + &du * &dv + pow(dv, 2) + floor, floor),
            1 => (pow(du, 2) * (pow(&u - model.number(c), 2) + 0.1) + pow(dv, 2) + floor, floor),
            _ => {
                model.require(propagators::expr::at_most(&u * &u + &v * &v, a * a + b * b));
                (-a * u - b * v, -a * a - b * b)
            }
        };
        let objective = model.net.cell::<Interval>("cost");
        let cost = cost * model.number(gain);
        model.equate(objective, cost);
        (0..2).for_each(|at| model.confine(cells[at], -9.0 * sizes[at], 11.0 * sizes[at]));
        model.tell(&mut Random(seed))?;

        let best = model.net.search(cells).dead_end_limit(50_000).minimize(objective)?;
        let found = *best.content(objective) / gain;
        let is_right =
            (found - least).abs().lo() <= 1e-13 && found.width() <= 2e-9 * least.abs().max(1e-3);
        assert!(
            best.is_optimal() && is_right,
            "seed {seed}: {found} for {least}, {:?}",
            best.effort()
        );
        for ((cell, size), at) in model.unknowns.iter().zip([a, b]) {
            assert!((best.content(*cell).lo() / size - at).abs() < 1e-3, "seed {seed}: {best:?}");
        }
    }
    Ok(())
}
