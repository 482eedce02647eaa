//! A whole table as runs of rows, which are read on all cores.

use std::borrow::Cow;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex};

use aplan_array::View;
use aplan_array::locked;
use aplan_display::{ColumnNames, Table, TableCell, TableForm};
use aplan_eval::{Shown, Viewer, literal};
use aplan_grammar::{Contents, Group, Parts, Role, Slice, Tree};
use itertools::Itertools;
use rayon::prelude::*;

use super::chunk::{Reading, TypedSlice};
use super::column::{Entry, Texts, TypedColumn};
use crate::limits::{MAX_SCANNED_CELLS, MAX_SCANNED_ROWS, MAX_TYPED_COLUMNS};

/// The largest slice that is read as one chunk. An edit reads that much again.
const CHUNK_BYTES: usize = 120_000;

/// The rows and the columns that are evaluated together, where there is no chunk.
const EVALUATED_ROWS: usize = 256;
const EVALUATED_COLUMNS: usize = 64;

/// The fewest cells for which a scan reports its progress.
const LEAST_REPORTED: usize = 20_000;

/// The result of a scan. The error is a message for the user.
pub(crate) type Scanned<T> = Result<T, String>;

/// What a scan is for, and how it is followed and stopped.
#[derive(Clone, Copy)]
pub(crate) struct Task<'a> {
    /// Completes "too many rows to …".
    pub verb: &'a str,
    pub cancelled: &'a Arc<AtomicBool>,
    /// Called with the percentage of rows that a long scan has read.
    pub progress: Option<&'a (dyn Fn(u32) + Send + Sync)>,
}

/// Consecutive rows of a table.
#[derive(Clone)]
pub(crate) struct Run {
    pub first: usize,
    pub rows: usize,
    /// `None` if the rows must be evaluated.
    chunk: Option<Arc<TypedSlice>>,
}

/// The runs of a table, and the names of all its columns. It holds nothing of the request that made
/// it, so it can be cached.
pub(crate) struct Runs {
    pub names: ColumnNames,
    runs: Vec<Run>,
}

pub(crate) struct Columns<'a> {
    /// It has all its columns.
    pub table: Table,
    pub runs: Arc<Runs>,
    pub task: Task<'a>,
}

impl Runs {
    /// `written` is the expression that `viewer` showed as the table, if there is one.
    pub fn read(
        table: &Table,
        written: Option<Parts>,
        shown: &Shown,
        viewer: &Viewer,
        task: Task,
    ) -> Scanned<Self> {
        task.check_size(table.rows(), 0)?;
        let mut runs = Vec::new();
        // Chunks read numbers as floats.
        let is_literal = table.is_lazy() && !shown.rows_only && !shown.system.decimal;
        match written
            .and_then(literal)
            .filter(|group| is_literal && has_chunks(table, *group))
        {
            Some(group) => {
                for run in chunks(table, viewer.tree(), group, task)? {
                    match run.chunk {
                        Some(_) => runs.push(run),
                        None => runs.extend(evaluated(run.first, run.rows)),
                    }
                }
            }
            None => runs.extend(evaluated(0, table.rows())),
        }
        let mut names = table.names.clone();
        if table.form() == TableForm::Records {
            let to_read = Vec::from_iter(runs.iter().filter(|run| run.chunk.is_none()));
            let read = task.each(
                &to_read,
                table.columns(),
                |run| run.rows,
                |run| {
                    let mut table = table.clone();
                    (run.first..run.first + run.rows).for_each(|row| drop(table.read(row)));
                    table.names
                },
            )?;
            let mut read = read.into_iter();
            for run in &runs {
                match &run.chunk {
                    Some(chunk) => names.extend(chunk.names.iter().map(|name| Arc::from(&**name))),
                    None => names.extend(read.next().into_iter().flatten()),
                }
            }
        }
        Ok(Self { names, runs })
    }
}

/// Whether each item of `group` is one row of the table, and the columns are few enough to keep.
fn has_chunks(table: &Table, group: Group) -> bool {
    let role = match table.form() {
        TableForm::Matrix if !table.has_planes() => Role::Block,
        TableForm::List | TableForm::Records => Role::List,
        _ => return false,
    };
    group.role() == role
        && group.entry_count() == table.heading_rows() + table.rows()
        && table.columns() <= MAX_TYPED_COLUMNS
        && table.rows() * table.columns() <= MAX_SCANNED_CELLS
}

fn chunks(table: &Table, tree: &Tree, group: Group, task: Task) -> Scanned<Vec<Run>> {
    let (mut pending, mut slices, mut entries) = (vec![group.slice()], Vec::new(), 0);
    while let Some(slice) = pending.pop() {
        match slice.contents() {
            Contents::Slices(inner) if slice.span().len() > CHUNK_BYTES => {
                pending.extend(Vec::from_iter(inner).into_iter().rev());
            }
            _ if slice.entry_count() == 0 => {}
            _ => {
                slices.push((entries, slice));
                entries += slice.entry_count();
            }
        }
    }
    let rows = |(_, slice): &(usize, Slice)| slice.entry_count();
    task.each(&slices, table.columns(), rows, |&(before, slice)| {
        let (form, heading) = (table.form(), table.heading_rows());
        let skipped = heading.saturating_sub(before);
        let reading = Reading {
            form,
            width: if form == TableForm::Records {
                0
            } else {
                table.columns()
            },
            skipped,
        };
        Run {
            first: before + skipped - heading,
            rows: slice.entry_count() - skipped,
            chunk: TypedSlice::of(slice, reading, tree.reader(), task.cancelled),
        }
    })
}

fn evaluated(first: usize, rows: usize) -> impl Iterator<Item = Run> {
    (0..rows).step_by(EVALUATED_ROWS).map(move |done| Run {
        first: first + done,
        rows: EVALUATED_ROWS.min(rows - done),
        chunk: None,
    })
}

impl<'a> Columns<'a> {
    pub fn new(mut table: Table, runs: Arc<Runs>, task: Task<'a>) -> Self {
        table.names = runs.names.clone();
        Self { table, runs, task }
    }

    /// The results of `read` for each run, in order. It reads `columns` of the columns.
    pub fn scan<'s, T: Send>(
        &'s self,
        columns: usize,
        read: impl Fn(&'s Run) -> T + Sync,
    ) -> Scanned<Vec<T>> {
        let rows = self.table.rows();
        self.task.check_size(rows, rows.saturating_mul(columns))?;
        // A run that has its chunk takes no time to speak of.
        let work = |run: &Run| if run.chunk.is_none() { run.rows } else { 0 };
        self.task.each(&self.runs.runs, columns, work, read)
    }

    /// The cells of `run` in each of the `wanted` columns.
    pub fn read<'s>(
        &'s self,
        run: &'s Run,
        wanted: impl Iterator<Item = usize> + 's,
        texts: Texts,
    ) -> impl Iterator<Item = (usize, Cow<'s, TypedColumn>)> {
        let blocks = wanted.batching(|rest| {
            Some(Vec::from_iter(rest.take(EVALUATED_COLUMNS))).filter(|block| !block.is_empty())
        });
        blocks.flat_map(move |block| {
            let columns: Vec<_> = match &run.chunk {
                Some(chunk) => block.iter().map(|at| self.typed(chunk, *at)).collect(),
                None => self.evaluate(run, &block, texts).map(Cow::Owned).collect(),
            };
            block.into_iter().zip(columns)
        })
    }

    /// As [`read`](Self::read), for one column.
    pub fn read_one<'s>(
        &'s self,
        run: &'s Run,
        column: usize,
        texts: Texts,
    ) -> Cow<'s, TypedColumn> {
        let read = self.read(run, std::iter::once(column), texts).next();
        read.map(|(_, cells)| cells).unwrap_or_default()
    }

    /// One cell as a value, for what its entry leaves out.
    pub fn cell(&self, row: usize, column: usize) -> Option<TableCell> {
        self.table.cell(&self.table.read_known(row), column)
    }

    fn typed<'c>(&self, chunk: &'c TypedSlice, column: usize) -> Cow<'c, TypedColumn> {
        let own = match self.table.form() {
            TableForm::Records => (self.table.names.get_index(column))
                .and_then(|name| chunk.names.iter().position(|own| **own == **name)),
            _ => Some(column),
        };
        let cells = own.and_then(|own| chunk.columns.get(own));
        cells.map(Cow::Borrowed).unwrap_or_default()
    }

    fn evaluate(
        &self,
        run: &Run,
        wanted: &[usize],
        texts: Texts,
    ) -> std::vec::IntoIter<TypedColumn> {
        let (mut columns, mut buffer) = (vec![TypedColumn::default(); wanted.len()], String::new());
        for index in (0..run.rows).take_while(|_| self.task.check_cancelled().is_ok()) {
            let row = self.table.read_known(run.first + index);
            for (cells, column) in columns.iter_mut().zip(wanted) {
                let view: Option<View> = self.table.cell(&row, *column).map(|cell| cell.view);
                if let Some(view) = view {
                    cells.push(Entry::of(index, &view, texts, &mut buffer));
                }
            }
        }
        columns.into_iter()
    }
}

impl Task<'_> {
    /// Gives `read` each of `parts`, on all cores. Progress is counted in `rows` of `columns` cells.
    fn each<'p, P: Sync, T: Send>(
        &self,
        parts: &'p [P],
        columns: usize,
        rows: impl Fn(&P) -> usize + Sync,
        read: impl Fn(&'p P) -> T + Sync,
    ) -> Scanned<Vec<T>> {
        let total: usize = parts.iter().map(&rows).sum();
        let progress = (self.progress).filter(|_| total.saturating_mul(columns) >= LEAST_REPORTED);
        // The rows that have been started, and the last percentage that was reported.
        let state = Mutex::new((0, None));
        let results = parts.par_iter().map(|part| {
            if let Some(report) = progress {
                let (started, reported) = &mut *locked(&state);
                let percentage = (100 * *started / total) as u32;
                *started += rows(part);
                if self.check_cancelled().is_ok()
                    && reported.replace(percentage) != Some(percentage)
                {
                    report(percentage);
                }
            }
            self.check_cancelled().map(|()| read(part))
        });
        let results = results.collect();
        // After a cancellation, items read as unknown, and must not be kept.
        self.check_cancelled().and(results)
    }

    pub fn check_cancelled(&self) -> Scanned<()> {
        match self.cancelled.load(Ordering::Relaxed) {
            true => Err("the text has changed".into()),
            false => Ok(()),
        }
    }

    pub fn check_size(&self, rows: usize, cells: usize) -> Scanned<()> {
        let (count, noun, limit) = match () {
            () if rows > MAX_SCANNED_ROWS => (rows, "rows", MAX_SCANNED_ROWS),
            () if cells > MAX_SCANNED_CELLS => (cells, "cells", MAX_SCANNED_CELLS),
            () => return Ok(()),
        };
        let (verb, millions) = (self.verb, limit / 1_000_000);
        Err(format!(
            "{count} {noun} are too many to {verb}: the limit is {millions} million"
        ))
    }
}
