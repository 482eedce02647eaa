//! After the prefix, a key or the start of a name gives a glyph: `` `r `` and `` `shape `` are `⍴`.

use aplan_grammar::{ContentFlags, Ending, MARKS, PRIMITIVES, Primitive, Span};

use super::{Completion, CompletionKind, split_word};
use crate::{Analysis, TextEdit};

/// How many characters of a string or comment are searched for an earlier, unpaired prefix.
const PAIRING_REACH: usize = 200;

/// How a glyph matches the query, best first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    Key,
    WholeName,
    StartOfName,
    LaterWord,
    /// The prefix was typed twice to search by name, and no letter has followed yet.
    AnyName,
}

pub(crate) fn all_glyphs() -> impl Iterator<Item = &'static Primitive> {
    PRIMITIVES.iter().chain(MARKS)
}

impl Analysis {
    /// `None` unless `typed` ends in the prefix and a query.
    pub(super) fn glyph_completions(&self, typed: &str, offset: usize) -> Option<Vec<Completion>> {
        let prefix = self.settings.keyboard.prefix;
        let (request, query) = request(typed, prefix)?;
        let start = offset - request.len();
        let text = self.text_around(start + prefix.len_utf8());
        if text
            .as_ref()
            .is_some_and(|text| self.closes_quotation(text, start))
        {
            return None;
        }
        let closer = usize::from(text.is_none() && self.was_closed_by_editor(query, offset));
        let by_key = (query.parse().ok()).and_then(|key| self.settings.keyboard.layout.glyph(key));
        let complete = |(index, glyph): (usize, &Primitive)| {
            let key = self.key(glyph);
            let rank = match query {
                _ if by_key == Some(glyph.glyph) => Match::Key,
                "" => key.and(Some(Match::Key))?,
                _ if query.chars().eq([prefix]) => Match::AnyName,
                _ => matching(glyph, query)?,
            } as u8;
            let keys = key.map(|key| format!("{prefix}{key}"));
            Some(Completion {
                label: glyph.glyph.into(),
                kind: CompletionKind::Glyph,
                detail: Some(detail(glyph, keys.as_deref())),
                // VS Code filters the first list itself when the key is punctuation. Later lists
                // give every entry the same filter text, so that neither editor drops any.
                filter_text: keys.filter(|_| query.is_empty()).unwrap_or(request.into()),
                sort_text: format!("{rank}{index:03}"),
                edit: TextEdit::new(start..offset + closer, glyph.glyph),
            })
        };
        let mut found = Vec::from_iter(all_glyphs().enumerate().filter_map(complete));
        found.sort_by(|one, other| one.sort_text.cmp(&other.sort_text));
        Some(found)
    }

    pub(crate) fn key(&self, glyph: &Primitive) -> Option<char> {
        self.settings.keyboard.layout.key(glyph.glyph)
    }

    /// Whether the prefix at `start` ends a quotation in prose, as in Markdown.
    fn closes_quotation(&self, text: &Span, start: usize) -> bool {
        let rope = self.tree.text();
        let before = rope.chars_at(rope.byte_to_char(start)).reversed();
        let reach = rope.byte_to_char(start) - rope.byte_to_char(text.start.min(start));
        let earlier = before.take(reach.min(PAIRING_REACH));
        earlier
            .filter(|char| *char == self.settings.keyboard.prefix)
            .count()
            % 2
            == 1
    }

    /// Whether `key` is an opening bracket or quote that the editor has just closed automatically.
    fn was_closed_by_editor(&self, key: &str, offset: usize) -> bool {
        let pair = format!("{key}{}", self.tree.reader().text(offset..offset + 1));
        let path = self.tree.path_at(offset);
        let has_open_string =
            |flags: ContentFlags| key == "'" && flags.any(ContentFlags::PARSE_ERROR);
        ["()", "[]", "{}", "''"].contains(&pair.as_str())
            && path
                .iter()
                .all(|step| step.group.ending() == Ending::Closed)
            && !path
                .last()
                .is_some_and(|step| has_open_string(step.item.content_flags()))
    }
}

/// The end of `typed` from the prefix on, and the query within that. A name may follow a doubled
/// prefix.
fn request(typed: &str, prefix: char) -> Option<(&str, &str)> {
    let (before, word) = split_word(typed);
    let last = typed.char_indices().next_back()?.0;
    let is_key = |key: &str| !key.starts_with(char::is_whitespace);
    let (start, query) = match (
        before.strip_suffix(prefix),
        typed[..last].strip_suffix(prefix),
    ) {
        (Some(head), _) if !word.is_empty() => (head.strip_suffix(prefix).unwrap_or(head), word),
        (_, Some(head)) if is_key(&typed[last..]) => (head, &typed[last..]),
        (head, _) => (head?, ""),
    };
    Some((&typed[start.len()..], query))
}

fn meanings(glyph: &Primitive) -> impl Iterator<Item = &'static str> {
    [glyph.monadic(), glyph.dyadic(), glyph.other_use()]
        .into_iter()
        .flatten()
}

fn matching(glyph: &Primitive, query: &str) -> Option<Match> {
    let query = query.to_ascii_lowercase();
    let of_name = |name: &str| {
        let joined = name.replace([' ', '-'], "");
        let mut words = name.split([' ', '-']);
        match joined.strip_prefix(&query) {
            Some("") => Some(Match::WholeName),
            Some(_) => Some(Match::StartOfName),
            None => words
                .any(|word| word.starts_with(&query))
                .then_some(Match::LaterWord),
        }
    };
    let names = meanings(glyph).flat_map(|meaning| meaning.split(", "));
    names.chain([glyph.name]).filter_map(of_name).min()
}

/// The text beside a glyph in the menu: `` `r rho: shape, reshape ``.
fn detail(glyph: &Primitive, keys: Option<&str>) -> String {
    let keys = keys.map_or(String::new(), |keys| format!("{keys} "));
    let meanings = Vec::from_iter(meanings(glyph).filter(|meaning| *meaning != glyph.name));
    match meanings.as_slice() {
        [] => format!("{keys}{}", glyph.name),
        _ => format!("{keys}{}: {}", glyph.name, meanings.join(", ")),
    }
}
