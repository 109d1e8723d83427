use std::fmt::{self, Debug, Display, Formatter};

use crate::{Error, ErrorKind};

/// A law of [`Merge`](crate::Merge), where `a ⊔ b` is the content that `a.merge(&b)` leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Law {
    /// `nothing() ⊔ a` and `a ⊔ nothing()` are `a`.
    Identity,
    /// `a ⊔ a` is `a`.
    Idempotence,
    /// `a ⊔ b` is `b ⊔ a`.
    Commutativity,
    /// `(a ⊔ b) ⊔ c` is `a ⊔ (b ⊔ c)`.
    Associativity,
    /// `a.merge(&b)` is `Same` exactly when `b` adds nothing to `a`.
    TruthfulSame,
    /// `a` and `b` each imply `a.common(&b)`.
    Common,
}

impl Display for Law {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            Law::Identity => "identity",
            Law::Idempotence => "idempotence",
            Law::Commutativity => "commutativity",
            Law::Associativity => "associativity",
            Law::TruthfulSame => "truthful `Same`",
            Law::Common => "`common`",
        })
    }
}

/// A law, and values that break it.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation {
    law: Law,
    values: Vec<String>,
    evidence: String,
}

impl Violation {
    pub(super) fn new(law: Law, values: &[impl Debug], evidence: String) -> Self {
        Self { law, values: values.iter().map(|value| format!("{value:?}")).collect(), evidence }
    }

    /// The law that is broken.
    #[must_use]
    pub fn law(&self) -> Law {
        self.law
    }

    /// The `Debug` forms of `a`, and of `b` and `c` if the law has them.
    #[must_use]
    pub fn values(&self) -> &[String] {
        &self.values
    }
}

impl Display for Violation {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write!(formatter, "the law of {} is broken: {}", self.law, self.evidence)?;
        ('a'..)
            .zip(&self.values)
            .try_for_each(|(name, value)| write!(formatter, "\n  {name} = {value}"))
    }
}

/// The same text as `Display`, since `unwrap` and a test's `?` print this one.
impl Debug for Violation {
    fn fmt(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        Display::fmt(self, formatter)
    }
}

impl std::error::Error for Violation {}

impl From<Violation> for Error {
    fn from(violation: Violation) -> Self {
        Self::new(ErrorKind::Invalid, violation.to_string())
    }
}
