use super::form::Fault;
use crate::model::wiring::number::{Ratio, Unit};
use crate::{Constant, Number};

/// A constant in a linear form: exact for as long as it can be, then whatever `N` makes of it.
#[derive(Clone)]
pub(super) enum Coefficient<N> {
    Exact(Ratio),
    Content(N),
}

impl<N: Number> Coefficient<N> {
    pub const ZERO: Self = Self::Exact(Ratio::ZERO);
    pub const ONE: Self = Self::Exact(Ratio::ONE);
    pub const MINUS_ONE: Self = Self::Exact(Ratio::MINUS_ONE);

    pub fn of(constant: &Constant) -> Result<Self, Fault> {
        Ok(match constant.exact() {
            Some(ratio) => Self::Exact(ratio),
            None => match constant.content() {
                Ok(content) => Self::Content(content),
                // A lattice of whole numbers has no 0.1, but can multiply a relation by ten.
                Err(cause) => Self::Exact(constant.as_printed().ok_or(cause)?),
            },
        })
    }

    pub fn exact(&self) -> Option<Ratio> {
        match self {
            Self::Exact(ratio) => Some(*ratio),
            Self::Content(_) => None,
        }
    }

    pub fn content(&self) -> Result<N, Fault> {
        match self {
            Self::Exact(ratio) => Ok(N::constant(&(*ratio).into())?),
            Self::Content(content) => Ok(content.clone()),
        }
    }

    pub fn unit(&self) -> Unit {
        match self.exact() {
            Some(Ratio::ONE) => Unit::Plus,
            Some(Ratio::MINUS_ONE) => Unit::Minus,
            _ => Unit::Neither,
        }
    }

    pub fn plus(&self, other: &Self) -> Result<Self, Fault> {
        Ok(match (self.exact(), other.exact()) {
            (Some(Ratio::ZERO), _) => other.clone(),
            (_, Some(Ratio::ZERO)) => self.clone(),
            (a, b) => match a.zip(b).and_then(|(a, b)| a.plus(b)) {
                Some(sum) => Self::Exact(sum),
                None => Self::Content(self.content()?.sum(&other.content()?)?),
            },
        })
    }

    pub fn times(&self, other: &Self) -> Result<Self, Fault> {
        Ok(match (self.exact(), other.exact()) {
            (Some(Ratio::ONE), _) | (_, Some(Ratio::ZERO)) => other.clone(),
            (_, Some(Ratio::ONE)) | (Some(Ratio::ZERO), _) => self.clone(),
            (Some(Ratio::MINUS_ONE), _) => other.negated()?,
            (_, Some(Ratio::MINUS_ONE)) => self.negated()?,
            (a, b) => match a.zip(b).and_then(|(a, b)| a.times(b)) {
                Some(product) => Self::Exact(product),
                None => Self::Content(self.content()?.product(&other.content()?)?),
            },
        })
    }

    pub fn negated(&self) -> Result<Self, Fault> {
        Ok(match self {
            Self::Exact(ratio) => Self::Exact(ratio.negated()),
            Self::Content(content) => Self::Content(content.negation()?),
        })
    }
}
