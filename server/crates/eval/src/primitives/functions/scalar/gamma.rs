//! Factorial and binomial: `!`.

use std::f64::consts::{PI, TAU};

use aplan_array::{Complex, Value};
use bigdecimal::{BigDecimal, One};

use super::arithmetic::negate;
use super::number::{
    complex, complex_result, is_decimal, real_result, require_balanced, too_large,
};
use super::{decimal, series};
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::primitives::functions::argument::MAX_WHOLE;
use crate::primitives::functions::unconfirmed;

/// What one evaluation of the gamma function, or one factor of a decimal product, costs in steps.
const GAMMA_STEPS: u64 = 100;

/// With more factors than this, even a decimal factorial or binomial overflows.
const MAX_FACTORS: f64 = 21_000.0;

fn is_whole(number: Complex) -> bool {
    number.im == 0.0 && number.re.fract() == 0.0
}

fn is_pole(number: Complex) -> bool {
    is_whole(number) && number.re < 0.0
}

/// The argument as a binary number. Under decimal arithmetic it must be a small whole one.
fn argument(item: &Value, context: &mut Context) -> Outcome<Complex> {
    if is_decimal(context) && matches!(item, Value::Float(_) | Value::Decimal(_)) {
        return Err(unconfirmed("the gamma function of a decimal"));
    }
    complex(item, context)
}

pub(super) fn factorial(right: &Value, context: &mut Context) -> Outcome {
    let number = argument(right, context)?;
    if is_pole(number) {
        return Err(Failure::domain("a negative whole number has no factorial"));
    }
    if is_whole(number) {
        return product(number.re, |factor| (factor, 1.0), context);
    }
    context.budget.spend(GAMMA_STEPS)?;
    if number.im == 0.0 {
        real_result(libm::tgamma(number.re + 1.0), context)
    } else {
        complex_result(require_balanced(log_factorial(number)?.exp())?)
    }
}

pub(super) fn binomial(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let (chosen, total) = (argument(left, context)?, argument(right, context)?);
    let rest = total - chosen;
    if is_whole(chosen) && is_whole(total) {
        return whole_binomial(chosen.re, total.re, context);
    }
    if is_pole(total) {
        return Err(Failure::domain(
            "with a negative whole number on the right, the left must be whole",
        ));
    }
    if is_pole(chosen) || is_pole(rest) {
        return Ok(0.into());
    }
    context.budget.spend(3 * GAMMA_STEPS)?;
    if is_whole(chosen) && chosen.re <= 100.0 {
        let factor = |product: Complex, factor: u8| {
            product * (total - f64::from(factor)) / f64::from(factor + 1)
        };
        return complex_result((0..chosen.re as u8).fold(Complex::ONE, factor));
    }
    if chosen.im != 0.0 || total.im != 0.0 {
        let logarithm = log_factorial(total)? - log_factorial(chosen)? - log_factorial(rest)?;
        return complex_result(require_balanced(logarithm.exp())?);
    }
    let [total, chosen, rest] = [total, chosen, rest].map(|number| libm::tgamma(number.re + 1.0));
    if ![total, chosen, rest].into_iter().all(f64::is_normal) {
        return Err(unconfirmed("the binomial of fractions this large"));
    }
    real_result(total / chosen / rest, context)
}

/// The binomial of whole numbers. Where poles of the factorial cancel, it is the limit of the
/// ratio.
fn whole_binomial(chosen: f64, total: f64, context: &mut Context) -> Outcome {
    if chosen.abs().max(total.abs()) > MAX_WHOLE / 2.0 {
        return Err(unconfirmed("the binomial of numbers this large"));
    }
    let (chosen, total, flips) = match (chosen < 0.0, total < 0.0, total < chosen) {
        (false, false, false) => (chosen, total, 0.0),
        (false, true, _) => (chosen, chosen - total - 1.0, chosen),
        (true, true, false) => (-total - 1.0, -chosen - 1.0, total - chosen),
        _ => return Ok(0.into()),
    };
    let fewer = chosen.min(total - chosen);
    let size = product(fewer, |factor| (total - fewer + factor, factor), context)?;
    if flips % 2.0 == 0.0 {
        Ok(size)
    } else {
        negate(&size, context)
    }
}

/// The product of the fractions for 1 to `factors`. Each partial product must be whole.
fn product(factors: f64, fraction: impl Fn(f64) -> (f64, f64), context: &mut Context) -> Outcome {
    if factors > MAX_FACTORS {
        return Err(too_large());
    }
    context.budget.spend(factors as u64)?;
    let fractions = (1..=factors as u32).map(|factor| fraction(factor.into()));
    let exact = fractions
        .clone()
        .try_fold(1, |product: u128, (above, below)| {
            Some(product.checked_mul(above as u128)? / below as u128)
        });
    match (exact, is_decimal(context)) {
        (Some(exact), false) => Ok((exact as f64).into()),
        (Some(exact), true) => decimal::result(exact.into()),
        (None, false) => real_result(
            fractions.map(|(above, below)| above / below).product(),
            context,
        ),
        (None, true) => {
            context.budget.spend(factors as u64 * GAMMA_STEPS)?;
            decimal::result(
                fractions.fold(BigDecimal::one(), |product, (above, below)| {
                    decimal::quotient(
                        &series::product(&product, &(above as u64).into()),
                        &(below as u64).into(),
                    )
                }),
            )
        }
    }
}

/// A logarithm of the factorial by Stirling's series, with the argument shifted up for precision.
fn log_factorial(number: Complex) -> Outcome<Complex> {
    const STIRLING: [f64; 6] = [
        1.0 / 12.0,
        -1.0 / 360.0,
        1.0 / 1260.0,
        -1.0 / 1680.0,
        1.0 / 1188.0,
        -691.0 / 360_360.0,
    ];
    const SHIFT: u8 = 12;
    if number.norm() > 170.0 {
        return Err(unconfirmed(
            "the gamma function of a complex number this large",
        ));
    }
    if number.re < -0.5 {
        return Ok((-PI / (number * PI).sin()).ln() - log_factorial(-number - 1.0)?);
    }
    let passed: Complex = (1..=SHIFT).map(|step| number + f64::from(step)).product();
    let far = number + f64::from(SHIFT);
    let tail = STIRLING
        .iter()
        .rev()
        .fold(Complex::ZERO, |tail, term| tail / (far * far) + term)
        / far;
    Ok((far + 0.5) * far.ln() - far + TAU.ln() / 2.0 + tail - passed.ln())
}
