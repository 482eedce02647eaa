//! The part of a value's notation that fits, with its brackets intact.

use aplan_array::{View, count};

use super::span::{AxisRoom, Span};
use super::{Cropped, Focus, share, split_focus};
use crate::figure::Figure;
use crate::layout::{ITEM_COST, Layout, Size};
use crate::matrix::Matrix;
use crate::source::Arrangement;
use crate::text;

impl Layout<'_> {
    pub(super) fn crop_notation(
        &self,
        prefix: &str,
        view: &View,
        room: Size,
        focus: Focus,
    ) -> Option<Cropped> {
        room.check(1, text::width(prefix) + 1).ok()?;
        let (index, focus_in) =
            split_focus(focus, view.member_count().unwrap_or(count(view.shape())));
        let form = self.form(view);
        let is_one_line = matches!(form, Arrangement::Inline);
        match form {
            Arrangement::Enclosure => {
                let inner =
                    self.fitted_notation(&format!("{prefix}⊂"), &view.item(0), room, focus_in(0));
                Some(Cropped::new(inner, 0, Vec::new()))
            }
            Arrangement::Table if room.height > 2 => {
                let table =
                    self.crop_grid(&Matrix::new(view), room.less(0, text::width(prefix)), focus)?;
                Some(table.after(prefix))
            }
            Arrangement::List {
                open,
                close,
                length,
            } if room.height > 2 => {
                self.crop_list(view, length, room, focus)
                    .map(|(entries, hidden)| {
                        let noun = match view.shape().len() {
                            0 => "member",
                            1 => "item",
                            2 => "row",
                            _ => "major cell",
                        };
                        let figure = self.bracketed(&format!("{prefix}{open}"), entries, close);
                        Cropped::new(figure, hidden, vec![(hidden, noun)])
                    })
            }
            Arrangement::Inline if index > 0 => {
                let room = Size {
                    height: 3,
                    ..room.less(0, text::width(prefix))
                };
                Some(
                    self.crop_grid(&Matrix::new(view), room, focus)?
                        .after(prefix),
                )
            }
            _ => {
                if let Some(rest) = focus.filter(|rest| !rest.is_empty() && !is_one_line) {
                    self.focus_missed_by.set(rest.len());
                }
                let mut line = self.clipped_source(prefix, view, room.width, false);
                let hidden = std::mem::take(&mut line.omitted);
                Some(Cropped::new(line, hidden, vec![(hidden, "item")]))
            }
        }
    }

    fn crop_list(
        &self,
        view: &View,
        length: usize,
        room: Size,
        focus: Focus,
    ) -> Option<(Vec<Figure>, u64)> {
        // Split a ravel index into the index of a major cell and an index within that cell.
        let cell_size = view
            .shape()
            .get(1..)
            .filter(|cell| !cell.is_empty())
            .map(|cell| count(cell).max(1));
        let path: Option<Vec<usize>> = focus.map(|path| match (path, cell_size) {
            ([index, rest @ ..], Some(size)) => [&[index / size, index % size], rest].concat(),
            _ => path.to_vec(),
        });
        let (index, focus_in) = split_focus(path.as_deref(), length);
        let inside = room.less(2, self.indent);
        let extent = AxisRoom {
            total: length,
            focus: index,
            room: inside.height,
            ellipsis: 1,
        };
        let entries = Span::around(extent, |index, left| {
            let height = share(inside.height, length, focus_in(index)).min(left);
            let (name, entry) = Self::list_entry(view, index);
            let entry =
                self.fitted_notation(&name, &entry, Size { height, ..inside }, focus_in(index));
            let size = entry.height;
            Some((entry, size))
        })?;
        let hidden = entries.omitted();
        let figure = |entry: Option<(usize, Figure)>| {
            entry.map_or(Figure::ellipsis(0), |(_, figure)| figure)
        };
        Some((entries.with_ellipses().map(figure).collect(), hidden))
    }

    fn fitted_notation(&self, prefix: &str, view: &View, room: Size, focus: Focus) -> Figure {
        self.attempt(room, || self.notation(prefix, view, room))
            .unwrap_or_else(|_| {
                let cropped = self.charge(ITEM_COST).and_then(|()| {
                    self.inside(|| Ok(self.crop_notation(prefix, view, room, focus)))
                });
                let figure = cropped
                    .ok()
                    .flatten()
                    .and_then(|cropped| room.admit(cropped.figure).ok());
                figure.unwrap_or_else(|| self.left_out(view, focus).figure)
            })
    }
}

impl Cropped {
    /// Puts `prefix` before the first line only.
    fn after(self, prefix: &str) -> Self {
        let mut lines = self.figure.drawn().trimmed();
        if let Some(first) = lines.first_mut() {
            first.insert_str(0, prefix);
        }
        let figure = Figure::lines(lines, text::width).omitting(self.figure.omitted);
        Self { figure, ..self }
    }
}
