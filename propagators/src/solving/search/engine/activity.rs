//! Variables in the order of their part in recent dead ends.

use super::problem::VariableId;

/// Each dead end counts this many times as much as the one before.
const GROWTH: f64 = 1.0 / 0.95;

/// All scores are scaled down when a bump passes this.
const LARGEST_BUMP: f64 = 1e100;

const ABSENT: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Standing {
    /// Variables with few values go first: one decision on them says more.
    is_small: bool,
    score: f64,
    place: u32,
}

/// A binary heap that knows where each variable is.
pub(super) struct Activity {
    standings: Vec<Standing>,
    heap: Vec<VariableId>,
    /// Variables that were decided when they came to the top, until backtracking frees them.
    parked: Vec<VariableId>,
    bump: f64,
}

impl Default for Activity {
    fn default() -> Self {
        Self { standings: Vec::new(), heap: Vec::new(), parked: Vec::new(), bump: 1.0 }
    }
}

impl Activity {
    #[inline]
    pub fn bump(&mut self, id: VariableId, is_small: bool) {
        if self.standings.len() <= id.index() {
            self.standings.resize(id.index() + 1, Standing { is_small, score: 0.0, place: ABSENT });
        }
        let standing = &mut self.standings[id.index()];
        let is_new = standing.score == 0.0;
        (standing.is_small, standing.score) = (is_small, standing.score + self.bump);
        match standing.place {
            ABSENT if is_new => self.insert(id),
            ABSENT => {}
            place => self.sift_up(place as usize, id),
        }
    }

    pub fn decay(&mut self) {
        self.bump *= GROWTH;
        if self.bump > LARGEST_BUMP {
            self.standings.iter_mut().for_each(|standing| standing.score /= LARGEST_BUMP);
            self.bump /= LARGEST_BUMP;
        }
    }

    #[inline]
    pub fn peek(&self) -> Option<VariableId> {
        self.heap.first().copied()
    }

    /// Sets the top variable aside.
    pub fn park(&mut self) {
        let top = self.heap.swap_remove(0);
        self.standings[top.index()].place = ABSENT;
        self.parked.push(top);
        if let Some(&moved) = self.heap.first() {
            self.sift_down(moved);
        }
    }

    #[inline]
    pub fn parked(&self) -> usize {
        self.parked.len()
    }

    /// Brings back all but the first `kept` of the variables set aside.
    #[inline]
    pub fn unpark(&mut self, kept: usize) {
        while self.parked.len() > kept
            && let Some(id) = self.parked.pop()
        {
            self.insert(id);
        }
    }

    fn insert(&mut self, id: VariableId) {
        if self.standings[id.index()].place == ABSENT {
            self.heap.push(id);
            self.sift_up(self.heap.len() - 1, id);
        }
    }

    #[inline]
    fn key(&self, id: VariableId) -> (bool, f64) {
        let standing = &self.standings[id.index()];
        (standing.is_small, standing.score)
    }

    #[inline]
    fn put(&mut self, place: usize, id: VariableId) {
        self.heap[place] = id;
        self.standings[id.index()].place = place as u32;
    }

    fn sift_up(&mut self, mut place: usize, id: VariableId) {
        let key = self.key(id);
        while place > 0 && self.key(self.heap[(place - 1) / 2]) < key {
            self.put(place, self.heap[(place - 1) / 2]);
            place = (place - 1) / 2;
        }
        self.put(place, id);
    }

    fn sift_down(&mut self, id: VariableId) {
        let (key, mut place) = (self.key(id), 0);
        while let Some(&left) = self.heap.get(2 * place + 1) {
            let (below, child) = match self.heap.get(2 * place + 2) {
                Some(&right) if self.key(right) > self.key(left) => (2 * place + 2, right),
                _ => (2 * place + 1, left),
            };
            if self.key(child) <= key {
                break;
            }
            self.put(place, child);
            place = below;
        }
        self.put(place, id);
    }
}
