//! Planted programs in several orders, live and by search, against exact arithmetic.

use std::collections::BTreeMap;

use dashu_ratio::RBig;
use propagators::{Cell, ErrorKind, Network, Rational, Real};

use crate::draft::{Draft, Sense, Style, dot, exactly, float, size, sum};
use crate::exact::Optimum;
use crate::support::rounds;

const ORDERS: u64 = 3;

/// Seeds of programs with rows so nearly parallel that the answer hangs on their last bits.
const NEARLY_PARALLEL: [u64; 11] =
    [3372, 4020, 5527, 6231, 7388, 8055, 9008, 10323, 10434, 11213, 11464];

/// What rounding may do to a row, relative to its terms. A cell that nearly parallel rows determine
/// has a wide bound, and any later row is only checked to within that.
fn leeway(draft: &Draft) -> f64 {
    (1e-12 * draft.condition).min(1.0)
}

/// How a run ended, if it was not wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum End {
    Optimum,
    Unbounded,
    Conflict,
    /// A limit error, or a cell that says that its precision is lost.
    GaveUp,
}

fn ensure(holds: bool, fault: impl FnOnce() -> String) -> Result<(), String> {
    if holds { Ok(()) } else { Err(fault()) }
}

fn is_lost(content: &Real) -> bool {
    content.value().is_none() && content.error_bound().is_some()
}

fn encloses(content: &Real, truth: &RBig) -> bool {
    let ball = content.value().zip(content.error_bound());
    ball.is_none_or(|(value, error)| size(&(exactly(value) - truth)) <= exactly(error))
}

/// The exact minimum as the rows stand, and with them loosened.
struct Truth {
    exact: Optimum,
    loose: Optimum,
}

impl Truth {
    /// Rows that were worked out in floats may be read as parallel, where exact arithmetic has them
    /// meet a long way off, or as the decimals that they print as.
    fn may_conflict(&self, draft: &Draft) -> bool {
        self.exact == Optimum::Infeasible
            || (draft.style == Style::Computed
                && [draft.confined(1e6), draft.as_printed()]
                    .iter()
                    .any(|it| it.minimum(&it.costs, 0.0) == Optimum::Infeasible))
    }

    /// Whether only the angle between such rows bounds the objective.
    fn hangs_on_rounding(&self, draft: &Draft) -> bool {
        let [near, far] = [1e6, 1e7].map(|reach| draft.confined(reach).minimum(&draft.costs, 1e-7));
        draft.style == Style::Computed && near != far
    }
}

fn check_optimum(draft: &Draft, truth: &Truth, cost: &Real, point: &[f64]) -> Result<(), String> {
    let point: Vec<RBig> = point.iter().copied().map(exactly).collect();
    let sizes: Vec<RBig> = point.iter().zip(&draft.scales).map(|(x, at)| size(x) + at).collect();
    let terms = |weights: &[RBig]| dot(&weights.iter().map(size).collect::<Vec<_>>(), &sizes);
    for (index, row) in draft.rows.iter().enumerate() {
        let excess = dot(&row.weights, &point) - &row.side;
        let excess = if row.sense == Sense::Equal { size(&excess) } else { excess };
        let excess = float(&(excess / terms(&row.weights)));
        ensure(excess < leeway(draft), || format!("row {index} is broken by {excess:e}"))?;
    }
    let (value, error) = cost.value().zip(cost.error_bound()).ok_or("the cost has no value")?;
    match (&truth.exact, &truth.loose) {
        // Any reading of the floats will do, such as the decimals that they are nearest to.
        (_, Optimum::At(least)) if draft.style == Style::Computed => {
            let is_too_bad =
                matches!(&truth.exact, Optimum::At(most) if value - error > float(most));
            ensure(value + error >= float(least) && !is_too_bad, || format!("{cost:#?} is wrong"))
        }
        (Optimum::At(least), _) => {
            ensure(encloses(cost, least), || format!("{cost:#?} is not {:e}", float(least)))?;
            let is_vague = error > 100.0 * leeway(draft) * float(&terms(&draft.costs));
            ensure(!is_vague, || format!("{cost:#?} has no digits"))
        }
        (Optimum::Infeasible, Optimum::At(least)) => {
            ensure(value + error >= float(least), || format!("{cost:#?} is too good"))
        }
        (Optimum::Infeasible, Optimum::Unbounded) => Ok(()),
        // The last bit of a weight may open a way out between rows that were meant to be parallel.
        (Optimum::Unbounded, _) => match draft.as_meant().minimum(&draft.costs, 0.0) {
            Optimum::At(least) if draft.style == Style::Computed && encloses(cost, &least) => {
                Ok(())
            }
            _ => Err(format!("{cost:#?} is the optimum of what is unbounded")),
        },
        (exact, _) => Err(format!("{cost:#?} is the optimum of what is {exact:?}")),
    }
}

fn known_cells<N: propagators::Valued>(net: &Network, x: &[Cell<N>]) -> Vec<bool> {
    x.iter().map(|&cell| net.value(cell).is_some()).collect()
}

/// Returns which cells have values in the live network too.
fn run_real(draft: &Draft, truth: &Truth, order: u64) -> Result<(End, Vec<bool>), String> {
    let (mut net, x) = match draft.wire::<Real>(order) {
        Ok(wired) => wired,
        Err(error) if error.conflict().is_some() && truth.may_conflict(draft) => {
            return Ok((End::Conflict, Vec::new()));
        }
        Err(error) => return Err(format!("refused: {:?}", error.kind())),
    };
    let is_missed = draft.is_boxed && truth.loose == Optimum::Infeasible;
    ensure(!is_missed, || "a conflict was missed".into())?;
    for (&cell, planted) in x.iter().zip(&draft.planted).filter(|_| draft.is_planted_a_solution()) {
        let content = net.content(cell);
        ensure(encloses(content, planted), || format!("{content:#?} is not {}", float(planted)))?;
    }
    let known = known_cells(&net, &x);
    let cost = match net.wire(|w| w.cell_for::<Real>(sum(&draft.costs, &x))) {
        Ok(cost) => cost,
        // A conflict that rounding hid may come to light when the rows are next looked at.
        Err(error) if error.conflict().is_some() && truth.exact == Optimum::Infeasible => {
            return Ok((End::Conflict, known));
        }
        Err(error) => return Err(format!("the cost was refused: {:?}", error.kind())),
    };
    let end = match net.search(&x).minimize(cost) {
        Ok(best) if x.iter().chain([&cost]).any(|&cell| is_lost(best.content(cell))) => End::GaveUp,
        Ok(best) => {
            let point = best.values(&x).ok_or("a cell has no value")?;
            check_optimum(draft, truth, best.content(cost), &point).map(|()| End::Optimum)?
        }
        Err(error) => match (error.kind(), &truth.exact, &truth.loose) {
            (ErrorKind::Limit, ..) => End::GaveUp,
            (ErrorKind::Unbounded, Optimum::Unbounded, _)
            | (ErrorKind::Unbounded, Optimum::Infeasible, Optimum::Unbounded) => End::Unbounded,
            (ErrorKind::Unbounded, ..) if truth.hangs_on_rounding(draft) => End::Unbounded,
            (ErrorKind::Conflict, ..) if truth.may_conflict(draft) => End::Conflict,
            _ => return Err(format!("{error}, for {:?}", truth.exact)),
        },
    };
    Ok((end, known))
}

#[test]
fn real_programs_are_right_or_given_up() {
    let (mut counts, mut faults) = (BTreeMap::<(Style, End), u64>::new(), Vec::new());
    let (programs, mut uneven) = (300 * rounds(), 0);
    for seed in NEARLY_PARALLEL.into_iter().chain(0..programs) {
        let draft = Draft::new(seed);
        let [exact, loose] =
            [0.0, leeway(&draft)].map(|leeway| draft.minimum(&draft.costs, leeway));
        let (truth, mut known) = (Truth { exact, loose }, Vec::new());
        for order in 0..ORDERS {
            match run_real(&draft, &truth, order) {
                Ok((end, cells)) => {
                    *counts.entry((draft.style, end)).or_default() += 1;
                    known.push(cells);
                }
                Err(fault) => {
                    faults.push(format!("{seed}, {:?}, order {order}: {fault}", draft.style))
                }
            }
        }
        let is_uneven =
            draft.is_planted_a_solution() && known.iter().any(|cells| *cells != known[0]);
        uneven += u64::from(is_uneven);
    }
    println!("{counts:?}; {uneven} of {programs} differ by order in which cells have values");
    assert!(faults.is_empty(), "{} faults: {:#?}", faults.len(), &faults[..faults.len().min(40)]);
    let count = |end| counts.iter().filter(|at| at.0.1 == end).map(|at| at.1).sum::<u64>();
    assert!(
        [End::Optimum, End::Unbounded, End::Conflict].iter().all(|&end| count(end) > programs / 10)
    );
    assert!(count(End::GaveUp) < programs * ORDERS / 15 && uneven < programs / 50);
}

#[test]
fn rational_programs_are_exact() {
    for seed in 0..100 * rounds() {
        let draft = Draft::new(seed);
        let truth = draft.minimum(&draft.costs, 0.0);
        let Ok((mut net, x)) = draft.wire::<Rational>(seed % ORDERS) else {
            assert_eq!(truth, Optimum::Infeasible, "seed {seed}");
            continue;
        };
        let fraction = |value: propagators::Fraction| value.to_string().parse::<RBig>().unwrap();
        let [least, most] = [1, -1].map(|sign| {
            let mut costs = vec![RBig::ZERO; x.len()];
            costs[0] = sign.into();
            draft.minimum(&costs, 0.0)
        });
        let forced = match (least, most) {
            (Optimum::At(least), Optimum::At(most)) if least == -&most => Some(least),
            _ => None,
        };
        assert_eq!(net.value(x[0]).map(fraction), forced, "seed {seed}");
        let found = match net.search(&x).minimize(sum(&draft.costs, &x)) {
            Ok(best) => {
                let point: Vec<RBig> = best.values(&x).unwrap().into_iter().map(fraction).collect();
                Optimum::At(dot(&draft.costs, &point))
            }
            Err(error) if error.kind() == ErrorKind::Unbounded => Optimum::Unbounded,
            Err(error) => panic!("seed {seed}: {error}"),
        };
        assert_eq!(found, truth, "seed {seed}");
    }
}
