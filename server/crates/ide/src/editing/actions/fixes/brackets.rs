//! Fixes for unpaired brackets.

use aplan_grammar::Span;

use super::Fix;
use crate::Analysis;
use crate::editing::format::is_hanging;
use crate::editing::format::lines::{break_at, line_at};

/// Inserts the missing closer: on a line of its own if the opener ends its line.
pub(super) fn close(analysis: &Analysis, opener: Span) -> Option<Fix> {
    let (text, group) = (analysis.tree.text(), analysis.group_around(opener.end)?);
    let (closer, end) = (group.bracket()?.closer(), group.span().end);
    let title = format!("Insert the missing {closer}");
    let last = group.items_from(end).next()?;
    let line = line_at(text, end);
    let ends_line = || {
        let mut rest = text.byte_slice(end.min(line.end)..line.end).chars();
        rest.find(|char| !char.is_whitespace())
            .is_none_or(|char| char == '⍝')
    };
    if line.start > opener.start && !is_hanging(group) && ends_line() {
        let own_line = format!("{}{closer}", break_at(text, opener.start));
        return Some(Fix::replacing(title, line.end..line.end, own_line));
    }
    let end = last.comment().map_or(end, |_| last.span().end);
    Some(Fix::replacing(title, end..end, closer))
}

pub(super) fn match_opener(analysis: &Analysis, found: Span) -> Option<Fix> {
    let closer = analysis.group_around(found.start)?.bracket()?.closer();
    Some(Fix::replacing(
        format!("Close with {closer}"),
        found,
        closer,
    ))
}

/// Removes an unmatched closer. Not preferred, since a missing opener is just as likely.
pub(super) fn remove(analysis: &Analysis, closer: Span) -> Fix {
    let title = format!("Remove this {}", analysis.source(closer.clone()));
    Fix::replacing(title, closer, "").preferred_if(false)
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::check;

    #[test]
    fn the_closer_goes_where_the_literal_ends() {
        check(
            "Insert the missing ]",
            "m←$0[1 2 ⋄ 3 4 ⍝ rows",
            "m←[1 2 ⋄ 3 4] ⍝ rows",
        );
        check("Insert", "m←$0[1 2\n   3 4\nn←1", "m←[1 2\n   3 4]\nn←1");
        check("Insert", "x←(a:$0[1 ⋄ 2)", "x←(a:[1 ⋄ 2])");
        check("Insert", "x←$0(", "x←()");
        check(
            "Insert",
            "  x←$0(\r\n   a:1 ⍝ one\r\n  y←2",
            "  x←(\r\n   a:1 ⍝ one\r\n  )\r\n  y←2",
        );
        check(
            "Insert",
            "(\n a:$0[\n  1\n b:2\n)",
            "(\n a:[\n  1\n ]\n b:2\n)",
        );
    }

    #[test]
    fn a_wrong_closer_is_replaced_or_removed() {
        check("Close with ]", "[1 ⋄ 2$0)", "[1 ⋄ 2]");
        check("Remove this )", "(1 ⋄ 2))$0", "(1 ⋄ 2)");
    }
}
