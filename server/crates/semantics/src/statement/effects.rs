//! What code could do to names, told from its text alone.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use aplan_grammar::{ContentFlags, Group, Part, Reader, Role, TokenKind, system_name, with_stack};

use super::assignment::{Target, path_start};
use super::class::TextAlone;
use crate::{SystemVariable, SystemVariables};

/// The size in bytes above which a group is too slow to read part by part on each keystroke.
pub const LARGE: usize = 64 << 10;

#[derive(Default)]
pub struct Effects<'t> {
    /// How many assignments each name may be a target of, at any depth.
    pub assigned: HashMap<Cow<'t, str>, usize>,
    pub mentioned: HashSet<Cow<'t, str>>,
    /// The names that the code certainly assigns, which hides any other definition of them.
    pub defined: HashSet<Cow<'t, str>>,
    /// The system variables assigned, other than in nested functions.
    pub system: SystemVariables,
    /// Whether an assignment is indexed, selective or modified, and so makes no local name.
    pub modifies: bool,
    /// Whether the code assigns a member of a namespace, which other names may refer to as well.
    pub changes_members: bool,
    /// Whether the code can change names that do not appear in it, as `⍎` can.
    pub changes_any_name: bool,
}

impl<'t> Effects<'t> {
    pub fn of(parts: &[Part<'t>], reader: &Reader<'t>) -> Self {
        let mut effects = Self::default();
        effects.add(parts, reader);
        effects
    }

    pub fn add(&mut self, parts: &[Part<'t>], reader: &Reader<'t>) {
        for (index, part) in parts.iter().enumerate() {
            match *part {
                Part::Group(group) => with_stack(|| self.add_group(group, reader)),
                Part::Token(token) => match token.kind {
                    TokenKind::Name => drop(self.mentioned.insert(reader.text(token.span()))),
                    TokenKind::SystemName => {
                        self.changes_any_name |= changes_any_name(&reader.text(token.span()))
                    }
                    TokenKind::Glyph('⍎' | '⌶') | TokenKind::Command => {
                        self.changes_any_name = true
                    }
                    TokenKind::Glyph('←') => self.add_targets(&parts[..index], reader),
                    _ => {}
                },
            }
        }
    }

    fn add_group(&mut self, group: Group<'t>, reader: &Reader<'t>) {
        let active = ContentFlags::NAME
            | ContentFlags::SYSTEM_NAME
            | ContentFlags::EXECUTE
            | ContentFlags::ASSIGNMENT;
        if group.span().len() > LARGE {
            self.changes_any_name |= group
                .holds()
                .any(ContentFlags::NAME | ContentFlags::EXECUTE);
            if group.holds().any(ContentFlags::SYSTEM_ASSIGNMENT)
                && !group.holds().any(ContentFlags::DFN)
            {
                self.system = SystemVariables::ALL;
            }
            return;
        }
        let system = self.system;
        for item in group.slice().items_holding(active) {
            let code = if group.role() == Role::Namespace {
                item.value()
            } else {
                item.parts()
            };
            self.add(&Vec::from_iter(code), reader);
        }
        if matches!(group.role(), Role::Dfn | Role::Tradfn) {
            self.system = system;
        }
    }

    /// Notes each name that the arrow after `parts` may assign.
    fn add_targets(&mut self, parts: &[Part<'t>], reader: &Reader<'t>) {
        let is_arrow = |part: &Part| part.is('←') || part.is('⎕') || part.is('⍞');
        let mut parts = &parts[parts.iter().rposition(is_arrow).map_or(0, |at| at + 1)..];
        let is_target = |part: &Part| match part {
            Part::Token(token) => matches!(token.kind, TokenKind::Name | TokenKind::SystemName),
            Part::Group(group) => group.role() == Role::Parenthesis,
        };
        match Target::of(parts, &TextAlone(reader)) {
            Some(target) if !target.is_modified && is_target(&parts[target.end - 1]) => {
                self.add_definition(parts[target.end - 1], reader);
                parts = &parts[target.strand_start..];
            }
            // The function of a modified assignment may contain names, so any could be the target.
            _ => self.modifies |= !parts.is_empty(),
        }
        while let Some(last) = parts.last() {
            let start = path_start(parts);
            self.changes_members |= start + 1 < parts.len();
            if is_target(last) {
                self.add_target(*last, reader);
            }
            if start + 1 < parts.len() && parts[start].kind() == Some(TokenKind::Name) {
                self.add_target(parts[start], reader);
            }
            parts = &parts[..start];
        }
    }

    /// Records the target `part` as certainly assigned: a name, or names in parentheses.
    pub fn add_definition(&mut self, part: Part<'t>, reader: &Reader<'t>) {
        let name =
            |part: Part| (part.kind() == Some(TokenKind::Name)).then(|| reader.text(part.span()));
        let names: Option<Vec<_>> = match part.group().and_then(|group| group.entry(0)) {
            Some(item) => item.parts().map(name).collect(),
            None => name(part).map(|name| vec![name]),
        };
        self.defined.extend(names.unwrap_or_default());
    }

    pub fn add_target(&mut self, part: Part<'t>, reader: &Reader<'t>) {
        match part {
            Part::Token(token) if token.kind == TokenKind::Name => {
                *self.assigned.entry(reader.text(token.span())).or_default() += 1;
            }
            Part::Token(token) if token.kind == TokenKind::SystemName => {
                let variable = SystemVariable::named(&reader.text(token.span()));
                self.system |= variable.map(SystemVariables::from).unwrap_or_default();
            }
            Part::Group(group)
                if group.role() == Role::Parenthesis && group.span().len() <= LARGE =>
            {
                for inner in group.items().flat_map(|item| item.parts()) {
                    with_stack(|| self.add_target(inner, reader));
                }
            }
            _ => {
                self.modifies = true;
                self.changes_members |= part.is('.');
            }
        }
    }
}

/// Whether the system function can change names, or run other code.
pub fn changes_any_name(name: &str) -> bool {
    system_name(name).is_some_and(|known| known.intrudes)
}
