//! Traces the bodies of dfns and tradfns, which may be called at any time with any arguments.

use aplan_array::with_stack;
use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Role, Tradfn};

use aplan_semantics::Action;

use super::Tracer;
use crate::Outcome;
use crate::interpreter::{Entity, Frame, Function, Scope};

const AFTER_GUARD: &str = "it is assigned after a guard";

impl<'t> Tracer<'t> {
    /// Traces the function bodies in `code` that touch the requested span.
    pub(super) fn bodies(&mut self, code: Parts<'t>) -> Outcome<()> {
        for group in code
            .filter_map(Part::group)
            .filter(|group| group.content_flags().any(ContentFlags::DFN))
        {
            if self.enters_functions && self.is_wanted(&group.span()) {
                with_stack(|| self.bodies_in(group))?;
            }
        }
        Ok(())
    }

    fn bodies_in(&mut self, group: Group<'t>) -> Outcome<()> {
        match group.role() {
            Role::Dfn => self.dfn(group),
            Role::Tradfn => {
                let tradfn = group
                    .entry(0)
                    .and_then(|header| Tradfn::starting_at(self.tree, group, header));
                tradfn.map_or(Ok(()), |tradfn| self.tradfn(&tradfn))
            }
            _ => {
                let end = self.span.end;
                let items = group
                    .items_from(self.span.start.saturating_sub(1))
                    .holding(ContentFlags::DFN);
                items
                    .take_while(|item| item.extent().start <= end)
                    .try_for_each(|item| self.bodies(item.parts()))
            }
        }
    }

    pub(super) fn tradfn(&mut self, tradfn: &Tradfn<'t>) -> Outcome<()> {
        if !self.enters_functions || !self.is_wanted(&tradfn.body) {
            return Ok(());
        }
        let frame = Frame {
            is_tradfn: true,
            ..Frame::default()
        };
        self.in_body(frame.clone(), |tracer| {
            let header = &tradfn.header;
            for &name in header
                .results
                .iter()
                .chain(&header.locals)
                .chain(&header.operands)
            {
                let reason = format!("`{}` has no known value here", tracer.machine.text(name));
                tracer.machine.declare(name, Entity::opaque(reason));
            }
            for &name in &header.arguments {
                let argument = argument(&tracer.machine.text(name));
                tracer.machine.declare(name, argument);
            }
            let jumps = tracer.jumps(tradfn);
            tracer.lines(tradfn.group, tradfn.body.clone(), &jumps)
        })?;
        if !self.runs_tradfns {
            return Ok(());
        }
        self.in_body(frame, |tracer| {
            tracer.machine.begin_statement(true);
            (tracer.machine).run_as_caller(tracer.tree, tradfn.clone(), argument)
        })
    }

    fn dfn(&mut self, body: Group<'t>) -> Outcome<()> {
        let frame = Frame {
            parent: self.machine.scope.clone(),
            left: Some(argument("⍺")),
            right: Some(argument("⍵")),
            effects: Some(self.machine.body(body).effects().clone()),
            varying_settings: self.varying_settings(body, &body.inner()),
            ..Frame::default()
        };
        self.in_body(frame, |tracer| {
            let start = tracer.window_start(body, &body.inner());
            tracer.distant_settings(body, body.inner().start..start)?;
            for item in tracer.window(body, &body.inner(), start) {
                tracer.clause(item, tracer.is_wanted(&item.span()))?;
            }
            Ok(())
        })
    }

    fn clause(&mut self, item: Item<'t>, is_wanted: bool) -> Outcome<()> {
        let action = Action::in_dfn(item);
        let conditional = match action.clone() {
            Action::DefaultLeft(value) => value,
            Action::Guard { condition, result } => {
                self.statement(condition, is_wanted)?;
                result
            }
            Action::ErrorGuard { numbers, result } => {
                self.machine.forget_exposed("an error may lead here");
                self.statement(numbers, is_wanted)?;
                result
            }
            _ => return self.statement(item.parts(), is_wanted).map(drop),
        };
        let branch = self.machine.branch();
        let word = self.statement(conditional, is_wanted)?;
        self.machine.merge(branch, AFTER_GUARD);
        // After `⍺←⊢`, `⍺` still binds like an array. After any other function it may not.
        let is_plain = |entity: &Entity| {
            entity.is_array() || matches!(entity, Entity::Function(Function::Primitive('⊢' | '⊣')))
        };
        if matches!(action, Action::DefaultLeft(_))
            && word.is_some_and(|word| !is_plain(&word.entity))
        {
            self.machine.frame_mut().left = Some(Entity::opaque("`⍺` is known only in a call"));
        }
        Ok(())
    }

    /// Runs `trace` in `frame`. Outer names stay known only if nothing can change them before a
    /// call.
    fn in_body(
        &mut self,
        frame: Frame<'t>,
        trace: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        self.at_a_later_time(|tracer| {
            let machine = &mut tracer.machine;
            machine.forget_exposed("it may change before this function is called");
            machine.scope = Scope::Frame(machine.frames.len());
            machine.frames.push(frame);
            trace(tracer)
        })
    }

    /// Runs `trace` with the frames as a later call would find them, and then puts all back.
    pub(super) fn at_a_later_time(
        &mut self,
        trace: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let machine = &mut self.machine;
        let frames = machine.frames.iter().map(Frame::as_seen_later).collect();
        let outer = std::mem::replace(&mut machine.frames, frames);
        let state = (
            machine.scope.clone(),
            machine.context.system,
            machine.knowledge,
        );
        let running = machine
            .loader
            .as_mut()
            .and_then(|loader| loader.running.take());
        let result = trace(self);
        let machine = &mut self.machine;
        machine.frames = outer;
        if let Some(loader) = &mut machine.loader {
            loader.running = running;
        }
        (machine.scope, machine.context.system, machine.knowledge) = state;
        result
    }
}

fn argument<'t>(name: &str) -> Entity<'t> {
    Entity::unknown(format!("`{name}` is known only in a call"))
}
