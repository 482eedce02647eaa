//! Which rows a filter keeps: those with a value in a column, or those for which APL gives 1.

use std::sync::Arc;

use aplan_array::{Value, View};
use aplan_display::{TableForm, visible};
use aplan_eval::{Budget, Outcome, System, constant_with};
use aplan_grammar::{FileKind, Tree, is_name_char};

use super::Inspected;
use super::grid::input;
use crate::columns::{CellKind, Columns, Entry, Run, Scanned, Texts, value};
use crate::preview::notes::plain;

/// The name under which the row is passed as `⍵`.
const ROW: &str = "⍙row";

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The cell has this text, as it would be typed into the grid. An empty text stands for a gap.
    Value { column: String, text: String },
    /// APL in which the name of a column stands for its cells, and `⍵` for a row.
    Expression(String),
}

impl Inspected<'_, '_> {
    /// Whether each row meets all the conditions of the query. `None` if it has none.
    pub(super) fn kept_rows(&self) -> Scanned<Option<Arc<[bool]>>> {
        let filter = &self.query.filter;
        if filter.is_empty() {
            return Ok(None);
        }
        let kept = (self.query.cache.kept).get_or_make((self.key(), filter.clone()), || {
            let columns = self.columns("filter")?;
            let mut kept = vec![true; columns.table.rows()];
            for condition in filter {
                match condition {
                    Condition::Value { column, text } => {
                        keep_equal(&columns, column, text, &mut kept)?
                    }
                    Condition::Expression(source) => {
                        Predicate::new(source, &columns, &self.cursor.view, self.shown.system)?
                            .keep_true(&mut kept)?;
                    }
                }
            }
            Scanned::Ok(kept.into())
        });
        kept.map(Some)
    }
}

fn keep_equal(columns: &Columns, label: &str, text: &str, kept: &mut [bool]) -> Scanned<()> {
    let column = columns.table.column_labelled(label);
    let column = column.ok_or_else(|| format!("there is no column {}", visible(label)))?;
    let runs = columns.scan(1, |run| {
        let mut is_equal = vec![text.is_empty(); run.rows];
        for entry in columns.read_one(run, column, Texts::All).entries() {
            is_equal[entry.row] = match entry.kind {
                CellKind::Missing => text.is_empty(),
                _ if entry.is_partial => (columns.cell(run.first + entry.row, column))
                    .is_some_and(|cell| input(&cell.view).as_deref() == Some(text)),
                _ => entry.text == text,
            };
        }
        is_equal
    })?;
    for (kept, is_equal) in kept.iter_mut().zip(runs.into_iter().flatten()) {
        *kept &= is_equal;
    }
    Ok(())
}

struct Predicate<'a> {
    tree: Tree,
    /// The columns that the expression names.
    named: Vec<(&'a str, usize)>,
    /// The array, if the expression has `⍵`.
    array: Option<&'a View>,
    columns: &'a Columns<'a>,
    system: System,
}

impl<'a> Predicate<'a> {
    fn new(source: &str, columns: &'a Columns, array: &'a View, system: System) -> Scanned<Self> {
        if let Some(fault) = Tree::parse(source, FileKind::Statements)
            .parse_errors(1)
            .first()
        {
            return Err(format!(
                "the filter has an error: {}",
                plain(&fault.message)
            ));
        }
        // The closer is on a line of its own, since the source may end in a comment.
        let tree = Tree::parse(&format!("{{{source}\n}}{ROW}"), FileKind::Statements);
        let code = String::from_iter(source.split('\'').step_by(2).flat_map(|code| [code, " "]));
        let words = Vec::from_iter(code.split(|char| !is_name_char(char)));
        let names = columns.table.names.iter().map(|name| &**name).zip(0..);
        Ok(Self {
            tree,
            named: names
                .filter(|(name, _)| !name.is_empty() && words.contains(name))
                .collect(),
            array: code.contains('⍵').then_some(array),
            columns,
            system,
        })
    }

    /// The expression is first given whole columns, as `price>(+/÷≢)price` needs. If that does not
    /// give a 0 or 1 for each row, it is given one row at a time, as `name≡'Ada'` needs.
    fn keep_true(&self, kept: &mut [bool]) -> Scanned<()> {
        let width = match self.array {
            Some(_) => self.columns.table.columns(),
            None => self.named.len(),
        };
        let verdicts = match self.for_columns(kept, width)? {
            Some(verdicts) => verdicts,
            None => {
                let runs = self.columns.scan(width, |run| {
                    let rows = self.rows_of(run, kept).into_iter();
                    rows.map(|(row, cells)| Ok((row, self.for_row(row, cells)?)))
                        .collect()
                })?;
                runs.into_iter().collect::<Scanned<Vec<Vec<_>>>>()?.concat()
            }
        };
        kept.fill(false);
        for (row, is_kept) in verdicts {
            kept[row] = is_kept;
        }
        Ok(())
    }

    fn for_columns(&self, kept: &[bool], width: usize) -> Scanned<Option<Vec<(usize, bool)>>> {
        if self.array.is_some() {
            return Ok(None);
        }
        let (mut rows, mut vectors) = (Vec::new(), vec![Vec::new(); self.named.len()]);
        let runs = self.columns.scan(width, |run| self.rows_of(run, kept))?;
        for (row, cells) in runs.into_iter().flatten() {
            rows.push(row);
            (vectors.iter_mut().zip(cells)).for_each(|(vector, cell)| vector.push(cell));
        }
        let result = self.evaluate(vectors.into_iter().map(Value::vector), 0.into());
        let Some(result) = result.ok().filter(|result| result.shape() == [rows.len()]) else {
            return Ok(None);
        };
        let verdicts = rows.into_iter().zip(result.items());
        Ok(verdicts
            .map(|(row, item)| Some((row, boolean(&item)?)))
            .collect())
    }

    fn for_row(&self, row: usize, cells: Vec<Value>) -> Scanned<bool> {
        let table = &self.columns.table;
        let whole = self
            .array
            .map_or(Some(0.into()), |array| self.row_value(array, row));
        let Some(whole) = whole else {
            return Ok(false);
        };
        let problem = match self.evaluate(cells.into_iter(), whole) {
            Ok(result)
                if result.len() == 1
                    && let Some(verdict) = boolean(&result.first()) =>
            {
                return Ok(verdict);
            }
            Ok(_) => "it must give one 0 or 1. Compare text with ≡, as in name≡'Ada'".into(),
            Err(failure) => plain(&failure.to_string()),
        };
        let label = table.row_label(&table.read_known(row));
        Err(format!("the filter fails in row {label}: {problem}"))
    }

    /// The rows of `run` that are still kept, each with its cells in the named columns. A row is
    /// left out if one of those is a gap, missing or unknown.
    fn rows_of(&self, run: &Run, kept: &[bool]) -> Vec<(usize, Vec<Value>)> {
        let mut rows = Vec::from_iter((run.first..).take(run.rows).map(|row| (row, Vec::new())));
        let wanted = self.named.iter().map(|(_, column)| *column);
        for (column, cells) in self.columns.read(run, wanted, Texts::Strings) {
            for entry in cells.entries().filter(|entry| entry.kind.has_value()) {
                let (row, values) = &mut rows[entry.row];
                values.extend(
                    kept[*row]
                        .then(|| self.value(*row, column, entry))
                        .flatten(),
                );
            }
        }
        rows.retain(|(row, values)| kept[*row] && values.len() == self.named.len());
        rows
    }

    fn value(&self, row: usize, column: usize, entry: Entry) -> Option<Value> {
        match entry.kind {
            CellKind::Number if !entry.is_partial => Some(entry.number.into()),
            // An entry does not tell a character from a string of one.
            CellKind::Text if !entry.is_partial && entry.text.chars().nth(1).is_some() => {
                Some(Value::text(entry.text))
            }
            _ => value(self.columns.cell(row, column).as_ref()).cloned(),
        }
    }

    /// `None` unless all of the row is known.
    fn row_value(&self, array: &View, row: usize) -> Option<Value> {
        let (table, read) = (&self.columns.table, self.columns.table.read_known(row));
        let cell = |column| value(table.cell(&read, column).as_ref()).cloned();
        match table.form() {
            TableForm::Matrix => (0..table.columns())
                .map(cell)
                .collect::<Option<_>>()
                .map(Value::vector),
            TableForm::Records => match array.item(row) {
                View::Known(record) => Some(record),
                _ => None,
            },
            _ => cell(0),
        }
    }

    fn evaluate(&self, values: impl Iterator<Item = Value>, row: Value) -> Outcome {
        let names = self.named.iter().map(|(name, _)| *name).zip(values);
        let parts = self.tree.root().entries().next().map(|item| item.parts());
        let parts = parts.expect("the source is in a dfn");
        let budget = Budget::for_editor(self.columns.task.cancelled.clone());
        constant_with(
            parts,
            &self.tree.reader(),
            self.system,
            budget,
            names.chain([(ROW, row)]),
        )
    }
}

fn boolean(scalar: &Value) -> Option<bool> {
    scalar
        .as_int()
        .filter(|int| (0..=1).contains(int))
        .map(|int| int == 1)
}
