//! Inputs that give way to newer ones.

use super::{Error, Network, content_for};
use crate::kernel::lattice::{IntoContent, Merge};
use crate::kernel::{AnyCell, Cell, CellId, ErrorKind, Origin, Rule, Scope};
use crate::math::sorting::SortCold;

impl Network {
    /// Sets `cell`, first forgetting the oldest inputs that conflict with it, and returns their
    /// cells, oldest first. No input is let go that could have stayed.
    ///
    /// This is what several read-write views of one value need: the newest input wins.
    ///
    /// ```
    /// # let mut net = propagators::Network::new();
    /// let (word, length) = (net.cell::<Option<&str>>("word"), net.cell("length"));
    /// net.lift("length of word", word, length, |word| word.map(str::len))?;
    /// net.edit(length, Some(3))?;
    /// assert_eq!(net.edit(word, Some("lattice"))?, [length]);
    /// assert_eq!(net.value(length), Some(7));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`set`](Self::set), but a conflict only if no other input is part of it.
    #[track_caller]
    pub fn edit<L: Merge>(
        &mut self,
        cell: Cell<L>,
        value: impl IntoContent<L>,
    ) -> Result<Vec<AnyCell>, Error> {
        let content = content_for(&self.kernel, cell, value)?;
        let origin = self.next_input();
        self.transaction(|net| {
            // These conflicts are resolved, so they are no nogoods.
            let nogoods = std::mem::take(&mut net.nogoods);
            let let_go = net.make_room(cell.id(), &mut |net| {
                net.step(|kernel| kernel.set_input(cell, content.clone(), origin.clone()))
            });
            net.nogoods = nogoods;
            let_go.inspect_err(|error| net.note_nogood(error))
        })
    }

    fn make_room(
        &mut self,
        cell: CellId,
        set: &mut dyn FnMut(&mut Network) -> Result<(), Error>,
    ) -> Result<Vec<AnyCell>, Error> {
        let mut forgotten = Vec::new();
        while let Err(error) = set(self) {
            let inputs = error.conflict().map(|conflict| conflict.inputs()).unwrap_or_default();
            let others = inputs.iter().filter(|input| input.0.id != cell);
            let rules = others.filter_map(|&input| Some((input, self.input_rule(input)?)));
            let Some((oldest, rule)) = rules.min_by_key(|(_, rule)| age(rule)) else {
                return Err(error);
            };
            forgotten.push((oldest, rule.clone()));
            self.forget(oldest)?;
        }

        // Letting go of a later input may have resolved an earlier one's conflict too.
        let last = forgotten.last().map(|(input, _)| *input);
        forgotten.sort_cold_by_key(|(_, rule)| age(rule));
        let mut let_go = Vec::new();
        for (input, rule) in forgotten.into_iter().rev() {
            if Some(input) == last || !self.put_back(input, rule)? {
                let_go.push(input);
            }
        }
        let_go.reverse();
        Ok(let_go)
    }

    fn input_rule(&self, cell: AnyCell) -> Option<&Rule> {
        let store = &self.kernel.store;
        Some(self.kernel.rule(store.input(store.resolve(cell.0)?)?))
    }

    /// False if the input still conflicts.
    fn put_back(&mut self, cell: AnyCell, rule: Rule) -> Result<bool, Error> {
        let Some(fact) = rule.propagator else { return Ok(false) };
        let outcome = self.step(|kernel| {
            let input = kernel.add_source(fact, rule.origin, Scope::default())?;
            kernel.replace_input(cell.0.id, Some(input));
            Ok(())
        });
        match outcome {
            Err(error) if error.kind() == ErrorKind::Conflict => Ok(false),
            other => other.map(|()| true),
        }
    }
}

fn age(rule: &Rule) -> Option<crate::kernel::Age> {
    match rule.origin {
        Origin::Input { age, .. } => Some(age),
        _ => None,
    }
}
