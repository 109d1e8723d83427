use crate::kernel::CellId;
use crate::math::hashing::HashMap;

/// Gives cells the numbers of columns, in the order in which they are met.
#[derive(Default)]
pub(super) struct Numbering {
    pub cells: Vec<CellId>,
    columns: HashMap<CellId, usize>,
}

impl Numbering {
    pub fn column(&mut self, cell: CellId) -> usize {
        *self.columns.entry(cell).or_insert_with(|| {
            self.cells.push(cell);
            self.cells.len() - 1
        })
    }
}
