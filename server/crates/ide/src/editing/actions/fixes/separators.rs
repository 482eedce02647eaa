//! Fixes for items that are separated as in another language, or not at all.

use aplan_grammar::{Group, Item, Part, Role, Span, TokenKind};

use super::{Fix, rebracket};
use crate::limits::MAX_ACTION_BYTES;
use crate::{Analysis, TextEdit};

/// The fixes for square brackets that have no separator and nothing to index.
pub(super) fn for_index_brackets(analysis: &Analysis, brackets: Span) -> Vec<Fix> {
    let Some(group) = analysis.group_around(brackets.start + 1) else {
        return Vec::new();
    };
    let Some(row) = group.entry(0) else {
        return vec![Fix::replacing("Replace with ⍬", brackets, "⍬")];
    };
    if let Some(fix) = for_semicolons(analysis, group.inner()) {
        return vec![fix];
    }
    let end = row.span().end;
    let matrix = Fix::replacing("Add ⋄ to make a matrix of one row", end..end, " ⋄");
    match comma_list(analysis, group, row) {
        Some(list) => vec![list, matrix.preferred_if(false)],
        None => {
            let vector = Fix::new("Replace [ ] with ( )", rebracket(group, "(", ")"));
            vec![matrix, vector.preferred_if(false)]
        }
    }
}

/// Replaces semicolons with diamonds in the group where `within` starts, from there on.
pub(super) fn for_semicolons(analysis: &Analysis, within: Span) -> Option<Fix> {
    let separates = |group: &Group| group.role().is_notation() || group.role() == Role::Index;
    let group = analysis.group_around(within.start).filter(separates)?;
    let near = group.items_in(within.start..within.start + MAX_ACTION_BYTES);
    let parts = near.flat_map(Item::parts).take(MAX_ACTION_BYTES);
    let semicolons = parts.filter(|part| part.kind() == Some(TokenKind::Semicolon));
    let edits = Vec::from_iter(semicolons.map(|part| diamond_for(analysis, part.span())));
    (!edits.is_empty()).then(|| Fix::new("Separate with ⋄", edits))
}

/// Rewrites `['ab', x]` as `('ab' ⋄ x)`.
fn comma_list(analysis: &Analysis, group: Group, row: Item) -> Option<Fix> {
    let parts = Vec::from_iter((group.span().len() <= MAX_ACTION_BYTES).then(|| row.parts())?);
    let is_item = |between: &[Part]| between.len() == 1;
    if parts.len() < 3 || !parts.split(|part| part.is(',')).all(is_item) {
        return None;
    }
    let commas = parts.iter().filter(|part| part.is(','));
    let diamonds = commas.map(|comma| diamond_for(analysis, comma.span()));
    let [opener, closer] = rebracket(group, "(", ")");
    let edits = [opener].into_iter().chain(diamonds).chain([closer]);
    Some(Fix::new("Write as a list", edits))
}

/// Replaces `separator` with a spaced diamond, or removes it if the line ends there anyway.
pub(super) fn diamond_for(analysis: &Analysis, separator: Span) -> TextEdit {
    let mut after = analysis.chars_from(separator.end).peekable();
    let gap = |next: Option<char>| if next == Some(' ') { "" } else { " " };
    let right = gap(after.peek().copied());
    let left = gap(analysis.chars_before(separator.start).next());
    match after.find(|char| *char != ' ') {
        Some('\n' | '\r' | '⍝') => TextEdit::new(separator, ""),
        _ => TextEdit::new(separator, format!("{left}⋄{right}")),
    }
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn brackets_that_index_nothing_become_an_array() {
        check("Add ⋄", "x←$0[1 2 3]", "x←[1 2 3 ⋄]");
        check("Replace [ ]", "x←$0[1 2 3]", "x←(1 2 3)");
        check("Replace with ⍬", "x←[$0]", "x←⍬");
        check(
            "Write as a list",
            "x←$0['ab', y,(1 2)]",
            "x←('ab' ⋄ y ⋄ (1 2))",
        );
        check_not_offered("Write as a list", "x←$0[1+2,3]");
    }

    #[test]
    fn semicolons_become_diamonds() {
        check(
            "Separate with ⋄",
            "x←$0[1 2; 3 4;m[1;2]]",
            "x←[1 2 ⋄ 3 4 ⋄ m[1;2]]",
        );
        check(
            "Separate with ⋄",
            "[1 2$0;\n 3 4; ⍝ c\n 5 6]",
            "[1 2\n 3 4 ⍝ c\n 5 6]",
        );
    }
}
