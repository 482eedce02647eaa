//! The state at one place in a resumed call, which is kept while another branch runs.

use aplan_array::Value;

use crate::Outcome;
use crate::interpreter::locals::Locals;
use crate::interpreter::{Binding, Entity, Machine, Settings};

const IN_BRANCH: &str = "a branch that may not run changes it";

#[derive(Clone)]
pub(in crate::interpreter) struct Snapshot<'t> {
    names: Locals<'t>,
    settings: Settings,
    /// The count of side effects. `None` if two ways lead here, with different counts.
    changes: Option<u64>,
}

impl<'t> Snapshot<'t> {
    /// Keeps only what also holds in `other`, which is another way to the same place.
    pub fn join(&mut self, other: &Self) {
        let mut names = self.names.all();
        names.extend(other.names.all());
        for name in names {
            match (self.names.get_mut(&name), other.names.get(&name)) {
                (Some(own), Some(theirs)) if own.is_same(theirs) => own.assumed |= theirs.assumed,
                (None, None) => {}
                (own, theirs) => {
                    // A local that has no value yet will nearly always get an array.
                    let is_array =
                        |it: &Binding| it.entity.is_array() || matches!(it.entity, Entity::Nothing);
                    let are_arrays = own.as_deref().into_iter().chain(theirs).all(is_array);
                    let lost = Binding::forgotten(&name, are_arrays, IN_BRANCH);
                    self.names.insert(name, lost);
                }
            }
        }
        let ((system, knowledge), (their_system, theirs)) = (&mut self.settings, other.settings);
        knowledge.certain = knowledge.certain & theirs.certain;
        knowledge.unknown |= theirs.unknown | system.differences(&their_system);
        knowledge.print_width =
            (knowledge.print_width).filter(|it| Some(*it) == theirs.print_width);
        self.changes = self.changes.filter(|it| Some(*it) == other.changes);
    }
}

impl Binding<'_> {
    /// Whether the two certainly hold the same. The items of large arrays are not compared.
    pub(crate) fn is_same(&self, other: &Self) -> bool {
        let is_same_array = |one: &Value, other: &Value| match (one.data(), other.data()) {
            (Some(own), Some(theirs)) if std::ptr::eq(own, theirs) => one.shape() == other.shape(),
            _ => one.weight() < 16 && one == other,
        };
        match (&self.entity, &other.entity) {
            (Entity::Array(one), Entity::Array(other)) => is_same_array(one, other),
            (Entity::Function(one), Entity::Function(other)) => {
                one.is_same(other) || one.glyph().is_some_and(|it| Some(it) == other.glyph())
            }
            (Entity::Operator(one), Entity::Operator(other)) => one.is_same(other),
            (Entity::Nothing, Entity::Nothing)
            | (Entity::Unknown(_), Entity::Unknown(_))
            | (Entity::Opaque(_), Entity::Opaque(_)) => true,
            _ => false,
        }
    }
}

impl<'t> Machine<'t> {
    pub(in crate::interpreter) fn snapshot(&mut self) -> Outcome<Snapshot<'t>> {
        let names = self.frame().names.clone();
        self.context.budget.spend(4 * names.slot_count() as u64)?;
        Ok(Snapshot {
            names,
            settings: self.settings(),
            changes: Some(self.changes),
        })
    }

    /// Goes on from `snapshot`. What other branches have changed outside the frame is forgotten.
    pub(in crate::interpreter) fn return_to(&mut self, snapshot: Snapshot<'t>) {
        self.frame_mut().names = snapshot.names;
        self.restore(snapshot.settings);
        if snapshot.changes != Some(self.changes) {
            self.expose_locals(false);
            self.forget_exposed(IN_BRANCH);
        }
    }
}
