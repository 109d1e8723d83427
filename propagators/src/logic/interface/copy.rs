//! Terms copied off the heap, and back on to it.

use super::Interface;
use crate::logic::database::Symbols;
use crate::logic::fault::{self, Stop};
use crate::logic::form::Form;
use crate::logic::limits::MAX_TERM_SIZE;
use crate::logic::term::{ANONYMOUS, Node, Term};
use crate::logic::word::{Symbol, Tag, Word};
use crate::math::hashing::HashMap;

/// A part of a term that has no value yet.
pub(in crate::logic) enum Open {
    Variable,
    Number(Form),
}

enum Task {
    Visit(Word),
    /// Joins this many finished terms into the compound or list that the word points to.
    Finish(Word, usize),
}

impl Interface {
    /// The term for `word`, with `open` giving the term for each part that has no value.
    pub fn export(
        &mut self,
        symbols: &Symbols,
        word: Word,
        mut open: impl FnMut(Word, Open) -> Result<Term, Stop>,
    ) -> Result<Term, Stop> {
        let text = |word: Word| symbols.text(word.payload() as Symbol).clone();
        let mut tasks = vec![Task::Visit(word)];
        let mut done: Vec<Term> = Vec::new();
        // A compound is `None` while its parts are being copied: to meet it then is to be in a cycle.
        let mut copies: HashMap<Word, Option<Term>> = HashMap::default();
        let mut visits = 0;
        while let Some(task) = tasks.pop() {
            let word = match task {
                Task::Visit(word) => self.heap.resolve(word),
                Task::Finish(word, count) => {
                    let term = self.join(symbols, word, done.split_off(done.len() - count));
                    copies.insert(word, Some(term.clone()));
                    done.push(term);
                    continue;
                }
            };
            visits += 1;
            self.fuel -= 1;
            done.push(match word.tag() {
                _ if visits > MAX_TERM_SIZE => return Err(fault::term_too_large().into()),
                Tag::Reference => open(word, Open::Variable)?,
                Tag::Atom => Term(Node::Atom(text(word))),
                Tag::Text => Term(Node::Text(text(word))),
                Tag::List | Tag::Structure => match copies.get(&word) {
                    Some(copy) => copy.clone().ok_or_else(fault::cyclic_term)?,
                    None => {
                        copies.insert(word, None);
                        let parts = self.parts(word)?;
                        tasks.push(Task::Finish(word, parts.len()));
                        tasks.extend(parts.into_iter().rev().map(Task::Visit));
                        continue;
                    }
                },
                _ => match self.read(word)? {
                    form if form.terms.is_empty() => Term::number(form.constant),
                    form => open(word, Open::Number(form))?,
                },
            });
        }
        let term = done.pop().filter(|term| term.size() <= MAX_TERM_SIZE);
        Ok(term.ok_or_else(fault::term_too_large)?)
    }

    /// A copy that outlasts backtracking, for `user`. It cannot hold constraints.
    pub fn detach(&mut self, symbols: &Symbols, word: Word, user: &str) -> Result<Term, Stop> {
        self.export(symbols, word, |word, open| match open {
            Open::Variable => Ok(Term::variable(format!("_{}", word.payload()))),
            Open::Number(_) => {
                Err(fault::invalid(format!("{user} cannot store a number that is not known yet"))
                    .into())
            }
        })
    }

    /// The start of a term's text, for a message.
    pub fn excerpt(&mut self, symbols: &Symbols, word: Word) -> Term {
        let term = self.export(symbols, word, |_, _| Ok(Term::variable(ANONYMOUS)));
        term.unwrap_or_else(|_| Term::variable("a cyclic or very large term"))
    }

    /// Puts `term` on the heap as it is written, with new variables.
    pub fn import(&mut self, symbols: &Symbols, term: &Term) -> Word {
        let root = self.heap.new_variable();
        let mut variables = HashMap::default();
        let mut pending = vec![(root.payload(), term)];
        while let Some((address, term)) = pending.pop() {
            self.fuel -= 1;
            let (start, unbound) = (self.heap.len(), Word::new(Tag::Reference, address));
            self.heap.words[address] = match &term.0 {
                Node::Atom(name) => Word::new(Tag::Atom, symbols.of(name) as usize),
                Node::Text(text) => Word::new(Tag::Text, symbols.of(text) as usize),
                Node::Number(number) => self.heap.push_number(*number),
                Node::Variable(name) if **name != *ANONYMOUS => {
                    *variables.entry(&**name).or_insert(unbound)
                }
                Node::Variable(_) | Node::Invalid(_) => unbound,
                Node::Compound(name, parts) => {
                    let functor = Word::functor(symbols.of(name), parts.terms.len());
                    self.heap.words.resize(start + 1 + parts.terms.len(), functor);
                    pending.extend((start + 1..).zip(&parts.terms));
                    Word::new(Tag::Structure, start)
                }
                Node::List(parts) => {
                    let items = parts.terms.len() - 1;
                    for (cell, item) in (start..).step_by(2).zip(&parts.terms[..items]) {
                        self.heap.words.extend([Word::NIL, Word::new(Tag::List, cell + 2)]);
                        pending.push((cell, item));
                    }
                    pending.push((self.heap.len() - 1, &parts.terms[items]));
                    Word::new(Tag::List, start)
                }
            };
        }
        root
    }

    /// The arguments of a compound, or the items and the tail of a list.
    fn parts(&self, mut word: Word) -> Result<Vec<Word>, Stop> {
        if let Some((_, arguments)) = self.heap.callable(word) {
            return Ok(arguments.to_vec());
        }
        let mut parts = Vec::new();
        while word.is(Tag::List) {
            if parts.len() > self.heap.len() {
                return Err(fault::cyclic_term().into());
            }
            parts.push(self.heap.words[word.payload()]);
            word = self.heap.resolve(self.heap.words[word.payload() + 1]);
        }
        parts.push(word);
        Ok(parts)
    }

    fn join(&self, symbols: &Symbols, word: Word, mut parts: Vec<Term>) -> Term {
        match self.heap.callable(word) {
            Some((functor, _)) => Term::compound(symbols.text(functor.as_pair().0).clone(), parts),
            None => {
                let tail = parts.pop().unwrap_or_else(|| Term::variable(ANONYMOUS));
                Term::list_with_tail(parts, tail)
            }
        }
    }
}
