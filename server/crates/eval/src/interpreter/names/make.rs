//! `⎕NS`: making a namespace, and copying names into it.

use aplan_array::{Namespace, NamespaceKind, Value};
use aplan_grammar::is_name;

use super::unknown_name;
use crate::interpreter::{Entity, Machine, Scope};
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

impl<'t> Machine<'t> {
    pub fn make_namespace(&mut self, left: Option<&Value>, right: &Value) -> Outcome<Entity<'t>> {
        let Some(targets) = left else {
            let namespace = self.new_namespace()?;
            self.populate(&namespace, right)?;
            return Ok(Entity::Array(namespace.into()));
        };
        let names = self.for_each_space(targets, |machine, target| {
            let namespace = machine.target_namespace(target)?;
            machine.populate(&namespace, right)?;
            Ok(Value::text(namespace.name()))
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
        let mut names = name.split('.');
        let first = self.first_target(names.next().unwrap_or_default())?;
        names.try_fold(first, |outer, name| self.inner_target(&outer, name))
    }

    /// The namespace `name` in `outer`, which is made if it does not exist.
    fn inner_target(&mut self, outer: &Namespace, name: &str) -> Outcome<Namespace> {
        self.assumed |= self.members.assumed;
        match self.members.get(outer, name).map(|found| found.entity) {
            _ if !is_name(name) || outer.kind() != NamespaceKind::Plain => Err(unsure()),
            Some(Entity::Array(Value::Namespace(namespace))) => Ok(namespace),
            None => self.inside(&Scope::Space(outer.clone()), |it| it.named_namespace(name)),
            Some(_) => Err(unsure()),
        }
    }

    fn first_target(&mut self, name: &str) -> Outcome<Namespace> {
        match self.look_up(name).map(|found| found.entity) {
            _ if !is_name(name) => Err(unsure()),
            Some(Entity::Array(Value::Namespace(namespace))) => Ok(namespace),
            // The workspace may have the name already, unless this is a run of a whole text.
            None if self.sink.is_none() && !matches!(self.space(), Scope::Space(_)) => {
                Err(unknown_name(name))
            }
            None | Some(Entity::Nothing) if self.frame().right.is_none() => {
                self.named_namespace(name)
            }
            Some(entity) if entity.failure().is_some() => Err(unknown_name(name)),
            _ => Err(unsure()),
        }
    }

    /// Copies into `target` the variables that `sources` names, or those of the namespaces in
    /// `sources`.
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
}

fn unsure() -> Failure {
    unconfirmed("`⎕NS` with this left argument")
}
