use proc_macro2::TokenStream;

use super::emit::Product;
use super::terms::Item;
use super::{goal, program, read};
use crate::equation::Diagnostics;

fn messages(clauses: &str) -> Vec<String> {
    let reader = read(clauses.parse().unwrap(), Product::Program, Diagnostics::default());
    reader.diagnostics.messages().into_iter().map(str::to_owned).collect()
}

#[test]
fn constants_are_folded_exactly() {
    let reader = read(
        "p(0.1 + 0.2 - 3/10 + 2^3)".parse().unwrap(),
        Product::Program,
        Diagnostics::default(),
    );
    assert!(matches!(&reader.items[..], [Item::Number(eight), _] if eight.to_f64() == 8.0));
}

#[test]
fn the_neck_of_a_rule_is_read_however_it_is_spaced() {
    let items = |text: &str| {
        let reader = read(text.parse().unwrap(), Product::Program, Diagnostics::default());
        assert_eq!(reader.diagnostics.messages(), [""; 0]);
        format!("{:?}", reader.items)
    };
    let program = ":- dynamic r/0; p(X) :- -X > 1, assertz(q :- r); q :-!;";
    assert_eq!(items(&program.replace(":-", ": - ")), items(program));
}

#[test]
fn a_broken_head_does_not_make_its_callers_wrong() {
    assert_eq!(messages("p(1 2); q :- p(1);"), ["expected an operator or `,`, found `2`"]);
    assert_eq!(messages("a :- b  b; c :- b;"), ["expected `,` or `;`, found `b`"]);
}

#[test]
fn a_repeated_side_of_a_chain_is_still_one_use() {
    assert_eq!(
        messages("p :- 0 < X < 1;"),
        ["`X` is used only once: if that is meant, write `_X`"]
    );
}

#[test]
fn deep_input_is_refused() {
    let deep = [
        format!("p({}a{});", "f(".repeat(200), ")".repeat(200)),
        format!("p :- {} true {{ true }};", "if ".repeat(5000)),
        format!("p :- {} {{ true }};", "if p { p } else ".repeat(5000)),
        format!("p :- assertz({} p);", "p :- ".repeat(5000)),
        format!("p :- {} p;", "! ".repeat(5000)),
        format!("p({}1{});", "-(-f(".repeat(60), "))".repeat(60)),
    ];
    for clauses in deep {
        assert!(messages(&clauses).iter().any(|it| it.contains("nests more")), "{clauses:.40}");
    }
    let doubling = format!("p :- {}a{};", "a == (".repeat(40), ") == a".repeat(40));
    assert!(messages(&doubling)[0].contains("too long to repeat"));
}

#[test]
fn any_tokens_give_an_expression() {
    let words: Vec<&str> =
        "p q X Y _ 1 0 2.5 1e999 \"s\" 'c' b'c' :- :- , , ; ; . ! | || && == != < \
        = + - * / ^ % .. ..= -> # :: in is if else as for loop self dynamic not assertz findall \
        sqrt true r#if __cut __rule ( ( ( ) ) ) [ ] { }"
            .split_whitespace()
            .collect();
    let mut state = 0x9E37_79B9_7F4A_7C15_u64;
    let mut below = |bound: usize| {
        state = state.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (state >> 33) as usize % bound
    };
    for round in 0..6000 {
        let mut text = ["", "p(X) :- ", "p("][round % 3].to_owned();
        let mut closers = if round % 3 == 2 { vec![")"] } else { vec![] };
        for _ in 0..below(14) {
            let word = match words[below(words.len())] {
                ")" | "]" | "}" => closers.pop().unwrap_or(""),
                word => word,
            };
            closers.extend(
                ["(", "[", "{"].iter().position(|it| *it == word).map(|at| [")", "]", "}"][at]),
            );
            text += &format!("{word} ");
        }
        text.extend(closers.into_iter().rev());
        let input: TokenStream = format!("root; {text}").parse().unwrap();
        // What is inside the user's own braces is for rustc to judge.
        let is_ours = !text.contains('{');
        for output in [program(input.clone()), goal(input)] {
            assert!(!is_ours || syn::parse2::<syn::Expr>(output).is_ok(), "{text}");
        }
    }
}
