//! `cfg` and `cfg_attr`. `test` is set here, and `doc` is not.

use propagators::prelude::*;
use propagators::{query, rules};

use crate::Outcome;

network! {
    #[cfg(doc)]
    struct Scale(x: Real, y: Real) { y == 3*x; }
    #[cfg(not(doc))]
    struct Scale(x: Real, y: Real) { y == 2*x; }
    #[cfg_attr(test, cfg(doc))]
    struct Scale(x: Missing) { x == x + 1; }

    #[cfg_attr(test, derive(Clone, PartialEq))]
    #[cfg_attr(doc, derive(Missing))]
    struct Shifted(a: Real, #[cfg(doc)] extra: Missing, #[cfg(doc)] const k: Missing, #[cfg(test)] b: Real) {
        #[cfg(doc)] let middle: Missing;
        #[cfg(test)] let middle: Real;
        Scale(a, #[cfg(doc)] extra, middle);
        #[cfg(all(test, not(doc)))] b == middle + 1;
        #[cfg(any(doc, not(test)))] b == middle + 2;

        #[cfg(doc)] fn b(missing) -> b;
        #[cfg(test)] fn b(a, #[cfg(doc)] extra) -> b;
    }
}

#[test]
fn what_is_switched_off_in_a_named_network_does_not_exist() -> Outcome {
    assert_eq!(Shifted::b(5.0)?, 11.0);
    let mut net = Network::new();
    let t = Shifted::new(&mut net)?;
    net.set(t.a, 5)?;
    assert_eq!(net.value(t.b), Some(11.0));
    assert!(t == t && t != Shifted::new(&mut net)?);
    Ok(())
}

#[test]
fn any_statement_can_be_switched_off() -> Outcome {
    let (mut net, w) = (Network::new(), 7);
    let t = network!(net, {
        let x: [Int; 3];
        #[cfg(doc)] if x[0] > 0 { false; } else { false; }
        #[cfg(doc)] either { false; } or { false; }
        #[cfg(doc)] for _ in missing { false; }
        #[cfg(doc)] under missing { false; }
        #[cfg(doc)] x[0] := missing();
        for i in 0..3 {
            #[cfg(doc)] let j = { missing };
            #[cfg(test)] let j = { #[cfg(doc)] let i = 0; i + w };
            #[cfg_attr(test, label = "the ramp")]
            x[i] == sum([j, #[cfg(doc)] 100, #[cfg(test)] 10]);
        }
    })?;
    assert_eq!(crate::values(&net, &t.x), [17, 18, 19].map(Some));
    assert!(net.why(t.x[0]).to_string().contains("the ramp"));
    network!(
        net,
        #[cfg(doc)]
        t.x[0]
            == 0
    )
}

#[test]
fn many_options_are_answered_in_rounds() -> Outcome {
    let mut net = Network::new();
    let t = network!(net, {
        let n: Int;
        n == sum([
            #[cfg(doc)]
            1,
            #[cfg(unix)]
            2,
            #[cfg(windows)]
            4,
            #[cfg(miri)]
            8,
            #[cfg(test)]
            16,
            #[cfg(target_endian = "big")]
            32,
            #[cfg(target_endian = "little")]
            64,
            #[cfg(debug_assertions)]
            128,
            #[cfg(panic = "abort")]
            256,
            #[cfg(false)]
            512,
        ]);
    })?;
    let set = [
        cfg!(doc),
        cfg!(unix),
        cfg!(windows),
        cfg!(miri),
        cfg!(test),
        cfg!(target_endian = "big"),
        cfg!(target_endian = "little"),
        cfg!(debug_assertions),
        cfg!(panic = "abort"),
    ];
    assert_eq!(net.value(t.n), Some(set.iter().rev().fold(0, |n, &bit| 2 * n + i64::from(bit))));
    Ok(())
}

#[test]
fn conditions_pass_through_macro_rules() -> Outcome {
    macro_rules! one_if {
        ($net:ident, $name:ident, $condition:meta, #[$attribute:meta]) => {
            network!($net, {
                let $name: Int;
                #[cfg($condition)]
                $name
                    == 1;
                #[$attribute]
                $name
                    == 2;
            })
        };
    }
    let mut net = Network::new();
    let t = one_if!(net, x, any(test, panic = "abort"), #[cfg(doc)])?;
    let u = one_if!(net, y, target_os = "none", #[cfg(test)])?;
    assert_eq!([net.value(t.x), net.value(u.y)], [Some(1), Some(2)]);
    Ok(())
}

#[test]
fn a_field_is_switched_off_in_a_type_and_in_its_equations() -> Outcome {
    #[derive(Clone, Debug, Merge)]
    struct Point {
        x: Int,
        #[cfg(doc)]
        y: Missing,
        #[cfg_attr(test, merge(max))]
        rank: u8,
    }
    let mut net = Network::new();
    let t = network!(net, {
        let p: Point;
        let x: Int;
        p == Point {
            #[cfg(doc)]
            y,
            x: -1,
            ..
        };
        p == Point { x, .. };
    })?;
    assert_eq!(net.value(t.x), Some(-1));
    Ok(())
}

fn all(answers: propagators::logic::Answers) -> Vec<String> {
    answers.map(|answer| answer.unwrap().to_string()).collect()
}

#[test]
fn clauses_and_goals_can_be_switched_off() {
    let four = 4;
    let program = rules! {
        #[cfg(doc)] :- dynamic 5;
        #[cfg(any())] p(0);
        #[cfg(test)] p(1);
        /// Never.
        #[cfg_attr(test, cfg(doc))] p({ missing }) :- missing, missing;
        p(2) :- #[cfg(doc)] fail;
        p(X) :- #[cfg(doc)] fail, X == 3, #[cfg(doc)] if a, b { fail }, #[cfg(doc)] fail;
        p(X) :- [#[cfg(doc)] 0, X, #[cfg(doc)] 0 | _] == [{ four }], if true { #[cfg(doc)] fail };
        p(5) :- #[cfg(test)] fail;
        #[cfg(doc)] p(6)
    };
    assert_eq!(all(query!(program, p(X))), ["X = 1", "X = 2", "X = 3", "X = 4"]);
    assert_eq!(
        all(query!(
            program,
            #[cfg(doc)]
            fail,
            p(X),
            #[cfg(test)]
            X > 3
        )),
        ["X = 4"]
    );
}

#[test]
fn a_rule_passes_through_macro_rules() {
    macro_rules! chain {
        ($head:ident, $body:ident, $($more:tt)*) => {
            rules! { :- dynamic none/0; $head(X) :- $body(X); $($more)* }
        };
    }
    let program = chain!(p, q, q(X) :- -X == 1; q(X) :- assertz(r(Y) :- Y == 2), r(X););
    assert_eq!(all(query!(program, p(X))), ["X = -1", "X = 2"]);
}
