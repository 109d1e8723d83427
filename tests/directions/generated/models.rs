//! The networks, each with one direction and a way to draw its inputs.

use propagators::prelude::*;
use propagators::{Cell, Error};

use super::draw::{Draw, typed};

pub type Wire<N> = fn(&mut Network) -> [Vec<Cell<N>>; 2];

pub struct Case {
    pub inputs: Vec<f64>,
    /// A value of the first output that the inputs were computed from.
    pub planted: Option<f64>,
}

pub struct Model {
    pub relations: &'static str,
    pub arity: usize,
    pub direction: fn(&[f64]) -> Result<Vec<f64>, Error>,
    /// Wires the network, and gives its inputs and its outputs.
    pub live: Wire<Real>,
    pub exact: Option<Wire<Rational>>,
    pub draw: fn(&mut Draw, usize) -> Case,
}

fn any(draw: &mut Draw, arity: usize) -> Case {
    Case { inputs: draw.numbers(arity), planted: None }
}

fn planted<const N: usize>(root: f64, inputs: [f64; N]) -> Case {
    Case { inputs: inputs.into(), planted: Some(root) }
}

macro_rules! wire {
    ($name:ty, ($($input:ident)*) ($($output:ident)*)) => {
        |net| {
            let cells = <$name>::new(net).unwrap();
            [vec![$(cells.$input),*], vec![$(cells.$output),*]]
        }
    };
}

/// A model marked `exact` uses only what fractions can do.
macro_rules! model {
    (exact $draw:expr, ($($input:ident)*) -> ($($output:ident)*) { $($body:tt)* }) => {{
        network! {
            struct It<N: Number>($($input: N,)* $($output: N),*) {
                $($body)*
                fn solve($($input),*) -> ($($output),*);
            }
        }
        let exact: Wire<Rational> = wire!(It<Rational>, ($($input)*) ($($output)*));
        model!(@ It<Real>, Some(exact), $draw, ($($input)*) ($($output)*) $($body)*)
    }};
    (@ $name:ty, $exact:expr, $draw:expr, ($($input:ident)*) ($($output:ident)*) $($body:tt)*) => {
        Model {
            relations: stringify!($($body)*),
            arity: [$(stringify!($input)),*].len(),
            direction: |inputs| {
                let &[$($input),*] = inputs else { panic!("wrong number of inputs") };
                #[allow(unused_parens, reason = "there may be one output")]
                let ($($output),*) = <$name>::solve($($input),*)?;
                Ok(vec![$($output),*])
            },
            live: wire!($name, ($($input)*) ($($output)*)),
            exact: $exact,
            draw: $draw,
        }
    };
    ($draw:expr, ($($input:ident)*) -> ($($output:ident)*) { $($body:tt)* }) => {{
        network! {
            struct It($($input: Real,)* $($output: Real),*) {
                $($body)*
                fn solve($($input),*) -> ($($output),*);
            }
        }
        model!(@ It, None, $draw, ($($input)*) ($($output)*) $($body)*)
    }};
}

/// Every pair of two of the four operations, forward and backward.
pub fn arithmetic() -> Vec<Model> {
    macro_rules! pairs {
        ($([$inner:tt $outer:tt])*) => {vec![$(
            model!(exact any, (a b c d) -> (x) { x == (a $inner b) $outer (c - d); }),
            model!(exact any, (a b c d) -> (x) { (a - b) $outer (c $inner x) == d; }),
        )*]};
    }
    pairs!([+ -] [+ *] [+ /] [* -] [* *] [* /] [/ -] [/ *] [/ /])
}

pub fn closed_forms() -> Vec<Model> {
    vec![
        model!(exact any, (a b c d) -> (x) { x*a == d + x*b + x*c; }),
        model!(exact any, (a b) -> (x) { 1/a == 1/b + 1/x; }),
        model!(exact any, (a b c) -> (x) { x == (a + b)^3 - c^2*a; }),
        model!(exact any, (a b c d) -> (x) { x == max(a - b, min(c, d))/abs(a + c); }),
        model!(any, (a b c) -> (x) { x == sqrt(a - b - c); }),
        model!(any, (a b c) -> (x) { x == ln(a*b - c); }),
        model!(any, (a b c) -> (x) { x == (a - b)^c; }),
        model!(any, (a b c) -> (x) { x == acos((a + b)/c); }),
        model!(any, (a b) -> (x) { x == 1/(1 + exp(a - b)); }),
        model!(any, (a b c) -> (x) { x == sin(a)/(cos(b) - c) + tan(a*b); }),
        model!(any, (a b c) -> (x) { (a*x - b)^3 == c; }),
        model!(any, (a b c) -> (x) { x >= 0; a*x^2 + b == c; }),
        model!(any, (a b c) -> (x) { a*exp(x) + b == c; }),
        model!(any, (a b c) -> (x y) { x == div_floor(a + b, c); y == (a + b) % c; }),
        model!(exact any, (a b c) -> (gap x) {
            gap == a + b - c; x == if a + b < c { 1 } else if a + b == c { 2 } else { 3 };
        }),
        model!(exact any, (a b c) -> (gap x) {
            gap == a - b - c; x == if a == b + c || a/(a - b - c) > 2 { 1 } else { 2 };
        }),
        model!(exact loan, (debt r n pay) -> (x) { x == debt*(1 + r)^n - pay*((1 + r)^n - 1)/r; }),
    ]
}

/// The payment is about the interest.
fn loan(draw: &mut Draw, _: usize) -> Case {
    let (debt, r, n) = (draw.size(), draw.near(-2), draw.0.below(600) as f64);
    Case { inputs: vec![debt, r, n, draw.about(debt * r)], planted: None }
}

/// The second row is about a multiple of the first, and the columns have their own scales.
fn nearly_parallel(draw: &mut Draw, _: usize) -> Case {
    let ([a, b, e], factor) = ([(); 3].map(|()| draw.size()), draw.size());
    let [c, d, f] = [a, b, e].map(|above| draw.about(factor * above));
    Case { inputs: vec![a, b, c, d, e, f], planted: None }
}

pub fn linear_blocks() -> Vec<Model> {
    let pair = || model!(exact any, (a b c d e f) -> (x y) { a*x + b*y == e; c*x + d*y == f; });
    vec![
        pair(),
        Model { draw: nearly_parallel, ..pair() },
        model!(exact any, (a b c d e f g) -> (x y z) {
            a*x + b*y + z == g; x + c*y + d*z == 1; e*x + y + f*z == 0;
        }),
    ]
}

fn two_roots(draw: &mut Draw, _: usize) -> Case {
    let (a, root, size) = (draw.size(), draw.size(), draw.size());
    let close = draw.about(root);
    let other = draw.0.pick(&[size, -size, -size, close]);
    planted(root, [a, -a * (root + other), a * root * other])
}

fn cash_flow(draw: &mut Draw, _: usize) -> Case {
    let (power, rate) = (draw.power(), draw.near(-1));
    let r = draw.0.pick(&[0.0, rate, rate, -rate / 2.0]);
    let [b, c, d] = [(); 3].map(|()| draw.near(power)).map(|size| draw.signed(size));
    planted(r, [-((d / (1.0 + r) + c) / (1.0 + r) + b) / (1.0 + r), b, c, d])
}

fn annuity(draw: &mut Draw, _: usize) -> Case {
    let power = -1 - draw.0.below(5) as i32;
    let (debt, r, n) = (draw.size(), draw.near(power), 1.0 + draw.0.below(600) as f64);
    planted(r, [debt, n, debt * r / -(-n * r.ln_1p()).exp_m1()])
}

fn log_mean(draw: &mut Draw, _: usize) -> Case {
    let power = draw.power();
    let (x, b) = (draw.near(power + 2) + draw.near(power + 1), draw.near(power - 1));
    planted(x, [b, (x - b) / (x / b).ln()])
}

fn orbit(draw: &mut Draw, _: usize) -> Case {
    let (x, e) = (draw.near(0).min(6.9), draw.near(0));
    planted(x, [e, x - e * x.sin()])
}

fn capacitors(draw: &mut Draw, _: usize) -> Case {
    let (x, share) = (draw.size(), draw.near(-1));
    let y = typed(x * share);
    planted(x, [x + y, x * y / (x + y)])
}

fn unlike_scales(draw: &mut Draw, _: usize) -> Case {
    let (x, y, k) = (draw.size(), draw.near(-1), draw.size());
    let y = draw.signed(y);
    planted(y, [k, x + y, y * y * y + y * y + k * x])
}

pub fn nonlinear_blocks() -> Vec<Model> {
    let quadratic = || model!(two_roots, (a b c) -> (x) { x >= 0; a*x^2 + b*x + c == 0; });
    vec![
        quadratic(),
        Model { draw: any, ..quadratic() },
        model!(any, (a b c) -> (x) { x > 0; a/(x - b) + c*x == 1; }),
        model!(any, (a b) -> (x) { x > 0; x*exp(a*x) == b; }),
        model!(cash_flow, (a b c d) -> (r) {
            r in -0.99..=10; a + b/(1 + r) + c/(1 + r)^2 + d/(1 + r)^3 == 0;
        }),
        model!(annuity, (debt n pay) -> (r) { r in 1e-9..=1; pay == debt*r/(1 - (1 + r)^-n); }),
        model!(log_mean, (b mean) -> (x) { x > 0; (x - b)/ln(x/b) == mean; }),
        model!(orbit, (e m) -> (x) { x in 0..=7; m == x - e*sin(x); }),
        model!(capacitors, (p s) -> (x y) { x > 0; y > 0; x >= y; x + y == p; x*y/(x + y) == s; }),
        model!(unlike_scales, (k p q) -> (y x) {
            x >= 0; y in -3..=3; x + y == p; y^3 + y^2 + k*x == q;
        }),
    ]
}
