//! Why there is no solution.
//!
//! What the search met is taken away, a half of a list at a time, for as long as a fresh search
//! still finds nothing. Premises go first, so that they are minimal given everything else.

use super::Plan;
use super::engine::Goal;
use super::monitor::Monitor;
use super::run::Run;
use super::solutions::Batch;
use super::task::Task;
use crate::kernel::{AnyCell, CellId, Kernel, Origin, SourceId};
use crate::math::hashing::HashMap;
use crate::math::sorting::SortCold;
use crate::model::explain::Relation;
use crate::model::explain::list;
use crate::{Cell, Conflict, Error, Explanation, Premise};

/// The work for premises, beyond `Limits::explanation`, as a multiple of the search's own.
const PREMISE_EFFORT: u64 = 50;

/// The work for inputs, and again for relations: a multiple of the search's own, and a little more.
const DETAIL_EFFORT: u64 = 1;
const DETAIL_WORK: u64 = 50_000;

/// One trial may take this fraction of what is left, so that a hard one leaves some for the rest.
const TRIAL_SHARE: u64 = 4;

/// Something that may be to blame, and the sources that it consists of.
struct Suspect<T> {
    identity: T,
    sources: Vec<SourceId>,
}

struct Inquiry<'a, 'n> {
    kernel: &'a mut Kernel,
    plan: Plan,
    monitor: &'a Monitor<'n>,
    /// The work that is left.
    budget: u64,
    is_minimal: bool,
}

/// The conflict for a search that met `sources` and found nothing.
pub(super) fn blame(task: Task<'_, '_>, sources: &[SourceId]) -> Error {
    let Task { network, plan, monitor } = task;
    let limits = network.kernel.limits;
    let explained = network.what_if(|network| {
        let kernel = &mut network.kernel;
        let (premises, inputs, relations) = round_up(kernel, sources);
        let work = monitor.total().work();
        let plan = Plan { threads: 1, ..plan };
        let mut inquiry = Inquiry { kernel, plan, monitor: &monitor, budget: 0, is_minimal: true };
        let detail = (work * DETAIL_EFFORT + DETAIL_WORK).min(limits.explanation);
        let premises = inquiry.culprits(
            &premises,
            work.saturating_mul(PREMISE_EFFORT).saturating_add(limits.explanation),
        );
        let inputs = inquiry.culprits(&inputs, detail);
        let relations = inquiry.culprits(&relations, detail);
        let is_minimal = inquiry.is_minimal;
        Ok(verdict(kernel, &premises, &inputs, relations, is_minimal))
    });
    explained.map_or_else(|error| error, |explanation| Conflict::explained(explanation).into())
}

type Suspects<T> = Vec<Suspect<T>>;

fn round_up(
    kernel: &Kernel,
    sources: &[SourceId],
) -> (Suspects<CellId>, Suspects<CellId>, Suspects<Relation>) {
    let (mut premises, mut inputs, mut relations) = (Vec::new(), Vec::new(), Suspects::new());
    let mut places = HashMap::default();
    let stands = |source: &SourceId| {
        source.index() < kernel.source_bound() && kernel.store.is_in_force(*source)
    };
    for source in sources.iter().copied().filter(stands) {
        let rule = kernel.rule(source);
        let of_cell = || Suspect { identity: rule.links[0].target(), sources: vec![source] };
        match (&rule.origin, rule.origin.statement()) {
            (Origin::Belief, _) => premises.push(of_cell()),
            (Origin::Input { .. }, _) => inputs.push(of_cell()),
            (_, Some(statement)) => {
                let place =
                    *places.entry(Relation::new(statement)).or_insert_with_key(|relation| {
                        relations.push(Suspect { identity: relation.clone(), sources: Vec::new() });
                        relations.len() - 1
                    });
                relations[place].sources.push(source);
            }
            _ => {}
        }
    }
    (premises, inputs, relations)
}

impl Inquiry<'_, '_> {
    /// Those of `suspects` without which there is a solution. The others are left out of the kernel.
    fn culprits<T: Clone>(&mut self, suspects: &[Suspect<T>], budget: u64) -> Vec<T> {
        self.budget = budget;
        let (mut culprits, mut open) = (Vec::new(), vec![suspects]);
        while let Some(some) = open.pop() {
            match (some, self.can_do_without(some)) {
                (_, Some(true)) => {}
                ([one], verdict) => {
                    self.is_minimal &= verdict.is_some();
                    culprits.push(one.identity.clone());
                }
                _ => open.extend(<[_; 2]>::from(some.split_at(some.len() / 2))),
            }
        }
        culprits.reverse();
        culprits
    }

    /// Takes `suspects` away, and puts them back unless there is still no solution.
    fn can_do_without<T>(&mut self, suspects: &[Suspect<T>]) -> Option<bool> {
        let allowance = self.budget / TRIAL_SHARE;
        let monitor = self.monitor.side_search(allowance);
        if suspects.is_empty() {
            return Some(true);
        } else if allowance == 0 || monitor.allowance(&monitor.total()).is_err() {
            return None;
        }
        let (savepoint, firings) = (self.kernel.begin(), self.kernel.store.firings);
        suspects
            .iter()
            .flat_map(|suspect| &suspect.sources)
            .for_each(|&source| self.kernel.remove_source(source));
        // Without a bound, a propagation that was short can be endless.
        let limits = self.kernel.limits;
        self.kernel.limits.steps = limits.steps.min(allowance);
        let mut size = 0;
        let verdict = self.kernel.propagate_until(monitor.interrupt()).ok().and_then(|()| {
            let mut run = Run::new(self.kernel, self.plan.clone(), Goal::Best);
            let is_done = run.drive(&monitor, &Batch::of_one()).ok();
            size = run.into_sources().len() as u64;
            is_done
        });
        self.kernel.limits = limits;
        let spent = self.kernel.store.firings - firings + monitor.total().decisions + size;
        self.budget = self.budget.saturating_sub(spent);
        if verdict == Some(true) {
            self.kernel.keep(savepoint)
        } else {
            self.kernel.roll_back(savepoint)
        }
        verdict
    }
}

fn verdict(
    kernel: &Kernel,
    premises: &[CellId],
    inputs: &[CellId],
    relations: Vec<Relation>,
    is_minimal: bool,
) -> Explanation {
    let store = &kernel.store;
    let mut premises: Vec<_> =
        premises.iter().map(|&gate| Premise(Cell::from_raw(store.raw(gate)))).collect();
    premises.sort_cold_by(Ord::cmp);
    let name = |cell| store.name(cell).to_string();
    let premise_names: Vec<_> = premises.iter().map(|premise| name(premise.0.id())).collect();
    let input_names: Vec<_> = inputs.iter().copied().map(name).collect();
    let relation_texts: Vec<_> = relations.iter().map(Relation::to_string).collect();
    let clause = |one: &str, several: &str, names: &[String]| match names.len() {
        0 => String::new(),
        1 => format!(" {one} {}", list(names)),
        _ => format!(" {several} {}", list(names)),
    };
    let headline = format!(
        "there is no solution{}{}{}",
        clause("under the premise", "under the premises", &premise_names),
        clause("with the input", "with the inputs", &input_names),
        clause("to", "to", &relation_texts),
    );

    let mut explanation = Explanation::saying(Some(headline));
    (explanation.premise_names, explanation.input_names) = (premise_names, input_names);
    explanation.premises = premises;
    explanation.inputs = inputs.iter().map(|&cell| AnyCell(store.raw(cell))).collect();
    explanation.relations = relations;
    explanation.is_minimal = is_minimal;
    explanation
}
