//! The ways in which a name may exist although its namespace does not define it.

use aplan_grammar::{Control, Keyword, is_deliberate_stop};
use aplan_semantics::project::Key;
use aplan_semantics::summary::flags::run_time::Target;
use aplan_semantics::summary::path::{Anchor, Spelling};
use aplan_semantics::{Base, BodyExpression, Declared, Symbol, simple_assignment};

use super::Missing;
use crate::diagnostics::lints::supplied_names;
use crate::limits::MAX_INSTANCE_MAKERS;

impl Missing<'_, '_> {
    /// Whether something in the project accounts for this very name, or the user or Dyalog does.
    pub(super) fn is_explained(&self) -> bool {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        // A path finds even the locals of a dfn that is running there.
        let has_local = |space: &Symbol| resolver.project.has(Key::Localises(space.path(), name));
        let is_seen_in = |space: &Symbol| {
            resolver.may_be_local_of_caller(unit, space, name)
                || resolver.is_spelt_in(unit, space, name)
                || resolver.may_come_from_includer(unit, space, name)
                || resolver.folder(space).is_none() && resolver.is_script_in_same_file(unit, name)
                || !self.is_bare() && (self.is_in_derived_class(space) || has_local(space))
        };
        self.context.analysis.settings.is_external(name)
            || supplied_names::is_supplied(resolver.project, unit, &self.global.path)
            || self.is_spelt_with_its_path()
            || self.may_be_in_loaded_namesake()
            || self.may_be_above_instance()
            || self.may_name_project_space()
            || self.is_in_implements()
            || self.is_in_dfn_of_other_space()
            || self.is_in_deliberate_stop()
            || unit.facts.flags.expects_value_error(self.global.offset)
            || self.space.as_ref().is_some_and(is_seen_in)
            || self.is_bare()
                && !self.mention.is_qualifier
                && resolver.may_be_on_search_path(unit, name)
    }

    pub(super) fn is_defined_indirectly(&self) -> bool {
        let (resolver, unit) = (self.resolver, self.unit);
        // Code often assigns a variable in an instance. It hardly ever gives it a function, or
        // assigns one in the class.
        if self.is_outside_its_class()
            && (self.mention.may_be_applied() || self.is_written_after_its_holder())
        {
            return false;
        }
        let space = (self.space.clone()).or_else(|| resolver.outermost_folder(unit));
        // Code that puts a namespace in a folder through a reference does so to use its bare name.
        let is_in_folder = (self.space.as_ref()).is_some_and(|it| resolver.folder(it).is_some());
        match is_in_folder && !self.is_bare() && self.calls_member() {
            true => resolver.is_spelt_or_stranded(unit, space.as_ref(), self.name),
            false => resolver.is_defined_indirectly(unit, space.as_ref(), self.name),
        }
    }

    /// Whether the qualifier is the own name of the namespace, and no variable that refers to it.
    fn is_written_after_its_holder(&self) -> bool {
        let qualifier = self.mention.path.qualifier();
        let written = qualifier.map(|it| self.context.model.names.text(it.clone()));
        written.as_deref() == self.space.as_ref().map(Symbol::name)
    }

    /// Whether the unit itself may define the name by a path in a string, as `'#.Gui.Form'⎕WC…` does.
    fn is_spelt_with_its_path(&self) -> bool {
        let holder = self.global.path.holder();
        let mut targets = self.unit.facts.flags.spelt_in(self.name);
        targets.any(|it| matches!(it, Target::Quoted(name) if **name == *holder.name()))
    }

    /// Whether the qualifier is a folder, but code also loads a script of that name which has the member.
    fn may_be_in_loaded_namesake(&self) -> bool {
        let (resolver, unit) = (self.resolver, self.unit);
        let folder =
            (self.space.as_ref()).filter(|it| !self.is_bare() && resolver.folder(it).is_some());
        folder.is_some_and(|folder| {
            let mut namesakes = resolver
                .spaces_named(unit.origin(), folder.name())
                .into_iter();
            namesakes.any(|it| {
                resolver.folder(&it).is_none() && resolver.member(&it, self.name).is_some()
            }) && resolver.is_defined_indirectly(unit, folder.holder().as_ref(), folder.name())
        })
    }

    /// Whether the name is a base class or an interface, which `:Using` in the class may supply.
    fn is_dotnet_base(&self) -> bool {
        let mut classes = self.unit.declared().filter_map(Declared::symbol);
        self.global.path.spelling == Spelling::Inherited
            && classes.any(|class| {
                self.resolver
                    .may_be_dotnet_class(self.unit, &class, self.name)
            })
    }

    /// Whether .NET or a tool in `⎕SE` may have this name.
    pub(super) fn is_from_outside(&self) -> bool {
        self.is_dotnet_base()
            || self.global.path.anchor == Anchor::Session && self.is_defined_outside_space()
    }

    /// What a tool puts in `⎕SE` may be a selection from several of its namespaces.
    fn is_defined_outside_space(&self) -> bool {
        let is_within = |place| {
            self.space
                .as_ref()
                .is_some_and(|it| self.resolver.path_within(it, place).is_some())
        };
        !self
            .resolver
            .places_of(self.unit, self.name)
            .iter()
            .all(is_within)
    }

    /// Whether the path goes up from an instance. Its parent is the namespace that made it, which is
    /// the class itself if a shared method did.
    fn may_be_above_instance(&self) -> bool {
        let (resolver, class) = (self.resolver, self.unit.namespace());
        let Base::Up(levels @ 1..) = self.mention.path.base else {
            return false;
        };
        let is_shared = self.unit.declared().any(|it| it.modifiers().is_shared);
        if is_shared || !resolver.is_class(&class) {
            return false;
        }
        let has_name = |space: Symbol| resolver.member(&space, self.name).is_some();
        // `⎕NEW` makes an instance in the current namespace, and `##.⎕NEW` in the one above.
        let makers = resolver.project.units(Key::Mentions(class.name()));
        let mut parents = makers
            .take(MAX_INSTANCE_MAKERS)
            .flat_map(|it| it.namespace().self_and_holders().take(2));
        levels > 1 || has_name(class.clone()) || parents.any(has_name)
    }

    /// Whether the path is `#.App.App`, or `#.App.Tests` where `Tests` is beside the script `App`. A
    /// project is often loaded into a namespace that is named like one of its folders or scripts.
    fn may_name_project_space(&self) -> bool {
        let (resolver, path) = (self.resolver, &self.global.path);
        let is_beside_script = |script: &Symbol| {
            let folder = script
                .holder()
                .filter(|_| resolver.folder(script).is_none());
            folder.is_some_and(|it| resolver.member(&it, self.name).is_some())
        };
        path.anchor == Anchor::Root
            && path.names().count() == 2
            && (path.names().eq([self.name; 2])
                || self.space.as_ref().is_some_and(is_beside_script))
    }

    /// `:Implements Method Shape.Area` names an interface of the class, and looks nothing up.
    fn is_in_implements(&self) -> bool {
        let names = &self.context.model.names;
        let line = names.tree.root().step_at(self.mention.token.start);
        let control = line.and_then(|line| Control::of(line.item, &names.reader));
        control.is_some_and(|control| control.keyword == Keyword::Implements)
    }

    /// The dfn of `ns.f←{…}` looks its names up in `ns`.
    fn is_in_dfn_of_other_space(&self) -> bool {
        let tree = self.context.model.names.tree;
        self.mention.dfns().any(|dfn| {
            let statement = BodyExpression::at(tree, dfn.span().start.saturating_sub(1));
            let assignment = statement.and_then(|it| simple_assignment(it.parts));
            assignment.is_some_and(|(target, value)| target.len() > 1 && value.span() == dfn.span())
        })
    }

    /// The words of `∘∘∘ should never happen` are a remark.
    fn is_in_deliberate_stop(&self) -> bool {
        let statement = BodyExpression::at(self.context.model.names.tree, self.mention.token.start);
        statement.is_some_and(|it| is_deliberate_stop(it.parts))
    }

    /// Whether a class that derives from `class` has the name. A variable may hold an instance of it.
    fn is_in_derived_class(&self, class: &Symbol) -> bool {
        let places = self.resolver.places_of(self.unit, self.name);
        self.resolver.is_class(class)
            && !self.global.path.names.contains("⎕")
            && (places.iter().filter_map(Symbol::holder))
                .any(|other| self.resolver.ancestry(&other).contains(class))
    }
}
