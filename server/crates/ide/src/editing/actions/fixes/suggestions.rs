//! Fixes for diagnostics that come with a suggested replacement.

use super::Fix;
use crate::editing::format::lines::{break_at, line_at};
use crate::{Analysis, Diagnostic};

/// Inserts a structure's missing closer: after `⋄` if the structure is on one line, or if a new line
/// would break a branch.
pub(super) fn end_structure(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let (text, opener) = (analysis.tree.text(), diagnostic.span.start);
    let (closer, end) = (
        diagnostic.suggestion.as_ref()?,
        diagnostic.related.as_ref()?.0.end,
    );
    let last = analysis.tree.path_at(end).pop()?.item;
    let keeps_lines = closer != "∇" && analysis.branches_to_numbers(opener);
    let (end, before) = match keeps_lines || line_at(text, opener).end >= end {
        true => (last.span().end, " ⋄ ".into()),
        false => (end, break_at(text, opener)),
    };
    Some(Fix::replacing(
        format!("Insert the missing {closer}"),
        end..end,
        before + closer,
    ))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn what_was_meant_replaces_the_slip() {
        check("Replace", "$0⎕NGTE 'a'", "⎕NGET 'a'");
        check("Replace", ":If 1\n$0:EndFi", ":If 1\n:EndIf");
        check("Replace", ":If 1\n$0:EndFor", ":If 1\n:EndIf");
        check("Replace", ":If 1\n$0EndIf", ":If 1\n:EndIf");
        check("Replace", "∇ F;a$0,b\n∇", "∇ F;a;b\n∇");
        check("Remove", "(1 2$0,\n3)", "(1 2\n3)");
    }

    #[test]
    fn a_closer_goes_where_the_indentation_ends() {
        check(
            "Insert",
            " $0:If a\r\n     b ⍝ c\r\n :Else\r\n     d ⍝ e\r\n f",
            " :If a\r\n     b ⍝ c\r\n :Else\r\n     d ⍝ e\r\n :EndIf\r\n f",
        );
        check("Insert", "$0:If a ⋄ b ⍝ c\nd", ":If a ⋄ b ⋄ :EndIf ⍝ c\nd");
        check("Insert", "$0∇ F\n  a\n∇ G\n∇", "∇ F\n  a\n∇\n∇ G\n∇");
        check_not_offered("Insert", "$0:If a\nb\nc");
    }
}
