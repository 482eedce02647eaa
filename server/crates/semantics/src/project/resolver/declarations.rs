//! Where a symbol is declared, and what a namespace declares.

use crate::limits::MAX_CANDIDATES;
use crate::project::keys::Key;
use crate::summary::path::Spelling;
use crate::{Address, Declared, Folder, Resolver, Strength, Symbol, Unit};

/// Where a symbol is declared: a declaration of it or of a value that contains it, and the symbol's
/// address within that file.
pub struct Home<'p> {
    pub declared: Declared<'p>,
    pub address: Address,
    /// Whether the declaration is of the symbol itself.
    pub is_exact: bool,
}

impl<'p> Resolver<'p> {
    /// Finds `symbol` in a file of statements, if only one defines it. Other files can use it once
    /// that file has run.
    pub fn in_only_standalone_file(&self, symbol: &Symbol) -> Option<Symbol> {
        let all = self.project.declared(
            Key::Declares(&symbol.path, Strength::Defined),
            symbol.name(),
        );
        let mut all = (all.take(MAX_CANDIDATES).filter_map(Declared::symbol))
            .filter(|found| found.path == symbol.path);
        let first = all.next().filter(|_| symbol.standalone_file.is_none())?;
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
            .filter(|found| !found.declaration.may_be_modifier || !self.has_function(symbol))
    }

    /// Whether a file or a script defines a function at the path of `symbol`.
    fn has_function(&self, symbol: &Symbol) -> bool {
        let key = Key::Declares(&symbol.path, Strength::Defined);
        let mut declared = self
            .project
            .declared(key, symbol.name())
            .take(MAX_CANDIDATES);
        declared.any(|found| found.kind().is_code() && found.spells(&Symbol::new(&symbol.path)))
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

    pub fn folder(&self, symbol: &Symbol) -> Option<&'p Folder> {
        self.project.folders.get(symbol)
    }

    /// Whether `symbol` is a folder or a script, rather than a value.
    pub fn is_space(&self, symbol: &Symbol) -> bool {
        let symbol = &self.shared_if_folder(symbol);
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

    /// Drops `standalone_file` if `symbol` is a folder: all files share a folder, even files of
    /// statements.
    pub fn shared_if_folder(&self, symbol: &Symbol) -> Symbol {
        let shared = Symbol::new(&symbol.path);
        if self.folder(&shared).is_some() {
            shared
        } else {
            symbol.clone()
        }
    }

    /// The declarations of `symbol`, then those of each variable or array that holds it.
    pub fn homes(&self, symbol: &Symbol) -> Vec<Home<'p>> {
        let holders = symbol.self_and_holders();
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
        let ancestry = self.ancestry(space).into_iter().enumerate();
        let ancestry = ancestry.map(|(index, it)| (index > 0 && !self.is_base(&it), it));
        Vec::from_iter(ancestry)
            .into_iter()
            .flat_map(move |(is_included, space)| {
                let all = project
                    .units(Key::DeclaresIn(&space.path))
                    .flat_map(Unit::declared);
                all.filter(move |found| {
                    let path = &found.declaration.path;
                    let start = path.start(&found.unit.file.folder);
                    (!is_included || found.is_included_with_its_namespace())
                        && start.is_some_and(|start| {
                            space.path.strip_prefix(start) == Some(path.holder_names())
                        })
                })
            })
    }

    /// The names of the folders directly in `space`.
    pub fn subfolders(&self, space: &Symbol) -> impl Iterator<Item = &'p str> + use<'p> {
        self.project.folders.inside(space)
    }
}
