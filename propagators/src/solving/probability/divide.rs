//! Splitting what is still open into independent components, and recognising one met before.

use super::MOST_REMEMBERED;
use super::draw::Lottery;
use super::weight::Weight;
use crate::Int;
use crate::kernel::{AnyContent, CellId, Savepoint, SourceId, Store};
use crate::math::hashing::HashMap;
use crate::math::hashing::scramble;
use crate::math::sorting::SortCold;
use crate::math::union_find::UnionFind;
use crate::model::int::PartialSum;
use crate::solving::probing::{Identity, Trial};

/// Waiting sources that share no open cell with any other.
#[derive(Default)]
pub(super) struct Component {
    pub sources: Vec<SourceId>,
    /// A hash of those and of what their cells hold, which is all that its tally depends on.
    pub fingerprint: u128,
    /// The cell asked about is one of its open cells.
    pub has_query: bool,
}

/// The cells that `source` uses, or would once its branch is wired.
pub(super) fn ties(trial: &Trial<'_>, source: SourceId) -> impl Iterator<Item = CellId> {
    let linked = trial.kernel.rule(source).links.iter().map(|link| link.target());
    linked.chain(trial.unwired(source).into_iter().flat_map(|branch| trial.footprint(branch)))
}

fn fingerprint(identity: Identity, state: u128) -> u128 {
    let half = |salt: u64| {
        let words = [salt << 32 | u64::from(identity.0), state as u64, (state >> 64) as u64];
        words.into_iter().fold(0, |hash, word| scramble(hash ^ word))
    };
    u128::from(half(0)) << 64 | u128::from(half(1))
}

/// What is kept about a cell until it changes.
#[derive(Clone, Copy)]
struct View {
    is_open: bool,
    fingerprint: u128,
    /// The division that last met it, and the place there of the first source to use it.
    met: (u64, usize),
}

type Numbered = (Box<dyn AnyContent>, u64);

#[derive(Default)]
pub(super) struct Divider {
    views: Vec<Option<View>>,
    /// The contents met, by their `Debug` form.
    contents: HashMap<String, Vec<Numbered>>,
    distinct_contents: u64,
    divisions: u64,
}

impl Divider {
    /// Drops what it knows of the cells changed or wired since a savepoint: to be called after
    /// making a move, and again before taking it back.
    pub fn forget(&mut self, trial: &Trial<'_>, since: &Savepoint) {
        let kernel = &*trial.kernel;
        self.views.resize(self.views.len().max(kernel.store.cell_bound()), None);
        for cell in kernel.store.touched_since(since) {
            let made =
                kernel.branch(cell).into_iter().flat_map(|group| &kernel.members(group).cells);
            made.chain([&cell]).for_each(|cell| self.views[cell.index()] = None);
        }
    }

    /// The probability of the draws among `sources` that are decided, and the components of the
    /// rest, the smallest last. Each keeps its sources in the order given.
    pub fn divide(
        &mut self,
        trial: &mut Trial<'_>,
        sources: impl Iterator<Item = SourceId>,
        query: CellId,
    ) -> (Weight, Vec<Component>) {
        self.divisions += 1;
        self.views.resize(self.views.len().max(trial.kernel.store.cell_bound()), None);
        let (store, mut weight, mut work) = (&trial.kernel.store, Weight::ONE, 0);
        let (mut members, mut sets) = (Vec::new(), UnionFind::<()>::default());
        for source in sources {
            work += 1;
            if store.branches(source) {
                let lottery = trial.kernel.rule(source).downcast::<Lottery>();
                if let Some(drawn) = lottery.and_then(|lottery| lottery.weight(store)) {
                    weight = weight * drawn;
                    continue;
                }
            }
            if !trial.is_waiting(source) {
                continue;
            }
            let (place, division) = (members.len(), self.divisions);
            let (mut is_open, mut has_query) = (false, false);
            // Worlds that differ only in how a long sum got this far have the same future.
            let partial = trial.kernel.rule(source).relation(store).map(|PartialSum(sum)| sum);
            let (identity, bits) = (trial.identities.of_source(source), partial.unwrap_or(0));
            let mut sum = fingerprint(identity, bits.cast_unsigned());
            for cell in ties(trial, source) {
                work += 1;
                let view = self.view(trial, cell);
                if view.is_open || partial.is_none() || store.typed::<Int>(cell).is_none() {
                    sum = sum.wrapping_add(view.fingerprint);
                }
                if view.is_open {
                    (is_open, has_query) = (true, has_query || cell == query);
                    match view.met {
                        (met, first) if met == division => {
                            let [one, other] = [first, place].map(|index| sets.find(index));
                            sets.union(one, other, ());
                        }
                        _ => view.met = (division, place),
                    }
                }
            }
            members.extend(is_open.then_some((source, sum, has_query)));
        }
        trial.charge(work);

        let mut components = Vec::<Component>::new();
        let mut homes = vec![0; members.len()];
        for (place, (source, sum, has_query)) in members.into_iter().enumerate() {
            let root = sets.find(place);
            if root == place {
                homes[root] = components.len();
                components.push(Component::default());
            }
            let component = &mut components[homes[root]];
            component.sources.push(source);
            component.fingerprint = component.fingerprint.wrapping_add(sum);
            component.has_query |= has_query;
        }
        components.sort_cold_by_key(|component| std::cmp::Reverse(component.sources.len()));
        (weight, components)
    }

    fn view(&mut self, trial: &Trial<'_>, cell: CellId) -> &mut View {
        let view = self.views[cell.index()].unwrap_or_else(|| {
            let content = self.number(&trial.kernel.store, cell);
            let fingerprint = fingerprint(trial.identities.of_cell(cell), content.into());
            View { is_open: trial.is_open(cell), fingerprint, met: (0, 0) }
        });
        self.views[cell.index()].insert(view)
    }

    /// The same only for equal contents, even if their `Debug` forms leave things out.
    fn number(&mut self, store: &Store, cell: CellId) -> u64 {
        let Some(head) = store.head(cell) else { return 0 };
        let content = store.any_content(cell, Some(head));
        if self.contents.len() > MOST_REMEMBERED {
            self.contents.clear();
        }
        let alike = self.contents.entry(content.debug_text()).or_default();
        let is_equal = |met: &dyn AnyContent| met.implies_any(content) && content.implies_any(met);
        if let Some(&(_, number)) = alike.iter().find(|(met, _)| is_equal(&**met)) {
            return number;
        }
        self.distinct_contents += 1;
        alike.push((content.boxed(), self.distinct_contents));
        self.distinct_contents
    }
}
