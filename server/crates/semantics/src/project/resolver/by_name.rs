//! Finds a name in any namespace of a project.

use std::path::Path;

use super::Origin;
use crate::limits::{MAX_CANDIDATES, MAX_PATH_USERS};
use crate::project::keys::Key;
use crate::summary::path::GlobalPath;
use crate::{Declared, FileInfo, NameKind, Resolver, Strength, Symbol, Unit};

impl<'p> Resolver<'p> {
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

    /// What files, headers and control words define under `name`, in the project of `origin`. The
    /// assignments in functions, of which a common name has many, do not use up the limit.
    pub(crate) fn defined_in_project(&self, origin: Origin, name: &str) -> Vec<Symbol> {
        let declared = self.project.declared(Key::DeclaresName(name), name);
        let defined = declared.take(MAX_PATH_USERS).filter(|found| {
            found.strength() == Strength::Defined
                && (origin.file.folder).shares_project_with(&found.unit.file.folder.namespace)
        });
        Vec::from_iter(defined.take(MAX_CANDIDATES).filter_map(Declared::symbol))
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

    /// The files in the project of `file` that have a mention of `name` which the index cannot
    /// resolve with certainty. A file may be listed more than once.
    pub fn files_unsure_of(&self, file: &FileInfo, name: &str) -> Vec<&'p Path> {
        let is_unsure = |unit: &&Unit| {
            // Most paths spell out a definition, which is quicker to see than to resolve them.
            let spells_definition = |path: &GlobalPath| {
                path.start(&unit.file.folder).is_some_and(|start| {
                    let symbol = Symbol::new([start, &path.names].concat());
                    let mut definitions = self.direct_declarations(&symbol, Strength::Defined);
                    definitions.next().is_some()
                })
            };
            let paths = unit.facts.uses.iter().map(|it| &it.path);
            paths
                .filter(|path| path.is_named(name) && !spells_definition(path))
                .any(|path| {
                    self.resolve(unit.origin(), path)
                        .is_none_or(|it| !it.is_certain())
                })
        };
        let units = (self.project.units(Key::Mentions(name))).filter(|other| {
            file.folder
                .shares_project_with(&other.file.folder.namespace)
        });
        units
            .filter(is_unsure)
            .map(|other| &*other.file.path)
            .collect()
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
