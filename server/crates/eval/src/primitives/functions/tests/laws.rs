//! The quick algorithms agree with the definitions, on seeded random arrays.

use aplan_array::{Complex, Value};
use fastrand::Rng;

use crate::context::Context;
use crate::primitives::functions::{dyadic, matches, monadic};
use crate::{Budget, System};

fn context() -> Context {
    Context::new(System::default(), Budget::for_command())
}

fn apply(glyph: char, right: &Value) -> Value {
    monadic(glyph, None, right, &mut context()).expect("a value")
}

fn between(left: &Value, glyph: char, right: &Value) -> Value {
    dyadic(glyph, None, left, right, &mut context()).expect("a value")
}

fn for_seeds(law: impl Fn(&mut Rng) -> bool) {
    for seed in 0..200 {
        assert!(law(&mut Rng::with_seed(seed)), "seed {seed}");
    }
}

fn list(length: usize, mut item: impl FnMut() -> Value) -> Value {
    Value::vector((0..length).map(|_| item()).collect())
}

/// Few distinct values, with numbers on both sides of the edge of tolerance.
fn item(kinds: u8, rng: &mut Rng) -> Value {
    let near = f64::from(rng.i8(-2..3)) * (1.0 + f64::from(rng.i8(-3..4)) * 6e-15);
    match rng.u8(..kinds) {
        0 => rng.i32(-2..3).into(),
        1 => near.into(),
        2 => rng.char('a'..='c').into(),
        3 => {
            let shape = [rng.usize(..3), rng.usize(1..3)];
            let items = list(shape[0] * shape[1], || item(4, rng));
            items.gather(&shape, 0..items.len())
        }
        4 => list(rng.usize(..3), || item(3, rng)),
        _ => Complex::new(near, [1e-15, 1.0][rng.usize(..2)]).into(),
    }
}

#[test]
fn index_of_finds_the_first_item_that_matches() {
    for_seeds(|rng| {
        let kinds = rng.u8(1..7);
        let [among, sought] = [(); 2].map(|()| list(rng.usize(1..40), || item(kinds, rng)));
        let first = |sought: Value| {
            let is_match = |item| matches(&item, &sought, &mut context()) == Ok(true);
            Value::from(1 + among.items().position(is_match).unwrap_or(among.len()))
        };
        between(&among, '⍳', &sought) == Value::vector(sought.items().map(first).collect())
    });
}

#[test]
fn the_order_of_arrays_is_total() {
    for_seeds(|rng| {
        let items = list(15, || item(6, rng));
        let sorted = between(&apply('⍋', &items).enclosed(), '⌷', &items);
        let is_in_order = |(low, high)| {
            let pair = Value::vector(vec![sorted.item(low), sorted.item(high)]);
            let is_tie = pair.item(0) == pair.item(1);
            apply('⍋', &pair).first() == 1.into()
                && (apply('⍒', &pair).first() == 1.into()) == is_tie
        };
        (0..15)
            .flat_map(|high| (0..high).map(move |low| (low, high)))
            .all(is_in_order)
    });
}

#[test]
fn decode_undoes_encode() {
    for_seeds(|rng| {
        let bounded = list(rng.usize(1..6), || rng.i32(1..70).into());
        let radices = between(&0.into(), ',', &bounded);
        let numbers = list(5, || (rng.i64(-1 << 50..1 << 50) as f64).into());
        between(&radices, '⊥', &between(&radices, '⊤', &numbers)) == numbers
    });
}

#[test]
fn matrix_divide_recovers_the_multiples_of_the_columns() {
    for_seeds(|rng| {
        let columns = rng.usize(1..6);
        let rows = columns + rng.usize(..3);
        let imaginary = f64::from(rng.u8(..2));
        let entry = |index| {
            let diagonal = if index / columns == index % columns {
                9.0
            } else {
                0.0
            };
            Complex::new(diagonal + rng.f64(), imaginary * rng.f64())
        };
        let entries: Vec<Complex> = (0..rows * columns).map(entry).collect();
        let weigh = |row: &[Complex]| {
            let terms = row.iter().zip(1..).map(|(entry, n)| entry * f64::from(n));
            Value::from(terms.sum::<Complex>())
        };
        let sums = Value::vector(entries.chunks(columns).map(weigh).collect());
        let matrix = Value::from_items(
            &[rows, columns],
            entries.into_iter().map(Value::from).collect(),
        );
        let errors = between(
            &between(&sums, '⌹', &matrix),
            '-',
            &apply('⍳', &columns.into()),
        );
        let is_small = |error: Value| error.as_complex().is_some_and(|error| error.norm() < 1e-12);
        errors.items().all(is_small)
    });
}
