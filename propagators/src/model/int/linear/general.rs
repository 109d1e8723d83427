//! Linear relations with any coefficients, on distinct cells.
//!
//! Sums are kept in `i128`. The limits that [`super::wire`] puts on coefficients and constants
//! keep every sum and slack inside it.

use crate::Valued;
use crate::kernel::Store;
use crate::model::int::Int;
use crate::model::int::PartialSum;
use crate::model::int::case::Case;
use crate::model::int::constraint::{Constraint, Testable, again_if};
use crate::model::int::view::{Domains, INFINITY, View, floor_div, ints};
use crate::{Cell, Change, Contradiction, Cost, Firing, Status};

/// A cell times a coefficient that is neither zero nor `i64::MIN`.
#[derive(Clone, Copy)]
pub(in crate::model::int) struct Term {
    pub coefficient: i64,
    pub cell: Cell<Int>,
}

impl Term {
    #[inline]
    pub fn negated(self) -> Self {
        Self { coefficient: -self.coefficient, ..self }
    }

    /// The term is its weight times this view.
    #[inline]
    fn view(self) -> View {
        View::from(self.cell).mirrored_if(self.coefficient < 0)
    }

    #[inline]
    fn weight(self) -> i128 {
        self.coefficient.abs().into()
    }

    /// The least that the term can be, unless it is unbounded.
    #[inline]
    fn least(self, domains: &impl Domains) -> Option<i128> {
        let domain = domains.of(self.cell);
        let (bound, open) =
            if self.coefficient > 0 { (domain.min(), i64::MIN) } else { (domain.max(), i64::MAX) };
        (bound != open || domain.is_fixed())
            .then(|| i128::from(self.coefficient) * i128::from(bound))
    }
}

/// An array for one or two terms, so that loops unroll, and a boxed slice for more.
pub(in crate::model::int) trait Terms:
    AsRef<[Term]> + Clone + Send + Sync + 'static
{
}

impl<T: AsRef<[Term]> + Clone + Send + Sync + 'static> Terms for T {}

/// `terms <= bound`, over an iterator so that an equation can also use its terms negated.
#[derive(Clone, Copy)]
struct Inequality<I> {
    terms: I,
    bound: i128,
}

impl<I: Iterator<Item = Term> + Clone> Inequality<I> {
    /// How far the least sum is below the bound, unless it is unbounded.
    #[inline]
    fn slack(&self, domains: &impl Domains) -> Option<i128> {
        self.terms.clone().try_fold(self.bound, |slack, term| Some(slack - term.least(domains)?))
    }

    #[inline]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        self.slack(domains).is_some_and(|slack| slack < 0)
    }

    /// Says whether anything changed, and whether the sum can no longer exceed the bound.
    #[inline]
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<(bool, Status), Contradiction> {
        let Some(slack) = self.slack(&ints(firing)) else {
            let changed = self.bound_the_unbounded(firing)?;
            return Ok((changed, again_if(changed)));
        };
        if slack < 0 {
            return Err(Contradiction::new());
        }
        let mut changed = false;
        let mut spare = slack;
        for term in self.terms.clone() {
            let domain = firing.of(term.cell);
            let reach = term.weight() * i128::from(domain.width());
            if reach > slack {
                let (lo, _) = term.view().bounds(firing);
                changed |= term.view().lower(firing, lo + floor_div(slack, term.weight()))?;
                spare = -1;
            } else {
                spare = spare.saturating_sub(reach);
            }
        }
        Ok((changed, if spare >= 0 { Status::Finished } else { Status::AtFixpoint }))
    }

    /// With one term unbounded below, only that one can be narrowed; with two, none.
    #[cold]
    fn bound_the_unbounded(&self, firing: &mut Firing<'_>) -> Result<bool, Contradiction> {
        let mut unbounded = self.terms.clone().filter(|term| term.least(firing).is_none());
        let (Some(term), None) = (unbounded.next(), unbounded.next()) else { return Ok(false) };
        let others: i128 = self.terms.clone().filter_map(|term| term.least(firing)).sum();
        term.view().lower(firing, floor_div(self.bound - others, term.weight()))
    }

    /// Cites each term's bound, weakened for as long as the sum stays too large.
    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let Some(slack @ ..0) = self.slack(case) else { return false };
        let mut excess = -slack - 1;
        for term in self.terms.clone() {
            let (lo, _) = term.view().bounds(case);
            let weakening = if case.supposes(term.cell) || excess < term.weight() {
                0
            } else {
                floor_div(excess, term.weight()).min(INFINITY)
            };
            excess -= weakening * term.weight();
            case.at_least(term.view(), lo - weakening);
        }
        true
    }
}

/// A sum of terms and the constant that it is compared with.
#[derive(Clone)]
pub(in crate::model::int) struct Sum<T> {
    pub terms: T,
    pub constant: i128,
}

impl<T: Terms> Sum<T> {
    fn fixed_part(&self, store: &Store) -> PartialSum {
        let mut sum = 0;
        for Term { coefficient, cell } in self.terms() {
            sum += i128::from(coefficient) * i128::from(store.content(cell).value().unwrap_or(0));
        }
        PartialSum(sum)
    }

    #[inline]
    fn terms(&self) -> impl Iterator<Item = Term> + Clone {
        self.terms.as_ref().iter().copied()
    }

    #[inline]
    fn at_most(&self) -> Inequality<impl Iterator<Item = Term> + Clone> {
        Inequality { terms: self.terms(), bound: self.constant }
    }

    #[inline]
    fn at_least(&self) -> Inequality<impl Iterator<Item = Term> + Clone> {
        Inequality { terms: self.terms().map(Term::negated), bound: -self.constant }
    }

    fn cost(&self) -> Cost {
        if self.terms.as_ref().len() <= 3 { Cost::Low } else { Cost::Medium }
    }

    /// What the terms that are not fixed must add up to for the sum to equal the constant.
    #[inline]
    fn remainder(&self, domains: &impl Domains) -> i128 {
        let fixed = self.terms().filter(|term| domains.of(term.cell).is_fixed());
        self.constant - fixed.filter_map(|term| term.least(domains)).sum::<i128>()
    }

    /// A common factor of the open terms that the remainder lacks. Bounds alone would creep toward
    /// this contradiction a step at a time.
    #[inline]
    fn missing_factor(&self, domains: &impl Domains) -> Option<u64> {
        let mut factor = 0;
        for term in self.terms().filter(|term| !domains.of(term.cell).is_fixed()) {
            factor = super::gcd(factor, term.coefficient.unsigned_abs());
            if factor == 1 {
                return None;
            }
        }
        (factor != 0 && self.remainder(domains) % i128::from(factor) != 0).then_some(factor)
    }
}

/// `terms <= constant`.
pub(in crate::model::int) struct AtMost<T>(pub Sum<T>);

impl<T: Terms> Constraint for AtMost<T> {
    fn partial_sum(&self, store: &Store) -> Option<PartialSum> {
        Some(self.0.fixed_part(store))
    }

    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        for Term { coefficient, cell } in self.0.terms() {
            link(cell, if coefficient > 0 { Change::LOWER } else { Change::UPPER });
        }
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }

    #[inline]
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        Ok(self.0.at_most().enforce(firing)?.1)
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        self.0.at_most().refute(case)
    }
}

impl<T: Terms> Testable for AtMost<T> {
    #[inline]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        self.0.at_most().is_violated(domains)
    }
}

/// `terms == constant`, on bounds.
pub(in crate::model::int) struct Equal<T>(pub Sum<T>);

impl<T: Terms> Constraint for Equal<T> {
    fn partial_sum(&self, store: &Store) -> Option<PartialSum> {
        Some(self.0.fixed_part(store))
    }

    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.0.terms().for_each(|term| link(term.cell, Change::BOUNDS));
    }

    fn cost(&self) -> Cost {
        self.0.cost()
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let (_, first) = self.0.at_most().enforce(firing)?;
        let (changed, _) = self.0.at_least().enforce(firing)?;
        if self.0.missing_factor(firing).is_some() {
            return Err(Contradiction::because("no whole numbers add up to it"));
        }
        Ok(again_if(changed || first == Status::Active))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        if self.0.at_most().refute(case) || self.0.at_least().refute(case) {
            return true;
        }
        let Some(factor) = self.0.missing_factor(case) else { return false };
        let culprits = self.0.terms().filter(|term| term.coefficient.unsigned_abs() % factor != 0);
        culprits.for_each(|term| case.value(term.cell));
        true
    }
}

impl<T: Terms> Testable for Equal<T> {
    fn is_violated(&self, domains: &impl Domains) -> bool {
        self.0.at_most().is_violated(domains)
            || self.0.at_least().is_violated(domains)
            || self.0.missing_factor(domains).is_some()
    }
}

/// `terms != constant`, which waits until one term is left.
pub(in crate::model::int) struct NotEqual<T>(pub Sum<T>);

impl<T: Terms> Constraint for NotEqual<T> {
    fn partial_sum(&self, store: &Store) -> Option<PartialSum> {
        Some(self.0.fixed_part(store))
    }

    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.0.terms().for_each(|term| link(term.cell, Change::VALUE));
    }

    #[inline]
    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let mut open = None;
        let mut remainder = self.0.constant;
        let ints = ints(firing);
        for term in self.0.terms() {
            let domain = ints.of(term.cell);
            if domain.is_fixed() {
                remainder -= i128::from(term.coefficient) * i128::from(domain.min());
            } else if open.replace(term).is_some() {
                return Ok(Status::AtFixpoint);
            }
        }
        match open {
            None if remainder == 0 => return Err(Contradiction::new()),
            None => {}
            Some(term) => {
                let value = floor_div(remainder, term.weight());
                if value * term.weight() == remainder {
                    term.view().remove(firing, value)?;
                }
            }
        }
        Ok(Status::Finished)
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let is_violated = self.is_violated(case);
        if is_violated {
            self.0.terms().for_each(|term| case.value(term.cell));
        }
        is_violated
    }
}

impl<T: Terms> Testable for NotEqual<T> {
    #[inline]
    fn is_violated(&self, domains: &impl Domains) -> bool {
        self.0.terms().all(|term| domains.of(term.cell).is_fixed())
            && self.0.remainder(domains) == 0
    }
}
