//! Functions, global constraints and constructors.

use proc_macro2::{Group, Ident, Span};
use quote::ToTokens;
use syn::{Index, Member};

use super::Checker;
use crate::equation::{
    Cursor, Expr, ExprKind, Function, Items, Parsed, Path, Reported, expression, items, nearest,
};
use crate::network::code::trees;
use crate::network::model::{
    Aggregate, Constructor, Global, Lattice, LatticeKind, Sort, StatementKind, Term, TermKind,
};

/// The functions that are no [`Function`] of numbers.
const OTHER_FUNCTIONS: [&str; 4] = ["sum", "all", "any", "implies"];

/// What other languages call a function, and what to write here.
const SYNONYMS: [(&[&str], &str); 6] = [
    (&["pow", "powi", "powf"], "write a power as `a^b`"),
    (&["log"], "write `ln` or `log10`"),
    (&["mod", "rem", "rem_euclid"], "write a remainder as `a % b`"),
    (&["floor"], "write `div_floor(a, 1)`"),
    (&["distinct", "alldiff"], "did you mean `all_different`?"),
    (&["count"], "`sum` counts the relations in it that hold"),
];

impl Checker<'_> {
    pub(super) fn call(
        &mut self,
        expr: &Expr,
        path: &Path,
        group: &Group,
    ) -> Parsed<(TermKind, Sort)> {
        if path.is_capitalized() && path.name != "Some" {
            let parts = items(group, self.diagnostics)?;
            return self.positional(Some(path), &parts);
        }
        let Some(name) = path.alone().filter(|name| *name != "Some") else {
            return self.value(expr);
        };
        let text = name.to_string();
        if Global::ALL.iter().any(|global| global.name() == text) {
            let message =
                format!("`{text}` is a statement, and has no value: give it a line of its own");
            return Err(self.diagnostics.error(name, message));
        }
        if Function::named(&text).is_some() || OTHER_FUNCTIONS.contains(&text.as_str()) {
            let arguments = self.arguments(group)?;
            return self.function(name, &arguments);
        }
        if self.scopes.first_cell(&[name.clone().into()], false).is_some() {
            let message = format!("a product needs `*`: write `{text}*(...)`");
            return Err(self.diagnostics.error(&expr.source, message));
        }
        if self.scopes.first_cell(&trees(group.stream()), true).is_some() {
            return Err(self.unknown_function(name));
        }
        self.value(expr)
    }

    pub(super) fn method(
        &mut self,
        expr: &Expr,
        receiver: &Expr,
        name: &Ident,
        group: &Group,
    ) -> Parsed<(TermKind, Sort)> {
        let on_cell = match &receiver.kind {
            ExprKind::Method(_, inner, _) if Function::named(&inner.to_string()).is_none() => false,
            ExprKind::List(_) | ExprKind::Rust => false,
            _ => self.scopes.first_cell(receiver.source.tokens(), false).is_some(),
        };
        match Function::named(&name.to_string()) {
            // `iterator.max()` is Rust's own.
            Some(function) if on_cell || (function.arity() == 1) == group.stream().is_empty() => {
                let mut arguments = self.arguments(group)?;
                arguments.insert(0, receiver.clone());
                self.function(name, &arguments)
            }
            _ if on_cell => Err(self.unknown_function(name)),
            _ => self.value(expr),
        }
    }

    fn unknown_function(&mut self, name: &Ident) -> Reported {
        let text = name.to_string();
        let known = Function::names().chain(OTHER_FUNCTIONS).chain(Global::ALL.map(Global::name));
        let synonym = SYNONYMS.iter().find(|(names, _)| names.contains(&text.as_str()));
        let remedy = match (synonym, nearest(&text, known)) {
            (Some((_, remedy)), _) => (*remedy).to_owned(),
            (None, Some(near)) => format!("did you mean `{near}`?"),
            (None, None) => format!("to call Rust on the cells' values, write `y := {text}(...);`"),
        };
        self.diagnostics.error(name, format!("unknown function `{text}`: {remedy}"))
    }

    fn function(&mut self, name: &Ident, arguments: &[Expr]) -> Parsed<(TermKind, Sort)> {
        let text = name.to_string();
        let aggregate = match text.as_str() {
            "sum" => Some(Aggregate::Sum),
            "all" => Some(Aggregate::All),
            "any" => Some(Aggregate::Any),
            "min" => Some(Aggregate::Min),
            "max" => Some(Aggregate::Max),
            _ => None,
        };
        match (aggregate, Function::named(&text), arguments) {
            (Some(aggregate), _, [items]) => Ok(self.aggregate(aggregate, items)),
            (Some(aggregate), Some(_), [first, _, _, ..]) => {
                let (terms, sort) = self.numbers(arguments);
                let list = Term {
                    kind: TermKind::List(terms),
                    sort: sort.clone(),
                    source: first.source.clone(),
                };
                Ok((TermKind::Aggregate(aggregate, Box::new(list)), sort))
            }
            (_, Some(function), _) if arguments.len() == function.arity() => {
                let (terms, sort) = self.numbers(arguments);
                if function.is_transcendental()
                    && let Some(exact) = sort.lattice()
                    && matches!(exact.kind, LatticeKind::Int | LatticeKind::Rational)
                {
                    let message = format!(
                        "`{exact}` has no `{text}`: use `Real` or `Interval` cells, or convert with `as Real`"
                    );
                    return Err(self.diagnostics.error(name, message));
                }
                Ok((TermKind::Function(function, terms), sort))
            }
            (None, None, [premise, conclusion]) => {
                let operands = [self.truth(premise), self.truth(conclusion)];
                let sort = self.logical(&operands);
                Ok((TermKind::Implies(Box::new(operands)), sort))
            }
            (Some(_), None, _) => Err(self.wrong_arity(name, &["[a, b, c]"], arguments.len())),
            (_, function, _) => {
                let arity = function.map_or(2, Function::arity);
                Err(self.wrong_arity(name, &["a", "b"][..arity], arguments.len()))
            }
        }
    }

    fn numbers(&mut self, arguments: &[Expr]) -> (Vec<Term>, Sort) {
        let mut terms: Vec<_> = arguments.iter().map(|argument| self.number(argument)).collect();
        let sort = self.agree(&mut terms, true);
        (terms, sort)
    }

    fn aggregate(&mut self, aggregate: Aggregate, items: &Expr) -> (TermKind, Sort) {
        let (items, sort) = if matches!(aggregate, Aggregate::All | Aggregate::Any) {
            let items = self.sequence_of(items, Self::truth);
            (self.as_truth(items), self.boolean())
        } else {
            let items = self.sequence(items);
            let mut items = [self.as_number(items)];
            let sort = self.agree(&mut items, true);
            let [items] = items;
            (items, sort)
        };
        (TermKind::Aggregate(aggregate, Box::new(items)), sort)
    }

    pub(super) fn wrong_arity(
        &mut self,
        name: &Ident,
        parameters: &[impl AsRef<str>],
        given: usize,
    ) -> Reported {
        let names: Vec<_> = parameters.iter().map(AsRef::as_ref).collect();
        let (count, usage) = (names.len(), names.join(", "));
        let noun = if count == 1 { "argument" } else { "arguments" };
        self.diagnostics.error(
            name,
            format!("`{name}` takes {count} {noun}, not {given}: write `{name}({usage})`"),
        )
    }

    /// The global constraint that a statement calls, if it calls one.
    pub(super) fn global(&mut self, path: &Path, group: &Group) -> Parsed<Option<StatementKind>> {
        let Some(name) = path.alone() else { return Ok(None) };
        let Some(global) = Global::ALL.into_iter().find(|global| name == global.name()) else {
            return Ok(None);
        };
        let written = self.arguments(group)?;
        if written.len() != global.parameters().len() {
            return Err(self.wrong_arity(name, global.parameters(), written.len()));
        }
        let arguments = written.iter().enumerate().map(|(position, argument)| {
            let term = match (global, position) {
                (Global::Table, 1) => self.rows(argument),
                (Global::Cumulative, 3) => self.number(argument),
                _ => self.sequence(argument),
            };
            match term.sort.lattice() {
                Some(lattice)
                    if global != Global::AllDifferent
                        && lattice.differs_from(&Lattice::int(self.krate))
                        && lattice.kind != LatticeKind::Bool =>
                {
                    let message = format!("`{name}` is about `Int` cells, and this is `{lattice}`");
                    Term::error(self.diagnostics.error(&term.source, message), &term.source)
                }
                _ => term,
            }
        });
        Ok(Some(StatementKind::Global(global, arguments.collect())))
    }

    /// `Type::Function(a, b)`, or with no path, `(a, b)`.
    pub(super) fn positional(
        &mut self,
        path: Option<&Path>,
        parts: &Items,
    ) -> Parsed<(TermKind, Sort)> {
        let members = (0..)
            .zip(&parts.items)
            .map(|(index, part)| Member::Unnamed(Index { index, span: part.source.span() }));
        let terms = parts.items.iter().map(|part| self.term(part)).collect();
        self.structure(path, members.collect(), terms, parts.has_rest)
    }

    /// `Point { x, y: 2*x, .. }`.
    pub(super) fn record(&mut self, path: &Path, fields: &Group) -> Parsed<(TermKind, Sort)> {
        let mut cursor = Cursor::inside(fields);
        let (mut members, mut terms) = (Vec::new(), Vec::new());
        while !cursor.is_empty() && !cursor.is("..") {
            let is_off = cursor.eat_switch_off();
            let mut ahead = cursor.clone();
            let name =
                ahead.name().ok_or_else(|| cursor.expected("a field's name", self.diagnostics))?;
            // In `x: -1`, the colon and the sign are not the `:-` of a rule.
            let value = if ahead.is(":") || ahead.is(":-") {
                ahead.bump();
                cursor = ahead;
                expression(&mut cursor, self.diagnostics)?
            } else {
                cursor = ahead;
                self.reread(name.to_token_stream(), Span::call_site())?
            };
            if !is_off {
                members.push(Member::Named(name));
                terms.push(self.term(&value));
            }
            if !cursor.is_empty() {
                cursor.expect(",", self.diagnostics)?;
            }
        }
        let has_rest = cursor.eat("..");
        if !cursor.is_empty() {
            return Err(cursor.expected("`}` after `..`", self.diagnostics));
        }
        self.structure(Some(path), members, terms, has_rest)
    }

    fn structure(
        &mut self,
        path: Option<&Path>,
        members: Vec<Member>,
        parts: Vec<Term>,
        has_rest: bool,
    ) -> Parsed<(TermKind, Sort)> {
        /// syn recurses on a path, so its length must be bounded.
        const LONGEST_PATH: usize = 256;
        let path = path.map(|path| {
            if path.source.text().len() > LONGEST_PATH {
                let message = format!("this path is longer than {LONGEST_PATH} bytes: `use` it");
                return Err(self.diagnostics.error(&path.source, message));
            }
            syn::parse2(path.source.to_token_stream()).map_err(|_| {
                self.diagnostics.error(&path.source, "expected the path of a struct or a variant")
            })
        });
        let constructor =
            Constructor { id: self.identities.fresh(), path: path.transpose()?, members, has_rest };
        Ok((TermKind::Structure(constructor, parts), Sort::Cell(None)))
    }
}
