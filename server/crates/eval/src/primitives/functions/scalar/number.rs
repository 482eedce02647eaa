//! Converts scalars to the representation that `⎕FR` computes in, and results back to values.

use aplan_array::{Complex, Decimal, Value};

use crate::context::Context;
use crate::failure::{Failure, Outcome};
use crate::primitives::functions::argument::expected;
use crate::primitives::functions::unconfirmed;

/// What one operation on a decimal costs, in steps.
pub(in crate::primitives::functions) const DECIMAL_STEPS: u64 = 60;

pub(super) enum Number {
    Real(f64),
    Decimal(Decimal),
    Complex(Complex),
}

pub(in crate::primitives::functions) enum Pair {
    Real(f64, f64),
    Decimal(Decimal, Decimal),
    Complex(Complex, Complex),
}

pub(super) fn number(item: &Value, context: &mut Context) -> Outcome<Number> {
    match item {
        Value::Complex(complex) => Ok(Number::Complex(*complex)),
        _ if is_decimal(context) => decimal(item, context).map(Number::Decimal),
        _ => float(item, context).map(Number::Real),
    }
}

pub(in crate::primitives::functions) fn pair(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome<Pair> {
    Ok(
        if matches!(left, Value::Complex(_)) || matches!(right, Value::Complex(_)) {
            Pair::Complex(complex(left, context)?, complex(right, context)?)
        } else if is_decimal(context) {
            Pair::Decimal(decimal(left, context)?, decimal(right, context)?)
        } else {
            Pair::Real(float(left, context)?, float(right, context)?)
        },
    )
}

/// Whether arithmetic is decimal. The binary default is not recorded as a dependence on `⎕FR`.
pub(super) fn is_decimal(context: &mut Context) -> bool {
    context.system.decimal && context.decimal()
}

pub(super) fn float(item: &Value, context: &mut Context) -> Outcome<f64> {
    match item {
        Value::Int(int) => Ok(f64::from(*int)),
        Value::Float(float) => Ok(*float),
        Value::Decimal(_) => {
            context.budget.spend(DECIMAL_STEPS)?;
            context.decimal();
            item.as_float().ok_or_else(too_large)
        }
        _ => Err(expected("a number", item)),
    }
}

pub(super) fn complex(item: &Value, context: &mut Context) -> Outcome<Complex> {
    match item {
        Value::Complex(complex) => Ok(*complex),
        _ => float(item, context).map(Complex::from),
    }
}

fn decimal(item: &Value, context: &mut Context) -> Outcome<Decimal> {
    context.budget.spend(DECIMAL_STEPS)?;
    item.as_decimal().ok_or_else(|| expected("a number", item))
}

/// A float result. An overflow depends on `⎕FR`, since decimals have a wider range.
pub(super) fn real_result(float: f64, context: &mut Context) -> Outcome {
    if float.is_finite() {
        return Ok(float.into());
    }
    context.decimal();
    Err(too_large())
}

pub(super) fn complex_result(complex: Complex) -> Outcome {
    // Adding zero clears the sign of a zero, which would pick the wrong side of a branch cut.
    complex
        .is_finite()
        .then(|| (complex + Complex::ZERO).into())
        .ok_or_else(too_large)
}

/// Declines a result with one part far smaller than the other. It is for formulas that are precise
/// only relative to the magnitude, where the smaller part's digits would be noise.
pub(super) fn require_balanced(complex: Complex) -> Outcome<Complex> {
    let smaller = complex.re.abs().min(complex.im.abs());
    if smaller != 0.0 && smaller < 1e-4 * complex.norm() {
        return Err(unconfirmed(
            "the digits of so small a part of a complex number",
        ));
    }
    Ok(complex)
}

pub(super) fn too_large() -> Failure {
    Failure::domain("the number is too large")
}
