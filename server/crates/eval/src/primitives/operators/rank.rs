//! Rank and key, which apply a function to cells and mix the results.

use aplan_array::{Storage, Value, count};

use crate::interpreter::{Function, Machine};
use crate::primitives::functions::{
    cells, first_occurrences, integers, mismatch, mix, unconfirmed,
};
use crate::{Failure, Outcome};

/// What the arguments for one key cost, besides their items.
const GROUP_STEPS: usize = 12;

impl<'t> Machine<'t> {
    pub(super) fn rank(
        &mut self,
        function: &Function<'t>,
        ranks: &Value,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let (left_rank, right_rank) = match (&integers(ranks, &mut self.context)?[..], left) {
            _ if ranks.rank() > 1 => {
                return Err(Failure::rank("`⍤` needs a scalar or vector of ranks"));
            }
            (&[rank], _) | (&[_, rank] | &[rank, _, _], None) => (rank, rank),
            (&[left, right] | &[_, left, right], Some(_)) => (left, right),
            _ => {
                return Err(Failure::length(format!(
                    "`⍤` needs 1 to 3 ranks, found {}",
                    ranks.len()
                )));
            }
        };
        let right_frame = frame_of(right, right_rank);
        let left_frame = left.map_or(&[][..], |left| frame_of(left, left_rank));
        let frame = match (left_frame, right_frame) {
            (frame, []) | ([], frame) => frame,
            _ if left_frame == right_frame => left_frame,
            _ if count(left_frame) == 1 || count(right_frame) == 1 => {
                return Err(unconfirmed("frames that differ, one of them of one cell"));
            }
            _ => return Err(mismatch(left_frame, right_frame)),
        };
        let rights = self.cells_or_fill(right, right_frame)?;
        let lefts = left
            .map(|left| self.cells_or_fill(left, left_frame))
            .transpose()?;
        let results = match count(frame) {
            0 => vec![self.apply_to_fill(
                function,
                lefts.as_ref().map(|cells| &cells[0]),
                &rights[0],
            )?],
            number => {
                let results = (0..number).map(|index| {
                    let left = lefts.as_ref().map(|cells| &cells[index % cells.len()]);
                    self.apply(function, left, &rights[index % rights.len()])
                });
                results.collect::<Outcome<_>>()?
            }
        };
        self.mixed(frame, &results)
    }

    pub(super) fn key(
        &mut self,
        function: &Function<'t>,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome {
        let keys = left.unwrap_or(right);
        let (Some(&tally), Some(&rows)) = (keys.shape().first(), right.shape().first()) else {
            return Err(Failure::rank("`⌸` needs arrays with at least one axis"));
        };
        if tally != rows {
            return Err(Failure::length(format!(
                "{tally} keys on the left, {rows} major cells on the right"
            )));
        }
        let values = match left {
            Some(_) => right.clone(),
            None => self.monadic('⍳', &tally.into())?,
        };
        if tally == 0 {
            let key = self.cells_or_fill(keys, &[0])?;
            let model = self.apply_to_fill(function, Some(&key[0]), &values)?;
            return self.mixed(&[0], &[model]);
        }
        let (key_shape, cell_shape) = (&keys.shape()[1..], &values.shape()[1..]);
        let (key_size, size) = (count(key_shape), count(cell_shape));
        self.context
            .budget
            .pass_over(values.storage(), values.len())?;
        let mut results = Vec::new();
        for group in self.groups(keys)? {
            self.context.budget.spend((GROUP_STEPS + key_size) as u64)?;
            let key = keys.gather(key_shape, group[0] * key_size..(group[0] + 1) * key_size);
            let shape = [&[group.len()], cell_shape].concat();
            let cells = match size {
                1 => values.gather(&shape, group.into_iter()),
                _ => values.gather(
                    &shape,
                    group.iter().flat_map(|row| row * size..(row + 1) * size),
                ),
            };
            results.push(self.apply(function, Some(&key), &cells)?);
        }
        self.mixed(&[results.len()], &results)
    }

    /// The positions of each distinct major cell, in the order of their first appearance.
    fn groups(&mut self, keys: &Value) -> Outcome<Vec<Vec<usize>>> {
        let mut found = first_occurrences(keys, &mut self.context)?;
        self.context.budget.pass_over(Storage::Float, found.len())?;
        let mut groups: Vec<Vec<usize>> = Vec::new();
        // As each position is passed, its entry in `found` becomes the index of its group.
        for position in 0..found.len() {
            let first = found[position];
            if first == position {
                self.context.budget.spend(2)?;
                found[position] = groups.len();
                groups.push(vec![position]);
            } else if groups[found[first]][0] == first {
                found[position] = found[first];
                groups[found[first]].push(position);
            } else {
                return Err(unconfirmed("keys that are only nearly equal"));
            }
        }
        Ok(groups)
    }

    /// The cells in `frame` or, if it is empty, one cell of fill items.
    fn cells_or_fill(&mut self, array: &Value, frame: &[usize]) -> Outcome<Vec<Value>> {
        if count(frame) > 0 {
            return cells(array, array.rank() - frame.len(), &mut self.context);
        }
        let (shape, fill) = (&array.shape()[frame.len()..], array.prototype());
        Ok(vec![match count(shape) {
            0 => Value::empty(shape, &fill),
            _ => self.tabulate(shape, |_, _| Ok(fill.clone()))?,
        }])
    }

    pub(super) fn mixed(&mut self, frame: &[usize], results: &[Value]) -> Outcome {
        self.shy = false;
        mix(frame, results, &mut self.context)
    }
}

/// The frame of `array` for cells of `rank`. A negative rank gives the length of the frame instead.
fn frame_of(array: &Value, rank: i64) -> &[usize] {
    let axes = (rank.unsigned_abs() as usize).min(array.rank());
    &array.shape()[..if rank < 0 { axes } else { array.rank() - axes }]
}
