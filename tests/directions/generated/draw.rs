//! Inputs as users have them.

use crate::between;
use crate::random::Random;

pub struct Draw(pub Random);

/// What a person would type for a computed float.
pub fn typed(value: f64) -> f64 {
    format!("{value:.12e}").parse().unwrap()
}

impl Draw {
    /// A positive decimal or computed float near `10^power`.
    pub fn near(&mut self, power: i32) -> f64 {
        let digits = 1 + self.0.below(4) as i32;
        let whole = 1 + self.0.below(10_usize.pow(digits as u32));
        match self.0.below(3) {
            0 => between(&mut self.0, 1.0, 10.0) / 3.0 * 10_f64.powi(power),
            _ => format!("{whole}e{}", power + 1 - digits).parse().unwrap(),
        }
    }

    pub fn power(&mut self) -> i32 {
        self.0.below(31) as i32 - 15
    }

    /// Positive, at any scale.
    pub fn size(&mut self) -> f64 {
        let power = self.power();
        self.near(power)
    }

    pub fn signed(&mut self, size: f64) -> f64 {
        self.0.pick(&[size, size, -size])
    }

    /// `value` itself, as it would be typed, or a little off.
    pub fn about(&mut self, value: f64) -> f64 {
        match self.0.below(4) {
            0 => value,
            1 => value * (1.0 + 0.1_f64.powi(1 + self.0.below(16) as i32)),
            _ => typed(value),
        }
    }

    /// Numbers near 1, at one scale or at many, of which some are made to cancel others.
    pub fn numbers(&mut self, count: usize) -> Vec<f64> {
        let (style, shared) = (self.0.below(3), self.power());
        let mut numbers: Vec<f64> = Vec::new();
        for _ in 0..count {
            let power = [self.0.below(3) as i32 - 1, shared, self.power()][style];
            let size = self.near(power);
            let fresh = self.signed(size);
            let number = match self.0.below(16) {
                0 => self.0.below(4) as f64,
                1..6 if !numbers.is_empty() => {
                    let [x, y] = [(); 2].map(|()| self.0.pick(&numbers));
                    let related = self.0.pick(&[x, x + y, x - y, x * y, -x]);
                    self.about(related)
                }
                _ => fresh,
            };
            numbers.insert(self.0.below(numbers.len() + 1), number);
        }
        numbers
    }
}
