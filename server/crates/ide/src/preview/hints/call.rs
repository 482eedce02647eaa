//! The hints that a call gives a function: which call it is, the arguments, the turn of each loop
//! and the value of each statement.
//!
//! ```text
//! Safe←{ «Safe ⊃rows, call 2 of 6» ⍵ is 7 6 4
//!     steps←2-/⍵ ⇒ 1 2
//! ```

use aplan_array::{Value, View};
use aplan_display::{counted, one_line};
use aplan_eval::{Cause, Failure, RecordedLoop};
use aplan_grammar::{Control, Parts, Sample, Span, TokenKind, spans_touch};
use aplan_semantics::simple_assignment;

use super::{Hint, Hinter, VALUE_WIDTH, tooltip};
use crate::calls::{Run, ShownCall, turn_of};
use crate::preview::arrays::{Called, computed};
use crate::preview::notes::plain;
use crate::preview::summary::brief;

/// The room for the value of one argument.
const ARGUMENT_WIDTH: usize = 28;

impl<'t> Hinter<'t> {
    pub(super) fn call(&mut self, shown: &ShownCall) {
        let (analysis, call) = (self.analysis, shown.call());
        if !spans_touch(&call.function, &self.span) {
            return;
        }
        self.heading(shown);
        call.loops.iter().for_each(|it| self.turn(it));
        for code in analysis.reached_expressions(shown, &self.span) {
            let end = code.span().end;
            let is_loop = |it: &RecordedLoop| it.item.is_some() && it.repeated.start == end;
            if !call.loops.iter().any(is_loop) {
                self.statement(code);
            }
        }
        let last = analysis.statement_around(call.resumed_at.unwrap_or(call.last_statement));
        if let (Some(failure), Some(last)) = (shown.interruption(), last)
            && !analysis.is_on_one_line(&call.function)
        {
            self.unknown(last.item.span().end, failure);
        }
    }

    fn heading(&mut self, shown: &ShownCall) {
        let (analysis, call) = (self.analysis, shown.call());
        let is_one_line = analysis.is_on_one_line(&call.function);
        let (offset, facts) = match analysis.called(shown) {
            Some(Called::Dfn(_)) => {
                let arguments = [("⍺", &call.left), ("⍵", &call.right)].into_iter();
                let facts = arguments.filter_map(|(name, it)| Some(self.fact(name, it.as_ref()?)));
                let offset = match is_one_line {
                    true => self.end_of_definition(&call.function),
                    false => Some(call.function.start + 1),
                };
                (offset, Vec::from_iter(facts))
            }
            Some(Called::Tradfn(tradfn)) => {
                let named = |name: &aplan_grammar::Token| {
                    let value = self.viewer.traced(name.span())?.outcome.as_ref().ok()?;
                    Some(self.fact(&analysis.tree.reader().text(name.span()), value))
                };
                let facts = tradfn.header.arguments.iter().filter_map(named).collect();
                (Some(tradfn.header_item.span().end), facts)
            }
            Some(Called::Loop) | None => return,
        };
        let Some(offset) = offset.filter(|offset| self.is_wanted(*offset)) else {
            return;
        };
        let origin = &shown.origin;
        // The application shows its own source, to a dfn that is written in it.
        let is_named = !shown.is_inner
            && (matches!(origin.run, Run::Caller(..))
                || !origin.recording.application.contains(&call.function.start));
        let source = is_named.then(|| plain(&origin.source));
        let which = Vec::from_iter(source.into_iter().chain(shown.ordinal())).join(", ");
        let which = (!which.is_empty()).then(|| format!("«{which}»"));
        let mut label = Vec::from_iter(which.into_iter().chain([facts.join(", ")]));
        let mut error = None;
        match &call.result {
            Ok(Some(result)) if is_one_line => {
                label.push(format!("⇒ {}", self.short(result, VALUE_WIDTH)))
            }
            Err(failure) if let (Cause::Error(kind), true) = (failure.cause, is_one_line) => {
                label.push(format!("⇒ {}", kind.name()));
                error = Some(plain(&failure.to_string()));
            }
            _ => {}
        }
        label.retain(|part| !part.is_empty());
        self.hints.push(Hint {
            tooltip: Some(plain(&shown.note(&call.function))),
            error,
            ..Hint::new(offset, label.join(" "))
        });
    }

    /// The end of the statement that defines a function with the one-line dfn at `span`. A dfn that
    /// is applied where it stands gets no hint, and nor do several in one statement.
    fn end_of_definition(&self, span: &Span) -> Option<usize> {
        let code = self.analysis.statement_around(span.start)?.item.parts();
        let value = simple_assignment(code.clone()).map_or(code, |(_, value)| value);
        (value.span() == *span).then_some(span.end)
    }

    fn turn(&mut self, it: &RecordedLoop) {
        let tree = &self.analysis.tree;
        let Some(item) = tree.path_at(it.start).pop().map(|step| step.item) else {
            return;
        };
        let names = Control::of(item, &tree.reader()).map(|control| {
            let is_name = |part: &aplan_grammar::Part| part.kind() != Some(TokenKind::Colon);
            let count = control.rest.clone().take_while(is_name).count();
            tree.reader().text(control.rest.first(count).span())
        });
        let fact = names
            .zip(it.item.as_ref())
            .map(|(names, item)| self.fact(&names, item));
        let turn = turn_of(it).map(|turn| format!("«{turn}»"));
        let label = Vec::from_iter(turn.into_iter().chain(fact)).join(" ");
        if !label.is_empty() && self.is_wanted(item.span().end) {
            self.hints.push(Hint::new(item.span().end, label));
        }
    }

    fn statement(&mut self, code: Parts<'t>) {
        let variable = self.modified_variable(&code);
        let shown = variable.clone().map(|name| self.viewer.show(name));
        match (variable, &shown) {
            (Some(name), Some(shown)) if let View::Known(value) = &shown.view => {
                let name = self.analysis.tree.reader().text(name.span());
                let label = format!("⇒ {}", self.fact(&name, value));
                if self.is_wanted(code.span().end) {
                    self.push(code.span().end, Some(label), tooltip(shown));
                }
            }
            _ => computed(code)
                .into_iter()
                .for_each(|it| self.value(it, true)),
        }
    }

    /// The `r` of `r,←x`, whose new value says more than that of `x`.
    fn modified_variable(&self, code: &Parts<'t>) -> Option<Parts<'t>> {
        let traced = self.viewer.traced(code.span())?;
        let name = code.first(1).sole()?.kind() == Some(TokenKind::Name);
        let function = code.after(1).take_while(|part| !part.is('←'));
        let glyphs = Vec::from_iter(
            function
                .map(|part| matches!(part.kind(), Some(TokenKind::Glyph(glyph)) if glyph != '.')),
        );
        let is_modified =
            (1..code.len() - 1).contains(&glyphs.len()) && glyphs.iter().all(|it| *it);
        (name && is_modified && traced.shy && traced.outcome.is_ok()).then(|| code.first(1))
    }

    fn fact(&self, name: &str, value: &Value) -> String {
        format!("{name} is {}", self.short(value, ARGUMENT_WIDTH))
    }

    fn short(&self, value: &Value, width: usize) -> String {
        let view = value.clone().into();
        let line = one_line(&view, self.analysis.settings.precision, width);
        match value.shape() {
            _ if line.complete => line.text,
            [length] => format!("{} ({})", line.text, counted(*length, "item")),
            _ => format!("‹{}›", brief(&view)),
        }
    }

    /// Says why the statement that ends at `offset` has no value, unless that is an error.
    pub(super) fn unknown(&mut self, offset: usize, failure: &Failure) {
        if matches!(failure.cause, Cause::Unknown | Cause::Exhausted) && self.is_wanted(offset) {
            let reason = plain(&failure.to_string());
            self.hints.push(Hint {
                tooltip: Some(reason.clone()),
                unknown: Some(reason.clone()),
                ..Hint::new(offset, format!("«unknown: {reason}»"))
            });
        }
    }

    /// The result of a sample whose output is not written below it.
    pub(super) fn sample(&mut self, sample: &Sample) {
        let end = sample.expression.end;
        if !self.is_wanted(end) {
            return;
        }
        let code = self.analysis.sample_code(sample);
        let mut inner = Hinter {
            analysis: &code.analysis,
            viewer: self.analysis.viewer_of_sample(sample, &code),
            span: code.code.clone(),
            hints: Vec::new(),
            items_left: 0,
        };
        let statements = code.analysis.tree.root().items_in(code.code.clone());
        let last = statements
            .filter(|it| it.span().end == code.code.end)
            .last();
        let Some(last) = last.map(|it| it.parts()) else {
            return;
        };
        computed(last.clone())
            .into_iter()
            .for_each(|it| inner.value(it, true));
        if let Some(Err(failure)) = inner
            .viewer
            .traced(last.span())
            .map(|it| it.outcome.clone())
        {
            inner.unknown(code.code.end, &failure);
        }
        let is_news = |hint: &Hint| sample.output.is_empty() || hint.unknown.is_some();
        let hints = inner.hints.into_iter().filter(is_news);
        self.hints.extend(hints.map(|hint| Hint {
            offset: end,
            ..hint
        }));
    }
}
