//! The functions and statements of the project that may call a function with known arguments.

use std::collections::{HashSet, VecDeque};

use aplan_semantics::{Declared, Resolver, Unit};

use super::Run;
use crate::Analysis;
use crate::limits::{MAX_RANKED_CALLERS, MAX_TRIED_CALLERS};

impl Analysis {
    /// A run for each caller of the function of `unit`, and then for the callers of those.
    pub(super) fn callers<'a>(&'a self, unit: &'a Unit) -> impl Iterator<Item = Run> + 'a {
        let snapshot = self.snapshot();
        let resolver = Resolver::new(&snapshot.project);
        let (mut seen, mut pending) = (HashSet::from([unit.id()]), VecDeque::new());
        let mut latest = Some(unit).filter(|_| snapshot.is_complete);
        let units = std::iter::from_fn(move || {
            let functions = latest?.declared().filter(|it| it.kind().is_code());
            let symbols = Vec::from_iter(functions.filter_map(Declared::symbol));
            let users = symbols.iter().flat_map(|symbol| resolver.users(symbol));
            let mut users = Vec::from_iter(
                users
                    .take(MAX_RANKED_CALLERS)
                    .filter(|it| seen.insert(it.id())),
            );
            users.sort_by_cached_key(|user| {
                let start = snapshot
                    .project
                    .file(&user.file.path)
                    .and_then(|it| it.span_of(user));
                (
                    !self.is_test(user),
                    user.file.path.clone(),
                    start.map(|it| it.start),
                )
            });
            pending.extend(users);
            latest = pending.pop_front();
            latest
        });
        units.take(MAX_TRIED_CALLERS).filter_map(move |unit| {
            let path = &unit.file.path;
            let span = snapshot.project.file(path)?.span_of(unit)?;
            Some(match *path == snapshot.file.info.path {
                true if unit.declared().any(|it| it.kind().is_code()) => Run::Function(span),
                true => Run::Statements(span),
                false => Run::Caller(path.clone(), span),
            })
        })
    }

    fn is_test(&self, unit: &Unit) -> bool {
        let has_word = |text: &str| text.to_lowercase().contains("test");
        has_word(&self.shown_path(&unit.file.path)) || unit.own_names().any(has_word)
    }
}
