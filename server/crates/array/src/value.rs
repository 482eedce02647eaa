//! The one type that every APL array has.

use std::sync::Arc;

use crate::data::is_whole;
use crate::{Array, Complex, Data, Decimal, Depth, Kinds, Namespace, Storage, Traits, count};

/// An APL array, cheap to clone. Simple scalars are held inline.
///
/// A number has the narrowest variant that holds it, so build numbers with `into()`. Floats are
/// finite. `==` is exact, and compares namespaces by identity.
#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Int(i32),
    Float(f64),
    Decimal(Decimal),
    Complex(Complex),
    Char(char),
    Null,
    Namespace(Namespace),
    Array(Arc<Array>),
}

impl Value {
    /// An array of `shape`, for which `data` must have the right length.
    pub fn new(shape: &[usize], data: Data) -> Self {
        debug_assert_eq!(count(shape), data.len());
        let data = match data {
            Data::Empty(prototype) => Data::empty(prototype),
            other => other.narrowed(),
        };
        if shape.is_empty() && data.item(0).is_simple_scalar() {
            return data.item(0);
        }
        Self::Array(Arc::new(Array::new(shape.into(), data)))
    }

    /// With no items the result is numeric. Use [`Value::empty`] for another prototype.
    pub fn from_items(shape: &[usize], items: Vec<Value>) -> Self {
        Self::new(shape, Data::Mixed(items))
    }

    pub fn vector(items: Vec<Value>) -> Self {
        Self::from_items(&[items.len()], items)
    }

    /// An array without items, whose prototype is `model` blanked.
    pub fn empty(shape: &[usize], model: &Value) -> Self {
        Self::new(shape, Data::Empty(model.blanked()))
    }

    /// A character vector, even of one character.
    pub fn text(text: &str) -> Self {
        let chars: Vec<char> = text.chars().collect();
        Self::new(&[chars.len()], Data::Char(chars))
    }

    pub fn enclosed(self) -> Self {
        Self::from_items(&[], vec![self])
    }

    /// An array of `shape` made of the items at `indices`. An empty result keeps the prototype.
    pub fn gather(&self, shape: &[usize], indices: impl Iterator<Item = usize>) -> Self {
        match self {
            _ if count(shape) == 0 => Self::empty(shape, &self.first()),
            Self::Array(array) => Self::new(shape, array.data().gather(indices)),
            Self::Int(int) => Self::new(shape, Data::Int(vec![*int; count(shape)])),
            Self::Char(char) => Self::new(shape, Data::Char(vec![*char; count(shape)])),
            scalar => Self::from_items(shape, vec![scalar.clone(); count(shape)]),
        }
    }

    pub fn shape(&self) -> &[usize] {
        match self {
            Self::Array(array) => array.shape(),
            _ => &[],
        }
    }

    pub fn rank(&self) -> usize {
        self.shape().len()
    }

    /// The number of items: 1 for a scalar.
    pub fn len(&self) -> usize {
        self.data().map_or(1, Data::len)
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// `None` for a simple scalar.
    pub fn data(&self) -> Option<&Data> {
        match self {
            Self::Array(array) => Some(array.data()),
            _ => None,
        }
    }

    /// The disclosed item at `index` in ravel order. A simple scalar is its own item.
    pub fn item(&self, index: usize) -> Value {
        self.data()
            .map_or_else(|| self.clone(), |data| data.item(index))
    }

    pub fn items(&self) -> impl ExactSizeIterator<Item = Value> + DoubleEndedIterator + Clone + '_ {
        (0..self.len()).map(|index| self.item(index))
    }

    /// The first item, or the prototype of an empty array.
    pub fn first(&self) -> Value {
        self.item(0)
    }

    /// The fill item: the first item, blanked.
    pub fn prototype(&self) -> Value {
        self.first().blanked()
    }

    /// The same structure with `0` for numbers and blanks for characters. References are kept:
    /// Dyalog has no plain fill for them, so code that pads must check [`Kinds::namespaces`] first.
    pub fn blanked(&self) -> Value {
        match self {
            Self::Array(array) => array.blanked().unwrap_or(self).clone(),
            Self::Char(_) => Self::Char(' '),
            Self::Null | Self::Namespace(_) => self.clone(),
            _ => Self::Int(0),
        }
    }

    #[inline]
    pub fn traits(&self) -> Traits {
        let (storage, kinds) = match self {
            Self::Array(array) => return array.traits(),
            Self::Int(_) => (Storage::Int, Kinds::NUMBERS),
            Self::Float(_) => (Storage::Float, Kinds::NUMBERS),
            Self::Decimal(_) => (Storage::Decimal, Kinds::NUMBERS),
            Self::Complex(_) => (Storage::Complex, Kinds::NUMBERS),
            Self::Char(_) => (Storage::Char, Kinds::CHARS),
            Self::Null => (Storage::Mixed, Kinds::NULLS),
            Self::Namespace(_) => (Storage::Mixed, Kinds::NAMESPACES),
        };
        Traits {
            storage,
            kinds,
            depth: Depth {
                levels: 0,
                even: true,
            },
            is_whole: match self {
                Self::Float(float) => is_whole(*float),
                Self::Decimal(decimal) => decimal.is_whole(),
                other => other.as_int().is_some(),
            },
        }
    }

    #[inline]
    pub fn storage(&self) -> Storage {
        self.traits().storage
    }

    #[inline]
    pub fn depth(&self) -> Depth {
        self.traits().depth
    }

    /// About how many items there are at all depths, saturating, not counting those in namespaces.
    /// Sharing can make this huge, so check it before any deep traversal, `==` included.
    pub fn weight(&self) -> u64 {
        match self {
            Self::Array(array) => array.weight(),
            _ => 0,
        }
    }

    pub fn is_simple_scalar(&self) -> bool {
        !matches!(self, Self::Array(_))
    }

    pub fn is_simple(&self) -> bool {
        self.depth().levels <= 1
    }

    pub fn is_number(&self) -> bool {
        matches!(
            self,
            Self::Int(_) | Self::Float(_) | Self::Decimal(_) | Self::Complex(_)
        )
    }

    pub fn as_int(&self) -> Option<i32> {
        match self {
            Self::Int(int) => Some(*int),
            _ => None,
        }
    }

    /// A real scalar that a float can hold.
    pub fn as_float(&self) -> Option<f64> {
        match self {
            Self::Int(int) => Some(f64::from(*int)),
            Self::Float(float) => Some(*float),
            Self::Decimal(decimal) => Some(decimal.to_float()).filter(|float| float.is_finite()),
            _ => None,
        }
    }

    pub fn as_decimal(&self) -> Option<Decimal> {
        match self {
            Self::Int(int) => Some(Decimal::from(*int)),
            Self::Float(float) => Decimal::from_float(*float),
            Self::Decimal(decimal) => Some(decimal.clone()),
            _ => None,
        }
    }

    pub fn as_complex(&self) -> Option<Complex> {
        match self {
            Self::Complex(complex) => Some(*complex),
            real => real.as_float().map(Complex::from),
        }
    }

    pub fn as_char(&self) -> Option<char> {
        match self {
            Self::Char(char) => Some(*char),
            _ => None,
        }
    }

    /// The characters of a character scalar or vector.
    pub fn as_text(&self) -> Option<String> {
        let is_text = self.rank() <= 1 && self.storage() == Storage::Char;
        is_text.then(|| self.items().filter_map(|item| item.as_char()).collect())
    }
}

impl From<i32> for Value {
    fn from(int: i32) -> Self {
        Self::Int(int)
    }
}

impl From<bool> for Value {
    fn from(boolean: bool) -> Self {
        Self::Int(boolean.into())
    }
}

impl From<usize> for Value {
    fn from(size: usize) -> Self {
        (size as f64).into()
    }
}

impl From<f64> for Value {
    fn from(float: f64) -> Self {
        let int = float as i32;
        if f64::from(int) == float {
            Self::Int(int)
        } else {
            Self::Float(float)
        }
    }
}

impl From<Decimal> for Value {
    fn from(decimal: Decimal) -> Self {
        decimal.to_int().map_or(Self::Decimal(decimal), Self::Int)
    }
}

impl From<Complex> for Value {
    fn from(complex: Complex) -> Self {
        if complex.im == 0.0 {
            complex.re.into()
        } else {
            Self::Complex(complex)
        }
    }
}

impl From<char> for Value {
    fn from(char: char) -> Self {
        Self::Char(char)
    }
}

impl From<Namespace> for Value {
    fn from(namespace: Namespace) -> Self {
        Self::Namespace(namespace)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn storage_is_the_narrowest_that_holds_the_items() {
        let storage = |items: &[Value]| Value::vector(items.to_vec()).storage();
        assert_eq!(storage(&[1.into(), 2.0.into()]), Storage::Int);
        assert_eq!(storage(&[1.into(), 3e9.into()]), Storage::Float);
        assert_eq!(storage(&[1.into(), 'a'.into()]), Storage::Mixed);
        assert_eq!(
            Value::new(&[1], Data::Complex(vec![2.0.into()])).storage(),
            Storage::Int
        );
    }

    #[test]
    fn an_empty_array_keeps_its_prototype() {
        let words = Value::vector(vec![Value::text("ab"), 1.into()]);
        let none = words.gather(&[0], 0..0);
        assert_eq!(none.prototype(), Value::text("  "));
        assert_eq!((words.depth().signed(), none.depth().signed()), (-2, 2));
    }

    #[test]
    fn a_value_that_doubles_by_sharing_stays_cheap() {
        let double = |half: Value, _| Value::vector(vec![half.clone(), half]);
        let vast = (0..200).fold(Value::from(1), double);
        assert_eq!(vast.weight(), u64::MAX);
        assert_eq!(vast.prototype().depth().levels, 199);
    }
}
