//! The first pass over a macro's input, which makes it safe to recurse on.

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use super::{Diagnostics, Parsed, Place, Reported};

/// How deeply brackets, operators and blocks may nest. Flat sums and lists do not nest.
pub(crate) const MAX_DEPTH: usize = 128;

pub(crate) fn too_deep(place: impl Into<Place>, diagnostics: &mut Diagnostics) -> Reported {
    diagnostics.error(place, too_deep_message())
}

pub(crate) fn too_deep_message() -> String {
    format!("this nests more than {MAX_DEPTH} deep: give an inner part a name")
}

/// Refuses brackets nested past [`MAX_DEPTH`], and makes the invisible groups that `macro_rules!`
/// puts around fragments either plain tokens or real parentheses.
pub(super) fn prepare(input: TokenStream, diagnostics: &mut Diagnostics) -> Parsed<TokenStream> {
    Ok(rewrite(input.clone(), 0, diagnostics)?.unwrap_or(input))
}

/// `None` if nothing changes: a rebuilt group forgets where each of its brackets was.
fn rewrite(
    stream: TokenStream,
    depth: usize,
    diagnostics: &mut Diagnostics,
) -> Parsed<Option<TokenStream>> {
    let mut output = Vec::new();
    let mut changed = false;
    for token in stream {
        let TokenTree::Group(group) = &token else {
            output.push(token);
            continue;
        };
        if depth == MAX_DEPTH {
            return Err(too_deep(group.span_open(), diagnostics));
        }
        match (group.delimiter(), rewrite(group.stream(), depth + 1, diagnostics)?) {
            (Delimiter::None, inner) => {
                output.extend(reveal(inner.unwrap_or_else(|| group.stream()), group.span()));
            }
            (delimiter, Some(inner)) => output.push(enclose(delimiter, inner, group.span())),
            (_, None) => {
                output.push(token);
                continue;
            }
        }
        changed = true;
    }
    Ok(changed.then(|| output.into_iter().collect()))
}

/// A fragment needs parentheses only if an operator in it could bind to a neighbour.
fn reveal(fragment: TokenStream, span: Span) -> Vec<TokenTree> {
    let tokens: Vec<TokenTree> = fragment.into_iter().collect();
    let marks: String = tokens
        .iter()
        .map(|token| match token {
            TokenTree::Punct(punct) => punct.as_char(),
            TokenTree::Ident(word) if word == "as" => '+',
            _ => 'w',
        })
        .collect();
    let is_generic_type = marks.contains('<') && marks.ends_with('>');
    let is_attribute = matches!(&tokens[..], [_, _, TokenTree::Literal(_)]) && marks == "w=w";
    let is_path_or_call = marks.replace("..", "+").chars().all(|mark| "w.:#;".contains(mark));
    let is_statement_or_item = marks.contains([';', '#']);
    if is_generic_type || is_attribute || is_path_or_call || is_statement_or_item {
        return tokens;
    }
    // Marked as the macro's own, so that rustc does not call the parentheses needless.
    let span = Span::mixed_site().located_at(span);
    vec![enclose(Delimiter::Parenthesis, tokens.into_iter().collect(), span)]
}

pub(crate) fn enclose(delimiter: Delimiter, stream: TokenStream, span: Span) -> TokenTree {
    let mut group = Group::new(delimiter, stream);
    group.set_span(span);
    group.into()
}
