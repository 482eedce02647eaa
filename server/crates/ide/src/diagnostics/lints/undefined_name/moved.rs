//! A name that the project has in another place, and the path that leads there.

use aplan_semantics::summary::flags::run_time::Import;
use aplan_semantics::{Base, NameKind, Strength, Symbol};

use super::Missing;
use crate::limits::MAX_LINT_CANDIDATES;
use crate::{Code, Diagnostic};

impl Missing<'_, '_> {
    /// Says that the name is at `place`, and suggests the path to it.
    pub(super) fn moved(&self, place: &Symbol) -> Option<Diagnostic> {
        let resolver = self.resolver;
        let home = match resolver.declarations(place).next() {
            Some(declared) => &*declared.unit.file.path,
            None => &resolver.folder(place)?.path,
        };
        let (name, home) = (self.name, self.context.analysis.shown_path(home));
        let here = self
            .holder_text()
            .map_or("this namespace".into(), |it| format!("`{it}`"));
        let message = format!("{here} has no `{name}`: it is in `{home}`");
        let token = self.mention.token;
        Some(match self.path_to(place) {
            Some(path) => {
                let message = format!("{message}, so write `{path}`");
                Diagnostic {
                    suggestion: Some(path),
                    ..Diagnostic::warning(
                        Code::UndefinedName,
                        self.mention.path.start..token.end,
                        message,
                    )
                }
            }
            None => Diagnostic::warning(Code::UndefinedName, token.span(), message),
        })
    }

    /// A path to write in place of the mention's. One that starts at `#` keeps that start if it can.
    fn path_to(&self, place: &Symbol) -> Option<String> {
        let (resolver, path) = (self.resolver, &self.mention.path);
        let written = self
            .context
            .model
            .names
            .text(path.start..self.mention.token.end);
        let steps = Vec::from_iter(written.split('.').map(str::trim));
        let leading = match path.base {
            Base::Up(levels) => levels.max(1),
            Base::Scope => 0,
            _ => 1,
        };
        // In `ns.(a b)`, only a part of the path stands before the name.
        (steps.len() == leading + path.names.len()).then_some(())?;
        let rooted = (matches!(path.base, Base::Root | Base::Session)).then(|| {
            let mut holder = self.global.path.holder();
            for count in (1..steps.len()).rev() {
                let space = match holder.names.is_empty() {
                    true => resolver.evident_root(self.unit),
                    false => (resolver.resolve(self.unit.origin(), &holder)).map(|it| it.symbol),
                };
                if let Some(rest) = space.and_then(|space| resolver.path_within(&space, place)) {
                    return Some(format!("{}.{rest}", steps[..count].join(".")));
                }
                holder = holder.holder();
            }
            None
        });
        let path = rooted
            .flatten()
            .or_else(|| resolver.path_to(self.unit, place))?;
        let first = path.split('.').next()?;
        let is_shadowed = self.unit.facts.locals.iter().any(|it| *it.name == *first);
        let is_of_instance = place.holder().is_some_and(|it| resolver.is_class(&it))
            && resolver.all_direct_declarations(place).any(|it| {
                (it.kind().is_code() || it.kind() == NameKind::Field) && !it.modifiers().is_shared
            });
        // Where Link loads neither folder, the folders need not be namespaces.
        let own = &self.unit.file.folder;
        let is_mapped = self.context.is_loaded_by_link()
            || resolver
                .declarations(place)
                .any(|it| it.unit.file.folder == *own);
        (is_mapped && !is_shadowed && !is_of_instance).then_some(path)
    }

    /// What the name stands for after another number of `##.`, in code whose folders are namespaces.
    pub(super) fn miscounted(&self) -> Option<Symbol> {
        let (resolver, unit, path) = (self.resolver, self.unit, &self.mention.path);
        let is_relative = path.names.len() == 1 && matches!(path.base, Base::Scope | Base::Up(_));
        let mut places = is_relative.then(|| resolver.places_around(unit, self.name))?;
        let place = places.find(|place| !self.is_own(place))?;
        let is_in_script = resolver.folder(&place.holder()?).is_none()
            && (self.space.as_ref()).is_some_and(|it| resolver.folder(it).is_none());
        let is_copied = self.space.as_ref().is_some_and(|space| {
            resolver.receives(unit, space, Import::Code) && resolver.is_quoted(unit, self.name)
        });
        let is_sure = (self.is_defined(&place)
            || !self.is_bare() && resolver.folder(&place.holder()?).is_some())
            && (is_in_script || self.context.is_loaded_by_link())
            && !(is_copied && self.is_bare())
            && !resolver.is_hidden_from(&place, &unit.namespace());
        is_sure.then_some(place)
    }

    /// Whether other code of this namespace reaches `place` by a path, and none uses the bare name.
    pub(super) fn is_against_habit(&self, place: &Symbol) -> bool {
        let (resolver, here) = (self.resolver, self.unit.namespace());
        let bare = here.member(self.name);
        let mut users = resolver.direct_users(place).take(MAX_LINT_CANDIDATES);
        users.any(|it| it.namespace() == here)
            && resolver.direct_users(&bare).all(|it| it.is(self.unit))
    }

    /// Whether `place` is the function that is being checked, which rarely means to call itself.
    pub(super) fn is_own(&self, place: &Symbol) -> bool {
        !self.is_bare()
            && self
                .unit
                .declared()
                .any(|it| it.symbol().as_ref() == Some(place))
    }

    /// Whether `place` is there before any code runs.
    pub(super) fn is_defined(&self, place: &Symbol) -> bool {
        let mut definitions = self.resolver.direct_declarations(place, Strength::Defined);
        definitions.next().is_some() || self.resolver.is_space(place)
    }
}
