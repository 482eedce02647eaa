//! Where the branches of a tradfn can lead.

use std::collections::HashSet;

use aplan_grammar::{Item, Tradfn};
use aplan_semantics::{branch_target, may_branch_anywhere};

use super::Tracer;
use crate::SystemVariables;
use crate::interpreter::Entity;
use crate::limits::MAX_WINDOW_STATEMENTS;

#[derive(Default)]
pub(super) struct Jumps {
    /// Whether a line without a label can be branched to.
    pub land_anywhere: bool,
    /// The system variables whose assignments a branch may skip or repeat.
    pub system: SystemVariables,
}

impl<'t> Tracer<'t> {
    /// Finds where the branches of `tradfn` can lead, and declares its labels.
    pub(super) fn jumps(&mut self, tradfn: &Tradfn<'t>) -> Jumps {
        let start = self.window_start(tradfn.group, &tradfn.body);
        let lines = tradfn
            .group
            .items_from(start)
            .take_while(|line| line.extent().start < tradfn.body.end);
        let reach = self.span.end;
        let mut past = 0;
        let lines: Vec<Item> = lines
            .take_while(|line| {
                past += usize::from(line.extent().start > reach);
                past <= MAX_WINDOW_STATEMENTS
            })
            .collect();
        let mut labels = HashSet::new();
        for label in lines.iter().filter_map(|line| line.labelled().0) {
            labels.insert(self.machine.text(label));
            self.machine
                .declare(label, Entity::unknown("a label is a line number"));
        }
        let (mut jumps, mut may_have_jumped) = (Jumps::default(), false);
        for line in lines {
            let reader = &self.machine.reader;
            jumps.land_anywhere |= may_branch_anywhere(line, reader, |name| labels.contains(name));
            may_have_jumped |= branch_target(line, reader).is_some() || line.labelled().0.is_some();
            if may_have_jumped {
                jumps.system |= self.assigned_system(line);
            }
        }
        jumps
    }
}
