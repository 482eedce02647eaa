//! What code reaches through a reference to a folder or a script, where no mention spells the path.

use super::{Inclusion, Reached};
use crate::limits::MAX_CANDIDATES;
use crate::project::keys::Key;
use crate::summary::path::PARENT_NAME;
use crate::{Declared, Resolver, Strength, Symbol, Unit};

impl<'p> Resolver<'p> {
    /// The member `name` of `space`. `None` if a function there has a local that may hide it.
    pub fn reached_by_name(&self, space: &Symbol, name: &str) -> Option<Reached<'p>> {
        let member = self.member(space, name)?;
        let is_own = member.holder()?.path == space.path;
        let is_hidden = self.project.has(Key::Localises(&space.path, name));
        (is_own && !is_hidden).then(|| Reached::plainly(member, space))
    }

    /// The functions and operators that the `:Include` statement `unit` brings in.
    pub fn reached_by_inclusion(&self, unit: &'p Unit) -> Option<Vec<Reached<'p>>> {
        let (included, script) = (self.included_by(unit)?, unit.namespace());
        (self.is_fully_indexed(&included) && self.parents(&included).all.is_empty())
            .then_some(())?;
        let functions = self.members(&included).filter(|it| it.kind().is_code());
        let mut symbols = Vec::from_iter(functions.filter_map(Declared::symbol));
        symbols.sort_by(|one, other| one.path.cmp(&other.path));
        symbols.dedup();
        let reached = |symbol| Reached {
            inclusion: Some(Inclusion {
                script: script.clone(),
                statement: unit,
            }),
            ..Reached::plainly(symbol, &script)
        };
        Some(symbols.into_iter().map(reached).collect())
    }

    /// What `##` stands for in `space`.
    pub fn parent_space(&self, space: &Symbol) -> Option<Symbol> {
        self.member(space, PARENT_NAME)
    }

    /// A unit that runs under the system variables of the folder or script `space`.
    pub fn unit_in(&self, space: &Symbol) -> Option<&'p Unit> {
        let units = self.project.units(Key::DeclaresIn(&space.path));
        let is_inside = |unit: &&Unit| {
            let mut names = unit.declared();
            unit.space() == space.path
                && (!unit.file.is_standalone || !unit.facts.scripts.is_empty())
                && names.all(|it| it.strength() != Strength::Defined || !it.kind().is_space())
        };
        units.take(MAX_CANDIDATES).find(is_inside)
    }

    /// The name of `space` if the top folder of its project is loaded as `#`.
    pub fn full_name(&self, space: &Symbol) -> String {
        let spaces = std::iter::successors(Some(space.clone()), |it| self.parent_space(it));
        let is_below_top = |it: &Symbol| {
            let is_top = |folder: &crate::Folder| folder.is_configured || folder.is_project_root();
            self.parent_space(it).is_some() && !self.folder(it).is_some_and(is_top)
        };
        let names = spaces.take_while(is_below_top);
        let path = names.fold(String::new(), |path, it| format!(".{}{path}", it.name()));
        format!("#{path}")
    }
}

impl Reached<'_> {
    /// `symbol` as a member of `space`, reached from there.
    pub fn plainly(symbol: Symbol, space: &Symbol) -> Self {
        Self {
            symbol,
            space: space.clone(),
            inclusion: None,
            here: space.clone(),
        }
    }
}
