//! The system functions that need nothing but their arguments.

mod csv;
mod format;
mod json;
mod options;
#[cfg(test)]
mod tests;
mod text;
mod unicode;
mod verify;

use aplan_array::Value;

pub(crate) use json::translate_name;
pub(crate) use options::Options;
pub(crate) use text::{text_matrix, text_rows, text_vector};

use super::functions::call;
use crate::context::Context;
use crate::{Failure, Outcome};

/// Applies the system function `name`, which is in upper case and has no `⎕`. `space` is the display
/// form of the namespace that it runs in.
pub(crate) fn apply(
    (name, options): (&str, &Options),
    left: Option<&Value>,
    right: &Value,
    space: &str,
    context: &mut Context,
) -> Outcome {
    call(left, right, context, |context| match (name, left) {
        ("UCS", None) => unicode::unicode_convert(right, context),
        ("UCS", Some(left)) => unicode::transcode(left, right, context),
        ("C", _) => unicode::case_convert(left, right, context),
        ("FMT", None) => format::display_form(right, context),
        ("FMT", Some(left)) => format::format(left, right, context),
        ("JSON", _) => json::json(options, left, right, space, context),
        ("CSV", None) => csv::import(options, right, context),
        ("CSV", Some(left)) => csv::export(options, left, right, context),
        ("VFI", _) => verify::verify_and_fix(left, right, context),
        _ => Err(Failure::unknown(format!("`⎕{name}` is not evaluated"))),
    })
}
