//! `misspelt-member` and `missing-member`: a record whose names depart from those of the others.

use aplan_display::counted;
use aplan_formats::quoted;
use aplan_grammar::{Group, Item, Span};
use aplan_semantics::project::nearest_name;
use itertools::Itertools;

use super::{Table, count};
use crate::columns::{CellKind, Row, Tally};
use crate::data::path::ValueSource;
use crate::diagnostics::Fix;
use crate::editing::format::lines::line_at;
use crate::limits::{MAX_ODD_ROWS, MAX_TYPO_BYTES};
use crate::{Analysis, Code, Diagnostic};

/// A name that is spelt like one of this many times as many records is taken for a slip.
const USUAL_SPELLINGS_PER_SLIP: usize = 10;

/// The least number of records with the usual spelling, if the table has optional members.
const LEAST_MODELS: usize = 3;

/// The least number of records that have a member for one that lacks it, if no member is optional.
const COMPLETE_RECORDS_PER_SLIP: usize = 7;

/// The same, if some members are optional, or if the record has another member in its place.
const COMPLETE_RECORDS_PER_DOUBTFUL_SLIP: usize = 199;

/// The same for a member that is neither a number nor an identifier. Text and flags are more often
/// optional.
const COMPLETE_RECORDS_PER_MISSING_DETAIL: usize = 99;

/// The same for an identifier, if some members are optional.
const COMPLETE_RECORDS_PER_MISSING_IDENTIFIER: usize = 10;

/// Members that every record needs, even in a table where others are optional.
const IDENTIFIERS: [&str; 3] = ["id", "key", "name"];

/// Members that are optional by their nature: remarks, and parts that not every address has.
const OFTEN_ABSENT: [&str; 9] = [
    "comment", "comments", "note", "notes", "remark", "remarks", "county", "province", "state",
];

/// A member is rare if this many records lack it for each that has it.
const RECORDS_PER_RARE_MEMBER: usize = 10;

pub(super) fn check(table: &Table) -> Vec<Diagnostic> {
    let tally = &*table.tally;
    let is_regular = tally.members.keys().all(|name| lacking(tally, name) == 0);
    if records(tally) < 3 || table.has_too_many_members() || is_regular {
        return Vec::new();
    }
    let misspelt = misspelt(table);
    let missing = missing(table, &misspelt);
    [misspelt, missing].concat()
}

fn records(tally: &Tally) -> usize {
    count(&tally.rows, CellKind::Namespace)
}

fn having(tally: &Tally, name: &str) -> usize {
    tally.members.get(name).map_or(0, |it| it.total() as usize)
}

fn lacking(tally: &Tally, name: &str) -> usize {
    records(tally).saturating_sub(having(tally, name))
}

fn misspelt(table: &Table) -> Vec<Diagnostic> {
    let (tally, mut found) = (&*table.tally, Vec::new());
    let all_names = || tally.members.keys().map(|name| &**name);
    for name in all_names().filter(|name| having(tally, name) <= MAX_ODD_ROWS) {
        // A member that all the other records have needs no more evidence.
        let is_usual = |usual: &&str| {
            having(tally, usual) >= USUAL_SPELLINGS_PER_SLIP * having(tally, name)
                || having(tally, name) == 1 && lacking(tally, usual) == 1
        };
        // Short names are often alike by chance, so the others must all have the usual one.
        let is_in_all_others = |usual: &&str| {
            having(tally, usual) >= COMPLETE_RECORDS_PER_SLIP
                && (having(tally, name), lacking(tally, usual)) == (1, 1)
        };
        let short = || (all_names().filter(is_in_all_others)).find(|usual| is_typo_of(name, usual));
        let Some(meant) = nearest_name(name, all_names().filter(is_usual)).or_else(short) else {
            continue;
        };
        // A few records that differ in other members too are no model for a spelling.
        let is_optional =
            |other: &str| other != name && other != meant && lacking(tally, other) > 0;
        if having(tally, meant) < LEAST_MODELS && all_names().any(is_optional) {
            continue;
        }
        // `version:'1.2'` is another member than `versions:('1.2' ⋄ '1.3')`.
        let lists = |name: &str| {
            tally
                .members
                .get(name)
                .map_or(0, |it| count(it, CellKind::Array))
        };
        if meant.strip_suffix('s') == Some(name)
            && lists(name) == 0
            && lists(meant) == having(tally, meant)
        {
            continue;
        }
        let records = table.records_with(name);
        // A record that has both names shows that they are two members.
        if records
            .iter()
            .all(|(record, _)| table.name_in(*record, meant).is_none())
        {
            found.extend(
                records
                    .into_iter()
                    .map(|(_, span)| table.instead_of(span, meant)),
            );
        }
    }
    found
}

/// Whether one letter is wrong, however short the names are. `x1` is no typo of `x2`.
fn is_typo_of(name: &str, usual: &str) -> bool {
    let letters = |name: &str| name.replace(|char: char| char.is_ascii_digit(), "");
    (2..=MAX_TYPO_BYTES).contains(&name.len().max(usual.len()))
        && letters(name) != letters(usual)
        && strsim::osa_distance(&name.to_lowercase(), &usual.to_lowercase()) <= 1
}

fn missing(table: &Table, misspelt: &[Diagnostic]) -> Vec<Diagnostic> {
    let tally = &*table.tally;
    let expected = expected_members(tally, misspelt);
    let slip = |row| {
        let record = table.record(row)?;
        let is_absent = |name: &&str| {
            let mut misspellings = misspellings_of(name, misspelt);
            table.name_in(record, name).is_none()
                && !misspellings.any(|span| record.span().contains(&span.start))
        };
        let having_name_at = |span: &Span| having(tally, &table.reader.text(span.clone()));
        let is_rare = |(_, span): &(usize, Span)| {
            let own = having_name_at(span);
            (own == 1 || own * RECORDS_PER_RARE_MEMBER <= records(tally))
                && misspelt.iter().all(|it| it.span != *span)
        };
        // A record is of another kind if it lacks several members. So it is if it has a rare one,
        // such as `cancelled`, unless that is its very own and stands in the missing one's place.
        let absent = expected.iter().copied().filter(is_absent);
        let name = absent.exactly_one().ok()?;
        // A record need not refer to another thing, as it does with `manager_id`.
        let is_reference = name.ends_with("_id") || name.ends_with("Id");
        if is_reference && having(tally, name) < COMPLETE_RECORDS_PER_DOUBTFUL_SLIP {
            return None;
        }
        let rare = names(record).enumerate().filter(is_rare);
        let Some((place, other)) = rare.at_most_one().ok()? else {
            return Some(table.lacks(record, name));
        };
        let (model, span) = table.records_with(name).pop()?;
        let is_replacement = having_name_at(&other) == 1
            && names(model).nth(place) == Some(span)
            && having(tally, name) >= COMPLETE_RECORDS_PER_DOUBTFUL_SLIP;
        is_replacement.then(|| table.instead_of(other, name))
    };
    table.find(|it| expected.iter().any(|name| lacking(it, name) > 0), slip)
}

/// The members that one record lacks, and enough others have for them not to be optional.
fn expected_members<'t>(tally: &'t Tally, misspelt: &[Diagnostic]) -> Vec<&'t str> {
    let names = || tally.members.keys().map(|name| &**name);
    let without =
        |name: &str| lacking(tally, name).saturating_sub(misspellings_of(name, misspelt).count());
    let has_optional = names().any(|name| having(tally, name) > 1 && without(name) > 1);
    let is_expected = |name: &&str| match without(name) {
        // The root of a tree has no parent.
        _ if name.to_lowercase().starts_with("parent") => false,
        1 if is_one_of(name, &IDENTIFIERS) && has_optional => {
            having(tally, name) >= COMPLETE_RECORDS_PER_MISSING_IDENTIFIER
        }
        1 if is_one_of(name, &IDENTIFIERS) => having(tally, name) >= COMPLETE_RECORDS_PER_SLIP,
        1 if has_optional || is_one_of(name, &OFTEN_ABSENT) => {
            having(tally, name) >= COMPLETE_RECORDS_PER_DOUBTFUL_SLIP
        }
        1 => {
            count(&tally.members[*name], CellKind::Number) >= COMPLETE_RECORDS_PER_SLIP
                || having(tally, name) >= COMPLETE_RECORDS_PER_MISSING_DETAIL
        }
        _ => false,
    };
    names().filter(is_expected).collect()
}

fn is_one_of(name: &str, all: &[&str]) -> bool {
    all.iter().any(|it| it.eq_ignore_ascii_case(name))
}

fn misspellings_of<'d>(name: &str, misspelt: &'d [Diagnostic]) -> impl Iterator<Item = &'d Span> {
    let own = misspelt
        .iter()
        .filter(move |it| it.suggestion.as_deref() == Some(name));
    own.map(|it| &it.span)
}

fn names(record: Group) -> impl Iterator<Item = Span> {
    record
        .items()
        .filter_map(Item::member)
        .map(|(name, _)| name.span())
}

impl<'t> Table<'t, '_> {
    fn record(&self, row: Item<'t>) -> Option<Group<'t>> {
        match Row::of(row, self.reader) {
            Row::Record(record) => Some(record),
            _ => None,
        }
    }

    fn name_in(&self, record: Group, name: &str) -> Option<Span> {
        names(record).find(|span| self.reader.text(span.clone()) == name)
    }

    /// The first few records that have the member, each with the place of its name.
    fn records_with(&self, name: &str) -> Vec<(Group<'t>, Span)> {
        let with_name = |record| Some((record, self.name_in(record, name)?));
        self.find(
            |it| having(it, name) > 0,
            |row| with_name(self.record(row)?),
        )
    }

    fn instead_of(&self, span: Span, meant: &str) -> Diagnostic {
        let message = format!(
            "this record has {} where {} have {}",
            quoted(&self.reader.text(span.clone())),
            counted(having(&self.tally, meant), "other"),
            quoted(meant),
        );
        Diagnostic::warning(Code::MisspeltMember, span, message).suggesting(Some(meant.into()))
    }

    fn lacks(&self, record: Group, name: &str) -> Diagnostic {
        let others = counted(having(&self.tally, name), "other");
        let message = format!("this record lacks {}, which {others} have", quoted(name));
        let span = ValueSource::from(record.span()).mark(self.reader);
        let warning = Diagnostic::warning(Code::MissingMember, span, message);
        match self.records_with(name).into_iter().next() {
            Some((_, span)) => warning.related(span, "another record has it"),
            None => warning,
        }
    }
}

/// A name that is not spelt like the usual one may also be a member of its own.
pub(super) fn rename(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let name = analysis.tree.reader().text(diagnostic.span.clone());
    let is_typo = is_typo_of(&name, diagnostic.suggestion.as_deref()?);
    Some(Fix::suggested(analysis, diagnostic)?.preferred_if(is_typo))
}

/// Adds the missing member as a gap, at the place that it has in the related record.
pub(super) fn add(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Fix> {
    let (tree, reader) = (&analysis.tree, analysis.tree.reader());
    let model = diagnostic.related.as_ref()?.0.clone();
    let place = tree.path_at(model.start).pop()?.index;
    let record = tree.path_at(diagnostic.span.start + 1).pop()?.group;
    let name = reader.text(model);
    let (member, title) = (format!("{name}:⊂'null'"), format!("Add {name} as a gap"));
    let Some(beside) = record.entry(place).or(record.entries().last()) else {
        return Some(
            Fix::replacing(title, record.inner().start..record.inner().start, member)
                .preferred_if(false),
        );
    };
    let (start, line) = (
        beside.span().start,
        line_at(tree.text(), beside.span().start),
    );
    let indent = reader.text(line.start..start);
    let line_end = beside
        .separator()
        .filter(|(it, _)| it.ends_line() && indent.trim().is_empty());
    let (at, text) = match (line_end, place < record.entry_count()) {
        (Some((end, _)), true) => (start, format!("{member}{}{indent}", end.text())),
        (Some((end, span)), false) => (span.end, format!("{indent}{member}{}", end.text())),
        (None, true) => (start, format!("{member} ⋄ ")),
        (None, false) => (beside.span().end, format!(" ⋄ {member}")),
    };
    Some(Fix::replacing(title, at..at, text).preferred_if(false))
}
