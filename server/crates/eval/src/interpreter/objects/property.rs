//! Properties: reading and assigning one calls its `Get`, `Set` and `Shape` functions.
//!
//! A simple property is read as soon as it is named. A numbered or a keyed one stays an
//! [`Entity::Property`] until it is known whether indices follow it.

use std::rc::Rc;

use aplan_array::{Member, Namespace, NamespaceKind, Shape, Value, count};

use super::View;
use crate::interpreter::store::How;
use crate::interpreter::tradfn::Procedure;
use crate::interpreter::{Entity, Function, Machine, Scope, Word};
use crate::primitives::functions::{self, integers, mismatch, unconfirmed};
use crate::primitives::operators::{Selector, declining_errors};
use crate::{Failure, Outcome};

/// What the argument of a property's function costs.
const ARGUMENT_STEPS: u64 = 16;

pub(super) struct Property<'t> {
    pub kind: PropertyKind,
    pub get: Option<Rc<Procedure<'t>>>,
    pub set: Option<Rc<Procedure<'t>>>,
    pub shape: Option<Rc<Procedure<'t>>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum PropertyKind {
    Simple,
    Numbered,
    Keyed,
}

/// A property of one class or instance.
pub(crate) struct Accessor<'t> {
    property: Rc<Property<'t>>,
    name: Box<str>,
    /// Where its functions run, and the inner space of their class.
    space: Namespace,
    class_space: Namespace,
}

type Indices<'v> = &'v [Option<Value>];

/// The members of the `PropertyArguments` that a function gets, besides `Name`.
type Arguments = Vec<(&'static str, Value)>;

impl<'t> Accessor<'t> {
    pub(super) fn new(
        property: &Rc<Property<'t>>,
        name: &str,
        view: &View,
        space: &Namespace,
    ) -> Rc<Self> {
        Rc::new(Self {
            property: property.clone(),
            name: name.into(),
            space: space.clone(),
            class_space: view.class.space.clone(),
        })
    }

    pub fn is_simple(&self) -> bool {
        self.property.kind == PropertyKind::Simple
    }
}

impl<'t> Machine<'t> {
    /// `word` with the whole value of its property, if it is one.
    #[inline]
    pub(in crate::interpreter) fn with_property_read(
        &mut self,
        word: Word<'t>,
    ) -> Outcome<Word<'t>> {
        let Entity::Property(accessor) = &word.entity else {
            return Ok(word);
        };
        let read = self.step(word.span.clone(), word.assumed, |machine| {
            let value = machine.whole_property(accessor).map(Entity::Array);
            value.map_err(|failure| machine.at_call(failure, &word.span))
        })?;
        if read.entity.failure().is_some() {
            self.note_unknown_call(&word.span);
        }
        Ok(read)
    }

    /// The property that indexing `entity` reads or assigns, if there is one.
    pub(in crate::interpreter) fn indexed_property(
        &self,
        entity: &Entity<'t>,
    ) -> Option<Rc<Accessor<'t>>> {
        match entity {
            Entity::Property(accessor) => Some(accessor.clone()),
            Entity::Array(Value::Namespace(namespace)) => self.default_property(namespace),
            _ => None,
        }
    }

    pub(super) fn default_property(&self, namespace: &Namespace) -> Option<Rc<Accessor<'t>>> {
        let mut classes = self.members.objects.view(namespace)?.class.ancestry();
        let name = classes.find_map(|class| class.body.default_property.as_ref())?;
        match self.members.get(namespace, name)?.entity {
            Entity::Property(accessor) => Some(accessor),
            _ => None,
        }
    }

    fn whole_property(&mut self, accessor: &Accessor<'t>) -> Outcome {
        match accessor.property.kind {
            PropertyKind::Simple => self.get(accessor, Vec::new()),
            // Dyalog reads only the items that the rest of the expression selects.
            PropertyKind::Numbered => declining_errors(
                self.index_property(accessor, &[None]),
                "a numbered property that fails for some item",
            ),
            PropertyKind::Keyed => Err(unconfirmed("a keyed property without indices")),
        }
    }

    pub(in crate::interpreter) fn index_property(
        &mut self,
        accessor: &Accessor<'t>,
        indices: Indices,
    ) -> Outcome {
        match accessor.property.kind {
            PropertyKind::Simple => {
                let whole = self.whole_property(accessor)?;
                functions::index(&whole, indices, &mut self.context)
            }
            PropertyKind::Numbered => {
                let (shape, points) = self.points(accessor, indices)?;
                if points.is_empty() {
                    return Err(unconfirmed("the prototype of a numbered property"));
                }
                let items = points
                    .into_iter()
                    .map(|point| self.get_item(accessor, point));
                let items = items.collect::<Outcome<_>>()?;
                self.context.budget.admit(Value::from_items(&shape, items))
            }
            PropertyKind::Keyed => {
                let value = self.get(accessor, keys(indices))?;
                match keyed_shape(indices) {
                    Some(shape) if !long_axes(value.shape()).eq(long_axes(&shape)) => {
                        Err(shape_failure(&shape, &value))
                    }
                    _ => Ok(value),
                }
            }
        }
    }

    /// `left⌷` of a default property.
    pub(super) fn squad_property(
        &mut self,
        left: Option<&Value>,
        accessor: &Accessor<'t>,
    ) -> Outcome {
        let whole = self.whole_property(accessor)?;
        self.apply(&Function::Primitive('⌷'), left, &whole)
    }

    pub(super) fn set_property(&mut self, accessor: &Accessor<'t>, value: &Value) -> Outcome<()> {
        match accessor.property.kind {
            PropertyKind::Numbered => self.set_items(accessor, &[None], value, None),
            _ => self.set_with(accessor, Vec::new(), value.clone()),
        }
    }

    /// Assigns the items of a property that `selectors` pick.
    pub(in crate::interpreter) fn store_in_property(
        &mut self,
        accessor: &Accessor<'t>,
        selectors: &[&Selector<'t>],
        value: &Value,
        how: &How<'t>,
    ) -> Outcome<()> {
        let kind = accessor.property.kind;
        let indices = match selectors {
            [Selector::Indices(indices)] if kind != PropertyKind::Simple => indices.to_vec(),
            [Selector::Call(Function::Primitive('⌷'), Some(left))]
                if kind == PropertyKind::Numbered && left.rank() <= 1 =>
            {
                left.items().map(Some).collect()
            }
            _ => return Err(unconfirmed("assigning to this selection of a property")),
        };
        let modifier = match how {
            How::Modify(function, _) => Some(function),
            _ => None,
        };
        if kind == PropertyKind::Numbered {
            return self.set_items(accessor, &indices, value, modifier);
        }
        let value = match (keyed_shape(&indices), modifier) {
            (Some(shape), _) if value.rank() > 0 && value.shape() != &shape[..] => {
                return Err(shape_failure(&shape, value));
            }
            (_, None) => value.clone(),
            (Some(shape), Some(function))
                if count(&shape) == 1 && function.glyph().is_some_and(functions::is_scalar) =>
            {
                let old = self.index_property(accessor, &indices)?;
                self.apply(function, Some(&old), value)?
            }
            _ => return Err(unconfirmed("this modified assignment to a keyed property")),
        };
        self.set_with(accessor, keys(&indices), value)
    }

    fn set_items(
        &mut self,
        accessor: &Accessor<'t>,
        indices: Indices,
        values: &Value,
        modifier: Option<&Function<'t>>,
    ) -> Outcome<()> {
        let (shape, points) = self.points(accessor, indices)?;
        if values.rank() > 0 && values.shape() != &shape[..] {
            return Err(unconfirmed(
                "values whose shape is not that of the property's items",
            ));
        }
        for (number, point) in points.into_iter().enumerate() {
            let mut item = values.item(number % values.len());
            if let Some(function) = modifier {
                let old = self.get_item(accessor, point.clone())?;
                item = self.apply(function, Some(&old), &item)?;
            }
            let item = self.context.budget.admit(item.enclosed())?;
            self.set_with(accessor, vec![("Indexers", point)], item)?;
        }
        Ok(())
    }

    /// The shape that `indices` select from a numbered property, and the full index of each item.
    fn points(
        &mut self,
        accessor: &Accessor<'t>,
        indices: Indices,
    ) -> Outcome<(Shape, Vec<Value>)> {
        let function = accessor.property.shape.as_ref();
        let function =
            function.ok_or_else(|| unconfirmed("a numbered property without `Shape`"))?;
        let lengths = self
            .call_accessor(accessor, function, Vec::new())?
            .into_array()?;
        let (lengths, origin) = (integers(&lengths, &mut self.context)?, self.context.io());
        let own = self.settings_of(&Scope::Space(accessor.class_space.clone()));
        let is_same = |(system, knowledge): crate::interpreter::Settings| {
            system.io == origin && (knowledge.unknown & crate::SystemVariable::Io.into()).is_empty()
        };
        if !own.is_some_and(is_same) || !indices.iter().flatten().all(Value::is_simple) {
            return Err(unconfirmed(
                "a numbered property under another `⎕IO`, or with nested indices",
            ));
        }
        let all = vec![None; lengths.len()];
        let indices = if matches!(indices, [None]) {
            &all
        } else {
            indices
        };
        if indices.len() != lengths.len() {
            let (given, rank) = (indices.len(), lengths.len());
            return Err(Failure::rank(format!(
                "{given} indices for a property of rank {rank}"
            )));
        }
        let (mut shape, mut points) = (Shape::new(), vec![Vec::new()]);
        for (index, length) in indices.iter().zip(lengths) {
            let valid = i64::from(origin)..i64::from(origin) + length;
            let length = [length.max(0) as usize];
            shape.extend_from_slice(index.as_ref().map_or(&length, Value::shape));
            let items = self.context.budget.allocate(&shape)?;
            self.context.budget.spend(4 * items as u64)?;
            let numbers = match index {
                Some(index) => integers(index, &mut self.context)?,
                None => valid.clone().take(items).collect(),
            };
            if !numbers.iter().all(|number| valid.contains(number)) {
                return Err(Failure::index(format!(
                    "an index is outside the property `{}`",
                    accessor.name
                )));
            }
            let longer =
                |point: &Vec<Value>, number: i64| [&point[..], &[(number as f64).into()]].concat();
            points = (points
                .iter()
                .flat_map(|point| numbers.iter().map(|&it| longer(point, it))))
            .collect();
        }
        Ok((shape, points.into_iter().map(Value::vector).collect()))
    }

    fn get_item(&mut self, accessor: &Accessor<'t>, point: Value) -> Outcome {
        let result = self.get(accessor, vec![("Indexers", point)])?;
        match result.rank() == 0 || result.shape() == [1] && result.is_simple() {
            true => Ok(result.first()),
            false => Err(unconfirmed(
                "a numbered property whose `Get` gives no scalar",
            )),
        }
    }

    fn get(&mut self, accessor: &Accessor<'t>, arguments: Arguments) -> Outcome {
        let function = accessor.property.get.as_ref();
        let function = function.ok_or_else(|| unconfirmed("reading a property without `Get`"))?;
        self.call_accessor(accessor, function, arguments)?
            .into_array()
    }

    fn set_with(
        &mut self,
        accessor: &Accessor<'t>,
        mut arguments: Arguments,
        value: Value,
    ) -> Outcome<()> {
        let missing = || {
            Failure::syntax(format!(
                "the property `{}` has no `Set` function",
                accessor.name
            ))
        };
        let function = accessor.property.set.as_ref().ok_or_else(missing)?;
        arguments.push(("NewValue", value));
        self.call_accessor(accessor, function, arguments).map(drop)
    }

    fn call_accessor(
        &mut self,
        accessor: &Accessor<'t>,
        function: &Procedure<'t>,
        arguments: Arguments,
    ) -> Outcome<Entity<'t>> {
        self.context.budget.spend(ARGUMENT_STEPS)?;
        let argument = (!function.is_niladic()).then(|| {
            let namespace =
                Namespace::of_kind(NamespaceKind::Arguments, "[PropertyArguments]".into());
            for (name, value) in [("Name", Value::text(&accessor.name))]
                .into_iter()
                .chain(arguments)
            {
                namespace.set(name, Member::Value(value));
            }
            namespace.into()
        });
        let result = self.call_in(&accessor.space, function, argument);
        self.shy = false;
        result
    }
}

/// The arguments that tell the function of a keyed property its indices.
fn keys(indices: Indices) -> Arguments {
    let arrays = indices.iter().map(|it| it.clone().unwrap_or(Value::Null));
    let specified = indices.iter().map(|it| it.is_some().into());
    vec![
        ("Indexers", Value::vector(arrays.collect())),
        ("IndexersSpecified", Value::vector(specified.collect())),
    ]
}

/// The shape that `indices` select, unless one is elided.
fn keyed_shape(indices: Indices) -> Option<Shape> {
    let shapes = indices.iter().map(|index| Some(index.as_ref()?.shape()));
    Some(shapes.collect::<Option<Vec<_>>>()?.concat().into())
}

/// The manual's examples let `Get` add axes of length 1, which stay in the result.
fn long_axes(shape: &[usize]) -> impl Iterator<Item = &usize> {
    shape.iter().filter(|&&length| length != 1)
}

fn shape_failure(shape: &[usize], value: &Value) -> Failure {
    match value.len() == 1 || value.len() == count(shape) {
        true => unconfirmed("a value of another rank than the keys of a property"),
        false => mismatch(shape, value.shape()),
    }
}
