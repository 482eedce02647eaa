//! What a column's heading says of all its cells: their kind, range and mean, and the odd ones out.

use aplan_array::Value;
use aplan_display::{Area, TableForm, one_line};

use super::{ArrayQuery, CellKind, Inspected};
use crate::Analysis;
use crate::columns::{Columns, Run, Scanned, Texts, TypedColumn, value};

/// The fewest significant digits of a mean. A large mean gets one decimal, if the precision allows.
const MEAN_DIGITS: usize = 4;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ColumnSummary {
    pub label: String,
    /// The kind of at least two thirds of the cells that have a value. `None` if they are mixed.
    pub kind: Option<CellKind>,
    /// The range and mean of its numbers, if it has some and all are real.
    pub statistics: Option<Statistics>,
    /// The gaps, and the records that lack the member.
    pub missing: usize,
    pub unknown: usize,
    pub odd: Option<OddCells>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Statistics {
    pub min: String,
    pub max: String,
    pub mean: String,
}

/// The cells that have a value of another kind than their column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct OddCells {
    pub count: usize,
    /// Their kind, or `None` if they are of several kinds.
    pub kind: Option<CellKind>,
    /// The first one's index, as `CellSearch::Index` takes it.
    pub first: String,
}

impl Analysis {
    /// Summarises the columns of `area` over all rows that the filter keeps. The error is a message for the user.
    pub fn column_summaries(
        &self,
        query: &ArrayQuery,
        area: Area,
    ) -> Option<Scanned<Vec<ColumnSummary>>> {
        self.inspect(query, |array| array.summaries(area.limited()))
    }
}

impl Inspected<'_, '_> {
    fn summaries(&self, area: Area) -> Scanned<Vec<ColumnSummary>> {
        // The members of a namespace are not meant to be alike.
        if self.table()?.form() == TableForm::Members {
            return Ok(Vec::new());
        }
        let wanted = area.column..area.column.saturating_add(area.columns);
        let key = (
            self.key(),
            self.query.filter.clone(),
            wanted.clone(),
            self.precision(),
        );
        self.query.cache.summaries.get_or_make(key, || {
            let (columns, kept) = (self.columns("sum up")?, self.kept_rows()?);
            let wanted = wanted.start..wanted.end.min(columns.table.columns());
            let runs = columns.scan(wanted.len(), |run| {
                let read = columns.read(run, wanted.clone(), Texts::None);
                Vec::from_iter(read.map(|(_, cells)| Counts::of(&cells, run, kept.as_deref())))
            })?;
            let count_kept = |kept: &[bool]| kept.iter().filter(|is_kept| **is_kept).count();
            let rows = kept.as_deref().map_or(columns.table.rows(), count_kept);
            let summary = |(index, column): (usize, usize)| {
                let mut all = Counts::default();
                runs.iter().for_each(|run| all.merge(&run[index]));
                all.summary(&columns, column, rows, self.precision())
            };
            Ok(wanted.enumerate().map(summary).collect())
        })
    }
}

struct Counts {
    /// For each kind: how many cells there are, and the row of the first.
    kinds: [(usize, usize); CellKind::ALL.len()],
    /// The least and the greatest number, each with its row.
    least: (f64, usize),
    most: (f64, usize),
    /// The sum of the numbers, divided by `SUM_SCALE` so that it cannot overflow. It is NaN if one
    /// of them is not real.
    sum: f64,
}

/// A power of two, so that dividing by it is exact, and larger than a scan's limit on rows.
const SUM_SCALE: f64 = (1 << 24) as f64;

impl Default for Counts {
    fn default() -> Self {
        Self {
            kinds: [(0, usize::MAX); CellKind::ALL.len()],
            least: (f64::INFINITY, 0),
            most: (f64::NEG_INFINITY, 0),
            sum: 0.0,
        }
    }
}

impl Counts {
    /// The counts of the `cells` of `run`, in the rows that are `kept`.
    fn of(cells: &TypedColumn, run: &Run, kept: Option<&[bool]>) -> Self {
        let mut counts = Self::default();
        match kept {
            None => cells.stretches().for_each(|(rows, kind, numbers)| {
                counts.add(run.first + rows.start, rows.len(), kind, numbers);
            }),
            Some(kept) => {
                for entry in cells.entries().filter(|it| kept[run.first + it.row]) {
                    let number = (entry.kind == CellKind::Number).then_some(entry.number);
                    counts.add(run.first + entry.row, 1, entry.kind, number.as_slice());
                }
            }
        }
        counts
    }

    /// Adds `length` cells of one kind, from the row `start` on.
    fn add(&mut self, start: usize, length: usize, kind: CellKind, numbers: &[f64]) {
        let (count, first) = &mut self.kinds[kind as usize];
        (*count, *first) = (*count + length, start.min(*first));
        for (row, &number) in (start..).zip(numbers) {
            self.sum += number / SUM_SCALE;
            self.widen((number, row), (number, row));
        }
    }

    fn merge(&mut self, later: &Self) {
        for (own, other) in self.kinds.iter_mut().zip(later.kinds) {
            *own = (own.0 + other.0, own.1.min(other.1));
        }
        self.sum += later.sum;
        self.widen(later.least, later.most);
    }

    fn widen(&mut self, least: (f64, usize), most: (f64, usize)) {
        if least.0 < self.least.0 {
            self.least = least;
        }
        if most.0 > self.most.0 {
            self.most = most;
        }
    }

    fn count(&self, kind: CellKind) -> usize {
        self.kinds[kind as usize].0
    }

    fn summary(
        &self,
        columns: &Columns,
        column: usize,
        rows: usize,
        precision: usize,
    ) -> ColumnSummary {
        let table = &columns.table;
        let present = CellKind::ALL.into_iter();
        let present = present.filter(|kind| kind.has_value() && self.count(*kind) > 0);
        let total: usize = present.clone().map(|kind| self.count(kind)).sum();
        let kind = (present.clone()).find(|kind| 3 * self.count(*kind) >= 2 * total);
        let others = Vec::from_iter(present.filter(|other| kind.is_some_and(|it| it != *other)));
        let first_odd = others.iter().map(|kind| self.kinds[*kind as usize].1).min();
        let (label, unknown) = (table.column_label(column), self.count(CellKind::Unknown));
        ColumnSummary {
            kind: match (total, unknown) {
                (0, 0) => Some(CellKind::Missing),
                (0, _) => Some(CellKind::Unknown),
                _ => kind,
            },
            statistics: (self.statistics(columns, column, precision))
                .filter(|_| kind.is_none_or(|kind| kind == CellKind::Number)),
            missing: rows - total - unknown,
            unknown,
            odd: first_odd.map(|row| OddCells {
                count: others.iter().map(|kind| self.count(*kind)).sum(),
                kind: (others.len() == 1).then(|| others[0]),
                first: table.cell_index(row, column),
            }),
            label,
        }
    }

    fn statistics(&self, columns: &Columns, column: usize, precision: usize) -> Option<Statistics> {
        let mean = self.sum / self.count(CellKind::Number) as f64 * SUM_SCALE;
        let mean = (!mean.is_nan()).then(|| mean.clamp(self.least.0, self.most.0))?;
        // A decimal has more digits than its float.
        let exact = |(_, row)| value(columns.cell(row, column).as_ref()).cloned();
        let (min, max) = (exact(self.least)?, exact(self.most)?);
        let whole_digits = mean.abs().log10().max(0.0) as usize + 1;
        let text = |number: Value, digits| one_line(&number.into(), digits, usize::MAX).text;
        Some(Statistics {
            min: text(min, precision),
            max: text(max, precision),
            mean: text(
                mean.into(),
                (whole_digits + 1).max(MEAN_DIGITS).min(precision),
            ),
        })
    }
}
