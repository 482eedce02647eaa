//! The array, or the cells that are selected in its grid, as text to copy.

use aplan_array::{Member, Namespace, Value, View};
use aplan_display::{
    Area, NotationOptions, Options, Table, TableCell, TableForm, TableRow, display, notation,
};
use aplan_eval::{Budget, constant};
use aplan_formats::{csv, json};

use super::{ArrayQuery, Inspected};
use crate::columns::Scanned;
use crate::preview::arrays::Cursor;
use crate::{Analysis, CsvOptions};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFormat {
    Display,
    Notation,
    Json,
    Csv,
    /// The cells of the grid, parted by tabs. An array in a cell is written as notation.
    Spreadsheet,
    /// The cells of the grid as the notation of a matrix, which a paste reads back exactly.
    Cells,
}

/// Some rows of the grid in its order, with `None` for a missing member.
struct Selection {
    table: Table,
    columns: Vec<usize>,
    rows: Vec<(TableRow, Vec<Option<Value>>)>,
}

/// A rectangle of the grid.
#[derive(Clone, Debug)]
pub struct SelectedCells {
    pub area: Area,
    /// If not empty, the columns of records by name. Until all rows are read, a late column's
    /// number depends on the rows in view.
    pub labels: Vec<String>,
}

impl From<Area> for SelectedCells {
    fn from(area: Area) -> Self {
        let labels = Vec::new();
        Self { area, labels }
    }
}

const ONE_LINE: NotationOptions = NotationOptions {
    one_line: true,
    indent: 0,
};

impl Analysis {
    /// The array, or its `selection`, as text in `format`. The error is a message for the user.
    pub fn array_text(
        &self,
        query: &ArrayQuery,
        format: TextFormat,
        selection: Option<SelectedCells>,
    ) -> Option<Scanned<String>> {
        self.inspect(query, |array| array.text(format, selection))
    }
}

impl Inspected<'_, '_> {
    fn text(&self, format: TextFormat, selection: Option<SelectedCells>) -> Scanned<String> {
        let is_for_spreadsheet = format == TextFormat::Spreadsheet;
        let is_of_cells = is_for_spreadsheet || format == TextFormat::Cells;
        let everything = Area::of(0..usize::MAX, 0..usize::MAX).into();
        let cells = selection.or(is_of_cells.then_some(everything));
        let value = match cells.and_then(|cells| Some((self.table().ok()?, cells))) {
            Some((table, cells)) => {
                let selection = self.select(table, cells)?;
                match format {
                    TextFormat::Spreadsheet => selection.sheet()?,
                    TextFormat::Cells => selection.matrix(),
                    _ => selection.value(),
                }
            }
            None => self.built(&self.cursor)?,
        };
        let settings = &self.analysis.settings;
        let origin = self.shown.system.io;
        match format {
            TextFormat::Display => {
                let options = Options {
                    visible: false,
                    ..self.options()
                };
                let lines = display(&value, &options).map_err(|error| error.to_string())?;
                Ok(lines.join("\n"))
            }
            TextFormat::Notation | TextFormat::Cells => {
                let options = NotationOptions {
                    indent: settings.format.indent_or_default(),
                    ..NotationOptions::default()
                };
                notation(&value, &options).map_err(|error| error.to_string())
            }
            TextFormat::Json => json::write(&value, origin).map_err(|refusal| refusal.message),
            TextFormat::Csv | TextFormat::Spreadsheet => {
                let options = CsvOptions {
                    delimiter: is_for_spreadsheet.then_some('\t'),
                    ..CsvOptions::default()
                };
                csv::write(&value, &options, origin).map_err(|refusal| refusal.message)
            }
        }
    }

    fn select(&self, mut table: Table, cells: SelectedCells) -> Scanned<Selection> {
        let (SelectedCells { area, labels }, order) = (cells, self.order()?);
        // Sorting may have found more columns.
        self.add_known_names(&mut table);
        let is_past_known = area.column.saturating_add(area.columns) > table.columns();
        let across = match table.form() {
            TableForm::Records if !labels.is_empty() => {
                let column = |label: String| table.names.insert_full(label.into()).0;
                labels.into_iter().map(column).collect()
            }
            TableForm::Records if is_past_known => {
                table = self.columns("copy")?.table;
                Vec::from_iter(area.across(table.columns()))
            }
            _ => Vec::from_iter(area.across(table.columns())),
        };
        let down = area.down(order.shown(table.rows()));
        let task = self.task("copy");
        task.check_size(down.len(), down.len().saturating_mul(across.len()))?;
        if down.is_empty() {
            return Err("the filter leaves no row to copy".into());
        }
        let mut rows = Vec::new();
        for place in down {
            task.check_cancelled()?;
            let row = table.read(order.row_at(place));
            let cells = across.iter().map(|column| table.cell(&row, *column));
            let values = cells.map(|cell| cell.map(|cell| self.cell_value(cell)).transpose());
            let values = values.collect::<Scanned<_>>()?;
            rows.push((row, values));
        }
        Ok(Selection {
            table,
            columns: across,
            rows,
        })
    }

    fn cell_value(&self, cell: TableCell) -> Scanned<Value> {
        match cell.view {
            View::Known(value) => Ok(value),
            View::Unknown(unknown) => Err(format!("a cell is not known: {}", unknown.reason)),
            _ => {
                let mut steps = [Some(cell.index), cell.member].into_iter().flatten();
                let cursor = steps.try_fold(self.cursor.clone(), |cursor, at| cursor.item(at));
                self.built(&cursor.ok_or(NOT_KNOWN)?)
            }
        }
    }

    /// The whole value at `cursor`. A large literal is viewed lazily, so it is evaluated here.
    fn built(&self, cursor: &Cursor) -> Scanned<Value> {
        if let View::Known(value) = &cursor.view {
            return Ok(value.clone());
        }
        let (parts, budget) = (cursor.parts().ok_or(NOT_KNOWN)?, &mut Budget::for_command());
        let built = constant(parts, cursor.reader(), self.shown.system, budget);
        built.outcome.map_err(|failure| failure.to_string())
    }
}

const NOT_KNOWN: &str = "the value is not known without running the code";

impl Selection {
    /// The selection as an array or namespace in the form of its table. One cell gives its own
    /// value.
    fn value(self) -> Value {
        let (height, width) = (self.rows.len(), self.columns.len());
        let cells = self.rows.iter().flat_map(|(_, cells)| cells).flatten();
        if let (1, 1, Some(only)) = (height, width, cells.clone().next()) {
            return only.clone();
        }
        match self.table.form() {
            TableForm::List => Value::vector(cells.cloned().collect()),
            TableForm::Matrix => Value::from_items(&[height, width], cells.cloned().collect()),
            TableForm::Lines => {
                let chars = Vec::from_iter(cells.flat_map(Value::items));
                Value::from_items(&[height, chars.len() / height], chars)
            }
            TableForm::Members => {
                let names = self.rows.iter().filter_map(|(row, _)| row.name.as_deref());
                namespace(names.zip(cells.map(Some)))
            }
            TableForm::Records => {
                let names = self.columns.iter().map(|at| &*self.table.names[*at]);
                let records = (self.rows.iter()).map(|(_, cells)| {
                    namespace(names.clone().zip(cells.iter().map(Option::as_ref)))
                });
                Value::vector(records.collect())
            }
        }
    }

    /// The selection as a matrix, with a gap for each missing member.
    fn matrix(self) -> Value {
        let shape = [self.rows.len(), self.columns.len()];
        let cells = self.rows.into_iter().flat_map(|(_, cells)| cells);
        Value::from_items(
            &shape,
            cells
                .map(|cell| cell.unwrap_or_else(|| Value::text("")))
                .collect(),
        )
    }

    /// The selection as a matrix of numbers and strings. Member names head its columns or rows,
    /// unless it is one cell.
    fn sheet(self) -> Scanned<Value> {
        let has_names = self.rows.len() * self.columns.len() > 1;
        let (mut cells, mut height) = (Vec::new(), self.rows.len());
        if has_names && !self.table.names.is_empty() {
            cells.extend((self.columns.iter()).map(|at| Value::text(&self.table.names[*at])));
            height += 1;
        }
        for (row, values) in self.rows {
            cells.extend(row.name.as_deref().filter(|_| has_names).map(Value::text));
            for value in values {
                cells.push(sheet_cell(value.unwrap_or(Value::Null))?);
            }
        }
        Ok(Value::from_items(&[height, cells.len() / height], cells))
    }
}

fn namespace<'a>(members: impl Iterator<Item = (&'a str, Option<&'a Value>)>) -> Value {
    let namespace = Namespace::default();
    for (name, value) in members.filter_map(|(name, value)| Some((name, value?))) {
        namespace.set(name, Member::Value(value.clone()));
    }
    namespace.into()
}

fn sheet_cell(value: Value) -> Scanned<Value> {
    let text = match (value.as_text(), &value) {
        (Some(text), _) => text,
        (_, Value::Int(_) | Value::Float(_) | Value::Decimal(_) | Value::Null) => return Ok(value),
        _ if json::keyword(&value).is_some() => return Ok(value),
        _ => notation(&value, &ONE_LINE).map_err(|error| error.to_string())?,
    };
    Ok(Value::text(&text))
}
