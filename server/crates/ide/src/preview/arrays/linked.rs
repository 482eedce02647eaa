//! A name that an array file of a Link folder defines. The file is viewed in place, so this shows
//! arrays that are too long to evaluate, or known only in part. Whether the name has the file's
//! value is decided as it is for evaluation, by [`aplan_semantics::project::constants`].

use aplan_eval::{Assumption, Viewer};
use aplan_grammar::{Span, TokenKind};
use aplan_semantics::{Meaning, NameKind, Strength};

use crate::Analysis;
use crate::limits::MAX_SEARCHED_CALLERS;

pub(crate) struct Linked {
    /// The name or dotted path in the document that was asked about.
    pub span: Span,
    pub title: String,
    /// The name that the array file defines.
    pub name: Assumption,
    /// The analysis of the array file.
    pub analysis: Analysis,
    /// A member's value in that file, or `None` for the whole of it.
    pub expression: Option<Span>,
}

impl Analysis {
    /// The array file whose value the name or the arrow at `offset` has. In `r←Codes`, that is all
    /// three, and a later `r` too.
    pub(crate) fn linked_at(&self, viewer: &Viewer, offset: usize) -> Option<Linked> {
        let token = self.tree.token_at(offset)?;
        if token.kind == TokenKind::Glyph('←') {
            let value = self.innermost_statement(viewer, offset)?;
            let is_wanted = !value.is_known() && token.end <= value.span.start;
            let linked = is_wanted.then(|| self.linked_by(viewer, value.span))??;
            let span = token.span();
            return Some(Linked { span, ..linked });
        }
        let Some(name) = self.name_at(viewer, offset) else {
            return self.linked(offset);
        };
        match name.is_known() {
            true if name.shown.outside.is_empty() => None,
            true => self.linked(offset),
            false => self.linked_by(viewer, name.span),
        }
    }

    /// The array file that the path at `span` names, or that was assigned to it.
    fn linked_by(&self, viewer: &Viewer, span: Span) -> Option<Linked> {
        let origin = viewer.traced(span.clone()).and_then(|it| it.origin.clone());
        let named = |path: Span| self.linked(path.end).filter(|it| it.span == path);
        let linked = named(span.clone()).or_else(|| named(origin?))?;
        Some(Linked {
            title: self.tree.reader().text(span.clone()).into(),
            span,
            ..linked
        })
    }

    pub(crate) fn linked(&self, offset: usize) -> Option<Linked> {
        let names = self.names();
        let (mention, address) = names.target(offset)?;
        let is_plain =
            address.is_global() && !mention.usage.defines() && !mention.path.through_items;
        if !is_plain || self.path.is_none() || !self.snapshot().is_complete {
            return None;
        }
        let model = self.model(names);
        let Meaning::Global(found) = model.meaning(&mention) else {
            return None;
        };
        let mut homes = model.resolver.homes(&found.symbol);
        homes.retain(|home| home.declared.strength() == Strength::Defined);
        let [home] = &homes[..] else {
            return None;
        };
        let (path, array) = (&*home.declared.unit.file.path, home.declared.symbol()?);
        if home.declared.kind() != NameKind::Array || self.path.as_deref() == Some(path) {
            return None;
        }
        // The path may name the array and go on to a member, or start at an alias of it.
        let mut mentions =
            (mention.path.names.iter()).filter_map(|it| model.names.mention_at(it.start));
        let own = mentions.find(|it| model.meaning(it).symbol() == Some(&array));
        let is_reached = own.is_none_or(|own| {
            !model.differs_where_included(&own)
                && (model.reached(&own, None, &mut (0..MAX_SEARCHED_CALLERS))).is_some()
        });
        if found.is_guess || !is_reached || model.resolver.constant(&array).is_err() {
            return None;
        }
        let analysis = self.neighbour_in_its_folder(path)?;
        let expression = match &*analysis.names().definitions(&home.address) {
            _ if home.is_exact => None,
            [only] if !only.is_of_item => Some(only.value.as_ref()?.span()),
            _ => return None,
        };
        let span = mention.path.start..mention.token.end;
        Some(Linked {
            title: model.names.text(span.clone()).into(),
            name: Assumption::Initial(home.declared.name().into()),
            span,
            analysis,
            expression,
        })
    }
}
