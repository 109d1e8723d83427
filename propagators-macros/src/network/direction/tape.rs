//! A nonlinear block as the list of operations that the runtime searches.

use std::collections::HashMap;

use proc_macro2::TokenStream;
use quote::quote;

use super::expression::Writer;
use super::formula::{Binary, Formula, Node};
use super::recipe::Nonlinear;
use crate::equation::Sign;

struct Tape<'a> {
    writer: &'a Writer<'a>,
    operations: Vec<TokenStream>,
    /// The parts that no unknown is in, which the direction computes beforehand.
    known: Vec<TokenStream>,
    indices: HashMap<Formula, usize>,
    /// Whether there is a choice, whose other arm need not be defined.
    has_choice: bool,
}

/// An expression for the block's only root.
pub(super) fn search(block: &Nonlinear, writer: &Writer<'_>) -> TokenStream {
    let Nonlinear { unknowns, residuals, conditions, may_fold, .. } = block;
    let Writer { at, runtime, system, .. } = writer;
    let mut parts = system.formulas.closure(&[&residuals[..], conditions].concat());
    parts.retain(|&part| unknowns.iter().any(|&unknown| system.formulas.mentions(part, unknown)));
    let has_choice = parts.iter().any(|&part| {
        matches!(system.formulas.node(part), Node::Select(..) | Node::All(_) | Node::Any(_))
    });
    let (operations, known, indices) = (Vec::new(), Vec::new(), HashMap::new());
    let mut tape = Tape { writer, operations, known, indices, has_choice };
    for part in parts {
        let index = tape.operation(part, block);
        tape.indices.insert(part, index);
    }
    let [residuals, conditions] = [residuals, conditions]
        .map(|roots| roots.iter().map(|&root| tape.operand(root)).collect::<Vec<_>>());
    let Tape { operations, known, .. } = tape;
    quote! {
        #at.root(
            &#runtime::Block {
                operations: [#(#runtime::Operation::#operations),*],
                residuals: [#(#residuals),*],
                conditions: &[#(#conditions),*],
                may_fold: #may_fold,
            },
            [#(#known),*],
        )?
    }
}

impl Tape<'_> {
    fn push(&mut self, operation: TokenStream) -> usize {
        self.operations.push(operation);
        self.operations.len() - 1
    }

    fn push_known(&mut self, number: TokenStream) -> usize {
        let index = self.known.len();
        self.known.push(number);
        self.push(quote!(Known(#index)))
    }

    fn truth(&mut self, holds: bool) -> usize {
        let (at, value) = (&self.writer.at, f64::from(holds));
        self.push_known(quote!(#at.constant(#value)))
    }

    /// Whatever has an unknown in it has been written before it is an operand.
    fn operand(&mut self, formula: Formula) -> usize {
        if let Some(&index) = self.indices.get(&formula) {
            return index;
        }
        let (at, mut number) = (&self.writer.at, self.writer.number(formula));
        if self.has_choice && !self.writer.system.formulas.node(formula).parts().is_empty() {
            number = quote!(#at.guarded(|| ::core::result::Result::Ok(#number))?);
        }
        let index = self.push_known(number);
        self.indices.insert(formula, index);
        index
    }

    fn operation(&mut self, formula: Formula, block: &Nonlinear) -> usize {
        let writer = self.writer;
        let node = writer.system.formulas.node(formula);
        if let Node::Binary(Binary::Power, base, exponent) = *node
            && let Some(power) = writer.whole_power(exponent)
        {
            let base = self.operand(base);
            return self.push(quote!(Unary(#power, #base)));
        }
        let parts: Vec<_> = node.parts().into_iter().map(|part| self.operand(part)).collect();
        let operation = match node {
            Node::Constant(_) => return self.operand(formula),
            Node::Variable(variable) => {
                let index = block.unknowns.iter().position(|unknown| unknown == variable);
                quote!(Unknown(#index))
            }
            Node::Sum(terms) => return self.sum(terms.iter().map(|(sign, _)| *sign).zip(parts)),
            Node::Binary(operator, ..) => {
                let operator = writer.binary(*operator);
                quote!(Binary(#operator, #(#parts),*))
            }
            Node::Unary(function, _) => {
                let function = writer.unary(*function);
                quote!(Unary(#function, #(#parts),*))
            }
            Node::Select(..) => quote!(Select(#(#parts),*)),
            Node::Compare(relation, ..) => {
                let arguments = writer.comparison(*relation, parts[0], parts[1]);
                quote!(Compare(#arguments))
            }
            Node::Not(_) => {
                let (no, yes) = (self.truth(false), self.truth(true));
                quote!(Select(#(#parts),*, #no, #yes))
            }
            Node::All(_) => return self.connective(parts, false),
            Node::Any(_) => return self.connective(parts, true),
        };
        self.push(operation)
    }

    fn sum(&mut self, terms: impl Iterator<Item = (Sign, usize)>) -> usize {
        let mut sum = None;
        for (sign, term) in terms {
            sum = Some(match (sum, sign) {
                (None, Sign::Plus) => term,
                (Some(sum), Sign::Plus) => self.push(quote!(Add(#sum, #term))),
                (_, Sign::Minus) => {
                    let sum = sum.unwrap_or_else(|| self.truth(false));
                    self.push(quote!(Subtract(#sum, #term)))
                }
            });
        }
        sum.expect("a sum with an unknown in it has a term")
    }

    /// A chain of choices, so that a part need not be defined once an earlier one is `decisive`.
    fn connective(&mut self, parts: Vec<usize>, decisive: bool) -> usize {
        let decided = self.truth(decisive);
        let chain = parts.into_iter().reduce(|earlier, part| {
            let (yes, no) = if decisive { (decided, part) } else { (part, decided) };
            self.push(quote!(Select(#earlier, #yes, #no)))
        });
        chain.expect("a condition with an unknown in it has a part")
    }
}
