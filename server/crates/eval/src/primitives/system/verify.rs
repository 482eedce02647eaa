//! `⎕VFI`: the numbers in a text.

use aplan_array::Value;
use aplan_grammar::split_numbers;

use crate::context::Context;
use crate::number::number;
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

pub(super) fn verify_and_fix(
    separators: Option<&Value>,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    let text = |array: &Value| match array.as_text() {
        None if array.is_empty() || array.rank() > 1 => {
            Err(unconfirmed("`⎕VFI` on an array of this shape"))
        }
        text => text.ok_or_else(|| Failure::domain("`⎕VFI` takes only text")),
    };
    let passes = separators.map_or(1, |separators| 1 + separators.len() / 16);
    (context.budget).spend(right.len().saturating_mul(2 * passes) as u64)?;
    let (text, separators) = (text(right)?, separators.map(text).transpose()?);
    let fields: Vec<&str> = match &separators {
        None => text.split(' ').filter(|field| !field.is_empty()).collect(),
        Some(separators) => (text.split(|char| separators.contains(char)))
            .map(|it| it.trim_matches(' '))
            .collect(),
    };
    let is_doubtful = |separators: &String| {
        separators.is_empty()
            || text.trim().is_empty()
            || separators.contains(' ') && fields.contains(&"")
    };
    if separators.as_ref().is_some_and(is_doubtful) {
        return Err(unconfirmed(
            "`⎕VFI` where blanks may or may not separate empty fields",
        ));
    }
    let (mut flags, mut numbers) = (Vec::new(), Vec::new());
    for field in fields {
        let is_number = split_numbers(field)
            .next()
            .is_some_and(|(_, first)| first == field);
        let value = match is_number {
            true => number(field, context.system.decimal)?,
            false => Value::Int(0),
        };
        if matches!(value, Value::Decimal(_)) && !context.decimal() {
            return Err(unconfirmed("`⎕VFI` on a number with this many digits"));
        }
        flags.push((is_number || field.is_empty()).into());
        numbers.push(value);
    }
    Ok(Value::vector(vec![
        Value::vector(flags),
        Value::vector(numbers),
    ]))
}
