//! Decides whether a name that no file defines may still exist when the code runs.

use std::iter::successors;
use std::sync::Arc;

use foldhash::HashSet;

use super::keys::Key;
use crate::limits::{MAX_CANDIDATES, MAX_RUN_TIME_UNITS};
use crate::summary::flags::run_time::{Import, Searched, Target};
use crate::summary::path::{Anchor, Spelling};
use crate::summary::unit::{Access, LocalKind};
use crate::{Folder, Resolver, Symbol, Unit};

/// The outermost namespaces of .NET.
pub const DOTNET_ROOTS: [&str; 2] = ["System", "Microsoft"];

/// If the project computes any names, and a namespace reads this many that nothing defines, then
/// the namespace probably gets them in a way that aplan does not see.
pub const MANY_MISSING_NAMES: usize = 6;

/// The same threshold, for a namespace in which code is known to define computed names.
const SEVERAL_MISSING_NAMES: usize = 4;

/// A large namespace needs more missing names to pass those thresholds, since it always has a few
/// in dead code.
const MAX_DEFINITIONS_PER_MISSING_NAME: usize = 20;
const MAX_COUNTED_DEFINITIONS: usize = 200;

/// A namespace with computed names and fewer definitions than this may consist mostly of those.
const MIN_DEFINITIONS: usize = 12;

impl Unit {
    /// Whether this is test code, by the name of its function, of its script or of a folder.
    pub fn is_test(&self) -> bool {
        let space = self.space();
        let outer = 1 + self.file.folder.project_depth.unwrap_or(1);
        let mut names = space.split('/').skip(outer).chain(self.own_names());
        names.any(|name| name == "QA" || name.contains("Test") || name.starts_with("test"))
    }

    /// What this puts in `⎕PATH`, each with this unit.
    fn search_path(&self) -> impl Iterator<Item = (&Self, &Searched)> {
        let searched = self
            .facts
            .flags
            .run_time
            .iter()
            .flat_map(|it| &it.search_path);
        searched.map(move |it| (self, it))
    }

    /// Whether this mentions a name that `other` defines, in any namespace.
    fn mentions(&self, other: &Self) -> bool {
        other.own_names().any(|it| self.has(Key::Mentions(it)))
    }
}

impl<'p> Resolver<'p> {
    /// The first few units in the project of `unit` that have `key`. Test code counts only if
    /// `unit` is test code too.
    fn units_near<'s>(
        &'s self,
        unit: &'s Unit,
        key: Key,
    ) -> impl Iterator<Item = &'p Unit> + use<'s, 'p> {
        let is_near = |other: &&Unit| {
            let (own, others) = (&unit.file.folder, &other.file.folder.namespace);
            own.namespace == *others
                || own.shares_project_with(others) && (!other.is_test() || unit.is_test())
        };
        self.project.units(key).filter(is_near).take(MAX_CANDIDATES)
    }

    fn has_near(&self, unit: &Unit, key: Key) -> bool {
        self.units_near(unit, key).next().is_some()
    }

    /// Whether code may define `name` without a declaration, as `'name'⎕NS⍬`, `⍎'name←1'`,
    /// `ref.name←1` and `name other←1 2` do. With a `space`, a definition that certainly goes into
    /// another namespace does not count.
    pub fn is_defined_indirectly(&self, unit: &Unit, space: Option<&Symbol>, name: &str) -> bool {
        self.is_spelt_or_stranded(unit, space, name)
            || self.is_assigned_through_reference(unit, name)
            || space.is_none_or(|it| self.is_class(it))
                && self.has_near(unit, Key::AssignsInNewSpace(name))
    }

    /// Whether a string or a strand before an arrow may define `name` in `space`.
    pub fn is_spelt_or_stranded(&self, unit: &Unit, space: Option<&Symbol>, name: &str) -> bool {
        let spells = |other: &Unit| {
            let mut targets = other.facts.flags.spelt_in(name);
            space.is_none_or(|space| targets.any(|it| self.may_be_target(other, it, space)))
        };
        let is_in_strand =
            |space: &Symbol| self.has_near(unit, Key::Strands(&space.member(name).path));
        self.units_near(unit, Key::MayDefine(name)).any(spells) || space.is_some_and(is_in_strand)
    }

    /// Whether code assigns `name` in a namespace that is known only at run time.
    fn is_assigned_through_reference(&self, unit: &Unit, name: &str) -> bool {
        (self.units_near(unit, Key::AssignsIndirectly(name))).any(|other| {
            let assigned = other.facts.uses.iter().filter(|it| it.is_assigned);
            assigned.filter(|it| it.path.is_named(name)).any(|it| {
                let found = self.resolve(other.origin(), &it.path);
                found.is_none_or(|it| it.is_guess || !self.is_in_space(&it.symbol))
            })
        })
    }

    /// Whether code that runs in `space` has a string that may define `name` there, as `⎕NA` does.
    pub fn is_spelt_in(&self, unit: &Unit, space: &Symbol, name: &str) -> bool {
        self.units_near(unit, Key::MayDefine(name)).any(|other| {
            let mut targets = other.facts.flags.spelt_in(name);
            other.space() == space.path && targets.any(|it| *it == Target::Own)
        })
    }

    /// Whether `target`, as `unit` writes it, may be `space`.
    fn may_be_target(&self, unit: &Unit, target: &Target, space: &Symbol) -> bool {
        let own = unit.namespace();
        match target {
            Target::Own => {
                unit.facts.flags.is_switched
                    || self.ancestry(space).iter().any(|it| it.path == own.path)
                    || self.is_included_in(space, &own)
                    || self
                        .folder(&own)
                        .is_some_and(|it| !self.project.is_linked(it))
            }
            Target::Parent => {
                own.holder().is_some_and(|it| it.path == space.path) || self.is_top(unit, space)
            }
            Target::Root => self.is_top(unit, space),
            Target::Named(name) => {
                **name == *space.name() || self.spaces_named(unit.origin(), name).is_empty()
            }
            Target::Quoted(name) => **name == *space.name() || self.is_top(unit, space),
            Target::Unknown => true,
        }
    }

    fn is_top(&self, unit: &Unit, space: &Symbol) -> bool {
        self.tops(&unit.file.folder).contains(space)
    }

    /// Whether the project of `unit` has a string that may be `name`.
    pub fn is_quoted(&self, unit: &Unit, name: &str) -> bool {
        self.has_near(unit, Key::Quotes("", name))
    }

    /// Whether a function that runs in `space` has the local `name`, which its callees see. A
    /// tradfn counts even if no call from it is known, since it may call by `⍎` or by an event.
    pub fn may_be_local_of_caller(&self, unit: &'p Unit, space: &Symbol, name: &str) -> bool {
        let is_dynamic = |other: &Unit| {
            (other.facts.locals.iter()).any(|it| {
                *it.name == *name && it.kind != LocalKind::OfDfn && !other.facts.flags.is_label(it)
            })
        };
        let localisers = self.project.units(Key::Localises(&space.path, name));
        localisers.take(MAX_CANDIDATES).any(is_dynamic)
            || self.binders(unit, name).is_none_or(|all| !all.is_empty())
    }

    /// Whether code defines names in `space` that come from `import`, and do not appear in its
    /// text.
    pub fn receives(&self, unit: &Unit, space: &Symbol, import: Import) -> bool {
        let is_root = || match self.evident_root(unit) {
            Some(root) => root == *space,
            None => unit.file.is_standalone || self.outermost_folder(unit).as_ref() == Some(space),
        };
        let has = |target: &str| self.has_near(unit, Key::Imports(target, import));
        let is_below_root = || self.folder(space).is_some_and(Folder::is_in_project_space);
        has(&space.path) || has(space.name()) || has("#") && !is_below_root() && is_root()
    }

    /// Whether a unit that assigns computed names in `space` may get `name` from a string. The
    /// string must be in that unit, in one that calls it, or in one that it uses.
    pub fn may_be_given_to_assigner(&self, unit: &Unit, space: &Symbol, name: &str) -> bool {
        let key = |target| Key::Imports(target, Import::Variables);
        let targets = [&space.path, space.name(), "#"].into_iter();
        let mut assigners = targets.flat_map(|target| self.units_near(unit, key(target)));
        assigners.any(|assigner| {
            self.units_near(unit, Key::Quotes("", name))
                .any(|it| it.is(assigner) || it.mentions(assigner) || assigner.mentions(it))
        })
    }

    /// Whether `space` is likely to have many more names at run time than its files define, given
    /// that it receives computed ones in the ways of `imports`. Names for which `is_supplied` holds
    /// are known to come from outside, and so are no sign of that.
    pub fn is_filled_at_run_time(
        &self,
        unit: &Unit,
        space: &Symbol,
        imports: &[Import],
        is_supplied: impl Fn(&str) -> bool,
    ) -> bool {
        let is_small = || self.members(space).nth(MIN_DEFINITIONS).is_none();
        let lacks = |count: usize| {
            let definitions = self.members(space).take(MAX_COUNTED_DEFINITIONS).count();
            let missing = self.missing_names(space);
            let unexplained = missing.iter().filter(|name| !is_supplied(name));
            unexplained.count() >= count.max(definitions / MAX_DEFINITIONS_PER_MISSING_NAME)
        };
        match imports
            .iter()
            .any(|import| self.receives(unit, space, *import))
        {
            true => is_small() || lacks(SEVERAL_MISSING_NAMES),
            false => self.has_near(unit, Key::ImportsElsewhere) && lacks(MANY_MISSING_NAMES),
        }
    }

    /// The first few names that the code in `space` reads, and that nothing in the project
    /// accounts for.
    fn missing_names(&self, space: &Symbol) -> Arc<HashSet<Box<str>>> {
        self.project.memoised(("missing", space), || {
            let mut missing = HashSet::default();
            let units = self.project.units(Key::DeclaresIn(&space.path));
            let units = units.take(MAX_RUN_TIME_UNITS);
            for unit in units.filter(|it| it.space() == space.path) {
                let read = unit.facts.uses.iter().filter(|it| {
                    it.first == Access::Read
                        && it.path.spelling == Spelling::Bare
                        && it.path.anchor != Anchor::Unknown
                });
                let names = read.map(|it| it.path.name());
                missing.extend(
                    names
                        .filter(|it| self.is_unaccounted(unit, space, it))
                        .map(Box::from),
                );
                if missing.len() >= MAX_CANDIDATES {
                    break;
                }
            }
            Arc::new(missing)
        })
    }

    fn is_unaccounted(&self, unit: &Unit, space: &Symbol, name: &str) -> bool {
        let symbol = space.member(name);
        let keys = [
            Key::DeclaresName(name),
            Key::Localises(&space.path, name),
            Key::Quotes("", name),
            Key::AssignsIndirectly(name),
            Key::MayDefine(name),
            Key::Strands(&symbol.path),
        ];
        !keys.into_iter().any(|key| self.project.has(key))
            && !self.project.has_folder_named(name)
            && !self.may_be_dotnet_class(unit, space, name)
    }

    /// Whether code puts `space`, or a namespace of its name, on `⎕PATH`.
    pub(super) fn is_named_on_search_path(&self, space: &Symbol) -> bool {
        let setters = self.project.units(Key::SetsSearchPath).take(MAX_CANDIDATES);
        setters
            .flat_map(Unit::search_path)
            .any(|(setter, searched)| match searched {
                Searched::Own => setter.space() == space.path,
                Searched::Named(name) => **name == *space.name(),
                _ => false,
            })
    }

    /// Whether `⎕PATH` may lead from `unit` to a function `name`.
    pub fn may_be_on_search_path(&self, unit: &Unit, name: &str) -> bool {
        let has_function = |space: &Symbol| {
            self.member(space, name).is_some() || self.receives(unit, space, Import::Library)
        };
        let setters = self.units_near(unit, Key::SetsSearchPath);
        (setters.flat_map(Unit::search_path)).any(|(setter, searched)| match searched {
            Searched::Own => has_function(&setter.namespace()),
            Searched::Ancestors => {
                successors(unit.namespace().holder(), Symbol::holder).any(|it| has_function(&it))
            }
            Searched::Named(root) if &**root == "#" => {
                self.tops(&unit.file.folder).iter().any(has_function)
            }
            Searched::Named(last) => {
                let spaces = self.spaces_named(unit.origin(), last);
                spaces.is_empty() || spaces.iter().any(has_function)
            }
            Searched::Unknown => true,
        })
    }

    /// Whether `name` is spelt like a .NET class, and .NET's classes are visible in `space`. A
    /// namespace inherits `⎕USING` from its parent. A function passes its own `⎕USING` to the
    /// functions that it calls, and aplan follows that for two calls.
    pub fn may_be_dotnet_class(&self, unit: &Unit, space: &Symbol, name: &str) -> bool {
        let reaches_unit = |setter: &Unit| {
            let callers = unit
                .own_names()
                .flat_map(|it| self.project.units(Key::Mentions(it)));
            callers
                .take(MAX_CANDIDATES)
                .any(|caller| caller.is(setter) || setter.mentions(caller))
        };
        let is_in_force = |space: Symbol| {
            space.self_and_holders().any(|space| {
                let mut setters = self
                    .project
                    .units(Key::UsesDotnet(&space.path))
                    .take(MAX_RUN_TIME_UNITS);
                setters.any(|setter| !setter.facts.flags.localises_using || reaches_unit(setter))
            })
        };
        name.starts_with(char::is_uppercase)
            && (name.contains(char::is_lowercase) || matches!(name, "GC" | "IO"))
            && (unit.facts.flags.uses_dotnet || self.ancestry(space).into_iter().any(is_in_force))
    }

    /// Whether `name` may be computed in `space` from a string and a prefix, as by `⍎'_',name,'←1'`.
    pub fn may_be_prefixed(&self, unit: &Unit, space: &Symbol, name: &str) -> bool {
        let mut letters = name.chars();
        let prefix = &name[..letters.next().map_or(0, char::len_utf8)];
        // Many names differ by their first letter, so a letter must be in a string of the project.
        let is_prefix = !prefix.starts_with(char::is_alphabetic) || self.is_quoted(unit, prefix);
        let computes_names =
            |it: &Unit| (it.facts.flags.run_time.as_ref()).is_some_and(|it| !it.imports.is_empty());
        is_prefix
            && (self.receives(unit, space, Import::Variables)
                || self.has_near(unit, Key::ImportsElsewhere))
            && (self.units_near(unit, Key::MayDefine(letters.as_str()))).any(computes_names)
    }

    /// Whether `name` is a class or a namespace in the same file as `unit`. The nested scripts of
    /// one file see each other's names.
    pub fn is_script_in_same_file(&self, unit: &Unit, name: &str) -> bool {
        let mut declared = self.project.declared(Key::DeclaresName(name), name);
        declared.any(|it| it.kind().is_space() && it.unit.file.path == unit.file.path)
    }

    /// Whether `space` is included in a class that may give its functions the name `name`.
    pub fn may_come_from_includer(&self, unit: &'p Unit, space: &Symbol, name: &str) -> bool {
        self.sharing_names_with(space).iter().any(|other| {
            self.member(other, name).is_some()
                || self.project.has(Key::Strands(&other.member(name).path))
                || self.has_unknown_ancestor(other)
                || self.may_be_local_of_caller(unit, other, name)
        })
    }
}
