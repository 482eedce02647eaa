//! `+ - × ÷` in both valences, and magnitude.

use aplan_array::{Complex, Value};
use bigdecimal::Signed;

use super::decimal;
use super::number::{Number, Pair, complex_result, number, pair, real_result};
use super::pervade::map_leaves;
use crate::context::{Context, MAX_TOLERANCE};
use crate::failure::{Cause, Failure, Outcome};
use crate::primitives::functions::unconfirmed;

/// The result of exact arithmetic on two integers, if it is an integer too.
fn int_result(
    left: &Value,
    right: &Value,
    operation: fn(i32, i32) -> Option<i32>,
) -> Option<Value> {
    operation(left.as_int()?, right.as_int()?).map(Value::Int)
}

pub(in crate::primitives::functions) fn plus(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let Some(sum) = int_result(left, right, i32::checked_add) {
        return Ok(sum);
    }
    match pair(left, right, context)? {
        Pair::Real(left, right) => real_result(left + right, context),
        Pair::Decimal(left, right) => decimal::result(decimal::sum(left.exact(), right.exact())),
        Pair::Complex(left, right) => complex_result(left + right),
    }
}

pub(in crate::primitives::functions) fn minus(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let Some(difference) = int_result(left, right, i32::checked_sub) {
        return Ok(difference);
    }
    match pair(left, right, context)? {
        Pair::Real(left, right) => real_result(left - right, context),
        Pair::Decimal(left, right) => decimal::result(decimal::sum(left.exact(), &-right.exact())),
        Pair::Complex(left, right) => complex_result(left - right),
    }
}

pub(in crate::primitives::functions) fn times(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if let Some(product) = int_result(left, right, i32::checked_mul) {
        return Ok(product);
    }
    match pair(left, right, context)? {
        Pair::Real(left, right) => real_result(left * right, context),
        Pair::Decimal(left, right) => decimal::result(left.exact() * right.exact()),
        Pair::Complex(left, right) => complex_result(left * right),
    }
}

pub(in crate::primitives::functions) fn divide(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let quotient = match pair(left, right, context)? {
        _ if right.as_int() == Some(0) => divide_by_zero(left, context),
        Pair::Real(left, right) => real_result(left / right, context),
        Pair::Decimal(left, right) => {
            decimal::result(decimal::quotient(left.exact(), right.exact()))
        }
        Pair::Complex(left, right) => complex_result(complex_quotient(left, right)),
    };
    // Dyalog's own tests have 0 for `1÷1E¯309` under `⎕DIV←1`, but show no rule for other overflows.
    let is_error = |failure: &Failure| matches!(failure.cause, Cause::Error(_));
    match quotient {
        Err(failure) if is_error(&failure) && context.div() == 1 => {
            Err(unconfirmed("a quotient this large under `⎕DIV←1`"))
        }
        quotient => quotient,
    }
}

/// Dyalog takes a float within `⎕CT` of zero for zero here, so `5E¯15÷0` is 1 as `0÷0` is. Its own
/// tests show that, though its manual does not say so.
fn divide_by_zero(left: &Value, context: &mut Context) -> Outcome {
    if context.div() == 1 {
        return Ok(0.into());
    }
    let size = left.as_complex().map_or(f64::MAX, Complex::norm);
    let is_tiny = size <= MAX_TOLERANCE && size > 0.0 && size <= context.ct();
    match left {
        _ if left.as_int() == Some(0) => Ok(1.into()),
        Value::Float(_) if is_tiny && size < context.ct() && !context.decimal() => Ok(1.into()),
        _ if is_tiny => Err(unconfirmed("so small a number divided by zero")),
        _ => Err(Failure::domain("division by zero")),
    }
}

/// Complex division. Scaling by a power of two first loses nothing, and keeps the squares in range.
pub(super) fn complex_quotient(left: Complex, right: Complex) -> Complex {
    if right.im == 0.0 {
        return left / right.re;
    }
    let scale = libm::ldexp(1.0, libm::ilogb(right.re.abs().max(right.im.abs())));
    (left / scale) / (right / scale)
}

pub(in crate::primitives::functions) fn conjugate(right: &Value, context: &mut Context) -> Outcome {
    let conjugate = |leaf: &Value, _: &mut Context| match leaf {
        Value::Complex(complex) => Ok(complex.conj().into()),
        other => Ok(other.clone()),
    };
    map_leaves(&conjugate, right, context)
}

pub(super) fn negate(right: &Value, context: &mut Context) -> Outcome {
    minus(&0.into(), right, context)
}

pub(super) fn reciprocal(right: &Value, context: &mut Context) -> Outcome {
    divide(&1.into(), right, context)
}

pub(super) fn direction(right: &Value, context: &mut Context) -> Outcome {
    if let Value::Int(int) = right {
        return Ok(int.signum().into());
    }
    match number(right, context)? {
        Number::Real(real) => Ok((i32::from(real > 0.0) - i32::from(real < 0.0)).into()),
        Number::Decimal(decimal) => decimal::result(decimal.exact().signum()),
        Number::Complex(_) => divide(right, &magnitude(right, context)?, context),
    }
}

pub(in crate::primitives::functions) fn magnitude(right: &Value, context: &mut Context) -> Outcome {
    match number(right, context)? {
        Number::Real(real) => Ok(real.abs().into()),
        Number::Decimal(decimal) => decimal::result(decimal.exact().abs()),
        Number::Complex(complex) => complex_result(complex.norm().into()),
    }
}
