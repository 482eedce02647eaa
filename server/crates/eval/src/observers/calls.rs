//! Records one call of each function of a file, and one turn of each loop in that call.
//!
//! The others are only counted. A dfn inside another function is counted within the recorded call
//! of that function, so all the values on the screen belong together.

use std::collections::BTreeMap;

use aplan_array::Value;
use aplan_grammar::{Span, span_contains};
use foldhash::{HashMap, HashSet};

use super::values::Copier;
use super::{Application, Call, Interest, Loop, Observer, TracedValue, TracedValues};
use crate::limits::{MAX_COUNTED_CALLS, MAX_RECORDED_ITEMS};
use crate::{Assumption, Cause, Edit, Failure, FileId, Outcome, SystemVariables};

/// Asks for another call of a function, or another turn of a loop, than the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The start of the [`Recording::application`].
    pub application: usize,
    /// The start of the function or the loop.
    pub scope: usize,
    /// It counts from 0.
    pub index: usize,
}

/// The calls that one application made, itself or through other functions.
#[derive(Clone, Debug, Default)]
pub struct Recording {
    /// The application, which is in no call.
    pub application: Span,
    pub calls: Vec<RecordedCall>,
    /// What any value in the calls may depend on, as in a [`TracedValue`].
    pub assumed: SystemVariables,
    pub outside: Vec<Assumption>,
    /// If the application fails: the calls and the turns in which the error arose.
    pub failing: Vec<Choice>,
    /// How many items its values have.
    pub(crate) weight: u64,
}

#[derive(Clone, Debug)]
pub struct RecordedCall {
    /// The braces of a dfn, or a tradfn from its header on.
    pub function: Span,
    /// Which call it is, from 0, and how many there were, up to [`MAX_COUNTED_CALLS`].
    pub index: usize,
    pub count: usize,
    pub left: Option<Value>,
    pub right: Option<Value>,
    pub result: Outcome<Option<Value>>,
    /// The start and the end of each piece of code that ran, in the recorded turns of the loops.
    reached: BTreeMap<usize, usize>,
    pub loops: Vec<RecordedLoop>,
    pub(crate) traced_values: TracedValues,
    /// The start of the latest code that ran, in any turn.
    pub last_statement: usize,
    /// The start of the code that first met an unknown value, if the call went on past it.
    pub resumed_at: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct RecordedLoop {
    /// The control word or the label that opens it.
    pub start: usize,
    /// The code that runs on each turn.
    pub repeated: Span,
    /// Which turn was recorded, from 0, and how many there were.
    pub index: usize,
    pub count: usize,
    /// What a `:For` assigned on that turn.
    pub item: Option<Value>,
    body_start: usize,
    /// How many turns have started. The last may end at the test, and then it does not count.
    started: usize,
}

impl Recording {
    /// The same recording after `edit`. `None` if that touches a function that was called.
    pub fn after(&self, edit: &Edit) -> Option<Self> {
        (!self.calls.iter().any(|call| edit.touches(&call.function))).then_some(())?;
        let span = |span: &Span| edit.moved(span);
        let mut moved = self.clone();
        moved.application = span(&self.application);
        for it in &mut moved.failing {
            (it.application, it.scope) = (edit.place(it.application), edit.place(it.scope));
        }
        for call in &mut moved.calls {
            call.function = span(&call.function);
            call.last_statement = edit.place(call.last_statement);
            call.resumed_at = call.resumed_at.map(|offset| edit.place(offset));
            call.result = call.result.clone().map_err(|failure| failure.moved(edit));
            let reached = call
                .reached
                .iter()
                .map(|(start, end)| span(&(*start..*end)));
            call.reached = reached.map(|it| (it.start, it.end)).collect();
            for it in &mut call.loops {
                (it.start, it.repeated) = (edit.place(it.start), span(&it.repeated));
            }
            for it in &mut call.traced_values.list {
                it.span = span(&it.span);
                it.outcome = it.outcome.clone().map_err(|failure| failure.moved(edit));
            }
            for it in &mut call.traced_values.applications {
                (it.span, it.function) = (span(&it.span), span(&it.function));
            }
        }
        Some(moved)
    }
}

impl RecordedCall {
    pub fn traced_values(&self) -> &[TracedValue] {
        &self.traced_values.list
    }

    pub fn applications(&self) -> &[Application] {
        &self.traced_values.applications
    }

    /// Whether any of the code at `span` ran.
    pub fn reaches(&self, span: &Span) -> bool {
        let last = self.reached.range(..span.end).next_back();
        last.is_some_and(|(_, end)| *end > span.start)
    }

    /// Whether each loop around `span` is in the turn that is recorded.
    fn is_in_turn(&self, span: &Span) -> bool {
        let mut around = self.loops.iter().filter(|it| it.repeated != *span);
        around.all(|it| !span_contains(&it.repeated, span) || it.started == it.index + 1)
    }
}

pub(crate) struct CallRecorder<'t> {
    /// The file whose functions are recorded.
    file: FileId,
    choices: &'t [Choice],
    /// `None` between applications.
    recording: Option<Recording>,
    /// What is known of each function that has been called, by its start.
    functions: HashMap<usize, Function>,
    /// The calls that are under way, each with its function's start if that is in `file`.
    stack: Vec<Option<usize>>,
    /// For each of those calls that is counted, its index.
    indices: Vec<Option<usize>>,
    /// The scope and the index of each call and turn that the latest error has ended.
    failing: Vec<(usize, usize)>,
    /// Whether the running statement of each recorded call that is under way is recorded.
    is_statement_wanted: Vec<bool>,
    /// The arrays that have been weighed, by their address.
    weighed: HashSet<usize>,
    /// How many more items may be kept.
    room: u64,
    copier: Copier,
}

struct Function {
    /// The start of the function that it is written in, if that has been called.
    parent: Option<usize>,
    span: Span,
    chosen: usize,
    count: usize,
    /// The index of its recorded call, once that has started.
    call: Option<usize>,
    /// For each of its calls that is under way, whether that is the recorded one.
    open: Vec<bool>,
}

impl<'t> CallRecorder<'t> {
    pub fn new(file: FileId, choices: &'t [Choice]) -> Self {
        Self {
            file,
            choices,
            recording: None,
            functions: HashMap::default(),
            stack: Vec::new(),
            indices: Vec::new(),
            failing: Vec::new(),
            is_statement_wanted: Vec::new(),
            weighed: HashSet::default(),
            room: MAX_RECORDED_ITEMS,
            copier: Copier::default(),
        }
    }

    pub fn choices_for(&self, application: &Span) -> Vec<Choice> {
        let own = self.choices.iter().copied();
        Vec::from_iter(own.filter(|it| it.application == application.start && it.index > 0))
    }

    pub fn is_recording(&self) -> bool {
        self.recording.is_some()
    }

    pub fn start(&mut self, application: Span) {
        self.recording = Some(Recording {
            application,
            ..Recording::default()
        });
    }

    pub fn finish(&mut self, has_failed: bool) -> Recording {
        self.before_change();
        let mut recording = self.recording.take().unwrap_or_default();
        let application = recording.application.start;
        let choice = |(scope, index)| Choice {
            application,
            scope,
            index,
        };
        recording.failing = self
            .failing
            .drain(..)
            .filter(|_| has_failed)
            .map(choice)
            .collect();
        for function in std::mem::take(&mut self.functions).into_values() {
            if let Some(index) = function.call {
                recording.calls[index].count = function.count;
            }
        }
        recording
    }

    fn chosen(&self, scope: usize) -> usize {
        let application = self.recording.as_ref().map(|it| it.application.start);
        let is_it = |it: &&Choice| (Some(it.application), it.scope) == (application, scope);
        self.choices.iter().find(is_it).map_or(0, |it| it.index)
    }

    /// The running call, if it is recorded.
    fn running(&mut self) -> Option<&mut RecordedCall> {
        let function = self.functions.get(&(*self.stack.last()?)?)?;
        let index = function
            .call
            .filter(|_| function.open.last() == Some(&true))?;
        self.recording.as_mut()?.calls.get_mut(index)
    }

    fn running_statement(&mut self) -> Option<&mut RecordedCall> {
        let is_wanted = self.is_statement_wanted.last() == Some(&true);
        self.running().filter(|_| is_wanted)
    }

    fn add_function(&mut self, span: &Span) {
        let around = (self.functions.values()).filter(|it| span_contains(&it.span, span));
        let function = Function {
            parent: (around.filter(|it| !it.open.is_empty()))
                .map(|it| it.span.start)
                .max(),
            span: span.clone(),
            chosen: self.chosen(span.start),
            count: 0,
            call: None,
            open: Vec::new(),
        };
        self.functions.insert(span.start, function);
    }

    /// Whether a call of the function at `span` counts, given where its parent is.
    fn counts(&self, span: &Span) -> Interest {
        let function = &self.functions[&span.start];
        let parent = function.parent.map(|start| &self.functions[&start]);
        let recorded = |index: usize| self.recording.as_ref().map(|it| &it.calls[index]);
        match parent.map(|parent| (&parent.open, parent.call.and_then(recorded))) {
            _ if function.count == MAX_COUNTED_CALLS => Interest::Never,
            None => Interest::Wanted,
            Some((open, Some(call))) if open.last() == Some(&true) && call.is_in_turn(span) => {
                Interest::Wanted
            }
            Some((open, Some(_))) if !open.contains(&true) => Interest::Never,
            Some(_) => Interest::NotNow,
        }
    }

    /// `value`, if there is room to keep it.
    fn admit(&mut self, value: &Value) -> Outcome {
        let address = value.data().map(|data| std::ptr::from_ref(data).addr());
        let is_new = address.is_none_or(|address| !self.weighed.contains(&address));
        let weight = if is_new { value.weight() } else { 1 };
        self.room = self.room.checked_sub(weight).ok_or_else(|| {
            Failure::unknown(format!(
                "the values in these calls are past aplan's limit of {MAX_RECORDED_ITEMS} items"
            ))
        })?;
        self.weighed.extend(address);
        self.recording.iter_mut().for_each(|it| it.weight += weight);
        Ok(value.clone())
    }

    /// `value` as it is now, whatever later code does to its namespaces.
    fn snapshot(&mut self, value: Option<&Value>) -> Outcome<Option<Value>> {
        let copy = |value| {
            self.admit(value)
                .and_then(|it| self.copier.copy(&it, false))
        };
        value.map(copy).transpose()
    }
}

impl Observer for CallRecorder<'_> {
    fn enter(&mut self, call: &Call) -> Interest {
        let (span, is_own) = (&call.function, call.file == self.file);
        self.failing.clear();
        if !is_own || self.recording.is_none() {
            self.stack.push(None);
            return if is_own {
                Interest::NotNow
            } else {
                Interest::Never
            };
        }
        if !self.functions.contains_key(&span.start) {
            self.add_function(span);
        }
        self.stack.push(Some(span.start));
        let counts = self.counts(span);
        let next = self.recording.as_ref().map(|it| it.calls.len());
        let Some(function) = self.functions.get_mut(&span.start) else {
            return Interest::Never;
        };
        let (index, is_counted) = (function.count, counts == Interest::Wanted);
        let is_recorded = is_counted && index == function.chosen;
        function.count += usize::from(is_counted);
        function.open.push(is_recorded);
        self.indices.push(is_counted.then_some(index));
        if !is_recorded {
            return counts.min(Interest::NotNow);
        }
        function.call = next;
        let recorded = RecordedCall {
            function: span.clone(),
            index,
            count: 0,
            left: self.snapshot(call.left).unwrap_or_default(),
            right: self.snapshot(call.right).unwrap_or_default(),
            result: Ok(None),
            reached: BTreeMap::new(),
            loops: Vec::new(),
            traced_values: TracedValues::default(),
            last_statement: 0,
            resumed_at: None,
        };
        if let Some(recording) = &mut self.recording {
            recording.calls.push(recorded);
        }
        // The arguments in a tradfn's header come before its first statement.
        self.is_statement_wanted.push(true);
        Interest::Wanted
    }

    fn leave(&mut self, result: Result<Option<&Value>, &Failure>) {
        let is_error = result.is_err_and(|failure| matches!(failure.cause, Cause::Error(_)));
        if !is_error {
            self.failing.clear();
        }
        if let Some(call) = self.running() {
            let last = call.last_statement;
            let open = call
                .loops
                .iter()
                .filter(|it| is_error && it.repeated.contains(&last));
            let turns = Vec::from_iter(open.map(|it| (it.start, it.started - 1)));
            self.failing.extend(turns);
            let result = (result.map_err(Failure::clone)).and_then(|value| self.snapshot(value));
            self.is_statement_wanted.pop();
            if let Some(call) = self.running() {
                call.result = result;
            }
        }
        let function = self.stack.pop().flatten();
        if let Some(function) = function.and_then(|start| self.functions.get_mut(&start)) {
            function.open.pop();
            let start = function.span.start;
            // In a recursion, the innermost call is the one that fails.
            let is_first = is_error && self.failing.iter().all(|(scope, _)| *scope != start);
            let index = self.indices.pop().flatten().filter(|_| is_first);
            self.failing.extend(index.map(|index| (start, index)));
        }
    }

    fn interrupt(&mut self) {
        if let Some(call) = self.running() {
            call.resumed_at = Some(call.last_statement);
        }
    }

    fn turn(&mut self, it: &Loop, item: Option<&Value>) {
        let Some(call) = self.running().filter(|call| call.is_in_turn(&it.repeated)) else {
            return;
        };
        let known = call.loops.iter().position(|own| own.start == it.start);
        let mut own = match known {
            Some(index) => call.loops.swap_remove(index),
            None => RecordedLoop {
                start: it.start,
                repeated: it.repeated.clone(),
                index: self.chosen(it.start),
                count: 0,
                item: None,
                body_start: it.body_start,
                started: 0,
            },
        };
        if own.started == own.index {
            own.item = self.snapshot(item).unwrap_or_default();
        }
        own.started += 1;
        if let Some(call) = self.running() {
            call.loops.push(own);
        }
    }

    fn statement(&mut self, span: &Span) -> bool {
        let Some(call) = self.running() else {
            return false;
        };
        call.last_statement = span.start;
        for it in &mut call.loops {
            if (it.body_start..it.repeated.end).contains(&span.start) {
                it.count = it.started;
            }
        }
        let is_wanted =
            call.is_in_turn(span) && call.reached.insert(span.start, span.end).is_none();
        self.is_statement_wanted.pop();
        self.is_statement_wanted.push(is_wanted);
        is_wanted
    }

    fn value(&mut self, traced: &TracedValue) {
        if self.running_statement().is_none() {
            return;
        }
        let traced = TracedValue {
            outcome: (traced.outcome.clone()).and_then(|value| self.admit(&value)),
            origin: None,
            ..traced.clone()
        };
        if let Some(call) = self.running() {
            call.traced_values.push(traced);
        }
    }

    fn application(&mut self, application: &Application) {
        if let Some(call) = self.running_statement() {
            call.traced_values.push_application(application);
        }
    }

    fn before_change(&mut self) {
        for call in self.recording.iter_mut().flat_map(|it| &mut it.calls) {
            call.traced_values.preserve(&mut self.copier);
        }
        self.copier.forget();
    }
}
