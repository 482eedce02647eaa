mod conversion;
mod hostile;
mod laws;
mod scalar;
mod search;
mod structural;

use std::ops::ControlFlow;

use aplan_grammar::{FileKind, Tree};

use crate::{Budget, Cause, Outcome, System, run};

/// Each line is `source → expected`, which is an expression for exactly the same array, the start
/// of an error's text, or `unknown`.
#[track_caller]
pub(crate) fn check(cases: &str) {
    let mut wrong = Vec::new();
    for case in cases.trim().lines().map(str::trim) {
        let (source, expected) = case.split_once(" → ").expect("an arrow");
        let outcome = evaluate(source);
        let is_right = match &outcome {
            Ok(_) => outcome == evaluate(expected),
            Err(failure) if failure.cause == Cause::Unknown => expected == "unknown",
            Err(failure) => failure.to_string().starts_with(expected),
        };
        if !is_right {
            wrong.push(format!("{case}\n  gave {outcome:?}"));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn evaluate(source: &str) -> Outcome {
    let mut last = None;
    let tree = Tree::parse(source, FileKind::Statements);
    run(
        &tree,
        System::default(),
        None,
        Budget::for_command(),
        |output| {
            last = Some(output.value);
            ControlFlow::Continue(())
        },
    )?;
    Ok(last.expect("a result"))
}
