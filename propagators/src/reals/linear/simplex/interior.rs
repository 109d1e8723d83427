//! Finding a point that satisfies inequalities strictly.
//!
//! If it satisfies them all so, it shows at once that there is no conflict and that nothing is
//! forced. So each end gets a margin. Whatever then blocks the simplex method is a conflict, or a set
//! of inequalities that hold as equations, as Bromberger and Weidenbach observed, or has less room
//! than its margins ask for. The search goes on with those margins dropped or narrowed.

use super::certificate::{Verdict, blocking_sum};
use super::confirmation::{Basis, Confirmed};
use super::polyhedron::Polyhedron;
use super::revised::{Feasibility, Revised};
use super::{Finding, Program, Proof, Side};
use crate::reals::linear::algebra::{Budget, Exhausted, Measured, Ordered};

/// The first margin, as a power of two, relative to the size of its variable.
const MARGIN: i32 = -16;

/// A gap this far from zero, for the size of its terms, is beyond the rounding of plain floats.
const PLAIN_GAP: f64 = 1e-7;

pub(crate) struct Interior<F> {
    /// What is forced, or else one conflict.
    pub proofs: Vec<Proof<F>>,
    /// A value for each variable. `None` after a conflict, if held variables were in the way, or if
    /// rounding hides whether there is a point.
    pub point: Option<Vec<F>>,
}

/// The ends that a point is to keep away from, where it can.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Avoid {
    StrictEnds,
    AllEnds,
}

/// A search for a point.
pub(super) struct Probe<'a, 'p, F> {
    polyhedron: &'a mut Polyhedron<'p, F>,
    proofs: Vec<Proof<F>>,
    /// There is no point: there is a conflict, or held variables are in the way.
    is_blocked: bool,
}

/// A variable of a blocking sum, the end that it presses on, and the exponent of its weight.
type Pressure = (usize, Side, i32);

impl<F: Ordered> Program<F> {
    pub fn interior(&self, budget: &mut Budget) -> Result<Interior<F>, Exhausted> {
        let mut polyhedron = Polyhedron::new(self);
        let starts: Option<Vec<F>> = self.variables.iter().map(|own| own.start.clone()).collect();
        if let Some(starts) = starts
            && polyhedron.contains(&starts, &|at, _| !polyhedron.is_fixed(at), budget)?
        {
            return Ok(Interior { proofs: Vec::new(), point: Some(starts) });
        } else if self.variables.iter().all(|variable| variable.is_held) {
            return Ok(Interior { proofs: Vec::new(), point: None });
        }
        let mut revised = polyhedron.rough(budget)?;
        let mut probe = Probe::new(&mut polyhedron, &mut revised, Avoid::AllEnds);
        revised.crash(budget)?;
        probe.propose(&mut revised, budget)?;
        let mut point = probe.rough_point(&mut revised, budget)?;
        if point.is_none() {
            let values = probe.confirm(&revised, budget)?;
            let own = |values: Vec<Measured<F>>| values.into_iter().take(self.variables.len());
            point = values.map(|values| own(values).map(|value| value.value).collect());
        }
        Ok(Interior { proofs: probe.proofs, point })
    }

    /// The variables' values at some solution, with their errors.
    pub fn solution(
        &self,
        avoid: Avoid,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Measured<F>>>, Exhausted> {
        let mut polyhedron = Polyhedron::new(self);
        let mut revised = polyhedron.rough(budget)?;
        let mut probe = Probe::new(&mut polyhedron, &mut revised, avoid);
        revised.crash(budget)?;
        probe.propose(&mut revised, budget)?;
        probe.confirm(&revised, budget)
    }
}

impl<'a, 'p, F: Ordered> Probe<'a, 'p, F> {
    /// Sets the margins.
    pub fn new(polyhedron: &'a mut Polyhedron<'p, F>, revised: &mut Revised, avoid: Avoid) -> Self {
        for variable in 0..polyhedron.len() {
            let ends = Side::BOTH.map(|side| polyhedron.end(variable, side));
            let widest = match &ends {
                _ if polyhedron.is_fixed(variable) => None,
                [Some(lower), Some(upper)] => {
                    let width = upper.at.value.minus(&lower.at.value);
                    width.sign().is_gt().then(|| width.exponent() - 4)
                }
                _ => Some(i32::MAX),
            };
            polyhedron.margins[variable] = ends.map(|end| {
                let end = end.filter(|end| end.is_strict || avoid == Avoid::AllEnds)?;
                let size = revised.unit(variable) + end.at.reach().min(1e300);
                Some(widest?.min(libm::ilogb(size) + MARGIN))
            });
        }
        revised.set_bounds((0..polyhedron.len()).map(|at| (at, polyhedron.rough_inner_ends(at))));
        Self { polyhedron, proofs: Vec::new(), is_blocked: false }
    }

    pub fn has_conflict(&self) -> bool {
        matches!(self.proofs[..], [Proof { finding: Finding::Conflict, .. }])
    }

    /// Pivots in plain floats for as long as that helps.
    pub fn propose(&mut self, revised: &mut Revised, budget: &mut Budget) -> Result<(), Exhausted> {
        // A margin that blocks for no reason that can be proved is left for `confirm` to look into.
        let mut set_aside = Vec::new();
        while let Feasibility::Blocked(weights) = revised.restore_feasibility(budget)? {
            let polyhedron = &*self.polyhedron;
            budget.spend(4 * weights.len() as u64)?;
            let (mut gap, mut size, mut pressures) = (0.0, 0.0, Vec::new());
            for &(variable, weight) in &weights {
                let side = if weight > 0.0 { Side::Lower } else { Side::Upper };
                let end = polyhedron.rough_ends(variable)[side as usize];
                // Only a weight too small to pivot on can press where there is no end.
                if end.is_finite() {
                    gap += weight * end;
                    size += weight.abs() * (end.abs() + revised.unit(variable));
                    pressures.push((variable, side, libm::ilogb(weight).saturating_add(1)));
                }
            }
            let verdict = if gap < -PLAIN_GAP * size {
                Verdict::Room(libm::ilogb(gap))
            } else if pressures.iter().any(|pressure| polyhedron.is_held(pressure.0)) {
                self.is_blocked = true;
                break;
            } else {
                let (variable, weight) = weights[0];
                let broken = (variable, if weight > 0.0 { Side::Lower } else { Side::Upper });
                let rows = weights[1..].iter().filter_map(|weight| polyhedron.row_of(weight.0));
                let rows: Vec<usize> = rows.collect();
                match polyhedron.rates_by(&rows, revised.places(), variable, budget)? {
                    Some(rates) if rates.iter().all(|rate| !polyhedron.is_held(rate.0)) => {
                        polyhedron.judge(&blocking_sum(broken, rates), revised)
                    }
                    _ => Verdict::Open,
                }
            };
            for &(variable, side, _) in &pressures {
                let is_explained = match &verdict {
                    Verdict::Proof(proof) => proof.forces(variable, polyhedron.width()),
                    Verdict::Room(_) => true,
                    Verdict::Open => false,
                };
                let margin = polyhedron.margins[variable][side as usize].filter(|_| !is_explained);
                set_aside.extend(margin.map(|margin| (variable, side, margin)));
            }
            if !self.give_way(verdict, &pressures) {
                break;
            }
            let ends = |&(at, ..): &Pressure| (at, self.polyhedron.rough_inner_ends(at));
            revised.set_bounds(pressures.iter().map(ends));
        }
        for (variable, side, margin) in set_aside {
            self.polyhedron.margins[variable][side as usize] = Some(margin);
        }
        Ok(())
    }

    /// Narrows or drops the margins that were in the way. False if there is no going on.
    fn give_way(&mut self, verdict: Verdict<F>, pressures: &[Pressure]) -> bool {
        let room = match verdict {
            Verdict::Proof(conflict @ Proof { finding: Finding::Conflict, .. }) => {
                (self.proofs, self.is_blocked) = (vec![conflict], true);
                return false;
            }
            Verdict::Proof(forced) => {
                self.proofs.push(forced);
                None
            }
            Verdict::Room(exponent) => Some(exponent),
            Verdict::Open => None,
        };
        // Each margin then takes less than an equal share of half the room.
        let share = room.map(|room| room - pressures.len().max(1).ilog2() as i32 - 4);
        let mut has_changed = false;
        for &(variable, side, weight) in pressures {
            let margin = &mut self.polyhedron.margins[variable][side as usize];
            let narrowed =
                margin.zip(share).map(|(was, share)| was.min(share.saturating_sub(weight)));
            has_changed |= std::mem::replace(margin, narrowed) != narrowed;
        }
        has_changed
    }

    /// The point that plain floats have reached, if it passes a check against the rows.
    fn rough_point(
        &self,
        revised: &mut Revised,
        budget: &mut Budget,
    ) -> Result<Option<Vec<F>>, Exhausted> {
        if self.is_blocked {
            return Ok(None);
        }
        revised.refine();
        let polyhedron = &*self.polyhedron;
        let value = |variable: usize| match revised.value(variable) {
            _ if polyhedron.is_held(variable) => Some(polyhedron.start(variable)),
            value => value.is_finite().then(|| F::dyadic(value)),
        };
        let Some(point) = (0..polyhedron.width()).map(value).collect::<Option<Vec<F>>>() else {
            return Ok(None);
        };
        let has_margin = |at: usize, side: Side| polyhedron.margins[at][side as usize].is_some();
        Ok(polyhedron.contains(&point, &has_margin, budget)?.then_some(point))
    }

    /// Goes on from the proposed basis in the program's own numbers, and returns every variable's
    /// value.
    pub fn confirm(
        &mut self,
        revised: &Revised,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Measured<F>>>, Exhausted> {
        let mut basis = Basis::proposed_by(revised);
        while !self.is_blocked {
            let polyhedron = &*self.polyhedron;
            let weights = match basis.confirm(polyhedron, None, budget)? {
                Confirmed::Vertex { values, .. } => return Ok(Some(values)),
                Confirmed::Blocked(weights) => weights,
                Confirmed::Ray | Confirmed::Open => break,
            };
            if weights.iter().any(|weight| polyhedron.is_held(weight.0)) {
                break;
            }
            let certain = weights.iter().filter(|(_, weight)| weight.certain_sign().is_ne());
            let pressure = |(variable, Measured { value, .. }): &(usize, Measured<F>)| {
                (*variable, !Side::of(value.sign()), value.exponent() + 1)
            };
            let pressures: Vec<Pressure> = certain.map(pressure).collect();
            if !self.give_way(polyhedron.judge(&weights, revised), &pressures) {
                break;
            }
        }
        Ok(None)
    }
}
