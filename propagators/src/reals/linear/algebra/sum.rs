//! Sums of products of floats, in twice the precision.

use super::bounds::LEAST_DOUBT;

#[derive(Default)]
pub(super) struct Sum {
    rounded: f64,
    /// What rounding has taken from that.
    carry: f64,
    /// How far the true sum may be from the two together.
    pub doubt: f64,
}

impl Sum {
    #[inline]
    pub fn add(&mut self, term: f64) {
        let lost = add_exactly(&mut self.rounded, term);
        self.doubt += add_exactly(&mut self.carry, lost).abs();
    }

    #[inline]
    pub fn add_product(&mut self, left: f64, right: f64) {
        if left == 0.0 || right == 0.0 {
            return;
        }
        let product = left * right;
        if product.abs() < LEAST_DOUBT {
            self.doubt += LEAST_DOUBT;
        }
        self.add(product);
        self.doubt += add_exactly(&mut self.carry, left.mul_add(right, -product)).abs();
    }

    /// The nearest float, and a bound on its error that is zero if nothing is in doubt.
    #[inline]
    pub fn total(mut self) -> (f64, f64) {
        let lost = add_exactly(&mut self.rounded, self.carry);
        (self.rounded, self.doubt + lost.abs())
    }
}

/// Adds to `sum`, and returns what rounding took.
#[inline]
fn add_exactly(sum: &mut f64, term: f64) -> f64 {
    let earlier = std::mem::replace(sum, *sum + term);
    let added = *sum - earlier;
    (earlier - (*sum - added)) + (term - added)
}
