//! Changes a variable's array in place, so that `a[i]←x` and `a,←x` cost the change, not the array.
//!
//! This is a shortcut. Where it is unsure it changes nothing and says so, and the general path makes
//! a new array. A failure leaves the variable as it was.

use std::borrow::Cow;

use aplan_array::{MAX_DEPTH, Namespace, Value, count};
use foldhash::HashMap;
use smallvec::SmallVec;

use super::store::How;
use super::{Entity, Function, Machine, Scope};
use crate::Outcome;
use crate::context::Context;
use crate::primitives::functions::unconfirmed;
use crate::primitives::operators::{Places, Selector};

/// Where a variable keeps its array.
pub(super) enum Variable<'n, 't> {
    Local {
        frame: usize,
        slot: usize,
        name: &'n Cow<'t, str>,
    },
    Member(Namespace, &'n str),
}

impl<'t> Machine<'t> {
    /// The variable that `name` stands for here.
    pub(super) fn variable<'n>(&self, name: &'n Cow<'t, str>) -> Option<Variable<'n, 't>> {
        match self.home(name, &self.scope) {
            Scope::Frame(frame) => {
                let slot = self.frames[frame].names.used_slot(name)?;
                Some(Variable::Local { frame, slot, name })
            }
            Scope::Space(namespace) => self.member_variable(namespace, name),
            Scope::Project(_) | Scope::Nowhere => None,
        }
    }

    #[inline]
    pub(super) fn member_variable<'n>(
        &self,
        namespace: Namespace,
        name: &'n str,
    ) -> Option<Variable<'n, 't>> {
        Some(Variable::Member(
            self.members.holder_of(namespace, name)?,
            name,
        ))
    }

    /// Assigns `value` to what `selectors` pick from `variable`. False if it has done nothing.
    #[inline]
    pub(super) fn update(
        &mut self,
        variable: &Variable<'_, 't>,
        selectors: &[Selector<'t>],
        value: &Value,
        how: &How<'t>,
    ) -> Outcome<bool> {
        // A trace records the array before and after, and runs such a statement only once.
        if self.is_tolerant() || !self.context.takes_shortcuts() {
            return Ok(false);
        }
        let How::Modify(function, span) = how else {
            return self.change(variable, value, |array, context| {
                let places = Places::of(array, selectors, context).filter(|it| it.accept(value))?;
                Some(places.write(array, |number| places.share(value, number)))
            });
        };
        let is_appended = match function.glyph() {
            Some(glyph @ (',' | '⍪')) => self.change(variable, value, |array, context| {
                append(array, selectors, (glyph, value), context)
            })?,
            _ => false,
        };
        if is_appended || selectors.is_empty() {
            return Ok(is_appended);
        }
        let is_modified = self.modify(variable, selectors, value, function);
        is_modified.map_err(|failure| failure.at(span.clone()))
    }

    /// Works out all new items before it stores any, since `function` may fail or read the variable.
    fn modify(
        &mut self,
        variable: &Variable<'_, 't>,
        selectors: &[Selector<'t>],
        value: &Value,
        function: &Function<'t>,
    ) -> Outcome<bool> {
        let found = self.with_array(variable, |array, context| {
            let places = Places::of(array, selectors, context).filter(|it| it.accept(value))?;
            Some((places.holder(array), places))
        });
        let Some((holder, places)) = found else {
            return Ok(false);
        };
        // A place that is selected twice is modified twice.
        let (mut items, mut latest) = (SmallVec::<[Value; 1]>::new(), None);
        for (number, &offset) in places.offsets.iter().enumerate() {
            let earlier = (places.offsets.len() > 1)
                .then(|| (latest.get_or_insert_with(HashMap::default)).insert(offset, number));
            let old = match earlier.flatten() {
                Some(earlier) => items[earlier].clone(),
                None => holder.item(offset),
            };
            items.push(self.apply(function, Some(&old), &places.share(value, number))?);
        }
        drop(holder);
        for item in &items {
            self.refuse_cycle_through(variable, item)?;
        }
        let fits = |item: &Value| places.path.len() + (item.depth().levels as usize) < MAX_DEPTH;
        let is_stored = self.change(variable, &Value::Null, |array, context| {
            (Places::of(array, selectors, context)? == places && items.iter().all(fits))
                .then(|| places.write(array, |number| items[number].clone()))
        })?;
        match is_stored {
            true => Ok(true),
            false => Err(unconfirmed("this function in a modified assignment")),
        }
    }

    /// Runs `edit`, which puts `new` in the variable's array and returns how many items it copied.
    /// False if `edit` gives up.
    #[inline]
    fn change(
        &mut self,
        variable: &Variable<'_, 't>,
        new: &Value,
        edit: impl FnOnce(&mut Value, &mut Context) -> Option<usize>,
    ) -> Outcome<bool> {
        self.refuse_cycle_through(variable, new)?;
        if matches!(variable, Variable::Member(..)) {
            self.preserve_values();
        }
        let edited = self.with_array(variable, |array, context| {
            Some((edit(array, context)?, array.storage()))
        });
        let Some((copied, storage)) = edited else {
            return Ok(false);
        };
        let noted = self.note_system_reads();
        match variable {
            Variable::Local { frame, slot, name } => {
                self.note_local_update(*frame, *slot, || Cow::clone(name))
            }
            Variable::Member(namespace, name) => self.note_member_update(namespace, name),
        }
        noted?;
        self.context.budget.pass_over(storage, copied)?;
        Ok(true)
    }

    #[inline]
    fn refuse_cycle_through(&mut self, variable: &Variable<'_, 't>, new: &Value) -> Outcome<()> {
        match variable {
            Variable::Member(namespace, _) if new.traits().kinds.namespaces => {
                self.refuse_cycle(namespace, new)?;
                self.note_held(new)
            }
            _ => Ok(()),
        }
    }

    #[inline]
    fn with_array<T>(
        &mut self,
        variable: &Variable<'_, 't>,
        work: impl FnOnce(&mut Value, &mut Context) -> Option<T>,
    ) -> Option<T> {
        let context = &mut self.context;
        match variable {
            Variable::Local { frame, slot, .. } => {
                let binding = self.frames[*frame].names.in_slot_mut(*slot)?;
                self.assumed |= binding.assumed;
                match &mut binding.entity {
                    Entity::Array(array) => work(array, context),
                    _ => None,
                }
            }
            Variable::Member(namespace, name) => {
                namespace.with_value(name, |array| work(array, context))?
            }
        }
    }

    #[inline]
    pub(super) fn note_local_update(
        &mut self,
        index: usize,
        slot: usize,
        name: impl FnOnce() -> Cow<'t, str>,
    ) {
        self.changes += u64::from(index + 1 < self.frames.len());
        let frame = &mut self.frames[index];
        if self.recorder.is_some() && frame.calls == 0 {
            frame.journal.push(name());
        }
        if let Some(binding) = frame.names.in_slot_mut(slot) {
            (binding.assumed, binding.origin) = (self.assumed, None);
        }
    }
}

/// Appends `more` to the array that `selectors` pick, as the catenation `glyph` would.
#[inline]
fn append(
    array: &mut Value,
    selectors: &[Selector],
    (glyph, more): (char, &Value),
    context: &mut Context,
) -> Option<usize> {
    if selectors.is_empty() {
        let (cells, items) = room_for(array, (glyph, more), context)?;
        return Some(extend(array, cells, items, more));
    }
    let places = Places::of(array, selectors, context).filter(|it| it.accept(more))?;
    let [offset] = places.offsets[..] else {
        return None;
    };
    let more = places.share(more, 0);
    let (cells, items) = room_for(&places.holder(array).item(offset), (glyph, &more), context)?;
    let mut path = places.path;
    path.push(offset);
    Some(array.change_at(&path, |inner| extend(inner, cells, items, &more)))
}

/// How many major cells and items `more` adds to `array`, for which the budget is charged.
#[inline]
fn room_for(
    array: &Value,
    (glyph, more): (char, &Value),
    context: &mut Context,
) -> Option<(usize, usize)> {
    let cell = array.shape().get(1..)?;
    (!array.is_empty() && (glyph == '⍪' || cell.is_empty())).then_some(())?;
    let cells = match more.shape() {
        [] => 1,
        shape if shape == cell => 1,
        [cells, rest @ ..] if rest == cell => *cells,
        _ => return None,
    };
    let items = cells * count(cell);
    let storage = array.storage().join(more.storage());
    (context.budget.grow(storage, array.len(), items).ok()).map(|()| (cells, items))
}

#[inline]
fn extend(array: &mut Value, cells: usize, items: usize, more: &Value) -> usize {
    let is_scalar = more.rank() == 0;
    let item = |index| more.item(if is_scalar { 0 } else { index });
    array.append(cells, (0..items).map(item))
}
