//! Numbers with a given count of digits, for dyadic `⍕`.

use aplan_array::Value;

use super::digits::{Digits, Ties, signed};
use crate::MAX_PRECISION;

/// The most significant digits of a float that dyadic `⍕` writes.
const SURE_FLOAT_DIGITS: usize = 16;

/// A real number with `decimals` places, as dyadic `⍕` writes it, unpadded: `¯17.100`. Digits past
/// the number's own precision are `_`. `None` for anything but a real scalar.
pub fn fixed(number: &Value, decimals: usize) -> Option<String> {
    let (digits, sure) = sure_digits(number)?;
    Some(spell(
        &digits.with_decimals(decimals, Ties::AwayFromZero),
        decimals,
        sure,
    ))
}

/// As [`fixed`], in scaled form with `count` significant digits: `3.33E¯1`.
pub fn scaled(number: &Value, count: usize) -> Option<String> {
    let (digits, sure) = sure_digits(number)?;
    let digits = digits.with_digits(count.max(1), Ties::AwayFromZero);
    let mantissa = spell(&digits.mantissa(), count.saturating_sub(1), sure);
    Some(format!("{mantissa}E{}", signed(digits.exponent, '¯')))
}

fn sure_digits(number: &Value) -> Option<(Digits, usize)> {
    let sure = match number {
        Value::Int(_) | Value::Float(_) => SURE_FLOAT_DIGITS,
        Value::Decimal(_) => MAX_PRECISION,
        _ => return None,
    };
    let shortest = Digits::of(number);
    let digits = if shortest.count() > sure {
        Digits::expanded(number, sure)
    } else {
        shortest
    };
    Some((digits, sure))
}

fn spell(digits: &Digits, decimals: usize, sure: usize) -> String {
    let leading_zeros = usize::try_from(-digits.exponent).unwrap_or(0);
    let mut seen = 0;
    let mask = |char: char| {
        seen += usize::from(char.is_ascii_digit());
        if char.is_ascii_digit() && seen > leading_zeros + sure {
            '_'
        } else {
            char
        }
    };
    digits.fixed(decimals, '¯').chars().map(mask).collect()
}
