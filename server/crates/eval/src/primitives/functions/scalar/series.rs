//! Elementary functions of decimals, to well past the 34 digits that are kept.

use aplan_array::Decimal;
use bigdecimal::{BigDecimal, One, Signed, Zero};

use super::decimal::{WORKING_DIGITS, exponent, nearest_whole, quotient, sum};
use super::number::too_large;
use crate::context::Context;
use crate::failure::Outcome;
use crate::primitives::functions::unconfirmed;

/// What summing one series costs, in steps.
const SERIES_STEPS: u64 = 10_000;

pub(super) fn product(left: &BigDecimal, right: &BigDecimal) -> BigDecimal {
    let exact = left * right;
    if exact.digits() > WORKING_DIGITS as u64 {
        exact.with_prec(WORKING_DIGITS as u64)
    } else {
        exact
    }
}

pub(super) fn pi() -> BigDecimal {
    const DIGITS: [u128; 2] = [
        31_415_926_535_897_932_384_626_433_832_795_028_841,
        97_169_399_375_105_820_974_944_592_307_816_406_286,
    ];
    BigDecimal::new(DIGITS[0].into(), 37) + BigDecimal::new(DIGITS[1].into(), 75)
}

/// Sums a series. Term `n` is the previous one times `factor` times the fraction `ratio(n)`.
fn series(
    first: &BigDecimal,
    factor: &BigDecimal,
    ratio: fn(u32) -> (u32, u32),
    context: &mut Context,
) -> Outcome<BigDecimal> {
    context.budget.spend(SERIES_STEPS)?;
    let (mut total, mut term) = (first.clone(), first.clone());
    for (above, below) in (1..).map(ratio) {
        term = quotient(
            &(product(&term, factor) * BigDecimal::from(above)),
            &below.into(),
        );
        if term.is_zero() || exponent(&term) < exponent(first) - WORKING_DIGITS {
            break;
        }
        total += &term;
    }
    Ok(total)
}

/// `number` must not be negative.
pub(super) fn square_root(number: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    context.budget.spend(SERIES_STEPS / 10)?;
    let scale = number.fractional_digit_count();
    let even_scale = scale + 2 * WORKING_DIGITS + scale.rem_euclid(2);
    let (digits, _) = number.with_scale(even_scale).into_bigint_and_scale();
    Ok(BigDecimal::new(digits.sqrt(), even_scale / 2))
}

pub(super) fn whole_power(
    base: &BigDecimal,
    times: i32,
    context: &mut Context,
) -> Outcome<BigDecimal> {
    let bits = u32::BITS - times.unsigned_abs().leading_zeros();
    context.budget.spend(u64::from(bits) * SERIES_STEPS / 50)?;
    let mut power = BigDecimal::one();
    for bit in (0..bits).rev() {
        power = product(&power, &power);
        if times.unsigned_abs() >> bit & 1 == 1 {
            power = product(&power, base);
        }
    }
    Ok(if times < 0 {
        quotient(&BigDecimal::one(), &power)
    } else {
        power
    })
}

pub(super) fn exponential(number: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    const PARTS: i32 = 1 << 20;
    if exponent(number) > 4 {
        return if number.is_negative() {
            Ok(BigDecimal::zero())
        } else {
            Err(too_large())
        };
    }
    let part = quotient(number, &PARTS.into());
    whole_power(
        &series(&BigDecimal::one(), &part, |n| (1, n), context)?,
        PARTS,
        context,
    )
}

/// `number` must be positive.
pub(super) fn logarithm(number: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    // Each square root halves the logarithm, until the series of artanh converges quickly.
    const ROOTS: u32 = 16;
    let mut root = number.clone();
    for _ in 0..ROOTS {
        root = square_root(&root, context)?.with_prec(WORKING_DIGITS as u64 + 10);
    }
    let ratio = quotient(&(&root - BigDecimal::one()), &(&root + BigDecimal::one()));
    let artanh = series(
        &ratio,
        &product(&ratio, &ratio),
        |n| (2 * n - 1, 2 * n + 1),
        context,
    )?;
    Ok(artanh * BigDecimal::from(2 << ROOTS))
}

pub(super) fn sine(angle: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    if exponent(angle) > 6 {
        return Err(unconfirmed("a decimal angle this large"));
    }
    let turn = pi().double();
    let angle = sum(angle, &-(nearest_whole(&quotient(angle, &turn)) * turn));
    series(
        &angle,
        &-product(&angle, &angle),
        |n| (1, 2 * n * (2 * n + 1)),
        context,
    )
}

pub(super) fn cosine(angle: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    sine(&sum(angle, &pi().half()), context)
}

pub(super) fn arctangent(number: &BigDecimal, context: &mut Context) -> Outcome<BigDecimal> {
    const HALVINGS: u32 = 4;
    let one = BigDecimal::one();
    let mut tangent = number.clone();
    for _ in 0..HALVINGS {
        let secant = square_root(&sum(&one, &product(&tangent, &tangent)), context)?;
        tangent = quotient(&tangent, &sum(&one, &secant));
    }
    let angle = series(
        &tangent,
        &-product(&tangent, &tangent),
        |n| (2 * n - 1, 2 * n + 1),
        context,
    )?;
    Ok(angle * BigDecimal::from(1 << HALVINGS))
}

/// Whether `number` is so near 0, or so far from it, that formulas with `1+number` lose digits.
pub(super) fn is_extreme(number: &Decimal) -> bool {
    exponent(number.exact()).abs() > 15
}
