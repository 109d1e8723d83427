//! A nonlinear block as a list of operations, evaluated over intervals.

use super::dense::magnitude;
use super::rounded::VANISHING;
use crate::{Binary, Comparison, Interval, Unary};

/// Sides that differ by less than this share of their size are equal.
const TIE: f64 = 32.0 * f64::EPSILON;

/// A residual whose rounding is more than this share of its terms says nothing.
const LOST: f64 = 1e-4;

const TRUE: Interval = Interval::ONE;
const FALSE: Interval = Interval::ZERO;
const EITHER: Interval = Interval::between(0.0, 1.0);

/// Operands are indices of earlier operations. A truth value is 1 or 0.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Unknown(usize),
    Known(usize),
    Add(usize, usize),
    Subtract(usize, usize),
    Unary(Unary, usize),
    Binary(Binary, usize, usize),
    Compare(Comparison, usize, usize),
    /// A condition and two arms.
    Select(usize, usize, usize),
}

/// `N` equations in as many unknowns, and the conditions that a root must meet.
pub struct Block<const N: usize, const SLOTS: usize> {
    pub operations: [Operation; SLOTS],
    pub residuals: [usize; N],
    pub conditions: &'static [usize],
    /// Whether samples have shown that there can be several roots.
    pub may_fold: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Slot {
    value: Interval,
    /// In a backward pass, `None` until the pass has reached it, and then the derivative by it.
    slope: Option<Interval>,
}

impl Slot {
    pub const NEW: Self = Self { value: Interval::EMPTY, slope: None };
}

/// What a residual says of a point.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Verdict {
    Solved,
    /// It may be zero, and its rounding dwarfs the equation's constants.
    Faint,
    /// It may be zero only because precision is lost, as beside a pole.
    Lost,
    Unsolved,
}

pub(super) struct Tape<'a> {
    pub operations: &'a [Operation],
    pub residuals: &'a [usize],
    pub conditions: &'a [usize],
    pub known: &'a [Interval],
    pub slots: &'a mut [Slot],
}

fn tie(left: Interval, right: Interval) -> f64 {
    TIE * left.abs().lo().min(right.abs().lo())
}

fn compare(relation: Comparison, left: Interval, right: Interval) -> Interval {
    let gap = left - right;
    if gap.is_empty() {
        return gap;
    }
    let (least_tie, most_tie) = (tie(left, right), TIE * magnitude(left).min(magnitude(right)));
    let signs = [
        (std::cmp::Ordering::Less, gap.lo() < -least_tie),
        (std::cmp::Ordering::Equal, gap.lo() <= most_tie && gap.hi() >= -most_tie),
        (std::cmp::Ordering::Greater, gap.hi() > least_tie),
    ];
    let truths = signs.into_iter().filter(|(_, is_possible)| *is_possible);
    truths.fold(Interval::EMPTY, |truths, (sign, _)| {
        truths.hull(if relation.accepts(sign) { TRUE } else { FALSE })
    })
}

/// Narrows the sides of a comparison that is known to be true, or false.
fn compare_rev(relation: Comparison, holds: bool, sides: [Interval; 2]) -> [Interval; 2] {
    let widened = |side: Interval| side * Interval::between(1.0 - 2.0 * TIE, 1.0 + 2.0 * TIE);
    let ordered = |[lesser, greater]: [Interval; 2]| {
        [
            lesser.intersection(widened(greater) + Interval::NON_POSITIVE),
            greater.intersection(widened(lesser) + Interval::NON_NEGATIVE),
        ]
    };
    let swapped = |[left, right]: [Interval; 2]| [right, left];
    match (relation, holds) {
        (Comparison::Less | Comparison::AtMost, true) => ordered(sides),
        (Comparison::Less | Comparison::AtMost, false) => swapped(ordered(swapped(sides))),
        (Comparison::Equal, true) | (Comparison::NotEqual, false) => {
            swapped(ordered(swapped(ordered(sides))))
        }
        _ => sides,
    }
}

impl Tape<'_> {
    pub fn value(&self, index: usize) -> Interval {
        self.slots[index].value
    }

    /// Encloses every operation over `unknowns`. One that is nowhere defined is empty.
    pub fn evaluate(&mut self, unknowns: &[Interval]) {
        for (index, operation) in self.operations.iter().enumerate() {
            let at = |index| self.value(index);
            self.slots[index].value = match *operation {
                Operation::Unknown(unknown) => unknowns[unknown],
                Operation::Known(known) => self.known[known],
                Operation::Add(left, right) => at(left) + at(right),
                Operation::Subtract(left, right) => at(left) - at(right),
                Operation::Unary(function, x) => Interval::unary(function, at(x)),
                Operation::Binary(operator, x, y) => Interval::binary(operator, at(x), at(y)),
                Operation::Compare(relation, left, right) => compare(relation, at(left), at(right)),
                Operation::Select(condition, yes, no) => {
                    let arm = |truth, arm| {
                        if at(condition).contains(truth) { at(arm) } else { Interval::EMPTY }
                    };
                    arm(1.0, yes).hull(arm(0.0, no))
                }
            };
        }
    }

    fn forget_slopes(&mut self) {
        self.slots.iter_mut().for_each(|slot| slot.slope = None);
    }

    fn restrict(&mut self, index: usize, value: Interval) {
        let slot = &mut self.slots[index];
        *slot = Slot { value: slot.value.intersection(value), slope: Some(Interval::ZERO) };
    }

    /// Drops parts of `unknowns` that hold no root, by running each operation in reverse. False if
    /// nothing is left.
    pub fn narrow(&mut self, unknowns: &mut [Interval]) -> bool {
        self.evaluate(unknowns);
        self.forget_slopes();
        self.residuals.iter().for_each(|&residual| self.restrict(residual, Interval::ZERO));
        self.conditions.iter().for_each(|&condition| self.restrict(condition, TRUE));
        for (index, operation) in self.operations.iter().enumerate().rev() {
            let Slot { value, slope: Some(_) } = self.slots[index] else { continue };
            if value.is_empty() {
                return false;
            }
            let at = |index| self.value(index);
            let (operands, narrowed) = match *operation {
                Operation::Unknown(unknown) => {
                    unknowns[unknown] = value;
                    continue;
                }
                Operation::Known(_) => continue,
                Operation::Add(x, y) => ([x, y], [value - at(y), value - at(x)]),
                Operation::Subtract(x, y) => ([x, y], [value + at(y), at(x) - value]),
                Operation::Unary(function, x) => {
                    ([x, x], [Interval::unary_rev(function, value, at(x)); 2])
                }
                Operation::Binary(operator, x, y) => {
                    let [left, right, _] = Interval::binary_rev(operator, [at(x), at(y), value]);
                    ([x, y], [left, right])
                }
                Operation::Compare(_, x, y) if !value.is_point() => ([x, y], [at(x), at(y)]),
                Operation::Compare(relation, x, y) => {
                    ([x, y], compare_rev(relation, value == TRUE, [at(x), at(y)]))
                }
                Operation::Select(condition, yes, no) => {
                    let fits = |truth, arm| {
                        at(condition).contains(truth) && !at(arm).intersection(value).is_empty()
                    };
                    match (fits(1.0, yes), fits(0.0, no)) {
                        (true, true) => ([condition; 2], [EITHER; 2]),
                        (true, false) => ([condition, yes], [TRUE, value]),
                        (false, true) => ([condition, no], [FALSE, value]),
                        (false, false) => return false,
                    }
                }
            };
            self.restrict(operands[0], narrowed[0]);
            self.restrict(operands[1], narrowed[1]);
        }
        true
    }

    /// After [`Self::evaluate`], encloses the derivatives of one residual. `None` unless it is
    /// defined and continuous throughout.
    pub fn gradient(&mut self, residual: usize, gradient: &mut [Interval]) -> Option<()> {
        self.forget_slopes();
        gradient.fill(Interval::ZERO);
        self.slots[residual].slope = Some(Interval::ONE);
        for (index, operation) in self.operations[..=residual].iter().enumerate().rev() {
            let Slot { value, slope: Some(slope) } = self.slots[index] else { continue };
            let at = |index| self.value(index);
            let (operands, slopes) = match *operation {
                _ if value.is_empty() => return None,
                Operation::Unknown(unknown) => {
                    gradient[unknown] = slope;
                    continue;
                }
                Operation::Known(_) => continue,
                Operation::Compare(..) if value.is_point() => continue,
                Operation::Add(x, y) => ([x, y], [slope, slope]),
                Operation::Subtract(x, y) => ([x, y], [slope, -slope]),
                Operation::Unary(function, x) => {
                    ([x, x], [slope * Interval::unary_slope(function, at(x))?, Interval::ZERO])
                }
                Operation::Binary(operator, x, y) => {
                    ([x, y], Interval::binary_slopes(operator, at(x), at(y))?.map(|by| by * slope))
                }
                Operation::Select(condition, yes, no) if at(condition).is_point() => {
                    ([if at(condition) == TRUE { yes } else { no }, condition], [slope, FALSE])
                }
                Operation::Compare(..) | Operation::Select(..) => return None,
            };
            for (operand, by) in operands.into_iter().zip(slopes) {
                let sum = &mut self.slots[operand].slope;
                *sum = Some(sum.map_or(by, |sum| sum + by));
            }
        }
        gradient.iter().all(|slope| !slope.is_empty()).then_some(())
    }

    /// After [`Self::evaluate`], the least size that the largest term of a residual can have, and
    /// the same among its known terms.
    pub fn largest_terms(&mut self, residual: usize) -> [f64; 2] {
        self.forget_slopes();
        self.restrict(residual, Interval::ENTIRE);
        let (mut largest, mut largest_known) = (0.0_f64, 0.0_f64);
        for (index, operation) in self.operations[..=residual].iter().enumerate().rev() {
            let Slot { value, slope: Some(_) } = self.slots[index] else { continue };
            let size = if value.is_empty() { 0.0 } else { value.abs().lo() };
            match *operation {
                Operation::Add(x, y) | Operation::Subtract(x, y) => {
                    self.restrict(x, Interval::ENTIRE);
                    self.restrict(y, Interval::ENTIRE);
                }
                Operation::Known(_) => largest_known = largest_known.max(size),
                _ => largest = largest.max(size),
            }
        }
        [largest.max(largest_known), largest_known]
    }

    /// What the residuals say of `point`, which is a few floats wide.
    pub fn verdict(&mut self, point: &[Interval]) -> Verdict {
        self.evaluate(point);
        let verdicts = self.residuals.iter().map(|&residual| {
            let value = self.value(residual);
            if !value.contains(0.0) {
                return Verdict::Unsolved;
            }
            let (noise, [largest, known]) = (value.width(), self.largest_terms(residual));
            let dwarfs = |term: f64| term > 0.0 && noise > LOST * term;
            if noise.is_infinite() || dwarfs(largest) || 0.0 < noise && noise < VANISHING {
                Verdict::Lost
            } else if dwarfs(known) {
                Verdict::Faint
            } else {
                Verdict::Solved
            }
        });
        verdicts.max().unwrap_or(Verdict::Solved)
    }

    /// Whether one division has a pole in `region` that nothing can cancel, as in `0/0`, `0*inf`
    /// or `inf - inf`.
    pub fn has_lone_pole(&mut self, region: &[Interval]) -> bool {
        self.evaluate(region);
        let has_zero = |index| self.value(index).contains(0.0);
        let is_unbounded = |index| self.value(index).width().is_infinite();
        let mut poles = 0;
        for operation in self.operations {
            match *operation {
                Operation::Binary(Binary::Quotient, x, y) if has_zero(y) => {
                    poles += if has_zero(x) { 2 } else { 1 };
                }
                Operation::Binary(Binary::Product, x, y) if has_zero(x) && has_zero(y) => {
                    poles += 2 * usize::from(is_unbounded(x) || is_unbounded(y));
                }
                _ => {}
            }
        }
        poles == 1
    }

    /// Whether the conditions may hold somewhere in `region`.
    pub fn allows(&mut self, region: &[Interval]) -> bool {
        self.evaluate(region);
        self.conditions.iter().all(|&condition| self.value(condition).contains(1.0))
    }
}
