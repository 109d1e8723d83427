//! Statements. After a mistake, reading resumes at the next one.

use proc_macro2::{Delimiter, TokenTree};

use super::{Direction, Statement, StatementKind, attributes, is_switched_off, named};
use crate::equation::{
    Cursor, Diagnostics, Fragment, MAX_DEPTH, Parsed, Source, condition, expression, too_deep,
};
use crate::network::code::is_word;

/// Reads statements to the end. `fn` lines go to `directions`, where there may be any.
pub(super) fn body(
    cursor: &mut Cursor,
    directions: Option<&mut Vec<Direction>>,
    diagnostics: &mut Diagnostics,
) -> Vec<Statement> {
    Reader { cursor, diagnostics, depth: 0 }.statements(directions)
}

/// What Rust has and a network does not, with what to write instead.
const FOREIGN: [(&[&str], &str); 3] = [
    (&["while", "loop"], "wire with `for`, or recur under an `if`"),
    (&["continue", "break"], "put the rest of the loop in an `if`"),
    (&["match"], "write `if` and `else if`"),
];

pub(super) struct Reader<'a> {
    pub cursor: &'a mut Cursor,
    pub diagnostics: &'a mut Diagnostics,
    pub depth: usize,
}

impl Reader<'_> {
    pub fn statements(&mut self, mut directions: Option<&mut Vec<Direction>>) -> Vec<Statement> {
        let mut statements = Vec::new();
        while !self.cursor.is_empty() {
            if self.cursor.eat(";") {
                continue;
            }
            let attributes = attributes(self.cursor, self.diagnostics);
            if self.cursor.is("pub") && is_word(self.cursor.peek_nth(1), "let") {
                let message = "every top-level cell is a public field: remove `pub`";
                self.diagnostics.error(self.cursor.span(), message);
                self.cursor.skip();
            }
            let outcome = if self.cursor.is("pub") || self.cursor.is("fn") {
                named::direction(attributes, self.cursor, self.diagnostics)
                    .and_then(|direction| self.place(direction, directions.as_deref_mut()))
            } else if !is_switched_off(&attributes) {
                self.statement().map(|(kind, source)| {
                    statements.push(Statement { attributes, kind, source });
                })
            } else if self.is_at_binding() {
                // Read as a statement, it would take the rest of its block with it.
                self.cursor.until(|next| next.is(";"));
                Ok(())
            } else {
                self.statement().map(drop)
            };
            if outcome.is_err() {
                self.recover();
            }
        }
        statements
    }

    fn place(&mut self, direction: Direction, list: Option<&mut Vec<Direction>>) -> Parsed<()> {
        let Some(list) = list else {
            let message = "a direction belongs at the top level of a named network";
            return Err(self.diagnostics.error(&direction.source, message));
        };
        if !is_switched_off(&direction.attributes) {
            list.push(direction);
        }
        self.finish();
        Ok(())
    }

    /// Passes over the rest of a statement, but never over a `let`, whose names others need.
    fn recover(&mut self) {
        self.cursor.until(|next| next.is(";") || next.is("let"));
    }

    /// Expects the end of a statement. The last one needs no `;`.
    pub fn finish(&mut self) {
        let is_last = self.cursor.is(",") && self.cursor.peek_nth(1).is_none();
        if self.cursor.is_empty() || self.cursor.is(";") || is_last {
            self.cursor.skip();
        } else if self.cursor.is(",") {
            self.diagnostics.error(self.cursor.span(), "relations are parted by `;`, not `,`");
            self.cursor.skip();
        } else if self.cursor.is("|") {
            self.diagnostics.error(self.cursor.span(), "write `||` for \"or\"");
            self.recover();
        } else if self.cursor.continues_line() && !self.cursor.is("let") {
            self.cursor.expected("an operator or `;`", self.diagnostics);
            self.recover();
        } else {
            self.diagnostics.error(self.cursor.previous_span(), "expected `;` after this");
        }
    }

    fn statement(&mut self) -> Parsed<(StatementKind, Source)> {
        let start = self.cursor.mark();
        let next = self.cursor.peek_nth(1);
        // `either` and `under` are no keywords, so cells may bear those names.
        let opens = |delimiter| matches!(next, Some(TokenTree::Group(group)) if group.delimiter() == delimiter);
        if self.cursor.is("either") && opens(Delimiter::Brace) {
            return self.either();
        }
        let is_premise = match next {
            Some(TokenTree::Ident(word)) => word != "in" && word != "as",
            _ => opens(Delimiter::Parenthesis) || opens(Delimiter::Brace),
        };
        if self.cursor.is("under") && is_premise {
            self.cursor.skip();
            let premise = self.head("a premise")?;
            let source = self.cursor.since(start);
            return Ok((StatementKind::Under { premise, body: self.block()? }, source));
        }
        if self.cursor.is("for") {
            return self.for_loop();
        }
        if self.cursor.is("if") {
            return self.conditional();
        }
        let is_next = |word: &&&str| self.cursor.is(word);
        let foreign =
            FOREIGN.iter().find_map(|(words, remedy)| Some((words.iter().find(is_next)?, remedy)));
        if let Some((word, remedy)) = foreign {
            let message = format!("a network has no `{word}`: {remedy}");
            return Err(self.diagnostics.error(self.cursor.span(), message));
        }
        if self.is_at_binding() {
            return self.binding();
        }
        let errors_before = self.diagnostics.error_count();
        let kind = if self.cursor.eat("let") { self.declaration()? } else { self.relation()? };
        let source = self.cursor.since(start);
        if matches!(kind, StatementKind::Let { .. })
            && self.diagnostics.error_count() > errors_before
        {
            self.recover();
        } else {
            self.finish();
        }
        Ok((kind, source))
    }

    fn relation(&mut self) -> Parsed<StatementKind> {
        let target = expression(self.cursor, self.diagnostics)?;
        if !self.cursor.eat(":=") {
            return Ok(StatementKind::Expr(target));
        }
        let code = self.cursor.until(|next| next.is(";") || next.is("let"));
        if code.is_empty() {
            return Err(self.cursor.expected("a call such as `f(a, b)`", self.diagnostics));
        }
        Ok(StatementKind::Compute { target, code })
    }

    /// The Rust expression between a keyword and its block.
    fn head(&mut self, what: &str) -> Parsed<Source> {
        let start = self.cursor.mark();
        // Braces at the very start are an operand only if something carries on from them.
        let mut rest = self.cursor.clone();
        rest.skip();
        let mut awaits_operand =
            rest.is_group(Delimiter::Brace) || rest.operator().is_some_and(|next| next != ";");
        while !self.cursor.is_empty() && !self.cursor.is(";") {
            if self.cursor.is_group(Delimiter::Brace) && !awaits_operand {
                break;
            }
            awaits_operand = self.cursor.operator().is_some_and(|operator| operator != "?");
            self.cursor.skip();
        }
        let head = self.cursor.since(start);
        if head.is_empty() {
            return Err(self.cursor.expected(what, self.diagnostics));
        }
        Ok(head)
    }

    fn block(&mut self) -> Parsed<Vec<Statement>> {
        let Some(block) = self.cursor.group(Delimiter::Brace) else {
            return Err(self.cursor.expected("`{`", self.diagnostics));
        };
        let cursor = &mut Cursor::inside(&block);
        Ok(Reader { cursor, diagnostics: self.diagnostics, depth: self.depth + 1 }.statements(None))
    }

    fn for_loop(&mut self) -> Parsed<(StatementKind, Source)> {
        let start = self.cursor.mark();
        self.cursor.skip();
        let pattern = self.cursor.until(|next| next.is("in") || next.is(";"));
        if pattern.is_empty() {
            return Err(self.cursor.expected("a name to loop with", self.diagnostics));
        }
        self.cursor.expect("in", self.diagnostics)?;
        Fragment::Pattern.check(&pattern, self.diagnostics)?;
        let iterator = self.head("something to loop over")?;
        let source = self.cursor.since(start);
        Ok((StatementKind::For { pattern, iterator, body: self.block()? }, source))
    }

    fn conditional(&mut self) -> Parsed<(StatementKind, Source)> {
        if self.depth >= MAX_DEPTH {
            return Err(too_deep(self.cursor.span(), self.diagnostics));
        }
        let start = self.cursor.mark();
        self.cursor.skip();
        if self.cursor.is("let") {
            let message =
                "a network has no `if let`: test with `matches!`, or a method such as `is_some`";
            let reported = self.diagnostics.error(self.cursor.span(), message);
            self.cursor.skip();
            return Err(reported);
        }
        let mut head = Cursor::over(&self.head("a condition")?);
        let source = self.cursor.since(start);
        let mut condition = condition(&mut head, self.diagnostics);
        if condition.is_ok() && !head.is_empty() {
            condition = Err(head.expected("an operator or `{`", self.diagnostics));
        }
        let chosen = self.block()?;
        let otherwise = if !self.cursor.eat("else") {
            Vec::new()
        } else if self.cursor.is("if") {
            let depth = self.depth + 1;
            let (kind, source) =
                Reader { cursor: self.cursor, diagnostics: self.diagnostics, depth }
                    .conditional()?;
            vec![Statement { attributes: Vec::new(), kind, source }]
        } else {
            self.block()?
        };
        Ok((StatementKind::If { condition, chosen, otherwise }, source))
    }

    fn either(&mut self) -> Parsed<(StatementKind, Source)> {
        let start = self.cursor.mark();
        let keyword = self.cursor.span();
        self.cursor.skip();
        let mut options = vec![self.block()?];
        while self.cursor.is("or") || self.cursor.is("else") {
            if self.cursor.is("else") {
                self.diagnostics
                    .error(self.cursor.span(), "the next option of an `either` follows `or`");
            }
            self.cursor.skip();
            options.push(self.block()?);
        }
        if options.len() == 1 {
            self.diagnostics.error(keyword, "a choice needs a second option: add `or { ... }`");
        }
        Ok((StatementKind::Either(options), self.cursor.since(start)))
    }
}
