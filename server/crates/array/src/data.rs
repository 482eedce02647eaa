//! The items of an array in ravel order, stored by type.

use crate::{Complex, Decimal, Value};

/// How an array's items are stored. Numeric types are ordered from narrow to wide.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Storage {
    /// Booleans too: nothing that aplan shows tells them from other integers.
    Int,
    Float,
    Decimal,
    Complex,
    Char,
    /// Anything else: nested items, references, or numbers among characters.
    Mixed,
}

impl Storage {
    /// The storage of an array that has items of both types.
    pub fn join(self, other: Self) -> Self {
        if (self == Self::Char) == (other == Self::Char) {
            self.max(other)
        } else {
            Self::Mixed
        }
    }

    pub fn is_numeric(self) -> bool {
        self <= Self::Complex
    }
}

/// An array's items. Inside an [`Array`](crate::Array), the variant is the narrowest that holds
/// them.
#[derive(Clone, Debug, PartialEq)]
pub enum Data {
    Int(Vec<i32>),
    Float(Vec<f64>),
    Decimal(Vec<Decimal>),
    Complex(Vec<Complex>),
    Char(Vec<char>),
    Mixed(Vec<Value>),
    /// No items, and a prototype that is neither `0` nor a blank.
    Empty(Value),
}

impl Data {
    pub fn len(&self) -> usize {
        match self {
            Self::Int(items) => items.len(),
            Self::Float(items) => items.len(),
            Self::Decimal(items) => items.len(),
            Self::Complex(items) => items.len(),
            Self::Char(items) => items.len(),
            Self::Mixed(items) => items.len(),
            Self::Empty(_) => 0,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn storage(&self) -> Storage {
        match self {
            Self::Int(_) => Storage::Int,
            Self::Float(_) => Storage::Float,
            Self::Decimal(_) => Storage::Decimal,
            Self::Complex(_) => Storage::Complex,
            Self::Char(_) => Storage::Char,
            Self::Mixed(_) | Self::Empty(_) => Storage::Mixed,
        }
    }

    /// The item at `index`, which must be in range. Without items, the prototype.
    pub fn item(&self, index: usize) -> Value {
        match self {
            Self::Empty(prototype) => prototype.clone(),
            Self::Char(items) if items.is_empty() => Value::Char(' '),
            _ if self.is_empty() => Value::Int(0),
            Self::Int(items) => Value::Int(items[index]),
            Self::Float(items) => items[index].into(),
            Self::Decimal(items) => items[index].clone().into(),
            Self::Complex(items) => items[index].into(),
            Self::Char(items) => Value::Char(items[index]),
            Self::Mixed(items) => items[index].clone(),
        }
    }

    /// The items at `indices`, which must be in range.
    pub fn gather(&self, indices: impl Iterator<Item = usize>) -> Self {
        fn pick<T: Clone>(items: &[T], indices: impl Iterator<Item = usize>) -> Vec<T> {
            indices.map(|index| items[index].clone()).collect()
        }
        match self {
            Self::Int(items) => Self::Int(pick(items, indices)),
            Self::Float(items) => Self::Float(pick(items, indices)),
            Self::Decimal(items) => Self::Decimal(pick(items, indices)),
            Self::Complex(items) => Self::Complex(pick(items, indices)),
            Self::Char(items) => Self::Char(pick(items, indices)),
            Self::Mixed(items) => Self::Mixed(pick(items, indices)),
            Self::Empty(_) => self.clone(),
        }
    }

    pub(crate) fn is_whole(&self) -> bool {
        match self {
            Self::Int(_) => true,
            Self::Float(items) => items.iter().all(|&float| is_whole(float)),
            Self::Decimal(items) => items.iter().all(Decimal::is_whole),
            _ => false,
        }
    }

    pub(crate) fn empty(prototype: Value) -> Self {
        match prototype {
            Value::Char(_) => Self::Char(Vec::new()),
            _ if prototype.is_number() => Self::Int(Vec::new()),
            _ => Self::Empty(prototype),
        }
    }

    pub(crate) fn narrowed(self) -> Self {
        match self {
            Self::Float(items) if items.iter().all(|&float| float == f64::from(float as i32)) => {
                Self::Int(items.into_iter().map(|float| float as i32).collect())
            }
            Self::Decimal(items) => match items.iter().map(Decimal::to_int).collect() {
                Some(ints) => Self::Int(ints),
                None => Self::Decimal(items),
            },
            Self::Complex(items) if items.iter().all(|number| number.im == 0.0) => {
                Self::Float(items.into_iter().map(|number| number.re).collect()).narrowed()
            }
            Self::Mixed(items) => Self::typed(&items).unwrap_or(Self::Mixed(items)),
            other => other,
        }
    }

    fn typed(items: &[Value]) -> Option<Self> {
        let mut storage = Storage::Int;
        for (index, item) in items.iter().enumerate() {
            let own = item.is_simple_scalar().then(|| item.storage())?;
            storage = if index == 0 { own } else { storage.join(own) };
        }
        fn all<T>(items: &[Value], convert: fn(&Value) -> Option<T>) -> Option<Vec<T>> {
            let mut converted = Vec::with_capacity(items.len());
            for item in items {
                converted.push(convert(item)?);
            }
            Some(converted)
        }
        match storage {
            Storage::Int => all(items, Value::as_int).map(Self::Int),
            Storage::Float => all(items, Value::as_float).map(Self::Float),
            Storage::Decimal => all(items, Value::as_decimal).map(Self::Decimal),
            Storage::Complex => all(items, Value::as_complex).map(Self::Complex),
            Storage::Char => all(items, Value::as_char).map(Self::Char),
            Storage::Mixed => None,
        }
    }
}

/// Whether `float` is a whole number that fits in 64 bits.
pub(crate) fn is_whole(float: f64) -> bool {
    float < i64::MAX as f64 && float == float as i64 as f64
}
