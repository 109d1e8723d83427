//! Long lists and long blocks, in pieces.
//!
//! An unoptimised function keeps a stack slot for each of its temporaries, and rustc's time for a
//! function grows faster than its length. So each piece is a closure, and literals are a table.

use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};

use super::{Context, Emitter, at, local, runtime};
use crate::equation::Ratio;
use crate::network::model::Term;

/// The most items or statements in one piece.
pub(super) const PIECE: usize = 32;

/// The code of a statement.
pub(super) struct Line {
    pub code: TokenStream,
    /// The name that it binds for later statements.
    pub binds: Option<Ident>,
}

impl Line {
    pub fn plain(code: TokenStream) -> Self {
        Self { code, binds: None }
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
        let pushes = self.in_pieces(pushes.map(Line::plain).collect());
        at!(span => { let mut #list = ::std::vec::Vec::new(); #pushes #list })
    }

    /// The statements in order. If they are many, those that can be are put in closures.
    pub(super) fn in_pieces(&self, statements: Vec<Line>) -> TokenStream {
        if statements.len() <= PIECE {
            return statements.into_iter().map(|statement| statement.code).collect();
        }
        let (mut output, mut piece) = (TokenStream::new(), Vec::new());
        for statement in statements {
            let stays = may_jump(statement.code.clone());
            if stays || piece.len() == PIECE {
                output.extend(self.apart(&std::mem::take(&mut piece)));
            }
            if stays { output.extend(statement.code) } else { piece.push(statement) }
        }
        output.extend(self.apart(&piece));
        output
    }

    /// Runs `piece` in a closure, which hands out the names that it binds.
    fn apart(&self, piece: &[Line]) -> Option<TokenStream> {
        let span = Span::call_site();
        let (apart, code) =
            (runtime!(self, span => __private::apart), piece.iter().map(|it| &it.code));
        let names: Vec<_> = piece.iter().filter_map(|statement| statement.binds.as_ref()).collect();
        match (piece, &names[..]) {
            ([], _) => None,
            (_, []) => Some(at!(span => #apart(|| { #(#code)* });)),
            _ => Some(at!(span =>
                #[allow(non_snake_case, unused_variables)]
                let (#(#names,)*) = #apart(|| { #(#code)* (#(#names,)*) });
            )),
        }
    }
}

/// `sequence`; or if it is a long array of literals, an iterator that leaves it in constant memory.
pub(super) fn in_place(sequence: TokenStream, span: Span) -> TokenStream {
    /// How many literals there are, if there is nothing else but signs, commas and brackets.
    fn literals(code: TokenStream) -> Option<usize> {
        let counts = code.into_iter().map(|token| match token {
            TokenTree::Literal(_) => Some(1),
            TokenTree::Punct(mark) => matches!(mark.as_char(), ',' | '-').then_some(0),
            TokenTree::Group(group) => literals(group.stream()),
            TokenTree::Ident(_) => None,
        });
        counts.sum()
    }
    match literals(sequence.clone()) {
        Some(count) if count > PIECE => at!(span => #sequence.iter().copied()),
        _ => sequence,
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
