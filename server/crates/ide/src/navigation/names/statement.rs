//! Reads the parts of one item: its dotted paths, and what its arrows assign.

use aplan_grammar::{Class, Part, Reader, Role, TokenKind, primitive};

use super::{Base, Path, Usage};

/// The path that ends with each part, where there is one. In `ns.(…)` the first names of paths
/// continue `within`.
pub(crate) fn paths(
    parts: &[Part],
    within: Option<&Path>,
    reader: &Reader,
) -> impl Iterator<Item = Option<Path>> {
    let mut previous: Option<Path> = None;
    let mut qualifier: Option<Path> = None;
    parts.iter().map(move |&part| {
        let span = part.span();
        if part.is('.') {
            qualifier = previous.take();
            return qualifier.clone();
        }
        let qualifier = qualifier.take();
        let from = || {
            let within = within.map(|path| Path {
                start: span.start,
                ..path.clone()
            });
            let inherited = qualifier.clone().or(within);
            inherited.unwrap_or_else(|| Path::new(Base::Scope, span.start))
        };
        let unknown = Path::new(Base::Unknown, span.start);
        previous = match part {
            Part::Token(token) => match token.kind {
                TokenKind::Name => Some(from().with_name(span.clone())),
                TokenKind::Doubled('#') => Some(from().parent()),
                TokenKind::Glyph('#') => Some(Path::new(Base::Root, span.start)),
                TokenKind::SystemName if is_this(&reader.text(span.clone())) => match from() {
                    Path { base, names, .. } if base == Base::Scope && names.is_empty() => {
                        Some(Path::new(Base::Up(0), span.start))
                    }
                    path => Some(path),
                },
                TokenKind::SystemName
                | TokenKind::Glyph('⍺' | '⍵' | '⎕')
                | TokenKind::Doubled('⍺' | '⍵') => Some(unknown),
                // A dot after any other token is an inner or outer product.
                _ => None,
            },
            Part::Group(group) => match group.role() {
                Role::Index => Some(previous.take().map_or(unknown, Path::through_items)),
                Role::Dfn => None,
                role if role.is_notation() && qualifier.is_none() => {
                    Some(Path::new(Base::Literal(span.start), span.start))
                }
                _ => Some(unknown),
            },
        };
        previous.clone()
    })
}

fn is_this(system_name: &str) -> bool {
    system_name.eq_ignore_ascii_case("⎕THIS")
}

/// How each part is used. A parenthesis before an arrow passes its usage on to the names in it.
pub(crate) fn usages(parts: &[Part], inherited: Usage) -> Vec<Option<Usage>> {
    let mut usages = vec![Some(Usage::Read); parts.len()];
    match (inherited, usages.last_mut()) {
        (Usage::Assigned, _) => mark_targets(parts, &mut usages),
        (Usage::Modified, Some(last)) => *last = Some(Usage::Modified),
        _ => {}
    }
    for arrow in (0..parts.len()).filter(|&index| parts[index].is('←')) {
        mark_targets(&parts[..arrow], &mut usages);
    }
    usages
}

/// Marks what an arrow after `parts` assigns.
fn mark_targets(parts: &[Part], usages: &mut [Option<Usage>]) {
    let is_modifier = |part: &&Part| is_function(**part) || has_role(**part, Role::Index);
    let modifiers = parts.iter().rev().take_while(is_modifier).count();
    let Some(last) = parts.len().checked_sub(modifiers + 1) else {
        return;
    };
    if modifiers > 0 {
        usages[last] = Some(Usage::Modified);
        return;
    }
    if let Part::Group(group) = parts[last] {
        let mut inside = group.entry(0).into_iter().flat_map(|item| item.parts());
        let is_strand = group.role() == Role::Parenthesis && inside.all(is_of_strand);
        usages[last] = Some(if is_strand {
            Usage::Assigned
        } else {
            Usage::Modified
        });
        return;
    }
    let is_of_path = |part: &&Part| part.token().is_some() && is_of_strand(**part);
    let first = last - parts[..last].iter().rev().take_while(is_of_path).count();
    // Where an expression starts, a function would throw its result away.
    let starts_expression = first == 0;
    usages[first..last].fill(match starts_expression {
        true => Some(Usage::Assigned),
        false => Some(Usage::Stranded),
    });
    usages[last] = Some(Usage::Assigned);
}

fn is_of_strand(part: Part) -> bool {
    use TokenKind::{Doubled, Glyph, Name, SystemName};
    has_role(part, Role::Parenthesis)
        || matches!(
            part.kind(),
            Some(Name | SystemName | Glyph('.' | '#' | '⍺' | '⍵') | Doubled('#'))
        )
}

pub(crate) fn is_function(part: Part) -> bool {
    match part.kind() {
        Some(TokenKind::Glyph(glyph)) => primitive(glyph)
            .is_some_and(|primitive| !matches!(primitive.class, Class::Array | Class::Syntax)),
        _ => has_role(part, Role::Dfn),
    }
}

pub(crate) fn has_role(part: Part, role: Role) -> bool {
    part.group().is_some_and(|group| group.role() == role)
}
