//! Models whose solutions are chosen first.

use propagators::Expr;
use propagators::expr::{self, Operand, exp, ln, pow, sin};

use super::model::{Kind, Model};

/// The coefficients, from the constant up, of the polynomial with these roots.
fn multiplied_out(roots: impl IntoIterator<Item = f64>) -> Vec<f64> {
    roots.into_iter().fold(vec![1.0], |mut product, root| {
        product.insert(0, 0.0);
        (1..product.len()).for_each(|at| product[at - 1] -= root * product[at]);
        product
    })
}

/// A polynomial with simple and double roots, over one with poles that may cancel some of them.
pub fn fraction<N: Kind>(model: &mut Model<N>) {
    let (size, count) = (model.scale(), 1 + model.random.below(3));
    let (x, mut roots) = (model.unknown(size), model.apart(count + 2));
    let mut poles = roots.split_off(count);
    poles.truncate(model.random.below(3));
    let mut factors = roots.clone();
    match model.random.below(6) {
        0 | 1 => factors.push(roots[0]),
        2 => poles.push(roots.swap_remove(0)),
        3 => {
            let excluded = model.number(roots.swap_remove(0) * size);
            model.require(expr::not_equal(x, excluded));
        }
        4 => {
            let (least, bound) = (roots[0], model.number(roots[0] * size));
            roots.retain(|&root| root > least);
            model.require(expr::greater(x, bound));
        }
        _ => {}
    }
    model.is_degenerate = factors.len() > count;
    let product = |model: &mut Model<N>, roots: &[f64]| {
        roots.iter().fold(1.into_expr(), |all: Expr<N>, root| all * (x - model.number(root * size)))
    };
    let above = if model.flip() {
        product(model, &factors)
    } else {
        let gain = model.scale();
        model.polynomial = multiplied_out(factors.iter().map(|root| root * size));
        model.polynomial.iter_mut().for_each(|coefficient| *coefficient *= gain);
        let terms = model.polynomial.clone().into_iter().zip(0..);
        expr::sum(terms.map(|(by, power)| model.number(by) * pow(x, power)).collect::<Vec<_>>())
    };
    let (above, below) = (model.name(above), product(model, &poles));
    model.equate(above / below, 0);
    if model.flip() {
        model.confine(x, -7.0 * size, 9.0 * size);
    }
    model.roots = roots.into_iter().map(|root| vec![root]).collect();
}

/// Cash flows with chosen rates of return, about a pole anywhere.
pub fn discounted<N: Kind>(model: &mut Model<N>) {
    let (size, money, count) = (model.scale(), model.scale(), 2 + model.random.below(3));
    let (x, mut roots) = (model.unknown(size), model.apart(count + 1));
    let pole = roots.swap_remove(0);
    let flows = multiplied_out(roots.iter().map(|root| (root - pole) * size));
    let (origin, is_shared) = (model.number(pole * size), model.flip());
    let shared = model.name(x - &origin);
    let term = |(flow, year): (&f64, i32)| {
        let factor = if is_shared { shared.clone() } else { x - &origin };
        let flow = model.number(flow * money);
        if model.flip() { flow / pow(factor, year) } else { flow * pow(factor, -year) }
    };
    let worth = expr::sum(flows.iter().rev().zip(0..).map(term).collect::<Vec<_>>());
    model.equate(worth, 0);
    if model.flip() {
        model.require(expr::greater(x, origin));
        roots.retain(|&root| root > pole);
    }
    model.roots = roots.into_iter().map(|root| vec![root]).collect();
}

/// A rising function that is zero over zero at one point of the range.
pub fn removable<N: Kind>(model: &mut Model<N>) {
    let (size, hole) = (model.scale(), model.between(1.0, 3.0));
    let root = if model.flip() { model.between(0.3, 0.9) } else { model.between(3.1, 6.0) };
    let (x, at, unit) = (model.unknown(size), model.number(hole * size), model.number(size));
    let (mut function, mut value) = match model.random.below(4) {
        0 => ((x - &at) / ln(x / &at), (root - hole) / (root / hole).ln() * size),
        1 => {
            let step = model.name((x - &at) / &unit);
            ((exp(&step) - 1) / step * &unit, (root - hole).exp_m1() / (root - hole) * size)
        }
        2 => {
            let growth = model.name(x / &at);
            let sum: f64 = (0..12).map(|year| (root / hole).powi(year)).sum();
            ((pow(&growth, 12) - 1) / (growth - 1) * &unit, sum * size)
        }
        _ => ((x - &at) / (expr::sqrt(x / &at) - 1), hole * ((root / hole).sqrt() + 1.0) * size),
    };
    if model.flip() {
        (function, value) = (model.name(function) + x, value + root * size);
    }
    let value = model.number(value);
    model.equate(function, value);
    model.confine(x, 0.1 * size, 8.0 * size);
    model.roots = vec![vec![root]];
}

/// An equation in a quantity that is itself a function of another, which has many values.
pub fn nested<N: Kind>(model: &mut Model<N>) {
    let (size, root) = (model.scale(), model.between(0.5, 4.0));
    let (y, x, unit) = (model.unknown(size), model.net.cell::<N>("x"), model.number(size));
    let inner = if model.flip() { x * sin(x) } else { pow(x, 4) - 3 * x * x };
    let inner = model.name(inner);
    model.equate(y, inner * &unit);
    model.confine(x, -9.0, 9.0);
    let plain = model.name(y / unit);
    let (outer, value) = match model.flip() {
        true => (&plain + exp(&plain), root + root.exp()),
        false => (pow(&plain, 3) + 2 * plain, root.powi(3) + 2.0 * root),
    };
    let (outer, value) = (model.name(outer), model.number(value));
    model.equate(outer, value);
    model.roots = vec![vec![root]];
}

/// Two unknowns, each with a scale of its own.
pub fn pair<N: Kind>(model: &mut Model<N>) {
    let sizes = [model.scale(), model.scale()];
    let cells = sizes.map(|size| model.unknown(size));
    let [u, v] = [0, 1].map(|at| cells[at] / model.number(sizes[at]));
    let [u, v] = [model.name(u), model.name(v)];
    let [a, b, c, d] = model.apart(4)[..] else { unreachable!() };
    let (sides, roots) = match model.random.below(4) {
        0 => {
            let (a, b) = (a + 7.0, b + 7.0);
            let sides = [(&u + &v, a + b), (&u * &v / (&u + &v), a * b / (a + b))];
            (sides, vec![[a, b], [b, a]])
        }
        1 => {
            let (sum, gap) = (&u + &v, &u - &v);
            let sides = [
                (&sum * &sum - model.number(a + b) * sum, -a * b),
                (&gap * &gap - model.number(c + d) * gap, -c * d),
            ];
            let meet = |(sum, gap): (f64, f64)| [(sum + gap) / 2.0, (sum - gap) / 2.0];
            (sides, [(a, c), (a, d), (b, c), (b, d)].map(meet).to_vec())
        }
        2 => {
            model.is_degenerate = true;
            let tangent = model.number(a) * &u + model.number(b) * &v;
            ([(&u * &u + &v * &v, a * a + b * b), (tangent, a * a + b * b)], vec![[a, b]])
        }
        _ => {
            let sides = [
                (&u + exp(&u / 4) + &v, a + (a / 4.0).exp() + b),
                (pow(&v, 3) + v - u, b.powi(3) + b - a),
            ];
            (sides, vec![[a, b]])
        }
    };
    for (side, value) in sides {
        let gain = model.scale();
        let (side, value) = (side * model.number(gain), model.number(value * gain));
        model.equate(side, value);
    }
    model.is_endless = model.flip();
    if !model.is_endless {
        (0..2).for_each(|at| model.confine(cells[at], -14.0 * sizes[at], 15.0 * sizes[at]));
    }
    model.roots = roots.into_iter().map(Vec::from).collect();
}
