//! Which names of a statement its arrows assign.

use aplan_grammar::{Part, Reader, Span, TokenKind};

use super::{Definition, Mention, Names, Sought, Usage, until};
use crate::is_names;
use crate::statement::assignment::Target;
use crate::statement::class::TextAlone;

/// How each part is used. A parenthesis before an arrow passes its usage on to the names in it.
pub(super) fn usages<'t>(
    parts: &[Part<'t>],
    inherited: Usage,
    reader: &Reader<'t>,
) -> Vec<Option<Usage>> {
    let mut usages = vec![Some(Usage::Read); parts.len()];
    match (inherited, usages.last_mut()) {
        (Usage::Assigned, _) => mark_targets(parts, &mut usages, reader),
        (Usage::Stranded, _) if is_names(parts, &TextAlone(reader)) => {
            usages.fill(Some(Usage::Stranded));
        }
        (Usage::Modified, Some(last)) => *last = Some(Usage::Modified),
        _ => {}
    }
    for arrow in (0..parts.len()).filter(|&index| parts[index].is('←')) {
        mark_targets(&parts[..arrow], &mut usages, reader);
    }
    usages
}

/// Marks what an arrow after `parts` assigns.
fn mark_targets<'t>(parts: &[Part<'t>], usages: &mut [Option<Usage>], reader: &Reader<'t>) {
    let classes = TextAlone(reader);
    let Some(target) = Target::of(parts, &classes) else {
        return;
    };
    let last = target.end - 1;
    if target.is_modified || !is_names(&parts[target.start..target.end], &classes) {
        usages[last] = Some(Usage::Modified);
        return;
    }
    usages[last] = Some(Usage::Assigned);
    // At the start of an expression, `a` in `a b←1` is a target: a function's result would be lost.
    let starts_expression = target.strand_start == 0 && parts[last].token().is_some();
    usages[target.strand_start..target.start].fill(match starts_expression {
        true => Some(Usage::Assigned),
        false => Some(Usage::Stranded),
    });
}

/// The `f` of `a f←`, if the part at `index` is one of those two.
pub(super) fn modifier(parts: &[Part], index: usize) -> Option<Span> {
    let starts = [Some(index), index.checked_sub(1)].into_iter().flatten();
    starts
        .into_iter()
        .find_map(|start| match parts.get(start..start + 3)? {
            [first, second, arrow] if arrow.is('←') => {
                let are_names = [first, second].map(|it| it.kind()) == [Some(TokenKind::Name); 2];
                are_names.then(|| second.span())
            }
            _ => None,
        })
}

impl<'t> Names<'t> {
    /// Corrects the usage of `mention` where it depends on other statements.
    pub(super) fn corrected(&self, mention: Mention<'t>) -> Mention<'t> {
        let mention = self.read_as_header(mention);
        let is_target = matches!(mention.usage, Usage::Assigned | Usage::Stranded);
        if !is_target || mention.dfns().next().is_some() {
            return mention;
        }
        let usage = match &mention.modifier {
            Some(modifier) if self.names_function(&mention, modifier) => {
                match *modifier == mention.token.span() {
                    true => Usage::Read,
                    false => Usage::Modified,
                }
            }
            _ if self.may_be_applied_to_assignment(&mention) => Usage::Stranded,
            _ => mention.usage,
        };
        Mention { usage, ..mention }
    }

    /// In a tradfn, `Log text←1` certainly assigns `Log` only if that is local.
    fn may_be_applied_to_assignment(&self, mention: &Mention<'t>) -> bool {
        let name = || self.text(mention.token.span());
        mention.path.start == mention.expression.start
            && mention.next.and_then(Part::kind) == Some(TokenKind::Name)
            && (self.tradfn_of(mention)).is_some_and(|tradfn| !self.is_in_header(&tradfn, &name()))
    }

    /// Whether the name at `span` is defined as a function in the scope of `mention`.
    fn names_function(&self, mention: &Mention<'t>, span: &Span) -> bool {
        let (name, mut is_function) = (self.text(span.clone()), false);
        let owner = |mention: &Mention<'t>| {
            let tradfn = self.tradfn_of(mention);
            let owner = tradfn.filter(|tradfn| self.is_in_header(tradfn, &name));
            owner.map(|tradfn| tradfn.span.clone())
        };
        let (own, mut candidates) = (owner(mention), 0..self.candidates);
        let range = own.clone().unwrap_or(self.search_range.clone());
        self.walk_uncorrected(range, Sought::Written(&name), false, |other| {
            let other = self.read_as_header(other);
            is_function =
                other.is_bare() && Definition::of(&other).kind().is_code() && owner(&other) == own;
            until(is_function || candidates.next().is_none())
        });
        is_function
    }
}
