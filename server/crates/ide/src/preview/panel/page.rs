//! One window of the array as lines of text, in any style.

use aplan_display::{Area, Style, page, whole_page};
use aplan_grammar::Span;

use super::{ArrayHeading, ArrayQuery, CellLink};
use crate::Analysis;

#[derive(Clone, Debug)]
pub struct ArrayPage {
    pub heading: ArrayHeading,
    pub style: Style,
    pub precision: usize,
    pub rows: usize,
    pub columns: usize,
    pub area: Area,
    pub lines: Vec<String>,
    /// How many of the first lines head the columns.
    pub heading_lines: usize,
    pub cells: Vec<ArrayCell>,
    /// The row and column of the query's cursor.
    pub cursor: Option<(usize, usize)>,
}

#[derive(Clone, Debug)]
pub struct ArrayCell {
    pub line: usize,
    /// Bytes of that line.
    pub bytes: Span,
    pub row: usize,
    pub column: usize,
    pub link: CellLink,
}

impl Analysis {
    /// The page for `area`. With `prefers_whole`, it is the whole array if that fits one page.
    pub fn array_page(
        &self,
        query: &ArrayQuery,
        area: Area,
        prefers_whole: bool,
    ) -> Option<ArrayPage> {
        self.inspect(query, |array| {
            let (view, options) = (&array.cursor.view, array.options());
            let (mut table, digits) = (options.table(view), options.digits());
            let whole = prefers_whole.then(|| match &mut table {
                Some(table) => table.whole_page(digits),
                None => whole_page(view, &options),
            });
            let page = whole.flatten().unwrap_or_else(|| match &mut table {
                Some(table) => table.page(digits, area),
                None => page(view, &options, area),
            });
            let cursor = match (&array.focus()[..], page.columns) {
                ([], _) | (_, 0) => None,
                (focus, _) if let Some(table) = &mut table => table.locate(focus),
                ([index, ..], columns) => Some((index / columns, index % columns)),
            };
            let heading = array.heading(page.cells.first().map_or(0, |cell| cell.index));
            // Finding a source can cost a search, so the cells outside `area` get none.
            let (down, across) = (
                area.limited().down(page.rows),
                area.limited().across(page.columns),
            );
            let mut latest = None;
            let cells = page.cells.into_iter().map(|cell| ArrayCell {
                link: match down.contains(&cell.row) && across.contains(&cell.column) {
                    true => array.link(cell.index, cell.member, &mut latest),
                    false => CellLink::default(),
                },
                line: cell.line,
                bytes: cell.bytes,
                row: cell.row,
                column: cell.column,
            });
            ArrayPage {
                heading,
                style: options.style,
                precision: digits,
                rows: page.rows,
                columns: page.columns,
                area: page.area,
                cells: cells.collect(),
                lines: page.lines,
                heading_lines: page.heading,
                cursor,
            }
        })
    }
}
