//! The inverses of decode and where.

use aplan_array::{Data, Value};

use super::declining_errors;
use super::inverse::declined;
use crate::Outcome;
use crate::interpreter::Machine;
use crate::primitives::functions::{integers, matches};

/// Past this many digits a number has no exact encoding.
const MAX_DIGITS: usize = 1100;

impl<'t> Machine<'t> {
    /// The inverse of decode: encodes `numbers` with as many digits in `base` as the largest needs.
    pub(super) fn invert_decode(&mut self, base: &Value, numbers: &Value) -> Outcome {
        let is_natural = |item: Value| {
            item.as_float()
                .is_some_and(|float| float >= 0.0 && float.fract() == 0.0)
        };
        self.context.budget.spend(numbers.len() as u64)?;
        if !matches!(base, Value::Int(2..))
            || !numbers.items().all(is_natural)
            || numbers.is_empty()
        {
            return Err(declined());
        }
        let largest = numbers
            .items()
            .filter_map(|item| item.as_float())
            .fold(0.0, f64::max);
        let radix = base.as_float().unwrap_or(2.0);
        let powers = std::iter::successors(Some(1.0), |power| Some(power * radix));
        let length = powers
            .take(MAX_DIGITS)
            .take_while(|&power| power <= largest)
            .count();
        let radices = self.dyadic(&length.into(), '⍴', base)?;
        self.exact_encoding(&radices, numbers)?.ok_or_else(declined)
    }

    pub(super) fn exact_encoding(
        &mut self,
        radices: &Value,
        numbers: &Value,
    ) -> Outcome<Option<Value>> {
        let digits = self.dyadic(radices, '⊤', numbers)?;
        let decoded = self.dyadic(radices, '⊥', &digits)?;
        Ok(matches(&decoded, numbers, &mut self.context)?.then_some(digits))
    }

    /// The inverse of where: how many times each index appears in a sorted vector of them.
    pub(super) fn invert_where(&mut self, indices: &Value) -> Outcome {
        if indices.rank() != 1 || (indices.is_empty() && !indices.is_simple()) {
            return Err(declined());
        }
        let origin = i64::from(self.context.io());
        let mut places = Vec::with_capacity(indices.len());
        for index in indices.items() {
            let place = declining_errors(integers(&index, &mut self.context), "this inverse")?;
            places.push(
                place
                    .into_iter()
                    .map(|number| usize::try_from(number - origin).ok())
                    .collect::<Option<Vec<_>>>()
                    .ok_or_else(declined)?,
            );
        }
        let rank = places.first().map_or(1, Vec::len);
        if !places.is_sorted() || places.iter().any(|place| place.len() != rank) {
            return Err(declined());
        }
        let length = |axis: usize| {
            places
                .iter()
                .map(|place| place[axis] + 1)
                .max()
                .unwrap_or(0)
        };
        let shape: Vec<usize> = (0..rank).map(length).collect();
        let mut counts = vec![0; self.context.budget.allocate(&shape)?];
        for place in places {
            counts[place
                .iter()
                .zip(&shape)
                .fold(0, |offset, (index, length)| offset * length + index)] += 1;
        }
        Ok(Value::new(&shape, Data::Int(counts)))
    }
}
