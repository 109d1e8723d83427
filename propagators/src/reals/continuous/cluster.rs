//! Boxes next to each other that could be neither proven nor refuted.

use super::newton::{Linearised, centre, magnitude, room};
use super::paving::hull;
use super::precision::natural_unit;
use super::step::{Piece, Standing};
use super::tape::{Operation, Tape};
use crate::kernel::Interrupt;
use crate::{Binary, Interval, Unary};

/// The widest cluster that counts as a root, as a share of its [size](Site::size).
const WIDEST_ROOT: f64 = 0.02;

/// The most boxes in a root's cluster. One that rounding does not excuse counts for `SHARP`.
const MOST_BOXES: u32 = 1 << 18;
const SHARP: u32 = 64;

/// An unknown below this is zero, blurred by underflow in its powers.
const TINY: f64 = 1e-60;

/// A gap is no accident of rounding if the equations miss by this many times more in it.
const RIDGE: f64 = 16.0;

/// What clusters are measured against.
#[derive(Clone, Copy)]
pub(super) struct Site<'a> {
    pub tape: &'a Tape,
    /// The inputs that the equations constrain.
    pub unknowns: &'a [usize],
    /// For each of those, its [`natural_unit`].
    pub units: &'a [f64],
}

pub(super) struct Cluster {
    pub piece: Piece,
    /// By unknown, how far rounding could move a root here. At the rim of a cluster it refutes
    /// boxes at random, and leaves gaps of up to this size.
    play: Vec<f64>,
    boxes: u32,
}

impl Site<'_> {
    /// The [`units`](Self::units) around a box. Once interrupted, it gives zeros.
    pub fn units_at(
        tape: &Tape,
        unknowns: &[usize],
        values: &[Interval],
        interrupt: Interrupt<'_>,
    ) -> Vec<f64> {
        let point = middle(tape, values);
        let unit = |&at: &usize| match interrupt.check() {
            Ok(()) => natural_unit(tape, &point, tape.index_of(at)),
            Err(_) => 0.0,
        };
        unknowns.iter().map(unit).collect()
    }

    /// The magnitude of the `nth` unknown in a box, or next to zero its unit.
    fn size(&self, nth: usize, values: &[Interval]) -> f64 {
        values[self.unknowns[nth]].abs().lo().max(self.units[nth])
    }

    /// The tape at the middle of a box, with the `nth` unknown moved to `to`.
    fn moved(&self, values: &[Interval], nth: usize, to: f64) -> Vec<Interval> {
        let mut point = middle(self.tape, values);
        point[self.tape.index_of(self.unknowns[nth])] =
            Interval::exactly(to.clamp(f64::MIN, f64::MAX));
        self.tape.evaluate(&point)
    }

    /// An unknown along which the equations hold, further from a box than a root is wide. An
    /// identity would otherwise take many boxes to show itself.
    fn flat_axis(&self, values: &[Interval]) -> Option<usize> {
        let holds = |nth: usize, share: f64| {
            let size = Some(self.size(nth, values)).filter(|&size| size > 0.0).unwrap_or(1.0);
            let to = centre(values[self.unknowns[nth]]).lo() + share * WIDEST_ROOT * size;
            self.tape.may_hold(&self.moved(values, nth, to))
        };
        let rays = [[0.3, 0.7, 1.1], [-0.3, -0.7, -1.1]];
        let is_flat = |&nth: &usize| rays.iter().any(|ray| ray.iter().all(|&by| holds(nth, by)));
        (0..self.unknowns.len()).find(is_flat)
    }

    /// Whether what looks like a line of solutions is the work of rounding, as for `x/(1 + x) == 1`
    /// far out. Equations without a kink that hold on a piece of a line hold on all of it.
    pub fn is_mirage(&self, values: &[Interval]) -> bool {
        let has_kink = self.tape.nodes.iter().any(|node| match node.operation {
            Operation::Unary(operation, _) => operation == Unary::Abs,
            Operation::Binary(operation, _) => {
                !matches!(operation, Binary::Product | Binary::Quotient | Binary::Power)
            }
            _ => false,
        });
        let axis = if self.unknowns.len() == 1 { Some(0) } else { self.flat_axis(values) };
        axis.filter(|_| !has_kink).is_some_and(|nth| {
            let range = self.tape.nodes[self.unknowns[nth]].allowed.range;
            let sizes = (-120..=120).step_by(3).map(|exponent| libm::scalbn(1.0, exponent));
            sizes.flat_map(|size| [size, -size]).any(|to| {
                let there = self.moved(values, nth, to.clamp(range.lo(), range.hi()));
                self.tape
                    .equations
                    .iter()
                    .any(|&at| there[at].abs().lo() > 0.0 && !there[at].is_empty())
            })
        })
    }

    /// A few times the uncertainty of Newton's step from the middle of a piece.
    fn play(&self, piece: &Piece, interrupt: Interrupt<'_>) -> Vec<f64> {
        if piece.is_proven() {
            return vec![0.0; self.unknowns.len()];
        }
        let (tape, point) = (self.tape, middle(self.tape, &piece.values));
        let system =
            Linearised::over(tape, &point, &room(&tape.inputs_of(&piece.values)), interrupt);
        let image = system.and_then(|system| system.image(&point));
        let play = |(nth, &at): (usize, &usize)| {
            let most = WIDEST_ROOT / 16.0 * self.size(nth, &piece.values);
            image.as_ref().map_or(most, |image| most.min(8.0 * image[tape.index_of(at)].width()))
        };
        self.unknowns.iter().enumerate().map(play).collect()
    }

    /// Whether the equations miss by far more halfway between two boxes than in them.
    fn has_ridge(&self, one: &[Interval], other: &[Interval]) -> bool {
        let [one, other] = [one, other].map(|values| middle(self.tape, values));
        let between: Vec<_> = hull(&one, &other).into_iter().map(centre).collect();
        let [one, other, between] = [one, other, between].map(|point| self.tape.evaluate(&point));
        self.tape.equations.iter().any(|&at| {
            let usual = magnitude(one[at]).max(magnitude(other[at])).max(between[at].width());
            between[at].abs().lo() > RIDGE * usual
        })
    }
}

fn middle(tape: &Tape, values: &[Interval]) -> Vec<Interval> {
    tape.inputs.iter().map(|&at| centre(values[at])).collect()
}

impl Cluster {
    pub fn new(piece: Piece, site: Site<'_>, interrupt: Interrupt<'_>) -> Self {
        let is_tiny =
            |&at: &usize| (f64::from_bits(1)..TINY).contains(&magnitude(piece.values[at]));
        let is_excused = match piece.standing {
            Standing::Proven | Standing::Blurred => !site.unknowns.iter().any(is_tiny),
            Standing::Possible | Standing::BeyondFloats => false,
        };
        let boxes = if is_excused { 1 } else { SHARP };
        Self { play: site.play(&piece, interrupt), piece, boxes }
    }

    /// How far its own width reaches in a node.
    fn spread(&self, at: usize) -> f64 {
        match self.piece.standing {
            Standing::Proven | Standing::BeyondFloats => 0.0,
            Standing::Possible | Standing::Blurred => self.piece.values[at].width(),
        }
    }

    fn is_within(
        &self,
        other: &[Interval],
        unknowns: &[usize],
        reach: impl Fn(usize, usize) -> f64,
    ) -> bool {
        let distance = |at: usize| (self.piece.values[at] - other[at]).abs().lo();
        unknowns.iter().enumerate().all(|(nth, &at)| distance(at) <= reach(nth, at))
    }

    /// Whether a part of a box might come to join it.
    pub fn is_near(&self, other: &[Interval], unknowns: &[usize]) -> bool {
        self.is_within(other, unknowns, |nth, at| self.spread(at).max(self.play[nth]))
    }

    pub fn joins(&self, other: &Self, site: Site<'_>) -> bool {
        let (values, unknowns) = (&other.piece.values[..], site.unknowns);
        if self.piece.is_proven() || other.piece.is_proven() {
            return self.is_within(values, unknowns, |_, _| 0.0);
        }
        let spread = |at| self.spread(at).max(other.spread(at));
        let play = |nth: usize, at| self.play[nth].min(other.play[nth]).max(spread(at));
        self.is_within(values, unknowns, |_, at| spread(at))
            || (self.is_within(values, unknowns, play)
                && !site.has_ridge(&self.piece.values, values))
    }

    pub fn absorb(&mut self, other: &Self) {
        let is_beyond =
            [&*self, other].iter().any(|one| one.piece.standing == Standing::BeyondFloats);
        let standing = if is_beyond { Standing::BeyondFloats } else { Standing::Possible };
        self.piece = Piece { values: hull(&self.piece.values, &other.piece.values), standing };
        self.play.iter_mut().zip(&other.play).for_each(|(own, other)| *own = own.min(*other));
        self.boxes += other.boxes;
    }

    /// Whether floats fail in it, and not just next to zero, which a true curve may pass through.
    pub fn is_out_of_range(&self, unknowns: &[usize]) -> bool {
        let ranges = || unknowns.iter().map(|&at| self.piece.values[at]);
        self.piece.standing == Standing::BeyondFloats
            && !(ranges().any(|range| magnitude(range) < TINY)
                && ranges().all(|range| magnitude(range) < TINY.recip()))
    }

    /// Whether it is too large for a root.
    pub fn is_curve(&self, site: Site<'_>) -> bool {
        let Piece { values, standing } = &self.piece;
        let is_wide = |(nth, &at): (usize, &usize)| {
            values[at].width() > WIDEST_ROOT * site.size(nth, values)
                && magnitude(values[at]) > TINY
        };
        let is_long = || {
            site.unknowns.iter().enumerate().any(is_wide)
                || (self.boxes <= SHARP && site.flat_axis(values).is_some())
        };
        let is_excused = matches!(standing, Standing::Proven | Standing::BeyondFloats);
        self.boxes > MOST_BOXES || (!is_excused && is_long())
    }
}
