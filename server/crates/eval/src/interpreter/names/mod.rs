//! The system functions that take names as text: `⎕NS ⎕NL ⎕NC ⎕VGET ⎕VSET`.
//!
//! Only a namespace that evaluation has made is known whole. The workspace may have any other name.

use aplan_array::{Namespace, Storage, Value};
use aplan_grammar::{TokenKind, is_name};

use super::{Binding, Derivation, Entity, Machine, Operator, Scope};
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::{text_matrix, text_rows, text_vector};
use crate::{ErrorKind, Failure, Outcome};

/// What finding or setting one name costs.
const NAME_STEPS: u64 = 8;

/// A name class in tenths: 21 is 2.1.
type Subclass = i32;

const VARIABLE: Subclass = 21;
const NAMESPACE: Subclass = 91;

/// Names, each with the value that goes with it, if any.
type Pairs = Vec<(String, Option<Value>)>;

impl<'t> Machine<'t> {
    /// `⎕NS`
    pub(super) fn make_namespace(
        &mut self,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        let Some(targets) = left else {
            let namespace = self.new_namespace()?;
            self.populate(&namespace, right)?;
            return Ok(Entity::Array(namespace.into()));
        };
        let names = self.for_each_space(targets, |machine, target| {
            let namespace = machine.target_namespace(target)?;
            machine.populate(&namespace, right)?;
            Ok(Value::text(namespace.display_form()))
        })?;
        self.shy = true;
        Ok(
            match self.sink.is_some() && matches!(self.space(), Scope::Frame(_) | Scope::Space(_)) {
                true => Entity::Array(names),
                false => Entity::unknown(
                    "`⎕NS` gives a full name, which depends on where the code is loaded",
                ),
            },
        )
    }

    /// The namespace that `target` names, which is made if it does not exist.
    fn target_namespace(&mut self, target: &Value) -> Outcome<Namespace> {
        let Some(name) = target.as_text().map(|name| name.trim().to_owned()) else {
            return self.namespace_of(target);
        };
        let unsure = || unconfirmed("`⎕NS` with this left argument");
        match self.look_up(&name).map(|found| found.entity) {
            _ if !is_name(&name) => Err(unsure()),
            Some(Entity::Array(Value::Namespace(namespace))) => Ok(namespace),
            // The workspace may have it already, unless the text is all that runs.
            None if self.sink.is_none() && !matches!(self.space(), Scope::Space(_)) => {
                Err(unknown_name(&name))
            }
            None | Some(Entity::Nothing) if self.frame().right.is_none() => {
                self.named_namespace(&name)
            }
            Some(entity) if entity.failure().is_some() => Err(unknown_name(&name)),
            _ => Err(unsure()),
        }
    }

    /// Copies into `target` the variables that `sources` names, or those of the namespaces in it.
    fn populate(&mut self, target: &Namespace, sources: &Value) -> Outcome<()> {
        let mut copies = Vec::new();
        if sources.traits().kinds.namespaces {
            for source in sources.items() {
                let source @ Value::Namespace(_) = source else {
                    return Err(unconfirmed("`⎕NS` of both names and namespaces"));
                };
                let source = self.namespace_of(&source)?;
                copies.extend(self.members_of(&source)?);
                if source.members().any(|(name, _)| name.starts_with('⎕'))
                    || self.is_script(&source)
                {
                    return Err(unconfirmed(
                        "copying a namespace with its own system variables",
                    ));
                }
            }
        } else if !sources.is_empty() {
            for name in self.name_arguments(sources)? {
                let found = self.find(&name, &self.scope.clone())?;
                let found = found.ok_or_else(|| unconfirmed("`⎕NS` of a name without a value"))?;
                copies.push((name.rsplit('.').next().unwrap_or_default().into(), found));
            }
        }
        for (name, binding) in copies {
            let old = self.members.get(target, &name).map(|old| old.entity);
            // Whether an inner namespace is copied or shared depends on where it was made.
            let is_plain = |entity: &Entity| {
                entity.is_array() && !matches!(entity, Entity::Array(Value::Namespace(_)))
            };
            if !is_plain(&binding.entity) || old.is_some_and(|old| !is_plain(&old)) {
                return Err(unconfirmed(&format!(
                    "copying `{name}`, which is no plain variable"
                )));
            }
            self.set_member(target, &name, binding)?;
        }
        Ok(())
    }

    /// `⎕NL`
    pub(super) fn name_list(&mut self, initials: Option<&Value>, classes: &Value) -> Outcome {
        let (mut members, is_nested) = self.members_in_classes(&self.scope.clone(), classes)?;
        if let Some(initials) = initials {
            let initials = initials
                .as_text()
                .ok_or_else(|| unconfirmed("`⎕NL` with this left argument"))?;
            (self.context.budget).spend((initials.len() * members.len() / 16) as u64)?;
            members.retain(|(name, _)| name.starts_with(|first| initials.contains(first)));
        }
        let names = Vec::from_iter(members.into_iter().map(|(name, _)| name));
        match is_nested {
            true => Ok(text_vector(&names)),
            false => text_matrix(&names, &mut self.context),
        }
    }

    /// `⎕NC`
    pub(super) fn name_classes(&mut self, left: Option<&Value>, right: &Value) -> Outcome {
        if left.is_some() {
            return Err(Failure::valence("`⎕NC` takes no left argument"));
        }
        let mut classes = Vec::new();
        for name in self.name_arguments(right)? {
            let class = self.class_of_name(&name)?;
            classes.push(match right.is_simple() {
                true => (class / 10).into(),
                false => (f64::from(class) / 10.0).into(),
            });
        }
        let is_one_name = right.rank() == 0 || right.rank() == 1 && right.is_simple();
        Ok(match is_one_name {
            true => classes.swap_remove(0),
            false => Value::vector(classes),
        })
    }

    fn class_of_name(&mut self, name: &str) -> Outcome<Subclass> {
        let frame = self.frame();
        let argument = match name {
            _ if frame.right.is_none() || frame.calls == 0 => None,
            "⍺" if frame.left.is_none() => return Ok(0),
            "⍺" => Some(TokenKind::Glyph('⍺')),
            "⍵" => Some(TokenKind::Glyph('⍵')),
            "⍺⍺" => Some(TokenKind::Doubled('⍺')),
            "⍵⍵" => Some(TokenKind::Doubled('⍵')),
            _ => None,
        };
        if let Some(kind) = argument {
            return subclass(&self.argument_entity(kind)?);
        }
        if !name.contains(['.', '⎕', '#', '⍺', '⍵', '∇']) && !is_name(name) {
            return Ok(-10);
        }
        let owner = match self.home(name, &self.scope) {
            Scope::Frame(index) => self.frames[index].function.as_ref(),
            _ => None,
        };
        if owner
            .and_then(|owner| owner.procedure())
            .is_some_and(|owner| owner.has_label(name))
        {
            return Ok(10);
        }
        let found = self.find(name, &self.scope.clone())?;
        found.map_or(Ok(0), |found| subclass(&found.entity))
    }

    /// `⎕VGET`
    pub(super) fn get_values(&mut self, left: Option<&Value>, right: &Value) -> Outcome {
        match left {
            None => self.values_in(&self.scope.clone(), right),
            Some(spaces) => self.for_each_space(spaces, |machine, space| {
                let space = Scope::Space(machine.namespace_of(space)?);
                machine.values_in(&space, right)
            }),
        }
    }

    fn values_in(&mut self, scope: &Scope, wanted: &Value) -> Outcome {
        if wanted.storage().is_numeric() {
            let (members, as_pairs) = self.members_in_classes(scope, wanted)?;
            let (names, bindings): (Vec<_>, Vec<_>) = members.into_iter().unzip();
            let values = bindings.iter().map(|binding| binding.entity.array());
            let values: Vec<_> = values.collect::<Outcome<_>>()?;
            let pair =
                |(name, value): (&String, Value)| Value::vector(vec![Value::text(name), value]);
            let items = match as_pairs {
                _ if names.is_empty() => {
                    return Err(unconfirmed("`⎕VGET` of a class without names"));
                }
                true => names.iter().zip(values).map(pair).collect(),
                false => vec![
                    text_matrix(&names, &mut self.context)?,
                    Value::vector(values),
                ],
            };
            return self.context.budget.admit(Value::vector(items));
        }
        let mut values = Vec::new();
        for (name, fallback) in self.pairs(wanted)? {
            values.push(match (self.find(&name, scope)?, fallback) {
                (Some(found), _) => found.entity.array()?,
                (None, Some(fallback)) => fallback,
                (None, None) => {
                    return Err(Failure::error(
                        ErrorKind::Value,
                        format!("`{name}` has no value"),
                    ));
                }
            });
        }
        self.context.budget.admit(match wanted.rank() {
            0 if !wanted.is_simple() && wanted.first().storage() == Storage::Char => {
                values.swap_remove(0).enclosed()
            }
            0 => values.swap_remove(0),
            1 if wanted.is_simple() => values.swap_remove(0),
            _ => Value::vector(values),
        })
    }

    /// `⎕VSET`
    pub(super) fn set_values(
        &mut self,
        left: Option<&Value>,
        right: &Value,
    ) -> Outcome<Entity<'t>> {
        let pairs = self.pairs(right)?;
        let set_all = |machine: &mut Self, space: Option<&Namespace>| -> Outcome<()> {
            for (name, value) in &pairs {
                machine.context.budget.spend(NAME_STEPS)?;
                let scope =
                    space.map_or_else(|| machine.scope_for(name), |it| Scope::Space(it.clone()));
                let is_code =
                    (machine.look_up_from(name, &scope)).is_some_and(|old| old.entity.is_code());
                let value = value.clone().filter(|_| is_name(name) && !is_code);
                let value = value.ok_or_else(|| unconfirmed("`⎕VSET` with this right argument"))?;
                machine.settle()?;
                let binding = Binding {
                    assumed: machine.assumed,
                    ..Entity::Array(value).into()
                };
                machine.bind_in(&scope, name.clone().into(), binding)?;
            }
            Ok(())
        };
        let result = match left {
            None if self.frame().right.is_some() => {
                return Err(unconfirmed("monadic `⎕VSET` in a dfn"));
            }
            None => {
                set_all(self, None)?;
                Entity::unknown("`⎕VSET` gives the namespace that the code runs in")
            }
            Some(spaces) => Entity::Array(self.for_each_space(spaces, |machine, space| {
                let namespace = machine.namespace_of(space)?;
                set_all(machine, Some(&namespace))?;
                Ok(namespace.into())
            })?),
        };
        self.shy = true;
        Ok(result)
    }

    /// The right argument of `⎕VGET` or `⎕VSET`.
    fn pairs(&mut self, argument: &Value) -> Outcome<Pairs> {
        let unsure = || unconfirmed("these names and values");
        if argument.is_empty() || argument.rank() > 1 && !argument.is_simple() {
            return Err(unsure());
        } else if argument.is_simple() {
            let names = self.name_arguments(argument)?;
            return Ok(names.into_iter().map(|name| (name, None)).collect());
        } else if argument.shape() == [2] && argument.first().rank() == 2 {
            let (names, values) = (self.name_arguments(&argument.first())?, argument.item(1));
            if values.rank() > 0 && values.shape() != [names.len()] {
                return Err(unsure());
            }
            let value = |index: usize| Some(values.item(index % values.len()));
            return Ok((names.into_iter().enumerate())
                .map(|(index, name)| (name, value(index)))
                .collect());
        }
        let mut pairs = Vec::new();
        for item in argument.items() {
            let (name, value) = match item.storage() {
                Storage::Char => (item, None),
                _ if item.shape() == [2] => (item.first(), Some(item.item(1))),
                _ => return Err(unsure()),
            };
            self.context.budget.spend(NAME_STEPS + name.len() as u64)?;
            pairs.push((name.as_text().ok_or_else(unsure)?.trim().into(), value));
        }
        Ok(pairs)
    }

    /// One name, a matrix of them or a vector of them.
    fn name_arguments(&mut self, argument: &Value) -> Outcome<Vec<String>> {
        let rows = text_rows(argument, &mut self.context)?.filter(|rows| !rows.is_empty());
        let rows = rows.ok_or_else(|| unconfirmed("this list of names"))?;
        Ok(rows.iter().map(|row| row.trim().to_owned()).collect())
    }

    /// The result of `work` for one namespace, or the array of those for each of several.
    fn for_each_space(
        &mut self,
        spaces: &Value,
        mut work: impl FnMut(&mut Self, &Value) -> Outcome,
    ) -> Outcome {
        if spaces.is_empty() {
            return Err(unconfirmed("an empty list of namespaces"));
        } else if spaces.is_simple_scalar()
            || spaces.rank() == 1 && spaces.storage() == Storage::Char
        {
            return work(self, spaces);
        }
        self.context.budget.allocate(spaces.shape())?;
        let results = spaces.items().map(|space| work(self, &space));
        let results = Value::from_items(spaces.shape(), results.collect::<Outcome<_>>()?);
        self.context.budget.admit(results)
    }

    /// The namespace that `value` is or names.
    pub(super) fn namespace_of(&mut self, value: &Value) -> Outcome<Namespace> {
        self.context.budget.spend(value.len() as u64)?;
        self.assumed |= self.members.assumed;
        let found = match value.as_text() {
            Some(name) => self
                .find(name.trim(), &self.scope.clone())?
                .map(|found| found.entity),
            None => Some(Entity::Array(value.clone())),
        };
        match found {
            Some(Entity::Array(Value::Namespace(namespace))) => Ok(namespace),
            _ => Err(unconfirmed("this in place of a namespace")),
        }
    }

    /// What a name or a dotted path stands for from `scope`. `None` if it certainly has no value.
    fn find(&mut self, path: &str, scope: &Scope) -> Outcome<Option<Binding<'t>>> {
        let (mut scope, mut found) = (scope.clone(), None::<Binding>);
        for name in path.split('.') {
            (self.context.budget).spend(NAME_STEPS + self.search_steps(1) as u64)?;
            match found.map(|found| found.entity) {
                _ if !is_name(name) => {
                    return Err(unconfirmed(&format!(
                        "the name {}",
                        aplan_formats::quoted(path)
                    )));
                }
                Some(Entity::Array(Value::Namespace(namespace))) => scope = Scope::Space(namespace),
                Some(_) => return Err(unconfirmed("a dot after a name that is no namespace")),
                None => {}
            }
            let binding = match self.look_up_from(name, &scope) {
                Some(Binding {
                    entity: Entity::Nothing,
                    ..
                }) => return Ok(None),
                Some(binding) => binding,
                None if matches!(self.home(name, &scope), Scope::Space(_)) => return Ok(None),
                None => return Err(unknown_name(name)),
            };
            if let Some(failure) = binding.entity.failure() {
                return Err(Failure {
                    span: None,
                    ..Failure::clone(failure)
                });
            }
            self.assumed |= binding.assumed;
            found = Some(binding);
        }
        Ok(found)
    }

    /// In the order of their first assignment, without system variables.
    fn members_of(&mut self, namespace: &Namespace) -> Outcome<Vec<(String, Binding<'t>)>> {
        self.context
            .budget
            .spend(NAME_STEPS * namespace.len() as u64)?;
        self.assumed |= self.members.assumed;
        let names = namespace
            .members()
            .map(|(name, _)| name)
            .filter(|name| !name.starts_with('⎕'));
        let members =
            names.filter_map(|name| Some((name.to_string(), self.members.get(namespace, &name)?)));
        let members = Vec::from_iter(members);
        members
            .iter()
            .for_each(|(_, member)| self.assumed |= member.assumed);
        Ok(members)
    }

    /// The members of `scope` that are of any of `classes`, by name. Also whether any class is negative.
    fn members_in_classes(
        &mut self,
        scope: &Scope,
        classes: &Value,
    ) -> Outcome<(Vec<(String, Binding<'t>)>, bool)> {
        let Scope::Space(namespace) = scope else {
            return Err(Failure::unknown(
                "the workspace may have more names than this code",
            ));
        };
        let tenths = |class: Value| {
            let tenths = class.as_float()? * 10.0;
            ((tenths - tenths.round()).abs() < 1e-9 && (10.0..100.0).contains(&tenths.abs()))
                .then_some(tenths.round() as i32)
        };
        let wanted = (classes.rank() <= 1 && classes.len() <= 100)
            .then(|| classes.items().map(tenths).collect());
        let wanted: Vec<Subclass> = wanted
            .flatten()
            .ok_or_else(|| unconfirmed("these name classes"))?;
        let mut members = Vec::new();
        for (name, binding) in self.members_of(namespace)? {
            let own = subclass(&binding.entity)?;
            if wanted
                .iter()
                .any(|class| [own, own - own % 10].contains(&class.abs()))
            {
                members.push((name, binding));
            }
        }
        members.sort_by(|one, other| one.0.cmp(&other.0));
        Ok((members, wanted.iter().any(|&class| class < 0)))
    }
}

fn subclass(entity: &Entity) -> Outcome<Subclass> {
    Ok(match entity {
        Entity::Array(Value::Null) => return Err(unconfirmed("the class of `⎕NULL`")),
        Entity::Array(Value::Namespace(_)) => NAMESPACE,
        Entity::Array(_) => VARIABLE,
        Entity::Function(function) => match function.derivation() {
            Some(Derivation::Tradfn(_)) => 31,
            Some(Derivation::Dfn(_)) => 32,
            _ => 33,
        },
        Entity::Operator(Operator::Tradop(_)) => 41,
        Entity::Operator(Operator::Dop { .. }) => 42,
        Entity::Operator(_) => 43,
        other => {
            return other.array().map(|_| 0).map_err(|failure| Failure {
                span: None,
                ..failure
            });
        }
    })
}

fn unknown_name(name: &str) -> Failure {
    Failure::unknown(format!("the workspace may or may not have `{name}`"))
}
