//! The total ordering of arrays. It is exact, and covers everything but namespaces.

use std::cmp::Ordering;

use aplan_array::{Data, Value};

/// Compares `size` items of two arrays in turn, starting from an offset in each.
pub(super) fn compare_runs(
    (left, left_start): (&Value, usize),
    (right, right_start): (&Value, usize),
    size: usize,
) -> Ordering {
    let (one, other) = (
        left_start..left_start + size,
        right_start..right_start + size,
    );
    match (left.data(), right.data()) {
        (Some(Data::Int(left)), Some(Data::Int(right))) => left[one].cmp(&right[other]),
        (Some(Data::Char(left)), Some(Data::Char(right))) => left[one].cmp(&right[other]),
        (Some(Data::Float(left)), Some(Data::Float(right))) => left[one]
            .partial_cmp(&right[other])
            .unwrap_or(Ordering::Equal),
        _ => one
            .zip(other)
            .map(|(one, other)| compare(&left.item(one), &right.item(other)))
            .find(|order| order.is_ne())
            .unwrap_or(Ordering::Equal),
    }
}

fn compare(left: &Value, right: &Value) -> Ordering {
    if left.is_simple_scalar() && right.is_simple_scalar() {
        return compare_scalars(left, right);
    }
    // Compare as if both were padded to one shape. The first padding falls on the last axis where
    // the lengths differ, and sorts before any item.
    let length = |array: &Value, back| array.shape().iter().nth_back(back).copied().unwrap_or(1);
    let (mut common, mut by_shape) = (1usize, Ordering::Equal);
    for back in 0..left.rank().max(right.rank()) {
        let (left, right) = (length(left, back), length(right, back));
        common = common.saturating_mul(left.min(right));
        by_shape = left.cmp(&right);
        if by_shape.is_ne() {
            break;
        }
    }
    let by_items = match (left.is_empty(), right.is_empty()) {
        (false, false) => compare_runs((left, 0), (right, 0), common),
        (true, true) => compare(&left.first(), &right.first()),
        (left_is_empty, right_is_empty) => right_is_empty.cmp(&left_is_empty),
    };
    by_items.then(by_shape).then(left.rank().cmp(&right.rank()))
}

fn compare_scalars(left: &Value, right: &Value) -> Ordering {
    let class = |scalar: &Value| (scalar.as_char(), scalar.is_number());
    if !left.is_number() || !right.is_number() {
        return class(left).cmp(&class(right));
    }
    let parts = |number: &Value| match number {
        Value::Complex(complex) => (Value::Float(complex.re), complex.im),
        real => (real.clone(), 0.0),
    };
    let ((left, left_imaginary), (right, right_imaginary)) = (parts(left), parts(right));
    let by_real = if matches!(left, Value::Decimal(_)) || matches!(right, Value::Decimal(_)) {
        left.as_decimal().partial_cmp(&right.as_decimal())
    } else {
        left.as_float().partial_cmp(&right.as_float())
    };
    by_real
        .unwrap_or(Ordering::Equal)
        .then(left_imaginary.total_cmp(&right_imaginary))
}
