//! The question, and its answer.

use std::fmt;
use std::panic::Location;

use super::count::count;
use super::tally::Answer;
use super::weight::Weight;
use crate::kernel::lattice::Described;
use crate::kernel::{AnyCell, Origin, Scope};
use crate::math::sorting::SortCold;
use crate::{
    Bool, Cell, Conflict, Error, ErrorKind, Explanation, Int, IntoContent, Merge, Network, Operand,
    Premise, Split, Wiring,
};

/// How many dead ends a search may meet in naming what makes the evidence impossible.
const DEAD_ENDS_FOR_BLAME: u64 = 10_000;

/// How likely each value of a cell is, given all that its network knew; see [`Network::posterior`].
#[derive(Clone, Debug)]
pub struct Posterior<L> {
    /// The likeliest first.
    outcomes: Vec<(L, f64)>,
    evidence: Weight,
}

impl<L: Merge> Posterior<L> {
    /// The probability of a value, or of being in a range or a set. It is zero for what no cell of
    /// `L` could be given, such as 2.5 for an `Int`.
    #[must_use]
    pub fn probability(&self, value: impl IntoContent<L>) -> f64 {
        let Ok(wanted) = value.into_content() else { return 0.0 };
        let inside = self.iter().filter(|(value, _)| value.merge(&wanted).is_ok());
        inside.fold(0.0, |sum, (_, probability)| sum + probability).min(1.0)
    }

    /// Every possible value, as a content, with its probability; the likeliest first.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&L, f64)> {
        self.outcomes.iter().map(|(value, probability)| (value, *probability))
    }

    /// The probability that the draws fit all that was observed. Below about 1e-308 this rounds to
    /// zero, where [`ln_evidence`](Self::ln_evidence) does not.
    #[must_use]
    pub fn evidence(&self) -> f64 {
        self.evidence.to_f64().min(1.0)
    }

    /// The natural logarithm of the [`evidence`](Self::evidence). It is always finite.
    #[must_use]
    pub fn ln_evidence(&self) -> f64 {
        self.evidence.ln().min(0.0)
    }
}

/// As `true: 0.75, false: 0.25`. A precision applies to the probabilities.
impl<L: Merge> fmt::Display for Posterior<L> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, (value, probability)) in self.iter().enumerate() {
            write!(formatter, "{}{}: ", if index == 0 { "" } else { ", " }, Described(value))?;
            fmt::Display::fmt(&probability, formatter)?;
        }
        Ok(())
    }
}

impl Network {
    /// The exact distribution of `query`, a cell or an expression, over the outcomes of every
    /// [draw](Wiring::draw) in force. Every input, fact and relation is an observation. The network
    /// is left as it was, and its watchers see nothing.
    ///
    /// ```
    /// use propagators::{Chance, prelude::*};
    ///
    /// let mut net = Network::new();
    /// let lawn = network!(net, {
    ///     let rain, sprinkler, wet: Bool;
    ///     Chance(rain, 1/5);
    ///     Chance(sprinkler, 4/5);
    ///     wet == (rain || sprinkler);
    /// })?;
    /// net.set(lawn.wet, true)?;
    ///
    /// let rain = net.posterior(lawn.rain)?;
    /// assert_eq!(format!("{rain:.3}"), "false: 0.762, true: 0.238");
    /// assert!((rain.evidence() - 0.84).abs() < 1e-15);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A conflict, if the observations are impossible. [`ErrorKind::Invalid`], if the draws leave
    /// `query` undetermined, or a condition that has draws behind it. A limit, such as
    /// [`Limits::counting`](crate::Limits::counting). A stray handle.
    #[track_caller]
    pub fn posterior<L: Split>(&mut self, query: impl Operand<L>) -> Result<Posterior<L>, Error> {
        let at = Location::caller();
        self.what_if(|network| {
            let kernel = &mut network.kernel;
            let cell = Wiring::run(kernel, Scope::default(), |w| {
                w.statement_at("the query".into(), at);
                w.cell_for(query)
            })?;
            let id = kernel.store.check(cell.raw(), "cell")?;
            kernel.propagate().map_err(|failure| Error::from_failure(kernel, failure))?;

            let (tally, values) = count(kernel, cell)?;
            if tally.is_zero() {
                return Err(network.impossible());
            }
            let mut outcomes = Vec::new();
            for (answer, share) in tally.shares {
                let Answer::Value(index) = answer else {
                    let store = &network.kernel.store;
                    let name =
                        if store.is_hidden(id) { "the query".into() } else { store.name(id) };
                    let message = format!(
                        "{name} has no distribution: some outcomes of the draws leave it \
                         undetermined; draw it, or relate it to what is drawn"
                    );
                    return Err(Error::new(ErrorKind::Invalid, message));
                };
                outcomes.push((values[index].clone(), share.over(tally.total).to_f64().min(1.0)));
            }
            outcomes.sort_cold_by(|(_, one), (_, other)| other.total_cmp(one));
            Ok(Posterior { outcomes, evidence: tally.total })
        })
    }

    /// The conflict for a network that has no possible world. The count keeps no reasons, so they
    /// come from a search.
    fn impossible(&mut self) -> Error {
        let (truths, numbers) = (self.cells_of::<Bool>(), self.cells_of::<Int>());
        let found = self.search(truths).and(numbers).dead_end_limit(DEAD_ENDS_FOR_BLAME).first();
        found.err().filter(|error| error.conflict().is_some()).unwrap_or_else(|| {
            let headline = "no outcome of the draws fits what was observed".to_owned();
            let mut explanation = Explanation::saying(Some(headline));
            explanation.is_minimal = false;
            let kernel = &self.kernel;
            for rule in kernel.sources().map(|source| kernel.rule(source)) {
                let cell = || kernel.store.raw(rule.links[0].target());
                match rule.origin {
                    Origin::Belief => explanation.premises.push(Premise(Cell::from_raw(cell()))),
                    Origin::Input { .. } => explanation.inputs.push(AnyCell(cell())),
                    _ => {}
                }
            }
            explanation.premises.sort_cold_by(Ord::cmp);
            Conflict::explained(explanation).into()
        })
    }

    fn cells_of<L: Merge>(&self) -> Vec<Cell<L>> {
        let store = &self.kernel.store;
        store.cells().filter_map(|cell| store.typed(cell)).collect()
    }
}
