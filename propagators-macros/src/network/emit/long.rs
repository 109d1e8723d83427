//! Long lists and long blocks, in pieces.
//!
//! An unoptimised function keeps a stack slot for each of its temporaries, and rustc's time for a
//! function grows faster than its length. So each piece is a closure, and literals are a table.

use proc_macro2::{Literal, Span, TokenStream, TokenTree};

use super::{Context, Emitter, at, local, runtime};
use crate::equation::Ratio;
use crate::network::model::Term;

/// The most items or statements in one piece.
pub(super) const PIECE: usize = 32;

/// The code of a statement.
pub(super) struct Piece {
    pub code: TokenStream,
    /// Whether it binds a name for later statements.
    pub binds: bool,
}

impl Piece {
    pub fn plain(code: TokenStream) -> Self {
        Self { code, binds: false }
    }
}

impl Emitter<'_> {
    /// A sequence of `terms` as expressions.
    pub(super) fn list(&self, terms: &[Term], context: Context<'_>, span: Span) -> TokenStream {
        let ratios = terms.iter().map(Term::ratio).collect::<Option<Vec<_>>>();
        match ratios {
            Some(ratios) if ratios.len() > PIECE => self.table(&ratios, context, span),
            _ => self.array(terms.iter().map(|term| self.expr(term, context)).collect(), span),
        }
    }

    fn table(&self, ratios: &[Ratio], context: Context<'_>, span: Span) -> TokenStream {
        let (table, of) = (local("TABLE"), runtime!(self, span => Expr::<#context>::of));
        let wholes = ratios.iter().map(|ratio| ratio.to_i64().map(Literal::i64_suffixed));
        let (ty, rows, read) = match wholes.collect::<Option<Vec<_>>>() {
            Some(wholes) => {
                (at!(span => i64), at!(span => #(#wholes),*), at!(span => |&row| #of(row)))
            }
            None => {
                let numerators = ratios.iter().map(|ratio| ratio.numerator());
                let denominators = ratios.iter().map(|ratio| ratio.denominator());
                let ratio = runtime!(self, span => Constant::ratio);
                (
                    at!(span => (i128, i128)),
                    at!(span => #((#numerators, #denominators)),*),
                    at!(span => |row| #of(#ratio(row.0, row.1))),
                )
            }
        };
        at!(span => {
            const #table: &[#ty] = &[#rows];
            #table.iter().map(#read).collect::<::std::vec::Vec<_>>()
        })
    }

    /// An array of `items`, or a `Vec` if they are many.
    pub(super) fn array(&self, items: Vec<TokenStream>, span: Span) -> TokenStream {
        if items.len() <= PIECE {
            return at!(span => [#(#items),*]);
        }
        let list = local("list");
        let pushes = items.into_iter().map(|item| at!(span => #list.push(#item);));
        let pushes = self.in_pieces(pushes.map(Piece::plain).collect());
        at!(span => { let mut #list = ::std::vec::Vec::new(); #pushes #list })
    }

    /// The statements in order. If they are many, those that can be are put in closures.
    pub(super) fn in_pieces(&self, statements: Vec<Piece>) -> TokenStream {
        if statements.len() <= PIECE {
            return statements.into_iter().map(|statement| statement.code).collect();
        }
        let (mut output, mut run) = (TokenStream::new(), Vec::new());
        for Piece { code, binds } in statements {
            if binds || may_jump(code.clone()) {
                output.extend([self.apart(&std::mem::take(&mut run)), code]);
            } else {
                run.push(code);
            }
        }
        output.extend(self.apart(&run));
        output
    }

    /// A tree of closures that runs `statements`.
    fn apart(&self, statements: &[TokenStream]) -> TokenStream {
        let body: TokenStream = match statements.len() {
            0 => return TokenStream::new(),
            1..=PIECE => statements.iter().cloned().collect(),
            count => {
                let size = count.div_ceil(PIECE).max(PIECE);
                statements.chunks(size).map(|chunk| self.apart(chunk)).collect()
            }
        };
        runtime!(self, Span::call_site() => __private::apart(|| { #body });)
    }
}

/// Whether `code` may leave the function or the loop around it, which a closure cannot do.
fn may_jump(code: TokenStream) -> bool {
    code.into_iter().any(|token| match token {
        TokenTree::Group(group) => may_jump(group.stream()),
        TokenTree::Ident(word) => matches!(&*word.to_string(), "return" | "break" | "continue"),
        TokenTree::Punct(mark) => mark.as_char() == '?',
        TokenTree::Literal(_) => false,
    })
}
