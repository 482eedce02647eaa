//! Fixes for namespace members written as in another language.

use aplan_grammar::{Part, Span, TokenKind, is_name};

use super::separators::diamond_for;
use super::{Fix, rebracket};
use crate::limits::MAX_ACTION_BYTES;
use crate::{Analysis, TextEdit};

pub(super) fn parenthesise(analysis: &Analysis, member: Span) -> Option<Fix> {
    let edits = rebracket(analysis.group_around(member.start)?, "(", ")");
    Some(Fix::new("Use parentheses to make a namespace", edits))
}

pub(super) fn unquote(analysis: &Analysis, quoted: Span) -> Option<Fix> {
    let text = (quoted.len() <= MAX_ACTION_BYTES).then(|| analysis.source(quoted.clone()))?;
    let name = text.strip_prefix('\'')?.strip_suffix('\'')?;
    is_name(name).then(|| Fix::replacing("Remove the quotes from the name", quoted, name))
}

/// Inserts `⋄` before each further `name:` in the item that has `colon`.
pub(super) fn separate(analysis: &Analysis, colon: Span) -> Option<Fix> {
    let item = analysis.tree.path_at(colon.start).pop()?.item;
    let parts = Vec::from_iter(item.parts().skip(2).take(MAX_ACTION_BYTES));
    let is = |part: &Part, kind| part.kind() == Some(kind);
    let separator = |parts: &[Part]| match parts {
        [before, name, colon] if is(name, TokenKind::Name) && is(colon, TokenKind::Colon) => {
            let gap = before.span().end..name.span().start;
            match before.kind() {
                Some(TokenKind::Colon) => None,
                Some(TokenKind::Glyph(',')) => Some(diamond_for(analysis, before.span())),
                _ => Some(TextEdit::new(gap, " ⋄ ")),
            }
        }
        _ => None,
    };
    let edits = Vec::from_iter(parts.windows(3).filter_map(separator));
    (!edits.is_empty()).then(|| Fix::new("Separate the members with ⋄", edits))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn members_get_the_form_of_a_namespace() {
        check("Use parentheses to", "x←[$0a:1 ⋄ b:2]", "x←(a:1 ⋄ b:2)");
        check("Remove the quotes", "($0'a':1)", "(a:1)");
        check_not_offered("Remove the quotes", "($0'a b':1)");
        check(
            "Separate the members",
            "(a:1 b$0:2, c:3)",
            "(a:1 ⋄ b:2 ⋄ c:3)",
        );
        check_not_offered("Separate the members", "(a:b$0:2)");
    }
}
