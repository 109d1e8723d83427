//! Operators, from the loosest to the tightest: `||`, `&&`, relations and `in`, ranges, `+ -`,
//! `* / %`, `as`, prefixes, `^`.
//!
//! Where the intent of a mistake is plain (`=` for `==`), the parser reports it and reads on as if
//! it had been mended, so that later mistakes are found too.

use proc_macro2::{Delimiter, Group, TokenTree};

use super::cursor::Mark;
use super::{
    Clause, Cursor, Diagnostics, Expr, ExprKind, Fragment, Items, MAX_DEPTH, Operator, Parsed,
    Relation, Sign, too_deep,
};

/// Reads one expression, and stops before whatever cannot continue it.
pub(crate) fn expression(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Expr> {
    Parser { cursor, diagnostics, depth: 0, before_block: false }.expression()
}

/// Reads an expression that a block follows, so that `a { .. }` is not taken for a struct.
pub(crate) fn condition(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Expr> {
    Parser { cursor, diagnostics, depth: 0, before_block: true }.expression()
}

/// Reads the arguments of a call or the elements of a list. A comprehension is one item.
pub(crate) fn items(group: &Group, diagnostics: &mut Diagnostics) -> Parsed<Items> {
    Parser { cursor: &mut Cursor::inside(group), diagnostics, depth: 0, before_block: false }
        .items()
}

pub(super) struct Parser<'a> {
    pub cursor: &'a mut Cursor,
    pub diagnostics: &'a mut Diagnostics,
    depth: usize,
    pub before_block: bool,
}

impl Parser<'_> {
    pub fn node(&mut self, start: Mark, kind: ExprKind) -> Parsed<Expr> {
        let source = self.cursor.since(start);
        let height = 1 + kind.children().iter().map(|child| child.height).max().unwrap_or(0);
        if height > MAX_DEPTH {
            return Err(too_deep(self.cursor.previous_span(), self.diagnostics));
        }
        Ok(Expr { kind, source, height })
    }

    /// Every recursion of the parser goes through here.
    pub fn deeper<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(too_deep(self.cursor.span(), self.diagnostics));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    pub fn within<T>(
        &mut self,
        group: &Group,
        read: impl FnOnce(&mut Parser<'_>) -> Parsed<T>,
    ) -> Parsed<T> {
        self.deeper(|outer| {
            let (cursor, depth) = (&mut Cursor::inside(group), outer.depth);
            read(&mut Parser { cursor, diagnostics: outer.diagnostics, depth, before_block: false })
        })
    }

    /// Reports the next operator as a slip, and passes over it.
    fn mend(&mut self, remedy: &str) {
        self.diagnostics.error(self.cursor.place(), remedy);
        self.cursor.skip();
    }

    pub fn items(&mut self) -> Parsed<Items> {
        let mut items = Vec::new();
        while !self.cursor.is_empty() {
            if self.cursor.is("..") && self.cursor.peek_nth(2).is_none() {
                return Ok(Items { items, has_rest: true });
            }
            let is_off = self.cursor.eat_switch_off();
            items.extend(Some(self.item()?).filter(|_| !is_off));
            if !self.cursor.is_empty() && !self.cursor.eat(",") {
                return Err(self.cursor.expected("an operator or `,`", self.diagnostics));
            }
        }
        Ok(Items { items, has_rest: false })
    }

    fn item(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let item = self.expression()?;
        let mut clauses = Vec::new();
        while self.cursor.is("for") || (!clauses.is_empty() && self.cursor.is("if")) {
            if clauses.len() == MAX_DEPTH {
                return Err(too_deep(self.cursor.span(), self.diagnostics));
            }
            clauses.push(self.clause()?);
        }
        if clauses.is_empty() {
            return Ok(item);
        }
        self.node(start, ExprKind::Comprehension(Box::new(item), clauses))
    }

    fn clause(&mut self) -> Parsed<Clause> {
        let pattern = if self.cursor.eat("for") {
            let pattern = self.cursor.until(|next| next.is("in"));
            if pattern.is_empty() {
                return Err(self.cursor.expected("a name to loop with", self.diagnostics));
            }
            self.cursor.expect("in", self.diagnostics)?;
            Fragment::Pattern.check(&pattern, self.diagnostics)?;
            Some(pattern)
        } else {
            self.cursor.skip();
            None
        };
        let code = self.cursor.until(|next| next.is("for") || next.is("if") || next.is(","));
        if code.is_empty() {
            return Err(self.cursor.expected("a Rust expression", self.diagnostics));
        }
        Ok(match pattern {
            Some(pattern) => Clause::For { pattern, iterator: code },
            None => Clause::If(code),
        })
    }

    pub fn expression(&mut self) -> Parsed<Expr> {
        self.run("||", ExprKind::Or, |parser| parser.run("&&", ExprKind::And, Self::relation))
    }

    fn run(
        &mut self,
        operator: &str,
        kind: fn(Vec<Expr>) -> ExprKind,
        operand: fn(&mut Self) -> Parsed<Expr>,
    ) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let first = operand(self)?;
        let mut rest = Vec::new();
        loop {
            if operator == "&&" && self.cursor.is("&") {
                self.mend("write `&&` for \"and\"");
            } else if !self.cursor.eat(operator) {
                break;
            }
            rest.push(operand(self)?);
        }
        if rest.is_empty() {
            return Ok(first);
        }
        rest.insert(0, first);
        self.node(start, kind(rest))
    }

    fn relation(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let first = self.range()?;
        if self.cursor.eat("in") {
            let domain = self.range()?;
            return self.node(start, ExprKind::In(Box::new(first), Box::new(domain)));
        }
        let mut rest = Vec::new();
        while let Some(relation) = self.relation_operator() {
            rest.push((relation, self.sum()?));
        }
        if rest.is_empty() {
            return Ok(first);
        }
        self.node(start, ExprKind::Compare(Box::new(first), rest))
    }

    fn relation_operator(&mut self) -> Option<Relation> {
        let (relation, remedy) = match self.cursor.operator()? {
            "==" => (Relation::Equal, None),
            "!=" => (Relation::NotEqual, None),
            "<" => (Relation::Less, None),
            "<=" => (Relation::AtMost, None),
            ">" => (Relation::Greater, None),
            ">=" => (Relation::AtLeast, None),
            "=" | "===" => (Relation::Equal, Some("an equation is written with `==`")),
            "+=" | "-=" | "*=" | "/=" => {
                (Relation::Equal, Some("a cell is never assigned: relate it to another with `==`"))
            }
            "<>" => (Relation::NotEqual, Some("\"not equal\" is written `!=`")),
            "=<" => (Relation::AtMost, Some("\"at most\" is written `<=`")),
            "=>" => (
                Relation::AtLeast,
                Some("\"at least\" is written `>=`, and an implication `implies(a, b)`"),
            ),
            _ => return None,
        };
        match remedy {
            Some(remedy) => self.mend(remedy),
            None => self.cursor.skip(),
        }
        Some(relation)
    }

    fn range(&mut self) -> Parsed<Expr> {
        let mark = self.cursor.mark();
        let at_dots = |cursor: &Cursor| matches!(cursor.operator(), Some(".." | "..=" | "..."));
        let mut start = None;
        if !at_dots(self.cursor) {
            let first = self.sum()?;
            if !at_dots(self.cursor) {
                return Ok(first);
            }
            start = Some(Box::new(first));
        }
        let is_inclusive = !self.cursor.is("..");
        if self.cursor.is("...") {
            self.mend("a range that includes its end is written with `..=`");
        } else {
            self.cursor.skip();
        }
        let has_end = match self.cursor.peek() {
            None => false,
            Some(TokenTree::Punct(_)) => matches!(self.cursor.operator(), Some("-" | "*" | "::")),
            Some(_) => !(self.before_block && self.cursor.is_group(Delimiter::Brace)),
        };
        let needs_end = is_inclusive || start.is_none();
        let end = if has_end || needs_end { Some(Box::new(self.sum()?)) } else { None };
        self.node(mark, ExprKind::Range { start, end, is_inclusive })
    }

    fn sum(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let first = self.product()?;
        let mut terms = Vec::new();
        while let Some(operator @ ("+" | "-")) = self.cursor.operator() {
            self.cursor.skip();
            terms.push((if operator == "+" { Sign::Plus } else { Sign::Minus }, self.product()?));
        }
        if terms.is_empty() {
            return Ok(first);
        }
        terms.insert(0, (Sign::Plus, first));
        self.node(start, ExprKind::Sum(terms))
    }

    fn product(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let mut left = self.cast()?;
        loop {
            let operator = match self.cursor.operator() {
                Some("*") => Operator::Multiply,
                Some("/") => Operator::Divide,
                Some("%") => Operator::Remainder,
                _ if self.is_juxtaposed(&left) => Operator::Multiply,
                _ => return Ok(left),
            };
            let is_written = self.cursor.operator().is_some();
            if is_written {
                self.cursor.skip();
            }
            let right = self.cast()?;
            if !is_written {
                let (a, b) = (left.source.excerpt(), right.source.excerpt());
                let message = format!("a product needs `*`: write `{a}*{b}`");
                self.diagnostics.error(&self.cursor.since(start), message);
            }
            left = self.node(start, ExprKind::Binary(operator, Box::new(left), Box::new(right)))?;
        }
    }

    /// Whether a factor follows `left` with no operator, as in `2(x + 1)` or `2 x`. On a new line,
    /// it is more likely the next statement, after a missing `;`.
    fn is_juxtaposed(&self, left: &Expr) -> bool {
        let is_number = matches!(left.kind, ExprKind::Number(_));
        let is_scaled_name = is_number && self.cursor.clone().name().is_some();
        (self.cursor.is_group(Delimiter::Parenthesis) || is_scaled_name)
            && self.cursor.continues_line()
    }

    fn cast(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let mut value = self.prefixed()?;
        while self.cursor.eat("as") {
            let kind = self.path("a number kind such as `Real`")?;
            value = self.node(start, ExprKind::Cast(Box::new(value), kind))?;
        }
        Ok(value)
    }

    fn prefixed(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let Some(prefix @ ("-" | "!" | "&")) = self.cursor.operator() else {
            return self.power();
        };
        self.cursor.skip();
        let operand = self.deeper(Self::prefixed)?;
        let kind = match prefix {
            "-" => ExprKind::Sum(vec![(Sign::Minus, operand)]),
            "!" => ExprKind::Not(Box::new(operand)),
            _ => ExprKind::Reference(Box::new(operand)),
        };
        self.node(start, kind)
    }

    fn power(&mut self) -> Parsed<Expr> {
        let start = self.cursor.mark();
        let base = self.operand()?;
        if self.cursor.is("**") {
            self.mend("a power is written with `^`");
        } else if !self.cursor.eat("^") {
            return Ok(base);
        }
        let exponent = self.deeper(Self::prefixed)?;
        self.node(start, ExprKind::Binary(Operator::Power, Box::new(base), Box::new(exponent)))
    }
}
