//! What stands to the left of an assignment arrow. Each function takes the parts before the arrow.

use aplan_grammar::{Class, Part, Parts, Role, TokenKind, with_stack};

use super::class::{Classes, has_role, is_code};

/// The target of an assignment such as `a b.c[1]+←`, as indices into its parts.
pub(crate) struct Target {
    /// The index of `a`. The names from here to `start` are assigned too, unless they are
    /// functions.
    pub strand_start: usize,
    /// The index of `b`, where the last path starts.
    pub start: usize,
    pub end: usize,
    /// Whether the assignment is indexed or modified, and so depends on the old value.
    pub is_modified: bool,
}

impl Target {
    /// `None` if `parts` have nothing that can be assigned.
    pub fn of<'t>(parts: &[Part<'t>], classes: &impl Classes<'t>) -> Option<Self> {
        let modifier = modifier_start(parts, classes);
        let last = parts[..modifier]
            .iter()
            .rposition(|part| !is_index(*part))?;
        let start = path_start(&parts[..=last]);
        let mut strand_start = start;
        while let Some(before) = parts[..strand_start].len().checked_sub(1)
            && is_names(&parts[before..strand_start], classes)
        {
            strand_start = path_start(&parts[..strand_start]);
        }
        Some(Self {
            strand_start,
            start,
            end: last + 1,
            is_modified: last + 1 < parts.len(),
        })
    }
}

/// The target and the value of a statement `name←value` or `name.member←value`.
pub fn simple_assignment(parts: Parts) -> Option<(Parts, Parts)> {
    let in_path = |(index, part): &(usize, Part)| match index % 2 {
        0 => matches!(
            part.kind(),
            Some(TokenKind::Name | TokenKind::SystemName | TokenKind::Glyph('⎕' | '#'))
        ),
        _ => part.is('.'),
    };
    let length = parts.clone().enumerate().take_while(in_path).count();
    let mut value = parts.after(length);
    (length % 2 == 1 && value.next()?.is('←')).then(|| (parts.first(length), value))
}

/// Where the function of a modified assignment starts, or else the length of `parts`.
pub fn modifier_start<'t>(parts: &[Part<'t>], classes: &impl Classes<'t>) -> usize {
    match ends_with_function(parts, classes) {
        true => function_start(parts, classes),
        false => parts.len(),
    }
}

fn ends_with_function<'t>(parts: &[Part<'t>], classes: &impl Classes<'t>) -> bool {
    let Some(last) = parts.iter().rposition(|part| !is_index(*part)) else {
        return false;
    };
    let (before, part) = (&parts[..last], parts[last]);
    let class = |part: &Part<'t>| classes.class_of(*part);
    if path_start(&parts[..=last]) < last {
        return false;
    }
    if before.last().and_then(class) == Some(Class::DyadicOperator) {
        return true;
    }
    match part {
        // In a dfn, a name before the arrow is always assigned.
        Part::Token(token) if token.kind == TokenKind::Name => {
            !classes.is_in_dfn() && !before.is_empty() && is_code(class(&part))
        }
        Part::Group(group) if group.role() == Role::Parenthesis => {
            let is_function = || {
                let inner = Vec::from_iter(group.entry(0).into_iter().flat_map(|it| it.parts()));
                inner.last().is_some_and(|last| is_code(class(last)))
                    || ends_with_function(&inner, classes)
            };
            !before.is_empty() && with_stack(is_function)
        }
        _ => is_code(class(&part)),
    }
}

/// Where the derived function that ends `parts` starts.
fn function_start<'t>(parts: &[Part<'t>], classes: &impl Classes<'t>) -> usize {
    let class = |index: Option<usize>| index.and_then(|index| classes.class_of(parts[index]));
    let mut start = parts.len();
    while let Some(last) = start.checked_sub(1) {
        let before = last.checked_sub(1);
        start = last;
        match class(Some(last)) {
            _ if is_index(parts[last]) => {}
            Some(Class::MonadicOperator) => {}
            _ if last >= 2 && parts[last - 1].is('.') && parts[last - 2].is('∘') => {
                return last - 2;
            }
            _ if class(before) == Some(Class::DyadicOperator) => start -= 1,
            Some(Class::Hybrid) if is_code(class(before)) => {}
            _ => break,
        }
    }
    start
}

/// Whether `parts` are only names, paths and parentheses around them.
pub fn is_names<'t>(mut parts: &[Part<'t>], classes: &impl Classes<'t>) -> bool {
    let is_any = !parts.is_empty();
    while let Some(last) = parts.last() {
        let is_name = match last {
            Part::Token(token) if token.kind == TokenKind::SystemName => {
                classes.class_of(*last) == Some(Class::Array)
            }
            Part::Token(token) => token.kind == TokenKind::Name,
            Part::Group(group) => {
                let inner = || {
                    (group.entry(0))
                        .is_some_and(|item| is_names(&Vec::from_iter(item.parts()), classes))
                };
                group.role() == Role::Parenthesis && with_stack(inner)
            }
        };
        if !is_name {
            return false;
        }
        parts = &parts[..path_start(parts)];
    }
    is_any
}

pub fn is_index(part: Part) -> bool {
    has_role(part, Role::Index)
}

/// Where the path `a.b[i].c` that ends `parts` starts. Its dots may turn out to be inner products.
pub fn path_start(parts: &[Part]) -> usize {
    let may_be_reference = |part: Part| match part {
        Part::Group(group) => group.role() == Role::Parenthesis || group.role().is_notation(),
        Part::Token(token) => {
            use TokenKind::{Doubled, Glyph, Name, SystemName};
            matches!(
                token.kind,
                Name | SystemName | Doubled(_) | Glyph('⍺' | '⍵' | '#')
            )
        }
    };
    let mut start = parts.len().saturating_sub(1);
    while let [before @ .., dot] = &parts[..start]
        && dot.is('.')
        && let Some(head) = before.iter().rposition(|part| !is_index(*part))
        && may_be_reference(before[head])
    {
        start = head;
    }
    start
}
