//! Whatever the display engine writes as source evaluates to the value that it was given.

#![cfg(test)]

#[path = "../../display/tests/display/random.rs"]
mod random;

use std::ops::ControlFlow;

use aplan_array::{Member, Value};
use aplan_display::{NotationOptions, notation, one_line, traditional};
use aplan_eval::{Budget, System, run};
use aplan_grammar::{FileKind, Tree};
use fastrand::Rng;
use random::Values;

fn evaluate(source: &str, decimal: bool) -> Value {
    let tree = Tree::parse(source, FileKind::of("value.apla").unwrap());
    assert!(tree.errors(1).is_empty(), "{source}");
    let system = System {
        decimal,
        ..System::default()
    };
    let mut values = Vec::new();
    let outcome = run(&tree, system, None, Budget::for_command(), |output| {
        values.push(output.value);
        ControlFlow::Continue(())
    });
    assert!(
        outcome.is_ok() && values.len() == 1,
        "{source}\n{outcome:?}"
    );
    values.remove(0)
}

/// As `==`, but namespaces are compared by their members.
fn is_same(left: &Value, right: &Value) -> bool {
    match (left, right) {
        (Value::Namespace(left), Value::Namespace(right)) => {
            let same_member = |(left, right)| match (left, right) {
                ((name, Member::Value(left)), (other, Member::Value(right))) => {
                    name == other && is_same(&left, &right)
                }
                _ => false,
            };
            left.len() == right.len() && left.members().zip(right.members()).all(same_member)
        }
        (Value::Array(_), Value::Array(_)) if left.traits().kinds.namespaces => {
            left.shape() == right.shape()
                && left
                    .items()
                    .zip(right.items())
                    .all(|(left, right)| is_same(&left, &right))
        }
        _ => left == right,
    }
}

fn check(seed: u64, write: fn(&Value) -> String) {
    for decimals in [false, true] {
        let mut values = Values {
            rng: Rng::with_seed(seed),
            decimals,
            namespaces: true,
        };
        for round in 0..300 {
            let value = values.value(round % 3);
            let source = write(&value);
            let read = evaluate(&source, decimals);
            assert!(is_same(&value, &read), "{source}\n{value:?}\n{read:?}");
        }
    }
}

#[test]
fn notation_gives_the_value_back() {
    check(1, |value| {
        notation(value, &NotationOptions::default()).unwrap()
    });
}

#[test]
fn notation_on_one_line_gives_the_value_back() {
    check(2, |value| {
        notation(
            value,
            &NotationOptions {
                one_line: true,
                indent: 1,
            },
        )
        .unwrap()
    });
}

#[test]
fn a_traditional_expression_gives_the_value_back() {
    check(3, |value| traditional(value).unwrap());
}

#[test]
fn a_hint_with_every_digit_gives_the_value_back() {
    check(4, |value| {
        one_line(&value.clone().into(), 34, usize::MAX).text
    });
}
