//! A linear program over part of a network.

use super::members::Members;
use crate::kernel::{CellId, Kernel, SourceId};
use crate::math::hashing::HashSet;
use crate::math::sorting::SortCold;
use crate::reals::linear::LinearScalar;
use crate::reals::linear::algebra::{Measured, Ordered};
use crate::reals::linear::numbering::Numbering;
use crate::reals::linear::relation::{FieldOf, Relation, Waiting, readers, variable};
use crate::reals::linear::simplex::{Kink, Program, Variable};
use crate::reals::scalar::{Affine, Point, linear_form, nonlinear_form};
use crate::{Binary, Comparison, Primitive, Unary};

/// How many times its error a bound may be moved as it becomes the end of a range.
const OUTWARD: f64 = 4.0;

pub(in crate::reals::linear) struct Region<N: LinearScalar> {
    pub program: Program<FieldOf<N>>,
    pub numbering: Numbering,
    /// By row.
    pub sources: Vec<SourceId>,
    pub kinks: Vec<Kink>,
    /// The sources around it that are not linear, or not yet, and are no kinks.
    pub waiting: Vec<SourceId>,
    /// The sources that say `!=`, which are no rows.
    pub holes: Vec<SourceId>,
    pub(super) seen: HashSet<SourceId>,
}

impl<N: LinearScalar> Region<N> {
    pub(super) fn new() -> Self {
        Self {
            program: Program { variables: Vec::new(), rows: Vec::new(), blurred: Vec::new() },
            numbering: Numbering::default(),
            sources: Vec::new(),
            kinks: Vec::new(),
            waiting: Vec::new(),
            holes: Vec::new(),
            seen: HashSet::default(),
        }
    }

    /// All that linear relations and kinks link to `cell`, which is its first variable.
    pub(super) fn around(kernel: &Kernel, members: &Members, cell: CellId) -> Self {
        let (mut region, mut relations) = (Self::new(), Vec::new());
        region.numbering.column(cell);
        while let Some(&cell) = region.numbering.cells.get(region.program.variables.len()) {
            region.program.variables.push(variable::<N>(&kernel.store, cell));
            let known = relations.len();
            for source in readers(kernel, cell) {
                if !region.seen.insert(source) {
                    continue;
                }
                match members.read(kernel, source) {
                    Ok(Some(relation)) => relations.push(relation),
                    Ok(None) => region.add_single(kernel, source),
                    Err(Waiting) => match kink::<N>(kernel, source) {
                        Some(sides) => relations.extend(sides),
                        None => region.waiting.push(source),
                    },
                }
            }
            for cell in relations[known..].iter().flat_map(Relation::cells) {
                region.numbering.column(cell);
            }
        }
        // A chain is mostly wired from one end, and is cheapest to solve in that order.
        relations.sort_cold_by_key(|relation| relation.source);
        relations.iter().for_each(|relation| region.add(relation));
        let is_kink = |&row: &usize| region.sources[row - 1] == region.sources[row];
        region.kinks = (1..region.sources.len()).filter(is_kink).map(|at| [at - 1, at]).collect();
        region
    }

    /// Takes note of a relation whose only unknown, if any, is the newest variable.
    fn add_single(&mut self, kernel: &Kernel, source: SourceId) {
        let form = linear_form::<N>(kernel.rule(source), &kernel.store);
        let Some((affine, comparison)) = form.filter(|_| kernel.store.is_in_force(source)) else {
            return;
        };
        self.holes.extend((comparison == Comparison::NotEqual).then_some(source));
        if let Ok(relation) = Relation::of(&kernel.store, source, &affine, comparison)
            && let Some((side, bound)) = relation.bound()
            && let Some(Variable { ends, .. }) = self.program.variables.last_mut()
            && let Some(end) = &mut ends[side as usize]
        {
            // The range was rounded outward from this bound, and has lost sight of its error.
            let shift = end.at.minus(&bound).value.estimate().abs();
            if bound.error > end.at.error / 2.0 && shift <= OUTWARD * bound.error {
                end.at = Measured { error: bound.error + shift, ..bound };
            }
        }
    }

    pub(super) fn add(&mut self, relation: &Relation<N>) {
        if relation.comparison == Comparison::NotEqual {
            self.holes.push(relation.source);
        } else {
            self.program.blurred.extend(relation.is_blurred.then_some(self.sources.len()));
            self.program.rows.push((relation.form(&mut self.numbering), relation.comparison));
            self.sources.push(relation.source);
        }
    }
}

/// The two inequalities of an `abs`, a `min` or a `max`, of which one holds as an equation.
fn kink<N: LinearScalar>(kernel: &Kernel, source: SourceId) -> Option<[Relation<N>; 2]> {
    let (operands, result, sign) = match nonlinear_form::<N>(kernel.rule(source), &kernel.store)? {
        Primitive::Unary { operation: Unary::Abs, operand, result } => {
            ([(1, operand), (-1, operand)], result, -1)
        }
        Primitive::Binary { operation: Binary::Max, left, right, result } => {
            ([(1, left), (1, right)], result, -1)
        }
        Primitive::Binary { operation: Binary::Min, left, right, result } => {
            ([(-1, left), (-1, right)], result, 1)
        }
        _ => return None,
    };
    let [first, second] = operands.map(|(factor, operand)| {
        let terms: &[_] = match operand == result {
            true => &[(factor + sign, result)],
            false => &[(factor, operand), (sign, result)],
        };
        let terms = terms.iter().map(|&(factor, cell)| (N::Point::whole(factor), cell)).collect();
        let affine = Affine { terms, constant: N::Point::whole(0) };
        Relation::of(&kernel.store, source, &affine, Comparison::AtMost).ok()
    });
    Some([first?, second?])
}
