//! `#[cfg]` and `#[cfg_attr]`.
//!
//! A macro cannot see the options of the build, so it asks rustc. It expands to a call of itself
//! for each combination of a few options, under the `cfg` of that combination and with the answers
//! written out. rustc expands the one call that it keeps.
//!
//! Once all options are answered, a `cfg_attr` gives way to its attributes and a `cfg` that holds
//! is dropped. Any `cfg` that a parser still meets therefore switches off what follows it.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};

use super::prepare::{enclose, prepare};
use super::{Cursor, Diagnostics, Parsed, Source};

/// A round of questions writes the input two to this power times.
const OPTIONS_PER_ROUND: usize = 4;
/// Each round is a level of expansion, of which rustc allows 128.
const MOST_OPTIONS: usize = 256;

/// What a macro is called with: the path of the runtime crate, any answers in brackets, a `;`, and
/// what the user wrote.
pub(crate) struct Input {
    pub root: TokenStream,
    /// For the options in the order in which they first occur.
    answers: Vec<bool>,
    written: TokenStream,
}

pub(crate) enum Configured {
    /// What the user wrote, [prepared](prepare) and with its conditions decided.
    Ready(TokenStream),
    /// The options to [ask](Input::ask) about next.
    Unanswered(Vec<Source>),
}

/// What an expansion must be.
#[derive(Clone, Copy)]
pub(crate) enum Position {
    Items,
    Expression,
}

impl Input {
    pub fn new(input: TokenStream) -> Self {
        let mut cursor = Cursor::new(input, Span::call_site());
        let root = cursor.until(|next| next.is(";") || next.is_group(Delimiter::Bracket));
        let answers = cursor.group(Delimiter::Bracket).into_iter().flat_map(|list| list.stream());
        let answers = answers.map(|answer| answer.to_string() == "true").collect();
        cursor.skip();
        let written = cursor.until(|_| false).into_token_stream();
        Self { root: root.into_token_stream(), answers, written }
    }

    pub fn configure(&mut self, diagnostics: &mut Diagnostics) -> Parsed<Configured> {
        self.written = prepare(self.written.clone(), diagnostics)?;
        let mut reader = Reader { answers: &self.answers, options: Vec::new(), diagnostics };
        let decided = reader.rewrite(self.written.clone())?;
        let unanswered = reader.options.into_iter().skip(self.answers.len());
        let next: Vec<_> = unanswered.take(OPTIONS_PER_ROUND).map(|(_, option)| option).collect();
        Ok(if next.is_empty() {
            Configured::Ready(decided.unwrap_or_else(|| self.written.clone()))
        } else {
            Configured::Unanswered(next)
        })
    }

    /// A cursor at the start of what the user wrote.
    pub fn start(&self) -> Cursor {
        Cursor::new(self.written.clone(), Span::call_site())
    }

    /// Has rustc call the macro at `path` in the runtime crate again, with `options` answered.
    pub fn ask(&self, options: &[Source], path: &TokenStream, position: Position) -> TokenStream {
        let Self { root, answers, written } = self;
        let calls = (0..1_usize << options.len()).map(|combination| {
            let new: Vec<_> = (0..options.len()).map(|bit| combination >> bit & 1 == 1).collect();
            let conditions = options.iter().zip(&new).map(|(option, holds)| {
                if *holds { quote!(#[cfg(#option)]) } else { quote!(#[cfg(not(#option))]) }
            });
            let call = quote!(#root::#path! { #root [#(#answers)* #(#new)*]; #written });
            match position {
                Position::Items => quote!(#(#conditions)* #call),
                Position::Expression => quote!(#(#conditions)* { #call }),
            }
        });
        match position {
            Position::Items => calls.collect(),
            Position::Expression => quote!({ #(#calls)* }),
        }
    }
}

impl Cursor {
    /// Takes any `cfg` attributes that come next, and says whether there were some.
    pub fn eat_switch_off(&mut self) -> bool {
        let start = self.mark();
        while let Some(TokenTree::Group(body)) = self.peek_nth(1)
            && self.is("#")
            && Cursor::inside(body).is("cfg")
        {
            self.bump();
            self.bump();
        }
        self.mark() != start
    }
}

struct Reader<'a> {
    answers: &'a [bool],
    /// Those met so far, each with its spelling. One without an answer is taken not to be set.
    options: Vec<(String, Source)>,
    diagnostics: &'a mut Diagnostics,
}

impl Reader<'_> {
    /// `None` if nothing changes: a rebuilt group forgets where each of its brackets was.
    fn rewrite(&mut self, stream: TokenStream) -> Parsed<Option<TokenStream>> {
        let (mut output, mut changed) = (Vec::<TokenTree>::new(), false);
        for token in stream {
            match (&output[..], &token) {
                ([.., hash], TokenTree::Group(body))
                    if is_mark(hash, '#') && body.delimiter() == Delimiter::Bracket =>
                {
                    let (hash, mut inside) = (hash.clone(), Cursor::inside(body));
                    if inside.is("cfg") || inside.is("cfg_attr") {
                        output.pop();
                        for attribute in self.attribute(&inside.until(|_| false))? {
                            let body = enclose(Delimiter::Bracket, attribute, body.span());
                            output.extend([hash.clone(), body]);
                        }
                        changed = true;
                        continue;
                    }
                }
                // What a macro of the user's is given need not be Rust.
                ([.., name, bang], TokenTree::Group(_)) if is_mark(bang, '!') && is_name(name) => {}
                (_, TokenTree::Group(group)) => {
                    if let Some(inner) = self.rewrite(group.stream())? {
                        output.push(enclose(group.delimiter(), inner, group.span()));
                        changed = true;
                        continue;
                    }
                }
                _ => {}
            }
            output.push(token);
        }
        Ok(changed.then(|| output.into_iter().collect()))
    }

    /// The insides of the attributes that stand for one with this inside.
    fn attribute(&mut self, attribute: &Source) -> Parsed<Vec<TokenStream>> {
        let mut cursor = Cursor::over(attribute);
        let is_cfg = cursor.is("cfg");
        if !cursor.eat("cfg") && !cursor.eat("cfg_attr") {
            return Ok(vec![attribute.to_token_stream()]);
        }
        let parts = cursor.group(Delimiter::Parenthesis).filter(|_| cursor.is_empty());
        match (is_cfg, &parts.as_ref().map(split).unwrap_or_default()[..]) {
            (true, [condition]) if self.holds(condition)? => Ok(Vec::new()),
            (true, [_]) => Ok(vec![quote_spanned!(attribute.span()=> cfg(any()))]),
            (false, [condition, attributes @ ..]) => {
                let (holds, mut all) = (self.holds(condition)?, Vec::new());
                for attribute in attributes {
                    all.extend(self.attribute(attribute)?);
                }
                Ok(if holds { all } else { Vec::new() })
            }
            _ => {
                let form = if is_cfg { "cfg(condition)" } else { "cfg_attr(condition, attribute)" };
                Err(self.diagnostics.error(attribute, format!("expected `#[{form}]`")))
            }
        }
    }

    /// Every part is visited, so that the options are met in one order whatever the answers are.
    fn holds(&mut self, condition: &Source) -> Parsed<bool> {
        match condition.tokens() {
            [TokenTree::Ident(word)] if word == "true" || word == "false" => {
                return Ok(word == "true");
            }
            [name] if is_name(name) => return self.is_set(condition),
            [name, sign, TokenTree::Literal(value)]
                if is_name(name) && is_mark(sign, '=') && is_string(value) =>
            {
                return self.is_set(condition);
            }
            [TokenTree::Ident(word), TokenTree::Group(list)]
                if list.delimiter() == Delimiter::Parenthesis =>
            {
                let parts = split(list).into_iter().map(|part| self.holds(&part));
                match (word.to_string().as_str(), &parts.collect::<Parsed<Vec<_>>>()?[..]) {
                    ("all", parts) => return Ok(!parts.contains(&false)),
                    ("any", parts) => return Ok(parts.contains(&true)),
                    ("not", &[part]) => return Ok(!part),
                    _ => {}
                }
            }
            _ => {}
        }
        let message = "expected a condition: `name`, `name = \"value\"`, `all(..)`, `any(..)`, \
                       or `not` of one";
        Err(self.diagnostics.error(condition, message))
    }

    fn is_set(&mut self, option: &Source) -> Parsed<bool> {
        let spelling: String = option.tokens().iter().map(ToString::to_string).collect();
        let known = self.options.iter().position(|(other, _)| *other == spelling);
        let position = known.unwrap_or(self.options.len());
        if position == MOST_OPTIONS {
            let message = format!(
                "one invocation can test {MOST_OPTIONS} different options: split this one up"
            );
            return Err(self.diagnostics.error(option, message));
        }
        if known.is_none() {
            self.options.push((spelling, option.clone()));
        }
        Ok(self.answers.get(position) == Some(&true))
    }
}

/// The parts of a list between its commas.
fn split(list: &Group) -> Vec<Source> {
    let (mut cursor, mut parts) = (Cursor::inside(list), Vec::new());
    while !cursor.is_empty() {
        parts.push(cursor.until(|next| next.is(",")));
        cursor.skip();
    }
    parts
}

fn is_mark(token: &TokenTree, mark: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == mark)
}

fn is_name(token: &TokenTree) -> bool {
    syn::parse2::<syn::Ident>(token.clone().into()).is_ok()
}

fn is_string(literal: &proc_macro2::Literal) -> bool {
    matches!(syn::Lit::new(literal.clone()), syn::Lit::Str(text) if text.suffix().is_empty())
}
