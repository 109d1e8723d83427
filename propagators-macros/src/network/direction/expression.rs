//! Formulas as calls on the runtime's `Arithmetic`.

use std::cell::Cell;
use std::collections::HashSet;

use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote};

use super::formula::{Binary, Formula, Node, Variable};
use super::system::System;
use crate::equation::{Function, Relation, Sign};
use crate::network::code::unraw;

/// Whole powers up to this are multiplied out, which is faster and loses only a few bits.
const LARGEST_MULTIPLIED_POWER: f64 = 8.0;

pub(super) fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

pub(super) struct Writer<'a> {
    pub system: &'a System,
    pub runtime: &'a TokenStream,
    /// The variable that holds the arithmetic, which knows the current step.
    pub at: Ident,
    /// Formulas that a `let` has named, in a closure that Newton's method calls.
    named: HashSet<Formula>,
    operations: Cell<usize>,
}

fn part_name(formula: Formula) -> Ident {
    local(&format!("part{}", formula.0))
}

impl<'a> Writer<'a> {
    pub fn new(system: &'a System, runtime: &'a TokenStream) -> Self {
        Self { system, runtime, at: local("at"), named: HashSet::new(), operations: Cell::new(0) }
    }

    /// About how many steps of arithmetic have been written.
    pub fn operations(&self) -> usize {
        self.operations.get()
    }

    fn count(&self, operations: usize) {
        self.operations.update(|count| count + operations);
    }

    pub fn variable(&self, variable: Variable) -> Ident {
        let name = self.system.cells[variable.0].ident.as_ref().map_or("value".to_owned(), unraw);
        local(&format!("{name}_{}", variable.0))
    }

    /// The runtime's `Unary` for a function of one argument.
    pub fn unary(&self, function: Function) -> TokenStream {
        let (runtime, (first, rest)) = (self.runtime, function.name().split_at(1));
        let name = format_ident!("{}{rest}", first.to_uppercase());
        quote!(#runtime::Unary::#name)
    }

    /// The runtime's `Unary` for a power with this exponent, if that is small and whole.
    pub fn whole_power(&self, exponent: Formula) -> Option<TokenStream> {
        let is_small =
            |degree: &f64| degree.fract() == 0.0 && degree.abs() <= LARGEST_MULTIPLIED_POWER;
        let degree = self.system.formulas.value(exponent).filter(is_small)? as i32;
        let runtime = self.runtime;
        Some(quote!(#runtime::Unary::Power(#degree)))
    }

    /// The runtime's `Binary`. It has no odd root, which is a power but for its sign.
    pub fn binary(&self, operator: Binary) -> TokenStream {
        let name = match operator {
            Binary::Multiply => quote!(Product),
            Binary::Divide => quote!(Quotient),
            Binary::Power | Binary::OddRoot => quote!(Power),
            Binary::Remainder => quote!(Remainder),
            Binary::DivFloor => quote!(DivFloor),
            Binary::Min => quote!(Min),
            Binary::Max => quote!(Max),
        };
        let runtime = self.runtime;
        quote!(#runtime::Binary::#name)
    }

    /// The runtime's `Comparison`, and the sides in the order that it takes them.
    pub fn comparison<T: ToTokens>(&self, relation: Relation, left: T, right: T) -> TokenStream {
        let (name, left, right) = match relation {
            Relation::Equal => (quote!(Equal), left, right),
            Relation::NotEqual => (quote!(NotEqual), left, right),
            Relation::Less => (quote!(Less), left, right),
            Relation::AtMost => (quote!(AtMost), left, right),
            Relation::Greater => (quote!(Less), right, left),
            Relation::AtLeast => (quote!(AtMost), right, left),
        };
        let runtime = self.runtime;
        quote!(#runtime::Comparison::#name, #left, #right)
    }

    /// A block whose value is `Ok` of `roots`, in which what varies with `unknown` is computed once.
    pub fn shared(&self, roots: &[Formula], unknown: Variable) -> TokenStream {
        let (mut writer, formulas) = (Self::new(self.system, self.runtime), &self.system.formulas);
        let mut lets = TokenStream::new();
        for part in formulas.closure(roots) {
            if formulas.mentions(part, unknown) {
                let (name, value) = (part_name(part), writer.number(part));
                lets.extend(quote!(let #name = #value;));
                writer.named.insert(part);
            }
        }
        let roots = roots.iter().map(|&root| writer.number(root));
        quote!(#lets ::core::result::Result::Ok([#(#roots),*]))
    }

    /// An expression that returns an error where `formula` is undefined. A truth value is 1 or 0.
    pub fn number(&self, formula: Formula) -> TokenStream {
        let at = &self.at;
        match self.system.formulas.node(formula) {
            _ if self.named.contains(&formula) => part_name(formula).into_token_stream(),
            Node::Constant(bits) => {
                let value = float(f64::from_bits(*bits));
                quote!(#at.constant(#value))
            }
            Node::Variable(variable) => self.variable(*variable).into_token_stream(),
            Node::Sum(_) => self.sum(formula),
            Node::Binary(operator, left, right) => self.operation(*operator, *left, *right),
            Node::Unary(function, argument) => {
                self.count(1);
                let (function, argument) = (self.unary(*function), self.number(*argument));
                quote!(#at.unary(#function, #argument)?)
            }
            Node::Select(condition, yes, no) => {
                let (condition, yes, no) =
                    (self.truth(*condition), self.number(*yes), self.number(*no));
                quote!((if #condition { #yes } else { #no }))
            }
            Node::Compare(..) | Node::Not(_) | Node::All(_) | Node::Any(_) => {
                let truth = self.truth(formula);
                quote!(#at.constant(if #truth { 1.0 } else { 0.0 }))
            }
        }
    }

    pub fn truth(&self, formula: Formula) -> TokenStream {
        self.logic(formula, &quote!(test))
    }

    /// The truth of a relation that must hold.
    pub fn assertion(&self, formula: Formula) -> TokenStream {
        self.logic(formula, &quote!(check))
    }

    /// Rust's `&&` and `||` evaluate their right side only where the left does not decide.
    fn logic(&self, formula: Formula, method: &TokenStream) -> TokenStream {
        let (at, part) = (&self.at, |part: &Formula| self.logic(*part, method));
        match self.system.formulas.node(formula) {
            Node::Compare(relation, left, right) => {
                self.count(2);
                let arguments = self.comparison(*relation, self.number(*left), self.number(*right));
                quote!(#at.#method(#arguments)?)
            }
            Node::Not(inner) => {
                let inner = self.truth(*inner);
                quote!((!#inner))
            }
            Node::All(parts) if parts.is_empty() => quote!(true),
            Node::Any(parts) if parts.is_empty() => quote!(false),
            Node::All(parts) => {
                let parts = parts.iter().map(part);
                quote!((#(#parts)&&*))
            }
            // An option that does not hold is passed over, so only the last has to.
            Node::Any(parts) => {
                let (last, others) = parts.split_last().expect("the empty case is above");
                let (others, last) = (others.iter().map(|&other| self.truth(other)), part(last));
                quote!((#(#others ||)* #last))
            }
            _ => unreachable!("a number is compared with zero before it is a condition"),
        }
    }

    /// Nested sums are written as one, so that their terms can cancel exactly.
    fn sum(&self, sum: Formula) -> TokenStream {
        let (at, mut terms, mut open) = (&self.at, Vec::new(), vec![(false, sum)]);
        while let Some((is_negated, formula)) = open.pop() {
            match self.system.formulas.node(formula) {
                Node::Sum(inner) if !self.named.contains(&formula) => {
                    let signed = |&(sign, term)| (is_negated != (sign == Sign::Minus), term);
                    open.extend(inner.iter().rev().map(signed));
                }
                _ => {
                    self.count(1 + usize::from(is_negated));
                    let term = self.number(formula);
                    terms.push(if is_negated { quote!(#at.negate(#term)) } else { term });
                }
            }
        }
        match &terms[..] {
            [only] => only.clone(),
            [left, right] => quote!(#at.add(#left, #right)),
            _ if self.named.is_empty() => quote!(#at.total(&[#(#terms),*])?),
            // Near a root the terms cancel, which is no cause for doubt.
            _ => quote!(#at.add_all(&[#(#terms),*])),
        }
    }

    fn operation(&self, operator: Binary, left: Formula, right: Formula) -> TokenStream {
        let (at, left) = (&self.at, self.number(left));
        self.count(if matches!(operator, Binary::Multiply | Binary::Divide) { 1 } else { 4 });
        match (operator, self.whole_power(right), self.system.formulas.value(right)) {
            (Binary::Power, Some(power), _) => return quote!(#at.unary(#power, #left)?),
            (Binary::OddRoot, _, Some(degree)) => {
                let degree = float(degree);
                return quote!(#at.odd_root(#left, #degree)?);
            }
            _ => {}
        }
        let right = self.number(right);
        match operator {
            Binary::Multiply => quote!(#at.multiply(#left, #right)),
            Binary::Divide => quote!(#at.divide(#left, #right)?),
            Binary::Power => quote!(#at.power(#left, #right)?),
            _ => {
                let operator = self.binary(operator);
                quote!(#at.binary(#operator, #left, #right)?)
            }
        }
    }
}

fn float(value: f64) -> TokenStream {
    let size = Literal::f64_suffixed(value.abs().min(f64::MAX));
    if value < 0.0 { quote!(-#size) } else { quote!(#size) }
}
