//! 128-bit decimal floating point: 34 digits, as under `⎕FR←1287`.

use std::num::NonZeroU64;
use std::sync::Arc;

use bigdecimal::{BigDecimal, RoundingMode, ToPrimitive, Zero};

const DIGITS: NonZeroU64 = NonZeroU64::new(34).expect("34 is not zero");
const MAX_EXPONENT: i64 = 6144;
const MIN_EXPONENT: i64 = -6176;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Decimal(Arc<BigDecimal>);

impl Decimal {
    /// Rounds to 34 digits. `None` on overflow; underflow gives zero.
    pub fn new(exact: BigDecimal) -> Option<Self> {
        let rounded = if exact.digits() > DIGITS.get() {
            exact.with_precision_round(DIGITS, RoundingMode::HalfEven)
        } else {
            exact
        };
        let exponent =
            (rounded.digits() as i64 - 1).saturating_sub(rounded.fractional_digit_count());
        if rounded.is_zero() || exponent < MIN_EXPONENT {
            return Some(Self::from(0));
        }
        (exponent <= MAX_EXPONENT).then(|| Self(Arc::new(rounded.normalized())))
    }

    /// Reads Rust's spelling of a number, such as `-1.5e-3`.
    pub fn parse(text: &str) -> Option<Self> {
        Self::new(text.parse().ok()?)
    }

    /// The shortest decimal that reads back as `float`. `None` unless it is finite.
    pub fn from_float(float: f64) -> Option<Self> {
        Self::parse(&format!("{float:e}"))
    }

    pub fn exact(&self) -> &BigDecimal {
        &self.0
    }

    /// The nearest float, which is infinite past a float's range.
    pub fn to_float(&self) -> f64 {
        let (digits, scale) = self.0.as_bigint_and_scale();
        format!("{digits}e{}", -scale)
            .parse()
            .unwrap_or(f64::INFINITY)
    }

    pub(crate) fn is_whole(&self) -> bool {
        (-19..=0).contains(&self.0.fractional_digit_count()) && self.0.to_i64().is_some()
    }

    pub fn to_int(&self) -> Option<i32> {
        let whole_and_small = (-10..=0).contains(&self.0.fractional_digit_count());
        whole_and_small.then(|| self.0.to_i32())?
    }
}

impl From<i32> for Decimal {
    fn from(int: i32) -> Self {
        Self(Arc::new(BigDecimal::from(int).normalized()))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keeps_34_digits_and_rounds_half_to_even() {
        let long = Decimal::parse("1.0000000000000000000000000000000025");
        assert_eq!(long, Decimal::parse("1.000000000000000000000000000000002"));
    }

    #[test]
    fn overflows_and_underflows() {
        assert!(Decimal::parse("9e6144").is_some());
        assert_eq!(Decimal::parse("1e6145"), None);
        assert_eq!(Decimal::parse("1e-9999"), Some(Decimal::from(0)));
    }

    #[test]
    fn finds_whole_numbers() {
        let int = |text| Decimal::parse(text).unwrap().to_int();
        assert_eq!(
            [int("1200.00"), int("0.5"), int("3e9")],
            [Some(1200), None, None]
        );
    }
}
