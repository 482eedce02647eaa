//! Parses numeric literals.

use aplan_array::{Complex, Data, Decimal, Value};
use aplan_grammar::split_numbers;
use smallvec::SmallVec;

use crate::failure::{Failure, Outcome};
use crate::limits::MAX_DECIMAL_BYTES;
use crate::primitives::functions::unconfirmed;

/// The most significant digits that a float tells apart.
const FLOAT_DIGITS: usize = 17;

/// The value of one number. `decimal` says whether `⎕FR` is 1287.
pub fn number(text: &str, decimal: bool) -> Outcome {
    if let Some(int) = small_integer(text) {
        return Ok(Value::Int(int));
    }
    let Some((real, imaginary)) = text.split_once(['J', 'j']) else {
        return Spelling::of(text).real(decimal);
    };
    let (real, imaginary) = (Spelling::of(real), Spelling::of(imaginary).float()?);
    if imaginary == 0.0 {
        return real.real(decimal);
    }
    Ok(Complex::new(real.float()?, imaginary).into())
}

/// The scalar or vector that a run of `count` numbers stands for.
pub(crate) fn numbers(run: &str, count: usize, decimal: bool) -> Outcome {
    if count == 1 {
        return number(run, decimal);
    }
    let mut texts = split_numbers(run).map(|(_, text)| text).peekable();
    let mut ints = Vec::with_capacity(count);
    while let Some(int) = texts.peek().and_then(|text| small_integer(text)) {
        ints.push(int);
        texts.next();
    }
    if texts.peek().is_none() {
        return Ok(Value::new(&[ints.len()], Data::Int(ints)));
    }
    let mut items = Vec::with_capacity(count);
    items.extend(ints.into_iter().map(Value::Int));
    for text in texts {
        items.push(number(text, decimal)?);
    }
    Ok(Value::vector(items))
}

fn small_integer(text: &str) -> Option<i32> {
    let (sign, digits) = text
        .strip_prefix('¯')
        .map_or((1, text), |digits| (-1, digits));
    let append = |int: i32, byte: u8| {
        byte.is_ascii_digit()
            .then(|| 10 * int + i32::from(byte - b'0'))
    };
    (digits.len() <= 9).then(|| Some(sign * digits.bytes().try_fold(0, append)?))?
}

/// A real number as Rust spells it.
struct Spelling(SmallVec<[u8; 64]>);

impl Spelling {
    fn of(text: &str) -> Self {
        let ascii = |char| if char == '¯' { b'-' } else { char as u8 };
        Self(text.chars().map(ascii).collect())
    }

    fn text(&self) -> &str {
        str::from_utf8(&self.0).unwrap_or_default()
    }

    fn real(&self, decimal: bool) -> Outcome {
        if !decimal && self.significant_digits() <= FLOAT_DIGITS {
            return self.float().map(Value::from);
        }
        let parsed = (self.0.len() <= MAX_DECIMAL_BYTES).then(|| Decimal::parse(self.text()));
        let refuse = || Failure::unknown("this number is too long or too large to read");
        parsed.flatten().map(Value::from).ok_or_else(refuse)
    }

    fn float(&self) -> Outcome<f64> {
        let float = self
            .text()
            .parse()
            .ok()
            .filter(|float: &f64| float.is_finite());
        // The manual gives an error only for arithmetic on such a number, not for writing one.
        float.ok_or_else(|| unconfirmed("a number past the range of a 64-bit float"))
    }

    fn significant_digits(&self) -> usize {
        let mantissa = self.text().split(['E', 'e']).next().unwrap_or_default();
        let digits = mantissa.trim_matches(['-', '0', '.']);
        digits.bytes().filter(u8::is_ascii_digit).count()
    }
}
