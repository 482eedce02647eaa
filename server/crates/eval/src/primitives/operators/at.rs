//! At: an array with some of its items replaced.

use aplan_array::Value;

use super::{Selection, declining_errors};
use crate::interpreter::{Entity, Machine};
use crate::primitives::functions::{integers, unconfirmed};
use crate::{Failure, Outcome};

impl<'t> Machine<'t> {
    pub(super) fn at(
        &mut self,
        new: &Entity<'t>,
        places: &Entity<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let selection = match places {
            Entity::Function(test) => {
                let mask = self.apply(test, None, right)?;
                self.select_masked(&mask, right)?
            }
            indices => self.select_cells(&indices.array()?, right)?,
        };
        let values = match new {
            Entity::Function(function) => {
                let old = self.read(&selection, right)?;
                self.apply(function, left, &old)?
            }
            _ if left.is_some() => {
                return Err(unconfirmed("a left argument for `@` with an array operand"));
            }
            values => values.array()?,
        };
        self.shy = false;
        let replaced = self.replace(right, &selection, &values, None);
        match values.rank() == selection.shape().len() {
            true => replaced,
            false => declining_errors(
                replaced,
                "values whose rank is not that of the items they replace",
            ),
        }
    }

    fn select_masked(&mut self, mask: &Value, right: &Value) -> Outcome<Selection> {
        if mask.shape() != right.shape() {
            return Err(unconfirmed(
                "a mask whose shape is not that of the argument",
            ));
        }
        if integers(mask, &mut self.context)?
            .iter()
            .any(|bit| !matches!(bit, 0 | 1))
        {
            return Err(Failure::domain("the mask of `@` must hold only 0 and 1"));
        }
        self.rearrange(&Selection::whole(right.clone()), |machine, numbers| {
            let (mask, numbers) = (machine.monadic(',', mask)?, machine.monadic(',', numbers)?);
            machine.dyadic(&mask, '/', &numbers)
        })
    }

    fn select_cells(&mut self, indices: &Value, right: &Value) -> Outcome<Selection> {
        let whole = Selection::whole(right.clone());
        if !indices.is_simple() {
            return self.select_indices(&whole, &[Some(indices.clone())]);
        }
        if indices.rank() > 1 || right.rank() == 0 {
            return Err(unconfirmed("these indices for `@`"));
        }
        let mut per_axis = vec![None; right.rank()];
        per_axis[0] = Some(indices.clone());
        self.select_indices(&whole, &per_axis)
    }
}
