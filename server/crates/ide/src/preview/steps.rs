//! Steps: each application in a statement, in the order of evaluation, with what it gives.

use aplan_array::{Unknown, View};
use aplan_display::{Style, Window, visible};
use aplan_eval::limits::MAX_LISTED_STEPS;
use aplan_eval::{Application, HOME, InnerStep, Shown, StepQuery, Viewer};
use aplan_grammar::{Role, Span, Step, span_contains};
use aplan_semantics::simple_assignment;

use crate::Analysis;
use crate::calls::{Run, call_around};
use crate::preview::arrays::is_body;
use crate::preview::evaluated::{Evaluated, EvaluatedList};
use crate::preview::notes::{Assumptions, plain};

const ROOM: Window = Window {
    height: 12,
    width: 64,
    focus: Vec::new(),
};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EvaluationStep {
    /// The source of the function or the brackets. Empty if the step applies none.
    pub function: String,
    pub evaluated: Evaluated,
    /// Whether the function is defined or derived, and so has steps of its own.
    pub enters: bool,
}

/// The steps inside another.
pub struct EnteredSteps {
    /// The source of each step that was entered, outermost first.
    pub titles: Vec<String>,
    pub steps: EvaluatedList<EvaluationStep>,
}

impl Analysis {
    /// The steps of the statement at `offset`, up to the first that fails or is not known.
    pub fn steps(
        &self,
        offset: usize,
        style: Option<Style>,
    ) -> Option<EvaluatedList<EvaluationStep>> {
        if let Some(sample) = self.sample_at(offset) {
            let code = self.sample_code(&sample);
            let viewer = self.viewer_of_sample(&sample, &code);
            let statement = code.analysis.stepped_statement(code.inner(offset))?;
            let mut steps = code.analysis.steps_of(statement, &viewer, style)?;
            let spans = steps.list.iter_mut().map(|step| &mut step.evaluated.span);
            spans
                .chain([&mut steps.span])
                .for_each(|span| *span = code.outer(span));
            return Some(steps);
        }
        let statement = self
            .stepped_statement(offset)
            .filter(|_| self.is_dyalog())?;
        // Ask only for the statement's start, so that the bodies of the dfns in it are not traced.
        let start = statement.item.span().start;
        self.steps_of(statement, &self.viewer(start..start), style)
    }

    /// The steps inside the one that `path` leads to, from the statement at `offset`.
    pub fn entered_steps(
        &self,
        offset: usize,
        path: &[usize],
        style: Option<Style>,
    ) -> Option<EnteredSteps> {
        let outer = self.steps(offset, style)?;
        let Some((first, path)) = path.split_first() else {
            return Some(EnteredSteps {
                titles: Vec::new(),
                steps: outer,
            });
        };
        let span = outer
            .list
            .get(*first)
            .filter(|it| it.enters)?
            .evaluated
            .span
            .clone();
        let here = outer.span.start..outer.span.start;
        let calls = self.trace_with_calls(here.clone(), |_| true).1;
        let (run, outermost) = match (self.sample_at(offset), call_around(&calls, &span)) {
            (Some(sample), _) => (Run::Sample(sample.comment.start), span.clone()),
            (_, Some(call)) if call.call().applications().iter().any(|it| it.span == span) => (
                call.origin.run.clone(),
                call.origin.recording.application.clone(),
            ),
            _ => (Run::Code(here), span.clone()),
        };
        let query = StepQuery {
            outermost,
            place: (HOME, span.clone()),
            path: path.to_vec(),
        };
        let found = self.evaluate(&run, Some(&query)).steps;
        (found.entered.len() == path.len() + 1).then_some(())?;
        let written = found
            .entered
            .iter()
            .rev()
            .find_map(|step| step.place.clone());
        let span = written.map_or(span, |(_, span)| span);
        let list = found
            .steps
            .iter()
            .map(|step| self.inner_step(step, &span, style));
        let steps = EvaluatedList {
            list: list.collect(),
            notes: found
                .is_cut
                .then(cut_note)
                .into_iter()
                .chain(outer.notes)
                .collect(),
            span,
        };
        let titles = found
            .entered
            .iter()
            .map(|step| visible(&step.source).into());
        Some(EnteredSteps {
            titles: titles.collect(),
            steps,
        })
    }

    /// A step that is written nowhere in this document is placed at `around`.
    fn inner_step(&self, step: &InnerStep, around: &Span, style: Option<Style>) -> EvaluationStep {
        let span = step.place.as_ref().map_or(around, |(_, span)| span).clone();
        let view = match &step.outcome {
            Ok(value) => value.clone().into(),
            Err(failure) => View::Unknown(Unknown::new("", failure.to_string())),
        };
        let shown = Shown {
            failure: step.outcome.clone().err(),
            ..Shown::known(view, step.system)
        };
        EvaluationStep {
            function: visible(&step.function).into(),
            evaluated: Evaluated {
                source: visible(&step.source).into(),
                ..self.evaluated(span, &shown, style, &ROOM)
            },
            enters: step.has_parts,
        }
    }

    fn steps_of(
        &self,
        statement: Step,
        viewer: &Viewer,
        style: Option<Style>,
    ) -> Option<EvaluatedList<EvaluationStep>> {
        let span = statement.item.span();
        // The steps of a dfn in the statement are inside the step that applies it.
        let is_own = |inner: &Span| {
            let around = self
                .statement_around(inner.start)
                .map(|step| step.item.span());
            span_contains(&span, inner) && around.as_ref() == Some(&span)
        };
        let applications = viewer.trace()?.applications.iter();
        let mut pending: Vec<(Span, Option<&Application>)> = applications
            .filter(|application| is_own(&application.span))
            .map(|application| (application.span.clone(), Some(application)))
            .collect();
        let parts = statement.item.parts();
        let whole = simple_assignment(parts.clone()).map_or(parts, |(_, value)| value);
        let whole = viewer.traced(whole.span()).map(|_| whole.span());
        if let Some(whole) = whole.filter(|it| pending.last().is_none_or(|(last, _)| last != it)) {
            pending.push((whole, None));
        }

        let (mut list, mut notes, mut assumptions) =
            (Vec::new(), Vec::new(), Assumptions::default());
        for (span, application) in pending {
            if list.len() == MAX_LISTED_STEPS {
                notes.push(cut_note());
                break;
            }
            let Some(parts) = self.tree.parts_at(span.clone()) else {
                continue;
            };
            let shown = viewer.show(parts);
            assumptions.add(&shown);
            list.push(EvaluationStep {
                function: application.map_or(String::new(), |it| self.quoted(it.function.clone())),
                enters: application.is_some_and(|it| it.has_parts),
                evaluated: self.evaluated(span, &shown, style, &ROOM),
            });
            if shown.failure.is_some() {
                break;
            }
        }
        notes.extend(assumptions.notes().iter().map(|note| plain(note)));
        (!list.is_empty()).then_some(EvaluatedList { span, list, notes })
    }

    /// The innermost statement at `offset`. A one-line dfn counts as part of the statement around
    /// it.
    fn stepped_statement(&self, offset: usize) -> Option<Step<'_>> {
        let line = |offset| self.tree.text().byte_to_line(offset);
        let is_inline = |step: &Step| {
            let span = step.group.span();
            step.group.role() == Role::Dfn && line(span.start) == line(span.end)
        };
        let path = self.tree.path_at(offset);
        (path.into_iter()).rfind(|step| is_body(step) && !is_inline(step))
    }
}

fn cut_note() -> String {
    format!("Only the first {MAX_LISTED_STEPS} steps are shown")
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::fixture::fixture;

    #[track_caller]
    fn check(marked: &str, expected: Expect) {
        let (analysis, cursor) = fixture(marked);
        let steps = analysis.steps(cursor.start, None).expect("steps");
        let lines = steps.list.iter().map(|step| {
            let evaluated = &step.evaluated;
            let problem = evaluated.error.iter().chain(&evaluated.unknown).cloned();
            let facts = Vec::from_iter(evaluated.lines.iter().cloned().chain(problem));
            let (source, function) = (&evaluated.source, &step.function);
            format!("{function} | {source} | {}", facts.join(" / "))
        });
        expected.assert_eq(&Vec::from_iter(lines.chain(steps.notes)).join("\n"));
    }

    #[test]
    fn applications_come_from_right_to_left() {
        check(
            "n←3\nr←(2×n)+$0+/⌽⍳n ⍝ sum\n1+1",
            expect![[r#"
            ⍳ | ⍳n | 1 2 3
            ⌽ | ⌽⍳n | 3 2 1
            +/ | +/⌽⍳n | 6
            × | 2×n | 6
            + | (2×n)++/⌽⍳n | 12
            Assumes ⎕IO←1"#]],
        );
    }

    #[test]
    fn brackets_and_the_items_of_a_literal_are_steps() {
        check(
            "⎕IO←0 ⋄ v←5 6 7\n(1+v[2] ⋄ -2) ⍝ $0here",
            expect![[r#"
            [2] | v[2] | 7
            + | 1+v[2] | 8
            - | -2 | ¯2
             | (1+v[2] ⋄ -2) | 8 ¯2"#]],
        );
    }

    #[test]
    fn the_steps_end_at_an_error_or_an_unknown_value() {
        check(
            "$0-1 2+2×3 4 5",
            expect![[r#"
            × | 2×3 4 5 | 6 8 10
            + | 1 2+2×3 4 5 | LENGTH ERROR: 2 items on the left, 3 on the right"#]],
        );
        check(
            "$0-1+⎕DL 2×3",
            expect![[r#"
            × | 2×3 | 6
            ⎕DL | ⎕DL 2×3 | ⎕DL is not evaluated"#]],
        );
        check(
            "$0Elsewhere 1+2",
            expect!["+ | Elsewhere 1+2 | Elsewhere has no known value here"],
        );
    }

    #[test]
    fn a_dfn_is_one_step_unless_the_cursor_is_on_a_line_of_its_own() {
        check(
            "{⍵$0×1+1}¨3+4 5",
            expect![[r#"
            + | 3+4 5 | 7 8
            {⍵×1+1}¨ | {⍵×1+1}¨3+4 5 | 14 16"#]],
        );
        check(
            "f←{\n a←2×3\n $0⍵+a-1\n}",
            expect![[r#"
            - | a-1 | 5
            + | ⍵+a-1 | ⍵ is known only in a call"#]],
        );
    }

    #[test]
    fn inside_a_train_a_dfn_goes_by_its_name() {
        let (analysis, cursor) = fixture("Twice←{2×⍵}\n$0(Twice¨,{-⍵})3 4");
        let inside = analysis
            .entered_steps(cursor.start, &[0], None)
            .expect("steps");
        let functions = inside.steps.list.iter().map(|step| step.function.as_str());
        assert_eq!(Vec::from_iter(functions), ["{-⍵}", "Twice¨", ","]);
    }

    #[test]
    fn a_condition_has_steps() {
        check(
            "∇ F\n:If 2<$01+2\n:EndIf\n∇",
            expect![[r#"
            + | 1+2 | 3
            < | 2<1+2 | 1"#]],
        );
    }

    #[test]
    fn a_long_statement_is_cut_and_says_so() {
        let (analysis, _) = fixture(&format!("{}0", "1+".repeat(300)));
        let steps = analysis.steps(0, None).expect("steps");
        assert_eq!(steps.list[199].evaluated.lines, ["200"]);
        assert_eq!(steps.notes, ["Only the first 200 steps are shown"]);
    }
}
