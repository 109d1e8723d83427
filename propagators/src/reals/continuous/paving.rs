//! Branch and prune: boxes that between them hold every solution.

use std::cmp::Reverse;
use std::collections::VecDeque;

use smallvec::SmallVec;

use super::confirm::{Exclusion, exclusion};
use super::cutting::{Horizon, UNDERFLOW, can_cut, cut, most_smeared, smears};
use super::matching::loose_nodes;
use super::narrow::{Narrowed, Narrower};
use super::newton::{NOISE, magnitude, room};
use super::precision::{Gauge, Precision};
use super::proof::{Verdict, enclose_root, exact_root, judge, polish, witness};
use super::step::{Piece, Sieve, Standing, Step};
use super::tape::Tape;
use crate::Interval;
use crate::kernel::Interrupt;
use crate::math::sorting::SortCold;

/// How many parts of a box are looked through for values of the inputs that nobody asked for.
const MOST_PROBES: usize = 200;

/// A box that is still to be dealt with.
#[derive(Default)]
struct Pending {
    values: Vec<Interval>,
    /// The faces that another box answers for, each as a node and its value there.
    ceded: SmallVec<[(usize, f64); 2]>,
    /// The node at which it was cut from a larger one.
    last_cut: Option<usize>,
    /// How many cuts led to it.
    depth: u32,
}

pub(crate) struct Paving {
    narrower: Narrower,
    horizon: Horizon,
    /// The nodes that tell solutions apart.
    asked: Vec<usize>,
    /// The inputs that equations constrain, if there are enough of them to leave isolated roots.
    pub(super) unknowns: Option<Vec<usize>>,
    gauge: Gauge,
    /// The upper half of a range comes first.
    pub is_descending: bool,
    /// Any solution will do, so one that turns up is given at once.
    pub is_hasty: bool,
    /// The box with the fewest cuts comes first, and not the newest.
    is_breadth_first: bool,
    /// The next is at the back.
    pending: VecDeque<Pending>,
    /// The proven roots that a pending box may come upon again.
    roots: Vec<Vec<Interval>>,
}

impl Paving {
    /// Splits `start` until the nodes `asked` are within `precision`. Roots are told apart at least
    /// as finely as by default.
    pub fn new(tape: Tape, start: Vec<Interval>, asked: Vec<usize>, precision: Precision) -> Self {
        let is_loose = loose_nodes(&tape);
        let is_isolated = !asked.iter().chain(&tape.equations).any(|&at| is_loose[at]);
        let unknowns =
            is_isolated.then(|| tape.inputs.iter().copied().filter(|&at| !is_loose[at]).collect());
        let gauge = Gauge::new(&tape, precision);
        let mut narrower = Narrower::new(tape);
        if is_isolated {
            narrower.enable_shaving();
        }
        Self {
            narrower,
            horizon: Horizon::of(&start),
            asked,
            unknowns,
            gauge,
            is_descending: false,
            is_hasty: false,
            is_breadth_first: false,
            pending: [Pending { values: start, ..Pending::default() }].into(),
            roots: Vec::new(),
        }
    }

    pub fn tape(&self) -> &Tape {
        &self.narrower.tape
    }

    /// Nodes visited so far.
    pub fn steps(&self) -> u64 {
        self.narrower.steps
    }

    /// Counts work that was done on its behalf.
    pub(super) fn charge(&mut self, steps: u64) {
        self.narrower.steps += steps;
    }

    /// Lets it narrow boxes for this many steps from now.
    pub(super) fn allow(&mut self, steps: u64) {
        self.narrower.most_steps = self.steps().saturating_add(steps);
    }

    /// How many of the steps [allowed](Self::allow) are left.
    pub(super) fn allowance(&self) -> u64 {
        self.narrower.most_steps.saturating_sub(self.steps())
    }

    /// From now on takes the largest boxes first, so that no one region holds up the others.
    pub(super) fn go_breadth_first(&mut self) {
        self.is_breadth_first = true;
        self.pending.make_contiguous().sort_cold_by_key(|pending| Reverse(pending.depth));
    }

    /// The boxes that are still to be dealt with, the next first.
    pub(super) fn pending(&self) -> impl Iterator<Item = &[Interval]> {
        self.pending.iter().rev().map(|pending| &pending.values[..])
    }

    /// Drops the pending boxes that `is_hopeless` picks.
    pub(super) fn discard(&mut self, is_hopeless: impl Fn(&Tape, &[Interval]) -> bool) {
        self.pending.retain(|pending| !is_hopeless(&self.narrower.tape, &pending.values));
    }

    /// Stops looking for isolated roots, and covers `values` too. The crumbs that the looking has
    /// left next to it go with it.
    pub(super) fn cover_instead(&mut self, mut values: Vec<Interval>) {
        self.unknowns = None;
        while let Some(both) = self.pending.back().map(|next| hull(&values, &next.values))
            && self.gauge.widest(&self.asked, &both).is_none()
        {
            self.pending.pop_back();
            values = both;
        }
        self.pending.push_back(Pending { values, ..Pending::default() });
    }

    /// Deals with the next box.
    pub fn step(&mut self, sieve: Sieve<'_>, interrupt: Interrupt<'_>) -> Step {
        let Some(mut next) = self.pending.pop_back() else { return Step::Done };
        let narrowed = self
            .narrower
            .narrow(&mut next.values, interrupt)
            .filter(|_| sieve(self.tape(), &mut next.values));
        next.ceded.retain(|&mut (at, face)| next.values[at].contains(face));
        let is_ceded = next.ceded.iter().any(|&(at, _)| next.values[at].is_point());
        let Some(narrowed) = narrowed.filter(|_| !is_ceded) else { return Step::Refuted };
        if interrupt.is_due() {
            return Step::Split;
        }
        let Some(unknowns) = &self.unknowns else { return self.cover(next, sieve, interrupt) };

        let standing = match is_beyond_floats(self.tape(), &next.values) {
            true => Standing::BeyondFloats,
            false if narrowed.is_blurred => Standing::Blurred,
            false if !narrowed.is_regular && is_drowned(self.tape(), &next.values) => {
                Standing::Blurred
            }
            false => Standing::Possible,
        };
        let is_open = standing == Standing::Possible;
        let is_wide = |&at: &usize| self.is_unresolved(next.values[at]);
        let is_coarse = is_open && unknowns.iter().any(is_wide);
        if (narrowed.is_regular || !is_coarse)
            && let Some(step) = self.isolate(&next.values, narrowed, interrupt)
        {
            return step;
        }
        let at = match is_coarse {
            true => self.unknown_to_cut(&next, interrupt),
            false => self.gauge.widest(&self.asked, &next.values).filter(|_| is_open),
        };
        match at {
            Some(at) => self.split(next, at),
            None if is_coarse => self
                .isolate(&next.values, narrowed, interrupt)
                .unwrap_or(Step::Found(Piece { values: next.values, standing: Standing::Blurred })),
            None => Step::Found(Piece { values: next.values, standing }),
        }
    }

    /// Whether the range of an unknown could hide two roots that are to be told apart.
    fn is_unresolved(&self, range: Interval) -> bool {
        let size = range.abs().lo();
        range.width() > self.gauge.precision.at(size).min(Precision::Relative.at(size))
            && can_cut(range)
    }

    /// `None` if only rounding keeps the unresolved ones from being narrower.
    fn unknown_to_cut(&self, next: &Pending, interrupt: Interrupt<'_>) -> Option<usize> {
        let (tape, values, unknowns) = (self.tape(), &next.values, self.unknowns.as_deref()?);
        let wide = || unknowns.iter().copied().filter(|&at| self.is_unresolved(values[at]));
        let endless = wide().filter(|&at| values[at].width().is_infinite());
        if let Some(at) = self.gauge.widest_of(endless, values) {
            return Some(at);
        }
        match (unknowns.len() > 1).then(|| smears(tape, &tape.equations, values, interrupt)) {
            // One that is narrow enough may still be what keeps the others wide.
            Some(Some(smears)) => most_smeared(tape, wide(), &smears)
                .and_then(|_| most_smeared(tape, unknowns.iter().copied(), &smears)),
            _ => wide().find(|&at| Some(at) > next.last_cut).or_else(|| wide().next()),
        }
    }

    /// Deals with a box on a curve, a surface or a region of solutions.
    fn cover(&mut self, next: Pending, sieve: Sieve<'_>, interrupt: Interrupt<'_>) -> Step {
        let Some(at) = self.gauge.widest(&self.asked, &next.values) else {
            let standing = self.probe(&next.values, sieve, interrupt);
            return standing.map_or(Step::Refuted, |standing| {
                Step::Found(Piece { values: next.values, standing })
            });
        };
        let solution = self.is_hasty.then(|| self.witness(&next.values, interrupt)).flatten();
        match (self.split(next, at), solution) {
            (Step::Split, Some(values)) => {
                Step::Found(Piece { values, standing: Standing::Proven })
            }
            (step, _) => step,
        }
    }

    fn witness(&mut self, values: &[Interval], interrupt: Interrupt<'_>) -> Option<Vec<Interval>> {
        self.narrower.steps += 4 * values.len() as u64;
        let inputs = self.tape().inputs_of(values);
        witness(self.tape(), &inputs, &room(&inputs), interrupt)
    }

    /// Looks for a solution in a box whose asked nodes are narrow. `None` if there is none.
    fn probe(
        &mut self,
        whole: &[Interval],
        sieve: Sieve<'_>,
        interrupt: Interrupt<'_>,
    ) -> Option<Standing> {
        let (mut parts, mut horizon) = (VecDeque::from([whole.to_vec()]), Horizon::of(whole));
        for count in (0..MOST_PROBES).take_while(|_| !interrupt.is_due()) {
            let mut part = parts.pop_front()?;
            if count > 0
                && !(self.narrower.narrow(&mut part, interrupt).is_some()
                    && sieve(self.tape(), &mut part))
            {
                continue;
            }
            let point = self.witness(&part, interrupt);
            if point.is_some_and(|point| self.asked.iter().all(|&at| whole[at].encloses(point[at])))
            {
                return Some(Standing::Proven);
            }
            let Some(at) = self.gauge.widest(&self.tape().inputs, &part) else { break };
            parts.extend(horizon.halve(part, at).into_iter().flatten());
        }
        Some(Standing::Possible)
    }

    fn split(&mut self, Pending { values, ceded, depth, .. }: Pending, at: usize) -> Step {
        let range = values[at];
        let [lower, upper] = match self.horizon.halve(values, at) {
            Ok(halves) => halves,
            Err(obstacle) => return Step::Stuck(obstacle),
        };
        let face = (at, upper[at].lo());
        let is_upper_first = match (range.lo().is_finite(), range.hi().is_finite()) {
            (false, true) => true,
            (true, false) => false,
            _ => self.is_descending,
        };
        let (first, second) = if is_upper_first { (upper, lower) } else { (lower, upper) };
        let (last_cut, depth) = (Some(at), depth + 1);
        let mut second = Pending { values: second, ceded: ceded.clone(), last_cut, depth };
        second.ceded.push(face);
        let first = Pending { values: first, ceded, last_cut, depth };
        if self.is_breadth_first {
            let place = self.pending.partition_point(|other| other.depth > depth);
            self.pending.insert(place, first);
            self.pending.insert(place, second);
            return Step::Split;
        }
        // What has no end waits for all that has, or it might never let that have a turn.
        if second.values[at].width().is_infinite() {
            self.pending.push_front(second);
        } else {
            self.pending.push_back(second);
        }
        self.pending.push_back(first);
        Step::Split
    }

    /// Settles a box, if it can be shown that it holds at most one root, and where that is.
    fn isolate(
        &mut self,
        values: &[Interval],
        narrowed: Narrowed,
        interrupt: Interrupt<'_>,
    ) -> Option<Step> {
        let (tape, unknowns) = (&self.narrower.tape, self.unknowns.as_deref()?);
        let inputs = tape.inputs_of(values);
        let is_alone = unknowns.iter().all(|&at| values[at].is_point())
            || (narrowed.is_regular && narrowed.rank == unknowns.len());
        let mut root = match enclose_root(tape, &inputs, &room(&inputs), true, interrupt) {
            Some(root) => exact_root(tape, &root).unwrap_or_else(|| polish(tape, root, interrupt)),
            None if is_alone => exact_root(tape, &inputs)?,
            None => return None,
        };
        if tape.is_tolerant && exclusion(tape, &root) == Exclusion::Excluded {
            return Some(Step::Refuted);
        }
        // The root does not depend on the other inputs. One value of them is enough for a proof.
        let mut sample = root.clone();
        for (index, at) in tape.inputs.iter().enumerate() {
            if unknowns.binary_search(at).is_err() {
                (root[index], sample[index]) = (values[*at], Interval::exactly(cut(values[*at])));
            }
        }
        let (root, sample) = (tape.evaluate(&root), tape.evaluate(&sample));
        let meet = |one: &[Interval], other: &[Interval]| {
            unknowns.iter().all(|&at| !one[at].intersection(other[at]).is_empty())
        };
        if judge(tape, &root) == Verdict::Impossible
            || !meet(values, &root)
            || self.roots.iter().any(|earlier| meet(earlier, &root))
        {
            return Some(Step::Refuted);
        }

        let is_certain = judge(tape, &sample) == Verdict::Certain;
        self.roots.push(root.clone());
        self.narrower.steps += (self.roots.len() * self.pending.len() / 4) as u64;
        self.roots.retain(|root| self.pending.iter().any(|other| meet(root, &other.values)));
        let standing = if is_certain { Standing::Proven } else { Standing::Possible };
        Some(Step::Found(Piece { values: root, standing }))
    }
}

pub(super) fn hull(one: &[Interval], other: &[Interval]) -> Vec<Interval> {
    one.iter().zip(other).map(|(one, other)| one.hull(*other)).collect()
}

/// Whether the ranges of the equations are hardly wider on a box than at single points of it. This
/// shows blur where there are no slopes to show it.
fn is_drowned(tape: &Tape, values: &[Interval]) -> bool {
    let inputs = tape.inputs_of(values);
    if inputs.iter().any(|input| input.width().is_infinite()) {
        return false;
    }
    let ranges = tape.evaluate(&inputs);
    // Away from the middle and the ends, where a jump or a pole is likeliest.
    [0.382, 0.618].into_iter().all(|share| {
        let probe = |input: &Interval| Interval::exactly(input.lo() + share * input.width());
        let at_point = tape.evaluate(&inputs.iter().map(probe).collect::<Vec<_>>());
        tape.equations.iter().all(|&at| {
            let blur = NOISE * at_point[at].width();
            at_point[at].contains(0.0) && blur.is_finite() && ranges[at].width() <= blur
        })
    })
}

/// Whether a box is past the last float, or the equations underflow on all of it, or they leave the
/// floats even at single points of it, near and far.
fn is_beyond_floats(tape: &Tape, values: &[Interval]) -> bool {
    let probes: [fn(Interval) -> f64; 2] = [cut, |range| 0.0_f64.clamp(range.lo(), range.hi())];
    let [far, near] = probes.map(|probe| {
        move || {
            let point = tape.inputs.iter().map(|&at| Interval::exactly(probe(values[at])));
            let at_point = tape.evaluate(&point.collect::<Vec<_>>());
            tape.equations.iter().map(|&at| at_point[at]).any(|value| {
                let is_held = (UNDERFLOW..UNDERFLOW.recip()).contains(&value.width());
                value.contains(0.0) && !value.is_point() && !is_held
            })
        }
    });
    let vanishes = || {
        let ranges = tape.evaluate(&tape.inputs_of(values));
        tape.equations.iter().all(|&at| magnitude(ranges[at]) < UNDERFLOW)
    };
    let is_past_the_end = |&at: &usize| values[at].abs().lo() == f64::MAX;
    tape.inputs.iter().any(is_past_the_end) || (far() && (near() || vanishes()))
}
