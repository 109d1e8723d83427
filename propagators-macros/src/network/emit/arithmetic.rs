//! Operators and functions of numbers.

use proc_macro2::{Ident, Span, TokenStream};
use quote::ToTokens;

use super::operand::{Code, Form, Precedence};
use super::{Context, Emitter, at, runtime};
use crate::equation::{Operator, Sign};
use crate::network::model::{Aggregate, Lattice, LatticeKind, Sort, Term, TermKind, generated_at};

/// rustc recurses on a run of operators, so a longer sum is a call on an array.
const LONGEST_RUN: usize = 8;

impl Emitter<'_> {
    pub(super) fn arithmetic(&self, term: &Term, context: Context<'_>) -> Code {
        let span = term.source.span();
        match &term.kind {
            TermKind::Sum(terms) => self.sum(terms, context, span),
            TermKind::Binary(operator, left, right) => {
                let [left, mut right] = [left, right].map(|operand| self.operand(operand, context));
                // Clippy refuses `x % 1`, which for a real number is its fractional part.
                if *operator == Operator::Remainder && right.form == Form::Constant {
                    right = self.lifted(right, context, span);
                }
                let operands = [left, right];
                match operator {
                    Operator::Power => self.function("pow", operands.into(), context, span),
                    _ => {
                        let symbol = symbol(*operator, span);
                        self.infix(&symbol, Precedence::Product, operands, context, span)
                    }
                }
            }
            TermKind::Function(function, arguments) => {
                let arguments = arguments.iter().map(|argument| self.operand(argument, context));
                self.function(function.name(), arguments.collect(), context, span)
            }
            TermKind::Aggregate(aggregate, items) => {
                let items = self.sequence(items, context);
                Code::call(match aggregate {
                    Aggregate::Min => runtime!(self, span => __private::least::<#context>(#items)),
                    Aggregate::Max => {
                        runtime!(self, span => __private::greatest::<#context>(#items))
                    }
                    _ => runtime!(self, span => expr::sum::<#context>(#items)),
                })
            }
            TermKind::Convert(value, to) => self.convert(value, to, span),
            _ => unreachable!("`operand` deals with what is not arithmetic"),
        }
    }

    fn function(&self, name: &str, arguments: Vec<Code>, context: Context<'_>, span: Span) -> Code {
        let (name, arguments) =
            (Ident::new(name, generated_at(span)), arguments.into_iter().map(|code| code.tokens));
        // An exact lattice lacks some functions. The fault is then here, not in its declaration.
        let is_exact = context.lattice.is_some_and(|lattice| {
            matches!(lattice.kind, LatticeKind::Int | LatticeKind::Rational)
        });
        let lattice = context.to_token_stream().into_iter().map(|mut token| {
            if is_exact {
                token.set_span(token.span().located_at(span));
            }
            token
        });
        Code::call(runtime!(self, span => expr::#name::<#(#lattice)*>(#(#arguments),*)))
    }

    fn infix(
        &self,
        symbol: &TokenStream,
        level: Precedence,
        [mut left, right]: [Code; 2],
        context: Context<'_>,
        span: Span,
    ) -> Code {
        let is_symbolic = |code: &Code| matches!(code.form, Form::Expr(_) | Form::Cell);
        if !(is_symbolic(&left) || (left.form == Form::Constant && is_symbolic(&right))) {
            left = self.lifted(left, context, span);
        }
        let left = grouped(left, |inner| inner >= level, span);
        let right = grouped(right, |inner| inner > level, span);
        Code { tokens: at!(span => #left #symbol #right), form: Form::Expr(level) }
    }

    fn signed(&self, (sign, term): &(Sign, Term), context: Context<'_>) -> Code {
        let (span, mut code) = (term.source.span(), self.operand(term, context));
        if *sign == Sign::Plus {
            return code;
        }

        if code.form != Form::Cell {
            code = self.lifted(code, context, span);
        }
        let operand = grouped(code, |inner| inner == Precedence::Call, span);
        Code { tokens: at!(span => -#operand), form: Form::Expr(Precedence::Prefix) }
    }

    fn sum(&self, terms: &[(Sign, Term)], context: Context<'_>, span: Span) -> Code {
        if let [first, rest @ ..] = terms
            && terms.len() <= LONGEST_RUN
        {
            let sum = rest.iter().fold(self.signed(first, context), |left, (sign, term)| {
                let symbol = if *sign == Sign::Plus { at!(span => +) } else { at!(span => -) };
                self.infix(
                    &symbol,
                    Precedence::Sum,
                    [left, self.operand(term, context)],
                    context,
                    span,
                )
            });
            return self.lifted(sum, context, span);
        }
        let parts = terms.iter().map(|term| self.lifted(self.signed(term, context), context, span));
        let parts = self.array(parts.map(|part| part.tokens).collect(), span);
        Code::call(runtime!(self, span => expr::sum::<#context>(#parts)))
    }

    fn convert(&self, value: &Term, to: &Lattice, span: Span) -> Code {
        let from = Context::numeric(value.sort.lattice());
        if value.is_truth() || value.sort == Sort::Plain {
            let value = self.operand(value, Context::numeric(Some(to))).tokens;
            return Code::call(runtime!(self, span => Expr::<#to>::of(#value)));
        }
        let value = self.defaulted(self.operand(value, from).tokens, from, span);
        Code::call(runtime!(self, span => expr::convert::<#from, #to>(#value)))
    }

    /// Makes a number an `Int` if nothing says otherwise, as in a sum of Booleans alone.
    pub(super) fn defaulted(
        &self,
        operand: TokenStream,
        context: Context<'_>,
        span: Span,
    ) -> TokenStream {
        if context.is_numeric && context.lattice.is_none() {
            runtime!(self, span => __private::or_int(#operand, 0))
        } else {
            operand
        }
    }
}

pub(super) fn symbol(operator: Operator, span: Span) -> TokenStream {
    match operator {
        Operator::Divide => at!(span => /),
        Operator::Remainder => at!(span => %),
        Operator::Multiply | Operator::Power => at!(span => *),
    }
}

/// The tokens, in parentheses unless they bind tightly enough.
fn grouped(
    Code { tokens, form }: Code,
    is_tight: impl Fn(Precedence) -> bool,
    span: Span,
) -> TokenStream {
    match form {
        Form::Expr(level) if !is_tight(level) => at!(span => (#tokens)),
        _ => tokens,
    }
}
