//! Power: a function applied again and again.

use aplan_array::Value;

use super::declining_errors;
use crate::Outcome;
use crate::interpreter::{Function, Machine, truth};
use crate::primitives::functions::{integers, unconfirmed};

impl<'t> Machine<'t> {
    pub(super) fn power(
        &mut self,
        function: &Function<'t>,
        count: &Value,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let [times] = integers(count, &mut self.context)?[..] else {
            return Err(unconfirmed("a power that is not one number"));
        };
        (0..times.abs()).try_fold(right.clone(), |value, _| match times > 0 {
            true => self.apply(function, left, &value),
            false => self.invert(function, left, &value),
        })
    }

    pub(super) fn power_until(
        &mut self,
        function: &Function<'t>,
        test: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let mut current = right.clone();
        loop {
            let next = self.apply(function, left, &current)?;
            let verdict = self.apply(test, Some(&next), &current)?;
            if declining_errors(truth(&verdict), "a test of `⍣` that is not one 0 or 1")? {
                self.shy = false;
                return Ok(next);
            }
            current = next;
        }
    }
}
