//! Statements.

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::long::{Line, in_place};
use super::{Context, Emitter, at, declarations, local, runtime};
use crate::equation::{Path, Ratio, Relation};
use crate::network::code::unraw;
use crate::network::model::{
    Argument, Compute, Declaration, Global, Handling, Lattice, Sort, Statement, StatementKind,
    Term, TermKind, generated_at,
};
use crate::network::plan::{Blueprint, Capture, Heading, Shared, Step};

/// The longest tuple that `Wiring::compute` takes.
const LONGEST_TUPLE: usize = 12;

/// The name of the cells that `step` declares.
fn declared(step: &Step) -> Option<&Ident> {
    declarations(std::slice::from_ref(step)).next().map(|cells| &cells.name)
}

impl Emitter<'_> {
    /// The steps of a whole network, whose cells all end up in its struct.
    pub(super) fn top_level(&self, steps: &[Step]) -> TokenStream {
        self.in_pieces(steps.iter().map(|step| self.line(step)).collect())
    }

    /// The steps of an inner block. Whether its cells are used has been checked already.
    fn steps(&self, steps: &[Step]) -> TokenStream {
        let lines = steps.iter().map(|step| {
            let Line { code, binds } = self.line(step);
            let allowance = declared(step).map(|_| quote!(#[allow(unused_variables)]));
            Line { code: quote!(#allowance #code), binds }
        });
        self.in_pieces(lines.collect())
    }

    fn line(&self, step: &Step) -> Line {
        let binds =
            if let Step::Share(shared) = step { Some(&shared.name) } else { declared(step) };
        Line { code: self.step(step), binds: binds.cloned() }
    }

    fn step(&self, step: &Step) -> TokenStream {
        let w = &self.w;
        match step {
            Step::Wire(statement) => self.statement(statement),
            Step::Share(shared) => self.share(shared),
            Step::Compute { heading, compute, captures } => {
                self.headed(heading, self.compute(compute, captures))
            }
            Step::Loop { pattern, iterator, body } => {
                let (code, body) = (&iterator.code, self.steps(body));
                at!(iterator.span => for #pattern in #code { #body })
            }
            Step::Decide { condition, chosen, otherwise } => {
                let otherwise = (!otherwise.is_empty()).then(|| self.steps(otherwise)).into_iter();
                let (test, chosen) = (self.truth(condition), self.steps(chosen));
                at!(condition.source.span() => if #test { #chosen } #(else { #otherwise })*)
            }
            Step::Branch { heading, condition, chosen, otherwise } => {
                self.headed(heading, self.branch(condition, chosen, otherwise))
            }
            Step::Choice { heading, options } => {
                let (choice, count) = (local("choice"), Literal::usize_unsuffixed(options.len()));
                let numbers = (0..).map(Literal::usize_unsuffixed);
                let options = options.iter().map(|option| self.blueprint(option, heading.span));
                let calls = at!(heading.span => let #choice = #w.choice(#count); #(#w.option(#choice, #numbers, #options);)*);
                self.headed(heading, calls)
            }
            Step::Under { heading, premise, body } => {
                let (premise, body) = (self.rust(premise), self.steps(body));
                self.headed(heading, at!(heading.span => #w.under(#premise, |#w| { #body });))
            }
        }
    }

    fn headed(&self, Heading { text, span, label }: &Heading, code: TokenStream) -> TokenStream {
        let w = &self.w;
        let label = label.iter().map(|label| self.rust(label));
        // `#[track_caller]` sees through a macro's own tokens, so this call must be the user's.
        let call = quote_spanned!(*span=> statement(#text));
        at!(*span => #w.#call; #(#w.label(#label);)* #code)
    }

    /// Returns `None` or `()` if the wiring has failed, when arrays may be too short to index.
    pub(super) fn give_up(&self) -> TokenStream {
        let w = &self.w;
        quote!(if #w.has_failed() { return ::core::default::Default::default(); })
    }

    pub(super) fn new_cells(
        &self,
        Declaration { name, lattice, lengths, .. }: &Declaration,
    ) -> TokenStream {
        let (w, span, text) = (&self.w, name.span(), unraw(name).to_token_stream());
        let vouched = self.vouched(lattice);
        let make = |method: TokenStream, arguments: TokenStream| match &vouched {
            Some(vouched) => at!(span => #vouched.#method(#w, #arguments)),
            None => at!(span => #w.#method::<#lattice>(#arguments)),
        };
        let Some((last, outer)) = lengths.split_last() else {
            let cell = make(quote!(cell), text);
            return at!(span => let #name = #cell;);
        };
        let element = local("name").to_token_stream();
        let title = |depth: usize| if depth == 0 { &text } else { &element };
        let (innermost, length) = (title(outer.len()), self.rust(last));
        let row = make(quote!(cells), quote!(#innermost, #length));
        let array = outer.iter().enumerate().rev().fold(row, |row, (depth, length)| {
            let (title, length) = (title(depth), self.rust(length));
            at!(span => #w.array(#title, #length, |#w, #element| #row))
        });
        let give_up = self.give_up();
        at!(span => let #name = #array; #give_up)
    }

    fn statement(&self, statement: &Statement) -> TokenStream {
        let span = statement.source.span();
        let code = match &statement.kind {
            StatementKind::Let(cells) => {
                let is_snake_case = !unraw(&cells.name).contains(char::is_uppercase);
                let allowance = (!is_snake_case).then(|| quote!(#[allow(non_snake_case)]));
                let cells = self.new_cells(cells);
                return quote!(#allowance #cells);
            }
            StatementKind::Require(relation) => self.require(relation),
            StatementKind::Instance { path, arguments } => self.instance(path, arguments),
            StatementKind::Global(global, arguments) => self.global(*global, arguments, span),
            _ => unreachable!("the plan has a step of its own for any other statement"),
        };
        self.headed(&Heading::of(statement), code)
    }

    /// `callee(arguments);`. Arguments that use the wiring themselves are evaluated first.
    fn invoke<'t>(
        &self,
        span: Span,
        callee: &TokenStream,
        wiring: Option<&Ident>,
        arguments: &[TokenStream],
        terms: impl IntoIterator<Item = &'t Term>,
    ) -> TokenStream {
        let wiring = wiring.into_iter();
        let is_structure = |term: &Term| matches!(term.kind, TermKind::Structure(..));
        if !terms.into_iter().any(|term| term.contains(&is_structure)) {
            return at!(span => #callee(#(#wiring,)* #(#arguments),*););
        }
        let names: Vec<_> = (0..arguments.len())
            .map(|index| format_ident!("argument_{index}", span = generated_at(span)))
            .collect();
        at!(span => #(let #names = #arguments;)* #callee(#(#wiring,)* #(#names),*);)
    }

    fn require(&self, relation: &Term) -> TokenStream {
        let (w, span) = (&self.w, relation.source.span());
        let TermKind::Compare(chain) = &relation.kind else {
            return self.invoke(
                span,
                &at!(span => #w.require),
                None,
                &[self.truth(relation)],
                [relation],
            );
        };
        let context = Context { lattice: chain.lattice.as_ref(), is_numeric: chain.is_numeric };
        if let ([left, right], [Relation::Equal]) = (&chain.operands[..], &chain.relations[..]) {
            for (whole, other) in [(left, right), (right, left)] {
                if let TermKind::Structure(constructor, parts) = &other.kind {
                    let whole = self.operand(whole, context).tokens;
                    let link = self.structure(constructor, parts, Some(whole));
                    return quote!(let _ = #link;);
                }
            }
        }
        let (bindings, operands) = self.chain_operands(chain, span);
        let links = operands.windows(2).zip(&chain.relations).map(|(sides, kind)| match kind {
            Relation::Equal => {
                self.invoke(span, &at!(span => #w.equate::<#context>), None, sides, [relation])
            }
            _ => self.invoke(
                span,
                &at!(span => #w.require),
                None,
                &[self.link(*kind, context, sides, span)],
                [relation],
            ),
        });
        let links = self.in_pieces(links.map(Line::plain).collect());
        quote!(#bindings #links)
    }

    fn share(&self, Shared { name, term, lattice, stands_alone }: &Shared) -> TokenStream {
        let (w, span) = (&self.w, term.source.span());
        let context = Context { lattice: lattice.as_ref(), is_numeric: !term.is_truth() };
        let code = self.operand(term, context).tokens;
        let binding = at!(span => let #name = #code;);
        if !stands_alone {
            return binding;
        }
        let heading = Heading { text: term.source.text(), span, label: None };
        self.headed(&heading, at!(span => #binding #w.cell_for::<#context>(&#name);))
    }

    fn instance(&self, path: &Path, arguments: &[Argument]) -> TokenStream {
        let span = path.name.span();
        let mut terms = Vec::new();
        let code = arguments.iter().map(|argument| match argument {
            Argument::Rust(rust) => self.rust(rust),
            Argument::Term(term) => {
                terms.push(term);
                match term.ratio().and_then(Ratio::to_i64).map(i32::try_from) {
                    // With no suffix, it suits a `const` parameter of any type.
                    Some(Ok(whole)) => Literal::i32_unsuffixed(whole).to_token_stream(),
                    _ => self.nested(term, Context::own(term)),
                }
            }
        });
        let (code, network) = (code.collect::<Vec<_>>(), &path.source);
        self.invoke(span, &at!(span => #network::__wire), Some(&self.w), &code, terms)
    }

    fn global(&self, global: Global, arguments: &[Term], span: Span) -> TokenStream {
        let (w, int) = (&self.w, Lattice::int(self.krate));
        let code = arguments.iter().enumerate().map(|(position, term)| match (global, position) {
            (Global::AllDifferent, _) => self.sequence(term, Context::own(term)),
            (Global::Table, 1) => in_place(self.sequence(term, Context::own(term)), span),
            (Global::Cumulative, 3) => self.operand(term, Context::numeric(Some(&int))).tokens,
            _ => self.sequence(term, Context::numeric(Some(&int))),
        });
        let method = Ident::new(global.name(), generated_at(span));
        self.invoke(span, &at!(span => #w.#method), None, &code.collect::<Vec<_>>(), arguments)
    }

    fn branch(&self, condition: &Term, chosen: &Blueprint, otherwise: &Blueprint) -> TokenStream {
        let (w, span, name) = (&self.w, condition.source.span(), local("condition"));
        let test = self.truth(condition);
        let has_else = !otherwise.steps.is_empty();
        let (chosen, otherwise) = (self.blueprint(chosen, span), self.blueprint(otherwise, span));
        if condition.sort.is_cell() {
            let (method, arguments) = if has_else {
                (quote!(branch), vec![test, chosen, otherwise])
            } else {
                (quote!(when), vec![test, chosen])
            };
            return self.invoke(span, &at!(span => #w.#method), None, &arguments, [condition]);
        }
        // If the condition turns out plain, the values of the other arm must not be read.
        let test = runtime!(self, span => Expr::of(#test));
        let may_be = runtime!(self, span => __private::may_be);
        let otherwise = has_else
            .then(|| at!(span => if #may_be(&#name, false) { #w.when(!&#name, #otherwise); }));
        at!(span => let #name = #test; if #may_be(&#name, true) { #w.when(&#name, #chosen); } #otherwise)
    }

    fn blueprint(&self, Blueprint { captures, steps }: &Blueprint, span: Span) -> TokenStream {
        let (w, body) = (&self.w, self.steps(steps));
        let wiring = runtime!(self, span => Wiring<'_>);
        self.owning(
            captures,
            &at!(span => to_owned),
            at!(span => move |#w: &mut #wiring| { #body }),
        )
    }

    /// A closure, after the copies that it takes by `method`.
    fn owning(
        &self,
        captures: &[Capture],
        method: &TokenStream,
        closure: TokenStream,
    ) -> TokenStream {
        if captures.is_empty() {
            return closure;
        }
        let copies = captures.iter().map(|Capture { name, value }| {
            let code = if value.handling == Handling::Value {
                self.enclosed(value)
            } else {
                value.code.clone()
            };
            if value.is_declared_element() {
                let code = &value.code;
                return at!(value.span => let #name = #code;);
            }
            at!(value.span => let #name = #code.#method();)
        });
        quote!({ #(#copies)* #closure })
    }

    fn compute(
        &self,
        Compute { target, inputs, code }: &Compute,
        captures: &[Capture],
    ) -> TokenStream {
        let (w, span) = (&self.w, code.span);
        let cell = |term: &Term| {
            let (span, context, operand) =
                (term.source.span(), Context::own(term), local("operand"));
            let code = if term.is_sequence() {
                self.nested(term, context)
            } else {
                self.operand(term, context).tokens
            };
            match &term.kind {
                TermKind::Cell(_) => code,
                TermKind::Items(array) => {
                    let array = &array.code;
                    at!(span => #array.to_vec())
                }
                _ if term.is_sequence() => {
                    runtime!(self, span => __private::cells_for::<#context>(#code, #w))
                }
                _ => at!(span => { let #operand = #code; #w.cell_for::<#context>(#operand) }),
            }
        };
        let mut pairs: Vec<_> = inputs
            .iter()
            .map(|(name, term)| {
                let input = match &term.kind {
                    TermKind::Rust(rust) if term.sort == Sort::Unknown => {
                        let value = self.rust(rust);
                        runtime!(self, rust.span => __private::probe(&(#value)).input(#w))
                    }
                    _ => cell(term),
                };
                (name.to_token_stream(), input)
            })
            .collect();
        while pairs.len() > LONGEST_TUPLE {
            let (names, inputs): (Vec<_>, Vec<_>) = pairs.drain(..LONGEST_TUPLE).unzip();
            pairs.push((quote!((#(#names),*)), quote!((#(#inputs),*))));
        }
        let (names, inputs): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        let (body, output) = (&code.code, cell(target));
        let function =
            self.owning(captures, &at!(span => clone), at!(span => move |#(#names),*| #body));
        at!(span => let (inputs, output) = ((#(#inputs,)*), #output); #w.compute(inputs, output, #function);)
    }
}
