//! Finds the members that a unit assigns in the namespaces that it makes itself.

use std::borrow::Cow;

use aplan_grammar::{ContentFlags, Group, Item, Part, Role, Span, TokenKind};

use crate::limits::MAX_MEMBER_STATEMENT_PARTS;
use crate::{Names, has_role};

/// Reads the items of one unit in source order.
#[derive(Default)]
pub(in crate::summary) struct MemberReader<'t> {
    /// The names that have been assigned a new namespace, as in `ns←⎕NS⍬`.
    new_spaces: Vec<Cow<'t, str>>,
    /// The names in namespace literals.
    pub keys: Vec<Span>,
    /// The `a` of `ns.a←1` and the `(a b)` of `ns.(a b)←1`, where `ns` is one of those names.
    pub of_new_spaces: Vec<Span>,
}

impl<'t> MemberReader<'t> {
    pub fn note(&mut self, group: Group, item: Item, names: &Names<'t>) {
        if group.role() == Role::Namespace {
            self.keys.extend(item.member().map(|(key, _)| key.span()));
        }
        if !item.content_flags().any(ContentFlags::ASSIGNMENT) {
            return;
        }
        let is_name = |part: &Part| part.kind() == Some(TokenKind::Name);
        let mut parts = item.parts().take(MAX_MEMBER_STATEMENT_PARTS);
        let Some(first) = parts.next().filter(is_name) else {
            return;
        };
        match (parts.next(), parts.next()) {
            (Some(arrow), Some(value)) if arrow.is('←') => {
                let is_new = is_constructor(value, names)
                    && self.new_spaces.len() < MAX_MEMBER_STATEMENT_PARTS;
                self.new_spaces
                    .extend(is_new.then(|| names.text(first.span())));
            }
            (Some(dot), Some(member))
                if dot.is('.') && self.new_spaces.contains(&names.text(first.span())) =>
            {
                let arrow =
                    parts.find(|part| !is_name(part) && !part.is('.') && part.group().is_none());
                let arrow = arrow.filter(|part| part.is('←'));
                (self.of_new_spaces).extend(arrow.map(|it| member.span().start..it.span().start));
            }
            _ => {}
        }
    }
}

fn is_constructor(part: Part, names: &Names) -> bool {
    let is = |word: &&str| names.text(part.span()).eq_ignore_ascii_case(word);
    has_role(part, Role::Namespace)
        || part.kind() == Some(TokenKind::SystemName) && ["⎕NS", "⎕NEW", "⎕JSON"].iter().any(is)
}
