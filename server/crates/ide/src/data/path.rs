//! Paths into a value as JSON sees it, and the source text that each one leads to.

use aplan_eval::bare;
use aplan_formats::json::demangled;
use aplan_grammar::{Group, Item, Part, Parts, Reader, Role, Span, Step, TokenKind, split_numbers};

/// A longer value is not underlined in full.
const MAX_MARKED_CHARS: usize = 500;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) enum Key {
    /// A member, by its JSON key.
    Member(String),
    /// An item of a vector or a row of a matrix, from 0.
    Index(usize),
}

/// The source of one value.
#[derive(Clone)]
pub(super) struct ValueSource<'t> {
    pub span: Span,
    /// The name, if the value is a member.
    pub name: Option<Span>,
    /// `None` if it is no run of whole parts, as one number of several is not.
    parts: Option<Parts<'t>>,
}

impl<'t> From<Parts<'t>> for ValueSource<'t> {
    fn from(parts: Parts<'t>) -> Self {
        Self {
            span: parts.span(),
            name: None,
            parts: Some(parts),
        }
    }
}

impl From<Span> for ValueSource<'_> {
    fn from(span: Span) -> Self {
        Self {
            span,
            name: None,
            parts: None,
        }
    }
}

impl<'t> From<Item<'t>> for ValueSource<'t> {
    fn from(item: Item<'t>) -> Self {
        Self {
            name: item.member().map(|(name, _)| name.span()),
            ..item.value().into()
        }
    }
}

impl<'t> ValueSource<'t> {
    /// The list, block or namespace that this is.
    pub fn group(&self) -> Option<Group<'t>> {
        let group = bare(self.parts.clone()?).sole()?.group()?;
        group.role().is_notation().then_some(group)
    }

    /// `None` if the part at `key` is absent, or is computed and has no text of its own.
    pub fn child(&self, key: &Key, reader: &Reader) -> Option<Self> {
        match (key, self.group()) {
            (Key::Member(key), Some(group)) if group.role() == Role::Namespace => {
                let is_named = |item: &Item| key_of(*item, reader).is_some_and(|it| it == *key);
                group.entries().filter(is_named).last().map(Self::from)
            }
            (Key::Member(_), _) => None,
            (Key::Index(index), Some(group)) => group.entry(*index).map(Self::from),
            (Key::Index(index), None) => strand(bare(self.parts.clone()?), reader)?.nth(*index),
        }
    }

    /// Follows `path` as far as the text does. Also gives the keys that are left.
    pub fn follow<'p>(self, path: &'p [Key], reader: &Reader) -> (Self, &'p [Key]) {
        let (mut here, mut rest) = (self, path);
        while let Some(child) = rest.first().and_then(|key| here.child(key, reader)) {
            (here, rest) = (child, &rest[1..]);
        }
        (here, rest)
    }

    /// What to underline: the value if it is short and on one line, or else its name or its first
    /// character.
    pub fn mark(&self, reader: &Reader) -> Span {
        let shown = reader.excerpt(self.span.clone(), MAX_MARKED_CHARS);
        let first = shown.chars().next().map_or(0, char::len_utf8);
        match shown.len() == self.span.len() && !shown.ends_with('…') {
            true => self.span.clone(),
            false => (self.name.clone()).unwrap_or(self.span.start..self.span.start + first),
        }
    }
}

/// The JSON key of `name:value`, also while the value is still missing.
pub(super) fn key_of(item: Item, reader: &Reader) -> Option<String> {
    Some(demangled(&reader.text(item.labelled().0?.span())))
}

/// The items of a strand of literals, such as `'a' 1 2 (3 4)`. `None` for any other expression.
pub(super) fn strand<'t>(
    parts: Parts<'t>,
    reader: &Reader,
) -> Option<impl Iterator<Item = ValueSource<'t>>> {
    let is_item = |part: Part| match part {
        Part::Group(group) => group.role().is_notation() || group.role() == Role::Parenthesis,
        Part::Token(token) => match token.kind {
            TokenKind::SystemName => reader.text(token.span()).eq_ignore_ascii_case("⎕NULL"),
            TokenKind::Numbers { .. } | TokenKind::String { .. } => true,
            kind => matches!(kind, TokenKind::UnclosedString | TokenKind::Glyph('⍬')),
        },
    };
    let is_run = |part: Part| matches!(part.kind(), Some(TokenKind::Numbers { count: 2.. }));
    let has_several = parts.len() > 1 || parts.clone().any(is_run);
    (has_several && parts.clone().all(is_item)).then_some(())?;
    let tails = std::iter::successors(Some(parts), |rest| Some(rest.after(1)));
    let each = tails.map_while(|rest| Some((rest.clone().next()?, rest.first(1))));
    Some(each.flat_map(move |(part, alone)| {
        let Span { start, end } = part.span();
        let number = |(at, number): (usize, &str)| (start + at..start + at + number.len()).into();
        match is_run(part) {
            true => Vec::from_iter(split_numbers(&reader.text(start..end)).map(number)),
            false => vec![alone.into()],
        }
    }))
}

/// The `source` of a value, in parentheses unless it is a number or a string.
pub(super) fn as_strand_item(source: String) -> String {
    let is_string = source.starts_with('\'') && source.ends_with('\'');
    match is_string || !source.contains([' ', ',', '⊂']) {
        true => source,
        false => format!("({source})"),
    }
}

/// One level of the way from a literal to a place inside it.
pub(super) struct Level<'t> {
    pub key: Key,
    /// The list, block or namespace, with the entry at `key`. `None` in a strand.
    pub step: Option<Step<'t>>,
}

/// The way to an offset.
pub(super) struct Way<'t> {
    /// From the outermost literal that holds the place without a function between them.
    pub levels: Vec<Level<'t>>,
    /// Whether that literal is a whole statement of the file.
    pub starts_at_root: bool,
}

impl<'t> Way<'t> {
    /// `steps` are those of `Tree::path_at`, or the first few of them.
    pub fn through(steps: &[Step<'t>], offset: usize, reader: &Reader) -> Self {
        let (mut levels, mut starts_at_root) = (Vec::new(), true);
        for &step in steps {
            let key = match step.group.role() {
                Role::Namespace => key_of(step.item, reader).map(Key::Member),
                Role::List | Role::Block => Some(Key::Index(step.index)),
                _ => None,
            };
            levels.extend(key.map(|key| Level {
                key,
                step: Some(step),
            }));
            let (name, value) = step.item.labelled();
            let is_inside = |part: Part| {
                (part.group()).is_some_and(|it| it.span().start < offset && offset < it.span().end)
            };
            match strand(value.clone(), reader) {
                _ if name.is_some_and(|name| offset <= name.end) => {}
                Some(items) => levels.push(Level {
                    key: Key::Index(items.take_while(|item| item.span.end < offset).count()),
                    step: None,
                }),
                None if value.len() > 1 && value.clone().any(is_inside) => {
                    (levels, starts_at_root) = (Vec::new(), false);
                }
                None => {}
            }
        }
        Self {
            levels,
            starts_at_root,
        }
    }

    /// The keys from the level `first` on.
    pub fn keys_from(&self, first: usize) -> Vec<Key> {
        Vec::from_iter(self.levels[first..].iter().map(|level| level.key.clone()))
    }
}
