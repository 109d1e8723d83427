//! `all_different`.

mod bounds;
mod halls;
mod matching;
mod values;
mod window;

use std::any::Any;

use halls::DistinctSets;
use values::DistinctValues;

use super::Int;
use super::constraint::Asserted;
use super::linear::Shift;
use super::view::View;
use crate::math::sorting::SortCold;
use crate::model::wiring::expr;
use crate::{Comparable, Contradiction, Expr, Operand, Wiring};

/// How much [`Wiring::all_different_with`] deduces. The solutions are the same for each.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strength {
    /// [`Value`](Self::Value) for terms with different offsets, such as `q[i] + i`, which spread
    /// over too many values to crowd each other. For others, [`Domain`](Self::Domain) while the
    /// open terms lie within 64 values, where it is cheap, and [`Bounds`](Self::Bounds) until then.
    #[default]
    Automatic,
    /// A value that one term has taken is lost to the others.
    Value,
    /// Also, when `n` terms lie in a range of `n` values, the bounds of the others move out of it.
    Bounds,
    /// Every value left is part of some way to make all the terms differ.
    Domain,
}

impl Wiring<'_> {
    /// No two of `terms` are equal. A term of the form `cell + constant` needs no cell of its own.
    ///
    /// Terms of any lattice but [`Int`], such as a [`Set`](crate::Set), are compared in pairs.
    ///
    /// ```
    /// use propagators::{Int, Network};
    ///
    /// let mut net = Network::new();
    /// let seats = net.wire(|w| {
    ///     let seats = w.cells::<Int>("seat", 3);
    ///     w.tell(seats[0], 1..=2);
    ///     w.tell(seats[1], 1..=2);
    ///     w.tell(seats[2], 1..=3);
    ///     w.all_different(&seats);
    ///     seats
    /// })?;
    /// assert_eq!(net.value(seats[2]), Some(3));
    /// # Ok::<(), propagators::Error>(())
    /// ```
    #[track_caller]
    pub fn all_different<L: Comparable>(&mut self, terms: impl IntoIterator<Item: Operand<L>>) {
        let terms: Vec<Expr<L>> = terms.into_iter().map(Expr::of).collect();
        if let Some(terms) = (&terms as &dyn Any).downcast_ref::<Vec<Expr<Int>>>() {
            return self.all_different_with(terms, Strength::Automatic);
        }
        self.described(|text| text.call("all_different", &terms), |w| w.differ_in_pairs(&terms));
    }

    /// [`all_different`](Self::all_different) on [`Int`] terms, with a chosen [`Strength`].
    #[track_caller]
    pub fn all_different_with(
        &mut self,
        terms: impl IntoIterator<Item: Operand<Int>>,
        strength: Strength,
    ) {
        let terms: Vec<_> = terms.into_iter().map(Expr::of).collect();
        self.described(|text| text.call("all_different", &terms), |w| w.differ(&terms, strength));
    }

    fn differ_in_pairs<L: Comparable>(&mut self, terms: &[Expr<L>]) {
        let cells: Vec<_> = terms.iter().map(|term| self.lower(term)).collect();
        for (place, left) in cells.iter().enumerate() {
            for right in &cells[..place] {
                self.require(expr::not_equal::<L>(left, right));
            }
        }
    }

    fn view_of(&mut self, term: &Expr<Int>) -> View {
        let (cell, offset) = term.as_cell().map_or_else(|| self.offset_for(term), |cell| (cell, 0));
        View::shifted(cell, offset.into()).unwrap_or_else(|| self.lower(term).into())
    }

    fn differ(&mut self, terms: &[Expr<Int>], strength: Strength) {
        let mut views: Vec<View> = terms.iter().map(|term| self.view_of(term)).collect();
        let mut by_cell: Vec<_> = views.iter().copied().enumerate().collect();
        by_cell.sort_cold_by_key(|(_, view)| (view.cell.id(), view.offset));
        for (&(_, earlier), &(place, view)) in by_cell.iter().zip(by_cell.iter().skip(1)) {
            if view.cell == earlier.cell && view.offset == earlier.offset {
                return self.contradict(values::clash());
            } else if view.cell == earlier.cell {
                // The propagators take each term to have a cell of its own.
                views[place].cell = self.hidden();
                self.add(Asserted(Shift { cell: views[place].cell, view: view.cell.into() }));
            }
        }
        let is_spread = views.windows(2).any(|pair| pair[0].offset != pair[1].offset);
        let strength =
            if strength == Strength::Automatic && is_spread { Strength::Value } else { strength };
        if views.len() > 1 {
            self.add(Asserted(DistinctValues(views[..].into())));
        }
        if views.len() > 2 && strength != Strength::Value {
            self.add(Asserted(DistinctSets { terms: views.into(), strength }));
        }
    }
}

fn too_few_values() -> Contradiction {
    Contradiction::because("there are too few values for the terms to differ")
}
