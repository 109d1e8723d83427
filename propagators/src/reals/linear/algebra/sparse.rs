//! A row of a matrix.

use super::{Budget, Exhausted, Field};

/// A row this many times longer than the one added to it is changed in place.
const LOPSIDED: usize = 16;

/// What a new entry counts for, so that the limit on steps bounds memory too.
const FILL_COST: u64 = 16;

/// Coefficients in the order of their columns.
#[derive(Clone, Debug)]
pub(crate) struct Sparse<F> {
    /// May hold zeros, so that one long sum among many short rows is not copied for each of them.
    entries: Vec<(usize, F)>,
    len: usize,
}

impl<F> Default for Sparse<F> {
    fn default() -> Self {
        Self { entries: Vec::new(), len: 0 }
    }
}

/// The columns must differ.
impl<F: Field> FromIterator<(usize, F)> for Sparse<F> {
    fn from_iter<I: IntoIterator<Item = (usize, F)>>(terms: I) -> Self {
        let mut entries: Vec<_> = terms.into_iter().filter(|term| !term.1.is_zero()).collect();
        entries.sort_unstable_by_key(|entry| entry.0);
        Self { len: entries.len(), entries }
    }
}

impl<F: Field> Sparse<F> {
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    #[inline]
    pub fn iter(&self) -> impl Iterator<Item = &(usize, F)> {
        self.entries.iter().filter(|entry| !entry.1.is_zero())
    }

    #[inline]
    fn find(&self, column: usize) -> Result<usize, usize> {
        self.entries.binary_search_by_key(&column, |entry| entry.0)
    }

    #[inline]
    pub fn get(&self, column: usize) -> Option<&F> {
        Some(&self.entries[self.find(column).ok()?].1).filter(|value| !value.is_zero())
    }

    pub fn take(&mut self, column: usize) -> Option<F> {
        let place = self.find(column).ok()?;
        let value = std::mem::replace(&mut self.entries[place].1, F::whole(0));
        self.len -= usize::from(!value.is_zero());
        Some(value).filter(|value| !value.is_zero())
    }

    /// The sum of each coefficient times the value of its column.
    pub fn dot(&self, values: &[F]) -> F {
        self.iter()
            .fold(F::whole(0), |sum, (column, factor)| sum.plus(&factor.times(&values[*column])))
    }

    /// Adds `factor * other`, and tells `changed` of each column that comes (true) or goes.
    pub fn add_multiple(
        &mut self,
        factor: &F,
        other: &Self,
        budget: &mut Budget,
        mut changed: impl FnMut(usize, bool),
    ) -> Result<(), Exhausted> {
        let (mut steps, mut len) = (1, self.len);
        let mut add = |column: usize, earlier: Option<&F>, coefficient: &F| {
            let earlier = earlier.filter(|earlier| !earlier.is_zero());
            let product = factor.times(coefficient);
            let sum = earlier.map(|earlier| earlier.plus(&product)).unwrap_or(product);
            steps += sum.cost();
            if earlier.is_none() {
                (len, steps) = (len + 1, steps + FILL_COST);
                changed(column, true);
            }
            if sum.is_zero() {
                len -= 1;
                changed(column, false);
            }
            sum
        };
        let mut moved = 0;
        if self.len > LOPSIDED * other.entries.len() {
            for (column, coefficient) in other.iter() {
                match self.find(*column) {
                    Ok(at) => {
                        self.entries[at].1 = add(*column, Some(&self.entries[at].1), coefficient)
                    }
                    Err(at) => {
                        moved += (self.entries.len() - at) / LOPSIDED;
                        self.entries.insert(at, (*column, add(*column, None, coefficient)));
                    }
                }
            }
        } else {
            moved = self.entries.len() / 4;
            let merged = Vec::with_capacity(self.len.max(other.len) + 2);
            let mut own = std::mem::replace(&mut self.entries, merged).into_iter().peekable();
            let mut keep = |entry: (usize, F)| {
                if !entry.1.is_zero() {
                    self.entries.push(entry);
                }
            };
            for (column, coefficient) in other.iter() {
                while let Some(entry) = own.next_if(|entry| entry.0 < *column) {
                    keep(entry);
                }
                let earlier = own.next_if(|entry| entry.0 == *column).map(|entry| entry.1);
                keep((*column, add(*column, earlier.as_ref(), coefficient)));
            }
            own.for_each(keep);
        }
        self.len = len;
        budget.spend(steps + moved as u64)
    }
}
