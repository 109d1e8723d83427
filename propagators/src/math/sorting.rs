//! One stable sort for all the code in which sorting is not the cost.
//!
//! `slice::sort_by` is large, and is compiled anew for each closure, which a user's first build
//! pays for. This sorts indices, so its body is compiled once. It allocates, and compares through
//! a pointer, so a hot path keeps the standard sort.

use std::cmp::Ordering;

pub(crate) trait SortCold<T> {
    /// As `sort_by`.
    fn sort_cold_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// As `sort_by_key`.
    fn sort_cold_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        self.sort_cold_by(|one, other| key(one).cmp(&key(other)));
    }
}

impl<T> SortCold<T> for [T] {
    fn sort_cold_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let partners = swaps(self.len(), &|one, other| compare(&self[one], &self[other]));
        for (place, &partner) in partners.iter().enumerate() {
            self.swap(place, partner);
        }
    }
}

/// What to swap each place with, from the first to the last, to put `len` items in order. Empty if
/// they are in order already.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return Vec::new();
    }
    let mut order: Vec<usize> = (0..len).collect();
    order.sort_unstable_by(|&one, &other| compare(one, other).then(one.cmp(&other)));
    for place in 0..len {
        // An item that stood at an earlier place has been swapped away from it.
        while order[place] < place {
            order[place] = order[order[place]];
        }
    }
    order
}

#[test]
fn it_agrees_with_the_standard_sort_on_every_short_list() {
    for len in 0..=6 {
        for code in 0..4_usize.pow(len) {
            let mut ours: Vec<_> = (0..len).map(|place| (code >> (2 * place) & 3, place)).collect();
            let mut expected = ours.clone();
            ours.sort_cold_by_key(|item| item.0);
            expected.sort_by_key(|item| item.0);
            assert_eq!(ours, expected);
        }
    }
}
