//! The errors that Dyalog would signal on evaluating a literal.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use aplan_eval::{
    Budget, Cause, ErrorKind, Failure, LARGE, System, SystemVariable, constant, literal,
};
use aplan_grammar::{ContentFlags, FileKind, Parts, Reader, Role};

use super::{Code, Diagnostic, Severity};
use crate::Analysis;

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
    if size > LARGE || parts.holds().any(ContentFlags::FAULT) || literal(parts.clone()).is_some() {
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
    let others = [
        (SystemVariable::Io, System { io: 0, ..usual }),
        (SystemVariable::Ml, System { ml: 0, ..usual }),
        (SystemVariable::Ml, System { ml: 3, ..usual }),
        (
            SystemVariable::Ml,
            System {
                io: 0,
                ml: 0,
                ..usual
            },
        ),
        (
            SystemVariable::Ml,
            System {
                io: 0,
                ml: 3,
                ..usual
            },
        ),
        (
            SystemVariable::Fr,
            System {
                decimal: true,
                ..usual
            },
        ),
        (SystemVariable::Pp, System { pp: 17, ..usual }),
        (SystemVariable::Ct, System { ct: 0.0, ..usual }),
    ];
    let mut relevant = others
        .into_iter()
        .filter(|(variable, _)| first.read.contains(*variable));
    if !relevant.all(|(_, system)| fails_alike(system)) {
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

/// False for a division by zero if the file or the settings may change `⎕DIV`.
pub(super) fn still_holds(analysis: &Analysis, diagnostic: &Diagnostic) -> bool {
    let may_set_div = analysis
        .tree
        .root()
        .holds()
        .any(ContentFlags::SYSTEM_ASSIGNMENT);
    !(diagnostic.assumes_div && (may_set_div || analysis.settings.system().div == 1))
}

/// Adds the errors that depend on the values of names or of assigned system variables. Finding them
/// means tracing the whole file, so only small files are checked.
pub(super) fn add_traced(analysis: &Analysis, found: &mut Vec<Diagnostic>) {
    let (tree, root) = (&analysis.tree, analysis.tree.root());
    let is_array_file = tree.kind() == FileKind::Array;
    let wanted = if is_array_file {
        COMPUTES
    } else {
        ContentFlags::NOTATION
    };
    let mut statements = root
        .slice()
        .items_holding(wanted)
        .filter(|item| item.holds().any(COMPUTES));
    let Some(first) = (root.span().len() <= LARGE)
        .then(|| statements.next())
        .flatten()
    else {
        return;
    };
    let viewer =
        analysis.viewer_alone(first.span().start..statements.last().unwrap_or(first).span().end);
    let certain = viewer
        .findings()
        .filter(|finding| finding.assumed.is_empty());
    let mut errors: Vec<_> = certain
        .filter_map(|finding| diagnostic(finding.outcome.as_ref().err()?))
        .collect();
    errors.sort_by_key(|error| error.span.start);
    errors.dedup_by_key(|error| error.span.start);
    found.extend(errors.into_iter().filter_map(|error| {
        let roles: Vec<Role> = tree
            .path_at(error.span.start)
            .iter()
            .map(|step| step.group.role())
            .collect();
        let function = roles
            .iter()
            .rposition(|role| matches!(role, Role::Dfn | Role::Tradfn));
        let in_notation = roles[function.unwrap_or(0)..]
            .iter()
            .any(|role| role.is_notation());
        match function {
            None if is_array_file => Some(error),
            _ => in_notation.then_some(Diagnostic {
                severity: Severity::Warning,
                ..error
            }),
        }
    }));
}

fn diagnostic(failure: &Failure) -> Option<Diagnostic> {
    let code = match failure.cause {
        Cause::Error(ErrorKind::Valence) => Code::WrongValence,
        Cause::Error(ErrorKind::Length) => Code::LengthError,
        Cause::Error(ErrorKind::Rank) => Code::RankError,
        Cause::Error(ErrorKind::Domain) => Code::DomainError,
        Cause::Error(ErrorKind::Index) => Code::IndexError,
        _ => return None,
    };
    Some(Diagnostic::error(
        code,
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
