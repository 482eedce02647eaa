//! Values as characters: monadic and dyadic `⍕`.

use std::iter::repeat_n;

use aplan_array::{Data, Storage, Value, count};
use aplan_display::DisplayError;

use super::argument::{expected, integer_list, items, require_numbers, shape_as_vector, spell};
use super::axis::with_length;
use super::build::reserve;
use super::unconfirmed;
use crate::context::Context;
use crate::failure::{Cause, Failure, Outcome};

/// What writing out one item costs, in steps.
const FORMAT_STEPS: u64 = 30;

/// The largest width or precision that is known to be within Dyalog's limits.
const MAX_FIELD: i64 = 255;

pub(super) fn format(right: &Value, context: &mut Context) -> Outcome {
    if right.storage() == Storage::Char {
        return Ok(right.clone());
    }
    if right.traits().kinds.namespaces {
        return Err(Failure::unknown(
            "a namespace is formatted with the name of the place where it was made",
        ));
    }
    context
        .budget
        .spend(right.weight().saturating_mul(FORMAT_STEPS))?;
    let precision = if has_only_integers(right) {
        context.system.pp
    } else {
        context.pp()
    };
    let text = aplan_display::format(right, precision).map_err(|error| match error {
        DisplayError::TooLarge(message) => Failure::new(Cause::Exhausted, message),
        other => Failure::unknown(other.to_string()),
    })?;
    reserve(text.shape(), context)?;
    Ok(text)
}

fn has_only_integers(array: &Value) -> bool {
    match array.storage() {
        Storage::Int | Storage::Char => true,
        Storage::Mixed if array.is_simple_scalar() => true,
        Storage::Mixed => array.items().all(|item| has_only_integers(&item)),
        _ => false,
    }
}

/// The format of one column. A width of 0 fits the contents. A negative precision means E notation.
#[derive(Clone, Copy)]
struct Field {
    width: usize,
    precision: i64,
}

pub(super) fn format_by_specification(
    left: &Value,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let source = shape_as_vector(right);
    let last = source.len() - 1;
    let (rows, columns) = (count(&source[..last]), source[last]);
    let fields = fields(left, columns, context)?;
    require_numbers(right)?;
    if right.is_empty() && (columns > 0 && fields.iter().any(|field| field.width == 0)) {
        return Err(unconfirmed("the width of a column without numbers"));
    }
    context.budget.allocate(&[columns])?;
    let mut written = Vec::with_capacity(columns);
    for (column, &field) in (0..columns).zip(fields.iter().cycle()) {
        let numbers = (0..rows).map(|row| right.item(row * columns + column));
        written.push(write_column(numbers, field, context)?);
    }
    let total = written.iter().map(|(width, _)| width).sum();
    let shape = with_length(&source, last, total);
    let mut chars = Vec::with_capacity(reserve(&shape, context)?);
    for (row, column) in (0..right.len()).map(|index| (index / columns, index % columns)) {
        let (width, texts) = &written[column];
        match width.checked_sub(texts[row].chars().count()) {
            Some(blanks) => chars.extend(repeat_n(' ', blanks).chain(texts[row].chars())),
            None => chars.extend(repeat_n('*', *width)),
        }
    }
    Ok(Value::new(&shape, Data::Char(chars)))
}

/// The fields that `left` specifies: one for all columns, or one for each.
fn fields(left: &Value, columns: usize, context: &mut Context) -> Outcome<Vec<Field>> {
    let mut numbers = integer_list(left, "left", context)?;
    if numbers.len() == 1 {
        numbers.insert(0, 0);
    }
    if numbers.len() != 2 && numbers.len() != 2 * columns {
        return Err(Failure::length(format!(
            "{} on the left, where 1, 2 or two for each of {columns} columns are needed",
            items(numbers.len())
        )));
    }
    let field = |pair: &[i64]| match (pair[0], pair[1]) {
        (width, _) if width < 0 => Err(Failure::domain(format!(
            "a field cannot be {} wide",
            spell(width)
        ))),
        (width, precision) if width.max(precision.abs()) > MAX_FIELD => {
            Err(unconfirmed("a field this wide"))
        }
        (width @ 1.., precision) if precision.abs() + 1 >= width && precision != 0 => {
            Err(unconfirmed("a field too narrow for its precision"))
        }
        (width, precision) => Ok(Field {
            width: width as usize,
            precision,
        }),
    };
    numbers.chunks(2).map(field).collect()
}

/// The width of the column, and the text of each number in it.
fn write_column(
    numbers: impl Iterator<Item = Value>,
    Field { width, precision }: Field,
    context: &mut Context,
) -> Outcome<(usize, Vec<String>)> {
    let digits = precision.unsigned_abs() as usize;
    let mut texts = Vec::new();
    for number in numbers {
        let text = if precision < 0 {
            aplan_display::scaled(&number, digits)
        } else {
            aplan_display::fixed(&number, digits)
        };
        let text = text.ok_or_else(|| expected("a real number", &number))?;
        context.budget.spend(FORMAT_STEPS + text.len() as u64)?;
        texts.push(text);
    }
    if precision < 0 {
        align_exponents(&mut texts, width)?;
    }
    let longest = texts.iter().map(|text| text.chars().count()).max();
    let fitted = longest.unwrap_or(0) + 1;
    Ok((if width == 0 { fitted } else { width }, texts))
}

/// A field of given width keeps two places for the exponent:
/// `7 ¯3⍕5 0.15` is `5.00E0 1.50E¯1`.
fn align_exponents(texts: &mut [String], width: usize) -> Outcome<()> {
    let exponent = |text: &String| text.rsplit('E').next().unwrap_or_default().to_owned();
    let exponents: Vec<String> = texts.iter().map(exponent).collect();
    for (text, exponent) in texts.iter_mut().zip(&exponents) {
        let is_clear = match width {
            0 => exponent.chars().count() == exponents[0].chars().count(),
            _ => exponent.trim_start_matches('¯').len() == 1,
        };
        if !is_clear {
            return Err(unconfirmed("the alignment of these exponents"));
        }
        if width > 0 && exponent.len() == 1 {
            text.push(' ');
        }
    }
    Ok(())
}
