//! Each root once.
//!
//! Around a multiple root no box can be proven, and several cannot be refuted. Such boxes are
//! gathered into a `cluster`, which is given as one when no box near it is left. A cluster that
//! keeps growing is no root but a curve, which the equations' count did not show; from then on the
//! solutions are covered like any curve's.
//!
//! An `Interval` may be a box that only may hold a root. A `Real` is a number that has to be one,
//! so there a cluster is given only if `confirm` finds a point in it. Any other is left in doubt.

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

pub(crate) struct Listing {
    paving: Paving,
    clusters: Vec<Cluster>,
    /// See [`Site::units`]. Clusters that are open together share them.
    units: Vec<f64>,
    mirages: u32,
    /// The first region that could not be settled.
    doubt: Option<Obstacle>,
}

impl Listing {
    pub fn new(paving: Paving) -> Self {
        Self { paving, clusters: Vec::new(), units: Vec::new(), mirages: 0, doubt: None }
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
        let is_finished = |cluster: &Cluster| {
            self.unknowns().is_none_or(|unknowns| {
                !self.paving.pending().any(|other| cluster.is_near(other, unknowns))
            })
        };
        if let Some(index) = self.clusters.iter().position(is_finished) {
            let piece = self.clusters.remove(index).piece;
            return match self.tape().is_tolerant && !piece.is_proven() {
                true => self.confirm(piece, interrupt),
                false => Step::Found(piece),
            };
        }
        match self.paving.step(sieve, interrupt) {
            Step::Found(piece) if self.unknowns().is_some() => self.gather(piece, interrupt),
            step => return step,
        }
        Step::Split
    }

    fn gather(&mut self, piece: Piece, interrupt: Interrupt<'_>) {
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

    fn leave_in_doubt(&mut self, values: &[Interval]) {
        let width = |at: &usize| values[*at].width();
        let inputs = self.tape().inputs.iter().copied();
        let at = inputs.max_by(|one, other| width(one).total_cmp(&width(other)));
        let at = at.expect("a root has an unknown");
        self.doubt.get_or_insert(Obstacle::Unsettled(at, values[at]));
    }

    /// Gives a piece that has no proof around a point that is a root to rounding, if there is one.
    fn confirm(&mut self, mut piece: Piece, interrupt: Interrupt<'_>) -> Step {
        let tape = self.paving.tape();
        let point_in = |values: &[Interval]| confirmed_point(tape, &tape.inputs_of(values));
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
                point_in(&piece.values).filter(|point| exact_root(tape, point).is_some())
            }
            Exclusion::Apart => match point_in(&piece.values) {
                Some(point) => Some(point),
                None => {
                    let Some(closer) = look_closer(tape, &piece.values, interrupt) else {
                        return Step::Refuted;
                    };
                    piece.values = closer;
                    point_in(&piece.values)
                }
            },
        };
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
    tape: &Tape,
    values: &[Interval],
    interrupt: Interrupt<'_>,
) -> Option<Vec<Interval>> {
    let mut paving =
        Paving::new(tape.clone(), values.to_vec(), tape.inputs.clone(), Precision::Width(0.0));
    let mut left: Option<Vec<Interval>> = None;
    for _ in (0..MOST_CLOSER_BOXES).take_while(|_| !interrupt.is_due()) {
        match paving.step(&mut |_, _| true, interrupt) {
            Step::Found(piece) => {
                left = Some(hull(left.as_ref().unwrap_or(&piece.values), &piece.values))
            }
            Step::Done => return left,
            Step::Split | Step::Refuted => {}
            Step::Stuck(_) => break,
        }
    }
    Some(values.to_vec())
}
