//! The system functions that are pure.

mod unicode;

use aplan_array::Value;

use super::functions::call;
use crate::context::Context;
use crate::{Failure, Outcome};

/// Applies the system function `name`, which is in upper case and has no `⎕`.
pub(crate) fn apply(
    name: &str,
    left: Option<&Value>,
    right: &Value,
    context: &mut Context,
) -> Outcome {
    call(left, right, context, |context| match (name, left) {
        ("UCS", None) => unicode::unicode_convert(right, context),
        ("UCS", Some(left)) => unicode::transcode(left, right, context),
        ("C", _) => unicode::case_convert(left, right, context),
        _ => Err(Failure::unknown(format!("`⎕{name}` is not evaluated"))),
    })
}
