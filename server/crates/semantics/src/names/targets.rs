//! Which names of a statement its arrows assign.

use aplan_grammar::{Expression, Part, Reader, Token, TokenKind, Tradfn, is_name_list};

use super::{Address, Definition, Mention, Names, Sought, Usage, until};
use crate::statement::assignment::{Assignment, Assignments};

/// Tells which global names are functions or operators. Only a project can know.
pub trait ProjectFunctions {
    fn is_function(&self, address: &Address) -> bool;
}

/// Tells whether a name that stands before an arrow is a function, as `f` may be in `x f←1`.
pub(super) type IsFunction<'f> = &'f dyn Fn(Token) -> bool;

/// How each part is used. A parenthesis before an arrow passes its usage on to the names in it.
pub(super) fn usages(
    parts: &[Part],
    inherited: Usage,
    reader: &Reader,
    is_function: IsFunction,
) -> Vec<Option<Usage>> {
    let mut usages = vec![Some(Usage::Read); parts.len()];
    match inherited {
        Usage::Assigned | Usage::Stranded => usages.fill(Some(inherited)),
        Usage::Modified => mark_selected(parts, &mut usages, reader),
        _ => {}
    }
    match parts.iter().rposition(|part| part.is('←')) {
        None => {}
        Some(1) if parts[0].kind() == Some(TokenKind::Name) => usages[0] = Some(Usage::Assigned),
        // What follows the last arrow has no target.
        Some(arrow) => {
            let is_function = |index: usize| parts[index].token().is_some_and(is_function);
            for assignment in Assignments::of(&parts[..=arrow], reader, is_function).iter() {
                mark_targets(&assignment, parts, &mut usages);
            }
        }
    }
    usages
}

fn mark_targets(assignment: &Assignment, parts: &[Part], usages: &mut [Option<Usage>]) {
    let mut targets = assignment.targets();
    let Some(last) = targets.next_back().map(|words| words.end - 1) else {
        return;
    };
    let is_selective = parts[last].group().is_some() && !is_name_list(parts[last]);
    if assignment.is_modified() || is_selective {
        usages[last] = Some(Usage::Modified);
        return;
    }
    usages[last] = Some(Usage::Assigned);
    // At the start of an expression, `a` in `a b←1` is a target: a function's result would be lost.
    let starts_expression = parts[last].token().is_some()
        && assignment
            .targets()
            .next()
            .is_some_and(|first| first.start == 0);
    for words in targets {
        usages[words].fill(Some(if starts_expression {
            Usage::Assigned
        } else {
            Usage::Stranded
        }));
    }
}

/// Marks the variable of a selective assignment, which is the `x` of `(2↑x)←0`.
fn mark_selected(parts: &[Part], usages: &mut [Option<Usage>], reader: &Reader) {
    let selection = Expression::bind(parts.iter().copied(), false, reader);
    let variable = selection.root().assigned().pop().map(|node| node.span());
    let has_variable = |part: &Part| {
        variable
            .as_ref()
            .is_some_and(|it| part.span().contains(&(it.end - 1)))
    };
    if let Some(index) = parts.iter().position(has_variable) {
        usages[index] = Some(Usage::Modified);
    }
}

impl<'t> Names<'t> {
    /// Corrects the usage of `mention` where it depends on other statements.
    pub(super) fn corrected(&self, mention: Mention<'t>) -> Mention<'t> {
        let mention = self.read_as_header(mention);
        let is_doubtful = mention.usage == Usage::Assigned
            && mention.dfns().next().is_none()
            && self.may_be_applied_to_assignment(&mention);
        match is_doubtful {
            true => Mention {
                usage: Usage::Stranded,
                ..mention
            },
            false => mention,
        }
    }

    /// In a tradfn, `Log text←1` certainly assigns `Log` only if that is local.
    fn may_be_applied_to_assignment(&self, mention: &Mention<'t>) -> bool {
        let name = || self.text(mention.token.span());
        mention.path.start == mention.expression.start
            && mention.next.and_then(Part::kind) == Some(TokenKind::Name)
            && (self.tradfn_of(mention)).is_some_and(|tradfn| !self.is_in_header(&tradfn, &name()))
    }

    /// Whether `token`, which is in no dfn, names a function of its tradfn, its file or its project.
    pub(super) fn names_function(&self, token: Token) -> bool {
        let (name, mut is_function) = (self.text(token.span()), false);
        let owner = |tradfn: Option<&Tradfn<'t>>| {
            let owner = tradfn.filter(|tradfn| self.is_in_header(tradfn, &name));
            owner.map(|tradfn| tradfn.span.clone())
        };
        let own = owner(self.tradfn_at(token.start).as_deref());
        let mut candidates = 0..self.candidates;
        let range = own.clone().unwrap_or(self.search_range.clone());
        self.walk_uncorrected(range, Sought::Written(&name), false, &|_| false, |other| {
            let other = self.read_as_header(other);
            is_function = other.is_bare()
                && Definition::of(&other).kind(&self.reader).is_code()
                && owner(self.tradfn_of(&other).as_deref()) == own;
            until(is_function || candidates.next().is_none())
        });
        let in_project = |project: &dyn ProjectFunctions| {
            (self.space_at(token.start))
                .is_some_and(|space| project.is_function(&space.with_name(&*name)))
        };
        is_function || own.is_none() && self.project.is_some_and(in_project)
    }
}
