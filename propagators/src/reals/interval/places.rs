//! A bound's magnitude as text with so many places, rounded away from zero or toward it.

use std::ops::Range;

use crate::model::wiring::number::Decimal;

/// With `places` digits after the point.
pub(super) fn fixed(bound: f64, places: usize, is_away: bool) -> String {
    let (exact, places) = (Decimal::of(bound), places as i64);
    let rounded = round(&exact, exact.point + places, is_away);
    around_point(&rounded, rounded.point.min(1) - 1, rounded.point, places)
}

/// As [`fixed`], with one digit before the point and an exponent.
pub(super) fn scientific(bound: f64, places: usize, is_away: bool) -> String {
    let places = places as i64;
    let rounded = round(&Decimal::of(bound), 1 + places, is_away);
    let exponent = if rounded.is_zero() { 0 } else { rounded.point - 1 };
    format!("{}e{exponent}", around_point(&rounded, 0, 1, places))
}

fn around_point(decimal: &Decimal, start: i64, point: i64, places: i64) -> String {
    let separator = if places == 0 { "" } else { "." };
    let (whole, fraction) = (digits(decimal, start..point), digits(decimal, point..point + places));
    format!("{whole}{separator}{fraction}")
}

/// The digits at these positions, with zeros on both sides.
fn digits(decimal: &Decimal, positions: Range<i64>) -> String {
    let digit = |position| decimal.digits.as_bytes().get(usize::try_from(position).ok()?).copied();
    positions.map(|position| char::from(digit(position).unwrap_or(b'0'))).collect()
}

/// Keeps the digits before position `keep`, which may be negative.
fn round(decimal: &Decimal, keep: i64, is_away: bool) -> Decimal {
    if decimal.is_zero() || keep >= decimal.digits.len() as i64 {
        return decimal.clone();
    }
    let kept = &decimal.digits[..usize::try_from(keep).unwrap_or(0)];
    if !is_away {
        return Decimal::new(decimal.is_negative, kept, decimal.point);
    }
    let Some(last) = kept.rfind(|digit| digit != '9') else {
        return Decimal::new(decimal.is_negative, "1", decimal.point + 1 - keep.min(0));
    };
    let raised = format!("{}{}", &kept[..last], char::from(kept.as_bytes()[last] + 1));
    Decimal::new(decimal.is_negative, &raised, decimal.point)
}
