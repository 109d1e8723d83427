//! Rewrites what clauses have and equations lack, and corrects Prolog's own spellings.
//!
//! A cut becomes a name; a conditional, and a rule that is an argument, become calls; and a Rust
//! keyword becomes a raw name, so that `move(a, b)` is a term like any other.

use proc_macro2::{Delimiter, Ident, Punct, Spacing, Span, TokenStream, TokenTree};
use quote::quote_spanned;

use super::emit::Product;
use crate::equation::{Cursor, Diagnostics, Function, MAX_DEPTH, too_deep};

pub(super) const CUT: &str = "__cut";
pub(super) const RULE: &str = "__rule";

const END_OF_CLAUSE: &str = "a clause ends with `;`";

/// Names that cannot be raw, or that mean the same here as in an equation.
const KEPT: &[&str] = &["_", "self", "Self", "super", "crate", "$crate", "true", "false"];

pub(super) fn normalise(
    input: TokenStream,
    product: Product,
    diagnostics: &mut Diagnostics,
) -> TokenStream {
    let mut cursor = Cursor::new(input, Span::call_site());
    Normaliser { diagnostics, product, depth: 0 }.run(&mut cursor, |_| false).into_iter().collect()
}

struct Normaliser<'a> {
    diagnostics: &'a mut Diagnostics,
    product: Product,
    depth: usize,
}

/// What a `cfg` has switched off. It is read like the rest, and then taken out.
#[derive(Clone, Copy)]
struct Omission {
    /// Where it starts in the output.
    start: usize,
    /// A clause ends at `;`. A goal, an argument or an item of a list ends at `,` too.
    is_clause: bool,
}

impl Normaliser<'_> {
    fn run(&mut self, cursor: &mut Cursor, stop: fn(&Cursor) -> bool) -> Vec<TokenTree> {
        let (mut output, mut omission) = (Vec::new(), None::<Omission>);
        while !stop(cursor)
            && let Some(token) = cursor.peek().cloned()
        {
            let is_at_end = |it: &mut Omission| {
                cursor.is(";") || (!it.is_clause && (cursor.is(",") || cursor.is("|")))
            };
            if let Some(omission) = omission.take_if(is_at_end) {
                self.omit(omission, cursor, &mut output);
                continue;
            }
            let span = token.span();
            if cursor.eat_switch_off() {
                omission = omission.or_else(|| self.omission(&output, span));
                continue;
            }
            let follows_operand = !matches!(output.last(), None | Some(TokenTree::Punct(_)));
            match token {
                TokenTree::Ident(word) if word == "if" => output.extend(self.conditional(cursor)),
                TokenTree::Ident(word) if follows_operand && word == "is" => {
                    output.extend(self.mend(
                        cursor,
                        "==",
                        "`==` evaluates arithmetic: write it for `is`",
                    ));
                }
                TokenTree::Ident(word) if follows_operand && word == "mod" => {
                    output.extend(self.mend(cursor, "%", "a remainder is written with `%`"));
                }
                TokenTree::Ident(word) => {
                    let is_keyword = cursor.clone().name().is_none();
                    let is_infix = follows_operand && (word == "in" || word == "as");
                    cursor.skip();
                    output.push(if is_keyword && !is_infix && !KEPT.iter().any(|it| word == it) {
                        Ident::new_raw(&word.to_string(), word.span()).into()
                    } else {
                        word.into()
                    });
                }
                TokenTree::Group(group) if group.delimiter() != Delimiter::Brace => {
                    cursor.skip();
                    let inside = self.nested(&mut Cursor::inside(&group), |_| false);
                    output.push(enclose(group.delimiter(), inside, group.span()));
                }
                TokenTree::Literal(number)
                    if self.depth == 0 && number.to_string().ends_with('.') =>
                {
                    let mut after = cursor.clone();
                    after.skip();
                    output.push(number.into());
                    // Rust reads a full stop after a number as its decimal point.
                    if matches!(after.peek(), Some(TokenTree::Ident(_))) && !after.continues_line()
                    {
                        output.extend(self.mend(cursor, ";", END_OF_CLAUSE));
                    }
                    *cursor = after;
                }
                TokenTree::Group(_) | TokenTree::Literal(_) => output.extend(cursor.bump()),
                TokenTree::Punct(_) => self.operator(cursor, &mut output),
            }
        }
        if let Some(omission) = omission {
            self.omit(omission, cursor, &mut output);
        }
        output
    }

    /// The omission that starts after `output`, if one can.
    fn omission(&mut self, output: &[TokenTree], span: Span) -> Option<Omission> {
        let start = output.len();
        let is_first = output.is_empty() || ends_with(output, ';');
        let follows_neck = ends_with(output, '-') && ends_with(&output[..start - 1], ':');
        if !is_first && !follows_neck && !ends_with(output, ',') {
            let message = "a `cfg` goes before a whole clause, or a part that commas set apart";
            self.diagnostics.error(span, message);
            return None;
        }
        let is_clause = is_first && self.depth == 0 && matches!(self.product, Product::Program);
        Some(Omission { start, is_clause })
    }

    /// Takes an omission out, with one of the separators beside it.
    fn omit(&self, omission: Omission, cursor: &mut Cursor, output: &mut Vec<TokenTree>) {
        output.truncate(omission.start);
        if omission.is_clause {
            cursor.eat(";");
        } else if cursor.eat(",") && !cursor.is_empty() {
            // The next part takes its place.
        } else if ends_with(output, ',') {
            output.pop();
        } else if self.depth == 0 {
            output.push(Ident::new("true", cursor.previous_span()).into());
        }
    }

    fn nested(&mut self, cursor: &mut Cursor, stop: fn(&Cursor) -> bool) -> Vec<TokenTree> {
        if self.depth == MAX_DEPTH {
            too_deep(cursor.span(), self.diagnostics);
            cursor.until(|_| false);
            return Vec::new();
        }
        self.depth += 1;
        let output = self.run(cursor, stop);
        self.depth -= 1;
        output
    }

    fn operator(&mut self, cursor: &mut Cursor, output: &mut Vec<TokenTree>) {
        let span = cursor.span();
        let mut after = cursor.clone();
        after.skip();
        let is_method = matches!(after.peek(),
            Some(TokenTree::Ident(name)) if Function::named(&name.to_string()).is_some());
        let is_field = |after: &Cursor| after.continues_line() && after.clone().name().is_some();
        let ends_goal =
            after.is_empty() || [",", ";", "||", "&&", "."].iter().any(|it| after.is(it));
        match cursor.operator().unwrap_or_default() {
            "#" if after.group(Delimiter::Bracket).is_some() => *cursor = after,
            "!" if ends_goal => {
                cursor.skip();
                output.push(Ident::new(CUT, span).into());
            }
            ":-" if self.depth > 0 => {
                cursor.skip();
                let head = std::mem::take(output);
                let body = enclose(Delimiter::Parenthesis, self.nested(cursor, |_| false), span);
                let name = Ident::new(RULE, span);
                output.extend(quote_spanned!(span=> #name(#(#head)*, #body)));
            }
            "." if self.depth == 0 && !is_method && !is_field(&after) => {
                output.extend(self.mend(cursor, ";", END_OF_CLAUSE));
            }
            ";" if self.depth > 0 => {
                output.extend(self.mend(cursor, ",", "\"or\" is written `||`, and \"and\" `,`"));
            }
            "->" => {
                let remedy = "a conditional is written `if condition { goals } else { goals }`";
                output.extend(self.mend(cursor, ",", remedy));
            }
            _ => {
                output.extend_from_slice(after.since(cursor.mark()).tokens());
                *cursor = after;
            }
        }
    }

    /// `if a { b } else { c }` as `r#if((a), (b), (c))`. With no `else`, `c` is `true`.
    fn conditional(&mut self, cursor: &mut Cursor) -> TokenStream {
        let span = cursor.span();
        cursor.skip();
        let condition = self.nested(cursor, |next| {
            let mut after = next.clone();
            // Braces that an operator or another block follows are a Rust value in the condition.
            let is_block = after.group(Delimiter::Brace).is_some()
                && !after.is_group(Delimiter::Brace)
                && matches!(after.operator(), None | Some("," | ";" | "||" | "&&" | "."));
            is_block || next.is(";")
        });
        let condition = enclose(Delimiter::Parenthesis, condition, span);
        let then = self.block(cursor);
        let otherwise = match (cursor.eat("else"), cursor.is("if")) {
            (false, _) => quote_spanned!(span=> true),
            (true, false) => self.block(cursor).into(),
            (true, true) => {
                let is_end = |next: &Cursor| [",", ";", "||", "&&"].iter().any(|it| next.is(it));
                self.nested(cursor, is_end).into_iter().collect()
            }
        };
        quote_spanned!(span=> r#if(#condition, #then, #otherwise))
    }

    fn block(&mut self, cursor: &mut Cursor) -> TokenTree {
        let span = cursor.span();
        let mut goals = match cursor.group(Delimiter::Brace) {
            Some(block) => self.nested(&mut Cursor::inside(&block), |_| false),
            None => {
                cursor.expected("`{`", self.diagnostics);
                Vec::new()
            }
        };
        if goals.is_empty() {
            goals.push(Ident::new("true", span).into());
        }
        enclose(Delimiter::Parenthesis, goals, span)
    }

    /// Reports the next token as a slip, and gives the `operator` to read on with.
    fn mend(&mut self, cursor: &mut Cursor, operator: &str, remedy: &str) -> Vec<TokenTree> {
        let span = cursor.span();
        self.diagnostics.error(cursor.place(), remedy);
        cursor.skip();
        let mark = |(index, mark)| {
            let spacing = if index + 1 < operator.len() { Spacing::Joint } else { Spacing::Alone };
            let mut punct = Punct::new(mark, spacing);
            punct.set_span(span);
            punct.into()
        };
        operator.char_indices().map(mark).collect()
    }
}

fn enclose(delimiter: Delimiter, tokens: Vec<TokenTree>, span: Span) -> TokenTree {
    crate::equation::enclose(delimiter, tokens.into_iter().collect(), span)
}

fn ends_with(tokens: &[TokenTree], mark: char) -> bool {
    matches!(tokens.last(), Some(TokenTree::Punct(last)) if last.as_char() == mark)
}
