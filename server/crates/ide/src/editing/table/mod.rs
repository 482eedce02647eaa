//! Changes to a table that is written as a literal: to its cells, its rows and its columns. The
//! grid and the code actions both make them.
//!
//! Each change is a few edits of the text, which keep its comments and its layout. Rows are counted
//! as in a [`Table`], without a heading row. An error is a message for the user.

mod actions;
mod cells;
mod columns;
mod entries;
mod forms;
#[cfg(test)]
mod properties;
mod rows;
mod strand;
#[cfg(test)]
mod tests;
mod typed;

use std::cell::OnceCell;

use aplan_array::View;
use aplan_display::{Table, TableForm};
use aplan_eval::{LARGE, Viewer, bare, literal};
use aplan_grammar::{ContentFlags, Group, Item, Parts, Reader, Role, Span};

use crate::columns::{CellKind, Row, WrittenCell};
use crate::{Analysis, TextEdit};
pub use actions::TableAction;
pub(crate) use cells::CellChange;
use entries::Entries;
pub(crate) use typed::Input;

pub(crate) type Edited = Result<Vec<TextEdit>, String>;

const COMPUTED: &str = "this array is computed, so it has no source of its own to edit";

pub(crate) struct WrittenTable<'a, 't> {
    analysis: &'a Analysis,
    table: &'a Table,
    parts: Parts<'t>,
    viewer: &'a Viewer,
    /// For a literal that is shown by its name, in another statement than `viewer` has traced.
    own_viewer: OnceCell<Viewer>,
    reader: Reader<'t>,
}

/// The cells of one row, and how they are held together.
pub(crate) struct WrittenRow<'t> {
    holder: Holder<'t>,
    cells: Vec<WrittenCell<'t>>,
}

enum Holder<'t> {
    /// A record, or a list that is a row of a matrix.
    Group(Group<'t>),
    /// A strand with this span, in this item. A strand of one cell may start with `⊂`.
    Strand(Span, Item<'t>),
    /// The row is its only cell, which needs parentheses if it is `in_strand`.
    Nothing { in_strand: bool },
}

impl<'a, 't> WrittenTable<'a, 't> {
    /// `parts` is the expression in the document of `analysis` whose value `table` reads.
    pub fn new(
        analysis: &'t Analysis,
        table: &'a Table,
        parts: Option<Parts<'t>>,
        viewer: &'a Viewer,
    ) -> Result<Self, &'static str>
    where
        't: 'a,
    {
        let (parts, reader) = (bare(parts.ok_or(COMPUTED)?), analysis.tree.reader());
        if parts.content_flags().any(ContentFlags::PARSE_ERROR) {
            return Err("this array has a syntax error");
        }
        // Its lines may have a prefix, such as the `>` of a quotation.
        if analysis.page().is_some() {
            return Err("a table in a Markdown page or a notebook can be edited only as text");
        }
        if analysis.tree.has_line_numbers() {
            return Err("this text has line numbers: remove them to edit it here");
        }
        let role = literal(parts.clone()).map(|group| (group.role(), group.entry_count()));
        let items = table.heading_rows() + table.rows();
        let is_written = match (table.form(), role) {
            (TableForm::Matrix | TableForm::Lines, Some((Role::Block, count))) => {
                table.has_planes() || count == items
            }
            (TableForm::List | TableForm::Records, Some(list)) => list == (Role::List, items),
            (TableForm::Members, Some((Role::Namespace, count))) if count > items => {
                return Err("this namespace repeats a name");
            }
            (TableForm::Members, Some(namespace)) => namespace == (Role::Namespace, items),
            (TableForm::List | TableForm::Records, None) => {
                let is_strand = matches!(Row::of_parts(parts.clone(), &reader), Row::Strand(_));
                if is_strand && parts.span().len() > LARGE {
                    return Err("this strand is too long to edit here: write it as a list");
                }
                is_strand
            }
            _ => false,
        };
        let written = Self {
            analysis,
            table,
            parts,
            viewer,
            own_viewer: OnceCell::new(),
            reader,
        };
        is_written.then_some(written).ok_or(COMPUTED)
    }

    /// The literal, for a change to its rows or columns.
    fn group(&self) -> Result<Group<'t>, &'static str> {
        let group = literal(self.parts.clone())
            .ok_or("only the cells of a strand can be changed here: write it as a list")?;
        if self.table.has_planes() {
            return Err("only the cells of an array of rank 3 or more can be changed here");
        }
        match group.content_flags().any(ContentFlags::ASSIGNMENT) {
            true => Err("this table has an assignment in it, so its order may matter"),
            false => Ok(group),
        }
    }

    fn viewer(&self) -> &Viewer {
        let span = self.parts.span();
        match span.len() > LARGE || self.viewer.traced(span.clone()).is_some() {
            true => self.viewer,
            false => self.own_viewer.get_or_init(|| self.analysis.viewer(span)),
        }
    }

    fn entries(&self, group: Group<'t>) -> Entries<'_, 't> {
        Entries::new(group, self.analysis.tree.text(), &self.reader)
    }

    /// The first `columns` cells of a row, or all the members of a record.
    pub fn row(&self, row: usize, columns: usize) -> Result<WrittenRow<'t>, &'static str> {
        let Some(mut group) = literal(self.parts.clone()) else {
            let strand = Row::Strand(self.parts.clone());
            self.check_items(&self.parts)?;
            let cell = strand.cells(&self.reader).nth(row).ok_or(COMPUTED)?;
            return match self.table.form() {
                TableForm::Records => self.record(cell.parts),
                _ => Ok(WrittenRow::of_one(cell, true)),
            };
        };
        let indices = self.table.row_indices(row);
        let (index, planes) = indices.split_last().unwrap_or((&row, &[]));
        for plane in planes {
            let inner = group.entry(*plane).and_then(|item| literal(item.parts()));
            group = (inner.filter(|inner| inner.role() == Role::Block))
                .ok_or("this plane is computed")?;
        }
        self.row_of(group.entry(*index).ok_or("this row is padding")?, columns)
    }

    fn row_of(&self, item: Item<'t>, columns: usize) -> Result<WrittenRow<'t>, &'static str> {
        const COMPUTED_ROW: &str = "this row is computed, so its cells have no source of their own";
        match self.table.form() {
            TableForm::Matrix => {}
            TableForm::Records => return self.record(item.parts()),
            _ => {
                return Ok(WrittenRow::of_one(
                    WrittenCell::of(item.value(), &self.reader),
                    false,
                ));
            }
        }
        let (row, parts) = (Row::of(item, &self.reader), bare(item.parts()));
        let holder = match &row {
            Row::List(list) => Holder::Group(*list),
            Row::Strand(parts) => {
                self.check_items(parts).map_err(|_| COMPUTED_ROW)?;
                Holder::Strand(parts.span(), item)
            }
            Row::Record(_) | Row::Other(_) => {
                let is_enclosed = parts.len() == 2 && parts.clone().any(|part| part.is('⊂'));
                let scalar = parts.after(usize::from(is_enclosed));
                let view = self.viewer.view(parts.clone());
                let is_scalar = view.shape().is_empty() && !matches!(view, View::Unknown(_));
                let cell = WrittenCell::of(scalar.clone(), &self.reader);
                // `⊂1 2` has two parts, and a cell that needs parentheses in a strand.
                if !is_scalar || scalar.len() > 1 || !strand::stands_alone(&scalar) {
                    return Err(COMPUTED_ROW);
                }
                return Ok(WrittenRow {
                    holder: Holder::Strand(parts.span(), item),
                    cells: vec![cell],
                });
            }
        };
        let cells = row.cells(&self.reader).take(columns).collect();
        Ok(WrittenRow { holder, cells })
    }

    fn record(&self, parts: Parts<'t>) -> Result<WrittenRow<'t>, &'static str> {
        let record = Row::of_parts(parts, &self.reader);
        let Row::Record(group) = record else {
            return Err("this row is not written as a record");
        };
        Ok(WrittenRow {
            holder: Holder::Group(group),
            cells: record.cells(&self.reader).collect(),
        })
    }

    /// Checks that `parts` is a strand: a name or a parenthesis in it could be a function.
    fn check_items(&self, parts: &Parts<'t>) -> Result<(), &'static str> {
        let is_array = |piece: Parts<'t>| {
            piece.content_flags().only_data()
                || WrittenCell::of(piece.clone(), &self.reader).kind != CellKind::Unknown
                || (self.viewer().traced(piece.span())).is_some_and(|traced| traced.is_array)
                || !matches!(self.viewer().view(piece), View::Unknown(_))
        };
        let rests = std::iter::successors(Some(parts.clone()), |rest| Some(rest.after(1)));
        let mut pieces = rests.take(parts.len()).map(|rest| rest.first(1));
        pieces.all(is_array).then_some(()).ok_or(COMPUTED)
    }

    /// Each row with all its cells, a heading row included. None may be computed or padded.
    fn all_rows(&self) -> Result<impl Iterator<Item = Result<WrittenRow<'t>, String>>, String> {
        let is_matrix = match self.table.form() {
            TableForm::Matrix => true,
            TableForm::Records => false,
            _ => return Err("only a matrix or a list of records has columns".into()),
        };
        let checked = move |(index, item): (usize, Item<'t>)| {
            let row = self.row_of(item, usize::MAX);
            let problem = match row {
                _ if self.analysis.is_cancelled() => return Err("the text has changed".into()),
                Ok(row) if !is_matrix || row.cells.len() == self.table.columns() => return Ok(row),
                Ok(_) => "is padded: write out its cells first",
                Err(_) => "is computed, so its cells cannot be changed one by one",
            };
            Err(format!(
                "row {} {problem}",
                index + self.table.index_origin()
            ))
        };
        Ok(self.group()?.entries().enumerate().map(checked))
    }

    /// Whether `cell` is the member of a record that is in `column`.
    fn is_member(&self, cell: &WrittenCell, column: usize) -> bool {
        let name = cell.name.clone().map(|name| self.reader.text(name));
        name.as_deref() == self.table.names.get_index(column).map(|name| &**name)
    }

    /// The edits in order, each without what it leaves the same, and none touching another.
    fn smallest(&self, mut edits: Vec<TextEdit>) -> Vec<TextEdit> {
        edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
        edits.dedup_by(|next, edit| {
            let touches = edit.span.end == next.span.start;
            if touches {
                edit.span.end = next.span.end;
                edit.text += &next.text;
            }
            touches
        });
        let trimmed = |edit: TextEdit| {
            let (old, new) = (self.reader.text(edit.span.clone()), &edit.text);
            let start = common_bytes(old.chars(), new.chars());
            let end = common_bytes(old[start..].chars().rev(), new[start..].chars().rev());
            let span = edit.span.start + start..edit.span.end - end;
            (old != *new).then(|| TextEdit::new(span, &new[start..new.len() - end]))
        };
        edits.into_iter().filter_map(trimmed).collect()
    }
}

impl<'t> WrittenRow<'t> {
    fn of_one(cell: WrittenCell<'t>, in_strand: bool) -> Self {
        Self {
            holder: Holder::Nothing { in_strand },
            cells: vec![cell],
        }
    }
}

/// The length of the common start, which stops at a line end so that it never splits `\r\n`.
fn common_bytes(old: impl Iterator<Item = char>, new: impl Iterator<Item = char>) -> usize {
    let same = old
        .zip(new)
        .take_while(|(old, new)| old == new && !matches!(old, '\r' | '\n'));
    same.map(|(char, _)| char.len_utf8()).sum()
}
