use super::Span;
use crate::Contradiction;

type Narrowed = Result<(), Contradiction>;

pub(in crate::model::int) fn product([left, right, product]: &mut [Span; 3]) -> Narrowed {
    multiply(left, right, product)
}

fn multiply(left: &mut Span, right: &mut Span, product: &mut Span) -> Narrowed {
    product.narrow(*left * *right)?;
    left.narrow(left.dividing(*product, *right))?;
    right.narrow(right.dividing(*product, *left))
}

fn forbid_zero(divisor: &mut Span) -> Narrowed {
    divisor.narrow(Span::NONZERO).map_err(|_| Contradiction::because("division by zero"))
}

pub(in crate::model::int) fn exact_quotient(
    [dividend, divisor, quotient]: &mut [Span; 3],
) -> Narrowed {
    forbid_zero(divisor)?;
    multiply(quotient, divisor, dividend)
}

pub(in crate::model::int) fn floor_quotient(
    [dividend, divisor, quotient]: &mut [Span; 3],
) -> Narrowed {
    divide(dividend, divisor, quotient, &mut { Span::ALL })
}

pub(in crate::model::int) fn remainder([dividend, divisor, remainder]: &mut [Span; 3]) -> Narrowed {
    divide(dividend, divisor, &mut { Span::ALL }, remainder)
}

/// `dividend == quotient*divisor + remainder`, with `0 <= remainder < abs(divisor)`.
fn divide(
    dividend: &mut Span,
    divisor: &mut Span,
    quotient: &mut Span,
    remainder: &mut Span,
) -> Narrowed {
    forbid_zero(divisor)?;
    remainder.narrow(Span::new(0, (divisor.sizes() - Span::new(1, 1)).hi))?;
    divisor.narrow(Span::at_least(remainder.lo + 1).with_either_sign())?;
    let mut multiple = *dividend - *remainder;
    if dividend.lo >= 0 {
        multiple.narrow(Span::at_least(0))?;
    }
    multiply(quotient, divisor, &mut multiple)?;
    multiple.narrow(*quotient * *divisor)?;
    dividend.narrow(multiple + *remainder)?;
    remainder.narrow(*dividend - multiple)
}

pub(in crate::model::int) fn abs([operand, size]: &mut [Span; 2]) -> Narrowed {
    size.narrow(operand.sizes())?;
    operand.narrow(size.with_either_sign())
}

pub(in crate::model::int) fn max([left, right, greater]: &mut [Span; 3]) -> Narrowed {
    greater.narrow(Span::new(left.lo.max(right.lo), left.hi.max(right.hi)))?;
    let share =
        |rival: Span| if rival.hi < greater.lo { *greater } else { Span::at_most(greater.hi) };
    left.narrow(share(*right))?;
    right.narrow(share(*left))
}

pub(in crate::model::int) fn min(spans: &mut [Span; 3]) -> Narrowed {
    let mut negated = spans.map(|span| -span);
    max(&mut negated)?;
    *spans = negated.map(|span| -span);
    Ok(())
}
