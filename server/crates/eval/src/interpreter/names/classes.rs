//! `⎕NL` and `⎕NC`: names by their classes.

use aplan_array::{Namespace, NamespaceKind, Value};
use aplan_grammar::{TokenKind, is_name};

use crate::interpreter::{Binding, Derivation, Entity, Machine, Operator, Scope};
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::{text_matrix, text_vector};
use crate::{Failure, Outcome};

/// A name class in tenths: 21 is 2.1.
pub(in crate::interpreter) type Subclass = i32;

const VARIABLE: Subclass = 21;
const NAMESPACE: Subclass = 91;

impl<'t> Machine<'t> {
    /// `⎕NL`
    pub fn name_list(&mut self, initials: Option<&Value>, classes: &Value) -> Outcome {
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
    pub fn name_classes(&mut self, right: &Value) -> Outcome {
        let mut classes = Vec::new();
        for name in self.name_arguments(right)? {
            let class = self.class_of_name(&name, right.is_simple())?;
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

    fn class_of_name(&mut self, name: &str, is_simple: bool) -> Outcome<Subclass> {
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
        if let Some((object, member)) = self.object_with(name)? {
            return self.class_in_object(&object, member, is_simple);
        }
        let found = self.find(name, &self.scope.clone())?;
        found.map_or(Ok(0), |found| subclass(&found.entity))
    }

    /// The class or instance in which the last name of `path` is looked up, with that name.
    fn object_with<'p>(&mut self, path: &'p str) -> Outcome<Option<(Namespace, &'p str)>> {
        let (scope, name) = match path.rsplit_once('.') {
            None => (self.scope.clone(), path),
            Some(_) if self.members.objects.is_empty() => return Ok(None),
            Some((holder, name)) => {
                match self.find(holder, &self.scope.clone())?.map(|it| it.entity) {
                    Some(Entity::Array(Value::Namespace(holder))) => (Scope::Space(holder), name),
                    _ => return Ok(None),
                }
            }
        };
        let home = self.home(name, &scope);
        Ok(match (self.members.objects.is_object(&home), home) {
            (true, Scope::Space(object)) if is_name(name) => Some((object, name)),
            _ => None,
        })
    }

    /// The members of `scope` in any of `classes`, sorted by name, and whether any class is
    /// negative.
    pub(super) fn members_in_classes(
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

pub(in crate::interpreter) fn subclass(entity: &Entity) -> Outcome<Subclass> {
    Ok(match entity {
        Entity::Array(Value::Null) => return Err(unconfirmed("the class of `⎕NULL`")),
        Entity::Array(Value::Namespace(namespace)) => match namespace.kind() {
            NamespaceKind::Instance | NamespaceKind::Arguments => 92,
            NamespaceKind::Class => 94,
            NamespaceKind::Plain | NamespaceKind::Workspace => NAMESPACE,
        },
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
