//! Branch and prune: finds the root of a block, and rules out any other.
//!
//! A region is narrowed, and then dropped if it holds no root, settled if it can hold only one, or
//! else split. If the work runs out first, Newton's method from many starts looks at what is left.

use std::array::from_fn;

use super::dense::{enclose, gauss_seidel, inverse, magnitude, middle, product, times};
use super::newton::{BLUR, Region, Root, around};
use super::rounded::Rounded;
use super::tape::{Slot, Tape, Verdict};
use super::{Block, Fault, linear};
use crate::Interval;

/// Known numbers are taken to be within this many times their error.
const KNOWN_ERRORS: f64 = 2.0;

/// The regions to look at in a block of up to four unknowns. A larger block gets fewer.
const MOST_REGIONS: usize = 2048;
const DEEPEST: usize = 256;
const MOST_NARROWINGS: usize = 8;

/// A side whose ends differ by more than this factor spans many orders of magnitude.
const VAST: f64 = 1e6;

/// A side this narrow, relative to its size, is a few floats.
const FINEST: f64 = 1e-15;

/// Newton's steps from the middle of a region that holds at most one root, and from anywhere else.
const FEW_STEPS: usize = 12;
const MANY_STEPS: usize = 100;
const STARTS: usize = 96;

/// Points that solve the equations are one multiple root if they are this close, relative to it.
const CLUSTER: f64 = 2e-3;

/// How far a multiple root at zero may reach, relative to its range if that is less than 1.
const ZERO_CLUSTER: f64 = 1e-4;

pub(super) fn only_root<const N: usize, const KNOWN: usize, const SLOTS: usize>(
    block: &Block<N, SLOTS>,
    known: [Rounded; KNOWN],
) -> Result<[Rounded; N], Fault> {
    let Block { operations, residuals, conditions, may_fold } = block;
    let known = &known.map(|number| number.enclosure(KNOWN_ERRORS));
    let slots = &mut [Slot::NEW; SLOTS];
    Search::run(Tape { operations, residuals, conditions, known, slots }, *may_fold)
}

struct Search<'a, const N: usize> {
    tape: Tape<'a>,
    /// What the conditions alone leave of each unknown.
    ranges: Region<N>,
    found: Option<Root<N>>,
    regions_left: usize,
    is_complete: bool,
}

/// What interval Newton makes of a region.
enum Shape {
    Empty,
    AtMostOneRoot,
    Unknown,
}

fn meet<const N: usize>(left: &Region<N>, right: &Region<N>) -> bool {
    (0..N).all(|at| !left[at].intersection(right[at]).is_empty())
}

fn is_narrow(side: Interval, share: f64) -> bool {
    side.width() <= share * magnitude(side) || magnitude(side) < f64::MIN_POSITIVE
}

/// Where to split: at zero, or else so that few splits reach any order of magnitude.
fn centre(side: Interval) -> f64 {
    if side.lo() < 0.0 {
        return if side.hi() > 0.0 { 0.0 } else { -centre(-side) };
    } else if side.hi() <= 4.0 * side.lo() {
        return middle(side);
    }
    let low = side.lo().max(side.hi().min(1.0).powi(2) * 1e-6).max(f64::MIN_POSITIVE);
    let high = side.hi().min(side.lo().max(1.0).powi(2) * 1e6);
    (low.sqrt() * high.sqrt()).clamp(side.lo(), side.hi())
}

/// The starting point of one `round` in `side`: spread evenly, or over many orders of magnitude.
fn start(side: Interval, unknown: usize, round: usize) -> f64 {
    // Multiples of unrelated irrationals fill a region evenly, and avoid its diagonal.
    let stride = (2.0 + 3.1 * unknown as f64).sqrt();
    let share = (0.55 + 0.013 * unknown as f64 + stride * round as f64).fract();
    let orders = if round < STARTS / 2 { 8.0 } else { 32.0 };
    let distance = 10_f64.powf(orders * ((4.0 * share).fract() - 0.5));
    let even = side.lo() * (1.0 - share) + side.hi() * share;
    let far = [side.lo() + distance, side.hi() - distance, distance, -distance];
    let mut far = far.into_iter().cycle().skip((4.0 * share) as usize).take(4);
    let is_inside = |point: &f64| side.lo() < *point && *point < side.hi();
    let is_even = round < STARTS / 2 && side.width() < 1e16;
    if is_even { even } else { far.find(is_inside).unwrap_or(even) }
}

impl<'a, const N: usize> Search<'a, N> {
    fn run(mut tape: Tape<'a>, may_fold: bool) -> Result<[Rounded; N], Fault> {
        let mut whole = [Interval::between(f64::MIN, f64::MAX); N];
        let residuals = std::mem::take(&mut tape.residuals);
        let has_room = tape.narrow(&mut whole);
        tape.residuals = residuals;
        let regions_left = MOST_REGIONS * 16 / (N * N).max(16) / if may_fold { 1 } else { 8 };
        let mut search = Self { tape, ranges: whole, found: None, regions_left, is_complete: true };
        if !(has_room && search.narrow(&mut whole)) {
            return Err(Fault::NoRoot);
        }
        search.visit(whole, 0)?;
        if !search.is_complete {
            for round in 0..STARTS {
                if may_fold || !search.found.is_some_and(|root| root.is_simple) {
                    search.probe(from_fn(|at| start(whole[at], at, round)), &whole)?;
                }
            }
        }
        let none = if search.is_complete { Fault::NoRoot } else { Fault::NoConvergence };
        let root = search.found.ok_or(none)?;
        let root = if root.is_simple { root } else { search.measured(root)? };
        Ok(search.numbers(root))
    }

    /// False if `region` holds no root.
    fn narrow(&mut self, region: &mut Region<N>) -> bool {
        for _ in 0..MOST_NARROWINGS {
            let before = *region;
            if !self.tape.narrow(region) {
                return false;
            } else if (0..N).all(|at| region[at].width() >= 0.5 * before[at].width()) {
                break;
            }
        }
        true
    }

    /// Narrows `region` by a step of interval Newton. Its matrices stay out of the recursion.
    #[inline(never)]
    fn contract(&mut self, region: &mut Region<N>) -> Shape {
        let Some(jacobian) = self.tape.jacobian(region) else { return Shape::Unknown };
        let point = region.map(centre);
        let shortfall = self.tape.residuals_at(point).map(|residual| -residual);
        let mut steps: Region<N> = from_fn(|at| region[at] - point[at]);
        let reaches = |row: usize| {
            let change: Interval = (0..N).map(|at| jacobian[row][at] * steps[at]).sum();
            !change.intersection(shortfall[row]).is_empty()
        };
        if !(0..N).all(reaches) {
            return Shape::Empty;
        }
        // One unknown needs no inverse, and its slope may be unbounded.
        let sign = || [[if jacobian[0][0].hi() < 0.0 { -1.0 } else { 1.0 }; N]; N];
        let Some(inverse) = (N == 1).then(sign).or_else(|| inverse(&jacobian)) else {
            return Shape::Unknown;
        };
        let (matrix, side) = (product(&inverse, &jacobian), times(&inverse, &shortfall));
        steps = gauss_seidel(&matrix, &side, steps);
        *region = from_fn(|at| region[at].intersection(steps[at] + point[at]));
        if region.iter().any(|side| side.is_empty()) {
            Shape::Empty
        } else if enclose(&matrix, &[Interval::ZERO; N]).is_some() {
            Shape::AtMostOneRoot
        } else {
            Shape::Unknown
        }
    }

    fn visit(&mut self, mut region: Region<N>, depth: usize) -> Result<(), Fault> {
        if self.regions_left == 0 || depth == DEEPEST {
            self.is_complete = false;
            return Ok(());
        }
        self.regions_left -= 1;
        let is_covered = |root: Root<N>| (0..N).all(|at| root.enclosure[at].encloses(region[at]));
        if self.found.is_some_and(is_covered) || !self.narrow(&mut region) {
            return Ok(());
        }
        match self.contract(&mut region) {
            Shape::Empty => return Ok(()),
            Shape::AtMostOneRoot if self.settle(&region)? => return Ok(()),
            Shape::AtMostOneRoot | Shape::Unknown => {}
        }
        let mut sides = (0..N).map(|offset| (depth + offset) % N);
        // In a block, the points that rounding cannot tell from a multiple root lie along a curve,
        // which it would take too many finer regions to cover.
        let finest = if N == 1 { FINEST } else { BLUR };
        let wide = sides.find(|&at| !is_narrow(region[at], finest));
        let Some(at) = wide.filter(|_| !self.is_blurred(&region)) else {
            return self.leaf(&region);
        };
        let (side, cut) = (region[at], centre(region[at]));
        // Rounding can keep a far tail from ever being ruled out, so no one range of magnitudes
        // may use up the work.
        let is_vast = magnitude(side) > VAST * side.abs().lo();
        let reserve = if is_vast { self.regions_left / 3 } else { 0 };
        self.regions_left -= reserve;
        region[at] = Interval::between(cut, side.hi());
        self.visit(region, depth + 1)?;
        self.regions_left += reserve;
        region[at] = Interval::between(side.lo(), cut);
        self.visit(region, depth + 1)
    }

    /// Looks for the root in a region that holds at most one. True if it is found.
    fn settle(&mut self, region: &Region<N>) -> Result<bool, Fault> {
        if self.found.is_some_and(|root| root.is_simple && meet(&root.enclosure, region)) {
            return Ok(true);
        }
        let point = self.tape.descend(region.map(centre), region, FEW_STEPS);
        let root = self.tape.simple_root(point).filter(|root| meet(&root.enclosure, region));
        root.map_or(Ok(false), |root| self.record(root).map(|()| true))
    }

    fn samples(region: &Region<N>) -> [[f64; N]; 3] {
        [region.map(centre), region.map(Interval::lo), region.map(Interval::hi)]
    }

    /// Whether rounding hides the residuals across `region`, so that splitting it would not help.
    fn is_blurred(&mut self, region: &Region<N>) -> bool {
        let is_hidden = |point: [f64; N]| self.tape.verdict_at(point) != Verdict::Unsolved;
        // Zero may be a pole, at which nothing is defined.
        let off_zero = |point: [f64; N]| -> [f64; N] {
            from_fn(|at| {
                let least = f64::MIN_POSITIVE.copysign(centre(region[at]));
                if point[at] == 0.0 && region[at].contains(least) { least } else { point[at] }
            })
        };
        region.iter().all(|side| side.lo() >= 0.0 || side.hi() <= 0.0)
            && Self::samples(region).map(off_zero).into_iter().all(is_hidden)
    }

    /// Records the roots in a region that is not to be split.
    fn leaf(&mut self, region: &Region<N>) -> Result<(), Fault> {
        let is_free = self.tape.jacobian(region).is_some_and(|jacobian| {
            let is_flat = |at: usize| jacobian.iter().all(|row| row[at] == Interval::ZERO);
            (0..N).any(|at| is_flat(at) && !is_narrow(region[at], BLUR))
        });
        let samples = Self::samples(region);
        if is_free && self.tape.multiple_root(samples[0]).is_some() && self.tape.allows(region) {
            return Err(Fault::SeveralRoots);
        }
        if N == 1 && self.hides_root_at_pole(region) {
            let point = samples[0];
            let enclosure = from_fn(|at| around(point, 4.0 * FINEST)[at].hull(region[at]));
            return self.record(Root { point, enclosure, is_simple: true });
        }
        samples.into_iter().try_for_each(|point| self.probe(point, region))
    }

    /// Whether `region` has a root within rounding of a pole, which is the only way that narrowing
    /// can have left a lone pole in it.
    fn hides_root_at_pole(&mut self, region: &Region<N>) -> bool {
        let beside = around(region.map(centre), BLUR);
        let is_defined = |end: [f64; N]| {
            end[0].is_finite() && magnitude(self.tape.residuals_at(end)[0]).is_finite()
        };
        [beside.map(Interval::lo), beside.map(Interval::hi)].into_iter().all(is_defined)
            && self.tape.has_lone_pole(&beside)
            && self.tape.has_lone_pole(region)
    }

    /// Records the root that Newton's method finds from `point`, if any.
    fn probe(&mut self, point: [f64; N], region: &Region<N>) -> Result<(), Fault> {
        let is_hidden = self.tape.verdict_at(point) != Verdict::Unsolved;
        let point = self.tape.descend(point, region, if is_hidden { 0 } else { MANY_STEPS });
        let root = self.tape.simple_root(point).or_else(|| self.tape.multiple_root(point));
        root.map_or(Ok(()), |root| self.record(root))
    }

    /// Fails if `root` is a second one.
    fn record(&mut self, root: Root<N>) -> Result<(), Fault> {
        // An unknown that is zero to rounding is no more than zero.
        let spot: Region<N> =
            from_fn(|at| if root.point[at] == 0.0 { Interval::ZERO } else { root.enclosure[at] });
        if !self.tape.allows(&spot) {
            return Ok(());
        }
        let Some(first) = self.found else {
            self.found = Some(root);
            return Ok(());
        };
        let enclosure: Region<N> = from_fn(|at| first.enclosure[at].hull(root.enclosure[at]));
        if first.is_simple && root.is_simple {
            return if meet(&first.enclosure, &root.enclosure) {
                Ok(())
            } else {
                Err(Fault::SeveralRoots)
            };
        }
        let between: [f64; N] = from_fn(|at| first.point[at].midpoint(root.point[at]));
        let is_close =
            |at| is_narrow(enclosure[at], CLUSTER) || self.is_near_zero(at, enclosure[at]);
        let is_same = meet(&first.enclosure, &root.enclosure)
            || (0..N).all(is_close) && self.tape.verdict_at(between) != Verdict::Unsolved;
        if !is_same {
            return Err(Fault::SeveralRoots);
        }
        let merged = Root { point: enclosure.map(middle), enclosure, is_simple: false };
        self.found = Some(match (first.is_simple, root.is_simple) {
            (true, _) if meet(&first.enclosure, &root.enclosure) => first,
            (_, true) if meet(&first.enclosure, &root.enclosure) => root,
            _ => self.tape.tidied(merged),
        });
        Ok(())
    }

    fn is_near_zero(&self, unknown: usize, side: Interval) -> bool {
        let range = self.ranges[unknown];
        range.contains(0.0) && magnitude(side) <= ZERO_CLUSTER * magnitude(range).min(1.0)
    }

    /// A multiple root, widened to where the equations are seen to fail on each side. If that is
    /// far, it is a run of roots.
    fn measured(&mut self, mut root: Root<N>) -> Result<Root<N>, Fault> {
        for (at, side) in (0..N).flat_map(|at| [(at, -1.0), (at, 1.0)]) {
            let (mut beside, mut share) = (root.point, BLUR);
            while root.point[at] != 0.0 && share < 2.0 * CLUSTER {
                beside[at] = (root.point[at] * (1.0 + side * share)).clamp(f64::MIN, f64::MAX);
                root.enclosure[at] = root.enclosure[at].hull(Interval::exactly(beside[at]));
                let is_inside = self.ranges[at].contains(beside[at]);
                if !is_inside || self.tape.verdict_at(beside) == Verdict::Unsolved {
                    break;
                }
                share *= 2.0;
            }
        }
        let root = self.tape.tidied(root);
        let is_run = |at: usize| root.point[at] != 0.0 && !is_narrow(root.enclosure[at], CLUSTER);
        if (0..N).any(is_run) { Err(Fault::SeveralRoots) } else { Ok(root) }
    }

    /// The coordinates of `root`, each with its error.
    fn numbers(&mut self, Root { point, enclosure, is_simple }: Root<N>) -> [Rounded; N] {
        let jacobian = self.tape.jacobian(&point.map(Interval::exactly));
        let largest_terms = from_fn(|row| self.tape.largest_terms(self.tape.residuals[row])[0]);
        from_fn(|at| {
            let scale = match jacobian.filter(|_| is_simple) {
                Some(jacobian) => linear::scale(&jacobian, &largest_terms, at),
                None => f64::INFINITY,
            };
            Rounded::solved(point[at], enclosure[at], scale)
        })
    }
}
