//! Numbers as J's `":` writes them.

use aplan_array::{Storage, Value, View};

use super::Number;
use super::digits::{Digits, Ties, signed};
use crate::options::Field;
use crate::{DisplayError, Fields};

/// The exponent of 0.0001, the least that J writes out.
const LEAST_FIXED_EXPONENT: i64 = -4;

/// Digits taken past those shown, so that a float just under a half does not round up.
const GUARD_DIGITS: usize = 25;

/// The most digits of a 64-bit integer.
const INTEGER_DIGITS: usize = 19;

/// The default format: `0.142857`, `_1e_5`, `3j4`.
pub(crate) fn single(number: &Number, precision: usize) -> String {
    if number.is_in_integer_array {
        return Digits::expanded(&number.value, INTEGER_DIGITS).fixed(0, '_');
    }
    let real = general(&number.value, precision);
    match number.imaginary_part() {
        Some(imaginary) => format!("{real}j{}", general(&imaginary, precision)),
        None => real,
    }
}

fn general(part: &Value, precision: usize) -> String {
    let digits = Digits::expanded(part, precision).with_digits(precision, Ties::ToEven);
    if (LEAST_FIXED_EXPONENT..precision as i64).contains(&digits.exponent) {
        digits.fixed(digits.decimals(), '_')
    } else {
        exponential(&digits, digits.count() - 1)
    }
}

fn exponential(digits: &Digits, decimals: usize) -> String {
    let mantissa = digits.mantissa().fixed(decimals, '_');
    format!("{mantissa}e{}", signed(digits.exponent, '_'))
}

impl Fields {
    pub(crate) fn check(&self, view: &View) -> Result<(), DisplayError> {
        let columns = view.shape().last().copied().unwrap_or(1);
        let fields = self.0.len();
        let cause = match view.traits() {
            Some(traits) if traits.depth.levels > 1 => {
                "fields format simple numbers, but the value is nested".into()
            }
            Some(traits) if traits.kinds.chars => {
                "fields format numbers, but the value holds characters".into()
            }
            Some(traits) if !traits.storage.is_numeric() => {
                "fields format numbers, but the value holds references".into()
            }
            _ if fields != 1 && fields != columns => format!(
                "{fields} fields do not suit {}: give one field, or one for each column",
                crate::text::counted(columns as u64, "column")
            ),
            _ => return Ok(()),
        };
        Err(DisplayError::BadOption(cause))
    }

    pub(crate) fn at(&self, column: usize) -> Option<Field> {
        self.0.get(column).or(self.0.first()).copied()
    }
}

impl Field {
    /// Fixed form is right-aligned. Exponential form is left-aligned after a column for the sign,
    /// which a field of width 0 has only if some number is negative:
    ///
    /// ```text
    ///   1.50  1.2000e_1
    /// 100.00 _1.1000e0
    /// ```
    pub(crate) fn column(self, numbers: &[&Number]) -> Vec<String> {
        let mut texts: Vec<String> = numbers.iter().map(|number| self.spell(number)).collect();
        if self.exponential && (self.width > 0 || texts.iter().any(|text| text.starts_with('_'))) {
            for text in texts.iter_mut().filter(|text| !text.starts_with('_')) {
                text.insert(0, ' ');
            }
        }
        let widest = texts.iter().map(String::len).max().unwrap_or(0);
        let width = if self.width == 0 { widest } else { self.width };
        let fit = |text: String| match width.checked_sub(text.len()) {
            None => "*".repeat(width),
            Some(slack) if self.exponential => text + &" ".repeat(slack),
            Some(slack) => " ".repeat(slack) + &text,
        };
        texts.into_iter().map(fit).collect()
    }

    /// Formats the real part. J's fields ignore an imaginary part.
    fn spell(self, number: &Number) -> String {
        let whole_digits = Digits::of(&number.value).exponent.max(0) as usize;
        let digits = Digits::expanded(&number.value, whole_digits + self.decimals + GUARD_DIGITS);
        // A decimal stands for one of J's exact numbers.
        let ties = if number.storage == Storage::Decimal {
            Ties::AwayFromZero
        } else {
            Ties::ToEven
        };
        if self.exponential {
            exponential(&digits.with_digits(self.decimals + 1, ties), self.decimals)
        } else {
            digits
                .with_decimals(self.decimals, ties)
                .fixed(self.decimals, '_')
        }
    }
}
