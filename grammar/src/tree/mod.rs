//! The parse of one version of a text.

pub(crate) mod errors;
pub(crate) mod group;
pub(crate) mod item;
pub(crate) mod reader;
pub(crate) mod slice;
pub(crate) mod storage;

use std::fmt;
use std::sync::atomic::AtomicBool;

use ropey::Rope;

use crate::lexer::Rules;
use crate::lexer::dialect;
use crate::limits::Limit;
use crate::tree::storage::chunk::StoredGroup;
use crate::{
    Dialect, FileKind, Group, Item, Part, Parts, Reader, Source, Span, SyntaxError,
    SyntaxErrorKind, Token, check,
};

/// The syntax tree of a text, with that text. Cheap to clone.
#[derive(Clone)]
pub struct Tree {
    pub(crate) text: Rope,
    pub(crate) rules: Rules,
    pub(crate) root: StoredGroup,
    pub(crate) pairing: Pairing,
    /// The limit for which the text was left unparsed, if one is the reason.
    pub(crate) past_limit: Option<Limit>,
    pub(crate) tokens_lexed: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pairing {
    Balanced,
    /// The indentation of the whole text decided which brackets pair up.
    Repaired,
    Unparsed,
}

/// One level of the way from the file to an offset.
#[derive(Clone, Copy)]
pub struct Step<'t> {
    pub group: Group<'t>,
    /// The item whose extent has the offset.
    pub item: Item<'t>,
    /// How many entries of the group come before the item.
    pub index: usize,
}

impl Tree {
    pub fn parse(text: &str, kind: FileKind) -> Self {
        Source::new(text, kind).finished_tree()
    }

    pub fn text(&self) -> &Rope {
        &self.text
    }

    pub fn reader(&self) -> Reader<'_> {
        Reader::new(&self.text)
    }

    pub fn kind(&self) -> FileKind {
        self.rules.kind
    }

    pub fn dialect(&self) -> Dialect {
        self.rules.dialect
    }

    /// The text that shows the file to be in another APL, if it is and any does.
    pub fn foreign_mark(&self) -> Option<Span> {
        let mark = (self.dialect() == Dialect::Other).then(|| dialect::foreign_mark(&self.text))?;
        mark.map(|mark| mark.span)
    }

    /// Whether the blanks that start a line may have its number in them, as in `[1] x←2`.
    pub fn has_line_numbers(&self) -> bool {
        self.rules.has_line_numbers
    }

    pub fn root(&self) -> Group<'_> {
        self.root.at(0)
    }

    /// Whether the text was left alone: plain text, a saved variable, or past a limit. The root is
    /// then empty.
    pub fn is_unparsed(&self) -> bool {
        self.pairing == Pairing::Unparsed
    }

    /// Whether the brackets do not balance, so that the indentation decided how they pair.
    pub fn is_repaired(&self) -> bool {
        self.pairing == Pairing::Repaired
    }

    /// How many tokens this parse lexed. Tests hold the cost of an edit by it.
    pub fn tokens_lexed(&self) -> usize {
        self.tokens_lexed
    }

    /// At most `limit` errors in brackets, quotes and the forms of items, in the order of the text.
    /// These leave the tree itself in doubt.
    pub fn parse_errors(&self, limit: usize) -> Vec<SyntaxError> {
        errors::find(self, limit)
    }

    /// At most `limit` parse errors, and the errors and warnings from the rest of the grammar, in the
    /// order of the text. Incomplete if `cancelled` is set.
    pub fn errors_and_warnings(&self, limit: usize, cancelled: &AtomicBool) -> Vec<SyntaxError> {
        let mut all = self.parse_errors(limit);
        all.extend(check::errors_and_warnings(self, cancelled).0);
        all.sort_by_key(|error| (error.span.start, error.is_warning, error.kind as u8));
        let line = |error: &SyntaxError| self.text.byte_to_line(error.span.start);
        all.dedup_by(|next, kept| {
            // A row of functions is one mistake.
            let are_functions = [next.kind, kept.kind] == [SyntaxErrorKind::FunctionInList; 2];
            next.span.start == kept.span.start || are_functions && line(next) == line(kept)
        });
        all
    }

    /// The first `limit` of those that are not warnings.
    pub fn errors(&self, limit: usize) -> Vec<SyntaxError> {
        let all = self
            .errors_and_warnings(limit, &AtomicBool::default())
            .into_iter();
        all.filter(|error| !error.is_warning).take(limit).collect()
    }

    /// How many items the check of the grammar reads, given what is kept from earlier versions.
    /// Tests hold the cost of an edit by it.
    pub fn items_to_check(&self) -> usize {
        check::errors_and_warnings(self, &AtomicBool::default()).1
    }

    /// The groups that `offset` is inside of, from the file inwards. An offset just before a
    /// closer is inside; one just before an opener is not.
    pub fn path_at(&self, offset: usize) -> Vec<Step<'_>> {
        let mut path = Vec::new();
        let mut next = Some(self.root());
        while let Some(step) = next.and_then(|group| group.step_at(offset)) {
            path.push(step);
            let mut nested = step.item.parts().filter_map(Part::group);
            next = nested.find(|group| group.span().start < offset && offset <= group.inner().end);
        }
        path
    }

    /// The consecutive parts that start and end as `span` does.
    pub fn parts_at(&self, span: Span) -> Option<Parts<'_>> {
        let all = self.path_at(span.start).pop()?.item.parts();
        let rest = all.after(
            all.clone()
                .position(|part| part.span().start == span.start)?,
        );
        Some(rest.first(rest.clone().position(|part| part.span().end == span.end)? + 1))
    }

    /// The token that has the byte at `offset`, or else the one that ends there.
    pub fn token_at(&self, offset: usize) -> Option<Token> {
        let item = self.path_at(offset).pop()?.item;
        let tokens = item.parts_and_comment().filter_map(Part::token);
        let touching = tokens.take_while(|token| token.start <= offset).last();
        touching.filter(|token| offset <= token.end)
    }
}

/// Every node with its place: two trees are the same if they print the same.
impl fmt::Debug for Tree {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_group(formatter, self.root(), 0)
    }
}

fn write_group(out: &mut fmt::Formatter<'_>, group: Group, indent: usize) -> fmt::Result {
    let (role, ending, flags) = (group.role(), group.ending(), group.content_flags());
    let (span, entries) = (group.span(), group.entry_count());
    writeln!(
        out,
        "{:indent$}{role:?} {span:?} {ending:?} {entries} {flags:?}",
        ""
    )?;
    for item in group.items() {
        let (form, extent, separator) = (item.form(), item.extent(), item.separator());
        writeln!(out, "{:indent$} {form:?} {extent:?} {separator:?}", "")?;
        for part in item.parts_and_comment() {
            match part {
                Part::Token(token) => {
                    writeln!(out, "{:indent$}  {:?} {:?}", "", token.kind, token.span())?;
                }
                Part::Group(group) => write_group(out, group, indent + 2)?,
            }
        }
    }
    Ok(())
}
