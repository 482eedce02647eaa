//! Steps: each application in a statement, in the order of evaluation, with what it gives.

use aplan_display::{Style, Window};
use aplan_grammar::{Role, Span, Step};
use aplan_semantics::simple_assignment;

use crate::Analysis;
use crate::preview::arrays::is_body;
use crate::preview::evaluated::{Evaluated, EvaluatedList};
use crate::preview::notes::{Assumptions, plain};

const MAX_STEPS: usize = 200;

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
}

impl Analysis {
    /// The steps of the statement at `offset`, up to the first that fails or is not known.
    pub fn steps(
        &self,
        offset: usize,
        style: Option<Style>,
    ) -> Option<EvaluatedList<EvaluationStep>> {
        let statement = self
            .stepped_statement(offset)
            .filter(|_| self.is_dyalog())?;
        let span = statement.item.span();
        // Ask only for the statement's start, so that the bodies of the dfns in it are not traced.
        let viewer = self.viewer(span.start..span.start);
        let is_inside = |inner: &Span| span.start <= inner.start && inner.end <= span.end;
        let applications = viewer.trace()?.applications.iter();
        let mut pending: Vec<(Span, Option<Span>)> = applications
            .filter(|application| is_inside(&application.span))
            .map(|application| (application.span.clone(), Some(application.function.clone())))
            .collect();
        let parts = statement.item.parts();
        let whole = simple_assignment(parts.clone()).map_or(parts, |(_, value)| value);
        let whole = viewer.finding(whole.span()).map(|_| whole.span());
        if let Some(whole) = whole.filter(|it| pending.last().is_none_or(|(last, _)| last != it)) {
            pending.push((whole, None));
        }

        let (mut list, mut notes, mut assumptions) =
            (Vec::new(), Vec::new(), Assumptions::default());
        for (span, function) in pending {
            if list.len() == MAX_STEPS {
                notes.push(format!("Only the first {MAX_STEPS} steps are shown"));
                break;
            }
            let Some(parts) = self.tree.parts_at(span.clone()) else {
                continue;
            };
            let shown = viewer.show(parts);
            assumptions.add(&shown);
            list.push(EvaluationStep {
                function: function.map_or(String::new(), |span| self.quoted(span)),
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
            "$0-1+?2×3",
            expect![[r#"
            × | 2×3 | 6
            ? | ?2×3 | ? is random"#]],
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
