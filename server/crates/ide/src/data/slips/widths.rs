//! `short-row`: a row with a cell too few or too many. In a block, Dyalog pads the shorter rows
//! without an error.

use aplan_display::counted;
use aplan_grammar::{Item, Reader, Role, Span, TokenKind};

use super::{Table, count, rows_of_cells};
use crate::columns::{CellKind, Row, Tally};
use crate::diagnostics::Fix;
use crate::limits::{MAX_ACTION_BYTES, MAX_ODD_ROWS};
use crate::{Analysis, Code, Diagnostic};

/// A list need not be regular, so it takes this many regular rows for each one that is reported.
const REGULAR_ROWS_IN_LIST: usize = 30;

pub(super) fn check(table: &Table) -> Option<Vec<Diagnostic>> {
    let mut columns = table.tally.columns.iter();
    match table.is_block() {
        _ if table.tally.lengths.len() < 2 => None,
        true if columns.all(|it| it[CellKind::Number] == it.total()) => among_numbers(table),
        _ => among_mixed_rows(table),
    }
}

fn among_numbers(table: &Table) -> Option<Vec<Diagnostic>> {
    let lengths = &table.tally.lengths;
    let (&least, &short_rows) = lengths.first_key_value()?;
    let (&most, &long_rows) = lengths.last_key_value()?;
    let most = most as usize;
    let short = table.rows_of_width(|width| width < most);
    let long = table.rows_of_width(|width| width == most);
    let (first_short, first_long) = (short.first()?.0.clone(), long.first()?.0.clone());
    // If nearly all rows are equally short, the mistake is probably in the long one.
    if lengths.len() == 2 && short_rows > 2 * long_rows {
        let message = format!(
            "this row has {}, so {} of {least} are padded with zeros: remove the extra, or fill the others",
            counted(most, "number"),
            counted(short_rows as usize, "shorter row"),
        );
        let warn = |(row, _)| {
            Diagnostic::warning(Code::ShortRow, row, &message)
                .related(first_short.clone(), "a shorter row")
        };
        return Some(long.into_iter().map(warn).collect());
    }
    let warn = |(row, width)| {
        let message = format!(
            "this row has {} where the longest has {most}, so it is padded with zeros: write them out if that is meant",
            counted(width, "number"),
        );
        Diagnostic::warning(Code::ShortRow, row, message)
            .related(first_long.clone(), "the longest row")
    };
    Some(short.into_iter().map(warn).collect())
}

fn among_mixed_rows(table: &Table) -> Option<Vec<Diagnostic>> {
    let (usual, regular) = table.usual_width()?;
    let odd = rows_of_cells(&table.tally) - regular;
    let is_table = match table.is_block() {
        true => regular >= 2 * odd || table.group.entry_count() == 2,
        // Only columns of different kinds show that a list of vectors is a table.
        false => regular >= REGULAR_ROWS_IN_LIST * odd && has_numbers_and_text(&table.tally),
    };
    (is_table && odd <= MAX_ODD_ROWS).then_some(())?;
    // The first row may be a heading, so a later one is the model.
    let (model, _) = table.rows_of_width(|width| width == usual).pop()?;
    let warn = |(row, width)| {
        let effect = match table.is_block() {
            false => "",
            true if width < usual => ", so it is padded",
            true => ", so all the others are padded",
        };
        let others = match regular {
            1 => "the other has".into(),
            _ => format!("{} have", counted(regular, "other")),
        };
        let message = format!(
            "this row has {} where {others} {usual}{effect}",
            counted(width, "cell")
        );
        Diagnostic::warning(Code::ShortRow, row, message).related(model.clone(), "a regular row")
    };
    let odd_rows = table.rows_of_width(|width| width != usual);
    Some(odd_rows.into_iter().map(warn).collect())
}

/// Finds the rows of a block that are one string, where the others have several cells.
pub(super) fn lone_strings(table: &Table) -> Option<Vec<Diagnostic>> {
    let (usual, regular) = table.usual_width().filter(|_| table.is_block())?;
    let others = |tally: &Tally| tally.rows.total() as usize - rows_of_cells(tally);
    let odd = others(&table.tally);
    (usual > 1 && odd <= MAX_ODD_ROWS && regular >= 2 * odd).then_some(())?;
    let warn = |row: Item| {
        let TokenKind::String { length } = row.parts().sole()?.kind()? else {
            return None;
        };
        let message = format!(
            "this row is one string where {} have {usual} cells, so each of its characters becomes a cell",
            counted(regular, "other"),
        );
        // A string with a character for each column may be meant that way.
        let is_slip = length as usize != usual && length > 0;
        is_slip.then(|| Diagnostic::warning(Code::ShortRow, row.span(), message))
    };
    Some(table.find(|tally| others(tally) > 0, warn))
}

fn has_numbers_and_text(tally: &Tally) -> bool {
    let has = |kind| (tally.columns.iter()).any(|it| 2 * count(it, kind) > rows_of_cells(tally));
    has(CellKind::Number) && has(CellKind::Text)
}

impl Table<'_, '_> {
    fn rows_of_width(&self, is_wanted: impl Fn(usize) -> bool) -> Vec<(Span, usize)> {
        self.find(
            |tally| tally.lengths.keys().any(|&width| is_wanted(width as usize)),
            |row| {
                Some((
                    row.span(),
                    width(row, self.reader).filter(|it| is_wanted(*it))?,
                ))
            },
        )
    }
}

/// `None` unless the row is written as cells. A name in a strand may be a function.
fn width<'t>(row: Item<'t>, reader: &Reader<'t>) -> Option<usize> {
    let row = Row::of(row, reader);
    let is_certain = match &row {
        Row::Strand(parts) => parts
            .clone()
            .all(|part| part.kind() != Some(TokenKind::Name)),
        other => matches!(other, Row::List(_)),
    };
    is_certain.then(|| row.cells(reader).count())
}

/// Makes a short row as long as the related one. A row of numbers gets its zeros written out.
/// Another gets empty cells, at the first place where its kinds of cell depart from that row's.
pub(super) fn fix(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let (tree, reader) = (&analysis.tree, analysis.tree.reader());
    let row_at = |offset| Some(Row::of(tree.path_at(offset).pop()?.item, &reader));
    let row = row_at(diagnostic.span.start).filter(|row| matches!(row, Row::Strand(_)))?;
    let own = Vec::from_iter(row.cells(&reader));
    let usual = Vec::from_iter(row_at(diagnostic.related.as_ref()?.0.start)?.cells(&reader));
    // Only a block is padded, so only there do the zeros leave the value as it is.
    let is_padded = tree.path_at(diagnostic.span.start).pop()?.group.role() == Role::Block;
    let missing = usual.len().saturating_sub(own.len());
    let end = own
        .last()
        .filter(|_| (1..=MAX_ACTION_BYTES).contains(&missing))?
        .span
        .end;
    if own
        .iter()
        .chain(&usual)
        .all(|cell| cell.kind == CellKind::Number)
    {
        let fix = Fix::replacing("Pad the row with zeros", end..end, " 0".repeat(missing));
        return Some(fix.safe_if(is_padded));
    }
    let mut pairs = own.iter().zip(&usual);
    let shifted = pairs.find(|(own, usual)| {
        own.kind != usual.kind && own.kind.max(usual.kind) < CellKind::Unknown
    });
    let (at, text) = match shifted {
        Some((next, _)) if tree.text().get_byte(next.span.start - 1) == Some(b'\'') => {
            (next.span.start, " ''".repeat(missing) + " ")
        }
        Some((next, _)) => (next.span.start, "'' ".repeat(missing)),
        None => (end, " ''".repeat(missing)),
    };
    let title = format!("Insert {}", counted(missing, "empty cell"));
    Some(Fix::replacing(title, at..at, text).preferred_if(false))
}
