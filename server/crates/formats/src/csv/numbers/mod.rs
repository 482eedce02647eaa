//! Which cells are numbers, and whether a point or a comma starts their decimals.

mod codes;

use aplan_array::Value;

use super::DecimalMark::{self, Comma, Point};
use super::fields::Field;
use crate::limits::MAX_CSV_NUMBER_BYTES;
use crate::number::read;
use crate::refusal::quoted;
use crate::{Grounds, Refusal};
pub(super) use codes::Codes;

/// The number in a cell. `None` for text, which includes codes such as `007`, `+4512345678` and `10.200.100.100`.
pub(super) fn number(cell: &str, mark: DecimalMark) -> Option<Value> {
    let (point, other) = match mark {
        Point => ('.', ','),
        Comma => (',', '.'),
    };
    let unsigned = cell.strip_prefix(['-', '¯', '−']).unwrap_or(cell);
    let is_first = |char: char| char.is_ascii_digit() || char == point;
    if cell.len() > MAX_CSV_NUMBER_BYTES || !unsigned.starts_with(is_first) {
        return None;
    }
    let (mantissa, exponent) = unsigned.split_once(['e', 'E']).unwrap_or((unsigned, "0"));
    let (whole, fraction) = match mantissa.split_once(point) {
        Some((_, "")) => return None,
        Some(parts) => parts,
        None => (mantissa, ""),
    };
    let separator = whole.chars().find(|char| !char.is_ascii_digit());
    let is_grouped_well = separator.is_none_or(|separator| {
        let groups: Vec<_> = whole.split(separator).collect();
        let is_separator = match separator {
            '\'' | '’' | '\u{A0}' | '\u{202F}' => true,
            ' ' => !fraction.is_empty(),
            '.' if groups.len() == 4 && fraction.is_empty() => false,
            _ => separator == other,
        };
        is_separator
            && (1..=3).contains(&groups[0].len())
            && (groups[1..].iter()).all(|group| group.len() == 3 && is_digits(group))
    });
    let has_leading_zero = whole.len() > 1 && whole.starts_with('0');
    if !is_grouped_well || has_leading_zero || !is_digits(fraction) {
        return None;
    }
    let sign = if unsigned.len() < cell.len() { "-" } else { "" };
    let whole: String = whole.chars().filter(char::is_ascii_digit).collect();
    let exponent: i32 = exponent.replace(['¯', '−'], "-").parse().ok()?;
    // Past a float's range it is likelier a code, such as `12E4567`.
    read(&format!("{sign}0{whole}.{fraction}0e{exponent}")).filter(|it| it.as_float().is_some())
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}

/// The decimal marks that some cells can only be read with.
#[derive(Clone, Copy, Default)]
pub(super) struct MarksSeen {
    point: bool,
    comma: bool,
}

impl MarksSeen {
    pub fn add(&mut self, cell: &str) {
        let may_add_mark =
            !self.point && cell.contains(['.', ',']) || !self.comma && cell.contains(',');
        if may_add_mark {
            let (point, comma) = (number(cell, Point).is_some(), number(cell, Comma).is_some());
            self.point |= point && !comma;
            self.comma |= comma && !point;
        }
    }

    pub fn join(self, other: Self) -> Self {
        Self {
            point: self.point || other.point,
            comma: self.comma || other.comma,
        }
    }

    /// The mark of a column. Its own cells decide, or else those of the `whole` table.
    pub fn mark(self, whole: Self) -> Option<DecimalMark> {
        let deciding = if self.point || self.comma {
            self
        } else {
            whole
        };
        match (deciding.point, deciding.comma) {
            (true, false) => Some(Point),
            (false, true) => Some(Comma),
            _ => None,
        }
    }
}

/// Reads a cell, and refuses it if the two decimal marks would give different results. In a table
/// delimited by commas, a point is a decimal point.
pub(super) fn number_without_known_mark(
    field: &Field,
    delimiter: char,
) -> Result<Option<Value>, Refusal> {
    let cell = field.text();
    let (with_point, with_comma) = (number(&cell, Point), number(&cell, Comma));
    if with_point == with_comma || delimiter == ',' && !cell.contains(',') {
        return Ok(with_point);
    }
    let message = format!(
        "how to read {} depends on the decimal mark: give `--decimal point` or `--decimal comma`",
        quoted(&cell)
    );
    Err(Refusal::new(Grounds::Options, message).at(field.span.clone()))
}
