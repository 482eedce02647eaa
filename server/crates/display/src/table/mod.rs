//! An array read as a table: labelled rows under headed columns. The `table` style and the
//! editors' grids both draw this.

mod heading;
mod index;
pub(crate) mod lines;

use std::sync::Arc;

use aplan_array::{Kinds, Unknown, Value, View, count};
use indexmap::IndexSet;

use crate::limits::MAX_TABLE_NAMES;
use crate::matrix::{as_char, first_items, is_text};
use crate::one_line;
pub use heading::Headings;

/// The most records whose member names are all read up front.
const LONGEST_READ_WHOLE: usize = 256;

/// How many records of a longer list are read up front. The others add their names when read.
const SAMPLE: usize = 16;

/// How much is shown of an item that stands among records and is none.
const OTHER_WIDTH: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TableForm {
    /// Rank 2 or more. The rows of all planes follow one another.
    Matrix,
    /// A character array of rank 2 or more, with one cell for each line.
    Lines,
    /// A vector, with a row for each item.
    List,
    /// A vector of namespaces, with a row for each, and a column for each name.
    Records,
    /// A namespace, with a row for each member.
    Members,
}

/// The names that head the columns. Those of records are in the order in which they were first read.
pub type ColumnNames = IndexSet<Arc<str>>;

#[derive(Clone)]
pub struct Table {
    view: View,
    form: TableForm,
    index_origin: usize,
    /// Empty for a matrix without a heading row.
    pub names: ColumnNames,
}

/// One row, read once for all its cells.
pub struct TableRow {
    pub index: usize,
    /// The row's item or member, where the table has one for each row.
    item: Option<View>,
    /// The member's name, in a table of members.
    pub name: Option<Arc<str>>,
    /// A record's members as (column, index in the record, value), in the order of the columns.
    members: Vec<(usize, usize, View)>,
}

pub struct TableCell {
    pub view: View,
    /// The index of the item in ravel order, or of the member in a table of members.
    pub index: usize,
    /// The index of the member within that item, if the item is a record.
    pub member: Option<usize>,
}

/// Whether `view` is a vector of namespaces. An unknown item may be one too.
pub fn is_records(view: &View) -> bool {
    let is_namespace = |item: &View| item.member_count().is_some();
    match (view.shape(), view.traits()) {
        ([(1..)], Some(traits)) => traits.depth.levels == 1 && traits.kinds == Kinds::NAMESPACES,
        ([(1..)], None) => {
            let items = Vec::from_iter(first_items(view, SAMPLE));
            let fits = |item| is_namespace(item) || matches!(item, &View::Unknown(_));
            items.iter().any(is_namespace) && items.iter().all(fits)
        }
        _ => false,
    }
}

impl Table {
    /// `None` for a value without rows: a string, an empty array or namespace, or another scalar.
    pub fn of(view: &View, index_origin: usize, headings: Headings) -> Option<Self> {
        let form = match view.shape() {
            [] if view.member_count()? > 0 => TableForm::Members,
            shape if shape.is_empty() || shape.contains(&0) => return None,
            [_] if is_text(view) => return None,
            [_] if is_records(view) => TableForm::Records,
            [_] => TableForm::List,
            _ if is_text(view) => TableForm::Lines,
            _ => TableForm::Matrix,
        };
        let mut table = Self {
            view: view.clone(),
            form,
            index_origin,
            names: headings.of(view).unwrap_or_default(),
        };
        if form == TableForm::Records && !table.read_first_names() {
            table.form = TableForm::List;
        }
        Some(table)
    }

    /// Collects the first records' member names. False if there are none, or too many.
    fn read_first_names(&mut self) -> bool {
        let is_short = self.rows() <= LONGEST_READ_WHOLE;
        for record in first_items(&self.view, if is_short { usize::MAX } else { SAMPLE }) {
            let members = (0..=MAX_TABLE_NAMES).map_while(|index| record.member(index));
            self.names.extend(members.map(|(name, _)| name));
            if self.names.len() > MAX_TABLE_NAMES {
                return false;
            }
        }
        !self.names.is_empty()
    }

    /// The same table, with another rule for its heading row.
    pub fn with_headings(&self, headings: Headings) -> Self {
        let mut table = self.clone();
        if self.form == TableForm::Matrix {
            table.names = headings.of(&self.view).unwrap_or_default();
        }
        table
    }

    /// Whether the items are made from a literal when they are read. A value that is built may have
    /// been changed since it was written.
    pub fn is_lazy(&self) -> bool {
        matches!(self.view, View::Array(_))
    }

    pub fn index_origin(&self) -> usize {
        self.index_origin
    }

    pub fn form(&self) -> TableForm {
        self.form
    }

    /// How many rows of the array come before the table's first: 1 for a heading row, or else 0.
    pub fn heading_rows(&self) -> usize {
        usize::from(self.form == TableForm::Matrix && !self.names.is_empty())
    }

    /// The number of rows, without a heading row.
    pub fn rows(&self) -> usize {
        (self.view.member_count()).unwrap_or_else(|| count(self.row_axes()) - self.heading_rows())
    }

    /// The number of columns. For records, that counts only the names in the rows read so far.
    pub fn columns(&self) -> usize {
        match self.form {
            TableForm::Matrix => self.row_length(),
            TableForm::Records => self.names.len(),
            _ => 1,
        }
    }

    /// The axes that count the rows.
    fn row_axes(&self) -> &[usize] {
        match self.view.shape() {
            [leading @ .., _] if !leading.is_empty() => leading,
            shape => shape,
        }
    }

    /// How many items of the array one row has.
    fn row_length(&self) -> usize {
        match self.view.shape() {
            [_, .., last] => *last,
            _ => 1,
        }
    }

    /// Reads a row. A record adds a column for each name that is new to the table.
    pub fn read(&mut self, index: usize) -> TableRow {
        let mut names = std::mem::take(&mut self.names);
        let row = self.read_with(index, |name| Some(names.insert_full(name).0));
        self.names = names;
        row
    }

    /// Reads a row, without any member that has no column yet.
    pub fn read_known(&self, index: usize) -> TableRow {
        self.read_with(index, |name| self.names.get_index_of(&name))
    }

    fn read_with(
        &self,
        index: usize,
        mut column: impl FnMut(Arc<str>) -> Option<usize>,
    ) -> TableRow {
        let (name, item) = match self.form {
            TableForm::Matrix => (None, None),
            TableForm::Lines => (None, Some(self.line(index))),
            TableForm::List | TableForm::Records => (None, Some(self.view.item(index))),
            TableForm::Members => self.view.member(index).unzip(),
        };
        let mut members = Vec::new();
        if let (TableForm::Records, Some(record)) = (self.form, &item) {
            for (at, (name, value)) in (0..).map_while(|at| record.member(at)).enumerate() {
                members.extend(column(name).map(|column| (column, at, value)));
            }
            members.sort_unstable_by_key(|(column, ..)| *column);
        }
        TableRow {
            index,
            item,
            name,
            members,
        }
    }

    fn line(&self, row: usize) -> View {
        let indices = row * self.row_length()..(row + 1) * self.row_length();
        let chars = indices.filter_map(|index| as_char(&self.view.item(index)));
        Value::text(&String::from_iter(chars)).into()
    }

    /// `None` where a record lacks that member.
    pub fn cell(&self, row: &TableRow, column: usize) -> Option<TableCell> {
        let first = (row.index + self.heading_rows()) * self.row_length();
        let (view, index, member) = match (&row.item, self.form) {
            (None, _) => (self.view.item(first + column), first + column, None),
            (Some(record), TableForm::Records) if record.member_count().is_some() => {
                let found = (row.members).binary_search_by_key(&column, |(column, ..)| *column);
                let (_, member, value) = &row.members[found.ok()?];
                (value.clone(), first, Some(*member))
            }
            // Among partly unknown records, an item past the first few may be something else.
            (Some(other @ (View::Known(_) | View::Array(_))), TableForm::Records) => {
                let label = one_line(other, 10, OTHER_WIDTH).text;
                (
                    View::Unknown(Unknown::new(label, "its row is no record")),
                    first,
                    None,
                )
            }
            (Some(item), _) => (item.clone(), first, None),
        };
        Some(TableCell {
            view,
            index,
            member,
        })
    }

    /// The row and column that `focus` leads to. It has an index for each depth, as in a `Window`.
    /// A cell of the heading row leads to the one below it.
    pub fn locate(&mut self, focus: &[usize]) -> Option<(usize, usize)> {
        let (&index, within) = focus.split_first()?;
        let row = (index / self.row_length()).saturating_sub(self.heading_rows());
        let row = Some(row).filter(|row| *row < self.rows())?;
        let column = match (self.form, within.first()) {
            (TableForm::Matrix, _) => index % self.row_length(),
            (TableForm::Records, Some(member)) => {
                let members = self.read(row).members;
                let found = members.iter().find(|(_, at, _)| at == member);
                found.map_or(0, |(column, ..)| *column)
            }
            _ => 0,
        };
        Some((row, column))
    }
}
