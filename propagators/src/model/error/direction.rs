//! The errors of a direction, which are made without allocating.

use std::fmt;

use crate::Error;
use crate::kernel::ErrorKind;

/// One step of a direction, for its errors to name.
#[derive(Debug)]
#[doc(hidden)]
pub struct Place {
    pub direction: &'static str,
    /// What the step solves for.
    pub cells: &'static str,
    pub relations: &'static str,
}

/// What can go wrong in a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(hidden)]
pub enum Fault {
    NotFinite,
    ZeroDivisor,
    Undefined,
    Fraction,
    PastWhole,
    Unmet,
    NoSolution,
    NoRoot,
    SeveralRoots,
    Singular,
    NoConvergence,
    Imprecise,
}

impl Fault {
    pub(crate) fn kind(self) -> ErrorKind {
        match self {
            Fault::NoConvergence | Fault::PastWhole | Fault::Imprecise => ErrorKind::Limit,
            _ => ErrorKind::Invalid,
        }
    }
}

impl Place {
    #[cold]
    #[inline]
    pub(crate) fn error(&'static self, fault: Fault) -> Error {
        Error::in_direction(self, fault)
    }

    pub(crate) fn describe(&self, fault: Fault, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { direction, cells, relations } = self;
        write!(out, "{direction}: ")?;
        match fault {
            Fault::NotFinite => write!(out, "the input {cells} is not a finite number"),
            Fault::ZeroDivisor => write!(out, "division by zero in {relations}"),
            Fault::Undefined => write!(out, "a value is undefined or too large in {relations}"),
            Fault::Fraction if relations.is_empty() => {
                write!(out, "the input {cells} is not a whole number")
            }
            Fault::Fraction => write!(out, "no whole value of {cells} satisfies {relations}"),
            Fault::PastWhole => {
                write!(out, "{cells} is past 2^52, too large to be sure it is whole")
            }
            Fault::Unmet => write!(out, "{relations} does not hold"),
            Fault::NoSolution => write!(out, "no value of {cells} satisfies {relations}"),
            Fault::NoRoot => write!(out, "no {cells} in range satisfies {relations}"),
            Fault::SeveralRoots => {
                write!(out, "several values of {cells} in range satisfy {relations}")
            }
            Fault::Singular => write!(out, "{relations} are singular for these inputs"),
            Fault::NoConvergence => write!(out, "found no {cells} in range to satisfy {relations}"),
            Fault::Imprecise => write!(out, "rounding leaves no correct digit in {relations}"),
        }
    }
}
