//! Which names of a statement its arrows assign.

use aplan_grammar::{
    Class, Expression, Part, Reader, Span, Token, TokenKind, Tradfn, is_code, is_name_list,
};

use super::{Address, Definition, Mention, Names, Sought, Usage, until};
use crate::NameClasses;
use crate::limits::MAX_DEFINITION_DEPTH;
use crate::statement::assignment::{Assignment, Assignments, CodeClass};

/// Gives the classes of global names that other files define.
pub trait ProjectClasses {
    fn class_of(&self, address: &Address) -> Option<Class>;
}

/// Notes how each part is used. A parenthesis before an arrow passes its usage on to the names in it.
pub(super) fn mark_usages(
    parts: &[Part],
    usages: &mut [Option<Usage>],
    inherited: Usage,
    reader: &Reader,
    code_class: CodeClass,
) {
    match inherited {
        Usage::Assigned | Usage::Stranded => usages.fill(Some(inherited)),
        Usage::Modified => mark_selected(parts, usages, reader),
        _ => {}
    }
    match parts.iter().rposition(|part| part.is('←')) {
        None => {}
        Some(1) if parts[0].kind() == Some(TokenKind::Name) => usages[0] = Some(Usage::Assigned),
        // What follows the last arrow has no target.
        Some(arrow) => {
            for assignment in Assignments::of(&parts[..=arrow], reader, code_class).iter() {
                mark_targets(&assignment, parts, usages);
            }
        }
    }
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

    /// The class of `token`, which is in no dfn, if it names a function or an operator of its
    /// tradfn, its file or its project.
    pub(super) fn code_class(&self, token: Token) -> Option<Class> {
        let name = self.text(token.span());
        let owner = |tradfn: Option<&Tradfn<'t>>| {
            let owner = tradfn.filter(|tradfn| self.is_in_header(tradfn, &name));
            owner.map(|tradfn| tradfn.span.clone())
        };
        let own = owner(self.tradfn_at(token.start).as_deref());
        let range = own.clone().unwrap_or(self.search_range.clone());
        let key = (range.clone(), name.to_string());
        let known = self.code_classes.borrow().get(&key).copied();
        let class = known.unwrap_or_else(|| {
            // The placeholder ends a cycle, as in `f←x f←1`.
            self.code_classes.borrow_mut().insert(key.clone(), None);
            let class = self.first_class(&name, range, |other| {
                owner(self.tradfn_of(other).as_deref()) == own
            });
            self.code_classes.borrow_mut().insert(key, class);
            class
        });
        let in_project = || {
            self.project
                .filter(|_| own.is_none())?
                .class_of(&self.space_at(token.start)?.with_name(&*name))
        };
        class
            .or_else(in_project)
            .filter(|class| is_code(Some(*class)))
    }

    /// The class that the first telling definition in `range` gives `name`. Outside a dfn, no later
    /// one can change it.
    fn first_class(
        &self,
        name: &str,
        range: Span,
        is_same_name: impl Fn(&Mention<'t>) -> bool,
    ) -> Option<Class> {
        if self.depth.get() >= MAX_DEFINITION_DEPTH {
            return None;
        }
        self.depth.update(|depth| depth + 1);
        let (classes, mut class, mut candidates) =
            (NameClasses::in_text(self), None, 0..self.candidates);
        self.walk_uncorrected(range, Sought::Written(name), false, &|_| None, |other| {
            let other = self.read_as_header(other);
            if other.is_bare()
                && other.usage.defines()
                && !other.may_be_modifier
                && is_same_name(&other)
            {
                class = classes.of_definition(&Definition::of(&other)).class;
            }
            until(class.is_some() || candidates.next().is_none())
        });
        self.depth.update(|depth| depth - 1);
        class
    }
}
