//! The rows and columns of an array that fit around a cell, with `…` for the rest.

use std::convert::Infallible;
use std::ops::Range;

use super::span::{AxisRoom, Span};
use super::{Cropped, Focus, share, split_focus};
use crate::Style;
use crate::layout::{Layout, NUMBER_COST, Size};
use crate::matrix::Matrix;
use crate::styles::{Content, Item, ShownItems};

/// The least room in which an item beside the focus is still shown cropped.
const LEAST_USEFUL_ROOM: Size = Size {
    height: 4,
    width: 12,
};

impl Layout<'_> {
    /// Crops in three passes: picks the rows that fit in the focused column, then the columns that
    /// fit for those rows, and last drops rows if other columns made them too tall.
    pub(super) fn crop_grid(&self, matrix: &Matrix, room: Size, focus: Focus) -> Option<Cropped> {
        let boxed = self.is_boxed(matrix.view);
        let overhead = self.overhead(matrix, boxed);
        let (gap, inside) = (
            overhead.item,
            room.less(overhead.frame.height, overhead.frame.width),
        );
        let (index, focus_in) = split_focus(focus, matrix.len());
        let down = AxisRoom {
            total: matrix.rows,
            focus: index / matrix.columns,
            room: inside.height,
            ellipsis: 1 + gap.height,
        };
        let across = AxisRoom {
            total: matrix.columns,
            focus: index % matrix.columns,
            room: inside.width,
            ellipsis: 1 + gap.width,
        };
        let is_numeric = self.style == Style::Notation && self.is_numeric_table(matrix);
        let item = |row, column, room| {
            self.work_left
                .set(self.work_left.get().saturating_sub(NUMBER_COST));
            self.fitted_cell(
                matrix,
                (row, column),
                boxed,
                is_numeric,
                room,
                focus_in(matrix.index(row, column)),
            )
        };
        // A box closes and opens again between planes.
        let row_size = |row, height: usize| {
            height.max(usize::from(self.has_marks()))
                + gap.height
                + matrix.breaks_before(row)
                + matrix.breaks_before(row).min(gap.height)
        };
        let width_within = |left: usize| {
            let for_others = ((matrix.columns - 1).min(2) * LEAST_USEFUL_ROOM.width).min(left / 3);
            (left - for_others).saturating_sub(gap.width)
        };

        let ellipses = usize::from(across.focus > 0) + usize::from(across.focus + 1 < across.total);
        let width = width_within(across.room.saturating_sub(ellipses * across.ellipsis));
        let mut first = Span::around(down, |row, left| {
            let fair = share(
                inside.height,
                matrix.rows,
                focus_in(matrix.index(row, across.focus)),
            );
            let height = fair.min(left.checked_sub(row_size(row, 1) - 1)?);
            let first = item(row, across.focus, Size { height, width });
            let is_useful = row == down.focus
                || height >= LEAST_USEFUL_ROOM.height.min(fair)
                || !is_cut(&first);
            let size = row_size(row, first.height());
            is_useful.then_some(((height, Some(first)), size))
        })?;
        let candidates = first.range();
        let mut columns = Span::around(across, |column, left| {
            let width = width_within(left);
            let cell = |(row, (height, first)): (usize, &mut (usize, Option<Item>))| {
                first.take().unwrap_or_else(|| {
                    item(
                        row,
                        column,
                        Size {
                            height: *height,
                            width,
                        },
                    )
                })
            };
            let items: Vec<Item> = candidates
                .clone()
                .zip(&mut first.entries)
                .map(cell)
                .collect();
            let is_useful = column == across.focus
                || width >= LEAST_USEFUL_ROOM.width
                || !items.iter().any(is_cut);
            let size = self
                .column_width(column, &items)
                .max(usize::from(self.has_marks()))
                + gap.width;
            is_useful.then_some((items, size))
        })?;
        let rows = Span::around(down, |row, _| {
            let place = candidates.contains(&row).then(|| row - candidates.start)?;
            let tallest = columns
                .entries
                .iter()
                .map(|items| items[place].height())
                .max()?;
            Some(((), row_size(row, tallest)))
        })?;
        for items in &mut columns.entries {
            keep(
                items,
                rows.range().start - candidates.start..rows.range().end - candidates.start,
            );
        }
        Some(self.with_ellipses(matrix, boxed, rows, columns))
    }

    pub(super) fn fitted_cell(
        &self,
        matrix: &Matrix,
        (row, column): (usize, usize),
        boxed: bool,
        is_numeric: bool,
        room: Size,
        focus: Focus,
    ) -> Item {
        let view = matrix.item(row, column);
        if self.style == Style::Notation {
            let whole = self.source_content(&view, is_numeric, room.width);
            return Item::new(whole.unwrap_or_else(|_| {
                Content::Word(self.clipped_source("", &view, room.width.max(1), true))
            }));
        }
        let Ok(item) = self.item(matrix, boxed, &view, |view| {
            Ok::<_, Infallible>(self.fitted_item(view, room, focus))
        });
        item
    }

    fn with_ellipses(
        &self,
        matrix: &Matrix,
        boxed: bool,
        rows: Span<()>,
        columns: Span<Vec<Item>>,
    ) -> Cropped {
        let shown = rows.entries.len() * columns.entries.len();
        let hidden = (matrix.len() - shown) as u64;
        let left_out = match matrix.view.shape().len() {
            0 | 1 => vec![(hidden, "item")],
            _ => vec![(rows.omitted(), "row"), (columns.omitted(), "column")],
        };
        let rows: Vec<Option<usize>> = rows
            .with_ellipses()
            .map(|row| row.map(|(row, ())| row))
            .collect();
        let column = |shown: Option<(usize, Vec<Item>)>| {
            let (column, items) = shown.unzip();
            let mut items = items.into_iter().flatten();
            let item = |row: &Option<usize>| {
                row.and_then(|_| items.next())
                    .unwrap_or_else(Item::ellipsis)
            };
            (column, rows.iter().map(item).collect())
        };
        let columns = columns.with_ellipses().map(column).collect();
        Cropped::new(
            self.arrange(ShownItems {
                matrix,
                boxed,
                rows,
                columns,
            }),
            hidden,
            left_out,
        )
    }
}

fn is_cut(item: &Item) -> bool {
    item.content
        .figure()
        .is_some_and(|figure| figure.omitted > 0)
}

fn keep(items: &mut Vec<Item>, places: Range<usize>) {
    items.truncate(places.end);
    items.drain(..places.start);
}
