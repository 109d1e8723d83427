//! `items[index] == result`.

use std::any::Any;

use super::Int;
use super::case::Case;
use super::constraint::{Asserted, Constraint, again_if};
use super::linear::Shift;
use super::view::{Domains, INFINITY, View};
use crate::kernel::lattice::common_to;
use crate::model::wiring::expr::{Operation, Text};
use crate::{
    Cell, Change, Contradiction, Cost, Expr, Firing, Links, Merge, Operand, Propagator, Status,
    Valued, Wiring,
};

/// The item at a position that is itself an unknown, counting from zero: `items[index]`.
///
/// The index is kept inside the list, and loses the positions whose items contradict the result.
/// Once it is known, that item and the result are equal, both ways.
///
/// ```
/// use propagators::{Int, Network, expr};
///
/// let mut net = Network::new();
/// let (plan, cost) = (net.cell::<Int>("plan"), net.cell::<Int>("cost"));
/// net.wire(|w| w.equate(cost, expr::element::<Int>(plan, [90, 25, 60])))?;
/// net.set(cost, ..50)?;
/// assert_eq!(net.value(plan), Some(1));
/// # Ok::<(), propagators::Error>(())
/// ```
pub fn element<L: Merge>(
    index: impl Operand<Int>,
    items: impl IntoIterator<Item: Operand<L>>,
) -> Expr<L> {
    Expr::operation(Lookup {
        index: Expr::of(index),
        items: items.into_iter().map(Expr::of).collect(),
    })
}

struct Lookup<L: Merge> {
    index: Expr<Int>,
    items: Vec<Expr<L>>,
}

impl<L: Merge> Operation<L> for Lookup<L> {
    fn wire(&self, output: Cell<L>, wiring: &mut Wiring<'_>) {
        if self.items.is_empty() {
            return wiring.never_defined(out_of_bounds());
        }
        let on_ints = (self as &dyn Any).downcast_ref::<Lookup<Int>>();
        match on_ints.zip((&output as &dyn Any).downcast_ref()) {
            Some((lookup, &output)) => lookup.wire_ints(output, wiring),
            None => {
                let element = self.element(output, wiring);
                wiring.add(element);
            }
        }
    }

    fn render(&self, text: &mut Text<'_>) {
        text.call("list", &self.items);
        text.push("[");
        text.operand(&self.index);
        text.push("]");
    }
}

impl<L: Merge> Lookup<L> {
    fn element(&self, result: Cell<L>, wiring: &mut Wiring<'_>) -> Element<L> {
        let items = self.items.iter().map(|item| wiring.lower(item)).collect();
        Element { index: wiring.lower_index(&self.index, self.items.len()), items, result }
    }
}

impl Lookup<Int> {
    /// A list of constants is a table of positions and values.
    fn wire_ints(&self, output: Cell<Int>, wiring: &mut Wiring<'_>) {
        let rows = (0..).zip(&self.items).map(|(position, item)| {
            Some(vec![position, item.as_constant()?.as_integer()?.try_into().ok()?])
        });
        if let Some(rows) = rows.collect() {
            let index = wiring.lower_index(&self.index, self.items.len());
            wiring.allow_rows(&[index, output], rows);
        } else {
            let element = self.element(output, wiring);
            wiring.add(Asserted(element));
        }
    }
}

fn out_of_bounds() -> Contradiction {
    Contradiction::because("the index is out of bounds")
}

/// For any lattice: an item that contradicts the result is not the one chosen, and the chosen item
/// is the result.
struct Element<L: Merge> {
    index: Cell<Int>,
    /// At least one.
    items: Box<[Cell<L>]>,
    result: Cell<L>,
}

impl<L: Merge> Element<L> {
    /// Drops the positions of the items that `fits` refuses, and says whether any went.
    fn filter_index(
        &self,
        firing: &mut Firing<'_>,
        mut fits: impl FnMut(&Firing<'_>, Cell<L>) -> bool,
    ) -> Result<bool, Contradiction> {
        let index = View::from(self.index);
        let mut changed =
            index.clamp(firing, 0, self.items.len() as i128 - 1).map_err(|_| out_of_bounds())?;
        let positions = firing.of(self.index).clone();
        for position in positions.values() {
            if !fits(firing, self.items[position as usize]) {
                changed |= index.remove(firing, position.into())?;
            }
        }
        Ok(changed)
    }

    fn chosen(&self, firing: &Firing<'_>) -> Option<Cell<L>> {
        self.items.get(usize::try_from(firing.of(self.index).value()?).ok()?).copied()
    }
}

impl<L: Merge> Propagator for Element<L> {
    fn connect(&self, links: &mut Links<'_>) {
        links.both(self.index);
        for &cell in self.items.iter().chain([&self.result]) {
            links.both(cell);
        }
        links.cost(Cost::Medium);
    }

    fn fire(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        if self.chosen(firing).is_none() {
            self.filter_index(firing, |firing, item| {
                let both = firing.content(self.result).merge(firing.content(item));
                both.err().is_none_or(|contradiction| contradiction.is_limit())
            })?;
        }
        if let Some(item) = self.chosen(firing) {
            firing.tell(self.result, firing.content(item).clone())?;
            firing.tell(item, firing.content(self.result).clone())?;
        } else {
            let positions = firing.of(self.index).values();
            let items = positions.map(|position| firing.content(self.items[position as usize]));
            if let Some(common) = common_to(items) {
                firing.tell(self.result, common)?;
            }
        }
        Ok(Status::Active)
    }
}

/// On `Int`, the result also lies between the bounds of the items that are left.
impl Constraint for Element<Int> {
    fn links(&self, mut link: impl FnMut(Cell<Int>, Change)) {
        self.items
            .iter()
            .chain([&self.index, &self.result])
            .for_each(|&cell| link(cell, Change::ANY));
    }

    fn cost(&self) -> Cost {
        Cost::Medium
    }

    fn enforce(&self, firing: &mut Firing<'_>) -> Result<Status, Contradiction> {
        let result = View::from(self.result);
        let (mut lo, mut hi) = (INFINITY, -INFINITY);
        let mut changed = self.filter_index(firing, |firing, item| {
            let (fits, domain) = (result.meets(item.into(), firing), firing.of(item));
            if fits {
                (lo, hi) = (lo.min(domain.lo()), hi.max(domain.hi()));
            }
            fits
        })?;
        changed |= result.clamp(firing, lo, hi)?;
        if let Some(item) = self.chosen(firing) {
            Shift { cell: item, view: result }.enforce(firing)?;
            return Ok(Status::Active);
        }
        Ok(again_if(changed))
    }

    fn refute(&self, case: &mut Case<'_, '_>) -> bool {
        let (positions, last) = (case.of(self.index).clone(), self.items.len() as i64 - 1);
        let mut unexplained = 0;
        for position in positions.runs_from(0).flat_map(|(first, end)| first..=end.min(last)) {
            case.outside(self.index, unexplained, i128::from(position) - 1);
            unexplained = i128::from(position) + 1;
            if !case.disjoint(self.items[position as usize].into(), self.result.into()) {
                return false;
            }
        }
        case.outside(self.index, unexplained, last.into());
        true
    }
}

impl Wiring<'_> {
    /// A cell for an index into `len` items, which is in bounds wherever the guard in force holds.
    fn lower_index(&mut self, index: &Expr<Int>, len: usize) -> Cell<Int> {
        let index = self.lower(index);
        let Some(guard) = self.lowering.guard else { return index };
        let is_inside = self.needed(
            guard,
            &(crate::model::wiring::expr::at_least(index, 0)
                & crate::model::wiring::expr::less(index, len)),
        );
        self.stand_in(is_inside, index, 0)
    }
}
