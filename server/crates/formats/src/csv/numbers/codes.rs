//! Whether a column holds codes, so that even its cells that look like numbers are text.

use super::{is_digits, number};
use crate::csv::DecimalMark::{Comma, Point};
use crate::number::DECIMAL_DIGITS;

/// What the cells of one column have shown so far.
#[derive(Clone, Copy, Default)]
pub(in crate::csv) struct Codes {
    /// Cells that cannot be numbers: `01234`, `7A21` and `1.2.3`.
    has_digit_code: bool,
    has_letter_code: bool,
    has_version: bool,
    /// A number that may be a code with a letter, such as `12E3`.
    has_bare_exponent: bool,
    /// A number that may be a version, such as `1.10`.
    has_point: bool,
    /// A number with a sign, a comma or the like, as no code has.
    has_quantity: bool,
}

impl Codes {
    /// `may_be_heading` keeps a column's name, such as `Q1` or `v1.2.3`, from counting as a code.
    pub fn add(&mut self, cell: &str, may_be_heading: bool) {
        if self.has_quantity {
            return;
        }
        let is_number = || number(cell, Point).is_some() || number(cell, Comma).is_some();
        let is_joined_by = |marks: &[char]| {
            let halves = cell.split_once(marks);
            halves.is_some_and(|(left, right)| is_whole(left) && is_whole(right))
        };
        if is_digits(cell) || !is_number() {
            self.has_digit_code |= is_digit_code(cell);
            if !may_be_heading
                || cell.starts_with(|char: char| char.is_ascii_digit())
                || is_hexadecimal(cell)
            {
                self.has_letter_code |= is_letter_code(cell);
                self.has_version |= is_version(cell);
            }
        } else if is_joined_by(&['E', 'e']) {
            self.has_bare_exponent = true;
        } else if is_joined_by(&['.']) {
            self.has_point = true;
        } else {
            self.has_quantity = true;
        }
    }

    pub fn is_all_text(self) -> bool {
        // Beside `7A21`, a plain `12` loses nothing as a number, but `12E3` would become `12000`.
        let has_code = self.has_digit_code || self.has_letter_code && self.has_bare_exponent;
        !self.has_quantity && (self.has_version || has_code && !self.has_point)
    }
}

/// `007`, `01234-5678`, `+4512345678`, `="7"`, or too many digits for a number.
fn is_digit_code(cell: &str) -> bool {
    let in_formula = cell.strip_prefix("=\"").and_then(|it| it.strip_suffix('"'));
    matches!(cell.as_bytes(), [b'0', b'0'..=b'9', ..])
        || in_formula.or(cell.strip_prefix('+')).is_some_and(is_whole)
        || cell.len() > DECIMAL_DIGITS && is_digits(cell) && number(cell, Point).is_none()
}

/// Letters and digits in one word, such as `7A21` or `AB-12`.
fn is_letter_code(cell: &str) -> bool {
    let has = |is_kind: fn(&u8) -> bool| cell.as_bytes().iter().any(is_kind);
    has(u8::is_ascii_alphabetic) && has(u8::is_ascii_digit) && !cell.contains(' ')
}

/// Four or more hexadecimal digits, such as `FF12`.
fn is_hexadecimal(cell: &str) -> bool {
    cell.len() >= 4 && cell.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// `1.2.3`, `v2.0`, `1.2.x` or `1.2-rc1`, but not a quantity with its unit, such as `1.5kg`.
fn is_version(cell: &str) -> bool {
    let bare = cell.strip_prefix(['v', 'V']).unwrap_or(cell);
    let Some((major, rest)) = bare.split_once('.') else {
        return false;
    };
    let suffix = rest.trim_start_matches(|char: char| char.is_ascii_digit());
    let has_third_part = suffix.len() > 1 && suffix.starts_with('.');
    let has_label =
        (suffix.strip_prefix('-')).is_some_and(|it| it.starts_with(char::is_alphabetic));
    is_whole(major)
        && suffix.len() < rest.len()
        && (has_third_part || has_label || bare.len() < cell.len())
}

fn is_whole(text: &str) -> bool {
    !text.is_empty() && is_digits(text)
}
