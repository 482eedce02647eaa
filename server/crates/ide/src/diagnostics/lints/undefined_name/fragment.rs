//! A script that reads many names which nothing defines is no whole program. It is a list of
//! examples, or is meant for a workspace that has those names.

use aplan_semantics::project::MANY_MISSING_NAMES;
use itertools::Itertools;

use crate::{Analysis, Code, Diagnostic};

/// If the file is such a script, keeps only those of its undefined names that have a fix. This looks
/// at the whole file, so it runs after the lints.
pub fn excuse_if_fragment(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (file, reader) = (&analysis.snapshot().file, analysis.tree.reader());
    let is_outside_functions = |offset| {
        let flags = file.unit_at(offset).map(|unit| &unit.facts.flags);
        flags.is_some_and(|it| !it.is_tradfn && !it.has_dfn)
    };
    let is_unknown = |it: &Diagnostic| {
        it.code == Code::UndefinedName
            && it.suggestion.is_none()
            && is_outside_functions(it.span.start)
    };
    let unknown = found.iter().filter(|it| is_unknown(it));
    let mut names = unknown.map(|it| reader.text(it.span.clone())).unique();
    if file.info.is_standalone && names.nth(MANY_MISSING_NAMES - 1).is_some() {
        found.retain(|it| !is_unknown(it));
    }
}
