//! Completes the members and values of data: from the schema, or else from the records nearby.

use std::cmp::Reverse;

use aplan_display::visible;
use aplan_formats::json::{demangled, mangled};
use aplan_grammar::{Bracket, Ending, Form, Item, Part, Reader, Role, Span, Step, TokenKind};
use itertools::Itertools;

use super::path::{Key, ValueSource, Way, as_strand_item, key_of};
use crate::limits::{MAX_DATA_COMPLETIONS, MAX_NEIGHBOUR_BYTES, MAX_OFFERED_VALUE_BYTES};
use crate::{Analysis, Completion, CompletionKind, TextEdit};

/// How many records are read on each side of the cursor.
const NEIGHBOURS: usize = 200;

/// How many blanks before the cursor are searched for a bracket that is still open.
const LOOK_BACK: usize = 200;

/// The text to insert, and a line about it.
type Offer = (String, Option<String>);

impl Analysis {
    pub(crate) fn data_completions(&self, offset: usize) -> Vec<Completion> {
        let (steps, is_on_new_line) = self.steps_while_typing(offset);
        let members = self.member_completions(&steps, offset, is_on_new_line);
        let values = (!is_on_new_line).then(|| self.value_completions(&steps, offset));
        members.into_iter().chain(values.flatten()).concat()
    }

    /// The groups around `offset`. A bracket that is not yet closed ends at its last token, but the
    /// user is still inside it after some blanks. Also says whether those blanks start a new line.
    fn steps_while_typing(&self, offset: usize) -> (Vec<Step<'_>>, bool) {
        let before = self.tree.text().bytes_at(offset).reversed();
        let blanks = Vec::from_iter(before.take(LOOK_BACK).take_while(u8::is_ascii_whitespace));
        let (end, steps) = (
            offset - blanks.len(),
            self.tree.path_at(offset - blanks.len()),
        );
        let is_open =
            |it: &Step| it.group.ending() == Ending::Missing && it.group.inner().end == end;
        match steps.last().is_some_and(is_open) {
            true => (steps, blanks.contains(&b'\n')),
            false => (self.tree.path_at(offset), false),
        }
    }

    /// The members that the record at `offset` lacks, if a name can be typed there.
    fn member_completions(
        &self,
        steps: &[Step],
        offset: usize,
        is_on_new_line: bool,
    ) -> Option<Vec<Completion>> {
        let ((record, outer), reader) = (steps.split_last()?, self.tree.reader());
        let typed = (!is_on_new_line).then_some(record.item);
        let span = match typed.and_then(|item| item.parts_and_comment().next()) {
            None => offset..offset,
            Some(Part::Token(name)) if name.kind == TokenKind::Name => name.span(),
            Some(_) => return None,
        };
        // Until its first colon is typed, a record is a list or a pair of parentheses.
        let others = record.group.entries().take(MAX_DATA_COMPLETIONS);
        let others = others.filter(|other| Some(other.extent()) != typed.map(Item::extent));
        let is_record = record.group.bracket() == Some(Bracket::Round)
            && others.clone().all(|other| other.form() != Form::Value);
        (is_record && span.start <= offset && offset <= span.end).then_some(())?;

        let way = Way::through(outer, record.group.inner().start, &reader);
        let mut offers = self.members_in_schema(&way).unwrap_or_default();
        if offers.is_empty() {
            offers = members_of_neighbours(&way, &reader);
        }
        let present = Vec::from_iter(others.filter_map(|other| key_of(other, &reader)));
        let colon = typed.and_then(|it| it.labelled().0).map_or(":", |_| "");
        let absent = offers.into_iter().filter(|(key, _)| !present.contains(key));
        let offers = absent.map(|(key, detail)| (mangled(&key), detail));
        let mut found = matching(offers, CompletionKind::Member, span, offset, &reader);
        found.iter_mut().for_each(|it| it.edit.text += colon);
        Some(found)
    }

    /// The required members come first.
    fn members_in_schema(&self, way: &Way) -> Option<Vec<Offer>> {
        let schema = self.schema().filter(|_| way.starts_at_root)?;
        let record = schema.at(&way.keys_from(0));
        let offer = |key: &str| (key.into(), record.child(&Key::Member(key.into())).summary());
        let keys = record.required().chain(record.keys()).unique();
        Some(keys.map(offer).collect())
    }

    /// Offers values where none is written yet, and inside a string. After a digit or a closing
    /// quote the user may want Enter for a new line, so nothing is offered there.
    fn value_completions(&self, steps: &[Step], offset: usize) -> Option<Vec<Completion>> {
        let (Step { group, item, .. }, reader) = (*steps.last()?, self.tree.reader());
        let (name, value) = item.labelled();
        let is_in_string = |part: &Part| match part.kind() {
            Some(TokenKind::String { .. }) => {
                part.span().start < offset && offset < part.span().end
            }
            Some(TokenKind::UnclosedString) => part.span().start < offset,
            _ => false,
        };
        let mut span = match value.clone().find(is_in_string) {
            Some(string) if string.kind() == Some(TokenKind::UnclosedString) => {
                string.span().start..offset
            }
            Some(string) => string.span(),
            None if value.is_empty() && is_at_value(item, offset) => offset..offset,
            None if value.sole().is_some_and(|it| it.is('⊂')) => {
                value.span().end..value.span().end
            }
            None => return None,
        };
        (span.start <= offset && offset <= span.end).then_some(())?;
        // The offer replaces a `⊂` or `,` that stands before the string, since it has its own.
        let first = value.clone().next().filter(|_| value.len() <= 2);
        let prefix = first.filter(|it| (it.is('⊂') || it.is(',')) && it.span().end == span.start);
        let is_in_strand = value.len() > 1 && prefix.is_none();
        span.start = prefix.map_or(span.start, |prefix| prefix.span().start);
        (group.role().is_notation() && name.is_some() == (group.role() == Role::Namespace))
            .then_some(())?;

        let way = Way::through(steps, offset.min(group.inner().end), &reader);
        let mut offers = self.values_in_schema(&way).unwrap_or_default();
        if offers.is_empty() && way.levels.len() > 1 {
            offers = values_of_neighbours(&way, &reader);
        }
        let offers = offers
            .into_iter()
            .map(|(source, detail)| match is_in_strand {
                true => (as_strand_item(source), detail),
                false => (source, detail),
            });
        Some(matching(
            offers,
            CompletionKind::Value,
            span,
            offset,
            &reader,
        ))
    }

    fn values_in_schema(&self, way: &Way) -> Option<Vec<Offer>> {
        let schema = self.schema().filter(|_| way.starts_at_root)?;
        let here = schema.at(&way.keys_from(0));
        let offer = |source: String| {
            let description = here
                .description_of(&source)
                .and_then(|it| it.lines().next());
            (source, description.map(String::from))
        };
        Some(here.suggested_values().into_iter().map(offer).collect())
    }
}

/// Whether `offset` is after all the code of `item`, and before its comment.
fn is_at_value(item: Item, offset: usize) -> bool {
    item.span().end <= offset && item.comment().is_none_or(|it| offset <= it.start)
}

/// The values that other records have at the same place. The nearest list that gives any is taken.
fn neighbours<'t>(way: &Way<'t>, reader: &Reader) -> Vec<ValueSource<'t>> {
    let around = |(depth, step): (usize, Step<'t>)| {
        let first = step.group.entry(step.index.saturating_sub(NEIGHBOURS))?;
        let items = step.group.items_from(first.extent().start);
        let entries = items
            .filter(|item| item.form() != Form::Empty)
            .take(2 * NEIGHBOURS + 1);
        let others = entries.filter(|item| {
            item.extent() != step.item.extent() && item.extent().len() <= MAX_NEIGHBOUR_BYTES
        });
        let inner = way.keys_from(depth + 1);
        let found = Vec::from_iter(others.filter_map(|item| {
            let (written, rest) = ValueSource::from(item).follow(&inner, reader);
            rest.is_empty().then_some(written)
        }));
        (!found.is_empty()).then_some(found)
    };
    let levels = way.levels.iter().enumerate().rev();
    let steps = levels.filter_map(|(depth, level)| Some((depth, level.step?)));
    // The other members of a namespace are records of one kind only if they are all namespaces.
    let has_records = |(_, step): &(usize, Step)| {
        let is_record = |item| ValueSource::from(item).group().map(|it| it.role());
        let mut others = step.group.entries().take(NEIGHBOURS);
        step.group.role() != Role::Namespace
            || step.group.entry_count() > 2
                && others.all(|it| {
                    it.extent() == step.item.extent() || is_record(it) == Some(Role::Namespace)
                })
    };
    steps
        .filter(has_records)
        .find_map(around)
        .unwrap_or_default()
}

/// In the order in which the neighbours have them, each with a value as an example.
fn members_of_neighbours(way: &Way, reader: &Reader) -> Vec<Offer> {
    let records = neighbours(way, reader)
        .into_iter()
        .filter_map(|it| it.group());
    let members = records.flat_map(|record| record.entries());
    let named = members.filter_map(|member| Some((key_of(member, reader)?, member)));
    let offer =
        |(key, member): (String, Item)| (key, Some(reader.excerpt(member.value().span(), 40)));
    Vec::from_iter(named.unique_by(|(key, _)| key.clone()).map(offer))
}

/// The values that occur more than once, the commonest first.
fn values_of_neighbours(way: &Way, reader: &Reader) -> Vec<Offer> {
    let spans = neighbours(way, reader).into_iter().map(|it| it.span);
    let short = spans.filter(|span| span.len() <= MAX_OFFERED_VALUE_BYTES);
    let counts = short.map(|span| reader.text(span)).counts();
    let repeated =
        (counts.into_iter()).filter(|(source, count)| *count > 1 && visible(source) == *source);
    let sorted = repeated.sorted_by_key(|(source, count)| (Reverse(*count), source.clone()));
    let offer = |(source, count)| (String::from(source), Some(format!("{count} times nearby")));
    sorted.map(offer).collect()
}

/// The offers that start with what is typed of `span`, in any letter case and in their own order.
fn matching(
    offers: impl Iterator<Item = Offer>,
    kind: CompletionKind,
    span: Span,
    offset: usize,
    reader: &Reader,
) -> Vec<Completion> {
    let typed = reader.text(span.start..offset);
    let completion = |(rank, (text, detail)): (usize, Offer)| {
        // A quote that is typed also finds `,'a'` and `⊂'true'`, and a key finds its mangled name.
        let spellings = [
            &text,
            text.trim_start_matches(['(', ',', '⊂']),
            &demangled(&text),
        ];
        let rest = spellings.into_iter().find_map(|spelt| {
            let (head, rest) = spelt.split_at_checked(typed.len())?;
            (head.to_lowercase() == typed.to_lowercase()).then_some(rest)
        })?;
        Some(Completion {
            label: visible(&text).into(),
            kind,
            detail: detail.map(|detail| visible(&detail).into()),
            filter_text: format!("{typed}{rest}"),
            sort_text: format!("!{rank:05}"),
            edit: TextEdit::new(span.clone(), &text),
        })
    };
    offers
        .enumerate()
        .filter_map(completion)
        .take(MAX_DATA_COMPLETIONS)
        .collect()
}

#[cfg(test)]
mod tests;
