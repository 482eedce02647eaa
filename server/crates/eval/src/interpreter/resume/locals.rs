//! Which locals of the calls under way keep their values across code that aplan cannot follow.
//!
//! By dynamic scope, any function could assign a local of its caller. If no function of the project
//! does, the local keeps its value, and the previews that follow state that assumption.

use std::borrow::Cow;

use aplan_grammar::{ContentFlags, Group, Item, Part, Reader, Role, with_stack};
use aplan_semantics::Effects;
use foldhash::HashSet;

use crate::Assumption;
use crate::interpreter::{Binding, Entity, Frame, Function, Machine};

/// The names that the dfns inside the running functions may change in those functions.
#[derive(Default)]
pub(super) struct ModifiedNames<'t> {
    names: HashSet<Cow<'t, str>>,
    is_any: bool,
}

impl<'t> ModifiedNames<'t> {
    pub fn in_frames(frames: &[Frame<'t>]) -> Self {
        let (mut modified, mut seen) = (Self::default(), HashSet::default());
        for function in frames.iter().filter_map(|frame| frame.function.as_ref()) {
            if let Some(dfn) = function.dfn() {
                if seen.insert((dfn.body.file, dfn.body.span().start)) {
                    modified.add_items(dfn.body.group.items(), &dfn.body.reader);
                }
            } else if let Some(procedure) = function.procedure()
                && seen.insert((procedure.file, procedure.source.span.start))
            {
                modified.add_items(procedure.source.lines(), &procedure.tree.reader());
            }
        }
        modified
    }

    fn add_items(&mut self, items: impl Iterator<Item = Item<'t>>, reader: &Reader<'t>) {
        for group in items.flat_map(Item::parts).filter_map(Part::group) {
            with_stack(|| self.add_group(group, reader));
        }
    }

    fn add_group(&mut self, group: Group<'t>, reader: &Reader<'t>) {
        if group.role() == Role::Dfn {
            let effects = Effects::of(&[Part::Group(group)], reader);
            self.is_any |= effects.changes_any_name;
            if effects.modifies {
                self.names.extend(effects.assigned.into_keys());
            }
        } else if group.content_flags().any(ContentFlags::DFN) {
            self.add_items(group.items(), reader);
        }
    }
}

impl<'t> Machine<'t> {
    /// Notes whether unknown code in the running statement may be aimed at the locals.
    pub(in crate::interpreter) fn expose_locals(&mut self, are_exposed: bool) {
        (self.resumed.iter_mut()).for_each(|it| it.exposes_locals = are_exposed);
    }

    /// As [`forget_exposed`](Self::forget_exposed), in a resumed call.
    pub(crate) fn forget_in_calls(&mut self, why: &str) {
        for index in 0..self.frames.len() {
            let frame = &self.frames[index];
            let dfn = frame.function.as_ref().and_then(Function::dfn);
            let effects = dfn.map(|it| it.body.effects()).or(frame.effects.as_ref());
            let (effects, is_call) = (
                effects.cloned(),
                frame.calls > 0 || frame.is_tradfn && frame.function.is_some(),
            );
            let names = frame.names.all();
            self.note_search(8 + 8 * names.len());
            for name in names {
                let Some(entity) = self.frames[index].names.get(&name).map(|it| &it.entity) else {
                    continue;
                };
                let is_kept = entity.failure().is_some()
                    || !entity.may_hold_namespaces()
                        && (effects.as_ref().is_some_and(|it| assigns_once(it, &name))
                            || is_call && self.spares_local(index, &name));
                if !is_kept {
                    self.frames[index].forget(&name, why);
                }
            }
            self.frames[index].forget_namespaces_of_call(why);
        }
        self.loader.iter_mut().for_each(|it| it.assigned.clear());
    }

    /// Whether the local `name` of the frame at `index` is taken to keep its value.
    fn spares_local(&mut self, index: usize, name: &str) -> bool {
        let function = self.frames[index].function.as_ref();
        if (function.and_then(Function::procedure)).is_some_and(|it| it.has_label(name)) {
            return true;
        }
        let (Some(resumed), Some(loader)) = (&self.resumed, &mut self.loader) else {
            return false;
        };
        let is_spared = !(resumed.exposes_locals
            || resumed.modified.is_any
            || resumed.modified.names.contains(name)
            || loader.host.is_assigned_by_function(name));
        if is_spared {
            let bit = loader.bit_for(Assumption::Locals);
            self.assumed.outside |= bit;
            (self.frames[index].names.get_mut(name).into_iter())
                .for_each(|it| it.assumed.outside |= bit);
        }
        is_spared
    }
}

/// Whether a dfn with these `effects` gives its local `name` only one value.
pub(crate) fn assigns_once(effects: &Effects, name: &str) -> bool {
    !effects.changes_any_name && effects.assigned.get(name) == Some(&1)
}

impl Frame<'_> {
    /// Forgets the arguments and the operands that refer to namespaces.
    fn forget_namespaces_of_call(&mut self, why: &str) {
        for (name, argument) in [("⍺", &mut self.left), ("⍵", &mut self.right)] {
            if let Some(entity) = argument.as_mut().filter(|it| it.may_hold_namespaces()) {
                *entity = Binding::forgotten(name, entity.is_array(), why).entity;
            }
        }
        let is_dfn = self.right.is_some();
        (self.function).take_if(|it| is_dfn && Entity::Function(it.clone()).may_hold_namespaces());
    }
}
