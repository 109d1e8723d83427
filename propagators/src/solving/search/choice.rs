//! Choices for a search to make, and the generators and testers of Radul's thesis.

use std::any::Any;

use crate::{
    Bool, Cell, Contradiction, Expr, Firing, Int, IntoContent, InvalidValue, Links, Merge, Name,
    Operand, Propagator, Status, Valued, Wiring,
};

impl Wiring<'_> {
    /// A choice between `options` ways, which is what `either { .. } or { .. }` wires. The cell
    /// holds the number of the one taken, from zero; search it to tell the ways apart.
    ///
    /// ```
    /// use propagators::{Network, Real};
    ///
    /// let mut net = Network::new();
    /// let x = net.cell::<Real>("x");
    /// net.wire(|w| {
    ///     let choice = w.choice(2);
    ///     w.option(choice, 0, move |w| w.equate(2 * x, 3));
    ///     w.option(choice, 1, move |w| w.equate(x + 1, 0));
    /// })?;
    /// let roots = net.search(&[x]).all().map(|solution| Ok(solution?.value(x)));
    /// assert_eq!(roots.collect::<Result<Vec<_>, propagators::Error>>()?, [Some(1.5), Some(-1.0)]);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn choice(&mut self, options: usize) -> Cell<Int> {
        let choice = self.hidden();
        self.statement_or(
            |_| "either",
            |w| match options.checked_sub(1) {
                Some(last) => w.tell(choice, 0..=last),
                None => w.contradict(Contradiction::because("there is nothing to choose from")),
            },
        );
        choice
    }

    /// Wires `body` while `choice` is `index`.
    #[track_caller]
    pub fn option(
        &mut self,
        choice: Cell<Int>,
        index: usize,
        body: impl Fn(&mut Wiring<'_>) + Send + Sync + 'static,
    ) {
        let is_taken = move |content: &Int| {
            content.value().is_some_and(|taken| usize::try_from(taken) == Ok(index))
        };
        self.statement_or(|_| "either", |w| w.when_content(choice, is_taken, body));
    }

    /// A truth value for a search to guess: McCarthy's `amb`.
    pub fn amb(&mut self, name: impl Into<Name>) -> Cell<Bool> {
        self.cell(name)
    }

    /// Makes `cell`, of any lattice, one of `values`. A search guesses which.
    ///
    /// ```
    /// use propagators::Network;
    ///
    /// let mut net = Network::new();
    /// let (word, is_short) = (net.cell::<Option<&str>>("word"), net.cell("is short"));
    /// net.lift("measuring", word, is_short, |word| {
    ///     word.map_or_else(Default::default, |word| propagators::Bool::from(word.len() < 4))
    /// })?;
    /// net.wire(|w| {
    ///     w.one_of(word, [Some("one"), Some("two"), Some("three")]);
    ///     w.forbid(is_short);
    /// })?;
    /// assert_eq!(net.search(&[word]).first()?.value(word), Some("three"));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn one_of<L: Merge>(
        &mut self,
        cell: Cell<L>,
        values: impl IntoIterator<Item: IntoContent<L>>,
    ) {
        let values: Result<Box<[L]>, InvalidValue> =
            values.into_iter().map(IntoContent::into_content).collect();
        self.statement_or(
            |w| format!("one_of({}, ..)", w.name(cell)),
            |w| match values.map(|values| (union_of_ints(&values), values)) {
                Ok((Some(union), _)) => w.tell(cell, union),
                Ok((None, values)) => {
                    let choice = w.choice(values.len());
                    w.add(OneOf { choice, cell, values });
                }
                Err(cause) => w.fail(cause),
            },
        );
    }

    /// Makes `condition` false, as [`require`](Self::require) makes it true.
    #[track_caller]
    pub fn forbid(&mut self, condition: impl Operand<Bool>) {
        self.require(!Expr::of(condition));
    }
}

/// An `Int` can hold all its options at once, which propagates much further than a guess.
pub(crate) fn union_of_ints<L: Merge>(values: &[L]) -> Option<L> {
    let ints: Option<Vec<&Int>> =
        values.iter().map(|value| (value as &dyn Any).downcast_ref()).collect();
    let mut runs: Vec<_> = ints?.into_iter().flat_map(|int| int.runs_from(i64::MIN)).collect();
    runs.sort_unstable();
    (&Int::from_sorted_runs(runs)? as &dyn Any).downcast_ref().cloned()
}

/// `cell` is `values[choice]`.
pub(crate) struct OneOf<L> {
    pub choice: Cell<Int>,
    pub cell: Cell<L>,
    pub values: Box<[L]>,
}

impl<L: Merge> Propagator for OneOf<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.choice);
        links.both(self.cell);
        // So that the choice is made before a cell with many values is tried one by one.
        links.branches();
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let (choice, known) = (firing.content(self.choice), firing.content(self.cell));
        let fits = |value: &L| known.merge(value).map_or_else(|clash| clash.is_limit(), |_| true);
        let possible =
            (0..).zip(&self.values).filter(|&(index, value)| choice.contains(index) && fits(value));
        let possible = Int::from_sorted_runs(possible.map(|(index, _)| (index, index)));
        let possible =
            possible.ok_or_else(|| Contradiction::because("it can be none of the values"))?;
        let taken = possible.value();
        firing.tell(self.choice, possible)?;
        let Some(taken) = taken else { return Ok(Status::AtFixpoint) };
        firing.tell(self.cell, self.values[taken as usize].clone())?;
        Ok(Status::Finished)
    }
}
