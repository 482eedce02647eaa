//! The statements that give a file its structure, and which of them belong to each function.

use crate::{
    ContentFlags, Control, Form, Item, Keyword, Part, Parts, Reader, Span, Statement, TokenKind,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BlockMarker {
    pub kind: BlockMarkerKind,
    start: u32,
    end: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BlockMarkerKind {
    Header,
    Del,
    Locals,
    Word(Keyword),
    UnknownWord,
    /// A name that is spelt like a control word, and may have lost its colon.
    BareWord(Keyword),
    /// A statement that may hide a control word: in a string that is not closed, or after a lost `⋄`.
    Damage,
    /// One or more functions that [`take_functions`] has taken.
    Functions,
}

impl BlockMarker {
    pub fn new(kind: BlockMarkerKind, span: Span) -> Self {
        let (start, end) = (span.start as u32, span.end as u32);
        Self { kind, start, end }
    }

    pub fn of(item: Item, statement: &Statement, reader: &Reader) -> Option<Self> {
        let is_unclosed = |part: Part| part.kind().is_some_and(TokenKind::is_unclosed);
        let kind = match statement {
            Statement::Header(_) => BlockMarkerKind::Header,
            Statement::Del => BlockMarkerKind::Del,
            _ if item.content_flags().any(ContentFlags::PARSE_ERROR)
                && item.parts().any(is_unclosed) =>
            {
                BlockMarkerKind::Damage
            }
            Statement::Code(parts) | Statement::Control(Control { rest: parts, .. })
                if matches!(item.form(), Form::Member | Form::Malformed(_))
                    && has_keyword(parts.clone(), reader) =>
            {
                BlockMarkerKind::Damage
            }
            Statement::Locals(_) => BlockMarkerKind::Locals,
            Statement::Control(control) => BlockMarkerKind::Word(control.keyword),
            Statement::UnknownWord(_) => BlockMarkerKind::UnknownWord,
            Statement::Code(code) => {
                let mut parts = code.clone();
                let name = parts
                    .next()
                    .filter(|first| first.kind() == Some(TokenKind::Name))?;
                let is_assigned = parts.next().is_some_and(|next| next.is('←'));
                let keyword =
                    (!is_assigned).then(|| Keyword::named(&reader.text(name.span())))??;
                keyword
                    .opens_or_closes()
                    .then_some(BlockMarkerKind::BareWord(keyword))?
            }
            Statement::Empty | Statement::Command => return None,
        };
        Some(Self::new(kind, item.span()))
    }

    /// Of the statement.
    pub fn span(self) -> Span {
        self.start as usize..self.end as usize
    }

    pub fn moved(self, place: impl Fn(usize) -> usize) -> Self {
        Self::new(
            self.kind,
            place(self.start as usize)..place(self.end as usize),
        )
    }

    fn is_of_script(&self) -> bool {
        match self.kind {
            BlockMarkerKind::Word(Keyword::Opens(kind) | Keyword::Ends(Some(kind))) => {
                kind.is_of_script()
            }
            kind => kind == BlockMarkerKind::Word(Keyword::Field),
        }
    }
}

fn has_keyword(parts: Parts, reader: &Reader) -> bool {
    parts.clone().zip(parts.after(1)).any(|(colon, word)| {
        colon.kind() == Some(TokenKind::Colon)
            && word.kind() == Some(TokenKind::Name)
            && Keyword::named(&reader.text(word.span())).is_some_and(Keyword::opens_or_closes)
    })
}

pub(crate) struct Function<'l> {
    pub header: BlockMarker,
    pub body: &'l [BlockMarker],
    pub del: Option<BlockMarker>,
    /// Where the statement after it starts, if it has no `∇` and one follows.
    pub next: Option<usize>,
}

/// Gives `take` each function that ends among `markers`, and returns the others. A function that
/// is still open ends only if they are the last of their group.
///
/// The result may be joined to those of the neighbouring statements and passed here again.
pub(crate) fn take_functions(
    markers: &[BlockMarker],
    are_last: bool,
    mut take: impl FnMut(Function),
) -> Vec<BlockMarker> {
    use BlockMarkerKind::{Del, Functions, Header};
    let (mut left, mut rest) = (Vec::<BlockMarker>::new(), markers);
    while let Some((&first, after)) = rest.split_first() {
        let mut kept = first;
        rest = after;
        if first.kind == Header {
            let stop = after
                .iter()
                .position(|it| matches!(it.kind, Header | Del | Functions));
            if stop.is_none() && !are_last {
                left.push(first);
                left.extend(after);
                break;
            }
            let del = stop.map(|at| after[at]).filter(|stop| stop.kind == Del);
            let mut body = &after[..stop.unwrap_or(after.len())];
            if del.is_none() {
                body = &body[..body
                    .iter()
                    .position(BlockMarker::is_of_script)
                    .unwrap_or(body.len())];
            }
            rest = &after[body.len() + usize::from(del.is_some())..];
            let next = rest.first().map(|next| next.span().start);
            take(Function {
                header: first,
                body,
                del,
                next,
            });
            kept.kind = Functions;
        }
        if kept.kind != Functions || left.last().is_none_or(|last| last.kind != Functions) {
            left.push(kept);
        }
    }
    left
}
