//! The rule for when the first row of a matrix names its columns.

use aplan_array::{Kinds, Value, View};

use super::{ColumnNames, SAMPLE};
use crate::limits::MAX_TABLE_NAMES;
use crate::matrix::first_items;

/// Whether the first row of a matrix is read as its heading.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Headings {
    /// A row of distinct strings is a heading if the table also has something other than strings.
    #[default]
    Auto,
    /// A row of distinct strings is a heading even above nothing but strings.
    On,
    Off,
}

impl Headings {
    /// The names of the columns, if the first row of a matrix with two or more rows is its heading.
    /// `first_row` has the text of each cell, or `None` for one that is no string. `has_other_data`
    /// says whether any cell of the matrix is no string.
    pub fn names(
        self,
        first_row: impl IntoIterator<Item = Option<String>>,
        has_other_data: bool,
    ) -> Option<ColumnNames> {
        if self == Self::Off || self == Self::Auto && !has_other_data {
            return None;
        }
        let mut names = ColumnNames::new();
        for name in first_row {
            if !names.insert(name?.into()) || names.len() > MAX_TABLE_NAMES {
                return None;
            }
        }
        Some(names)
    }

    /// As [`names`](Self::names), for any array.
    pub fn of(self, view: &View) -> Option<ColumnNames> {
        let &[(2..), columns @ (1..)] = view.shape() else {
            return None;
        };
        let has_other_data = match view.traits() {
            // The rows of a character matrix are lines of text.
            Some(traits) if traits.kinds == Kinds::CHARS && traits.depth.levels == 1 => {
                return None;
            }
            Some(traits) => traits.kinds != Kinds::CHARS || traits.depth.levels > 2,
            None => first_items(view, SAMPLE * columns.min(MAX_TABLE_NAMES))
                .any(|cell| !matches!(cell, View::Unknown(_)) && text(&cell).is_none()),
        };
        self.names((0..columns).map(|at| text(&view.item(at))), has_other_data)
    }
}

fn text(cell: &View) -> Option<String> {
    match cell {
        View::Known(value) => Value::as_text(value),
        _ => None,
    }
}
