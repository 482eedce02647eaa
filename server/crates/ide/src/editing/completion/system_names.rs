//! Completes the names that start with `⎕`.

use aplan_grammar::{SYSTEM_NAMES, Span, SystemClass, SystemName};

use super::{Completion, CompletionKind};

pub(super) fn completions(typed: &str, span: Span) -> Vec<Completion> {
    let complete = |known: &SystemName| {
        let kind = match known.class {
            SystemClass::Array => CompletionKind::Variable,
            _ => CompletionKind::Function,
        };
        Some(Completion {
            detail: Some(known.purpose.into()),
            ..Completion::of_word(format!("⎕{}", known.name), kind, typed, span.clone())?
        })
    };
    SYSTEM_NAMES.iter().filter_map(complete).collect()
}
