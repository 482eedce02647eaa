//! What sort of thing a cell holds, which decides how it is aligned, sorted and counted.

use aplan_array::{Storage, Value, View};
use aplan_display::TableCell;

/// The variants are in ascending sort order.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellKind {
    Number,
    /// A character or a string.
    Text,
    Array,
    Namespace,
    Null,
    Unknown,
    /// A member that its record lacks.
    Missing,
}

impl CellKind {
    pub(super) const ALL: [Self; 7] = [
        Self::Number,
        Self::Text,
        Self::Array,
        Self::Namespace,
        Self::Null,
        Self::Unknown,
        Self::Missing,
    ];

    pub(super) fn of(cell: Option<&TableCell>) -> Self {
        match cell.map(|cell| &cell.view) {
            None => Self::Missing,
            Some(View::Unknown(_)) => Self::Unknown,
            Some(View::Namespace(_) | View::Known(Value::Namespace(_))) => Self::Namespace,
            Some(View::Known(Value::Null)) => Self::Null,
            Some(View::Known(value)) if value.is_number() => Self::Number,
            Some(View::Known(value)) if value.rank() <= 1 && value.storage() == Storage::Char => {
                Self::Text
            }
            Some(_) => Self::Array,
        }
    }

    pub(super) fn has_value(self) -> bool {
        self < Self::Unknown
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Number => "number",
            Self::Text => "text",
            Self::Array => "array",
            Self::Namespace => "namespace",
            Self::Null => "null",
            Self::Unknown => "unknown",
            Self::Missing => "missing",
        }
    }
}

/// The cell's value, unless it is missing, unknown, or too large to be built.
pub(super) fn value(cell: Option<&TableCell>) -> Option<&Value> {
    match &cell?.view {
        View::Known(value) => Some(value),
        _ => None,
    }
}
