//! The base classes of a class, and the namespaces that it includes.

use std::sync::Arc;

use crate::limits::{MAX_CANDIDATES, MAX_RESOLUTION_DEPTH};
use crate::project::keys::Key;
use crate::summary::path::Spelling;
use crate::{Resolver, Symbol};

#[derive(Default)]
pub struct Parents {
    /// The included namespaces come first, since their functions override those of the base class.
    pub all: Vec<Symbol>,
    pub(super) base: Option<Symbol>,
    has_unknown: bool,
}

impl Resolver<'_> {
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
                        // A folder only shares its name with the base class.
                        Some(found)
                            if is_class
                                && self.folder(&found.symbol).is_some()
                                && !self.is_base(&found.symbol) =>
                        {
                            parents.has_unknown = true;
                        }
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
        while let Some(space) = all.get(next).filter(|_| next < MAX_RESOLUTION_DEPTH) {
            let mut parents = self.parents(space).all.clone();
            parents.retain(|parent| !all.contains(parent));
            all.extend(parents);
            next += 1;
        }
        all
    }
}
