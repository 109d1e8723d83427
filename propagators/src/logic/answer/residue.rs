//! The constraints that an answer leaves, put in a form that reads well.

use std::collections::BTreeMap;

use crate::logic::fault::Stop;
use crate::logic::form::Form;
use crate::logic::number::Number;
use crate::logic::operator::{Operator, Relation};
use crate::logic::solver::{Constraint, project, without_redundant};
use crate::logic::term::Term;
use crate::math::hashing::HashMap;
use crate::math::sorting::SortCold;

/// Dropping redundant inequalities may make room to eliminate more, for up to this many rounds.
const MAX_ROUNDS: usize = 16;

pub(super) struct Residue {
    /// The columns that equations are solved for. None of them appears anywhere else.
    definitions: BTreeMap<usize, Form>,
    /// Inequalities and delayed operations.
    others: Vec<Constraint>,
}

impl Residue {
    /// Projects onto the first `shown` columns, of which the first `named` are the query's own.
    pub fn new(mut rows: Vec<Constraint>, named: usize, shown: usize) -> Result<Self, Stop> {
        rows = project(rows, shown)?;
        let mut definitions = BTreeMap::new();
        let mut users: HashMap<usize, Vec<usize>> = HashMap::default();
        let mut others = Vec::new();
        let value = |definitions: &BTreeMap<usize, Form>, column| {
            definitions.get(&column).cloned().unwrap_or(Form::unknown(column))
        };
        for row in rows {
            let Constraint::Linear(form, Relation::Equal) = row else {
                others.push(row);
                continue;
            };
            let form = form.map(|column| Ok(value(&definitions, column)))?;
            // A column with no name is best written in terms of the others; then the first named.
            let unnamed = form.unknowns().filter(|&column| column >= named).max();
            let Some(pivot) = unnamed.or(form.unknowns().next()) else { continue };
            let definition = form.solved_for(pivot)?;
            let mut changed = users.remove(&pivot).unwrap_or_default();
            changed.sort_unstable();
            changed.dedup();
            for user in &changed {
                definitions.get_mut(user).map_or(Ok(()), |it| it.substitute(pivot, &definition))?;
            }
            changed.push(pivot);
            definition.unknowns().for_each(|it| users.entry(it).or_default().extend(&changed));
            definitions.insert(pivot, definition);
        }
        let others = others.iter().map(|row| row.map(|column| value(&definitions, column)));
        let mut others: Vec<Constraint> = others.collect::<Result<_, _>>()?;

        // A hidden column that a definition holds must keep its inequalities.
        let is_hidden = |column: usize| column >= shown;
        let kept = if definitions.values().flat_map(Form::unknowns).any(is_hidden) {
            usize::MAX
        } else {
            shown
        };
        for _ in 0..MAX_ROUNDS {
            others = project(others, kept)?;
            let count = others.len();
            others = without_redundant(others)?;
            if others.len() == count || !others.iter().flat_map(Constraint::unknowns).any(is_hidden)
            {
                break;
            }
        }
        others.sort_cold_by_key(reading_order);
        definitions.retain(|&column, _| !is_hidden(column));
        Ok(Residue { definitions, others })
    }

    /// What a column equals, which is then no longer shown as an equation.
    pub fn take_definition(&mut self, column: usize) -> Form {
        self.definitions.remove(&column).unwrap_or(Form::unknown(column))
    }

    /// The linear constraints, and the delayed ones.
    pub fn into_terms(self, names: &mut Names) -> Result<(Vec<Term>, Vec<Term>), Stop> {
        let relate =
            |left, relation: Relation, right| Term::compound(relation.name(), [left, right]);
        let (mut linear, mut delayed) = (Vec::new(), Vec::new());
        for (column, definition) in &self.definitions {
            linear.push(relate(names.column(*column), Relation::Equal, names.form(definition)));
        }
        for row in self.others {
            match row {
                Constraint::Linear(form, relation) => {
                    let (left, relation, right) = balanced(form, relation)?;
                    linear.push(relate(names.form(&left), relation, names.form(&right)));
                }
                Constraint::Delayed { operator, operands, result } => {
                    let operands = operands[..operator.arity()].iter().map(|form| names.form(form));
                    let operation = Term::compound(operator.name(), operands);
                    delayed.push(match result.as_unknown() {
                        Some(column) => relate(names.column(column), Relation::Equal, operation),
                        None => relate(operation, Relation::Equal, names.form(&result)),
                    });
                }
            }
        }
        Ok((linear, delayed))
    }
}

/// Short inequalities come first, and a lower bound before an upper. Delayed operations keep their order.
fn reading_order(row: &Constraint) -> Option<(usize, usize, bool)> {
    let Constraint::Linear(form, _) = row else { return None };
    let &(first, coefficient) = form.terms.first()?;
    Some((form.terms.len(), first, coefficient.value() > 0.0))
}

/// `form` related to zero, as two sides with no negative term, the first unknown on the left.
fn balanced(form: Form, relation: Relation) -> Result<(Form, Relation, Form), Stop> {
    let scale = form.terms.first().map_or(Number::ONE, |(_, coefficient)| *coefficient);
    let form = form.scaled(Operator::Divide, scale)?;
    let (mut left, mut right) =
        (Form::constant(Number::ZERO), Form::constant(form.constant.negated()));
    for (column, coefficient) in form.terms {
        if coefficient.value() > 0.0 {
            left.terms.push((column, coefficient));
        } else {
            right.terms.push((column, coefficient.negated()));
        }
    }
    Ok((left, if scale.value() < 0.0 { relation.mirrored() } else { relation }, right))
}

/// The variables that an answer shows.
#[derive(Default)]
pub(super) struct Names {
    columns: HashMap<usize, Term>,
    invented: usize,
}

impl Names {
    pub fn name(&mut self, column: usize, variable: Term) {
        self.columns.insert(column, variable);
    }

    pub fn fresh(&mut self) -> Term {
        self.invented += 1;
        Term::variable(format!("_{}", self.invented))
    }

    fn column(&mut self, column: usize) -> Term {
        if !self.columns.contains_key(&column) {
            let fresh = self.fresh();
            self.name(column, fresh);
        }
        self.columns[&column].clone()
    }

    /// A form as arithmetic. The constant comes last, unless that would start it with a minus.
    pub fn form(&mut self, form: &Form) -> Term {
        let mut parts: Vec<_> =
            form.terms.iter().map(|&(it, by)| (by, Some(self.column(it)))).collect();
        if !form.constant.is_zero() {
            let leads =
                form.constant.value() > 0.0 && parts.first().is_some_and(|it| it.0.value() < 0.0);
            parts.insert(if leads { 0 } else { parts.len() }, (form.constant, None));
        }
        let apply =
            |operator: Operator, operands: &[Term]| Term::compound(operator.name(), operands);
        let product = |by: Number, variable: Option<Term>| match variable {
            None => Term::number(by),
            Some(variable) if by.compare(Number::ONE).is_eq() => variable,
            Some(variable) if by.compare(Number::MINUS_ONE).is_eq() => {
                apply(Operator::Negate, &[variable])
            }
            Some(variable) => apply(Operator::Multiply, &[Term::number(by), variable]),
        };
        let sum = parts.into_iter().fold(None, |sum, (by, variable)| match sum {
            None => Some(product(by, variable)),
            Some(sum) if by.value() < 0.0 => {
                Some(apply(Operator::Subtract, &[sum, product(by.negated(), variable)]))
            }
            Some(sum) => Some(apply(Operator::Add, &[sum, product(by, variable)])),
        });
        sum.unwrap_or(Term::number(Number::ZERO))
    }
}
