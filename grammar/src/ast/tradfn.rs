//! Where a tradfn begins and ends, and what its header names.

use super::statement::is_del;
use crate::limits::MAX_SEARCHED_DELS;
use crate::syntax::header;
use crate::{
    ContentFlags, FileKind, Group, Header, Item, Part, Parts, Role, Span, TokenKind, Tree,
};

/// The most parts that a header has before its locals, as in `r←x Name y`.
const MAX_HEADER_PARTS: usize = 5;

#[derive(Clone)]
pub struct Tradfn<'t> {
    /// The file, or the `(∇ … ∇)`, whose items are its lines.
    pub group: Group<'t>,
    pub header_item: Item<'t>,
    pub header: Header,
    /// From the header to the closing `∇`.
    pub span: Span,
    /// The lines between the header with its locals and the closing `∇`.
    pub body: Span,
}

impl<'t> Tradfn<'t> {
    /// The innermost tradfn that has `offset`.
    pub fn around(tree: &'t Tree, offset: usize) -> Option<Self> {
        let groups = tree
            .path_at(offset)
            .into_iter()
            .rev()
            .map(|step| step.group);
        let mut holders = groups.filter(|group| matches!(group.role(), Role::File | Role::Tradfn));
        holders.find_map(|group| Self::within(tree, group, offset))
    }

    /// The tradfn that has `offset`, of those whose lines are items of `group`.
    pub fn within(tree: &'t Tree, group: Group<'t>, offset: usize) -> Option<Self> {
        let mut dels = group
            .slice()
            .holding_before(ContentFlags::DEL, offset + 1)
            .take(MAX_SEARCHED_DELS);
        let is_passed = |item: &Item| item.parts().len() > 1 || item.span().end < offset;
        let item = match dels.find(|item| starts_with_del(*item) && is_passed(item)) {
            Some(item) => item,
            None => group.entry(0)?,
        };
        let tradfn = Self::starting_at(tree, group, item)?;
        (item.extent().start <= offset && offset <= tradfn.span.end).then_some(tradfn)
    }

    /// The tradfn whose header is `item` of `group`.
    pub fn starting_at(tree: &'t Tree, group: Group<'t>, item: Item<'t>) -> Option<Self> {
        let opens_file = || {
            may_be_one_function(tree, group)
                && group
                    .entry(0)
                    .is_some_and(|first| first.extent() == item.extent())
        };
        let mut header = match starts_with_del(item) {
            true if group.role() != Role::Dfn => read_header(item.parts().after(1))?,
            false if opens_file() => read_header(item.parts())?,
            _ => return None,
        };
        let mut body = item.extent().end..group.inner().end;
        let mut end = body.end;
        let mut lines = group.items_from(item.extent().start);
        lines.next();
        for line in lines.clone().filter(|line| !line.parts().is_empty()) {
            if line.parts().next().and_then(Part::kind) != Some(TokenKind::Semicolon) {
                break;
            }
            header.locals.extend(line.parts().filter_map(name));
            body.start = line.extent().end;
        }
        if let Some(del) = lines
            .holding(ContentFlags::DEL)
            .find(|line| starts_with_del(*line))
        {
            body.end = del.extent().start;
            end = if del.parts().len() == 1 {
                del.span().end
            } else {
                body.end - 1
            };
        }
        Some(Self {
            group,
            header_item: item,
            header,
            span: item.span().start..end,
            body,
        })
    }

    /// The items of the [body](Self::body).
    pub fn lines(&self) -> impl Iterator<Item = Item<'t>> + Clone + use<'t> {
        let Span { start, end } = self.body;
        let items = self.group.items_from(start);
        let items = items.take_while(move |item| item.extent().start < end);
        items.filter(move |item| item.extent().start >= start)
    }

    pub fn has_dels(&self) -> bool {
        starts_with_del(self.header_item)
    }
}

/// Whether `group` is a file whose first line may be a header without `∇`. An `.apl` file mostly
/// holds statements, so there the line must have locals, which no statement has.
pub fn may_be_one_function(tree: &Tree, group: Group) -> bool {
    let has_locals = |line: Item| {
        let is_semicolon = |part: Part| part.kind() == Some(TokenKind::Semicolon);
        line.parts().take(MAX_HEADER_PARTS + 1).any(is_semicolon) && Header::of_line(line).is_some()
    };
    match tree.kind() {
        _ if group.role() != Role::File => false,
        FileKind::Function | FileKind::Dyalog => true,
        FileKind::AnyApl => group.entry(0).is_some_and(has_locals),
        _ => false,
    }
}

impl Header {
    /// What `line` would name if it were a header without `∇`.
    pub fn of_line(line: Item) -> Option<Self> {
        read_header(line.parts())
    }
}

/// A mistake among the locals hides none of them, so that names are still found while it is typed.
fn read_header(parts: Parts) -> Option<Header> {
    let parts = Vec::from_iter(parts);
    let (mut header, rest) = header::parse(&parts)?;
    let is_among_locals =
        |first: &Part| !header.locals.is_empty() || first.kind() == Some(TokenKind::Semicolon);
    rest.first().is_none_or(is_among_locals).then_some(())?;
    header.locals.extend(rest.iter().copied().filter_map(name));
    Some(header)
}

fn name(part: Part) -> Option<crate::Token> {
    (part.token()).filter(|token| matches!(token.kind, TokenKind::Name | TokenKind::SystemName))
}

fn starts_with_del(item: Item) -> bool {
    item.parts().next().is_some_and(is_del)
}
