//! A relation given as its rows.
//!
//! Rows are bits. Each value of each column knows the rows that hold it, as the words that are not
//! zero, so the table takes space in proportion to its size however many values it has. A firing
//! intersects, over the columns, the rows of the values still possible; a value that has none of
//! those rows goes.

use std::collections::BTreeMap;

use smallvec::{SmallVec, smallvec};

use super::Int;
use super::case::Case;
use super::constraint::{Asserted, Constraint};
use super::domain::{Whole, to_i64};
use super::view::{Domains, View};
use crate::math::hashing::HashMap;
use crate::{
    Cell, Change, Contradiction, Cost, Expr, Firing, InvalidValue, Operand, Status, Wiring,
};

type Rows = SmallVec<[u64; 64]>;

impl Wiring<'_> {
    /// The values of `cells`, in order, are one of `rows`.
    ///
    /// Every value left to a cell is in a row that is still possible. A row of the wrong length is
    /// an error, and having no rows is a conflict.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let (size, price) = (net.cell::<Int>("size"), net.cell::<Int>("price"));
    /// net.wire(|w| w.table([size, price], [[1, 30], [2, 45], [3, 45], [4, 80]]))?;
    /// net.set(price, 40..=50)?;
    /// assert_eq!(net.content(size).to_string(), "2..=3");
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn table(
        &mut self,
        cells: impl IntoIterator<Item: Operand<Int>>,
        rows: impl IntoIterator<Item: IntoIterator<Item: Whole>>,
    ) {
        let cells: Vec<_> = cells.into_iter().map(Expr::of).collect();
        let rows = rows.into_iter().enumerate().map(|(number, row)| {
            let row = row.into_iter().map(to_i64).collect::<Result<Vec<_>, _>>()?;
            match (row.len(), cells.len()) {
                (values, cells) if values == cells => Ok(row),
                (values, cells) => Err(InvalidValue::new(format!(
                    "row {number} of the table has length {values}, but there are {cells} cells"
                ))),
            }
        });
        self.described(
            |text| text.call("table", &cells),
            |w| {
                let cells: Vec<_> = cells.iter().map(|cell| w.lower(cell)).collect();
                match rows.collect() {
                    Ok(rows) => w.allow_rows(&cells, rows),
                    Err(cause) => w.fail(cause),
                }
            },
        );
    }

    pub(super) fn allow_rows(&mut self, cells: &[Cell<Int>], rows: Vec<Vec<i64>>) {
        let Some(table) = Table::new(cells, rows) else { return self.contradict(no_row()) };
        for column in &table.columns {
            self.tell(column.cell, column.values.clone());
        }
        if table.columns.len() > 1 {
            self.add(Asserted(table));
        }
    }
}

fn no_row() -> Contradiction {
    Contradiction::because("no row fits")
}

/// Takes for granted that each cell has been told the values of its column.
struct Table {
    /// One for each distinct cell.
    columns: Vec<Column>,
    words: usize,
}

struct Column {
    cell: Cell<Int>,
    values: Int,
    /// In order of value.
    supports: Vec<Support>,
}

struct Support {
    value: i64,
    words: Vec<(usize, u64)>,
}

impl Support {
    fn meets(&self, rows: &[u64]) -> bool {
        self.words.iter().any(|&(word, bits)| rows[word] & bits != 0)
    }
}

impl Column {
    fn new(cell: Cell<Int>, entries: impl Iterator<Item = i64>) -> Option<Self> {
        let mut supports = BTreeMap::<i64, Vec<(usize, u64)>>::new();
        for (row, value) in entries.enumerate() {
            let (words, bit) = (supports.entry(value).or_default(), 1 << (row % 64));
            match words.last_mut() {
                Some((word, bits)) if *word == row / 64 => *bits |= bit,
                _ => words.push((row / 64, bit)),
            }
        }
        let values = Int::from_sorted_runs(supports.keys().map(|&value| (value, value)))?;
        let supports =
            supports.into_iter().map(|(value, words)| Support { value, words }).collect();
        Some(Self { cell, values, supports })
    }

    /// The supports of the values between the bounds of `domain`.
    fn within(&self, domain: &Int) -> &[Support] {
        let start = self.supports.partition_point(|support| support.value < domain.min());
        let end = self.supports.partition_point(|support| support.value <= domain.max());
        &self.supports[start..end]
    }

    /// Keeps the rows whose entry here is in `domain`, and says whether any are left.
    fn filter(&self, domain: &Int, rows: &mut Rows) -> bool {
        let mut kept: Rows = smallvec![0; rows.len()];
        for support in self.within(domain).iter().filter(|support| domain.contains(support.value)) {
            support.words.iter().for_each(|&(word, bits)| kept[word] |= bits);
        }
        rows.iter_mut().zip(&kept).for_each(|(rows, kept)| *rows &= kept);
        rows.iter().any(|&word| word != 0)
    }
}

impl Table {
    /// Takes rows as long as `cells`. `None` if no row can hold.
    fn new(cells: &[Cell<Int>], mut rows: Vec<Vec<i64>>) -> Option<Self> {
        let mut first_places = HashMap::default();
        let mut distinct = Vec::new();
        for (place, &cell) in cells.iter().enumerate() {
            match *first_places.entry(cell).or_insert(place) {
                first if first == place => distinct.push(place),
                first => rows.retain(|row| row[first] == row[place]),
            }
        }
        let column = |place: usize| Column::new(cells[place], rows.iter().map(|row| row[place]));
        let columns = distinct.into_iter().map(column).collect::<Option<_>>()?;
        (!rows.is_empty()).then_some(Self { columns, words: rows.len().div_ceil(64) })
    }

    fn possible_rows(&self, domains: &impl Domains) -> Option<Rows> {
        let mut rows = smallvec![u64::MAX; self.words];
        let mut columns = self.columns.iter();
        columns.all(|column| column.filter(domains.of(column.cell), &mut rows)).then_some(rows)
    }
}

impl Constraint for Table {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.columns.iter().for_each(|column| link(column.cell, Change::ANY));
    }

    fn cost(&self) -> Cost {
        Cost::Medium
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let rows = self.possible_rows(firing).ok_or_else(no_row)?;
        let mut open = 0;
        for column in &self.columns {
            let supports = column.within(firing.of(column.cell));
            let mut supported = supports.iter().filter(|support| support.meets(&rows));
            let min = supported.next().expect("a possible row has a possible entry").value;
            let max = supported.next_back().map_or(min, |support| support.value);
            let view = View::from(column.cell);
            view.clamp(firing, min.into(), max.into())?;
            for support in column.within(firing.of(column.cell)) {
                if !support.meets(&rows) {
                    view.remove(firing, support.value.into())?;
                }
            }
            open += usize::from(min != max);
        }
        Ok(if open <= 1 { Status::Finished } else { Status::AtFixpoint })
    }

    /// Cites, column by column, the lost values that rule out a row not yet accounted for.
    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        if self.possible_rows(case).is_some() {
            return false;
        }
        let mut rows: Rows = smallvec![u64::MAX; self.words];
        let start = self.columns.iter().position(|column| case.supposes(column.cell)).unwrap_or(0);
        for column in self.columns[start..].iter().chain(&self.columns[..start]) {
            let domain = case.of(column.cell).clone();
            let needed =
                |support: &&Support| !domain.contains(support.value) && support.meets(&rows);
            let lost = || column.supports.iter().filter(needed).map(|support| support.value);
            if let Some(below) = lost().take_while(|&value| value < domain.min()).last() {
                case.at_least(column.cell, i128::from(below) + 1);
            }
            if let Some(above) = lost().find(|&value| value > domain.max()) {
                case.at_most(column.cell, i128::from(above) - 1);
            }
            for hole in lost().filter(|value| (domain.min()..domain.max()).contains(value)) {
                case.differs(column.cell, hole.into());
            }
            if !column.filter(&domain, &mut rows) {
                break;
            }
        }
        true
    }
}
