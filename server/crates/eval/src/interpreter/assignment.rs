//! Assignment: makes sure of the target to the left of an arrow, and stores a value there.

use aplan_grammar::{Class, Modifier, NodeId, Part, Shape, TokenKind};

use super::bound::Bound;
use super::plan::{Assignment, Node};
use super::store::How;
use super::{Entity, Machine, Provenance, Word, span_of};
use crate::primitives::functions::unconfirmed;
use crate::{Cause, Failure, Outcome};

impl<'t> Machine<'t> {
    /// Looks up the words of `target` and `modifier`. They are not evaluated, so nothing else would
    /// show that one of them is a function of the project, as `plus` may be in `x plus←1`.
    pub(super) fn confirm_target(
        &mut self,
        bound: &mut Bound<'_, 't>,
        target: NodeId,
        modifier: Modifier<NodeId>,
    ) -> Outcome<()> {
        let tree = bound.tree.clone();
        let is_atom =
            |id: &NodeId| matches!(tree.node(*id).shape, Shape::Word | Shape::Member { .. });
        let mut atoms = match &tree.node(target).shape {
            Shape::Strand(items) => items.clone(),
            // Only a word on its left can make a single target mean something else.
            _ if tree.node(target).words.start == 0 && modifier == Modifier::None => return Ok(()),
            _ => vec![target],
        };
        if let Modifier::Function(function) = modifier {
            atoms.push(function);
        }
        for atom in atoms.into_iter().filter(is_atom) {
            let path = bound.parts_of(atom);
            path.iter().try_for_each(|part| self.preload(*part))?;
            let class = self.unevaluated_class(path).or(Some(Class::Array));
            bound.found_class(tree.node(atom).words.end - 1, class);
        }
        Ok(())
    }

    pub(super) fn assignment(
        &mut self,
        bound: &Bound<'_, 't>,
        target: NodeId,
        modifier: Modifier<NodeId>,
        value: Word<'t>,
    ) -> Outcome<Word<'t>> {
        if matches!(value.entity, Entity::Nothing | Entity::Index(_)) {
            value.array()?;
        }
        let (how, modifier) = match modifier {
            Modifier::None => (How::Set, None),
            Modifier::Jot => (How::Replace, None),
            Modifier::Function(function) => {
                let word = self.expression(bound.parts_of(function))?;
                (
                    How::Modify(word.entity.function()?.clone(), word.span),
                    word.plan,
                )
            }
        };
        let is_certain = self.is_certain_target(bound, target, &value)?;
        let start = bound.tree.node(target).words.start;
        let target = bound.parts_of(target);
        let span = span_of(target).start..value.span.end;
        // The parts from the target to the arrow.
        let left_side = &bound.parts[start
            ..bound
                .parts
                .partition_point(|part| part.span().start < value.span.start)];
        let origin = self.binding("", &value).origin;
        let mut word = self.step(span, value.assumed, |machine| {
            let stored = match is_certain {
                true => machine.store(target, &value, &how),
                false => Err(Failure::unknown(
                    "this may assign several names, or apply a function",
                )),
            };
            if stored.is_err() {
                machine.skip(left_side);
                if !is_certain {
                    machine.note_unknown_call(&span_of(target));
                }
            }
            match (stored, value.entity.failure()) {
                (Err(failure), None) => Err(failure.at(span_of(left_side))),
                (Err(failure), _) if failure.cause == Cause::Cancelled => Err(failure),
                _ => Ok(value.entity.clone()),
            }
        })?;
        (word.provenance, word.origin) = (Provenance::Assigned, origin);
        let slot = self.is_planning.then(|| self.slot_of(target)).flatten();
        let changes_part = self.is_planning && (slot.is_none() || modifier.is_some());
        let part = changes_part.then(|| self.target_plan(target)).flatten();
        Ok(self.planned(word, || {
            let modifier = match how {
                How::Set => None,
                How::Modify(_, span) => Some((modifier?, span)),
                How::Replace => return None,
            };
            Some(Node::Assignment(Assignment {
                target: target.to_vec(),
                slot,
                part: part.filter(|part| part.is_selection() || modifier.is_some()),
                modifier,
                value: value.plan?,
                value_span: value.span,
            }))
        }))
    }

    /// False if `target` is several names, of which one may be a function that aplan cannot see.
    fn is_certain_target(
        &self,
        bound: &Bound<'_, 't>,
        target: NodeId,
        value: &Word<'t>,
    ) -> Outcome<bool> {
        let node = bound.tree.node(target);
        let Shape::Strand(items) = &node.shape else {
            return Ok(true);
        };
        let start = node.words.start;
        if start > 0 && bound.class(start - 1) == Some(Class::DyadicOperator) {
            return Err(unconfirmed("an operand next to an assignment"));
        }
        let (paths, parts) = (
            items.iter().map(|&item| bound.parts_of(item)),
            bound.parts_of(target),
        );
        let last = parts[parts.len() - 1];
        // In a dfn the last name is always assigned, but `(f)` is a modifying function anywhere.
        let is_last_assigned = self.is_in_dfn() && last.kind() == Some(TokenKind::Name);
        let is_array =
            |path: &[Part<'t>]| matches!(path, [name] if self.known_class(*name, false).is_some());
        let are_arrays = paths
            .clone()
            .take(items.len() - usize::from(is_last_assigned))
            .all(is_array);
        let is_local = |path: &[Part<'t>]| {
            path[0]
                .token()
                .is_none_or(|name| self.look_up(&self.text(name)).is_some())
        };
        let are_local = paths.clone().all(is_local);
        // An unassigned name may be a function, unless the value has one item for each name.
        let fits = matches!(&value.entity, Entity::Array(array) if array.shape() == [items.len()]);
        let is_parenthesised = (last.group().and_then(|group| group.entry(0)))
            .is_some_and(|item| item.parts().len() == 1);
        let is_plain =
            start == 0 && fits && !is_parenthesised && (are_local || !self.frame().is_tradfn);
        // Outside a trace, every function has been defined by now, except those of the project.
        let is_foreign = |part: &Part| part.token().is_some_and(|name| self.is_foreign(name));
        let is_all_known = !self.is_tolerant()
            && (are_local || !self.frame().is_tradfn && !parts.iter().any(is_foreign));
        Ok(are_arrays || is_plain || is_all_known)
    }
}
