//! Inlay hints: what the source does not say at a glance. The shape of an outermost literal, the
//! value of a computed item or statement, and the fill that pads a short row.

use aplan_array::{Value, View};
use aplan_display::{counted, one_line};
use aplan_eval::{Cause, Shown, Viewer, fill, literal};
use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Role, Span};

use crate::Analysis;
use crate::editing::format::lines::ends_line;
use crate::preview::arrays::Site;
use crate::preview::notes::{notes, plain, premises};
use crate::preview::summary::{axes, brief, shape, summary_of};

/// The most hints in one answer, and the most items looked at for them.
const MAX_HINTS: usize = 1000;
const MAX_ITEMS: usize = 20_000;

const VALUE_WIDTH: usize = 40;

/// The longest fill that is spelled out.
const MAX_FILL: usize = 8;

/// Drawn after the text that ends at `offset`, with a gap before it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Hint {
    pub offset: usize,
    pub label: String,
    /// Plain text.
    pub tooltip: Option<String>,
}

struct Hinter<'t> {
    analysis: &'t Analysis,
    viewer: Viewer,
    span: Span,
    hints: Vec<Hint>,
    items_left: usize,
}

impl Analysis {
    /// In the order of the text.
    pub fn hints(&self, span: Span) -> Vec<Hint> {
        let (sites, searched) = self.sites(span.clone());
        let mut hinter = Hinter {
            analysis: self,
            viewer: self.viewer(searched),
            span,
            hints: Vec::new(),
            items_left: MAX_ITEMS,
        };
        let mut results = Vec::new();
        for site in sites {
            match site {
                Site::Result(parts) => results.push(parts),
                Site::Literal(parts, group) => {
                    hinter.within(group);
                    hinter.shape(parts, group);
                }
            }
        }
        results
            .into_iter()
            .for_each(|parts| hinter.value(parts, true));
        hinter.hints.sort_by_key(|hint| hint.offset);
        hinter.hints
    }
}

impl<'t> Hinter<'t> {
    /// After the opener if that ends its line, where it is seen first. Else after the closer.
    fn shape(&mut self, parts: Parts, group: Group) {
        let starts_below = |first: Item| first.parts().is_empty() && ends_line(first);
        let offset = match group.items().next().is_some_and(starts_below) {
            true => group.inner().start,
            false => group.span().end,
        };
        if !self.analysis.settings.hints.shapes || !self.is_wanted(offset) {
            return;
        }
        let shown = self.viewer.show(parts);
        let label = match shown.rows_only {
            true => Some(counted(group.entry_count(), "row")),
            false => shape(&shown.view),
        };
        self.push(offset, label, tooltip(&shown));
    }

    /// The hints for the items of `outermost` and of the literals in it.
    fn within(&mut self, outermost: Group<'t>) {
        let worth_a_look = ContentFlags::GLYPH
            | ContentFlags::NAME
            | ContentFlags::SYSTEM_NAME
            | ContentFlags::INDEX
            | ContentFlags::BLOCK;
        let mut pending = vec![outermost];
        while let Some(group) = pending.pop() {
            let pads = group.role() == Role::Block && self.analysis.settings.hints.padding;
            let padded = pads.then(|| self.viewer.padded_shape(group)).flatten();
            let items = group.items_from(self.span.start);
            let items: Box<dyn Iterator<Item = Item>> = match padded {
                Some(_) => Box::new(items),
                None => Box::new(items.holding(worth_a_look)),
            };
            let (first_nested, end) = (pending.len(), self.span.end);
            for item in items
                .take_while(|item| item.extent().start <= end)
                .take(self.items_left)
            {
                self.items_left -= 1;
                let value = item.value();
                if group.role().is_notation()
                    && !value.holds().only_data()
                    && literal(value.clone()).is_none()
                {
                    self.value(value.clone(), false);
                }
                if let Some(shape) = padded.as_ref().filter(|_| !value.is_empty()) {
                    self.padding(value.clone(), shape);
                }
                pending.extend(
                    value
                        .filter_map(Part::group)
                        .filter(|group| group.holds().any(ContentFlags::NOTATION)),
                );
            }
            pending[first_nested..].reverse();
        }
    }

    fn value(&mut self, parts: Parts, is_statement: bool) {
        let span = parts.span();
        let is_shy = self
            .viewer
            .finding(span.clone())
            .is_some_and(|finding| finding.shy);
        let is_assignment = parts.clone().any(|part| part.is('←'));
        if !self.analysis.settings.hints.values
            || !self.is_wanted(span.end)
            || is_shy && !is_assignment
        {
            return;
        }
        let shown = self.viewer.show(parts);
        let label = match (
            &shown.view,
            shown.failure.as_ref().map(|failure| failure.cause),
        ) {
            (View::Unknown(_), Some(Cause::Error(kind)))
                if is_statement && shown.assumed.is_empty() =>
            {
                Some(kind.name().into())
            }
            (View::Unknown(_), _) => None,
            _ if shown.rows_only => None,
            _ => self.spelled(&shown, span.clone()),
        };
        self.push(
            span.end,
            label.map(|label| format!("⇒ {label}")),
            tooltip(&shown),
        );
    }

    /// A value on one line, unless that is how the source at `span` has it.
    fn spelled(&self, shown: &Shown, span: Span) -> Option<String> {
        let line = one_line(&shown.view, shown.system.pp, VALUE_WIDTH);
        let source = self.analysis.tree.reader().excerpt(span, 2 * VALUE_WIDTH);
        match shown.view.shape() {
            _ if bare(&line.text) == bare(&source) => None,
            shape @ [_, _, ..] if shape.contains(&0) => Some(brief(&shown.view)),
            _ if line.complete => Some(line.text),
            [length] => Some(format!("{} ({})", line.text, counted(*length, "item"))),
            _ => Some(brief(&shown.view)),
        }
    }

    fn padding(&mut self, row: Parts, padded: &[usize]) {
        let offset = row.span().end;
        if !self.is_wanted(offset) {
            return;
        }
        let row = self.viewer.row(row);
        let (own, full) = (aplan_array::count(row.shape()), aplan_array::count(padded));
        let missing = full.saturating_sub(own);
        let label = match (padded, fill(&row)) {
            _ if missing == 0 => return,
            ([_], View::Known(Value::Char(_))) => format!("pad {}", counted(missing, "blank")),
            ([_], View::Known(Value::Int(_))) if missing <= MAX_FILL => {
                format!("pad{}", " 0".repeat(missing))
            }
            ([_], View::Known(Value::Int(_))) => format!("pad {missing} zeros"),
            ([_], fill) => format!(
                "pad {missing} of {}",
                one_line(&fill, 1, VALUE_WIDTH / 2).text
            ),
            _ => format!("pad to {}", axes(padded)),
        };
        let tooltip = format!(
            "Fill that pads this row from {own} to {}",
            counted(full, "item")
        );
        self.push(offset, Some(label), tooltip);
    }

    fn is_wanted(&self, offset: usize) -> bool {
        self.span.start <= offset && offset <= self.span.end && self.hints.len() < MAX_HINTS
    }

    fn push(&mut self, offset: usize, label: Option<String>, tooltip: String) {
        self.hints.extend(label.map(|label| Hint {
            offset,
            label,
            tooltip: Some(tooltip),
        }));
    }
}

fn tooltip(shown: &Shown) -> String {
    let what = match (&shown.view, &shown.failure) {
        (View::Unknown(_), Some(failure)) => aplan_display::visible(&failure.message).into(),
        _ => summary_of(shown),
    };
    let notes = match shown.view {
        View::Unknown(_) => Vec::from_iter(
            premises(shown)
                .iter()
                .map(|premise| format!("Assumes {premise}")),
        ),
        _ => notes(shown, &shown.view, 0),
    };
    let sentences = [what]
        .into_iter()
        .chain(notes.iter().map(|note| plain(note)));
    Vec::from_iter(sentences).join(". ")
}

/// Without blanks, and without the marks around unknown items.
fn bare(text: &str) -> String {
    text.replace(|char: char| char.is_whitespace() || "‹›".contains(char), "")
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use crate::TextEdit;
    use crate::fixture::fixture;

    /// Shows each hint in `«»`.
    #[track_caller]
    fn check(marked: &str, expected: Expect) {
        let (analysis, span) = fixture(marked);
        let hints = analysis.hints(span).into_iter();
        let edits: Vec<_> = hints
            .map(|hint| TextEdit::new(hint.offset..hint.offset, format!("«{}»", hint.label)))
            .collect();
        expected.assert_eq(&TextEdit::apply(&edits, &analysis.tree.text().to_string()));
    }

    #[test]
    fn only_outermost_literals_get_a_shape() {
        check(
            "a←([1 ⋄ 2] ⋄ 3)\nf←{(k:⍵)}\nb←[ ⍝ rows\n 1 2\n x\n]\nc[1]",
            expect![[r#"
                a←([1 ⋄ 2] ⋄ 3)«2 items»
                f←{(k:⍵)«1 member»}
                b←[«2 rows» ⍝ rows
                 1 2
                 x
                ]
                c[1]"#]],
        );
    }

    #[test]
    fn padding_shows_where_it_falls() {
        check(
            "[1 2 3 ⋄ 4]\n['Three' ⋄ 'Mice']\n['ab' 1 ⋄ ⊂'c']\n[[1 ⋄ 2] ⋄ 3 4]",
            expect![[r#"
                [1 2 3 ⋄ 4«pad 0 0»]«2×3»
                ['Three' ⋄ 'Mice'«pad 1 blank»]«2×5»
                ['ab' 1 ⋄ ⊂'c'«⇒ 'c'»«pad 1 blank»]«2×2»
                [[1 ⋄ 2]«pad to 2×2» ⋄ 3 4«pad to 2×2»]«2×2×2»"#]],
        );
    }

    #[test]
    fn computed_items_and_statements_get_their_values() {
        check(
            "n←3\nx←⍳n\n(a:7×6 ⋄ b:x ⋄ c:?2 ⋄ d:⎕NULL)\n+/x\n⍳99\n1 2+3 4 5\n⎕IO←0",
            expect![[r#"
                n←3
                x←⍳n«⇒ 1 2 3»
                (a:7×6«⇒ 42» ⋄ b:x«⇒ 1 2 3» ⋄ c:?2 ⋄ d:⎕NULL)«4 members»
                +/x«⇒ 6»
                ⍳99«⇒ 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 … (99 items)»
                1 2+3 4 5«⇒ LENGTH ERROR»
                ⎕IO←0"#]],
        );
    }

    #[test]
    fn a_row_with_unknown_cells_is_not_repeated() {
        check(
            "n←3\n['a' 1 x ⋄ 'b' n x]",
            expect![[r#"
                n←3
                ['a' 1 x ⋄ 'b' n x«⇒ 'b' 3 ‹x›»]«2×3»"#]],
        );
    }

    #[test]
    fn only_the_range_asked_for() {
        check(
            "[1 ⋄ 2]\n[$01\n 2$0\n 3\n 4 5]",
            expect![[r#"
                [1 ⋄ 2]
                [1«pad 0»
                 2«pad 0»
                 3
                 4 5]"#]],
        );
    }
}
