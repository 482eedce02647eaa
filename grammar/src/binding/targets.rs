//! Finds where the target of an assignment starts, and its modifier. These productions read the
//! atoms before the arrow backwards.

use chumsky::prelude::*;

use super::atoms::Atom;
use super::phrases::{Production, atom};
use super::word::Spelling;
use crate::Class;

/// How many of the atoms before an arrow belong to the assignment.
pub(super) struct Lengths {
    pub target: usize,
    pub modifier: usize,
}

/// `None` if `before` does not end with a target. A function is never assigned to several names.
pub(super) fn lengths(before: &[Atom], is_function: bool, is_in_dfn: bool) -> Option<Lengths> {
    let backwards = Vec::from_iter(before.iter().rev().copied());
    let jot = atom(|it| it.word.spelling == Spelling::Jot).ignored();
    let modifier = jot.or(modifier(is_in_dfn || is_function));
    let modifier = length(modifier).then_ignore(assignable().rewind()).or_not();
    let names = names().filter(|()| !is_function);
    let target = length(names.or(assignable()).or(atom(|_| true).ignored()));
    let lengths = modifier.then(target).map(|(modifier, target)| Lengths {
        target,
        modifier: modifier.unwrap_or(0),
    });
    lengths.lazy().parse(&backwards).into_output()
}

fn length<'a>(production: impl Production<'a, ()>) -> impl Production<'a, usize> {
    production.to_slice().map(<[Atom]>::len)
}

/// `x`, `x[i]` or `(2↑x)`
fn assignable<'a>() -> impl Production<'a, ()> {
    atom(Atom::is_indices)
        .repeated()
        .then_ignore(atom(Atom::may_be_array))
}

/// `a b (c d)`. A function before them is applied to the value.
fn names<'a>() -> impl Production<'a, ()> {
    atom(is_name).ignore_then(atom(|it| is_name(it) && it.may_be_array()).repeated())
}

fn is_name(atom: Atom) -> bool {
    matches!(atom.word.spelling, Spelling::Name | Spelling::Names)
}

/// `+`, `f`, `,[1]` or `+∘÷`. In a dfn, or if the value is a function, a name before the arrow is always assigned.
fn modifier<'a>(assigns_name: bool) -> impl Production<'a, ()> {
    let axes = atom(Atom::is_indices).repeated();
    let outer_products = atom(|it| it.is_outer_product).repeated();
    let operand =
        atom(|it| it.is_function() || it.may_be_array()).ignore_then(outer_products.clone());
    let is_code = |it: Atom| it.is_function() || it.is(Class::MonadicOperator);
    let operation = choice((
        operand
            .clone()
            .then_ignore(atom(|it| it.is(Class::DyadicOperator))),
        atom(|it| it.is(Class::MonadicOperator)).ignored(),
        atom(|it| it.is(Class::Hybrid)).ignore_then(atom(is_code).ignored().rewind()),
    ));
    let operations = axes.clone().then(operation).repeated().at_least(1);
    let is_modifier =
        move |it: &Atom| it.is_function() && !(assigns_name && it.word.spelling == Spelling::Name);
    choice((
        group((operations, axes.clone(), operand)).ignored(),
        group((axes.clone(), atom(|_| true), outer_products.at_least(1))).ignored(),
        axes.then_ignore(any().filter(is_modifier)),
    ))
}
