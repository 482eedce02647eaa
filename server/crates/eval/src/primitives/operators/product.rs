//! Outer and inner products.

use aplan_array::{Value, count};

use super::{declining_errors, scalar_glyph};
use crate::interpreter::{Function, Machine};
use crate::primitives::functions::scalar::loops::{self, Pairing};
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

/// What a row or a column costs, besides its items.
const VECTOR_STEPS: usize = 6;

impl<'t> Machine<'t> {
    pub(super) fn outer_product(
        &mut self,
        function: &Function<'t>,
        left: &Value,
        right: &Value,
    ) -> Outcome {
        let shape = [left.shape(), right.shape()].concat();
        if let Some(glyph) = scalar_glyph(function)
            && let Some(table) = loops::dyadic(
                (glyph, Pairing::Outer),
                left,
                right,
                &shape,
                &mut self.context,
            )?
        {
            return Ok(table);
        }
        let (items, columns) = (self.context.budget.allocate(&shape)?, right.len());
        match scalar_glyph(function) {
            Some(_) if items == 0 && left.is_simple() && right.is_simple() => {
                Ok(Value::empty(&shape, &0.into()))
            }
            _ if items == 0 => {
                self.empty_result(&shape, function, Some(&left.first()), &right.first())
            }
            Some(glyph) => {
                let left = left.gather(&shape, (0..items).map(|index| index / columns));
                self.dyadic(
                    &left,
                    glyph,
                    &right.gather(&shape, (0..items).map(|index| index % columns)),
                )
            }
            None => self.tabulate(&shape, |machine, index| {
                machine.apply(
                    function,
                    Some(&left.item(index / columns)),
                    &right.item(index % columns),
                )
            }),
        }
    }

    pub(super) fn inner_product(
        &mut self,
        reducer: &Function<'t>,
        pairer: &Function<'t>,
        left: &Value,
        right: &Value,
    ) -> Outcome {
        let (width, rows) = left
            .shape()
            .split_last()
            .map_or((1, &[][..]), |(last, rest)| (*last, rest));
        let (height, columns) = right
            .shape()
            .split_first()
            .map_or((1, &[][..]), |(first, rest)| (*first, rest));
        if width != height && left.len() != 1 && right.len() != 1 {
            return Err(match width.min(height) {
                1 => unconfirmed("an inner product along an axis of length 1"),
                _ => Failure::length(format!(
                    "{width} along the last axis on the left, {height} along the first on the right"
                )),
            });
        }
        let (shape, stride) = ([rows, columns].concat(), count(columns));
        let product = |machine: &mut Self, row: &Value, column: &Value| {
            let pairs = machine.each(pairer, Some(row), column)?;
            Ok(machine.slash('/', reducer, None, None, &pairs)?.first())
        };
        if count(&shape) == 0 {
            self.context.budget.allocate(&shape)?;
            let (row, column) = (
                self.dyadic(&width.into(), '⍴', left)?,
                self.dyadic(&height.into(), '⍴', right)?,
            );
            let model = declining_errors(product(self, &row, &column), "this empty inner product")?;
            return self.context.budget.admit(Value::empty(&shape, &model));
        }
        if (reducer.glyph(), pairer.glyph()) == (Some('+'), Some('×'))
            && width == height
            && let Some(result) =
                loops::matrix_product(left, right, width, &shape, &mut self.context)?
        {
            return Ok(result);
        }
        let vector = |array: &Value, length: usize, start: usize, step: usize| match array.rank() {
            0 => array.clone(),
            _ => array.gather(&[length], (0..length).map(|index| start + index * step)),
        };
        self.context
            .budget
            .spend((left.len() + right.len() + VECTOR_STEPS * (count(rows) + stride)) as u64)?;
        let rows = Vec::from_iter((0..count(rows)).map(|row| vector(left, width, row * width, 1)));
        let columns =
            Vec::from_iter((0..stride).map(|column| vector(right, height, column, stride)));
        self.tabulate(&shape, |machine, index| {
            product(machine, &rows[index / stride], &columns[index % stride])
        })
    }
}
