//! Numbers as Dyalog displays them.

use aplan_array::{Storage, Value};

use super::Number;
use super::digits::{Digits, Ties, signed};

/// Enough to tell any two floats apart; a higher `⎕PP` shows no more.
const FLOAT_DIGITS: usize = 17;

/// The exponent of 0.000001, which has the most leading zeros that are written out.
const LEAST_FIXED_EXPONENT: i64 = -6;

pub(crate) fn single(number: &Number, precision: usize) -> String {
    column(&[number], precision).concat()
}

/// The numbers of one column, equally wide and aligned on the point, the `E` and the `J`.
/// Padding is blank around a number, and zeros inside it:
///
/// ```text
/// ¯2.1J01.5
///  1.0J¯0.25
///  3
/// ```
pub(crate) fn column(numbers: &[&Number], precision: usize) -> Vec<String> {
    if let Some(integers) = numbers.iter().map(|number| number.as_integer()).collect() {
        return integer_column(integers);
    }
    let real = |number: &&Number| Some(Real::new(&number.value, number.storage, precision));
    let imaginary = |number: &&Number| {
        Some(Real::new(
            &number.imaginary_part()?,
            number.storage,
            precision,
        ))
    };
    let (reals, real_widths) = spell(numbers.iter().map(real).collect());
    let (imaginaries, imaginary_widths) = spell(numbers.iter().map(imaginary).collect());
    let is_complex = imaginaries.iter().any(Option::is_some);
    let width = real_widths.total() + usize::from(is_complex) + imaginary_widths.total();
    let join = |(real, imaginary): (Spelling, Option<Spelling>)| {
        let mut text = format!("{:>1$}", real.whole, real_widths.whole);
        text += &real.tail(&real_widths, imaginary.is_some());
        if let Some(imaginary) = imaginary {
            text.push('J');
            text += &zero_padded(&imaginary.whole, imaginary_widths.whole);
            text += &imaginary.tail(&imaginary_widths, false);
        }
        format!("{text:width$}")
    };
    reals
        .into_iter()
        .flatten()
        .zip(imaginaries)
        .map(join)
        .collect()
}

fn integer_column(integers: Vec<i64>) -> Vec<String> {
    let mut texts: Vec<String> = integers.into_iter().map(|int| signed(int, '¯')).collect();
    let width = texts
        .iter()
        .map(|text| text.chars().count())
        .max()
        .unwrap_or(0);
    for text in &mut texts {
        text.insert_str(0, &" ".repeat(width - text.chars().count()));
    }
    texts
}

struct Real {
    digits: Digits,
    needs_scaling: bool,
}

impl Real {
    fn new(part: &Value, storage: Storage, precision: usize) -> Self {
        let precision = match storage {
            Storage::Int => FLOAT_DIGITS,
            Storage::Decimal => precision,
            _ => precision.min(FLOAT_DIGITS),
        };
        let mut digits = Digits::of(part);
        if digits.count() == FLOAT_DIGITS && precision == FLOAT_DIGITS - 1 {
            // The seventeenth digit is itself rounded, so it cannot decide the sixteenth.
            digits = Digits::expanded(part, precision);
        }
        let digits = digits.with_digits(precision, Ties::AwayFromZero);
        let needs_scaling = !(LEAST_FIXED_EXPONENT..precision as i64).contains(&digits.exponent);
        Self {
            digits,
            needs_scaling,
        }
    }
}

/// `¯1.25E¯7` is `¯1`, `.25` and `¯7`.
struct Spelling {
    whole: String,
    fraction: String,
    exponent: Option<String>,
}

#[derive(Default)]
struct Widths {
    whole: usize,
    fraction: usize,
    /// Without the `E`.
    exponent: usize,
}

impl Widths {
    fn total(&self) -> usize {
        self.whole + self.fraction + self.exponent + usize::from(self.exponent > 0)
    }
}

/// Spells a column of numbers. If one needs scaled form (`E`), all get it.
fn spell(reals: Vec<Option<Real>>) -> (Vec<Option<Spelling>>, Widths) {
    let scaled = reals.iter().flatten().any(|real| real.needs_scaling);
    let mut widths = Widths::default();
    let mut spell = |Real { digits, .. }| {
        let exponent = scaled.then(|| signed(digits.exponent, '¯'));
        let digits = if scaled { digits.mantissa() } else { digits };
        let mut whole = digits.fixed(digits.decimals(), '¯');
        let fraction = whole.split_off(whole.find('.').unwrap_or(whole.len()));
        widths.whole = widths.whole.max(whole.chars().count());
        widths.fraction = widths.fraction.max(fraction.len());
        widths.exponent = widths
            .exponent
            .max(exponent.iter().flat_map(|text| text.chars()).count());
        Spelling {
            whole,
            fraction,
            exponent,
        }
    };
    let spellings = reals.into_iter().map(|real| real.map(&mut spell)).collect();
    (spellings, widths)
}

impl Spelling {
    /// The fraction and exponent, padded with zeros if an `E` or a `J` follows.
    fn tail(&self, widths: &Widths, is_followed: bool) -> String {
        let mut text = self.fraction.clone();
        if (is_followed || self.exponent.is_some()) && widths.fraction > 0 {
            text = format!(
                ".{:0<1$}",
                text.trim_start_matches('.'),
                widths.fraction - 1
            );
        }
        if let Some(exponent) = &self.exponent {
            text.push('E');
            text += &zero_padded(exponent, if is_followed { widths.exponent } else { 0 });
        }
        text
    }
}

fn zero_padded(integer: &str, width: usize) -> String {
    match integer.strip_prefix('¯') {
        Some(digits) => format!("¯{digits:0>0$}", width.saturating_sub(1)),
        None => format!("{integer:0>width$}"),
    }
}
