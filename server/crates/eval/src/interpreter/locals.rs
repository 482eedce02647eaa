//! The names of one frame, each in a numbered slot.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use foldhash::HashMap;

use super::Binding;

/// The slot of each name in a function. All calls share it, so that a plan can store slots.
pub(crate) type Slots<'t> = Rc<RefCell<HashMap<Cow<'t, str>, usize>>>;

/// The slot that a name had in the frame where it was first found.
#[derive(Default)]
pub(crate) struct SlotHint<'t>(OnceCell<(Slots<'t>, usize)>);

#[derive(Clone, Default)]
pub(crate) struct Locals<'t> {
    /// Made on first use, since most data has no names.
    slots: Option<Slots<'t>>,
    bindings: Vec<Option<Binding<'t>>>,
}

impl<'t> Locals<'t> {
    pub fn new(slots: &Slots<'t>) -> Self {
        Self {
            slots: Some(slots.clone()),
            bindings: Vec::new(),
        }
    }

    /// The slot of `name`, which is allocated if it has none.
    pub fn slot(&mut self, name: Cow<'t, str>) -> usize {
        let mut slots = self.slots.get_or_insert_default().borrow_mut();
        let next = slots.len();
        *slots.entry(name).or_insert(next)
    }

    /// Every name that has a slot.
    pub fn all(&self) -> Vec<Cow<'t, str>> {
        let names = |slots: &Slots<'t>| slots.borrow().keys().cloned().collect();
        self.slots.as_ref().map_or(Vec::new(), names)
    }

    pub fn slot_count(&self) -> usize {
        self.bindings.len()
    }

    #[inline]
    pub fn in_slot(&self, slot: usize) -> Option<&Binding<'t>> {
        self.bindings.get(slot)?.as_ref()
    }

    #[inline]
    pub fn in_slot_mut(&mut self, slot: usize) -> Option<&mut Binding<'t>> {
        self.bindings.get_mut(slot)?.as_mut()
    }

    #[inline]
    pub fn put(&mut self, slot: usize, binding: Binding<'t>) {
        if self.bindings.len() <= slot {
            self.bindings.resize_with(slot + 1, || None);
        }
        self.bindings[slot] = Some(binding);
    }

    /// The names that have a binding, in the order of their slots.
    pub fn listed(&self) -> Vec<(Cow<'t, str>, &Binding<'t>)> {
        let mut slots = Vec::from_iter(self.slots.iter().flat_map(|slots| slots.borrow().clone()));
        slots.sort_unstable_by_key(|(_, slot)| *slot);
        let bound = |(name, slot)| Some((name, self.in_slot(slot)?));
        slots.into_iter().filter_map(bound).collect()
    }

    pub fn get(&self, name: &str) -> Option<&Binding<'t>> {
        self.in_slot(self.used_slot(name)?)
    }

    pub fn get_mut(&mut self, name: &str) -> Option<&mut Binding<'t>> {
        let slot = self.used_slot(name)?;
        self.bindings[slot].as_mut()
    }

    pub fn insert(&mut self, name: Cow<'t, str>, binding: Binding<'t>) {
        let slot = self.slot(name);
        self.put(slot, binding);
    }

    pub fn remove(&mut self, name: &str) {
        if let Some(slot) = self.used_slot(name) {
            self.bindings[slot] = None;
        }
    }

    /// As [`used_slot`](Self::used_slot), for a name that is looked up again and again.
    #[inline]
    pub fn hinted_slot(&self, name: &str, hint: &SlotHint<'t>) -> Option<usize> {
        let slots = self.slots.as_ref()?;
        match hint.0.get() {
            Some((own, slot)) if Rc::ptr_eq(own, slots) => Some(*slot),
            _ => (self.used_slot(name))
                .inspect(|slot| _ = hint.0.get_or_init(|| (slots.clone(), *slot))),
        }
    }

    pub fn used_slot(&self, name: &str) -> Option<usize> {
        let slots = self.slots.as_ref().filter(|_| !self.bindings.is_empty())?;
        let slot = slots.borrow().get(name).copied();
        slot.filter(|&slot| slot < self.bindings.len())
    }
}
