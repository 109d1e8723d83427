//! Each root once.
//!
//! Around a multiple root no box can be proven, and several cannot be refuted. Such boxes are
//! gathered into a `cluster`, which is given as one when no box near it is left. A cluster that
//! keeps growing is no root but a curve, which the equations' count did not show; from then on the
//! solutions are covered like any curve's.
//!
//! An `Interval` may be a box that only may hold a root. A `Real` is a number that has to be one,
//! so there a cluster is given only if `confirm` finds a point in it. Any other is left in doubt.
//!
//! Where terms cancel, boxes have to be tiny to be refuted, and one region can take all the work
//! that is allowed. A *last round* then looks for simple roots in the rest, largest boxes first.

use super::cluster::{Cluster, Site};
use super::confirm::{Exclusion, confirmed_point, exclusion, has_digits};
use super::newton::{centre, magnitude};
use super::paving::{Paving, hull};
use super::precision::Precision;
use super::proof::exact_root;
use super::step::{Obstacle, Piece, Sieve, Standing, Step};
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;

/// After so many regions that rounding makes look like solutions, the rest is left in doubt too.
const MOST_MIRAGES: u32 = 256;

/// How many boxes are spent on a closer look at a cluster.
const MOST_CLOSER_BOXES: usize = 512;

/// A large system needs more work even where nothing cancels, so it gets the work limit once more
/// for each so many unknowns.
const UNKNOWNS_PER_SHARE: usize = 25;
const MOST_SHARES: usize = 8;

/// A search that keeps finding roots is not stuck, so each of the first so many gives back the work
/// limit divided by `REFUND`.
const MOST_REFUNDS: u32 = 256;
const REFUND: u64 = 32;

/// The last round takes the work limit divided by this.
const LAST_ROUND: u64 = 8;

/// About how many passes over the tape it takes to add a box to a cluster.
const PASSES_TO_GATHER: u64 = 8;

pub(crate) struct Listing {
    paving: Paving,
    clusters: Vec<Cluster>,
    /// See [`Site::units`]. Clusters that are open together share them.
    units: Vec<f64>,
    mirages: u32,
    /// The first region that could not be settled.
    doubt: Option<Obstacle>,
    /// The steps allowed before the last round, not counting refunds.
    limit: u64,
    refunds: u32,
    is_last_round: bool,
    /// Encloses the boxes that the last round has passed over.
    unfinished: Option<Vec<Interval>>,
}

impl Listing {
    /// Gives up after about so many interval `operations`, or several times that on a large system.
    /// With `None` it never does.
    pub fn new(mut paving: Paving, operations: Option<u64>) -> Self {
        let tape = paving.tape();
        let shares = (1 + tape.inputs.len() / UNKNOWNS_PER_SHARE).min(MOST_SHARES) as u64;
        let limit = operations.map_or(u64::MAX, |one| tape.visits_in(one.saturating_mul(shares)));
        paving.allow(limit);
        Self {
            paving,
            clusters: Vec::new(),
            units: Vec::new(),
            mirages: 0,
            doubt: None,
            limit,
            refunds: 0,
            is_last_round: false,
            unfinished: None,
        }
    }

    pub fn tape(&self) -> &Tape {
        self.paving.tape()
    }

    pub fn steps(&self) -> u64 {
        self.paving.steps()
    }

    /// The inputs that tell its pieces apart, as long as those are isolated roots.
    pub fn unknowns(&self) -> Option<&[usize]> {
        self.paving.unknowns.as_deref()
    }

    /// Whether a root has been found that is yet to be given.
    pub fn has_root_in_hand(&self) -> bool {
        !self.clusters.is_empty()
    }

    /// Why what has been given may not be all, if that has not been asked before.
    pub fn take_doubt(&mut self) -> Option<Obstacle> {
        self.doubt.take()
    }

    pub fn step(&mut self, sieve: Sieve<'_>, interrupt: Interrupt<'_>) -> Step {
        if self.is_last_round {
            return self.step_in_last_round(sieve, interrupt);
        }
        let mut comparisons = 0;
        let is_finished = |cluster: &Cluster| {
            self.unknowns().is_none_or(|unknowns| {
                let mut pending = self.paving.pending().inspect(|_| comparisons += 1);
                !pending.any(|other| cluster.is_near(other, unknowns))
            })
        };
        let finished = self.clusters.iter().position(is_finished);
        self.paving.charge(comparisons);
        if let Some(index) = finished {
            let piece = self.clusters.remove(index).piece;
            let step = match self.tape().is_tolerant && !piece.is_proven() {
                true => self.confirm(piece, interrupt),
                false => Step::Found(piece),
            };
            if matches!(step, Step::Found(_)) && self.refunds < MOST_REFUNDS {
                self.refunds += 1;
                let allowance = self.paving.allowance().saturating_add(self.limit / REFUND);
                self.paving.allow(allowance.min(self.limit));
            }
            return step;
        }
        if self.paving.allowance() == 0 {
            self.is_last_round = true;
            self.paving.allow(self.limit / LAST_ROUND);
            self.paving.go_breadth_first();
            return Step::Split;
        }
        match self.paving.step(sieve, interrupt) {
            Step::Found(piece) if self.unknowns().is_some() => self.gather(piece, interrupt),
            step => return step,
        }
        Step::Split
    }

    /// Gives only proven roots, as an unfinished cluster may be just a part of one.
    fn step_in_last_round(&mut self, sieve: Sieve<'_>, interrupt: Interrupt<'_>) -> Step {
        let step = match self.clusters.pop() {
            Some(cluster) => Step::Found(cluster.piece),
            None if self.paving.allowance() == 0 => Step::Done,
            None => self.paving.step(sieve, interrupt),
        };
        match step {
            Step::Found(piece) if !piece.is_proven() => {
                include(&mut self.unfinished, &piece.values);
                Step::Split
            }
            Step::Done | Step::Stuck(_) => {
                if let Step::Stuck(obstacle) = step {
                    self.doubt = Some(obstacle);
                }
                self.paving.pending().for_each(|values| include(&mut self.unfinished, values));
                if let Some(values) = self.unfinished.take() {
                    let at = self.widest_input(&values);
                    self.doubt = Some(Obstacle::Unfinished(at, values[at]));
                }
                Step::Done
            }
            step => step,
        }
    }

    fn gather(&mut self, piece: Piece, interrupt: Interrupt<'_>) {
        self.paving.charge(PASSES_TO_GATHER * piece.values.len() as u64);
        let (tape, Some(unknowns)) = (self.paving.tape(), self.paving.unknowns.as_deref()) else {
            return;
        };
        if self.clusters.is_empty() {
            self.units.clear();
        }
        if self.units.is_empty() && !piece.is_proven() {
            self.units = Site::units_at(tape, unknowns, &piece.values, interrupt);
        }
        let site = Site { tape, unknowns, units: &self.units };
        let point: Vec<_> = tape.inputs.iter().map(|&at| centre(piece.values[at])).collect();
        let mut new = Cluster::new(piece, site, interrupt);
        while let Some(index) = self.clusters.iter().position(|old| old.joins(&new, site)) {
            new.absorb(&self.clusters.remove(index));
        }
        if self.units.is_empty() || !new.is_curve(site) {
            self.clusters.push(new);
        } else if tape.is_tolerant
            && (new.is_out_of_range(unknowns)
                || !has_digits(tape, &tape.evaluate(&point))
                || site.is_mirage(&new.piece.values))
        {
            self.leave_in_doubt(&new.piece.values);
            self.mirages += 1;
            let is_last = self.mirages == MOST_MIRAGES;
            self.paving.discard(|tape, values| is_last || holds_throughout(tape, values));
        } else {
            self.paving.cover_instead(new.piece.values);
        }
    }

    fn widest_input(&self, values: &[Interval]) -> usize {
        let width = |at: &usize| values[*at].width();
        let inputs = self.tape().inputs.iter().copied();
        let at = inputs.max_by(|one, other| width(one).total_cmp(&width(other)));
        at.expect("a root has an unknown")
    }

    fn leave_in_doubt(&mut self, values: &[Interval]) {
        let at = self.widest_input(values);
        self.doubt.get_or_insert(Obstacle::Unsettled(at, values[at]));
    }

    /// Gives a piece that has no proof around a point that is a root to rounding, if there is one.
    fn confirm(&mut self, mut piece: Piece, interrupt: Interrupt<'_>) -> Step {
        let tape = self.paving.tape();
        let point_in =
            |tape: &Tape, values: &[Interval]| confirmed_point(tape, &tape.inputs_of(values));
        let inputs = tape.inputs_of(&piece.values);
        let point = match exclusion(tape, &inputs) {
            Exclusion::Excluded
                if piece.standing != Standing::BeyondFloats || is_at_zero(&inputs) =>
            {
                return Step::Refuted;
            }
            Exclusion::Excluded | Exclusion::Unclear => None,
            // Whatever underflows is zero to rounding, so it takes an exact root.
            Exclusion::Apart if piece.standing == Standing::BeyondFloats => {
                point_in(tape, &piece.values).filter(|point| exact_root(tape, point).is_some())
            }
            Exclusion::Apart => match point_in(tape, &piece.values) {
                Some(point) => Some(point),
                None => {
                    let Some(closer) = look_closer(&mut self.paving, &piece.values, interrupt)
                    else {
                        return Step::Refuted;
                    };
                    piece.values = closer;
                    point_in(self.tape(), &piece.values)
                }
            },
        };
        let tape = self.paving.tape();
        let is_bounded = tape.inputs.iter().all(|&at| piece.values[at].width().is_finite());
        let Some(point) = point.filter(|_| is_bounded) else {
            self.leave_in_doubt(&piece.values);
            return Step::Split;
        };
        for (&at, point) in tape.inputs.iter().zip(point) {
            let reach = magnitude(piece.values[at] - point);
            piece.values[at] = point + Interval::between(-reach, reach);
        }
        Step::Found(piece)
    }
}

/// Widens a region, which may be empty, to hold a box.
fn include(region: &mut Option<Vec<Interval>>, values: &[Interval]) {
    *region = Some(hull(region.as_deref().unwrap_or(values), values));
}

/// Whether all that underflows in a box may be the powers of an input that is zero.
fn is_at_zero(inputs: &[Interval]) -> bool {
    inputs.iter().any(|input| input.contains(0.0))
        && inputs.iter().all(|input| input.width().is_finite())
}

/// Whether the equations hold to rounding at the middle of a box and at two opposite corners.
fn holds_throughout(tape: &Tape, values: &[Interval]) -> bool {
    let picks: [fn(Interval) -> f64; 3] = [Interval::lo, Interval::hi, |range| centre(range).lo()];
    picks.into_iter().all(|pick| {
        let point = |&at: &usize| Interval::exactly(pick(values[at]).clamp(f64::MIN, f64::MAX));
        tape.may_hold(&tape.evaluate(&tape.inputs.iter().map(point).collect::<Vec<_>>()))
    })
}

/// What is left of a box when it is split as far as floats allow; `None` if nothing is.
fn look_closer(
    whole: &mut Paving,
    values: &[Interval],
    interrupt: Interrupt<'_>,
) -> Option<Vec<Interval>> {
    let tape = whole.tape();
    let mut paving =
        Paving::new(tape.clone(), values.to_vec(), tape.inputs.clone(), Precision::Width(0.0));
    paving.allow(whole.allowance());
    let mut left = None;
    for _ in 0..MOST_CLOSER_BOXES {
        if whole.allowance() == 0 || interrupt.is_due() {
            break;
        }
        let before = paving.steps();
        let step = paving.step(&mut |_, _| true, interrupt);
        whole.charge(paving.steps() - before);
        match step {
            Step::Found(piece) => include(&mut left, &piece.values),
            Step::Done => return left,
            Step::Split | Step::Refuted => {}
            Step::Stuck(_) => break,
        }
    }
    Some(values.to_vec())
}
