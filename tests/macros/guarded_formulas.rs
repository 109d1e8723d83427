//! Random formulas with partial operations, against Rust's own short-circuit evaluation.

use std::collections::BTreeSet;

use propagators::expr::{self, Operand};
use propagators::number::Convert;
use propagators::prelude::*;
use propagators::{ErrorKind, Expr, Number, Wiring};

use crate::random::Random;

const VALUES: [i32; 5] = [-2, -1, 0, 1, 4];

/// Operands are the positions of earlier nodes, so that subexpressions are shared.
#[derive(Clone, Copy, Debug)]
enum Term {
    Variable(usize),
    Shifted(usize, i32),
    Arithmetic(char, usize, usize),
    Function(&'static str, usize),
    /// An item of `[x, y, 3]`, by an index that is cast to `Int`.
    Element(usize),
    If(usize, usize, usize),
    Counted(usize),
}

#[derive(Clone, Debug)]
enum Test {
    Flag,
    Compare(char, usize, i32),
    Among(usize, usize, usize),
    Not(usize),
    All(Vec<usize>),
    Any(Vec<usize>),
    Implies(usize, usize),
}

#[derive(Clone, Debug)]
enum Node {
    Term(Term),
    Test(Test),
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Fault {
    Undefined,
    /// Rounding could decide it, so floats are no oracle.
    TooClose,
}

#[derive(Clone, Copy, PartialEq)]
enum Numbers {
    Whole,
    Fractions,
    Floats,
}

trait Kind: Number + Convert {
    const NUMBERS: Numbers;

    fn elementary(_: &str, _: Expr<Self>) -> Expr<Self> {
        unreachable!("only floats are given these")
    }
}

impl Kind for Int {
    const NUMBERS: Numbers = Numbers::Whole;
}

impl Kind for Rational {
    const NUMBERS: Numbers = Numbers::Fractions;
}

macro_rules! float_kinds {
    ($($Kind:ty),*) => {$(
        impl Kind for $Kind {
            const NUMBERS: Numbers = Numbers::Floats;

            fn elementary(name: &str, x: Expr<Self>) -> Expr<Self> {
                match name {
                    "ln" => expr::ln(x),
                    "asin" => expr::asin(x),
                    "tan" => expr::tan(x),
                    _ => expr::exp(x),
                }
            }
        }
    )*};
}
float_kinds!(Real, Interval);

/// The last node is the formula.
fn formula(random: &mut Random, numbers: Numbers) -> Vec<Node> {
    let mut nodes = vec![
        Node::Term(Term::Variable(0)),
        Node::Term(Term::Variable(1)),
        Node::Test(Test::Flag),
        Node::Test(Test::Compare('=', 1, 0)),
        Node::Test(Test::Compare('<', 0, 0)),
    ];
    let (mut terms, mut tests) = (vec![0, 1], vec![2, 3, 4]);
    let functions = ["sqrt", "inverse", "fifth", "half", "whole", "ln", "asin", "tan", "exp"];
    let functions = &functions[..if numbers == Numbers::Floats { 9 } else { 5 }];
    let size = 4 + random.below(9);
    for step in 0..size {
        let [a, b] = [(); 2].map(|()| random.pick(&terms));
        let [p, q, r] = [(); 3].map(|()| random.pick(&tests));
        let (last_term, last_test) = (terms[terms.len() - 1], tests[tests.len() - 1]);
        let is_after_term = last_term > last_test;
        let small = random.pick(&[-1, 0, 1, 2]);
        let node = match if step + 1 == size { 12 + random.below(4) } else { random.below(17) } {
            0..=7 if is_after_term => {
                Node::Test(Test::Compare(random.pick(&['=', '<', '>', '!']), last_term, small))
            }
            0 => Node::Term(Term::Shifted(a, small)),
            1..=4 | 8 => {
                Node::Term(Term::Arithmetic(random.pick(&['/', '/', '%', 'f', '^', '-']), a, b))
            }
            5..=7 => Node::Term(Term::Function(random.pick(functions), a)),
            9 => Node::Term(Term::Element(a)),
            10 => Node::Term(random.pick(&[Term::If(p, a, b), Term::Counted(p)])),
            11 => Node::Test(Test::Among(random.below(2), a, b)),
            12 => Node::Test(Test::All(vec![p, q, last_test])),
            13 => Node::Test(Test::Any(vec![p, last_test, r])),
            14 => Node::Test(Test::Implies(p, last_test)),
            15 => Node::Test(Test::Any(vec![p, last_test])),
            _ => Node::Test(Test::Not(p)),
        };
        if matches!(node, Node::Term(_)) { &mut terms } else { &mut tests }.push(nodes.len());
        nodes.push(node);
    }
    nodes
}

struct Oracle<'a> {
    nodes: &'a [Node],
    numbers: Numbers,
    variables: [i32; 2],
    flag: bool,
}

impl Oracle<'_> {
    /// A value, and whether it is exact.
    fn term(&self, at: usize) -> Result<(f64, bool), Fault> {
        let Node::Term(term) = self.nodes[at] else { unreachable!() };
        let (value, is_exact) = match term {
            Term::Variable(which) => (self.variables[which].into(), true),
            Term::Shifted(a, by) => self.term(a).map(|(a, exact)| (a + f64::from(by), exact))?,
            Term::Arithmetic(operator, a, b) => {
                let (a, b) = (self.exact(a)?, self.exact(b)?);
                let value = match operator {
                    '-' => a - b,
                    '/' => a / b,
                    '%' => a.rem_euclid(b),
                    'f' => a.div_euclid(b),
                    _ if b.fract() != 0.0 || b.abs() > 4.0 => return Err(Fault::TooClose),
                    _ => a.powf(b),
                };
                (value, true)
            }
            Term::Function(name, a) => {
                let a = self.exact(a)?;
                match name {
                    "sqrt" => (a.sqrt(), true),
                    "inverse" => (a.recip(), true),
                    "fifth" => (a.powi(5), true),
                    "half" => ((a / 2.0).abs(), true),
                    "whole" => (if a.fract() == 0.0 { a } else { f64::NAN }, true),
                    "ln" => (a.ln(), false),
                    "asin" => (a.asin(), false),
                    "tan" => (a.tan(), false),
                    _ if a > 100.0 => return Err(Fault::TooClose),
                    _ => (a.exp(), false),
                }
            }
            Term::Element(index) => {
                let (index, items) =
                    (self.exact(index)?, [self.variables[0], self.variables[1], 3]);
                let found = (0..).zip(items).find(|&(place, _)| f64::from(place) == index);
                (found.ok_or(Fault::Undefined)?.1.into(), true)
            }
            Term::If(p, a, b) => self.term(if self.test(p)? { a } else { b })?,
            Term::Counted(p) => (self.test(p)?.into(), true),
        };
        let is_short = (value * 1024.0).fract() == 0.0;
        match self.numbers {
            _ if !value.is_finite() => Err(Fault::Undefined),
            _ if value.abs() > 1e6 => Err(Fault::TooClose),
            Numbers::Whole if value.fract() != 0.0 => Err(Fault::Undefined),
            Numbers::Fractions if !is_short => Err(Fault::TooClose),
            _ => Ok((value, is_exact && is_short)),
        }
    }

    fn exact(&self, at: usize) -> Result<f64, Fault> {
        let (value, is_exact) = self.term(at)?;
        if is_exact { Ok(value) } else { Err(Fault::TooClose) }
    }

    fn test(&self, at: usize) -> Result<bool, Fault> {
        let Node::Test(test) = &self.nodes[at] else { unreachable!() };
        Ok(match *test {
            Test::Flag => self.flag,
            Test::Compare(relation, a, b) => {
                let ((a, is_exact), b) = (self.term(a)?, f64::from(b));
                match relation {
                    _ if !is_exact && (a - b).abs() < 1e-9 => return Err(Fault::TooClose),
                    '=' => a == b,
                    '!' => a != b,
                    '<' => a < b,
                    _ => a > b,
                }
            }
            Test::Among(x, a, b) => [self.exact(a)?, self.exact(b)?].contains(&self.exact(x)?),
            Test::Not(p) => !self.test(p)?,
            Test::All(ref all) => all.iter().try_fold(true, |p, &q| Ok(p && self.test(q)?))?,
            Test::Any(ref any) => any.iter().try_fold(false, |p, &q| Ok(p || self.test(q)?))?,
            Test::Implies(p, q) => !self.test(p)? || self.test(q)?,
        })
    }
}

fn build<N: Kind>(nodes: &[Node], variables: [Cell<N>; 2], flag: Cell<Bool>) -> Expr<Bool> {
    // A node has a place in each list, and a placeholder in the list of the other sort.
    let (mut terms, mut tests): (Vec<Expr<N>>, Vec<Expr<Bool>>) = (Vec::new(), Vec::new());
    for node in nodes {
        let (mut term, mut test) = (Expr::of(0), Expr::of(true));
        let (t, p) = (|at: usize| terms[at].clone(), |at: usize| tests[at].clone());
        match *node {
            Node::Term(Term::Variable(which)) => term = Expr::of(variables[which]),
            Node::Term(Term::Shifted(a, by)) => term = t(a) + by,
            Node::Term(Term::Arithmetic(operator, a, b)) => {
                term = match operator {
                    '-' => t(a) - t(b),
                    '/' => t(a) / t(b),
                    '%' => t(a) % t(b),
                    'f' => expr::div_floor(t(a), t(b)),
                    _ => expr::pow(t(a), t(b)),
                };
            }
            Node::Term(Term::Function(name, a)) => {
                term = match name {
                    "sqrt" => expr::sqrt(t(a)),
                    "inverse" => expr::pow(t(a), -1),
                    "fifth" => expr::pow(t(a), 5),
                    "half" => expr::abs(t(a) / 2),
                    "whole" => expr::convert::<Int, N>(expr::convert::<N, Int>(t(a))),
                    _ => N::elementary(name, t(a)),
                };
            }
            Node::Term(Term::Element(index)) => {
                term = expr::element(expr::convert::<N, Int>(t(index)), [t(0), t(1), Expr::of(3)]);
            }
            Node::Term(Term::If(c, a, b)) => term = expr::select(p(c), t(a), t(b)),
            Node::Term(Term::Counted(c)) => term = expr::convert::<Bool, N>(p(c)),
            Node::Test(Test::Flag) => test = Expr::of(flag),
            Node::Test(Test::Compare(relation, a, b)) => {
                test = match relation {
                    '=' => expr::equal(t(a), b),
                    '!' => expr::not_equal(t(a), b),
                    '<' => expr::less(t(a), b),
                    _ => expr::greater(t(a), b),
                };
            }
            Node::Test(Test::Among(x, a, b)) => test = expr::one_of(t(x), [t(a), t(b)]),
            Node::Test(Test::Not(a)) => test = !p(a),
            Node::Test(Test::All(ref all)) => test = expr::all(all.iter().map(|&at| p(at))),
            Node::Test(Test::Any(ref any)) => test = expr::any(any.iter().map(|&at| p(at))),
            Node::Test(Test::Implies(a, b)) => test = expr::implies(p(a), p(b)),
        }
        terms.push(term);
        tests.push(test);
    }
    tests.pop().unwrap()
}

struct Trial<N: Kind> {
    nodes: Vec<Node>,
    /// The truth that is asserted of the formula; with none, it is only reified.
    asserted: Option<bool>,
    variables: [Cell<N>; 2],
    flag: Cell<Bool>,
    truth: Cell<Bool>,
}

impl<N: Kind> Trial<N> {
    fn new(seed: u64, net: &mut Network) -> Self {
        let mut random = Random(seed);
        Self {
            nodes: formula(&mut random, N::NUMBERS),
            asserted: random.pick(&[None, None, Some(true), Some(false)]),
            variables: ["x", "y"].map(|name| net.cell(name)),
            flag: net.cell("flag"),
            truth: net.cell("truth"),
        }
    }

    fn wire(&self, w: &mut Wiring<'_>) {
        let formula = build(&self.nodes, self.variables, self.flag);
        match self.asserted {
            None => w.equate(self.truth, formula),
            Some(holds) => {
                // Unbounded, an equation such as `y == x^y` may chase its bounds up to a limit.
                for x in self.variables {
                    w.require(expr::at_least(x, -8) & expr::at_most(x, 8));
                }
                w.equate::<Bool>(formula, holds);
                w.tell(self.truth, holds);
            }
        }
    }

    /// The formula's truth, or `None` where there is no solution; nothing where it is too close.
    fn cases(&self) -> Vec<([i32; 2], bool, Option<bool>)> {
        let mut cases = Vec::new();
        for case in 0..50 {
            let (variables, flag) = ([VALUES[case % 5], VALUES[case / 5 % 5]], case >= 25);
            let oracle = Oracle { nodes: &self.nodes, numbers: N::NUMBERS, variables, flag };
            let truth = oracle.test(self.nodes.len() - 1);
            if truth != Err(Fault::TooClose) {
                let is_allowed = |truth: &bool| self.asserted.is_none_or(|holds| holds == *truth);
                cases.push((variables, flag, truth.ok().filter(is_allowed)));
            }
        }
        cases
    }
}

fn seeds() -> std::ops::Range<u64> {
    0..std::env::var("PROPAGATORS_TRIALS").map_or(150, |trials| trials.parse().unwrap())
}

/// Edits one network through all the cases, so that retraction is tested too.
fn agrees_live<N: Kind>()
where
    i32: Operand<N> + propagators::IntoContent<N>,
{
    for seed in seeds() {
        let mut net = Network::new();
        let trial = Trial::<N>::new(seed, &mut net);
        let wired = net.wire(|w| trial.wire(w));
        for ([x, y], flag, expected) in trial.cases() {
            let outcome = wired.clone().and_then(|()| {
                net.transaction(|net| {
                    trial.variables.iter().try_for_each(|&cell| net.forget(cell))?;
                    net.forget(trial.flag)?;
                    net.set(trial.variables[0], x)?;
                    net.set(trial.variables[1], y)?;
                    net.set(trial.flag, flag)
                })
            });
            let found = outcome.map(|()| net.value(trial.truth)).map_err(|error| error.kind());
            let (expected, nodes) = (expected.map(Some).ok_or(ErrorKind::Conflict), &trial.nodes);
            assert!(
                found == expected,
                "seed {seed} at {x}, {y}, {flag}: {found:?}, not {expected:?}, in {nodes:?}"
            );
        }
    }
}

#[test]
fn int_agrees_live() {
    agrees_live::<Int>();
}

#[test]
fn real_agrees_live() {
    agrees_live::<Real>();
}

#[test]
fn rational_agrees_live() {
    agrees_live::<Rational>();
}

#[test]
fn interval_agrees_live() {
    agrees_live::<Interval>();
}

/// The search picks the place of each variable among the values, and so works for every kind.
fn agrees_in_search<N: Kind>() {
    for seed in seeds() {
        let mut net = Network::new();
        let trial = Trial::<N>::new(seed, &mut net);
        let cases = trial.cases();
        if cases.len() < 50 {
            continue;
        }
        let expected: BTreeSet<_> = cases
            .into_iter()
            .filter_map(|(values, flag, truth)| Some((values, flag, truth?)))
            .collect();
        let places = ["i", "j"].map(|name| net.cell::<Int>(name));
        let wired = net.wire(|w| {
            for (x, place) in trial.variables.into_iter().zip(places) {
                w.equate(x, expr::element::<N>(place, VALUES));
            }
            trial.wire(w);
        });
        let mut found = Vec::new();
        if wired.is_ok() {
            for solution in net.search(&places).and(&[trial.flag, trial.truth]).all() {
                let solution = solution.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
                let [flag, truth] = [trial.flag, trial.truth].map(|p| solution.value(p).unwrap());
                let places = places.map(|it| usize::try_from(solution.value(it).unwrap()).unwrap());
                found.push((places.map(|place| VALUES[place]), flag, truth));
            }
        }
        found.sort_unstable();
        assert_eq!(found, Vec::from_iter(expected), "seed {seed}: {:?}", trial.nodes);
    }
}

#[test]
fn int_agrees_in_search() {
    agrees_in_search::<Int>();
}

#[test]
fn real_agrees_in_search() {
    agrees_in_search::<Real>();
}

#[test]
fn rational_agrees_in_search() {
    agrees_in_search::<Rational>();
}

#[test]
fn interval_agrees_in_search() {
    agrees_in_search::<Interval>();
}

/// Chains of products that overflow for large operands, behind a test for those.
#[test]
fn a_search_agrees_where_a_guard_keeps_off_overflow() {
    const SIZES: [i64; 7] = [-1 << 40, -3, -1, 0, 2, 1 << 33, 1 << 62];
    for seed in seeds() {
        let (mut random, mut net) = (Random(seed), Network::new());
        let cells = ["x", "y"].map(|name| net.cell::<Int>(name));
        let steps: Vec<_> = (0..=random.below(3)).map(|_| random.below(4)).collect();
        let (bound, wanted) = (random.pick(&[-4, 0, 5]), random.pick(&[false, true]));
        let term = steps.iter().fold(Expr::of(cells[0]), |term, &step| match step {
            0 | 1 => term * cells[step],
            2 => expr::pow(term, 3),
            _ => expr::abs(term),
        });
        let holds = |x: i64, y: i64| {
            let step = |term: i64, &step: &usize| match step {
                0 | 1 => term * [x, y][step],
                2 => term.pow(3),
                _ => term.abs(),
            };
            x.abs() > 9 || y.abs() > 9 || steps.iter().fold(x, step) > bound
        };
        let pairs = SIZES.iter().flat_map(|&x| SIZES.map(|y| holds(x, y)));
        let expected = pairs.filter(|&holds| holds == wanted).count();
        let wired = net.wire(|w| {
            for cell in cells {
                w.require(expr::one_of(cell, SIZES));
            }
            let [x, y] = cells.map(|cell| expr::greater(expr::abs(cell), 9));
            w.equate::<Bool>(x | y | expr::greater(term, bound), wanted);
        });
        let found = wired.map_or(0, |()| net.search(&cells).count().unwrap());
        assert_eq!(usize::try_from(found), Ok(expected), "seed {seed}: {steps:?} > {bound}");
    }
}
