//! Evaluates the definition of a global, once.

use std::mem::{replace, take};
use std::rc::Rc;

use aplan_grammar::{Class, Tradfn, Tree};

use crate::interpreter::word::broken;
use crate::interpreter::{
    Assumed, Binding, Derivation, Entity, Frame, Function, Machine, Scope, listed,
};
use crate::{
    Assumption, Cause, CodeLocation, Definition, Failure, FileId, Form, Global, HOME, Outcome,
    SpaceId,
};

/// How many bytes of another file are parsed for one step.
const BYTES_PER_STEP: usize = 2;

impl<'t> Machine<'t> {
    /// The binding of `global`, loading it if need be.
    pub(in crate::interpreter) fn loaded_global(
        &mut self,
        global: &Global,
    ) -> Outcome<Option<Binding<'t>>> {
        self.refuse_earlier_triggers()?;
        let key = (global.space, global.name.clone());
        let Some(loader) = &mut self.loader else {
            return Ok(None);
        };
        loader.loads += 1;
        if self.spaces.is_whole_run
            && let Some(assigned) = loader
                .assigned
                .get(&(global.space, Box::from(&*global.name)))
        {
            return Ok(Some(assigned.clone()));
        }
        if matches!(&global.definition, Definition::Code(written) if loader.is_still_to_run(written))
        {
            return Ok(None);
        }
        let mut binding = match loader.values.get(&key) {
            Some(binding) => binding.clone(),
            None => {
                let circular =
                    Failure::unknown(format!("`{}` is defined by way of itself", global.name));
                (loader.values).insert(key.clone(), unknown(global, circular).into());
                let loaded = self.load(global);
                let binding = self.binding_for(global, loaded)?;
                if let Some(loader) = &mut self.loader {
                    loader.values.insert(key, binding.clone());
                }
                binding
            }
        };
        if global.space != global.mentioned_in {
            binding.entity = run_inside(Scope::Project(global.space), binding.entity)?;
        }
        Ok(Some(binding))
    }

    /// The binding to cache for `global`, whose definition evaluated to `loaded`.
    fn binding_for(
        &mut self,
        global: &Global,
        loaded: Outcome<(Entity<'t>, Assumed)>,
    ) -> Outcome<Binding<'t>> {
        let (entity, mut assumed) = match loaded {
            Ok(loaded) => loaded,
            Err(failure) if failure.cause == Cause::Cancelled => return Err(failure),
            Err(failure) => {
                let failure = match global.definition {
                    Definition::Unknown(_) => failure,
                    _ => (failure.as_value_of(&global.name))
                        .unwrap_or_else(|| failure.within(&global.name)),
                };
                (unknown(global, failure), Assumed::default())
            }
        };
        let is_variable = matches!(entity, Entity::Array(_)) && global.may_change;
        if let Some(loader) = &mut self.loader
            && (is_variable || global.script.is_some())
        {
            let (name, script) = (global.name.clone(), global.script.clone());
            assumed.outside |= loader.bit_for(Assumption::of_global(name, script));
        }
        let origin = match &global.definition {
            Definition::Code(CodeLocation {
                file: HOME,
                form: Form::Assignment { value },
                ..
            }) => value.clone(),
            _ => None,
        };
        Ok(Binding {
            entity,
            assumed,
            origin,
            age: self.members.changes,
        })
    }

    fn load(&mut self, global: &Global) -> Outcome<(Entity<'t>, Assumed)> {
        let written = match &global.definition {
            Definition::Unknown(reason) => return Err(Failure::unknown(&**reason)),
            Definition::Value(value) => {
                return Ok((Entity::Array(value.clone()), Assumed::default()));
            }
            Definition::Space(id) => {
                let reference = self.reference_to(&Scope::Project(*id))?;
                return Ok((Entity::Array(reference.into()), Assumed::default()));
            }
            &Definition::Class(file, start) => return self.load_class(global.space, file, start),
            Definition::Code(written) => written,
        };
        let (tree, space) = (self.tree_of(written.file)?, Scope::Project(global.space));
        self.learn_settings(global.space, written.place)?;
        if let Form::Tradfn { .. } = written.form {
            let tradfn =
                Tradfn::within(tree, tree.root(), written.span.start).ok_or_else(broken)?;
            let entity =
                self.in_file(written.file, |machine| machine.tradfn(tree, tradfn, space))?;
            return Ok((entity, Assumed::default()));
        }
        let parts = listed(tree.parts_at(written.span.clone()).ok_or_else(broken)?);
        let settings = self.settings_of_definition(global.space, written)?;
        self.in_isolation((written.file, written.span.start), |machine| {
            machine.restore(settings);
            machine.scope = space;
            let word = machine.expression(&parts)?;
            let binding = match written.form {
                Form::Expression => Some(word.entity.into()),
                _ => machine.look_up(&global.name),
            };
            binding.map(|binding| binding.entity).ok_or_else(broken)
        })
    }

    fn load_class(
        &mut self,
        space: SpaceId,
        file: FileId,
        start: usize,
    ) -> Outcome<(Entity<'t>, Assumed)> {
        let tree = self.tree_of(file)?;
        let header = tree.root().step_at(start).ok_or_else(broken)?.item;
        let settings = self.settings_until((file, start), start)?;
        self.in_isolation((file, start), |machine| {
            machine.restore(settings);
            machine.scope = Scope::Project(space);
            Ok(Entity::Array(machine.fix_class(tree, header)?.into()))
        })
    }

    /// The tree of `file`. The budget is charged for parsing it once.
    fn tree_of(&mut self, file: FileId) -> Outcome<&'t Tree> {
        let loader = self.loader.as_mut().ok_or_else(broken)?;
        let tree = loader.host.file(file).0;
        if loader.opened.insert(file) {
            (self.context.budget).spend((tree.text().len_bytes() / BYTES_PER_STEP) as u64)?;
        }
        Ok(tree)
    }

    /// Runs `work` as if the project were being loaded: with no call under way and nothing
    /// assigned.
    fn in_isolation(
        &mut self,
        (file, start): (FileId, usize),
        work: impl FnOnce(&mut Self) -> Outcome<Entity<'t>>,
    ) -> Outcome<(Entity<'t>, Assumed)> {
        self.note_system_reads()?;
        let loader = self.loader.as_mut().ok_or_else(broken)?;
        let running = loader.running.replace((file, start));
        let project = (loader.home.take(), take(&mut loader.assigned), running);
        let frames = replace(&mut self.frames, vec![Frame::default()]);
        let outer = (
            frames,
            take(&mut self.spaces.left),
            take(&mut self.tradfn_calls),
            self.sink.take(),
        );
        let assumed = take(&mut self.assumed);
        let result =
            self.within_call(|machine| aplan_array::with_stack(|| machine.in_file(file, work)));
        (self.frames, self.spaces.left, self.tradfn_calls, self.sink) = outer;
        if let Some(loader) = &mut self.loader {
            (loader.home, loader.assigned, loader.running) = project;
        }
        let assumed = replace(&mut self.assumed, assumed);
        Ok((result?, assumed))
    }
}

fn unknown<'t>(global: &Global, failure: Failure) -> Entity<'t> {
    match global.class {
        Some(Class::Array) => Entity::Unknown(Rc::new(failure)),
        Some(Class::Function)
            if let Ok(function) = Function::derive(Derivation::Unreadable(failure.clone())) =>
        {
            Entity::Function(function)
        }
        _ => Entity::Opaque(Rc::new(failure)),
    }
}

/// Wraps a function so that it runs in `space`. Dfns and tradfns already know their own namespace.
pub(in crate::interpreter) fn run_inside(space: Scope, entity: Entity<'_>) -> Outcome<Entity<'_>> {
    match entity {
        Entity::Function(function) if function.hybrid().is_none() && !function.is_defined() => {
            Function::derive(Derivation::Inside(space, function)).map(Entity::Function)
        }
        other => Ok(other),
    }
}
