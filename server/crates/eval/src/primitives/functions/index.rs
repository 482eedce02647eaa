//! Selecting by index: brackets, `⌷` and pick.

use aplan_array::{Shape, Value};

use super::argument::{describe, integers, items, require_list, spell};
use super::axis::{axis_list, strides};
use super::build::{Builder, reserve};
use super::take::require_one_per_axis;
use super::unconfirmed;
use crate::context::Context;
use crate::failure::{Failure, Outcome};

/// Bracket indexing. `None` is an elided index.
pub(crate) fn index(array: &Value, indices: &[Option<Value>], context: &mut Context) -> Outcome {
    match indices {
        _ if matches!(array, Value::Namespace(_)) => Err(unconfirmed("indexing a namespace")),
        [None] => Ok(array.clone()),
        [Some(paths)] if !paths.is_simple() => reach(array, paths, context),
        _ if indices.len() != array.rank() => Err(wrong_count(indices.len(), array)),
        _ => cross_section(array, indices, context),
    }
}

pub(super) fn squad(
    axis: Option<&Value>,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    require_list(left, "left")?;
    let axes = match axis {
        Some(axis) => axis_list(axis, right.rank(), context)?,
        None if left.len() > right.rank() => {
            let (left, right) = (items(left.len()), describe(right.shape()));
            return Err(Failure::length(format!(
                "{left} on the left, more than the axes of {right}"
            )));
        }
        None => (0..left.len()).collect(),
    };
    require_one_per_axis(left.len(), axes.len())?;
    let mut indices = vec![None; right.rank()];
    for (axis, index) in axes.into_iter().zip(left.items()) {
        indices[axis] = Some(index);
    }
    cross_section(right, &indices, context)
}

pub(super) fn pick(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    require_list(left, "left")?;
    left.items().try_fold(right.clone(), |array, index| {
        item_at(&array, &index, context)
    })
}

/// Every combination of the indices, of which there is one array for each axis.
fn cross_section(array: &Value, indices: &[Option<Value>], context: &mut Context) -> Outcome {
    let mut shape = Shape::new();
    let mut chosen = Vec::with_capacity(indices.len());
    for (index, &length) in indices.iter().zip(array.shape()) {
        shape.extend_from_slice(
            index
                .as_ref()
                .map_or(std::slice::from_ref(&length), Value::shape),
        );
        chosen.push(
            index
                .as_ref()
                .map(|index| positions(index, length, context))
                .transpose()?,
        );
    }
    if reserve(&shape, context)? == 0 {
        return Ok(Value::empty(&shape, &array.first()));
    }
    let mut offsets = vec![0];
    for ((positions, &length), stride) in chosen
        .into_iter()
        .zip(array.shape())
        .zip(strides(array.shape()))
    {
        let positions = positions.unwrap_or_else(|| (0..length).collect());
        let along = |base: usize| {
            positions
                .iter()
                .map(move |position| base + position * stride)
        };
        offsets = offsets.into_iter().flat_map(along).collect();
    }
    Ok(array.gather(&shape, offsets.into_iter()))
}

/// Choose and reach indexing: each item of `paths` leads to one item.
fn reach(array: &Value, paths: &Value, context: &mut Context) -> Outcome {
    let number = reserve(paths.shape(), context)?;
    if number == 0 {
        return Ok(Value::empty(paths.shape(), &array.first()));
    }
    let mut result = Builder::new(number);
    for path in paths.items() {
        result.push(
            if path.is_simple() && (path.is_empty() || array.rank() != 1) {
                item_at(array, &path, context)?
            } else {
                pick(&path, array, context)?
            },
        );
    }
    Ok(result.finish(paths.shape()))
}

/// The item at `index`, which has one number for each axis.
fn item_at(array: &Value, index: &Value, context: &mut Context) -> Outcome {
    if index.rank() > 1 {
        return Err(Failure::rank(format!(
            "an index cannot be {}",
            describe(index.shape())
        )));
    }
    if index.len() != array.rank() {
        return Err(wrong_count(index.len(), array));
    }
    context.budget.spend(1)?;
    let mut offset: usize = 0;
    for (number, &length) in integers(index, context)?.into_iter().zip(array.shape()) {
        // The offset can wrap only for an empty array, where some index fails before it is used.
        offset = offset
            .wrapping_mul(length)
            .wrapping_add(position(number, length, context)?);
    }
    Ok(array.item(offset))
}

fn positions(index: &Value, length: usize, context: &mut Context) -> Outcome<Vec<usize>> {
    let numbers = integers(index, context)?;
    numbers
        .into_iter()
        .map(|number| position(number, length, context))
        .collect()
}

fn position(number: i64, length: usize, context: &mut Context) -> Outcome<usize> {
    let outside = || {
        Failure::index(format!(
            "index {} is outside an axis of length {length}",
            spell(number)
        ))
    };
    // An index that fits neither origin is an error whatever `⎕IO` is.
    if length == 0 || !(0..=length as i64).contains(&number) {
        return Err(outside());
    }
    let position = usize::try_from(number - i64::from(context.io())).ok();
    position
        .filter(|&position| position < length)
        .ok_or_else(outside)
}

fn wrong_count(indices: usize, array: &Value) -> Failure {
    let noun = if indices == 1 { "index" } else { "indices" };
    Failure::rank(format!("{indices} {noun} for {}", describe(array.shape())))
}
