//! APL values as lines of text, in Dyalog's styles and J's.
//!
//! A value becomes a tree of sized rectangles (`figure`), which is drawn once. `whole` lays out
//! all of a value and `excerpt` a part of it; both leave the arranging of items to `styles`.
//! The `table` style is aplan's own, and shares only the writing of single values with the others.

mod error;
mod excerpt;
mod figure;
mod fold;
mod function;
mod layout;
mod limits;
mod matrix;
mod numbers;
mod options;
mod print;
mod simple;
mod source;
mod styles;
mod table;
mod text;
mod whole;

pub use error::DisplayError;
pub use excerpt::page::{Area, Cell, Page, page, whole_page};
pub use excerpt::window::{Excerpt, Window, window};
pub use function::{FunctionTree, display_function, joined};
pub use numbers::specified::{fixed, scaled};
pub use options::{Align, Fields, JOptions, MAX_PRECISION, MIN_PAGE_WIDTH, Options, Side, Style};
pub use print::{display, format};
pub use source::{Line, NotationOptions, notation, one_line, traditional};
pub use table::{ColumnNames, Headings, Table, TableCell, TableForm, TableRow, is_records};
pub use text::{counted, visible, width};
