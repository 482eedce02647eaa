//! The errors that Dyalog would signal on evaluating a literal, or the statements of a script.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aplan_eval::{
    Budget, Cause, ErrorKind, Failure, LARGE, System, SystemVariable, SystemVariables, Trace,
    constant, literal, trace_alone,
};
use aplan_grammar::{
    ContentFlags, Control, FileKind, Keyword, Parts, Reader, Role, Span, Step, StructureKind,
};

use aplan_semantics::simple_assignment;

use super::{Code, Diagnostic, Severity};
use crate::Analysis;
use crate::limits::STEPS_FOR_SCRIPT_ERRORS;

/// Only an item with one of these flags can signal an error.
pub(super) const COMPUTES: ContentFlags = ContentFlags::GLYPH
    .with(ContentFlags::INDEX)
    .with(ContentFlags::SYSTEM_NAME);

const UNLESS_DIV: &str = " (unless `⎕DIV` is 1)";

/// Evaluates an item without any names, and reports its error if no usual setting of the system
/// variables avoids it.
pub(super) fn context_free_error(
    parts: Parts,
    reader: &Reader,
    cancelled: &Arc<AtomicBool>,
) -> Option<Diagnostic> {
    let size = parts.span().len();
    if size > LARGE
        || parts.content_flags().any(ContentFlags::PARSE_ERROR)
        || literal(parts.clone()).is_some()
    {
        return None;
    }
    let evaluate = |system| {
        constant(
            parts.clone(),
            reader,
            system,
            &mut Budget::for_item(size, cancelled.clone()),
        )
    };
    let usual = System::default();
    let first = evaluate(usual);
    let failure = first.outcome.err()?;
    let error = diagnostic(&failure)?;
    let fails_alike = |system| {
        let other = evaluate(system).outcome.err();
        other.is_some_and(|other| (other.cause, &other.span) == (failure.cause, &failure.span))
    };
    if !other_systems(usual, first.read - SystemVariable::Div.into()).all(fails_alike) {
        return None;
    }
    // Hardly anyone sets `⎕DIV`, so division by zero still gets a warning.
    if first.read.contains(SystemVariable::Div) && !fails_alike(System { div: 1, ..usual }) {
        return Some(Diagnostic {
            assumes_div: true,
            ..Diagnostic::warning(error.code, error.span, error.message + UNLESS_DIV)
        });
    }
    Some(error)
}

/// The other settings of the `read` variables that code is often written for.
pub(super) fn other_systems(usual: System, read: SystemVariables) -> impl Iterator<Item = System> {
    use SystemVariable::{Ct, Div, Fr, Io, Ml, Pp};
    let (io, decimal, div) = (1 - usual.io, !usual.decimal, 1 - usual.div);
    let levels = [0, 1, 3].into_iter().filter(move |ml| *ml != usual.ml);
    let levels =
        levels.flat_map(move |ml| [usual.io, io].map(|io| (Ml, System { io, ml, ..usual })));
    let others = [
        (Io, System { io, ..usual }),
        (Fr, System { decimal, ..usual }),
        (Pp, System { pp: 17, ..usual }),
        (Ct, System { ct: 0.0, ..usual }),
        (Div, System { div, ..usual }),
    ];
    let all = others.into_iter().chain(levels);
    all.filter(move |(variable, _)| read.contains(*variable))
        .map(|(_, system)| system)
}

/// The start of the first statement outside any function from which errors may be trapped.
pub(super) fn first_trap(analysis: &Analysis) -> Option<usize> {
    let (tree, reader) = (&analysis.tree, analysis.tree.reader());
    let units = analysis.snapshot().file.units();
    let starts = units.filter(|(_, unit)| !unit.facts.flags.is_tradfn);
    starts.map(|(span, _)| span.start).find(|&start| {
        tree.root().step_at(start).is_some_and(|Step { item, .. }| {
            let keyword = Control::of(item, &reader).map(|control| control.keyword);
            let target = simple_assignment(item.parts()).map(|(it, _)| reader.text(it.span()));
            keyword == Some(Keyword::Opens(StructureKind::Trap))
                || target.is_some_and(|name| name.eq_ignore_ascii_case("⎕TRAP"))
        })
    })
}

/// False for a division by zero if the file or the settings may change `⎕DIV`.
pub(super) fn still_holds(analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
    let may_set_div = analysis
        .tree
        .root()
        .content_flags()
        .any(ContentFlags::SYSTEM_ASSIGNMENT);
    !(diagnostic.assumes_div && (may_set_div || analysis.settings.system().div == 1))
}

/// Adds the errors outside functions that depend on the values of names or of assigned system
/// variables. Finding them means tracing the whole file, so only small files are checked.
pub(super) fn add_traced(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (tree, root) = (&analysis.tree, analysis.tree.root());
    if root.span().len() > LARGE || !root.content_flags().any(COMPUTES) {
        return;
    }
    let is_array_file = tree.kind() == FileKind::Array;
    let (budget, needed) = match is_array_file {
        true => (
            Budget::for_editor(analysis.cancelled.clone()),
            Some(root.span()),
        ),
        false => (
            Budget::of(STEPS_FOR_SCRIPT_ERRORS, analysis.cancelled.clone()),
            up_to_last_computation(analysis),
        ),
    };
    if let Some(span) = needed {
        let trace = trace_alone(
            tree,
            span,
            is_array_file,
            analysis.settings.system(),
            budget,
        );
        let is_in_function = |error: &Diagnostic| {
            tree.path_at(error.span.start)
                .iter()
                .any(|step| matches!(step.group.role(), Role::Dfn | Role::Tradfn))
        };
        found.extend(
            traced_errors(&trace)
                .into_iter()
                .map(|error| match is_in_function(&error) {
                    true => Diagnostic {
                        severity: Severity::Warning,
                        ..error
                    },
                    false => error,
                }),
        );
    }
}

/// The text up to the last statement that is in no function, and computes with a name or in a
/// literal. `None` if there is none, or if the statements may be trapped.
fn up_to_last_computation(analysis: &Analysis) -> Option<Span> {
    let (tree, mut end) = (&analysis.tree, None);
    let statements = analysis
        .snapshot()
        .file
        .units()
        .filter(|(_, unit)| !unit.facts.flags.is_tradfn);
    let trap = first_trap(analysis).unwrap_or(usize::MAX);
    for (span, unit) in statements.take_while(|(span, _)| span.start < trap) {
        let item = tree.root().step_at(span.start)?.item;
        let defines_function = unit.declared().any(|it| it.kind().is_code());
        let reads = unit.facts.uses.iter().any(|it| it.is_read)
            || item
                .content_flags()
                .any(ContentFlags::NOTATION | ContentFlags::INDEX);
        if reads && !defines_function && item.content_flags().any(COMPUTES) {
            end = Some(span.end);
        }
    }
    end.map(|end| 0..end)
}

/// The errors in `trace` that rest on no assumption.
pub(super) fn traced_errors(trace: &Trace) -> Vec<Diagnostic> {
    let certain = trace
        .traced_values()
        .iter()
        .filter(|traced| traced.assumed.is_empty());
    let mut errors =
        Vec::from_iter(certain.filter_map(|traced| diagnostic(traced.outcome.as_ref().err()?)));
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span.start);
    errors
}

pub(super) fn code_of(failure: &Failure) -> Option<Code> {
    Some(match failure.cause {
        Cause::Error(ErrorKind::Valence) => Code::WrongValence,
        Cause::Error(ErrorKind::Length) => Code::LengthError,
        Cause::Error(ErrorKind::Rank) => Code::RankError,
        Cause::Error(ErrorKind::Domain) => Code::DomainError,
        Cause::Error(ErrorKind::Index) => Code::IndexError,
        _ => return None,
    })
}

fn diagnostic(failure: &Failure) -> Option<Diagnostic> {
    Some(Diagnostic::error(
        code_of(failure)?,
        failure.span.clone()?,
        failure.to_string(),
    ))
}

#[cfg(test)]
mod tests {
    use crate::Code;
    use crate::fixture::fixture;

    #[test]
    fn division_by_zero_is_allowed_however_div_is_set() {
        let warns = |setting: &str| {
            let diagnostics = fixture(&format!("{setting}\nx←(1÷0 ⋄)")).0.diagnostics();
            diagnostics.iter().any(|it| it.code == Code::DomainError)
        };
        assert!(warns("y←1"));
        for setting in ["⎕DIV←1", "(⎕DIV ⎕IO)←1 0", "⎕DIV y←1 0", "⎕DIV+←1"] {
            assert!(!warns(setting), "{setting}");
        }
    }
}
