//! Binds words into *phrases*: strands, indexing and operators, which bind tighter than arguments.
//!
//! Words are read leftwards until one cannot bind to those after it. That *cluster* is then bound
//! from left to right, as operators associate.

use std::iter::Peekable;
use std::rc::Rc;

use aplan_array::Value;
use aplan_grammar::Class;
use aplan_semantics::Classes;
use smallvec::{SmallVec, smallvec};

use super::plan::{Node, optional_plan};
use super::word::Cursor;
use super::{Derivation, Entity, Function, Machine, Operator, Provenance, Word};
use crate::primitives::functions::{self, unconfirmed};
use crate::{Failure, Outcome};

type Cluster<'t> = SmallVec<[Word<'t>; 4]>;
type Words<'t> = Peekable<smallvec::IntoIter<[Word<'t>; 4]>>;

impl<'t> Machine<'t> {
    /// The next array, function or operator to the left.
    pub(super) fn next_phrase(&mut self, cursor: &mut Cursor<'_, 't>) -> Outcome<Option<Word<'t>>> {
        if let Some(phrase) = cursor.phrases.pop() {
            return Ok(Some(phrase));
        }
        let mut cluster = self.cluster(cursor)?;
        if cluster
            .iter()
            .any(|word| matches!(word.entity, Entity::Opaque(_)))
        {
            return self.opaque_phrase(&cluster).map(Some);
        }
        if cluster.len() <= 1 {
            return Ok(cluster.pop());
        }
        let mut words = cluster.into_iter().peekable();
        while let Some(word) = words.next() {
            self.bind(word, &mut words, cursor)?;
        }
        Ok(cursor.phrases.pop())
    }

    fn cluster(&mut self, cursor: &mut Cursor<'_, 't>) -> Outcome<Cluster<'t>> {
        let mut cluster = Cluster::new();
        while let Some(word) = self.next_word(cursor)? {
            let joins = match &word.entity {
                Entity::Function(function) if function.hybrid().is_none() => {
                    self.follows_dyadic_operator(cursor)?
                }
                Entity::Operator(Operator::Outer) => self.follows_dyadic_operator(cursor)?,
                Entity::Function(_) | Entity::Operator(_) | Entity::Index(_) => true,
                _ => {
                    let before = self.next_word(cursor)?;
                    cursor.words.extend(before);
                    cursor
                        .words
                        .last()
                        .is_some_and(|before| match &before.entity {
                            Entity::Function(_) => false,
                            Entity::Operator(operator) => takes_right_operand(operator),
                            _ => true,
                        })
                }
            };
            cluster.push(word);
            if !joins {
                break;
            }
        }
        cluster.reverse();
        Ok(cluster)
    }

    /// Whether a dyadic operator is next on the left. It is not evaluated, since a function must be
    /// applied before the code to its left runs.
    fn follows_dyadic_operator(&mut self, cursor: &Cursor<'_, 't>) -> Outcome<bool> {
        Ok(match (cursor.words.last(), cursor.parts.last()) {
            (Some(word), _) => {
                matches!(&word.entity, Entity::Operator(operator) if takes_right_operand(operator))
            }
            (None, Some(part)) => {
                self.preload(*part)?;
                self.class_of(*part) == Some(Class::DyadicOperator)
            }
            (None, None) => false,
        })
    }

    /// Binds `word`, and those after it that it needs, to the last phrase of `cursor`.
    fn bind(
        &mut self,
        word: Word<'t>,
        words: &mut Words<'t>,
        cursor: &mut Cursor<'_, 't>,
    ) -> Outcome<()> {
        let phrases = &mut cursor.phrases;
        let is_function = |phrase: &mut Word| matches!(phrase.entity, Entity::Function(_));
        let mut take_last = |wanted: fn(&mut Word) -> bool| {
            phrases
                .last_mut()
                .is_some_and(wanted)
                .then(|| phrases.pop())
                .flatten()
        };
        let phrase = match &word.entity {
            Entity::Index(_) => match take_last(|_| true) {
                Some(indexed) => self.index(indexed, word)?,
                None => word,
            },
            Entity::Function(function) => match function
                .hybrid()
                .and_then(|glyph| Some((glyph, take_last(is_function)?)))
            {
                Some((glyph, operand)) => {
                    self.operate(Operator::Primitive(glyph), operand, &word, None)?
                }
                None => word,
            },
            Entity::Operator(Operator::Outer) => self.operand(word, words)?,
            Entity::Operator(operator) => {
                let first = words.next_if(|_| operator.is_dyadic());
                let right = first.map(|first| self.operand(first, words)).transpose()?;
                match (take_last(|_| true), right) {
                    (Some(left), right) => self.operate(operator.clone(), left, &word, right)?,
                    (None, Some(right)) => {
                        let bound =
                            Operator::Bound(Rc::new((operator.clone(), right.entity.clone())));
                        joined(Entity::Operator(bound), &word, &right)
                    }
                    (None, None) => word,
                }
            }
            _ => {
                let mut items: Cluster = take_last(|last| last.entity.is_array())
                    .into_iter()
                    .collect();
                items.push(word);
                items.extend(std::iter::from_fn(|| {
                    words.next_if(|next| next.entity.is_array())
                }));
                self.strand(&items)?
            }
        };
        cursor.phrases.push(phrase);
        Ok(())
    }

    /// The right operand that starts with `first`: one function or one strand.
    fn operand(&mut self, first: Word<'t>, words: &mut Words<'t>) -> Outcome<Word<'t>> {
        let (mut first, mut outers) = (first, Vec::new());
        while matches!(first.entity, Entity::Operator(Operator::Outer)) {
            let next = words.next().ok_or_else(|| missing_operand(&first))?;
            outers.push(std::mem::replace(&mut first, next));
        }
        let mut operand = match first.entity {
            Entity::Function(_) => first,
            Entity::Array(_) | Entity::Unknown(_) => {
                let mut items: Cluster = smallvec![first];
                items.extend(std::iter::from_fn(|| {
                    words.next_if(|next| next.entity.is_array())
                }));
                self.strand(&items)?
            }
            _ => return Err(unconfirmed("this operand").at(first.span)),
        };
        let end = operand.span.end;
        for outer in outers.iter().rev() {
            let derived = self.operate(Operator::Outer, operand, outer, None)?;
            operand = Word {
                span: outer.span.start..end,
                ..derived
            };
        }
        Ok(operand)
    }

    fn operate(
        &mut self,
        operator: Operator<'t>,
        left: Word<'t>,
        at: &Word<'t>,
        right: Option<Word<'t>>,
    ) -> Outcome<Word<'t>> {
        if !matches!(left.entity, Entity::Function(_)) && !left.entity.is_array() {
            return Err(unconfirmed("this operand").at(left.span));
        }
        if right.is_none() && operator.is_dyadic() {
            return Err(missing_operand(at));
        }
        let operand = right.as_ref().map(|right| right.entity.clone());
        let function = Function::operation(left.entity.clone(), operator.clone(), operand);
        let function = function.map_err(|failure| failure.at(at.span.clone()))?;
        let mut word = joined(
            Entity::Function(function),
            &left,
            right.as_ref().unwrap_or(at),
        );
        word.assumed |= at.assumed;
        Ok(self.planned(word, || {
            // A slash was read as a function, so its constant plan must become the operator.
            let operator = match at.plan.clone()? {
                plan if plan.is_constant() => Rc::new(Node::Constant(Entity::Operator(operator))),
                plan => plan,
            };
            Some(Node::Operation(
                left.plan?,
                operator,
                optional_plan(right.as_ref())?,
            ))
        }))
    }

    /// Indexes an array, or gives a function its axis.
    pub(super) fn index(&mut self, indexed: Word<'t>, brackets: Word<'t>) -> Outcome<Word<'t>> {
        let span = indexed.span.start..brackets.span.end;
        let word = self.step(span, indexed.assumed | brackets.assumed, |machine| {
            match &indexed.entity {
                Entity::Function(_) => {}
                Entity::Opaque(_) => return Ok(indexed.entity.clone()),
                _ if indexed.provenance == Provenance::Distributed => {
                    return Err(unconfirmed("indexing a member of several namespaces"));
                }
                _ => drop(indexed.array()?),
            }
            (machine.indexed(&indexed.entity, &brackets.entity))
                .map_err(|failure| failure.at(brackets.span.clone()))
        })?;
        self.record_application(&brackets, &word);
        Ok(self.planned(word, || {
            Some(Node::Index(indexed.plan?, brackets.plan?, brackets.span))
        }))
    }

    pub(super) fn indexed(
        &mut self,
        indexed: &Entity<'t>,
        brackets: &Entity<'t>,
    ) -> Outcome<Entity<'t>> {
        let derivation = match (indexed, indices(brackets)) {
            (Entity::Function(function), Ok([Some(axis)])) => {
                Derivation::Axis(function.clone(), axis.clone())
            }
            (Entity::Function(function), other) => {
                let failure = other.err().unwrap_or_else(|| unconfirmed("this axis"));
                Derivation::Unknown(function.clone(), failure)
            }
            (_, indices) => {
                return functions::index(&indexed.array()?, indices?, &mut self.context)
                    .map(Entity::Array);
            }
        };
        Function::derive(derivation).map(Entity::Function)
    }

    /// The phrase for a cluster with a word of unknown class, which could bind to its neighbours in
    /// any way.
    fn opaque_phrase(&mut self, cluster: &[Word<'t>]) -> Outcome<Word<'t>> {
        for items in cluster
            .split(|word| !word.entity.is_array())
            .filter(|items| items.len() > 1)
        {
            self.strand(items)?;
        }
        let (first, last) = (&cluster[0], &cluster[cluster.len() - 1]);
        let opaque = cluster
            .iter()
            .rfind(|word| matches!(word.entity, Entity::Opaque(_)))
            .unwrap_or(last);
        if cluster.len() > 1 || opaque.provenance == Provenance::MayRun {
            self.note_unknown_call(&opaque.span);
        }
        let Entity::Opaque(failure) = &opaque.entity else {
            return Ok(last.clone());
        };
        if cluster.len() == 1 {
            return Ok(Word {
                provenance: Provenance::Plain,
                ..last.clone()
            });
        }
        let has_operator = cluster
            .iter()
            .any(|word| matches!(word.entity, Entity::Operator(_)));
        let class = if last.entity.is_array() && !has_operator {
            Entity::Unknown
        } else {
            Entity::Opaque
        };
        Ok(joined(class(failure.clone()), first, last))
    }
}

pub(super) fn indices<'e>(brackets: &'e Entity) -> Outcome<&'e [Option<Value>]> {
    match brackets {
        Entity::Index(indices) => indices.as_ref().as_deref().map_err(Failure::clone),
        _ => Err(unconfirmed("this use of a dot")),
    }
}

fn takes_right_operand(operator: &Operator) -> bool {
    operator.is_dyadic() || matches!(operator, Operator::Outer)
}

fn missing_operand(operator: &Word) -> Failure {
    unconfirmed("an operator without its right operand").at(operator.span.clone())
}

/// The word for `entity`, spanning the words from `first` to `last`.
pub(super) fn joined<'t>(entity: Entity<'t>, first: &Word, last: &Word) -> Word<'t> {
    Word {
        assumed: first.assumed | last.assumed,
        ..Word::new(entity, first.span.start..last.span.end)
    }
}
