//! An array of any rank, read as rows and columns.

use std::sync::Arc;

use aplan_array::{LazyArray, Shape, Storage, Traits, Value, View, count};

/// The rows of all planes follow one another. A scalar or a vector is one row.
pub(crate) struct Matrix<'a> {
    pub(crate) view: &'a View,
    pub(crate) traits: Option<Traits>,
    pub(crate) rows: usize,
    pub(crate) columns: usize,
    /// The axes that count the rows.
    leading: Shape,
    is_empty: bool,
}

impl<'a> Matrix<'a> {
    pub(crate) fn new(view: &'a View) -> Self {
        Self::shaped(view, view.shape())
    }

    /// As [`Matrix::new`], but each empty axis gets length 1, so that the prototype shows.
    pub(crate) fn opened(view: &'a View) -> Self {
        let shape: Shape = view.shape().iter().map(|&length| length.max(1)).collect();
        Self::shaped(view, &shape)
    }

    /// A vector with a row for each item.
    pub(crate) fn downwards(view: &'a View) -> Self {
        Self::shaped(view, &[count(view.shape()), 1])
    }

    pub(crate) fn shaped(view: &'a View, shape: &[usize]) -> Self {
        let (&columns, leading) = shape.split_last().unwrap_or((&1, &[]));
        Self {
            view,
            traits: view.traits(),
            rows: count(leading),
            columns,
            leading: leading.into(),
            is_empty: view.shape().contains(&0),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.saturating_mul(self.columns)
    }

    pub(crate) fn index(&self, row: usize, column: usize) -> usize {
        if self.is_empty {
            0
        } else {
            row * self.columns + column
        }
    }

    pub(crate) fn item(&self, row: usize, column: usize) -> View {
        self.view.item(self.index(row, column))
    }

    /// 1 if `row` starts a later plane, 2 if it starts a later hyperplane, and so on.
    pub(crate) fn breaks_before(&self, row: usize) -> usize {
        let inner_axes = self.leading.iter().skip(1).rev();
        let strides = inner_axes.scan(1_usize, |stride, &length| {
            *stride = stride.saturating_mul(length);
            Some(*stride)
        });
        strides
            .filter(|&stride| row > 0 && row.is_multiple_of(stride))
            .count()
    }

    pub(crate) fn row_in_plane(&self, row: usize) -> usize {
        row % self.leading.last().map_or(1, |&rows| rows.max(1))
    }
}

/// Whether an item is a simple scalar. An unknown one takes the room of one.
pub(crate) fn is_scalar(view: &View) -> bool {
    !matches!(view, View::Array(_) | View::Known(Value::Array(_)))
}

pub(crate) fn as_char(view: &View) -> Option<char> {
    match view {
        View::Known(value) => value.as_char(),
        _ => None,
    }
}

pub(crate) fn is_text(view: &View) -> bool {
    view.traits()
        .is_some_and(|traits| traits.storage == Storage::Char)
}

/// The first `limit` items, or the prototype of an empty array.
pub(crate) fn first_items(view: &View, limit: usize) -> impl Iterator<Item = View> {
    (0..count(view.shape()).min(limit).max(1)).map(|index| view.item(index))
}

/// A major cell of an array of rank 2 or more, made without copying its items.
pub(crate) fn major_cell(view: &View, index: usize) -> View {
    let shape = &view.shape()[1..];
    match view {
        View::Known(value) if value.is_empty() => {
            let prototype = value.first();
            if shape.contains(&0) {
                return Value::empty(shape, &prototype).into();
            }
            View::Array(Arc::new(MajorCell {
                array: view.clone(),
                start: None,
            }))
        }
        _ => View::Array(Arc::new(MajorCell {
            array: view.clone(),
            start: Some(index * count(shape)),
        })),
    }
}

struct MajorCell {
    array: View,
    /// The ravel index of the first item. `None` in an empty array, where each item is the
    /// prototype.
    start: Option<usize>,
}

impl LazyArray for MajorCell {
    fn shape(&self) -> &[usize] {
        &self.array.shape()[1..]
    }

    /// `None` for a mixed or nested array, whose major cell may be simpler than the whole.
    fn traits(&self) -> Option<Traits> {
        self.array
            .traits()
            .filter(|traits| traits.storage != Storage::Mixed)
    }

    fn item(&self, index: usize) -> View {
        self.array.item(self.start.map_or(0, |start| start + index))
    }
}
