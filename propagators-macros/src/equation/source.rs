//! The user's own tokens, kept for messages and for passing Rust code through.

extern crate proc_macro;

use std::ops::Range;
use std::rc::Rc;

use proc_macro2::{Delimiter, Spacing, Span, TokenStream, TokenTree};
use quote::ToTokens;

use super::Place;

/// A run of the input. Cheap to clone.
#[derive(Clone, Debug)]
pub(crate) struct Source {
    pub(super) all: Rc<[TokenTree]>,
    pub(super) range: Range<usize>,
    /// Where to point if the run is empty.
    pub(super) fallback: Span,
}

impl Source {
    /// Tokens that the macro itself has put together.
    pub fn of(tokens: TokenStream, fallback: Span) -> Self {
        let all: Rc<[TokenTree]> = tokens.into_iter().collect();
        Self { range: 0..all.len(), all, fallback }
    }

    pub fn tokens(&self) -> &[TokenTree] {
        &self.all[self.range.clone()]
    }

    pub fn is_empty(&self) -> bool {
        self.range.is_empty()
    }

    pub fn place(&self) -> Place {
        let span = |token: Option<&TokenTree>| token.map_or(self.fallback, TokenTree::span);
        Place { start: span(self.tokens().first()), end: span(self.tokens().last()) }
    }

    /// The span of the first token.
    pub fn span(&self) -> Span {
        self.place().start
    }

    /// The run as the user wrote it, on one line and without comments.
    pub fn text(&self) -> String {
        let mut text = String::new();
        write(self.tokens(), &mut true, &mut text);
        text
    }

    /// [`Source::text`], cut short enough to quote in a message.
    pub fn excerpt(&self) -> String {
        const LONGEST: usize = 60;
        let text = self.text();
        match text.char_indices().nth(LONGEST) {
            Some((cut, _)) => format!("{} ...", &text[..cut]),
            None => text,
        }
    }
}

impl From<&Source> for Place {
    fn from(source: &Source) -> Self {
        source.place()
    }
}

impl ToTokens for Source {
    fn to_tokens(&self, tokens: &mut TokenStream) {
        tokens.extend(self.tokens().iter().cloned());
    }
}

fn write(tokens: &[TokenTree], measures: &mut bool, text: &mut String) {
    for (index, token) in tokens.iter().enumerate() {
        let mut written = || written_gap(&tokens[index - 1], token, measures);
        if index > 0 && written().unwrap_or_else(|| usual_gap(tokens, index)) {
            text.push(' ');
        }
        let TokenTree::Group(group) = token else {
            text.push_str(&token.to_string());
            continue;
        };
        let (open, close) = match group.delimiter() {
            Delimiter::Parenthesis => ("(", ")"),
            Delimiter::Bracket => ("[", "]"),
            Delimiter::Brace => ("{ ", " }"),
            Delimiter::None => ("", ""),
        };
        text.push_str(open);
        write(&group.stream().into_iter().collect::<Vec<_>>(), measures, text);
        text.push_str(close);
    }
}

/// Whether the user put a space between two tokens, if they are neighbours in the file too.
///
/// rustc finds a column by walking its line, so a very long line would take quadratic time. Meeting
/// one clears `measures`.
fn written_gap(before: &TokenTree, after: &TokenTree, measures: &mut bool) -> Option<bool> {
    const LONGEST_LINE: usize = 1000;
    if !*measures || !proc_macro::is_available() {
        return None;
    }
    let (end, start) = (before.span().unwrap().end(), after.span().unwrap().start());
    let column = start.column();
    *measures = column < LONGEST_LINE;
    match column.checked_sub(end.column()) {
        Some(gap @ 0..=1) if start.line() == end.line() => Some(gap == 1),
        _ => None,
    }
}

/// Whether an equation is usually written with a space before `tokens[index]`.
fn usual_gap(tokens: &[TokenTree], index: usize) -> bool {
    let mark = |back: usize| match tokens.get(index.wrapping_sub(back)) {
        Some(TokenTree::Punct(punct)) => punct.as_char(),
        Some(TokenTree::Ident(word)) if word == "in" || word == "if" => ' ',
        Some(_) => 'w',
        None => ' ',
    };
    let is_joint = |token: &TokenTree| matches!(token, TokenTree::Punct(punct) if punct.spacing() == Spacing::Joint);
    let opens =
        matches!(&tokens[index], TokenTree::Group(group) if group.delimiter() != Delimiter::Brace);
    let is_tight = match (mark(2), mark(1), mark(0)) {
        (_, ':', '=') | (_, '*' | '/' | '^' | '.', _) | ('.', '=', _) | (':', ':', _) => true,
        (_, 'w', ':') => {
            !matches!(tokens.get(index + 1), Some(TokenTree::Punct(next)) if next.as_char() == '=')
        }
        (_, 'w', '*' | '/' | '^' | '.' | ',' | ';') => true,
        (_, 'w', _) => opens,
        _ if is_joint(&tokens[index - 1]) => true,
        (earlier, '-' | '!' | '&', _) => earlier != 'w' && earlier != mark(1),
        _ => false,
    };
    !is_tight
}

/// Whether two tokens are known to be on one line.
pub(super) fn on_one_line(before: Span, after: Span) -> bool {
    proc_macro::is_available() && before.unwrap().end().line() == after.unwrap().line()
}

/// The line and the column of a token, where they are known.
pub(super) fn position(span: Span) -> Option<(usize, usize)> {
    proc_macro::is_available().then(|| (span.unwrap().line(), span.unwrap().column()))
}
