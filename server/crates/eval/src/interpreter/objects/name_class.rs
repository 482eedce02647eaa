//! `⎕NC` of a name in an instance.

use aplan_array::{Namespace, Value};

use super::{MemberKind, View};
use crate::interpreter::names::{Subclass, subclass};
use crate::interpreter::{Entity, Machine, Scope};
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

const FIELD: Subclass = 22;
const PROPERTY: Subclass = 23;

impl<'t> Machine<'t> {
    /// The class of `name` in a class or an instance. It is negative for a member that is inherited,
    /// or seen from outside. `is_simple` says whether the argument of `⎕NC` is a simple array.
    pub(in crate::interpreter) fn class_in_object(
        &mut self,
        namespace: &Namespace,
        name: &str,
        is_simple: bool,
    ) -> Outcome<Subclass> {
        let view = self.members.objects.view(namespace);
        let Some(view) = view.filter(|view| view.instance.is_some()).cloned() else {
            return Err(Failure::unknown(format!(
                "`{name}` is not looked up by name in a class"
            )));
        };
        self.assumed |= self.members.assumed;
        let unsure = || unconfirmed(&format!("`⎕NC` of `{name}` in an instance"));
        let found = self.members.get(namespace, name).map(|it| it.entity);
        let is_visible = |level: usize, is_public: bool| is_public || level == 0 && view.is_inside;
        let declared = (view.class.ancestry().enumerate()).find_map(|(level, class)| {
            let member = class.body.members.get(name)?;
            is_visible(level, member.modifiers.is_public).then_some((level, member))
        });
        let Some((level, member)) = declared else {
            return match found {
                Some(entity) => subclass(&entity),
                None if self.may_know_otherwise(&view, name)? => Err(unsure()),
                None => Ok(0),
            };
        };
        let is_own = level == 0 && view.is_inside;
        let class = match (&member.kind, found) {
            (_, None | Some(Entity::Opaque(_))) => return Err(unsure()),
            (MemberKind::Field, Some(Entity::Array(Value::Namespace(_) | Value::Null))) => {
                return Err(unsure());
            }
            (MemberKind::Field, _)
                if member.modifiers.is_shared && member.modifiers.is_read_only =>
            {
                // A script inside the class is declared so too.
                return Err(unsure());
            }
            (MemberKind::Method(_), _) if member.modifiers.is_special || is_simple && !is_own => {
                return Err(unsure());
            }
            (MemberKind::Method(code), _) => subclass(code)?,
            // The manual shows a simple argument only from outside, where these count as unused.
            _ if is_simple && view.is_inside => return Err(unsure()),
            _ if is_simple => 0,
            (MemberKind::Field, _) => FIELD,
            (MemberKind::Property(_), _) => PROPERTY,
        };
        Ok(if is_own { class } else { -class })
    }

    /// Whether `name`, which is no member, may be a script that the class can see.
    fn may_know_otherwise(&mut self, view: &View<'t>, name: &str) -> Outcome<bool> {
        Ok(match view.class.parent {
            _ if !view.is_inside => false,
            Scope::Project(space) => self.resolve_member(space, name)?.is_some(),
            ref parent => self.look_up_from(name, parent).is_some(),
        })
    }
}
