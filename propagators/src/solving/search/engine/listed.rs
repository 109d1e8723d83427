//! The solutions given out so far, kept only once one could come up twice.

use std::collections::BTreeMap;

use ordered_float::OrderedFloat;

use crate::Interval;
use crate::math::hashing::HashMap;

/// By the texts of the contents that are exact.
#[derive(Default)]
pub(in crate::solving::search) struct Listed(HashMap<Vec<String>, Option<Box<Roots>>>);

/// Two ways to one root round differently, so roots are the same if their enclosures meet.
#[derive(Default)]
struct Roots {
    /// By the lower end of their first range.
    enclosures: BTreeMap<OrderedFloat<f64>, Vec<Vec<Interval>>>,
    /// Of those first ranges.
    greatest_width: f64,
}

impl Listed {
    /// False if it has been listed before.
    pub fn insert(&mut self, texts: Vec<String>, root: Vec<Interval>) -> bool {
        let Some(&first) = root.first() else { return self.0.insert(texts, None).is_none() };
        let roots = self.0.entry(texts).or_default().get_or_insert_default();
        let least = (first.lo() - roots.greatest_width).next_down();
        let near = roots.enclosures.range(OrderedFloat(least)..=OrderedFloat(first.hi()));
        let is_new = !near.flat_map(|(_, roots)| roots).any(|earlier| {
            earlier.iter().zip(&root).all(|(one, other)| !one.intersection(*other).is_empty())
        });
        if is_new {
            roots.greatest_width = roots.greatest_width.max(first.width());
            roots.enclosures.entry(first.lo().into()).or_default().push(root);
        }
        is_new
    }
}
