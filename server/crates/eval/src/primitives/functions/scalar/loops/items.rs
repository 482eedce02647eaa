//! Reads a typed array a block at a time, converted to the type that a loop works in.

use std::borrow::Cow;
use std::ops::Range;

use aplan_array::{Data, Storage, Value};

/// The items in a block: few enough for several blocks to stay in the L1 cache.
pub(super) const BLOCK: usize = 1024;

pub(super) trait Element: Copy + 'static {
    const STORAGE: Storage;

    /// The items in `range`, converted into `buffer` if they are of another type.
    fn read<'b>(data: &'b Data, range: Range<usize>, buffer: &'b mut Vec<Self>) -> &'b [Self];

    fn stored(items: Vec<Self>) -> Data;
}

/// Characters count as their code points.
impl Element for i32 {
    const STORAGE: Storage = Storage::Int;

    fn read<'b>(data: &'b Data, range: Range<usize>, buffer: &'b mut Vec<Self>) -> &'b [Self] {
        buffer.clear();
        match data {
            Data::Int(ints) => return &ints[range],
            Data::Char(chars) => buffer.extend(chars[range].iter().map(|&char| char as i32)),
            _ => {}
        }
        buffer
    }

    fn stored(items: Vec<Self>) -> Data {
        Data::Int(items)
    }
}

impl Element for f64 {
    const STORAGE: Storage = Storage::Float;

    fn read<'b>(data: &'b Data, range: Range<usize>, buffer: &'b mut Vec<Self>) -> &'b [Self] {
        buffer.clear();
        match data {
            Data::Float(floats) => return &floats[range],
            Data::Int(ints) => buffer.extend(ints[range].iter().map(|&int| f64::from(int))),
            _ => {}
        }
        buffer
    }

    fn stored(items: Vec<Self>) -> Data {
        Data::Float(items)
    }
}

/// The integers, floats or characters of `value`. `None` if it has other items, or none.
pub(super) fn typed(value: &Value) -> Option<Cow<'_, Data>> {
    match value {
        Value::Int(int) => Some(Cow::Owned(Data::Int(vec![*int]))),
        Value::Float(float) => Some(Cow::Owned(Data::Float(vec![*float]))),
        Value::Char(char) => Some(Cow::Owned(Data::Char(vec![*char]))),
        _ => {
            let data = value
                .data()
                .filter(|data| matches!(data, Data::Int(_) | Data::Float(_) | Data::Char(_)));
            data.filter(|data| !data.is_empty()).map(Cow::Borrowed)
        }
    }
}

pub(super) struct Items<'d, T> {
    data: &'d Data,
    buffer: Vec<T>,
    /// If `buffer` holds copies of one item, that item's index.
    repeated: Option<usize>,
}

impl<'d, T: Element> Items<'d, T> {
    pub fn new(data: &'d Data) -> Self {
        Self {
            data,
            buffer: Vec::new(),
            repeated: None,
        }
    }

    /// The items in `range`. An array of one item is extended, as by scalar extension.
    pub fn block(&mut self, range: Range<usize>) -> &[T] {
        if self.data.len() == 1 {
            return self.copies(0, range.len());
        }
        self.repeated = None;
        T::read(self.data, range, &mut self.buffer)
    }

    pub fn item(&mut self, index: usize) -> T {
        self.block(index..index + 1)[0]
    }

    pub fn copies(&mut self, index: usize, count: usize) -> &[T] {
        if self.repeated != Some(index) || self.buffer.len() < count {
            let item = T::read(self.data, index..index + 1, &mut self.buffer)[0];
            self.buffer.clear();
            self.buffer.resize(count, item);
            self.repeated = Some(index);
        }
        &self.buffer[..count]
    }
}

/// `range` in pieces of at most a block.
pub(super) fn blocks(range: Range<usize>) -> impl DoubleEndedIterator<Item = Range<usize>> {
    let end = range.end;
    range
        .step_by(BLOCK)
        .map(move |start| start..end.min(start + BLOCK))
}
