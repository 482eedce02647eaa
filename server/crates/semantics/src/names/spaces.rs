//! The namespace that a statement of the file runs in.

use std::convert::Infallible;

use aplan_grammar::{
    ContentFlags, Contents, Control, Item, Keyword, Reader, Slice, Span, Statement, StructureKind,
    TokenKind, Tree,
};

use crate::limits::MAX_SCRIPT_DEPTH;

/// Within this many bytes, scanning forward is quicker than descending from the root.
const NEAR: usize = 4096;

/// The net effect of a run of statements on the current namespace. Runs combine with `append`.
/// Offsets are relative to the start of the run.
#[derive(Clone, Default)]
pub struct Spaces {
    /// How many scripts the run closes that were opened before it.
    closed: usize,
    /// The names of the `:Namespace`, `:Class` and `:Interface` blocks left open, outermost first.
    pub open: Vec<Span>,
    /// Whether a function starts or ends in the run, which cancels any earlier `:With` or `⎕CS`.
    has_del: bool,
    /// These three cover the statements after the last `∇`: the kinds of earlier control structures that
    /// they end (`None` for any), which they leave open, and whether they call `⎕CS`.
    ended: Vec<Option<StructureKind>>,
    structures: Vec<StructureKind>,
    switches: bool,
}

/// The state at the statement last queried, kept because queries mostly move forward.
#[derive(Default)]
pub(super) struct Cursor {
    statement: Span,
    spaces: Spaces,
}

impl Cursor {
    pub fn move_to(&mut self, tree: &Tree, offset: usize, reader: &Reader) -> &Spaces {
        if !self.statement.contains(&offset) {
            if !(self.statement.start..self.statement.end + NEAR).contains(&offset) {
                self.spaces = Spaces::before(tree.root().slice(), offset, reader);
                self.statement = offset..offset;
            }
            for item in tree.root().items_from(self.statement.start) {
                self.statement = item.extent();
                if !is_past(&item, offset) {
                    break;
                }
                self.spaces.append(&Spaces::of(item, 0, reader), 0);
            }
        }
        &self.spaces
    }
}

fn is_past(item: &Item, offset: usize) -> bool {
    item.separator().is_some() && item.extent().end <= offset
}

impl Spaces {
    /// Whether the current namespace is known only at run time.
    pub fn is_switched(&self) -> bool {
        self.switches
            || self.structures.contains(&StructureKind::With)
            || self.open.len() == MAX_SCRIPT_DEPTH
    }

    fn before(slice: Slice, offset: usize, reader: &Reader) -> Self {
        let (start, mut spaces) = (slice.span().start, Self::default());
        match slice.contents() {
            Contents::Slices(slices) => {
                for inner in slices.take_while(|inner| inner.span().start < offset) {
                    let next = match inner.span().end < offset {
                        true => Self::whole(inner, reader),
                        false => Self::before(inner, offset, reader),
                    };
                    spaces.append(&next, inner.span().start - start);
                }
            }
            Contents::Items(items) => {
                for item in items.take_while(|item| is_past(item, offset)) {
                    spaces.append(&Self::of(item, start, reader), 0);
                }
            }
        }
        spaces
    }

    fn whole(slice: Slice, reader: &Reader) -> Self {
        let compute = || Ok::<_, Infallible>(Self::before(slice, usize::MAX, reader));
        let Ok(spaces) = slice.cached(compute);
        spaces
    }

    fn of(item: Item, origin: usize, reader: &Reader) -> Self {
        let mut spaces = Self::default();
        match Statement::of(item, reader) {
            Statement::Control(control @ Control { keyword, .. }) => match keyword {
                Keyword::Opens(kind) if kind.is_space() => {
                    let name = control.names(reader).pop();
                    let name = name.map_or(0..0, |name| name.start - origin..name.end - origin);
                    spaces.open.push(name);
                }
                Keyword::Ends(Some(kind)) if kind.is_space() => spaces.closed = 1,
                Keyword::Opens(kind) => spaces.structures.push(kind),
                Keyword::Ends(kind) => spaces.ended.push(kind),
                _ => spaces.ended.extend(keyword.is_closer().then_some(None)),
            },
            Statement::Header(_) | Statement::Del => spaces.has_del = true,
            _ if item.content_flags().any(ContentFlags::SYSTEM_NAME) => {
                let mut system = item
                    .parts()
                    .filter(|part| part.kind() == Some(TokenKind::SystemName));
                spaces.switches =
                    system.any(|name| reader.text(name.span()).eq_ignore_ascii_case("⎕CS"));
            }
            _ => {}
        }
        spaces
    }

    /// Ends the innermost structure of this kind, and any in it that were never closed.
    fn end(&mut self, kind: Option<StructureKind>) {
        let is_ended = |open: &StructureKind| kind.is_none_or(|kind| kind == *open);
        match self.structures.iter().rposition(is_ended) {
            Some(open) => self.structures.truncate(open),
            None => {
                self.structures.clear();
                self.ended
                    .extend((self.ended.len() < MAX_SCRIPT_DEPTH).then_some(kind));
            }
        }
    }

    fn append(&mut self, next: &Self, shift: usize) {
        let matched = next.closed.min(self.open.len());
        self.open.truncate(self.open.len() - matched);
        self.closed += next.closed - matched;
        let shifted = next
            .open
            .iter()
            .map(|name| name.start + shift..name.end + shift);
        self.open.extend(shifted);
        self.open.truncate(MAX_SCRIPT_DEPTH);
        if next.has_del {
            self.switches = false;
            self.ended.clear();
            self.structures.clear();
        }
        next.ended.iter().for_each(|&kind| self.end(kind));
        self.structures.extend(&next.structures);
        self.structures.truncate(MAX_SCRIPT_DEPTH);
        self.switches |= next.switches;
        self.has_del |= next.has_del;
    }
}
