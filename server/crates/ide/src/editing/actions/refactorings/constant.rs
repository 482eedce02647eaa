//! Replaces a constant expression with its value, written as notation if it has rows or nesting.

use aplan_grammar::{
    ContentFlags, Expression, FileKind, Part, Parts, Role, Shape, Span, Step, Tree,
};
use aplan_semantics::BodyExpression;

use super::proof::{Prover, is_replaceable};
use super::{Refactoring, written};
use crate::editing::format::lines::ends_line;
use crate::limits::MAX_ACTION_BYTES;

/// The most expressions of one item that are evaluated.
const ATTEMPTS: usize = 3;

/// A value up to this wide stays on one line even where there is room for several.
const MAX_ONE_LINE_WIDTH: usize = 40;

/// Replaces the longest constant expression at `span` in the last item of `path`.
pub(super) fn replace(prover: &Prover, path: &[Step], span: &Span) -> Option<Refactoring> {
    let (step, around) = path.split_last()?;
    let mut expressions = expressions(&prover.analysis.tree, step, span)
        .into_iter()
        .take(ATTEMPTS);
    let (old, known) = expressions.find_map(|it| Some((it.clone(), prover.value_of(it)?)))?;
    let has_room = (step.group.role() == Role::File || ends_line(step.item))
        && !prover.analysis.branches_to_numbers(span.start);
    let one_line = written(prover.analysis, &known.value, true)?;
    let mut text = match has_room && one_line.chars().count() > MAX_ONE_LINE_WIDTH {
        true => written(prover.analysis, &known.value, false)?,
        false => one_line,
    };
    let tree = Tree::parse(&text, FileKind::Array);
    let new = tree.root().entry(0)?.parts();
    let gains_notation = new.content_flags().any(ContentFlags::NOTATION)
        && !old.content_flags().any(ContentFlags::NOTATION);
    let is_computed = old.content_flags().any(ContentFlags::GLYPH);
    let title = match gains_notation {
        true if is_computed || !step.group.role().is_notation() => "Write as array notation",
        false if is_computed => "Replace with its value",
        _ => return None,
    };
    let proof = prover.prove(title, &known, &text)?;
    let visible =
        |text: &str| String::from_iter(text.chars().filter(|it| !" \t\r\n⋄".contains(*it)));
    if visible(&text) == visible(&prover.analysis.source(old.span())) {
        return None;
    }
    // Brackets need no parentheses around them, except after a dot.
    let has_dot = |step: &Step| step.item.parts().any(|part| part.is('.'));
    let drops_parentheses = step.group.role() == Role::Parenthesis
        && old.span() == step.item.span()
        && step.item.comment().is_none()
        && new.sole().and_then(Part::group).is_some()
        && !around.last().is_some_and(has_dot);
    let span = if drops_parentheses {
        step.group.span()
    } else {
        old.span()
    };
    text = prover.analysis.formatted_at(span.start, &text);
    // A digit would become part of a glyph that is spelt like `⎕U2286`.
    let before = prover.analysis.tree.text().bytes_at(span.start).prev();
    let is_alphanumeric = |byte: u8| byte.is_ascii_alphanumeric();
    if before.is_some_and(is_alphanumeric) && text.bytes().next().is_some_and(is_alphanumeric) {
        text.insert(0, ' ');
    }
    Some(Refactoring::proven(proof, span, text))
}

/// The nodes that end the item, are at `span` and may be constant, longest first.
fn expressions<'t>(tree: &'t Tree, step: &Step<'t>, span: &Span) -> Vec<Parts<'t>> {
    let all = step.item.parts();
    let last = (step.item.extent().len() <= MAX_ACTION_BYTES)
        .then(|| BodyExpression::in_item(tree, step, all.span().end));
    let Some(written) = last.flatten() else {
        return Vec::new();
    };
    let expression = Expression::bind(written.parts, written.dfn.is_some(), &tree.reader());
    let (mut found, mut next) = (Vec::new(), Some((expression.root(), true)));
    while let Some((node, is_whole)) = next {
        let parts = all.after(all.len() - node.parts().len());
        let is_meant = match span.is_empty() {
            true => is_whole || node.span().start <= span.start,
            false => span.contains(&node.span().start),
        };
        found.extend(
            (is_meant && !parts.is_empty() && is_replaceable(parts.content_flags()))
                .then_some(parts),
        );
        next = match node.shape() {
            Shape::Assignment { value, .. } => Some((value, true)),
            Shape::Call { right, .. } => Some((right, false)),
            Shape::Unbound(nodes) => nodes
                .last()
                .filter(|it| matches!(it.shape(), Shape::Assignment { .. }))
                .map(|it| (*it, false)),
            _ => None,
        };
    }
    found
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered, check_titles};

    const NOTATION: &str = "Write as array notation";

    #[test]
    fn traditional_code_becomes_notation() {
        check(NOTATION, "$0m←2 2⍴1 2 3 4 ⍝ kept", "m←[1 2 ⋄ 3 4] ⍝ kept");
        check(NOTATION, "m←↑'ab'$0 'c'", "m←['ab' ⋄ 'c ']");
        check(NOTATION, "v←'ab'$0 'cd'", "v←('ab' ⋄ 'cd')");
        check(NOTATION, "{⍵+.×$02 1⍴1 2}", "{⍵+.×[1 ⋄ 2]}");
        check(NOTATION, "x←(2 2$0⍴1)+y", "x←[1 1 ⋄ 1 1]+y");
        check(
            NOTATION,
            "  t←$03 2⍴'espresso' 2.5 'filter coffee' 12 'tea' 3\r\n",
            "  t←[\r\n   'espresso'       2.5\r\n   'filter coffee' 12\r\n   'tea'            3\r\n  ]\r\n",
        );
        check_not_offered(NOTATION, "['ab' $0'cd' ⋄ 'ef' 'gh']");
    }

    #[test]
    fn a_constant_becomes_its_value() {
        check("Replace with its value", "day←24×$060×60", "day←86400");
        check("Replace with its value", "x←n×$060×60", "x←n×3600");
        check(
            "Replace with its value",
            "x←a ⎕U2286$0⍳3",
            "x←a ⎕U2286 1 2 3",
        );
        check("Replace with its value", "x←2+$060×60$0", "x←2+3600");
        check("Replace with its value", "(a:1+$01 ⋄ b:x)", "(a:2 ⋄ b:x)");
        check_not_offered("Replace", "x←$0⊂'ab'");
        check_not_offered(NOTATION, "x←$00 1E15⍴0");
    }

    #[test]
    fn an_assumed_system_variable_is_named() {
        check_titles(
            "m←$0↑'ab' 'cd'",
            &["Write as array notation (assuming ⎕ML←1)"],
        );
    }

    #[test]
    fn a_system_variable_that_the_source_sets_is_used() {
        check_titles("⎕IO←0\nm←$02 2⍴⍳4", &[NOTATION]);
        check(NOTATION, "⎕IO←0\nm←$02 2⍴⍳4", "⎕IO←0\nm←[0 1 ⋄ 2 3]");
        check_titles("⎕IO←n\nm←$02 2⍴⍳4", &[]);
        check("Replace", "⎕FR←1287\nx←$00.1+0.2", "⎕FR←1287\nx←0.3");
    }

    #[test]
    fn every_form_of_assignment_to_a_system_variable_counts() {
        for setting in [
            "(⎕IO ⎕ML)←0 1",
            "(⎕ml ⎕io)←1 0",
            "⎕IO y←0 1",
            "(y (⎕IO z))←1 (0 2)",
            "⎕ML←1+⎕IO←0",
            "⎕IO←1 ⋄ ⎕IO-←1",
        ] {
            let (before, after) = (format!("{setting}\nx←$0⍳3"), format!("{setting}\nx←0 1 2"));
            check("Replace with its value", &before, &after);
        }
        check_titles("(⎕IO ⎕ML)←y\nx←$0⍳3", &[]);
        check_titles(":For ⎕IO :In 0 1\nx←$0⍳3\n:EndFor", &[]);
        check_titles(
            "⍎'⎕IO←0'\nx←$0⍳3",
            &["Replace with its value (assuming ⎕IO←1)"],
        );
    }

    #[test]
    fn the_cursor_may_be_in_the_comment() {
        check(
            "Replace",
            "⎕FR←1287\nx←÷3 ⍝ a $0third",
            "⎕FR←1287\nx←0.3333333333333333333333333333333333 ⍝ a third",
        );
        check("Replace", "⎕IO←0\n$0  x←⍳2", "⎕IO←0\n  x←0 1");
        check_titles("⎕FR←y\nx←÷3 ⍝ a $0third", &[]);
    }

    #[test]
    fn rounding_rests_on_the_floating_point_type() {
        check_titles("x←$01÷3", &["Replace with its value (assuming ⎕FR←645)"]);
        check_titles("x←$06÷3", &["Replace with its value"]);
        check_titles("x←$02 2⍴0.1", &[NOTATION]);
    }

    #[test]
    fn nothing_is_offered_that_would_lose_anything() {
        for marked in [
            "m←$02 2⍴n←4",
            "m←$02 2⍴?4",
            "m←$02 2⍴x",
            "m←$01000 1000⍴0",
            "m←$01÷0",
            "v←$02⍴()",
            "m←$0⌽(1 ⍝ one\n2)",
            "f←$0+/",
            "x←a⍴$0⍨1 2",
        ] {
            check_titles(marked, &[]);
        }
    }
}
