//! Weighted choices.

use super::weight::Weight;
use crate::kernel::Store;
use crate::model::wiring::number::float::Float;
use crate::solving::search::{Divisible, OneOf, divisible, union_of_ints};
use crate::{
    Bool, Cell, Contradiction, Firing, Int, IntoContent, InvalidValue, Links, Operand, Propagator,
    Split, Status, Wiring,
};

/// One of several values, each with its probability. To all but the count it is a plain choice.
pub(super) struct Lottery {
    /// The index of the outcome.
    pub choice: Cell<Int>,
    pub lattice: &'static dyn Divisible,
    weights: Box<[Weight]>,
    outcomes: Box<dyn Propagator>,
}

impl Lottery {
    /// The probability of its outcome, once there is only one.
    pub fn weight(&self, store: &Store) -> Option<Weight> {
        let choice = store.content(self.choice);
        choice.is_fixed().then(|| self.weights[choice.min() as usize])
    }
}

impl Propagator for Lottery {
    fn connect(&self, links: &mut Links<'_>) {
        self.outcomes.connect(links);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        self.outcomes.fire(firing)
    }
}

impl Wiring<'_> {
    /// Draws the value of `cell` from `outcomes`, in proportion to their weights and independently
    /// of every other draw. Inside a branch or under a premise, it is drawn only while that holds.
    ///
    /// An outcome of weight zero is impossible. A weight that is negative or not finite, or having
    /// none above zero, is a mistake.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let dice = ["first", "second"].map(|name| net.cell::<Int>(name));
    /// net.wire(|w| dice.map(|die| w.draw(die, (1..=6).map(|face| (face, 1.0)))))?;
    /// let seven = net.posterior(dice[0] + dice[1])?.probability(7);
    /// assert!((seven - 1.0 / 6.0).abs() < 1e-15);
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn draw<L: Split, V: IntoContent<L>>(
        &mut self,
        cell: Cell<L>,
        outcomes: impl IntoIterator<Item = (V, f64)>,
    ) {
        let outcomes = possible(outcomes);
        self.statement_or(
            |w| format!("draw({}, ..)", w.name(cell)),
            |w| match outcomes {
                Ok((values, weights)) => {
                    union_of_ints(&values).into_iter().for_each(|union| w.tell(cell, union));
                    let choice = w.choice(values.len());
                    let outcomes = Box::new(OneOf { choice, cell, values: values.into() });
                    w.add(Lottery { choice, lattice: divisible::<L>(), weights, outcomes });
                }
                Err(cause) => w.fail(cause),
            },
        );
    }

    /// [Draws](Self::draw) `event`: true with this probability, from 0 to 1, and otherwise false.
    #[track_caller]
    pub fn chance(&mut self, event: Cell<Bool>, probability: f64) {
        self.statement_or(
            |w| format!("chance({}, {probability})", w.name(event)),
            |w| {
                if (0.0..=1.0).contains(&probability) {
                    w.draw(event, [(true, probability), (false, 1.0 - probability)]);
                } else {
                    let cause = format!("a probability is from 0 to 1, not {probability}");
                    w.fail(InvalidValue::new(cause));
                }
            },
        );
    }
}

/// The outcomes that have any weight, and their probabilities.
fn possible<L, V: IntoContent<L>>(
    outcomes: impl IntoIterator<Item = (V, f64)>,
) -> Result<(Vec<L>, Box<[Weight]>), InvalidValue> {
    let (mut values, mut weights) = (Vec::new(), Vec::new());
    for (value, weight) in outcomes {
        let value = value.into_content()?;
        if !(0.0..f64::INFINITY).contains(&weight) {
            let cause = format!("a weight must be finite and at least 0, not {weight}");
            return Err(InvalidValue::new(cause));
        } else if weight > 0.0 {
            values.push(value);
            weights.push(Weight::new(weight));
        }
    }
    let total = weights.iter().copied().reduce(|sum, weight| sum + weight);
    let total = total.ok_or(InvalidValue::new("a draw needs an outcome with a weight above 0"))?;
    Ok((values, weights.iter().map(|weight| weight.over(total)).collect()))
}

/// [`Wiring::chance`] as a statement of [`network!`](crate::network): `Chance(event, 0.2);`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Chance;

impl Chance {
    #[doc(hidden)]
    #[track_caller]
    pub fn __wire(w: &mut Wiring<'_>, event: impl Operand<Bool>, probability: impl Float<f64>) {
        let event = w.cell_for(event);
        w.chance(event, probability.get());
    }
}

/// [`Wiring::draw`] as a statement of [`network!`](crate::network):
/// `Draw(cell, [(1, 0.25), (2, 0.75)]);`.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Draw;

impl Draw {
    #[doc(hidden)]
    #[track_caller]
    pub fn __wire<L: Split, V: IntoContent<L> + Clone>(
        w: &mut Wiring<'_>,
        cell: impl Operand<L>,
        outcomes: impl AsRef<[(V, f64)]>,
    ) {
        let cell = w.cell_for(cell);
        w.draw(cell, outcomes.as_ref().iter().cloned());
    }
}
