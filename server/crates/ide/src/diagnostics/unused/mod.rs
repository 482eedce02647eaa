//! Finds the functions and arrays that nothing mentions, for `aplan check --unused`.
//!
//! A mention that may be of the name counts as one, so a name is listed only if no path, however it
//! turns out when the code runs, spells it.

mod entry_points;
mod indirect;
#[cfg(test)]
mod tests;

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use aplan_array::locked;
use aplan_grammar::Span;
use aplan_semantics::{Declared, Model, NameKind, Strength, Symbol, Unit};

use super::{Code, Diagnostic};
use crate::Analysis;
use entry_points::EntryPoints;
use indirect::IndirectUses;

/// What the search has read of each project, by its root. It is not kept up to date, and clones
/// share it.
#[derive(Clone, Default)]
pub struct UnusedSearch(Arc<Mutex<HashMap<Arc<Path>, Arc<ProjectFacts>>>>);

struct ProjectFacts {
    entry_points: EntryPoints,
    indirect: IndirectUses,
}

impl UnusedSearch {
    fn facts_around(&self, file: &Analysis) -> Arc<ProjectFacts> {
        let read = || {
            Arc::new(ProjectFacts {
                entry_points: EntryPoints::around(file),
                indirect: IndirectUses::around(file),
            })
        };
        match &file.snapshot().root {
            None => read(),
            Some(root) => locked(&self.0)
                .entry(root.clone())
                .or_insert_with(read)
                .clone(),
        }
    }
}

impl Analysis {
    /// Makes the diagnostics include the functions and arrays that nothing mentions.
    pub fn seeking_unused(mut self, search: &UnusedSearch) -> Self {
        self.unused_search = Some(search.clone());
        self
    }

    /// A diagnostic for each function and array of this file that no code mentions.
    pub(super) fn unused_names(&self) -> Vec<Diagnostic> {
        // The examples of a page are there to be read.
        let Some(search) = self
            .unused_search
            .as_ref()
            .filter(|_| self.page().is_none())
        else {
            return Vec::new();
        };
        let (model, mut found) = (self.thorough_model(), Vec::new());
        for (span, unit) in model.file.units() {
            for declared in unit.declared().filter(|it| is_function_or_array(*it)) {
                let Some(symbol) = declared
                    .symbol()
                    .filter(|it| !is_mentioned(&model, declared, it))
                else {
                    continue;
                };
                let facts = search.facts_around(self);
                if facts.entry_points.has(self, &model, declared, &symbol) {
                    continue;
                }
                let (name, span) = (declared.name(), name_span(declared, &span));
                found.push(match facts.indirect.of(declared, &symbol) {
                    None => Diagnostic::warning(
                        Code::UnusedName,
                        span,
                        format!("nothing in the project mentions `{name}`"),
                    ),
                    Some(message) => Diagnostic {
                        severity: super::Severity::Information,
                        ..Diagnostic::warning(Code::IndirectlyUsedName, span, message)
                    },
                });
            }
        }
        found
    }
}

/// `_←…` only discards a result.
fn is_function_or_array(declared: Declared) -> bool {
    use NameKind::{Array, Function, Operator, Variable};
    matches!(declared.kind(), Function | Operator | Array | Variable)
        && declared.strength() == Strength::Defined
        && declared.name() != "_"
}

/// A function that only calls itself is not mentioned.
fn is_mentioned(model: &Model, declared: Declared, symbol: &Symbol) -> bool {
    let (resolver, name) = (&model.resolver, declared.name());
    let is_use = |unit: &Unit| {
        let reads_name = || {
            unit.facts
                .uses
                .iter()
                .any(|it| it.is_read && it.path.is_named(name))
        };
        !unit.is(declared.unit) || !declared.kind().is_code() && reads_name()
    };
    resolver.users(symbol).any(is_use)
        || !resolver.files_unsure_of(&model.file.info, name).is_empty()
}

/// Where the name is written in the unit at `unit`, or else the start of the file.
fn name_span(declared: Declared, unit: &Span) -> Span {
    let start = declared.offset().map(|offset| unit.start + offset as usize);
    start.map_or(0..0, |start| start..start + declared.name().len())
}
