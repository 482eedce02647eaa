//! Finds the other mentions of a name or a member: near the cursor, or in the whole project.

use std::sync::atomic::Ordering;

use aplan_grammar::Span;

use super::link::Folders;
use super::names::{Address, Names, Sought, Usage, until};
use crate::{Analysis, Location};

const MAX_REFERENCES: usize = 10_000;

/// How far from the cursor mentions are highlighted, in bytes.
const HIGHLIGHT_REACH: usize = 32 << 10;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Highlight {
    pub span: Span,
    /// Whether the name is declared or assigned here.
    pub is_write: bool,
}

impl Analysis {
    /// With the definitions. Those in this document come first.
    pub fn references(&self, offset: usize) -> Vec<Location> {
        let names = Names::thorough(self);
        let Some((_, address)) = names.target(offset) else {
            return Vec::new();
        };
        let folders = Folders::new(self);
        let home_from =
            |file: &Self, address: &Address| folders.home(file.path.as_deref()?, address);
        let home = home_from(self, &address);
        let mut found = Vec::new();
        let mut search = |names: &Names| {
            let file = names.analysis;
            let range = if home.is_some() {
                names.whole()
            } else {
                names.extent(&address)
            };
            names.visit(range, Sought::Named(address.name()), |mention| {
                let is_same = names.address(&mention).is_some_and(|other| match home {
                    Some(_) => home_from(file, &other) == home,
                    None => other == address,
                });
                found.extend(is_same.then(|| self.location(file, mention.token.span())));
                until(found.len() >= MAX_REFERENCES)
            });
            until(found.len() >= MAX_REFERENCES)
        };
        if search(&names).is_continue() && home.is_some() {
            let mut others = self.files_mentioning(&folders, address.name());
            let _ = others.try_for_each(|file| search(&Names::thorough(&file)));
        }
        found
    }

    pub fn highlights(&self, offset: usize) -> Vec<Highlight> {
        let names = Names::quick(self).near(&(offset..offset));
        let Some((_, address)) = names.target(offset) else {
            return Vec::new();
        };
        let extent = names.extent(&address);
        let start = extent.start.max(offset.saturating_sub(HIGHLIGHT_REACH));
        let mentions = names.uses(&address, start..extent.end.min(offset + HIGHLIGHT_REACH));
        let highlights = mentions.iter().map(|mention| Highlight {
            span: mention.token.span(),
            is_write: mention.usage.defines() || mention.usage == Usage::Modified,
        });
        highlights.filter(|_| !names.gave_up()).collect()
    }

    /// The project's other files that have `name` anywhere in their text.
    pub(crate) fn files_mentioning(
        &self,
        folders: &Folders,
        name: &str,
    ) -> impl Iterator<Item = Self> {
        let project = self
            .folder()
            .map(|folder| folders.project(folder).to_owned());
        let paths = project.map(|project| self.workspace.paths_in(&project, &self.settings));
        let mentions = move |path: &std::path::PathBuf| {
            let source = self.workspace.source(path);
            source.is_some_and(|source| String::from(source.text()).contains(name))
        };
        (paths.into_iter().flatten())
            .take_while(|_| !self.cancelled.load(Ordering::Relaxed))
            .filter(move |path| Some(path) != self.path.as_ref() && mentions(path))
            .filter_map(|path| self.neighbour(path))
    }
}
