//! The first stage: an invocation as it was written, with no name resolved.

mod declaration;
mod named;
mod statement;

use proc_macro2::{Delimiter, Group, Ident, TokenStream};

use crate::equation::{Cursor, Diagnostics, Expr, Fragment, Parsed, Position, Source};

pub(crate) enum Invocation {
    /// `network!(target, ...)`.
    Inline {
        target: Source,
        body: Vec<Statement>,
    },
    Named(Vec<Network>),
}

/// `struct Name(parameters) { body }`.
pub(crate) struct Network {
    pub head: Head,
    pub parameters: Vec<Parameter>,
    pub body: Vec<Statement>,
    pub directions: Vec<Direction>,
    /// Whether a mistake was found in it.
    pub is_faulty: bool,
}

/// All that comes before the parameters, and the `where` clause.
pub(crate) struct Head {
    pub attributes: Vec<Attribute>,
    pub visibility: Source,
    pub name: Ident,
    pub generics: Generics,
}

#[derive(Clone, Default)]
pub(crate) struct Generics {
    /// Each parameter with its bounds and default, as the struct declares it.
    pub declared: Vec<Source>,
    /// Each with its bounds, as an `impl` declares it.
    pub bounded: Vec<Source>,
    pub names: Vec<Ident>,
    pub where_clause: TokenStream,
}

pub(crate) enum Parameter {
    Const { name: Ident, ty: Parsed<Source> },
    Cell { attributes: Vec<Attribute>, name: Ident, shape: Shape },
}

/// The type of a cell, or of an array of cells.
#[derive(Clone)]
pub(crate) struct Shape {
    pub lattice: Parsed<Source>,
    /// Outermost first.
    pub lengths: Vec<Source>,
}

/// `pub fn name(inputs) -> outputs;`
#[derive(Clone)]
pub(crate) struct Direction {
    pub attributes: Vec<Attribute>,
    pub visibility: Source,
    pub name: Ident,
    pub inputs: Vec<Ident>,
    /// At least one.
    pub outputs: Vec<Ident>,
    /// From the visibility to the last output.
    pub source: Source,
}

/// `#[name ...]`. Its `source` is all of it, `#` included.
#[derive(Clone)]
pub(crate) struct Attribute {
    pub body: Group,
    pub source: Source,
}

impl Attribute {
    pub fn is(&self, name: &str) -> bool {
        Cursor::inside(&self.body).is(name)
    }
}

pub(crate) struct Statement {
    pub attributes: Vec<Attribute>,
    pub kind: StatementKind,
    /// Up to its `;`, or to its first block.
    pub source: Source,
}

pub(crate) enum StatementKind {
    Let {
        names: Vec<Ident>,
        shape: Shape,
        domain: Option<Expr>,
    },
    /// A relation, a global constraint or another network.
    Expr(Expr),
    /// `target := code`.
    Compute {
        target: Expr,
        code: Source,
    },
    For {
        pattern: Source,
        iterator: Source,
        body: Vec<Statement>,
    },
    If {
        condition: Parsed<Expr>,
        chosen: Vec<Statement>,
        otherwise: Vec<Statement>,
    },
    Either(Vec<Vec<Statement>>),
    Under {
        premise: Source,
        body: Vec<Statement>,
    },
}

/// Whether the invocation that starts here defines networks, or is an expression.
pub(crate) fn position(cursor: &Cursor) -> Position {
    let is_named = cursor.is("#") || cursor.is("pub") || cursor.is("struct");
    if is_named { Position::Items } else { Position::Expression }
}

/// Whether a `cfg` leaves out what has these attributes. Those that hold are gone by now.
fn is_switched_off(attributes: &[Attribute]) -> bool {
    attributes.iter().any(|attribute| attribute.is("cfg"))
}

/// Fails only with a single error, which can stand in place of items or of an expression.
pub(crate) fn parse(mut cursor: Cursor, diagnostics: &mut Diagnostics) -> Parsed<Invocation> {
    if matches!(position(&cursor), Position::Items) {
        return Ok(Invocation::Named(named::networks(&mut cursor, diagnostics)));
    }
    let target = cursor.until(|next| next.is(",") || next.is(";"));
    if target.is_empty() || !cursor.eat(",") {
        let message = "expected `network!(net, { relations })`, \
                       or `network! { struct Name(cells) { relations } }`";
        return Err(diagnostics.error(&target, message));
    }
    Fragment::Expression.check(&target, diagnostics)?;
    let mut rest = cursor.clone();
    if let Some(block) = rest.group(Delimiter::Brace) {
        rest.eat(",");
        if rest.is_empty() {
            cursor = Cursor::inside(&block);
        }
    }
    Ok(Invocation::Inline { target, body: statement::body(&mut cursor, None, diagnostics) })
}

fn attributes(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    while cursor.is("#") {
        let start = cursor.mark();
        cursor.skip();
        let is_inner = cursor.eat("!");
        match cursor.group(Delimiter::Bracket) {
            Some(_) if is_inner => {
                let message = "an inner attribute has no place here: put an outer one on an item";
                diagnostics.error(&cursor.since(start), message);
            }
            Some(body) if body.stream().is_empty() => {
                diagnostics.error(&cursor.since(start), "this attribute is empty: remove it");
            }
            Some(body) => attributes.push(Attribute { body, source: cursor.since(start) }),
            None => _ = cursor.expected("`[`", diagnostics),
        }
    }
    attributes
}

/// Reads `: Type`, `: [Type; n]` and so on, up to where `stop` holds.
fn shape(cursor: &mut Cursor, stop: fn(&Cursor) -> bool, diagnostics: &mut Diagnostics) -> Shape {
    let mut lengths = Vec::new();
    if !cursor.eat(":") {
        let reported = cursor.expected("a type such as `: Real`", diagnostics);
        cursor.until(stop);
        return Shape { lattice: Err(reported), lengths };
    }
    let mut level = cursor.clone();
    if cursor.group(Delimiter::Bracket).is_none() {
        return Shape { lattice: rust_type(cursor, diagnostics), lengths };
    }
    while let Some(array) = level.group(Delimiter::Bracket) {
        level = Cursor::inside(&array);
        let mut rest = level.clone();
        rest.until(|next| next.is(";"));
        rest.skip();
        let length = rest.until(|_| false);
        if length.is_empty() {
            let message = "an array of cells needs a length, as in `[Int; n]`";
            return Shape { lattice: Err(diagnostics.error(array.span(), message)), lengths };
        }
        lengths.push(length);
    }
    let mut lattice = rust_type(&mut level, diagnostics);
    if lattice.is_ok() && !level.is(";") {
        lattice = Err(level.expected("`;`", diagnostics));
    }
    Shape { lattice, lengths }
}

fn rust_type(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Source> {
    let ty = type_tokens(cursor, diagnostics)?;
    Fragment::Type.check(&ty, diagnostics).map(|()| ty)
}

/// Finds the end of a type.
fn type_tokens(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Source> {
    let start = cursor.mark();
    while cursor.eat("&") {
        if cursor.eat("'") {
            cursor.skip();
        }
    }
    if cursor.group(Delimiter::Parenthesis).or_else(|| cursor.group(Delimiter::Bracket)).is_some() {
        return Ok(cursor.since(start));
    }
    if cursor.angle_brackets(diagnostics)?.is_some() && !cursor.is("::") {
        return Err(cursor.expected("`::`", diagnostics));
    }
    cursor.eat("::");
    loop {
        if cursor.is("in") || !matches!(cursor.peek(), Some(proc_macro2::TokenTree::Ident(_))) {
            return Err(cursor.expected("a type", diagnostics));
        }
        cursor.skip();
        let mut continues = cursor.eat("::");
        if cursor.angle_brackets(diagnostics)?.is_some() {
            continues = cursor.eat("::");
        }
        if !continues {
            return Ok(cursor.since(start));
        }
    }
}
