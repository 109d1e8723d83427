//! Propagators and contents, read back as mathematics.

use std::ops::Bound;

use smallvec::{SmallVec, smallvec};

use crate::kernel::{CellId, Kernel, Origin, SourceId, Store};
use crate::model::wiring::expr::Same;
use crate::model::wiring::number;
use crate::reals::real::Ball;
use crate::reals::scalar::{Scalar, linear_form};
use crate::{Binary, Cell, Comparison, Interval, Merge, Primitive, Real, Unary};

/// A range that was given no wider than this share of its magnitude stands for one number.
const THIN: f64 = 8.0 * f64::EPSILON;

/// What one propagator says.
#[derive(Clone)]
pub(crate) enum Relation {
    /// `sum(coefficient * cell) + constant` compared with zero.
    Linear {
        terms: SmallVec<[(Interval, CellId); 3]>,
        constant: Interval,
        comparison: Comparison,
        /// The cell of the subexpression that it is the definition of.
        defines: Option<CellId>,
    },
    Unary {
        operation: Unary,
        operand: CellId,
        result: CellId,
    },
    Binary {
        operation: Binary,
        operands: [CellId; 2],
        result: CellId,
    },
}

impl Relation {
    /// Each once.
    pub fn cells(&self) -> SmallVec<[CellId; 4]> {
        let mut cells: SmallVec<[CellId; 4]> = match *self {
            Relation::Linear { ref terms, .. } => return terms.iter().map(|term| term.1).collect(),
            Relation::Unary { operand, result, .. } => smallvec![operand, result],
            Relation::Binary { operands: [left, right], result, .. } => {
                smallvec![left, right, result]
            }
        };
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// The cell that it gives as a function of the others, as it was written.
    pub fn output(&self) -> Option<CellId> {
        match *self {
            Relation::Linear { defines, .. } => defines,
            Relation::Unary { result, .. } | Relation::Binary { result, .. } => Some(result),
        }
    }

    pub fn is_equation(&self) -> bool {
        !matches!(self, Relation::Linear { comparison, .. } if *comparison != Comparison::Equal)
    }

    fn linear(
        terms: SmallVec<[(Interval, CellId); 3]>,
        constant: Interval,
        comparison: Comparison,
        origin: &Origin,
    ) -> Self {
        let is_definition =
            matches!(origin, Origin::Definition(_)) && comparison == Comparison::Equal;
        let defines = terms.last().filter(|_| is_definition).map(|term| term.1);
        Relation::Linear { terms, constant, comparison, defines }
    }

    fn function<N: crate::Number>(primitive: &Primitive<N>, store: &Store) -> Option<Self> {
        let id = |cell: Cell<N>| store.resolve(cell.raw());
        Some(match *primitive {
            Primitive::Unary { operation, operand, result } => {
                Relation::Unary { operation, operand: id(operand)?, result: id(result)? }
            }
            Primitive::Binary { operation, left, right, result } => Relation::Binary {
                operation,
                operands: [id(left)?, id(right)?],
                result: id(result)?,
            },
            Primitive::Linear(_) => return None,
        })
    }
}

/// The numbers that a cell or a subexpression is allowed.
#[derive(Clone)]
pub(crate) struct Allowed {
    pub range: Interval,
    /// Members of the range that are not allowed, such as a strict bound.
    pub holes: SmallVec<[f64; 2]>,
}

impl From<Interval> for Allowed {
    fn from(range: Interval) -> Self {
        Self { range, holes: SmallVec::new() }
    }
}

/// A lattice of real numbers whose equations can be read back.
pub(crate) trait Continuum: Merge {
    /// Whether numbers that are within rounding of each other count as equal.
    const IS_TOLERANT: bool;

    /// `None` if `source` is no relation between numbers of this lattice, or not yet.
    fn relation(kernel: &Kernel, source: SourceId) -> Option<Relation>;

    /// Encloses the value of `cell`, if it is not to be solved for.
    fn constant(kernel: &Kernel, cell: CellId) -> Option<Interval>;

    /// What a solution has to satisfy in `cell`, beside the relations.
    fn allowed(kernel: &Kernel, cell: CellId) -> Allowed;

    /// Encloses all that `cell` may still be.
    fn range(store: &Store, cell: CellId) -> Interval;

    /// The content for one number that lies in `range`.
    fn around(range: Interval) -> Self;
}

impl Continuum for Real {
    const IS_TOLERANT: bool = true;

    fn relation(kernel: &Kernel, source: SourceId) -> Option<Relation> {
        let (store, rule) = (&kernel.store, kernel.rule(source));
        let (affine, comparison) = match rule.relation(store) {
            Some(number::Relation::Function(primitive)) => {
                return Relation::function(&primitive, store);
            }
            Some(number::Relation::<Real, Ball>::Linear { sum, comparison, .. }) => {
                (sum, comparison)
            }
            Some(number::Relation::Implied) | None => linear_form::<Real>(rule, store)?,
        };
        let terms = (affine.terms.iter())
            .map(|&(factor, cell)| Some((factor.interval(), store.resolve(cell.raw())?)));
        let constant = affine.constant.interval();
        Some(Relation::linear(terms.collect::<Option<_>>()?, constant, comparison, &rule.origin))
    }

    fn constant(kernel: &Kernel, cell: CellId) -> Option<Interval> {
        kernel.store.present::<Real>(cell).point().map(Ball::interval)
    }

    fn allowed(kernel: &Kernel, cell: CellId) -> Allowed {
        let known = kernel.store.present::<Real>(cell);
        let hole = |bound: Bound<Ball>| match bound {
            Bound::Excluded(end) => Some(end.value),
            _ => None,
        };
        let holes = [known.lower(), known.upper()].into_iter().filter_map(hole).collect();
        Allowed { range: Self::range(&kernel.store, cell), holes }
    }

    fn range(store: &Store, cell: CellId) -> Interval {
        let known = store.present::<Real>(cell);
        Interval::between(known.lo(), known.hi())
    }

    fn around(range: Interval) -> Self {
        let value = range.midpoint().unwrap_or_default();
        match Ball::rounded(value, Ball::covering(value, range).error) {
            _ if range.is_point() => Real::at(Ball::exact(value)),
            Ok(ball) if range.width().is_finite() => Real::at(ball),
            _ if value > 0.0 => Real::above(Ball::exact(range.lo()), false),
            _ => Real::below(Ball::exact(range.hi()), false),
        }
    }
}

fn is_thin(range: Interval) -> bool {
    range.width().is_finite() && range.width() <= THIN * range.abs().hi()
}

impl Continuum for Interval {
    const IS_TOLERANT: bool = false;

    fn relation(kernel: &Kernel, source: SourceId) -> Option<Relation> {
        let (store, rule) = (&kernel.store, kernel.rule(source));
        let term = |factor, cell: Cell<Self>| Some((factor, store.resolve(cell.raw())?));
        let (sum, comparison, is_reified) = match rule.relation(store) {
            Some(number::Relation::Linear { sum, comparison, is_reified }) => {
                (sum, comparison, is_reified)
            }
            Some(number::Relation::Function(primitive)) => {
                return Relation::function(&primitive, store);
            }
            Some(number::Relation::Implied) => return None,
            None => {
                let Same([output, arm]) = rule.relation(store)?;
                let terms = smallvec![term(Self::ONE, arm)?, term(-Self::ONE, output)?];
                let same = Relation::linear(terms, Self::ZERO, Comparison::Equal, &rule.origin);
                return (output != arm).then_some(same);
            }
        };
        let terms = sum.terms.iter().map(|&(factor, cell)| term(factor, cell));
        let mut relation =
            Relation::linear(terms.collect::<Option<_>>()?, sum.constant, comparison, &rule.origin);
        if let (Relation::Linear { defines, .. }, true) = (&mut relation, is_reified) {
            *defines = None;
        }
        Some(relation)
    }

    fn constant(kernel: &Kernel, cell: CellId) -> Option<Interval> {
        Some(Self::range(&kernel.store, cell)).filter(|&known| {
            known.is_point() || (is_thin(known) && is_thin(Self::allowed(kernel, cell).range))
        })
    }

    /// The bounds that relations gave are left out. They hug a root too closely for the box that
    /// proves it to fit, and hold of every solution anyway.
    fn allowed(kernel: &Kernel, cell: CellId) -> Allowed {
        let store = &kernel.store;
        let (mut given, mut entry) = (Self::ENTIRE, store.head(cell));
        while let Some(position) = entry {
            entry = store.entry(position).earlier();
            if Self::relation(kernel, store.entry(position).source).is_none() {
                let [before, after] =
                    [entry, Some(position)].map(|entry| *store.content_of::<Self>(cell, entry));
                given = given.intersection(Self::between(
                    if after.lo() > before.lo() { after.lo() } else { f64::NEG_INFINITY },
                    if after.hi() < before.hi() { after.hi() } else { f64::INFINITY },
                ));
            }
        }
        given.into()
    }

    fn range(store: &Store, cell: CellId) -> Interval {
        *store.present(cell)
    }

    fn around(range: Interval) -> Self {
        range
    }
}
