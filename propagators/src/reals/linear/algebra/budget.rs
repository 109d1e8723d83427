use crate::kernel::{Interrupt, Refusal};

/// Steps between two looks at the interrupt: well under a millisecond.
const STEPS_PER_CHECK: u64 = 1 << 14;

/// What is left of [`Limits::algebra`](crate::Limits::algebra), and of a search's time.
pub(crate) struct Budget<'a> {
    limit: u64,
    spent: u64,
    /// Up to this many steps, spending needs no further thought.
    next_check: u64,
    interrupt: Interrupt<'a>,
    /// Why the work was stopped, if it was not for lack of steps.
    pub interruption: Option<Refusal>,
}

/// The budget ran out.
#[derive(Debug)]
pub(crate) struct Exhausted;

impl<'a> Budget<'a> {
    pub fn new(limit: u64, interrupt: Interrupt<'a>) -> Self {
        let next_check = limit.min(STEPS_PER_CHECK);
        Self { limit, spent: 0, next_check, interrupt, interruption: None }
    }

    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Runs `work`, but drops it after `most` steps.
    pub fn attempt<T>(
        &mut self,
        most: u64,
        work: impl FnOnce(&mut Self) -> Result<T, Exhausted>,
    ) -> Result<Option<T>, Exhausted> {
        let mut share = Self::new(most.min(self.limit.saturating_sub(self.spent)), self.interrupt);
        let outcome = work(&mut share);
        self.spend(share.spent)?;
        self.interruption = share.interruption;
        if self.interruption.is_some() { Err(Exhausted) } else { Ok(outcome.ok()) }
    }

    #[inline]
    pub fn spend(&mut self, steps: u64) -> Result<(), Exhausted> {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.next_check { self.check() } else { Ok(()) }
    }

    #[cold]
    fn check(&mut self) -> Result<(), Exhausted> {
        self.interruption = self.interrupt.check().err();
        if self.interruption.is_some() || self.spent > self.limit {
            return Err(Exhausted);
        }
        self.next_check = self.limit.min(self.spent.saturating_add(STEPS_PER_CHECK));
        Ok(())
    }
}
