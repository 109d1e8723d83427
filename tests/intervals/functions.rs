//! Functions against the standard library's, and reverses against their functions.

use propagators::Interval;

use crate::sample::Sampler;
use crate::{floats_apart, point, range};

type Unary =
    (&'static str, fn(f64) -> f64, fn(Interval) -> Interval, fn(Interval, Interval) -> Interval);

const UNARY: [Unary; 14] = [
    ("sqr", |x| x * x, Interval::sqr, Interval::sqr_rev),
    ("sqrt", f64::sqrt, Interval::sqrt, Interval::sqrt_rev),
    ("abs", f64::abs, Interval::abs, Interval::abs_rev),
    ("exp", f64::exp, Interval::exp, Interval::exp_rev),
    ("ln", f64::ln, Interval::ln, Interval::ln_rev),
    ("log10", f64::log10, Interval::log10, Interval::log10_rev),
    ("sin", f64::sin, Interval::sin, Interval::sin_rev),
    ("cos", f64::cos, Interval::cos, Interval::cos_rev),
    ("tan", f64::tan, Interval::tan, Interval::tan_rev),
    ("asin", f64::asin, Interval::asin, Interval::asin_rev),
    ("acos", f64::acos, Interval::acos, Interval::acos_rev),
    ("atan", f64::atan, Interval::atan, Interval::atan_rev),
    ("fifth power", |x| x.powf(5.0), |x| x.powi(5), |y, x| y.powi_rev(5, x)),
    ("inverse square", |x| x.powf(-2.0), |x| x.powi(-2), |y, x| y.powi_rev(-2, x)),
];

#[test]
fn functions_enclose_narrowly_and_their_reverses_lose_nothing() {
    let mut sampler = Sampler(7);
    for (name, plain, forward, reverse) in UNARY {
        assert!(forward(Interval::EMPTY).is_empty(), "{name}");
        assert!(reverse(Interval::EMPTY, Interval::ENTIRE).is_empty(), "{name}");
        for _ in 0..5000 {
            let x = sampler.operand();
            let (wide, image) = (sampler.around(x), forward(point(x)));
            if plain(x).is_finite() {
                assert!(
                    image.contains(plain(x)) && forward(wide).contains(plain(x)),
                    "{name} {x:e} in {wide}"
                );
                assert!(floats_apart(image.lo(), image.hi()) <= 4, "{name} {x:e} = {image}");
                let image = if sampler.below(2) == 0 {
                    image
                } else {
                    image.hull(sampler.around(plain(x)))
                };
                assert!(reverse(image, wide).contains(x), "{name} {x:e} in {wide} from {image}");
            } else if plain(x).is_nan() {
                assert!(image.is_empty(), "{name} {x:e} = {image}");
            }
        }
    }
}

#[test]
fn binary_reverses_lose_nothing() {
    type Reverse = fn(Interval, Interval, Interval) -> Interval;
    type Binary =
        (&'static str, fn(f64, f64) -> f64, fn(Interval, Interval) -> Interval, [Reverse; 2]);
    let functions: [Binary; 4] = [
        ("mul", |x, y| x * y, |a, b| a * b, [Interval::mul_rev; 2]),
        ("min", f64::min, Interval::min, [Interval::min_rev; 2]),
        ("max", f64::max, Interval::max, [Interval::max_rev; 2]),
        ("pow", f64::powf, Interval::pow, [Interval::pow_rev_base, Interval::pow_rev_exponent]),
    ];
    let mut sampler = Sampler(8);
    for (name, plain, forward, [first, second]) in functions {
        for _ in 0..20_000 {
            let (x, y) = (sampler.operand(), sampler.operand());
            let (a, b, image) = (sampler.around(x), sampler.around(y), forward(point(x), point(y)));
            if plain(x, y).is_finite() {
                let case = || format!("{name} {x:e} in {a}, {y:e} in {b}");
                assert!(
                    image.contains(plain(x, y)) && forward(a, b).contains(plain(x, y)),
                    "{}",
                    case()
                );
                assert!(
                    first(image, b, a).contains(x) && second(image, a, b).contains(y),
                    "{}",
                    case()
                );
            }
        }
    }
}

#[test]
fn exact_results_stay_exact() {
    let positive = range(0.0, f64::INFINITY);
    let cases = [
        (point(0.0).exp(), 1.0),
        (point(1.0).ln(), 0.0),
        (point(1e22).log10(), 22.0),
        (point(3.0).log10_rev(positive), 1000.0),
        (point(0.0).sin() + point(0.0).tan() + point(0.0).asin() + point(0.0).atan(), 0.0),
        (point(0.0).cos(), 1.0),
        (point(1.0).acos(), 0.0),
        (point(3.0).powi(30), 205_891_132_094_649.0),
        (point(2.0).powi(-1074), 5e-324),
        (point(81.0).pow(point(0.75)), 27.0),
        (point(0.0).pow(point(0.0)), 1.0),
        (point(5.0).pow_rev_base(point(0.5), Interval::ENTIRE), 25.0),
    ];
    for (result, expected) in cases {
        assert_eq!(result, point(expected));
    }
    for base in 2..200 {
        for degree in 3..7 {
            let base = point(base.into());
            assert_eq!(base.powi(degree).powi_rev(degree, positive), base);
        }
    }
}

#[test]
fn reverses_exclude_what_is_impossible() {
    let all = Interval::ENTIRE;
    for result in [
        point(-1.0).sqrt_rev(all),
        point(0.0).exp_rev(all),
        all.ln_rev(range(-1.0, 0.0)),
        point(1.6).asin_rev(all),
        point(-0.1).acos_rev(all),
        range(1.6, 2.0).atan_rev(all),
        point(0.5).sin_rev(point(1e300)),
        point(-8.0).pow_rev_base(range(2.2, 2.8), all),
        point(5.0).min_rev(point(4.0), all),
    ] {
        assert_eq!(result, Interval::EMPTY);
    }
    assert_eq!(range(1.0, 2.0).min_rev(range(3.0, 4.0), all), range(1.0, 2.0));
    assert_eq!(range(1.0, 2.0).max_rev(range(0.0, 4.0), all), range(f64::NEG_INFINITY, 2.0));
    assert_eq!(
        format!("{:.6}", point(8.0).pow_rev_exponent(point(2.0), all)),
        "[2.999999, 3.000001]"
    );
    assert_eq!(point(-8.0).pow_rev_exponent(point(-2.0), all), point(3.0));
    assert_eq!(format!("{:.3}", range(1.0, 2.0).atan_rev(all)), "[1.557, inf]");
}

/// The powers are those of the floats, to 20 digits, from 200-bit arithmetic.
#[test]
fn powers_past_two_to_the_31_are_enclosed() {
    for (base, exponent, power) in [
        (1.000_000_165_283_302, 3_841_421_738.0, "5.5395647506274598238e275"),
        (0.999_999_9, 5_000_000_001.0, "7.124399457090424405e-218"),
        (1.000_000_000_000_1, -6e15, "4.2813825104326305103e-261"),
    ] {
        let (found, power) = (point(base).pow(point(exponent)), power.parse::<f64>().unwrap());
        assert!(found.contains(power) && found.width() < 1e-15 * power, "{found} for {power}");
        assert!(found.pow_rev_base(point(exponent), Interval::ENTIRE).contains(base));
    }
}
