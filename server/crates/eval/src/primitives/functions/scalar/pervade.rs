//! Scalar extension, and the descent to the simple scalars of nested arguments.

use aplan_array::{Shape, Value};

use super::{Dyadic, Monadic};
use crate::context::Context;
use crate::failure::{Cause, Failure, Outcome};
use crate::primitives::functions::argument::{both_sides, paired};
use crate::primitives::functions::axis::{axis_list, offsets, select, strides};
use crate::primitives::functions::build::{Builder, reserve, reserve_nested};
use crate::primitives::functions::unconfirmed;

pub(in crate::primitives::functions) fn map(
    kernel: Monadic,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if right.is_empty() {
        reserve_nested(1, 0, context)?;
        let prototype = map(|_, _| Ok(0.into()), &right.first(), context)?;
        return Ok(Value::empty(right.shape(), &prototype));
    }
    map_leaves(
        &|leaf, context| match leaf {
            Value::Array(_) => map(kernel, leaf, context),
            _ => kernel(leaf, context),
        },
        right,
        context,
    )
}

/// Applies `function` to each simple scalar and each empty array in `array`.
pub(crate) fn map_leaves(
    function: &impl Fn(&Value, &mut Context) -> Outcome,
    array: &Value,
    context: &mut Context,
) -> Outcome {
    if array.is_simple_scalar() || array.is_empty() {
        return function(array, context);
    }
    reserve_nested(1, array.len(), context)?;
    let mut result = Builder::new(array.len());
    for item in array.items() {
        result.push(map_leaves(function, &item, context)?);
    }
    Ok(result.finish(array.shape()))
}

pub(in crate::primitives::functions) fn zip(
    kernel: Dyadic,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    if left.is_simple_scalar() && right.is_simple_scalar() {
        return kernel(left, right, context);
    }
    let shape = paired(left.shape(), right.shape())?;
    let items = aplan_array::count(shape);
    reserve_nested(1, items, context)?;
    if items == 0 {
        return Ok(Value::empty(shape, &prototype(left, right, context)?));
    }
    let (left_step, right_step) = (usize::from(left.len() > 1), usize::from(right.len() > 1));
    let mut result = Builder::new(items);
    for index in 0..items {
        let (left, right) = (left.item(index * left_step), right.item(index * right_step));
        result.push(zip(kernel, &left, &right, context)?);
    }
    Ok(result.finish(shape))
}

/// The prototype of an empty result: zeros, in the structure that the first items would give.
fn prototype(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    zip(
        |_, _, _| Ok(0.into()),
        &left.first(),
        &right.first(),
        context,
    )
    .map_err(|failure| match failure.cause {
        Cause::Error(_) => unconfirmed("empty arrays whose prototypes do not conform"),
        _ => failure,
    })
}

/// Applies `kernel` with an axis: `axis` says which axes of the higher-rank argument the other has.
pub(in crate::primitives::functions) fn zip_along(
    kernel: Dyadic,
    axis: &Value,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let left_is_lower = left.rank() <= right.rank();
    let (lower, higher) = if left_is_lower {
        (left, right)
    } else {
        (right, left)
    };
    let shape = higher.shape();
    let axes = axis_list(axis, shape.len(), context)?;
    if lower.rank() == 0 {
        return zip(kernel, left, right, context);
    }
    if lower.shape() != &select(shape, &axes)[..] {
        if lower.len() == 1 || axes.len() != lower.rank() {
            return Err(unconfirmed(
                "axes that do not fit the argument of lower rank",
            ));
        }
        let sides = both_sides(left.shape(), right.shape());
        return Err(Failure::length(format!(
            "{sides}, which differ along the axis"
        )));
    }
    let mut steps = Shape::from_elem(0, shape.len());
    for (axis, stride) in axes.into_iter().zip(strides(lower.shape())) {
        steps[axis] = stride;
    }
    reserve(shape, context)?;
    let stretched = lower.gather(shape, offsets(shape, &steps));
    if left_is_lower {
        zip(kernel, &stretched, right, context)
    } else {
        zip(kernel, left, &stretched, context)
    }
}
