//! The numbers that are codes: that of an I-beam, and those of errors.

use aplan_grammar::{
    Class, Classes, Control, ErrorNumber, Expression, Keyword, Node, Part, Reader, Role, Shape,
    Span, StructureKind, Token, TokenKind, error_number, manual_of_i_beam, split_numbers,
};
use aplan_semantics::{Action, BodyExpression, NameClasses};

use super::word::add_manual;
use crate::limits::MAX_HOVER_PARTS;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

/// A longer run of numbers is data.
const MAX_BYTES: usize = 400;

/// Takes a name of unknown class for an array, as the `debug` of `:Trap debug/0` is.
struct ArraysUnlessKnown<'c, 't>(NameClasses<'c, 't>);

impl<'t> Classes<'t> for ArraysUnlessKnown<'_, 't> {
    fn reader(&self) -> &Reader<'t> {
        self.0.reader()
    }

    fn class_of(&self, name: Token, is_member: bool) -> Option<Class> {
        self.0.class_of(name, is_member).or(Some(Class::Array))
    }
}

impl Analysis {
    pub(super) fn number_hover(&self, offset: usize) -> Option<Hover> {
        let token = self.tree.token_at(offset)?;
        let is_numbers = matches!(token.kind, TokenKind::Numbers { .. });
        if !is_numbers && token.kind != TokenKind::Glyph('⌶') || token.span().len() > MAX_BYTES {
            return None;
        }
        let written = BodyExpression::at(&self.tree, offset)
            .filter(|it| !it.is_in_notation && it.parts.len() <= MAX_HOVER_PARTS)?;
        let names = self.names();
        let classes = ArraysUnlessKnown(NameClasses::in_text(&names));
        let expression = Expression::bind(written.parts, written.dfn.is_some(), &classes);
        let path = expression.path_at(offset);
        let mut markup = Markup::default();
        if let Some(operand) = i_beam_operand(&path) {
            let number = self.tree.reader().text(operand.span()).parse().ok()?;
            add_manual(
                &mut markup,
                &format!("{number}⌶"),
                &manual_of_i_beam(number)?,
            );
            return Some(markup.finish(operand.span().start..token.end.max(operand.span().end)));
        }
        let (number, span) = self.number_at(token.span(), offset)?;
        let is_signalled = self.is_signalled(&path);
        if !is_signalled && !self.is_trapped(&path) {
            return None;
        }
        markup.line().code(&number.to_string()).text(" · ");
        match (number, is_signalled) {
            (0, true) => markup.prose("Signals nothing, and clears `⎕EN`, `⎕DM` and `⎕DMX`."),
            (1000..=1005 | 1007.., true) => return None,
            _ => {
                let ErrorNumber { name, summary } = error_number(number)?;
                let name = name.map_or(String::new(), |name| format!("{name}: "));
                markup.text(&name).prose(summary)
            }
        };
        markup
            .line()
            .link("Dyalog's documentation", &ErrorNumber::address());
        Some(markup.finish(span))
    }

    /// The whole number at `offset` in the run of numbers at `run`.
    fn number_at(&self, run: Span, offset: usize) -> Option<(u32, Span)> {
        let text = self.tree.reader().text(run.clone());
        let mut numbers = split_numbers(&text).map(|(start, own)| (run.start + start, own));
        let (start, own) = numbers.find(|(start, own)| offset <= start + own.len())?;
        Some((own.parse().ok()?, start..start + own.len()))
    }

    /// Whether the number that ends `path` is the error that `⎕SIGNAL` signals: its argument, or
    /// that of `('EN' 11)` in it.
    fn is_signalled(&self, path: &[Node]) -> bool {
        let (passed, outer) = passing_on(path);
        let is_signal = |node: &Node, argument: Span| {
            matches!(node.shape(), Shape::Call { function, right, .. }
                if self.is_system_name(function, "⎕SIGNAL") && right.span() == argument)
        };
        let key = match path.iter().rev().nth(1).map(|parent| parent.shape()) {
            Some(Shape::Strand(items)) => items[0].word().and_then(Part::token),
            _ => None,
        };
        match key.filter(|key| matches!(key.kind, TokenKind::String { .. })) {
            Some(key) => {
                self.tree.reader().text(key.span()) == "'EN'"
                    && path.windows(2).any(|it| is_signal(&it[0], it[1].span()))
            }
            None => {
                (outer.zip(passed.first())).is_some_and(|(call, it)| is_signal(call, it.span()))
            }
        }
    }

    /// Whether the number that ends `path` is among those that `:Trap`, its `:Case`, an error guard
    /// or `⎕TRAP` lists.
    fn is_trapped(&self, path: &[Node]) -> bool {
        let (passed, outer) = passing_on(path);
        let (Some(value), reader) = (passed.first(), self.tree.reader()) else {
            return false;
        };
        if let Some(outer) = outer {
            return matches!(outer.shape(), Shape::Assignment { target, .. }
                if self.is_system_name(target, "⎕TRAP"));
        }
        let start = value.span().start;
        let Some(step) = self.statement_around(start) else {
            return false;
        };
        if step.group.role() == Role::Dfn {
            return matches!(Action::in_dfn(step.item), Action::ErrorGuard { numbers, .. }
                if numbers.span().start == start);
        }
        match Control::of(step.item, &reader).map(|control| control.keyword) {
            Some(Keyword::Opens(StructureKind::Trap)) => true,
            Some(Keyword::Case | Keyword::CaseList) => {
                let around = self.structures_around(start);
                around
                    .first()
                    .is_some_and(|it| it.kind == Some(StructureKind::Trap))
            }
            _ => false,
        }
    }

    fn is_system_name(&self, node: Node, name: &str) -> bool {
        (node.word().and_then(Part::token)).is_some_and(|it| {
            self.tree
                .reader()
                .text(it.span())
                .eq_ignore_ascii_case(name)
        })
    }
}

/// The operand of the `⌶` that `path` ends in, or that it ends at the operand of.
fn i_beam_operand<'e, 't>(path: &[Node<'e, 't>]) -> Option<Node<'e, 't>> {
    match path.iter().rev().nth(1)?.shape() {
        Shape::Derived { left, operator, .. } if operator.is_glyph('⌶') => left,
        _ => None,
    }
}

/// The end of `path` through which its number is passed on as it is, and the node before that.
/// In `(~debug)/11 22` that is all of it for the 11, but in `0=n` only the number itself.
fn passing_on<'p, 'e, 't>(
    path: &'p [Node<'e, 't>],
) -> (&'p [Node<'e, 't>], Option<&'p Node<'e, 't>>) {
    let passes = |outer: Node, inner: Node| match outer.shape() {
        Shape::Word => outer
            .word()
            .and_then(Part::group)
            .is_some_and(|it| it.role() == Role::Parenthesis),
        Shape::Strand(_) => true,
        Shape::Call {
            left,
            function,
            right,
        } => {
            let is_any_of = |glyphs: &str, node: Node| glyphs.chars().any(|it| node.is_glyph(it));
            let is_swapped = matches!(function.shape(), Shape::Derived { left: Some(own), operator, .. }
                if operator.is_glyph('⍨') && is_any_of("/⌿⍴↑↓", own));
            match inner.span() == right.span() {
                true => {
                    is_any_of("/⌿⍴↑↓,", function) && (left.is_some() || function.is_glyph(','))
                        || left.is_none() && function.is_glyph('⊂')
                }
                false => inner.span() != function.span() && (is_swapped || function.is_glyph(',')),
            }
        }
        _ => false,
    };
    let stop = path.windows(2).rposition(|pair| !passes(pair[0], pair[1]));
    (
        &path[stop.map_or(0, |stop| stop + 1)..],
        stop.map(|stop| &path[stop]),
    )
}
