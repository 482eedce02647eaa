//! Assignment: finds the target to the left of an arrow, and any modifying function.

use aplan_array::Value;
use aplan_grammar::{Class, Part, TokenKind};
use aplan_semantics::{Classes, is_code, is_index, is_names, modifier_start, path_start};

use super::plan::{Assignment, Node, Plan};
use super::store::How;
use super::word::Cursor;
use super::{Entity, Function, Machine, Provenance, Word, span_of};
use crate::primitives::functions::unconfirmed;
use crate::{Cause, Failure, Outcome};

impl<'t> Machine<'t> {
    /// Assigns `value` at the arrow that ends the parts of `cursor`, and moves past the target.
    pub(super) fn assignment(
        &mut self,
        cursor: &mut Cursor<'_, 't>,
        value: Word<'t>,
    ) -> Outcome<Word<'t>> {
        let whole = cursor.parts;
        let before = &whole[..whole.len() - 1];
        if matches!(value.entity, Entity::Nothing | Entity::Index(_)) {
            value.array()?;
        }
        // Load the names before the target, so that a project's function is not taken for another
        // target.
        let is_near_name = |part: &&Part| part.kind() == Some(TokenKind::Name) || part.is('.');
        if before.len() > 1 {
            for part in before.iter().rev().take_while(is_near_name) {
                self.preload(*part)?;
            }
        }
        let (target_end, how, modifier) = self.modifier(before, &value)?;
        let (start, is_certain) = self.target_start(&before[..target_end], &value)?;
        let (target, span) = (
            &before[start..target_end],
            whole[start].span().start..value.span.end,
        );
        cursor.parts = &whole[..start];
        let origin = self.binding("", &value).origin;
        let mut word = self.step(span, value.assumed, |machine| {
            let stored = match is_certain {
                true => machine.store(target, &value, &how),
                false => Err(Failure::unknown(
                    "this may assign several names, or apply a function",
                )),
            };
            if stored.is_err() {
                machine.skip(&whole[start..]);
                if !is_certain {
                    machine.note_unknown_call(&span_of(target));
                }
            }
            match (stored, value.entity.failure()) {
                (Err(failure), None) => Err(failure.at(span_of(&whole[start..]))),
                (Err(failure), _) if failure.cause == Cause::Cancelled => Err(failure),
                _ => Ok(value.entity.clone()),
            }
        })?;
        (word.provenance, word.origin) = (Provenance::Assigned, origin);
        let slot = self.is_planning.then(|| self.slot_of(target)).flatten();
        Ok(self.planned(word, || {
            let modifier = match how {
                How::Set => None,
                How::Modify(_, span) => Some((modifier?, span)),
                How::Replace => return None,
            };
            Some(Node::Assignment(Assignment {
                target: target.to_vec(),
                slot,
                modifier,
                value: value.plan?,
                value_span: value.span,
            }))
        }))
    }

    /// Where the target in `parts` ends, and what the function after it, if any, does.
    fn modifier(
        &mut self,
        parts: &[Part<'t>],
        value: &Word<'t>,
    ) -> Outcome<(usize, How<'t>, Option<Plan<'t>>)> {
        if let [target @ .., jot] = parts
            && jot.is('∘')
        {
            return Ok((target.len(), How::Replace, None));
        }
        let start = modifier_start(parts, self);
        if value.entity.is_code() || start == parts.len() {
            return Ok((parts.len(), How::Set, None));
        }
        let word = self.expression(&parts[start..])?;
        let function: Function = word.entity.function()?.clone();
        Ok((start, How::Modify(function, word.span), word.plan))
    }

    /// Where the target that ends `parts` starts, and whether that is certain.
    fn target_start(&self, parts: &[Part<'t>], value: &Word<'t>) -> Outcome<(usize, bool)> {
        let Some(last) = parts.iter().rposition(|part| !is_index(*part)) else {
            return Err(Failure::syntax("there is no name to assign"));
        };
        let mut start = path_start(&parts[..=last]);
        if value.entity.is_code() || last + 1 < parts.len() || !is_names(&parts[start..], self) {
            return Ok((start, true));
        }
        // In a dfn the last name is always assigned, but `(f)` is a modifying function anywhere.
        let is_parenthesised = parts[last]
            .group()
            .and_then(|group| group.entry(0))
            .is_some_and(|item| item.parts().len() == 1);
        let is_array = |path: &[Part<'t>]| matches!(path, [name] if self.class_of(*name).is_some());
        let is_local = |path: &[Part<'t>]| {
            path[0]
                .token()
                .is_none_or(|name| self.look_up(&self.text(name)).is_some())
        };
        let mut are_arrays =
            is_array(&parts[start..]) || (self.is_in_dfn() && parts[last].token().is_some());
        let (mut count, mut are_local) = (1, is_local(&parts[start..]));
        while start > 0
            && let path = &parts[path_start(&parts[..start])..start]
            && is_names(path, self)
            && !self.names_code(path)
        {
            (start, count) = (start - path.len(), count + 1);
            if start > 0 && self.class_of(parts[start - 1]) == Some(Class::DyadicOperator) {
                return Err(unconfirmed("an operand next to an assignment"));
            }
            are_arrays &= is_array(path);
            are_local &= is_local(path);
        }
        // An unassigned name may be a function, unless the value has one item for each name.
        let fits = matches!(&value.entity, Entity::Array(array) if array.shape() == [count]);
        let is_plain =
            start == 0 && fits && !is_parenthesised && (are_local || !self.frame().is_tradfn);
        // Outside a trace, every function has been defined by now, except those of the project.
        let is_foreign = |part: &Part| part.token().is_some_and(|name| self.loaded(name).is_some());
        let is_all_known = !self.is_tolerant()
            && (are_local || !self.frame().is_tradfn && !parts[start..].iter().any(is_foreign));
        Ok((start, count == 1 || are_arrays || is_plain || is_all_known))
    }

    /// Whether a name or path stands for a function or an operator.
    fn names_code(&self, path: &[Part<'t>]) -> bool {
        let name = |part: &Part| part.token().map(|token| self.text(token));
        if let [Part::Group(group)] = path {
            return group
                .items()
                .flat_map(|item| item.parts())
                .any(|part| is_code(self.class_of(part)));
        }
        let of_project = path.last().and_then(|last| self.loaded(last.token()?));
        if path.len() > 1 && of_project.is_some_and(|binding| binding.entity.is_code()) {
            return true;
        }
        let mut found = path.first().and_then(|first| self.known(first.token()?));
        for member in path.iter().skip(2).step_by(2) {
            found = match (found.map(|binding| binding.entity), name(member)) {
                (Some(Entity::Array(Value::Namespace(namespace))), Some(name)) => {
                    self.members.get(&namespace, &name)
                }
                _ => None,
            };
        }
        found.is_some_and(|binding| binding.entity.is_code())
    }
}
