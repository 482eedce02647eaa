//! Inline previews: the displays that an editor draws beside or under the code in view.

use aplan_display::{Style, Window, window};
use aplan_eval::literal;
use aplan_grammar::{ContentFlags, Parts, Role, Span};

use crate::Analysis;
use crate::preview::arrays::Site;
use crate::preview::notes::{plain, premises};
use crate::preview::summary::summary_of;

/// The most previews in one answer.
const LIMIT: usize = 60;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Preview {
    pub span: Span,
    pub summary: String,
    pub lines: Vec<String>,
}

impl Analysis {
    /// One for each outermost literal or top-level result that touches `span` and whose display
    /// has several lines. A namespace's members would only repeat the source, so a namespace
    /// gives way to the literals in it.
    pub fn previews(
        &self,
        span: Span,
        style: Option<Style>,
        height: usize,
        width: usize,
    ) -> Vec<Preview> {
        let (sites, searched) = self.sites(span);
        let viewer = self.viewer(searched.clone());
        let parts_of = |site| match site {
            Site::Literal(parts, _) | Site::Result(parts) => parts,
        };
        let mut pending: Vec<Parts> = sites.into_iter().rev().map(parts_of).collect();
        let (mut previews, mut shown_up_to) = (Vec::new(), 0);
        while let Some(parts) = pending.pop().filter(|_| previews.len() < LIMIT) {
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
                pending.extend(values.filter(|value| value.holds().any(ContentFlags::NOTATION)));
                pending[start..].reverse();
                continue;
            }
            let shown = viewer.show(parts.clone());
            // With unknown items, the display would only repeat the source.
            if shown.view.traits().is_none() {
                continue;
            }
            shown_up_to = parts.span().end;
            let note = |premise: &String| format!("assumes {}", plain(premise));
            let notes = Vec::from_iter(premises(&shown).iter().map(note));
            let frame = Window {
                height: height.saturating_sub(notes.len()),
                width,
                focus: Vec::new(),
            };
            let options = self.display_options(&shown, style, None);
            let lines = window(&shown.view, &options, &frame).lines;
            previews.extend((lines.len() > 1).then(|| Preview {
                span: parts.span(),
                summary: summary_of(&shown),
                lines: lines.into_iter().chain(notes).collect(),
            }));
        }
        previews
    }
}

#[cfg(test)]
mod tests {
    use expect_test::expect;

    use crate::fixture::fixture;

    #[test]
    fn displays_of_several_lines_are_previewed_once() {
        let (analysis, span) =
            fixture("v←(1 ⋄ 2)\nm←⍉[⍳2 ⋄ 3 4]\nns←(a:1 ⋄ b:('x' 'yz' ⋄))\nf←{[⍵ ⋄ 1]}");
        let shown = analysis
            .previews(span, None, 12, 80)
            .into_iter()
            .map(|preview| {
                let source = analysis.tree.reader().text(preview.span);
                format!(
                    "{source}: {}\n{}\n",
                    preview.summary,
                    preview.lines.join("\n")
                )
            });
        expect![[r#"
            ⍉[⍳2 ⋄ 3 4]: 2×2 matrix · numeric, depth 1
            1 3
            2 4
            assumes ⎕IO←1
            ('x' 'yz' ⋄): 1-item vector · nested, depth 3
            ┌──────┐
            │┌─┬──┐│
            ││x│yz││
            │└─┴──┘│
            └──────┘
        "#]]
        .assert_eq(&shown.collect::<String>());
    }
}
