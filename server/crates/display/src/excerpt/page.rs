//! A rectangle of an array's cells, for a panel that scrolls.

use std::ops::Range;

use aplan_array::{View, count};

use super::members::{label, listing};
use super::{Placement, WORK_PER_CHARACTER};
use crate::figure::Figure;
use crate::layout::{Layout, Medium, Size};
use crate::limits::{MAX_DISPLAY_WORK, MAX_WHOLE_PAGE_CELLS, MAX_WINDOW_COLUMNS, MAX_WINDOW_ROWS};
use crate::matrix::{Matrix, is_scalar, is_text};
use crate::styles::{Item, ShownItems};
use crate::table::lines;
use crate::{Options, Style, Table};

/// A rectangle of cells, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Area {
    pub row: usize,
    pub column: usize,
    pub rows: usize,
    pub columns: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Page {
    /// The size of the whole, in cells.
    pub rows: usize,
    pub columns: usize,
    /// The part that `lines` shows.
    pub area: Area,
    pub lines: Vec<String>,
    /// How many of the first lines head the columns.
    pub heading: usize,
    /// In the order of the text.
    pub cells: Vec<Cell>,
}

/// A stretch of one line that shows an item. A tall item has one for each of its lines.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Cell {
    pub line: usize,
    pub bytes: Range<usize>,
    pub row: usize,
    pub column: usize,
    /// The item's index in ravel order, or the member's index.
    pub index: usize,
    /// In a table of records, the index of the member within that item.
    pub member: Option<usize>,
}

/// The longest nested vector that is shown as one row. A longer one has a row for each item.
const LONGEST_ROW: usize = 30;

/// The most room for one cell. A larger item is cut with `…`, and can be opened.
pub(crate) const CELL_ROOM: Size = Size {
    height: 20,
    width: 80,
};

/// A page's work limit is `PAGE_WORK`, plus `CELL_WORK` for each cell.
const CELL_WORK: u64 = 16 * WORK_PER_CHARACTER;
const PAGE_WORK: u64 = 4_000_000;

/// The cells of `view` that lie in `area`, which is first moved and shrunk to lie in the array. A
/// scalar or an empty array is shown as it is, and has no `cells`.
pub fn page(view: &View, options: &Options, area: Area) -> Page {
    match options.table(view) {
        Some(mut table) => table.page(options.digits(), area),
        None => page_of(view, options, area.limited()),
    }
}

/// As [`page`], for all the cells. `None` if there are too many.
pub fn whole_page(view: &View, options: &Options) -> Option<Page> {
    if let Some(mut table) = options.table(view) {
        return table.whole_page(options.digits());
    }
    let cells = view.member_count().unwrap_or(count(view.shape()));
    (cells <= MAX_WHOLE_PAGE_CELLS).then(|| {
        page_of(
            view,
            options,
            Area::of(0..MAX_WHOLE_PAGE_CELLS, 0..MAX_WHOLE_PAGE_CELLS),
        )
    })
}

impl Table {
    /// As [`page`], for a caller that has the table.
    pub fn page(&mut self, precision: usize, area: Area) -> Page {
        lines::page(self, precision, area.limited())
    }

    /// As [`whole_page`], for a caller that has the table.
    pub fn whole_page(&mut self, precision: usize) -> Option<Page> {
        // Records may turn out to have more columns than their first rows have.
        let area = Area::of(
            0..MAX_WHOLE_PAGE_CELLS,
            0..MAX_WHOLE_PAGE_CELLS / self.rows(),
        );
        let cells = self.rows().saturating_mul(self.columns());
        (cells <= MAX_WHOLE_PAGE_CELLS).then(|| lines::page(self, precision, area))
    }
}

/// The page of an array that is not shown as a table.
fn page_of(view: &View, options: &Options, area: Area) -> Page {
    let mut layout = Layout::new(view, options, Medium::Preview);
    if layout.style == Style::Notation && is_text(view) && !view.shape().contains(&0) {
        // Each character is a cell, and quotes around each would hide the text.
        layout.style = Style::Plain;
    }
    let longest = if layout.style == Style::Notation {
        0
    } else {
        LONGEST_ROW
    };
    let is_list = matches!(view.shape(), [length] if *length > longest) && layout.is_nested(view);
    let matrix = if is_list {
        Matrix::downwards(view)
    } else {
        Matrix::new(view)
    };
    let (rows, columns) = view
        .member_count()
        .map_or((matrix.rows, matrix.columns), |members| (members, 1));
    let (down, across) = (area.down(rows), area.across(columns));
    let area = Area::of(down.clone(), across.clone());
    layout
        .work_left
        .set(MAX_DISPLAY_WORK.min(PAGE_WORK + CELL_WORK * (area.rows * area.columns) as u64));

    let figure = if view.member_count().is_some() && rows > 0 {
        layout.member_rows(view, down)
    } else if is_scalar(view) || matrix.len() == 0 {
        let whole = layout.attempt(CELL_ROOM, || layout.whole(view, CELL_ROOM));
        whole.unwrap_or_else(|_| {
            layout
                .cropped(view, CELL_ROOM, None, Placement::Alone)
                .figure
        })
    } else {
        let cells = layout.cells(&matrix, down, across);
        match view.shape() {
            _ if layout.style != Style::Notation => cells,
            [] => listing(vec![Some((Figure::line("⊂".into()), cells))]),
            [_] if is_list => layout.bracketed("(", [cells], ")"),
            _ => cells,
        }
    };
    let mut canvas = figure.drawn();
    canvas
        .cells
        .sort_by_key(|cell| (cell.line, cell.bytes.start));
    for cell in &mut canvas.cells {
        (cell.row, cell.column) = (cell.index / columns, cell.index % columns);
    }
    Page {
        rows,
        columns,
        area,
        lines: canvas.lines,
        heading: 0,
        cells: canvas.cells,
    }
}

impl Area {
    pub fn of(rows: Range<usize>, columns: Range<usize>) -> Self {
        Self {
            row: rows.start,
            column: columns.start,
            rows: rows.len(),
            columns: columns.len(),
        }
    }

    /// The area, cut to the most rows and columns that one response may have.
    pub fn limited(self) -> Self {
        Self {
            rows: self.rows.min(MAX_WINDOW_ROWS),
            columns: self.columns.min(MAX_WINDOW_COLUMNS),
            ..self
        }
    }

    /// Its rows, moved and shrunk to lie among `total`.
    pub fn down(self, total: usize) -> Range<usize> {
        clamped(self.row, self.rows, total)
    }

    /// Its columns, moved and shrunk to lie among `total`.
    pub fn across(self, total: usize) -> Range<usize> {
        clamped(self.column, self.columns, total)
    }
}

/// A range inside `0..total`, which is empty only if `total` is 0.
fn clamped(start: usize, length: usize, total: usize) -> Range<usize> {
    let start = start.min(total.saturating_sub(1));
    start..total.min(start.saturating_add(length.max(1)))
}

impl Layout<'_> {
    fn cells(&self, matrix: &Matrix, rows: Range<usize>, columns: Range<usize>) -> Figure {
        let boxed = self.is_boxed(matrix.view);
        let is_numeric = self.style == Style::Notation && self.is_numeric_table(matrix);
        let mut columns: Vec<(Option<usize>, Vec<Item>)> =
            columns.map(|column| (Some(column), Vec::new())).collect();
        for row in rows.clone() {
            for (column, items) in columns
                .iter_mut()
                .filter_map(|(column, items)| Some(((*column)?, items)))
            {
                let item =
                    self.fitted_cell(matrix, (row, column), boxed, is_numeric, CELL_ROOM, None);
                items.push(Item {
                    index: Some(matrix.index(row, column)),
                    ..item
                });
            }
        }
        self.arrange(ShownItems {
            matrix,
            boxed,
            rows: rows.map(Some).collect(),
            columns,
        })
    }

    fn member_rows(&self, view: &View, rows: Range<usize>) -> Figure {
        let member = |index| {
            let (name, value) = view.member(index)?;
            let value = match self.style {
                Style::Notation => self.clipped_source("", &value, CELL_ROOM.width, false),
                _ => self.fitted_member(&value, CELL_ROOM, None),
            };
            Some((
                label(&name, CELL_ROOM.width).tagged(Some(index)),
                value.tagged(Some(index)),
            ))
        };
        let list = listing(rows.map(member).collect());
        if self.style == Style::Notation {
            self.bracketed("(", [list], ")")
        } else {
            list
        }
    }
}
