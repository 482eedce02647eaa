//! Finds the other mentions of a name or a member: near the cursor, or in the whole project.

use std::path::Path;

use aplan_grammar::Span;
use aplan_semantics::{Meaning, Mention, Model, Resolution, Sought, Symbol, Unit, Usage, until};

use crate::limits::{MAX_HIGHLIGHT_REACH, MAX_REFERENCES};
use crate::{Analysis, Location};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    /// Whether the name is declared or assigned here.
    pub is_write: bool,
}

/// A callback that is given each mention with its file.
pub(crate) type Visit<'v> = &'v mut dyn for<'t> FnMut(&Analysis, &Model<'t>, &Mention<'t>);

struct ReferenceSearch<'s> {
    name: &'s str,
    remaining: usize,
    visit: Visit<'s>,
}

impl Analysis {
    /// All mentions of the name at `offset`, definitions included, and the strings that name it.
    /// This document's come first.
    pub fn references(&self, offset: usize) -> Vec<Location> {
        if let Some(definition) = self.sample_at(offset).and_then(|_| self.definition(offset)) {
            return self.references_of(&definition);
        }
        let (model, mut found) = (self.thorough_model(), Vec::new());
        let mut add = |file: &Self, _: &Model, mention: &Mention| {
            found.push(self.location(file, mention.token.span()));
        };
        let symbol = match model.target(offset) {
            Some((mention, meaning)) => {
                self.visit_likely_references(&model, &mention, &mut add);
                meaning.symbol().cloned()
            }
            None => self.quoted_name_at(&model, offset).map(|(_, symbol)| {
                let meaning = Meaning::Global(Resolution::certain(symbol.clone()));
                self.visit_symbol(&model, &meaning, &mut add);
                symbol
            }),
        };
        let quoted = symbol.map(|symbol| self.quoted_references(&model, &symbol));
        found.extend(quoted.into_iter().flatten().take(MAX_REFERENCES));
        found.sort_by_key(|location| location.path.is_some());
        found
    }

    /// The references of the name at `place`, which may be in another file.
    fn references_of(&self, place: &Location) -> Vec<Location> {
        let file = place
            .path
            .as_ref()
            .map_or(Some(self.clone()), |path| self.neighbour(path));
        let Some(file) = file.filter(|file| file.sample_at(place.span.start).is_none()) else {
            return Vec::new();
        };
        let from_here = |found: Location| Location {
            path: (found.path.or(file.path.clone()))
                .filter(|path| Some(path) != self.path.as_ref()),
            ..found
        };
        file.references(place.span.start)
            .into_iter()
            .map(from_here)
            .collect()
    }

    /// As [`visit_references`](Self::visit_references), with the mentions that are only inferred.
    pub(super) fn visit_likely_references<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
        visit: Visit,
    ) {
        let is_local = matches!(model.meaning(mention), Meaning::Local(it) if it.is_local());
        let Some(target) = (!is_local)
            .then(|| self.likely_defined(model, mention))
            .flatten()
        else {
            return self.visit_references(model, mention, visit);
        };
        let (name, there) = (
            model.names.text(mention.token.span()),
            target.file.thorough_model(),
        );
        let definition =
            (there.names.mention_at(target.name.start)).filter(|_| !target.name.is_empty());
        let meaning = match definition {
            _ if !target.is_guess => {
                self.visit_references(model, mention, visit);
                model.meaning(mention)
            }
            Some(definition) => {
                target.file.visit_references(&there, &definition, visit);
                there.meaning(&definition)
            }
            None => {
                let meaning = there
                    .global_named(&name, 0)
                    .map_or(Meaning::Unknown, Meaning::Global);
                target.file.visit_symbol(&there, &meaning, visit);
                meaning
            }
        };
        self.visit_inferred(&target, &name, &meaning, visit);
    }

    pub(crate) fn visit_references<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
        visit: Visit,
    ) {
        let (name, meaning) = (
            model.names.text(mention.token.span()),
            model.meaning(mention),
        );
        let mut search = ReferenceSearch {
            name: &name,
            remaining: MAX_REFERENCES,
            visit,
        };
        match &meaning {
            Meaning::Local(address) => {
                search.visit_in(self, model, model.names.extent(address), &meaning);
                if address.is_local() {
                    self.visit_in_callees(model, mention, &mut search);
                }
            }
            Meaning::Global(found) => {
                self.visit_global(model, &found.symbol, &meaning, &mut search);
                let binders = model.binders(mention).unwrap_or_default();
                for local in binders
                    .into_iter()
                    .filter_map(|binder| self.local_of(binder, &name))
                {
                    let model = local.file.thorough_model();
                    if let Some((_, meaning)) = model.target(local.name.start) {
                        search.visit_in(&local.file, &model, model.names.whole(), &meaning);
                    }
                }
            }
            Meaning::Unknown => {}
        }
    }

    /// Visits the mentions of a global, which this document need not mention itself.
    pub(crate) fn visit_symbol(&self, model: &Model, meaning: &Meaning, visit: Visit) {
        if let Some(symbol) = meaning.symbol() {
            let (name, remaining) = (symbol.name(), MAX_REFERENCES);
            self.visit_global(
                model,
                symbol,
                meaning,
                &mut ReferenceSearch {
                    name,
                    remaining,
                    visit,
                },
            );
        }
    }

    fn visit_global(
        &self,
        model: &Model,
        symbol: &Symbol,
        meaning: &Meaning,
        search: &mut ReferenceSearch,
    ) {
        search.visit_in(self, model, model.names.whole(), meaning);
        let homes = model
            .resolver
            .homes(symbol)
            .into_iter()
            .map(|home| home.declared.unit);
        let units = homes
            .chain(model.resolver.users(symbol))
            .map(|unit| &unit.file.path);
        let paths = units.chain(model.resolver.project.incomplete_files());
        let mut paths = Vec::<&Path>::from_iter(
            paths
                .filter(|path| **path != model.file.info.path)
                .map(|path| &**path),
        );
        paths.sort();
        paths.dedup();
        for path in paths {
            if search.remaining == 0 || self.is_cancelled() {
                break;
            }
            if let Some(file) = self.neighbour(path) {
                let model = file.thorough_model();
                search.visit_in(&file, &model, model.names.whole(), meaning);
            }
        }
    }

    /// Visits the mentions of `local` in the functions that its owner calls, since scope is
    /// dynamic.
    fn visit_in_callees<'t>(
        &self,
        model: &Model<'t>,
        local: &Mention<'t>,
        search: &mut ReferenceSearch,
    ) {
        let (offset, name) = (local.token.start, search.name);
        let Some((own, global)) = model
            .file
            .unit_at(offset)
            .zip(model.global_named(name, offset))
        else {
            return;
        };
        let is_called = |unit: &&'t Unit| {
            let binders = model.resolver.binders(unit, name).unwrap_or_default();
            !unit.is(own) && binders.iter().any(|binder| binder.is(own))
        };
        let callees = Vec::from_iter(
            model
                .resolver
                .direct_users(&global.symbol)
                .filter(is_called),
        );
        let meaning = Meaning::Global(global);
        for unit in callees {
            if let Some(file) = self.neighbour(&unit.file.path)
                && let Some(span) = file.snapshot().file.span_of(unit)
            {
                search.visit_in(&file, &file.thorough_model(), span, &meaning);
            }
        }
    }

    pub fn highlights(&self, offset: usize) -> Vec<Highlight> {
        let names = self.names().near(&(offset..offset));
        let Some(mention) = names.mention_at(offset) else {
            return Vec::new();
        };
        let model = self.model(names);
        let (name, meaning) = (
            model.names.text(mention.token.span()),
            model.meaning(&mention),
        );
        let extent = match &meaning {
            Meaning::Local(address) => model.names.extent(address),
            _ => model.names.whole(),
        };
        let start = extent.start.max(offset.saturating_sub(MAX_HIGHLIGHT_REACH));
        let near = start..extent.end.min(offset + MAX_HIGHLIGHT_REACH);
        let mut mentions = model.names.mentions(near, Sought::Named(&name), usize::MAX);
        mentions.retain(|other| model.meaning(other).is(&meaning));
        let highlights = mentions.iter().map(|mention| Highlight {
            span: mention.token.span(),
            is_write: mention.usage.defines() || mention.usage == Usage::Modified,
        });
        highlights.filter(|_| !model.names.gave_up()).collect()
    }
}

impl ReferenceSearch<'_> {
    fn visit_in(&mut self, file: &Analysis, model: &Model, range: Span, meaning: &Meaning) {
        model
            .names
            .visit(range.clone(), Sought::Named(self.name), |mention| {
                if self.remaining > 0 && model.meaning(&mention).is(meaning) {
                    self.remaining -= 1;
                    (self.visit)(file, model, &mention);
                }
                until(self.remaining == 0)
            });
        // A sample sees no local of the function that it is in.
        if meaning.symbol().is_some() {
            for code in file.samples_with(self.name, &range) {
                let model = code.analysis.thorough_model();
                self.visit_in(&code.analysis, &model, code.code.clone(), meaning);
            }
        }
    }
}
