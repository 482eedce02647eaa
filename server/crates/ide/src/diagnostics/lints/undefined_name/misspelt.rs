//! A name that is nearly the same as one in scope.

use aplan_semantics::project::{Key, nearest_name};
use aplan_semantics::summary::flags::run_time::Import;

use super::Missing;
use crate::{Code, Diagnostic};

/// Where a name may come from outside, one that this many units use is no misspelling.
const MIN_USERS_OF_EXTERNAL_NAME: usize = 3;

impl<'c> Missing<'_, 'c> {
    pub(super) fn sure_misspelling(&self) -> Option<Diagnostic> {
        let meant = self.near_miss().filter(|it| self.is_surely_misspelt(it))?;
        Some(self.misspelt(meant))
    }

    pub(super) fn misspelt(&self, meant: &str) -> Diagnostic {
        let message = format!(
            "nothing in the project defines `{}`: did you mean `{meant}`?",
            self.name
        );
        Diagnostic {
            suggestion: Some(meant.into()),
            ..Diagnostic::warning(Code::UndefinedName, self.mention.token.span(), message)
        }
    }

    pub(super) fn near_miss(&self) -> Option<&'c str> {
        let locals = self.unit.facts.locals.iter().filter(|_| self.is_bare());
        let space = || (self.space.clone()).or_else(|| self.resolver.evident_root(self.unit));
        nearest_name(self.name, locals.map(|local| &*local.name))
            .or_else(|| self.resolver.near_miss(self.name, &space()?))
    }

    /// Whether the name is meant to be `meant`, although it could also come from outside.
    fn is_surely_misspelt(&self, meant: &str) -> bool {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        let Some(space) = &self.space else {
            return false;
        };
        let differs_in_case = name.to_lowercase() == meant.to_lowercase();
        let is_of_local = unit.facts.locals.iter().any(|local| *local.name == *meant);
        let is_imported = resolver.receives(unit, space, Import::Library)
            || self.is_filled_at_run_time(space, self.imports_of_code());
        // The class `Path` beside the variable `path`.
        let is_class = (differs_in_case || meant.starts_with(char::is_lowercase))
            && resolver.may_be_dotnet_class(unit, space, name);
        let mut users = resolver.project.units(Key::Mentions(name));
        !(is_class
            || is_imported && (differs_in_case || !is_of_local)
            || resolver.knows_name(&unit.file, name)
            || resolver.is_quoted(unit, name)
            || users.nth(MIN_USERS_OF_EXTERNAL_NAME - 1).is_some())
    }
}
