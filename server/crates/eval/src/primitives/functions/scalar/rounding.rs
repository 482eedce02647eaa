//! Floor, ceiling and residue, all of them tolerant.

use aplan_array::{Complex, Decimal, Value};
use bigdecimal::{BigDecimal, Zero};

use super::arithmetic::{complex_quotient, negate};
use super::decimal;
use super::number::{Number, Pair, complex_result, number, pair, real_result};
use crate::context::{Context, MAX_TOLERANCE};
use crate::failure::Outcome;
use crate::primitives::functions::argument::MAX_WHOLE;
use crate::primitives::functions::equality::{floats_equal, is_near, tolerance};
use crate::primitives::functions::unconfirmed;

pub(super) fn floor(right: &Value, context: &mut Context) -> Outcome {
    if let Value::Int(_) = right {
        return Ok(right.clone());
    }
    match number(right, context)? {
        Number::Real(real) => Ok(real_floor(real, context)?.into()),
        Number::Decimal(number) => decimal::result(decimal_floor(number.exact(), context)),
        Number::Complex(complex) => complex_result(complex_floor(complex, context)?),
    }
}

pub(super) fn ceiling(right: &Value, context: &mut Context) -> Outcome {
    negate(&floor(&negate(right, context)?, context)?, context)
}

fn real_floor(real: f64, context: &mut Context) -> Outcome<f64> {
    if real < 0.0 && -real <= MAX_TOLERANCE && -real <= tolerance(context) {
        return Err(unconfirmed("rounding a number within `⎕CT` of zero"));
    }
    let nearest = real.round();
    Ok(if nearest > real && !floats_equal(nearest, real, context) {
        nearest - 1.0
    } else {
        nearest
    })
}

fn decimal_floor(number: &BigDecimal, context: &mut Context) -> BigDecimal {
    let nearest = decimal::nearest_whole(number);
    if decimal::nearly_equal(&nearest, number, context) {
        nearest
    } else {
        decimal::floor(number)
    }
}

fn complex_floor(complex: Complex, context: &mut Context) -> Outcome<Complex> {
    let corner = Complex::new(
        real_floor(complex.re, context)?,
        real_floor(complex.im, context)?,
    );
    let Complex { re, im } = complex - corner;
    Ok(if re + im < 1.0 && !floats_equal(re + im, 1.0, context) {
        corner
    } else if re < im && !floats_equal(re, im, context) {
        corner + Complex::I
    } else {
        corner + 1.0
    })
}

pub(in crate::primitives::functions) fn residue(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let (&Value::Int(modulus), &Value::Int(int)) = (left, right) {
        return Ok(whole_residue(modulus, int).into());
    }
    match pair(left, right, context)? {
        _ if left.as_int() == Some(0) => Ok(right.clone()),
        Pair::Real(modulus, real) => real_result(real_residue(modulus, real, context)?, context),
        Pair::Decimal(modulus, number) => {
            decimal::result(decimal_residue(&modulus, &number, context)?)
        }
        Pair::Complex(modulus, complex) => {
            complex_result(complex_residue(modulus, complex, context)?)
        }
    }
}

#[inline]
pub(super) fn whole_residue(modulus: i32, int: i32) -> i32 {
    if modulus == 0 {
        return int;
    }
    let remainder = int.wrapping_rem(modulus);
    let opposed = remainder != 0 && (remainder < 0) != (modulus < 0);
    remainder + if opposed { modulus } else { 0 }
}

fn real_residue(modulus: f64, real: f64, context: &mut Context) -> Outcome<f64> {
    let quotient = real / modulus;
    if !quotient.is_finite() || (quotient == 0.0 && real != 0.0) {
        return Err(unconfirmed("a residue whose quotient is out of range"));
    }
    let remainder = real % modulus;
    if remainder == 0.0 {
        return Ok(0.0);
    }
    let exact = remainder
        + if (remainder < 0.0) == (modulus < 0.0) {
            0.0
        } else {
            modulus
        };
    if floats_equal(quotient, quotient.round(), context) {
        if tolerance(context) > 0.0 {
            return Ok(0.0);
        }
        // The quotient was whole only by rounding, so the formula and the remainder disagree.
        if real.abs() > MAX_WHOLE {
            return Err(unconfirmed("the exact residue of a number this large"));
        }
    }
    if real.fract() == 0.0 && modulus.fract() == 0.0 {
        return Ok(exact);
    }
    Ok(real - modulus * real_floor(quotient, context)?)
}

fn decimal_residue(
    modulus: &Decimal,
    number: &Decimal,
    context: &mut Context,
) -> Outcome<BigDecimal> {
    let quotient = decimal::quotient(number.exact(), modulus.exact());
    if decimal::nearly_equal(&decimal::nearest_whole(&quotient), &quotient, context)
        && tolerance(context) > 0.0
    {
        return Ok(BigDecimal::zero());
    }
    if decimal::exponent(&quotient) >= 34 {
        return Err(unconfirmed("the exact residue of a number this large"));
    }
    Ok(decimal::sum(
        number.exact(),
        &-(modulus.exact() * decimal::floor(&quotient)),
    ))
}

fn complex_residue(modulus: Complex, complex: Complex, context: &mut Context) -> Outcome<Complex> {
    let quotient = complex_quotient(complex, modulus);
    let nearest = Complex::new(quotient.re.round(), quotient.im.round());
    if is_near((quotient - nearest).norm(), quotient.norm(), context) {
        return Ok(Complex::ZERO);
    }
    Ok(complex - modulus * complex_floor(quotient, context)?)
}
