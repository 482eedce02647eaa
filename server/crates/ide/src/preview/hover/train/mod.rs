//! A train, or a name that holds one: its tree, and the dfn that does the same.

mod explicit;
#[cfg(test)]
mod tests;
mod written;

use aplan_grammar::{Expression, Node, Shape, TokenKind, Valence, is_function};
use aplan_semantics::{BodyExpression, NameClasses};

use crate::limits::{MAX_HOVER_PARTS, MAX_TRAIN_PARTS};
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};
use explicit::explicit;
use written::TreeBuilder;

impl Analysis {
    pub(super) fn train_hover(&self, offset: usize) -> Option<Hover> {
        let token = self.tree.token_at(offset).filter(|it| offset < it.end);
        let is_bracket = matches!(self.tree.text().get_byte(offset), Some(b'(' | b')'));
        if !token.map_or(is_bracket, |it| it.kind != TokenKind::Comment) {
            return None;
        }
        let written = BodyExpression::at(&self.tree, offset)
            .filter(|it| it.parts.len() <= MAX_HOVER_PARTS)?;
        let model = self.model(self.names());
        let expression = NameClasses::in_project(&model).bind(&written);
        let mut path = expression.path_at(offset);
        path.retain(|node| node.span().contains(&offset));
        let word = *path.last()?;
        if let Some(hover) = token.and_then(|_| self.named_train_hover(&expression, word, offset)) {
            return Some(hover);
        }
        let train = train_around(&path)?;
        let mut markup = Markup::default();
        self.add_train(&mut markup, train, expression.valence_of(train))?;
        Some(markup.finish(token.map_or(train.span(), |it| it.span())))
    }

    /// The train that the name `word` is assigned, here or in another file.
    fn named_train_hover(
        &self,
        expression: &Expression,
        word: Node,
        offset: usize,
    ) -> Option<Hover> {
        let word = (word.parent().filter(|it| it.name().is_some())).unwrap_or(word);
        let name = word.name().filter(|it| it.span().contains(&offset))?;
        let mut markup = Markup::default();
        self.with_assigned_value(name, |file, value| {
            (is_function(value.class()) && is_worth_a_tree(value)).then_some(())?;
            file.add_train(&mut markup, value, expression.valence_of(word))
        })?;
        Some(markup.finish(name.span()))
    }

    fn add_train(&self, markup: &mut Markup, train: Node, valence: Option<Valence>) -> Option<()> {
        let words = train.descendants().filter(|it| it.children().is_empty());
        if words.count() > MAX_TRAIN_PARTS {
            let note = format!("A train of more than {MAX_TRAIN_PARTS} parts is not drawn");
            markup.line().text(&note);
            return Some(());
        }
        let tree = TreeBuilder::as_written().tree(self, train)?;
        let expanded = TreeBuilder::expanding_names().tree(self, train);
        markup.block(&expanded.as_ref().unwrap_or(&tree).branches());
        // In a new dfn, these words would stand for that dfn's own arguments and operands.
        let is_of_dfn = |node: Node| {
            let kind = node.word().and_then(|part| part.kind());
            matches!(
                kind,
                Some(TokenKind::Glyph('⍺' | '⍵' | '∇') | TokenKind::Doubled('⍺' | '⍵' | '∇'))
            ) || matches!(node.shape(), Shape::Assignment { .. })
                || node
                    .word()
                    .and_then(|part| part.group())
                    .is_some_and(|it| it.role().is_notation())
        };
        if train.descendants().any(is_of_dfn) {
            return Some(());
        }
        for (own, title) in [
            (Valence::Monadic, "Monadic: "),
            (Valence::Dyadic, "Dyadic: "),
        ] {
            if let Some(dfn) = explicit(&tree, own).filter(|_| valence.is_none_or(|it| it == own)) {
                markup.line().text(title).code(&dfn);
            }
        }
        Some(())
    }
}

/// One operator, as in `+/`, is as plain in the source as in a tree.
fn is_worth_a_tree(function: Node) -> bool {
    let shapes = || function.descendants().map(Node::shape);
    let operators = shapes().filter(|it| matches!(it, Shape::Derived { .. }));
    operators.count() > 1 || shapes().any(|it| matches!(it, Shape::Train { .. }))
}

/// The outermost train that the end of `path` is a part of, or that its parentheses hold.
fn train_around<'e, 't>(path: &[Node<'e, 't>]) -> Option<Node<'e, 't>> {
    let (word, around) = path.split_last()?;
    // The arrays of a function are its parts too, but not what they are computed from.
    let functions = around.iter().rev().copied();
    let functions = functions.take_while(|node| is_function(node.class()));
    let nodes = std::iter::once(word.without_parentheses()).chain(functions);
    nodes
        .filter(|node| matches!(node.shape(), Shape::Train { .. }))
        .last()
}
