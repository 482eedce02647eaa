//! The items of a leaf as 32-bit words, so that a tree is about as large as its text.
//!
//! ```text
//! item           slot  traits  part…
//! token          slot
//! small group    slot  counts  holds  traits  item…
//! larger group   slot                          (its items are in chunks of their own)
//! ```

use crate::tree::group::Head;
use crate::tree::storage::chunk::StoredGroup;
use crate::tree::storage::summary::Summary;
use crate::{Bracket, ContentFlags, Ending, Form, MemberError, Role, Separator, TokenKind};

/// A group of up to this many bytes is stored inline, among the words of the item that it is in.
pub(crate) const SMALL_GROUP_BYTES: u32 = u8::MAX as u32;

pub(crate) const ITEM_HEAD_WORDS: usize = 2;
pub(crate) const GROUP_HEAD_WORDS: usize = 4;

/// The words of some consecutive items. During a parse it is a stack, with the items of all open
/// groups.
#[derive(Default)]
pub(crate) struct Leaf {
    pub words: Vec<u32>,
    /// The groups that are too large to be inline. The words refer to them by number, counted from
    /// `first_group`.
    pub groups: Vec<StoredGroup>,
    pub first_group: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct ItemHead {
    /// Its length in bytes, including its blanks, comment and separator.
    pub len: u32,
    /// The number of its parts, including its comment.
    pub parts: u32,
    pub flags: ContentFlags,
    pub form: Form,
    /// Only the last item of a group has no separator.
    pub separator: Option<Separator>,
    pub has_comment: bool,
}

/// The position of a part, relative to the end of the part before it.
#[derive(Clone, Copy)]
pub(crate) struct PartExtent {
    /// The bytes of blanks before it.
    pub gap: u32,
    pub len: u32,
}

pub(crate) enum Content<'t> {
    Token(TokenKind),
    Small(Head, SmallGroup<'t>),
    Large(&'t StoredGroup),
}

/// A place among the words of a leaf.
#[derive(Clone, Copy)]
pub(crate) struct WordCursor<'t> {
    pub leaf: &'t Leaf,
    pub at: usize,
}

#[derive(Clone, Copy)]
pub(crate) struct SmallGroup<'t>(WordCursor<'t>);

/// A tag and three numbers. They take one word if they fit in 5, 8 and 14 bits, and otherwise four
/// words.
#[derive(Clone, Copy)]
struct Slot {
    tag: u32,
    numbers: [u32; 3],
}

/// This value of a slot's first number means that all three numbers follow in words of their own.
const WIDE: u32 = 31;

/// The tag of a string. Only that of numbers is lower.
const STRING: u32 = 1;

/// The tags of groups. Lower ones are those of tokens.
const SMALL_GROUP: u32 = 15;
const LARGE_GROUP: u32 = 16;

const BRACKETS: [Bracket; 3] = [Bracket::Round, Bracket::Square, Bracket::Curly];

const ENDINGS: [Ending; 4] = [
    Ending::Closed,
    Ending::Mismatched,
    Ending::Missing,
    Ending::Swallowed,
];

const ROLES: [Role; 8] = [
    Role::File,
    Role::Dfn,
    Role::Tradfn,
    Role::Parenthesis,
    Role::Index,
    Role::List,
    Role::Block,
    Role::Namespace,
];

const FORMS: [Form; 7] = [
    Form::Empty,
    Form::Value,
    Form::Member,
    Form::Malformed(MemberError::MissingName),
    Form::Malformed(MemberError::MissingValue),
    Form::Malformed(MemberError::InvalidName),
    Form::Malformed(MemberError::ExtraColon),
];

const SEPARATORS: [Separator; 6] = [
    Separator::Diamond,
    Separator::Lozenge,
    Separator::Lf,
    Separator::Cr,
    Separator::CrLf,
    Separator::Nel,
];

impl Slot {
    #[inline]
    fn narrow(self) -> Option<u32> {
        let [first, second, third] = self.numbers;
        (first < WIDE && second < 1 << 8 && third < 1 << 14)
            .then_some(self.tag | first << 5 | second << 10 | third << 18)
    }
}

impl Leaf {
    /// Reserves words for a head that is known only later, and gives their index.
    #[inline]
    pub fn reserve<const WORDS: usize>(&mut self) -> usize {
        self.words.extend_from_slice(&[0; WORDS]);
        self.words.len() - WORDS
    }

    #[inline(always)]
    pub fn push_token(&mut self, extent: PartExtent, kind: TokenKind) {
        let (tag, value) = token_code(kind);
        self.push_part(tag, extent, value);
    }

    pub fn push_large_group(&mut self, extent: PartExtent, group: StoredGroup) {
        self.push_part(LARGE_GROUP, extent, self.groups.len() as u32);
        self.groups.push(group);
    }

    /// Writes an item's head in the words reserved `at`. All later words are its parts.
    #[inline(always)]
    pub fn finish_item(&mut self, at: usize, head: ItemHead) {
        let form = match head.form {
            Form::Empty => 0,
            Form::Value => 1,
            Form::Member => 2,
            Form::Malformed(member_error) => 3 + member_error as u32,
        };
        let separator = head.separator.map_or(7, |separator| separator as u32);
        self.words[at + 1] = u32::from(head.flags.bits())
            | form << 16
            | separator << 19
            | u32::from(head.has_comment) << 22;
        let numbers = [head.parts, head.len, self.words_after(at)];
        self.put(at, Slot { tag: 0, numbers });
    }

    /// Writes a small group's head in the words reserved `at`. All later words are its items.
    #[inline]
    pub fn finish_group(&mut self, at: usize, extent: PartExtent, head: Head, items: &Summary) {
        let counts = [items.items, items.values, items.members, items.malformed];
        let traits = head.bracket.map_or(3, |bracket| bracket as u32)
            | (head.ending as u32) << 2
            | (head.role as u32) << 4
            | u32::from(items.semicolon) << 7
            | u32::from(items.damaged) << 8
            | u32::from(items.nesting) << 16;
        self.words[at + 1..at + GROUP_HEAD_WORDS].copy_from_slice(&[
            u32::from_le_bytes(counts.map(|count| count as u8)),
            u32::from(head.flags.bits()) | u32::from(items.flags.bits()) << 16,
            traits,
        ]);
        let (tag, numbers) = (SMALL_GROUP, [extent.gap, extent.len, self.words_after(at)]);
        self.put(at, Slot { tag, numbers });
    }

    #[inline]
    fn words_after(&self, at: usize) -> u32 {
        (self.words.len() - at - 1) as u32
    }

    #[inline(always)]
    fn push_part(&mut self, tag: u32, extent: PartExtent, value: u32) {
        let numbers = [extent.gap, extent.len, value];
        let slot = Slot { tag, numbers };
        match slot.narrow() {
            Some(word) => self.words.push(word),
            None => {
                let at = self.reserve::<1>();
                self.put_wide(at, slot);
            }
        }
    }

    #[inline]
    fn put(&mut self, at: usize, slot: Slot) {
        match slot.narrow() {
            Some(word) => self.words[at] = word,
            None => self.put_wide(at, slot),
        }
    }

    #[cold]
    fn put_wide(&mut self, at: usize, slot: Slot) {
        self.words[at] = slot.tag | WIDE << 5;
        self.words.splice(at + 1..at + 1, slot.numbers);
    }
}

impl<'t> WordCursor<'t> {
    /// Reads an item and moves past it. Gives its head, and a cursor at its first part.
    #[inline]
    pub fn item(&mut self) -> (ItemHead, Self) {
        let [parts, len, words] = self.slot().numbers;
        let mut inside = *self;
        self.at += words as usize;
        let traits = inside.word();
        let head = ItemHead {
            len,
            parts,
            flags: ContentFlags::from_bits(traits as u16),
            form: FORMS[(traits >> 16 & 7) as usize],
            separator: SEPARATORS.get((traits >> 19 & 7) as usize).copied(),
            has_comment: traits >> 22 != 0,
        };
        (head, inside)
    }

    /// Reads a part and moves past it.
    #[inline(always)]
    pub fn part(&mut self) -> (PartExtent, Content<'t>) {
        let Slot { tag, numbers } = self.slot();
        let [gap, len, value] = numbers;
        let content = match tag {
            SMALL_GROUP => {
                let group = SmallGroup(*self);
                self.at += value as usize;
                Content::Small(group.head(), group)
            }
            LARGE_GROUP => {
                Content::Large(&self.leaf.groups[value as usize - self.leaf.first_group])
            }
            _ => Content::Token(token_kind(tag, value)),
        };
        (PartExtent { gap, len }, content)
    }

    /// Reads a part and moves past it, if it is a run of numbers or a string.
    #[inline(always)]
    pub fn literal(&mut self) -> Option<(PartExtent, TokenKind)> {
        let mut after = *self;
        let Slot { tag, numbers } = after.slot();
        let [gap, len, value] = numbers;
        (tag <= STRING).then(|| {
            *self = after;
            (PartExtent { gap, len }, token_kind(tag, value))
        })
    }

    /// Moves past a part, and reads only its extent.
    #[inline]
    pub fn extent(&mut self) -> PartExtent {
        let Slot { tag, numbers } = self.slot();
        let [gap, len, value] = numbers;
        if tag == SMALL_GROUP {
            self.at += value as usize;
        }
        PartExtent { gap, len }
    }

    #[inline(always)]
    fn slot(&mut self) -> Slot {
        let word = self.word();
        let numbers = match word >> 5 & WIDE {
            WIDE => [self.word(), self.word(), self.word()],
            first => [first, word >> 10 & 0xFF, word >> 18],
        };
        let tag = word & 31;
        Slot { tag, numbers }
    }

    #[inline]
    fn word(&mut self) -> u32 {
        self.at += 1;
        self.leaf.words[self.at - 1]
    }
}

impl<'t> SmallGroup<'t> {
    /// `len` is the length of the text between its brackets.
    #[inline]
    pub fn summary(self, len: u32) -> Summary {
        let [counts, flags, traits] = self.words();
        let [items, values, members, malformed] = counts.to_le_bytes().map(u32::from);
        Summary {
            len,
            items,
            values,
            members,
            malformed,
            flags: ContentFlags::from_bits((flags >> 16) as u16),
            nesting: (traits >> 16) as u16,
            semicolon: traits >> 7 & 1 != 0,
            damaged: traits >> 8 & 1 != 0,
        }
    }

    #[inline]
    pub fn first_item(self) -> WordCursor<'t> {
        let at = self.0.at + GROUP_HEAD_WORDS - 1;
        WordCursor { at, ..self.0 }
    }

    #[inline]
    fn head(self) -> Head {
        let [_, flags, traits] = self.words();
        Head {
            bracket: BRACKETS.get((traits & 3) as usize).copied(),
            ending: ENDINGS[(traits >> 2 & 3) as usize],
            role: ROLES[(traits >> 4 & 7) as usize],
            flags: ContentFlags::from_bits(flags as u16),
        }
    }

    #[inline]
    fn words(self) -> [u32; 3] {
        let words = &self.0.leaf.words[self.0.at..][..3];
        [words[0], words[1], words[2]]
    }
}

#[inline]
fn token_code(kind: TokenKind) -> (u32, u32) {
    match kind {
        TokenKind::Numbers { count } => (0, count),
        TokenKind::String { length } => (STRING, length),
        TokenKind::UnclosedString => (2, 0),
        TokenKind::Name => (3, 0),
        TokenKind::SystemName => (4, 0),
        TokenKind::Glyph(char) => (5, char.into()),
        TokenKind::Doubled(char) => (6, char.into()),
        TokenKind::Colon => (7, 0),
        TokenKind::Semicolon => (8, 0),
        TokenKind::Comment => (9, 0),
        TokenKind::Command => (10, 0),
        TokenKind::Foreign(char) => (11, char.into()),
        TokenKind::ForeignString {
            closed,
            has_lone_quote,
        } => (12, u32::from(closed) | u32::from(has_lone_quote) << 1),
        TokenKind::Stray(bracket) => (13, bracket as u32),
        TokenKind::TooDeep => (14, 0),
    }
}

#[inline]
fn token_kind(tag: u32, value: u32) -> TokenKind {
    let char = || char::from_u32(value).unwrap_or_default();
    match tag {
        0 => TokenKind::Numbers { count: value },
        STRING => TokenKind::String { length: value },
        2 => TokenKind::UnclosedString,
        3 => TokenKind::Name,
        4 => TokenKind::SystemName,
        5 => TokenKind::Glyph(char()),
        6 => TokenKind::Doubled(char()),
        7 => TokenKind::Colon,
        8 => TokenKind::Semicolon,
        9 => TokenKind::Comment,
        10 => TokenKind::Command,
        11 => TokenKind::Foreign(char()),
        12 => TokenKind::ForeignString {
            closed: value & 1 != 0,
            has_lone_quote: value & 2 != 0,
        },
        13 => TokenKind::Stray(BRACKETS[value as usize]),
        _ => TokenKind::TooDeep,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_table_lists_its_variants_in_their_order() {
        assert_eq!(BRACKETS.map(|each| each as usize), [0, 1, 2]);
        assert_eq!(ENDINGS.map(|each| each as usize), [0, 1, 2, 3]);
        assert_eq!(ROLES.map(|each| each as usize), [0, 1, 2, 3, 4, 5, 6, 7]);
        assert_eq!(SEPARATORS.map(|each| each as usize), [0, 1, 2, 3, 4, 5]);
    }

    #[test]
    fn tokens_read_back_on_either_side_of_each_width() {
        let kinds = (0..SMALL_GROUP).map(|tag| token_kind(tag, 1));
        let counted = [(1 << 14) - 1, 1 << 14].map(|count| TokenKind::Numbers { count });
        for kind in kinds.chain(counted).chain([TokenKind::Foreign('🙂')]) {
            for (gap, len) in [(0, 1), (30, 255), (31, 255), (30, 256), (1 << 28, 1 << 28)] {
                let mut leaf = Leaf::default();
                leaf.push_token(PartExtent { gap, len }, kind);
                let mut spot = WordCursor { leaf: &leaf, at: 0 };
                let (extent, Content::Token(read)) = spot.part() else {
                    panic!("{kind:?} came back as a group");
                };
                assert_eq!((extent.gap, extent.len, read), (gap, len, kind));
                assert_eq!(spot.at, leaf.words.len());
            }
        }
    }
}
