//! Cutting an array into enclosed pieces: dyadic `⊂` and `⊆`.

use std::iter::repeat_n;
use std::ops::Range;

use aplan_array::{Value, count};

use super::argument::{both_sides, counts, integer_list, shape_as_vector, wrong_rank};
use super::axis::{Axis, Lanes, with_length};
use super::build::{reserve, reserve_nested};
use crate::context::Context;
use crate::failure::{Failure, Outcome};

pub(super) fn partitioned_enclose(
    along: Axis,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let mut dividers = counts(integer_list(left, "left", context)?)?;
    let source = shape_as_vector(right);
    let axis = along.index(source.len(), context)?;
    let lanes = Lanes::new(&source, axis);
    if left.rank() == 0 {
        dividers = vec![dividers[0]; reserve(&[lanes.length], context)?];
    } else if dividers.len() > lanes.length + 1 {
        return Err(Failure::length(both_sides(left.shape(), &source)));
    }
    let number = reserve(
        &[dividers.iter().copied().fold(0, usize::saturating_add)],
        context,
    )?;
    let piece = |positions: Range<usize>| {
        let shape = with_length(&source, axis, positions.len());
        let blocks = if count(&shape) == 0 { 0 } else { lanes.outer };
        right.gather(
            &shape,
            (0..blocks).flat_map(|block| lanes.span(block, positions.clone())),
        )
    };
    if number == 0 {
        return Ok(Value::empty(&[0], &piece(0..0)));
    }
    reserve_nested(number, right.len() / number, context)?;
    let starts = dividers
        .iter()
        .enumerate()
        .flat_map(|(position, &times)| repeat_n(position, times));
    let ends = starts.clone().skip(1).chain([lanes.length]);
    Ok(Value::vector(
        starts
            .zip(ends)
            .map(|(start, end)| piece(start..end))
            .collect(),
    ))
}

pub(super) fn partition(
    along: Axis,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let keys = counts(integer_list(left, "left", context)?)?;
    if right.rank() == 0 {
        return Err(wrong_rank("at least a vector", "right", right));
    }
    let axis = along.index(right.rank(), context)?;
    let lanes = Lanes::new(right.shape(), axis);
    let pieces = match keys[..] {
        [key] => Vec::from_iter((key > 0 && lanes.length > 0).then_some(0..lanes.length)),
        _ if keys.len() == lanes.length => rising_runs(&keys),
        _ => return Err(Failure::length(both_sides(left.shape(), right.shape()))),
    };
    let shape = with_length(right.shape(), axis, pieces.len());
    let number = reserve(&shape, context)?;
    if number == 0 {
        return Ok(Value::empty(&shape, &right.gather(&[0], 0..0)));
    }
    reserve_nested(number, right.len() / number, context)?;
    let mut items = Vec::with_capacity(number);
    for block in 0..lanes.outer {
        for piece in &pieces {
            let span = lanes.span(block, piece.clone());
            let lane = |within| {
                right.gather(
                    &[piece.len()],
                    span.clone().skip(within).step_by(lanes.inner),
                )
            };
            items.extend((0..lanes.inner).map(lane));
        }
    }
    Ok(Value::from_items(&shape, items))
}

/// A piece starts wherever the key rises, and ends at the next rise or zero.
fn rising_runs(keys: &[usize]) -> Vec<Range<usize>> {
    let mut pieces: Vec<Range<usize>> = Vec::new();
    let mut previous = 0;
    for (position, &key) in keys.iter().enumerate() {
        if key > previous {
            pieces.push(position..position + 1);
        } else if let Some(piece) = pieces.last_mut().filter(|_| key > 0) {
            piece.end = position + 1;
        }
        previous = key;
    }
    pieces
}
