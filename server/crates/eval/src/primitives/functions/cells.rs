//! A view of an array as a list of cells, without copying them.

use std::ops::Range;

use aplan_array::{Value, count};

use super::argument::{both_sides, describe, wrong_rank};
use super::unconfirmed;
use crate::failure::{Failure, Outcome};

#[derive(Clone, Copy)]
pub(super) struct Cells<'a> {
    pub array: &'a Value,
    pub frame: &'a [usize],
    pub count: usize,
    /// The number of items in each cell.
    pub size: usize,
}

impl<'a> Cells<'a> {
    pub fn items(array: &'a Value) -> Self {
        Self::in_frame(array, array.rank())
    }

    /// The major cells of `array`. A scalar is its own major cell.
    pub fn major(array: &'a Value) -> Self {
        Self::in_frame(array, array.rank().min(1))
    }

    /// The major cells of `left`, and the cells of the same shape in `right`.
    pub fn alike(left: &'a Value, right: &'a Value) -> Outcome<(Self, Self)> {
        let Some((_, cell)) = left.shape().split_first() else {
            return Err(wrong_rank("at least a vector", "left", left));
        };
        if !right.shape().ends_with(cell) {
            let (sides, cell_name) = (both_sides(left.shape(), right.shape()), describe(cell));
            let message = format!("{sides}, where each cell should be {cell_name}");
            return Err(if right.rank() < cell.len() {
                Failure::rank(message)
            } else {
                Failure::length(message)
            });
        }
        if count(cell) == 0 && left.storage() != right.storage() {
            return Err(unconfirmed("a search among empty cells of another type"));
        }
        let sought = Self::in_frame(right, right.rank() - cell.len());
        Ok((Self::major(left), sought))
    }

    fn in_frame(array: &'a Value, axes: usize) -> Self {
        let (frame, cell) = array.shape().split_at(axes);
        Self {
            array,
            frame,
            count: count(frame),
            size: count(cell),
        }
    }

    /// The array, and the offset at which `cell` starts in it.
    pub fn run(self, cell: usize) -> (&'a Value, usize) {
        (self.array, cell * self.size)
    }

    pub fn span(self, cell: usize) -> Range<usize> {
        cell * self.size..(cell + 1) * self.size
    }
}
