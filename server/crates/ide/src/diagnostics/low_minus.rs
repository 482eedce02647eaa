//! A `-` that was meant as the sign of a number, which Dyalog accepts without an error.

use aplan_grammar::{Part, Parts, Reader, TokenKind};

use super::{Code, Diagnostic};
use crate::limits::MAX_DIAGNOSTICS;

/// Reports `-` meant as `¯`, as in `1 -2` and `-1 2`, in an item of only numbers and strings.
pub(super) fn check(parts: Parts, reader: &Reader, found: &mut Vec<Diagnostic>) {
    let is_data = |part: Part| {
        matches!(
            part.kind(),
            Some(TokenKind::Numbers { .. } | TokenKind::String { .. })
        )
    };
    if !parts.clone().all(|part| is_data(part) || part.is('-')) {
        return;
    }
    let first = found.len();
    let mut previous: Option<Part> = None;
    for (minus, next) in parts.clone().zip(parts.after(1)) {
        let before = previous.replace(minus);
        let Some(TokenKind::Numbers { count }) = next.kind().filter(|_| minus.is('-')) else {
            continue;
        };
        let effect = match before {
            None if count > 1 || parts.len() > 2 => "negates all that follows",
            Some(before) if before.span().end < minus.span().start => "subtracts",
            _ => continue,
        };
        let numbers = reader.excerpt(next.span(), 20);
        let number = numbers.split_whitespace().next().unwrap_or_default();
        if minus.span().end == next.span().start && !number.starts_with('¯') {
            let message = format!(
                "`-` is a function, and here it {effect}: a negative number is `¯{number}`"
            );
            found.push(Diagnostic::warning(Code::LowMinus, minus.span(), message));
            if found.len() > first + MAX_DIAGNOSTICS {
                return;
            }
        }
    }
}
