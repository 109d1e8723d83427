//! A seeded generator, so that a failing case can be run again by its seed.

#[derive(Clone)]
pub struct Random(pub u64);

impl Random {
    /// A number below `bound`, from the high bits of a linear congruential generator.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 =
            self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())]
    }
}
