//! What follows from a basis, worked out from the program's own rows with nothing taken on trust.
//!
//! Each answer is `None` if the basis is singular, or too nearly so for any bound on the error.

use super::polyhedron::Polyhedron;
use super::revised::Place;
use crate::reals::linear::algebra::{Budget, Exhausted, Form, Measured, Ordered, System};

/// Variables in order with their coefficients, of which none is known to be zero.
pub(super) type Weights<F> = Vec<(usize, Measured<F>)>;

impl<F: Ordered> Polyhedron<'_, F> {
    /// The value of every variable at a basis.
    pub fn vertex(
        &self,
        places: &[Place],
        budget: &mut Budget,
    ) -> Result<Option<Vec<Measured<F>>>, Exhausted> {
        let given = places.iter().enumerate().map(|(variable, place)| match *place {
            Place::Basic => None,
            Place::At(side) => self.inner_end(variable, side),
            Place::Start => Some(Measured::exact(self.start(variable))),
        });
        self.complete(given.collect(), budget)
    }

    /// How every variable moves as one nonbasic variable rises by 1.
    pub fn edge(
        &self,
        places: &[Place],
        entering: usize,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Measured<F>>>, Exhausted> {
        let given = places.iter().enumerate().map(|(variable, &place)| {
            let rate = || Measured::exact(F::whole((variable == entering).into()));
            (place != Place::Basic).then(rate)
        });
        self.complete(given.collect(), budget)
    }

    /// Solves the rows for the variables that are not given.
    fn complete(
        &self,
        given: Vec<Option<Measured<F>>>,
        budget: &mut Budget,
    ) -> Result<Option<Vec<Measured<F>>>, Exhausted> {
        let (own, logical) = given.split_at(self.width());
        let (mut system, mut columns) = (System { rows: Vec::new(), columns: 0 }, Vec::new());
        for value in own {
            // Most nonbasic variables are exactly zero, and need no column.
            let is_absent = value.as_ref().is_some_and(|at| at.is_zero() && at.error == 0.0);
            columns.push((!is_absent).then_some(system.columns));
            if !is_absent {
                system.rows.extend(value.as_ref().map(|at| Form::difference(system.columns, at)));
                system.columns += 1;
            }
        }
        for ((form, _), sum) in self.program.rows.iter().zip(logical) {
            let terms = form.terms.iter().filter_map(|(at, a)| Some((columns[*at]?, a.clone())));
            let form = |sum: &Measured<F>| Form { terms: terms.collect(), constant: sum.negated() };
            system.rows.extend(sum.as_ref().map(form));
        }
        let solved = system.solve(budget)?;
        let Some(solved) = solved.filter(|solved| solved.factors.spare.is_empty()) else {
            return Ok(None);
        };
        let mut values = Vec::with_capacity(given.len());
        for (variable, value) in given.into_iter().enumerate() {
            values.push(match (value, self.row_of(variable)) {
                (Some(value), _) => value,
                (None, None) => {
                    solved.solution.values[columns[variable].expect("it is basic")].clone()
                }
                (None, Some(row)) => {
                    let terms = &self.program.rows[row].0.terms;
                    let sum = F::dot(&mut terms.iter().map(|(at, a)| (a, &values[*at])));
                    budget.spend(sum.value.cost() * terms.len() as u64)?;
                    sum
                }
            });
        }
        Ok(Some(values))
    }

    /// A variable as a sum of the nonbasic ones.
    pub fn rates(
        &self,
        places: &[Place],
        variable: usize,
        budget: &mut Budget,
    ) -> Result<Option<Weights<F>>, Exhausted> {
        if places[variable] != Place::Basic {
            return Ok(Some(vec![(variable, Measured::exact(F::whole(1)))]));
        }
        let is_tight = |&row: &usize| places[self.width() + row] != Place::Basic;
        let rows: Vec<usize> = (0..self.program.rows.len()).filter(is_tight).collect();
        let rates = self.rates_by(&rows, places, variable, budget)?;
        Ok(rates.filter(|rates| rates.iter().all(|rate| places[rate.0] != Place::Basic)))
    }

    /// A basic variable as a sum of others, by the multiples of `rows` that cancel the most basic
    /// ones. The rows are in order, and the sum is right whichever they are.
    pub fn rates_by(
        &self,
        rows: &[usize],
        places: &[Place],
        variable: usize,
        budget: &mut Budget,
    ) -> Result<Option<Weights<F>>, Exhausted> {
        // The variable's own definition is one more row, whose multiple is -1.
        let itself = [(variable, Measured::exact(F::whole(1)))];
        let terms_of = |row: usize| &self.program.rows[row].0.terms[..];
        let definition = self.row_of(variable).map_or(&itself[..], terms_of);
        let mut entries = Vec::new();
        for (index, terms) in rows.iter().copied().map(terms_of).chain([definition]).enumerate() {
            entries.extend(terms.iter().map(|(column, a)| (*column as u32, index as u32, a)));
        }
        entries.sort_unstable_by_key(|entry| u64::from(entry.0) << 32 | u64::from(entry.1));
        let columns = || entries.chunk_by(|left, right| left.0 == right.0);

        let mut system = System { rows: Vec::new(), columns: rows.len() };
        for column in columns().filter(|column| places[column[0].0 as usize] == Place::Basic) {
            let mut terms: Vec<_> = column.iter().map(|at| (at.1 as usize, at.2.clone())).collect();
            let own = terms.pop_if(|term| term.0 == rows.len()).map(|term| term.1.negated());
            let constant = own.unwrap_or_else(|| Measured::exact(F::whole(0)));
            system.rows.push(Form { terms, constant });
        }
        let Some(solved) = system.solve(budget)? else { return Ok(None) };
        let mut multiples = solved.solution.values;
        multiples.push(Measured::exact(F::whole(-1)));

        let mut rates = Vec::new();
        for column in columns() {
            let sum = F::dot(&mut column.iter().map(|at| (at.2, &multiples[at.1 as usize])));
            budget.spend(sum.value.cost() * column.len() as u64)?;
            rates.push((column[0].0 as usize, sum.negated()));
        }
        rates.extend(rows.iter().map(|row| self.width() + row).zip(multiples));
        rates.retain(|rate| !rate.1.is_zero());
        Ok(Some(rates))
    }
}
