//! Monadic `⎕CSV`: text to a table.

use aplan_array::{Decimal, Storage, Value};
use aplan_formats::csv::{Row, Rows};

use super::{CsvFormat, is_nested};
use crate::context::Context;
use crate::interpreter::Machine;
use crate::limits::MAX_DECIMAL_BYTES;
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::files::{Encoding, read_text};
use crate::primitives::system::lines::with_line_ends;
use crate::primitives::system::{Options, text_matrix, text_rows, text_vector};
use crate::{Failure, Outcome};

/// What a field costs, besides a step for each byte.
const FIELD_STEPS: usize = 12;

/// In the order of Dyalog's codes, from 0.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ColumnType {
    Ignored,
    Text,
    Number,
    NumberOrFill,
    NumberOrText,
    /// Only an empty field is filled.
    NumberOrEmpty,
}

use ColumnType::*;

struct Source {
    text: String,
    /// One type for all columns, unless `are_types_listed`.
    types: Vec<ColumnType>,
    are_types_listed: bool,
    has_header: bool,
}

pub(super) fn import(machine: &mut Machine, options: &Options, right: &Value) -> Outcome {
    let csv = CsvFormat::of(options)?;
    let source = Source::of(right, machine)?;
    let context = &mut machine.context;
    let count = |value: &Value| usize::try_from(value.as_int()?).ok();
    let inversion = options.read("Invert", 0, |value| count(value).filter(|&it| it <= 2))?;
    let fill = options.read("Fill", Value::Int(0), |fill| {
        fill.is_number().then(|| fill.clone())
    })?;
    let (is_ragged, limit) = (
        options.flag("Ragged", false)?,
        options.read("Records", 0, count)?,
    );
    if limit > 0 && source.has_header {
        return Err(unconfirmed("`⎕CSV` with these settings"));
    }
    let limit = if limit == 0 { usize::MAX } else { limit };
    let mut records = match csv.widths.is_empty() {
        true => delimited(&source.text, &csv, limit, context)?,
        false => fixed_width(&source.text, &csv, (limit, is_ragged), context)?,
    };
    let width = source.width(&records, is_ragged, !csv.widths.is_empty())?;
    (context.budget)
        .spend((records.len().saturating_mul(width)).saturating_mul(FIELD_STEPS) as u64)?;
    (records.iter_mut()).for_each(|record| record.resize(width, String::new()));
    let header = source.has_header.then(|| records.remove(0));
    let typed = (0..width).map(|column| (column, source.types[column % source.types.len()]));
    let typed = Vec::from_iter(typed.filter(|(_, kind)| *kind != Ignored));
    if records.is_empty() || typed.is_empty() {
        return Err(unconfirmed("`⎕CSV` of a table without data"));
    }
    let is_decimal = context.system.decimal && context.decimal();
    let cell = |(row, record): (usize, &Vec<String>), &(column, kind): &(usize, ColumnType)| {
        cell(&record[column], kind, &fill, &csv, is_decimal).map_err(|mut failure| {
            let (field, record) = (column + 1, row + 1 + usize::from(source.has_header));
            failure.message =
                format!("{} in field {field} of record {record}", failure.message).into();
            failure
        })
    };
    let data = if inversion == 0 {
        let cells = records
            .iter()
            .enumerate()
            .flat_map(|record| typed.iter().map(move |typed| cell(record, typed)));
        Value::from_items(
            &[records.len(), typed.len()],
            cells.collect::<Outcome<_>>()?,
        )
    } else {
        let column = |typed: &(usize, ColumnType)| match (inversion, typed.1) {
            (1, Text) => text_matrix(
                &Vec::from_iter(records.iter().map(|it| it[typed.0].clone())),
                context,
            ),
            (1, NumberOrText) => Err(Failure::domain(
                "a column of type 4 cannot be inverted to a matrix",
            )),
            _ => (records
                .iter()
                .enumerate()
                .map(|record| cell(record, typed))
                .collect::<Outcome<_>>())
            .map(Value::vector),
        };
        Value::vector(typed.iter().map(column).collect::<Outcome<_>>()?)
    };
    Ok(match header {
        None => data,
        Some(_) if typed.len() < width => {
            return Err(unconfirmed("the header of an ignored column"));
        }
        Some(header) => Value::vector(vec![data, text_vector(&header)]),
    })
}

impl Source {
    fn of(right: &Value, machine: &mut Machine) -> Outcome<Self> {
        let unsure = || unconfirmed("this right argument of `⎕CSV`");
        let is_path = right.storage() == Storage::Char;
        if right.is_simple() && !is_path || right.rank() > 1 || right.is_empty() {
            return Err(unsure());
        }
        // The argument may be just the lines, if it cannot be read as a text and its description.
        let is_line = |item: Value| item.as_text().is_some();
        let is_bare = right.rank() == 1 && right.len() > 1 && right.items().all(is_line);
        let is_description = |item: Value| item.len() <= 1 || is_encoding(&item);
        let items = match is_bare && !(right.len() == 2 && is_description(right.item(1))) {
            _ if is_path => vec![right.clone()],
            true if is_encoding(&right.item(1)) => return Err(unsure()),
            true => vec![right.clone()],
            false if right.len() > 4 => return Err(unsure()),
            false => Vec::from_iter(right.items()),
        };
        let item = |index: usize| items.get(index).filter(|item| !item.is_empty());
        let (source, is_nested) = (&items[0], item(1).map(is_nested));
        let text = match (source.as_text(), is_nested) {
            (Some(text), Some(Ok(Some(false)))) => text,
            (Some(path), None | Some(Err(_))) => {
                let encoding = item(1).map(Encoding::of).transpose()?;
                with_line_ends(&read_text(machine, &path, encoding)?, "\n")
            }
            (None, None | Some(Ok(Some(true)))) if !source.is_simple() && source.rank() <= 1 => {
                let lines = text_rows(source, &mut machine.context)?.ok_or_else(unsure)?;
                lines.join("\n") + "\n"
            }
            _ => return Err(unsure()),
        };
        let kind = |code: Value| {
            let all = [
                Ignored,
                Text,
                Number,
                NumberOrFill,
                NumberOrText,
                NumberOrEmpty,
            ];
            all.get(usize::try_from(code.as_int()?).ok()?).copied()
        };
        let types = item(2).map_or(Some(vec![Text]), |types| types.items().map(kind).collect());
        Ok(Self {
            text,
            types: types.ok_or_else(unsure)?,
            are_types_listed: item(2).is_some_and(|types| types.rank() > 0),
            has_header: match item(3) {
                None | Some(Value::Int(0)) => false,
                Some(Value::Int(1)) => true,
                _ => return Err(unsure()),
            },
        })
    }

    fn width(&self, records: &[Vec<String>], is_ragged: bool, has_widths: bool) -> Outcome<usize> {
        let first = records
            .first()
            .map(Vec::len)
            .ok_or_else(|| unconfirmed("`⎕CSV` of an empty text"))?;
        let width = if self.are_types_listed {
            self.types.len()
        } else {
            first
        };
        let is_blank = |record: &Vec<String>| matches!(&record[..], [only] if only.is_empty());
        if is_ragged && !self.are_types_listed && !has_widths || records.iter().any(is_blank) {
            return Err(unconfirmed(
                "`⎕CSV` with a blank line, or ragged without its columns",
            ));
        }
        match records.iter().position(|record| record.len() != width) {
            Some(0) if width == 1 => Err(unconfirmed("one column type for several columns")),
            Some(at) if !is_ragged || has_widths => Err(Failure::domain(format!(
                "record {} has {} fields, where {width} are expected",
                at + 1,
                records[at].len()
            ))),
            _ => Ok(width),
        }
    }
}

fn is_encoding(description: &Value) -> bool {
    let text = description.as_text().unwrap_or_default();
    ["UTF-", "ASCII", "Windows-", "ANSI"]
        .iter()
        .any(|name| text.starts_with(name))
}

fn delimited(
    text: &str,
    csv: &CsvFormat,
    limit: usize,
    context: &mut Context,
) -> Outcome<Vec<Vec<String>>> {
    context.budget.spend(2 * text.len() as u64)?;
    let (mut rows, mut records) = (Rows::new(text, 0, csv.syntax), Vec::new());
    while let Some(row) = rows.next_record().filter(|_| records.len() < limit) {
        let unsure = || unconfirmed("CSV with a quote out of place");
        let Row { fields, width } = row.map_err(|_| unsure())?;
        context.budget.spend((width * FIELD_STEPS) as u64)?;
        let mut record = vec![String::new(); width];
        for field in fields {
            let text = field.text();
            let has_stray_quote = csv.syntax.quote.is_some_and(|quote| text.contains(quote));
            if field.quote.is_none() && csv.syntax.escape.is_none() && has_stray_quote {
                return Err(unsure());
            }
            record[field.column] = text.into();
        }
        records.push(record);
    }
    Ok(records)
}

fn fixed_width(
    text: &str,
    csv: &CsvFormat,
    (limit, is_ragged): (usize, bool),
    context: &mut Context,
) -> Outcome<Vec<Vec<String>>> {
    let total: usize = csv.widths.iter().sum();
    let record = |line: &str| {
        (context.budget).spend((total + csv.widths.len() * FIELD_STEPS) as u64)?;
        if !is_ragged && line.chars().count() != total {
            return Err(Failure::domain(format!(
                "a record is not {total} characters long"
            )));
        }
        let mut chars = line.chars().chain(std::iter::repeat(' '));
        let field = |&width: &usize| {
            let field = String::from_iter(chars.by_ref().take(width));
            if csv.syntax.trims {
                field.trim().into()
            } else {
                field
            }
        };
        Ok(csv.widths.iter().map(field).collect())
    };
    text.lines().take(limit).map(record).collect()
}

fn cell(field: &str, kind: ColumnType, fill: &Value, csv: &CsvFormat, is_decimal: bool) -> Outcome {
    if kind == Text {
        return Ok(Value::text(field));
    }
    match (number(field, csv, is_decimal)?, kind) {
        (Some(number), _) => Ok(number),
        (None, NumberOrText) => Ok(Value::text(field)),
        (None, NumberOrFill) => Ok(fill.clone()),
        (None, NumberOrEmpty) if field.is_empty() => Ok(fill.clone()),
        _ => Err(Failure::domain("there is no number")),
    }
}

/// Reads a number. Dyalog does not document their syntax, so a borderline field is declined.
fn number(field: &str, csv: &CsvFormat, is_decimal: bool) -> Outcome<Option<Value>> {
    let bare = field.chars().filter(|&char| Some(char) != csv.thousands);
    let spelling = String::from_iter(bare.map(|char| match char {
        '.' | ',' if char == csv.decimal => '.',
        '.' => ',',
        other => other,
    }));
    let float = |text: &str| {
        text.parse::<f64>()
            .ok()
            .filter(|_| text.contains(|char: char| char.is_ascii_digit()))
    };
    let loose = spelling.trim().replace('¯', "-");
    let is_complex = loose
        .split_once(['J', 'j'])
        .is_some_and(|(re, im)| float(re).and(float(im)).is_some());
    let value = match float(&spelling) {
        None if float(&loose).is_none() && !is_complex => return Ok(None),
        _ if spelling.starts_with('+') => None,
        Some(_) if is_decimal => (spelling.len() <= MAX_DECIMAL_BYTES)
            .then(|| Decimal::parse(&spelling).map(Value::from))
            .flatten(),
        float => float.filter(|float| float.is_finite()).map(Value::from),
    };
    value.map(Some).ok_or_else(|| unconfirmed("the number"))
}
