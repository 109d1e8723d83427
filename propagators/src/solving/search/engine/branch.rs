//! Which cell to decide next, and how to divide it.

use super::kind::{Divisible, Kind};
use super::pave::Numbers;
use super::problem::{FEW_VALUES, Role, VariableId};
use super::tree::{Branch, Parts};
use super::{Engine, Goal};
use crate::kernel::{Claim, Interrupt};
use crate::math::sorting::SortCold;
use crate::solving::search::{Branching, Sense, Size, ValueOrder};
use crate::{Error, ErrorKind, Int};

/// How many open cells are compared for one decision, so that a long list is not quadratic.
const CANDIDATES: usize = 512;

/// Rather than go through more values than this, the branches that may settle them are chosen.
const MANY_VALUES: u64 = 1 << 10;

/// Rather than go through more values than this, every other cell is decided.
const TOO_MANY_VALUES: u64 = 1 << 20;

/// The most values that a bounded cell counts as having.
const BOUNDED: u64 = u64::MAX - 1;

/// How many values of an unbounded cell are tried in a row.
const MOST_TRIES: u32 = 100_000;

/// From this many values on, an `Int` in an optimisation is taken for a time or a position.
const HANDFUL: u64 = 6;

type Decision = (VariableId, Branch);

impl Engine {
    /// The next decision; `None` at a leaf, or if a paver has been set to work.
    #[inline]
    pub(super) fn pick(&mut self, interrupt: Interrupt<'_>) -> Result<Option<Decision>, Error> {
        if let Some(objective) = self.problem.objective
            && let Some(branch) = self.steer(objective)
        {
            return Ok(Some((objective, branch)));
        }
        let finite = self.most_active().or_else(|| self.next_bounded());
        if let Some(id) = finite {
            return Ok(Some((id, self.divide(id)?)));
        }
        self.pick_endless(interrupt)
    }

    /// Goes for the better part of the objective, after a probe.
    fn steer(&mut self, objective: VariableId) -> Option<Branch> {
        let (claim, variable) = (self.probe.take()?.claim()?, &self.problem[objective]);
        let is_open = variable.kind.truth(&self.kernel.store, variable.cell, claim).is_none();
        is_open.then_some(Branch::Claim(claim))
    }

    /// The open variable that has had most to do with recent dead ends.
    #[inline]
    fn most_active(&mut self) -> Option<VariableId> {
        if !self.policy.follows_activity() {
            return None;
        }
        loop {
            let id = self.activity.peek()?;
            match self.problem[id].size(&self.kernel.store) {
                Size::Values(2..=TOO_MANY_VALUES) => return Some(id),
                _ => self.activity.park(),
            }
        }
    }

    /// Whether the activity of `id` may have it decided out of turn.
    pub(super) fn may_jump_the_queue(&self, id: VariableId) -> bool {
        let variable = &self.problem[id];
        let is_subexpression =
            variable.role == Role::Hidden && !matches!(variable.kind, Kind::Bool);
        variable.kind.is_numbered()
            && self.problem.is_initial(id)
            && self.problem.objective != Some(id)
            && (variable.role == Role::Asked || (self.goal == Goal::Best && !is_subexpression))
    }

    /// The next variable with a finite number of values.
    #[inline]
    fn next_bounded(&mut self) -> Option<VariableId> {
        let asked = self.fewest_values(Role::Asked);
        let within = |most: u64| move |&(_, values): &(VariableId, u64)| values <= most;
        let is_free = self.plan.branching == Branching::Automatic;
        if let Some((id, _)) = asked.filter(within(if is_free { MANY_VALUES } else { BOUNDED })) {
            return Some(id);
        }
        let mut fallback = None;
        for role in [Role::Choice, Role::Asked, Role::Named, Role::Hidden] {
            let candidate = if role == Role::Asked { asked } else { self.fewest_values(role) };
            if let Some((id, _)) = candidate.filter(within(TOO_MANY_VALUES)) {
                return Some(id);
            }
            fallback = fallback.or(candidate.filter(within(BOUNDED)));
        }
        fallback.map(|(id, _)| id)
    }

    /// Of the open variables in a role, the one with the fewest values, and how many that is.
    ///
    /// In an optimisation, cells with more than a handful tend to be times or positions. Their
    /// sizes say little, and building from the earliest on finds good solutions soon.
    #[inline]
    fn fewest_values(&mut self, role: Role) -> Option<(VariableId, u64)> {
        let (store, problem) = (&self.kernel.store, &self.problem);
        let is_in_order = role == Role::Asked && self.plan.branching == Branching::InputOrder;
        let is_building =
            problem.objective.is_some() && self.plan.branching == Branching::Automatic;
        let enough = if is_in_order { BOUNDED } else { 2 };
        let mut decided = problem.decided[role as usize];
        let (mut best, mut least, mut seen) = (None, (u64::MAX, i64::MAX), 0);
        for &id in &problem.open[role as usize][decided as usize..] {
            let variable = &problem[id];
            match variable.size(store) {
                Size::Values(values @ 2..) => {
                    let is_position = is_building
                        && matches!(variable.kind, Kind::Int)
                        && (HANDFUL..=TOO_MANY_VALUES).contains(&values);
                    let key = if is_position {
                        (HANDFUL, store.present::<Int>(variable.cell).min())
                    } else {
                        (values, 0)
                    };
                    if key < least {
                        (best, least) = (Some((id, values)), key);
                    }
                    seen += 1;
                    if values <= enough || seen >= CANDIDATES {
                        break;
                    }
                }
                Size::Values(_) if seen == 0 => decided += 1,
                _ => seen += 1,
            }
        }
        self.problem.decided[role as usize] = decided;
        best
    }

    /// Whether more could still be found out about a cell that was asked for.
    pub(super) fn has_open_question(&self) -> bool {
        let decided = self.problem.decided[Role::Asked as usize] as usize;
        self.problem.open[Role::Asked as usize][decided..].iter().any(|&id| {
            match self.problem[id].size(&self.kernel.store) {
                Size::Width(_) if self.is_interval(id) => !self.are_ranges_paved(),
                Size::Width(width) => width > self.plan.precision.of_bare_width(),
                size => size.is_open(),
            }
        })
    }

    pub(super) fn is_interval(&self, id: VariableId) -> bool {
        Numbers::of(&self.kernel.store, self.problem[id].cell) == Some(Numbers::Interval)
    }

    /// A decision on an unbounded cell, a range of reals or the objective, which come last.
    fn pick_endless(&mut self, interrupt: Interrupt<'_>) -> Result<Option<Decision>, Error> {
        for role in [Role::Asked, Role::Choice, Role::Named, Role::Objective, Role::Hidden] {
            if let Some((id, values)) = self.fewest_values(role) {
                if values > BOUNDED {
                    self.count_try(id)?;
                }
                return Ok(Some((id, self.divide(id)?)));
            } else if role == Role::Asked && !self.problem.unnumbered.is_empty() {
                // An open objective would be a parameter of the equations, and spoil their proofs.
                if self.problem.unnumbered.iter().any(|&id| self.is_interval(id))
                    && let Some((id, ..=BOUNDED)) = self.fewest_values(Role::Objective)
                {
                    return Ok(Some((id, self.divide(id)?)));
                } else if self.begin_paving(interrupt)? {
                    return Ok(None);
                } else if let Some(decision) = self.bisect()? {
                    return Ok(Some(decision));
                }
            }
        }
        Ok(None)
    }

    /// Divides the widest content of another lattice with a width, unless all are within the precision.
    fn bisect(&self) -> Result<Option<Decision>, Error> {
        let mut wide: Vec<_> = (self.problem.unnumbered.iter())
            .filter(|&&id| !self.is_interval(id))
            .filter_map(|&id| {
                match (self.problem[id].kind, self.problem[id].size(&self.kernel.store)) {
                    (Kind::Opaque(lattice), Size::Width(width))
                        if width > self.plan.precision.of_bare_width() =>
                    {
                        Some((width, id, lattice))
                    }
                    _ => None,
                }
            })
            .collect();
        wide.sort_cold_by(|(one, ..), (other, ..)| other.total_cmp(one));
        for (_, id, lattice) in wide {
            if let Some(branch) = self.split(id, lattice)? {
                return Ok(Some((id, branch)));
            }
        }
        Ok(None)
    }

    fn count_try(&mut self, id: VariableId) -> Result<(), Error> {
        let tries = self.tries.entry(id).or_default();
        *tries += 1;
        if *tries <= MOST_TRIES {
            return Ok(());
        }
        let name = self.kernel.store.name(self.problem[id].cell);
        let message = format!(
            "gave up after {MOST_TRIES} values of {name}, which is unbounded; give it a range"
        );
        Err(Error::new(ErrorKind::Limit, message))
    }

    /// The sides for a variable that has several values.
    #[inline]
    fn divide(&mut self, id: VariableId) -> Result<Branch, Error> {
        let (store, variable) = (&self.kernel.store, &self.problem[id]);
        if let Kind::Opaque(lattice) = variable.kind {
            return self
                .split(id, lattice)?
                .ok_or_else(|| self.misuse(id, "no parts, though its `size` is several values"));
        }
        let members = variable.kind.members(store, variable.cell, store.head(variable.cell));
        let order = match self.plan.objective {
            Some((_, Sense::Minimum)) if self.problem.objective == Some(id) => ValueOrder::Least,
            Some((_, Sense::Maximum)) if self.problem.objective == Some(id) => ValueOrder::Greatest,
            _ => self.plan.values,
        };
        let phase = variable
            .phase
            .filter(|_| order == ValueOrder::Automatic && self.policy.follows_activity());
        let claim = first_side(&members, order, phase, variable.is_stubborn);
        self.problem[id].is_stubborn = false;
        Ok(Branch::Claim(claim))
    }

    /// The parts of an opaque variable, if it has any.
    fn split(&self, id: VariableId, lattice: &dyn Divisible) -> Result<Option<Branch>, Error> {
        let Some(mut remaining) = lattice.parts(&self.kernel.store, self.problem[id].cell) else {
            return Err(self.misuse(id, "a part that does not narrow it"));
        };
        if self.plan.values != ValueOrder::Greatest {
            remaining.reverse();
        }
        let parts = Parts { remaining, refutation: Some(Vec::new()) };
        Ok((!parts.remaining.is_empty()).then(|| Branch::Parts(Box::new(parts))))
    }

    #[cold]
    fn misuse(&self, id: VariableId, outcome: &str) -> Error {
        let (store, cell) = (&self.kernel.store, self.problem[id].cell);
        let (name, content) = (store.name(cell), store.any_content(cell, store.head(cell)).text());
        Error::new(
            ErrorKind::Invalid,
            format!("`Split::split` of {name} = {content} gave {outcome}"),
        )
    }
}

/// What to try first of a numbered cell with several members.
#[inline]
fn first_side(members: &Int, order: ValueOrder, phase: Option<i64>, is_stubborn: bool) -> Claim {
    let (min, max) = (members.min(), members.max());
    if !members.is_bounded() {
        return nearest_to_zero(members);
    }
    let is_wide = members.width() >= FEW_VALUES;
    let middle = min.wrapping_add_unsigned(members.width() / 2);
    // Going from one end a value at a time could take forever, so every other try is a half.
    let is_halved = is_stubborn && is_wide;
    match (order, phase) {
        (ValueOrder::Greatest, _) => Claim::AtLeast(if is_halved { middle + 1 } else { max }),
        (ValueOrder::Halves, _) => Claim::AtMost(middle),
        _ if is_halved => Claim::AtMost(middle),
        (_, Some(phase)) if is_wide && min < phase && phase < max => Claim::AtMost(phase),
        (_, Some(phase)) if !is_wide && phase == max => Claim::AtLeast(max),
        (_, Some(phase)) if !is_wide && phase != min && members.contains(phase) => Claim::Is(phase),
        _ => Claim::AtMost(min),
    }
}

/// An unbounded cell is tried from its one bound, or else from zero outward.
#[cold]
fn nearest_to_zero(members: &Int) -> Claim {
    match (members.min(), members.max()) {
        (i64::MIN, i64::MAX) => {
            let nearest = [members.at_or_above(0), members.at_or_below(0)].into_iter().flatten();
            Claim::Is(nearest.min_by_key(|value| value.unsigned_abs()).unwrap_or_default())
        }
        (i64::MIN, max) => Claim::AtLeast(max),
        (min, _) => Claim::AtMost(min),
    }
}
