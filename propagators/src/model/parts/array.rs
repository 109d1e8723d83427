use std::fmt::{self, Formatter};

use super::field::in_part;
use super::listing::write_members;
use crate::{Contradiction, Merge, Merged, PathSegment, Valued};

/// Merges element by element.
impl<L: Merge, const N: usize> Merge for [L; N] {
    fn nothing() -> Self {
        std::array::from_fn(|_| L::nothing())
    }

    fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
        let mut refined = None;
        for (index, (known, learnt)) in self.iter().zip(other).enumerate() {
            let merged = known.merge(learnt).map_err(|clash| {
                in_part(clash, [known, learnt], L::describe, [PathSegment::Index(index)])
            })?;
            if let Merged::Refined(element) = merged {
                refined.get_or_insert_with(|| self.clone())[index] = element;
            }
        }
        Ok(refined.map_or(Merged::Same, Merged::Refined))
    }

    fn implies(&self, other: &Self) -> bool {
        self.iter().zip(other).all(|(known, learnt)| known.implies(learnt))
    }

    fn describe(&self, formatter: &mut Formatter<'_>) -> fmt::Result {
        write_members(formatter, ["[", "]"], N, self.iter(), L::describe)
    }
}

impl<L: Valued, const N: usize> Valued for [L; N] {
    type Value = [L::Value; N];

    fn value(&self) -> Option<Self::Value> {
        self.iter().map(L::value).collect::<Option<Vec<_>>>()?.try_into().ok()
    }
}
