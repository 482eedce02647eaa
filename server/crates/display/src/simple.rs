//! All the rows of an array whose items each take one line.

use std::iter::repeat_n;

use aplan_array::{Storage, View};

use crate::Style;
use crate::figure::{Canvas, Figure};
use crate::layout::{Layout, LayoutError, Medium, NUMBER_COST, Size};
use crate::matrix::{Matrix, as_char};
use crate::styles::plain::ColumnPlacer;
use crate::styles::{Content, Item};
use crate::text::MARKS_PER_COLUMN;

impl Layout<'_> {
    /// The rows with blank lines between planes.
    pub(crate) fn simple(&self, matrix: &Matrix, room: Size) -> Result<Figure, LayoutError> {
        let rows = self.simple_rows(matrix, room)?;
        if matrix.view.shape().len() < 3 {
            return Ok(self.text(rows));
        }
        let width = self.text(rows.iter().take(1).cloned().collect()).width;
        let mut lines = Vec::with_capacity(rows.len());
        for (row, line) in rows.into_iter().enumerate() {
            let gaps = matrix.breaks_before(row);
            self.charge((gaps * (width + 1)) as u64)?;
            lines.extend(repeat_n(" ".repeat(width), gaps));
            lines.push(line);
        }
        Ok(self.text(lines))
    }

    /// The rows as text. Control characters are left in, for [`Layout::text`].
    pub(crate) fn simple_rows(
        &self,
        matrix: &Matrix,
        mut room: Size,
    ) -> Result<Vec<String>, LayoutError> {
        let traits = matrix.traits.filter(|_| self.style != Style::Notation);
        if traits.is_some_and(|traits| traits.kinds.chars) {
            // Line breaks and combining marks let a row fit in less than its length.
            let slack = room.height.max(MARKS_PER_COLUMN);
            room.width = room.width.saturating_add(2).saturating_mul(slack);
        }
        room.check(matrix.rows, matrix.columns)?;
        if traits.is_none_or(|traits| traits.storage != Storage::Char) {
            return self.rows_by_column(matrix, room);
        }
        self.charge(matrix.len() as u64)?;
        let text = |row| {
            (0..matrix.columns)
                .filter_map(|column| as_char(&matrix.item(row, column)))
                .collect()
        };
        Ok((0..matrix.rows).map(text).collect())
    }

    /// Formats one column at a time, so that a large array needs little more memory than its text.
    fn rows_by_column(&self, matrix: &Matrix, room: Size) -> Result<Vec<String>, LayoutError> {
        let for_each_row =
            |work: usize| self.charge((matrix.rows as u64).saturating_mul(work as u64));
        for_each_row(matrix.columns.saturating_mul(NUMBER_COST as usize))?;
        let is_numeric = self.is_numeric_table(matrix);
        let content = |item: View| match self.style {
            Style::Notation => self.source_content(&item, is_numeric, room.width),
            _ => Ok(self
                .raw_char(&item)
                .unwrap_or_else(|| self.scalar_content(&item, matrix.traits))),
        };
        let (mut canvas, mut placer) = (Canvas::new(matrix.rows), ColumnPlacer::default());
        for column in 0..matrix.columns {
            for_each_row(
                self.field(Some(column))
                    .map_or(0, |field| field.width.max(field.decimals)),
            )?;
            let items =
                (0..matrix.rows).map(|row| content(matrix.item(row, column)).map(Item::new));
            let start = placer.width;
            let figures =
                self.place_column(&mut placer, Some(column), items.collect::<Result<_, _>>()?);
            room.check(0, placer.width)?;
            for_each_row((placer.width - start) / NUMBER_COST as usize)?;
            for (row, (x, figure)) in figures.enumerate() {
                canvas.draw(x, row, &figure);
            }
        }
        Ok(canvas.padded(placer.width))
    }

    /// A character as it is, for a line that is yet to pass through [`Layout::text`].
    pub(crate) fn raw_char(&self, item: &View) -> Option<Content> {
        let char = as_char(item)?.to_string();
        Some(Content::Char(match self.medium {
            Medium::Array => self.text(vec![char]),
            _ => Figure::line(char),
        }))
    }
}
