//! The scalar functions: a kernel for each, and the pervasion that applies it to arrays.

mod arithmetic;
mod circular;
mod compare;
mod decimal;
mod divisor;
mod gamma;
pub(crate) mod loops;
mod number;
mod pervade;
mod power;
mod rounding;
mod series;

pub(super) use arithmetic::{conjugate, divide, magnitude, minus, plus, times};
pub(super) use decimal::decimals_equal;
pub(super) use number::{DECIMAL_STEPS, Pair, pair};
pub(crate) use pervade::map_leaves;
pub(super) use pervade::{map, zip, zip_along};
pub(super) use rounding::residue;

use aplan_array::Value;

use crate::context::Context;
use crate::failure::Outcome;

/// A function of a simple scalar.
pub(super) type Monadic = fn(&Value, &mut Context) -> Outcome;
/// A function of two simple scalars.
pub(super) type Dyadic = fn(&Value, &Value, &mut Context) -> Outcome;

pub(super) fn monadic_kernel(glyph: char) -> Option<Monadic> {
    Some(match glyph {
        '-' => arithmetic::negate,
        '×' => arithmetic::direction,
        '÷' => arithmetic::reciprocal,
        '|' => magnitude,
        '⌊' => rounding::floor,
        '⌈' => rounding::ceiling,
        '*' => power::exponential,
        '⍟' => power::natural_logarithm,
        '○' => circular::pi_times,
        '!' => gamma::factorial,
        '~' => compare::not,
        _ => return None,
    })
}

pub(super) fn dyadic_kernel(glyph: char) -> Option<Dyadic> {
    Some(match glyph {
        '+' => plus,
        '-' => minus,
        '×' => times,
        '÷' => divide,
        '|' => residue,
        '⌊' => compare::minimum,
        '⌈' => compare::maximum,
        '*' => power::power,
        '⍟' => power::logarithm,
        '○' => circular::circular,
        '!' => gamma::binomial,
        '∧' | '^' => divisor::lowest_common_multiple,
        '∨' => divisor::greatest_common_divisor,
        '⍲' => compare::nand,
        '⍱' => compare::nor,
        '<' => compare::less,
        '≤' => compare::less_or_equal,
        '=' => compare::equal_to,
        '≥' => compare::greater_or_equal,
        '>' => compare::greater,
        '≠' => compare::not_equal_to,
        _ => return None,
    })
}
