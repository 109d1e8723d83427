//! No input makes the macro panic, overflow its stack or fail without saying why.

use syn::parse::Parser;

use super::expand;
use crate::equation::MAX_DEPTH;

const ROUNDS: usize = 600;

const PROGRAMS: [&str; 3] = [
    "net , { let x , y : Real in 0 ..= 1e3 ; let q : [ [ Int ; n ] ; 2 ] ; let b : Bool ; \
     y == - x ^ 2 / ( 1 + x . sqrt ( ) ) % 3 ; b == ( 0 < x <= t . c || ! b && k > 0.5 ) ; \
     for i in 0 .. n { q [ 0 ] [ i ] as Real == sum ( w [ j ] * x for j in 0 .. i if j != 1 ) ; } \
     y := f ( x , & q , { 1 } ) ; all_different ( [ q [ 0 ] [ q [ 1 ] [ 0 ] ] , 2 ] ) ; }",
    "& mut net , { let p : Point ; let n : Int ; # [ label = \"a\" ] p == Point { x : n , .. } ; \
     if n in [ 1 , 2 ] { either { n == max ( xs ) ; } or { Other ( n , k - 1 , xs [ 1 .. ] ) ; } } \
     else if k { under u { for v in vs { n == if v { T :: F ( n , .. ) } else { * v } ; } } } \
     table ( [ n ] , rows ) ; implies ( k , n in r ) ; }",
    "# [ doc = \"d\" ] pub struct A < N : Number > ( const n : usize , x : N , q : [ N ; n ] ) where N : Copy \
     { let y : N ; y == x * x + sum ( q ) ; if x > 0 { A ( n , y , q ) ; } } \
     struct B ( a : Real , b : Real ) { a == 2 * b + b ; pub fn b ( a ) -> b ; }",
];

/// xorshift, so that a failure can be repeated.
struct Random(u64);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        (self.0 % bound as u64) as usize
    }
}

#[test]
fn mutated_programs_are_expanded_or_refused_with_a_reason() {
    let is_bracket = |word: &str| "()[]{}".contains(word);
    let vocabulary: Vec<_> = PROGRAMS
        .iter()
        .flat_map(|program| program.split_whitespace())
        .filter(|word| !is_bracket(word))
        .collect();
    let mut random = Random(0x9e37_79b9_7f4a_7c15);
    let mut accepted = 0;
    for round in 0..ROUNDS {
        let mut words: Vec<_> = PROGRAMS[round % PROGRAMS.len()].split_whitespace().collect();
        for _ in 0..=random.below(4) {
            let (position, word) =
                (random.below(words.len()), vocabulary[random.below(vocabulary.len())]);
            match random.below(4) {
                0 => words.insert(position, word),
                1 => words.insert(position, ["( )", "[ ]", "{ }"][random.below(3)]),
                _ if words[position].contains(|mark| "()[]{}".contains(mark)) => {}
                2 => words[position] = word,
                _ => _ = words.remove(position),
            }
        }
        let program = words.join(" ");
        let outcome = std::panic::catch_unwind(|| {
            let (expansion, messages) = expand(&program);
            assert!(!expansion.is_empty() || !messages.is_empty());
            messages.is_empty()
        });
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("{program}")));
    }
    assert!((ROUNDS / 50..ROUNDS).contains(&accepted), "the mutations should reach every stage");
}

/// Each way of nesting, as what opens a level and what closes it.
const NESTINGS: [(&str, &str); 14] = [
    ("(", ")"),
    ("- ", ""),
    ("!", ""),
    ("x^", ""),
    ("", "*y/x"),
    ("", ".sqrt()"),
    ("", " as Real"),
    ("sin(1 + ", ")"),
    ("k[", "]"),
    ("", ".field"),
    ("sum([", "])"),
    ("T(", ")"),
    ("(0 < y + ", " < 1) + 1"),
    ("if x > 0 { y } else { 1 + ", " }"),
];

fn nested((open, close): (&str, &str), depth: usize) -> Vec<String> {
    let term = format!("{}k{}", open.repeat(depth), close.repeat(depth));
    expand(&format!("net, {{ let x, y: Real; x + y == {term}; }}")).1
}

#[test]
fn nesting_is_accepted_well_within_the_limit_and_refused_past_it() {
    // Half of what rustc gives a macro. A test's own thread has less.
    let thread = std::thread::Builder::new().stack_size(4 << 20);
    thread.spawn(try_every_nesting).unwrap().join().unwrap();
}

fn try_every_nesting() {
    let is_too_deep =
        |messages: Vec<String>| messages.iter().any(|message| message.contains("nests more than"));
    for nesting in NESTINGS {
        assert!(!is_too_deep(nested(nesting, MAX_DEPTH / 5)), "{nesting:?}");
        // Just inside the limit is where the stack is deepest.
        nested(nesting, MAX_DEPTH / 2 - 3);
        nested(nesting, MAX_DEPTH - 4);
        assert!(is_too_deep(nested(nesting, 3000)), "{nesting:?}");
    }
    for prefix in ["- ", "|| ", "return ", "x = ", "&"] {
        let computed = |depth| expand(&format!("net, y := {}k", prefix.repeat(depth))).1;
        assert_eq!(computed(99), [""; 0]);
        computed(199);
        assert!(computed(3000)[0].contains("more than 200 tokens"));
    }
    let ladder = format!("net, {}{{}}", "if k { x == 1; } else ".repeat(1000));
    assert!(is_too_deep(expand(&ladder).1));
}

#[test]
fn broken_rust_is_reported_where_it_stands_and_the_rest_still_parses() {
    let cases = [
        ("net +, x == 1", "`net +` is not a Rust expression"),
        ("crate, x == 1", "`crate` is not a Rust expression"),
        ("net, for i j in 0..2 { x == i; }", "`i j` is not a Rust pattern"),
        ("net, for i.. in ys { x == i; }", "is not a Rust pattern"),
        ("net, x == sum(y for 1 + in ys)", "`1 +` is not a Rust pattern"),
        ("net, x == sum(y for y in ys if y >)", "`y >` is not a Rust expression"),
        ("net, let q: [Int; n +];", "`n +` is not a Rust expression"),
        ("net, let x: fn;", "`fn` is not a Rust type"),
        ("net, x == t.if", "is not a Rust expression"),
        ("net, x == ys[i +]", "`i +` is not a Rust expression"),
        ("net, x == ys[]", "`ys[]` is not a Rust expression"),
        ("net, x == pair.0u8[i]", "is not a Rust expression"),
        ("net, Other::<+>(x)", "is not a Rust path"),
        ("net, y := f(x, a b)", "`a b` is not a Rust expression"),
        ("net, y := 1 +", "`1 +` is not a Rust expression"),
        ("#[] struct A(x: Real) {}", "this attribute is empty"),
        ("pub(1) struct A(x: Real) {}", "`pub(1)` is not a Rust visibility"),
        ("struct A<N: 1>(x: N) {}", "`N: 1` is not a Rust generic parameter"),
        ("struct A<N>(x: N) where N {}", "`where N` is not a Rust `where` clause"),
    ];
    for (program, cause) in cases {
        let (expansion, messages) = expand(program);
        assert!(messages.iter().any(|it| it.contains(cause)), "{program}: {messages:?}");
        assert!(syn::Block::parse_within.parse2(expansion).is_ok(), "{program}");
    }
}

#[test]
fn a_flat_sum_of_thousands_of_terms_is_accepted() {
    let terms: String = (0..3000).map(|i| format!(" + {i}*x[{i}]")).collect();
    assert_eq!(expand(&format!("net, {{ let x: [Int; 3000]; 0 {terms} == 1; }}")).1, [""; 0]);
}

#[test]
fn names_are_limited_in_one_scope_but_not_in_all_together() {
    let cells = |count| (0..count).map(|i| format!("let _x{i}: Real;")).collect::<String>();
    let half = format!("for _ in ks {{ {} }}", cells(1500));
    assert_eq!(expand(&format!("net, {{ {half} {half} }}")).1, [""; 0]);
    let messages = expand(&format!("net, {{ {} {half} }}", cells(1500))).1;
    assert!(matches!(&messages[..], [message] if message.contains("2200 names")), "{messages:?}");
}

#[test]
fn the_options_of_one_invocation_are_limited() {
    let messages = |count| {
        let lines: String = (0..count).map(|i| format!("#[cfg(o{i})] x != {i};")).collect();
        expand(&format!("net, {{ {lines} {lines} }}")).1
    };
    assert_eq!(messages(256), [""; 0]);
    assert!(messages(257)[0].contains("256 different options"));
}

#[test]
fn a_broken_field_stays_in_the_block_where_it_was_written() {
    for field in ["2x", "if", "\"a\"", "(a)"] {
        let program = format!("net, if x > 0 {{ for i in ks {{ x == {{ t.{field} + i }}; }} }}");
        let expansion = expand(&program).0.to_string();
        assert!(expansion.contains("let t = t . to_owned ()"), "{expansion}");
    }
}
