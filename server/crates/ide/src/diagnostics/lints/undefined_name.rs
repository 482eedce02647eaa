//! `undefined-name`: a name or a path that nothing defines, which is a VALUE ERROR when it runs.
//!
//! The function may have been deleted or moved, the path may have a wrong number of `##.`, or the
//! name may be misspelt. The fix writes the path to where the project has the name, or else the name
//! that is nearly the same.
//!
//! APL code often gets names at run time, so most of this rule is about when to stay quiet.

use std::iter::successors;

use aplan_grammar::{Control, FileKind, Keyword};
use aplan_semantics::project::{Key, nearest_name};
use aplan_semantics::summary::flags::run_time::Import;
use aplan_semantics::summary::path::{Anchor, Spelling};
use aplan_semantics::summary::unit::Use;
use aplan_semantics::{
    Base, Declared, Mention, Resolution, Resolver, Sought, Strength, Symbol, Unit,
};

use super::{Context, Lint, supplied_names, undefined_label};
use crate::diagnostics::Fix;
use crate::project::link::Loader;
use crate::{Analysis, Code, Diagnostic, TextEdit};

pub(super) const LINT: Lint = Lint::new(&[Code::UndefinedName], check).with_fixes(fixes);

/// Where a name may come from outside, one that this many units use is no misspelling.
const MIN_USERS_OF_EXTERNAL_NAME: usize = 3;

/// The most units that are searched for one that makes an instance of a class.
const MAX_MAKERS: usize = 50;

/// The most mentions that one fix rewrites.
const MAX_REWRITTEN: usize = 200;

/// A name that is read, and that the namespace in which it is looked up does not define.
struct Missing<'m, 'c> {
    context: &'m Context<'c>,
    resolver: &'m Resolver<'c>,
    unit: &'c Unit,
    global: &'c Use,
    name: &'c str,
    /// `None` for `#`, and for what is above the project's top folder.
    space: Option<Symbol>,
    mention: Mention<'c>,
}

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let reads = context.reads().iter();
    let missing = reads.filter_map(|(global, found)| Missing::of(context, global, found.as_ref()));
    found.extend(missing.filter_map(|missing| missing.diagnostic()));
}

impl<'m, 'c> Missing<'m, 'c> {
    fn of(context: &'m Context<'c>, global: &'c Use, found: Option<&Resolution>) -> Option<Self> {
        let (resolver, unit, path) = (&context.model.resolver, context.unit, &global.path);
        let name = path.name();
        if found.is_some_and(Resolution::is_certain) || !aplan_grammar::is_name(name) {
            return None;
        }
        let is_first = path.holder_names().is_empty();
        let space = match path.anchor {
            Anchor::Session if is_first => return None,
            Anchor::Root if is_first => None,
            _ if is_first => (path.start(&unit.file.folder))
                .and_then(|_| resolver.holder_of(unit.origin(), path)),
            _ => Some(known_holder(resolver, unit, global)?),
        };
        let is_guessed = found.is_some_and(|it| it.is_defined);
        let is_excused = is_guessed && (space.is_none() || path.spelling == Spelling::Inherited)
            || space.as_ref().is_some_and(|space| {
                resolver.member(space, name).is_some() || resolver.has_unknown_ancestor(space)
            });
        let offset = context.span.start + global.offset as usize;
        Some(Self {
            mention: (!is_excused).then(|| context.model.names.mention_at(offset))??,
            context,
            resolver,
            unit,
            global,
            name,
            space,
        })
    }

    fn diagnostic(&self) -> Option<Diagnostic> {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        if self.is_explained() || undefined_label::is_label(self.context, self.global) {
            return None;
        }
        // A reference or a string may bring a name into any namespace, but rarely one that is
        // written with `##.` and is found with another number of them.
        let miscounted = self.miscounted();
        let is_unsure =
            self.is_bare() || !miscounted.as_ref().is_some_and(|it| self.is_defined(it));
        if is_unsure && (self.is_from_outside() || self.is_defined_indirectly()) {
            return None;
        }
        if let Some(place) = miscounted {
            return self.moved(&place);
        }
        let mut places = resolver.places_of(unit, name);
        places.retain(|place| !self.is_own(place));
        // Examples outside the source folder load the project as a package.
        let own_name = self.context.analysis.settings.packages.own_name.as_deref();
        if own_name == Some(name) && !places.is_empty() {
            return None;
        }
        if self.may_arrive(&places) {
            return self.sure_misspelling();
        }
        let is_member_of_class =
            !self.is_bare() && self.space.as_ref().is_some_and(|it| resolver.is_class(it));
        let mut visible = places
            .iter()
            .filter(|it| !is_member_of_class && !resolver.is_hidden_from(it, &unit.namespace()));
        if let Some(place) = visible
            .clone()
            .find(|it| resolver.path_to(unit, it).is_some())
        {
            let is_linked = self.space.is_some() && self.is_loaded_by_link();
            return (self.is_complete() || is_linked).then(|| self.moved(place))?;
        }
        // A namespace in another tree of folders may be a package, which is loaded into this one.
        if visible.any(|it| resolver.is_space(it)) || !self.is_complete() {
            return self.sure_misspelling();
        }
        let is_known = resolver.knows_name(&unit.file, name);
        let message = match (self.near_miss(), self.holder_text()) {
            (Some(meant), _) if !is_known => return Some(self.misspelt(meant)),
            (_, Some(holder)) => format!("nothing in the project defines `{name}` in `{holder}`"),
            _ if is_known => format!("nothing defines `{name}` in this namespace"),
            _ => format!("nothing in the project defines `{name}`"),
        };
        Some(Diagnostic::warning(
            Code::UndefinedName,
            self.mention.token.span(),
            message,
        ))
    }

    fn sure_misspelling(&self) -> Option<Diagnostic> {
        let meant = self.near_miss().filter(|it| self.is_surely_misspelt(it))?;
        Some(self.misspelt(meant))
    }

    fn misspelt(&self, meant: &str) -> Diagnostic {
        let message = format!(
            "nothing in the project defines `{}`: did you mean `{meant}`?",
            self.name
        );
        Diagnostic {
            suggestion: Some(meant.into()),
            ..Diagnostic::warning(Code::UndefinedName, self.mention.token.span(), message)
        }
    }

    /// Whether `place` is the function that is being checked, which rarely means to call itself.
    fn is_own(&self, place: &Symbol) -> bool {
        !self.is_bare()
            && self
                .unit
                .declared()
                .any(|it| it.symbol().as_ref() == Some(place))
    }

    /// What the name stands for after another number of `##.`, in code whose folders are namespaces.
    fn miscounted(&self) -> Option<Symbol> {
        let (resolver, unit, path) = (self.resolver, self.unit, &self.mention.path);
        let is_relative = path.names.len() == 1 && matches!(path.base, Base::Scope | Base::Up(_));
        let place = is_relative.then(|| resolver.place_around(unit, self.name))??;
        let is_in_script = resolver.folder(&place.holder()?).is_none()
            && (self.space.as_ref()).is_some_and(|it| resolver.folder(it).is_none());
        let is_copied = self.space.as_ref().is_some_and(|space| {
            resolver.receives(unit, space, Import::Code) && resolver.is_quoted(unit, self.name)
        });
        let is_sure = (self.is_defined(&place)
            || !self.is_bare() && resolver.folder(&place.holder()?).is_some())
            && (is_in_script || self.is_loaded_by_link())
            && !(is_copied && self.is_bare())
            && !self.is_own(&place)
            && !resolver.is_hidden_from(&place, &unit.namespace());
        is_sure.then_some(place)
    }

    /// Whether the file is loaded with its folder, so that the folders around it are namespaces.
    fn is_loaded_by_link(&self) -> bool {
        let file = &self.unit.file;
        let is_declared =
            matches!(&self.context.analysis.settings.loader, Loader::Link(it) if it.is_declared);
        let has_link_extension = !matches!(file.kind, FileKind::Dyalog | FileKind::AnyApl);
        !file.is_loose
            && self.resolver.project.is_linked(&file.folder)
            && (has_link_extension || is_declared)
    }

    /// Whether `place` is there before any code runs.
    fn is_defined(&self, place: &Symbol) -> bool {
        let mut definitions = self.resolver.direct_declarations(place, Strength::Defined);
        definitions.next().is_some() || self.resolver.is_space(place)
    }

    fn is_bare(&self) -> bool {
        self.global.path.spelling == Spelling::Bare
    }

    /// Whether something in the project accounts for this very name, or the user or Dyalog does.
    fn is_explained(&self) -> bool {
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
            || supplied_names::is_supplied(unit, &self.global.path)
            || self.may_be_above_instance()
            || self.may_name_project_space()
            || self.is_in_implements()
            || unit.facts.flags.expects_value_error(self.global.offset)
            || self.space.as_ref().is_some_and(is_seen_in)
            || self.is_bare()
                && !self.mention.is_qualifier
                && resolver.may_be_on_search_path(unit, name)
    }

    fn is_defined_indirectly(&self) -> bool {
        let (resolver, unit) = (self.resolver, self.unit);
        let space = (self.space.clone()).or_else(|| resolver.outermost_folder(unit));
        resolver.is_defined_indirectly(unit, space.as_ref(), self.name)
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

    /// Whether a package, .NET or a tool in `⎕SE` may have this name.
    fn is_from_outside(&self) -> bool {
        let packages = &self.context.analysis.settings.packages;
        packages.names.iter().any(|package| package == self.name)
            || packages.has_unlisted
                && self.mention.is_qualifier
                && self.name.starts_with(char::is_uppercase)
            || self.is_dotnet_base()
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
            .take(MAX_MAKERS)
            .flat_map(|it| successors(Some(it.namespace()), Symbol::holder).take(2));
        levels > 1 || has_name(class.clone()) || parents.any(has_name)
    }

    /// Whether the path is `#.App.App`. A project is often loaded into a namespace that is named
    /// like one of its folders.
    fn may_name_project_space(&self) -> bool {
        let path = &self.global.path;
        path.anchor == Anchor::Root && path.names().eq([self.name; 2])
    }

    /// `:Implements Method Shape.Area` names an interface of the class, and looks nothing up.
    fn is_in_implements(&self) -> bool {
        let names = &self.context.model.names;
        let line = names.tree.root().step_at(self.mention.token.start);
        let control = line.and_then(|line| Control::of(line.item, &names.reader));
        control.is_some_and(|control| control.keyword == Keyword::Implements)
    }

    /// Whether a class that derives from `class` has the name. A variable may hold an instance of it.
    fn is_in_derived_class(&self, class: &Symbol) -> bool {
        let places = self.resolver.places_of(self.unit, self.name);
        self.resolver.is_class(class)
            && !self.global.path.names.contains("⎕")
            && (places.iter().filter_map(Symbol::holder))
                .any(|other| self.resolver.ancestry(&other).contains(class))
    }

    /// Whether the namespace gets names at run time, of which this may be one.
    fn may_arrive(&self, places: &[Symbol]) -> bool {
        let (resolver, unit, name) = (self.resolver, self.unit, self.name);
        let root = || resolver.outermost_folder(unit);
        let Some(space) = self.space.clone().or_else(root) else {
            return false;
        };
        let receives = |import| resolver.receives(unit, &space, import);
        let is_quoted = || resolver.is_quoted(unit, name);
        let imports: &[_] = match places.is_empty() && !self.mention.may_be_applied() {
            true => &[Import::Code, Import::Variables],
            false => &[Import::Code],
        };
        let flags = &unit.facts.flags;
        let mut classes = flags.run_time.iter().flat_map(|it| &it.classes);
        let is_used_like_class = classes.any(|class| **class == *name)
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
        receives(Import::Library) && (places.is_empty() || is_quoted())
            || receives(Import::Code) && self.space.is_none()
            || receives(Import::Variables) && places.is_empty() && is_quoted()
            || resolver.may_be_prefixed(unit, &space, name)
            || self.is_bare() && unit.is_test() && places.iter().any(is_exported)
            || places.is_empty() && resolver.is_filled_at_run_time(unit, &space, imports)
            || (is_used_like_class || places.is_empty() && self.is_bare() && is_quoted())
                && resolver.may_be_dotnet_class(unit, &space, name)
    }

    /// Whether the project's files show all that the namespace has. They do not if the code is a
    /// fragment, or if its files are loaded one by one into a namespace that has other things too.
    fn is_complete(&self) -> bool {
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
            Some(_) if unit.file.is_loose && self.is_bare() => !is_known(),
            Some(folder) if resolver.project.is_linked(folder) && self.is_loaded_by_link() => true,
            // A test runner fixes such files in a namespace of its own.
            Some(_) if self.is_bare() => {
                !is_known() && unit.file.kind != FileKind::AnyApl && !unit.is_test()
            }
            Some(_) => !is_known() && !is_quoted() && resolver.is_reached_by_paths(space),
        }
    }

    /// Says that the name is at `place`, and suggests the path to it.
    fn moved(&self, place: &Symbol) -> Option<Diagnostic> {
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
        let is_method = place.holder().is_some_and(|it| resolver.is_class(&it))
            && resolver
                .all_direct_declarations(place)
                .any(|it| it.kind().is_code() && !it.modifiers().is_shared);
        // Where Link loads neither folder, the folders need not be namespaces.
        let own = &self.unit.file.folder;
        let is_mapped = self.is_loaded_by_link()
            || resolver
                .declarations(place)
                .any(|it| it.unit.file.folder == *own);
        (is_mapped && !is_shadowed && !is_method).then_some(path)
    }

    /// The path before the name, as it is written.
    fn holder_text(&self) -> Option<String> {
        let before = self
            .context
            .model
            .names
            .text(self.mention.path.start..self.mention.token.start);
        match before.trim_end_matches(['.', ' ']) {
            "" if self.is_bare() => None,
            "" => Some(self.space.as_ref()?.name().into()),
            path => Some(path.into()),
        }
    }

    fn near_miss(&self) -> Option<&'c str> {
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
            || resolver.is_filled_at_run_time(unit, space, &[Import::Code]);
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

/// The folder or script that a dotted path surely leads to before its last name.
fn known_holder(resolver: &Resolver, unit: &Unit, global: &Use) -> Option<Symbol> {
    let (origin, path) = (unit.origin(), &global.path);
    let holder = resolver.resolve(origin, &path.holder());
    let holder = holder.filter(Resolution::is_certain)?;
    let (space, is_guess) = resolver.referent(&holder.symbol);
    let space = resolver.without_loose_folder(&space);
    // A folder may only share its name with a namespace from outside, as `acre` does in `⎕SE.acre`.
    let is_namesake = || {
        let Some(first) = path.names().next().filter(|_| path.names().count() == 2) else {
            return false;
        };
        let (present, absent) = resolver.fit_of_rooted_paths(path.anchor, first, &space);
        match path.anchor {
            Anchor::Root => absent > present + 1,
            _ => 4 * absent > present,
        }
    };
    let is_replaced = resolver
        .direct_declarations(&space, Strength::Assigned)
        .next()
        .is_some();
    let is_rooted = matches!(path.anchor, Anchor::Root | Anchor::Session);
    let is_doubtful = is_guess || is_replaced || is_rooted && is_namesake();
    (!is_doubtful && resolver.is_fully_indexed(&space)).then_some(space)
}

/// Writes the suggestion wherever the function has the same path.
fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let Some((mut fix, meant)) =
        Fix::suggested(analysis, diagnostic).zip(diagnostic.suggestion.as_ref())
    else {
        return Vec::new();
    };
    let (names, span) = (analysis.names(), &diagnostic.span);
    let (file, written) = (&analysis.snapshot().file, names.text(span.clone()));
    let unit = file.unit_at(span.start).and_then(|unit| file.span_of(unit));
    if let Some((unit, (_, address))) = unit.zip(names.target(span.end)) {
        let mentions = names.mentions(unit, Sought::Named(address.name()), MAX_REWRITTEN);
        let same = mentions
            .iter()
            .filter(|it| names.address(it).as_ref() == Some(&address));
        let spans = same.flat_map(|it| {
            let start = if written.contains('.') || meant.contains('.') {
                it.path.start
            } else {
                it.token.start
            };
            Some(start..it.token.end).filter(|span| names.text(span.clone()) == written)
        });
        let edits = Vec::from_iter(spans.map(|span| TextEdit::new(span, meant)));
        if edits.iter().any(|edit| edit.span == *span) {
            fix.edits = edits;
        }
    }
    let name = written.rsplit('.').next().unwrap_or_default();
    let places =
        (file.unit_at(span.start)).map(|unit| analysis.model(names).resolver.places_of(unit, name));
    vec![fix.preferred_if(places.is_none_or(|places| places.len() < 2))]
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function, messages, warned};

    #[test]
    fn a_near_miss_of_a_name_in_scope() {
        check(
            "// F.aplf\nr←F total\nr←totla",
            "undefined-name totla → r←total",
        );
        check(
            "// F.aplf\n{count←⍵ ⋄ Count}",
            "undefined-name Count → {count←⍵ ⋄ count}",
        );
        check(
            "// F.aplf\n{Fromat ⍵}\n// Format.aplf\n{⍵}",
            "undefined-name Fromat → {Format ⍵}",
        );
        check(
            "// F.aplf\n{U.Trimm ⍵}\n// U/Trim.aplf\n{⍵}",
            "undefined-name Trimm → {U.Trim ⍵}",
        );
        check(
            "// F.aplf\n{Utlis.Trim ⍵}\n// Utils/Trim.aplf\n{⍵}",
            "undefined-name Utlis → {Utils.Trim ⍵}",
        );
    }

    #[test]
    fn what_has_been_deleted() {
        for (files, expected) in [
            ("// F.aplf\nr←F y\nr←Gone y", "Gone"),
            (
                "// F.aplf\n{Gone ⍵}\n// G.aplf\n{Gone ⍵}\n// H.aplf\n{Gone ⍵}",
                "Gone",
            ),
            ("// F.aplf\n{rates[⍵]}", "rates"),
            ("// F.aplf\n{count+←1}", "count"),
            ("// F.aplf\n{Utils.Text.Trim ⍵}", "Utils"),
            ("// App/F.aplf\n{##.U.Gone ⍵}\n// U/Trim.aplf\n{⍵}", "Gone"),
            (
                "// App/F.aplf\n{##.Gone.G ##.U.G ⍵}\n// U/G.aplf\n{⍵}",
                "Gone",
            ),
            (
                "// App/F.aplf\n{#.U.Gone #.App.F ⍵}\n// U/Trim.aplf\n{⍵}",
                "Gone",
            ),
            ("// F.aplf\n{#.Gone #.G ⍵}\n// G.aplf\n{⍵}", "Gone"),
            ("// F.aplf\n{u←U ⋄ u.Gone ⍵}\n// U/Trim.aplf\n{⍵}", "Gone"),
            ("// N.apln\n:Namespace N\nF←{Gone ⍵}\n:EndNamespace", "Gone"),
            (
                "// F.aplf\n{N.Gone}\n// N.apln\n:Namespace N\nx←1\n:EndNamespace",
                "Gone",
            ),
            (
                "// F.aplf\n{a←⎕NEW A ⋄ a.Gone}\n// A.aplc\n:Class A\n:EndClass",
                "Gone",
            ),
            ("// B.aplc\n:Class B : Gone\n:EndClass", "Gone"),
            ("// run.apls\nx←1\n⎕←Gone x", "Gone"),
            (
                "// F.aplf\n{Gone ⍵}\n// G.aplf\n{n←⎕NS⍬ ⋄ n.Gone←'Gone' ⋄ n}",
                "Gone",
            ),
        ] {
            assert_eq!(warned(files), expected, "{files}");
        }
    }

    #[test]
    fn the_fix_writes_the_path_to_where_the_name_is() {
        let others =
            "\n// src/App/Own.aplf\n{⍵}\n// src/Top.aplf\n{⍵}\n// src/U/Text/Trim.aplf\n{⍵}";
        for (written, marked, mended) in [
            ("Trim Trim", "Trim", "##.U.Text.Trim ##.U.Text.Trim"),
            ("##.U.Trim", "##.U.Trim", "##.U.Text.Trim"),
            ("#.U.Trim", "#.U.Trim", "#.U.Text.Trim"),
            ("Top", "Top", "##.Top"),
            ("##.Own", "##.Own", "Own"),
            ("##.##.Top", "##.##.Top", "##.Top"),
            ("##.##.##.Top", "##.##.##.Top", "##.Top"),
            ("U.Text.Trim", "U", "##.U.Text.Trim"),
        ] {
            let files = format!("// src/App/F.aplf\n{{{written} ⍵}}{others}");
            check(&files, &format!("undefined-name {marked} → {{{mended} ⍵}}"));
        }
        assert_eq!(
            messages(&format!("// src/App/F.aplf\n{{##.Trim ⍵}}{others}")),
            ["`##` has no `Trim`: it is in `src/U/Text/Trim.aplf`, so write `##.U.Text.Trim`"]
        );
        // No path can be written inside `ns.(…)`, or through a name that a local hides.
        check(
            &format!("// src/App/F.aplf\n{{##.(Trim Top 1)}}{others}"),
            "undefined-name Trim",
        );
        check(
            "// F.aplf\n{U←⍵ ⋄ G U}\n// U/G.aplf\n{⍵}",
            "undefined-name G",
        );
    }

    #[test]
    fn a_name_that_arrives_at_run_time() {
        for (supplier, expected) in [
            ("⎕CY'dfns'", ""),
            ("'Ping'⎕CY'net'", ""),
            ("⎕NA¨y", ""),
            ("⎕NA'I4 net.so|Ping I4'", ""),
            ("⎕FX'r←Ping y' 'r←y'", ""),
            ("⎕FX y", ""),
            ("2 ⎕FIX'file://lib.apln'", ""),
            ("⍎'Ping←+'", ""),
            ("'Ping'⎕NS⍬", ""),
            ("'Ping'⎕WC'Form'", ""),
            ("⎕SHADOW'Ping'", ""),
            ("⎕SE.SALT.Load'tools/Ping'", ""),
            ("⎕PATH←'⎕SE.tools'", ""),
            ("y.Ping←+", ""),
            (":With y / Ping←+ / :End", ""),
            ("Pong Ping←1 2", ""),
            ("'Other'⎕CY'net'", "Ping"),
            ("⎕NA'I4 net.so|Other I4'", "Ping"),
            ("⎕FX'r←Other y' 'r←y'", "Ping"),
            ("y.⎕FX y.source", "Ping"),
            ("⍎'Ping 1'", "Ping"),
            ("⎕LOAD ⎕WSID", "Ping"),
            ("⎕PATH←'↑'", "Ping"),
            ("⎕USING←''", "Ping"),
        ] {
            let files = function(&format!("{{Ping ⍵}} / // Init.aplf / Init y / {supplier}"));
            assert_eq!(warned(&files), expected, "{supplier}");
        }
    }

    #[test]
    fn a_name_that_other_code_may_supply_is_left_alone() {
        for files in [
            "// F.aplf\nr←F file\nr←file files\n// G.aplf\nG files\nF 1",
            "// F.aplf\nr←F file\n:With file ⋄ r←files ⋄ :End",
            "// A.aplc\n:Class A : 'Form'\n∇F size\nsize Size\nCaption←1 ⋄ Caption\n∇\n:EndClass",
            "// F.aplf\n{0=⎕NC'Hook':⍵ ⋄ Hook ⍵}",
            "// F.aplf\n{count}\n// G.aplf\n{count∘←⍵}",
            "// S/A.aplc\n:Class A\n∇F\n##.##.G\n∇\n:EndClass\n// S/G.aplf\nG",
            "// F.aplf\n{U.Send ⍵}\n// Init.aplf\nInit y\nU←y\n// U/G.aplf\n{⍵}",
            "// T/F.aplf\n{##.client}\n// Run.aplf\n{client←⍵ ⋄ T.F 0}",
            "// A.aplc\n:Class A : ,I\n∇F\n:Implements Method I.F\n∇\n:EndClass\n// I.apli\n:Interface I\n∇F\n∇\n:EndInterface",
            "// src/F.aplf\n{A.G Web.G}\n// acre.config\n{Dependencies:[{Alias:'A',URL:'https://x.org/Web'}]}",
            "// F.aplf\n{6::0 ⋄ cache}",
            "// F.aplf\nF\n:Trap 6 ⋄ cache ⋄ :End",
            "// F.aplf\n{⍎⍺,'←⍵' ⋄ limit}",
            "// F.aplf\n{#.DRC.Init #.GetEnvironment ⎕SE.Dyalog.Utils.disp ⍵}",
            "// A/F.aplf\n{Trim ⍵}\n// Trim.aplf\n{⍵}\n// Init.aplf\nInit\n⎕PATH←'↑'",
            "// A/F.aplf\n{Trim ⍵}\n// U/Trim.aplf\n{⍵}\n// Init.aplf\nInit\n⎕PATH←'#.U'",
            "// A.aplc\n:Require file://lib/Log.aplc\n:Class A\nF←{##.Log.Add ⍵}\n:EndClass",
            "// A.aplc\n:Class A\n:Using System.IO\nF←{file←⍵ ⋄ File.Exists⊂file}\n:EndClass",
            "// F.aplf\nr←F path;⎕USING\n⎕USING←'System.IO'\nr←Path.GetFileName⊂path",
            "// M.apln\n:Namespace M\nF←{Name}\n:EndNamespace\n// A.aplc\n:Class A\n:Include M\n:Field Name\n:EndClass",
            "// A.aplc\n:Class A : Exception\n:Using System\n:EndClass",
            "// Init.aplf\nInit\n⎕NA'I k|Ver'\n// Os/Ver.aplf\n{##.Ver}\n// Os/F.aplf\n{##.Ver}",
            "// Net/Lib.aplc\n:Class Lib\n∇F\n##.Net.New\n∇\n:EndClass\n// Net/New.aplf\nr←New\nr←##.⎕NEW Lib",
            "// demo/F.aplf\n{Log.A}\n// src/Log/A.aplf\nA\n// apl-package.json\n{name:'Log',source:'src'}",
            "// QA/Keys.dyalog\nr←Test y\nr←y Tab",
            "// App/G.aplf\n{⍵}\n// T/F.aplf\n{#.App.App #.App.G #.T.F ⍵}",
            "// Tests/TestSum.aplf\n{Assert 2=1+1:0}",
            "// a/A.dyalog\n:Class A\nF←{##.B.G}\n:EndClass\n// b/B.dyalog\n:Namespace B\nG←1\n:EndNamespace",
        ] {
            check(files, "");
        }
        assert_eq!(
            warned(&function("r←F total / ⎕NA¨total / r←totla")),
            "totla"
        );
    }

    #[test]
    fn packages_and_the_setting_supply_names() {
        let code = "// src/F.aplf\nF←{Log.A Fs.B Http.C CiderConfig.HOME}\n";
        let cider = "// cider.config\n{CIDER:{source:'src',dependencies:{tatin:'lib/run=Fs'}}}\n";
        for (others, expected) in [
            (String::new(), "Log Fs Http CiderConfig"),
            (
                "// aplan.toml\nexternalNames=['Log','C*']".into(),
                "Fs Http",
            ),
            (
                format!("{cider}// lib/run/apl-dependencies.txt\nx-Log-1.0.0\nHttp@y-Web-2.1.0"),
                "",
            ),
            (
                format!("{cider}// lib/run/apl-buildlist.json\n{{packageID:[\"x-Log-1.0.0\"]}}"),
                "Http",
            ),
            (
                "// packages/apl-dependencies.txt\nx-Log-1.0.0".into(),
                "Fs Http CiderConfig",
            ),
            // The packages are not installed.
            (cider.into(), ""),
        ] {
            assert_eq!(warned(&format!("{code}{others}")), expected, "{others}");
        }
    }
}
