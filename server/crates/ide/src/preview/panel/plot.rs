//! The numbers to draw as lines or as a heat map, thinned to the room there is. Thinning keeps the
//! least and the greatest of whatever it merges, so no spike is lost.

use std::collections::BTreeSet;
use std::ops::Range;

use aplan_display::{Table, TableForm, TableRow};

use super::{ArrayQuery, Inspected};
use crate::Analysis;
use crate::columns::{Scanned, Texts, value};
use crate::limits::{MAX_HEAT_MAP_BLOCKS, MAX_PLOT_RUNS, MAX_PLOT_SERIES};

/// The first so many rows and columns tell which columns have numbers.
const SAMPLED_ROWS: usize = 64;
const SAMPLED_COLUMNS: usize = 200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlotKind {
    Line,
    HeatMap,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct PlotQuery {
    /// By default a heat map for a matrix of numbers, and else a line.
    pub kind: Option<PlotKind>,
    /// The labels of the columns that get a line. By default, one is chosen.
    pub columns: Vec<String>,
    /// The resolution: how many values can be told apart across, and down.
    pub width: usize,
    pub height: usize,
}

#[derive(Clone, Debug)]
pub struct Plot {
    /// The kinds of plot that suit the array.
    pub kinds: Vec<PlotKind>,
    /// The labels of the columns that could get a line.
    pub columns: Vec<String>,
    pub is_thinned: bool,
    pub picture: Picture,
}

#[derive(Clone, Debug)]
pub enum Picture {
    Line(LinePlot),
    HeatMap(HeatMap),
}

#[derive(Clone, Debug)]
pub struct LinePlot {
    /// For each point: its row, counted from the index origin through all planes, and its label.
    pub rows: Vec<(usize, String)>,
    pub series: Vec<Series>,
}

#[derive(Clone, Debug)]
pub struct Series {
    pub label: String,
    /// `None` where the cell is no real number.
    pub values: Vec<Option<f64>>,
}

/// Each block stands for one cell, or for several neighbours.
#[derive(Clone, Debug)]
pub struct HeatMap {
    /// The labels of the first and last row in each row of blocks, and likewise for columns.
    pub rows: Vec<[String; 2]>,
    pub columns: Vec<[String; 2]>,
    /// Each block's least and greatest number, row by row.
    pub blocks: Vec<Option<[f64; 2]>>,
}

impl Analysis {
    /// The numbers to plot. The error is a message for the user.
    pub fn plot(&self, query: &ArrayQuery, plot: &PlotQuery) -> Option<Scanned<Plot>> {
        self.inspect(query, |array| {
            let key = (array.key(), plot.clone());
            query.cache.plot.get_or_make(key, || array.plot(plot))
        })
    }
}

impl Inspected<'_, '_> {
    fn plot(&self, query: &PlotQuery) -> Scanned<Plot> {
        let no_numbers = || "there is no column of numbers to plot".to_string();
        let mut table = self.table().map_err(|_| no_numbers())?;
        let sample = Vec::from_iter((0..table.rows().min(SAMPLED_ROWS)).map(|row| table.read(row)));
        let numbers = |at| Vec::from_iter(sample.iter().filter_map(|row| real(&table, row, at)));
        let sampled = 0..table.columns().min(SAMPLED_COLUMNS);
        let numeric = Vec::from_iter(sampled.clone().filter(|at| !numbers(*at).is_empty()));
        // A column that only counts the rows would make a dull first picture.
        let counts_rows = |at: &&usize| numbers(**at).windows(2).all(|two| two[1] == two[0] + 1.0);
        let usual = numeric
            .iter()
            .find(|at| !counts_rows(at))
            .or(numeric.first());
        let usual =
            *(usual.filter(|_| table.form() != TableForm::Members)).ok_or_else(no_numbers)?;

        let is_numeric_matrix = table.form() == TableForm::Matrix && numeric.len() == sampled.len();
        let kinds = match (is_numeric_matrix, table.columns()) {
            (true, 2..) => vec![PlotKind::HeatMap, PlotKind::Line],
            _ => vec![PlotKind::Line],
        };
        let asked = query.columns.iter().take(MAX_PLOT_SERIES);
        let mut chosen = Vec::from_iter(asked.filter_map(|label| table.column_labelled(label)));
        chosen.extend(chosen.is_empty().then_some(usual));
        let kind = query.kind.filter(|kind| kinds.contains(kind));
        let (picture, is_thinned) = match kind.unwrap_or(kinds[0]) {
            PlotKind::Line => {
                let lines = self.lines(&chosen, table.rows(), query.width)?;
                let is_thinned = lines.rows.len() < table.rows();
                (Picture::Line(lines), is_thinned)
            }
            PlotKind::HeatMap => {
                let map = self.heat_map(&table, query)?;
                let is_thinned = map.blocks.len() < table.rows() * table.columns();
                (Picture::HeatMap(map), is_thinned)
            }
        };
        Ok(Plot {
            kinds,
            columns: numeric.iter().map(|at| table.column_label(*at)).collect(),
            is_thinned,
            picture,
        })
    }

    /// Splits the rows into `width` runs, and keeps the rows where a column is least or greatest in
    /// its run.
    fn lines(&self, columns: &[usize], rows: usize, width: usize) -> Scanned<LinePlot> {
        let run_length = rows.div_ceil(width.clamp(1, MAX_PLOT_RUNS));
        let mut extremes =
            vec![None::<[(f64, usize); 2]>; rows.div_ceil(run_length) * columns.len()];
        let all = self.columns("plot")?;
        let pieces = all.scan(columns.len(), |run| {
            let mut pieces = Vec::new();
            let read = all.read(run, columns.iter().copied(), Texts::None);
            for (line, (_, cells)) in read.enumerate() {
                for entry in cells.entries().filter(|entry| !entry.number.is_nan()) {
                    let row = run.first + entry.row;
                    let place = row / run_length * columns.len() + line;
                    add_to_piece(&mut pieces, place, (entry.number, row));
                }
            }
            pieces
        })?;
        join_pieces(&mut extremes, pieces);
        let table = &all.table;
        let mut kept = BTreeSet::from([0, rows - 1]);
        for (index, extremes) in extremes.iter().enumerate() {
            // A run without numbers keeps its first row, which shows as a gap in the line.
            let first = index / columns.len() * run_length;
            kept.extend(extremes.map_or([first; 2], |both| both.map(|(_, row)| row)));
        }
        let kept = Vec::from_iter(kept.into_iter().map(|row| table.read_known(row)));
        all.task.check_cancelled()?;
        let origin = self.shown.system.io as usize + table.heading_rows();
        let series = |&column: &usize| Series {
            label: table.column_label(column),
            values: kept.iter().map(|row| real(table, row, column)).collect(),
        };
        Ok(LinePlot {
            rows: Vec::from_iter(
                (kept.iter()).map(|row| (row.index + origin, table.row_label(row))),
            ),
            series: columns.iter().map(series).collect(),
        })
    }

    fn heat_map(&self, table: &Table, query: &PlotQuery) -> Scanned<HeatMap> {
        let down = runs(table.rows(), query.height);
        let across = runs(table.columns(), query.width);
        let mut blocks = vec![None; down.len() * across.len()];
        let all = self.columns("plot")?;
        let pieces = all.scan(table.columns(), |run| {
            // The run has a part in these blocks.
            let [first, last] =
                [run.first, run.first + run.rows.max(1) - 1].map(|row| row / down[0].len());
            let places = first * across.len()..(last + 1) * across.len();
            let mut pieces = Vec::from_iter(places.map(|place| (place, None)));
            for (column, cells) in all.read(run, 0..table.columns(), Texts::None) {
                for entry in cells.entries().filter(|entry| !entry.number.is_nan()) {
                    let row = (run.first + entry.row) / down[0].len() - first;
                    let (_, block) = &mut pieces[row * across.len() + column / across[0].len()];
                    widen(block, Some(entry.number));
                }
            }
            pieces
        })?;
        join_pieces(&mut blocks, pieces);
        let ends = |run: &Range<usize>| [run.start, run.end - 1];
        Ok(HeatMap {
            rows: Vec::from_iter(down.iter().map(|it| ends(it).map(|at| table.row_index(at)))),
            columns: Vec::from_iter(
                (across.iter()).map(|it| ends(it).map(|at| table.column_label(at))),
            ),
            blocks,
        })
    }
}

fn real(table: &Table, row: &TableRow, column: usize) -> Option<f64> {
    value(table.cell(row, column).as_ref())?.as_float()
}

/// The extremes that some rows have in one stretch of a line or one block, with the index of that.
type Piece<T> = (usize, Option<[T; 2]>);

fn add_to_piece<T: PartialOrd + Copy>(pieces: &mut Vec<Piece<T>>, place: usize, next: T) {
    match pieces.last_mut() {
        Some((last, extremes)) if *last == place => widen(extremes, Some(next)),
        _ => pieces.push((place, Some([next; 2]))),
    }
}

fn join_pieces<T: PartialOrd + Copy>(whole: &mut [Option<[T; 2]>], pieces: Vec<Vec<Piece<T>>>) {
    for (place, extremes) in pieces.into_iter().flatten() {
        for extreme in extremes.into_iter().flatten() {
            widen(&mut whole[place], Some(extreme));
        }
    }
}

/// Updates the least and the greatest so far with `next`.
fn widen<T: PartialOrd + Copy>(extremes: &mut Option<[T; 2]>, next: Option<T>) {
    match (next, &mut *extremes) {
        (Some(next), None) => *extremes = Some([next; 2]),
        (Some(next), Some([least, _])) if next < *least => *least = next,
        (Some(next), Some([_, greatest])) if next > *greatest => *greatest = next,
        _ => {}
    }
}

/// `0..total` in at most `room` runs, equally long but for the last.
fn runs(total: usize, room: usize) -> Vec<Range<usize>> {
    let length = total.div_ceil(room.clamp(1, MAX_HEAT_MAP_BLOCKS));
    let starts = (0..total).step_by(length);
    Vec::from_iter(starts.map(|start| start..total.min(start + length)))
}
