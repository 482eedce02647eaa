//! Decides whether a name that nothing defines is a misspelling.

use std::iter::successors;

use super::keys::Key;
use super::near_miss::near_miss;
use super::problems::Checker;
use crate::summary::path::Spelling;
use crate::summary::unit::Use;
use crate::{Declared, Symbol, Unit};

/// The most names of one namespace that are searched for a near miss.
const MAX_MEMBERS: usize = 3_000;

/// An undefined name that this many units use is assumed to come from the workspace.
const MIN_USERS_OF_EXTERNAL_NAME: usize = 3;

impl<'p> Checker<'_, 'p> {
    /// The name in scope that the undefined `symbol` is probably a misspelling of.
    pub fn suggestion(
        &self,
        unit: &'p Unit,
        global: &Use,
        symbol: &Symbol,
        space: &Symbol,
    ) -> Option<&'p str> {
        let (resolver, name) = (self.resolver, symbol.name());
        let mut users = resolver.project.units(Key::Mentions(name));
        let is_assigned = |user: &Unit| {
            (user.facts.uses.iter()).any(|found| found.is_assigned && found.path.name() == name)
        };
        let is_explained = self.has(Key::Localises(&space.path, name))
            || self.has(Key::Quotes("", name))
            || users
                .by_ref()
                .take(MIN_USERS_OF_EXTERNAL_NAME - 1)
                .any(is_assigned)
            || users.next().is_some()
            || resolver.project.folders.named(name).next().is_some();
        if is_explained || !self.admit_suspect() {
            return None;
        }
        let members = self
            .members
            .borrow_mut()
            .entry(space.clone())
            .or_insert_with(|| {
                let declared = resolver.members(space).map(Declared::name);
                declared
                    .chain(resolver.subfolders(space))
                    .take(MAX_MEMBERS)
                    .collect()
            })
            .clone();
        let locals = unit
            .facts
            .locals
            .iter()
            .filter(|_| global.path.spelling == Spelling::Bare);
        near_miss(
            name,
            locals
                .map(|local| &*local.name)
                .chain(members.iter().copied()),
        )
        .filter(|meant| !self.may_be_imported(unit, name, meant, space))
    }

    /// Whether `name` may come from outside the project, and only happen to resemble `meant`.
    fn may_be_imported(&self, unit: &Unit, name: &str, meant: &str, space: &Symbol) -> bool {
        let differs_in_case = name.to_lowercase() == meant.to_lowercase();
        let is_of_local = unit.facts.locals.iter().any(|local| *local.name == *meant);
        let is_imported = self.has(Key::ImportsUnseenNames(&space.path));
        // The class `Path` beside the variable `path`. A namespace inherits `⎕USING`.
        let mut spaces = successors(Some(space.clone()), Symbol::holder);
        let may_be_class = name.starts_with(char::is_uppercase)
            && name.contains(char::is_lowercase)
            && (differs_in_case || meant.starts_with(char::is_lowercase));
        is_imported && (differs_in_case || !is_of_local)
            || may_be_class
                && (unit.facts.flags.uses_dotnet
                    || spaces.any(|space| self.has(Key::UsesDotnet(&space.path))))
    }
}
