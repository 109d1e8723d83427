use std::fmt::{self, Debug, Formatter};

use super::listing::UNKNOWN;
use crate::{Contradiction, IntoContent, InvalidValue, Merge, Merged, Valued};

/// Unknown, or exactly this. Two different values contradict each other, and a value that differs
/// from itself, as NaN does, contradicts everything.
impl<T: Clone + Debug + PartialEq + Send + Sync + 'static> Merge for Option<T> {
    fn nothing() -> Self {
        None
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        match (self, other) {
            (_, None) => Ok(Merged::Same),
            (None, Some(learnt)) => match irreflexive(learnt) {
                Some(cause) => Err(Contradiction::because(cause)),
                None => Ok(Merged::Refined(other.clone())),
            },
            (Some(known), Some(learnt)) if known == learnt => Ok(Merged::Same),
            (Some(known), Some(learnt)) => {
                Err(Contradiction::between(format_args!("{known:?}"), format_args!("{learnt:?}")))
            }
        }
    }

    fn implies(&self, other: &Self) -> bool {
        other.is_none() || self == other
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        match self {
            Some(value) => value.fmt(formatter),
            None => formatter.write_str(UNKNOWN),
        }
    }
}

#[expect(clippy::eq_op, reason = "the only test for NaN that every `PartialEq` type has")]
fn irreflexive<T: Debug + PartialEq>(value: &T) -> Option<String> {
    (value != value).then(|| format!("{value:?} is not equal to itself"))
}

impl<T: Clone + Debug + PartialEq + Send + Sync + 'static> Valued for Option<T> {
    type Value = T;

    fn value(&self) -> Option<T> {
        self.clone()
    }
}

impl<T: Debug + PartialEq> IntoContent<Option<T>> for T {
    fn into_content(self) -> Result<Option<T>, InvalidValue> {
        irreflexive(&self).map_or(Ok(Some(self)), |cause| Err(InvalidValue::new(cause)))
    }
}

impl IntoContent<Option<String>> for &str {
    fn into_content(self) -> Result<Option<String>, InvalidValue> {
        Ok(Some(self.to_owned()))
    }
}
