//! The tight loops of each scalar function, over integers and over floats.
//!
//! Each operation returns its result and a flag, which is false if the result overflows, is an
//! error, or may depend on `⎕CT` or `⎕DIV`. So no loop has a branch, and the compiler vectorises
//! it.

use super::super::power::real_power;
use super::super::rounding::whole_residue;
use crate::context::MAX_TOLERANCE;

pub(super) type Single<T, R = T> = fn(T, T) -> (R, bool);

/// Appends a result for each pair of items. False if any is not certain.
pub(super) type Pairs<T, R = T> = fn(&[T], &[T], &mut Vec<R>) -> bool;

/// The loops of a function whose results have the same type as its arguments.
#[derive(Clone, Copy)]
pub(super) struct Loops<T> {
    pub single: Single<T>,
    pub pairs: Pairs<T>,
    /// These three continue from an accumulated value, and give `None` if a result is not certain.
    pub fold_from_left: fn(T, &[T]) -> Option<T>,
    pub fold_from_right: fn(T, &[T]) -> Option<T>,
    pub scan: fn(T, &[T], &mut Vec<T>) -> Option<T>,
}

#[inline(always)]
fn pairs<T: Copy, R>(
    left: &[T],
    right: &[T],
    results: &mut Vec<R>,
    operation: impl Fn(T, T) -> (R, bool),
) -> bool {
    let mut are_certain = true;
    results.extend(left.iter().zip(right).map(|(&left, &right)| {
        let (result, is_certain) = operation(left, right);
        are_certain &= is_certain;
        result
    }));
    are_certain
}

#[inline(always)]
fn fold<'i, T: Copy + 'i>(
    first: T,
    items: impl Iterator<Item = &'i T>,
    operation: impl Fn(T, T) -> (T, bool),
) -> Option<T> {
    let (result, are_certain) = items.fold((first, true), |(so_far, are_certain), &item| {
        let (result, is_certain) = operation(so_far, item);
        (result, are_certain & is_certain)
    });
    are_certain.then_some(result)
}

#[inline(always)]
fn scan<T: Copy>(
    mut so_far: T,
    items: &[T],
    results: &mut Vec<T>,
    operation: impl Fn(T, T) -> (T, bool),
) -> Option<T> {
    let mut are_certain = true;
    results.extend(items.iter().map(|&item| {
        let (result, is_certain) = operation(so_far, item);
        (so_far, are_certain) = (result, are_certain & is_certain);
        result
    }));
    are_certain.then_some(so_far)
}

/// Instantiates every loop for one operation, so that it is inlined into each.
macro_rules! loops {
    ($item:ty, |$left:ident, $right:ident| $body:expr) => {{
        #[inline(always)]
        fn operation($left: $item, $right: $item) -> ($item, bool) {
            $body
        }
        Loops {
            single: operation,
            pairs: |left, right, results| pairs(left, right, results, operation),
            fold_from_left: |first, items| fold(first, items.iter(), operation),
            fold_from_right: |last, items| {
                fold(last, items.iter().rev(), |so_far, item| {
                    operation(item, so_far)
                })
            },
            scan: |first, items, results| scan(first, items, results, operation),
        }
    }};
}

macro_rules! pairs {
    (|$left:pat_param, $right:ident| $body:expr) => {
        |left, right, results| pairs(left, right, results, |$left, $right| $body)
    };
}

pub(super) fn of_ints(glyph: char) -> Option<Loops<i32>> {
    /// An overflow shows in the signs.
    fn sum(left: i32, right: i32) -> (i32, bool) {
        let sum = left.wrapping_add(right);
        (sum, (left ^ sum) & (right ^ sum) >= 0)
    }
    fn logical(result: i32, left: i32, right: i32) -> (i32, bool) {
        (result, (left | right) & !1 == 0)
    }
    Some(match glyph {
        '+' => loops!(i32, |a, b| sum(a, b)),
        '-' => loops!(i32, |a, b| (
            a.wrapping_sub(b),
            (a ^ b) & (a ^ a.wrapping_sub(b)) >= 0
        )),
        '×' => loops!(i32, |a, b| (
            a.wrapping_mul(b),
            (f64::from(a) * f64::from(b)).abs() <= f64::from(i32::MAX)
        )),
        '|' => loops!(i32, |a, b| (whole_residue(a, b), true)),
        '⌊' => loops!(i32, |a, b| (a.min(b), true)),
        '⌈' => loops!(i32, |a, b| (a.max(b), true)),
        '∧' | '^' => loops!(i32, |a, b| logical(a & b, a, b)),
        '∨' => loops!(i32, |a, b| logical(a | b, a, b)),
        '<' => loops!(i32, |a, b| ((a < b).into(), true)),
        '≤' => loops!(i32, |a, b| ((a <= b).into(), true)),
        '=' => loops!(i32, |a, b| ((a == b).into(), true)),
        '≥' => loops!(i32, |a, b| ((a >= b).into(), true)),
        '>' => loops!(i32, |a, b| ((a > b).into(), true)),
        '≠' => loops!(i32, |a, b| ((a != b).into(), true)),
        _ => return None,
    })
}

pub(super) fn of_floats(glyph: char) -> Option<Loops<f64>> {
    /// Adding zero clears the sign of a zero, which APL lacks.
    fn finite(result: f64) -> (f64, bool) {
        (result + 0.0, result.abs() <= f64::MAX)
    }
    Some(match glyph {
        // No need to clear the sign of a zero, which would slow a fold: a sum is a negative zero
        // only if both its terms are.
        '+' => loops!(f64, |a, b| (a + b, (a + b).abs() <= f64::MAX)),
        '-' => loops!(f64, |a, b| finite(a - b)),
        '×' => loops!(f64, |a, b| finite(a * b)),
        '÷' => loops!(f64, |a, b| finite(a / b)),
        '*' => loops!(f64, |a, b| finite(real_power(a, b))),
        '⌊' => loops!(f64, |a, b| (if a < b { a } else { b }, true)),
        '⌈' => loops!(f64, |a, b| (if a > b { a } else { b }, true)),
        _ => return None,
    })
}

/// Whether the numbers are identical, or too far apart for any tolerance to make them equal.
#[inline(always)]
fn is_tolerance_irrelevant(left: f64, right: f64) -> bool {
    let distance = (left - right).abs();
    (distance == 0.0)
        | (distance > MAX_TOLERANCE * left.abs()) & (distance > MAX_TOLERANCE * right.abs())
}

pub(super) fn comparison(glyph: char) -> Option<(Single<f64, i32>, Pairs<f64, i32>)> {
    macro_rules! compare {
        ($operator:tt) => {{
            #[inline(always)]
            fn test(left: f64, right: f64) -> (i32, bool) {
                ((left $operator right).into(), is_tolerance_irrelevant(left, right))
            }
            (test, |left, right, results| pairs(left, right, results, test))
        }};
    }
    Some(match glyph {
        '<' => compare!(<),
        '≤' => compare!(<=),
        '=' => compare!(==),
        '≥' => compare!(>=),
        '>' => compare!(>),
        '≠' => compare!(!=),
        _ => return None,
    })
}

/// The monadic functions that cannot be written as a dyadic one with a constant. They ignore the
/// left items.
pub(super) fn monadic_of_ints(glyph: char) -> Option<Pairs<i32>> {
    Some(match glyph {
        '|' => pairs!(|_, b| (b.wrapping_abs(), b != i32::MIN)),
        '×' => pairs!(|_, b| (b.signum(), true)),
        '~' => pairs!(|_, b| (b ^ 1, b & !1 == 0)),
        '⌊' | '⌈' => pairs!(|_, b| (b, true)),
        _ => return None,
    })
}

pub(super) fn monadic_of_floats(glyph: char) -> Option<Pairs<f64>> {
    /// The result is certain unless the number is just under a whole one, or is a large fraction.
    #[inline(always)]
    fn floor(float: f64) -> (f64, bool) {
        let cut = float as i64 as f64;
        let floor = if cut > float { cut - 1.0 } else { cut };
        let is_clear = floor + 1.0 - float > MAX_TOLERANCE * (float.abs() + 1.0);
        (floor, (floor == float) | is_clear & (float.abs() < 1e9))
    }
    Some(match glyph {
        '|' => pairs!(|_, b| (b.abs(), true)),
        '⌊' => pairs!(|_, b| floor(b)),
        '⌈' => pairs!(|_, b| (0.0 - floor(-b).0, floor(-b).1)),
        _ => return None,
    })
}
