//! Resolves paths that start with `#` or `⎕SE`. No file records where its project is loaded, so
//! that is inferred from the names in such paths.
//!
//! The folders around a project must not change the answer. A repository called `App` is often not
//! the namespace `#.App`, and the projects beside it may use the same names for other things.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::sync::Arc;

use super::keys::Key;
use super::resolver::{Origin, sort_by_nearness};
use crate::limits::{MAX_CANDIDATES, MAX_ROOTED_UNITS};
use crate::summary::path::{Anchor, GlobalPath, PARENT_NAME};
use crate::{Folder, Resolution, Resolver, Symbol};

/// The names that every session has in `⎕SE`. No project is assumed to be loaded under them.
const SESSION_BUILTINS: [&str; 8] = [
    "Cider",
    "Dyalog",
    "Link",
    "Parser",
    "SALT",
    "SALTUtils",
    "Tatin",
    "UCMD",
];

/// With this many matching names, the inferred location of the project is no longer a guess.
const MIN_MATCHING_NAMES: usize = 2;

/// A folder is taken to be `#.App` only if its files define at least one in this many of the names
/// that follow `#.App.`. A name that code merely assigns there does not count.
const MAX_NAMES_PER_DEFINITION: usize = 8;

/// A name that the project writes after `#.App.`.
pub(crate) struct WrittenMember {
    name: Box<str>,
    /// The number of leading folders that the asking file shares with the nearest file that writes
    /// this name.
    nearness: usize,
}

/// A folder that may be loaded as `#.App`, although it has another name.
pub(crate) struct LoadedFolder {
    symbol: Symbol,
    /// The number of names written after `#.App.` that this folder has.
    fitting: usize,
    is_guess: bool,
}

/// The outermost folder of the project that `folder` is in, as a [`Symbol`] path.
fn project_of(folder: &Folder) -> &str {
    let end = (folder.namespace.match_indices('/')).nth(folder.project_depth.unwrap_or(1));
    &folder.namespace[..end.map_or(folder.namespace.len(), |(end, _)| end)]
}

impl Folder {
    /// Whether `namespace` is in the same project as this folder.
    pub(crate) fn shares_project_with(&self, namespace: &str) -> bool {
        let rest = namespace.strip_prefix(project_of(self));
        rest.is_some_and(|rest| rest.is_empty() || rest.starts_with('/'))
    }

    /// Whether `symbol` is in this folder's project, or in that project's `#` or `⎕SE`.
    pub fn can_see(&self, symbol: &Symbol) -> bool {
        let is_under = |anchor| symbol.nearness(&self.outside(anchor).path) > 0;
        match symbol.is_outside_folders() {
            true => is_under(Anchor::Root) || is_under(Anchor::Session),
            false => self.shares_project_with(&symbol.path),
        }
    }

    /// Whether this is the outermost folder of its project.
    pub fn is_project_root(&self) -> bool {
        *self.namespace == *project_of(self)
    }

    /// `#` or `⎕SE` itself, which holds the names that code assigns outside every folder. Each
    /// project has its own.
    fn outside(&self, anchor: Anchor) -> Symbol {
        let root = if anchor == Anchor::Root { "#" } else { "⎕SE" };
        Symbol::new([root, &project_of(self).replace('/', "\\")].concat())
    }
}

impl Resolver<'_> {
    /// Tries each possible starting namespace, and takes the first in which most of `path` is
    /// defined.
    pub(super) fn resolve_rooted(&self, origin: Origin, path: &GlobalPath) -> Resolution {
        let outside = origin.file.folder.outside(path.anchor);
        let (length, mut best) = (
            path.names().count(),
            self.descend(origin, outside, path.names()),
        );
        let Some(first) = path.names().next() else {
            return best.0;
        };
        let mut consider = |found: (Resolution, usize)| {
            let is_whole = found.1 == length;
            if found.1 > best.1 || is_whole {
                best = found;
            }
            is_whole
        };
        let tops = self.tops(&origin.file.folder);
        let in_tops = tops.iter().map(|top| {
            let found = self.descend(origin, top.clone(), path.names());
            (top.member(first), found)
        });
        let by_name = std::iter::once_with(|| self.under_own_name(origin, first, path)).flatten();
        let mut namesakes = Vec::new();
        let _ = in_tops.chain(by_name).any(|(space, found)| {
            if found.1 == 1 && self.is_mere_namesake(origin, &space) {
                namesakes.push(found);
                return false;
            }
            consider(found)
        }) || (self.under_other_name(origin, &tops, path).into_iter())
            .chain(namesakes)
            .any(&mut consider);
        best.0
    }

    /// Whether `space` is a folder that has the name of a namespace without being it. An example is
    /// the repository `App`, whose code is in `App/src`. Such a folder is tried last.
    pub(super) fn is_mere_namesake(&self, origin: Origin, space: &Symbol) -> bool {
        self.folder(space).is_some_and(|folder| {
            !self.project.folders.has_linked_files(folder)
                && self.all_direct_declarations(space).next().is_none()
                && self.names_that_fit(space, &self.written_after(origin, space.name())) == 0
        })
    }

    /// The folders around `folder` that may be `#`, outermost first: those with no Link files in the
    /// folder above.
    pub(crate) fn tops(&self, folder: &Folder) -> Vec<Symbol> {
        let is_inner =
            |folder: &Folder| !folder.is_project_root() && self.is_in_linked_folder(folder);
        let tops = (folder.lineage())
            .filter(|top| folder.shares_project_with(&top.namespace) && !is_inner(top));
        let mut tops = Vec::from_iter(tops.map(|top| Symbol::new(&*top.namespace)));
        tops.reverse();
        tops
    }

    /// Whether the folder above has Link files, so that `folder` is loaded as a part of that one.
    pub fn is_in_linked_folder(&self, folder: &Folder) -> bool {
        (folder.parent.as_ref()).is_some_and(|above| self.project.folders.has_linked_files(above))
    }

    /// Resolves a path such as `⎕SE.Link.Fix` by trying each folder or script that is called
    /// `Link`.
    fn under_own_name(
        &self,
        origin: Origin,
        first: &str,
        path: &GlobalPath,
    ) -> impl Iterator<Item = (Symbol, (Resolution, usize))> {
        let spaces = self.spaces_named(origin, first);
        let fits = |space: &&Symbol| match path.names().nth(1) {
            Some(second) => self.member(space, second).is_some(),
            None => !self.is_mere_namesake(origin, space),
        };
        let is_only = spaces.len() == 1 || spaces.iter().filter(fits).count() == 1;
        spaces.into_iter().map(move |space| {
            let is_around =
                space.nearness(&origin.file.folder.namespace) > space.path.matches('/').count();
            let (mut found, defined) = self.descend(origin, space.clone(), path.names().skip(1));
            found.is_guess |= !is_around && !is_only;
            (space, (found, defined + 1))
        })
    }

    /// Resolves a path such as `#.App.Start` by trying the folders that have `Start` but are not
    /// called `App`, such as `src`. The likeliest folder comes first.
    fn under_other_name(
        &self,
        origin: Origin,
        tops: &[Symbol],
        path: &GlobalPath,
    ) -> Vec<(Resolution, usize)> {
        let (first, second) = (path.names().next().unwrap_or_default(), path.names().nth(1));
        let is_real = |space: Symbol| {
            self.folder(&space).is_none()
                || self.names_that_fit(&space, &self.written_after(origin, first)) > 0
        };
        let is_taken = path.anchor == Anchor::Session && SESSION_BUILTINS.contains(&first)
            || (tops.iter()).any(|top| self.member(top, first).is_some_and(is_real));
        if is_taken {
            return Vec::new();
        }
        let in_folder = |folder: &LoadedFolder| {
            let (mut found, defined) =
                self.descend(origin, folder.symbol.clone(), path.names().skip(1));
            found.is_guess |= folder.fitting.max(defined) < MIN_MATCHING_NAMES;
            let is_likely = match second {
                Some(_) => defined > 0 && (!found.is_guess || tops.contains(&folder.symbol)),
                None => !found.is_guess,
            };
            found.is_guess |= folder.is_guess;
            is_likely.then_some((found, defined + 1))
        };
        let folders = self.loaded_as(origin, tops, first);
        folders.iter().filter_map(in_folder).collect()
    }

    /// The folders that have at least half of the names written after `#.first.`, the best first.
    ///
    /// Only the code near `origin` and the nearest such folder give a certain result. Code that is
    /// further away may belong to another project, so a result that depends on it is a guess.
    fn loaded_as(&self, origin: Origin, tops: &[Symbol], first: &str) -> Arc<[LoadedFolder]> {
        let here = &*origin.file.folder.namespace;
        let search = || {
            let written = self.written_after(origin, first);
            let names = written.iter().take(MAX_CANDIDATES).map(|it| &*it.name);
            let mut places = Vec::from_iter(names.flat_map(|it| self.holders_of(origin, tops, it)));
            let mut counts = HashMap::<Symbol, usize>::new();
            (places.iter()).for_each(|place| *counts.entry(place.clone()).or_default() += 1);
            sort_by_nearness(&mut places, origin);
            places.dedup();
            let nearness = places.first().map_or(0, |nearest| nearest.nearness(here));
            let near = match written.partition_point(|member| member.nearness >= nearness) {
                count @ MIN_MATCHING_NAMES.. => &written[..count],
                _ => &written[..],
            };
            // Counting all the names in every folder that defines one of them would be slow.
            let least = near.len().min(MAX_CANDIDATES) / MAX_NAMES_PER_DEFINITION;
            places.retain(|place| counts[place] >= least);
            let mut folders = Vec::from_iter(places.into_iter().filter_map(|symbol| {
                Some(LoadedFolder {
                    fitting: Some(self.names_that_fit(&symbol, near)).filter(|it| *it > 0)?,
                    is_guess: near.len() < written.len()
                        && self.names_that_fit(&symbol, &written) == 0,
                    symbol,
                })
            }));
            folders.sort_by_key(|folder| Reverse(folder.fitting));
            (folders.iter_mut().skip(1)).for_each(|folder| folder.is_guess = true);
            folders.into()
        };
        let key = Symbol::new(here).member(first);
        self.memoised(&self.lookups.loaded_as, &key, search)
    }

    /// The folders of the project that define `name`, and those of `tops` that assign it.
    fn holders_of(&self, origin: Origin, tops: &[Symbol], name: &str) -> Vec<Symbol> {
        let defined = self.defined_in_project(origin, name).into_iter();
        let holders = (defined.chain(self.folders_in_project(origin, name)))
            .filter_map(|symbol| symbol.holder())
            .map(|holder| self.shared_if_folder(&holder))
            .filter(|holder| self.folder(holder).is_some() && origin.file.folder.can_see(holder));
        let tops = tops.iter().filter(|top| self.has_own(top, name));
        holders.chain(tops.cloned()).collect()
    }

    /// The names that the project writes after `#.first.`, those nearest to `origin` first.
    fn written_after(&self, origin: Origin, first: &str) -> Arc<[WrittenMember]> {
        let folder = &origin.file.folder;
        let here = Symbol::new(&*folder.namespace);
        let search = || {
            let units = (self.project.units(Key::Rooted(first)))
                .filter(|unit| folder.shares_project_with(&unit.file.folder.namespace));
            let mut written = Vec::new();
            for unit in units.take(MAX_ROOTED_UNITS) {
                let paths = unit.facts.uses.iter().map(|found| &found.path);
                let rooted = paths.filter(|path| {
                    matches!(path.anchor, Anchor::Root | Anchor::Session)
                        && path.names().next() == Some(first)
                });
                let nearness = Reverse(here.nearness(&unit.file.folder.namespace));
                written.extend(rooted.filter_map(|path| Some((path.names().nth(1)?, nearness))));
            }
            written.retain(|(name, _)| *name != PARENT_NAME);
            written.sort_unstable();
            written.dedup_by_key(|(name, _)| *name);
            written.sort_by_key(|(_, nearness)| *nearness);
            let member = |(name, Reverse(nearness)): (&str, _)| WrittenMember {
                name: name.into(),
                nearness,
            };
            written.into_iter().map(member).collect()
        };
        self.memoised(&self.lookups.written_members, &here.member(first), search)
    }

    /// Whether the folder `place` has `name`. A name that is assigned only through `#` does not
    /// count, since its place is what is being inferred.
    fn has_own(&self, place: &Symbol, name: &str) -> bool {
        let symbol = place.member(name);
        self.folder(&symbol).is_some()
            || self.all_direct_declarations(&symbol).next().is_some()
            || self.in_only_standalone_file(&symbol).is_some()
    }

    /// How many of `written` the folder `place` has, or 0 if it has fewer than half.
    fn names_that_fit(&self, place: &Symbol, written: &[WrittenMember]) -> usize {
        let (most_missing, mut missing) = (written.len() / 2, 0);
        for member in written {
            missing += usize::from(!self.has_own(place, &member.name));
            if missing > most_missing {
                return 0;
            }
        }
        written.len() - missing
    }
}
