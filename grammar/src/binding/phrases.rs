//! The second step of binding: strands, indexing and operators, which bind tighter than arguments.
//! Each *phrase* is an array, a function or an operator. They are read from left to right, as
//! operators associate.

use chumsky::prelude::*;

use super::atoms::Atom;
use super::tree::{BindingError, Builder, NodeId, Shape};
use crate::Class;

pub(super) trait Production<'a, Output = NodeId>:
    Parser<'a, &'a [Atom], Output> + Clone
{
}

impl<'a, Output, P: Parser<'a, &'a [Atom], Output> + Clone> Production<'a, Output> for P {}

/// What makes a new function of the operand on its left.
#[derive(Clone, Copy)]
enum Operation {
    Monadic(NodeId),
    /// The operator, and its right operand if there is one.
    Dyadic(NodeId, Option<NodeId>),
    Axis(NodeId),
}

pub(super) fn phrases(atoms: &[Atom], tree: &Builder) -> Vec<NodeId> {
    let phrase = choice((
        function(tree),
        array_or_derived(tree),
        lone_operator(tree),
        atom(|_| true),
    ));
    let phrases = phrase.repeated().collect().parse(atoms).into_output();
    phrases.expect("every atom starts a phrase")
}

pub(super) fn atom<'a>(fits: fn(Atom) -> bool) -> impl Production<'a> {
    (any().filter(move |atom: &Atom| fits(*atom))).map(|atom: Atom| atom.node)
}

/// `+/[1]¨`
fn function<'a>(tree: &'a Builder) -> impl Production<'a> {
    simple_function(tree).foldl(operation(tree).repeated(), |left, next| {
        derive(tree, left, next)
    })
}

/// `a b[1]`, or a function with that as its left operand: `a∘+`.
fn array_or_derived<'a>(tree: &'a Builder) -> impl Production<'a> {
    let operations = operator(tree).then(operation(tree).repeated().collect::<Vec<_>>());
    array(tree)
        .then(operations.or_not())
        .map(|(array, operations)| match operations {
            None => array,
            Some((first, rest)) => [first]
                .into_iter()
                .chain(rest)
                .fold(array, |left, next| derive(tree, left, next)),
        })
}

/// `⍤1`, to be named or put in parentheses.
fn lone_operator<'a>(tree: &'a Builder) -> impl Production<'a> {
    let operator = atom(|it| it.is(Class::DyadicOperator)).then(operand(tree));
    operator.map(|(operator, right)| {
        let shape = Shape::Derived {
            left: None,
            operator,
            right: Some(right),
        };
        tree.join(shape, Some(Class::MonadicOperator))
    })
}

/// Brackets index the whole strand before them, so `a b[1] c` is `((a b)[1]) c`.
fn array<'a>(tree: &'a Builder) -> impl Production<'a> {
    let indexed =
        atom(Atom::is_indices).then(atom(Atom::may_be_array).repeated().collect::<Vec<_>>());
    strand(tree).foldl(indexed.repeated(), |indexed, (brackets, mut items)| {
        items.insert(
            0,
            tree.join(Shape::Index { indexed, brackets }, tree.class(indexed)),
        );
        join_strand(tree, items)
    })
}

fn strand<'a>(tree: &'a Builder) -> impl Production<'a> {
    let items = atom(Atom::may_be_array).repeated().at_least(1);
    items.collect().map(|items| join_strand(tree, items))
}

/// `+` or `∘.+`
fn simple_function<'a>(tree: &'a Builder) -> impl Production<'a> {
    let outer = atom(|it| it.is_outer_product).repeated().at_least(1);
    let product = outer.foldr(
        atom(|it| it.is_function() || it.may_be_array()),
        |operator, operand| {
            let shape = Shape::Derived {
                left: Some(operand),
                operator,
                right: None,
            };
            tree.join(shape, Some(Class::Function))
        },
    );
    atom(Atom::is_function).or(product)
}

fn operand<'a>(tree: &'a Builder) -> impl Production<'a> {
    simple_function(tree).or(strand(tree))
}

/// An operator, which can follow an array too.
fn operator<'a>(tree: &'a Builder) -> impl Production<'a, Operation> {
    let dyadic = atom(|it| it.is(Class::DyadicOperator)).then(operand(tree).or_not());
    choice((
        atom(|it| it.is(Class::MonadicOperator)).map(Operation::Monadic),
        dyadic.map(|(operator, right)| Operation::Dyadic(operator, right)),
    ))
}

/// After a function, a slash is an operator, and brackets are an axis.
fn operation<'a>(tree: &'a Builder) -> impl Production<'a, Operation> {
    choice((
        operator(tree),
        atom(|it| it.is(Class::Hybrid)).map(Operation::Monadic),
        atom(Atom::is_indices).map(Operation::Axis),
    ))
}

fn derive(tree: &Builder, operand: NodeId, operation: Operation) -> NodeId {
    let (left, function) = (Some(operand), Some(Class::Function));
    match operation {
        Operation::Monadic(operator) => tree.join(
            Shape::Derived {
                left,
                operator,
                right: None,
            },
            function,
        ),
        // In `f∘g x`, an unknown `g` may be the whole operand, which leaves `x` as the argument.
        Operation::Dyadic(operator, right @ Some(strand)) => {
            let class = function.filter(|_| !tree.is_unbound(strand));
            tree.join(
                Shape::Derived {
                    left,
                    operator,
                    right,
                },
                class,
            )
        }
        Operation::Dyadic(operator, None) => tree.join(
            Shape::Malformed(BindingError::NoRightOperand, vec![operand, operator]),
            function,
        ),
        Operation::Axis(brackets) => tree.join(
            Shape::Index {
                indexed: operand,
                brackets,
            },
            tree.class(operand).and(function),
        ),
    }
}

/// A word of unknown class is assumed to be no operator. So `f x` is an array if `x` is one.
fn join_strand(tree: &Builder, items: Vec<NodeId>) -> NodeId {
    let last = items[items.len() - 1];
    match items.iter().any(|&item| tree.class(item).is_none()) {
        _ if items.len() == 1 => last,
        true => tree.join(Shape::Unbound(items), tree.class(last)),
        false => tree.join(Shape::Strand(items), Some(Class::Array)),
    }
}
