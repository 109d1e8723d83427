//! The revised simplex method with bounded variables, in plain floats. It only proposes.
//!
//! The variables are the program's own, then a *logical* one for each row, which equals the row's
//! sum. So every constraint is a bound. Bounds may be changed between runs, and each run starts from
//! the basis that the last one left.

mod crash;
mod dual;
mod lu;
mod primal;
mod scaling;
mod storage;

pub(super) use dual::Feasibility;

use self::lu::Lu;
use self::storage::{Entry, Lines, Marks, Vector};
use super::Side;
use crate::reals::linear::algebra::{Budget, Exhausted, scramble};

/// How far a scaled variable may be beyond a bound, relative to 1 plus the size of that.
const TOLERANCE: f64 = 1e-10;

/// A scaled entry of the tableau that is no larger is taken for rounding, and is dropped.
const NOISE: f64 = 1e-14;

/// The least that is pivoted on.
const LEAST_PIVOT: f64 = 1e-9;

/// How far the two ways of working out a pivot may differ, relative to its size.
const PIVOT_DRIFT: f64 = 1e-6;

/// A run is given up as going in circles after this many pivots for each variable.
const PIVOTS_TO_A_VARIABLE: usize = 20;

/// How many operations on plain floats count as one step of the budget.
const OPERATIONS_TO_A_STEP: usize = 4;

/// What fixes the value of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Place {
    Basic,
    At(Side),
    /// It is where it started, which is no bound.
    Start,
}

pub(super) struct Revised {
    /// The scaled matrix, with -1 for each logical variable.
    rows: Lines,
    columns: Lines,
    /// What 1 stands for, in each variable.
    units: Vec<f64>,
    /// By [`Side`]; infinite where there is none.
    bounds: Vec<[f64; 2]>,
    values: Vec<f64>,
    places: Vec<Place>,
    /// The variable at each position of the basis, and the position of each basic variable.
    basic: Vec<u32>,
    positions: Vec<u32>,
    lu: Lu,
    /// Reduced costs, and the weights that pricing divides by.
    costs: Vec<f64>,
    weights: Vec<f64>,
    /// The positions whose variables may be out of bounds.
    suspects: Marks,
    /// One row of the inverse of the basis, by step, and that row of the tableau.
    inverse_row: Vec<Entry>,
    row: Vec<Entry>,
    /// One column of the tableau.
    column: Vec<Entry>,
    /// Zero between uses: one as long as a column, and one as long as a row.
    short: Vector,
    long: Vector,
    /// Operations that the budget has not been told of.
    work: usize,
}

/// A number from 1 to 2 that has few bits, and no relation to that of another index.
pub(crate) fn jitter(index: usize) -> f64 {
    1.0 + (scramble(index as u64) >> 48) as f64 / 65536.0
}

fn tolerance(bound: f64) -> f64 {
    TOLERANCE * (1.0 + bound.abs())
}

impl Revised {
    /// Takes the coefficients of each row, the bounds of every variable, and where the program's own
    /// variables start. It needs a [`crash`](Self::crash) before its first run.
    pub fn new(
        coefficients: impl Iterator<Item = impl Iterator<Item = (usize, f64)>>,
        mut bounds: Vec<[f64; 2]>,
        mut values: Vec<f64>,
        budget: &mut Budget,
    ) -> Result<Self, Exhausted> {
        let (width, count) = (values.len(), bounds.len());
        let mut unscaled = Lines::new();
        for row in coefficients {
            unscaled.push(row.filter(|entry| entry.1.is_normal()).map(|(at, a)| (at as u32, a)));
        }
        budget.spend((unscaled.entries() + count) as u64)?;
        let ends = bounds.iter().enumerate().flat_map(|(at, ends)| ends.map(|end| (at, end)));
        let units = scaling::units(&unscaled, width, ends);
        let mut rows = Lines::new();
        for (row, logical) in (width..count).enumerate() {
            let line = unscaled.line_mut(row);
            line.iter_mut().for_each(|(at, a)| *a *= units[*at as usize] / units[logical]);
            rows.push(line.iter().copied().chain([(logical as u32, -1.0)]));
        }
        bounds.iter_mut().zip(&units).for_each(|(ends, unit)| *ends = ends.map(|end| end / unit));
        values.iter_mut().zip(&units).for_each(|(value, unit)| *value /= unit);
        values.resize(count, 0.0);
        let mut places = vec![Place::Start; width];
        places.resize(count, Place::Basic);
        Ok(Self {
            columns: rows.transposed(count),
            rows,
            units,
            bounds,
            values,
            places,
            basic: Vec::new(),
            positions: vec![0; count],
            lu: Lu::new(&Lines::new(), &Lines::new(), &mut Vec::new(), budget)?,
            costs: vec![0.0; count],
            weights: vec![1.0; count],
            suspects: Marks::new(count - width),
            inverse_row: Vec::new(),
            row: Vec::new(),
            column: Vec::new(),
            short: Vector::new(count - width),
            long: Vector::new(count),
            work: 0,
        })
    }

    pub fn unit(&self, variable: usize) -> f64 {
        self.units[variable]
    }

    pub fn places(&self) -> &[Place] {
        &self.places
    }

    /// The value of a variable, which is a bound if only rounding parts it from one.
    pub fn value(&self, variable: usize) -> f64 {
        let value = self.values[variable];
        let is_near = |bound: &f64| (bound - value).abs() < NOISE;
        self.bounds[variable].into_iter().find(is_near).unwrap_or(value) * self.units[variable]
    }

    /// Gives variables new bounds, and moves with them those that are not basic.
    pub fn set_bounds(&mut self, changes: impl Iterator<Item = (usize, [f64; 2])>) {
        let is_started = !self.basic.is_empty();
        for (variable, bounds) in changes {
            self.bounds[variable] = bounds.map(|bound| bound / self.units[variable]);
            if self.places[variable] != Place::Basic {
                let before = self.values[variable];
                self.rest(variable);
                if is_started && self.values[variable] != before {
                    self.load(variable, before - self.values[variable]);
                }
            } else if is_started {
                self.suspects.insert(self.positions[variable] as usize);
            }
        }
        if is_started {
            self.correct();
        }
    }

    /// Puts a nonbasic variable on its bound if it has one, or else within its bounds.
    fn rest(&mut self, variable: usize) {
        let (bounds, value) = (self.bounds[variable], self.values[variable]);
        let side = match self.places[variable] {
            Place::At(side) if bounds[side as usize].is_finite() => Some(side),
            Place::At(side) if bounds[!side as usize].is_finite() => Some(!side),
            _ if value <= bounds[0] => Some(Side::Lower),
            _ => (value >= bounds[1]).then_some(Side::Upper),
        };
        self.places[variable] = side.map_or(Place::Start, Place::At);
        self.values[variable] = side.map_or(value, |side| bounds[side as usize]);
    }

    /// Whether a nonbasic variable can move up, or else down.
    #[inline]
    fn can_move(&self, variable: usize, is_up: bool) -> bool {
        self.values[variable] != self.bounds[variable][usize::from(is_up)]
    }

    /// Adds a multiple of a variable's column to the short vector.
    fn load(&mut self, variable: usize, factor: f64) {
        for &(row, value) in self.columns.line(variable) {
            self.short.add(self.lu.steps[row as usize] as usize, factor * value);
        }
    }

    /// Moves the basic variables so that the rows change by the short vector.
    fn correct(&mut self) {
        self.work += self.lu.solve(&mut self.short, 0.0);
        self.short.drain(0.0, &mut self.column);
        self.shift_basics(-1.0);
    }

    /// Moves the basic variables as the one whose column is at hand moves by `distance`.
    fn shift_basics(&mut self, distance: f64) {
        for &(position, entry) in &self.column {
            self.values[self.basic[position as usize] as usize] -= distance * entry;
            self.suspects.insert(position as usize);
        }
        self.work += 2 * self.column.len();
    }

    /// Takes out of the basic values what rounding has put in.
    pub fn refine(&mut self) {
        for (step, &row) in self.lu.rows.iter().enumerate() {
            let terms = self.rows.line(row as usize).iter();
            self.short.add(step, -terms.map(|&(at, a)| a * self.values[at as usize]).sum::<f64>());
        }
        self.work += self.rows.entries();
        self.correct();
    }

    fn refactor(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        let before = self.basic.clone();
        self.lu = Lu::new(&self.rows, &self.columns, &mut self.basic, budget)?;
        before.iter().for_each(|&variable| self.places[variable as usize] = Place::Start);
        for (position, &variable) in self.basic.iter().enumerate() {
            self.places[variable as usize] = Place::Basic;
            self.positions[variable as usize] = position as u32;
            self.suspects.insert(position);
        }
        for variable in before.into_iter().map(|variable| variable as usize) {
            if self.places[variable] != Place::Basic {
                (self.values[variable], self.costs[variable]) = (0.0, 0.0);
                self.rest(variable);
            }
        }
        self.refine();
        Ok(())
    }

    /// Accounts for the work so far, and renews the factors if that is due.
    fn prepare(&mut self, budget: &mut Budget) -> Result<(), Exhausted> {
        budget.spend((1 + std::mem::take(&mut self.work) / OPERATIONS_TO_A_STEP) as u64)?;
        if self.lu.is_stale() { self.refactor(budget) } else { Ok(()) }
    }

    fn most_pivots(&self) -> usize {
        PIVOTS_TO_A_VARIABLE * self.values.len()
    }

    /// Works out the row of the tableau at `position`, over the nonbasic variables. The basic
    /// variable there is minus the sum of its entries times their variables.
    fn find_row(&mut self, position: usize) {
        self.short.add(position, 1.0);
        self.work += self.lu.solve_transposed(&mut self.short, NOISE);
        self.short.drain(NOISE, &mut self.inverse_row);
        for &(step, factor) in &self.inverse_row {
            let line = self.rows.line(self.lu.rows[step as usize] as usize);
            self.long.add_multiple(factor, line);
            self.work += line.len();
        }
        self.long.drain(NOISE, &mut self.row);
        self.row.retain(|entry| self.places[entry.0 as usize] != Place::Basic);
        self.work += 3 * self.row.len();
    }

    fn find_column(&mut self, variable: usize) {
        self.load(variable, 1.0);
        self.work += self.lu.solve(&mut self.short, NOISE);
        self.short.drain(NOISE, &mut self.column);
    }

    /// The entry where the row and the column at hand cross, if they agree on it.
    fn crossing(&self, position: usize, entering: usize) -> Option<f64> {
        let entry = |list: &[Entry], index: usize| {
            Some(list[list.binary_search_by_key(&(index as u32), |entry| entry.0).ok()?].1)
        };
        let (pivot, check) = (entry(&self.column, position)?, entry(&self.row, entering)?);
        ((pivot - check).abs() <= PIVOT_DRIFT * pivot.abs()).then_some(pivot)
    }

    /// Moves `entering` until the variable at `position` is at a bound, and exchanges the two.
    fn pivot(&mut self, (position, side): (usize, Side), entering: usize, pivot: f64) {
        let leaving = self.basic[position] as usize;
        let bound = self.bounds[leaving][side as usize];
        let distance = (self.values[leaving] - bound) / pivot;
        self.shift_basics(distance);
        self.values[entering] += distance;
        self.values[leaving] = bound;

        let price = self.costs[entering] / pivot;
        self.row.iter().for_each(|&(at, entry)| self.costs[at as usize] -= price * entry);
        (self.costs[entering], self.costs[leaving]) = (0.0, -price);
        (self.places[entering], self.places[leaving]) = (Place::Basic, Place::At(side));
        (self.basic[position], self.positions[entering]) = (entering as u32, position as u32);
        self.lu.update(position, pivot, &self.column);
    }
}
