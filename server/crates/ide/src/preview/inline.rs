//! Inline previews: the displays that an editor draws beside or under the code in view.

use std::cmp::Reverse;

use aplan_array::View;
use aplan_display::{Style, Window, window};
use aplan_eval::literal;
use aplan_grammar::{ContentFlags, Role, Span, span_contains};

use crate::Analysis;
use crate::calls::{ShownCall, call_around};
use crate::limits::MAX_INLINE_PREVIEWS;
use crate::preview::arrays::{Site, computed};
use crate::preview::hints::fits_hint;
use crate::preview::notes::{Assumptions, plain};
use crate::preview::summary::{is_flat, summary_of};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    pub span: Span,
    pub summary: String,
    pub lines: Vec<String>,
    /// True for what a statement computes, and false for a literal.
    pub is_result: bool,
    /// The assumptions that no earlier preview has stated. `lines` leave room for these.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Previews {
    pub list: Vec<Preview>,
    /// The code that the calls in view did not reach.
    pub unreached: Vec<Span>,
}

impl Analysis {
    /// The previews of the outermost literals and the results that touch `span` and whose displays
    /// have several lines. A namespace would only repeat its source, so the literals in it are
    /// previewed instead. A result in a function gets none if its hint has the whole of it, and with
    /// `has_hints` neither does one at the top level.
    pub fn previews(
        &self,
        span: Span,
        style: Option<Style>,
        height: usize,
        width: usize,
        has_hints: bool,
    ) -> Previews {
        let (sites, searched) = self.sites(span);
        let (viewer, calls) = self.hinted_viewer(searched.clone());
        let parts_of = |site| match site {
            Site::Literal(parts, _) | Site::Result(parts) => parts,
        };
        let reached = (calls.iter()).flat_map(|call| self.reached_expressions(call, &searched));
        let in_calls = reached.filter_map(computed);
        let mut pending = Vec::from_iter(sites.into_iter().map(parts_of).chain(in_calls));
        pending.sort_by_key(|parts| (parts.span().start, Reverse(parts.span().end)));
        pending.dedup_by_key(|parts| parts.span());
        pending.reverse();
        let (mut previews, mut shown_up_to) = (Vec::new(), 0);
        let mut assumptions = Assumptions::default();
        while let Some(parts) = pending
            .pop()
            .filter(|_| previews.len() < MAX_INLINE_PREVIEWS)
        {
            if parts.span().end <= shown_up_to {
                continue;
            }
            if let Some(namespace) =
                literal(parts.clone()).filter(|group| group.role() == Role::Namespace)
            {
                let values = namespace
                    .items_in(searched.clone())
                    .map(|member| member.value());
                let start = pending.len();
                pending.extend(
                    values.filter(|value| value.content_flags().any(ContentFlags::NOTATION)),
                );
                pending[start..].reverse();
                continue;
            }
            let shown = viewer.show(parts.clone());
            // With unknown items, the display would only repeat the source.
            if shown.view.traits().is_none() {
                continue;
            }
            let is_result = literal(parts.clone()).is_none() && !parts.content_flags().only_data();
            // The statements of a dfn that is applied where it stands have previews of their own.
            let has_statements = |call: &ShownCall| {
                span_contains(&parts.span(), &call.call().function)
                    && !self.is_on_one_line(&call.call().function)
            };
            if !calls.iter().any(has_statements) {
                shown_up_to = parts.span().end;
            }
            let is_hinted = self.settings.hints.values
                && (has_hints || call_around(&calls, &parts.span()).is_some());
            if !is_result && is_lone_item(&shown.view)
                || is_result && is_hinted && fits_hint(&shown)
            {
                continue;
            }
            let options = self.display_options(&shown, &shown.view, style, None);
            let drawn = |height| {
                let frame = Window {
                    height,
                    width,
                    focus: Vec::new(),
                };
                window(&shown.view, &options, &frame).lines
            };
            let mut lines = drawn(height);
            if lines.len() < 2 {
                continue;
            }
            let notes = assumptions.add(&shown).notes();
            if lines.len() + notes.len() > height {
                lines = drawn(height.saturating_sub(notes.len()));
            }
            previews.push(Preview {
                span: parts.span(),
                summary: summary_of(&shown),
                lines,
                is_result,
                notes: notes.iter().map(|note| plain(note)).collect(),
            });
        }
        previews.sort_by_key(|preview| preview.span.end);
        Previews {
            list: previews,
            unreached: self.unreached(&calls, &searched),
        }
    }
}

/// Whether it is a list of one scalar, string or simple vector. A box would add nothing to that.
fn is_lone_item(view: &View) -> bool {
    view.shape() == [1] && is_flat(&view.item(0))
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::fixture;

    #[test]
    fn displays_of_several_lines_are_previewed_once() {
        let (analysis, span) = fixture(
            "v←(1 ⋄ 2)\nm←⍉[⍳2 ⋄ 3 4]\nns←(a:1 ⋄ b:('x' 'yz' ⋄))\nf←{[⍵ ⋄ 1]}\n('status'⋄)\n2 1⍴⍳2\n((a:1) ⋄ (b:2))",
        );
        let shown = analysis
            .previews(span, None, 12, 80, false)
            .list
            .into_iter()
            .map(|preview| {
                let source = analysis.tree.reader().text(preview.span);
                format!(
                    "{source}: {}\n{}\n",
                    preview.summary,
                    [preview.lines, preview.notes].concat().join("\n")
                )
            });
        expect![[r#"
            ⍉[⍳2 ⋄ 3 4]: 2×2 matrix · numeric, depth 1
            1 3
            2 4
            Assumes ⎕IO←1
            ('x' 'yz' ⋄): 1-item vector · nested, depth 3
            ┌──────┐
            │┌─┬──┐│
            ││x│yz││
            │└─┴──┘│
            └──────┘
            2 1⍴⍳2: 2×1 matrix · numeric, depth 1
            1
            2
            ((a:1) ⋄ (b:2)): 2-item vector · namespaces, depth 1
              │ a  b
            ──┼─────
            1 │ 1  —
            2 │ —  2
        "#]]
        .assert_eq(&shown.collect::<String>());
    }
}
