//! Whether a missing name may be a package that Tatin, Cider or Acre loads.

use std::path::Path;

use aplan_semantics::Symbol;
use aplan_semantics::summary::path::Anchor;

use super::Missing;

/// The libraries that come with Dyalog, which code often expects its user to have loaded.
const LIBRARIES: [&str; 6] = [
    "APLProcess",
    "Causeway",
    "Conga",
    "DRC",
    "HttpCommand",
    "SQA",
];

impl Missing<'_, '_> {
    /// `miscounted` is what the project has of this name after another number of `##.`. If there is
    /// one, a package counts only in the namespace that it is loaded into.
    pub(super) fn may_be_package(&self, miscounted: Option<&Symbol>) -> bool {
        let packages = &self.context.analysis.settings.packages;
        // No package is loaded into a class. But `#.App` may be the namespace around the class `App`.
        let is_relative = !self.is_bare() && matches!(self.global.path.anchor, Anchor::Folder(_));
        if is_relative && (self.space.as_ref()).is_some_and(|it| self.resolver.is_class(it)) {
            return false;
        }
        let folder = self.space.as_ref().and_then(|it| self.resolver.folder(it));
        let is_here = |target: &Path| folder.is_none_or(|folder| folder.path == target);
        let is_miscounted = miscounted.is_some_and(|it| self.is_defined(it));
        let is_listed = packages.named(self.name).any(|it| match &it.loaded_into {
            Some(target) => !is_miscounted || is_here(target),
            None => !is_miscounted || self.is_bare(),
        });
        let has_member = |place: &Symbol| {
            (self.members_read()).any(|name| self.resolver.member(place, name).is_some())
        };
        let is_of_dyalog = LIBRARIES.contains(&self.name) && !is_miscounted;
        let has_unlisted = is_of_dyalog
            || packages.has_unlisted_anywhere
            || packages.unlisted_in.iter().any(|target| is_here(target));
        let is_used_like_package = self.mention.is_qualifier
            || !is_miscounted && !self.is_bare() && !self.mention.may_be_applied();
        let may_be_unlisted = has_unlisted
            && is_used_like_package
            && (is_of_dyalog || packages.own_name.as_deref() != Some(self.name))
            && self.name.starts_with(char::is_uppercase)
            && !miscounted.is_some_and(has_member);
        // Cider makes the namespace that is to hold packages, if no folder does.
        let holds_packages = !is_miscounted
            && packages.holders.iter().any(|it| it == self.name)
            && (!packages.unlisted_in.is_empty()
                || self.members_read().all(|name| {
                    packages.named(name).next().is_some()
                        || packages.holders.iter().any(|it| it == name)
                }));
        is_listed || may_be_unlisted || holds_packages
    }
}
