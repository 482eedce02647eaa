//! Link keeps a namespace as a folder, and each of its names as a file.

mod folders;

use std::path::{Path, PathBuf};

use aplan_grammar::{FileKind, Span};

pub(crate) use folders::{Folders, Home, defined_name};

use super::names::{Address, Definition, Mention, Names, Owner, Usage};
use crate::Analysis;

/// A name that an array file of a Link folder defines.
pub(crate) struct Linked {
    /// The name or dotted path in the document that was asked about.
    pub span: Span,
    pub title: String,
    /// Of the array file.
    pub analysis: Analysis,
    /// A member's value in that file, or `None` for the whole of it.
    pub expression: Option<Span>,
}

impl Analysis {
    pub(crate) fn linked(&self, offset: usize) -> Option<Linked> {
        let names = Names::quick(self);
        let (mention, address) = names.target(offset)?;
        if mention.usage.defines() || mention.path.through_items {
            return None;
        }
        let (analysis, there) = self.elsewhere(&Folders::new(self), &address)?;
        let is_array = matches!(
            analysis.tree.kind(),
            FileKind::Array | FileKind::PlainText(_)
        );
        if !is_array || is_overridden(&names, &mention, &address) || names.gave_up() {
            return None;
        }
        let expression = match there.names.len() {
            1 => None,
            _ => match &*Names::quick(&analysis).definitions(&there) {
                [only] if !only.is_of_item => Some(only.value.as_ref()?.span()),
                _ => return None,
            },
        };
        let span = mention.path.start..mention.token.end;
        Some(Linked {
            title: names.text(span.clone()).into(),
            span,
            analysis,
            expression,
        })
    }

    /// The other file that defines `address`, and what it is called there.
    pub(crate) fn elsewhere(
        &self,
        folders: &Folders,
        address: &Address,
    ) -> Option<(Self, Address)> {
        let Home {
            path,
            is_file,
            names,
        } = folders.home(self.path.as_deref()?, address)?;
        if !is_file || Some(&path) == self.path.as_ref() {
            return None;
        }
        let first = defined_name(&path)?;
        let there = Address {
            owner: Owner::Folder(0),
            names: [first].into_iter().chain(names).collect(),
        };
        Some((self.neighbour(path)?, there))
    }

    pub(crate) fn neighbour(&self, path: PathBuf) -> Option<Self> {
        let source = self.workspace.source(&path)?;
        let analysis = Self::new(&source, self.settings.clone(), self.cancelled.clone())?;
        Some(analysis.located(path, self.workspace.clone()))
    }

    /// The name that Link would give to the contents of this file.
    pub(crate) fn defined_name(&self) -> Option<String> {
        self.path.as_deref().and_then(defined_name)
    }

    pub(crate) fn folder(&self) -> Option<&Path> {
        self.path.as_deref()?.parent()
    }
}

/// Whether the text gives the name, or one before it in its path, a value of its own that
/// `mention` may see: outside any function, or earlier in the same one.
pub(crate) fn is_overridden<'t>(
    names: &Names<'t>,
    mention: &Mention<'t>,
    address: &Address,
) -> bool {
    let own = names.outermost_function(mention);
    let overrides = |definition: &Definition<'t>| {
        let there = names.mention_at(definition.name.start);
        let function = there.and_then(|there| names.outermost_function(&there));
        let is_made = definition.expression.end <= mention.token.start;
        matches!(definition.usage, Usage::Declared(_))
            || if function == own {
                is_made
            } else {
                function.is_none()
            }
    };
    let mut prefixes = (1..=address.names.len()).map(|count| address.prefix(count));
    prefixes.any(|prefix| names.definitions(&prefix).iter().any(overrides))
}
