//! Follows a path through folders, scripts, aliases and base classes.

mod access;

use std::cell::{Cell, RefCell};
use std::iter::successors;
use std::sync::Arc;

use foldhash::HashMap;

use super::keys::Key;
use super::roots::{LoadedFolder, WrittenMember};
use crate::names::BASE_NAME;
use crate::summary::path::{Anchor, GlobalPath, Spelling};
use crate::summary::unit::Use;
use crate::{Address, Declared, FileInfo, Folder, NameKind, Project, Strength, Symbol, Unit};

/// The most declarations of one name that are considered, so that a common name costs no more in a
/// large project.
pub(crate) const MAX_CANDIDATES: usize = 48;

/// The longest chain of aliases and base classes that is followed.
const MAX_DEPTH: usize = 24;

/// What a path leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub symbol: Symbol,
    /// Whether a file, a folder, a declaration or an assignment gives it a meaning.
    pub is_defined: bool,
    /// Whether the result rests on a heuristic, such as which folder is `#`.
    pub is_guess: bool,
}

/// Where a symbol is declared: a declaration of it or of a value that contains it, and the symbol's
/// address within that file.
pub struct Home<'p> {
    pub declared: Declared<'p>,
    pub address: Address,
    /// Whether the declaration is of the symbol itself.
    pub is_exact: bool,
}

/// Where a path is written.
#[derive(Clone, Copy)]
pub struct Origin<'o> {
    pub file: &'o FileInfo,
    /// The names of the enclosing scripts, each preceded by `/`.
    pub scripts: &'o str,
}

impl Unit {
    pub fn origin(&self) -> Origin<'_> {
        Origin {
            file: &self.file,
            scripts: &self.facts.scripts,
        }
    }
}

#[derive(Default)]
pub struct Parents {
    /// Included namespaces first, since they override the base class.
    pub all: Vec<Symbol>,
    base: Option<Symbol>,
    has_unknown: bool,
}

/// A resolver's caches, valid until the project changes.
#[derive(Default)]
pub struct Lookups {
    members: RefCell<HashMap<Symbol, Option<Symbol>>>,
    referents: RefCell<HashMap<Symbol, Option<(Symbol, bool)>>>,
    parents: RefCell<HashMap<Symbol, Arc<Parents>>>,
    pub(crate) loaded_as: RefCell<HashMap<Symbol, Arc<[LoadedFolder]>>>,
    pub(crate) written_members: RefCell<HashMap<Symbol, Arc<[WrittenMember]>>>,
}

/// Resolves global paths for one request.
pub struct Resolver<'p> {
    pub project: &'p Project,
    pub lookups: Lookups,
    depth: Cell<usize>,
}

impl<'p> Resolver<'p> {
    pub fn new(project: &'p Project) -> Self {
        Self {
            project,
            lookups: Lookups::default(),
            depth: Cell::new(0),
        }
    }

    /// What `path` leads to from `origin`. `None` if that is known only at run time.
    pub fn resolve(&self, origin: Origin, path: &GlobalPath) -> Option<Resolution> {
        let found = match path.anchor {
            Anchor::Folder(_) => (path.start(&origin.file.folder))
                .map(|start| self.descend(origin, Symbol::new(start), path.names()).0),
            Anchor::Root | Anchor::Session => Some(self.resolve_rooted(origin, path)),
            Anchor::Unknown => None,
        };
        let is_lost = |found: &Resolution| !found.is_defined && !self.is_in_space(&found.symbol);
        let may_be_inherited = |found: &Resolution| {
            !found.is_defined
                && found
                    .symbol
                    .holder()
                    .is_some_and(|class| self.has_unknown_ancestor(&class))
        };
        let guess = match path.spelling {
            Spelling::Inherited if !found.as_ref().is_some_and(|found| found.is_defined) => {
                let spaces = self.spaces_named(origin, path.name()).into_iter();
                spaces.min_by_key(|space| self.is_mere_namesake(origin, space))
            }
            Spelling::Dotted if found.as_ref().is_none_or(is_lost) => {
                self.only_method(origin, path.name())
            }
            Spelling::Bare if found.is_none() => self.own_function(origin, path.name()),
            Spelling::Bare if found.as_ref().is_some_and(may_be_inherited) => {
                self.only_method(origin, path.name())
            }
            _ => None,
        };
        let guess = guess.map(|symbol| Resolution {
            symbol,
            is_defined: true,
            is_guess: true,
        });
        guess.or(found)
    }

    /// Follows `names` from `start`. Also returns how many of the leading names are defined.
    pub fn descend<'n>(
        &self,
        origin: Origin,
        start: Symbol,
        names: impl Iterator<Item = &'n str>,
    ) -> (Resolution, usize) {
        let mut found = Resolution {
            symbol: start,
            is_defined: true,
            is_guess: false,
        };
        let mut defined = 0;
        for name in names {
            let (holder, is_guess) = self.referent(&found.symbol);
            let member = self.member_seen_from(origin, &holder, name);
            defined += usize::from(found.is_defined && member.is_some());
            found = Resolution {
                is_defined: member.is_some(),
                symbol: member.unwrap_or_else(|| holder.member(name)),
                is_guess: found.is_guess || is_guess,
            };
        }
        (found, defined)
    }

    fn member_seen_from(&self, origin: Origin, holder: &Symbol, name: &str) -> Option<Symbol> {
        let own = origin.file.is_loose.then(|| Symbol {
            loose_in: Some(origin.file.path.clone()),
            ..holder.member(name)
        });
        let is_own_script = || {
            let scripts = holder.path.strip_prefix(&*origin.file.folder.namespace);
            !origin.scripts.is_empty() && scripts == Some(origin.scripts)
        };
        // Code in a nested script can name the classes and namespaces of the scripts around it.
        let in_outer_script = || {
            let depth = origin.scripts.matches('/').count();
            let outer = successors(holder.holder(), Symbol::holder).take(depth - 1);
            outer
                .map(|outer| outer.member(name))
                .find(|symbol| self.is_space(symbol))
        };
        (own.filter(|own| self.all_direct_declarations(own).next().is_some()))
            .or_else(|| self.member(holder, name))
            .or_else(|| is_own_script().then(in_outer_script)?)
    }

    /// What `name` stands for in `holder`, if anything defines it.
    pub fn member(&self, holder: &Symbol, name: &str) -> Option<Symbol> {
        if name.eq_ignore_ascii_case(BASE_NAME) {
            return self.parents(holder).base.clone();
        }
        let own = holder.member(name);
        self.memoised(&self.lookups.members, &own, || {
            let is_defined = self.folder(&own).is_some()
                || self
                    .direct_declarations(&own, Strength::Defined)
                    .next()
                    .is_some();
            let inherited =
                || (self.parents(holder).all.iter()).find_map(|parent| self.member(parent, name));
            (is_defined.then(|| own.clone()))
                .or_else(inherited)
                .or_else(|| self.declarations(&own).next().map(|_| own.clone()))
                .or_else(|| self.in_only_loose_file(&own))
        })
    }

    /// Runs `search` once for each symbol. A cyclic or too deep search gives the default.
    pub fn memoised<T: Clone + Default>(
        &self,
        memo: &RefCell<HashMap<Symbol, T>>,
        symbol: &Symbol,
        search: impl FnOnce() -> T,
    ) -> T {
        if let Some(known) = memo.borrow().get(symbol) {
            return known.clone();
        }
        if self.depth.get() == MAX_DEPTH {
            return T::default();
        }
        memo.borrow_mut().insert(symbol.clone(), T::default());
        self.depth.set(self.depth.get() + 1);
        let found = search();
        self.depth.set(self.depth.get() - 1);
        memo.borrow_mut().insert(symbol.clone(), found.clone());
        found
    }

    /// Finds `symbol` in a file of statements, if only one defines it. Other files can use it once
    /// that file has run.
    pub fn in_only_loose_file(&self, symbol: &Symbol) -> Option<Symbol> {
        let all = self.project.declared(
            Key::Declares(&symbol.path, Strength::Defined),
            symbol.name(),
        );
        let mut all = (all.take(MAX_CANDIDATES).filter_map(Declared::symbol))
            .filter(|found| found.path == symbol.path);
        let first = all.next().filter(|_| symbol.loose_in.is_none())?;
        all.all(|other| other == first).then_some(first)
    }

    pub fn direct_declarations(
        &self,
        symbol: &Symbol,
        strength: Strength,
    ) -> impl Iterator<Item = Declared<'p>> {
        let units = self.project.units(Key::Declares(&symbol.path, strength));
        (units.flat_map(Unit::declared))
            .filter(move |found| found.strength() == strength && found.spells(symbol))
    }

    pub fn all_direct_declarations(&self, symbol: &Symbol) -> impl Iterator<Item = Declared<'p>> {
        (self.direct_declarations(symbol, Strength::Defined))
            .chain(self.direct_declarations(symbol, Strength::Assigned))
    }

    /// The declarations of `symbol`: definitions, then assignments in functions, then assignments
    /// through `#` or an alias.
    pub fn declarations(&self, symbol: &Symbol) -> impl Iterator<Item = Declared<'p>> {
        let holder = symbol.holder();
        let units = self
            .project
            .units(Key::AssignsMember(symbol.name()))
            .filter(|unit| unit.file.folder.can_see(symbol))
            .take(MAX_CANDIDATES);
        let indirect = units.flat_map(Unit::declared).filter(move |found| {
            let (unit, path) = (found.unit, &found.declaration.path);
            found.name() == symbol.name()
                && path.spelling == Spelling::Dotted
                && !found.spells(symbol)
                && self.holder_of(unit.origin(), path) == holder
        });
        self.all_direct_declarations(symbol).chain(indirect)
    }

    /// The namespace that the last name of `path` is looked up in.
    pub fn holder_of(&self, origin: Origin, path: &GlobalPath) -> Option<Symbol> {
        let holder = self
            .resolve(origin, &path.holder())
            .filter(|_| path.anchor != Anchor::Unknown)?;
        Some(self.referent(&holder.symbol).0)
    }

    /// What `symbol` is an alias of, or else `symbol` itself, and whether that is a guess.
    pub fn referent(&self, symbol: &Symbol) -> (Symbol, bool) {
        let valued = |symbol: &Symbol| {
            let all = self.declarations(symbol).take(MAX_CANDIDATES);
            Vec::from_iter(all.filter(|found| found.declaration.may_hold_namespace))
        };
        let target = |found: &Declared| {
            let found = self.resolve(found.unit.origin(), found.declaration.alias.as_ref()?)?;
            let (target, is_guess) = self.referent(&found.symbol);
            Some((target, is_guess || found.is_guess))
        };
        let search = || {
            let assignments = Some(symbol)
                .filter(|symbol| !self.is_space(symbol))
                .map(valued)?;
            let targets = Vec::from_iter(assignments.iter().map(target));
            let space = targets
                .iter()
                .flatten()
                .find(|(target, _)| self.is_space(target));
            let (target, is_guess) = space.or(targets.first()?.as_ref())?.clone();
            let all_agree =
                (targets.iter()).all(|other| other.as_ref().is_some_and(|other| other.0 == target));
            let is_steady = || {
                all_agree
                    && !target.path.starts_with(&symbol.member("").path)
                    && valued(&target).len() < 2
            };
            (space.is_some() || is_steady()).then_some((target, is_guess || !all_agree))
        };
        (self.memoised(&self.lookups.referents, symbol, search))
            .unwrap_or_else(|| (symbol.clone(), false))
    }

    pub fn parents(&self, space: &Symbol) -> Arc<Parents> {
        self.memoised(&self.lookups.parents, space, || {
            let mut parents = Parents::default();
            for unit in self
                .project
                .units(Key::ParentOf(&space.path))
                .take(MAX_CANDIDATES)
            {
                let is_class = !unit.facts.declarations.is_empty();
                parents.has_unknown |= unit.facts.flags.has_builtin_base;
                let paths = unit.facts.uses.iter().map(|found| &found.path);
                for path in paths.filter(|path| path.spelling == Spelling::Inherited) {
                    match self
                        .resolve(unit.origin(), path)
                        .filter(|found| found.is_defined)
                    {
                        Some(found) if is_class => {
                            parents.base.get_or_insert(found.symbol.clone());
                            parents.all.push(found.symbol);
                        }
                        Some(found) => parents.all.insert(0, self.referent(&found.symbol).0),
                        None => parents.has_unknown = true,
                    }
                }
            }
            Arc::new(parents)
        })
    }

    pub fn has_unknown_ancestor(&self, space: &Symbol) -> bool {
        (self.ancestry(space).iter()).any(|space| self.parents(space).has_unknown)
    }

    /// `space`, and all that it inherits from or includes.
    pub fn ancestry(&self, space: &Symbol) -> Vec<Symbol> {
        let (mut all, mut next) = (vec![space.clone()], 0);
        while let Some(space) = all.get(next).filter(|_| next < MAX_DEPTH) {
            let mut parents = self.parents(space).all.clone();
            parents.retain(|parent| !all.contains(parent));
            all.extend(parents);
            next += 1;
        }
        all
    }

    pub fn folder(&self, symbol: &Symbol) -> Option<&'p Folder> {
        self.project.folders.get(symbol)
    }

    /// Whether `symbol` is a folder or a script, rather than a value.
    pub fn is_space(&self, symbol: &Symbol) -> bool {
        let symbol = &self.without_loose_folder(symbol);
        self.folder(symbol).is_some()
            || self
                .direct_declarations(symbol, Strength::Defined)
                .next()
                .is_some_and(|found| found.kind().is_space())
    }

    /// Whether `symbol` is a folder or a script with all its members in the index.
    pub fn is_fully_indexed(&self, symbol: &Symbol) -> bool {
        let is_summarised = |found: Declared| {
            (self.project.file(&found.unit.file.path)).is_some_and(|file| file.is_complete)
        };
        symbol.path.is_empty()
            || self.is_space(symbol)
                && self
                    .direct_declarations(symbol, Strength::Defined)
                    .take(1)
                    .all(is_summarised)
    }

    /// Whether `symbol` is a member of a folder or a script, rather than of a value.
    pub fn is_in_space(&self, symbol: &Symbol) -> bool {
        symbol.holder().is_some_and(|holder| self.is_space(&holder))
    }

    /// Drops `loose_in` if `symbol` is a folder: all files share a folder, even files of
    /// statements.
    pub fn without_loose_folder(&self, symbol: &Symbol) -> Symbol {
        let shared = Symbol::new(&symbol.path);
        if self.folder(&shared).is_some() {
            shared
        } else {
            symbol.clone()
        }
    }

    /// The first few declarations of `name`, in any namespace of the project of `origin`.
    pub fn declared_in_project<'s>(
        &'s self,
        origin: Origin<'s>,
        name: &'s str,
    ) -> impl Iterator<Item = Declared<'s>> {
        let is_in_project = move |found: &Declared| {
            (origin.file.folder).shares_project_with(&found.unit.file.folder.namespace)
        };
        let declared = self.project.declared(Key::DeclaresName(name), name);
        declared.filter(is_in_project).take(MAX_CANDIDATES)
    }

    /// The first few folders called `name` in the project of `origin`.
    pub fn folders_in_project<'s>(
        &'s self,
        origin: Origin<'s>,
        name: &'s str,
    ) -> impl Iterator<Item = Symbol> {
        (self.project.folders.named(name))
            .filter(move |folder| origin.file.folder.can_see(folder))
            .take(MAX_CANDIDATES)
    }

    /// Whether the project of `file` declares or assigns `name`, in any namespace.
    pub fn knows_name(&self, file: &FileInfo, name: &str) -> bool {
        let origin = Origin { file, scripts: "" };
        self.declared_in_project(origin, name).next().is_some()
            || self.folders_in_project(origin, name).next().is_some()
    }

    /// The operators of `space` that have a local called `name`.
    pub fn operators_with_local(&self, space: &Symbol, name: &str) -> Vec<&'p Unit> {
        let is_operator = |found: Declared| found.kind() == NameKind::Operator;
        let units = self.project.units(Key::Localises(&space.path, name));
        units
            .filter(|unit| unit.declared().any(is_operator))
            .collect()
    }

    /// The folders and scripts of this name, the nearest to `origin` first.
    pub fn spaces_named(&self, origin: Origin, name: &str) -> Vec<Symbol> {
        let scripts = (self.declared_in_project(origin, name))
            .filter(|found| found.kind().is_space())
            .filter_map(Declared::symbol);
        let mut all = Vec::from_iter(scripts.chain(self.folders_in_project(origin, name)));
        sort_by_nearness(&mut all, origin);
        all
    }

    /// The function `name` of the code's own namespace: the best guess after `⎕CS` or in `:With`.
    fn own_function(&self, origin: Origin, name: &str) -> Option<Symbol> {
        let space = Symbol::new(origin.file.space(origin.scripts));
        let is_code = |found: Declared| found.kind().is_code();
        (self.member(&space, name)).filter(|symbol| {
            self.direct_declarations(symbol, Strength::Defined)
                .any(is_code)
        })
    }

    /// Guesses a member of an unknown namespace: the public method `name`, if only one class has
    /// it, or most classes that have it inherit from one.
    fn only_method(&self, origin: Origin, name: &str) -> Option<Symbol> {
        let methods = (self.declared_in_project(origin, name))
            .filter(|found| found.kind() == NameKind::Function && found.modifiers().is_public);
        let mut methods = Vec::from_iter(methods.filter_map(Declared::symbol));
        sort_by_nearness(&mut methods, origin);
        let classes = Vec::from_iter(methods.iter().filter_map(Symbol::holder));
        // A project may hold several copies of one class, so names are compared.
        let is_base_of_most = |base: &Symbol| {
            let inherits = |class: &&Symbol| {
                self.ancestry(class)
                    .iter()
                    .any(|it| it.name() == base.name())
            };
            2 * classes.iter().filter(inherits).count() > classes.len()
        };
        classes
            .iter()
            .position(is_base_of_most)
            .map(|index| methods.swap_remove(index))
    }

    /// The declarations of `symbol`, then those of each variable or array that holds it.
    pub fn homes(&self, symbol: &Symbol) -> Vec<Home<'p>> {
        let holders = successors(Some(symbol.clone()), Symbol::holder);
        let holders =
            holders.take_while(|holder| holder == symbol || !self.is_fully_indexed(holder));
        let homes_in = |holder: Symbol| {
            let rest = Vec::from_iter(symbol.path[holder.path.len()..].split('/').skip(1));
            let home = |declared: Declared<'p>| {
                let address = declared.declaration.path.address()?;
                Some(Home {
                    declared,
                    address: rest
                        .iter()
                        .fold(address, |address, name| address.with_name(*name)),
                    is_exact: rest.is_empty(),
                })
            };
            let mut homes = Vec::from_iter(
                self.declarations(&holder)
                    .take(MAX_CANDIDATES)
                    .filter_map(home),
            );
            homes.sort_by_key(|home| (home.declared.strength(), &home.declared.unit.file.path));
            homes
        };
        holders.flat_map(homes_in).collect()
    }

    /// The declarations directly in `space` or inherited by it, in no order.
    pub fn members(&self, space: &Symbol) -> impl Iterator<Item = Declared<'p>> + use<'p> {
        let project = self.project;
        self.ancestry(space).into_iter().flat_map(move |space| {
            let all = project
                .units(Key::DeclaresIn(&space.path))
                .flat_map(Unit::declared);
            all.filter(move |found| {
                let path = &found.declaration.path;
                let start = path.start(&found.unit.file.folder);
                start.is_some_and(|start| {
                    space.path.strip_prefix(start) == Some(path.holder_names())
                })
            })
        })
    }

    /// The names of the folders directly in `space`.
    pub fn subfolders(&self, space: &Symbol) -> impl Iterator<Item = &'p str> + use<'p> {
        self.project.folders.inside(space)
    }

    /// The units with a mention of `symbol`, some of them twice.
    pub fn users(&self, symbol: &Symbol) -> impl Iterator<Item = &'p Unit> {
        let indirect = self.project.units(Key::Reaches(symbol.name()));
        (self.direct_users(symbol)).chain(indirect.filter(|unit| self.mentions(unit, symbol)))
    }

    /// The units that name `symbol` directly, through no alias or base class.
    pub fn direct_users(&self, symbol: &Symbol) -> impl Iterator<Item = &'p Unit> {
        (self.project.units(Key::Uses(&symbol.path))).filter(|unit| self.mentions(unit, symbol))
    }

    fn mentions(&self, unit: &Unit, symbol: &Symbol) -> bool {
        (unit.facts.uses.iter()).any(|found| self.leads_to(unit, found, symbol))
    }

    pub fn leads_to(&self, unit: &Unit, Use { path, .. }: &Use, symbol: &Symbol) -> bool {
        if !path.is_named(symbol.name()) {
            return false;
        }
        // A folder inherits nothing, so most other symbols of this name are ruled out cheaply.
        let is_plain = path.spelling != Spelling::Inherited && !unit.file.is_loose;
        let holder = (path.start(&unit.file.folder))
            .map(|start| Symbol::new([start, path.holder_names()].concat()));
        match holder.filter(|holder| is_plain && self.folder(holder).is_some()) {
            Some(_) if !path.spells(&symbol.path, &unit.file.folder) => false,
            _ => (self.resolve(unit.origin(), path)).is_some_and(|found| found.symbol == *symbol),
        }
    }
}

pub fn sort_by_nearness(symbols: &mut [Symbol], origin: Origin) {
    let distance = |symbol: &Symbol| {
        let nearness = symbol.nearness(&origin.file.folder.namespace);
        (
            std::cmp::Reverse(nearness),
            symbol.path.matches('/').count(),
            symbol.path.clone(),
        )
    };
    symbols.sort_by_cached_key(distance);
}
