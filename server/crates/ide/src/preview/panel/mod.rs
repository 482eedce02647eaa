//! The panel: the whole array at the cursor, as text or as a grid, to sort, search, plot and copy.

mod cache;
#[cfg(test)]
mod column_tests;
mod copy;
mod edit;
mod filter;
mod find;
mod grid;
mod order;
mod page;
mod plot;
mod scan;
mod summaries;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::sync::Arc;

use aplan_array::View;
use aplan_display::{Headings, Options, Style, visible};
use aplan_eval::{Budget, Shown, Viewer, constant};
use aplan_grammar::{FileKind, Span};

use crate::Analysis;
pub use crate::columns::CellKind;
use crate::preview::arrays::{Cursor, Subject};
use crate::preview::notes::{notes, plain};
use crate::preview::summary::{summary, summary_of};
pub use cache::PanelCache;
pub use copy::{SelectedCells, TextFormat};
pub use edit::GridChange;
pub use filter::Condition;
pub use find::{CellSearch, Found};
pub use grid::{Grid, GridCell, GridRow};
pub use order::Sort;
pub use page::{ArrayCell, ArrayPage};
pub use plot::{HeatMap, LinePlot, Picture, Plot, PlotKind, PlotQuery, Series};
pub use summaries::{ColumnSummary, OddCells, Statistics};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathStep {
    /// In ravel order, from 0.
    Item(usize),
    Member(String),
}

/// An array within the outermost one at `offset`, and how to show it.
#[derive(Clone, Default)]
pub struct ArrayQuery {
    pub offset: usize,
    pub path: Vec<PathStep>,
    pub style: Option<Style>,
    pub precision: Option<usize>,
    /// The order of a grid's rows.
    pub sort: Option<Sort>,
    /// The conditions that a grid's rows must meet.
    pub filter: Vec<Condition>,
    /// By default, the setting decides.
    pub headings: Option<Headings>,
    /// An offset whose cell the answer should name.
    pub cursor: Option<usize>,
    pub cache: Arc<PanelCache>,
    /// Called with the percentage of rows that a long scan has read.
    pub progress: Option<Arc<dyn Fn(u32) + Send + Sync>>,
}

/// What every view of the panel says above the array.
#[derive(Clone, Debug)]
pub struct ArrayHeading {
    /// The source of the outermost array.
    pub span: Span,
    pub title: String,
    pub summary: String,
    /// Why a part is unknown, and what the rest assumes. Plain text.
    pub notes: Vec<String>,
}

/// A cell's source, and the path that opens it.
#[derive(Clone, Debug, Default)]
pub struct CellLink {
    pub source: Option<Span>,
    /// Present if the cell can be opened.
    pub path: Option<Vec<PathStep>>,
}

/// The array that a query leads to.
struct Inspected<'a, 't> {
    analysis: &'a Analysis,
    query: &'a ArrayQuery,
    /// The source span of the outermost array, which `shown` describes too.
    span: Span,
    shown: Shown,
    cursor: Cursor<'t>,
    /// False if the array is written in another file.
    is_local: bool,
}

impl Analysis {
    fn inspect<T>(&self, query: &ArrayQuery, answer: impl FnOnce(&Inspected) -> T) -> Option<T> {
        if !self.is_dyalog() {
            return None;
        }
        let viewer = self.cached_viewer(query);
        let linked = OnceCell::new();
        let (subject, is_local) = self.cached_subject(query, &viewer, || {
            let offset = query.offset;
            if let Some(result) = self.result_before(&viewer, offset) {
                return Some((result, true));
            }
            let named = self.name_at(&viewer, offset).filter(Subject::is_known);
            let linked = linked.get_or_init(|| self.linked_at(&viewer, offset));
            if let Some(in_other_file) = linked.as_ref().and_then(|linked| linked.subject()) {
                return Some((in_other_file, false));
            }
            let local = (named.or_else(|| self.plain_text_subject(&viewer)))
                .or_else(|| self.written_at(&viewer, offset))
                .or_else(|| self.long_strand_at(&viewer, offset))?;
            Some((local, true))
        })?;
        let mut cursor = subject.cursor;
        for step in &query.path {
            cursor = match step {
                PathStep::Item(index) => cursor.item(*index)?,
                PathStep::Member(name) => cursor.member(name)?,
            };
        }
        Some(answer(&Inspected {
            analysis: self,
            query,
            span: subject.span,
            shown: subject.shown,
            cursor,
            is_local,
        }))
    }

    /// The literal at `offset`, or else the value of its statement.
    fn written_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let statement = || self.statement_at(viewer, offset).filter(Subject::is_known);
        let literal = || self.literal_at(viewer, offset).filter(Subject::is_known);
        let is_array_file = self.tree.kind() == FileKind::Array;
        (is_array_file.then(statement).flatten())
            .or_else(|| literal().filter(|subject| subject.cursor.is_notation()))
            .or_else(statement)
            .or_else(literal)
    }

    /// A strand of plain data that is too long to evaluate on each keystroke, or a name for one.
    /// Only the panel builds it, since the panel keeps it.
    fn long_strand_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let mut subject =
            (self.name_at(viewer, offset)).or_else(|| self.statement_at(viewer, offset))?;
        let parts = (subject.cursor.parts()).filter(|parts| parts.content_flags().only_data())?;
        let mut budget = Budget::for_item(parts.span().len(), self.cancelled.clone());
        let system = subject.shown.system;
        let value = constant(parts, subject.cursor.reader(), system, &mut budget)
            .outcome
            .ok()?;
        subject.shown = Shown::known(value.into(), system);
        subject.cursor.view = subject.shown.view.clone();
        Some(subject)
    }
}

impl<'t> Inspected<'_, 't> {
    fn options(&self) -> Options {
        let (query, view) = (self.query, &self.cursor.view);
        Options {
            headings: self.headings(),
            ..(self.analysis).display_options(&self.shown, view, query.style, query.precision)
        }
    }

    fn headings(&self) -> Headings {
        (self.query.headings).unwrap_or(self.analysis.settings.headings)
    }

    /// The heading. Its notes on unknown items start from `first_item`.
    fn heading(&self, first_item: usize) -> ArrayHeading {
        let notes = notes(&self.shown, &self.cursor.view, first_item);
        ArrayHeading {
            span: self.span.clone(),
            title: visible(&self.cursor.path).into(),
            summary: match self.query.path.is_empty() {
                true => summary_of(&self.shown),
                false => summary(&self.cursor.view),
            },
            notes: notes.iter().map(|note| plain(note)).collect(),
        }
    }

    /// The index at each depth of the item that is written at the query's cursor.
    fn focus(&self) -> Vec<usize> {
        let offset = self.query.cursor.filter(|_| self.is_local);
        let inwards = |cursor: &Cursor<'t>| cursor.towards(offset?);
        let trail = std::iter::successors(inwards(&self.cursor), inwards);
        trail.map(|cursor| cursor.index).collect()
    }

    /// The link for the item or member at `index`, or for a `member` of that. `latest` caches the
    /// item, since the cells of a record follow one another.
    fn link(
        &self,
        index: usize,
        member: Option<usize>,
        latest: &mut Option<Cursor<'t>>,
    ) -> CellLink {
        if self.analysis.is_cancelled() {
            return CellLink::default();
        }
        let same = latest.take().filter(|item| item.index == index);
        *latest = same.or_else(|| self.cursor.item(index));
        let Some(item) = latest else {
            return CellLink::default();
        };
        let inner = member.and_then(|member| item.item(member));
        let target = inner.as_ref().unwrap_or(item);
        let written = target.written.as_ref().filter(|_| self.is_local);
        let path = || {
            let steps = [Some(step(&self.cursor.view, index))].into_iter();
            let steps = steps.chain([member.map(|member| step(&item.view, member))]);
            Vec::from_iter(self.query.path.iter().cloned().chain(steps.flatten()))
        };
        CellLink {
            source: written.map(|written| written.span.clone()),
            path: can_open(&target.view).then(path),
        }
    }
}

fn step(view: &View, index: usize) -> PathStep {
    match view.member(index) {
        Some((name, _)) => PathStep::Member(name.to_string()),
        None => PathStep::Item(index),
    }
}

fn can_open(view: &View) -> bool {
    let is_deep = view.traits().is_none_or(|traits| traits.depth.levels > 0);
    view.member_count().is_some() || is_deep && !matches!(view, View::Unknown(_))
}
