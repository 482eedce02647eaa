//! Follows a path through folders, scripts, aliases and base classes.

mod access;
mod aliases;
mod by_name;
mod declarations;
mod guesses;
mod inheritance;
mod likely;
mod users;

use std::cell::{Cell, RefCell};
use std::iter::successors;
use std::sync::Arc;

use foldhash::HashMap;

use super::roots::{LoadedFolder, WrittenMember};
use crate::limits::MAX_RESOLUTION_DEPTH;
use crate::names::BASE_NAME;
use crate::summary::path::{Anchor, GlobalPath, PARENT_NAME, Spelling};
use crate::{FileInfo, Project, Strength, Symbol, Unit};
pub use by_name::sort_by_nearness;
pub use declarations::Home;
pub use inheritance::Parents;
pub use likely::Evidence;

/// What a path leads to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Resolution {
    pub symbol: Symbol,
    /// Whether a file, a folder, a declaration or an assignment gives it a meaning.
    pub is_defined: bool,
    /// Whether the result rests on a heuristic, such as which folder is `#`.
    pub is_guess: bool,
}

impl Resolution {
    pub fn certain(symbol: Symbol) -> Self {
        Self {
            symbol,
            is_defined: true,
            is_guess: false,
        }
    }

    /// Whether it leads to a definition, and by no guess.
    pub fn is_certain(&self) -> bool {
        self.is_defined && !self.is_guess
    }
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

    /// As [`Self::resolve`], without trying names elsewhere that `path` does not lead to.
    pub fn follow(&self, origin: Origin, path: &GlobalPath) -> Option<Resolution> {
        let found = match path.anchor {
            Anchor::Folder(_) => (path.start(&origin.file.folder))
                .map(|start| self.descend(origin, Symbol::new(start), path.names()).0),
            Anchor::Root | Anchor::Session => Some(self.resolve_rooted(origin, path)),
            Anchor::Unknown => None,
        };
        // Nothing is known of the parent of a namespace that is made at run time.
        found.filter(|found| !found.symbol.path.contains("/##"))
    }

    /// What `path` leads to from `origin`. `None` if that is known only at run time.
    pub fn resolve(&self, origin: Origin, path: &GlobalPath) -> Option<Resolution> {
        let found = self.follow(origin, path);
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
            // A class also stands for its instances, which may have been made in any namespace.
            let is_guess = is_guess || name == PARENT_NAME && self.is_class(&holder);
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
        let own = origin.file.is_standalone.then(|| Symbol {
            standalone_file: Some(origin.file.path.clone()),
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
        let own_class = || (holder.name() == name && self.is_class(holder)).then(|| holder.clone());
        (own.filter(|own| self.all_direct_declarations(own).next().is_some()))
            .or_else(|| self.member(holder, name))
            .or_else(|| is_own_script().then(|| in_outer_script().or_else(own_class))?)
    }

    /// What `name` stands for in `holder`, if anything defines it.
    pub fn member(&self, holder: &Symbol, name: &str) -> Option<Symbol> {
        if name.eq_ignore_ascii_case(BASE_NAME) {
            return self.parents(holder).base.clone();
        } else if name == PARENT_NAME {
            return self.parent_of(holder);
        }
        let own = holder.member(name);
        self.memoised(&self.lookups.members, &own, || {
            let is_defined = self.folder(&own).is_some()
                || self
                    .direct_declarations(&own, Strength::Defined)
                    .next()
                    .is_some();
            let from_parent = |parent: &Symbol| {
                self.member(parent, name).filter(|member| {
                    self.is_base(parent)
                        || self
                            .declarations(member)
                            .any(|it| it.is_included_with_its_namespace())
                })
            };
            let inherited = || self.parents(holder).all.iter().find_map(from_parent);
            (is_defined.then(|| own.clone()))
                .or_else(inherited)
                .or_else(|| self.declarations(&own).next().map(|_| own.clone()))
                .or_else(|| self.in_only_standalone_file(&own))
        })
    }

    /// What `##` stands for in a folder or a script.
    fn parent_of(&self, space: &Symbol) -> Option<Symbol> {
        let space = self.shared_if_folder(space);
        match self.folder(&space) {
            Some(folder) => Some(Symbol::new(&*folder.parent.as_ref()?.namespace)),
            None => (space.holder().filter(|_| self.is_space(&space)))
                .map(|parent| self.shared_if_folder(&parent)),
        }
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
        if self.depth.get() == MAX_RESOLUTION_DEPTH {
            return T::default();
        }
        memo.borrow_mut().insert(symbol.clone(), T::default());
        self.depth.set(self.depth.get() + 1);
        let found = search();
        self.depth.set(self.depth.get() - 1);
        memo.borrow_mut().insert(symbol.clone(), found.clone());
        found
    }
}
