//! Sparse matrices and vectors of plain floats.

/// An index and its coefficient.
pub(super) type Entry = (u32, f64);

/// The rows or the columns of a matrix, end to end.
pub(super) struct Lines {
    starts: Vec<u32>,
    entries: Vec<Entry>,
}

impl Lines {
    pub fn new() -> Self {
        Self { starts: vec![0], entries: Vec::new() }
    }

    /// Sorts entries into the `count` lines that they name.
    pub fn gather(count: usize, entries: impl Iterator<Item = (u32, Entry)> + Clone) -> Self {
        let mut starts = vec![0; count + 2];
        entries.clone().for_each(|(line, _)| starts[line as usize + 2] += 1);
        (2..count + 2).for_each(|line| starts[line] += starts[line - 1]);
        let mut sorted = vec![(0, 0.0); starts[count + 1] as usize];
        entries.for_each(|(line, entry)| {
            let next = &mut starts[line as usize + 1];
            sorted[*next as usize] = entry;
            *next += 1;
        });
        starts.pop();
        Self { starts, entries: sorted }
    }

    pub fn transposed(&self, count: usize) -> Self {
        let entries = (0..self.len()).flat_map(|line| {
            self.line(line).iter().map(move |&(index, value)| (index, (line as u32, value)))
        });
        Self::gather(count, entries)
    }

    pub fn push(&mut self, line: impl IntoIterator<Item = Entry>) {
        self.entries.extend(line);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn entries(&self) -> usize {
        self.entries.len()
    }

    #[inline]
    pub fn line(&self, line: usize) -> &[Entry] {
        &self.entries[self.starts[line] as usize..self.starts[line + 1] as usize]
    }

    pub fn line_mut(&mut self, line: usize) -> &mut [Entry] {
        &mut self.entries[self.starts[line] as usize..self.starts[line + 1] as usize]
    }
}

/// A set of indices, as one bit each.
#[derive(Clone)]
pub(super) struct Marks(Vec<u64>);

impl Marks {
    pub fn new(len: usize) -> Self {
        Self(vec![0; len.div_ceil(64)])
    }

    #[inline]
    pub fn insert(&mut self, index: usize) {
        self.0[index / 64] |= 1 << (index % 64);
    }

    /// Visits the indices in order, and keeps those for which `keep` is true.
    #[inline]
    pub fn retain(&mut self, mut keep: impl FnMut(usize) -> bool) {
        for (at, word) in self.0.iter_mut().enumerate() {
            let mut rest = *word;
            while rest != 0 {
                let bit = rest.trailing_zeros();
                rest &= rest - 1;
                *word ^= u64::from(!keep(at * 64 + bit as usize)) << bit;
            }
        }
    }
}

/// A dense vector that knows where it may not be zero, so that work on it follows its entries.
pub(super) struct Vector {
    pub values: Vec<f64>,
    marks: Marks,
}

impl Vector {
    pub fn new(len: usize) -> Self {
        Self { values: vec![0.0; len], marks: Marks::new(len) }
    }

    #[inline]
    pub fn add(&mut self, index: usize, value: f64) {
        self.values[index] += value;
        self.marks.insert(index);
    }

    #[inline]
    pub fn add_multiple(&mut self, factor: f64, line: &[Entry]) {
        line.iter().for_each(|&(index, value)| self.add(index as usize, factor * value));
    }

    /// Moves the entries larger than `floor` to `list`, and leaves zero.
    pub fn drain(&mut self, floor: f64, list: &mut Vec<Entry>) {
        list.clear();
        self.marks.retain(|index| {
            let value = std::mem::take(&mut self.values[index]);
            if value.abs() > floor {
                list.push((index as u32, value));
            }
            false
        });
    }

    /// Solves with a triangular matrix, given by its columns without the diagonal, and by the
    /// reciprocals of that. Returns how many entries it used.
    #[inline]
    pub fn substitute<const IS_LOWER: bool>(
        &mut self,
        columns: &Lines,
        reciprocal: impl Fn(usize) -> f64,
        floor: f64,
    ) -> usize {
        let (words, mut work) = (self.marks.0.len(), 0);
        for step in 0..words {
            let (at, mut done) = (if IS_LOWER { step } else { words - 1 - step }, 0);
            // A column may mark more of the word in hand, so that is read afresh each time.
            while let rest @ 1.. = self.marks.0[at] & !done {
                let bit = if IS_LOWER { rest.trailing_zeros() } else { rest.ilog2() };
                done |= 1 << bit;
                let index = at * 64 + bit as usize;
                let value = self.values[index] * reciprocal(index);
                self.values[index] = value;
                if value.abs() > floor {
                    let column = columns.line(index);
                    self.add_multiple(-value, column);
                    work += column.len() + 1;
                }
            }
        }
        work + words / 8
    }
}
