//! Reads the dotted paths among the parts of one item.

use aplan_grammar::{Part, Reader, Role, TokenKind};

use super::{Base, DottedPath};

/// In a path, `⎕BASE` is treated as a name that stands for the base class.
pub(crate) const BASE_NAME: &str = "⎕BASE";

/// The path that ends with each part, where there is one. In `ns.(…)` the first names of paths
/// continue `within`.
pub fn paths(
    parts: &[Part],
    within: Option<DottedPath>,
    reader: &Reader,
) -> impl Iterator<Item = Option<DottedPath>> {
    let mut previous: Option<DottedPath> = None;
    let mut qualifier: Option<DottedPath> = None;
    parts.iter().map(move |&part| {
        let span = part.span();
        if part.is('.') {
            qualifier = previous.take();
            return qualifier.clone();
        }
        let qualifier = qualifier.take();
        let from = || {
            let within = within.as_ref().map(|path| DottedPath {
                start: span.start,
                ..path.clone()
            });
            let inherited = qualifier.clone().or(within);
            inherited.unwrap_or_else(|| DottedPath::new(Base::Scope, span.start))
        };
        let unknown = DottedPath::new(Base::Unknown, span.start);
        let is = |name| reader.text(span.clone()).eq_ignore_ascii_case(name);
        previous = match part {
            Part::Token(token) => match token.kind {
                TokenKind::Name => Some(from().with_name(span.clone())),
                TokenKind::Doubled('#') => Some(match from() {
                    path if !path.names.is_empty() => path.with_name(span.clone()),
                    // `#` and `⎕SE` are their own parents.
                    path if matches!(path.base, Base::Root | Base::Session) => path,
                    path => path.parent(),
                }),
                TokenKind::Glyph('#') => Some(DottedPath::new(Base::Root, span.start)),
                TokenKind::SystemName if is("⎕SE") => {
                    Some(DottedPath::new(Base::Session, span.start))
                }
                TokenKind::SystemName if is(BASE_NAME) => {
                    Some(DottedPath::new(Base::Up(0), span.start).with_name(span.clone()))
                }
                TokenKind::SystemName if is("⎕THIS") => match from() {
                    DottedPath { base, names, .. } if base == Base::Scope && names.is_empty() => {
                        Some(DottedPath::new(Base::Up(0), span.start))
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
                Role::Index => Some(previous.take().map_or(unknown, DottedPath::through_items)),
                Role::Dfn => None,
                role if role.is_notation() && qualifier.is_none() => {
                    Some(DottedPath::new(Base::Literal(span.start), span.start))
                }
                _ => Some(unknown),
            },
        };
        previous.clone()
    })
}
