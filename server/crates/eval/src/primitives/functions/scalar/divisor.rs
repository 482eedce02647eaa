//! Greatest common divisor and lowest common multiple, which are OR and AND on Booleans.

use aplan_array::{Complex, Decimal, Value};
use bigdecimal::{BigDecimal, Zero};

use super::arithmetic::{complex_quotient, divide, magnitude, times};
use super::decimal;
use super::number::{Pair, complex_result, pair};
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::primitives::functions::argument::MAX_WHOLE;
use crate::primitives::functions::equality::tolerance;
use crate::primitives::functions::unconfirmed;

/// What Euclid's algorithm costs, in steps.
const EUCLID_STEPS: u64 = 10;

pub(super) fn greatest_common_divisor(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let (Value::Int(left @ 0..=1), Value::Int(right @ 0..=1)) = (left, right) {
        return Ok((left | right).into());
    }
    context.budget.spend(EUCLID_STEPS)?;
    match pair(left, right, context)? {
        Pair::Complex(left, right) => complex_result(gaussian_divisor(left, right)?),
        _ if left.as_int() == Some(0) => magnitude(right, context),
        _ if right.as_int() == Some(0) => magnitude(left, context),
        Pair::Real(left, right) => Ok(real_divisor(left.abs(), right.abs(), context)?.into()),
        Pair::Decimal(left, right) => decimal::result(decimal_divisor(&left, &right, context)?),
    }
}

pub(super) fn lowest_common_multiple(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let (Value::Int(left @ 0..=1), Value::Int(right @ 0..=1)) = (left, right) {
        return Ok((left & right).into());
    }
    let divisor = greatest_common_divisor(left, right, context)?;
    if divisor.as_int() == Some(0) {
        return Ok(divisor);
    }
    let factor = match divide(right, &divisor, context)? {
        Value::Float(almost_whole) => almost_whole.round().into(),
        factor => factor,
    };
    times(left, &factor, context)
}

fn no_clear_divisor() -> Failure {
    unconfirmed("the common divisor of numbers that are not in a simple ratio")
}

fn real_divisor(left: f64, right: f64, context: &mut Context) -> Outcome<f64> {
    let (small, large) = (left.min(right), left.max(right));
    if left.fract() == 0.0 && right.fract() == 0.0 && large <= MAX_WHOLE {
        let (mut divisor, mut rest) = (large as u64, small as u64);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        // For numbers this large, Dyalog's tolerant algorithm may stop at an approximate divisor.
        if large > f64::from(i32::MAX) && large / divisor as f64 * tolerance(context) > 1.0 {
            return Err(no_clear_divisor());
        }
        return Ok(divisor as f64);
    }
    // The first convergent of the ratio's continued fraction that is within tolerance. Any ratio
    // has one with large enough terms, and which one that is depends on Dyalog's rounding.
    let (ratio, tolerance) = (large / small, tolerance(context));
    let (mut previous, mut current) = ((0.0, 1.0), (1.0, 0.0));
    let mut rest = ratio;
    loop {
        let term = rest.floor();
        let next = (term * current.0 + previous.0, term * current.1 + previous.1);
        let (numerator, denominator) = next;
        if !term.is_finite() || numerator * denominator * tolerance.max(f64::EPSILON) > 0.01 {
            return Err(no_clear_divisor());
        }
        if (numerator / denominator - ratio).abs() <= tolerance * ratio {
            return Ok(large / numerator);
        }
        (previous, current, rest) = (current, next, 1.0 / (rest - term));
    }
}

fn decimal_divisor(left: &Decimal, right: &Decimal, context: &mut Context) -> Outcome<BigDecimal> {
    let scale = left
        .exact()
        .fractional_digit_count()
        .max(right.exact().fractional_digit_count());
    let digits = decimal::exponent(left.exact()).max(decimal::exponent(right.exact())) + scale;
    if digits
        >= if decimal::is_whole(left) && decimal::is_whole(right) {
            27
        } else {
            13
        }
    {
        return Err(no_clear_divisor());
    }
    context.budget.spend(EUCLID_STEPS * digits.unsigned_abs())?;
    let units = |number: &Decimal| {
        number
            .exact()
            .abs()
            .with_scale(scale)
            .into_bigint_and_scale()
            .0
    };
    let (mut divisor, mut rest) = (units(left), units(right));
    while !rest.is_zero() {
        (rest, divisor) = (divisor % &rest, rest);
    }
    Ok(BigDecimal::new(divisor, scale))
}

/// The greatest common divisor of two Gaussian integers, chosen in the first quadrant.
fn gaussian_divisor(mut divisor: Complex, mut rest: Complex) -> Outcome<Complex> {
    let is_exact = |part: &f64| part.fract() == 0.0 && part.abs() < 1e7;
    if ![divisor.re, divisor.im, rest.re, rest.im]
        .iter()
        .all(is_exact)
    {
        return Err(no_clear_divisor());
    }
    while !rest.is_zero() {
        let quotient = complex_quotient(divisor, rest);
        let nearest = Complex::new(quotient.re.round(), quotient.im.round());
        (divisor, rest) = (rest, divisor - rest * nearest);
    }
    while divisor.re <= 0.0 || divisor.im < 0.0 {
        divisor *= Complex::I;
    }
    Ok(divisor)
}
