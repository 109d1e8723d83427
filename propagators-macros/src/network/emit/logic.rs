//! Relations as operands, logic, and conditions in which there may be no cell.

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, format_ident, quote};

use super::arithmetic::symbol;
use super::long::{Line, PIECE};
use super::operand::Code;
use super::sequence::looped;
use super::{Context, Emitter, at, local, runtime};
use crate::equation::{Ratio, Relation, Sign};
use crate::network::code::trees;
use crate::network::model::{Aggregate, Chain, Lattice, Sort, Term, TermKind, generated_at};

impl Emitter<'_> {
    /// An `Operand<Bool>`; for a term that is surely plain, a `bool`.
    pub(super) fn truth(&self, term: &Term) -> TokenStream {
        self.operand(term, Context { lattice: Some(&Lattice::bool(self.krate)), is_numeric: false })
            .tokens
    }

    pub(super) fn logic(&self, term: &Term) -> Code {
        let (span, boolean) = (term.source.span(), Lattice::bool(self.krate));
        let truths = Context { lattice: Some(&boolean), is_numeric: false };
        let is_plain = term.sort == Sort::Plain;
        let code = match &term.kind {
            TermKind::Truth(value) => at!(span => #value),
            TermKind::Test(chain) => return Code::other(self.test(chain, is_plain, span)),
            TermKind::Compare(chain) => self.compare(chain, span),
            TermKind::Not(operand) => {
                let operand = self.truth(operand);
                if is_plain {
                    at!(span => !(#operand))
                } else {
                    runtime!(self, span => expr::not(#operand))
                }
            }
            TermKind::And(operands) => self.junction(term, operands, true),
            TermKind::Or(operands) => self.junction(term, operands, false),
            TermKind::Implies(operands) => {
                let [premise, conclusion] = operands.each_ref().map(|operand| self.truth(operand));
                match term.sort {
                    Sort::Plain => at!(span => (!(#premise) || (#conclusion))),
                    Sort::Unknown => {
                        runtime!(self, span => __private::implies(#premise, || #conclusion))
                    }
                    Sort::Cell(_) => runtime!(self, span => expr::implies(#premise, #conclusion)),
                }
            }
            TermKind::Aggregate(aggregate, items) if may_end_early(items) => {
                let is_and = *aggregate == Aggregate::All;
                match &items.kind {
                    TermKind::Each(item, clauses) => {
                        self.lazy_junction(is_and, &looped(clauses, self.push(item, span)), span)
                    }
                    _ => self.lazy_junction(is_and, &self.pushes(items.children(), span), span),
                }
            }
            TermKind::Aggregate(aggregate, items) => {
                let items = self.sequence(items, truths);
                if *aggregate == Aggregate::All {
                    runtime!(self, span => expr::all(#items))
                } else {
                    runtime!(self, span => expr::any(#items))
                }
            }
            TermKind::OneOf { value, members } => {
                let context = Context {
                    lattice: value.sort.lattice().or(members.sort.lattice()),
                    is_numeric: value.is_number(),
                };
                let value = self.defaulted(self.operand(value, context).tokens, context, span);
                let members = self.sequence(members, context);
                runtime!(self, span => expr::one_of::<#context>(#value, #members))
            }
            TermKind::Within { value, domain } => {
                let context = Context::own(value);
                let (value, domain) =
                    (self.operand(value, context).tokens, self.sequence(domain, context));
                runtime!(self, span => __private::within::<#context>(#value, #domain))
            }
            _ => unreachable!("`operand` deals with what is not logic"),
        };
        if is_plain { Code::other(code) } else { Code::call(code) }
    }

    /// `&&` or `||`. A plain operand that decides it keeps the rest from being evaluated.
    fn junction(&self, whole: &Term, operands: &[Term], is_and: bool) -> TokenStream {
        let (span, boolean) = (whole.source.span(), Lattice::bool(self.krate));
        if whole.sort.is_cell() {
            let truths = Context { lattice: Some(&boolean), is_numeric: false };
            let operands = self.list(operands, truths, span);
            let function = if is_and { at!(span => all) } else { at!(span => any) };
            return runtime!(self, span => expr::#function(#operands));
        }
        if whole.sort != Sort::Plain {
            return self.lazy_junction(is_and, &self.pushes(operands, span), span);
        }
        let operands: Vec<_> = operands.iter().map(|operand| self.truth(operand)).collect();
        run(&operands, &if is_and { at!(span => &&) } else { at!(span => ||) }, span)
    }

    /// A junction whose operands `pushes` adds, each with [`Self::push`].
    fn lazy_junction(&self, is_and: bool, pushes: &TokenStream, span: Span) -> TokenStream {
        let (name, start) =
            (local("junction"), runtime!(self, span => __private::Junction::new(#is_and)));
        at!(span => { let mut #name = #start; #pushes #name.finish() })
    }

    fn pushes<'t>(&self, operands: impl IntoIterator<Item = &'t Term>, span: Span) -> TokenStream {
        self.in_pieces(operands.into_iter().map(|it| Line::plain(self.push(it, span))).collect())
    }

    fn push(&self, operand: &Term, span: Span) -> TokenStream {
        let (name, operand) = (local("junction"), self.truth(operand));
        at!(span => if #name.is_open() { #name.push(#operand); })
    }

    /// The operands of a chain, after `let`s for those that two of its relations use.
    pub(super) fn chain_operands(
        &self,
        chain: &Chain,
        span: Span,
    ) -> (TokenStream, Vec<TokenStream>) {
        let context = Context { lattice: chain.lattice.as_ref(), is_numeric: chain.is_numeric };
        let mut bindings = TokenStream::new();
        let operands = chain.operands.iter().enumerate().map(|(position, term)| {
            let mut code = self.operand(term, context).tokens;
            if position == 1 {
                code = self.defaulted(code, context, span);
            }
            let is_inner = position > 0 && position < chain.relations.len();
            if !is_inner || matches!(term.kind, TermKind::Cell(_)) {
                return code;
            }
            let name = format_ident!("operand_{position}", span = generated_at(span));
            let code = runtime!(self, span => Expr::<#context>::of(#code));
            bindings.extend(at!(span => let #name = #code;));
            at!(span => &#name)
        });
        let operands = operands.collect();
        (bindings, operands)
    }

    pub(super) fn link(
        &self,
        relation: Relation,
        context: Context<'_>,
        sides: &[TokenStream],
        span: Span,
    ) -> TokenStream {
        let function = Ident::new(relation.name(), generated_at(span));
        runtime!(self, span => expr::#function::<#context>(#(#sides),*))
    }

    fn compare(&self, chain: &Chain, span: Span) -> TokenStream {
        let context = Context { lattice: chain.lattice.as_ref(), is_numeric: chain.is_numeric };
        let (bindings, operands) = self.chain_operands(chain, span);
        let links = operands.windows(2).zip(&chain.relations);
        let mut links: Vec<_> =
            links.map(|(sides, relation)| self.link(*relation, context, sides, span)).collect();
        if links.len() == 1 {
            return links.remove(0);
        }
        let links = self.array(links, span);
        let all = runtime!(self, span => __private::each_of(#links));
        if bindings.is_empty() { all } else { at!(span => { #bindings #all }) }
    }

    /// A comparison with Rust's operators. Unless it is surely plain, the types of its values choose
    /// a `kind`, whose methods either leave them to Rust or make expressions of them.
    fn test(&self, chain: &Chain, is_plain: bool, span: Span) -> TokenStream {
        let kind = local("kind");
        let mut values = Vec::new();
        let operands: Vec<_> = chain
            .operands
            .iter()
            .map(|operand| {
                self.native(operand, (!is_plain).then_some(&mut values), chain.is_numeric)
            })
            .collect();
        if let ([left, right], &[relation], true) = (&operands[..], &chain.relations[..], is_plain)
        {
            return rust_relation(left, relation, right, span);
        }
        let names: Vec<_> = (0..operands.len())
            .map(|position| format_ident!("operand_{position}", span = generated_at(span)))
            .collect();
        let links = names.windows(2).zip(&chain.relations).map(|(sides, relation)| {
            let [left, right] = [&sides[0], &sides[1]].map(ToTokens::to_token_stream);
            let method = Ident::new(relation.name(), generated_at(span));
            if is_plain {
                rust_relation(&left, *relation, &right, span)
            } else {
                at!(span => #kind.#method(&#left, &#right))
            }
        });
        let mut links: Vec<_> = links.collect();
        if is_plain {
            return at!(span => { #(let #names = #operands;)* #(#links)&&* });
        }
        let variables: Vec<_> =
            (0..values.len()).map(|position| value_name(position, span)).collect();
        let probe = runtime!(self, span => __private::probe);
        let plain = runtime!(self, span => __private::Plain);
        let result = if links.len() == 1 {
            links.remove(0)
        } else {
            runtime!(self, span => __private::each_of([#(#links),*]))
        };
        at!(span => {
            #(let #variables = #values;)*
            let #kind = #plain #(.or(#probe(&#variables).kind(0)))*;
            #(#[allow(overflowing_literals)] let #names = #operands;)*
            #result
        })
    }

    /// An operand of a test. With `values`, its Rust values are moved there, to be probed.
    fn native(
        &self,
        term: &Term,
        mut values: Option<&mut Vec<TokenStream>>,
        is_numeric: bool,
    ) -> TokenStream {
        let (span, kind) = (term.source.span(), local("kind"));
        let mut inner = |term| self.native(term, values.as_deref_mut(), is_numeric);
        match &term.kind {
            TermKind::Sum(terms) => {
                let terms = terms.iter().enumerate().map(|(position, (sign, term))| {
                    let term = inner(term);
                    match sign {
                        Sign::Minus => at!(span => - #term),
                        Sign::Plus if position > 0 => at!(span => + #term),
                        Sign::Plus => term,
                    }
                });
                at!(span => (#(#terms)*))
            }
            TermKind::Binary(operator, left, right) => {
                let (left, symbol, right) = (inner(left), symbol(*operator, span), inner(right));
                at!(span => (#left #symbol #right))
            }
            TermKind::Number(number) => {
                let literal = unwrapped(term.source.to_token_stream());
                if values.is_none() {
                    return literal;
                }
                if term
                    .ratio()
                    .and_then(Ratio::to_i64)
                    .is_some_and(|whole| i32::try_from(whole).is_ok())
                {
                    return at!(span => #kind.number(#literal));
                }
                let exact = self.constant(number, span);
                at!(span => #kind.literal(#literal, #exact))
            }
            TermKind::Rust(rust) => {
                let Some(values) = values else { return self.enclosed(rust) };
                let name = value_name(values.len(), span);
                values.push(self.rust(rust));
                if is_numeric { at!(span => #kind.number(#name)) } else { quote!(#name) }
            }
            _ => self.truth(term),
        }
    }

    /// An `if` expression. An arm that a plain condition rules out is not evaluated.
    pub(super) fn select(
        &self,
        [condition, chosen, otherwise]: &[Term; 3],
        context: Context<'_>,
    ) -> TokenStream {
        let (span, test) = (condition.source.span(), self.truth(condition));
        if condition.sort.is_cell() {
            let [chosen, otherwise] =
                [chosen, otherwise].map(|arm| self.operand(arm, context).tokens);
            return runtime!(self, span => expr::select::<#context>(#test, #chosen, #otherwise));
        }
        let [chosen, otherwise] = [chosen, otherwise].map(|arm| self.expr(arm, context));
        if condition.sort == Sort::Plain {
            return at!(span => (if #test { #chosen } else { #otherwise }));
        }
        runtime!(self, span => __private::Selection::<#context>::on(#test).then(|| #chosen).otherwise(|| #otherwise))
    }
}

/// Whether an item that is written in the sequence may turn out plain, and so decide `all` or `any`.
fn may_end_early(sequence: &Term) -> bool {
    let items = sequence.children();
    !items.iter().any(|item| item.is_sequence()) && items.iter().any(|item| !item.sort.is_cell())
}

/// `operands` with Rust's `operator` between them. To rustc a run is as deep as it is long, so a
/// long one is bracketed.
fn run(operands: &[TokenStream], operator: &TokenStream, span: Span) -> TokenStream {
    let parts: Vec<_> = if operands.len() <= PIECE {
        operands.iter().map(|operand| at!(span => (#operand))).collect()
    } else {
        let chunks = operands.chunks(operands.len().div_ceil(PIECE));
        chunks.map(|chunk| run(chunk, operator, span)).collect()
    };
    let (first, rest) = (parts.first(), parts.iter().skip(1));
    at!(span => (#first #(#operator #rest)*))
}

fn value_name(position: usize, span: Span) -> Ident {
    format_ident!("tested_{position}", span = generated_at(span))
}

fn rust_relation(
    left: &TokenStream,
    relation: Relation,
    right: &TokenStream,
    span: Span,
) -> TokenStream {
    match relation {
        Relation::Equal => at!(span => #left == #right),
        Relation::NotEqual => at!(span => #left != #right),
        Relation::Less => at!(span => #left < #right),
        Relation::AtMost => at!(span => #left <= #right),
        Relation::Greater => at!(span => #left > #right),
        Relation::AtLeast => at!(span => #left >= #right),
    }
}

/// A literal without the parentheses that it was written in.
fn unwrapped(literal: TokenStream) -> TokenStream {
    match &trees(literal.clone())[..] {
        [TokenTree::Group(group)] => unwrapped(group.stream()),
        _ => literal,
    }
}
