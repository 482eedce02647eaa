//! The global that a mention is certain to reach when it runs.

use std::ops::Range;

use super::Inclusion;
use crate::project::keys::Key;
use crate::{Base, Meaning, Mention, Model, Resolution, Symbol};

pub struct Reached<'p> {
    pub symbol: Symbol,
    /// The namespace that has the global. For an included function, that is the including script.
    pub space: Symbol,
    pub inclusion: Option<Inclusion<'p>>,
    /// The namespace that the mention runs in.
    pub here: Symbol,
}

impl<'t> Model<'t> {
    /// The member of a folder or a script that `mention` stands for. `None` if that is a guess, is
    /// private to another class, or may be hidden by the local of a caller.
    ///
    /// `included_in` is the script that the code runs in, if it has included that code. Each caller
    /// that is searched for a local takes one of `callers`.
    pub fn reached(
        &self,
        mention: &Mention<'t>,
        included_in: Option<&Symbol>,
        callers: &mut Range<usize>,
    ) -> Option<Reached<'t>> {
        let (resolver, written_in) = (&self.resolver, self.space_at(mention.token.start)?);
        let here = included_in.unwrap_or(&written_in).clone();
        let (found, holder) = match (included_in, mention.path.base) {
            (None, _) | (_, Base::Root | Base::Session) => match self.meaning(mention) {
                Meaning::Global(found) => (found, self.holder(mention)),
                _ => return None,
            },
            (Some(script), Base::Scope) => self.resolve_in(script, mention)?,
            _ => return None,
        };
        let symbol = found.symbol;
        let is_certain = found.is_defined
            && !found.is_guess
            && !mention.path.through_items
            && resolver.is_in_space(&symbol)
            && self.binders_within(mention, callers)?.is_empty()
            && !self.may_be_local_across_include(mention, &here);
        let owner = symbol.holder().filter(|_| is_certain)?;
        let inclusion = holder.and_then(|holder| resolver.inclusion(&holder, &owner));
        let (space, is_visible) = match &inclusion {
            None => (owner, !resolver.is_hidden_from(&symbol, &here)),
            Some(Inclusion { script, .. }) => {
                let function = (resolver.declarations(&symbol).next())
                    .filter(|found| found.kind().is_code())?;
                let is_public = function.modifiers().is_public || !resolver.is_class(script);
                (script.clone(), is_public || script.path == here.path)
            }
        };
        (is_visible && !self.names.gave_up()).then_some(Reached {
            symbol,
            space,
            inclusion,
            here,
        })
    }

    /// Whether `mention` is in a function that some script includes, and stands for a member of
    /// that script when it runs there.
    pub fn differs_where_included(&self, mention: &Mention<'t>) -> bool {
        let space = (self.names.outermost_function(mention))
            .and_then(|_| self.space_at(mention.token.start));
        let inclusions = space.map(|space| self.resolver.inclusions_of(&space));
        let differs = |inclusion: Inclusion| match mention.path.base {
            Base::Root | Base::Session => false,
            Base::Scope => {
                (self.resolve_in(&inclusion.script, mention)).is_some_and(|(found, _)| {
                    found.is_defined && self.meaning(mention).symbol() != Some(&found.symbol)
                })
            }
            _ => true,
        };
        inclusions.into_iter().flatten().any(differs)
    }

    /// What the path of `mention` would stand for if it were written in `script`, and the namespace
    /// in which its last name is looked up. `None` if the path starts with a local.
    fn resolve_in(
        &self,
        script: &Symbol,
        mention: &Mention<'t>,
    ) -> Option<(Resolution, Option<Symbol>)> {
        self.names
            .start_of(mention)
            .filter(|(start, _)| start.is_global())?;
        let unit = self.file.unit_at(mention.token.start)?;
        let names = Vec::from_iter(
            mention
                .path
                .names
                .iter()
                .map(|it| self.names.text(it.clone())),
        );
        let follow = |count: usize| {
            let names = names[..count].iter().map(|name| &**name);
            self.resolver
                .descend(unit.origin(), script.clone(), names)
                .0
        };
        let holder = self.resolver.referent(&follow(names.len() - 1).symbol).0;
        Some((follow(names.len()), Some(holder)))
    }

    /// Whether a caller on the other side of an `:Include` may have the first name as a local.
    fn may_be_local_across_include(&self, mention: &Mention<'t>, here: &Symbol) -> bool {
        let Some(first) = (mention.path.names.first()).filter(|_| mention.path.base == Base::Scope)
        else {
            return false;
        };
        let (name, resolver) = (self.names.text(first.clone()), &self.resolver);
        let mut others = resolver.sharing_names_with(here);
        if !others.is_empty() {
            others.push(here.clone());
        }
        (others.iter()).any(|space| resolver.project.has(Key::Localises(&space.path, &name)))
    }
}
