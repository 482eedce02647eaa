//! Results: what the top-level statements of a script give, as a notebook would show them.

use aplan_display::{Style, Window};
use aplan_eval::Viewer;
use aplan_grammar::{ContentFlags, Item, Parts, Span, Tradfn};
use aplan_semantics::simple_assignment;

use crate::Analysis;
use crate::limits::{MAX_RESULTS, MAX_RESULTS_BYTES};
use crate::preview::arrays::{computed_value, searched_part};
use crate::preview::evaluated::{Evaluated, EvaluatedList};
use crate::preview::notes::{Assumptions, plain};

const HEIGHT: usize = 200;
const WIDTH: usize = 400;

/// The width for a simple vector, whose one line an editor can wrap.
const VECTOR_WIDTH: usize = 10_000;

const LEAST_HEIGHT: usize = 8;

impl Analysis {
    /// The results of the statements that touch `span`, up to `MAX_RESULTS` of them.
    pub fn results(&self, span: Span, style: Option<Style>) -> EvaluatedList<Evaluated> {
        let mut span = searched_part(span);
        let (mut list, mut assumptions, mut bytes) = (Vec::new(), Assumptions::default(), 0);
        if !self.is_dyalog() || !self.has_results() {
            let notes = Vec::new();
            return EvaluatedList { span, list, notes };
        }
        let viewer = self.viewer(span.clone());
        for statement in self.tree.root().items_in(span.clone()) {
            if list.len() == MAX_RESULTS {
                span.end = statement.extent().start;
                break;
            }
            let Some(parts) = self.result_of(&viewer, statement) else {
                continue;
            };
            let shown = viewer.show(parts);
            let is_simple = shown
                .view
                .traits()
                .is_some_and(|it| it.depth.levels == 1 && !it.kinds.namespaces);
            let is_one_line =
                is_simple && shown.view.shape().len() == 1 && bytes < MAX_RESULTS_BYTES;
            let room = Window {
                height: if bytes < MAX_RESULTS_BYTES {
                    HEIGHT
                } else {
                    LEAST_HEIGHT
                },
                width: if is_one_line { VECTOR_WIDTH } else { WIDTH },
                focus: Vec::new(),
            };
            let evaluated = self.evaluated(statement.span(), &shown, style, &room);
            bytes += evaluated.lines.iter().map(String::len).sum::<usize>();
            assumptions.add(&shown);
            list.push(evaluated);
        }
        let notes = assumptions.notes().iter().map(|note| plain(note)).collect();
        EvaluatedList { span, list, notes }
    }

    /// The expression whose value Dyalog would print, or that is computed and assigned to a name.
    fn result_of<'t>(&self, viewer: &Viewer, statement: Item<'t>) -> Option<Parts<'t>> {
        let (parts, is_named) = match simple_assignment(statement.parts()) {
            Some((target, value)) if target.sole().is_some_and(|it| it.is('⎕')) => (value, false),
            Some(_) => (computed_value(statement)?, true),
            None => (statement.parts(), false),
        };
        let traced = viewer.traced(parts.span())?;
        let is_silent = traced.shy && !is_named && traced.outcome.is_ok();
        let is_in_function = Tradfn::around(&self.tree, parts.span().start).is_some();
        (!is_silent && !is_in_function && !statement.content_flags().any(ContentFlags::PARSE_ERROR))
            .then_some(parts)
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::fixture;

    #[test]
    fn printed_and_computed_values_are_results_and_assumptions_are_said_once() {
        let (analysis, span) = fixture(
            "nums←3 1 4\nf←{⍵+1}\nt←∘.×⍨⍳2\n⍳3 ⍝ note\nnums\n⎕←'hi'\nnums[1]←9\n1 2+nums\n⎕DL 6\n\
             ∇ G\n1+1\n∇\n↑(1 2)(3 4)\n2+(",
        );
        let results = analysis.results(span, None);
        let lines = results.list.iter().map(|result| {
            let (source, lines) = (&result.source, result.lines.join(" / "));
            format!(
                "{source} | {lines} | {:?} {:?}",
                result.error, result.unknown
            )
        });
        expect![[r#"
            t←∘.×⍨⍳2 | 1 2 / 2 4 | None None
            ⍳3 | 1 2 3 | None None
            nums | 3 1 4 | None None
            ⎕←'hi' | hi | None None
            1 2+nums |  | Some("LENGTH ERROR: 2 items on the left, 3 on the right") None
            ⎕DL 6 |  | None Some("⎕DL is not evaluated")
            ↑(1 2)(3 4) | 1 2 / 3 4 | None None
            Assumes ⎕IO←1 ⋄ ⎕ML←1"#]]
        .assert_eq(&Vec::from_iter(lines.chain(results.notes)).join("\n"));
    }

    #[test]
    fn an_answer_that_is_full_says_how_far_it_reaches() {
        let (analysis, span) = fixture(&"1+1\n".repeat(600));
        let results = analysis.results(span, None);
        assert_eq!((results.list.len(), results.span), (500, 0..2000));
    }
}
