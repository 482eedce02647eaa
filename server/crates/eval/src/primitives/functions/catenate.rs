//! Catenate and laminate: dyadic `,` and `⍪`.

use aplan_array::{Shape, Value};

use super::argument::{both_sides, mismatch};
use super::axis::{Axis, Lanes, new_axis, with_length};
use super::build::{Builder, reserve};
use crate::context::Context;
use crate::failure::{Failure, Outcome};

pub(super) fn catenate(along: Axis, left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let larger = if left.rank() > right.rank() {
        left
    } else {
        right
    }
    .shape();
    if let Axis::Given(axis) = along
        && let Some(place) = new_axis(axis, larger.len(), context)?
    {
        if left.rank() > 0 && right.rank() > 0 && left.shape() != right.shape() {
            return Err(mismatch(left.shape(), right.shape()));
        }
        return join(
            [(left, 1), (right, 1)],
            &with_unit_axis(larger, place),
            place,
            context,
        );
    }
    let larger = if larger.is_empty() { &[1] } else { larger };
    let axis = along.index(larger.len(), context)?;
    let slice = with_length(larger, axis, 1);
    let length_along = |side: &Value| {
        let (fits, length) = match side.rank() {
            0 => (true, 1),
            rank if rank == larger.len() => (
                with_length(side.shape(), axis, 1) == slice,
                side.shape()[axis],
            ),
            rank if rank + 1 == larger.len() => (with_unit_axis(side.shape(), axis) == slice, 1),
            _ => return Err(mismatch(left.shape(), right.shape())),
        };
        fits.then_some(length)
            .ok_or_else(|| Failure::length(both_sides(left.shape(), right.shape())))
    };
    let sides = [(left, length_along(left)?), (right, length_along(right)?)];
    join(sides, &slice, axis, context)
}

fn with_unit_axis(shape: &[usize], place: usize) -> Shape {
    let mut shape = Shape::from(shape);
    shape.insert(place, 1);
    shape
}

/// Joins two arrays, each given with its length along `axis`. `slice` has the other lengths.
pub(super) fn join(
    sides: [(&Value, usize); 2],
    slice: &[usize],
    axis: usize,
    context: &mut Context,
) -> Outcome {
    let [(left, left_length), (right, right_length)] = sides;
    let shape = with_length(slice, axis, left_length + right_length);
    let items = reserve(&shape, context)?;
    if items == 0 {
        let model = if left_length == 0 && right_length > 0 {
            right
        } else {
            left
        };
        return Ok(Value::empty(&shape, &model.first()));
    }
    let lanes = Lanes::new(&shape, axis);
    let mut result = Builder::new(items);
    for block in 0..lanes.outer {
        for (side, length) in sides {
            let span = Lanes { length, ..lanes }.span(block, 0..length);
            if side.rank() == 0 {
                result.repeat(&side.first(), span.len());
            } else {
                result.copy(side, span);
            }
        }
    }
    Ok(result.finish(&shape))
}
