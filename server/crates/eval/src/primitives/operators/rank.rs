//! Rank and key, which apply a function to cells and mix the results.

use aplan_array::{Value, count};

use crate::interpreter::{Function, Machine};
use crate::primitives::functions::{cells, integers, mismatch, mix, unconfirmed};
use crate::{Failure, Outcome};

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
        let key_cells = self.cells_or_fill(keys, &[tally])?;
        if tally == 0 {
            let model = self.apply_to_fill(function, Some(&key_cells[0]), &values)?;
            return self.mixed(&[0], &[model]);
        }
        let size = count(&values.shape()[1..]);
        self.context.budget.spend(values.len() as u64)?;
        let mut results = Vec::new();
        for group in self.groups(keys)? {
            let shape = [&[group.len()], &values.shape()[1..]].concat();
            let cells = values.gather(
                &shape,
                group.iter().flat_map(|row| row * size..(row + 1) * size),
            );
            results.push(self.apply(function, Some(&key_cells[group[0]]), &cells)?);
        }
        self.mixed(&[results.len()], &results)
    }

    /// The positions of each distinct major cell, in the order of their first appearance.
    fn groups(&mut self, keys: &Value) -> Outcome<Vec<Vec<usize>>> {
        // The first cell is found at the origin, so the groups do not depend on `⎕IO`.
        let read = self.context.read;
        let firsts = self.dyadic(keys, '⍳', keys)?;
        self.context.read = (self.context.read - crate::SystemVariable::Io.into()) | read;
        let firsts = integers(&firsts, &mut self.context)?;
        let mut groups = vec![Vec::new(); firsts.len()];
        for (position, first) in firsts.iter().enumerate() {
            groups[(first - firsts[0]) as usize].push(position);
        }
        if groups
            .iter()
            .enumerate()
            .any(|(first, group)| group.first().is_some_and(|&found| found != first))
        {
            return Err(unconfirmed("keys that are only nearly equal"));
        }
        groups.retain(|group| !group.is_empty());
        Ok(groups)
    }

    /// The cells in `frame`, or one of fill items if it is empty.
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

/// The axes that are left when cells of `rank` are taken. A negative rank counts those instead.
fn frame_of(array: &Value, rank: i64) -> &[usize] {
    let axes = (rank.unsigned_abs() as usize).min(array.rank());
    &array.shape()[..if rank < 0 { axes } else { array.rank() - axes }]
}
