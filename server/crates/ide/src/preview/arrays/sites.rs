//! The places in view that get a preview: outermost literals and top-level results.

use aplan_eval::literal;
use aplan_grammar::{
    ContentFlags, FileKind, Group, Item, Part, Parts, Span, TokenKind, spans_touch,
};
use aplan_semantics::simple_assignment;

use crate::Analysis;
use crate::limits::{MAX_CHAINED_ASSIGNMENTS, MAX_PREVIEW_SITES, MAX_PREVIEWED_BYTES};

pub(crate) enum Site<'t> {
    Literal(Parts<'t>, Group<'t>),
    /// What a top-level statement computes. Its literals follow as sites of their own.
    Result(Parts<'t>),
}

impl Analysis {
    /// The sites that touch `span`, and the part of it that was searched.
    pub(crate) fn sites(&self, span: Span) -> (Vec<Site<'_>>, Span) {
        let span = searched_part(span);
        if !self.is_dyalog() {
            return (Vec::new(), span);
        }
        let has_results = self.has_results();
        let mut sites = Vec::new();
        for statement in self.tree.root().items_in(span.clone()) {
            sites.extend(
                computed_value(statement)
                    .filter(|_| has_results)
                    .map(Site::Result),
            );
            let mut pending = vec![statement.parts()];
            while let Some(mut parts) = pending.pop().filter(|_| sites.len() < MAX_PREVIEW_SITES) {
                let first = parts.first(1);
                let Some(part) = parts.next() else { continue };
                pending.push(parts);
                let in_view = |group: &Group| spans_touch(&group.span(), &span);
                match part.group().filter(in_view) {
                    Some(group) if group.role().is_notation() && group.is_well_formed() => {
                        sites.push(Site::Literal(first, group));
                    }
                    Some(group) if group.content_flags().any(ContentFlags::NOTATION) => {
                        let start = pending.len();
                        pending.extend(group.items_in(span.clone()).map(Item::parts));
                        pending[start..].reverse();
                    }
                    _ => {}
                }
            }
            if sites.len() >= MAX_PREVIEW_SITES {
                return (sites, span.start..statement.extent().end);
            }
        }
        (sites, span)
    }

    /// Whether the file's statements run by themselves, as those of a function or a class do not.
    pub(crate) fn has_results(&self) -> bool {
        self.tree.kind().is_statements() || self.tree.kind() == FileKind::Array
    }
}

/// As much of the start of `span` as one answer covers.
pub(crate) fn searched_part(span: Span) -> Span {
    span.start..span.end.min(span.start.saturating_add(MAX_PREVIEWED_BYTES))
}

/// The expression of a statement, unless its source already shows its value.
pub(crate) fn computed_value(statement: Item) -> Option<Parts> {
    // A control word is no part of an expression: `:Field Public size←⍬` assigns one name, not three.
    if statement.labelled().1.next().and_then(Part::kind) == Some(TokenKind::Colon) {
        return None;
    }
    computed(statement.parts())
}

/// `code` without the name that it assigns, unless its source already shows its value.
pub(crate) fn computed(code: Parts) -> Option<Parts> {
    let parts = simple_assignment(code.clone()).map_or(code.clone(), |(_, value)| value);
    // In `a←b←1`, only the value after the last arrow can be a constant.
    let values = std::iter::successors(Some(parts.clone()), |parts| {
        Some(simple_assignment(parts.clone())?.1)
    });
    let last = values.take(MAX_CHAINED_ASSIGNMENTS).last()?;
    let is_plain = last.content_flags().only_data() || literal(last).is_some();
    (!is_plain && !code.content_flags().any(ContentFlags::PARSE_ERROR)).then_some(parts)
}
