//! The checks that all actions share.

use crate::fixture::fixture;
use crate::{Action, ActionKind, TextEdit};

/// The text after the first action whose title starts with `title`.
fn applied(title: &str, marked: &str) -> Option<String> {
    let (analysis, span) = fixture(marked);
    let mut actions = analysis.actions(span).into_iter();
    let Action { edits, .. } = actions.find(|action| action.title.starts_with(title))?;
    Some(TextEdit::apply(&edits, &analysis.tree.text().to_string()))
}

#[track_caller]
pub(super) fn check(title: &str, marked: &str, expected: &str) {
    assert_eq!(applied(title, marked).as_deref(), Some(expected));
}

#[track_caller]
pub(super) fn check_not_offered(title: &str, marked: &str) {
    assert_eq!(applied(title, marked), None);
}

#[track_caller]
pub(super) fn check_titles(marked: &str, expected: &[&str]) {
    let (analysis, span) = fixture(marked);
    let titles = Vec::from_iter(
        analysis
            .actions(span)
            .into_iter()
            .map(|action| action.title),
    );
    assert_eq!(titles, expected, "{marked}");
}

/// `expected` is the text after each fix, in order. A `?` marks a fix that is not preferred.
#[track_caller]
pub(super) fn check_fixes(marked: &str, expected: &[&str]) {
    let (analysis, span) = fixture(marked);
    let text = analysis.tree.text().to_string();
    let actions = analysis.actions(span).into_iter();
    let fixes = actions.filter(|action| action.kind == ActionKind::Fix);
    let results = Vec::from_iter(fixes.map(|fix| {
        let mark = if fix.preferred { "" } else { "?" };
        format!("{mark}{}", TextEdit::apply(&fix.edits, &text))
    }));
    assert_eq!(results, expected, "{marked}");
}
