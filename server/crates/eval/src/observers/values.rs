//! Traced values: what is known of each expression that an observer has seen.

use std::collections::HashMap;

use aplan_array::{Member, Namespace, Value, with_stack};
use aplan_grammar::Span;

use super::{Call, Interest, Observer};
use crate::limits::{MAX_COPIED_FOR_QUALIFIERS, MAX_COPIED_MEMBERS};
use crate::{Assumption, Failure, Outcome, System, SystemVariables};

/// What is known of one expression.
#[derive(Clone, Debug)]
pub struct TracedValue {
    pub span: Span,
    pub outcome: Outcome,
    /// The values of the system variables at the expression.
    pub system: System,
    /// The system variables that the outcome depends on, and that no assignment is certain to have
    /// set.
    pub assumed: SystemVariables,
    /// The system variables that have been given a value that is not known.
    pub unknown: SystemVariables,
    /// What the outcome takes from outside the text.
    pub outside: Vec<Assumption>,
    /// False if the expression may be a function or an operator.
    pub is_array: bool,
    /// For a name or a member path: the expression that was assigned to it, unless it may have
    /// changed since.
    pub origin: Option<Span>,
    pub shy: bool,
    /// Whether a dot follows it, as one does the `c` of `c.name`.
    pub is_qualifier: bool,
}

/// A function applied to its arguments, or brackets to an array.
#[derive(Clone, Debug)]
pub struct Application {
    pub span: Span,
    /// The function, or the brackets.
    pub function: Span,
    /// Whether the function is defined or derived, and so has steps of its own.
    pub has_parts: bool,
}

/// Traced values and applications, in the order of evaluation.
#[derive(Clone, Debug, Default)]
pub(crate) struct TracedValues {
    pub list: Vec<TracedValue>,
    pub applications: Vec<Application>,
    /// The indices of the traced values that refer to namespaces which later code may change.
    exposed: Vec<usize>,
}

impl TracedValues {
    pub fn push(&mut self, traced: TracedValue) {
        if self.list.pop_if(|last| last.span == traced.span).is_some() {
            self.exposed.pop_if(|index| *index == self.list.len());
        }
        if traced.outcome.as_ref().is_ok_and(holds_namespaces) {
            self.exposed.push(self.list.len());
        }
        self.list.push(traced);
    }

    pub fn push_application(&mut self, application: &Application) {
        if (self.list.last()).is_some_and(|last| last.span == application.span) {
            self.applications.push(application.clone());
        }
    }

    /// Gives the traced values so far their own copies of namespaces.
    pub fn preserve(&mut self, copier: &mut Copier) {
        for index in self.exposed.drain(..) {
            let traced = &mut self.list[index];
            if let Ok(value) = &traced.outcome {
                traced.outcome = copier.copy(value, traced.is_qualifier);
            }
        }
    }
}

fn holds_namespaces(value: &Value) -> bool {
    !value.is_empty() && value.traits().kinds.namespaces
}

/// Records the traced values of the statements that a trace evaluates itself, outside any call.
#[derive(Default)]
pub(crate) struct TraceRecorder {
    pub traced_values: TracedValues,
    /// How many calls are under way.
    depth: usize,
    copier: Copier,
}

impl Observer for TraceRecorder {
    fn enter(&mut self, _: &Call) -> Interest {
        self.depth += 1;
        Interest::Never
    }

    fn leave(&mut self, _: Result<Option<&Value>, &Failure>) {
        self.depth -= 1;
    }

    fn value(&mut self, traced: &TracedValue) {
        if self.depth == 0 {
            self.traced_values.push(traced.clone());
        }
    }

    fn application(&mut self, application: &Application) {
        if self.depth == 0 {
            self.traced_values.push_application(application);
        }
    }

    fn before_change(&mut self) {
        self.traced_values.preserve(&mut self.copier);
        self.copier.forget();
    }
}

/// Copies the namespaces in values, so that a later assignment does not change what was recorded.
pub(crate) struct Copier {
    /// Originals and their copies, by the identity of the original.
    copies: HashMap<usize, (Namespace, Namespace)>,
    /// How many more items and members it may copy, and how many of those for qualifiers. A function
    /// may have a qualifier on each line, and only a hover shows one.
    room: usize,
    room_for_qualifiers: usize,
}

impl Default for Copier {
    fn default() -> Self {
        Self {
            copies: HashMap::new(),
            room: MAX_COPIED_MEMBERS,
            room_for_qualifiers: MAX_COPIED_FOR_QUALIFIERS,
        }
    }
}

impl Copier {
    /// Stops sharing the copies made so far, since their originals are about to change.
    pub fn forget(&mut self) {
        if !self.copies.is_empty() {
            self.copies = HashMap::new();
        }
    }

    pub fn copy(&mut self, value: &Value, is_qualifier: bool) -> Outcome {
        if !is_qualifier {
            return self.copy_value(value);
        }
        let room = std::mem::replace(&mut self.room, self.room_for_qualifiers);
        let copy = self.copy_value(value);
        self.room_for_qualifiers = std::mem::replace(&mut self.room, room);
        copy
    }

    fn spend(&mut self, count: usize) -> Outcome<()> {
        let reason = "its namespace changes later, and aplan keeps only so many copies of one";
        self.room = (self.room.checked_sub(count)).ok_or_else(|| Failure::unknown(reason))?;
        Ok(())
    }

    fn copy_value(&mut self, value: &Value) -> Outcome {
        if !holds_namespaces(value) {
            return Ok(value.clone());
        }
        self.spend(value.len())?;
        if let Value::Namespace(original) = value {
            return self.copy_namespace(original).map(Value::from);
        }
        let items = value
            .items()
            .map(|item| with_stack(|| self.copy_value(&item)));
        Ok(Value::from_items(
            value.shape(),
            items.collect::<Outcome<_>>()?,
        ))
    }

    fn copy_namespace(&mut self, original: &Namespace) -> Outcome<Namespace> {
        if let Some((_, copy)) = self.copies.get(&original.identity()) {
            return Ok(copy.clone());
        }
        self.spend(original.len())?;
        let copy = original.blank_copy();
        for (name, member) in original.members() {
            copy.set(
                &name,
                match member {
                    Member::Value(value) => Member::Value(with_stack(|| self.copy_value(&value))?),
                    unknown => unknown,
                },
            );
        }
        self.copies
            .insert(original.identity(), (original.clone(), copy.clone()));
        Ok(copy)
    }
}
