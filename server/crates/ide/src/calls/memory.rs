//! What a document remembers of its calls between requests: the results that still hold, the calls
//! that the user has chosen, and the cursor.

use std::collections::HashMap;
use std::path::Path;
use std::sync::{Arc, Mutex};

use aplan_array::locked;
use aplan_eval::{Assumption, CallCache, Choice, Edit, Recording};
use aplan_semantics::Project;
use aplan_semantics::project::{Changes, Reads};
use aplan_semantics::summary::difference;
use ropey::Rope;

use super::Run;
use crate::diagnostics::call_errors::CallErrors;
use crate::limits::MAX_REMEMBERED_BYTES;
use crate::{Analysis, Settings};

/// An editor keeps one for each open document, and gives it to each [`Analysis`] of that.
#[derive(Default)]
pub struct CallMemory {
    latest: Mutex<Option<Arc<Version>>>,
    /// Whether diagnostics leave a long evaluation to [`Analysis::finish_call_errors`].
    pub(crate) defers_errors: bool,
}

impl CallMemory {
    pub fn for_editor() -> Self {
        Self {
            defers_errors: true,
            ..Self::default()
        }
    }
}

/// The memory for one version of the document and its project.
pub(super) struct Version {
    text: Rope,
    settings: Arc<Settings>,
    project: Project,
    is_project_read: bool,
    data_revision: u64,
    pub cache: CallCache,
    state: Mutex<State>,
}

#[derive(Default)]
pub(super) struct State {
    pub choices: Vec<Chosen>,
    pub cursor: Option<usize>,
    errors: CallErrors,
    /// It is cleared when the choices change.
    pub runs: HashMap<Run, Recorded>,
}

/// The calls that a run made, and what it looked up in the project.
#[derive(Clone)]
pub(super) struct Recorded {
    pub recordings: Vec<Arc<Recording>>,
    pub reads: Reads,
}

#[derive(Clone, PartialEq)]
pub(super) struct Chosen {
    /// The other file that has the application.
    pub file: Option<Arc<Path>>,
    pub choice: Choice,
    /// False if it was chosen because it failed.
    pub is_by_user: bool,
}

impl Version {
    pub fn state(&self) -> std::sync::MutexGuard<'_, State> {
        locked(&self.state)
    }

    pub fn choices_in(&self, file: Option<Arc<Path>>) -> Vec<Choice> {
        let choices = &self.state().choices;
        Vec::from_iter(
            choices
                .iter()
                .filter(|it| it.file == file)
                .map(|it| it.choice),
        )
    }

    fn new(analysis: &Analysis) -> Self {
        let snapshot = analysis.snapshot();
        Self {
            text: analysis.tree.text().clone(),
            settings: analysis.settings.clone(),
            project: snapshot.project.clone(),
            is_project_read: snapshot.is_complete,
            data_revision: analysis.workspace.data_revision(),
            cache: CallCache::default(),
            state: Mutex::default(),
        }
    }

    fn is_of(&self, analysis: &Analysis) -> bool {
        let snapshot = analysis.snapshot();
        // A document that is no file is a new project for each request.
        let is_same_project = analysis.path.is_none()
            || (self.project.revision(), self.is_project_read)
                == (snapshot.project.revision(), snapshot.is_complete);
        self.text.is_instance(analysis.tree.text())
            && self.settings == analysis.settings
            && is_same_project
            && self.data_revision == analysis.workspace.data_revision()
    }

    /// The memory for `analysis`, with all of this one that still holds.
    fn followed_by(&self, analysis: &Analysis) -> Self {
        let mut next = Self::new(analysis);
        if next.text.len_bytes() > MAX_REMEMBERED_BYTES {
            let cursor = self.state().cursor;
            next.state().cursor = cursor.map(|cursor| cursor.min(next.text.len_bytes()));
            return next;
        }
        let old = difference(&self.text, &next.text);
        let edit = Edit {
            new_end: old.end + next.text.len_bytes() - self.text.len_bytes(),
            old,
        };
        let state = self.state();
        let mut runs = HashMap::new();
        if self.settings == next.settings && !(self.cache.is_empty() && state.runs.is_empty()) {
            let changes = Changes::between(&self.project, &next.project);
            // The index does not know which system variables a script sets.
            let may_change_settings = has_system_name(&self.text, edit.old.start, edit.old.end)
                || has_system_name(&next.text, edit.old.start, edit.new_end);
            let is_same_project = |reads: &Reads| {
                self.is_project_read && !may_change_settings && !changes.affect(reads)
            };
            let is_same_data = self.data_revision == next.data_revision;
            let is_file = |it: &Assumption| matches!(it, Assumption::File(_));
            next.cache = (self.cache).after(&edit, |reads, outside| {
                reads.is_none_or(is_same_project) && (is_same_data || !outside.iter().any(is_file))
            });
            let unaffected = state
                .runs
                .iter()
                .filter(|(_, it)| is_same_data && is_same_project(&it.reads));
            runs.extend(unaffected.filter_map(|(run, it)| run_after(&edit, run, it)));
        }
        let moved = |Chosen {
                         file,
                         choice,
                         is_by_user,
                     }: &Chosen| Chosen {
            file: file.clone(),
            is_by_user: *is_by_user,
            choice: Choice {
                application: match file {
                    Some(_) => choice.application,
                    None => edit.place(choice.application),
                },
                scope: edit.place(choice.scope),
                ..*choice
            },
        };
        next.state = Mutex::new(State {
            choices: state.choices.iter().map(moved).collect(),
            cursor: state.cursor.map(|cursor| edit.place(cursor)),
            errors: state.errors.after(&edit),
            runs,
        });
        next
    }
}

/// A run of a function after `edit`. `None` if that touches its code, and for any other run, which
/// depends on the statements above it.
fn run_after(edit: &Edit, run: &Run, recorded: &Recorded) -> Option<(Run, Recorded)> {
    let (run, is_here) = match run {
        Run::Function(span) if !edit.touches(span) => (Run::Function(edit.moved(span)), true),
        Run::Caller(..) => (run.clone(), false),
        _ => return None,
    };
    let after = |before: &Arc<Recording>| {
        let mut recording = before.after(edit)?;
        if !is_here {
            (recording.application, recording.failing) = (before.application.clone(), Vec::new());
        }
        Some(Arc::new(recording))
    };
    let recorded = Recorded {
        recordings: recorded
            .recordings
            .iter()
            .map(after)
            .collect::<Option<_>>()?,
        reads: recorded.reads.clone(),
    };
    Some((run, recorded))
}

/// Whether the lines from `start` to `end` have a `⎕`.
fn has_system_name(text: &Rope, start: usize, end: usize) -> bool {
    let lines =
        text.line_to_char(text.byte_to_line(start))..text.line_to_char(text.byte_to_line(end) + 1);
    text.slice(lines).chunks().any(|chunk| chunk.contains('⎕'))
}

impl Analysis {
    /// Lets this analysis use what earlier ones of the same document have evaluated.
    pub fn remembering(mut self, memory: Arc<CallMemory>) -> Self {
        self.call_memory = memory;
        self
    }

    pub(crate) fn known_call_errors(&self) -> CallErrors {
        self.call_version().state().errors.clone()
    }

    pub(crate) fn keep_call_errors(&self, errors: CallErrors) {
        self.call_version().state().errors = errors;
    }

    pub(super) fn call_version(&self) -> Arc<Version> {
        // The snapshot may wait for the project, which it must not do under the lock.
        self.snapshot();
        let mut latest = locked(&self.call_memory.latest);
        let version = match latest.take() {
            Some(latest) if latest.is_of(self) => latest,
            Some(earlier) => Arc::new(earlier.followed_by(self)),
            None => Arc::new(Version::new(self)),
        };
        latest.insert(version).clone()
    }
}
