//! Linear programs in the MPS format, as Netlib has them.

use std::collections::HashMap;
use std::error::Error;

use propagators::{Cell, Network, Real, expr};

use crate::random::Random;

/// The least and the greatest value; infinite where there is none.
pub type Range = (f64, f64);

#[derive(Clone, Default)]
pub struct Row {
    pub terms: Vec<(usize, f64)>,
    pub range: Range,
}

/// To minimise the costs times the variables, plus the offset.
#[derive(Clone, Default)]
pub struct Program {
    pub ranges: Vec<Range>,
    pub costs: Vec<f64>,
    pub offset: f64,
    pub rows: Vec<Row>,
}

/// Each name and optimum in a list that has one pair to a line.
pub fn optima(text: &str) -> Vec<(&str, f64)> {
    let pairs = text.lines().filter_map(|line| line.split_once(' '));
    pairs.map(|(name, optimum)| (name, optimum.parse().expect("a number"))).collect()
}

impl Program {
    pub fn parse(text: &str) -> Result<Self, Box<dyn Error>> {
        let (mut program, mut section, mut objective) = (Self::default(), "", None);
        let (mut rows, mut columns) = (HashMap::new(), HashMap::<_, usize>::new());
        for line in text.lines().filter(|line| !line.starts_with('*') && !line.trim().is_empty()) {
            let words: Vec<&str> = line.split_whitespace().collect();
            match (section, &words[..]) {
                _ if !line.starts_with(' ') => section = words[0],
                ("ROWS", &["N", name]) => objective = objective.or(Some(name)),
                ("ROWS", &[kind, name]) => {
                    let end = |open, end: f64| if kind == open { end } else { 0.0 };
                    let range = (end("L", f64::NEG_INFINITY), end("G", f64::INFINITY));
                    rows.insert(name, program.rows.len());
                    program.rows.push(Row { terms: Vec::new(), range });
                }
                ("BOUNDS", &[kind, ..]) => {
                    let has_value = matches!(kind, "LO" | "UP" | "FX");
                    let name = words[words.len() - 1 - usize::from(has_value)];
                    let value = if has_value { words[words.len() - 1].parse()? } else { 0.0 };
                    let range = &mut program.ranges[*columns.get(name).ok_or(line)?];
                    *range = match kind {
                        "LO" => (value, range.1),
                        "UP" => (range.0, value),
                        "FX" => (value, value),
                        "MI" => (f64::NEG_INFINITY, range.1),
                        "PL" => (range.0, f64::INFINITY),
                        "FR" => (f64::NEG_INFINITY, f64::INFINITY),
                        _ => return Err(line.into()),
                    };
                }
                ("COLUMNS", &[name, ref pairs @ ..]) => {
                    let column = *columns.entry(name).or_insert(program.costs.len());
                    program.costs.resize(columns.len(), 0.0);
                    program.ranges.resize(columns.len(), (0.0, f64::INFINITY));
                    for pair in pairs.chunks_exact(2) {
                        if let Some(&row) = rows.get(pair[0]) {
                            program.rows[row].terms.push((column, pair[1].parse()?));
                        } else if objective == Some(pair[0]) {
                            program.costs[column] = pair[1].parse()?;
                        }
                    }
                }
                ("RHS" | "RANGES", _) => {
                    // The name of the set may be left out.
                    for pair in words[words.len() % 2..].chunks_exact(2) {
                        let value: f64 = pair[1].parse()?;
                        let Some(&row) = rows.get(pair[0]) else {
                            program.offset -= if objective == Some(pair[0]) { value } else { 0.0 };
                            continue;
                        };
                        let range = &mut program.rows[row].range;
                        *range = match *range {
                            (lo, hi) if section == "RHS" => (lo + value, hi + value),
                            (lo, hi) if lo.is_infinite() || (lo == hi && value < 0.0) => {
                                (hi - value.abs(), hi)
                            }
                            (lo, _) => (lo, lo + value.abs()),
                        };
                    }
                }
                _ => return Err(line.into()),
            }
        }
        Ok(program)
    }

    /// The same program, with its rows and its variables in another order.
    pub fn shuffled(&self, seed: u64) -> Self {
        let (mut random, mut other) = (Random(seed), self.clone());
        let mut places: Vec<usize> = (0..self.costs.len()).collect();
        (1..places.len()).for_each(|last| places.swap(last, random.below(last + 1)));
        (1..other.rows.len()).for_each(|last| other.rows.swap(last, random.below(last + 1)));
        for (from, &to) in places.iter().enumerate() {
            (other.costs[to], other.ranges[to]) = (self.costs[from], self.ranges[from]);
        }
        for row in &mut other.rows {
            row.terms.iter_mut().for_each(|term| term.0 = places[term.0]);
            row.terms.sort_by_key(|term| term.0);
        }
        other
    }

    /// Wires it in one call, and returns the variables and the objective.
    pub fn wire(
        &self,
        net: &mut Network,
    ) -> Result<(Vec<Cell<Real>>, Cell<Real>), propagators::Error> {
        net.wire(|w| {
            let x = w.cells::<Real>("x", self.costs.len());
            x.iter().zip(&self.ranges).for_each(|(&cell, &(lo, hi))| w.tell(cell, lo..=hi));
            for Row { terms, range: (lo, hi) } in &self.rows {
                let sum = expr::sum::<Real>(terms.iter().map(|&(at, factor)| x[at] * factor));
                if lo == hi {
                    w.equate(sum, *lo);
                    continue;
                }
                if lo.is_finite() {
                    w.require(expr::at_least(&sum, *lo));
                }
                if hi.is_finite() {
                    w.require(expr::at_most(&sum, *hi));
                }
            }
            let costs = x.iter().zip(&self.costs).filter(|(_, cost)| **cost != 0.0);
            let total = expr::sum::<Real>(costs.map(|(&cell, &cost)| cell * cost)) + self.offset;
            (x.clone(), w.cell_for::<Real>(total))
        })
    }
}
