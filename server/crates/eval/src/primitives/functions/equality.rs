//! Tolerant equality of scalars, and match.

use std::sync::Arc;

use aplan_array::{Data, Value};

use super::scalar::{Pair, pair};
use super::unconfirmed;
use crate::context::{Context, MAX_TOLERANCE};
use crate::failure::Outcome;

/// `⎕CT`, or `⎕DCT` under decimal arithmetic.
pub(super) fn tolerance(context: &mut Context) -> f64 {
    if context.system.decimal && context.decimal() {
        context.dct()
    } else {
        context.ct()
    }
}

/// Whether two numbers `distance` apart are tolerantly equal, where `magnitude` is the larger's.
/// The tolerance is read only if it could make a difference.
pub(super) fn is_near(distance: f64, magnitude: f64, context: &mut Context) -> bool {
    distance == 0.0
        || (distance <= MAX_TOLERANCE * magnitude && distance <= tolerance(context) * magnitude)
}

pub(super) fn floats_equal(left: f64, right: f64, context: &mut Context) -> bool {
    is_near((left - right).abs(), left.abs().max(right.abs()), context)
}

/// `=` between simple scalars.
pub(super) fn equal(left: &Value, right: &Value, context: &mut Context) -> Outcome<bool> {
    if let (Value::Int(left), Value::Int(right)) = (left, right) {
        return Ok(left == right);
    }
    if left == right || !left.is_number() || !right.is_number() {
        return Ok(left == right);
    }
    Ok(match pair(left, right, context)? {
        Pair::Real(left, right) => floats_equal(left, right, context),
        Pair::Complex(left, right) => {
            // Halved, since the magnitude of finite parts can overflow.
            let (left, right) = (left / 2.0, right / 2.0);
            let (distance, magnitude) = ((left - right).norm(), left.norm().max(right.norm()));
            let is_equal = is_near(distance, magnitude, context);
            // The manual says that `⎕DCT` applies here. Dyalog's own tests of `∪` show `⎕CT`.
            let is_close = distance <= MAX_TOLERANCE * magnitude;
            if is_close
                && context.system.decimal
                && is_equal != (distance <= context.ct() * magnitude)
            {
                return Err(unconfirmed("nearly equal complex numbers under `⎕FR←1287`"));
            }
            is_equal
        }
        Pair::Decimal(left, right) => super::scalar::decimals_equal(&left, &right, context),
    })
}

pub(super) fn matches(left: &Value, right: &Value, context: &mut Context) -> Outcome<bool> {
    match (left, right) {
        (Value::Array(one), Value::Array(other)) if Arc::ptr_eq(one, other) => Ok(true),
        (Value::Array(_), Value::Array(_)) if left.shape() == right.shape() => {
            if left.is_empty() {
                context.budget.spend(1)?;
                return matches(&left.first(), &right.first(), context);
            }
            runs_match((left, 0), (right, 0), left.len(), context)
        }
        (Value::Array(_), _) | (_, Value::Array(_)) => Ok(false),
        _ => equal(left, right, context),
    }
}

/// Whether `size` items of two arrays match, starting from an offset in each.
pub(super) fn runs_match(
    (left, left_start): (&Value, usize),
    (right, right_start): (&Value, usize),
    size: usize,
    context: &mut Context,
) -> Outcome<bool> {
    fn common<T: PartialEq>(left: &[T], right: &[T], size: usize) -> usize {
        left.iter()
            .zip(right)
            .take(size)
            .take_while(|(left, right)| left == right)
            .count()
    }
    let same = match (left.data(), right.data()) {
        (Some(Data::Int(left)), Some(Data::Int(right))) => {
            common(&left[left_start..], &right[right_start..], size)
        }
        (Some(Data::Char(left)), Some(Data::Char(right))) => {
            common(&left[left_start..], &right[right_start..], size)
        }
        _ => {
            for offset in 0..size {
                context.budget.spend(1)?;
                if !matches(
                    &left.item(left_start + offset),
                    &right.item(right_start + offset),
                    context,
                )? {
                    return Ok(false);
                }
            }
            return Ok(true);
        }
    };
    context.budget.spend(same as u64 + 1)?;
    Ok(same == size)
}
