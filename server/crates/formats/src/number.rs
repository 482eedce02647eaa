//! Numbers as JSON and CSV spell them, with every digit kept.

use aplan_array::{Decimal, Value};
use aplan_grammar::{Token, TokenKind, Tree};

use crate::Refusal;

/// A number of up to this many significant digits is read as a float, as it is in APL.
const FLOAT_DIGITS: usize = 17;

/// A float holds every integer of so many digits.
const SAFE_DIGITS: usize = 15;

/// The digits of a 128-bit decimal, which is APL's widest number.
pub(crate) const DECIMAL_DIGITS: usize = 34;

/// Reads a spelling such as `-1.5e3`. `None` if APL cannot hold it exactly.
pub(crate) fn read(text: &str) -> Option<Value> {
    let float: f64 = text.parse().ok()?;
    let digits = significant_digits(text.split(['e', 'E']).next()?);
    // A long integer may be an identifier, which rounding would turn into another.
    let is_long_integer = digits > SAFE_DIGITS && float.fract() == 0.0;
    if digits == 0 || digits <= FLOAT_DIGITS && float.is_normal() && !is_long_integer {
        return Some(float.into());
    }
    // The length is bounded, because reading a decimal takes quadratic time.
    if digits > DECIMAL_DIGITS || text.len() > 10_000 {
        return None;
    }
    let decimal = Decimal::parse(text).filter(|decimal| *decimal != Decimal::from(0))?;
    Some(match Decimal::from_float(float) == Some(decimal.clone()) {
        true => float.into(),
        false => decimal.into(),
    })
}

fn significant_digits(mantissa: &str) -> usize {
    let significant = mantissa.trim_matches(['-', '.', '0']);
    significant.bytes().filter(u8::is_ascii_digit).count()
}

/// Whether `text` spells an integer that APL would round unless `⎕FR` is 1287.
pub fn needs_decimals(text: &str, tree: &Tree) -> bool {
    let mut words = text.split(|char: char| !char.is_ascii_digit() && char != '.');
    words.any(|word| {
        let offset = word.as_ptr().addr() - text.as_ptr().addr();
        let is_number = |token: Token| matches!(token.kind, TokenKind::Numbers { .. });
        word.len() > SAFE_DIGITS
            && significant_digits(word) <= FLOAT_DIGITS
            && matches!(read(word), Some(Value::Decimal(_)))
            && tree.token_at(offset).is_some_and(is_number)
    })
}

/// `None` for anything but a real scalar.
pub(crate) fn write(number: &Value) -> Option<String> {
    match number {
        Value::Int(int) => Some(int.to_string()),
        Value::Float(float) if (1e-6..1e21).contains(&float.abs()) => Some(float.to_string()),
        Value::Float(float) => Some(format!("{float:e}")),
        Value::Decimal(decimal) => {
            let exact = decimal.exact();
            let exponent = exact.digits() as i64 - exact.fractional_digit_count();
            Some(match (-5..=DECIMAL_DIGITS as i64).contains(&exponent) {
                true => exact.to_plain_string(),
                false => exact.to_scientific_notation(),
            })
        }
        _ => None,
    }
}

/// A real scalar as `⎕JSON` and `⎕CSV` write it. Their pages say neither how they round nor when they
/// use an exponent, so only a number that `⍕` writes in full at this `precision` is certain.
pub fn exported(number: &Value, precision: usize) -> Result<String, Refusal> {
    let formatted = || aplan_display::format(number, precision).ok()?.as_text();
    let is_certain = |text: &String| {
        number.as_int().is_some() || formatted().is_some_and(|it| it.replace('¯', "-") == *text)
    };
    let unsure = || Refusal::unconfirmed("exporting a number that `⎕PP` would round or scale");
    write(number).filter(is_certain).ok_or_else(unsure)
}
