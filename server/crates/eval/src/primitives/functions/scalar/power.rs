//! Powers and logarithms: `*` and `⍟`.

use aplan_array::{Complex, Decimal, Value};
use bigdecimal::{BigDecimal, One, Signed};

use super::arithmetic::{complex_quotient, divide};
use super::number::{Number, Pair, complex, complex_result, number, pair, real_result};
use super::{decimal, series};
use crate::context::{Context, MAX_TOLERANCE};
use crate::failure::{Failure, Outcome};
use crate::primitives::functions::unconfirmed;

/// What a transcendental function of a float costs, in steps.
pub(super) const TRANSCENDENTAL_STEPS: u64 = 2;

pub(super) fn exponential(right: &Value, context: &mut Context) -> Outcome {
    context.budget.spend(TRANSCENDENTAL_STEPS)?;
    match number(right, context)? {
        Number::Real(real) => real_result(real.exp(), context),
        Number::Decimal(number) => decimal::result(series::exponential(number.exact(), context)?),
        Number::Complex(complex) => complex_result(complex_exponential(complex)),
    }
}

/// At a multiple of a right angle one part is exactly zero, so that `*○0J1` is `¯1`.
pub(super) fn complex_exponential(power: Complex) -> Complex {
    let noise = (2.0 * f64::EPSILON * power.im.abs()).min(1e-12);
    let clean = |part: f64| if part.abs() < noise { 0.0 } else { part };
    Complex::new(clean(power.im.cos()), clean(power.im.sin())) * power.re.exp()
}

pub(super) fn natural_logarithm(right: &Value, context: &mut Context) -> Outcome {
    context.budget.spend(TRANSCENDENTAL_STEPS)?;
    match number(right, context)? {
        _ if right.as_int() == Some(0) => Err(Failure::domain("0 has no logarithm")),
        Number::Real(real) if real > 0.0 => Ok(real.ln().into()),
        Number::Decimal(number) if number.exact().is_positive() => {
            decimal::result(series::logarithm(number.exact(), context)?)
        }
        _ => complex_result(complex(right, context)?.ln()),
    }
}

pub(super) fn logarithm(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    if left.as_int() == Some(0) {
        return Err(unconfirmed("a logarithm to base 0"));
    }
    let dividend = natural_logarithm(right, context)?;
    // `⎕DIV` is no argument of `⍟`, although the manual defines `⍟` by a division.
    if left.as_int() == Some(1) {
        let size = dividend.as_complex().map_or(f64::MAX, Complex::norm);
        if size > MAX_TOLERANCE {
            return Err(Failure::domain("only 1 has a logarithm to base 1"));
        } else if context.div() == 1 {
            return Err(unconfirmed("`1⍟1` under `⎕DIV←1`"));
        }
    }
    divide(&dividend, &natural_logarithm(left, context)?, context)
}

pub(super) fn power(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    context.budget.spend(TRANSCENDENTAL_STEPS)?;
    match pair(left, right, context)? {
        _ if right.as_int() == Some(0) => Ok(1.into()),
        numbers if left.as_int() == Some(0) => power_of_zero(&numbers),
        Pair::Real(base, power) if base >= 0.0 || power.fract() == 0.0 => {
            real_result(real_power(base, power), context)
        }
        Pair::Decimal(base, power) if base.exact().is_positive() || decimal::is_whole(&power) => {
            decimal::result(decimal_power(base.exact(), &power, context)?)
        }
        _ => complex_result(complex_power(
            complex(left, context)?,
            complex(right, context)?,
        )),
    }
}

/// A real power. NaN where the result is complex.
#[inline]
pub(super) fn real_power(base: f64, power: f64) -> f64 {
    match power {
        2.0 => base * base,
        0.5 => base.sqrt(),
        _ => base.powf(power),
    }
}

fn power_of_zero(numbers: &Pair) -> Outcome {
    let is_negative = match numbers {
        Pair::Real(_, power) => *power < 0.0,
        Pair::Decimal(_, power) => power.exact().is_negative(),
        Pair::Complex(_, power) if power.re > 0.0 => false,
        Pair::Complex(..) => return Err(unconfirmed("0 to a complex power")),
    };
    if is_negative {
        Err(Failure::domain("0 has no negative power"))
    } else {
        Ok(0.into())
    }
}

fn decimal_power(base: &BigDecimal, power: &Decimal, context: &mut Context) -> Outcome<BigDecimal> {
    if let Some(times) = power.to_int() {
        series::whole_power(base, times, context)
    } else if base.is_negative() {
        Err(unconfirmed("a negative decimal to a power this large"))
    } else if power.exact().double().is_one() {
        series::square_root(base, context)
    } else {
        let logarithm = series::logarithm(base, context)?;
        series::exponential(&series::product(&logarithm, power.exact()), context)
    }
}

fn complex_power(base: Complex, power: Complex) -> Complex {
    let times = power.re.abs() as u32;
    if power == Complex::from(0.5) {
        complex_root(base)
    } else if power.im != 0.0 || f64::from(times) != power.re.abs() {
        complex_exponential(power * base.ln())
    } else if power.re < 0.0 {
        complex_quotient(Complex::ONE, base).powu(times)
    } else {
        base.powu(times)
    }
}

/// The principal square root, exact for exact squares.
pub(super) fn complex_root(square: Complex) -> Complex {
    let larger = (square.norm() / 2.0 + square.re.abs() / 2.0).sqrt();
    if larger == 0.0 {
        return Complex::ZERO;
    }
    let smaller = square.im.abs() / (2.0 * larger);
    let (re, im) = if square.re < 0.0 {
        (smaller, larger)
    } else {
        (larger, smaller)
    };
    Complex::new(re, if square.im < 0.0 { -im } else { im })
}
