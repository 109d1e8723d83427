//! The circular functions and their inverses.

use std::f64::consts::{FRAC_PI_2, PI};

use super::Interval;

/// The float just above π/2. `FRAC_PI_2` is the one just below.
const ABOVE_HALF_PI: f64 = FRAC_PI_2.next_up();
const HALF_TURN_AROUND_ZERO: Interval = Interval::between(-ABOVE_HALF_PI, ABOVE_HALF_PI);
const HALF_TURN_FROM_ZERO: Interval = Interval::between(0.0, Interval::PI.hi);

/// Past this magnitude floats are too sparse to count half turns in, and a bound is not narrowed.
const LARGEST_COUNTED_ANGLE: f64 = (1_u64 << 50) as f64;

/// The multiples of π/2 that a range of angles passes.
///
/// The signs of the sine and cosine give each end's quadrant, so this is as good for huge angles
/// as `libm`'s own argument reduction is.
struct Sweep {
    /// The sine and cosine at each end.
    ends: [(f64, f64); 2],
    first_quadrant: u8,
    /// Fewer than four.
    axes_passed: u8,
}

impl Sweep {
    /// `None` when the angles, of which there are some, pass all four axes.
    #[inline]
    fn of(angles: Interval) -> Option<Self> {
        let width = angles.hi - angles.lo;
        if width > 2.5 * PI {
            return None;
        }
        let start = libm::sincos(angles.lo);
        let ends = [start, if width == 0.0 { start } else { libm::sincos(angles.hi) }];
        let [first_quadrant, last_quadrant] =
            ends.map(|(sin, cos)| 2 * u8::from(sin < 0.0) + u8::from((sin < 0.0) != (cos < 0.0)));
        let axes_passed = (4 + last_quadrant - first_quadrant) % 4;
        // Passing n axes takes between n - 1 and n + 1 quarter turns, which tells n from n + 4.
        let is_under_a_turn = width < f64::from(axes_passed + 2) * FRAC_PI_2;
        is_under_a_turn.then_some(Self { ends, first_quadrant, axes_passed })
    }

    /// Whether the angles pass `quarter_turns` times π/2, give or take whole turns.
    #[inline]
    fn passes(&self, quarter_turns: u8) -> bool {
        (quarter_turns + 3 - self.first_quadrant) % 4 < self.axes_passed
    }

    /// The range of a wave that peaks at `peak` quarter turns, given its values at the ends.
    #[inline]
    fn wave(&self, peak: u8, [start, end]: [Interval; 2]) -> Interval {
        let ends = start.hull(end);
        Interval::between(
            if self.passes(peak + 2) { -1.0 } else { ends.lo.max(-1.0) },
            if self.passes(peak) { 1.0 } else { ends.hi.min(1.0) },
        )
    }
}

impl Interval {
    /// The sines.
    pub fn sin(self) -> Self {
        self.sweep(Self::UNIT, |sweep| {
            sweep.wave(1, sweep.ends.map(|(sin, _)| Self::around_nonzero(sin)))
        })
    }

    /// The cosines.
    pub fn cos(self) -> Self {
        let at = |(sin, cos)| if sin == 0.0 { Self::ONE } else { Self::around(cos) };
        self.sweep(Self::UNIT, |sweep| sweep.wave(0, sweep.ends.map(at)))
    }

    /// The tangents: every real, if a pole is among the angles.
    pub fn tan(self) -> Self {
        self.sweep(Self::ENTIRE, |sweep| {
            if sweep.passes(1) || sweep.passes(3) {
                return Self::ENTIRE;
            }
            self.map_increasing(|x| Self::around_nonzero(libm::tan(x)))
        })
    }

    #[inline]
    fn sweep(self, full_turn: Self, part_turn: impl FnOnce(Sweep) -> Self) -> Self {
        if self.is_empty() { self } else { Sweep::of(self).map_or(full_turn, part_turn) }
    }

    /// The arcsines of the members from -1 to 1.
    pub fn asin(self) -> Self {
        let angles =
            self.intersection(Self::UNIT).map_increasing(|x| Self::around_nonzero(libm::asin(x)));
        angles.intersection(HALF_TURN_AROUND_ZERO)
    }

    /// The arccosines of the members from -1 to 1.
    pub fn acos(self) -> Self {
        let negated =
            self.intersection(Self::UNIT).map_increasing(|x| -Self::around_nonzero(libm::acos(x)));
        (-negated).intersection(HALF_TURN_FROM_ZERO)
    }

    /// The arctangents.
    pub fn atan(self) -> Self {
        self.map_increasing(|x| Self::around_nonzero(libm::atan(x)))
            .intersection(HALF_TURN_AROUND_ZERO)
    }

    /// Encloses the members of `x` whose sine is in `self`.
    ///
    /// ```
    /// use propagators::Interval;
    ///
    /// let x = Interval::point(0.5)?.sin_rev(Interval::new(1.0, 7.0)?);
    /// assert_eq!(format!("{x:.3}"), "[2.617, 6.807]"); // 5π/6 and 13π/6
    /// # Ok::<(), propagators::InvalidValue>(())
    /// ```
    pub fn sin_rev(self, x: Self) -> Self {
        let angle = self.asin();
        self.periodic_rev(x, Self::sin, |k| half_turns(k) + if k % 2 == 0 { angle } else { -angle })
    }

    /// Encloses the members of `x` whose cosine is in `self`.
    pub fn cos_rev(self, x: Self) -> Self {
        let angle = self.acos();
        self.periodic_rev(x, Self::cos, |k| {
            if k % 2 == 0 { half_turns(k) + angle } else { half_turns(k + 1) - angle }
        })
    }

    /// Encloses the members of `x` whose tangent is in `self`.
    pub fn tan_rev(self, x: Self) -> Self {
        let angle = self.atan();
        self.periodic_rev(x, Self::tan, |k| half_turns(k) + angle)
    }

    /// Moves each bound of `x` in to the nearest branch of the inverse. Branches ascend with `k`,
    /// and the kth lies within a half turn of kπ.
    fn periodic_rev(
        self,
        x: Self,
        forward: fn(Self) -> Self,
        branch: impl Fn(i64) -> Self,
    ) -> Self {
        let image = forward(x);
        if self.intersection(image).is_empty() {
            return Self::EMPTY;
        }
        if self.encloses(image) {
            return x;
        }
        let nearby = |bound: f64| {
            let k = (bound.abs() <= LARGEST_COUNTED_ANGLE).then(|| (bound / PI).floor() as i64);
            k.into_iter().flat_map(|k| k - 1..=k + 2).map(&branch)
        };
        let lo = nearby(x.lo).find(|branch| branch.hi >= x.lo).map_or(x.lo, |branch| branch.lo);
        let hi = nearby(x.hi).rfind(|branch| branch.lo <= x.hi).map_or(x.hi, |branch| branch.hi);
        x.intersection(Self::or_empty(lo, hi))
    }

    /// Encloses the members of `x` whose arcsine is in `self`.
    pub fn asin_rev(self, x: Self) -> Self {
        x.intersection(self.intersection(HALF_TURN_AROUND_ZERO).sin())
    }

    /// Encloses the members of `x` whose arccosine is in `self`.
    pub fn acos_rev(self, x: Self) -> Self {
        x.intersection(self.intersection(HALF_TURN_FROM_ZERO).cos())
    }

    /// Encloses the members of `x` whose arctangent is in `self`.
    pub fn atan_rev(self, x: Self) -> Self {
        let tangent = |angle: f64| {
            if angle.abs() < ABOVE_HALF_PI {
                Self::around_nonzero(libm::tan(angle))
            } else {
                Self::exactly(f64::INFINITY.copysign(angle))
            }
        };
        x.intersection(Self::or_empty(tangent(self.lo).lo, tangent(self.hi).hi))
    }
}

fn half_turns(count: i64) -> Interval {
    Interval::PI * count as f64
}
