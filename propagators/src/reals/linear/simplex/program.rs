//! A linear program as it is posed.

use std::cmp::Ordering;
use std::ops::Not;

use crate::Comparison;
use crate::reals::linear::algebra::{Form, Measured, Ordered};

pub(crate) struct Program<F> {
    pub variables: Vec<Variable<F>>,
    /// Each form with its relation to zero, which is not `!=`.
    pub rows: Vec<(Form<F>, Comparison)>,
    /// In order, the rows whose constants have too few digits to tell a tie from a near miss.
    pub blurred: Vec<usize>,
}

pub(crate) struct Variable<F> {
    /// By [`Side`].
    pub ends: [Option<End<F>>; 2],
    /// Where to look first.
    pub start: Option<F>,
    /// It stays at its start.
    pub is_held: bool,
}

#[derive(Clone)]
pub(crate) struct End<F> {
    pub at: Measured<F>,
    pub is_strict: bool,
}

/// An end of a range, or the direction toward it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Lower,
    Upper,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Lower, Side::Upper];

    /// The side toward which a number of this sign points.
    pub fn of(sign: Ordering) -> Side {
        if sign.is_lt() { Side::Lower } else { Side::Upper }
    }

    /// `value` for the upper side, and its negation for the lower.
    pub fn signed<F: Ordered>(self, value: &F) -> F {
        if self == Side::Upper { value.clone() } else { value.negated() }
    }

    /// The way that a multiple of something goes when that goes this way.
    pub fn through<F: Ordered>(self, coefficient: &F) -> Side {
        if coefficient.sign().is_lt() { !self } else { self }
    }
}

impl Not for Side {
    type Output = Side;

    fn not(self) -> Side {
        if self == Side::Upper { Side::Lower } else { Side::Upper }
    }
}

impl<F: Ordered> Variable<F> {
    /// Whether it has a start that lies strictly between its ends.
    pub fn starts_inside(&self) -> bool {
        let Some(start) = &self.start else { return false };
        Side::BOTH.into_iter().zip(&self.ends).all(|(side, end)| {
            let room = |end: &End<F>| side.signed(&end.at.value.minus(start));
            end.as_ref().is_none_or(|end| room(end).sign().is_gt())
        })
    }
}

impl<F: Ordered> Program<F> {
    /// Adds a variable that can only be zero, and returns its number.
    pub fn add_zero(&mut self) -> usize {
        let end = Some(End { at: Measured::exact(F::whole(0)), is_strict: false });
        self.variables.push(Variable { ends: [end.clone(), end], start: None, is_held: false });
        self.variables.len() - 1
    }
}
