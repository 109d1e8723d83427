//! Random programs around a planted point, with numbers as users have them.

use dashu_ratio::RBig;
use propagators::{Cell, Constant, Error, Expr, Network, Real, expr};

use crate::exact::{self, Optimum};
use crate::random::Random;
use crate::support::Kind;

/// How the floats of a program come about.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Style {
    /// Each is the nearest to a decimal, or to an exact product or sum of decimals.
    Decimal,
    /// Likewise, from numbers that use all the digits of a float.
    Long,
    /// Products and sums are worked out in floats, so the planted point only nearly fits.
    Computed,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sense {
    AtMost,
    Equal,
}

#[derive(Clone, Debug)]
pub struct Row {
    pub weights: Vec<RBig>,
    pub sense: Sense,
    pub side: RBig,
}

#[derive(Clone)]
pub struct Draft {
    pub style: Style,
    /// The size of each variable.
    pub scales: Vec<RBig>,
    pub planted: Vec<RBig>,
    /// Ranges are rows of one weight.
    pub rows: Vec<Row>,
    pub costs: Vec<RBig>,
    pub is_boxed: bool,
    /// How much nearly parallel rows may magnify rounding.
    pub condition: f64,
    random: Random,
}

pub fn float(number: &RBig) -> f64 {
    number.to_f64().value()
}

pub fn exactly(value: f64) -> RBig {
    RBig::try_from(value).unwrap()
}

pub fn size(number: &RBig) -> RBig {
    number.clone().max(-number)
}

pub fn dot(left: &[RBig], right: &[RBig]) -> RBig {
    left.iter().zip(right).fold(RBig::ZERO, |sum, (a, b)| sum + a * b)
}

fn power_of_ten(exponent: i32) -> RBig {
    let power = (0..exponent.abs()).fold(RBig::ONE, |power, _| power * RBig::from(10));
    if exponent < 0 { RBig::ONE / power } else { power }
}

/// Whether a `Real` that is given the nearest float stands for this number.
fn is_faithful(number: &RBig) -> bool {
    let content: Real = propagators::IntoContent::into_content(float(number)).unwrap();
    content.error_bound() != Some(0.0) || exactly(float(number)) == *number
}

impl Draft {
    pub fn new(seed: u64) -> Self {
        // Nearby seeds would begin alike.
        let mut random = Random(seed.wrapping_mul(seed ^ 0x9e37_79b9_7f4a_7c15));
        let style = random.pick(&[Style::Decimal, Style::Long, Style::Computed]);
        let (width, spread) = (2 + random.below(5), random.pick(&[0, 3, 15]));
        let mut scale = || power_of_ten(random.below(2 * spread + 1) as i32 - spread as i32);
        let scales: Vec<RBig> = (0..width).map(|_| scale()).collect();
        let row_scales: Vec<RBig> = (0..width + 3).map(|_| scale()).collect();
        let (is_boxed, has_only_equations) = (random.below(2) == 0, random.below(4) == 0);
        let (planted, rows, costs) = (Vec::new(), Vec::new(), Vec::new());
        let mut draft =
            Self { style, scales, planted, rows, costs, is_boxed, condition: 1.0, random };
        for index in 0..width {
            let value = draft.number(5) * &draft.scales[index];
            let value = draft.given(value);
            draft.planted.push(value);
        }
        draft.costs = draft.weights(&row_scales[0]);
        for scale in &row_scales[1..2 + draft.random.below(width + 2)] {
            let is_equation = has_only_equations || draft.random.below(3) == 0;
            let weights = draft.related_weights().unwrap_or_else(|| draft.weights(scale));
            draft.add(weights, if is_equation { Sense::Equal } else { Sense::AtMost });
        }
        for (index, sign) in (0..width).flat_map(|index| [(index, 1), (index, -1)]) {
            if is_boxed || (!has_only_equations && draft.random.below(2) == 0) {
                let room = RBig::from(draft.random.pick(&[0, 1, 3, 10, 20])) * &draft.scales[index];
                draft.add_end(index, sign, RBig::from(sign) * &draft.planted[index] + room);
            }
        }
        draft
    }

    /// Of either sign and up to 10 in size, or zero once in `rarity` times.
    fn number(&mut self, rarity: usize) -> RBig {
        let places = if self.style == Style::Long { 8 } else { self.random.pick(&[0, 1, 2, 5]) };
        let whole = 1 + self.random.below(10_usize.pow(places + 1));
        let sign = if self.random.below(rarity) == 0 { 0 } else { self.random.pick(&[-1, 1]) };
        let number = RBig::from(sign * whole as i64) / power_of_ten(places as i32);
        if self.style == Style::Long { exactly(float(&number) / 1.1_f64.sqrt()) } else { number }
    }

    /// The number that a user ends up with who works this one out.
    fn given(&mut self, number: RBig) -> RBig {
        if !is_faithful(&number) {
            self.style = Style::Computed;
        }
        if self.style == Style::Computed { exactly(float(&number)) } else { number }
    }

    fn weights(&mut self, scale: &RBig) -> Vec<RBig> {
        let indices = 0..self.scales.len();
        let weight = |index: usize| {
            let weight = self.number(4) * scale / &self.scales[index];
            self.given(weight)
        };
        indices.map(weight).collect()
    }

    /// Now and then, a multiple of an earlier row or a sum of two, perhaps with one weight changed.
    fn related_weights(&mut self) -> Option<Vec<RBig>> {
        let count = self.rows.len();
        if count == 0 || self.random.below(2) == 0 {
            return None;
        }
        let [first, second] = [0; 2].map(|_| self.rows[self.random.below(count)].weights.clone());
        let factor = RBig::from(self.random.pick(&[6, -6, -10, 17, -3])) / RBig::from(10);
        let mut weights: Vec<RBig> = first.iter().map(|weight| weight * &factor).collect();
        let changed = self.random.below(weights.len());
        match self.random.below(5) {
            0 if self.magnitude(&second) > RBig::ZERO => {
                let ratio = float(&(self.magnitude(&first) / self.magnitude(&second)));
                let ratio = power_of_ten(ratio.max(1e-40).log10() as i32);
                weights.iter_mut().zip(&second).for_each(|(sum, other)| *sum += other * &ratio);
            }
            1 => weights[changed] *= RBig::from(3),
            2 => {
                let digits = self.random.pick(&[3, 6, 9]);
                self.condition *= 10_f64.powi(digits);
                weights[changed] *= RBig::ONE + power_of_ten(-digits);
            }
            _ => {}
        }
        Some(weights.into_iter().map(|weight| self.given(weight)).collect())
    }

    /// How large the terms of a sum are apt to be.
    pub fn magnitude(&self, weights: &[RBig]) -> RBig {
        dot(&weights.iter().map(size).collect::<Vec<_>>(), &self.scales)
    }

    /// Mostly through the planted point or beyond it, and now and then short of it.
    fn add(&mut self, weights: Vec<RBig>, sense: Sense) {
        let mut side = dot(&weights, &self.planted);
        if self.style == Style::Computed {
            let terms = weights.iter().zip(&self.planted).map(|(a, x)| float(a) * float(x));
            side = exactly(terms.sum());
        }
        let room = match self.random.below(12) {
            0 => -self.random.pick(&[1, 100, 1_000_000]),
            1..7 if sense == Sense::AtMost => self.random.pick(&[1, 1000, 1_000_000]),
            _ => 0,
        };
        let side =
            self.given(side + self.magnitude(&weights) * RBig::from(room) * power_of_ten(-6));
        if weights.iter().any(|weight| !weight.is_zero()) {
            self.rows.push(Row { weights, sense, side });
        }
    }

    pub fn is_planted_a_solution(&self) -> bool {
        self.rows.iter().all(|row| match dot(&row.weights, &self.planted) {
            sum if row.sense == Sense::Equal => sum == row.side,
            sum => sum <= row.side,
        })
    }

    /// With each variable kept to so many times its scale.
    pub fn confined(&self, reach: f64) -> Self {
        let mut other = self.clone();
        for (index, sign) in (0..self.scales.len()).flat_map(|index| [(index, 1), (index, -1)]) {
            other.add_end(index, sign, exactly(reach) * &self.scales[index]);
        }
        other
    }

    /// With each number as the shortest decimal that gives its float.
    pub fn as_printed(&self) -> Self {
        self.read(|value| format!("{value:e}"))
    }

    /// As the manual reads it: a float next to a decimal of 12 digits is that decimal.
    pub fn as_meant(&self) -> Self {
        self.read(|value| {
            let text = format!("{value:.11e}");
            let is_next = (value.next_down()..=value.next_up()).contains(&text.parse().unwrap());
            if is_next { text } else { format!("{value:e}") }
        })
    }

    /// With each number of the rows as `write` has its float, in scientific notation.
    fn read(&self, write: fn(f64) -> String) -> Self {
        let mut other = self.clone();
        for number in
            other.rows.iter_mut().flat_map(|row| row.weights.iter_mut().chain([&mut row.side]))
        {
            let text = write(float(number));
            let (digits, exponent) = text.split_once('e').unwrap();
            let places = digits.split_once('.').map_or(0, |(_, digits)| digits.len());
            let scale = power_of_ten(exponent.parse::<i32>().unwrap() - places as i32);
            *number = digits.replace('.', "").parse::<RBig>().unwrap() * scale;
        }
        other
    }

    fn add_end(&mut self, index: usize, sign: i32, side: RBig) {
        let mut weights = vec![RBig::ZERO; self.scales.len()];
        weights[index] = sign.into();
        let side = self.given(side);
        self.rows.push(Row { weights, sense: Sense::AtMost, side });
    }

    /// The exact minimum, with each row loosened by this part of its magnitude.
    pub fn minimum(&self, costs: &[RBig], leeway: f64) -> Optimum {
        let mut rows = Vec::new();
        for Row { weights, sense, side } in &self.rows {
            let leeway = exactly(leeway * float(&self.magnitude(weights)));
            rows.push((weights.clone(), side + &leeway));
            if *sense == Sense::Equal {
                rows.push((weights.iter().map(|weight| -weight).collect(), leeway - side));
            }
        }
        exact::minimum(costs, &rows)
    }

    /// Wires the rows in one call for order 0, and else shuffled and a call at a time.
    pub fn wire<N: Given>(&self, order: u64) -> Result<(Network, Vec<Cell<N>>), Error> {
        let (mut net, mut random, mut rows) = (Network::new(), Random(order), self.rows.clone());
        let x = net.wire(|w| w.cells::<N>("x", self.scales.len()))?;
        if order > 0 {
            net.shuffle(order);
            (1..rows.len()).for_each(|last| rows.swap(last, random.below(last + 1)));
        }
        for rows in rows.chunks(if order == 0 { usize::MAX } else { 1 }) {
            net.wire(|w| {
                for Row { weights, sense, side } in rows {
                    match sense {
                        Sense::Equal => w.equate(sum(weights, &x), N::given(side)),
                        Sense::AtMost => w.require(expr::at_most(sum(weights, &x), N::given(side))),
                    }
                }
            })?;
        }
        Ok((net, x))
    }
}

pub fn sum<N: Given>(weights: &[RBig], x: &[Cell<N>]) -> Expr<N> {
    let terms = x.iter().zip(weights).filter(|(_, weight)| !weight.is_zero());
    expr::sum::<N>(terms.map(|(&cell, weight)| cell * N::given(weight)))
}

/// A kind of number that can be given a fraction as nearly as it allows.
pub trait Given: Kind {
    fn given(number: &RBig) -> Expr<Self>;
}

impl Given for Real {
    fn given(number: &RBig) -> Expr<Self> {
        expr::sum::<Self>([float(number)])
    }
}

impl Given for propagators::Rational {
    fn given(number: &RBig) -> Expr<Self> {
        let parts = [number.numerator().to_string(), number.denominator().to_string()];
        let [top, bottom] = parts.map(|part| Constant::decimal(&part));
        expr::sum::<Self>([top]) / bottom
    }
}
