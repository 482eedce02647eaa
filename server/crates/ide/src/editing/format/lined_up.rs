//! Detects whether an author has aligned a table's columns: on the left, the right or the point.

use super::table::Cell;
use crate::limits::MAX_JUDGED_COLUMNS;

/// One row in this many may be out of line, as a heading or a long number often is.
const ROWS_PER_STRAY: usize = 10;

/// The most distinct positions that are counted for one edge of a column.
const MAX_PLACES: usize = 8;

/// For one edge of a column: each position, and how many cells have that edge there.
#[derive(Default)]
struct Edge(Vec<(usize, usize)>);

impl Edge {
    fn add(&mut self, place: usize) {
        match self.0.iter().position(|known| known.0 == place) {
            Some(index) => self.0[index].1 += 1,
            None if self.0.len() < MAX_PLACES => self.0.push((place, 1)),
            None => {}
        }
    }
}

/// The cells of one kind in a column.
#[derive(Default)]
struct Cells {
    count: usize,
    left: Edge,
    point: Edge,
    right: Edge,
}

impl Cells {
    /// How many cells are out of line with the most common edge.
    fn strays(&self) -> usize {
        let places = self.left.0.iter().chain(&self.point.0).chain(&self.right.0);
        self.count - places.map(|place| place.1).max().unwrap_or(0)
    }
}

struct ColumnEdges {
    start: usize,
    end: usize,
    /// Text and numbers are judged apart, since a heading may be aligned differently.
    texts: Cells,
    numbers: Cells,
}

#[derive(Default)]
pub(super) struct Alignment {
    columns: Vec<ColumnEdges>,
    rows: usize,
}

impl Alignment {
    /// Adds a row that starts in source column `start`.
    pub fn add(&mut self, mut start: usize, cells: &[Cell]) {
        self.rows += 1;
        for (index, cell) in cells.iter().enumerate().take(MAX_JUDGED_COLUMNS) {
            if index > 0 {
                let before = &cells[index - 1];
                start += before.width + (cell.span.start - before.span.end);
            }
            self.add_cell(index, start, cell);
        }
    }

    pub fn rows(&self) -> usize {
        self.rows
    }

    pub fn is_lined_up(&self) -> bool {
        let strays = |column: &ColumnEdges| column.texts.strays() + column.numbers.strays();
        let is_straight = |column| strays(column) <= self.rows / ROWS_PER_STRAY;
        let mut neighbours = self.columns.windows(2);
        self.columns.iter().all(is_straight) && neighbours.all(|pair| pair[0].end <= pair[1].start)
    }

    fn add_cell(&mut self, index: usize, start: usize, cell: &Cell) {
        let end = start + cell.width;
        if index == self.columns.len() {
            self.columns.push(ColumnEdges {
                start,
                end,
                texts: Cells::default(),
                numbers: Cells::default(),
            });
        }
        let column = &mut self.columns[index];
        (column.start, column.end) = (column.start.min(start), column.end.max(end));
        let cells = match cell.whole {
            Some(_) => &mut column.numbers,
            None => &mut column.texts,
        };
        cells.count += 1;
        cells.left.add(start);
        cells.right.add(end);
        if let Some(whole) = cell.whole {
            cells.point.add(start + whole);
        }
    }
}
