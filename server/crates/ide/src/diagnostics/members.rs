//! Likely mistakes in the members of a namespace, which Dyalog accepts without an error.

use std::collections::HashMap;

use aplan_eval::{LARGE, repeated_members};
use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Reader, Role, Token, TokenKind};

use super::{Code, Diagnostic};
use crate::Analysis;
use crate::limits::MAX_DIAGNOSTICS;

const MAX_QUOTED_CHARS: usize = 40;

pub(super) fn check(namespace: Group, reader: &Reader, found: &mut Vec<Diagnostic>) {
    let name = |index| Some(namespace.entry(index)?.member()?.0.span());
    let repeats = repeated_members(namespace, reader);
    found.extend(repeats.iter().take(MAX_DIAGNOSTICS + 1).filter_map(|&(first, later)| {
        let quoted = reader.excerpt(name(later)?, MAX_QUOTED_CHARS);
        let message = format!("`{quoted}` is already a member, whose value this one replaces: rename or remove one");
        Some(Diagnostic::warning(Code::DuplicateMember, name(later)?, message).related(name(first)?, "first named here"))
    }));
    if namespace.content_flags().any(ContentFlags::NAME) && namespace.span().len() <= LARGE {
        siblings(namespace, reader, found);
    }
}

/// Reports the first use of each earlier member's name in a later value. These are only candidates,
/// which [`is_undefined_outside`] confirms.
fn siblings(namespace: Group, reader: &Reader, found: &mut Vec<Diagnostic>) {
    let mut earlier = HashMap::new();
    for (name, value) in namespace.items().filter_map(Item::member) {
        let own = reader.text(name.span());
        let mut is_taken_from_outside = false;
        for used in names(value, false) {
            let text = reader.text(used.span());
            is_taken_from_outside |= text == own;
            if let Some(member) = earlier.remove(&text).map(Token::span) {
                let quoted = reader.excerpt(used.span(), MAX_QUOTED_CHARS);
                let message = format!(
                    "`{quoted}` is looked up outside this namespace, not among its members: assign it before the literal"
                );
                found.push(
                    Diagnostic::warning(Code::SiblingMember, used.span(), message)
                        .related(member, "this member is not in scope"),
                );
            }
        }
        if !is_taken_from_outside {
            earlier.insert(own, name);
        }
    }
}

/// Whether nearby code never mentions the name of `suspect`, except to read it in that namespace.
/// If it does, the use probably means a variable of that name.
pub(super) fn is_undefined_outside(analysis: &Analysis, suspect: &Diagnostic) -> bool {
    let tree = &analysis.tree;
    let (reader, at) = (tree.reader(), suspect.span.start);
    let name = reader.text(suspect.span.clone());
    let member = suspect.related.as_ref().map_or(at, |(span, _)| span.start);
    let namespace = tree
        .path_at(member)
        .pop()
        .map_or(0..0, |step| step.group.span());
    let resolved = analysis.names();
    let is_assigned =
        |token: &Token| (resolved.mention_at(token.start)).is_some_and(|it| it.usage.defines());
    let nearby = tree
        .root()
        .items_in(at.saturating_sub(LARGE)..at + LARGE / 8);
    let statements = nearby.filter(|item| item.extent().len() <= LARGE);
    let mut mentions = statements
        .flat_map(|item| names(item.parts(), true))
        .filter(|token| reader.text(token.span()) == name);
    !mentions.any(|token| !namespace.contains(&token.start) || is_assigned(&token))
}

/// The names in `parts` at any depth, except keys and names after a dot.
fn names(parts: Parts, in_functions: bool) -> Vec<Token> {
    let (mut names, mut pending) = (Vec::new(), vec![parts]);
    while let Some(parts) = pending.pop() {
        let mut after_dot = false;
        for part in parts {
            match part {
                Part::Token(token) if token.kind == TokenKind::Name && !after_dot => {
                    names.push(token)
                }
                Part::Group(group)
                    if !after_dot && group.content_flags().any(ContentFlags::NAME) =>
                {
                    let items = group.slice().items_holding(ContentFlags::NAME);
                    match group.role() {
                        Role::Namespace => pending.extend(items.map(Item::value)),
                        Role::Dfn | Role::Tradfn if !in_functions => {}
                        _ => pending.extend(items.map(Item::parts)),
                    }
                }
                _ => {}
            }
            after_dot = part.is('.');
        }
    }
    names
}
