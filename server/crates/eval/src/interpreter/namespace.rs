//! Reads and assigns the members of namespaces.

use std::borrow::Cow;
use std::rc::Rc;
use std::sync::Arc;

use aplan_array::{Member, Namespace, NamespaceKind, Unknown};
use aplan_grammar::{Reader, Span, Token, TokenKind};
use foldhash::HashMap;

use super::entity::Dfn;
use super::objects::Objects;
use super::system::bare;
use super::{Assumed, Binding, Derivation, Entity, Function, Machine, Operator, Scope, Word};
use crate::Outcome;

/// The most characters of source shown in place of a member that has no value.
const LABEL_LENGTH: usize = 60;

/// A side table for what a [`Namespace`] cannot hold: functions, and where values came from.
#[derive(Default)]
pub(crate) struct Members<'t> {
    /// Keyed by the namespace's identity. The namespace is kept alive so that the key is not
    /// reused. An array is kept only in the namespace, so that it can change in place, and its
    /// binding here has [`Entity::Nothing`].
    bindings: HashMap<usize, (Namespace, HashMap<Box<str>, Binding<'t>>)>,
    /// How many assignments to members there have been, and all that they assumed.
    pub changes: u64,
    pub assumed: Assumed,
    /// Whether a trace has passed over an assignment to a member.
    pub has_skipped_change: bool,
    pub objects: Objects<'t>,
}

/// Whether `namespace` has its members and nothing else, so that [`Objects`] need not be asked.
#[inline]
pub(super) fn is_plain(namespace: &Namespace) -> bool {
    matches!(
        namespace.kind(),
        NamespaceKind::Plain | NamespaceKind::Arguments
    )
}

impl<'t> Members<'t> {
    pub fn get(&self, namespace: &Namespace, name: &str) -> Option<Binding<'t>> {
        match is_plain(namespace) {
            true => self.stored(namespace, name),
            false => self.of_object(namespace, name),
        }
    }

    /// What is kept in `namespace` itself under `name`.
    pub(super) fn stored(&self, namespace: &Namespace, name: &str) -> Option<Binding<'t>> {
        let kept = self.bindings.get(&namespace.identity());
        let kept = kept.and_then(|(_, bindings)| bindings.get(name)).cloned();
        Some(match (namespace.get(name)?, kept) {
            (Member::Value(value), Some(kept)) => Binding {
                entity: Entity::Array(value),
                ..kept
            },
            (Member::Value(value), None) => Entity::Array(value).into(),
            (Member::Unknown(_), Some(kept)) => kept,
            (Member::Unknown(unknown), None) => Entity::opaque(unknown.reason.clone()).into(),
        })
    }
}

impl<'t> Machine<'t> {
    /// Adds a member to a namespace that nothing refers to yet.
    pub(super) fn define_member(
        &mut self,
        namespace: &Namespace,
        name: Token,
        word: &Word<'t>,
    ) -> Outcome<()> {
        let text = self.text(name);
        if let (Entity::Array(value), None, TokenKind::Name) =
            (&word.entity, &self.recorder, name.kind)
            && self.members.bindings.is_empty()
        {
            self.note_held(value)?;
            namespace.set(&text, Member::Value(value.clone()));
            return Ok(());
        }
        self.put_member(namespace, &text, self.binding(&text, word))
    }

    pub fn set_member(
        &mut self,
        namespace: &Namespace,
        name: &str,
        mut binding: Binding<'t>,
    ) -> Outcome<()> {
        binding.assumed |= self.assumed_by_side_effect();
        match namespace.kind() {
            NamespaceKind::Plain => {
                if self.is_script(namespace) {
                    self.refuse_trigger(name)?;
                }
                self.store_member(namespace, name, binding)
            }
            _ => self.set_in_object(namespace, name, binding),
        }
    }

    pub(super) fn store_member(
        &mut self,
        namespace: &Namespace,
        name: &str,
        binding: Binding<'t>,
    ) -> Outcome<()> {
        if let Entity::Array(value) = &binding.entity {
            self.refuse_cycle(namespace, value)?;
        }
        self.preserve_values();
        self.changes += 1;
        self.members.changes += 1;
        self.members.assumed |= binding.assumed;
        self.put_member(
            namespace,
            name,
            Binding {
                age: self.members.changes,
                ..binding
            },
        )
    }

    /// Notes that the array of a member has changed in place.
    #[inline]
    pub(super) fn note_member_update(&mut self, namespace: &Namespace, name: &str) {
        self.changes += 1;
        self.members.changes += 1;
        self.members.assumed |= self.assumed;
        let kept = self.members.bindings.get_mut(&namespace.identity());
        if let Some(binding) = kept.and_then(|(_, bindings)| bindings.get_mut(name)) {
            binding.assumed |= self.assumed;
            binding.origin = None;
        }
    }

    pub(super) fn put_member(
        &mut self,
        namespace: &Namespace,
        name: &str,
        mut binding: Binding<'t>,
    ) -> Outcome<()> {
        let name = member_name(name);
        self.note_reassigned(namespace, &name);
        let member = match &binding.entity {
            Entity::Array(value) => {
                self.note_held(value)?;
                Member::Value(value.clone())
            }
            Entity::Nothing | Entity::Index(_) => Member::Value(binding.entity.array()?),
            _ => {
                let reason = binding.entity.failure().map(ToString::to_string);
                Member::Unknown(unknown_member(
                    &name,
                    binding.origin.clone(),
                    reason.as_deref(),
                    &self.reader,
                ))
            }
        };
        let is_needed = self.recorder.is_some() || matches!(member, Member::Unknown(_));
        namespace.set(&name, member);
        if is_needed || self.members.bindings.contains_key(&namespace.identity()) {
            binding.entity = match binding.entity {
                Entity::Array(_) => Entity::Nothing,
                other => detached(other)?,
            };
            let kept = self.members.bindings.entry(namespace.identity());
            let (_, bindings) = kept.or_insert_with(|| (namespace.clone(), HashMap::default()));
            bindings.insert(name.into(), binding);
        }
        Ok(())
    }
}

/// The placeholder for the member `name`, written at `source`. With no `reason`, it is a function.
pub(crate) fn unknown_member(
    name: &str,
    source: Option<Span>,
    reason: Option<&str>,
    reader: &Reader,
) -> Arc<Unknown> {
    let label = source.map_or("…".into(), |span| reader.excerpt(span, LABEL_LENGTH));
    Unknown::new(
        label,
        reason.map_or_else(|| format!("`{name}` is code, not an array"), String::from),
    )
}

/// The key of a member: system names are upper-cased, since their letter case does not matter.
pub(super) fn member_name(name: &str) -> Cow<'_, str> {
    if name.starts_with('⎕') {
        format!("⎕{}", bare(name)).into()
    } else {
        name.into()
    }
}

/// Cuts a dfn off from its defining frame, which it would outlive as a member of a namespace.
fn detached(entity: Entity<'_>) -> Outcome<Entity<'_>> {
    let detach = |body: &Rc<_>| Dfn {
        body: Rc::clone(body),
        scope: Scope::Nowhere,
    };
    Ok(match &entity {
        _ if entity.frame().is_none() => entity,
        Entity::Function(function) if let Some(Derivation::Dfn(dfn)) = function.derivation() => {
            Entity::Function(Function::derive(Derivation::Dfn(detach(&dfn.body)))?)
        }
        Entity::Operator(Operator::Dop { dfn, dyadic }) => Entity::Operator(Operator::Dop {
            dfn: Rc::new(detach(&dfn.body)),
            dyadic: *dyadic,
        }),
        _ => Entity::opaque("this member is a derived function, which aplan does not follow"),
    })
}
