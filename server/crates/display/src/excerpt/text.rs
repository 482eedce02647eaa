//! The part of a character array that fits around one character.

use aplan_array::View;

use super::span::{AxisRoom, Span};
use super::{Cropped, Focus, split_focus};
use crate::figure::Figure;
use crate::layout::{Layout, Size};
use crate::matrix::{Matrix, as_char};
use crate::text::{self, MARKS_PER_COLUMN, start_within, visible};

impl Layout<'_> {
    pub(super) fn crop_text(&self, view: &View, room: Size, focus: Focus) -> Option<Cropped> {
        let matrix = Matrix::new(view);
        let frame = self.overhead(&matrix, false).frame;
        let room = room.less(frame.height, frame.width);
        room.check(1, 3).ok()?;
        let (index, _) = split_focus(focus, matrix.len());
        let (row, column) = (index / matrix.columns, index % matrix.columns);
        // Half of the room holds this many characters even if all of them are wide.
        let lead = (room.width - 3) / 4;
        let start = if column < 2 * lead { 0 } else { column - lead };
        let (lines, hidden, left_out) = if view.shape().len() == 1 {
            let (lines, shown) = self.paragraph(&matrix, start, column, room);
            let hidden = (matrix.columns - shown) as u64;
            (lines, hidden, vec![(hidden, "character")])
        } else {
            let (lines, rows, columns) = self.block(&matrix, row, start, room)?;
            let hidden = (matrix.len() - rows * columns) as u64;
            (
                lines,
                hidden,
                vec![
                    ((matrix.rows - rows) as u64, "row"),
                    ((matrix.columns - columns) as u64, "column"),
                ],
            )
        };
        Some(Cropped::new(
            self.enclose(view, Figure::lines(lines, text::width)),
            hidden,
            left_out,
        ))
    }

    /// The lines of a vector from `start` on, and how many of its characters they show.
    fn paragraph(
        &self,
        matrix: &Matrix,
        start: usize,
        focus: usize,
        room: Size,
    ) -> (Vec<String>, usize) {
        let before = self.read(matrix, 0, start, focus - start);
        let breaks = text::lines(&before).count() - 1;
        let start = if breaks + 1 < room.height {
            start
        } else {
            focus
                - text::lines(&before)
                    .last()
                    .map_or(0, |line| line.chars().count())
        };
        let read = self.read(
            matrix,
            0,
            start,
            room.width.saturating_mul(room.height + MARKS_PER_COLUMN),
        );
        let is_all_read = start + read.chars().count() == matrix.columns;
        let mut shown = 0;
        let mut lines = Vec::new();
        let mut rest = read.as_str();
        loop {
            let line = text::lines(rest).next().unwrap_or("");
            let after = &rest[line.len()..];
            let next = after
                .strip_prefix("\r\n")
                .or_else(|| after.strip_prefix(['\r', '\n']));
            let is_last = next.is_none() || lines.len() + 1 == room.height;
            let continues = is_last && (next.is_some() || !is_all_read);
            let (text, count) = cut(line, lines.is_empty() && start > 0, continues, room.width);
            lines.push(text);
            shown += count;
            match next {
                Some(next) if !is_last => {
                    shown += after.len() - next.len();
                    rest = next;
                }
                _ => return (lines, shown),
            }
        }
    }

    /// The rows around `focus` from column `start` on, and how many rows and columns they show.
    fn block(
        &self,
        matrix: &Matrix,
        focus: usize,
        start: usize,
        room: Size,
    ) -> Option<(Vec<String>, usize, usize)> {
        let extent = AxisRoom {
            total: matrix.rows,
            focus,
            room: room.height,
            ellipsis: 1,
        };
        let rows = Span::around(extent, |row, _| {
            let read = self.read(matrix, row, start, room.width * 2);
            let continues = start + read.chars().count() < matrix.columns;
            Some((
                cut(&read, start > 0, continues, room.width),
                1 + matrix.breaks_before(row),
            ))
        })?;
        let (shown, first) = (rows.entries.len(), rows.range().start);
        let columns = rows.entries.iter().map(|(_, count)| *count).min()?;
        let mut lines = Vec::new();
        for entry in rows.with_ellipses() {
            let Some((row, (line, _))) = entry else {
                lines.push("…".into());
                continue;
            };
            let gaps = if row == first {
                0
            } else {
                matrix.breaks_before(row)
            };
            lines.extend(std::iter::repeat_n(String::new(), gaps));
            lines.push(line);
        }
        Some((lines, shown, columns))
    }

    fn read(&self, matrix: &Matrix, row: usize, start: usize, limit: usize) -> String {
        let columns = start..matrix.columns.min(start.saturating_add(limit));
        self.work_left
            .set(self.work_left.get().saturating_sub(columns.len() as u64));
        columns
            .filter_map(|column| as_char(&matrix.item(row, column)))
            .collect()
    }
}

/// Fits a line to `room`, with `…` at each end that is cut. Also gives how many of its characters
/// are shown.
fn cut(line: &str, follows: bool, continues: bool, room: usize) -> (String, usize) {
    let line = visible(line);
    let room = room - usize::from(follows);
    let continues = continues || text::width(&line) > room;
    let shown = if continues {
        start_within(&line, room - 1)
    } else {
        &line
    };
    let ellipsis = |wanted| if wanted { "…" } else { "" };
    (
        format!("{}{shown}{}", ellipsis(follows), ellipsis(continues)),
        shown.chars().count(),
    )
}
