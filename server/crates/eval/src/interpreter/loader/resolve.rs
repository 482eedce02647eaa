//! Asks the project what a name stands for.

use std::rc::Rc;

use aplan_array::NamespaceKind;
use aplan_grammar::{Part, Token, TokenKind};

use super::QUESTION_STEPS;
use crate::interpreter::word::broken;
use crate::interpreter::{Binding, Machine, Scope};
use crate::{Definition, Global, HOME, Outcome, SpaceId};

impl<'t> Machine<'t> {
    /// The project's binding for the name `token`, if it has been loaded already.
    pub(in crate::interpreter) fn loaded(&self, token: Token) -> Option<&Binding<'t>> {
        let loader = self.loader.as_ref()?;
        let global = loader.answers.get(&(self.file, token.start))?.as_ref()?;
        loader.values.get(&(global.space, global.name.clone()))
    }

    /// Whether the name `token` has been loaded from the project, and may be defined by now. A name of
    /// the file that is being run is not, until the run assigns it.
    pub(in crate::interpreter) fn is_foreign(&self, token: Token) -> bool {
        let answer =
            (self.loader.as_ref()).and_then(|it| it.answers.get(&(self.file, token.start)));
        let is_own = |global: &Rc<Global>| global.is_standalone && global.script.is_none();
        self.loaded(token).is_some()
            && !(self.spaces.is_whole_run && answer.and_then(Option::as_ref).is_some_and(is_own))
    }

    /// Loads a name that no frame has, so that its class is known before it is evaluated.
    pub(in crate::interpreter) fn preload(&mut self, part: Part<'t>) -> Outcome<()> {
        let name = part
            .token()
            .filter(|token| self.loader.is_some() && token.kind == TokenKind::Name);
        match name.filter(|&name| self.look_up(&self.text(name)).is_none()) {
            Some(name) => self.outside_name(name).map(drop),
            None => Ok(()),
        }
    }

    /// The project's binding for the name `token`, loading it if need be.
    pub(in crate::interpreter) fn global(&mut self, token: Token) -> Outcome<Option<Binding<'t>>> {
        match self.resolve(token)? {
            Some(global) => self.loaded_global(&global),
            None => Ok(None),
        }
    }

    /// What the project has for the bare name `token`, which no code has assigned.
    pub(in crate::interpreter) fn outside_name(
        &mut self,
        token: Token,
    ) -> Outcome<Option<Binding<'t>>> {
        let space = self.space().clone();
        if let Scope::Space(namespace) = &space
            && namespace.kind() == NamespaceKind::Workspace
        {
            return self.project_member(namespace, &self.text(token));
        }
        // A class that has been fixed knows its members itself, and needs only other scripts.
        let is_script =
            |it: &Global| matches!(it.definition, Definition::Space(_) | Definition::Class(..));
        match self.resolve(token)? {
            Some(global) if is_script(&global) || !self.members.objects.is_inside(&space) => {
                self.loaded_global(&global)
            }
            _ => Ok(None),
        }
    }

    /// Whether `token` names a class that can be fixed.
    pub(in crate::interpreter) fn names_class(&mut self, token: Token) -> Outcome<bool> {
        let global = (token.kind == TokenKind::Name).then(|| self.resolve(token));
        Ok(match global.transpose()?.flatten() {
            Some(global) if matches!(global.definition, Definition::Class(..)) => {
                (self.loaded_global(&global)?).is_some_and(|it| it.entity.failure().is_none())
            }
            _ => false,
        })
    }

    pub(in crate::interpreter) fn resolve_member(
        &mut self,
        space: SpaceId,
        name: &str,
    ) -> Outcome<Option<Rc<Global>>> {
        let (loader, key) = (
            self.loader.as_mut().ok_or_else(broken)?,
            (space, name.into()),
        );
        if !loader.members.contains_key(&key) {
            self.context.budget.spend(QUESTION_STEPS)?;
        }
        let answer = loader.members.entry(key);
        Ok(answer
            .or_insert_with(|| loader.host.member(space, name).map(Rc::new))
            .clone())
    }

    fn resolve(&mut self, token: Token) -> Outcome<Option<Rc<Global>>> {
        if (self.loader.as_ref()).is_some_and(|it| it.host.is_executed(self.file)) {
            return self.resolve_executed(token);
        }
        let is_at_home = match self.space() {
            Scope::Frame(_) => true,
            Scope::Project(_) => false,
            Scope::Space(own) if self.is_script(own) => false,
            space if self.members.objects.is_inside(space) => false,
            _ => return Ok(None),
        };
        let (Some(loader), mention) = (&mut self.loader, (self.file, token.start)) else {
            return Ok(None);
        };
        if !loader.answers.contains_key(&mention) {
            // With too few steps left, leave the name unknown: the statement may still have a
            // value.
            if self.context.budget.steps_left() < QUESTION_STEPS {
                return Ok(None);
            }
            self.context.budget.spend(QUESTION_STEPS)?;
            let answer = loader.host.at(self.file, token.start);
            loader.answers.insert(mention, answer.map(Rc::new));
        }
        let answer = loader.answers[&mention].clone();
        if let Some(global) = answer.as_ref().filter(|_| is_at_home) {
            loader.home = Some(global.mentioned_in);
        }
        Ok(answer)
    }

    /// As [`resolve`](Self::resolve), for a name in a text that `⍎` runs. The index has no mention of
    /// it, so it is looked up by name in the running namespace.
    fn resolve_executed(&mut self, token: Token) -> Outcome<Option<Rc<Global>>> {
        let is_member = token.start > 0 && self.reader.text(token.start - 1..token.start) == ".";
        let (running, loader) = (
            self.space().clone(),
            self.loader.as_mut().ok_or_else(broken)?,
        );
        let space = match running {
            _ if is_member => None,
            Scope::Project(space) => Some(space),
            Scope::Frame(_) => {
                let statement = loader.running.filter(|(file, _)| *file == HOME);
                loader.home = (loader.home).or_else(|| loader.host.space_at(HOME, statement?.1));
                loader.home
            }
            _ => None,
        };
        let name = self.text(token);
        let answer = space.map(|space| self.resolve_member(space, &name));
        let answer = answer.transpose()?.flatten();
        // The same text may run in another namespace later, so this answer is never used twice.
        let loader = self.loader.as_mut().ok_or_else(broken)?;
        (loader.answers).insert((self.file, token.start), answer.clone());
        Ok(answer)
    }
}
