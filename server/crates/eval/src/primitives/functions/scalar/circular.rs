//! Pi times, and the circular functions: `○`.

use std::f64::consts::PI;

use aplan_array::{Complex, Decimal, Value};
use bigdecimal::{BigDecimal, One, Signed, Zero};

use super::arithmetic::{complex_quotient, magnitude};
use super::decimal::{self, quotient, sum};
use super::number::{Number, complex, complex_result, number, real_result, require_balanced};
use super::power::{TRANSCENDENTAL_STEPS, complex_exponential, complex_root};
use super::series::{self, arctangent, cosine, logarithm, product, sine, square_root};
use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::primitives::functions::argument::{expected, whole};
use crate::primitives::functions::unconfirmed;

pub(super) fn pi_times(right: &Value, context: &mut Context) -> Outcome {
    match number(right, context)? {
        Number::Real(real) => real_result(PI * real, context),
        // Dyalog multiplies by π rounded to 34 digits.
        Number::Decimal(number) => decimal::result(series::pi().with_prec(34) * number.exact()),
        Number::Complex(complex) => complex_result(complex * PI),
    }
}

pub(super) fn circular(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let function = whole(left, context)?.filter(|function| function.abs() <= 12);
    let function = function.ok_or_else(|| expected("a whole number from ¯12 to 12", left))?;
    context.budget.spend(TRANSCENDENTAL_STEPS)?;
    let number = number(right, context)?;
    match (function, &number) {
        (-9, _) | (-10 | 9, Number::Real(_) | Number::Decimal(_)) => return Ok(right.clone()),
        (10, _) => return magnitude(right, context),
        (-7, _) if matches!(right, Value::Int(-1 | 1)) => {
            return Err(Failure::domain(
                "the inverse hyperbolic tangent of ±1 is infinite",
            ));
        }
        (_, Number::Real(real)) => {
            if let Some(result) = of_real(function, *real) {
                return real_result(result, context);
            }
        }
        (_, Number::Decimal(number)) => {
            if let Some(result) = of_decimal(function, number, context)? {
                return decimal::result(result);
            }
        }
        (_, Number::Complex(_)) => {}
    }
    complex_result(of_complex(function, complex(right, context)?)?)
}

/// The circular `function` of a real number. `None` where the result is complex.
fn of_real(function: i64, real: f64) -> Option<f64> {
    let size = real.abs();
    Some(match function {
        0 if size <= 1.0 => (1.0 - real * real).sqrt(),
        1 => real.sin(),
        2 => real.cos(),
        3 => real.tan(),
        4 => real.hypot(1.0),
        5 => real.sinh(),
        6 => real.cosh(),
        7 => real.tanh(),
        -1 if size <= 1.0 => real.asin(),
        -2 if size <= 1.0 => real.acos(),
        -3 => real.atan(),
        -4 if size > 1e100 => real,
        -4 if size >= 1.0 => (real * real - 1.0).sqrt().copysign(real),
        -5 => libm::asinh(real),
        -6 if real >= 1.0 => libm::acosh(real),
        -7 if size < 1.0 => libm::atanh(real),
        _ => return None,
    })
}

/// The circular `function` of a decimal. `None` where complex arithmetic is needed.
fn of_decimal(
    function: i64,
    number: &Decimal,
    context: &mut Context,
) -> Outcome<Option<BigDecimal>> {
    if matches!(function, -7..=-5 | 5..=7) && series::is_extreme(number) {
        return Err(unconfirmed("a hyperbolic function of so extreme a decimal"));
    }
    let (number, one) = (number.exact(), &BigDecimal::one());
    let (size, square) = (&number.abs(), product(number, number));
    let (above, below) = (sum(one, &square), sum(one, &-&square));
    let signed = |size: BigDecimal| size * number.signum();
    Ok(Some(match function {
        0 if size <= one => square_root(&below, context)?,
        1 => sine(number, context)?,
        2 => cosine(number, context)?,
        3 => quotient(&sine(number, context)?, &cosine(number, context)?),
        4 => square_root(&above, context)?,
        7 if decimal::exponent(size) > 2 => signed(one.clone()),
        5..=7 => {
            let rising = series::exponential(size, context)?;
            let falling = quotient(one, &rising);
            let (sinh, cosh) = (
                signed(sum(&rising, &-&falling).half()),
                sum(&rising, &falling).half(),
            );
            match function {
                5 => sinh,
                6 => cosh,
                _ => quotient(&sinh, &cosh),
            }
        }
        -2 if number.is_one() => BigDecimal::zero(),
        -1 | -2 if size <= one => {
            let half_tangent = quotient(number, &sum(one, &square_root(&below, context)?));
            let arcsine = arctangent(&half_tangent, context)?.double();
            if function == -1 {
                arcsine
            } else {
                sum(&series::pi().half(), &-arcsine)
            }
        }
        -3 => arctangent(number, context)?,
        -4 if size >= one => signed(square_root(&-below, context)?),
        -5 => signed(logarithm(
            &sum(size, &square_root(&above, context)?),
            context,
        )?),
        -6 if number >= one => logarithm(&sum(number, &square_root(&-below, context)?), context)?,
        -7 if size < one => logarithm(&quotient(&(one + number), &(one - number)), context)?.half(),
        12 if number.is_negative() => series::pi(),
        _ => return Ok(None),
    }))
}

fn of_complex(function: i64, number: Complex) -> Outcome<Complex> {
    let is_on_cut = match function {
        -1 | -2 | -7 => number.im == 0.0,
        -3 | -5 => number.re == 0.0 && number.im.abs() >= 1.0,
        _ => false,
    };
    if is_on_cut {
        return Err(unconfirmed(
            "an inverse circular function on its branch cut",
        ));
    }
    // The textbook formulas lose digits to cancellation outside this range.
    if matches!(function, -7..=-5 | -3..=-1)
        && !(1e-3..1e3).contains(&number.norm())
        && number != Complex::ZERO
    {
        return Err(unconfirmed(
            "an inverse circular function of so extreme a complex number",
        ));
    }
    let square = number * number;
    let result = match function {
        0 => complex_root(1.0 - square),
        1 => number.sin(),
        2 => number.cos(),
        3 => number.tan(),
        4 => complex_root(1.0 + square),
        5 => number.sinh(),
        6 => number.cosh(),
        7 => number.tanh(),
        8 => complex_root(-1.0 - square),
        9 => number.re.into(),
        11 => number.im.into(),
        12 => (number + Complex::ZERO).arg().into(),
        -1 => number.asin(),
        -2 => number.acos(),
        -3 => number.atan(),
        -4 => (number + 1.0) * complex_root(complex_quotient(number - 1.0, number + 1.0)),
        -5 => number.asinh(),
        -6 if number.im == 0.0 && number.re >= -1.0 => Complex::new(0.0, number.re.acos()),
        -6 => number.acosh(),
        -7 => number.atanh(),
        -8 => -complex_root(-1.0 - square),
        -10 => number.conj(),
        -11 => number * Complex::I,
        _ => complex_exponential(number * Complex::I),
    };
    if !result.is_finite() {
        return Err(unconfirmed("a circular function of a number this large"));
    }
    if (-7..=-1).contains(&function) {
        return require_balanced(number).and(require_balanced(result));
    }
    Ok(result)
}
