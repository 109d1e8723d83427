//! Reading an answer off the heap and the solver.

use std::sync::Arc;

use super::Answer;
use super::residue::{Names, Residue};
use crate::logic::database::Symbols;
use crate::logic::fault::Stop;
use crate::logic::form::Form;
use crate::logic::interface::{Interface, Open};
use crate::logic::operator::Relation;
use crate::logic::solver::Constraint;
use crate::logic::term::Term;
use crate::logic::word::{Tag, Word};
use crate::math::hashing::HashMap;

/// The parts of an answer that have no value.
#[derive(Default)]
struct Gaps {
    /// The term to show for each.
    shown: HashMap<Word, Term>,
    /// Those that are numbers: the query's own variables, then those inside terms.
    numbers: Vec<(Word, Form)>,
    names: Names,
}

impl Gaps {
    fn show(&mut self, word: Word, open: Open) -> Term {
        let word = match &open {
            Open::Number(form) => identity(word, form),
            Open::Variable => word,
        };
        let term = self.shown.entry(word).or_insert_with(|| match open {
            Open::Variable => self.names.fresh(),
            Open::Number(form) => {
                self.numbers.push((word, form));
                // A stand-in, until the constraints say what to show.
                Term::variable("_")
            }
        });
        term.clone()
    }
}

/// One word for all the ways to reach an unknown.
fn identity(word: Word, form: &Form) -> Word {
    form.as_unknown().map_or(word, |unknown| Word::new(Tag::Unknown, unknown))
}

pub(in crate::logic) fn read(
    interface: &mut Interface,
    symbols: &Symbols,
    variables: &[(Arc<str>, Word)],
) -> Result<Answer, Stop> {
    let mut gaps = Gaps::default();
    let mut open_numbers = Vec::new();
    for (name, word) in variables {
        let (word, variable) = (interface.heap.resolve(*word), Term::variable(Arc::clone(name)));
        let form = word.is_numeric().then(|| interface.read(word)).transpose()?;
        let form = form.filter(|form| form.as_constant().is_none());
        open_numbers.push(form.is_some());
        if let Some(form) = form {
            gaps.names.name(gaps.numbers.len(), variable.clone());
            gaps.shown.entry(identity(word, &form)).or_insert(variable);
            gaps.numbers.push((word, form));
        } else if word.is(Tag::Reference) {
            gaps.shown.entry(word).or_insert(variable);
        }
    }
    let named = gaps.numbers.len();

    let differences = interface.differences();
    let words = variables.iter().map(|(_, word)| *word).chain(differences.into_iter().flatten());
    let words: Vec<Word> = words.collect();
    let copy = |interface: &mut Interface, gaps: &mut Gaps| -> Result<Vec<Term>, Stop> {
        let copy = |&word| interface.export(symbols, word, |word, open| Ok(gaps.show(word, open)));
        words.iter().map(copy).collect()
    };
    let mut terms = copy(interface, &mut gaps)?;

    let mut residue = Residue::new(rows(interface, &gaps.numbers)?, named, gaps.numbers.len())?;
    if gaps.numbers.len() > named {
        for (column, (word, _)) in gaps.numbers.iter().enumerate().skip(named) {
            gaps.shown.insert(*word, gaps.names.form(&residue.take_definition(column)));
        }
        terms = copy(interface, &mut gaps)?;
    }
    let (constraints, mut delayed) = residue.into_terms(&mut gaps.names)?;

    let sides = terms.split_off(variables.len());
    delayed.extend(sides.chunks(2).map(|sides| Term::compound(Relation::NotEqual.name(), sides)));
    let bindings =
        variables.iter().zip(open_numbers).zip(terms).map(|(((name, _), is_open), term)| {
            (Arc::clone(name), if is_open { Term::variable(Arc::clone(name)) } else { term })
        });
    Ok(Answer { bindings: bindings.collect(), constraints, delayed })
}

/// The constraints in force, with the first columns for `numbers`.
fn rows(interface: &Interface, numbers: &[(Word, Form)]) -> Result<Vec<Constraint>, Stop> {
    let solver = &interface.solver;
    if numbers.is_empty() && !solver.has_delayed() {
        return Ok(Vec::new());
    }
    let column = |unknown: usize| match interface.heap.words[unknown] {
        cell if cell.is(Tag::Cell) => numbers.len() + cell.payload(),
        _ => numbers.len() + solver.cell_count() + unknown,
    };
    let mut rows = solver.constraints(|cell| numbers.len() + cell)?;
    for (own, (_, form)) in numbers.iter().enumerate() {
        let form = form.map(|unknown| Ok(Form::unknown(column(unknown))))?;
        rows.push(Constraint::Linear(form.minus(&Form::unknown(own))?, Relation::Equal));
    }
    Ok(rows)
}
