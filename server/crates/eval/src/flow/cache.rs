//! The results of costly applications, which requests share and which outlast edits elsewhere.
//!
//! An entry is used again if its application has the same [inputs](Inputs). It is then charged the
//! steps that it took, so an answer is the same with the cache and without it.

use std::sync::{Arc, Mutex};

use aplan_array::{Value, locked};
use aplan_grammar::Span;
use aplan_semantics::project::Reads;
use foldhash::HashMap;

use super::inputs::Inputs;
use crate::limits::MAX_CACHED_ITEMS;
use crate::observers::Recording;
use crate::{Assumption, Cause, Outcome, SystemVariables};

/// The cache for one version of one text.
#[derive(Default)]
pub struct CallCache {
    /// The oldest comes first.
    entries: Mutex<Vec<Arc<Entry>>>,
    turns: Mutex<HashMap<Span, Arc<Mutex<()>>>>,
}

pub(super) struct Entry {
    pub inputs: Inputs,
    /// What it looked up, if it could reach the project.
    pub reads: Option<Reads>,
    pub outcome: Outcome<Option<Value>>,
    pub is_shy: bool,
    pub reassigned: SystemVariables,
    /// The steps that it took, and those that it was allowed.
    pub steps: u64,
    pub allowed: u64,
    pub recording: Arc<Recording>,
}

/// One stretch of a text that has been replaced.
#[derive(Clone, Debug, Default)]
pub struct Edit {
    /// The stretch in the old text, and where it ends in the new one.
    pub old: Span,
    pub new_end: usize,
}

impl Edit {
    /// Whether the edit may have changed the code at `span`.
    pub fn touches(&self, span: &Span) -> bool {
        let changes_nothing = self.old.is_empty() && self.new_end == self.old.end;
        !changes_nothing
            && span.start < self.old.end.max(self.old.start + 1)
            && self.old.start <= span.end
    }

    /// Where an offset of the old text is in the new one.
    pub fn place(&self, offset: usize) -> usize {
        match offset >= self.old.end {
            true => offset - self.old.end + self.new_end,
            false => offset.min(self.new_end),
        }
    }

    pub fn moved(&self, span: &Span) -> Span {
        self.place(span.start)..self.place(span.start) + span.len()
    }
}

impl CallCache {
    pub fn is_empty(&self) -> bool {
        locked(&self.entries).is_empty()
    }

    /// The cache for the text after `edit`. `still_holds` is asked about what each entry took from
    /// the project.
    pub fn after(
        &self,
        edit: &Edit,
        still_holds: impl Fn(Option<&Reads>, &[Assumption]) -> bool,
    ) -> Self {
        let entries = locked(&self.entries).clone();
        let holds =
            |entry: &&Arc<Entry>| still_holds(entry.reads.as_ref(), &entry.recording.outside);
        let moved = entries.iter().filter(holds).filter_map(|it| it.after(edit));
        Self {
            entries: Mutex::new(moved.map(Arc::new).collect()),
            turns: Mutex::default(),
        }
    }

    /// The lock to hold while making the application at `span`, so that a request which needs it too
    /// waits for the result.
    pub(super) fn turn_for(&self, span: &Span) -> Arc<Mutex<()>> {
        locked(&self.turns).entry(span.clone()).or_default().clone()
    }

    /// The entry that tells what the application at `span` gives with `allowed` steps.
    pub(super) fn get(&self, span: &Span, inputs: &Inputs, allowed: u64) -> Option<Arc<Entry>> {
        let is_it = |entry: &&Arc<Entry>| entry.recording.application == *span;
        let entry = locked(&self.entries).iter().find(is_it)?.clone();
        let is_exhausted = (entry.outcome.as_ref()).is_err_and(|it| it.cause == Cause::Exhausted);
        let has_steps = match is_exhausted {
            true => allowed <= entry.allowed + entry.allowed / 8,
            false => entry.steps <= allowed,
        };
        (has_steps && entry.inputs == *inputs).then_some(entry)
    }

    pub(super) fn insert(&self, entry: Entry) {
        let mut entries = locked(&self.entries);
        entries.retain(|other| other.recording.application != entry.recording.application);
        entries.push(Arc::new(entry));
        while entries.iter().map(|it| it.weight()).sum::<u64>() > MAX_CACHED_ITEMS {
            entries.remove(0);
        }
    }
}

impl Entry {
    fn weight(&self) -> u64 {
        let result = self.outcome.iter().flatten().map(Value::weight);
        let all = result.chain([self.inputs.weight(), self.recording.weight]);
        all.map(|weight| weight.min(MAX_CACHED_ITEMS + 1)).sum()
    }

    /// `None` if the edit touches its code.
    fn after(&self, edit: &Edit) -> Option<Self> {
        (!edit.touches(&self.recording.application)).then_some(())?;
        Some(Self {
            inputs: self.inputs.after(edit)?,
            reads: self.reads.clone(),
            outcome: (self.outcome.clone()).map_err(|failure| failure.moved(edit)),
            recording: Arc::new(self.recording.after(edit)?),
            ..*self
        })
    }
}
