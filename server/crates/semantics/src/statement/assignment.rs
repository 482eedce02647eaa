//! The assignments of a statement, as far as its text alone tells.

use std::ops::Range;
use std::rc::Rc;

use aplan_grammar::{
    Class, Classes, Expression, Modifier, NodeId, Part, Parts, Reader, Role, Shape, Token,
    TokenKind, Word, WordNode, WordTree, bind, ends_with_qualifier, is_code, written_class,
};
use smallvec::SmallVec;

use super::class::has_role;
use crate::limits::MAX_MODIFIER_PARTS;

/// Gives the class of a name before an arrow, if it is a function or an operator.
pub(crate) type CodeClass<'f> = &'f dyn Fn(Token) -> Option<Class>;

struct CodeClasses<'c, 't> {
    reader: &'c Reader<'t>,
    class_of: CodeClass<'c>,
}

impl<'t> Classes<'t> for CodeClasses<'_, 't> {
    fn reader(&self) -> &Reader<'t> {
        self.reader
    }

    fn class_of(&self, name: Token, is_member: bool) -> Option<Class> {
        (name.kind == TokenKind::Name && !is_member).then(|| (self.class_of)(name))?
    }
}

/// The tree of the parts of one item, without those of the groups in it.
pub(crate) struct Assignments {
    tree: Rc<WordTree>,
}

pub(crate) struct Assignment<'a> {
    tree: &'a WordTree,
    node: &'a WordNode,
    target: NodeId,
    has_modifier: bool,
}

impl Assignments {
    /// `class_of` is asked only about names that may be in a modifier, as `f` is in `x f←1`.
    pub fn of(parts: &[Part], reader: &Reader, class_of: CodeClass) -> Self {
        let word = |&part: &Part| Word::new(part, written_class(part, reader));
        let mut words = SmallVec::<[Word; 16]>::from_iter(parts.iter().map(word));
        let mut is_in_modifier = false;
        for index in (1..parts.len()).rev() {
            let part = parts[index];
            let follows_target = || {
                words[..index]
                    .iter()
                    .rev()
                    .take(MAX_MODIFIER_PARTS)
                    .take_while(|it| !it.is_arrow())
                    .any(|it| it.may_end_target())
            };
            let class = match part.kind() {
                _ if !is_in_modifier || words[index].class.is_some() => words[index].class,
                _ if ends_with_qualifier(&words[..index]) => None,
                Some(TokenKind::Name) if follows_target() => part.token().and_then(class_of),
                None if has_role(part, Role::Parenthesis) && follows_target() => {
                    Expression::bind([part], false, &CodeClasses { reader, class_of })
                        .root()
                        .class()
                }
                _ => None,
            };
            words[index].class = class;
            is_in_modifier = part.is('←') || is_in_modifier && is_code(class);
        }
        Self {
            tree: bind(&words, false),
        }
    }

    /// From right to left.
    pub fn iter(&self) -> impl Iterator<Item = Assignment<'_>> {
        let tree = &*self.tree;
        tree.evaluation_order().iter().filter_map(move |&id| {
            let node = tree.node(id);
            let Shape::Assignment {
                target, modifier, ..
            } = node.shape
            else {
                return None;
            };
            let has_modifier = modifier != Modifier::None;
            Some(Assignment {
                tree,
                node,
                target,
                has_modifier,
            })
        })
    }
}

impl<'a> Assignment<'a> {
    /// The parts of each name, path or parenthesis of the target, without any indices after it.
    pub fn targets(
        &self,
    ) -> impl DoubleEndedIterator<Item = Range<usize>> + ExactSizeIterator + use<'a> {
        let (tree, mut target) = (self.tree, self.target);
        while let Shape::Index { indexed, .. } = tree.node(target).shape {
            target = indexed;
        }
        let items = match &tree.node(target).shape {
            Shape::Strand(items) => SmallVec::<[NodeId; 4]>::from_slice(items),
            _ => SmallVec::from_slice(&[target]),
        };
        items.into_iter().map(|item| tree.node(item).words.clone())
    }

    /// Whether it is indexed or has a modifier, and so depends on the old value.
    pub fn is_modified(&self) -> bool {
        self.has_modifier || matches!(self.tree.node(self.target).shape, Shape::Index { .. })
    }

    /// The parts of an array just before the assignment. That is the real target if the last name
    /// before the arrow is a function, as in `x[1] f←2`.
    pub fn neighbour(&self) -> Range<usize> {
        let start = self.node.words.start;
        match self.node.parent.map(|parent| self.tree.node(parent)) {
            Some(parent) if matches!(parent.shape, Shape::Unbound(_) | Shape::Malformed(..)) => {
                parent.words.start..start
            }
            _ => start..start,
        }
    }
}

/// The target and the value of a statement `name←value` or `name.member←value`.
pub fn simple_assignment(parts: Parts) -> Option<(Parts, Parts)> {
    let in_path = |(index, part): &(usize, Part)| match index % 2 {
        0 => matches!(
            part.kind(),
            Some(TokenKind::Name | TokenKind::SystemName | TokenKind::Glyph('⎕' | '#'))
        ),
        _ => part.is('.'),
    };
    let length = parts.clone().enumerate().take_while(in_path).count();
    let mut value = parts.after(length);
    (length % 2 == 1 && value.next()?.is('←')).then(|| (parts.first(length), value))
}
