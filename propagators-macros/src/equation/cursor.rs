//! A position in a run of tokens.

use std::rc::Rc;

use proc_macro2::{Delimiter, Group, Ident, Spacing, Span, TokenStream, TokenTree};

use super::source::on_one_line;
use super::{Diagnostics, Parsed, Place, Reported, Source};

/// Every operator that is read as one, longest first. Some are here only to be corrected.
const OPERATORS: &[&str] = &[
    "===", "..=", "...", "==", "!=", "<=", ">=", "=<", "=>", "<>", "&&", "||", "**", "::", ":=",
    ":-", "->", "..", "+=", "-=", "*=", "/=", "+", "-", "*", "/", "^", "%", "!", "&", "|", "<",
    ">", "=", ".", ",", ";", ":", "#", "?", "@", "$", "~", "'",
];

/// Reads the tokens of one bracket level from left to right. Clone it to look ahead.
#[derive(Clone)]
pub(crate) struct Cursor {
    tokens: Rc<[TokenTree]>,
    position: usize,
    /// What to point at when something is missing from an empty run.
    outside: Span,
}

/// A position to take a [`Source`] from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Mark(usize);

impl Cursor {
    pub fn new(stream: TokenStream, outside: Span) -> Self {
        Self { tokens: stream.into_iter().collect(), position: 0, outside }
    }

    pub fn inside(group: &Group) -> Self {
        Self::new(group.stream(), group.span())
    }

    pub fn over(source: &Source) -> Self {
        Self { tokens: source.tokens().into(), position: 0, outside: source.span() }
    }

    pub fn is_empty(&self) -> bool {
        self.peek().is_none()
    }

    pub fn peek(&self) -> Option<&TokenTree> {
        self.peek_nth(0)
    }

    pub fn peek_nth(&self, ahead: usize) -> Option<&TokenTree> {
        self.tokens.get(self.position + ahead)
    }

    /// Takes the next token.
    pub fn bump(&mut self) -> Option<TokenTree> {
        let token = self.peek()?.clone();
        self.position += 1;
        Some(token)
    }

    pub fn mark(&self) -> Mark {
        Mark(self.position)
    }

    /// All that was taken since `mark`.
    pub fn since(&self, mark: Mark) -> Source {
        Source { all: self.tokens.clone(), range: mark.0..self.position, fallback: self.span() }
    }

    /// The span of the next token, or at the end, of the last.
    pub fn span(&self) -> Span {
        self.peek().map_or_else(|| self.previous_span(), TokenTree::span)
    }

    pub fn previous_span(&self) -> Span {
        self.position.checked_sub(1).map_or(self.outside, |index| self.tokens[index].span())
    }

    /// The place of the next operator or other token.
    pub fn place(&self) -> Place {
        let last = self.peek_nth(self.operator().map_or(0, |operator| operator.len() - 1));
        Place { start: self.span(), end: last.map_or_else(|| self.span(), TokenTree::span) }
    }

    /// Whether the next token is known to be on the line of the last one taken.
    pub fn continues_line(&self) -> bool {
        on_one_line(self.previous_span(), self.span())
    }

    /// The operator that comes next, if one does.
    pub fn operator(&self) -> Option<&'static str> {
        let mut run = [0; 3];
        for (ahead, slot) in run.iter_mut().enumerate() {
            let Some(TokenTree::Punct(punct)) = self.peek_nth(ahead) else { break };
            *slot = punct.as_char() as u8;
            // To Rust, `:=` and `:-` are two tokens each, which `macro_rules!` and rust-analyzer part.
            let is_parted = || {
                let next = self.peek_nth(1);
                matches!(next, Some(TokenTree::Punct(next)) if matches!(next.as_char(), '=' | '-'))
            };
            if punct.spacing() == Spacing::Alone && !(ahead == 0 && *slot == b':' && is_parted()) {
                break;
            }
        }
        OPERATORS
            .iter()
            .copied()
            .find(|operator| run[0] != 0 && run.starts_with(operator.as_bytes()))
    }

    /// Whether the operator or keyword `expected` comes next.
    pub fn is(&self, expected: &str) -> bool {
        match self.peek() {
            Some(TokenTree::Ident(word)) => word == expected,
            _ => self.operator() == Some(expected),
        }
    }

    /// Whether the operator or keyword `wanted` is anywhere ahead, outside brackets.
    pub fn has(&self, wanted: &str) -> bool {
        let mut ahead = self.clone();
        ahead.until(|next| next.is(wanted));
        !ahead.is_empty()
    }

    /// Takes the operator or keyword `expected`, if it comes next.
    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.is(expected);
        if found {
            self.skip();
        }
        found
    }

    /// Passes over one operator or other token.
    pub fn skip(&mut self) {
        let width = self.operator().map_or(1, str::len);
        self.position = (self.position + width).min(self.tokens.len());
    }

    pub fn expect(&mut self, expected: &str, diagnostics: &mut Diagnostics) -> Parsed<()> {
        if self.eat(expected) {
            return Ok(());
        }
        Err(self.expected(&format!("`{expected}`"), diagnostics))
    }

    /// Reports that `what` should come next.
    pub fn expected(&self, what: &str, diagnostics: &mut Diagnostics) -> Reported {
        let found = match self.peek() {
            None if self.position == 0 => String::new(),
            None => " after this".to_owned(),
            Some(_) => {
                let mut ahead = self.clone();
                ahead.skip();
                format!(", found `{}`", ahead.since(self.mark()).excerpt())
            }
        };
        diagnostics.error(self.place(), format!("expected {what}{found}"))
    }

    /// Takes the next token if it is a name, and so no keyword.
    pub fn name(&mut self) -> Option<Ident> {
        let Some(TokenTree::Ident(name)) = self.peek() else { return None };
        let name = syn::parse2::<Ident>(TokenTree::from(name.clone()).into()).ok()?;
        self.position += 1;
        Some(name)
    }

    pub fn is_group(&self, delimiter: Delimiter) -> bool {
        matches!(self.peek(), Some(TokenTree::Group(group)) if group.delimiter() == delimiter)
    }

    /// Takes the next token if it is a group in these brackets.
    pub fn group(&mut self, delimiter: Delimiter) -> Option<Group> {
        match self.is_group(delimiter).then(|| self.bump())? {
            Some(TokenTree::Group(group)) => Some(group),
            _ => None,
        }
    }

    /// Takes tokens up to the end, or to where `stop` holds.
    pub fn until(&mut self, stop: impl Fn(&Self) -> bool) -> Source {
        let start = self.mark();
        while !self.is_empty() && !stop(self) {
            self.skip();
        }
        self.since(start)
    }

    /// As [`Cursor::until`], but never stops between the `<` and `>` of a type.
    pub fn type_until(&mut self, stop: impl Fn(&Self) -> bool) -> Source {
        let start = self.mark();
        let mut open = 0_usize;
        while !self.is_empty() && !self.is(";") && (open > 0 || !stop(self)) {
            match self.operator() {
                Some("<") => open += 1,
                Some(">" | ">=") => open = open.saturating_sub(1),
                _ => {}
            }
            self.skip();
        }
        self.since(start)
    }

    /// Takes `<...>`, if it comes next, and gives what is inside.
    pub fn angle_brackets(&mut self, diagnostics: &mut Diagnostics) -> Parsed<Option<Source>> {
        if self.eat("<>") || !self.eat("<") {
            return Ok(None);
        }
        let inside = self.type_until(|next| next.is(">") || next.is(">="));
        if self.is_empty() || self.is(";") {
            return Err(self.expected("`>`", diagnostics));
        }
        self.position += 1;
        Ok(Some(inside))
    }
}
