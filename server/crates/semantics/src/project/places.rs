//! Finds where the project does define a name that a path fails to reach, so that a warning can say
//! so.

use super::keys::Key;
use super::resolver::sort_by_nearness;
use crate::limits::{MAX_CANDIDATES, MAX_PATH_USERS};
use crate::summary::path::Anchor;
use crate::{Declared, Resolver, Symbol, Unit};

impl Resolver<'_> {
    /// The files, folders and members of scripts that are called `name` in the project of `unit`,
    /// nearest first.
    pub fn places_of(&self, unit: &Unit, name: &str) -> Vec<Symbol> {
        let defined = self.defined_in_project(unit.origin(), name).into_iter();
        let symbols = defined.filter(|it| !it.is_standalone());
        let mut all = Vec::from_iter(symbols.chain(self.folders_in_project(unit.origin(), name)));
        sort_by_nearness(&mut all, unit.origin());
        all.dedup();
        all
    }

    /// Finds `name` in the namespace of `unit` and in those around it, nearest first. Another number
    /// of `##.` would reach it there.
    pub fn places_around(&self, unit: &Unit, name: &str) -> impl Iterator<Item = Symbol> {
        let outer = |space: &Symbol| {
            space
                .holder()
                .filter(|_| !self.folder(space).is_some_and(|it| it.is_top()))
        };
        let spaces = std::iter::successors(Some(unit.namespace()), outer);
        spaces.filter_map(move |space| self.member(&space, name).filter(|it| !it.is_standalone()))
    }

    /// The relative path from the code of `unit` to `symbol`, such as `##.Utils.Trim`. `None` if no
    /// namespace that aplan knows holds both.
    pub fn path_to(&self, unit: &Unit, symbol: &Symbol) -> Option<String> {
        let (mut space, mut path) = (unit.namespace(), String::new());
        loop {
            if let Some(rest) = self.path_within(&space, symbol) {
                return Some(path + &rest);
            }
            let is_top = self.folder(&space).is_some_and(|it| it.is_top());
            space = space.holder().filter(|_| !is_top)?;
            path += "##.";
        }
    }

    /// The dotted path that leads from `space` down to `symbol`.
    pub fn path_within(&self, space: &Symbol, symbol: &Symbol) -> Option<String> {
        let rest = symbol.path.strip_prefix(&space.path)?.strip_prefix('/')?;
        let steps = symbol.self_and_holders();
        let mut steps = steps.take_while(|step| step.path != space.path);
        let is_reachable = steps.all(|step| !self.folder(&step).is_some_and(|it| it.is_top()));
        is_reachable.then(|| rest.replace('/', "."))
    }

    /// Whether the project's code reaches into `folder` by relative paths, which shows that the
    /// folder is loaded as one namespace.
    pub fn is_reached_by_paths(&self, folder: &Symbol) -> bool {
        let mut inner = self.subfolders(folder).take(MAX_CANDIDATES);
        inner.any(|name| self.project.has(Key::Uses(&folder.member(name).path)))
    }

    /// The outermost of the folders around `unit` that may be `#`.
    pub fn outermost_folder(&self, unit: &Unit) -> Option<Symbol> {
        self.tops(&unit.file.folder).into_iter().next()
    }

    /// The folder that is evidently `#`, because the project's code writes `#.` before several of
    /// its members.
    pub fn evident_root(&self, unit: &Unit) -> Option<Symbol> {
        let is_root = |top: &Symbol| {
            let names = self
                .members(top)
                .map(Declared::name)
                .chain(self.subfolders(top));
            let mut used = names.filter(|name| self.project.has(Key::Rooted(name)));
            let is_linked = self
                .folder(top)
                .is_some_and(|it| self.project.is_linked(it));
            used.next()
                .is_some_and(|first| is_linked || used.any(|other| other != first))
        };
        self.project
            .memoised(("root", &unit.file.folder.namespace), || {
                self.tops(&unit.file.folder).into_iter().find(is_root)
            })
    }

    /// How many of the names that the project writes after `#.first.` or `⎕SE.first.` are members of
    /// `space`, and how many are not.
    pub fn fit_of_rooted_paths(
        &self,
        anchor: Anchor,
        first: &str,
        space: &Symbol,
    ) -> (usize, usize) {
        self.project.memoised(("fit", anchor, first, space), || {
            let units = self.project.units(Key::Rooted(first));
            let units = units
                .filter(|unit| unit.file.folder.can_see(space))
                .take(MAX_PATH_USERS);
            let paths = units.flat_map(|unit| &unit.facts.uses).map(|it| &it.path);
            let paths = paths.filter(|it| it.anchor == anchor && it.names().next() == Some(first));
            let names = foldhash::HashSet::from_iter(paths.filter_map(|it| it.names().nth(1)));
            let members = names
                .iter()
                .filter(|name| self.member(space, name).is_some());
            let count = members.count();
            (count, names.len() - count)
        })
    }
}
