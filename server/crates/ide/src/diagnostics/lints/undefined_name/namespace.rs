//! How much the project's files tell of the namespace in which a name is missing.

use aplan_grammar::FileKind;
use aplan_semantics::Symbol;
use aplan_semantics::project::Key;
use aplan_semantics::summary::flags::run_time::Import;
use aplan_semantics::summary::path::{Anchor, Spelling};

use super::Missing;

impl Missing<'_, '_> {
    /// Whether the namespace gets names at run time, of which this may be one.
    pub(super) fn may_arrive(&self, places: &[Symbol]) -> bool {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        let root = || resolver.outermost_folder(unit);
        let Some(space) = self.space.clone().or_else(root) else {
            return false;
        };
        // What a class defines in itself when it runs is private.
        if self.is_outside_its_class() {
            return false;
        }
        let receives = |import| resolver.receives(unit, &space, import);
        let is_quoted = || resolver.is_quoted(unit, name);
        let mut imports = self.imports_of_code().to_vec();
        imports.extend(
            (places.is_empty() && !self.mention.may_be_applied()).then_some(Import::Variables),
        );
        let flags = &unit.facts.flags;
        let is_used_like_class = flags.uses_as_class(name)
            || self.global.path.spelling == Spelling::Inherited
            || self.mention.is_qualifier && !places.iter().any(|it| resolver.is_space(it))
            || places.is_empty()
                && self.is_bare()
                && flags.uses_dotnet
                && !self.mention.may_be_applied();
        // A test framework may copy its functions into the namespace of the tests.
        let is_exported = |place: &Symbol| {
            place
                .holder()
                .is_some_and(|it| resolver.project.has(Key::ExportsCode(it.path())))
        };
        // The user's workspace has whatever else they have loaded.
        let is_outside_project = || unit.file.folder.is_in_project_space();
        let root_receives_code = || {
            let mut roots = resolver
                .evident_root(unit)
                .into_iter()
                .chain([space.clone()]);
            roots.any(|root| {
                (self.imports_of_code().iter()).any(|it| resolver.receives(unit, &root, *it))
            })
        };
        // Any word may be in a string by chance, and code seldom computes the name of a namespace.
        let may_be_assigned = || match self.mention.is_qualifier {
            true => resolver.may_be_given_to_assigner(unit, &space, name),
            false => is_quoted(),
        };
        receives(Import::Library) && (places.is_empty() || is_quoted())
            || self.space.is_none() && (root_receives_code() || is_outside_project())
            || receives(Import::Variables) && places.is_empty() && may_be_assigned()
            || resolver.may_be_prefixed(unit, &space, name)
            || self.is_bare() && unit.is_test() && places.iter().any(is_exported)
            || places.is_empty() && self.is_filled_at_run_time(&space, &imports)
            || (is_used_like_class || places.is_empty() && self.is_bare() && is_quoted())
                && resolver.may_be_dotnet_class(unit, &space, name)
    }

    /// The ways of fixing code that could define this name.
    pub(super) fn imports_of_code(&self) -> &'static [Import] {
        // `⎕NEW Logger path` has a class before an array.
        match self.mention.may_be_applied() && !self.unit.facts.flags.uses_as_class(self.name) {
            true => &[Import::Code],
            false => &[Import::Code, Import::Scripts],
        }
    }

    pub(super) fn is_filled_at_run_time(&self, space: &Symbol, imports: &[Import]) -> bool {
        let settings = &self.context.analysis.settings;
        let is_supplied = |name: &str| {
            settings.is_external(name) || settings.packages.named(name).next().is_some()
        };
        (self.resolver).is_filled_at_run_time(self.unit, space, imports, is_supplied)
    }

    /// Whether the project's files show all that the namespace has. They do not if the code is a
    /// fragment, or if its files are loaded one by one into a namespace that has other things too.
    pub(super) fn is_complete(&self) -> bool {
        let (resolver, unit) = (self.resolver, self.unit);
        let is_quoted = || resolver.is_quoted(unit, self.name);
        let Some(space) = &self.space else {
            return self.global.path.anchor == Anchor::Root
                && !is_quoted()
                && resolver.evident_root(unit).is_some();
        };
        let is_known = || resolver.knows_name(&unit.file, self.name);
        match resolver.folder(space) {
            _ if self.context.analysis.path.is_none() => {
                !self.is_bare() && resolver.folder(space).is_none()
            }
            None => true,
            Some(_) if unit.file.is_standalone && self.is_bare() => !is_known(),
            Some(folder)
                if resolver.project.is_linked(folder) && self.context.is_loaded_by_link() =>
            {
                true
            }
            // A test runner fixes such files in a namespace of its own.
            Some(_) if self.is_bare() => {
                !is_known() && unit.file.kind != FileKind::AnyApl && !unit.is_test()
            }
            Some(_) => !is_known() && !is_quoted() && resolver.is_reached_by_paths(space),
        }
    }
}
