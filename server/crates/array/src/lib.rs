//! APL values: shapes, typed storage, prototypes and namespaces. Knows no source text.

mod array;
mod data;
mod decimal;
mod limits;
mod namespace;
mod update;
mod value;
mod view;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use array::{Array, Shape, count};
pub use data::{Data, Storage};
pub use decimal::Decimal;
pub use limits::{MAX_DEPTH, MAX_RANK};
pub use namespace::{ANONYMOUS, Member, Namespace, NamespaceKind};
pub use num_complex::Complex64 as Complex;
pub use value::Value;
pub use view::{Depth, Kinds, LazyArray, LazyNamespace, Traits, Unknown, View};

/// Runs one level of a deep recursion, growing the stack first if little is left.
pub fn with_stack<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(256 << 10, 4 << 20, level)
}

/// Locks the mutex even if a thread panicked while it held it.
#[inline]
pub fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
