//! A name can be renamed only if each mention of it in scope plainly is or is not the same one.

use super::{Renaming, Verdict};
use crate::navigation::link::Folders;
use crate::navigation::names::{Mention, Sought, Usage};

impl<'t> Renaming<'_, 't> {
    pub(super) fn check_variable(&self) -> Verdict {
        let (names, name) = (self.names, self.address.name());
        let mentions = names.mentions(self.scope.clone(), Sought::Named(name), usize::MAX);
        let is_other =
            |mention: &Mention<'t>| names.address(mention).as_ref() != Some(&self.address);
        let other = mentions
            .iter()
            .find(|mention| mention.is_bare() && is_other(mention));
        let (is_function, is_reused) = (self.is_function(), other.is_some() || self.is_global());
        for mention in mentions
            .iter()
            .filter(|mention| mention.usage != Usage::Key)
        {
            let is_in_dfn = mention.dfns().next().is_some();
            let doubt = match mention.is_bare() {
                true if is_reused && names.is_early(mention) => {
                    "is read before its dfn assigns it, so it may be another"
                }
                true if mention.usage == Usage::Stranded && is_in_dfn && !is_function => {
                    "may be assigned or applied, which decides whose it is"
                }
                false if is_function && is_other(mention) => {
                    "may be a member or the right side of an inner product"
                }
                _ => continue,
            };
            let line = self.line(mention.token.start);
            return Err(format!("`{name}` on line {line} {doubt}."));
        }
        if let Some(other) = other.filter(|_| !self.address.is_local()) {
            let line = self.line(other.token.start);
            return Err(format!(
                "Line {line} has another `{name}`, which may stand in for this one while a function runs."
            ));
        }
        if let Some(new) = self.new {
            let taken = names.mentions(names.extent(&self.address), Sought::Named(new), usize::MAX);
            if let Some(clash) = taken.iter().find(|mention| mention.is_bare()) {
                let line = self.line(clash.token.start);
                return Err(format!("`{new}` is already used on line {line}."));
            }
        }
        let watched: Vec<&str> = [name].into_iter().chain(self.new).collect();
        self.check_reach(&watched, &watched)
    }

    fn is_function(&self) -> bool {
        let tradfn = self
            .uses
            .first()
            .and_then(|first| self.names.tradfn_of(first));
        let operands = tradfn
            .as_ref()
            .map_or(&[][..], |tradfn| &tradfn.header.operands);
        let definitions = self.names.definitions(&self.address);
        definitions.iter().any(|found| {
            found.has_function()
                || matches!(found.usage, Usage::Declared(_))
                || operands.iter().any(|operand| operand.span() == found.name)
        })
    }

    /// Whether this file or its folder defines the same name for the code in scope.
    fn is_global(&self) -> bool {
        let (analysis, space) = (self.names.analysis, self.names.space_at(self.scope.start));
        let global = space.map(|space| space.with_name(self.address.name()));
        global.is_none_or(|global| {
            !self.names.definitions(&global).is_empty()
                || analysis
                    .elsewhere(&Folders::new(analysis), &global)
                    .is_some()
        })
    }
}
