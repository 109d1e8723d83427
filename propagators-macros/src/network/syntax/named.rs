//! The heads of named networks, and their `fn` lines.

use proc_macro2::{Delimiter, Group, Ident};
use quote::ToTokens;

use super::{
    Attribute, Direction, Generics, Head, Network, Parameter, attributes, is_switched_off,
    rust_type, shape, statement,
};
use crate::equation::{Cursor, Diagnostics, Fragment, Parsed, Source};

pub(super) fn networks(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Vec<Network> {
    let mut networks = Vec::new();
    while !cursor.is_empty() {
        match network(cursor, diagnostics) {
            Ok(network) if is_switched_off(&network.head.attributes) => {}
            Ok(network) => networks.push(network),
            Err(_) => {
                cursor.until(|next| next.is_group(Delimiter::Brace) || next.is("struct"));
                cursor.group(Delimiter::Brace);
            }
        }
        cursor.eat(";");
    }
    networks
}

fn network(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Network> {
    let errors_before = diagnostics.error_count();
    let attributes = attributes(cursor, diagnostics);
    let visibility = visibility(cursor, diagnostics)?;
    cursor.expect("struct", diagnostics)?;
    let name = cursor.name().ok_or_else(|| cursor.expected("the network's name", diagnostics))?;
    let mut generics = generics(cursor, diagnostics)?;
    let parameters = match cursor.group(Delimiter::Parenthesis) {
        Some(list) => parameters(&list, diagnostics),
        None => Vec::new(),
    };
    if cursor.is("where") {
        let clause = cursor.type_until(|next| next.is_group(Delimiter::Brace));
        if Fragment::WhereClause.check(&clause, diagnostics).is_ok() {
            generics.where_clause = clause.to_token_stream();
        }
    }
    let (mut body, mut directions) = (Vec::new(), Vec::new());
    match cursor.group(Delimiter::Brace) {
        Some(block) => {
            body = statement::body(&mut Cursor::inside(&block), Some(&mut directions), diagnostics);
        }
        None => _ = cursor.expected("`{` and the network's relations", diagnostics),
    }
    let is_faulty = diagnostics.error_count() > errors_before;
    let head = Head { attributes, visibility, name, generics };
    Ok(Network { head, parameters, body, directions, is_faulty })
}

fn visibility(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Source> {
    let start = cursor.mark();
    if cursor.eat("pub") {
        cursor.group(Delimiter::Parenthesis);
    }
    let visibility = cursor.since(start);
    Fragment::Visibility.check(&visibility, diagnostics).map(|()| visibility)
}

fn generics(cursor: &mut Cursor, diagnostics: &mut Diagnostics) -> Parsed<Generics> {
    let mut generics = Generics::default();
    let Some(list) = cursor.angle_brackets(diagnostics)? else { return Ok(generics) };
    let mut list = Cursor::over(&list);
    while !list.is_empty() {
        let mut head = list.clone();
        head.eat("const");
        let name = head.name().ok_or_else(|| head.expected("a type parameter", diagnostics))?;
        generics.names.push(name);
        generics.bounded.push(list.clone().type_until(|next| next.is(",") || next.is("=")));
        let declared = list.type_until(|next| next.is(","));
        Fragment::GenericParameter.check(&declared, diagnostics)?;
        generics.declared.push(declared);
        list.skip();
    }
    Ok(generics)
}

fn parameters(list: &Group, diagnostics: &mut Diagnostics) -> Vec<Parameter> {
    let mut cursor = Cursor::inside(list);
    let mut parameters = Vec::new();
    while !cursor.is_empty() {
        let errors_before = diagnostics.error_count();
        let attributes = attributes(&mut cursor, diagnostics);
        let is_off = is_switched_off(&attributes);
        parameters.extend(parameter(attributes, &mut cursor, diagnostics).ok().filter(|_| !is_off));
        if diagnostics.error_count() > errors_before {
            cursor.until(|next| next.is(","));
        }
        if !cursor.is_empty() && cursor.expect(",", diagnostics).is_err() && cursor.is(";") {
            cursor.skip();
        }
    }
    parameters
}

fn parameter(
    attributes: Vec<Attribute>,
    cursor: &mut Cursor,
    diagnostics: &mut Diagnostics,
) -> Parsed<Parameter> {
    let is_const = cursor.eat("const");
    let name = cursor.name().ok_or_else(|| cursor.expected("a parameter's name", diagnostics))?;
    if is_const {
        let ty = cursor.expect(":", diagnostics).and_then(|()| rust_type(cursor, diagnostics));
        return Ok(Parameter::Const { name, ty });
    }
    let shape = shape(cursor, |next| next.is(","), diagnostics);
    if cursor.is("in") {
        let range = cursor.until(|next| next.is(","));
        let message =
            format!("a range goes in the body: write `{name} {};` there", range.excerpt());
        diagnostics.error(&range, message);
    }
    Ok(Parameter::Cell { attributes, name, shape })
}

pub(super) fn direction(
    attributes: Vec<Attribute>,
    cursor: &mut Cursor,
    diagnostics: &mut Diagnostics,
) -> Parsed<Direction> {
    let start = cursor.mark();
    let visibility = visibility(cursor, diagnostics)?;
    cursor.expect("fn", diagnostics)?;
    let name = cursor.name().ok_or_else(|| cursor.expected("the direction's name", diagnostics))?;
    let Some(inputs) = cursor.group(Delimiter::Parenthesis) else {
        return Err(cursor.expected("the direction's inputs in parentheses", diagnostics));
    };
    let inputs = names(&inputs, diagnostics)?;
    if !cursor.eat("->") {
        return Err(cursor.expected("`->` and the cell that the direction gives", diagnostics));
    }
    let outputs = match cursor.group(Delimiter::Parenthesis) {
        Some(outputs) => names(&outputs, diagnostics)?,
        None => cursor.name().into_iter().collect(),
    };
    if outputs.is_empty() {
        return Err(cursor.expected("the cell that the direction gives", diagnostics));
    }
    Ok(Direction { attributes, visibility, name, inputs, outputs, source: cursor.since(start) })
}

fn names(list: &Group, diagnostics: &mut Diagnostics) -> Parsed<Vec<Ident>> {
    let mut cursor = Cursor::inside(list);
    let mut names = Vec::new();
    while !cursor.is_empty() {
        let is_off = cursor.eat_switch_off();
        let name = cursor.name().ok_or_else(|| cursor.expected("a cell's name", diagnostics))?;
        names.extend((!is_off).then_some(name));
        if cursor.is(":") {
            let message = "a direction lists its cells by name alone: remove the type";
            return Err(diagnostics.error(&cursor.until(|next| next.is(",")), message));
        }
        if !cursor.is_empty() {
            cursor.expect(",", diagnostics)?;
        }
    }
    Ok(names)
}
