//! Each `let` opens a scope inside the last, and rustc describes scopes to the debugger by
//! recursion. Its stack runs out somewhere past 2,500 of them.

use proc_macro2::{Span, TokenStream, TokenTree};

use super::code::{bound_by, is_punct, is_word};
use crate::equation::{Diagnostics, Parsed};

const MOST_VARIABLES: usize = 2_200;

/// Refuses `code` if it has too many variables in scope at once.
pub(super) fn check(code: &TokenStream, diagnostics: &mut Diagnostics) -> Parsed<()> {
    let Some(span) = first_excess(code.clone(), 0) else { return Ok(()) };
    let message = format!(
        "this needs more than {MOST_VARIABLES} names at once, for cells and shared subexpressions: \
         use arrays, or several networks"
    );
    Err(diagnostics.error(span, message))
}

fn first_excess(code: TokenStream, mut in_scope: usize) -> Option<Span> {
    // A tuple's names come into scope after its value, in which they were counted already.
    let (mut follows_let, mut in_tuple) = (false, 0);
    code.into_iter().find_map(|token| {
        let is_pattern = std::mem::replace(&mut follows_let, is_word(Some(&token), "let"));
        match token {
            _ if in_scope > MOST_VARIABLES => return Some(token.span()),
            TokenTree::Group(tuple) if is_pattern => in_tuple = bound_by(tuple.stream()).len(),
            TokenTree::Group(group) => return first_excess(group.stream(), in_scope),
            _ if is_pattern => in_scope += 1,
            _ if is_punct(Some(&token), ';') => in_scope += std::mem::take(&mut in_tuple),
            _ => {}
        }
        None
    })
}
