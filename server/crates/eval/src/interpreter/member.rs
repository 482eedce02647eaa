//! The members of namespaces: `a.b`, `refs.b` and `a.(b+c)`.

use aplan_array::{Member, Namespace, Value, with_stack};
use aplan_grammar::{Part, TokenKind};

use super::loader::run_inside;
use super::namespace::{is_plain, member_name};
use super::{Binding, Derivation, Entity, Function, Machine, Provenance, Scope, Word, span_of};
use crate::Outcome;
use crate::limits::MAX_GLOBAL_PATH_PARTS;
use crate::primitives::functions::unconfirmed;

impl<'t> Machine<'t> {
    /// Evaluates a word, or a path from left to right. Also gives how many parts that took: it stops
    /// at a function, since the dot after that is an inner product.
    pub(super) fn path(&mut self, path: &[Part<'t>]) -> Outcome<(Word<'t>, usize)> {
        let (mut current, mut length) = match path {
            [only] if !self.is_space_name(*only) => return Ok((self.word(*only)?, 1)),
            _ => self.head(path)?,
        };
        while !current.entity.is_code() {
            (current, length) = match path[length..] {
                [] => break,
                [dot, member, ..] if dot.is('.') => (self.member(current, member)?, length + 2),
                [brackets, ..] => {
                    let brackets = self.word(brackets)?;
                    (self.index(current, brackets)?, length + 1)
                }
            };
        }
        Ok((current, length))
    }

    /// The first word of `path`, and how many parts it takes.
    fn head(&mut self, path: &[Part<'t>]) -> Outcome<(Word<'t>, usize)> {
        let span = |length: usize| span_of(&path[..length]);
        if let Some(value) = self.error_details(path) {
            return Ok((Word::new(Entity::Array(value), span(1)), 1));
        } else if let Some(word) = self.base_member(path)? {
            return Ok((word, 3));
        }
        let is_step = |pair: &&[Part]| pair[0].is('.') && pair[1].token().is_some();
        let dotted = &path[..1 + 2 * path[1..].chunks_exact(2).take_while(is_step).count()];
        let (mut space, mut length) = (self.space().clone(), 0);
        while let Some(next) = (dotted.get(length)).and_then(|part| self.space_named(*part, &space))
        {
            (space, length) = (next, length + 2);
        }
        let scope = if length > 0 { &space } else { &self.scope };
        let name = dotted.get(length).and_then(|part| part.token());
        let found = name.and_then(|name| self.look_up_from(&self.text(name), scope));
        let is_known = found.is_some_and(|found| found.entity.failure().is_none())
            || length > 0 && self.members.objects.is_object(&space);
        if !is_known && let Some(found) = self.global_path(dotted)? {
            return Ok(found);
        }
        while let Some(&part) = dotted.get(length)
            && let Some(next) = self.project_space_named(part, &space)?
        {
            (space, length) = (next, length + 2);
        }
        match path.get(length) {
            _ if length == 0 && self.is_space_name(path[0]) && dotted.len() > 1 => {
                let path = self.reader.excerpt(span_of(dotted), 40);
                let unknown = Entity::unknown(format!("`{path}` has no known value here"));
                Ok((self.bound(unknown.into(), span(1))?, 1))
            }
            _ if length == 0 => Ok((self.word(path[0])?, 1)),
            Some(&part) if space == Scope::ROOT && path[length - 1].is('.') => {
                let entity = self.inside(&space, |machine| machine.word(part))?.entity;
                let word = Word::new(run_inside(space, entity)?, span(length + 1));
                Ok((word, length + 1))
            }
            _ => {
                let reference = Entity::Array(self.reference_to(&space)?.into());
                Ok((self.bound(reference.into(), span(length - 1))?, length - 1))
            }
        }
    }

    /// The longest start of the `dotted` path that the project resolves, and its length.
    fn global_path(&mut self, dotted: &[Part<'t>]) -> Outcome<Option<(Word<'t>, usize)>> {
        if self.loader.is_none() || dotted[0].token().is_none() {
            return Ok(None);
        }
        for last in (2..dotted.len().min(MAX_GLOBAL_PATH_PARTS))
            .step_by(2)
            .rev()
        {
            let name = dotted[last].token().filter(|it| it.kind == TokenKind::Name);
            let Some(global) = name.map(|name| self.global(name)).transpose()?.flatten() else {
                continue;
            };
            // A class that has been fixed has its shared values as they are now, and its properties.
            if (self.spaces.is_whole_run || global.entity.failure().is_some())
                && let Some(qualifier) = dotted[last - 2].token()
                && !matches!(&global.entity, Entity::Array(Value::Namespace(it)) if !is_plain(it))
                && self.names_class(qualifier)?
            {
                continue;
            }
            let word = self.member_word(global, span_of(&dotted[..=last]))?;
            return Ok(Some((word, last + 1)));
        }
        Ok(None)
    }

    fn member(&mut self, base: Word<'t>, part: Part<'t>) -> Outcome<Word<'t>> {
        let (span, base) = (
            base.span.start..part.span().end,
            self.with_property_read(base)?,
        );
        if let Some(failure) = base.entity.failure() {
            self.skip(&[part]);
            let word = Word {
                assumed: base.assumed,
                provenance: Provenance::MayRun,
                ..Word::new(Entity::Opaque(failure.clone()), span)
            };
            self.record(&word);
            return Ok(word);
        }
        let references = base.array()?;
        if let (Value::Namespace(namespace), Part::Token(token)) = (&references, part)
            && token.kind == TokenKind::Name
            && let Some(mut binding) = self.member_of(namespace, &self.text(token))?
        {
            binding.assumed |= base.assumed;
            if binding.entity.is_code() && (!is_plain(namespace) || self.is_script(namespace)) {
                binding.entity = run_inside(Scope::Space(namespace.clone()), binding.entity)?;
            }
            return self.member_word(binding, span);
        }
        self.shy = false;
        let mut word = self.step(span, base.assumed, |machine| {
            machine.distribute(&references, part)
        })?;
        if let Some(failure) = word.entity.failure() {
            (word.entity, word.provenance) = (Entity::Opaque(failure.clone()), Provenance::MayRun);
        } else if self.shy && part.group().is_some() {
            word.provenance = Provenance::Shy;
        } else if references.rank() > 0 {
            word.provenance = Provenance::Distributed;
        }
        Ok(word)
    }

    fn member_of(&mut self, namespace: &Namespace, name: &str) -> Outcome<Option<Binding<'t>>> {
        if self.members.objects.workspace(namespace).is_none() {
            return Ok(self.members.get(namespace, name));
        }
        match self.look_up_from(name, &Scope::Space(namespace.clone())) {
            Some(found) if found.entity.failure().is_none() => Ok(Some(found)),
            lost => Ok(self.project_member(namespace, name)?.or(lost)),
        }
    }

    fn evaluate_in(&mut self, namespace: &Namespace, part: Part<'t>) -> Outcome<Entity<'t>> {
        match part.token().map(|token| (token.kind, self.text(token))) {
            Some((TokenKind::Name, name)) if self.member_of(namespace, &name)?.is_none() => {
                return Err(self.missing_member(namespace, &name).at(part.span()));
            }
            Some((TokenKind::SystemName, name))
                if let Some(Member::Value(value)) = namespace.get(&member_name(&name)) =>
            {
                return Ok(Entity::Array(value));
            }
            _ => {}
        }
        let space = Scope::Space(namespace.clone());
        let evaluate = |machine: &mut Self| {
            let (word, _) = machine.path(&[part])?;
            machine.with_property_read(word)
        };
        match self.inside(&space, evaluate)?.entity {
            Entity::Function(function) if function.hybrid().is_none() => {
                Function::derive(Derivation::Inside(space, function)).map(Entity::Function)
            }
            array @ Entity::Array(_) => Ok(array),
            _ => Err(unconfirmed("this use of a dot")),
        }
    }

    /// Evaluates `part` in each namespace of `references`, giving an array of values or of
    /// functions.
    fn distribute(&mut self, references: &Value, part: Part<'t>) -> Outcome<Entity<'t>> {
        if let Value::Namespace(namespace) = references {
            return self.evaluate_in(namespace, part);
        }
        require_references(references)?;
        self.context.budget.allocate(references.shape())?;
        let members = references
            .items()
            .map(|item| with_stack(|| self.distribute(&item, part)));
        let members: Vec<Entity> = members.collect::<Outcome<_>>()?;
        if members
            .iter()
            .all(|member| matches!(member, Entity::Function(_)))
        {
            let functions = members
                .iter()
                .filter_map(|member| member.function().ok().cloned());
            let derivation =
                Derivation::Distributed(references.shape().into(), functions.collect());
            return Function::derive(derivation).map(Entity::Function);
        }
        let values = members.iter().map(Entity::array).collect::<Outcome<_>>()?;
        self.context
            .budget
            .admit(Value::from_items(references.shape(), values))
            .map(Entity::Array)
    }
}

pub(super) fn require_references(value: &Value) -> Outcome<()> {
    if value.is_empty() || !value.traits().kinds.namespaces {
        return Err(unconfirmed("a dot after an array that holds no namespace"));
    }
    Ok(())
}
