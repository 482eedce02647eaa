//! The checks that the tests of diagnostics in projects share.

use crate::navigation::tests::{Project, text};
use crate::{ActionKind, TextEdit};

/// Each diagnostic of the first file, with the text that it marks and that line after its first fix.
pub(crate) fn found(files: &str) -> Vec<String> {
    let Project { analysis, .. } = &Project::new(&files.replacen('\n', "\n$0", 1));
    let before = text(analysis);
    let describe = |found: crate::Diagnostic| {
        let mut actions = analysis.actions(found.span.clone()).into_iter();
        let fix = actions.find(|it| {
            it.kind == ActionKind::Fix && it.diagnostic == Some((found.code, found.span.clone()))
        });
        let after = fix
            .map(|fix| TextEdit::apply(&fix.edits, &before))
            .unwrap_or_default();
        let changed = after
            .lines()
            .find(|line| !before.lines().any(|old| old == *line));
        let mended = changed.map(|line| format!(" → {line}")).unwrap_or_default();
        format!("{} {}{mended}", found.code.name(), &before[found.span])
    };
    analysis.diagnostics().into_iter().map(describe).collect()
}

#[track_caller]
pub(crate) fn check(files: &str, expected: &str) {
    assert_eq!(found(files).join("; "), expected, "{files}");
}

/// The messages of the first file.
pub(crate) fn messages(files: &str) -> Vec<String> {
    let project = Project::new(&files.replacen('\n', "\n$0", 1));
    Vec::from_iter(
        project
            .analysis
            .diagnostics()
            .into_iter()
            .map(|it| it.message),
    )
}

/// A function file `F.aplf` with these lines, which are separated by ` / `.
pub(crate) fn function(lines: &str) -> String {
    format!("// F.aplf\n{}", lines.replace(" / ", "\n"))
}

/// The names that get a warning in the first file.
pub(crate) fn warned(files: &str) -> String {
    let found = found(files);
    let names = found.iter().filter_map(|found| found.split(' ').nth(1));
    Vec::from_iter(names).join(" ")
}
