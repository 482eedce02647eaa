//! Stores a value in a name, a strand of names or a member.

use aplan_array::{Value, with_stack};
use aplan_grammar::{
    Class, ContentFlags, Part, Role, Shape, Span, Token, TokenKind, bind, is_name_list,
};
use smallvec::SmallVec;

use super::member::require_references;
use super::{Entity, Function, Machine, Provenance, Scope, Word, listed, span_of};
use crate::primitives::functions::{mismatch, unconfirmed};
use crate::{Failure, Outcome, Output};

const STORE_STEPS: u64 = 3;

/// The kind of assignment.
pub(super) enum How<'t> {
    /// In a dfn, this makes the name local.
    Set,
    /// Changes the name where it is found.
    Replace,
    Modify(Function<'t>, Span),
}

impl<'t> Machine<'t> {
    pub(super) fn store(
        &mut self,
        target: &[Part<'t>],
        word: &Word<'t>,
        how: &How<'t>,
    ) -> Outcome<()> {
        self.spend_in_call(STORE_STEPS)?;
        match target {
            [Part::Token(token)] => {
                self.store_token(*token, word, how)?;
                self.record_target(target)
            }
            [part @ Part::Group(group)] if group.role() == Role::Parenthesis => {
                let inner = group
                    .entry(0)
                    .map(|item| listed(item.parts()))
                    .unwrap_or_default();
                match is_name_list(*part) {
                    true => with_stack(|| self.store(&inner, word, how)),
                    false => self.store_selection(&inner, word, how),
                }
            }
            _ => self.store_composite(target, word, how),
        }
    }

    /// Stores in several names, in a member, or at indices.
    fn store_composite(
        &mut self,
        target: &[Part<'t>],
        word: &Word<'t>,
        how: &How<'t>,
    ) -> Outcome<()> {
        let as_array = |part: &Part| aplan_grammar::Word::new(*part, Some(Class::Array));
        let tree = bind(
            &SmallVec::<[_; 8]>::from_iter(target.iter().map(as_array)),
            false,
        );
        let parts = |id| &target[tree.node(id).words.clone()];
        match tree.node(tree.root()).shape {
            Shape::Index { .. } => self.store_selection(target, word, how),
            Shape::Strand(ref names) => names.iter().enumerate().try_for_each(|(index, &name)| {
                self.store(parts(name), &self.share(word, &[names.len()], index)?, how)
            }),
            Shape::Member { space, member } => {
                let references = self.expression(parts(space))?.array()?;
                self.store_members(&references, parts(member)[0], word, how)?;
                // Reading a property back would run its code.
                let is_stored = match (references, parts(member)[0].token()) {
                    _ if self.members.objects.is_empty() => true,
                    (Value::Namespace(space), Some(name)) => {
                        self.members.holder_of(space, &self.text(name)).is_some()
                    }
                    _ => false,
                };
                if is_stored {
                    self.record_target(target)
                } else {
                    Ok(())
                }
            }
            _ => Err(unconfirmed("assigning to this")),
        }
    }

    /// The item of `word` for the target at `index`, in an array of targets with `shape`.
    fn share(&self, word: &Word<'t>, shape: &[usize], index: usize) -> Outcome<Word<'t>> {
        let entity = match &word.entity {
            Entity::Array(value) => Entity::Array(item_for(value, shape, index)?),
            Entity::Unknown(failure) | Entity::Opaque(failure) => Entity::Unknown(failure.clone()),
            _ => return Err(unconfirmed("assigning a function to several names")),
        };
        Ok(derived(entity, word))
    }

    fn store_members(
        &mut self,
        references: &Value,
        last: Part<'t>,
        word: &Word<'t>,
        how: &How<'t>,
    ) -> Outcome<()> {
        let Value::Namespace(namespace) = references else {
            require_references(references)?;
            self.context.budget.allocate(references.shape())?;
            for (index, item) in references.items().enumerate() {
                let share = self.share(word, references.shape(), index)?;
                with_stack(|| self.store_members(&item, last, &share, how))?;
            }
            return Ok(());
        };
        match (last.token(), how) {
            (Some(token), How::Set | How::Replace)
                if matches!(token.kind, TokenKind::Name | TokenKind::SystemName) =>
            {
                let name = self.text(token);
                if !self
                    .members
                    .objects
                    .is_object(&Scope::Space(namespace.clone()))
                {
                    self.refuse_hidden_call(token, &name)?;
                }
                self.set_member(namespace, &name, self.binding(&name, word))
            }
            _ => self.inside(&Scope::Space(namespace.clone()), |machine| {
                machine.store(&[last], word, how)
            }),
        }
    }

    fn store_token(&mut self, token: Token, word: &Word<'t>, how: &How<'t>) -> Outcome<()> {
        if let How::Modify(function, span) = how {
            if self.append_in_place(token, word, how)? {
                return Ok(());
            }
            let old = self.word(Part::Token(token))?;
            let old = self.with_property_read(old)?;
            let new = self.apply(function, Some(&old.array()?), &word.array()?);
            let new = self
                .noting_system_reads(new)
                .map_err(|failure| self.at_call(failure, span))?;
            let word = Word {
                assumed: self.assumed,
                ..derived(Entity::Array(new), word)
            };
            return self.store_token(token, &word, &How::Replace);
        }
        let name = self.text(token);
        match token.kind {
            TokenKind::Glyph('⎕' | '⍞') if self.is_tolerant() && word.array().is_err() => {
                Ok(())
            }
            TokenKind::Glyph('⎕') => self.print_entity(&word.entity, token.start..word.span.end),
            TokenKind::Glyph('⍞') => self.emit(Output {
                ends_line: false,
                ..self.output(word.array()?, token.start..word.span.end)
            }),
            TokenKind::SystemName => self.assign_system(&name, word),
            TokenKind::Name => {
                self.refuse_hidden_call(token, &name)?;
                let scope = match how {
                    How::Set => self.scope_for(&name),
                    // In a dfn, `name∘←` makes a global if no such name is visible.
                    _ if self.look_up(&name).is_none() => match self.calls {
                        0 => Scope::Nowhere,
                        _ => self.visible_home(&name),
                    },
                    _ => self.home(&name, &self.scope),
                };
                self.refuse_change_of_class(&name, &scope, word)?;
                self.bind_in(&scope, name.clone(), self.binding(&name, word))
            }
            TokenKind::Glyph('⍺' | '⍵') => Err(unconfirmed("changing an argument")),
            _ => Err(Failure::syntax(format!(
                "`{}` cannot be assigned",
                self.reader.excerpt(token.span(), 20)
            ))),
        }
    }

    fn append_in_place(&mut self, token: Token, word: &Word<'t>, how: &How<'t>) -> Outcome<bool> {
        let name = self.text(token);
        let (TokenKind::Name, Entity::Array(value), Some(variable)) =
            (token.kind, &word.entity, self.variable(&name))
        else {
            return Ok(false);
        };
        self.refuse_hidden_call(token, &name)?;
        self.update(&variable, &[], value, how)
    }

    /// Outside a dfn, a variable cannot become a function, nor a function a variable.
    pub(super) fn refuse_change_of_class(
        &self,
        name: &str,
        scope: &Scope,
        word: &Word,
    ) -> Outcome<()> {
        let old = (!self.is_in_dfn())
            .then(|| self.look_up_from(name, scope))
            .flatten();
        match (old.map(|old| old.entity), &word.entity) {
            (Some(Entity::Array(_)), new) if new.is_code() => Err(Failure::syntax(format!(
                "`{name}` is a variable, and cannot become a function"
            ))),
            (Some(old), Entity::Array(_)) if old.is_code() => Err(Failure::syntax(format!(
                "`{name}` is a function, and cannot become a variable"
            ))),
            _ => Ok(()),
        }
    }

    /// Records what a name or path holds once it has been assigned.
    fn record_target(&mut self, target: &[Part<'t>]) -> Outcome<()> {
        let is_plain = |part: &Part| {
            !part
                .content_flags()
                .any(ContentFlags::INDEX | ContentFlags::GLYPH)
                || part.is('.')
        };
        if !self.attention.statement || !target.iter().all(is_plain) {
            return Ok(());
        }
        let assumed = self.assumed;
        self.path(target)
            .map_err(|failure| failure.at(span_of(target)))?;
        self.assumed = assumed;
        Ok(())
    }

    /// Locates `failure` at the call `span`. While tracing, this overrides a place inside the
    /// function.
    pub(super) fn at_call(&self, mut failure: Failure, span: &Span) -> Failure {
        failure.span.take_if(|_| self.is_tolerant());
        failure.at(span.clone())
    }
}

/// The item of `value` for the name at `index`, of an array of names that has `shape`.
fn item_for(value: &Value, shape: &[usize], index: usize) -> Outcome {
    match value.len() {
        1 => Ok(value.first()),
        _ if value.shape() == shape => Ok(value.item(index)),
        _ => Err(mismatch(shape, value.shape())),
    }
}

/// A word for a value that is derived from `word`, and has no expression of its own.
pub(super) fn derived<'t>(entity: Entity<'t>, word: &Word) -> Word<'t> {
    Word {
        assumed: word.assumed,
        provenance: Provenance::Assigned,
        ..Word::new(entity, word.span.clone())
    }
}
