//! The assignments of a statement, as far as its text alone tells.

use std::ops::Range;
use std::rc::Rc;

use aplan_grammar::{
    Class, Expression, Modifier, NodeId, Part, Parts, Reader, Role, Shape, TokenKind, Word,
    WordNode, WordTree, bind, written_class,
};
use smallvec::SmallVec;

use super::class::has_role;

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
    /// `is_function` tells whether the name at an index, which stands before an arrow, is a function.
    pub fn of(parts: &[Part], reader: &Reader, is_function: impl Fn(usize) -> bool) -> Self {
        let mut words = SmallVec::<[Word; 16]>::new();
        for (index, &part) in parts.iter().enumerate() {
            let may_modify = parts.get(index + 1).is_some_and(|next| next.is('←'))
                && words.last().is_some_and(|word| word.may_end_target());
            let class = match part.kind() {
                Some(TokenKind::Name) => {
                    (may_modify && is_function(index)).then_some(Class::Function)
                }
                None if may_modify && has_role(part, Role::Parenthesis) => {
                    Expression::bind([part], false, reader).root().class()
                }
                _ => written_class(part, reader),
            };
            words.push(Word::new(part, class));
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

fn is_index(part: Part) -> bool {
    has_role(part, Role::Index)
}

/// Where the path `a.b[i].c` that ends `parts` starts. Its dots may turn out to be inner products.
pub fn path_start(parts: &[Part]) -> usize {
    let may_be_reference = |part: Part| match part {
        Part::Group(group) => group.role() == Role::Parenthesis || group.role().is_notation(),
        Part::Token(token) => {
            use TokenKind::{Doubled, Glyph, Name, SystemName};
            matches!(
                token.kind,
                Name | SystemName | Doubled(_) | Glyph('⍺' | '⍵' | '#')
            )
        }
    };
    let mut start = parts.len().saturating_sub(1);
    while let [before @ .., dot] = &parts[..start]
        && dot.is('.')
        && let Some(head) = before.iter().rposition(|part| !is_index(*part))
        && may_be_reference(before[head])
    {
        start = head;
    }
    start
}
