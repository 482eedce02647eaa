//! The functions of classes and instances: `⎕NEW` with its constructors, `⎕CLASS`, `⎕DF` and `⍕`.

use std::rc::Rc;

use aplan_array::{Namespace, NamespaceKind, Storage, Value};

use super::{Class, Instance, Object, View};
use crate::interpreter::tradfn::Procedure;
use crate::interpreter::{Derivation, Entity, Function, Machine, Scope};
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

/// What one namespace of an instance costs, and one of its fields.
const SPACE_STEPS: usize = 16;
const FIELD_STEPS: usize = 4;

impl<'t> Machine<'t> {
    /// `⎕NEW`
    pub(crate) fn new_instance(&mut self, right: &Value) -> Outcome {
        let view = match (right.first(), right.shape()) {
            (Value::Namespace(class), [] | [1 | 2]) => self.members.objects.view(&class),
            _ => None,
        };
        let class = (view
            .filter(|view| view.instance.is_none())
            .map(|view| view.class.clone()))
        .ok_or_else(|| Failure::unknown("`⎕NEW` is evaluated only for a class of the project"))?;
        if class.ancestry().any(|class| class.body.has_destructor) {
            let reason = format!(
                "`{}` has a destructor, which aplan does not run",
                class.name
            );
            return Err(Failure::unknown(reason));
        }
        let view = self.instantiate(&class)?;
        self.construct(&view, (right.len() == 2).then(|| right.item(1)))?;
        self.shy = false;
        Ok(view.reference().clone().into())
    }

    /// An instance whose fields have their initial values.
    fn instantiate(&mut self, class: &Rc<Class<'t>>) -> Outcome<View<'t>> {
        let name: std::sync::Arc<str> = format!("{}.[{}]", self.full_name(), class.name).into();
        let steps = |class: &Rc<Class>| SPACE_STEPS + FIELD_STEPS * class.initial.len();
        let steps = SPACE_STEPS + name.len() / 8 + class.ancestry().map(steps).sum::<usize>();
        self.context.budget.spend(steps as u64)?;
        let new = || {
            let namespace = Namespace::of_kind(NamespaceKind::Instance, name.clone());
            namespace.set_unheld(true);
            namespace
        };
        let instance = Rc::new(Instance {
            class: class.clone(),
            reference: new(),
            spaces: class.ancestry().map(|_| new()).collect(),
        });
        let outside = View {
            instance: Some(instance),
            ..View::of_class(class, false)
        };
        let mut views = Vec::from_iter([outside.clone()].into_iter().chain(outside.bases()));
        // A preview lists the inherited fields first.
        views.reverse();
        for view in views {
            let class = &view.class;
            for (name, _) in class.initial.members() {
                let found = self.members.stored(&class.initial, &name);
                if let Some((field, initial)) = class.body.members.get(&*name).zip(found) {
                    self.put_member(view.holder(&name, field), &name, initial)?;
                }
            }
            let space = view.space(false).clone();
            (self.members.objects).add(
                &space,
                Object::View(View {
                    is_inside: true,
                    ..view
                }),
            );
        }
        (self.members.objects).add(outside.reference(), Object::View(outside.clone()));
        Ok(outside)
    }

    /// Calls the constructor of the class of `view` that fits `argument`.
    fn construct(&mut self, view: &View<'t>, argument: Option<Value>) -> Outcome<()> {
        let constructors = &view.class.body.constructors;
        let has_private = view
            .class
            .body
            .members
            .values()
            .any(|it| it.modifiers.is_constructor && !it.modifiers.is_public);
        let taking = |count: Option<usize>| constructors.iter().find(|it| it.item_count() == count);
        let chosen = match argument.as_ref().map(Value::shape) {
            _ if has_private => return Err(unconfirmed("a class with a private constructor")),
            None if constructors.is_empty() => return self.construct_base_of(view, None),
            None => taking(Some(0)),
            Some([0]) if taking(Some(0)).is_some() => {
                return Err(unconfirmed(
                    "an empty argument beside a niladic constructor",
                ));
            }
            Some(&[count]) => taking(Some(count)).or(taking(None)),
            Some(_) => taking(None),
        };
        let Some(constructor) = chosen else {
            let what = argument.map_or("no argument", |_| "this argument");
            let name = &view.class.name;
            return Err(Failure::length(format!(
                "no constructor of `{name}` takes {what}"
            )));
        };
        self.call_in(view.space(false), constructor, argument)
            .map(drop)
    }

    /// Runs `:Implements Constructor`, with the value after its `:Base`.
    pub(in crate::interpreter) fn construct_base(
        &mut self,
        argument: Option<Value>,
    ) -> Outcome<()> {
        let view = self.members.objects.inside(self.space());
        let view = (view.filter(|view| view.instance.is_some()).cloned())
            .ok_or_else(|| Failure::unknown("a constructor is run only by `⎕NEW`"))?;
        self.construct_base_of(&view, argument)
    }

    fn construct_base_of(&mut self, view: &View<'t>, argument: Option<Value>) -> Outcome<()> {
        match (view.bases().next(), argument) {
            (Some(base), argument) => self.construct(&base, argument),
            (None, None) => Ok(()),
            (None, Some(_)) => Err(unconfirmed("`:Base` in a class without a base")),
        }
    }

    /// Calls `procedure` in the inner `space` of a class or an instance.
    pub(super) fn call_in(
        &mut self,
        space: &Namespace,
        procedure: &Procedure<'t>,
        argument: Option<Value>,
    ) -> Outcome<Entity<'t>> {
        let moved = procedure.running_in(Scope::Space(space.clone()));
        self.call_tradfn(
            &Function::derive(Derivation::Tradfn(moved))?,
            None,
            argument,
        )
    }

    /// Monadic `⎕CLASS`
    pub(crate) fn class_hierarchy(&mut self, left: Option<&Value>, right: &Value) -> Outcome {
        let view = match (left, right) {
            (None, Value::Namespace(namespace)) => self.members.objects.view(namespace),
            _ => None,
        };
        let view = view.filter(|view| !view.class.ancestry().any(|it| it.body.has_interfaces));
        let view = view.ok_or_else(|| {
            Failure::unknown("`⎕CLASS` is not evaluated for an interface or a cast")
        })?;
        let node = |class: &Rc<Class>| Value::vector(vec![class.reference.clone().into()]);
        let nodes = Vec::from_iter(view.class.ancestry().map(node));
        self.context
            .budget
            .spend((SPACE_STEPS * nodes.len()) as u64)?;
        Ok(Value::vector(nodes))
    }

    /// `⎕DF`
    pub(crate) fn set_display_form(&mut self, right: &Value) -> Outcome {
        let namespace = match self.space() {
            Scope::Space(own) if own.kind() != NamespaceKind::Workspace => {
                match self.members.objects.view(own) {
                    Some(view) if view.instance.is_none() && view.class.is_sealed.get() => None,
                    view => Some(view.map_or(own, View::reference).clone()),
                }
            }
            _ => None,
        };
        let namespace = namespace
            .ok_or_else(|| Failure::unknown("other code may have set this display form"))?;
        self.context.budget.spend(right.len() as u64)?;
        let form = match right {
            Value::Null => None,
            _ if right.rank() == 1 && right.storage() == Storage::Char => right.as_text(),
            _ => return Err(unconfirmed("a display form that is not a vector of text")),
        };
        self.preserve_values();
        self.note_system_reads()?;
        self.note_member_update(&namespace, "⎕DF");
        self.shy = true;
        let old = namespace.replace_display_form(form.map(Into::into));
        Ok(old.map_or(Value::Null, |old| Value::text(&old)))
    }

    /// The result of a primitive that treats `namespace` as more than a scalar, if `glyph` is one.
    pub(crate) fn primitive_on_reference(
        &mut self,
        glyph: char,
        left: Option<&Value>,
        namespace: &Namespace,
    ) -> Outcome<Option<Value>> {
        let is_local = |view: &View| view.class.is_local;
        match (glyph, left) {
            ('⍕', None)
                if namespace.has_display_form()
                    || self.members.objects.view(namespace).is_some_and(is_local) =>
            {
                let form = namespace.display_form();
                self.context.budget.spend(form.len() as u64)?;
                Ok(Some(Value::text(&form)))
            }
            ('⌷', _) if let Some(property) = self.default_property(namespace) => {
                self.squad_property(left, &property).map(Some)
            }
            ('⊃', Some(path))
                if !path.is_empty() && self.members.objects.view(namespace).is_some() =>
            {
                Err(unconfirmed("picking from a class or an instance"))
            }
            _ => Ok(None),
        }
    }
}
