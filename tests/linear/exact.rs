//! Exact optima of small programs, by the textbook simplex method on a dense table of fractions.

use dashu_ratio::RBig;

#[derive(Clone, Debug, PartialEq)]
pub enum Optimum {
    Infeasible,
    Unbounded,
    At(RBig),
}

/// Each row is a basic variable, and the last is the objective. Each column is a nonbasic variable,
/// and the last is the constant.
struct Table {
    entries: Vec<Vec<RBig>>,
    basic: Vec<usize>,
    nonbasic: Vec<usize>,
}

impl Table {
    fn pivot(&mut self, row: usize, column: usize) {
        let pivot = std::mem::replace(&mut self.entries[row][column], RBig::NEG_ONE);
        let solved: Vec<RBig> = self.entries[row].iter().map(|entry| -entry / &pivot).collect();
        for other in &mut self.entries {
            let factor = std::mem::take(&mut other[column]);
            other.iter_mut().zip(&solved).for_each(|(entry, part)| *entry += &factor * part);
        }
        self.entries[row] = solved;
        std::mem::swap(&mut self.basic[row], &mut self.nonbasic[column]);
    }

    fn first_column(&self, row: usize, is_wanted: fn(&RBig) -> bool) -> Option<usize> {
        let columns = (0..self.nonbasic.len()).filter(|&at| is_wanted(&self.entries[row][at]));
        columns.min_by_key(|&at| self.nonbasic[at])
    }
}

/// The least of `costs` times free variables, with each row's weights times them at most its side.
pub fn minimum(costs: &[RBig], rows: &[(Vec<RBig>, RBig)]) -> Optimum {
    // A free variable is the difference of two that are not negative.
    let line = |weights: &[RBig], last: RBig| -> Vec<RBig> {
        weights.iter().flat_map(|weight| [weight.clone(), -weight]).chain([last]).collect()
    };
    let slack = |(weights, side): &(Vec<RBig>, RBig)| {
        line(weights, -side).into_iter().map(|entry| -entry).collect()
    };
    let (width, height) = (2 * costs.len(), rows.len());
    let mut table = Table {
        entries: rows.iter().map(slack).chain([line(costs, RBig::ZERO)]).collect(),
        basic: (width..width + height).collect(),
        nonbasic: (0..width).collect(),
    };
    let is_negative = |entry: &RBig| *entry < RBig::ZERO;
    while let Some(row) = (0..height)
        .filter(|&row| is_negative(&table.entries[row][width]))
        .min_by_key(|&row| table.basic[row])
    {
        let Some(column) = table.first_column(row, |entry| *entry > RBig::ZERO) else {
            return Optimum::Infeasible;
        };
        table.pivot(row, column);
    }
    while let Some(column) = table.first_column(height, is_negative) {
        let stops = (0..height).filter(|&row| is_negative(&table.entries[row][column]));
        let ratio = |row: usize| -&table.entries[row][width] / &table.entries[row][column];
        let Some(row) = stops.min_by_key(|&row| (ratio(row), table.basic[row])) else {
            return Optimum::Unbounded;
        };
        table.pivot(row, column);
    }
    Optimum::At(table.entries[height][width].clone())
}
