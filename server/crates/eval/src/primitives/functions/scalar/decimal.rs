//! Arithmetic on decimals, precise enough that rounding it to 34 digits is correct.

use aplan_array::Decimal;
use bigdecimal::num_bigint::BigInt;
use bigdecimal::{BigDecimal, One, RoundingMode, Signed, Zero};

use super::number::too_large;
use crate::context::Context;
use crate::failure::Outcome;
use crate::primitives::functions::equality::is_near;

/// Digits kept in results that are not exact.
pub(super) const WORKING_DIGITS: i64 = 72;

pub(super) fn result(exact: BigDecimal) -> Outcome {
    Decimal::new(exact).map(Into::into).ok_or_else(too_large)
}

/// The power of ten of the first digit.
pub(super) fn exponent(number: &BigDecimal) -> i64 {
    number.digits() as i64 - 1 - number.fractional_digit_count()
}

/// Adds two numbers. A term too small to matter is dropped, since aligning it could take thousands
/// of digits.
pub(super) fn sum(left: &BigDecimal, right: &BigDecimal) -> BigDecimal {
    let gap = exponent(left) - exponent(right);
    if right.is_zero() || (gap > WORKING_DIGITS && !left.is_zero()) {
        left.clone()
    } else if left.is_zero() || gap < -WORKING_DIGITS {
        right.clone()
    } else {
        left + right
    }
}

/// Divides to the working precision. `right` must not be zero.
pub(super) fn quotient(left: &BigDecimal, right: &BigDecimal) -> BigDecimal {
    let shift = (WORKING_DIGITS + right.digits() as i64 - left.digits() as i64).max(0);
    let (dividend, left_scale) = left.as_bigint_and_scale();
    let (divisor, right_scale) = right.as_bigint_and_scale();
    let digits = dividend.as_ref() * BigInt::from(10).pow(shift as u32) / divisor.as_ref();
    BigDecimal::new(digits, left_scale - right_scale + shift)
}

pub(super) fn is_whole(number: &Decimal) -> bool {
    number.exact().fractional_digit_count() <= 0
}

/// Rounds down, without tolerance.
pub(super) fn floor(number: &BigDecimal) -> BigDecimal {
    if number.fractional_digit_count() <= 0 {
        number.clone()
    } else if exponent(number) < 0 {
        BigDecimal::from(-i32::from(number.is_negative()))
    } else {
        number.with_scale_round(0, RoundingMode::Floor)
    }
}

pub(super) fn nearest_whole(number: &BigDecimal) -> BigDecimal {
    floor(&sum(number, &BigDecimal::one().half()))
}

pub(super) fn nearly_equal(left: &BigDecimal, right: &BigDecimal, context: &mut Context) -> bool {
    let distance = sum(left, &-right).abs();
    if distance.is_zero() {
        return true;
    }
    let relative = Decimal::new(quotient(&distance, &left.abs().max(right.abs())));
    relative.is_some_and(|relative| is_near(relative.to_float(), 1.0, context))
}

pub(in crate::primitives::functions) fn decimals_equal(
    left: &Decimal,
    right: &Decimal,
    context: &mut Context,
) -> bool {
    nearly_equal(left.exact(), right.exact(), context)
}
