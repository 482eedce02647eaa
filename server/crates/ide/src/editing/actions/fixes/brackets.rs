//! Fixes for a closing bracket that is of the wrong kind, or that closes nothing.

use aplan_grammar::Span;

use super::Fix;
use crate::Analysis;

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
    fn a_wrong_closer_is_replaced_or_removed() {
        check("Close with ]", "[1 ⋄ 2$0)", "[1 ⋄ 2]");
        check("Remove this )", "(1 ⋄ 2))$0", "(1 ⋄ 2)");
    }
}
