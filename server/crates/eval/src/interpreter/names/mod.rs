//! The system functions that take names as text: `⎕NS ⎕NL ⎕NC ⎕VGET ⎕VSET`.
//!
//! Only a namespace that evaluation has created is fully known. The workspace may have any name.

mod classes;
mod make;
mod values;

use aplan_array::{Namespace, NamespaceKind, Storage, Value};
use aplan_grammar::is_name;

use super::namespace::is_plain;
use super::{Binding, Entity, Machine, Scope};
use crate::primitives::functions::unconfirmed;
use crate::primitives::system::text_rows;
use crate::{Failure, Outcome};
pub(super) use classes::{Subclass, subclass};

/// What finding or setting one name costs.
const NAME_STEPS: u64 = 8;

impl<'t> Machine<'t> {
    /// The names in `argument`: one name, a matrix of names, or a vector of names.
    fn name_arguments(&mut self, argument: &Value) -> Outcome<Vec<String>> {
        let rows = text_rows(argument, &mut self.context)?.filter(|rows| !rows.is_empty());
        let rows = rows.ok_or_else(|| unconfirmed("this list of names"))?;
        Ok(rows.iter().map(|row| row.trim().to_owned()).collect())
    }

    /// Runs `work` on one namespace, or on each of several to give an array of results.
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
    pub(in crate::interpreter) fn namespace_of(&mut self, value: &Value) -> Outcome<Namespace> {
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
            (self.context.budget).spend(NAME_STEPS + self.search_steps() as u64)?;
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
            let home = self.home(name, &scope);
            if self.members.objects.is_object(&home) {
                return Err(Failure::unknown(format!(
                    "`{name}` is not looked up by name in a class"
                )));
            }
            let binding = match self.look_up_from(name, &scope) {
                Some(Binding {
                    entity: Entity::Nothing,
                    ..
                }) => return Ok(None),
                Some(binding) => binding,
                None if matches!(&home, Scope::Space(space) if is_plain(space)) => return Ok(None),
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

    /// The members of `namespace` in order of first assignment, without system variables.
    pub(super) fn members_of(
        &mut self,
        namespace: &Namespace,
    ) -> Outcome<Vec<(String, Binding<'t>)>> {
        if namespace.kind() != NamespaceKind::Plain {
            return Err(Failure::unknown(
                "the names of a class or a folder are not listed",
            ));
        }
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
}

fn unknown_name(name: &str) -> Failure {
    Failure::unknown(format!("the workspace may or may not have `{name}`"))
}
