//! A name that an array file of a Link folder defines.

use std::sync::Arc;

use aplan_grammar::Span;
use aplan_semantics::{Meaning, NameKind, Strength, Usage};

use super::Subject;
use crate::Analysis;
use crate::navigation::definition::is_in_force;

pub(crate) struct Linked {
    /// The name or dotted path in the document that was asked about.
    pub span: Span,
    pub title: String,
    /// The name that the array file defines.
    pub name: Arc<str>,
    /// The analysis of the array file.
    pub analysis: Analysis,
    /// A member's value in that file, or `None` for the whole of it.
    pub expression: Option<Span>,
}

impl Analysis {
    /// As [`linked`](Self::linked), unless `name` has a known value that rests on no initial value
    /// of a global.
    pub(crate) fn linked_unless_assigned(
        &self,
        name: Option<&Subject>,
        offset: usize,
    ) -> Option<Linked> {
        let is_assigned = name.is_some_and(|name| name.is_known() && name.shown.initial.is_empty());
        (!is_assigned).then(|| self.linked(offset))?
    }

    pub(crate) fn linked(&self, offset: usize) -> Option<Linked> {
        let names = self.names();
        let (mention, address) = names.target(offset)?;
        let is_overridden = |count| {
            let definitions = names.definitions(&address.prefix(count));
            let mut assigned = definitions
                .iter()
                .filter(|found| !matches!(found.usage, Usage::Declared(_)));
            assigned.any(|found| is_in_force(&names, found, &mention))
        };
        let is_plain =
            address.is_global() && !mention.usage.defines() && !mention.path.through_items;
        if !is_plain
            || self.path.is_none()
            || (1..=address.names.len()).any(is_overridden)
            || names.gave_up()
        {
            return None;
        }
        let model = self.model(names);
        let Meaning::Global(found) = model.meaning(&mention) else {
            return None;
        };
        let mut homes = model.resolver.homes(&found.symbol);
        homes.retain(|home| home.declared.strength() == Strength::Defined);
        let [home] = &homes[..] else {
            return None;
        };
        let path = &*home.declared.unit.file.path;
        let is_certain =
            !found.is_guess && model.binders(&mention).is_some_and(|all| all.is_empty());
        if !is_certain
            || home.declared.kind() != NameKind::Array
            || self.path.as_deref() == Some(path)
        {
            return None;
        }
        let analysis = self.neighbour_in_its_folder(path)?;
        let expression = match &*analysis.names().definitions(&home.address) {
            _ if home.is_exact => None,
            [only] if !only.is_of_item => Some(only.value.as_ref()?.span()),
            _ => return None,
        };
        let span = mention.path.start..mention.token.end;
        Some(Linked {
            title: model.names.text(span.clone()).into(),
            name: home.declared.name().into(),
            span,
            analysis,
            expression,
        })
    }
}
