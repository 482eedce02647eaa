//! Evaluates parts to words, from right to left.

use std::rc::Rc;

use aplan_array::{Data, Value};
use aplan_grammar::{Class, Ending, Group, Part, Role, Token, TokenKind, primitive, unquoted};
use smallvec::SmallVec;

use super::plan::{Node, optional_plan};
use super::{Assumed, Entity, Function, Machine, Operator, Provenance, Word};
use crate::number::numbers;
use crate::{Failure, LARGE, Outcome, SystemVariable};

/// What reading one part costs.
const PART_STEPS: u64 = 8;

impl<'t> Machine<'t> {
    /// Charges `steps` only in a call or a loop. Other code runs once, so its size bounds its cost.
    pub(super) fn spend_in_call(&mut self, steps: u64) -> Outcome<()> {
        self.context
            .budget
            .spend(if self.calls == 0 && !self.is_repeating {
                0
            } else {
                steps
            })
    }

    pub(super) fn word(&mut self, part: Part<'t>) -> Outcome<Word<'t>> {
        let word = self.unplanned_word(part)?;
        if !self.is_planning || word.plan.is_some() {
            return Ok(word);
        }
        let leaf = self.leaf(part, &word);
        Ok(self.planned(word, || leaf))
    }

    fn unplanned_word(&mut self, part: Part<'t>) -> Outcome<Word<'t>> {
        let none = Assumed::default();
        self.spend_in_call(PART_STEPS)
            .map_err(|failure| failure.at(part.span()))?;
        let token = match part {
            Part::Token(token) => token,
            Part::Group(group) => return self.group(group),
        };
        let entity = match token.kind {
            TokenKind::Name => return self.name(token),
            TokenKind::SystemName => return self.system_name(token),
            TokenKind::Numbers { .. } | TokenKind::String { .. } => return self.constant(token),
            TokenKind::Glyph('⍺' | '⍵' | '∇') | TokenKind::Doubled('⍺' | '⍵' | '∇') => {
                return self.argument(token);
            }
            TokenKind::Glyph('⍬') => {
                return self.step(token.span(), none, |_| {
                    Ok(Entity::Array(Value::vector(Vec::new())))
                });
            }
            TokenKind::Glyph('#') | TokenKind::Doubled(_) => Entity::unknown(format!(
                "`{}` is a namespace of the workspace",
                self.text(token)
            )),
            TokenKind::Glyph(glyph @ ('⎕' | '⍞')) => {
                Entity::unknown(format!("`{glyph}` asks for input"))
            }
            TokenKind::Glyph(glyph) if let Some(entity) = glyph_entity(glyph) => {
                return Ok(Word::new(entity, token.span()));
            }
            _ => Entity::opaque(format!(
                "`{}` has no meaning here",
                self.reader.excerpt(token.span(), 20)
            )),
        };
        self.bound(entity.into(), token.span())
    }

    fn constant(&mut self, token: Token) -> Outcome<Word<'t>> {
        let mut word = self.step(token.span(), Assumed::default(), |machine| {
            machine.refuse_large(Part::Token(token))?;
            machine.spend_in_call(token.span().len() as u64)?;
            let text = machine.text(token);
            Ok(Entity::Array(match token.kind {
                TokenKind::Numbers { count } => machine.numbers(&text, count as usize)?,
                TokenKind::String { length } => string(&text, length as usize),
                _ => return Err(broken()),
            }))
        })?;
        if matches!(token.kind, TokenKind::Numbers { count: 2.. }) {
            word.provenance = Provenance::Numbers;
        }
        Ok(word)
    }

    fn numbers(&mut self, text: &str, count: usize) -> Outcome {
        let value = numbers(text, count, self.context.system.decimal);
        if value.is_err() {
            self.context.read.insert(SystemVariable::Fr);
        }
        value
    }

    fn group(&mut self, group: Group<'t>) -> Outcome<Word<'t>> {
        if group.role() == Role::Index {
            return self.index_word(group);
        }
        let (mut origin, mut plan) = (None, None);
        let word = self.step(group.span(), Assumed::default(), |machine| {
            machine.admit_group(group)?;
            Ok(match group.role() {
                Role::List => Entity::Array(machine.list(group)?),
                Role::Block => Entity::Array(machine.block(group)?),
                Role::Namespace => Entity::Array(machine.namespace(group)?),
                Role::Dfn => machine.dfn(group)?,
                Role::Parenthesis => {
                    let inner = machine
                        .expression(&super::listed(group.entry(0).ok_or_else(broken)?.parts()))?;
                    machine.shy = inner.is_shy();
                    (origin, plan) = (inner.origin, inner.plan);
                    inner.entity
                }
                _ => return Err(Failure::unknown("a tradfn has no value to show")),
            })
        })?;
        Ok(match word.entity {
            Entity::Unknown(failure) if !group.role().is_notation() && !self.is_admitted(group) => {
                Word {
                    entity: Entity::Opaque(failure),
                    ..word
                }
            }
            _ => self.planned(Word { origin, ..word }, || plan.map(Node::Parenthesis)),
        })
    }

    fn index_word(&mut self, group: Group<'t>) -> Outcome<Word<'t>> {
        let mut plans = Vec::new();
        let mut word = self.step(group.span(), Assumed::default(), |machine| {
            machine.admit_group(group)?;
            let parts: SmallVec<[Part; 6]> = group.items().flat_map(|item| item.parts()).collect();
            let mut indices = Vec::new();
            for index in parts.rsplit(|part| part.kind() == Some(TokenKind::Semicolon)) {
                let word = (!index.is_empty())
                    .then(|| machine.expression(index))
                    .transpose()?;
                if machine.is_planning {
                    plans.push(optional_plan(word.as_ref()));
                }
                indices.push(word.map(|word| word.array()).transpose());
            }
            indices.reverse();
            Ok(Entity::Index(Rc::new(indices.into_iter().collect())))
        })?;
        if let Some(failure) = word.entity.failure() {
            word.entity = Entity::Index(Rc::new(Err(Failure::clone(failure))));
        }
        Ok(self.planned(word, || {
            plans
                .into_iter()
                .rev()
                .collect::<Option<_>>()
                .map(Node::Indices)
        }))
    }

    fn is_admitted(&self, group: Group) -> bool {
        group.ending() == Ending::Closed && !self.is_too_large(Part::Group(group))
    }

    fn admit_group(&mut self, group: Group<'t>) -> Outcome<()> {
        if self.is_admitted(group) {
            return Ok(());
        }
        if group.role() != Role::Dfn {
            self.skip(&[Part::Group(group)]);
        }
        self.refuse_large(Part::Group(group))?;
        Err(broken())
    }

    fn is_too_large(&self, part: Part) -> bool {
        self.recorder.is_some() && part.span().len() > LARGE
    }

    fn refuse_large(&self, part: Part) -> Outcome<()> {
        if self.is_too_large(part) {
            return Err(Failure::unknown(
                "this is too long to evaluate while you type",
            ));
        }
        Ok(())
    }
}

pub(super) fn broken() -> Failure {
    Failure::unknown("this has a syntax error")
}

fn glyph_entity<'t>(glyph: char) -> Option<Entity<'t>> {
    match primitive(glyph)?.class {
        Class::Function | Class::Hybrid => Some(Entity::Function(Function::Primitive(glyph))),
        Class::MonadicOperator | Class::DyadicOperator => {
            Some(Entity::Operator(Operator::Primitive(glyph)))
        }
        // A branch takes its target as a function takes its argument.
        _ => (glyph == '→').then_some(Entity::Function(Function::Primitive(glyph))),
    }
}

fn string(text: &str, length: usize) -> Value {
    let mut chars = Vec::with_capacity(length);
    chars.extend(unquoted(text));
    match chars[..] {
        [char] => Value::Char(char),
        _ => Value::new(&[chars.len()], Data::Char(chars)),
    }
}
