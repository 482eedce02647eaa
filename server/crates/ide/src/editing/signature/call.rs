//! Finds the calls around the cursor, and which argument the cursor is in.

use aplan_grammar::{
    Class, Node, Part, Role, Shape, Step, Token, TokenKind, Tradfn, is_code, split_numbers,
};
use aplan_semantics::{BodyExpression, Model};

use crate::Analysis;
use crate::limits::MAX_SIGNATURE_LEVELS;
use crate::navigation::inference::is_short;

pub(super) struct Call<'t> {
    /// The name of the function or the operator, without its path.
    pub function: Part<'t>,
    pub has_left: bool,
    pub side: Side,
    /// The index of the item at the cursor, if the argument is written item by item.
    pub item: Option<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Left,
    LeftOperand,
    RightOperand,
    Right,
}

/// The first answer that `describe` gives for a call around `offset`, from the innermost outwards.
pub(super) fn find<'t, T>(
    file: &Analysis,
    model: &Model<'t>,
    offset: usize,
    describe: &dyn Fn(&Call<'t>) -> Option<T>,
) -> Option<T> {
    let mut cursor = Cursor {
        model,
        offset,
        inner_item: None,
    };
    for step in model
        .names
        .tree
        .path_at(offset)
        .into_iter()
        .rev()
        .take(MAX_SIGNATURE_LEVELS)
    {
        let parts = cursor.expression(step)?;
        let mut expression = file.bind_likely(model, &parts);
        // Until the right argument is typed, the function would seem to be part of a train.
        let last = parts.last().map_or(offset, |last| last.span().end);
        if expression
            .path_at(last)
            .last()
            .is_some_and(|last| is_code(last.class()))
        {
            expression = file.bind_likely(model, &[&parts[..], &[placeholder(last)]].concat());
        }
        let (path, root) = (expression.path_at(offset), expression.root());
        let mut calls = path.iter().rev().filter_map(|node| cursor.call(*node));
        if let Some(found) = calls.find_map(|call| describe(&call)) {
            return Some(found);
        }
        cursor.inner_item = match step.group.role() {
            Role::Parenthesis => cursor.item(root),
            Role::List => Some(step.index),
            Role::Namespace if step.group.entry_count() == 0 => Some(0),
            Role::Dfn | Role::Tradfn => return None,
            _ => None,
        };
    }
    None
}

/// Stands for an array that is yet to be typed.
fn placeholder<'t>(offset: usize) -> Part<'t> {
    Part::Token(Token {
        kind: TokenKind::Glyph('⍬'),
        start: offset,
        end: offset,
    })
}

struct Cursor<'m, 't> {
    model: &'m Model<'t>,
    offset: usize,
    /// The item at the cursor within the brackets that were looked at last.
    inner_item: Option<usize>,
}

impl<'t> Cursor<'_, 't> {
    /// The expression of `step` that the cursor is in, with a placeholder if it touches no part.
    fn expression(&self, step: Step<'t>) -> Option<Vec<Part<'t>>> {
        let (tree, offset, Step { group, item, .. }) = (self.model.names.tree, self.offset, step);
        let is_in_comment = item.comment().is_some_and(|it| it.start < offset);
        let is_header = matches!(group.role(), Role::File | Role::Tradfn)
            && Tradfn::starting_at(tree, group, item).is_some();
        if is_in_comment || is_header || !is_short(item.parts()) {
            return None;
        }
        let code = BodyExpression::in_item(tree, &step, offset)
            .into_iter()
            .flat_map(|it| it.parts);
        let is_divider = |it: &Part| it.kind() == Some(TokenKind::Semicolon);
        let code = Vec::from_iter(code);
        let (before, after) = code.split_at(code.partition_point(|it| it.span().start < offset));
        let before = before.rsplit(is_divider).next()?;
        let after = after.split(is_divider).next()?;
        let is_on_part = before.last().is_some_and(|it| offset <= it.span().end)
            || after.first().is_some_and(|it| it.span().start == offset);
        let gap = Vec::from_iter((!is_on_part).then(|| placeholder(offset)));
        Some([before, &gap, after].concat())
    }

    /// The call that `node` is, as the cursor sees it.
    fn call(&self, node: Node<'_, 't>) -> Option<Call<'t>> {
        let Shape::Call {
            left,
            mut function,
            right,
        } = node.shape()
        else {
            return None;
        };
        let touches = |node: &Node| (node.span().start..=node.span().end).contains(&self.offset);
        let (mut side, mut item) = match left.filter(touches) {
            Some(left) => (Side::Left, self.item(left)),
            None if touches(&right) => (Side::Right, self.item(right)),
            None => (Side::Right, None),
        };
        let mut has_left = left.is_some();
        loop {
            function = function.without_parentheses();
            function = match function.shape() {
                Shape::Index { indexed, .. } => indexed,
                Shape::Derived {
                    left: Some(operand),
                    operator,
                    right,
                } => {
                    let text = self.model.names.text(operator.last_of_path()?.span());
                    match &*text.to_uppercase() {
                        "&" | "⍠" | "⎕OPT" | "⍣" if !right.as_ref().is_some_and(touches) => {}
                        "¨" | "⍤" if right.is_none_or(|it| it.class() == Some(Class::Array)) => {
                            item = None;
                        }
                        "⍨" => {
                            let is_swapped = side == Side::Right && has_left;
                            side = if is_swapped { Side::Left } else { Side::Right };
                            has_left = true;
                        }
                        _ => {
                            if touches(&operand) {
                                (side, item) = (Side::LeftOperand, None);
                            } else if right.as_ref().is_some_and(touches) {
                                (side, item) = (Side::RightOperand, None);
                            }
                            function = operator;
                            break;
                        }
                    }
                    operand
                }
                _ => break,
            };
        }
        Some(Call {
            function: function.last_of_path()?,
            has_left,
            side,
            item,
        })
    }

    /// The index of the item at the cursor, if `argument` is a strand, or may become one.
    fn item(&self, argument: Node) -> Option<usize> {
        let items = match argument.shape() {
            Shape::Strand(items) => items,
            Shape::Word if argument.word().is_some_and(|it| it.group().is_some()) => {
                return self.inner_item;
            }
            Shape::Word | Shape::Member { .. } | Shape::Index { .. } => vec![argument],
            _ => return None,
        };
        let begun = items.iter().filter(|item| item.span().start <= self.offset);
        let count = |item: &Node| match item.word().and_then(Part::kind) {
            Some(TokenKind::Numbers { count }) if item.span().end <= self.offset => count as usize,
            Some(TokenKind::Numbers { .. }) => {
                let (start, run) = (item.span().start, self.model.names.text(item.span()));
                split_numbers(&run)
                    .take_while(|(at, _)| start + at <= self.offset)
                    .count()
            }
            _ => 1,
        };
        Some(begun.map(count).sum::<usize>().saturating_sub(1))
    }
}
