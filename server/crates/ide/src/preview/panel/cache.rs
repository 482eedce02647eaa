//! What the panel keeps between requests, so that scrolling evaluates and sorts nothing again.

use std::sync::{Arc, Mutex};

use aplan_array::View;
use aplan_array::locked;
use aplan_display::Headings;
use aplan_eval::{Shown, Trace, Viewer};
use aplan_grammar::Span;
use ropey::Rope;

use super::order::Order;
use super::{ArrayQuery, ColumnSummary, Condition, Inspected, PathStep, Plot, PlotQuery, Sort};
use crate::columns::Runs;
use crate::preview::arrays::Subject;
use crate::{Analysis, Settings};

/// Holds the latest answer of each kind. It tells versions of a document apart by itself, but must
/// be replaced when another file of the project changes.
#[derive(Default)]
pub struct PanelCache {
    /// The evaluation trace, by the span of the statement.
    trace: Slot<(Version, Span), Arc<Trace>>,
    /// By the offset. It spares building a long vector, or a plain-text array, for each window.
    subject: Slot<(Version, usize), BuiltSubject>,
    /// The typed columns, and all the names in a list of records, once a scan has read them.
    pub(super) runs: Slot<ArrayKey, Arc<Runs>>,
    /// Whether each row passes a filter.
    pub(super) kept: Slot<(ArrayKey, Filter), Arc<[bool]>>,
    pub(super) order: Slot<(ArrayKey, Option<Sort>, Filter), Arc<Order>>,
    /// The cells that match a search, by the text sought and the precision.
    pub(super) matches: Slot<(ArrayKey, String, usize), Cells>,
    /// The column summaries, by the filter, the range of columns and the precision.
    pub(super) summaries: Slot<(ArrayKey, Filter, Span, usize), Vec<ColumnSummary>>,
    pub(super) plot: Slot<(ArrayKey, PlotQuery), Plot>,
}

type Filter = Vec<Condition>;

/// The row and column of each cell.
pub(super) type Cells = Arc<[(u32, u32)]>;

pub(super) struct Slot<K, V>(Mutex<Option<(K, V)>>);

impl<K, V> Default for Slot<K, V> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: PartialEq, V: Clone> Slot<K, V> {
    pub fn get(&self, key: &K) -> Option<V> {
        let kept = locked(&self.0);
        let (_, value) = kept.as_ref().filter(|(own, _)| own == key)?;
        Some(value.clone())
    }

    pub fn set(&self, key: K, value: V) {
        *locked(&self.0) = Some((key, value));
    }

    /// The cached value, or else that of `make`, which runs without the lock so that it holds up no
    /// other request.
    pub fn get_or_make<E>(&self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<V, E> {
        self.get(&key)
            .map_or_else(|| make().inspect(|value| self.set(key, value.clone())), Ok)
    }
}

/// A subject whose value is built, and so holds nothing of the request that made it.
#[derive(Clone)]
struct BuiltSubject {
    span: Span,
    shown: Shown,
    title: String,
    source: Option<Span>,
    is_local: bool,
}

struct Version {
    text: Rope,
    settings: Arc<Settings>,
}

impl PartialEq for Version {
    fn eq(&self, other: &Self) -> bool {
        self.text.is_instance(&other.text) && self.settings == other.settings
    }
}

#[derive(PartialEq)]
pub(super) struct ArrayKey {
    version: Version,
    span: Span,
    path: Vec<PathStep>,
    headings: Headings,
}

impl Inspected<'_, '_> {
    pub(super) fn key(&self) -> ArrayKey {
        ArrayKey {
            version: self.analysis.version(),
            span: self.span.clone(),
            path: self.query.path.clone(),
            headings: self.headings(),
        }
    }
}

impl Analysis {
    /// A viewer for the statement at the query's offset, even if that is in the comment after it.
    pub(super) fn cached_viewer(&self, query: &ArrayQuery) -> Viewer {
        let statement = self.statement_around(query.offset);
        let span = statement.map_or(query.offset..query.offset, |step| step.item.span());
        let offset = query.offset.clamp(span.start, span.end);
        let key = (self.version(), span);
        if let Some(trace) = query.cache.trace.get(&key) {
            return self.viewer_of(trace);
        }
        let viewer = self.viewer(offset..offset);
        if let Some(trace) = viewer.trace().filter(|_| !self.is_cancelled()) {
            query.cache.trace.set(key, trace.clone());
        }
        viewer
    }

    /// What `find` gives: the subject at the query's offset, and whether this document has it.
    pub(super) fn cached_subject<'t>(
        &'t self,
        query: &ArrayQuery,
        viewer: &Viewer,
        find: impl FnOnce() -> Option<(Subject<'t>, bool)>,
    ) -> Option<(Subject<'t>, bool)> {
        let key = (self.version(), query.offset);
        if let Some(kept) = query.cache.subject.get(&key) {
            let parts = kept.source.and_then(|span| self.tree.parts_at(span));
            let subject = Subject {
                cursor: self.cursor(viewer, &kept.shown, kept.title, parts),
                span: kept.span,
                shown: kept.shown,
            };
            return Some((subject, kept.is_local));
        }
        let (subject, is_local) = find()?;
        if matches!(subject.shown.view, View::Known(_)) && !self.is_cancelled() {
            let source = subject.cursor.parts().filter(|_| is_local);
            let built = BuiltSubject {
                span: subject.span.clone(),
                shown: subject.shown.clone(),
                title: subject.cursor.path.clone(),
                source: source.map(|parts| parts.span()),
                is_local,
            };
            query.cache.subject.set(key, built);
        }
        Some((subject, is_local))
    }

    fn version(&self) -> Version {
        Version {
            text: self.tree.text().clone(),
            settings: self.settings.clone(),
        }
    }
}
