//! Namespaces: shared, changeable sets of named members.

use std::cell::RefCell;
use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use indexmap::IndexMap;

use crate::{Unknown, Value, locked};

/// How Dyalog prints a namespace of the root that has no name.
pub const ANONYMOUS: &str = "#.[Namespace]";

type Members = IndexMap<Arc<str>, Member, foldhash::fast::RandomState>;

#[derive(Clone, Debug, PartialEq)]
pub enum Member {
    Value(Value),
    /// A function, or a value that cannot be known.
    Unknown(Arc<Unknown>),
}

/// A reference: clones are the same namespace, and `==` compares identity.
#[derive(Clone, Default)]
pub struct Namespace(Arc<Contents>);

/// Only a plain namespace is no more than its members.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum NamespaceKind {
    #[default]
    Plain,
    /// Its members are its public shared fields.
    Class,
    /// Its members are its public fields.
    Instance,
    /// What the function of a property is given.
    Arguments,
    /// The root, a folder or a script of the project. It lists no members.
    Workspace,
}

#[derive(Default)]
struct Contents {
    members: Mutex<Members>,
    kind: NamespaceKind,
    name: Option<Arc<str>>,
    is_unheld: AtomicBool,
    /// What `⎕DF` has set.
    display_form: Mutex<Option<Arc<str>>>,
}

impl Namespace {
    /// A plain namespace with the full name `name`.
    pub fn displayed_as(name: Arc<str>) -> Self {
        Self::of_kind(NamespaceKind::Plain, name)
    }

    pub fn of_kind(kind: NamespaceKind, name: Arc<str>) -> Self {
        Self(Arc::new(Contents {
            members: Mutex::default(),
            kind,
            name: Some(name),
            is_unheld: AtomicBool::new(false),
            display_form: Mutex::default(),
        }))
    }

    /// Another namespace that is displayed like this one, and has no members.
    pub fn blank_copy(&self) -> Self {
        Self::of_kind(self.kind(), self.display_form())
    }

    #[inline]
    pub fn kind(&self) -> NamespaceKind {
        self.0.kind
    }

    /// Its full name, such as `#.Shapes.[Circle]`.
    pub fn name(&self) -> &str {
        self.0.name.as_deref().unwrap_or(ANONYMOUS)
    }

    pub fn display_form(&self) -> Arc<str> {
        let own = locked(&self.0.display_form).clone();
        (own.or_else(|| self.0.name.clone())).unwrap_or_else(|| ANONYMOUS.into())
    }

    pub fn has_display_form(&self) -> bool {
        locked(&self.0.display_form).is_some()
    }

    /// Returns the old one. With `None`, the namespace is displayed by its name again.
    pub fn replace_display_form(&self, form: Option<Arc<str>>) -> Option<Arc<str>> {
        std::mem::replace(&mut locked(&self.0.display_form), form)
    }

    /// Whether it is known that no member of any namespace refers to it.
    pub fn is_unheld(&self) -> bool {
        self.0.is_unheld.load(Ordering::Relaxed)
    }

    /// Code that sets this must clear it again before it stores the namespace in a member.
    pub fn set_unheld(&self, is_unheld: bool) {
        self.0.is_unheld.store(is_unheld, Ordering::Relaxed);
    }

    pub fn get(&self, name: &str) -> Option<Member> {
        self.lock().get(name).cloned()
    }

    /// A member that exists keeps its place. The caller must not make a namespace hold itself.
    pub fn set(&self, name: &str, member: Member) {
        let mut members = self.lock();
        match members.get_mut(name) {
            Some(old) => *old = member,
            None => drop(members.insert(name.into(), member)),
        }
    }

    /// Lets `work` change the array of the member `name`. It must not use this namespace.
    #[inline]
    pub fn with_value<T>(&self, name: &str, work: impl FnOnce(&mut Value) -> T) -> Option<T> {
        let mut members = self.lock();
        // Among a few names, comparing is quicker than hashing.
        let member = match members.len() {
            ..8 => members.iter_mut().find(|(own, _)| ***own == *name)?.1,
            _ => members.get_mut(name)?,
        };
        match member {
            Member::Value(value) => Some(work(value)),
            Member::Unknown(_) => None,
        }
    }

    pub fn len(&self) -> usize {
        self.lock().len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The member at `index`, in order of first assignment.
    pub fn member(&self, index: usize) -> Option<(Arc<str>, Member)> {
        self.lock()
            .get_index(index)
            .map(|(name, member)| (name.clone(), member.clone()))
    }

    pub fn members(&self) -> impl Iterator<Item = (Arc<str>, Member)> + '_ {
        (0..).map_while(|index| self.member(index))
    }

    /// A key that identifies this namespace for as long as it lives.
    pub fn identity(&self) -> usize {
        Arc::as_ptr(&self.0).addr()
    }

    fn lock(&self) -> MutexGuard<'_, Members> {
        locked(&self.0.members)
    }
}

impl PartialEq for Namespace {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Namespace {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_set().entries(self.lock().keys()).finish()
    }
}

thread_local! {
    /// While a namespace is being dropped: the members of nested ones that wait for their turn.
    static TO_DROP: RefCell<Option<Vec<Members>>> = const { RefCell::new(None) };
}

/// A chain of namespaces has no depth limit, so it is dropped in a loop.
impl Drop for Contents {
    fn drop(&mut self) {
        let members = std::mem::take(
            self.members
                .get_mut()
                .unwrap_or_else(PoisonError::into_inner),
        );
        let _ = TO_DROP.try_with(|queue| {
            if let Some(waiting) = queue.borrow_mut().as_mut() {
                return waiting.push(members);
            }
            queue.replace(Some(Vec::new()));
            let mut next = Some(members);
            while let Some(members) = next {
                drop(members);
                next = queue.borrow_mut().as_mut().and_then(Vec::pop);
            }
            queue.replace(None);
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_long_chain_is_freed_without_recursion() {
        let last = Namespace::default();
        let chain = (0..100_000).fold(last.clone(), |next, _| {
            let link = Namespace::default();
            link.set("next", Member::Value(next.into()));
            link
        });
        drop(chain);
        assert_eq!(Arc::strong_count(&last.0), 1);
    }
}
