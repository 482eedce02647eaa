//! The `table` style: a table as lines of text, whole or in part. Cells are written as source.
//!
//! ```text
//!   │ id  name   tags
//! ──┼─────────────────
//! 1 │  7  'Ada'  3 1 4
//! 2 │ 12  'Bob'  —
//! ```

use std::ops::Range;

use aplan_array::View;

use super::{Table, TableForm, TableRow};
use crate::excerpt::clipped_words;
use crate::excerpt::page::CELL_ROOM;
use crate::excerpt::span::{AxisRoom, Span};
use crate::layout::{LayoutError, Size};
use crate::limits::MAX_DISPLAY_WORK;
use crate::text::{clipped, counted, trimmed, width};
use crate::{Area, Cell, Excerpt, Page, one_line};

/// What stands where a record lacks a member.
const MISSING: &str = "—";

const AFTER_LABEL: &str = " │ ";
const GAP: &str = "  ";

/// In a table that does not fit, the least and the most room for a column whose cells are cut.
const NARROWEST_CUT: usize = 12;
const WIDEST_CUT: usize = 40;

/// The rows that are shown, with their labels. Columns are formatted from these.
struct Rows<'a> {
    table: &'a Table,
    precision: usize,
    rows: Vec<TableRow>,
    labels: FormattedColumn,
}

/// A formatted column: one text for each row, all padded to the same width.
struct FormattedColumn {
    index: usize,
    heading: String,
    texts: Vec<String>,
    width: usize,
    is_cut: bool,
}

/// All of the table, if it fits.
pub(crate) fn whole(
    table: &mut Table,
    precision: usize,
    room: Size,
) -> Result<Vec<String>, LayoutError> {
    room.check(table.rows() + heading_height(table), 0)?;
    let room_across = room.width.min(MAX_DISPLAY_WORK as usize);
    let rows = Rows::read(table, 0..table.rows(), precision, usize::MAX);
    let (mut columns, mut used) = (Vec::new(), rows.labels.width + 1);
    for index in 0..rows.table.columns() {
        let column = rows.column(index, room_across.saturating_sub(used));
        used += GAP.len() + column.width;
        if column.is_cut || used > room_across {
            return Err(LayoutError::Wide);
        }
        columns.push(column);
    }
    let lines = trimmed(rows.drawn(&columns, None));
    let widest = lines.iter().map(|line| width(line)).max();
    room.check(lines.len(), widest.unwrap_or(0))?;
    Ok(lines)
}

/// The rows and columns around `focus` that fit. `None` if not even one cell does.
pub(crate) fn window(
    table: &mut Table,
    precision: usize,
    room: Size,
    focus: &[usize],
) -> Option<Excerpt> {
    if let Ok(lines) = whole(table, precision, room) {
        return Some(Excerpt {
            lines,
            complete: true,
        });
    }
    let (focus_row, focus_column) = table.locate(focus).unwrap_or_default();
    let for_caption_and_plane = 1 + usize::from(table.has_planes());
    let down = AxisRoom {
        total: table.rows(),
        focus: focus_row,
        room: (room.height).checked_sub(heading_height(table) + for_caption_and_plane)?,
        ellipsis: 0,
    };
    let shown = Span::around(down, |row, _| {
        Some(((), 1 + usize::from(table.starts_plane(row))))
    })?;
    let rows = Rows::read(table, shown.range(), precision, room.width / 2);
    let across = AxisRoom {
        total: rows.table.columns(),
        focus: focus_column,
        room: room.width.checked_sub(rows.labels.width + 1)?,
        ellipsis: 0,
    };
    let mut others = across.total;
    let columns = Span::around(across, |index, left| {
        others -= 1;
        let left = left.checked_sub(GAP.len())?;
        let most = match others {
            0 => left,
            _ => (left - (others * NARROWEST_CUT).min(left / 2))
                .clamp(NARROWEST_CUT.min(left), WIDEST_CUT),
        };
        let column = rows.column(index, most);
        let size = GAP.len() + column.width;
        (!column.is_cut || most >= NARROWEST_CUT).then_some((column, size))
    })?;

    let noun = match rows.table.form {
        TableForm::List => "more item",
        TableForm::Members => "more member",
        _ => "more row",
    };
    let left_out = [(shown.omitted(), noun), (columns.omitted(), "more column")];
    let counts = left_out.iter().filter(|(count, _)| *count > 0);
    let counts = Vec::from_iter(counts.map(|(count, noun)| counted(*count, noun)));
    let columns = Vec::from(columns.entries);
    let is_cut = rows.labels.is_cut || columns.iter().any(|column| column.is_cut);
    let mut lines = trimmed(rows.drawn(&columns, None));
    if !counts.is_empty() {
        let caption = format!("… {}", counts.join(", "));
        lines.push(clipped_words(&caption, room.width));
    }
    let fits = lines.iter().all(|line| width(line) <= room.width);
    fits.then_some(Excerpt {
        lines,
        complete: !is_cut && counts.is_empty(),
    })
}

/// The cells of `area`, with where each is in the text.
pub(crate) fn page(table: &mut Table, precision: usize, area: Area) -> Page {
    let down = area.down(table.rows());
    let rows = Rows::read(table, down.clone(), precision, CELL_ROOM.width);
    let across = area.across(rows.table.columns());
    let columns = (across.clone()).map(|index| rows.column(index, CELL_ROOM.width));
    let mut cells = Vec::new();
    Page {
        rows: rows.table.rows(),
        columns: rows.table.columns(),
        area: Area::of(down, across.clone()),
        heading: heading_height(rows.table),
        lines: rows.drawn(&Vec::from_iter(columns), Some(&mut cells)),
        cells,
    }
}

fn heading_height(table: &Table) -> usize {
    match table.form {
        TableForm::Matrix | TableForm::Records => 2,
        _ => 0,
    }
}

impl<'a> Rows<'a> {
    fn read(
        table: &'a mut Table,
        range: Range<usize>,
        precision: usize,
        widest_label: usize,
    ) -> Self {
        let rows = Vec::from_iter(range.map(|index| table.read(index)));
        let is_index = table.form != TableForm::Members;
        let mut is_cut = false;
        let labels = Vec::from_iter(rows.iter().map(|row| {
            let label = table.label_in_plane(row);
            // An index is never cut, since its start would read as another index.
            let shown = clipped(&label, if is_index { usize::MAX } else { widest_label });
            is_cut |= shown != label;
            shown.into_owned()
        }));
        Self {
            table,
            precision,
            rows,
            labels: FormattedColumn::new(0, String::new(), labels, is_index, is_cut),
        }
    }

    /// Formats a column. Numbers are right-aligned on the point, and all else is left-aligned.
    fn column(&self, index: usize, room: usize) -> FormattedColumn {
        let label = self.table.column_label(index);
        let heading = clipped(&label, room);
        let mut is_cut = heading != label;
        let written = Vec::from_iter(self.rows.iter().map(|row| {
            let view = self.table.cell(row, index)?.view;
            let line = one_line(&view, self.precision, room);
            is_cut |= !line.complete;
            let is_number = matches!(&view, View::Known(value) if value.is_number());
            Some((line.text, is_number))
        }));
        let present = || written.iter().flatten();
        let is_numeric = present().all(|(_, is_number)| *is_number);
        let fraction = |text: &str| text.find('.').map_or(0, |point| width(&text[point..]));
        let longest = present().map(|(text, _)| fraction(text)).max().unwrap_or(0);
        let aligned = |cell: Option<(String, bool)>| {
            let mut text = cell.map_or(MISSING.into(), |(text, _)| text);
            if is_numeric {
                text += &" ".repeat(longest - fraction(&text));
            }
            text
        };
        let texts = written.into_iter().map(aligned).collect();
        FormattedColumn::new(index, heading.into(), texts, is_numeric, is_cut)
    }

    fn drawn(&self, columns: &[FormattedColumn], mut cells: Option<&mut Vec<Cell>>) -> Vec<String> {
        let mut lines = Vec::new();
        if heading_height(self.table) > 0 {
            let headings = Vec::from_iter(columns.iter().map(|column| column.heading.as_str()));
            let (corner, headings) = (&self.labels.heading, headings.join(GAP));
            lines.push(format!("{corner}{AFTER_LABEL}{headings}"));
            let rule = |text: &str| "─".repeat(width(text) + 1);
            lines.push(format!("{}┼{}", rule(corner), rule(&headings)));
        }
        for (place, row) in self.rows.iter().enumerate() {
            if place == 0 || self.table.starts_plane(row.index) {
                lines.extend(self.table.plane_label(row.index));
            }
            let mut line = self.labels.texts[place].clone();
            for (count, column) in columns.iter().enumerate() {
                line += if count == 0 { AFTER_LABEL } else { GAP };
                let start = line.len();
                line += &column.texts[place];
                if let Some(cells) = &mut cells {
                    let cell = self.table.cell(row, column.index);
                    cells.push(Cell {
                        line: lines.len(),
                        bytes: start..line.len(),
                        row: row.index,
                        column: column.index,
                        index: cell.as_ref().map_or(row.index, |cell| cell.index),
                        member: cell.and_then(|cell| cell.member),
                    });
                }
            }
            lines.push(line);
        }
        lines
    }
}

impl FormattedColumn {
    fn new(
        index: usize,
        heading: String,
        texts: Vec<String>,
        is_right: bool,
        is_cut: bool,
    ) -> Self {
        let all = texts.iter().chain([&heading]);
        let widest = all.map(|text| width(text)).max().unwrap_or(0);
        let padded = |text: String| {
            let blanks = " ".repeat(widest - width(&text));
            match is_right {
                true => blanks + &text,
                false => text + &blanks,
            }
        };
        Self {
            index,
            heading: padded(heading),
            texts: texts.into_iter().map(padded).collect(),
            width: widest,
            is_cut,
        }
    }
}
