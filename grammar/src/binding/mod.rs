//! Binds the words of an expression into a tree, given their classes.
//!
//! It takes three steps, each tighter than the next: [`atoms`] joins dotted paths, [`phrases`] joins
//! strands and operators, and this file gives the functions their arguments, from right to left.
//! No step recurses, so an expression of any length needs no stack.

mod atoms;
pub(crate) mod expression;
mod phrases;
mod targets;
#[cfg(test)]
mod tests;
pub(crate) mod tree;
pub(crate) mod valence;
pub(crate) mod word;

use std::cell::RefCell;
use std::rc::Rc;

use foldhash::HashMap;

use crate::Class;
use atoms::{Atom, atoms};
use phrases::phrases;
use tree::{BindingError, Builder, Modifier, NodeId, Shape, WordTree};
use word::{Spelling, Word};

/// The most words of an expression whose tree is remembered, and the most such trees.
const MAX_REMEMBERED_WORDS: usize = 32;
const MAX_REMEMBERED_TREES: usize = 8192;

/// By the code of each word.
type Trees = HashMap<[u8; MAX_REMEMBERED_WORDS], Rc<WordTree>>;

thread_local! {
    /// The trees of expressions outside dfns, and inside. Most statements repeat a row of classes.
    static TREES: RefCell<[Trees; 2]> = RefCell::default();
}

/// The tree of `words`. Words that do not fit together give a [`Shape::Malformed`] node.
pub fn bind(words: &[Word], is_in_dfn: bool) -> Rc<WordTree> {
    if words.len() > MAX_REMEMBERED_WORDS {
        return Rc::new(parse(words, is_in_dfn));
    }
    let mut key = [0; _];
    (key.iter_mut().zip(words)).for_each(|(code, word)| *code = word.code());
    TREES.with_borrow_mut(|trees| {
        let trees = &mut trees[usize::from(is_in_dfn)];
        if let Some(known) = trees.get(&key) {
            return known.clone();
        }
        if trees.len() == MAX_REMEMBERED_TREES {
            trees.clear();
        }
        let tree = Rc::new(parse(words, is_in_dfn));
        trees.insert(key, tree.clone());
        tree
    })
}

fn parse(words: &[Word], is_in_dfn: bool) -> WordTree {
    let tree = Builder::default();
    let atoms = atoms(words, &tree);
    let mut segments = atoms.rsplit(|atom| atom.word.spelling == Spelling::Arrow);
    let last = segments.next().unwrap_or_default();
    let mut root = apply(phrases(last, &tree), None, &tree).unwrap_or_else(|| {
        let end = words.len();
        tree.add(
            Shape::Malformed(BindingError::NoValue, Vec::new()),
            end..end,
            None,
        )
    });
    for segment in segments {
        let (before, assignment) = assign(segment, root, is_in_dfn, &tree);
        root = apply(phrases(before, &tree), Some(assignment), &tree).unwrap_or(assignment);
    }
    tree.finish(root)
}

/// The assignment of `value` to the target that ends `atoms`, and the atoms before that target.
fn assign<'a>(
    atoms: &'a [Atom],
    value: NodeId,
    is_in_dfn: bool,
    tree: &Builder,
) -> (&'a [Atom], NodeId) {
    let class = tree.class(value);
    let Some(lengths) = targets::lengths(atoms, is_code(class), is_in_dfn) else {
        let (words, shape) = (
            tree.words(value),
            Shape::Malformed(BindingError::NoTarget, vec![value]),
        );
        return (atoms, tree.add(shape, words.start - 1..words.end, class));
    };
    let (atoms, modifier) = atoms.split_at(atoms.len() - lengths.modifier);
    let (before, target) = atoms.split_at(atoms.len() - lengths.target);
    let modifier = match modifier {
        [jot] if jot.word.spelling == Spelling::Jot => Modifier::Jot,
        _ => apply(phrases(modifier, tree), None, tree).map_or(Modifier::None, Modifier::Function),
    };
    let (first, array) = (target[0].node, Some(Class::Array));
    let index = |indexed, atom: &Atom| {
        tree.join(
            Shape::Index {
                indexed,
                brackets: atom.node,
            },
            array,
        )
    };
    let target = match target.get(1) {
        Some(second) if !second.is_indices() => tree.join(
            Shape::Strand(target.iter().map(|atom| atom.node).collect()),
            array,
        ),
        _ => target[1..].iter().fold(first, index),
    };
    (
        before,
        tree.join(
            Shape::Assignment {
                target,
                modifier,
                value,
            },
            class,
        ),
    )
}

/// Applies `phrases`, last first, to `right` or else to the last of them. If that is a function,
/// they make a train.
fn apply(mut phrases: Vec<NodeId>, right: Option<NodeId>, tree: &Builder) -> Option<NodeId> {
    let mut right = right.or_else(|| phrases.pop())?;
    let may_be_anything = |node| tree.class(node).is_none() || tree.is_unbound(node);
    while let Some(next) = phrases.pop() {
        let (own, class) = (tree.class(next), tree.class(right));
        right = if is_function(class) && (is_function(own) || may_be_anything(next)) {
            let shape = Shape::Train {
                left: phrases.pop(),
                middle: next,
                right,
            };
            tree.join(shape, Some(Class::Function))
        } else if is_function(own) && !is_code(class) {
            let left = phrases.pop_if(|left| !is_code(tree.class(*left)));
            tree.join(
                Shape::Call {
                    left,
                    function: next,
                    right,
                },
                class,
            )
        } else if may_be_anything(next) || may_be_anything(right) {
            tree.join(Shape::Unbound(vec![next, right]), class)
        } else {
            let error = match is_function(class) && own == Some(Class::Array) {
                true => BindingError::NoRightArgument,
                false => BindingError::SideBySide,
            };
            tree.join(Shape::Malformed(error, vec![next, right]), None)
        };
    }
    Some(right)
}

pub fn is_function(class: Option<Class>) -> bool {
    matches!(class, Some(Class::Function | Class::Hybrid))
}

/// Whether `class` is certainly that of a function or an operator.
pub fn is_code(class: Option<Class>) -> bool {
    !matches!(class, None | Some(Class::Array | Class::Syntax))
}
