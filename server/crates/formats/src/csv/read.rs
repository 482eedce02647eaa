//! CSV text to a matrix, or to a namespace for each row.

use std::collections::HashSet;

use aplan_array::{Member, Namespace, Value};

use super::fields::{Field, Row, Rows, after_lines};
use super::numbers::{Codes, MarksSeen, number, number_without_known_mark};
use super::{CsvOptions, DecimalMark, delimiter, is_formula};
use crate::json::mangled;
use crate::limits::ItemsRead;
use crate::refusal::quoted;
use crate::{Grounds, Refusal};

pub fn read(text: &str, start: usize, options: &CsvOptions) -> Result<Value, Refusal> {
    let start = after_lines(text, start, options.skip);
    let declared = delimiter::declared(text, start);
    let start = declared.map_or(start, |(_, after)| after);
    let certain = options.delimiter.or(declared.map(|(char, _)| char));
    let delimiter = certain.map_or_else(|| delimiter::detect(text, start), Ok)?;
    let mut rows = Rows::new(text, start, delimiter.into());
    let Some(first) = rows.clone().next().transpose()? else {
        return Err(Refusal::new(Grounds::Input, "the table has no rows"));
    };
    let names = options.header.then(|| names(&first)).transpose()?;
    let widest = match &names {
        Some(names) => Some(names.len()),
        None => certain.is_none().then_some(first.width),
    };
    if options.header {
        rows.next();
    }
    let mut table = Table::scan(rows.clone(), widest, delimiter, options)?;
    let (height, width) = (table.height, table.marks.len());
    let Some(names) = names else {
        table.items.scalars(height.saturating_mul(width))?;
        let mut cells = Vec::with_capacity(height * width);
        for row in rows {
            cells.extend(table.cells(&row?, width)?);
        }
        return Ok(Value::from_items(&[height, width], cells));
    };
    let record = |row: Result<Row, Refusal>| {
        let record = Namespace::default();
        table.items.containers(1)?;
        for (name, cell) in names.iter().zip(table.cells(&row?, names.len())?) {
            table.items.text(name)?;
            record.set(name, Member::Value(cell));
        }
        Ok(record.into())
    };
    let records: Result<_, Refusal> = rows.map(record).collect();
    records.map(Value::vector)
}

fn names(header: &Row) -> Result<Vec<String>, Refusal> {
    let mut seen = HashSet::new();
    let name = |(column, field): (usize, &Field)| {
        let name = unguarded(&field.text()).to_owned();
        let message = if field.column != column {
            format!(
                "column {} has no name: give it one, or leave out `--header`",
                column + 1
            )
        } else if !seen.insert(name.clone()) {
            format!("two columns are named {}", quoted(&name))
        } else {
            return Ok(mangled(&name));
        };
        Err(Refusal::new(Grounds::Input, message).at(field.span.clone()))
    };
    header.fields.iter().enumerate().map(name).collect()
}

/// What a first pass over the rows finds.
struct Table {
    height: usize,
    /// The decimal mark of each column, up to the last column that has a cell.
    marks: Vec<Option<DecimalMark>>,
    codes: Vec<Codes>,
    delimiter: char,
    items: ItemsRead,
    blank: Value,
}

impl Table {
    fn scan(
        rows: Rows,
        widest: Option<usize>,
        delimiter: char,
        options: &CsvOptions,
    ) -> Result<Self, Refusal> {
        let (mut height, mut columns, mut items) = (0, Vec::new(), ItemsRead::default());
        let mut codes = Vec::new();
        for row in rows {
            let row = row?;
            items.scalars(row.fields.len())?;
            height += 1;
            for field in &row.fields {
                if let Some(widest) = widest.filter(|&widest| field.column >= widest) {
                    return Err(too_wide(widest, options).at(field.span.clone()));
                }
                columns.resize(columns.len().max(field.column + 1), MarksSeen::default());
                codes.resize(columns.len(), Codes::default());
                let text = field.text();
                columns[field.column].add(&text);
                codes[field.column].add(&text, height == 1 && !options.header);
            }
        }
        let numeric = (columns.iter().zip(&codes)).filter(|(_, codes)| !codes.is_all_text());
        let whole = numeric.fold(MarksSeen::default(), |all, (marks, _)| all.join(*marks));
        // Between commas, `"1,2"` is as likely a list as a number.
        let is_credible = |mark: &_| delimiter != ',' || *mark == DecimalMark::Point;
        let mark = |column: &MarksSeen| options.decimal.or(column.mark(whole).filter(is_credible));
        Ok(Self {
            height,
            marks: columns.iter().map(mark).collect(),
            codes,
            delimiter,
            items: ItemsRead::default(),
            blank: Value::text(""),
        })
    }

    fn cells(&mut self, row: &Row, width: usize) -> Result<Vec<Value>, Refusal> {
        let mut cells = vec![self.blank.clone(); width];
        for field in &row.fields {
            let text = field.text();
            let number = match self.marks[field.column] {
                _ if self.codes[field.column].is_all_text() => None,
                Some(mark) => number(&text, mark),
                None => number_without_known_mark(field, self.delimiter)?,
            };
            cells[field.column] = match number {
                Some(number) => number,
                None => (self.items.text(&text)).map(|()| Value::text(unguarded(&text)))?,
            };
        }
        Ok(cells)
    }
}

fn too_wide(width: usize, options: &CsvOptions) -> Refusal {
    let advice = match options.header {
        true => "give every column a name",
        false => "keep uneven rows by naming the `--delimiter`",
    };
    let message = format!(
        "this row has more cells than the {width} of the first: pass over a title with `--skip`, \
         or {advice}"
    );
    Refusal::new(Grounds::Options, message)
}

/// Without what keeps text from being run or read as a number: `'=1+1`, or `="007"`.
fn unguarded(text: &str) -> &str {
    let constant = text.strip_prefix("=\"").and_then(|it| it.strip_suffix('"'));
    let after_apostrophe = text.strip_prefix('\'').filter(|rest| is_formula(rest));
    (constant
        .filter(|inside| !inside.contains('"'))
        .or(after_apostrophe))
    .unwrap_or(text)
}
