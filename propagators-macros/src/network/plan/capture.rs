//! What a `'static` closure must own.
//!
//! A branch is wired long after the variables around it are gone. A Rust value that it is sure to
//! use, such as `costs[i]`, is read beforehand, so that a loop of branches copies one number each
//! and not the array. A value under a loop or a plain condition inside the branch cannot be read
//! ahead; the variables in it are copied instead.

use std::collections::HashMap;

use proc_macro2::{Delimiter, Group, Ident, TokenStream, TokenTree};
use quote::{ToTokens, quote_spanned};

use super::Planner;
use crate::network::code::{
    Mention, Name, bound_by, bound_within, each_mention, is_capitalized, is_group, is_punct,
    names_field, starts_member, trees,
};
use crate::network::model::{
    Aggregate, Argument, Block, Compute, Handling, Rust, Sort, StatementKind, Term, TermKind,
    ValueId, generated_at,
};

/// `let name = value.to_owned();`, before the closure.
pub(crate) struct Capture {
    pub name: Ident,
    pub value: Rust,
}

pub(super) fn for_blueprint(block: &mut Block, planner: &mut Planner) -> Vec<Capture> {
    let mut capturer = Capturer::new(planner);
    capturer.block(block, true);
    capturer.finish()
}

/// What the function of a `:=` must clone, where it is made more than once.
pub(super) fn for_function(compute: &mut Compute, planner: &mut Planner) -> Vec<Capture> {
    let mut capturer = Capturer::new(planner);
    capturer.function(compute);
    capturer.finish()
}

struct Capturer<'a> {
    planner: &'a mut Planner,
    /// The names that are bound inside the closure at this point.
    inner: Vec<Name>,
    values: Vec<Capture>,
    read_ahead: HashMap<ValueId, Ident>,
    variables: Vec<Capture>,
    copied: HashMap<(Name, String), Ident>,
}

impl<'a> Capturer<'a> {
    fn new(planner: &'a mut Planner) -> Self {
        let inner = planner.lasting.clone();
        Self {
            planner,
            inner,
            values: Vec::new(),
            read_ahead: HashMap::new(),
            variables: Vec::new(),
            copied: HashMap::new(),
        }
    }

    /// The copies of variables come last, as they shadow the originals.
    fn finish(mut self) -> Vec<Capture> {
        self.values.append(&mut self.variables);
        self.values
    }

    fn scoped(&mut self, visit: impl FnOnce(&mut Self)) {
        let outer = self.inner.len();
        visit(self);
        self.inner.truncate(outer);
    }

    /// With `is_sure`, no plain condition stands between here and the start of the closure.
    fn block(&mut self, block: &mut Block, is_sure: bool) {
        self.scoped(|capturer| {
            for statement in block {
                if let Some(label) = &mut statement.label {
                    capturer.value(label, is_sure);
                }
                statement.terms_mut().into_iter().for_each(|term| capturer.term(term, is_sure));
                capturer.statement(&mut statement.kind, is_sure);
            }
        });
    }

    fn statement(&mut self, statement: &mut StatementKind, is_sure: bool) {
        match statement {
            StatementKind::Require(_) | StatementKind::Global(..) => {}
            StatementKind::Let(declaration) => {
                declaration.lengths.iter_mut().for_each(|length| self.variables_in(length));
                self.inner.push((&declaration.name).into());
            }
            StatementKind::Compute(compute) => self.function(compute),
            StatementKind::Instance { arguments, .. } => {
                for argument in arguments {
                    if let Argument::Rust(rust) = argument {
                        self.variables_in(rust);
                    }
                }
            }
            StatementKind::For { pattern, iterator, body } => self.scoped(|capturer| {
                capturer.enter_loop(pattern, iterator);
                capturer.block(body, false);
            }),
            StatementKind::If { condition, chosen, otherwise } => {
                self.block(chosen, is_sure && condition.sort.is_cell());
                self.block(otherwise, is_sure && condition.sort.is_cell());
            }
            StatementKind::Either(options) => {
                options.iter_mut().for_each(|option| self.block(option, is_sure))
            }
            StatementKind::Under { premise, body } => {
                self.value(premise, is_sure);
                self.block(body, is_sure);
            }
        }
    }

    fn function(&mut self, compute: &mut Compute) {
        self.scoped(|capturer| {
            capturer.inner.extend(compute.inputs.iter().map(|(name, _)| Name::from(name)));
            capturer.variables_in(&mut compute.code);
        });
    }

    fn enter_loop(&mut self, pattern: &TokenStream, iterator: &mut Rust) {
        self.variables_in(iterator);
        if iterator.handling == Handling::Place {
            // The closure may run again, so its loop cannot consume what it owns.
            iterator.code.extend(quote_spanned!(generated_at(iterator.span)=> .clone()));
            iterator.handling = Handling::Value;
        }
        self.inner.extend(bound_by(pattern.clone()).iter().map(Name::from));
    }

    fn term(&mut self, term: &mut Term, is_sure: bool) {
        match &mut term.kind {
            TermKind::Rust(rust) => self.value(rust, is_sure),
            // An iterator may borrow.
            TermKind::Items(rust) => self.value(rust, is_sure && rust.handling != Handling::Value),
            TermKind::Each(item, clauses) => self.scoped(|capturer| {
                for clause in clauses {
                    match &clause.pattern {
                        Some(pattern) => capturer.enter_loop(pattern, &mut clause.code),
                        None => capturer.variables_in(&mut clause.code),
                    }
                }
                capturer.term(item, false);
            }),
            TermKind::Aggregate(Aggregate::All | Aggregate::Any, list)
                if matches!(list.kind, TermKind::List(_)) =>
            {
                self.operands(list, true, is_sure);
            }
            kind => {
                let guards = matches!(
                    kind,
                    TermKind::And(_) | TermKind::Or(_) | TermKind::Implies(_) | TermKind::Select(_)
                );
                self.operands(term, guards, is_sure);
            }
        }
    }

    /// With `guards`, an operand that turns out plain may keep later ones from being evaluated.
    fn operands(&mut self, term: &mut Term, guards: bool, mut is_sure: bool) {
        for child in term.children_mut() {
            self.term(child, is_sure);
            is_sure &= !guards || matches!(child.sort, Sort::Cell(_));
        }
    }

    fn value(&mut self, rust: &mut Rust, is_sure: bool) {
        let mut code = trees(rust.code.clone());
        let is_variable = matches!(&code[..], [TokenTree::Ident(_)]) && rust.subscript.is_none();
        code.extend(rust.subscript.iter().cloned().flatten());
        let (mut has_outer, mut has_inner) = (false, false);
        each_mention(&code, &mut |mention| {
            let is_inner = self.inner.contains(&mention.ident.into());
            has_inner |= is_inner;
            has_outer |= !is_inner && !mention.is_qualified;
        });
        let is_array = matches!(rust.handling, Handling::Array(_));
        if !is_sure || has_inner || !has_outer || (is_variable && !is_array) {
            return self.variables_in(rust);
        }
        let name = self.read_ahead.entry(rust.id).or_insert_with(|| {
            let name = self.planner.fresh("value", rust.span);
            self.values.push(Capture { name: name.clone(), value: rust.clone() });
            name
        });
        if !is_array && !rust.is_declared_element() {
            rust.handling = Handling::Place;
        }
        (rust.code, rust.subscript) = (name.to_token_stream(), None);
    }

    /// Has `rust` use the closure's own copies of the variables in it.
    fn variables_in(&mut self, rust: &mut Rust) {
        if let [TokenTree::Ident(name)] = &trees(rust.code.clone())[..]
            && self.planner.borrowed.contains(&name.into())
        {
            // It stays a reference, which a clone would make into something else.
            rust.handling = Handling::Value;
        }
        let template = rust.clone();
        for code in std::iter::once(&mut rust.code).chain(&mut rust.subscript) {
            let tokens = trees(code.clone());
            self.scoped(|capturer| {
                capturer.inner.extend(bound_within(&tokens).iter().map(Name::from));
                *code = capturer.rewrite(&tokens, &template);
            });
        }
    }

    fn rewrite(&mut self, tokens: &[TokenTree], template: &Rust) -> TokenStream {
        let mut output = TokenStream::new();
        let mut index = 0;
        while let Some(token) = tokens.get(index) {
            let length = Mention::at(tokens, index)
                .map_or(0, |mention| self.variable_length(&mention, template));
            if length > 0 {
                output.extend(self.copy(&tokens[index..index + length], template));
            } else if let TokenTree::Group(group) = token {
                let mut rewritten =
                    Group::new(group.delimiter(), self.rewrite(&trees(group.stream()), template));
                rewritten.set_span(group.span());
                rewritten.to_tokens(&mut output);
            } else {
                token.to_tokens(&mut output);
            }
            index += length.max(1);
        }
        output
    }

    /// How many tokens name an outer variable and its fields, as `self.costs` does; 0 if none.
    fn variable_length(&self, mention: &Mention<'_>, template: &Rust) -> usize {
        let mut rest = mention.rest;
        let is_macro = mention.is_called() && is_punct(rest.first(), '!');
        let has_parts = mention.indexes() > 0 || starts_member(rest) || template.array.is_some();
        let is_item =
            mention.is_qualified || is_macro || (is_capitalized(mention.ident) && !has_parts);
        if is_item || self.inner.contains(&mention.ident.into()) {
            return 0;
        }
        while starts_member(rest) && rest.get(1).is_some_and(names_field) {
            if is_group(rest.get(2), Delimiter::Parenthesis) || is_punct(rest.get(2), ':') {
                break;
            }
            rest = &rest[2..];
        }
        1 + mention.rest.len() - rest.len()
    }

    fn copy(&mut self, place: &[TokenTree], template: &Rust) -> TokenStream {
        let code: TokenStream = place.iter().cloned().collect();
        let TokenTree::Ident(root) = &place[0] else { return code };
        let is_borrowed = place.len() == 1 && self.planner.borrowed.contains(&root.into());
        let name = self.copied.entry((root.into(), code.to_string())).or_insert_with(|| {
            let can_shadow =
                place.len() == 1 && root != "self" && !is_capitalized(root) && !is_borrowed;
            let name =
                if can_shadow { root.clone() } else { self.planner.fresh("value", root.span()) };
            let value = Rust {
                code,
                subscript: None,
                handling: Handling::Place,
                span: root.span(),
                ..*template
            };
            self.variables.push(Capture { name: name.clone(), value });
            name
        });
        let mut name = name.clone();
        name.set_span(name.span().located_at(root.span()));
        if is_borrowed {
            quote_spanned!(generated_at(root.span())=> (&#name))
        } else {
            name.to_token_stream()
        }
    }
}
