//! Evaluates old and new code, to prove that they give the same array.

use std::cell::OnceCell;
use std::collections::HashSet;
use std::sync::Arc;

use aplan_array::{Member, Value};
use aplan_eval::{
    Budget, Constant, System, SystemVariable, SystemVariables, Trace, constant, trace,
};
use aplan_grammar::{ContentFlags, FileKind, Parts, Reader, Span, Tree};

use crate::Analysis;
use crate::limits::{MAX_ACTION_BYTES, STEPS_FOR_REFACTORING};
use crate::preview::summary::assumptions;

/// The value of an expression at its place in the document.
#[derive(Clone)]
pub(super) struct Evaluated {
    pub value: Value,
    /// The value under `⎕FR←1287`. Binary arithmetic does not record that it depends on `⎕FR`, so
    /// the two values are compared instead.
    in_decimal: Option<Value>,
    system: System,
    read: SystemVariables,
    /// The system variables that were read, and that no assignment is certain to have set.
    assumed: SystemVariables,
}

/// That two pieces of code give the same array.
pub(super) struct Proof {
    /// The title of the refactoring, with what is assumed of system variables.
    pub title: String,
    pub has_assumptions: bool,
}

/// Proves refactorings of the code in `span`.
pub(super) struct Prover<'a> {
    pub analysis: &'a Analysis,
    span: Span,
    trace: OnceCell<Trace>,
}

/// Whether code with these flags can be replaced by its value, without losing an effect or a
/// comment.
pub(super) fn is_replaceable(flags: ContentFlags) -> bool {
    let effects = ContentFlags::ASSIGNMENT | ContentFlags::EXECUTE | ContentFlags::NAME;
    !flags.any(effects | ContentFlags::COMMENT | ContentFlags::PARSE_ERROR | ContentFlags::FOREIGN)
}

impl<'a> Prover<'a> {
    pub fn new(analysis: &'a Analysis, span: Span) -> Self {
        let trace = OnceCell::new();
        Self {
            analysis,
            span,
            trace,
        }
    }

    /// Evaluates `parts`. `None` unless they are constant, with a value small enough to write out.
    pub fn value_of(&self, parts: Parts) -> Option<Evaluated> {
        if parts.span().len() > MAX_ACTION_BYTES || !is_replaceable(parts.content_flags()) {
            return None;
        }
        let (tree, defaults) = (&self.analysis.tree, self.analysis.settings.system());
        let alone = self.evaluate(parts.clone(), &tree.reader(), defaults)?;
        if !self.sets_system_variables() {
            return Some(alone);
        }
        let flow = || {
            trace(
                tree,
                self.span.clone(),
                defaults,
                None,
                self.analysis.cancelled.clone(),
            )
        };
        let is_decimal_alike = alone.in_decimal.as_ref().map(pieces) == Some(pieces(&alone.value));
        let Some(traced) = self.trace.get_or_init(flow).get(parts.span()) else {
            return (alone.read.is_empty() && is_decimal_alike).then_some(alone);
        };
        traced.outcome.as_ref().ok()?;
        (is_decimal_alike || !traced.unknown.contains(SystemVariable::Fr)).then_some(())?;
        Some(Evaluated {
            assumed: traced.assumed,
            ..self.evaluate(parts, &tree.reader(), traced.system)?
        })
    }

    /// Evaluates `code`, which combines neighbouring expressions whose results are `known`.
    pub fn combine(&self, code: &str, known: &[Evaluated]) -> Option<Evaluated> {
        let mut all = known.iter().max_by_key(|it| !it.read.is_empty())?.clone();
        for one in known {
            all.read |= one.read;
            all.assumed |= one.assumed;
        }
        self.in_place_of(&all, code)
    }

    /// If `code` gives the same array as `old`, returns the proof of that.
    pub fn prove(&self, title: &str, old: &Evaluated, code: &str) -> Option<Proof> {
        if code.len() > MAX_ACTION_BYTES {
            return None;
        }
        let mut new = self.in_place_of(old, code)?;
        let decimal_pieces = |known: &Evaluated| pieces(known.in_decimal.as_ref()?);
        if decimal_pieces(old) != decimal_pieces(&new) {
            new.assumed.insert(SystemVariable::Fr);
        }
        let proviso = assumptions(new.assumed, &new.system).map(|all| format!(" (assuming {all})"));
        (pieces(&old.value)? == pieces(&new.value)?).then(|| Proof {
            has_assumptions: proviso.is_some(),
            title: title.to_string() + &proviso.unwrap_or_default(),
        })
    }

    fn in_place_of(&self, old: &Evaluated, code: &str) -> Option<Evaluated> {
        let tree = Tree::parse(code, FileKind::Array);
        let sole = tree
            .root()
            .entry(0)
            .filter(|_| tree.root().entry_count() == 1)?;
        let new = self.evaluate(sole.parts(), &tree.reader(), old.system)?;
        let newly_read = new.read - old.read;
        (newly_read.is_empty() || !self.sets_system_variables()).then(|| Evaluated {
            read: old.read | new.read,
            assumed: old.assumed | newly_read,
            ..new
        })
    }

    /// Evaluates `parts` in isolation, so every system variable that is read counts as assumed.
    fn evaluate<'t>(
        &self,
        parts: Parts<'t>,
        reader: &Reader<'t>,
        system: System,
    ) -> Option<Evaluated> {
        let under = |system| {
            let mut budget = Budget::of(STEPS_FOR_REFACTORING, self.analysis.cancelled.clone());
            constant(parts.clone(), reader, system, &mut budget)
        };
        let Constant { outcome, read } = under(system);
        let decimal = System {
            decimal: true,
            ..system
        };
        Some(Evaluated {
            value: outcome.ok().filter(|value| pieces(value).is_some())?,
            in_decimal: under(decimal).outcome.ok(),
            system,
            read,
            assumed: read,
        })
    }

    fn sets_system_variables(&self) -> bool {
        (self.analysis.tree.root().content_flags()).any(ContentFlags::SYSTEM_ASSIGNMENT)
    }
}

#[derive(PartialEq)]
enum Piece {
    Shape(Vec<usize>),
    Members(Vec<Arc<str>>),
    Scalar(Value),
}

/// Flattens `value` for an exact comparison, prototypes included. `None` if it is too large to
/// write, or has what notation cannot reproduce: a function, or one namespace in two places.
fn pieces(value: &Value) -> Option<Vec<Piece>> {
    let (mut pieces, mut pending, mut seen) = (Vec::new(), vec![value.clone()], HashSet::new());
    while let Some(value) = pending.pop() {
        if pieces.len() + pending.len() + value.len() > MAX_ACTION_BYTES {
            return None;
        }
        pieces.push(match value {
            Value::Array(_) => {
                pending.extend((0..value.len().max(1)).map(|index| value.item(index)));
                Piece::Shape(value.shape().into())
            }
            Value::Namespace(namespace) => {
                seen.insert(namespace.identity()).then_some(())?;
                let mut names = Vec::new();
                for (name, member) in namespace.members() {
                    let Member::Value(value) = member else {
                        return None;
                    };
                    names.push(name);
                    pending.push(value);
                }
                Piece::Members(names)
            }
            scalar => Piece::Scalar(scalar),
        });
    }
    Some(pieces)
}
