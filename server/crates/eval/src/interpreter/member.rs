//! The members of namespaces: `a.b`, `refs.b` and `a.(b+c)`.

use aplan_array::{Member, Namespace, Value, with_stack};
use aplan_grammar::{Part, TokenKind};
use smallvec::SmallVec;

use super::namespace::member_name;
use super::{Derivation, Entity, Function, Machine, Provenance, Scope, Word};
use crate::primitives::functions::unconfirmed;
use crate::{ErrorKind, Failure, Outcome};

impl<'t> Machine<'t> {
    /// Evaluates a path from left to right. Where a dot is an inner product, the words before the
    /// last go to `earlier`.
    pub(super) fn path(
        &mut self,
        path: &[Part<'t>],
        earlier: &mut SmallVec<[Word<'t>; 2]>,
    ) -> Outcome<Word<'t>> {
        let mut current = self.word(path[0])?;
        let mut rest = path[1..].iter().copied();
        while let Some(part) = rest.next() {
            if current.entity.is_array() || current.entity.failure().is_some() {
                current = match rest.clone().next().filter(|_| part.is('.')) {
                    Some(member) => {
                        rest.next();
                        self.member(current, member)?
                    }
                    None => {
                        let index = self.word(part)?;
                        self.index(current, index)?
                    }
                };
            } else {
                let next = self.word(part)?;
                earlier.push(std::mem::replace(&mut current, next));
            }
        }
        Ok(current)
    }

    fn member(&mut self, base: Word<'t>, part: Part<'t>) -> Outcome<Word<'t>> {
        let span = base.span.start..part.span().end;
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
            && let Some(mut binding) = self.members.get(namespace, &self.text(token))
        {
            binding.assumed |= base.assumed;
            let may_run = matches!(binding.entity, Entity::Opaque(_));
            let word = self.bound(binding, span)?;
            return Ok(Word {
                provenance: if may_run {
                    Provenance::MayRun
                } else {
                    Provenance::Plain
                },
                ..word
            });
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

    fn evaluate_in(&mut self, namespace: &Namespace, part: Part<'t>) -> Outcome<Entity<'t>> {
        match part.token().map(|token| (token.kind, self.text(token))) {
            Some((TokenKind::Name, name)) if namespace.get(&name).is_none() => {
                let message = format!("the namespace has no member `{name}`");
                return Err(Failure::error(ErrorKind::Value, message).at(part.span()));
            }
            Some((TokenKind::SystemName, name))
                if let Some(Member::Value(value)) = namespace.get(&member_name(&name)) =>
            {
                return Ok(Entity::Array(value));
            }
            _ => {}
        }
        match self.inside(namespace, |machine| machine.word(part))?.entity {
            Entity::Function(function) if function.hybrid().is_none() => {
                Function::derive(Derivation::Inside(namespace.clone(), function))
                    .map(Entity::Function)
            }
            array @ Entity::Array(_) => Ok(array),
            _ => Err(unconfirmed("this use of a dot")),
        }
    }

    pub fn inside<T>(
        &mut self,
        namespace: &Namespace,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        self.within_call(|machine| {
            machine.scope = Scope::Space(namespace.clone());
            machine.leave_home_namespace();
            work(machine)
        })
    }

    /// `part` in each namespace, at any depth: an array of values, or of functions.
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
