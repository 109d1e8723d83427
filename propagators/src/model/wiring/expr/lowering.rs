//! Turns expression trees into hidden cells and propagators.

use std::any::{Any, TypeId};
use std::collections::VecDeque;

use super::Expr;
use super::equality::Same;
use super::native::wire_equality_of;
use crate::math::hashing::HashMap;
use crate::model::wiring::boolean::Literal;
use crate::{Cell, Merge, Wiring};

/// How many nested operations use the call stack before deeper ones wait in a queue.
const DIRECT_DEPTH: usize = 16;

type Job = Box<dyn FnOnce(&mut Wiring<'_>)>;

/// What lowering keeps between relations. It is valid behind one gate only, as what was wired for
/// a shared expression holds no longer than its premise or branch does.
#[derive(Default)]
pub(crate) struct Lowering {
    /// By address and type of result. Each entry holds its expression, so the address stays taken.
    shared: HashMap<(usize, TypeId), Box<dyn Any>>,
    depth: usize,
    waiting: VecDeque<Job>,
    wants_range: bool,
    /// Where what is being wired must be defined; `None` for everywhere.
    pub(crate) guard: Option<Literal>,
    /// Whether the propagators being added may overflow where the guard does not hold.
    pub(super) is_lenient: bool,
}

impl Lowering {
    pub(super) fn remember<L: Merge, T: Any>(&mut self, expr: &Expr<L>, result: T) {
        if let Some(key) = key::<L, T>(expr) {
            self.shared.insert(key, Box::new((result, expr.clone())));
        }
    }

    pub(super) fn recall<L: Merge, T: Any>(&self, expr: &Expr<L>) -> Option<&T> {
        let entry = self.shared.get(&key::<L, T>(expr)?)?;
        entry.downcast_ref::<(T, Expr<L>)>().map(|(result, _)| result)
    }

    /// Whether what is being wired defines the argument of a function with several roots. If so,
    /// the range of its result (the last term of an equation) is what will pick among them.
    pub(crate) fn wants_range(&self) -> bool {
        self.wants_range
    }
}

fn key<L: Merge, T: Any>(expr: &Expr<L>) -> Option<(usize, TypeId)> {
    expr.link().filter(|link| link.is_shared()).map(|link| (link.address(), TypeId::of::<T>()))
}

impl Wiring<'_> {
    /// A cell that equals `expr`: a hidden one, unless it has one already.
    pub(crate) fn lower<L: Merge>(&mut self, expr: &Expr<L>) -> Cell<L> {
        if let Some(cell) = expr.as_cell().or_else(|| self.reuse(expr)) {
            return cell;
        }
        let (cell, mut guard) = (self.hidden(), self.lowering.guard);
        if expr.is_shared() {
            guard = self.guard_to_share(expr);
            self.share(expr, cell, guard);
        }
        self.guarded(guard, |w| w.define(expr, cell));
        cell
    }

    /// Makes `output` equal `expr`. A shared expression keeps a cell of its own, so that its other
    /// uses do not rest on this relation.
    pub(crate) fn lower_into<L: Merge>(&mut self, expr: &Expr<L>, output: Cell<L>) {
        if expr.as_cell().is_none() && !expr.is_shared() {
            return self.define(expr, output);
        }
        match (self.lower(expr), wire_equality_of::<L>()) {
            (cell, _) if cell == output => {}
            (cell, Some(equate)) => equate(&Expr::of(output), &Expr::of(cell), self),
            (cell, None) => self.add(Same([output, cell])),
        }
    }

    fn define<L: Merge>(&mut self, expr: &Expr<L>, output: Cell<L>) {
        match expr.as_content() {
            Some(Ok(content)) => self.tell(output, content),
            Some(Err(cause)) => self.fail(cause),
            None => self.descend(expr, output, |expr, output, wiring| {
                expr.link().inspect(|link| link.operation().wire(output, wiring));
            }),
        }
    }

    /// As `lower`, with [`Lowering::wants_range`] set.
    pub(super) fn lower_with_range<L: Merge>(&mut self, expr: &Expr<L>) -> Cell<L> {
        let outer = std::mem::replace(&mut self.lowering.wants_range, true);
        let cell = self.lower(expr);
        self.lowering.wants_range = outer;
        cell
    }

    /// Wires an equation in the best way that its lattice or either side knows.
    pub(crate) fn lower_equation<L: Merge>(&mut self, left: &Expr<L>, right: &Expr<L>) {
        let of_side = |side: &Expr<L>| side.link()?.operation().wire_equality();
        match wire_equality_of::<L>().or_else(|| of_side(left)).or_else(|| of_side(right)) {
            Some(equate) => equate(left, right, self),
            None => self.join(left, right),
        }
    }

    /// Gives two expressions one cell.
    pub(super) fn join<L: Merge>(&mut self, left: &Expr<L>, right: &Expr<L>) {
        let is_right_a_cell = right.as_cell().is_some() && left.as_cell().is_none();
        let (first, second) = if is_right_a_cell { (right, left) } else { (left, right) };
        let cell = self.lower(first);
        self.lower_into(second, cell);
    }

    /// Runs `step`, at once or, deep in a tree, before the outermost step returns.
    pub(super) fn descend<L: Merge, T: 'static>(
        &mut self,
        expr: &Expr<L>,
        target: T,
        step: fn(&Expr<L>, T, &mut Wiring<'_>),
    ) {
        if self.lowering.depth == DIRECT_DEPTH {
            let (expr, guard) = (expr.clone(), self.lowering.guard);
            let job: Job = Box::new(move |w| w.guarded(guard, |w| step(&expr, target, w)));
            return self.lowering.waiting.push_back(job);
        }
        self.lowering.depth += 1;
        step(expr, target, self);
        if self.lowering.depth == 1 {
            while let Some(job) = self.lowering.waiting.pop_front() {
                job(self);
            }
        }
        self.lowering.depth -= 1;
    }
}
