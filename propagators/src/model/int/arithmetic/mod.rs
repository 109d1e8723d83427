//! Nonlinear arithmetic, on bounds.
//!
//! Each operation is a pure, monotone function that narrows a few [`Span`]s. That one function is
//! also its explanation: a bound is cited only if the function stops failing without it.

mod operations;
mod power;
mod span;

pub(super) use operations::{abs, exact_quotient, floor_quotient, max, min, product, remainder};
pub(super) use power::{power, square, square_root};
pub(super) use span::Span;

use super::Int;
use super::case::Case;
use super::constraint::{Constraint, again_if};
use super::view::{Domains, INFINITY, View, overflow};
use crate::model::wiring::boolean::Literal;
use crate::{Bool, Cell, Change, Contradiction, Firing, Status};

const MAX: i128 = i64::MAX as i128;
const MIN: i128 = i64::MIN as i128;

/// Narrows the spans of the operands and, last, of the result.
pub(super) type Narrowing<const N: usize> = fn(&mut [Span; N]) -> Result<(), Contradiction>;

pub(super) struct Arithmetic<const N: usize> {
    pub cells: [Cell<Int>; N],
    pub narrow: Narrowing<N>,
    /// Where the result is needed, if not everywhere. Elsewhere it saturates and does not overflow.
    pub guard: Option<Literal>,
}

impl<const N: usize> Arithmetic<N> {
    fn spans(&self, domains: &impl Domains) -> [Span; N] {
        let mut spans = self.cells.map(|cell| Span::of(domains.of(cell)));
        if self.guard.is_some() {
            // A result at either end stands for all that lies beyond it.
            let result = &mut spans[N - 1];
            result.hi = if result.hi == MAX { INFINITY } else { result.hi };
            result.lo = if result.lo == MIN { -INFINITY } else { result.lo };
        }
        spans
    }

    /// What to tell of a result that is known to lie in `span`.
    fn saturated(&self, span: Span, firing: &Firing<'_>) -> Result<Span, Contradiction> {
        let Some(guard) = self.guard.filter(|_| span.lo > MAX || span.hi < MIN) else {
            return Ok(span);
        };
        // Until the guard fails, the result is given no value that could decide the guard.
        let slack = match guard.holds(firing) {
            Some(true) => return Err(overflow()),
            Some(false) => 0,
            None => 1,
        };
        let (above, below) = (Span::at_least(MAX - slack), Span::at_most(MIN + slack));
        Ok(if span.lo > MAX { above } else { below })
    }

    fn fails(&self, mut spans: [Span; N]) -> bool {
        (self.narrow)(&mut spans).is_err()
    }
}

impl<const N: usize> Constraint for Arithmetic<N> {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        // Losing zero matters, wherever it lies.
        self.cells.into_iter().for_each(|cell| link(cell, Change::ANY));
    }

    fn flag(&self) -> Option<Cell<Bool>> {
        self.guard.map(|guard| guard.cell)
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut spans = self.spans(firing);
        (self.narrow)(&mut spans)?;
        spans[N - 1] = self.saturated(spans[N - 1], firing)?;
        let mut changed = false;
        for (cell, Span { lo, hi, away }) in self.cells.into_iter().zip(spans).rev() {
            changed |= View::from(cell).clamp(firing, lo, hi)?;
            if away > 0 && lo < 0 && hi > 0 {
                let reach = i64::try_from(away - 1).unwrap_or(i64::MAX - 1).min(i64::MAX - 1);
                changed |= firing.refine(cell, |domain| domain.remove_range(-reach, reach))?;
            }
        }
        Ok(again_if(changed))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let mut spans = self.spans(case);
        if !self.fails(spans) {
            return false;
        }
        let weakenings: [fn(Span) -> Span; 3] = [
            |span| Span { away: 0, ..span },
            |span| Span { lo: -INFINITY, ..span },
            |span| Span { hi: INFINITY, ..span },
        ];
        for (slot, cell) in self.cells.into_iter().enumerate() {
            for weaken in weakenings {
                let mut weaker = spans;
                weaker[slot] = weaken(spans[slot]);
                if weaker[slot] != spans[slot] && self.fails(weaker) {
                    spans = weaker;
                }
            }
            case.at_least(cell, spans[slot].lo);
            case.at_most(cell, spans[slot].hi);
            if spans[slot].away > 0 {
                case.differs(cell, 0);
            }
        }
        true
    }
}
