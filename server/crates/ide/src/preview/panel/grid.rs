//! One window of the array as cells, for an editor that draws a grid.

use aplan_array::View;
use aplan_display::{Area, MAX_PRECISION, TableForm, one_line};

use super::find::Needle;
use super::scan::Scanned;
use super::{ArrayHeading, ArrayQuery, CellKind, CellLink, Inspected};
use crate::Analysis;

/// The widest text of a cell. A wider one is cut with `…`.
const CELL_WIDTH: usize = 120;

#[derive(Clone, Debug)]
pub struct Grid {
    pub heading: ArrayHeading,
    pub precision: usize,
    /// `None` for a value that has no rows, such as a number or a string. The rest is then empty.
    pub form: Option<TableForm>,
    pub row_count: usize,
    pub column_count: usize,
    pub area: Area,
    pub column_labels: Vec<String>,
    pub rows: Vec<GridRow>,
    /// The cell at the query's cursor: its row's position after sorting, and its column.
    pub cursor: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub struct GridRow {
    pub label: String,
    pub starts_plane: bool,
    pub cells: Vec<GridCell>,
}

#[derive(Clone, Debug)]
pub struct GridCell {
    /// The value as source. Empty for a missing member.
    pub text: String,
    /// The same with every digit, if `text` rounds a number.
    pub exact: Option<String>,
    pub kind: CellKind,
    pub link: CellLink,
    /// Whether it has the text that is sought.
    pub matches: bool,
}

impl Analysis {
    /// The cells in `area`. The error is a message that says why the rows cannot be sorted.
    pub fn grid(&self, query: &ArrayQuery, area: Area, sought: &str) -> Option<Scanned<Grid>> {
        self.inspect(query, |array| array.grid(area.limited(), sought))
    }
}

impl Inspected<'_, '_> {
    fn grid(&self, area: Area, sought: &str) -> Scanned<Grid> {
        let precision = self.precision();
        // The order comes first, since sorting may find more columns.
        let order = self.order();
        let Ok(mut table) = self.table() else {
            return Ok(Grid {
                heading: self.heading(0),
                precision,
                form: None,
                row_count: 0,
                column_count: 0,
                area: Area::of(0..0, 0..0),
                column_labels: Vec::new(),
                rows: Vec::new(),
                cursor: None,
            });
        };
        let order = order?;
        let down = area.down(table.rows());
        let rows = Vec::from_iter(down.clone().map(|place| table.read(order.row_at(place))));
        let cursor = table.locate(&self.focus());
        let across = area.across(table.columns());
        let (needle, mut latest) = (Needle::new(sought, precision), None);
        let first_item = table.cell(&rows[0], across.start);
        let rows = rows.iter().map(|row| {
            let cells = across.clone().map(|column| {
                let cell = table.cell(row, column);
                // A missing member leads to its record.
                let (index, member) =
                    (cell.as_ref()).map_or((row.index, None), |cell| (cell.index, cell.member));
                let (text, exact) =
                    (cell.as_ref()).map_or_else(Default::default, |it| texts(&it.view, precision));
                GridCell {
                    kind: CellKind::of(cell.as_ref()),
                    link: self.link(index, member, &mut latest),
                    matches: needle.is_in(row, cell.as_ref()),
                    text,
                    exact,
                }
            });
            GridRow {
                label: table.row_label(row),
                starts_plane: self.query.sort.is_none() && table.starts_plane(row.index),
                cells: cells.collect(),
            }
        });
        Ok(Grid {
            rows: rows.collect(),
            heading: self.heading(first_item.map_or(0, |cell| cell.index)),
            precision,
            form: Some(table.form()),
            row_count: table.rows(),
            column_count: table.columns(),
            column_labels: Vec::from_iter(across.clone().map(|at| table.column_label(at))),
            area: Area::of(down, across),
            cursor: cursor.map(|(row, column)| (order.place_of(row), column)),
        })
    }

    /// The precision of a grid: the query's, or else `⎕PP`, whatever the style.
    pub(super) fn precision(&self) -> usize {
        self.query.precision.unwrap_or(self.shown.system.pp)
    }
}

/// A cell's text, and its text with every digit if that is another.
fn texts(view: &View, precision: usize) -> (String, Option<String>) {
    let [text, exact] =
        [precision, MAX_PRECISION].map(|digits| one_line(view, digits, CELL_WIDTH).text);
    let exact = (exact != text).then_some(exact);
    (text, exact)
}
