//! Orders relations into a tape.
//!
//! Once some cells are taken as inputs, a relation with one cell left gives that cell, if it can do
//! so as a function. A relation with none left is a condition on the inputs.

use std::collections::VecDeque;
use std::marker::PhantomData;

use smallvec::{SmallVec, smallvec};

use super::relation::{Allowed, Continuum, Relation};
use super::tape::{Node, Operation, Tape};
use crate::kernel::{CellId, Interrupt, Kernel, SourceId};
use crate::math::hashing::HashMap;
use crate::{Binary, Comparison, Interval};

pub(crate) struct Builder<'a, L> {
    kernel: &'a Kernel,
    pub tape: Tape,
    places: HashMap<CellId, usize>,
    /// The sources met; `None` for one that is on the tape or is no relation.
    waiting: HashMap<SourceId, Option<Waiting>>,
    /// Relations that can run as they were written, which go first, and then the others.
    ready: [VecDeque<SourceId>; 2],
    /// How many more links it may follow.
    pub budget: usize,
    /// Once it is due, the tape is left unfinished.
    interrupt: Interrupt<'a>,
    lattice: PhantomData<L>,
}

struct Waiting {
    relation: Relation,
    /// How many of its cells are neither constant nor on the tape.
    missing: usize,
}

impl<'a, L: Continuum> Builder<'a, L> {
    pub fn new(kernel: &'a Kernel, budget: usize, interrupt: Interrupt<'a>) -> Self {
        let tape = Tape { is_tolerant: L::IS_TOLERANT, ..Tape::default() };
        let (places, waiting, ready) = Default::default();
        Self { kernel, tape, places, waiting, ready, budget, interrupt, lattice: PhantomData }
    }

    pub fn place(&self, cell: CellId) -> Option<usize> {
        self.places.get(&cell).copied()
    }

    /// Has the next [`assume`](Self::assume) start with a relation, if it has just one unknown.
    pub fn admit(&mut self, source: SourceId, relation: &Relation) {
        let missing = relation.cells().into_iter().filter(|&cell| self.is_missing(cell));
        if missing.take(2).count() == 1 {
            self.waiting.insert(source, Some(Waiting { relation: relation.clone(), missing: 1 }));
            self.ready[0].push_back(source);
        }
    }

    /// Takes as inputs those of `cells` that are not on the tape, and adds all that follows.
    pub fn assume(&mut self, cells: impl IntoIterator<Item = CellId>) {
        for cell in cells {
            if self.place(cell).is_none() && !self.interrupt.is_due() {
                self.tape.inputs.push(self.tape.nodes.len());
                self.define(cell, Operation::Input, None);
            }
        }
        while let Some(source) = self.ready.iter_mut().find_map(VecDeque::pop_front)
            && !self.interrupt.is_due()
        {
            let Some(waiting) = self.waiting.insert(source, None).flatten() else { continue };
            let cells = waiting.relation.cells();
            match cells.into_iter().find(|&cell| self.is_missing(cell)) {
                None => self.check(&waiting.relation, source),
                Some(cell) if self.solve(&waiting.relation, cell, source).is_some() => {}
                Some(_) => drop(self.waiting.insert(source, Some(waiting))),
            }
        }
    }

    fn is_missing(&self, cell: CellId) -> bool {
        self.place(cell).is_none() && L::constant(self.kernel, cell).is_none()
    }

    fn push(&mut self, operation: Operation, allowed: Allowed, source: Option<SourceId>) -> usize {
        let nodes = &mut self.tape.nodes;
        let is_linear = match operation {
            Operation::Binary(Binary::Product, [left, _]) if nodes[left].is_constant() => true,
            Operation::Binary(Binary::Product | Binary::Quotient, [_, right]) => {
                nodes[right].is_constant()
            }
            Operation::Unary(..) | Operation::Binary(..) => false,
            _ => true,
        };
        let node = Node { operation, allowed, is_curved: false, cell: None, source };
        let is_curved = !is_linear || node.operands().any(|at| nodes[at].is_curved);
        nodes.push(Node { is_curved, ..node });
        nodes.len() - 1
    }

    /// The node of a cell that is not missing.
    fn node(&mut self, cell: CellId) -> usize {
        self.place(cell).unwrap_or_else(|| {
            let value = L::constant(self.kernel, cell).expect("the cell is not missing");
            let place = self.push(Operation::Constant, value.into(), None);
            self.places.insert(cell, place);
            place
        })
    }

    /// Puts `cell` on the tape, and queues the relations that this leaves with one cell or none.
    fn define(&mut self, cell: CellId, operation: Operation, source: Option<SourceId>) -> usize {
        let kernel = self.kernel;
        let place = self.push(operation, L::allowed(kernel, cell), source);
        self.tape.nodes[place].cell = Some(cell);

        let links = kernel.store.links(cell).iter().take(self.budget);
        let mut users: Vec<SourceId> = links.map(|link| link.target()).collect();
        self.budget -= users.len();
        users.sort_unstable();
        users.dedup();
        for &user in &users {
            if !self.waiting.contains_key(&user) && !self.interrupt.is_due() {
                let relation = L::relation(kernel, user).filter(|relation| {
                    kernel.store.is_in_force(user) && relation.cells().contains(&cell)
                });
                let waiting = relation.map(|relation| {
                    let cells = relation.cells();
                    self.budget = self.budget.saturating_sub(cells.len());
                    let missing = cells.into_iter().filter(|&cell| self.is_missing(cell)).count();
                    Waiting { relation, missing }
                });
                self.waiting.insert(user, waiting);
            }
        }
        self.places.insert(cell, place);
        for user in users {
            let Some(Some(waiting)) = self.waiting.get_mut(&user) else { continue };
            waiting.missing -= 1;
            if waiting.missing <= 1 {
                let output = waiting.relation.output();
                let is_forward = output.is_some_and(|output| self.is_missing(output));
                self.ready[usize::from(!is_forward)].push_back(user);
            }
        }
        place
    }

    /// Adds the one missing cell of a relation, if it is a function of the others.
    fn solve(&mut self, relation: &Relation, cell: CellId, source: SourceId) -> Option<()> {
        let is_nonzero = |cell| L::constant(self.kernel, cell).is_some_and(|of| !of.contains(0.0));
        let mut is_divisor = false;
        let operation = match *relation {
            Relation::Linear { ref terms, constant, comparison: Comparison::Equal, .. } => {
                let (own, _) =
                    *terms.iter().find(|term| term.1 == cell && !term.0.contains(0.0))?;
                let others = terms.iter().filter(|term| term.1 != cell);
                let others = others.map(|&(factor, other)| (-factor / own, self.node(other)));
                Operation::Sum(others.collect(), -constant / own)
            }
            Relation::Unary { operation, operand, .. } if operand != cell => {
                Operation::Unary(operation, self.node(operand))
            }
            Relation::Binary { operation, operands, .. } if !operands.contains(&cell) => {
                Operation::Binary(operation, operands.map(|operand| self.node(operand)))
            }
            Relation::Binary { operation, operands: [left, right], result }
                if left != right && result != cell =>
            {
                let other = if left == cell { right } else { left };
                let is_invertible = is_nonzero(other) || is_nonzero(result);
                let [other, result] = [other, result].map(|cell| self.node(cell));
                match operation {
                    Binary::Quotient if left == cell => self.dividend(result, other, source),
                    Binary::Quotient if is_invertible => {
                        is_divisor = true;
                        Operation::Binary(Binary::Quotient, [other, result])
                    }
                    Binary::Product if is_invertible => {
                        Operation::Binary(Binary::Quotient, [result, other])
                    }
                    _ => return None,
                }
            }
            _ => return None,
        };
        let place = self.define(cell, operation, Some(source));
        self.tape.nodes[place].allowed.holes.extend(is_divisor.then_some(0.0));
        Some(())
    }

    /// `quotient * divisor`, where the divisor may not be zero.
    fn dividend(&mut self, quotient: usize, mut divisor: usize, source: SourceId) -> Operation {
        if !self.tape.nodes[divisor].is_constant() {
            let copy = Operation::Sum(smallvec![(Interval::ONE, divisor)], Interval::ZERO);
            divisor = self.push(copy, compared_with_zero(Comparison::NotEqual), Some(source));
        }
        Operation::Binary(Binary::Product, [quotient, divisor])
    }

    /// Adds a relation whose cells are all there.
    fn check(&mut self, relation: &Relation, source: SourceId) {
        let (value, expected) = match *relation {
            Relation::Linear { ref terms, constant, comparison, .. } => {
                let terms = terms.iter().map(|&(factor, cell)| (factor, self.node(cell)));
                let terms: SmallVec<[_; 2]> = terms.collect();
                // A bound on an input is its own too, so that a search can tell what rests on it.
                if let ([(factor, at)], Comparison::Less | Comparison::AtMost) =
                    (&terms[..], comparison)
                    && self.tape.nodes[*at].is_input()
                {
                    let range = &mut self.tape.nodes[*at].allowed.range;
                    *range = (Interval::NON_POSITIVE - constant).mul_rev(*factor, *range);
                }
                return self.require(Operation::Sum(terms, constant), comparison, source);
            }
            Relation::Unary { operation, operand, result } => {
                (Operation::Unary(operation, self.node(operand)), result)
            }
            // Multiplied out, it has no pole, and no cancellation where both parts are near zero.
            Relation::Binary { operation: Binary::Quotient, operands: [left, right], result } => {
                let [quotient, divisor] = [result, right].map(|cell| self.node(cell));
                (self.dividend(quotient, divisor, source), left)
            }
            Relation::Binary { operation, operands, result } => {
                // `0*x == 0` is no equation, and counted as one would make the system singular.
                let [left, right] =
                    operands.map(|cell| L::constant(self.kernel, cell).unwrap_or(Interval::ENTIRE));
                let value = Interval::binary(operation, left, right);
                if value.is_point()
                    && L::constant(self.kernel, result) == Some(value)
                    && Interval::binary_slopes(operation, left, right).is_some()
                {
                    return;
                }
                (Operation::Binary(operation, operands.map(|cell| self.node(cell))), result)
            }
        };
        let value = self.push(value, Interval::ENTIRE.into(), Some(source));
        let terms = smallvec![(Interval::ONE, value), (-Interval::ONE, self.node(expected))];
        self.require(Operation::Sum(terms, Interval::ZERO), Comparison::Equal, source);
    }

    fn require(&mut self, sum: Operation, comparison: Comparison, source: SourceId) {
        let place = self.push(sum, compared_with_zero(comparison), Some(source));
        self.tape.equations.extend((comparison == Comparison::Equal).then_some(place));
    }
}

fn compared_with_zero(comparison: Comparison) -> Allowed {
    let is_strict = matches!(comparison, Comparison::Less | Comparison::NotEqual);
    let holes = is_strict.then_some(0.0).into_iter().collect();
    Allowed { range: Interval::closure_of(comparison), holes }
}
