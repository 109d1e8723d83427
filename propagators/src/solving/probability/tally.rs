use std::collections::BTreeMap;

use super::weight::Weight;

/// What the cell asked about holds in a world.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Answer {
    /// An index into the distinct values met.
    Value(usize),
    Undetermined,
}

/// The weight of some worlds.
#[derive(Clone, Debug)]
pub(super) struct Tally {
    pub total: Weight,
    /// How that divides among the answers; empty for a part of the network that has no say in it.
    pub shares: BTreeMap<Answer, Weight>,
}

impl Tally {
    pub fn of(total: Weight, answer: Option<Answer>) -> Self {
        Self { total, shares: answer.map(|answer| (answer, total)).into_iter().collect() }
    }

    pub fn is_zero(&self) -> bool {
        self.total.is_zero()
    }

    /// Takes in worlds that exclude these.
    pub fn add(&mut self, other: &Self) {
        self.total = self.total + other.total;
        for (&answer, &weight) in &other.shares {
            let share = self.shares.entry(answer).or_insert(Weight::ZERO);
            *share = *share + weight;
        }
    }

    /// Takes in an independent part. At most one of the two has shares.
    pub fn multiply(&mut self, other: &Self) {
        self.shares.values_mut().for_each(|share| *share = *share * other.total);
        self.shares
            .extend(other.shares.iter().map(|(&answer, &share)| (answer, share * self.total)));
        self.total = self.total * other.total;
    }
}
