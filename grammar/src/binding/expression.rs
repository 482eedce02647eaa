//! The tree of an expression in the source, with the trees inside its parentheses and indices.

use std::ops::Range;
use std::rc::Rc;

use smallvec::SmallVec;

use super::tree::{Modifier, NodeId, Shape, WordTree};
use super::word::{Word, ends_with_qualifier, written_class};
use crate::{Class, Ending, Group, Part, Parts, Reader, Role, Span, Token, TokenKind, with_stack};

/// Gives the classes that the text alone does not fix.
pub trait Classes<'t> {
    fn reader(&self) -> &Reader<'t>;

    /// The class of a name, `⍺`, `⍺⍺`, `⍵⍵` or `∇∇`. `None` if it is not known. `is_member`
    /// tells that the name follows the dot of a path.
    fn class_of(&self, name: Token, is_member: bool) -> Option<Class>;
}

/// Takes classes from the text alone, so that no name has a known class.
impl<'t> Classes<'t> for Reader<'t> {
    fn reader(&self) -> &Reader<'t> {
        self
    }

    fn class_of(&self, _: Token, _: bool) -> Option<Class> {
        None
    }
}

/// Dfns and literals are single words here. Their items are expressions of their own.
pub struct Expression<'t> {
    parts: Vec<Part<'t>>,
    tree: Rc<WordTree>,
    /// The expressions in parentheses and index brackets, in order, each with its group's index.
    nested: Vec<(usize, Expression<'t>)>,
}

/// One node of an [`Expression`].
#[derive(Clone, Copy)]
pub struct Node<'e, 't> {
    expression: &'e Expression<'t>,
    id: NodeId,
}

impl<'t> Expression<'t> {
    pub fn bind<'r>(
        parts: impl IntoIterator<Item = Part<'t>>,
        is_in_dfn: bool,
        classes: &impl Classes<'r>,
    ) -> Self {
        let (parts, mut nested) = (Vec::from_iter(parts), Vec::new());
        let mut words = SmallVec::<[Word; 32]>::new();
        for (index, &part) in parts.iter().enumerate() {
            let first = nested.len();
            if let Part::Group(group) = part {
                let bind = |inner| with_stack(|| Self::bind(inner, is_in_dfn, classes));
                nested.extend(inner_expressions(group).map(|inner| (index, bind(inner))));
            }
            let class = match part {
                Part::Group(group) if group.role() == Role::Parenthesis => nested
                    .get(first)
                    .and_then(|(_, inner)| inner.root().class()),
                Part::Token(token) if has_class_of_its_value(token) => {
                    classes.class_of(token, ends_with_qualifier(&words))
                }
                // Co-dfns writes `⌶⌶` for operators of its own, which Dyalog does not have.
                _ if part.is('⌶') && index > 0 && parts[index - 1].is('⌶') => None,
                _ => written_class(part, classes.reader()),
            };
            words.push(Word::new(part, class));
        }
        Self {
            tree: super::bind(&words, is_in_dfn),
            parts,
            nested,
        }
    }

    pub fn root(&self) -> Node<'_, 't> {
        Node {
            expression: self,
            id: self.tree.root(),
        }
    }

    /// Every node, those in parentheses and indices too. Each comes before its children.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_, 't>> {
        self.nodes_where(|_| true)
    }

    /// The [nodes](Self::nodes) whose shape `is_wanted`. This is quicker than asking each node for
    /// its shape.
    pub fn nodes_where(
        &self,
        is_wanted: impl Fn(&Shape) -> bool,
    ) -> impl Iterator<Item = Node<'_, 't>> {
        let (mut expression, mut ids) = (self, self.tree.all.iter());
        let mut pending = SmallVec::<[&Self; 8]>::new();
        std::iter::from_fn(move || {
            loop {
                if let Some(&id) = ids.find(|id| is_wanted(&expression.tree.node(**id).shape)) {
                    return Some(Node { expression, id });
                }
                if !expression.nested.is_empty() {
                    pending.extend(expression.nested.iter().rev().map(|(_, inner)| inner));
                }
                expression = pending.pop()?;
                ids = expression.tree.all.iter();
            }
        })
        .fuse()
    }

    pub fn calls(&self) -> impl Iterator<Item = Node<'_, 't>> {
        self.nodes_where(|shape| matches!(shape, Shape::Call { .. }))
    }

    pub fn assignments(&self) -> impl Iterator<Item = Node<'_, 't>> {
        self.nodes_where(|shape| matches!(shape, Shape::Assignment { .. }))
    }

    /// The nodes that touch `offset`, from the root inwards. Of two that meet there, the later is
    /// taken.
    pub fn path_at(&self, offset: usize) -> Vec<Node<'_, 't>> {
        let touches = |node: &Node| (node.span().start..=node.span().end).contains(&offset);
        let first = Some(self.root()).filter(touches);
        let (mut path, mut next) = (Vec::new(), first);
        while let Some(node) = next {
            path.push(node);
            next = (node.children().into_iter().filter(touches))
                .max_by_key(|child| child.span().start);
        }
        path
    }
}

/// Whether the class of `token` is that of whatever it has been given.
pub fn has_class_of_its_value(token: Token) -> bool {
    use TokenKind::{Doubled, Glyph, Name};
    matches!(token.kind, Name | Glyph('⍺') | Doubled('⍺' | '⍵' | '∇'))
}

/// The parts of the expression in a parenthesis, or of each index that is written.
fn inner_expressions(group: Group<'_>) -> impl Iterator<Item = Parts<'_>> {
    let has_expressions = matches!(group.role(), Role::Parenthesis | Role::Index);
    let item = (has_expressions && group.ending() == Ending::Closed).then(|| group.entry(0));
    let mut rest = item.flatten().map(|item| item.parts());
    let is_separator = |part: Part| part.kind() == Some(TokenKind::Semicolon);
    let all = std::iter::from_fn(move || {
        let parts = rest.take()?;
        let end = (group.role() == Role::Index)
            .then(|| parts.clone().position(is_separator))
            .flatten();
        rest = end.map(|end| parts.after(end + 1));
        Some(parts.first(end.unwrap_or(usize::MAX)))
    });
    all.filter(|parts| !parts.is_empty())
}

impl<'e, 't> Node<'e, 't> {
    #[inline(always)]
    pub fn shape(self) -> Shape<Self> {
        let shape = &self.expression.tree.node(self.id).shape;
        shape.map(|id| Self { id, ..self })
    }

    /// The node that this one is evaluated for. The root of a parenthesis or an index has none.
    pub fn parent(self) -> Option<Self> {
        Some(Self {
            id: self.expression.tree.node(self.id).parent?,
            ..self
        })
    }

    /// `None` if it depends on a name whose class is not known.
    #[inline]
    pub fn class(self) -> Option<Class> {
        self.expression.tree.node(self.id).class
    }

    #[inline]
    fn words(self) -> Range<usize> {
        self.expression.tree.node(self.id).words.clone()
    }

    #[inline]
    pub fn parts(self) -> &'e [Part<'t>] {
        &self.expression.parts[self.words()]
    }

    /// The span of a missing value is empty, and follows its arrow.
    pub fn span(self) -> Span {
        let last = self.expression.parts[..self.words().end].last();
        let end = last.map_or(0, |last| last.span().end);
        self.parts().first().map_or(end, |first| first.span().start)..end
    }

    /// The part, if the node is one word.
    #[inline]
    pub fn word(self) -> Option<Part<'t>> {
        match self.parts() {
            [part] if matches!(self.expression.tree.node(self.id).shape, Shape::Word) => {
                Some(*part)
            }
            _ => None,
        }
    }

    /// The node's one word, or the last word of its dotted path.
    pub fn last_of_path(self) -> Option<Part<'t>> {
        match self.expression.tree.node(self.id).shape {
            Shape::Member { member: id, .. } => Self { id, ..self }.word(),
            _ => self.word(),
        }
    }

    /// The name that the node is, or that ends its dotted path.
    pub fn name(self) -> Option<Token> {
        (self.last_of_path()?.token()).filter(|token| token.kind == TokenKind::Name)
    }

    pub fn is_glyph(self, glyph: char) -> bool {
        self.word().is_some_and(|part| part.is(glyph))
    }

    /// The target and the value, if this is an assignment that no function modifies.
    pub fn plain_assignment(self) -> Option<(Self, Self)> {
        match self.shape() {
            Shape::Assignment {
                target,
                modifier: Modifier::None,
                value,
            } => Some((target, value)),
            _ => None,
        }
    }

    /// The node inside any parentheses around it.
    pub fn without_parentheses(mut self) -> Self {
        while (self.word().and_then(Part::group)).is_some_and(|it| it.role() == Role::Parenthesis)
            && let Some(inner) = self.nested().next()
        {
            self = inner;
        }
        self
    }

    /// As [`Self::without_parentheses`], and for `ns.(…)` the expression that runs in `ns`.
    pub fn innermost(self) -> Self {
        let inner = |node: &Self| match node.shape() {
            Shape::Member { member, .. }
                if member.word().is_some_and(|it| it.group().is_some()) =>
            {
                Some(member.without_parentheses())
            }
            _ => None,
        };
        let all = std::iter::successors(Some(self.without_parentheses()), inner);
        all.last().unwrap_or(self)
    }

    /// The derived function that this is, or that ends this train.
    pub fn last_derived(mut self) -> Option<Self> {
        while let Shape::Train { right, .. } = self.shape() {
            self = right;
        }
        matches!(self.shape(), Shape::Derived { .. }).then_some(self)
    }

    /// The children, or the expressions inside a parenthesis or index brackets.
    pub fn children(self) -> Vec<Self> {
        match self.shape() {
            Shape::Word => self.nested().collect(),
            shape => shape.children(),
        }
    }

    /// This node and all below it. Each comes before its children.
    pub fn descendants(self) -> impl Iterator<Item = Self> {
        let mut pending = vec![self];
        std::iter::from_fn(move || {
            let node = pending.pop()?;
            pending.extend(node.children().into_iter().rev());
            Some(node)
        })
    }

    /// The names and paths that this target of an assignment gives a value, through any
    /// parentheses and indices. For `(2↑x)` that is `x`.
    pub fn assigned(self) -> Vec<Self> {
        let (mut assigned, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop().map(Self::without_parentheses) {
            let is_name_list = |node: Self| {
                node.parts()
                    .last()
                    .copied()
                    .is_some_and(super::word::is_name_list)
            };
            match node.shape() {
                Shape::Strand(items) | Shape::Unbound(items) => {
                    pending.extend(items.into_iter().rev())
                }
                Shape::Index { indexed: inner, .. } | Shape::Call { right: inner, .. } => {
                    pending.push(inner)
                }
                Shape::Member { member, .. } if is_name_list(node) => pending.push(member),
                Shape::Word | Shape::Member { .. } => assigned.push(node),
                _ => {}
            }
        }
        assigned
    }

    fn nested(self) -> impl Iterator<Item = Self> {
        let (nested, word) = (&self.expression.nested, self.words().start);
        let own = nested[nested.partition_point(|(index, _)| *index < word)..].iter();
        own.map_while(move |(index, inner)| (*index == word).then(|| inner.root()))
    }
}
