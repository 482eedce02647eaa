//! The statements of a function that get the values of a call, and those that it did not reach.

use aplan_grammar::{Group, Keyword, Parts, Role, Span, Tradfn, span_contains, spans_touch};
use aplan_semantics::{Action, Body, Line};

use crate::Analysis;
use crate::calls::ShownCall;

/// The function of a call.
pub(crate) enum Called<'t> {
    Dfn(Group<'t>),
    Tradfn(Box<Tradfn<'t>>),
    /// A loop that is in no function, whose run counts as a call.
    Loop,
}

impl Analysis {
    pub(crate) fn called(&self, call: &ShownCall) -> Option<Called<'_>> {
        let span = &call.call().function;
        let group = self.tree.path_at(span.start + 1).pop()?.group;
        if group.role() == Role::Dfn && group.span() == *span {
            return Some(Called::Dfn(group));
        }
        let tradfn = Tradfn::around(&self.tree, span.start);
        Some(tradfn.map_or(Called::Loop, |it| Called::Tradfn(it.into())))
    }

    pub(crate) fn is_on_one_line(&self, span: &Span) -> bool {
        let text = self.tree.text();
        text.byte_to_line(span.start) == text.byte_to_line(span.end)
    }

    /// The statements of the function of `call` that touch `span`.
    fn lines_of(&self, call: &ShownCall, span: &Span) -> Vec<Line<'_>> {
        let mut lines = match self.called(call) {
            Some(Called::Dfn(group)) => Body::of_dfn(group).lines,
            Some(Called::Tradfn(tradfn)) => Body::of_tradfn(&tradfn, &self.tree.reader()).lines,
            Some(Called::Loop) => {
                let items = self.tree.root().items_in(call.call().function.clone());
                Body::of_statements(items, &self.tree.reader()).lines
            }
            None => Vec::new(),
        };
        lines.retain(|line| spans_touch(&line.item.span(), span));
        lines
    }

    /// The last expression of each statement in `span` that `call` reached. A guard that did not
    /// hold has none. A function on one line has none either, since it gets one hint as a whole.
    pub(crate) fn reached_expressions(&self, call: &ShownCall, span: &Span) -> Vec<Parts<'_>> {
        if self.is_on_one_line(&call.call().function) {
            return Vec::new();
        }
        let lines = self.lines_of(call, span).into_iter();
        let expressions = lines.filter_map(|line| match line.action {
            Action::Branch(_) => None,
            Action::Control(ref control)
                if matches!(control.keyword, Keyword::Case | Keyword::CaseList) =>
            {
                None
            }
            _ => self.last_expression(&line),
        });
        Vec::from_iter(expressions.filter(|it| call.call().reaches(&it.span())))
    }

    fn last_expression<'t>(&self, line: &Line<'t>) -> Option<Parts<'t>> {
        let parts = match line.action.clone() {
            Action::Evaluate(parts) | Action::DefaultLeft(parts) | Action::Branch(parts) => parts,
            Action::Guard { result, .. } | Action::ErrorGuard { result, .. } => result,
            Action::Control(control) => control.code(&self.tree.reader()),
            Action::Command | Action::Nothing | Action::Malformed => return None,
        };
        (!parts.is_empty()).then_some(parts)
    }

    /// The code in `span` that `calls` did not reach, in source order.
    pub(crate) fn unreached(&self, calls: &[ShownCall], span: &Span) -> Vec<Span> {
        let mut all = Vec::new();
        for call in calls.iter().filter(|it| it.interruption().is_none()) {
            let is_reached = |span: &Span| call.call().reaches(span);
            for line in self.lines_of(call, span) {
                let code = self.last_expression(&line).map(|parts| parts.span());
                match (&line.action, code) {
                    (Action::Control(control), None) if !is_jump(control.keyword) => {}
                    (Action::Control(control), _) if !runs_code(control.keyword) => {}
                    (Action::Nothing | Action::Malformed, _) => {}
                    _ if !is_reached(&line.item.span()) => all.push(line.item.span()),
                    (_, code) => all.extend(code.filter(|code| !is_reached(code))),
                }
            }
        }
        all.sort_by_key(|span| span.start);
        all.dedup_by(|next, outer| span_contains(outer, next));
        all
    }
}

/// Whether a line with this word runs, as a declaration does not.
fn runs_code(keyword: Keyword) -> bool {
    !matches!(
        keyword,
        Keyword::Access | Keyword::Attribute | Keyword::Signature | Keyword::Implements
    )
}

fn is_jump(keyword: Keyword) -> bool {
    matches!(
        keyword,
        Keyword::Return | Keyword::Leave | Keyword::Continue
    )
}
