//! Slips in a table that has no schema: the few rows that depart from all the others.
//!
//! Each check reads the table's [`Tally`], which is cached by slices, and then visits only the
//! slices that have an odd row. So an edit costs a few slices, however long the table is.

mod members;
mod numbers;
mod spelling;
#[cfg(test)]
mod tests;
mod widths;

use std::sync::Arc;

use aplan_grammar::{Contents, Group, Item, Reader, Role};

use crate::columns::{CellKind, KindCounts, Row, Tally, WrittenCell};
use crate::diagnostics::Fix;
use crate::limits::{MAX_ODD_ROWS, MAX_TALLIED_COLUMNS};
use crate::{Analysis, Code, Diagnostic};

/// A list or a block, with the counts of what its rows hold.
struct Table<'t, 'r> {
    group: Group<'t>,
    reader: &'r Reader<'t>,
    tally: Arc<Tally>,
}

/// `group` is a list or a block without a syntax error.
pub(crate) fn check<'t>(group: Group<'t>, reader: &Reader<'t>, found: &mut Vec<Diagnostic>) {
    let least_rows = if group.role() == Role::Block { 2 } else { 3 };
    if group.entry_count() >= least_rows {
        let table = Table {
            group,
            reader,
            tally: Tally::of(group.slice(), reader),
        };
        found.extend(widths::check(&table).unwrap_or_default());
        found.extend(widths::lone_strings(&table).unwrap_or_default());
        found.extend(members::check(&table));
        found.extend(numbers::check(&table));
        found.extend(table.notice_of_width());
    }
}

pub(crate) fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    match diagnostic.code {
        Code::ShortRow => Vec::from_iter(widths::fix(analysis, diagnostic)),
        Code::MisspeltMember => Vec::from_iter(members::rename(analysis, diagnostic)),
        Code::MissingMember => Vec::from_iter(members::add(analysis, diagnostic)),
        _ => spelling::fixes(analysis, diagnostic),
    }
}

impl<'t> Table<'t, '_> {
    /// What `pick` gives for the first few rows that it takes. Only the slices whose tally passes
    /// `may_have` are read.
    fn find<T>(
        &self,
        may_have: impl Fn(&Tally) -> bool,
        pick: impl Fn(Item<'t>) -> Option<T>,
    ) -> Vec<T> {
        let mut found = Vec::new();
        let mut pending = Vec::from_iter(may_have(&self.tally).then(|| self.group.slice()));
        let mut leaves_left = MAX_ODD_ROWS;
        while let Some(slice) = pending
            .pop()
            .filter(|_| found.len() < MAX_ODD_ROWS && leaves_left > 0)
        {
            match slice.contents() {
                Contents::Slices(slices) => {
                    let wanted = slices.filter(|slice| may_have(&Tally::of(*slice, self.reader)));
                    pending.extend(Vec::from_iter(wanted).into_iter().rev());
                }
                Contents::Items(_) => {
                    found.extend(
                        slice
                            .entries()
                            .filter_map(&pick)
                            .take(MAX_ODD_ROWS - found.len()),
                    );
                    leaves_left -= 1;
                }
            }
        }
        found
    }

    fn has_too_many_members(&self) -> bool {
        self.tally.is_partial && self.tally.members.len() == MAX_TALLIED_COLUMNS
    }

    /// Says that the table has more columns than the checks read.
    fn notice_of_width(&self) -> Option<Diagnostic> {
        let is_too_wide = self.has_too_many_members()
            || (self.usual_width())
                .is_some_and(|(width, rows)| width > MAX_TALLIED_COLUMNS && rows > 1);
        is_too_wide.then(|| {
            let message = format!(
                "this table is too wide to check for every slip: the limit is \
                 {MAX_TALLIED_COLUMNS} columns"
            );
            let opener = self.group.span().start;
            Diagnostic::notice(opener..opener + 1, message)
        })
    }

    fn is_block(&self) -> bool {
        self.group.role() == Role::Block
    }

    fn cells(&self, row: Item<'t>) -> Vec<WrittenCell<'t>> {
        Row::of(row, self.reader).cells(self.reader).collect()
    }

    fn last_row(&self) -> Option<Item<'t>> {
        self.group.entry(self.group.entry_count() - 1)
    }

    /// The commonest length of the rows of cells, and how many have it. Of two, it is the longer.
    fn usual_width(&self) -> Option<(usize, usize)> {
        let (&width, &rows) = self.tally.lengths.iter().max_by_key(|(_, rows)| **rows)?;
        Some((width as usize, rows as usize))
    }
}

/// The number of rows that are strands or lists.
fn rows_of_cells(tally: &Tally) -> usize {
    tally.lengths.values().sum::<u32>() as usize
}

fn count(counts: &KindCounts, kind: CellKind) -> usize {
    counts[kind] as usize
}
