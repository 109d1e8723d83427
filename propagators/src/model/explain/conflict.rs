use std::fmt;
use std::sync::{Arc, OnceLock};

use super::slice::Slice;
use super::trace::{Trace, own_name};
use super::{Basis, Explanation, Relation, Step};
use crate::kernel::Premise;
use crate::kernel::lattice::Contradiction;
use crate::kernel::{AnyCell, Clash, Kernel, Origin};

/// Facts and relations that cannot all hold, none of them needless.
///
/// It stands apart from its network. The work of minimising is done when it is first looked at,
/// so a conflict that is only counted costs little.
///
/// ```
/// # use propagators::prelude::*;
/// # let mut net = Network::new();
/// let t = network!(net, { let c, f: Real; 9*c == 5*(f - 32); })?;
/// net.set(t.c, 25)?;
/// let error = net.set(t.f, 212).unwrap_err();
/// let conflict = error.conflict().unwrap();
/// assert_eq!(conflict.inputs(), [t.c, t.f]);
/// assert_eq!(conflict.relations()[0].text(), "9*c == 5*(f - 32)");
/// # Ok::<(), propagators::Error>(())
/// ```
#[derive(Clone)]
pub struct Conflict(Arc<Inner>);

struct Inner {
    raw: Option<(Trace, Slice)>,
    account: OnceLock<Account>,
}

struct Account {
    explanation: Explanation,
    contradiction: Contradiction,
    cell: Option<AnyCell>,
}

impl Conflict {
    pub(crate) fn capture(kernel: &Kernel, clash: &Clash) -> Self {
        let trace = Trace::of_clash(kernel, &|cell| own_name(kernel, cell), clash);
        let slice = Slice::around(kernel, &trace, None);
        Self(Arc::new(Inner { raw: Some((trace, slice)), account: OnceLock::new() }))
    }

    /// A conflict that was found some other way than by propagation alone.
    pub(crate) fn explained(explanation: Explanation) -> Self {
        let account = Account { explanation, contradiction: Contradiction::new(), cell: None };
        Self(Arc::new(Inner { raw: None, account: account.into() }))
    }

    /// False if it is clear, without minimising, that no premise is involved.
    pub(crate) fn may_rest_on_premises(&self) -> bool {
        match &self.0.raw {
            Some((trace, _)) => {
                trace.nodes.iter().any(|node| matches!(node.origin, Origin::Belief))
            }
            None => !self.premises().is_empty(),
        }
    }

    /// The premises that cannot all be believed, in the order in which they were made.
    #[must_use]
    pub fn premises(&self) -> &[Premise] {
        self.explanation().premises()
    }

    /// The cells whose inputs are part of it, the refused one included.
    #[must_use]
    pub fn inputs(&self) -> &[AnyCell] {
        self.explanation().inputs()
    }

    /// The relations that are part of it.
    #[must_use]
    pub fn relations(&self) -> &[Relation] {
        self.explanation().relations()
    }

    /// The cell in which two contents met; `None` if a relation failed as a whole.
    #[must_use]
    pub fn cell(&self) -> Option<AnyCell> {
        self.account().cell
    }

    /// What the lattice or the propagator objected to.
    #[must_use]
    pub fn contradiction(&self) -> &Contradiction {
        &self.account().contradiction
    }

    /// The derivations of both sides.
    #[must_use]
    pub fn explanation(&self) -> &Explanation {
        &self.account().explanation
    }

    fn account(&self) -> &Account {
        self.0.account.get_or_init(|| {
            let (trace, slice) = self.0.raw.as_ref().expect("made with a trace or an account");
            Explanation::minimising(trace, slice, Account::new)
        })
    }
}

impl Account {
    fn new(mut explanation: Explanation, trace: &Trace) -> Self {
        let failure = trace.failure.as_ref().expect("traced from a clash");
        let mut contradiction = failure.contradiction.clone();
        let sides = explanation.conclusions();
        if let [learnt, known] = sides
            && let (Some(learnt), Some(known)) = (learnt.content(), known.content())
        {
            contradiction = contradiction.or_between(known, learnt);
        }
        let is_specific = contradiction != Contradiction::new();
        let shown = sides.first().and_then(Step::cell).map(str::to_owned);
        let name = failure.cell.as_ref().map(|(_, name)| shown.unwrap_or_else(|| name.to_string()));
        let headline = match (name, sides.first().map(Step::basis)) {
            (Some(name), _) if is_specific => contradiction.about(&name),
            (_, Some(Basis::Derived(relations))) if !relations.is_empty() => {
                let titles: Vec<String> = relations.iter().map(Relation::title).collect();
                let all = if titles.len() > 1 { " together" } else { "" };
                let cause = if is_specific { format!(": {contradiction}") } else { String::new() };
                format!("{} cannot hold{all}{cause}", super::text::list(&titles))
            }
            (Some(name), _) => contradiction.about(&name),
            (None, _) => contradiction.to_string(),
        };
        explanation.headline = Some(headline);
        let cell = failure.cell.as_ref().map(|(cell, _)| AnyCell(*cell));
        Self { explanation, contradiction, cell }
    }
}

impl fmt::Display for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self.explanation(), formatter)
    }
}

impl fmt::Debug for Conflict {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
