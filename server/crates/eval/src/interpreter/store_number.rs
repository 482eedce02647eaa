//! A fast path for the commonest changes in a loop: `a[i]←n`, `a[i]+←n` and `a,←n` on integers,
//! where `a` is a name or `ns.a`.
//!
//! Like the rest of [`numbers`](super::numbers), it checks the class of every name as it goes, and
//! changes nothing if it gives `None`.

use aplan_array::{Data, NamespaceKind, Storage, Value};

use super::numbers::Registers;
use super::plan::{Assignment, Name, Node};
use super::target::Layer;
use super::{Entity, Function, Machine, Scope};
use crate::SystemVariable;
use crate::context::Context;
use crate::primitives::functions::scalar::loops::OnNumbers;

/// The most axes of an array that is indexed here.
const MAX_INDICES: usize = 3;

#[derive(Clone, Copy)]
enum Change {
    Append,
    /// So many indices, already counted from 0, and the function that modifies the item.
    Item([usize; MAX_INDICES], usize, Option<OnNumbers>),
}

#[inline(always)]
fn integer(number: f64) -> Option<i32> {
    let int = number as i32;
    (f64::from(int) == number).then_some(int)
}

impl<'t> Machine<'t> {
    /// Makes the assignment `node`, and gives the number on its right.
    #[inline]
    pub(super) fn store_number(
        &mut self,
        node: &Assignment<'t>,
        registers: Option<&Registers<'_, 't>>,
    ) -> Option<f64> {
        let target = node.part.as_ref()?;
        // A trace must be told of the change.
        (self.recorder.is_none() && !self.context.system.decimal).then_some(())?;
        let number = self.number(&node.value, registers)?;
        let change = self.planned_change(node, registers)?;
        let head = match &target.space {
            None => &target.name,
            Some(space) => match &**self.first_plan(space)?.0 {
                Node::Name(name) => name,
                _ => return None,
            },
        };
        let (frame, slot) = self.slot_holding(head, registers)?;
        let steps = 1 + self.search_steps() as u64;
        let context = &mut self.context;
        context.budget.spend(steps).ok()?;
        let binding = self.frames[frame].names.in_slot_mut(slot)?;
        self.assumed |= binding.assumed;
        match (&mut binding.entity, &target.space) {
            (Entity::Array(array), None) => {
                change.make(array, number, context)?;
                (binding.assumed, binding.origin) = (self.assumed, None);
            }
            (Entity::Array(Value::Namespace(space)), Some(_))
                if space.kind() == NamespaceKind::Plain =>
            {
                let make = |array: &mut Value| change.make(array, number, context);
                space.with_value(&target.name.text, make)??;
                self.members.changes += 1;
                self.members.assumed |= self.assumed;
            }
            _ => return None,
        }
        self.changes += 1;
        Some(number)
    }

    #[inline(always)]
    fn planned_change(
        &mut self,
        node: &Assignment<'t>,
        registers: Option<&Registers<'_, 't>>,
    ) -> Option<Change> {
        let glyph = match node.modifier.as_ref().map(|(plan, _)| &**plan) {
            None => None,
            Some(Node::Constant(Entity::Function(Function::Primitive(glyph)))) => Some(*glyph),
            Some(_) => return None,
        };
        let codes = match &node.part.as_ref()?.layers[..] {
            [] => return (glyph == Some(',')).then_some(Change::Append),
            [(Layer::Indices(codes), _)] if codes.len() <= MAX_INDICES => codes,
            _ => return None,
        };
        let modifier = match glyph {
            Some(glyph) => Some(OnNumbers::of(glyph)?),
            None => None,
        };
        let origin = SystemVariable::Io.into();
        (self.knowledge.unknown & origin).is_empty().then_some(())?;
        self.assumed.system |= origin - self.knowledge.certain;
        let mut indices = [0; MAX_INDICES];
        for (index, code) in indices.iter_mut().zip(codes) {
            let plan = self.first_plan(code.as_ref()?)?.0;
            let written = integer(self.number(plan, registers)?)?;
            *index = usize::try_from(written.checked_sub(self.context.system.io)?).ok()?;
        }
        Some(Change::Item(indices, codes.len(), modifier))
    }

    /// The frame and the slot of the variable `name`.
    #[inline(always)]
    fn slot_holding(
        &self,
        name: &Name<'t>,
        registers: Option<&Registers<'_, 't>>,
    ) -> Option<(usize, usize)> {
        let top = self.frames.len() - 1;
        let scope = match registers {
            Some(registers) if registers.has_local(name.slot) => return None,
            Some(registers) => self.resolved(&registers.function.dfn()?.scope),
            None if self.frame().names.in_slot(name.slot).is_some() => {
                return Some((top, name.slot));
            }
            None if self.is_directly_under_root() => return Some((0, self.root_slot(name)?)),
            None => self.scope.clone(),
        };
        let Scope::Frame(frame) = self.home(&name.text, &scope) else {
            return None;
        };
        let names = &self.frames[frame].names;
        Some((frame, names.hinted_slot(&name.text, &name.outer_slot)?))
    }
}

impl Change {
    #[inline(always)]
    fn make(self, array: &mut Value, number: f64, context: &mut Context) -> Option<()> {
        let Self::Item(indices, rank, modifier) = self else {
            let is_list =
                array.rank() == 1 && matches!(array.data()?, Data::Int(it) if !it.is_empty());
            let (int, length) = (integer(number).filter(|_| is_list)?, array.len());
            // Only an array that nothing else refers to grows without being copied.
            array.integers_mut()?;
            context.budget.grow(Storage::Int, length, 1).ok()?;
            array.append(1, [Value::Int(int)].into_iter());
            return Some(());
        };
        let offset = match (array.shape(), rank, indices) {
            ([_], 1, [item, ..]) => item,
            (&[_, columns], 2, [row, column, _]) if column < columns => {
                row.checked_mul(columns)?.checked_add(column)?
            }
            (&[_, rows, columns], 3, [plane, row, column]) if row < rows && column < columns => {
                let row = plane.checked_mul(rows)?.checked_add(row)?;
                row.checked_mul(columns)?.checked_add(column)?
            }
            _ => return None,
        };
        let item = array.integers_mut()?.get_mut(offset)?;
        *item = integer(match modifier {
            Some(function) => function.apply((*item).into(), number)?,
            None => number,
        })?;
        Some(())
    }
}
