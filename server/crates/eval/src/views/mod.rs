//! Views of literals that cannot be built whole, because they are large or partly unknown.

mod duplicate_names;
mod literals;
mod members;
mod shape_summary;
mod slices;
mod strands;

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

use aplan_array::{Member, Unknown, Value, View};
use aplan_grammar::{ContentFlags, Group, Part, Parts, Reader, Role, Span, Tree};

use crate::limits::{MAX_FOLLOWED_ASSIGNMENTS, MAX_UNKNOWN_MEMBER_VISITS};
use crate::{Assumption, Host, constant, trace};
use crate::{Budget, Cause, Failure, LARGE, Outcome, System, SystemVariables, Trace, TracedValue};
pub use literals::fill;
pub use members::repeated_members;
pub use slices::map_slices;
pub use strands::Piece;

/// The most characters of source shown in place of an unknown item.
const LABEL: usize = 24;

const FAULTY: &str = "it has a syntax error";

/// What is known of one expression.
#[derive(Clone)]
pub struct Shown {
    pub view: View,
    /// Whether `view` is only a column of the rows of a block, whose shape is not known.
    pub rows_only: bool,
    /// Why the value, or its first unknown part, is not known.
    pub failure: Option<Failure>,
    pub system: System,
    pub assumed: SystemVariables,
    /// What the value takes from outside the text.
    pub outside: Vec<Assumption>,
    /// Whether the shape assumes that some name is an array.
    pub is_guessed: bool,
    /// False if no item or member can be unknown.
    pub may_be_partial: bool,
}

impl Shown {
    /// Whether Dyalog would signal an error, given what is assumed.
    pub fn is_error(&self) -> bool {
        let cause = self.failure.as_ref().map(|failure| failure.cause);
        matches!(cause, Some(Cause::Error(_)))
    }

    pub fn known(view: View, system: System) -> Self {
        Self {
            view,
            rows_only: false,
            failure: None,
            system,
            assumed: SystemVariables::default(),
            outside: Vec::new(),
            is_guessed: false,
            may_be_partial: false,
        }
    }
}

/// Gives views of the expressions in one span of a tree. Cheap to clone.
#[derive(Clone)]
pub struct Viewer {
    shared: Arc<Shared>,
    /// `None` inside a large literal, where each item is evaluated alone.
    trace: Option<Arc<Trace>>,
    system: System,
}

struct Shared {
    tree: Tree,
    defaults: System,
    host: Option<Arc<dyn Host>>,
    cancelled: Arc<AtomicBool>,
    assumed: Mutex<SystemVariables>,
    evaluated: AtomicUsize,
}

impl Viewer {
    pub fn new(
        tree: &Tree,
        span: Span,
        defaults: System,
        host: Option<Arc<dyn Host>>,
        cancelled: Arc<AtomicBool>,
    ) -> Self {
        let trace = trace(tree, span, defaults, host.as_deref(), cancelled.clone());
        Self::with_trace(tree, Arc::new(trace), defaults, host, cancelled)
    }

    /// As [`new`](Self::new), with a trace that was made before with the same arguments.
    pub fn with_trace(
        tree: &Tree,
        trace: Arc<Trace>,
        defaults: System,
        host: Option<Arc<dyn Host>>,
        cancelled: Arc<AtomicBool>,
    ) -> Self {
        Self {
            trace: Some(trace),
            system: defaults,
            shared: Arc::new(Shared {
                tree: tree.clone(),
                defaults,
                host,
                cancelled,
                assumed: Mutex::default(),
                evaluated: AtomicUsize::new(0),
            }),
        }
    }

    pub fn tree(&self) -> &Tree {
        &self.shared.tree
    }

    pub fn trace(&self) -> Option<&Arc<Trace>> {
        self.trace.as_ref()
    }

    pub fn traced(&self, span: Span) -> Option<&TracedValue> {
        self.trace.as_ref()?.get(span)
    }

    pub fn traced_values(&self) -> impl Iterator<Item = &TracedValue> {
        self.trace.iter().flat_map(|trace| trace.traced_values())
    }

    /// How many items have been evaluated or measured so far, not counting the trace.
    pub fn items_evaluated(&self) -> usize {
        self.shared.evaluated.load(Ordering::Relaxed)
    }

    /// As [`view`](Self::view), with the assumptions made. A name whose value is not fully known is
    /// shown as the expression that was assigned to it.
    pub fn show(&self, parts: Parts) -> Shown {
        self.show_within(parts, MAX_FOLLOWED_ASSIGNMENTS)
    }

    fn show_within(&self, parts: Parts, origins: usize) -> Shown {
        let Shared {
            tree,
            defaults,
            host,
            cancelled,
            ..
        } = &*self.shared;
        let traced = self.traced(parts.span());
        let unknown = traced.filter(|traced| {
            origins > 0
                && traced.origin.is_some()
                && traced.outcome.as_ref().map_or(true, has_unknown_member)
        });
        if let Some(origin) = unknown.and_then(|traced| tree.parts_at(traced.origin.clone()?)) {
            let viewer = Self::new(
                tree,
                origin.span(),
                *defaults,
                host.clone(),
                cancelled.clone(),
            );
            let shown = viewer.show_within(origin, origins - 1);
            if !matches!(shown.view, View::Unknown(_)) {
                let system = traced.map_or(shown.system, |traced| traced.system);
                let outside = [
                    traced.map_or(&[][..], |traced| &traced.outside),
                    &shown.outside,
                ]
                .concat();
                return Shown {
                    system,
                    outside,
                    ..shown
                };
            }
        }

        self.take_assumed();
        let mut view = self.view(parts.clone());
        let literal = literal(parts.clone());
        let is_unknown = matches!(view, View::Unknown(_));
        let rows = literal.filter(|group| is_unknown && group.role() == Role::Block);
        if let Some(block) = rows {
            view = literals::rows(&self.inside(block), block);
        }
        let failure = match (&view, literal, traced) {
            (View::Known(_), ..) => None,
            _ if parts.content_flags().any(ContentFlags::PARSE_ERROR) => {
                Some(Failure::unknown(FAULTY))
            }
            (_, Some(group), _) if group.span().len() > LARGE => {
                self.inside(group).first_failure(group)
            }
            (.., Some(traced)) => traced.outcome.clone().err(),
            _ => self.evaluate(parts.clone(), &tree.reader()).0.err(),
        };
        let block = literal
            .filter(|group| failure.is_some() && rows.is_none() && group.role() == Role::Block);
        let summary = block.and_then(|block| self.inside(block).shape_summary(block));
        Shown {
            view,
            outside: traced.map_or(Vec::new(), |traced| traced.outside.clone()),
            is_guessed: summary.is_some_and(|summary| summary.is_guessed),
            may_be_partial: !parts.content_flags().only_data(),
            rows_only: rows.is_some(),
            failure,
            system: traced.map_or(self.system, |traced| traced.system),
            assumed: self.take_assumed(),
        }
    }

    /// The value of an expression or, for a literal, as much of it as is known.
    pub fn view(&self, parts: Parts) -> View {
        self.view_as(parts, false)
    }

    /// As [`view`](Self::view), for a row of a block.
    pub fn row(&self, parts: Parts) -> View {
        self.view_as(parts, true)
    }

    fn view_as(&self, parts: Parts, is_row: bool) -> View {
        let reader = self.shared.tree.reader();
        let (literal, mut failure) = (literal(parts.clone()), None);
        if literal.is_none_or(|group| group.span().len() <= LARGE) {
            match self.evaluate(parts.clone(), &reader) {
                // Fall through to a lazy view, which can show the known parts of an unknown member.
                (Ok(value), _)
                    if literal.is_some()
                        && !parts.content_flags().only_data()
                        && has_unknown_member(&value) => {}
                (Ok(value), assumed) => {
                    self.assume(assumed);
                    return value.into();
                }
                (Err(found), assumed) => {
                    // An error may rest on a setting, as that of `v[0]` does on `⎕IO`.
                    if matches!(found.cause, Cause::Error(_)) {
                        self.assume(assumed);
                    }
                    failure = Some(found);
                }
            }
        }
        let partial = match literal {
            Some(group) => literals::view(&self.inside(group), group),
            None => self.strand(parts.clone(), is_row, &reader),
        };
        partial.unwrap_or_else(|| {
            let failure = failure.or_else(|| self.inside(literal?).first_failure(literal?));
            let reason = failure.map_or("its shape is not known".into(), |failure| {
                failure.to_string()
            });
            View::Unknown(Unknown::new(reader.excerpt(parts.span(), LABEL), reason))
        })
    }

    /// The shape to which a block's rows are padded. `None` if no row is padded.
    pub fn padded_shape(&self, block: Group) -> Option<Vec<usize>> {
        let summary = block
            .is_well_formed()
            .then(|| self.inside(block).shape_summary(block))??;
        let (least, most) = summary.cell_shapes().filter(|_| !summary.is_guessed)?;
        (least != most).then(|| most.to_vec())
    }

    /// The viewer for the items of `group`.
    fn inside(&self, group: Group) -> Self {
        if group.span().len() <= LARGE {
            return self.clone();
        }
        let traced = self.traced(group.span());
        Self {
            shared: self.shared.clone(),
            trace: None,
            system: traced.map_or(self.system, |traced| traced.system),
        }
    }

    /// The outcome, and the system variables that were assumed for it.
    fn evaluate(&self, parts: Parts, reader: &Reader) -> (Outcome, SystemVariables) {
        if let Some(traced) = self.traced(parts.span()) {
            return (traced.outcome.clone(), traced.assumed);
        }
        if parts.span().len() > LARGE && parts.content_flags().any(ContentFlags::PARSE_ERROR) {
            return (Err(Failure::unknown(FAULTY)), SystemVariables::default());
        }
        self.count_item();
        let mut budget = Budget::for_item(parts.span().len(), self.shared.cancelled.clone());
        let alone = constant(parts, reader, self.system, &mut budget);
        if !alone.read.is_empty() && !self.is_settled() {
            let reason = "it depends on a system variable that this file changes";
            return (Err(Failure::unknown(reason)), alone.read);
        }
        (alone.outcome, alone.read)
    }

    /// Whether the file assigns no system variable, so that they are the same throughout.
    fn is_settled(&self) -> bool {
        !self
            .shared
            .tree
            .root()
            .content_flags()
            .any(ContentFlags::SYSTEM_ASSIGNMENT)
    }

    fn count_item(&self) {
        self.shared.evaluated.fetch_add(1, Ordering::Relaxed);
    }

    fn assume(&self, variables: SystemVariables) {
        let mut assumed = self
            .shared
            .assumed
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        *assumed |= variables;
    }

    fn take_assumed(&self) -> SystemVariables {
        std::mem::take(
            &mut self
                .shared
                .assumed
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        )
    }
}

/// Whether a namespace in `value` has a member without a value, as far as a short search tells.
fn has_unknown_member(value: &Value) -> bool {
    let (mut pending, mut visits) = (vec![value.clone()], MAX_UNKNOWN_MEMBER_VISITS);
    while let Some(value) = pending.pop() {
        let before = pending.len();
        match &value {
            Value::Namespace(namespace) => {
                for (_, member) in namespace.members().take(visits) {
                    let Member::Value(value) = member else {
                        return true;
                    };
                    pending.push(value);
                }
            }
            _ if value.traits().kinds.namespaces => pending.extend(value.items().take(visits)),
            _ => {}
        }
        visits -= pending.len() - before;
    }
    false
}

/// An expression without the parentheses around it.
pub fn bare(mut parts: Parts) -> Parts {
    while let Some(Part::Group(group)) = parts.sole()
        && group.role() == Role::Parenthesis
        && group.is_well_formed()
        && let Some(inner) = group.entry(0)
    {
        parts = inner.parts();
    }
    parts
}

/// The list, block or namespace that makes up the whole expression, if it has no syntax error.
pub fn literal(parts: Parts) -> Option<Group> {
    let group = bare(parts).sole()?.group()?;
    (group.role().is_notation() && group.is_well_formed()).then_some(group)
}

#[cfg(test)]
mod tests;
