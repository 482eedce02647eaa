//! Resolves paths that start with `#` or `⎕SE`. No file records where its project is loaded, so
//! that is inferred from the names in such paths.

use foldhash::HashSet;

use super::keys::Key;
use super::resolver::{MAX_CANDIDATES, Origin, sort_by_nearness};
use crate::summary::path::{Anchor, GlobalPath};
use crate::{Declared, Folder, Resolution, Resolver, Strength, Symbol};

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

impl Resolver<'_> {
    /// Tries each possible starting namespace, and takes the first in which most of `path` is
    /// defined.
    pub(super) fn resolve_rooted(&self, origin: Origin, path: &GlobalPath) -> Resolution {
        // The fallback: names that code assigns in `#` or `⎕SE` itself, outside every folder.
        let outside = Symbol::new(if path.anchor == Anchor::Root {
            "#"
        } else {
            "⎕SE"
        });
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
        let mut direct = tops
            .iter()
            .map(|top| self.descend(origin, top.clone(), path.names()));
        let _ = direct.any(&mut consider)
            || self.under_own_name(origin, first, path).any(&mut consider)
            || self
                .under_other_name(origin, &tops, path)
                .into_iter()
                .any(&mut consider);
        best.0
    }

    /// The folders around `folder` that may be `#`, outermost first: those with no Link files in the
    /// folder above.
    pub(crate) fn tops(&self, folder: &Folder) -> Vec<Symbol> {
        let is_inner = |folder: &Folder| {
            (folder.parent.as_ref())
                .is_some_and(|above| self.project.folders.has_linked_files(above))
        };
        let tops = folder.lineage().filter(|folder| !is_inner(folder));
        let mut tops = Vec::from_iter(tops.map(|top| Symbol::new(&*top.namespace)));
        tops.reverse();
        tops
    }

    /// Resolves a path such as `⎕SE.Link.Fix` by a folder or script that is called `Link`.
    fn under_own_name(
        &self,
        origin: Origin,
        first: &str,
        path: &GlobalPath,
    ) -> impl Iterator<Item = (Resolution, usize)> {
        let spaces = self.spaces_named(origin, first);
        let second = path.names().nth(1);
        let fits =
            |space: &&Symbol| second.is_none_or(|second| self.member(space, second).is_some());
        let is_only = spaces.iter().filter(fits).count() == 1;
        spaces.into_iter().map(move |space| {
            let is_around =
                space.nearness(&origin.file.folder.namespace) > space.path.matches('/').count();
            let (mut found, defined) = self.descend(origin, space, path.names().skip(1));
            found.is_guess |= !is_around && !is_only;
            (found, defined + 1)
        })
    }

    /// Resolves a path such as `#.App.Start` by a folder that has `Start` but another name, like
    /// `src`.
    fn under_other_name(
        &self,
        origin: Origin,
        tops: &[Symbol],
        path: &GlobalPath,
    ) -> Vec<(Resolution, usize)> {
        let mut names = path.names();
        let (Some(first), Some(second)) = (names.next(), names.next()) else {
            return Vec::new();
        };
        let is_taken = path.anchor == Anchor::Session && SESSION_BUILTINS.contains(&first)
            || tops.iter().any(|top| self.member(top, first).is_some());
        if is_taken {
            return Vec::new();
        }
        let declared = self
            .project
            .declared(Key::DeclaresName(second), second)
            .take(MAX_CANDIDATES);
        let defined = declared
            .filter(|found| found.strength() == Strength::Defined)
            .filter_map(Declared::symbol);
        let named = defined.chain(self.project.folders.named(second).take(MAX_CANDIDATES));
        let mut places = Vec::from_iter(
            named
                .filter_map(|symbol| symbol.holder())
                .map(|holder| self.without_loose_folder(&holder)),
        );
        places.retain(|place| self.folder(place).is_some());
        sort_by_nearness(&mut places, origin);
        let in_place = |place: &Symbol| {
            let fitting = self.names_that_fit(place, first);
            let (mut found, defined) = self.descend(origin, place.clone(), path.names().skip(1));
            found.is_guess |= fitting.max(defined) < MIN_MATCHING_NAMES;
            let is_likely = fitting > 0 && (tops.contains(place) || !found.is_guess);
            (is_likely && defined > 0).then_some((found, defined + 1))
        };
        tops.iter().chain(&places).filter_map(in_place).collect()
    }

    /// How many of the names that the project writes after `#.first.` are members of `place`, or 0
    /// if fewer than half are.
    fn names_that_fit(&self, place: &Symbol, first: &str) -> usize {
        let count = || {
            let units = self.project.units(Key::Rooted(first)).take(MAX_CANDIDATES);
            let paths = units
                .flat_map(|unit| &unit.facts.uses)
                .map(|found| &found.path);
            let rooted = paths.filter(|path| {
                matches!(path.anchor, Anchor::Root | Anchor::Session)
                    && path.names().next() == Some(first)
            });
            let seconds = HashSet::from_iter(rooted.filter_map(|path| path.names().nth(1)));
            let fitting = seconds
                .iter()
                .filter(|name| self.member(place, name).is_some())
                .count();
            if 2 * fitting >= seconds.len() {
                fitting
            } else {
                0
            }
        };
        self.memoised(&self.lookups.loaded_as, &place.member(first), count)
    }
}
