//! Sequences, as expressions that implement `IntoIterator`.

use proc_macro2::TokenStream;

use super::{Context, Emitter, at, local, runtime};
use crate::network::model::{Clause, Handling, Sort, Term, TermKind};

impl Emitter<'_> {
    /// A flat sequence of operands.
    pub(super) fn sequence(&self, term: &Term, context: Context<'_>) -> TokenStream {
        let (span, mut items) = (term.source.span(), self.nested(term, context));
        let TermKind::Items(rust) = &term.kind else { return items };
        if let Handling::Array(rank) = rust.handling {
            items.extend((1..rank).map(|_| at!(span => .flatten())));
        }
        if context.is_numeric && (term.is_truth() || term.sort == Sort::Unknown) {
            return runtime!(self, span => __private::numbers::<#context, _>(#items));
        }
        items
    }

    /// A sequence of operands or of further sequences; or for a term that is none, its operand.
    pub(super) fn nested(&self, term: &Term, context: Context<'_>) -> TokenStream {
        let span = term.source.span();
        match &term.kind {
            TermKind::Items(rust) if matches!(rust.handling, Handling::Array(_)) => {
                let array = &rust.code;
                at!(span => #array.iter())
            }
            TermKind::Items(rust) => self.rust(rust),
            TermKind::Error(reported) => self.diagnostics.echo(*reported),
            TermKind::List(items) if items.is_empty() => {
                let item = runtime!(self, span => Expr<#context>);
                at!(span => ::std::vec::Vec::<#item>::new())
            }
            TermKind::List(items) if !items.iter().any(Term::is_sequence) => {
                self.list(items, context, span)
            }
            TermKind::List(items) => {
                let items = items.iter().map(|item| {
                    if item.is_sequence() {
                        self.row(item, context)
                    } else {
                        self.expr(item, context)
                    }
                });
                self.array(items.collect(), span)
            }
            TermKind::Each(item, clauses) => {
                let items = local("items");
                let item = if item.is_sequence() {
                    self.nested(item, context)
                } else {
                    self.operand(item, context).tokens
                };
                let loops = looped(clauses, at!(span => #items.push(#item);));
                at!(span => { let mut #items = ::std::vec::Vec::new(); #loops #items })
            }
            _ => self.operand(term, context).tokens,
        }
    }

    /// One of the sequences in a list, which must all have one type.
    fn row(&self, row: &Term, context: Context<'_>) -> TokenStream {
        let items = self.nested(row, context);
        let is_deeper = row.children().into_iter().any(Term::is_sequence)
            || matches!(&row.kind, TermKind::Items(rust) if matches!(rust.handling, Handling::Array(2..)));
        if is_deeper {
            items
        } else {
            runtime!(self, row.source.span() => __private::row::<#context>(#items))
        }
    }
}

/// `body` inside the loops and filters of a comprehension.
pub(super) fn looped(clauses: &[Clause], body: TokenStream) -> TokenStream {
    clauses.iter().rev().fold(body, |body, Clause { pattern, code }| {
        let (span, code) = (code.span, &code.code);
        match pattern {
            Some(pattern) => at!(span => for #pattern in #code { #body }),
            None => at!(span => if #code { #body }),
        }
    })
}
