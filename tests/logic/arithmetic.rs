use propagators::{ErrorKind, query};

use crate::{answers, error, first, library};

#[test]
fn rounding_causes_no_false_failure() {
    answers!([X == 0.1, Y == 0.2, X + Y == 0.3] => "X = 0.1, Y = 0.2");
    answers!([X == 0.1, X + 0.2 == 0.3000001] =>);
    answers!([X == 0.1, X + 0.2 > 0.3] =>);
    answers!([X == 0.1, X + 0.2 <= 0.3] => "X = 0.1");
    answers!([X == 0.1, X + 0.2 != 0.3] =>);
    answers!([X == 0.1, [X + 0.2] == [0.3], Y == 0.3 % X] => "X = 0.1, Y = 0");
    answers!([X == 49, nest(1/X*X, T)] => "X = 49, T = s(z)");
}

#[test]
fn a_bound_that_has_grown_wide_decides_nothing() {
    let program = propagators::rules! {
        cool(0, T, T);
        cool(N, T, End) :- N > 0, cool(N - 1, T - 0.1*(T - 20), End);
        grow(0, X, X);
        grow(N, X, End) :- N > 0, grow(N - 1, 3.9*X*(1 - X), End);
    };
    assert!(first(query!(program, cool(100, 90.1, T), T > 15)).get::<f64>("T").is_ok());
    let lost = error(query!(program, grow(38, 0.1, X), X > 0.5));
    assert_eq!(lost.kind(), ErrorKind::Limit, "{lost}");
}

#[test]
fn whole_numbers_are_exact_across_all_of_i64() {
    let (program, large) = (library(), i64::MAX - 1);
    assert_eq!(first(query!(program, X == { large } + 1)).get::<i64>("X").unwrap(), i64::MAX);
    answers!([{large} + 1 == {large}] =>);
    answers!([_X == 2, Y == _X^60, Z == Y/4 - 1] => "Y = 1152921504606846976, Z = 288230376151711743");
    answers!([_X == 2, member(_X^60, [1, _X^60 + 1, 1152921504606846976])] => "true");
}

#[test]
fn an_integer_that_overflows_becomes_a_float() {
    let answer = first(query!(library(), X == { i64::MAX } * 4));
    assert_eq!(answer.get::<f64>("X").unwrap(), 2_f64.powi(65));
    assert!(answer.get::<i64>("X").is_err());
    assert_eq!(error(query!(library(), X == 1e300, Y == X * X)).kind(), ErrorKind::Limit);
}

#[test]
fn operators_mean_what_they_do_in_a_network() {
    answers!([_A == 9, X == _A/5, Y == -_A^2, Z == _A^-1*18] => "X = 1.8, Y = -81, Z = 2");
    answers!([_A == -7, X == _A % 3, Y == div_floor(_A, 3), Z == div_floor(_A/2, -1)] => "X = 2, Y = -3, Z = 4");
    answers!([X == sqrt(16), Y == X.min(2.5), Z == max(abs(-3), Y)] => "X = 4, Y = 2.5, Z = 3");
    answers!([ln(exp(2)) == 2, log10(1000) == 3, sin(1)^2 + cos(1)^2 == 1] => "true");
    answers!([asin(sin(0.5)) == acos(cos(0.5)), atan(tan(0.5)) == 0.5] => "true");
}

#[test]
fn an_undefined_operation_fails() {
    answers!([X == 0, Y == 1/X] =>);
    answers!([Y == 1/X, X == 0] =>);
    answers!([X == 1 % 0] =>);
    answers!([X == sqrt(-1)] =>);
    answers!([X == ln(0) || X == 1] => "X = 1");
}

#[test]
fn arithmetic_on_something_else_is_an_error_that_shows_it() {
    let refusal = error(query!(library(), X == f(a, [1]), X > 1));
    assert_eq!(refusal.kind(), ErrorKind::Invalid);
    assert_eq!(refusal.to_string(), "arithmetic needs a number, but was given f(a, [1])");
    let refusal = error(query!(library(), X == { f64::NAN }));
    assert_eq!(refusal.to_string(), "NaN is not a finite number");
    answers!([X == a, X == Y + 1] =>);
    answers!([X > 0, X == a] =>);
    answers!([member(_, [1, 2]), _Z < _Z] =>);
}

#[test]
fn ranges_and_members() {
    answers!([X in [a, 2, f(Y)]] => "X = a", "X = 2", "X = f(Y)");
    answers!([between(0, 9, X), X in 3..5] => "X = 3", "X = 4");
    answers!([between(0, 9, X), 1 < 2*X <= 4] => "X = 1", "X = 2");
}
