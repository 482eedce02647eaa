//! Finds the array that a cursor offset refers to.

use aplan_eval::{Shown, Viewer, literal};
use aplan_grammar::{ContentFlags, FileKind, Part, Parts, Role, Span, Step, TokenKind};
use aplan_semantics::{BodyExpression, simple_assignment};

use super::cells::{is_constant, touches};
use super::linked::Linked;
use super::{Cursor, computed_value};
use crate::Analysis;
use crate::preview::plain_text::plain_text_view;

/// The most characters of source that title an array.
const TITLE: usize = 40;

pub(crate) struct Subject<'t> {
    /// Where the array is written or named, in the document of the request.
    pub span: Span,
    pub shown: Shown,
    pub cursor: Cursor<'t>,
}

impl Subject<'_> {
    pub fn is_known(&self) -> bool {
        self.cursor.is_known()
    }
}

impl Linked {
    /// The array in the other file, at the span of the name in this one.
    pub(crate) fn subject(&self) -> Option<Subject<'_>> {
        let (file, title) = (&self.analysis, self.title.clone());
        let whole = || file.tree.root().entry(0).map_or(0..0, |item| item.span());
        let span = self.expression.clone().unwrap_or_else(whole);
        let viewer = file.viewer(span.clone());
        let mut subject = match file.plain_text_subject(&viewer) {
            Some(plain) => plain,
            None => file.subject(&viewer, file.tree.parts_at(span)?, String::new()),
        };
        (subject.span, subject.cursor.path) = (self.span.clone(), title);
        subject.shown.outside.insert(0, self.name.clone());
        Some(subject)
    }
}

impl Analysis {
    /// The outermost literal or strand that `offset` is in.
    pub(crate) fn literal_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let path = self.tree.path_at(offset);
        let (mut found, mut is_literal) = (None, false);
        let mut inner: Option<&Step> = None;
        for step in path.iter().rev() {
            let around = strand_around(step.item.parts(), offset, inner);
            if let Some(strand) = around {
                is_literal = strand.content_flags().any(ContentFlags::NOTATION);
                found = Some((strand, step));
            }
            let is_whole = found
                .as_ref()
                .is_some_and(|(strand, _)| strand.span() == step.item.value().span());
            let role = step.group.role();
            let is_transparent = role.is_notation() || role == Role::Parenthesis;
            if is_literal && !(is_whole && is_transparent)
                || matches!(role, Role::Dfn | Role::Tradfn)
            {
                break;
            }
            inner = Some(step);
        }
        let is_one_number = |strand: &Parts| {
            strand.sole().and_then(Part::kind) == Some(TokenKind::Numbers { count: 1 })
        };
        let (strand, step) = found.filter(|(strand, _)| !is_one_number(strand))?;
        Some(self.subject(viewer, strand.clone(), self.title(step, &strand)))
    }

    /// The name, or the member path up to it, that is at `offset`.
    pub(crate) fn name_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let token = self.tree.token_at(offset)?;
        let is_name = match token.kind {
            TokenKind::Glyph('⍺' | '⍵') | TokenKind::Doubled('⍺' | '⍵') => {
                token.span().contains(&offset)
            }
            kind => matches!(kind, TokenKind::Name | TokenKind::SystemName),
        };
        if !is_name || matches!(self.tree.text().get_byte(offset), Some(b'(' | b'[')) {
            return None;
        }
        let parts = self.tree.path_at(offset).pop()?.item.parts();
        let end = parts.clone().position(|part| part.span() == token.span())? + 1;
        let all: Vec<Part> = parts.first(end).collect();
        let is_step = |pair: &&[Part]| pair[0].is('.') && pair[1].kind().is_some();
        let start = end - 2 * all.rchunks_exact(2).take_while(is_step).count();
        let path = parts.first(end).after(start.saturating_sub(1));
        viewer.traced(path.span())?;
        let title = self.tree.reader().excerpt(path.span(), TITLE);
        Some(self.subject(viewer, path, title))
    }

    /// The smallest evaluated subexpression around `offset` that is more than the token there.
    pub(crate) fn expression_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let token = self.tree.token_at(offset).map(|token| token.span());
        let spans = viewer.traced_values().map(|traced| traced.span.clone());
        let around = spans.filter(|span| span.contains(&offset) && Some(span) != token.as_ref());
        let parts = self.tree.parts_at(around.min_by_key(Span::len)?)?;
        let title = self.tree.reader().excerpt(parts.span(), TITLE);
        Some(self.subject(viewer, parts, title))
    }

    /// The statement that `offset` is in, without its target if that is a name.
    pub(crate) fn innermost_statement(
        &self,
        viewer: &Viewer,
        offset: usize,
    ) -> Option<Subject<'_>> {
        let statement = self.statement_around(offset)?.item.span();
        let is_around = |span: &Span| {
            span.contains(&offset) && statement.start <= span.start && span.end <= statement.end
        };
        let whole = viewer
            .traced_values()
            .map(|traced| traced.span.clone())
            .find(is_around)?;
        let parts = self.tree.parts_at(whole)?;
        let value = simple_assignment(parts.clone()).map_or(parts, |(_, value)| value);
        let title = self.tree.reader().excerpt(value.span(), TITLE);
        viewer
            .traced(value.span())
            .map(|_| self.subject(viewer, value, title))
    }

    /// The innermost statement that `offset` is in, or in the comment after.
    pub(crate) fn statement_around(&self, offset: usize) -> Option<Step<'_>> {
        self.tree.path_at(offset).into_iter().rfind(is_body)
    }

    /// The statement's result, if `offset` is past its end and the result is computed and known.
    /// There the result matters more than the last operand.
    pub(crate) fn result_before(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let step = (self.statement_around(offset)).filter(|step| step.item.span().end <= offset)?;
        let is_in_path = |part: Part| part.is('.') || part.kind() == Some(TokenKind::Name);
        let parts = computed_value(step.item).filter(|parts| !parts.clone().all(is_in_path))?;
        Some(self.value_of(viewer, &step, parts)).filter(Subject::is_known)
    }

    /// The value of the statement at `offset`, or of the only one in an array file.
    pub(crate) fn statement_at(&self, viewer: &Viewer, offset: usize) -> Option<Subject<'_>> {
        let root = self.tree.root();
        let step = match self.tree.kind() {
            FileKind::Array => root.step_at(root.entry(0)?.span().start)?,
            _ => root.step_at(offset)?,
        };
        let parts =
            simple_assignment(step.item.parts()).map_or(step.item.parts(), |(_, value)| value);
        (!parts.is_empty()).then(|| self.value_of(viewer, &step, parts))
    }

    /// The subject for `value`, which is the whole statement at `step` or all that it assigns.
    fn value_of<'t>(&'t self, viewer: &Viewer, step: &Step, value: Parts<'t>) -> Subject<'t> {
        let mut title = self.title(step, &value);
        if title.is_empty() && computed_value(step.item).is_some() {
            title = self.tree.reader().excerpt(value.span(), TITLE);
        }
        self.subject(viewer, value, title)
    }

    /// The array that a plain-text file stands for.
    pub(crate) fn plain_text_subject(&self, viewer: &Viewer) -> Option<Subject<'_>> {
        let FileKind::PlainText(form) = self.tree.kind() else {
            return None;
        };
        let text = self.tree.text();
        let view = plain_text_view(text, form)?;
        let shown = Shown::known(view, self.settings.system());
        let cursor = self.cursor(viewer, &shown, self.file_name.clone(), None);
        Some(Subject {
            span: 0..text.len_bytes(),
            shown,
            cursor,
        })
    }

    fn subject<'t>(&'t self, viewer: &Viewer, parts: Parts<'t>, title: String) -> Subject<'t> {
        let shown = viewer.show(parts.clone());
        let origin = viewer
            .traced(parts.span())
            .and_then(|traced| traced.origin.clone());
        let origin = origin.filter(|_| literal(parts.clone()).is_none());
        let written = origin
            .and_then(|span| self.tree.parts_at(span))
            .unwrap_or(parts.clone());
        Subject {
            span: parts.span(),
            cursor: self.cursor(viewer, &shown, title, Some(written)),
            shown,
        }
    }

    pub(crate) fn cursor<'t>(
        &'t self,
        viewer: &Viewer,
        shown: &Shown,
        title: String,
        parts: Option<Parts<'t>>,
    ) -> Cursor<'t> {
        let (view, origin) = (shown.view.clone(), shown.system.io as usize);
        Cursor::new(
            view,
            title,
            parts,
            viewer.clone(),
            self.tree.reader(),
            origin,
        )
    }

    /// The name that `value` is assigned to in the item of `step`, or else an empty string.
    fn title(&self, step: &Step, value: &Parts) -> String {
        let (parts, span) = (step.item.parts(), value.span());
        if self.tree.kind() == FileKind::Array
            && step.group.role() == Role::File
            && parts.span() == span
        {
            return self.file_name.clone();
        }
        let Some(statement) =
            BodyExpression::in_item(&self.tree, step, span.start).map(|it| it.parts)
        else {
            return String::new();
        };
        let target = simple_assignment(statement).filter(|(_, assigned)| assigned.span() == span);
        target.map_or(String::new(), |(target, _)| {
            self.tree.reader().excerpt(target.span(), TITLE)
        })
    }
}

/// Whether the items of the step's group are statements.
pub(crate) fn is_body(step: &Step) -> bool {
    matches!(step.group.role(), Role::File | Role::Dfn | Role::Tradfn)
}

/// The strand of constants that touches `offset`. `inner` is the group around the offset, if any.
fn strand_around<'t>(parts: Parts<'t>, offset: usize, inner: Option<&Step>) -> Option<Parts<'t>> {
    let all: Vec<Part> = parts.clone().collect();
    let at = match inner {
        Some(step) => all
            .iter()
            .position(|part| part.span() == step.group.span())?,
        None => all.iter().rposition(|part| touches(&part.span(), offset))?,
    };
    if !is_constant(all[at]) {
        return None;
    }
    let is_indexed = |index: usize| {
        all.get(index + 1).is_some_and(|next| {
            next.is('.')
                || next
                    .group()
                    .is_some_and(|group| group.role() == Role::Index)
        })
    };
    let joins = |index: &usize| is_constant(all[*index]) && !is_indexed(*index);
    if is_indexed(at) {
        return Some(parts.first(at + 1).after(at));
    }
    let start = at - (0..at).rev().take_while(joins).count();
    let end = at + (at..all.len()).take_while(joins).count();
    Some(parts.first(end).after(start))
}
