//! Turns the project's findings about names into diagnostics.

use aplan_semantics::{NameProblem, Problem, Resolver};

use super::{Code, Diagnostic, Severity};
use crate::Analysis;

/// Empty until the whole project has been read, since any file may define a name.
pub(super) fn problems(analysis: &Analysis) -> Vec<Diagnostic> {
    let snapshot = analysis.snapshot();
    let problems = snapshot
        .is_complete
        .then(|| Resolver::new(&snapshot.project).problems(&snapshot.file));
    let problems = problems.into_iter().flatten();
    problems
        .map(|problem| to_diagnostic(analysis, problem))
        .collect()
}

fn to_diagnostic(
    analysis: &Analysis,
    NameProblem {
        span,
        name,
        problem,
    }: NameProblem,
) -> Diagnostic {
    let warning = |code, message: String| Diagnostic::warning(code, span, message);
    match problem {
        Problem::Undefined(meant) => {
            let message =
                format!("nothing in the project defines `{name}`: did you mean `{meant}`?");
            Diagnostic {
                suggestion: Some(meant),
                ..warning(Code::UndefinedName, message)
            }
        }
        Problem::NotLocalised => warning(
            Code::MissingLocal,
            format!(
                "`{name}` stays behind as a global that nothing else uses: add it to the header"
            ),
        ),
        Problem::ResultNotSet => warning(
            Code::ResultNotSet,
            format!("the result `{name}` is never set, so a call that uses it is a VALUE ERROR"),
        ),
        Problem::UnusedLocal => Diagnostic {
            severity: Severity::Hint,
            ..warning(
                Code::UnusedLocal,
                format!("the local `{name}` is never used"),
            )
        },
        Problem::DefinedTwice(other) => warning(
            Code::DuplicateDefinition,
            format!(
                "`{}` defines `{name}` too, so Link refuses to load the folder",
                analysis.shown_path(&other)
            ),
        ),
    }
}
