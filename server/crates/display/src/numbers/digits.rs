//! A real number as decimal digits, which every format rounds and spells.

use aplan_array::Value;

/// Where an exact half is rounded to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Ties {
    /// As in Dyalog.
    AwayFromZero,
    /// As for J's floats.
    ToEven,
}

#[derive(Clone, Debug)]
pub(crate) struct Digits {
    negative: bool,
    /// ASCII, without zeros at either end, so zero has none.
    digits: Vec<u8>,
    /// The power of ten that the first digit counts.
    pub(crate) exponent: i64,
}

impl Digits {
    const ZERO: Self = Self {
        negative: false,
        digits: Vec::new(),
        exponent: 0,
    };

    /// The fewest digits that read back as this number, or as its real part.
    pub(crate) fn of(number: &Value) -> Self {
        match number {
            Value::Decimal(decimal) => {
                let (whole, scale) = decimal.exact().as_bigint_and_scale();
                Self::parse(&format!("{whole}e{}", -scale))
            }
            other => Self::parse(&format!("{:e}", real_part(other))),
        }
    }

    /// As [`Digits::of`], but a float gives the first `count` digits of its binary value.
    pub(crate) fn expanded(number: &Value, count: usize) -> Self {
        match number {
            Value::Int(_) | Value::Decimal(_) => Self::of(number),
            other => Self::parse(&format!("{:.*e}", count - 1, real_part(other))),
        }
    }

    fn parse(scientific: &str) -> Self {
        let (mantissa, exponent) = scientific.split_once('e').unwrap_or((scientific, "0"));
        let unsigned = mantissa.trim_start_matches('-');
        let before_point = unsigned.find('.').unwrap_or(unsigned.len());
        Self {
            negative: unsigned != mantissa,
            digits: unsigned.bytes().filter(u8::is_ascii_digit).collect(),
            exponent: exponent.parse().unwrap_or(0) + before_point as i64 - 1,
        }
        .trimmed()
    }

    fn trimmed(mut self) -> Self {
        while self.digits.pop_if(|digit| *digit == b'0').is_some() {}
        if self.digits.is_empty() {
            Self::ZERO
        } else {
            self
        }
    }

    pub(crate) fn count(&self) -> usize {
        self.digits.len()
    }

    /// How many places after the point it takes to show every digit.
    pub(crate) fn decimals(&self) -> usize {
        usize::try_from(self.count() as i64 - 1 - self.exponent).unwrap_or(0)
    }

    pub(crate) fn with_digits(mut self, count: usize, ties: Ties) -> Self {
        let rounds_up = match self.digits.get(count..) {
            // An ASCII digit is odd if its code is.
            Some([b'5']) if ties == Ties::ToEven => count > 0 && self.digits[count - 1] % 2 == 1,
            Some([next, ..]) => *next >= b'5',
            _ => false,
        };
        self.digits.truncate(count);
        if rounds_up {
            while self.digits.pop_if(|digit| *digit == b'9').is_some() {}
            match self.digits.last_mut() {
                Some(last) => *last += 1,
                None => {
                    self.digits.push(b'1');
                    self.exponent += 1;
                }
            }
        }
        self.trimmed()
    }

    pub(crate) fn with_decimals(self, decimals: usize, ties: Ties) -> Self {
        match usize::try_from(self.exponent + 1 + decimals as i64) {
            Ok(count) => self.with_digits(count, ties),
            Err(_) => Self::ZERO,
        }
    }

    /// The same digits with the point after the first.
    pub(crate) fn mantissa(&self) -> Self {
        Self {
            exponent: 0,
            ..self.clone()
        }
    }

    /// Without an exponent, and with exactly `decimals` places: `¯17.100`.
    pub(crate) fn fixed(&self, decimals: usize, minus: char) -> String {
        let mut text = String::new();
        text.extend(self.negative.then_some(minus));
        for place in (-(decimals as i64)..=self.exponent.max(0)).rev() {
            text.extend((place == -1).then_some('.'));
            let digit = usize::try_from(self.exponent - place)
                .ok()
                .and_then(|at| self.digits.get(at));
            text.push(digit.map_or('0', |&digit| digit.into()));
        }
        text
    }
}

fn real_part(number: &Value) -> f64 {
    number.as_complex().map_or(0.0, |complex| complex.re)
}

pub(crate) fn signed(integer: i64, minus: char) -> String {
    if integer < 0 {
        format!("{minus}{}", integer.unsigned_abs())
    } else {
        integer.to_string()
    }
}
