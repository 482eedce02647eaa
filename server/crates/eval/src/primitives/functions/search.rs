//! Searches and sets: `⍳ ∊ ⍷ ≠ ∪ ∩ ~`.

use aplan_array::{Shape, Value, count};

use super::argument::{require_list, shape_as_vector};
use super::axis::{Axis, offsets, strides, with_length};
use super::build::{index_array, int_array, reserve};
use super::catenate::catenate;
use super::cells::Cells;
use super::equality::runs_match;
use super::lookup::first_matches;
use crate::context::Context;
use crate::failure::Outcome;

pub(super) fn index_of(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let (among, sought) = Cells::alike(left, right)?;
    let found = first_matches(among, sought, context)?;
    Ok(index_array(sought.frame, found, 0, context))
}

pub(super) fn membership(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let found = are_members(left, right, context)?;
    Ok(int_array(left.shape(), found.into_iter().map(i32::from)))
}

pub(super) fn without(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    require_list(left, "left")?;
    let found = are_members(left, right, context)?;
    keep(left, &found, false, context)
}

pub(super) fn intersection(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    require_list(left, "left")?;
    require_list(right, "right")?;
    let found = are_members(left, right, context)?;
    keep(left, &found, true, context)
}

pub(super) fn union(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    require_list(left, "left")?;
    require_list(right, "right")?;
    let new = without(right, left, context)?;
    catenate(Axis::Last, left, &new, context)
}

pub(super) fn unique_mask(right: &Value, context: &mut Context) -> Outcome {
    let firsts = are_first(right, context)?;
    Ok(int_array(
        &[firsts.len()],
        firsts.into_iter().map(i32::from),
    ))
}

pub(super) fn unique(right: &Value, context: &mut Context) -> Outcome {
    let firsts = are_first(right, context)?;
    keep(right, &firsts, true, context)
}

pub(super) fn find(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let mut found = vec![0; reserve(right.shape(), context)?];
    if left.rank() <= right.rank() && !right.is_empty() {
        let shape = shape_as_vector(right);
        let mut pattern = Shape::from_elem(1, shape.len() - left.rank());
        pattern.extend_from_slice(left.shape());
        let room = |(&length, &size): (&usize, &usize)| (length + 1).saturating_sub(size.max(1));
        let corners: Shape = shape.iter().zip(&pattern).map(room).collect();
        let strides = strides(&shape);
        let (rows, width) = pattern.split_at(pattern.len() - 1);
        let width = count(width);
        let rows: Vec<usize> = if left.is_empty() || count(&corners) == 0 {
            Vec::new()
        } else {
            offsets(rows, &strides).collect()
        };
        'corners: for corner in offsets(&corners, &strides) {
            for (row, offset) in rows.iter().enumerate() {
                if !runs_match(
                    (left, row * width),
                    (right, corner + offset),
                    width,
                    context,
                )? {
                    continue 'corners;
                }
            }
            found[corner] = 1;
        }
    }
    Ok(int_array(right.shape(), found.into_iter()))
}

/// Whether each item of `sought` is an item of `among`.
fn are_members(sought: &Value, among: &Value, context: &mut Context) -> Outcome<Vec<bool>> {
    let found = first_matches(Cells::items(among), Cells::items(sought), context)?;
    Ok(found.into_iter().map(|at| at < among.len()).collect())
}

/// For each major cell, the position of the first that matches it.
pub(crate) fn first_occurrences(array: &Value, context: &mut Context) -> Outcome<Vec<usize>> {
    let cells = Cells::major(array);
    first_matches(cells, cells, context)
}

/// Whether each major cell matches none before it.
fn are_first(array: &Value, context: &mut Context) -> Outcome<Vec<bool>> {
    let found = first_occurrences(array, context)?;
    let is_first = |(cell, first)| cell == first;
    Ok(found.into_iter().enumerate().map(is_first).collect())
}

/// The major cells of `array` whose mark is `wanted`.
fn keep(array: &Value, marks: &[bool], wanted: bool, context: &mut Context) -> Outcome {
    let cells = Cells::major(array);
    let kept = (0..marks.len()).filter(|&cell| marks[cell] == wanted);
    let shape = with_length(&shape_as_vector(array), 0, kept.clone().count());
    reserve(&shape, context)?;
    Ok(array.gather(&shape, kept.flat_map(|cell| cells.span(cell))))
}
