//! How control structures and scripts affect what a trace knows.

use aplan_grammar::{Control, Group, Item, Part};
use aplan_semantics::{Effects, Flow};

use super::loops::AfterLoop;
use super::window::active;
use super::{Branch, LARGE, Tracer};
use crate::interpreter::{Entity, Knowledge, listed};
use crate::limits::MAX_WINDOW_STATEMENTS;
use crate::{Outcome, System};

/// A control structure or a script that is open.
pub(super) enum Opened<'t> {
    Control(Branch),
    /// With what the loop leaves, if it has been run to its end.
    Loop(Branch, Option<Box<AfterLoop<'t>>>),
    With(Branch),
    Script(System, Knowledge),
}

const IN_BRANCH: &str = "it is assigned in a branch that may not run";
const IN_OTHER_SPACE: &str = "it was assigned in another namespace";

impl<'t> Tracer<'t> {
    pub(super) fn control(
        &mut self,
        flow: Flow,
        (group, item): (Group<'t>, Item<'t>),
        control: Option<Control<'t>>,
        opened: &mut Vec<Opened<'t>>,
    ) -> Outcome<()> {
        let (names, code) = flow.split(control, &self.machine.reader);
        // Without a host, the trace is for a diagnostic or an edit, which must be quick.
        let is_run = matches!(flow, Flow::Loop | Flow::For)
            && self.machine.frames.len() == 1
            && self.machine.loader.is_some()
            && opened.iter().all(|it| matches!(it, Opened::Control(_)));
        let after = is_run.then(|| self.run_loop(group, item)).transpose()?;
        let after = after.flatten().map(Box::new);
        match flow {
            Flow::Alternative => self.leave(opened.last()),
            Flow::Loop => self.enter_loop(group, item),
            _ => {}
        }
        let before = self.machine.branch();
        if let Some(code) = code {
            self.statement(code, self.is_wanted(&item.span()))?;
        }
        match flow {
            Flow::OrIf => self.machine.merge(before, IN_BRANCH),
            Flow::Field => self
                .machine
                .merge(before, "a field can be changed from anywhere"),
            Flow::For => {
                self.enter_loop(group, item);
                for name in names {
                    self.machine.declare(
                        name,
                        Entity::unknown("this changes with each turn of the loop"),
                    );
                }
                opened.push(Opened::Loop(self.machine.branch(), after));
            }
            Flow::Loop => opened.push(Opened::Loop(self.machine.branch(), after)),
            Flow::Conditional => opened.push(Opened::Control(self.machine.branch())),
            Flow::With => {
                opened.push(Opened::With(self.machine.branch()));
                self.enter_namespace();
            }
            Flow::Script => {
                opened.push(Opened::Script(
                    self.machine.context.system,
                    self.machine.knowledge,
                ));
                self.enter_namespace();
            }
            Flow::End | Flow::Until | Flow::EndScript => {
                let structure = opened.pop();
                self.leave(structure.as_ref());
                if let Some(Opened::Loop(_, Some(after))) = structure {
                    self.machine.leave_loop(*after);
                }
            }
            Flow::Other => self.machine.note_unknown_call(&item.span()),
            Flow::Alternative | Flow::Expression | Flow::Declaration => {}
        }
        Ok(())
    }

    fn enter_namespace(&mut self) {
        self.machine.forget_all(IN_OTHER_SPACE);
        self.machine.knowledge.certain = Default::default();
    }

    /// Ends a branch of `structure`, which is `None` if it opened before the window.
    fn leave(&mut self, structure: Option<&Opened<'t>>) {
        let machine = &mut self.machine;
        match structure {
            Some(Opened::Control(branch) | Opened::Loop(branch, _)) => {
                machine.merge(*branch, IN_BRANCH)
            }
            Some(Opened::With(branch)) => machine.merge(*branch, IN_OTHER_SPACE),
            Some(Opened::Script(system, knowledge)) => {
                machine.forget_all(IN_OTHER_SPACE);
                (machine.context.system, machine.knowledge) = (*system, *knowledge);
            }
            None => {
                machine.forget_all(IN_BRANCH);
                machine.knowledge.certain = Default::default();
            }
        }
    }

    /// Forgets what an earlier iteration may have changed, in the loop that `opener` starts.
    fn enter_loop(&mut self, group: Group<'t>, opener: Item<'t>) {
        let (effects, _) = self.loop_effects(group, opener);
        (self.machine).forget_effects(&effects, "the loop may change it");
    }

    /// What the loop that `opener` starts may do, and where it ends if all of it can be read.
    pub(super) fn loop_effects(
        &self,
        group: Group<'t>,
        opener: Item<'t>,
    ) -> (Effects<'t>, Option<usize>) {
        let (mut effects, mut depth, mut bytes) = (Effects::default(), 0, 0);
        let reader = &self.machine.reader;
        let mut lines = group
            .items_from(opener.extent().start)
            .holding(active())
            .take(MAX_WINDOW_STATEMENTS);
        let last = lines.find(|&line| {
            bytes += line.extent().len();
            let (names, code) = match Flow::of(line, reader) {
                Some((flow, control)) => {
                    depth += i32::from(flow.opens())
                        - i32::from(matches!(flow, Flow::End | Flow::Until));
                    flow.split(control, reader)
                }
                None => (Vec::new(), Some(line.labelled().1)),
            };
            if bytes <= LARGE {
                for name in names.into_iter().map(Part::Token) {
                    effects.add_target(name, reader);
                    effects.add_definition(name, reader);
                }
                effects.add(&code.map(listed).unwrap_or_default(), reader);
            }
            depth == 0 || bytes > LARGE
        });
        // The condition of an `:Until` may continue on later lines.
        let goes_on = |line| {
            matches!(
                Flow::of(line, reader),
                Some((Flow::OrIf | Flow::Expression, _))
            )
        };
        let last = last.filter(|_| bytes <= LARGE && !lines.next().is_some_and(goes_on));
        if last.is_none() {
            effects.changes_any_name = true;
            effects.system |= self.machine.frame().varying_settings;
        }
        (effects, last.map(|line| line.span().end))
    }
}
