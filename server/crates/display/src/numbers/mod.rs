//! Numbers as text, a column at a time.

pub(crate) mod apl;
mod digits;
pub(crate) mod j;
pub(crate) mod specified;

use aplan_array::{Storage, Traits, Value};

/// A number with the type of its array, since `⎕PP` does not round an array of integers.
#[derive(Clone)]
pub(crate) struct Number {
    value: Value,
    storage: Storage,
    /// Whether J would store the array as integers. Those have 64 bits, where Dyalog's have 32.
    is_in_integer_array: bool,
}

impl Number {
    pub(crate) fn new(value: Value, array: Option<Traits>) -> Self {
        let traits = array
            .filter(|traits| traits.storage.is_numeric())
            .unwrap_or(value.traits());
        Self {
            value,
            storage: traits.storage,
            is_in_integer_array: traits.is_whole,
        }
    }

    fn as_integer(&self) -> Option<i64> {
        self.value
            .as_int()
            .filter(|_| self.storage == Storage::Int)
            .map(i64::from)
    }

    fn imaginary_part(&self) -> Option<Value> {
        match self.value {
            Value::Complex(complex) => Some(complex.im.into()),
            _ => None,
        }
    }
}
