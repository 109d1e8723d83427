//! The operations as equations use them, over a grid of ranges and of points in them.

use super::Interval;
use crate::{Binary, Unary};

const GRID: [f64; 11] = [-7.0, -2.0, -1.0, -0.75, -0.1, 0.0, 0.5, 1.0, 1.5, 3.0, 4.0];

const BINARY: [Binary; 7] = {
    use Binary::*;
    [Product, Quotient, Power, Min, Max, DivFloor, Remainder]
};

/// Each range between two points of the grid, with its ends and middle.
fn ranges() -> impl Iterator<Item = (Interval, [Interval; 3])> {
    let pairs = GRID.into_iter().flat_map(|lo| GRID.map(|hi| (lo, hi))).filter(|(lo, hi)| lo <= hi);
    pairs.map(|(lo, hi)| {
        (Interval::between(lo, hi), [lo, lo.midpoint(hi), hi].map(Interval::exactly))
    })
}

fn meets(a: Interval, b: Interval) -> bool {
    !a.intersection(b).is_empty()
}

#[test]
fn unary_slopes_enclose_every_chord() {
    use Unary::*;
    for operation in
        [Power(2), Power(5), Power(-1), Sqrt, Abs, Exp, Ln, Log10, Sin, Cos, Tan, Asin, Acos, Atan]
    {
        let at = |x| Interval::unary(operation, x);
        for (x, [start, others @ ..]) in ranges() {
            let Some(slope) = Interval::unary_slope(operation, x) else { continue };
            for end in others {
                assert!(meets(at(end) - at(start), slope * (end - start)), "{operation} on {x}");
            }
        }
        let narrow = Interval::unary_slope(operation, Interval::between(0.5, 0.500_001));
        assert!(narrow.is_some_and(|slope| slope.width() < 1e-4), "{operation}");
    }
}

#[test]
fn binary_slopes_enclose_every_chord() {
    for operation in BINARY {
        let at = |x, y| Interval::binary(operation, x, y);
        for ((x, [x0, _, x1]), (y, [y0, _, y1])) in
            ranges().flat_map(|x| ranges().map(move |y| (x, y)))
        {
            let Some([in_x, in_y]) = Interval::binary_slopes(operation, x, y) else { continue };
            for (y0, y1) in [(y0, y1), (y1, y0)] {
                let rise = in_x * (x1 - x0) + in_y * (y1 - y0);
                assert!(meets(at(x1, y1) - at(x0, y0), rise), "{x} {operation} {y}");
            }
        }
        let [x, y] = [2.5, 0.75].map(|lo| Interval::between(lo, lo + 1e-6));
        let narrow = Interval::binary_slopes(operation, x, y);
        assert!(narrow.is_some_and(|[a, b]| a.width() + b.width() < 1e-4), "{operation}");
    }
}

#[test]
fn binary_reverses_keep_every_solution() {
    for operation in BINARY {
        for ((x, xs), (y, ys)) in ranges().flat_map(|x| ranges().map(move |y| (x, y))) {
            for (a, b) in xs.into_iter().zip(ys).chain([(xs[0], ys[2]), (xs[2], ys[0])]) {
                let value = Interval::binary(operation, a, b);
                let [left, right, result] = Interval::binary_rev(operation, [x, y, value]);
                let is_kept = left.encloses(a) && right.encloses(b) && meets(result, value);
                assert!(value.is_empty() || is_kept, "{a} in {x} {operation} {b} in {y}");
            }
        }
    }
}

#[test]
fn the_portable_code_agrees_with_the_vector_code() {
    let sizes = [0.0, 5e-324, 1e-300, 1e-150, 0.1, 1.0 / 3.0, 1.0, 3.0, 1e160, f64::MAX];
    let ends = || sizes.into_iter().chain([f64::INFINITY]).flat_map(|size| [-size, size]);
    let ranges = || {
        let valid = ends().flat_map(|lo| ends().filter_map(move |hi| Interval::new(lo, hi).ok()));
        valid.chain([Interval::EMPTY])
    };
    for (x, y) in ranges().flat_map(|x| ranges().map(move |y| (x, y))) {
        assert_eq!((x * y, x / y), (x.multiply_by_cases(y), x.divide_by_cases(y)), "{x}, {y}");
    }
}
