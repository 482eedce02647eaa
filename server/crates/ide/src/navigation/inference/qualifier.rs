//! Finds what stands before the dot that a name is looked up after.

use aplan_grammar::{Expression, Item, Node, Part, Shape, Span, TokenKind};
use aplan_semantics::{Mention, Names};

use crate::limits::MAX_QUALIFIER_PARTS;

/// The `a.b` of `a.b.c`, of `a.b.(c d)` and of `a.b.{c ⍵}`.
pub(super) struct Qualifier<'t> {
    /// Never empty.
    pub parts: Vec<Part<'t>>,
    pub span: Span,
}

impl<'t> Qualifier<'t> {
    pub fn of(names: &Names<'t>, mention: &Mention) -> Option<Self> {
        let offset = mention.token.start;
        let mut steps = names.tree.path_at(offset).into_iter().rev();
        steps.find_map(|step| {
            let before = step
                .item
                .parts()
                .take_while(|part| part.span().end <= offset);
            let dot = before.last().filter(|part| part.is('.'))?;
            Self::in_item(names, step.item, dot.span().start)
        })
    }

    pub fn before(names: &Names<'t>, dot: usize) -> Option<Self> {
        Self::in_item(names, names.tree.path_at(dot).pop()?.item, dot)
    }

    fn in_item(names: &Names<'t>, item: Item<'t>, dot: usize) -> Option<Self> {
        let count = item
            .parts()
            .take_while(|part| part.span().end <= dot)
            .count();
        let parts = item
            .parts()
            .first(count)
            .after(count.saturating_sub(MAX_QUALIFIER_PARTS));
        let end = parts
            .clone()
            .last()
            .filter(|_| super::is_short(parts.clone()))?
            .span()
            .end;
        let expression = Expression::bind(parts, false, &names.reader);
        let is_path = |node: &Node| {
            let has_shape = matches!(
                node.shape(),
                Shape::Word | Shape::Member { .. } | Shape::Index { .. }
            );
            has_shape && node.span().end == end
        };
        let path = expression.path_at(end).into_iter().find(is_path)?;
        // After a glyph or a dfn, the dot is an inner product.
        let is_reference = match path.word() {
            Some(Part::Token(token)) => matches!(
                token.kind,
                TokenKind::Name
                    | TokenKind::SystemName
                    | TokenKind::Doubled(_)
                    | TokenKind::Glyph('⍺' | '⍵' | '#')
            ),
            _ => !aplan_grammar::is_code(path.class()),
        };
        is_reference.then(|| Self {
            parts: path.parts().into(),
            span: path.span(),
        })
    }

    /// Whether it is `##`, which code that is loaded or copied elsewhere does not share with its file.
    pub fn is_parent(&self) -> bool {
        matches!(self.parts[..], [only] if only.kind() == Some(TokenKind::Doubled('#')))
    }

    /// The mention of the name that the qualifier ends with.
    pub fn last_name(&self, names: &Names<'t>) -> Option<Mention<'t>> {
        let last = (self.parts.last()?.token()).filter(|last| last.kind == TokenKind::Name)?;
        names.mention_at(last.start)
    }
}
