//! The first step of binding: each dotted path becomes one *atom*, and so does each other word.

use chumsky::prelude::*;

use super::tree::{Builder, NodeId, Shape};
use super::word::{Spelling, Word};
use crate::Class;

#[derive(Clone, Copy)]
pub(super) struct Atom {
    pub node: NodeId,
    /// The last word of a path, which decides how the path binds.
    pub word: Word,
    pub is_outer_product: bool,
}

impl Atom {
    pub fn is(self, class: Class) -> bool {
        self.word.class == Some(class) && !self.is_outer_product
    }

    /// A word of unknown class binds like an array, and the nodes around it say that they are
    /// unsure.
    pub fn may_be_array(self) -> bool {
        let is_value = !matches!(self.word.spelling, Spelling::Indices | Spelling::Arrow);
        is_value && matches!(self.word.class, None | Some(Class::Array))
    }

    pub fn is_function(self) -> bool {
        self.is(Class::Function) || self.is(Class::Hybrid)
    }

    pub fn is_indices(self) -> bool {
        self.word.spelling == Spelling::Indices
    }
}

pub(super) fn atoms(words: &[Word], tree: &Builder) -> Vec<Atom> {
    let atom = choice((outer_product(tree), path(tree), word(tree)));
    let atoms = atom.repeated().collect().parse(words).into_output();
    atoms.expect("every word is an atom")
}

trait Production<'w, Output = Atom>: Parser<'w, &'w [Word], Output> + Clone {}

impl<'w, Output, P: Parser<'w, &'w [Word], Output> + Clone> Production<'w, Output> for P {}

fn spelt<'w>(spelling: Spelling) -> impl Production<'w, Word> {
    any().filter(move |word: &Word| word.spelling == spelling)
}

fn word<'w>(tree: &'w Builder) -> impl Production<'w> {
    any().map_with(move |word: Word, parsed| {
        let span: SimpleSpan = parsed.span();
        Atom {
            node: tree.add(Shape::Word, span.into_range(), word.class),
            word,
            is_outer_product: false,
        }
    })
}

/// `∘.`
fn outer_product<'w>(tree: &'w Builder) -> impl Production<'w> {
    let words = spelt(Spelling::Jot).ignore_then(spelt(Spelling::Dot));
    words.map_with(move |word, parsed| {
        let (span, class): (SimpleSpan, _) = (parsed.span(), Some(Class::MonadicOperator));
        Atom {
            node: tree.add(Shape::OuterProduct, span.into_range(), class),
            word,
            is_outer_product: true,
        }
    })
}

/// `a.b[i].c`. After a function, a dot is an inner product instead.
fn path<'w>(tree: &'w Builder) -> impl Production<'w> {
    let indices = spelt(Spelling::Indices).repeated();
    let is_member = |word: &Word| {
        !matches!(
            word.spelling,
            Spelling::Indices | Spelling::Arrow | Spelling::Dot
        )
    };
    let qualifier = any().filter(|word: &Word| word.may_be_namespace());
    let qualifier = group((
        qualifier,
        indices,
        spelt(Spelling::Dot),
        any().filter(is_member).rewind(),
    ));
    let path = qualifier.repeated().at_least(1).then(any()).to_slice();
    path.map_with(move |words: &[Word], parsed| {
        let span: SimpleSpan = parsed.span();
        let leaf = |at: usize| {
            tree.add(
                Shape::Word,
                span.start + at..span.start + at + 1,
                words[at].class,
            )
        };
        let step = |node, at: usize| match words[at].spelling {
            Spelling::Dot => node,
            Spelling::Indices => tree.join(
                Shape::Index {
                    indexed: node,
                    brackets: leaf(at),
                },
                Some(Class::Array),
            ),
            _ => tree.join(
                Shape::Member {
                    space: node,
                    member: leaf(at),
                },
                words[at].class,
            ),
        };
        Atom {
            node: (1..words.len()).fold(leaf(0), step),
            word: words[words.len() - 1],
            is_outer_product: false,
        }
    })
}
