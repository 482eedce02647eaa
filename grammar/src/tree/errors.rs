//! Syntax errors, and the search for those in brackets, quotes and the forms of items. The search
//! enters only the chunks whose summaries show an error.

use crate::limits::Limit;
use crate::{
    ContentFlags, Dialect, Ending, FileKind, Form, Group, Item, MAX_NESTING, MemberError, Part,
    Reader, Role, Separator, Span, Token, TokenKind, Tree,
};

/// The most characters of the source that a message quotes.
const QUOTED_CHARS: usize = 24;

pub(crate) const FOREIGN_QUOTES: &str = "APL writes text between straight single quotes: use `'`";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SyntaxErrorKind {
    UnclosedBracket,
    UnopenedBracket,
    MismatchedBracket,
    UnclosedString,
    EmptyBlock,
    MissingSeparator,
    MisplacedSemicolon,
    MemberInBlock,
    MemberInList,
    ValueInNamespace,
    MissingName,
    MissingValue,
    InvalidName,
    ExtraColon,
    ForeignCharacter,
    ForeignQuotes,
    MalformedExpression,
    FunctionInList,
    MalformedNumber,
    UnknownSystemName,
    MisplacedGlyph,
    MisplacedColon,
    MalformedHeader,
    UnclosedStructure,
    MismatchedStructure,
    MisplacedControlWord,
    UnknownControlWord,
    MalformedControlWord,
    TooDeep,
    TooLarge,
}

impl SyntaxErrorKind {
    /// Whether the same text could be right in another group.
    pub(crate) fn depends_on_surroundings(self) -> bool {
        use SyntaxErrorKind::*;
        matches!(
            self,
            MisplacedGlyph
                | MisplacedColon
                | MisplacedSemicolon
                | MalformedHeader
                | UnclosedStructure
                | MismatchedStructure
                | MisplacedControlWord
                | UnknownControlWord
        )
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    pub kind: SyntaxErrorKind,
    pub span: Span,
    /// It may quote the source, including control characters.
    pub message: String,
    pub related: Option<(Span, &'static str)>,
    /// Whether Dyalog may load the file all the same.
    pub is_warning: bool,
    /// The text that was clearly meant in place of `span`. For a structure that is not closed, this
    /// is its closer.
    pub suggestion: Option<String>,
}

impl SyntaxError {
    pub(crate) fn new(kind: SyntaxErrorKind, span: Span, message: String) -> Self {
        Self {
            kind,
            span,
            message,
            related: None,
            is_warning: false,
            suggestion: None,
        }
    }

    pub(crate) fn moved(self, place: impl Fn(usize) -> usize) -> Self {
        let moved = |span: Span| place(span.start)..place(span.end);
        Self {
            span: moved(self.span),
            related: self.related.map(|(span, label)| (moved(span), label)),
            ..self
        }
    }
}

impl From<Limit> for SyntaxError {
    fn from(limit: Limit) -> Self {
        Self::new(SyntaxErrorKind::TooLarge, 0..0, limit.message())
    }
}

struct Finder<'t> {
    reader: Reader<'t>,
    errors: Vec<SyntaxError>,
    limit: usize,
    /// In another APL only brackets and quotes are certain to be wrong.
    has_notation: bool,
    /// A stack of the groups that are still to be searched. Each comes with whether foreign text is
    /// an error in it.
    pending: Vec<(Group<'t>, bool)>,
}

pub(crate) fn find(tree: &Tree, limit: usize) -> Vec<SyntaxError> {
    let mut finder = Finder {
        reader: tree.reader(),
        errors: Vec::new(),
        limit,
        has_notation: tree.dialect() == Dialect::Dyalog,
        pending: vec![(tree.root(), tree.kind() == FileKind::Array)],
    };
    finder.errors.extend(tree.past_limit.map(SyntaxError::from));
    while finder.errors.len() < limit
        && let Some((group, forbids_foreign)) = finder.pending.pop()
    {
        let is_notation = finder.has_notation && group.role().is_notation();
        finder.search(group, forbids_foreign || is_notation);
    }
    finder.errors.sort_by_key(|error| error.span.start);
    finder.errors.truncate(limit);
    finder.errors
}

impl<'t> Finder<'t> {
    fn search(&mut self, group: Group<'t>, forbids_foreign: bool) {
        self.check_ending(group);
        if self.has_notation && group.is_misshapen() {
            self.check_shape(group);
        }
        let foreign = if forbids_foreign {
            ContentFlags::FOREIGN
        } else {
            ContentFlags::NOTHING
        };
        let (wanted, first_nested) = (ContentFlags::PARSE_ERROR | foreign, self.pending.len());
        for item in group.slice().items_holding(wanted).take(self.limit) {
            let mut previous = None;
            for part in item.parts() {
                if self.errors.len() > self.limit {
                    break;
                }
                match part {
                    Part::Token(token) if part.content_flags().any(wanted) => {
                        self.check_token(token)
                    }
                    Part::Group(nested)
                        if self.has_notation && nested.indexes_nothing(previous) =>
                    {
                        self.indexes_nothing(nested);
                    }
                    Part::Group(nested) if nested.content_flags().any(wanted) => {
                        self.pending.push((nested, forbids_foreign));
                    }
                    _ => {}
                }
                previous = Some(part);
            }
            if forbids_foreign && let Some((Separator::Lozenge, span)) = item.separator() {
                self.report(
                    SyntaxErrorKind::ForeignCharacter,
                    span,
                    foreign_message('◊'),
                );
            }
        }
        self.pending[first_nested..].reverse();
    }

    fn check_ending(&mut self, group: Group) {
        let Some(bracket) = group.bracket() else {
            return;
        };
        let (opener, closer, span) = (bracket.opener(), bracket.closer(), group.span());
        match group.ending() {
            Ending::Closed | Ending::Swallowed => {}
            Ending::Missing => {
                let message = format!("this `{opener}` is never closed: add `{closer}`");
                self.report(SyntaxErrorKind::UnclosedBracket, opening(group), message)
                    .related = Some((span.end..span.end, "it seems to end here"));
            }
            Ending::Mismatched => {
                let found = self.quote(span.end - 1..span.end);
                let message = format!("`{found}` cannot close `{opener}`: write `{closer}`");
                self.report(
                    SyntaxErrorKind::MismatchedBracket,
                    span.end - 1..span.end,
                    message,
                )
                .related = Some((opening(group), "opened here"));
            }
        }
    }

    fn check_token(&mut self, token: Token) {
        let (kind, message) = match token.kind {
            TokenKind::UnclosedString => (
                SyntaxErrorKind::UnclosedString,
                "this string is not closed on its line: add `'`, or write `''` for a quote in it"
                    .into(),
            ),
            TokenKind::Stray(bracket) => {
                let (opener, closer) = (bracket.opener(), bracket.closer());
                let message =
                    format!("this `{closer}` closes nothing: remove it, or add `{opener}`");
                (SyntaxErrorKind::UnopenedBracket, message)
            }
            TokenKind::TooDeep => {
                let message = format!("brackets nest past aplan's limit of {MAX_NESTING} here");
                self.report(
                    SyntaxErrorKind::TooDeep,
                    token.start..token.start + 1,
                    message,
                );
                return;
            }
            TokenKind::Foreign(char) => (SyntaxErrorKind::ForeignCharacter, foreign_message(char)),
            _ => (SyntaxErrorKind::ForeignQuotes, FOREIGN_QUOTES.into()),
        };
        self.report(kind, token.span(), message);
    }

    fn indexes_nothing(&mut self, group: Group) {
        let message = match group.entry(0).map(Item::form) {
            None => "`[]` has nothing to index: an empty vector is `⍬`",
            Some(Form::Member) => return self.member_in_block(group),
            Some(_) if group.summary().semicolon => {
                "these brackets have nothing to index: separate rows with `⋄`, not `;`"
            }
            Some(_) => "these brackets have nothing to index: add `⋄` to make a matrix of one row",
        };
        self.report(
            SyntaxErrorKind::MissingSeparator,
            group.span(),
            message.into(),
        );
    }

    fn member_in_block(&mut self, group: Group) {
        let mut items = group.slice().items_where(|slice| slice.pairs() > 0);
        if let Some(item) = items.find(|item| has_colon(*item)) {
            let message = "`[ ]` holds rows, not `name:value` members: a namespace takes `( )`";
            self.report(
                SyntaxErrorKind::MemberInBlock,
                through_colon(item),
                message.into(),
            )
            .related = Some((opening(group), "opened here"));
        }
    }

    fn check_shape(&mut self, group: Group) {
        let (slice, limit) = (group.slice(), self.limit);
        let with_semicolons = slice
            .items_where(|slice| slice.semicolon)
            .flat_map(Item::parts);
        let mut semicolons =
            with_semicolons.filter(|part| part.kind() == Some(TokenKind::Semicolon));
        if let Some(semicolon) = semicolons.next() {
            let message = "`;` only separates indices: separate items with `⋄` or a line break";
            self.report(
                SyntaxErrorKind::MisplacedSemicolon,
                semicolon.span(),
                message.into(),
            );
            return;
        }
        let first = |form: Form| {
            let mut items = slice.items_where(move |slice| match form {
                Form::Value => slice.values > 0,
                _ => slice.members > 0,
            });
            items.find(|item| item.form() == form)
        };
        match group.role() {
            Role::Block if group.entry_count() == 0 => {
                let message = "`[ ]` needs at least one row: an empty matrix is `0 0⍴0`";
                self.report(SyntaxErrorKind::EmptyBlock, group.span(), message.into());
            }
            Role::Block => self.member_in_block(group),
            Role::List => {
                let first = first(Form::Value).map(|item| (item.span(), "the first value"));
                let pairs = slice.items_where(|slice| slice.pairs() > 0);
                for item in pairs.filter(|item| has_colon(*item)).take(limit) {
                    let message = "a list holds only values: remove the name, or name every item";
                    self.report(
                        SyntaxErrorKind::MemberInList,
                        through_colon(item),
                        message.into(),
                    )
                    .related = first.clone();
                }
            }
            _ => {
                let first =
                    first(Form::Member).map(|item| (through_colon(item), "the first member"));
                let odd = slice.items_where(|slice| slice.values + slice.malformed > 0);
                let odd = odd.filter(|item| !matches!(item.form(), Form::Empty | Form::Member));
                for item in odd.take(limit) {
                    if let Form::Malformed(member_error) = item.form() {
                        self.malformed(item, member_error);
                    } else {
                        let message = "every item of a namespace needs a name: write `name:value`";
                        self.report(
                            SyntaxErrorKind::ValueInNamespace,
                            item.span(),
                            message.into(),
                        )
                        .related = first.clone();
                    }
                }
            }
        }
    }

    fn malformed(&mut self, item: Item, member_error: MemberError) {
        let name = item.parts().first(first_colon(item)).span();
        let quoted = self.quote(name.clone());
        let (kind, span, message) = match member_error {
            MemberError::MissingName => (
                SyntaxErrorKind::MissingName,
                through_colon(item),
                "this member has no name: write one before `:`".into(),
            ),
            MemberError::MissingValue => (
                SyntaxErrorKind::MissingValue,
                item.span(),
                format!("`{quoted}` has no value: write one after `:`, on the same line"),
            ),
            MemberError::InvalidName => (
                SyntaxErrorKind::InvalidName,
                name,
                format!("`{quoted}` is not a name: a member takes one APL name, without quotes"),
            ),
            MemberError::ExtraColon => (
                SyntaxErrorKind::ExtraColon,
                item.parts()
                    .filter(is_colon)
                    .nth(1)
                    .map_or(name, Part::span),
                format!("`{quoted}` has a second `:`: separate members with `⋄` or a line break"),
            ),
        };
        self.report(kind, span, message);
    }

    fn quote(&self, span: Span) -> String {
        quote(&self.reader, span)
    }

    fn report(&mut self, kind: SyntaxErrorKind, span: Span, message: String) -> &mut SyntaxError {
        self.errors.push_mut(SyntaxError::new(kind, span, message))
    }
}

pub(crate) fn quote(reader: &Reader, span: Span) -> String {
    reader.excerpt(span, QUOTED_CHARS)
}

fn opening(group: Group) -> Span {
    group.span().start..group.inner().start
}

fn is_colon(part: &Part) -> bool {
    part.kind() == Some(TokenKind::Colon)
}

fn has_colon(item: Item) -> bool {
    matches!(item.form(), Form::Member | Form::Malformed(_))
}

fn first_colon(item: Item) -> usize {
    item.parts().take_while(|part| !is_colon(part)).count()
}

fn through_colon(item: Item) -> Span {
    item.parts().first(first_colon(item) + 1).span()
}

pub(crate) fn foreign_message(char: char) -> String {
    let code = format!("U+{:04X}", u32::from(char));
    match (char, crate::lookalike(char)) {
        ('¯', _) => "`¯` must touch the digits of a number: to negate, write `-`".into(),
        ('\u{A0}' | '\u{202F}', _) => {
            format!("this is a no-break space ({code}): use a plain space")
        }
        ('`', _) => "a backtick is not APL: finish the glyph that it starts, or remove it".into(),
        (_, Some(" ")) => format!("this blank ({code}) is not a plain space: use one"),
        (_, Some("")) => format!("an invisible character ({code}) stands here: remove it"),
        (_, Some(meant)) => format!("`{char}` ({code}) only looks like `{meant}`: write `{meant}`"),
        (_, None) => format!("`{char}` ({code}) is not APL: remove it, or put it in quotes"),
    }
}
