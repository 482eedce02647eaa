//! How many cells of each kind the columns of a literal have, and how long its rows are.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::ops::{AddAssign, Index, Range};
use std::sync::Arc;

use aplan_display::{ColumnNames, Headings};
use aplan_eval::{bare, literal, map_slices};
use aplan_grammar::{
    Contents, FileKind, Group, Parts, Reader, Role, Slice, TokenKind, Tree, unquoted,
};
use indexmap::IndexMap;

use super::row::{StrandPart, kind_of_item, kind_of_token};
use super::{CellKind, Row, WrittenCell};
use crate::limits::MAX_TALLIED_COLUMNS;

/// How many cells of a column are of each kind. Gaps count as `Missing`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct KindCounts([u32; CellKind::ALL.len()]);

impl KindCounts {
    /// The number of cells that are written, gaps included.
    pub fn total(&self) -> u32 {
        self.0.iter().sum()
    }

    fn count(&mut self, kind: CellKind) {
        self.0[kind as usize] += 1;
    }
}

impl Index<CellKind> for KindCounts {
    type Output = u32;

    fn index(&self, kind: CellKind) -> &u32 {
        &self.0[kind as usize]
    }
}

impl AddAssign for KindCounts {
    fn add_assign(&mut self, other: Self) {
        (self.0.iter_mut().zip(other.0)).for_each(|(own, other)| *own += other);
    }
}

/// The counts for a run of rows. A heading row counts as any other.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Tally {
    /// The kinds of the rows themselves, each taken as one value. Records count as `Namespace`.
    pub rows: KindCounts,
    /// For each member of the records, in the order of first appearance.
    pub members: IndexMap<Box<str>, KindCounts, foldhash::fast::FixedState>,
    /// For each place in the rows that are strands or lists.
    pub columns: Vec<KindCounts>,
    /// How many of those rows have each number of cells.
    pub lengths: BTreeMap<u32, u32>,
    /// Whether members, columns or lengths are left out, since there are too many.
    pub is_partial: bool,
}

impl Tally {
    /// The tally of the items of a list or a block, or of any slice of them.
    pub fn of<'t>(slice: Slice<'t>, reader: &Reader<'t>) -> Arc<Self> {
        let compute = || {
            let mut tally = Self::default();
            match slice.contents() {
                Contents::Slices(slices) => {
                    let (cached, rope) = (|it: Slice| it.cached(|| Err(())).ok(), reader.rope());
                    let inner = map_slices(slices, cached, |it| Self::of(it, &Reader::new(rope)));
                    inner.iter().for_each(|inner| tally.add(inner));
                }
                Contents::Items(_) => tally.add_items(slice, reader),
            }
            Ok::<_, Infallible>(Arc::new(tally))
        };
        let Ok(tally) = slice.cached(compute);
        tally
    }

    /// The names in the heading row of `block`, which has this tally, if it has such a row.
    pub fn heading<'t>(
        &self,
        block: Group<'t>,
        headings: Headings,
        reader: &Reader<'t>,
    ) -> Option<ColumnNames> {
        if block.role() != Role::Block || block.entry_count() < 2 {
            return None;
        }
        let others = [CellKind::Number, CellKind::Array, CellKind::Namespace];
        let has_other_data =
            (self.columns.iter()).any(|column| others.iter().any(|kind| column[*kind] > 0));
        let text = |cell: WrittenCell| {
            let string = bare(cell.parts).last()?;
            let string = match string.group() {
                Some(list) if list.entry_count() == 1 => list.entry(0)?.parts().sole()?,
                _ => string,
            };
            let is_text = match string.kind()? {
                TokenKind::String { length } => length == 0 || cell.kind == CellKind::Text,
                _ => false,
            };
            is_text.then(|| unquoted(&reader.text(string.span())).collect())
        };
        let first = Row::of(block.entry(0)?, reader);
        let names = headings.names(first.cells(reader).map(text), has_other_data)?;
        (!names.is_empty()).then_some(names)
    }

    fn add_items<'t>(&mut self, leaf: Slice<'t>, reader: &Reader<'t>) {
        // The length of the latest rows, and how many of them are not yet counted.
        let mut latest = (0, 0);
        for item in leaf.entries() {
            self.rows.count(kind_of_item(item, reader));
            let length = match Row::of(item, reader) {
                Row::Strand(parts) => self.add_strand(parts, reader),
                row @ Row::List(_) => self.add_cells(&row, reader),
                row @ Row::Record(_) => {
                    self.add_cells(&row, reader);
                    continue;
                }
                Row::Other(_) => continue,
            };
            if length != latest.0 {
                self.add_length(std::mem::replace(&mut latest, (length, 0)));
            }
            latest.1 += 1;
        }
        self.add_length(latest);
    }

    /// Gives the number of cells.
    #[inline]
    fn add_strand(&mut self, mut rest: Parts, reader: &Reader) -> u32 {
        let mut length = 0;
        while let Some(part) = StrandPart::take(&mut rest, reader) {
            let (kind, cells) = match part {
                StrandPart::Literal(token) => match token.kind {
                    TokenKind::Numbers { count } => (CellKind::Number, count as usize),
                    _ => (kind_of_token(token, reader), 1),
                },
                StrandPart::Other(cell) => (cell.kind, 1),
            };
            let columns = self.columns_in(length..length + cells);
            columns.iter_mut().for_each(|counts| counts.count(kind));
            length += cells;
        }
        length as u32
    }

    /// Gives the number of cells.
    fn add_cells<'t>(&mut self, row: &Row<'t>, reader: &Reader<'t>) -> u32 {
        let mut length = 0;
        for (place, cell) in row.cells(reader).enumerate() {
            let counts = match cell.name {
                Some(name) => self.member(&reader.text(name), place),
                None => self.columns_in(place..place + 1).first_mut(),
            };
            if let Some(counts) = counts {
                counts.count(cell.kind);
            }
            length += 1;
        }
        length
    }

    fn add(&mut self, other: &Self) {
        self.rows += other.rows;
        self.is_partial |= other.is_partial;
        for (place, (name, counts)) in other.members.iter().enumerate() {
            if let Some(own) = self.member(name, place) {
                *own += *counts;
            }
        }
        let own = self.columns_in(0..other.columns.len());
        (own.iter_mut().zip(&other.columns)).for_each(|(own, counts)| *own += *counts);
        for (&length, &rows) in &other.lengths {
            self.add_length((length, rows));
        }
    }

    /// Records mostly have their members in the same order, so the place `likely` is tried first.
    fn member(&mut self, name: &str, likely: usize) -> Option<&mut KindCounts> {
        let known = match self.members.get_index(likely) {
            Some((own, _)) if **own == *name => Some(likely),
            _ => self.members.get_index_of(name),
        };
        match known {
            Some(index) => Some(&mut self.members[index]),
            None if self.members.len() == MAX_TALLIED_COLUMNS => {
                self.is_partial = true;
                None
            }
            None => Some(self.members.entry(name.into()).or_default()),
        }
    }

    /// The counts of those `places` that are within the limit.
    #[inline]
    fn columns_in(&mut self, places: Range<usize>) -> &mut [KindCounts] {
        let end = places.end.min(MAX_TALLIED_COLUMNS);
        self.is_partial |= end < places.end;
        if self.columns.len() < end {
            self.columns.resize(end, KindCounts::default());
        }
        &mut self.columns[places.start.min(end)..end]
    }

    fn add_length(&mut self, (length, rows): (u32, u32)) {
        match self.lengths.len() < MAX_TALLIED_COLUMNS || self.lengths.contains_key(&length) {
            _ if rows == 0 => {}
            true => *self.lengths.entry(length).or_default() += rows,
            false => self.is_partial = true,
        }
    }
}

/// Whether `notation` is a matrix whose first row can name its columns.
pub fn has_heading_row(notation: &str) -> bool {
    let tree = Tree::parse(notation, FileKind::Array);
    let block = tree.root().entry(0).and_then(|item| literal(item.parts()));
    // With headings on, the rows below the first do not matter, so they are not counted.
    block.is_some_and(|block| {
        Tally::default()
            .heading(block, Headings::On, &tree.reader())
            .is_some()
    })
}
