//! Whether the values of `Real` cells are a solution.
//!
//! The live network refuses only what is certainly wrong, so it lets a divisor pass that may be
//! zero, and a `<` or `!=` between numbers that may be equal. A search has to know better.

use smallvec::SmallVec;

use super::cutting::UNDERFLOW;
use super::newton::magnitude;
use super::relation::{Continuum, Relation};
use crate::kernel::{CellId, Kernel, SourceId};
use crate::reals::real::Ball;
use crate::reals::scalar::{Point, Scalar};
use crate::{Binary, Comparison, Interval, Real, Unary};

/// How many relations are followed back to see where a zero comes from.
const MOST_RELATIONS: u32 = 64;

/// Why some values are no solution.
pub(crate) enum Flaw {
    /// They are a point that a relation rules out, to rounding.
    Excluded,
    /// The bound on this cell is too wide to tell.
    Unclear(CellId),
}

/// What a number is, whose bound includes zero. The later ones say less.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Zero {
    /// The difference of numbers that are equal to rounding.
    Tie,
    /// On one side of zero, and too small to show: `exp(-800)`, or `1 - 1/(1 + exp(-40))`.
    Tiny,
    Lost,
}

/// What is wrong with the values in a relation, if they are all known.
pub(crate) fn audit(kernel: &Kernel, source: SourceId) -> Option<Flaw> {
    let mut trace = Trace { kernel, budget: 0 };
    let divisor = match Real::relation(kernel, source)
        .filter(|_| kernel.store.is_in_force(source))?
    {
        Relation::Linear { terms, constant, comparison, .. } => {
            if !matches!(comparison, Comparison::Less | Comparison::NotEqual) {
                return None;
            }
            trace.sum(&terms, constant, Trace::value)?.contains(0.0).then_some(())?;
            let total = trace.renewed().sum(&terms, constant, Trace::enclosure)?;
            return match trace.renewed().zero_of_sum(&terms, constant) {
                _ if comparison == Comparison::Less && total.lo() >= 0.0 => Some(Flaw::Excluded),
                _ if !total.contains(0.0) => None,
                Zero::Tie => Some(Flaw::Excluded),
                Zero::Tiny => None,
                Zero::Lost => Some(Flaw::Unclear(terms.first()?.1)),
            };
        }
        Relation::Unary {
            operation: Unary::Power(..0) | Unary::Ln | Unary::Log10,
            operand,
            ..
        } => operand,
        Relation::Binary { operation, operands: [left, right], .. } => match operation {
            Binary::Quotient | Binary::DivFloor | Binary::Remainder => right,
            Binary::Power if trace.value(right)?.hi() < 0.0 => left,
            _ => return None,
        },
        Relation::Unary { .. } => return None,
    };
    trace.value(divisor)?.contains(0.0).then_some(())?;
    Some(match trace.renewed().zero(divisor) {
        Zero::Tie => Flaw::Excluded,
        Zero::Tiny | Zero::Lost => Flaw::Unclear(divisor),
    })
}

type Terms = SmallVec<[(Interval, CellId); 3]>;

/// Follows values back through the relations that gave them.
struct Trace<'a> {
    kernel: &'a Kernel,
    budget: u32,
}

impl Trace<'_> {
    fn renewed(&mut self) -> &mut Self {
        self.budget = MOST_RELATIONS;
        self
    }

    fn value(&mut self, cell: CellId) -> Option<Interval> {
        Real::constant(self.kernel, cell)
    }

    fn sum(
        &mut self,
        terms: &Terms,
        constant: Interval,
        of: fn(&mut Self, CellId) -> Option<Interval>,
    ) -> Option<Interval> {
        terms.iter().try_fold(constant, |sum, &(factor, cell)| Some(sum + factor * of(self, cell)?))
    }

    /// The first equation that told `cell` something. If it is linear, it is solved for `cell` and
    /// has only the other terms.
    fn origin(&mut self, cell: CellId) -> Option<Relation> {
        self.budget = self.budget.checked_sub(1)?;
        let store = &self.kernel.store;
        let entries = std::iter::successors(store.head(cell), |&at| store.entry(at).earlier());
        let sources =
            entries.map(|at| store.entry(at).source).filter(|&source| source != SourceId::OUTSIDE);
        let relations = sources.filter_map(|source| Real::relation(self.kernel, source));
        let mut relation = relations.filter(Relation::is_equation).last()?;
        if let Relation::Linear { terms, constant, .. } = &mut relation {
            let (own, _) = terms.remove(terms.iter().position(|term| term.1 == cell)?);
            terms.iter_mut().for_each(|term| term.0 /= -own);
            *constant /= -own;
        }
        Some(relation)
    }

    /// As the value, but with the lopsided ends that a bound about a middle cannot have.
    fn enclosure(&mut self, cell: CellId) -> Option<Interval> {
        let mut again = || match self.origin(cell)? {
            Relation::Linear { terms, constant, .. } => self.sum(&terms, constant, Self::enclosure),
            Relation::Unary { operation, operand, result } if result == cell => {
                Some(Interval::unary(operation, self.enclosure(operand)?))
            }
            Relation::Binary { operation, operands: [left, right], result } if result == cell => {
                Some(Interval::binary(operation, self.enclosure(left)?, self.enclosure(right)?))
            }
            _ => None,
        };
        let again = again().unwrap_or(Interval::ENTIRE);
        let value = self.value(cell)?;
        Some(Some(value.intersection(again)).filter(|both| !both.is_empty()).unwrap_or(value))
    }

    fn zero(&mut self, cell: CellId) -> Zero {
        let Some(value) = self.value(cell) else { return Zero::Lost };
        match self.origin(cell) {
            _ if value == Interval::ZERO => Zero::Tie,
            _ if magnitude(value) < UNDERFLOW => Zero::Tiny,
            Some(Relation::Linear { terms, constant, .. }) => self.zero_of_sum(&terms, constant),
            Some(relation) => {
                self.zero_among(relation.cells().into_iter().filter(|&other| other != cell))
            }
            None => Zero::Lost,
        }
    }

    /// Of a zero that follows from `cells` without cancellation.
    fn zero_among(&mut self, cells: impl Iterator<Item = CellId>) -> Zero {
        let kinds = cells.map(|cell| match self.value(cell) {
            Some(value) if value.contains(0.0) => self.zero(cell),
            Some(value) if !self.is_rounding(value, &[(Interval::ONE, cell)], Interval::ZERO) => {
                Zero::Lost
            }
            _ => Zero::Tie,
        });
        kinds.max().unwrap_or(Zero::Tie)
    }

    /// Whether the width of a sum is only rounding, by the rule that `==` goes by.
    fn is_rounding(
        &self,
        total: Interval,
        terms: &[(Interval, CellId)],
        constant: Interval,
    ) -> bool {
        let ball = |range: Interval| Ball {
            value: range.midpoint().unwrap_or_default(),
            error: range.width() / 2.0,
        };
        let content = |cell| self.kernel.store.present::<Real>(cell);
        let products =
            terms.iter().filter_map(|&(by, cell)| Some((ball(by), content(cell).point()?)));
        let is_degraded = terms.iter().any(|term| content(term.1).is_degraded());
        ball(total)
            .is_rounding_of(products.chain([(Ball::exact(1.0), ball(constant))]), is_degraded)
    }

    fn zero_of_sum(&mut self, terms: &Terms, constant: Interval) -> Zero {
        let parts = terms.iter().filter_map(|&(factor, cell)| Some(factor * self.value(cell)?));
        if parts.chain([constant]).all(|part| part.contains(0.0)) {
            return self.zero_among(terms.iter().map(|term| term.1));
        }
        match self.sum(terms, constant, Self::enclosure) {
            Some(total) if !self.is_rounding(total, terms, constant) => Zero::Lost,
            Some(total) if total.is_point() || (total.lo() < 0.0 && total.hi() > 0.0) => Zero::Tie,
            Some(_) => Zero::Tiny,
            None => Zero::Lost,
        }
    }
}
