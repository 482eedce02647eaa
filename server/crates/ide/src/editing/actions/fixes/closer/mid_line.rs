//! The places inside an item at which its missing closer may belong. They are looked for only where
//! a closer at the item's end would give code that people seldom write.

use aplan_grammar::{Bracket, ContentFlags, Part, Role, TokenKind, with_stack};

use crate::limits::MAX_CLOSER_PARTS;

/// `parts` are those of the item, and `before` is the part that comes before the opener.
pub(super) fn ends(bracket: Bracket, before: Option<Part>, parts: &[Part]) -> Vec<usize> {
    let counts = match bracket {
        Bracket::Curly => after_last_argument(parts),
        Bracket::Square if before.is_some_and(is_value) => before_comparison(parts),
        Bracket::Square => Vec::new(),
        Bracket::Round if before.is_some_and(is_value) => before_sibling(parts),
        Bracket::Round => after_left_argument(parts),
    };
    Vec::from_iter(counts.into_iter().map(|count| parts[count - 1].span().end))
}

/// `(⍴x⍴y`: a right argument needs no parentheses, so they more likely enclose a left one.
fn after_left_argument(parts: &[Part]) -> Vec<usize> {
    let first_function = parts.iter().position(|part| is_function(*part));
    let later = first_function.map_or(0..0, |first| first + 1..parts.len());
    later
        .filter(|&at| is_value(parts[at - 1]) && is_function(parts[at]))
        .collect()
}

/// `(1 2)(3 4(5 6)`: in a strand of parentheses, the next one starts as this one does.
fn before_sibling(parts: &[Part]) -> Vec<usize> {
    let start = |part: Part| part.kind().as_ref().map(std::mem::discriminant);
    let is_sibling = |part: Part| {
        let group = part.group().filter(|it| it.role() == Role::Parenthesis);
        let first = group.and_then(|group| group.entry(0)?.parts().next());
        first.is_some_and(|first| start(first) == start(parts[0]))
    };
    let has_several =
        |at: usize| at > 1 || matches!(parts[0].kind(), Some(TokenKind::Numbers { count: 2.. }));
    (1..parts.len())
        .filter(|&at| has_several(at) && is_value(parts[at - 1]) && is_sibling(parts[at]))
        .take(1)
        .collect()
}

/// `a[1=2`: an index is seldom the result of a comparison.
fn before_comparison(parts: &[Part]) -> Vec<usize> {
    let compares = |part: Part| "=≠≡<≤≥>∊".chars().any(|glyph| part.is(glyph));
    let first_function = parts.iter().position(|part| is_function(*part));
    Vec::from_iter(first_function.filter(|&at| at > 0 && compares(parts[at])))
}

/// `{⍵+1¨x`, `{2×⍵ x`: what follows the last `⍵` may be an operator, or the dfn's own argument.
fn after_last_argument(parts: &[Part]) -> Vec<usize> {
    let last = parts.iter().rposition(|part| has_argument(*part));
    let is_outside = |part: &Part| part.is('¨') || part.kind() == Some(TokenKind::Name);
    let later = last.map_or(0..0, |last| last + 1..parts.len());
    later
        .filter(|&at| is_value(parts[at - 1]) && is_outside(&parts[at]))
        .take(1)
        .collect()
}

/// Whether `part` is `⍺` or `⍵`, or has one outside any dfn.
pub(super) fn has_argument(part: Part) -> bool {
    match part {
        Part::Token(token) => matches!(
            token.kind,
            TokenKind::Glyph('⍺' | '⍵') | TokenKind::Doubled('⍺' | '⍵')
        ),
        Part::Group(group) if group.role() == Role::Dfn => false,
        Part::Group(group) => {
            let items = group.slice().items_holding(ContentFlags::GLYPH);
            with_stack(|| {
                items
                    .take(MAX_CLOSER_PARTS)
                    .flat_map(|it| it.parts())
                    .any(has_argument)
            })
        }
    }
}

/// Whether `part` may end an array. A name may also be a function, which the text does not tell.
pub(super) fn is_value(part: Part) -> bool {
    match part.kind() {
        Some(TokenKind::Glyph(glyph)) => "⍺⍵⍬#".contains(glyph),
        Some(TokenKind::Colon | TokenKind::Semicolon) => false,
        _ => part.group().is_none_or(|group| group.role() != Role::Dfn),
    }
}

fn is_function(part: Part) -> bool {
    matches!(part.kind(), Some(TokenKind::Glyph(_)))
        && !is_value(part)
        && !part.is('.')
        && !part.is('←')
}
