//! Functions that depend on order: `⍋ ⍒` and dyadic `⍸`.

use std::collections::HashMap;

use aplan_array::{Data, Shape, Storage, Value};

use super::argument::{describe, wrong_rank};
use super::axis::strides;
use super::build::{index_array, int_array, reserve};
use super::cells::Cells;
use super::order::compare_runs;
use super::unconfirmed;
use crate::context::Context;
use crate::failure::{Failure, Outcome};

/// How many comparisons of integer keys cost one step.
const COMPARISONS_PER_STEP: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Direction {
    Up,
    Down,
}

pub(super) fn grade(direction: Direction, right: &Value, context: &mut Context) -> Outcome {
    if right.rank() == 0 {
        return Err(wrong_rank("at least a vector", "right", right));
    }
    let cells = Cells::major(right);
    if cells.size == 1
        && context.takes_shortcuts()
        && let Some(order) = grade_scalars(direction, right, context)?
    {
        return Ok(index_array(cells.frame, order, 0, context));
    }
    let mut order: Vec<usize> = (0..reserve(cells.frame, context)?).collect();
    charge_comparisons(cells, cells.count, context)?;
    let compare = |one, other| compare_runs(cells.run(one), cells.run(other), cells.size);
    order.sort_by(|&one, &other| match direction {
        Direction::Up => compare(one, other),
        Direction::Down => compare(other, one),
    });
    Ok(index_array(cells.frame, order, 0, context))
}

/// Grades a typed vector by sorting integer keys: the item in the high bits, and its index in the
/// low bits to keep the sort stable.
fn grade_scalars(
    direction: Direction,
    right: &Value,
    context: &mut Context,
) -> Outcome<Option<Vec<usize>>> {
    fn sorted<K: Ord>(keys: impl Iterator<Item = K>, index: fn(K) -> u32) -> Option<Vec<usize>> {
        let mut keys = Vec::from_iter(keys);
        keys.sort_unstable();
        Some(keys.into_iter().map(|key| index(key) as usize).collect())
    }
    let comparisons = right.len().max(1).ilog2() as usize;
    (context.budget)
        .spend((right.len() + right.len() * comparisons / COMPARISONS_PER_STEP) as u64)?;
    let flip = if matches!(direction, Direction::Up) {
        0
    } else {
        u64::MAX
    };
    let narrow = |(index, bits): (u64, u32)| (u64::from(bits) ^ flip) << 32 | index;
    let wide = |(index, float): (u64, &f64)| {
        let bits = (float + 0.0).to_bits();
        let bits = if *float < 0.0 { !bits } else { bits | 1 << 63 };
        u128::from(bits ^ flip) << 64 | u128::from(index)
    };
    Ok(match right.data() {
        Some(Data::Int(ints)) => sorted(
            (0..)
                .zip(ints.iter().map(|int| int.abs_diff(i32::MIN)))
                .map(narrow),
            |key| key as u32,
        ),
        Some(Data::Char(chars)) => sorted(
            (0..).zip(chars.iter().map(|&char| char.into())).map(narrow),
            |key| key as u32,
        ),
        Some(Data::Float(floats)) => sorted((0..).zip(floats).map(wide), |key| key as u32),
        _ => None,
    })
}

/// Grades by where characters lie in `left`: along its last axis first, then those before it.
pub(super) fn collate(
    direction: Direction,
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    for (array, side) in [(left, "left"), (right, "right")] {
        if array.rank() == 0 {
            return Err(wrong_rank("at least a vector", side, array));
        }
        if array.is_empty() && array.storage() != Storage::Char {
            return Err(unconfirmed("collating an empty array that is not text"));
        }
        if array.storage() != Storage::Char {
            return Err(Failure::domain(format!(
                "expected only characters on the {side}"
            )));
        }
    }
    let cells = Cells::major(right);
    let shape = [cells.count, left.rank(), cells.size];
    if reserve(&shape, context)? == 0 || left.is_empty() {
        return grade(direction, &int_array(&[cells.count, 0], 0..0), context);
    }
    context.budget.spend((left.len() * left.rank()) as u64)?;
    let strides = strides(left.shape());
    let mut lowest: HashMap<Option<char>, Shape> = HashMap::new();
    for (offset, char) in left.items().enumerate() {
        let place = lowest.entry(char.as_char());
        let place = place.or_insert_with(|| left.shape().into());
        for (axis, &length) in left.shape().iter().enumerate() {
            place[axis] = place[axis].min(offset / strides[axis] % length);
        }
    }
    let weight = |axis: usize, index| {
        let place = lowest.get(&right.item(index).as_char());
        place.map_or(left.shape()[axis], |place| place[axis]) as i32
    };
    let weights = (0..cells.count).flat_map(|cell| {
        let along = move |axis| cells.span(cell).map(move |index| weight(axis, index));
        (0..left.rank()).rev().flat_map(along)
    });
    grade(direction, &int_array(&shape, weights), context)
}

pub(super) fn interval_index(left: &Value, right: &Value, context: &mut Context) -> Outcome {
    let (bounds, sought) = Cells::alike(left, right)?;
    reserve(bounds.frame, context)?;
    reserve(sought.frame, context)?;
    charge_comparisons(bounds, 2, context)?;
    charge_comparisons(sought, bounds.count, context)?;
    let starts: Vec<_> = (0..bounds.count).map(|cell| bounds.run(cell)).collect();
    if !starts.is_sorted_by(|&one, &other| compare_runs(one, other, bounds.size).is_le()) {
        return Err(Failure::domain(format!(
            "the left, {}, must be in ascending order",
            describe(left.shape())
        )));
    }
    let passed = (0..sought.count).map(|cell| {
        starts.partition_point(|&start| compare_runs(start, sought.run(cell), bounds.size).is_le())
    });
    Ok(index_array(sought.frame, passed, -1, context))
}

/// Charges for a binary search for each of `cells` in a sorted list of `length`.
fn charge_comparisons(cells: Cells, length: usize, context: &mut Context) -> Outcome<()> {
    if cells.array.traits().kinds.namespaces {
        return Err(Failure::domain("namespaces have no order"));
    }
    let comparisons = u64::from(length.max(1).ilog2()) + 1;
    let steps = cells.array.weight().saturating_mul(comparisons);
    context.budget.spend(match cells.array.storage() {
        Storage::Int | Storage::Float | Storage::Char => steps / 3,
        Storage::Complex | Storage::Mixed => steps,
        Storage::Decimal => steps.saturating_mul(4),
    })
}
