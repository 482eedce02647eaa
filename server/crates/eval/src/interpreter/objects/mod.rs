//! Classes, their instances, and references to the folders and scripts of the project.
//!
//! Each is a [`Namespace`] that is not plain, and that [`Objects`] knows by its identity. An instance
//! has one *reference*, which code holds and which stores its public fields. For each class in its
//! ancestry it also has an *inner space*, where the methods of that class run and keep their private
//! names. A class has a reference and an inner space too, for its shared members.

mod fix;
mod functions;
mod lookup;
mod name_class;
mod property;
mod read;
mod workspace;

use std::cell::Cell;
use std::rc::Rc;

use aplan_array::{Namespace, NamespaceKind};
use aplan_semantics::summary::modifiers::Modifiers;
use foldhash::HashMap;

pub(crate) use property::Accessor;
use property::Property;

use super::tradfn::Procedure;
use super::{Entity, Scope};
use crate::FileId;

#[derive(Default)]
pub(crate) struct Objects<'t> {
    /// By identity. The namespace is kept alive so that the key is not reused.
    known: HashMap<usize, (Namespace, Object<'t>)>,
    /// The reference to each class that has been fixed, by the file and offset of its script.
    classes: HashMap<(FileId, usize), Namespace>,
    /// The reference to each namespace of the workspace that code has used as a value.
    workspace: Vec<(Scope, Namespace)>,
}

enum Object<'t> {
    View(View<'t>),
    /// The root, or a folder or a script of the project.
    Workspace(Scope),
}

/// A class or an instance, as code inside or outside it sees it.
#[derive(Clone)]
struct View<'t> {
    class: Rc<Class<'t>>,
    instance: Option<Rc<Instance<'t>>>,
    /// How many steps `class` is above the class of the instance.
    level: usize,
    is_inside: bool,
}

struct Instance<'t> {
    class: Rc<Class<'t>>,
    reference: Namespace,
    /// For its class, and then for each base class.
    spaces: Vec<Namespace>,
}

struct Class<'t> {
    name: String,
    reference: Namespace,
    space: Namespace,
    /// The initial values of the instance fields.
    initial: Namespace,
    parent: Scope,
    base: Option<Rc<Self>>,
    body: Declarations<'t>,
    /// Whether the text that is being run defines it, so that its full name is certain.
    is_local: bool,
    /// Set in the editor, where it is not known what has run before. Then no shared value may change.
    is_sealed: Cell<bool>,
}

/// What the script of a class declares.
#[derive(Default)]
struct Declarations<'t> {
    members: HashMap<Box<str>, Member<'t>>,
    constructors: Vec<Rc<Procedure<'t>>>,
    default_property: Option<Box<str>>,
    /// The names that have a trigger function. `*` stands for all.
    triggers: Vec<Box<str>>,
    has_destructor: bool,
    has_interfaces: bool,
}

#[derive(Clone)]
struct Member<'t> {
    modifiers: Modifiers,
    kind: MemberKind<'t>,
}

#[derive(Clone)]
enum MemberKind<'t> {
    /// A field, or a script inside the class.
    Field,
    Method(Entity<'t>),
    Property(Rc<Property<'t>>),
}

impl<'t> Objects<'t> {
    pub fn is_empty(&self) -> bool {
        self.known.is_empty()
    }

    #[inline]
    fn get(&self, namespace: &Namespace) -> Option<&Object<'t>> {
        (namespace.kind() != NamespaceKind::Plain).then_some(())?;
        Some(&self.known.get(&namespace.identity())?.1)
    }

    fn view(&self, namespace: &Namespace) -> Option<&View<'t>> {
        match self.get(namespace)? {
            Object::View(view) => Some(view),
            Object::Workspace(_) => None,
        }
    }

    /// The view of the class or instance that code in `scope` runs inside.
    fn inside(&self, scope: &Scope) -> Option<&View<'t>> {
        match scope {
            Scope::Space(namespace) => self.view(namespace).filter(|view| view.is_inside),
            _ => None,
        }
    }

    /// Whether `scope` is the inner space of a class or an instance.
    pub fn is_inside(&self, scope: &Scope) -> bool {
        self.inside(scope).is_some()
    }

    /// Whether `scope` is a class or an instance, seen from inside or outside.
    pub fn is_object(&self, scope: &Scope) -> bool {
        matches!(scope, Scope::Space(namespace) if self.view(namespace).is_some())
    }

    fn add(&mut self, namespace: &Namespace, object: Object<'t>) {
        (self.known).insert(namespace.identity(), (namespace.clone(), object));
    }
}

impl<'t> Class<'t> {
    /// This class, and then each base class.
    fn ancestry(self: &Rc<Self>) -> impl Iterator<Item = &Rc<Self>> {
        std::iter::successors(Some(self), |class| class.base.as_ref())
    }
}

impl<'t> View<'t> {
    fn of_class(class: &Rc<Class<'t>>, is_inside: bool) -> Self {
        Self {
            class: class.clone(),
            instance: None,
            level: 0,
            is_inside,
        }
    }

    /// The views from outside of each base class, nearest first.
    fn bases(&self) -> impl Iterator<Item = Self> {
        let bases = self.class.ancestry().enumerate().skip(1);
        bases.map(|(steps, class)| Self {
            class: class.clone(),
            instance: self.instance.clone(),
            level: self.level + steps,
            is_inside: false,
        })
    }

    fn reference(&self) -> &Namespace {
        (self.instance.as_ref()).map_or(&self.class.reference, |instance| &instance.reference)
    }

    /// The inner space in which a member runs.
    fn space(&self, is_shared: bool) -> &Namespace {
        match &self.instance {
            Some(instance) if !is_shared => &instance.spaces[self.level],
            _ => &self.class.space,
        }
    }
}
