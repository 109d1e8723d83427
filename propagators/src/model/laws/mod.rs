//! Tests that a [`Merge`] obeys its laws.
//!
//! A lattice that breaks one makes a network's answers depend on the order of its edits, or keeps
//! it from settling. Call [`check`] from a unit test, on a list or on a property test's values.

mod violation;

pub use violation::{Law, Violation};

use crate::{Contradiction, Merge, Merged};

/// Checks every law on every sample, pair and triple, with `nothing()` among them.
///
/// The work grows with the cube of the number of samples; a few dozen are plenty. A case that
/// meets a [limit](Contradiction::limit) is passed over.
///
/// # Errors
///
/// The first [`Violation`], which names the law and the values. Laws of fewer values come first.
///
/// # Example
///
/// ```
/// use propagators::laws::{self, Law};
/// use propagators::{Contradiction, Max, Merge, Merged};
///
/// laws::check(&[Max::new(1), Max::new(2), Max::new(3)])?;
///
/// #[derive(Clone, Debug, PartialEq)]
/// struct Total(u32);
///
/// impl Merge for Total {
///     fn nothing() -> Self {
///         Total(0)
///     }
///
///     fn merge(&self, other: &Self) -> Result<Merged<Self>, Contradiction> {
///         Ok(if other.0 == 0 { Merged::Same } else { Merged::Refined(Total(self.0 + other.0)) })
///     }
/// }
///
/// assert_eq!(laws::check(&[Total(2)]).unwrap_err().law(), Law::Idempotence);
/// # Ok::<(), laws::Violation>(())
/// ```
pub fn check<L: Merge + PartialEq>(samples: &[L]) -> Result<(), Violation> {
    check_by(samples, L::eq)
}

/// As [`check`], for a lattice that has no `PartialEq`, or whose laws hold up to rounding.
///
/// `same` says whether two contents hold the same information.
///
/// # Errors
///
/// As for [`check`].
///
/// # Example
///
/// ```
/// use propagators::{Merge, laws};
///
/// laws::check_by(&[Some(1), Some(2)], |a, b| a.implies(b) && b.implies(a))?;
/// # Ok::<(), laws::Violation>(())
/// ```
pub fn check_by<L: Merge>(samples: &[L], same: impl Fn(&L, &L) -> bool) -> Result<(), Violation> {
    let nothing = L::nothing();
    let checker = Checker { same: &same };
    let values = || samples.iter().chain([&nothing]);
    let pairs = || values().flat_map(|a| values().map(move |b| [a, b]));

    for a in values() {
        let itself = || ("a", Ok(a.clone()));
        checker.equal(Law::Identity, &[a], ("nothing ⊔ a", join(&nothing, a)), itself())?;
        checker.equal(Law::Identity, &[a], ("a ⊔ nothing", join(a, &nothing)), itself())?;
        checker.equal(Law::Idempotence, &[a], ("a ⊔ a", join(a, a)), itself())?;
    }
    for [a, b] in pairs() {
        checker.truthful(a, b)?;
        if let Some(common) = a.common(b).filter(|common| !a.implies(common) || !b.implies(common))
        {
            let evidence = format!("a.common(b) is {common:?}, which says more than one of them");
            return Err(Violation::new(Law::Common, &[a, b], evidence));
        }
        checker.equal(Law::Commutativity, &[a, b], ("a ⊔ b", join(a, b)), ("b ⊔ a", join(b, a)))?;
    }
    for [a, b] in pairs() {
        let first_two = join(a, b);
        for c in values() {
            if let Ok(both) = &first_two {
                checker.truthful(both, c)?;
            }
            let left = first_two.clone().and_then(|both| join(&both, c));
            let right = join(b, c).and_then(|both| join(a, &both));
            let (left, right) = (("(a ⊔ b) ⊔ c", left), ("a ⊔ (b ⊔ c)", right));
            checker.equal(Law::Associativity, &[a, b, c], left, right)?;
        }
    }
    Ok(())
}

type Outcome<L> = Result<L, Contradiction>;

fn join<L: Merge>(a: &L, b: &L) -> Outcome<L> {
    Ok(a.merge(b)?.or_keep(a))
}

struct Checker<'a, L> {
    same: &'a dyn Fn(&L, &L) -> bool,
}

impl<L: Merge> Checker<'_, L> {
    fn equal(
        &self,
        law: Law,
        values: &[&L],
        (left_text, left): (&str, Outcome<L>),
        (right_text, right): (&str, Outcome<L>),
    ) -> Result<(), Violation> {
        let agree = match (&left, &right) {
            (Ok(left), Ok(right)) => (self.same)(left, right),
            (Err(_), Err(_)) => true,
            (Err(clash), Ok(_)) | (Ok(_), Err(clash)) => clash.is_limit(),
        };
        if agree {
            return Ok(());
        }
        let [left, right] = [left, right].map(|outcome| match outcome {
            Ok(content) => format!("{content:?}"),
            Err(clash) => format!("a contradiction ({clash})"),
        });
        let evidence = format!("{left_text} is {left}, but {right_text} is {right}");
        Err(Violation::new(law, values, evidence))
    }

    /// `Same` exactly when nothing is added. Whether `b` adds anything is judged by `b ⊔ a`.
    fn truthful(&self, a: &L, b: &L) -> Result<(), Violation> {
        let evidence = match (a.merge(b), b.merge(a)) {
            (Ok(Merged::Refined(both)), _) if (self.same)(&both, a) => {
                "a.merge(b) is Refined, but leaves a as it was".to_owned()
            }
            (Ok(Merged::Same), Ok(Merged::Refined(both)))
                if !(self.same)(&both, a) && !(self.same)(&both, b) =>
            {
                format!("a.merge(b) is Same, but b adds to a: b ⊔ a is {both:?}")
            }
            _ => return Ok(()),
        };
        Err(Violation::new(Law::TruthfulSame, &[a, b], evidence))
    }
}
