//! What code could do to names, told from its text alone.

use std::borrow::Cow;
use std::collections::{HashMap, HashSet};

use aplan_grammar::{ContentFlags, Group, Part, Reader, Role, TokenKind, system_name, with_stack};

use super::assignment::{Assignment, Assignments};
use super::class::has_role;
use crate::limits::LARGE;
use crate::{SystemVariable, SystemVariables};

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
        if parts.iter().any(|part| part.is('←')) {
            let assignments = Assignments::of(parts, reader, &|_| None);
            assignments
                .iter()
                .for_each(|it| self.add_assignment(&it, parts, reader));
        }
        for part in parts {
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
                .content_flags()
                .any(ContentFlags::NAME | ContentFlags::EXECUTE);
            if group.content_flags().any(ContentFlags::SYSTEM_ASSIGNMENT)
                && !group.content_flags().any(ContentFlags::DFN)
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

    /// Notes each name that `assignment` may assign.
    fn add_assignment(&mut self, assignment: &Assignment, parts: &[Part<'t>], reader: &Reader<'t>) {
        let paths = assignment.targets().map(|words| &parts[words]);
        let neighbour = &parts[assignment.neighbour()];
        let is_target = |part: &&Part| {
            matches!(part.kind(), Some(TokenKind::Name | TokenKind::SystemName))
                || has_role(**part, Role::Parenthesis)
        };
        self.modifies |= assignment.is_modified() || neighbour.iter().any(|part| is_target(&part));
        for (index, path) in paths.rev().chain([neighbour]).enumerate() {
            self.changes_members |= path.iter().any(|part| part.is('.'));
            // A path changes the namespace that its first name refers to.
            let ends = [path.last(), path.first().filter(|_| path.len() > 1)];
            for &part in ends.into_iter().flatten().filter(is_target) {
                self.add_target(part, reader);
            }
            if let Some(&last) = path
                .last()
                .filter(|_| index == 0 && !assignment.is_modified())
            {
                self.add_definition(last, reader);
            }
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

#[cfg(test)]
mod tests {
    use aplan_grammar::{FileKind, Tree};

    use super::*;

    /// The names that `code` may assign, and a word for each other effect.
    fn effects(code: &str) -> String {
        let tree = Tree::parse(code, FileKind::Statements);
        let parts = Vec::from_iter(tree.root().entry(0).expect("a statement").parts());
        let effects = Effects::of(&parts, &tree.reader());
        let mut words = Vec::from_iter(effects.assigned.keys().map(|name| &**name));
        words.sort_unstable();
        words.extend(effects.system.iter().map(|it| it.name()));
        words.extend(effects.changes_members.then_some("members"));
        words.extend(effects.changes_any_name.then_some("anything"));
        words.join(" ")
    }

    #[test]
    fn every_target_counts_at_any_depth() {
        assert_eq!(effects("a←1+b←{c←⍵}d"), "a b c");
        assert_eq!(effects("(a ⎕IO)←0"), "a ⎕IO");
        assert_eq!(effects("ns.a←1"), "a ns members");
    }

    #[test]
    fn a_dfn_keeps_its_system_variables_to_itself() {
        assert_eq!(effects("{⎕IO←0 ⋄ ⍳⍵}3"), "");
    }

    #[test]
    fn code_that_runs_text_may_change_anything() {
        assert_eq!(
            [effects("⍎s"), effects("⎕EX s"), effects("⎕UCS s")],
            ["anything", "anything", ""]
        );
    }
}
