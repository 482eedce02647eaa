//! A list or a block, read as columns. The grid and the checks on data both read these.
//!
//! A [`Row`] gives the cells of one item from the tree, without evaluating it. A [`Tally`] counts
//! the kinds of cell in each column. A [`TypedColumn`] has the numbers and texts themselves, for the
//! grid to sort, search and sum up. Tallies and columns are cached on the tree's slices, so an edit
//! reads one slice again. The rows of a computed table are evaluated into the same columns.

mod cell_kind;
mod chunk;
mod column;
mod literals;
mod row;
mod scan;
mod sort;
mod tally;
#[cfg(test)]
mod tests;

pub use cell_kind::CellKind;
pub(crate) use cell_kind::value;
pub(crate) use column::{Entry, Texts, TypedColumn};
pub use row::{Row, WrittenCell};
pub(crate) use scan::{Columns, Run, Runs, Scanned, Task};
#[cfg(test)]
pub(crate) use sort::compare;
pub use tally::{KindCounts, Tally, has_heading_row};
