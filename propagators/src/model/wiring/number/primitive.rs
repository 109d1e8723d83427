use std::fmt::{self, Display};

use smallvec::SmallVec;

use super::{Number, generic};
use crate::{Bool, Cell, Wiring};

/// One of the simple relations between cells that every equation is broken into.
///
/// The same cell may appear more than once in a `Unary` or a `Binary`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Primitive<N: Number> {
    /// A weighted sum, compared with zero.
    Linear(Linear<N>),
    /// `result == operation(operand)`.
    Unary {
        /// The function.
        operation: Unary,
        /// Its argument.
        operand: Cell<N>,
        /// Its value.
        result: Cell<N>,
    },
    /// `result == operation(left, right)`.
    Binary {
        /// The function.
        operation: Binary,
        /// Its first argument.
        left: Cell<N>,
        /// Its second argument.
        right: Cell<N>,
        /// Its value.
        result: Cell<N>,
    },
}

impl<N: Number> Primitive<N> {
    /// Adds a propagator that works through the value-level methods of [`Number`].
    pub fn wire_default(self, wiring: &mut Wiring<'_>) {
        generic::wire(self, wiring);
    }
}

/// The relation of `sum(coefficient * cell) + constant` to zero.
///
/// No cell appears twice, and there may be none. Each coefficient, like the constant, stands for
/// one number. Exact fractions have been scaled to whole numbers wherever those fit, and terms
/// that cancel exactly have been dropped.
#[derive(Clone, Debug)]
pub struct Linear<N: Number> {
    pub(crate) terms: Vec<(N, Cell<N>)>,
    pub(crate) constant: N,
    pub(crate) relation: Comparison,
    pub(crate) reified: Option<Cell<Bool>>,
    /// For each term: a coarse lattice cannot tell 1 from other coefficients by its content.
    pub(crate) units: SmallVec<[Unit; 8]>,
}

/// Whether a coefficient is exactly 1 or -1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unit {
    Plus,
    Minus,
    Neither,
}

impl<N: Number> Linear<N> {
    /// Each coefficient with its cell.
    pub fn terms(&self) -> &[(N, Cell<N>)] {
        &self.terms
    }

    /// The term with no cell.
    pub fn constant(&self) -> &N {
        &self.constant
    }

    /// How the sum compares with zero.
    pub fn relation(&self) -> Comparison {
        self.relation
    }

    /// The cell that says whether the relation holds, or `None` if it must.
    pub fn reified(&self) -> Option<Cell<Bool>> {
        self.reified
    }
}

/// How a number compares with zero. `a > b` is `b - a < 0`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    /// `== 0`
    Equal,
    /// `!= 0`
    NotEqual,
    /// `< 0`
    Less,
    /// `<= 0`
    AtMost,
}

impl Comparison {
    /// The relation in which `-x` stands to zero exactly when `x` does not stand in this one.
    #[must_use]
    pub const fn opposite(self) -> Self {
        match self {
            Comparison::Equal => Comparison::NotEqual,
            Comparison::NotEqual => Comparison::Equal,
            Comparison::Less => Comparison::AtMost,
            Comparison::AtMost => Comparison::Less,
        }
    }

    #[inline]
    pub(crate) const fn accepts(self, sign: std::cmp::Ordering) -> bool {
        match self {
            Comparison::Equal => sign.is_eq(),
            Comparison::NotEqual => sign.is_ne(),
            Comparison::Less => sign.is_lt(),
            Comparison::AtMost => sign.is_le(),
        }
    }
}

/// A function of one number. An argument outside its domain is a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unary {
    /// A constant whole power, other than 0 and 1. `x*x` is `Power(2)`.
    Power(i32),
    /// The root that is not negative.
    Sqrt,
    /// The absolute value.
    Abs,
    /// The exponential.
    Exp,
    /// The natural logarithm.
    Ln,
    /// The logarithm to base 10.
    Log10,
    /// The sine of an angle in radians.
    Sin,
    /// The cosine.
    Cos,
    /// The tangent.
    Tan,
    /// The inverse sine, in `[-π/2, π/2]`.
    Asin,
    /// The inverse cosine, in `[0, π]`.
    Acos,
    /// The inverse tangent, in `(-π/2, π/2)`.
    Atan,
}

impl Unary {
    /// Whether different arguments can give the same result.
    pub(crate) const fn has_several_roots(self) -> bool {
        match self {
            Unary::Power(exponent) => exponent % 2 == 0,
            _ => matches!(self, Unary::Abs | Unary::Sin | Unary::Cos | Unary::Tan),
        }
    }
}

/// A function of two numbers. Arguments outside its domain are a contradiction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Binary {
    /// `left * right`.
    Product,
    /// Exact division: `left == right * result`, and `right != 0`.
    Quotient,
    /// `left ^ right`. `0^0` is 1, and a negative base needs a whole exponent.
    Power,
    /// The lesser.
    Min,
    /// The greater.
    Max,
    /// The whole quotient of Euclidean division.
    DivFloor,
    /// The remainder of Euclidean division, in `[0, |right|)`.
    Remainder,
}

impl Display for Comparison {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Comparison::Equal => "==",
            Comparison::NotEqual => "!=",
            Comparison::Less => "<",
            Comparison::AtMost => "<=",
        })
    }
}

impl Display for Unary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Unary::Power(exponent) => return write!(formatter, "^{exponent}"),
            Unary::Sqrt => "sqrt",
            Unary::Abs => "abs",
            Unary::Exp => "exp",
            Unary::Ln => "ln",
            Unary::Log10 => "log10",
            Unary::Sin => "sin",
            Unary::Cos => "cos",
            Unary::Tan => "tan",
            Unary::Asin => "asin",
            Unary::Acos => "acos",
            Unary::Atan => "atan",
        })
    }
}

impl Display for Binary {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Binary::Product => "*",
            Binary::Quotient => "/",
            Binary::Power => "^",
            Binary::Min => "min",
            Binary::Max => "max",
            Binary::DivFloor => "div_floor",
            Binary::Remainder => "%",
        })
    }
}
