//! Array notation and strands.

use std::rc::Rc;

use aplan_array::{Data, Value};
use aplan_grammar::{ContentFlags, Group, Part, Role};
use smallvec::SmallVec;

use super::plan::Node;
use super::word::broken;
use super::{Assumed, Entity, Machine, Provenance, Word, listed};
use crate::primitives::functions::mix;
use crate::{Cause, Failure, Outcome};

/// What the array of a strand costs, besides a step for each item.
const ARRAY_STEPS: u64 = 6;

impl<'t> Machine<'t> {
    pub(super) fn list(&mut self, group: Group<'t>) -> Outcome {
        let items = self.values(group)?;
        self.context.budget.admit(Value::vector(items))
    }

    pub(super) fn block(&mut self, group: Group<'t>) -> Outcome {
        let mut cells = self.values(group)?;
        for cell in cells.iter_mut().filter(|cell| cell.rank() == 0) {
            *cell = Value::new(&[1], Data::Mixed(vec![cell.first()]));
        }
        mix(&[cells.len()], &cells, &mut self.context)
    }

    /// The items, evaluated first to last.
    fn values(&mut self, group: Group<'t>) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(group.entry_count());
        let mut failure = (group.entry_count() == 0).then(broken);
        for item in group.entries() {
            let word = self.expression(&listed(item.parts()))?;
            match word.array() {
                Ok(value) => values.push(value),
                Err(found) if self.is_tolerant() => drop(failure.get_or_insert(found)),
                Err(found) => return Err(found),
            }
        }
        failure.map_or(Ok(values), Err)
    }

    /// Builds a namespace literal. Values are evaluated in the enclosing scope, and an unknown one
    /// leaves the other members known.
    pub(super) fn namespace(&mut self, group: Group<'t>) -> Outcome {
        let namespace = self.new_namespace()?;
        let mut failure = None;
        for item in group.entries() {
            let Some((name, value)) = item.member() else {
                failure.get_or_insert(self.tolerate(broken().at(item.span()))?);
                self.skip(&listed(item.parts()));
                continue;
            };
            let is_tradfn = |part: Part| {
                part.group()
                    .is_some_and(|group| group.role() == Role::Tradfn)
            };
            let word = if value.content_flags().any(ContentFlags::DEL)
                && value.sole().is_some_and(is_tradfn)
            {
                Word::new(
                    Entity::opaque("this member is a tradfn, which aplan does not run"),
                    value.span(),
                )
            } else {
                self.expression(&listed(value))?
            };
            let is_error = |failure: &&Rc<Failure>| matches!(failure.cause, Cause::Error(_));
            if let Some(error) = word.entity.failure().filter(is_error) {
                failure.get_or_insert(error.clone());
            }
            self.define_member(&namespace, name, &word)?;
        }
        match failure {
            Some(failure) => Err(Failure::clone(&failure)),
            None => Ok(namespace.into()),
        }
    }

    /// Strands `words`, which are one or more arrays.
    pub(super) fn strand(&mut self, words: &[Word<'t>]) -> Outcome<Word<'t>> {
        let (first, last) = (&words[0], &words[words.len() - 1]);
        if words.len() == 1 {
            return Ok(first.clone());
        }
        let assumed = words
            .iter()
            .fold(Assumed::default(), |all, word| all | word.assumed);
        let is_run = |word: &Word| word.provenance == Provenance::Numbers;
        let word = self.step(first.span.start..last.span.end, assumed, |machine| {
            let values = words.iter().map(|word| Ok((word.array()?, is_run(word))));
            machine.stranded(&values.collect::<Outcome<SmallVec<[_; 4]>>>()?)
        })?;
        Ok(self.planned(word, || {
            let items = words
                .iter()
                .map(|word| Some((word.plan.clone()?, is_run(word))));
            items.collect::<Option<_>>().map(Node::Strand)
        }))
    }

    /// The vector of `values`. Each is flagged if it is a run of numbers, which join as separate
    /// items.
    pub(super) fn stranded(&mut self, values: &[(Value, bool)]) -> Outcome<Entity<'t>> {
        if values.iter().all(|it| matches!(it.0, Value::Int(_))) {
            self.spend_in_call(ARRAY_STEPS + values.len() as u64)?;
            let int = |(value, _): &(Value, bool)| value.as_int().unwrap_or_default();
            let ints = Data::Int(values.iter().map(int).collect());
            return Ok(Entity::Array(Value::new(&[values.len()], ints)));
        }
        let mut items = Vec::with_capacity(values.len());
        for value in values {
            match value {
                (run, true) => items.extend(run.items()),
                (item, false) => items.push(item.clone()),
            }
        }
        self.spend_in_call(ARRAY_STEPS + items.len() as u64)?;
        (self.context.budget.admit(Value::vector(items))).map(Entity::Array)
    }
}
