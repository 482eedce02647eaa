//! Evaluates an expression by its tree.
//!
//! The tree is bound with the classes that the names have at the start. Where evaluation finds
//! another class, as it may for `ns.f`, the expression is bound again.

use aplan_array::with_stack;
use aplan_grammar::{BindingError, Class, NodeId, Part, Shape, TokenKind, WordTree, is_code};
use smallvec::SmallVec;

use super::bound::Bound;
use super::phrase::{joined, missing_operand};
use super::plan::Node;
use super::{Entity, Machine, Provenance, Word, span_of};
use crate::primitives::functions::unconfirmed;
use crate::{Failure, Outcome};

type Words<'t> = SmallVec<[Word<'t>; 4]>;

impl<'t> Machine<'t> {
    pub fn expression(&mut self, parts: &[Part<'t>]) -> Outcome<Word<'t>> {
        self.evaluate(parts, false)
    }

    /// Evaluates `parts`. If `is_tail`, a final call of a dfn is left in `tail_call` instead of
    /// made.
    pub(super) fn evaluate(&mut self, parts: &[Part<'t>], is_tail: bool) -> Outcome<Word<'t>> {
        let result = match parts {
            [part] if is_constant(*part) => self.word(*part),
            [part] if !part.is('←') => with_stack(|| {
                self.path(parts)
                    .and_then(|(word, _)| self.with_property_read(word))
            })
            .map(|word| self.alone(word)),
            [_, ..] if parts.iter().all(|part| is_literal(*part)) => {
                with_stack(|| self.literals(parts))
            }
            _ => with_stack(|| self.tree(Bound::new(parts, self), is_tail)),
        };
        let word = match result {
            Ok(word) => word,
            Err(failure) => {
                let failure = self.tolerate_at(failure, &span_of(parts))?;
                self.skip(parts);
                Word {
                    assumed: self.assumed,
                    ..Word::new(Entity::Opaque(failure), span_of(parts))
                }
            }
        };
        self.record(&word);
        Ok(word)
    }

    /// Plain data can only be a strand, so it is not bound.
    fn literals(&mut self, parts: &[Part<'t>]) -> Outcome<Word<'t>> {
        let items = parts.iter().rev().map(|part| self.word(*part));
        let mut items = items.collect::<Outcome<Words>>()?;
        items.reverse();
        self.strand(&items)
    }

    fn tree(&mut self, mut bound: Bound<'_, 't>, is_tail: bool) -> Outcome<Word<'t>> {
        'bound: loop {
            let tree = bound.tree.clone();
            let order = tree.evaluation_order();
            for index in 0..order.len() {
                let operands = &order[index + 1..][..unsettled_operands(&tree, index)];
                for &id in operands.iter().chain([&order[index]]) {
                    if bound.is_carried(id) {
                        continue;
                    }
                    let Some(value) =
                        self.node(&mut bound, &tree, id, is_tail && id == tree.root())?
                    else {
                        self.context.budget.spend(bound.parts.len() as u64 / 2)?;
                        bound.bind_again();
                        continue 'bound;
                    };
                    bound.set(id, value);
                }
            }
            return present(bound.take(tree.root()));
        }
    }

    /// The value of a node whose children have theirs. `None` if the tree has turned out wrong.
    fn node(
        &mut self,
        bound: &mut Bound<'_, 't>,
        tree: &WordTree,
        id: NodeId,
        is_tail: bool,
    ) -> Outcome<Option<Word<'t>>> {
        let node = tree.node(id);
        match node.shape {
            Shape::Call { .. } => self.confirm_class_before(bound, node.words.start),
            Shape::Assignment {
                target, modifier, ..
            } => {
                self.confirm_class_before(bound, node.words.start);
                self.confirm_target(bound, target, modifier)?;
            }
            _ => {}
        }
        if bound.is_stale {
            return Ok(None);
        }
        let get = |id: NodeId| present(bound.get(id));
        let all = |ids: &[NodeId]| ids.iter().map(|&id| get(id)).collect::<Outcome<Words>>();
        let word = match node.shape {
            Shape::Word | Shape::Member { .. } => return self.atom(bound, id),
            Shape::OuterProduct => self.outer_product_word(span_of(bound.parts_of(id))),
            Shape::Index { indexed, brackets } => {
                let indexed = get(indexed)?;
                if matches!(indexed.entity, Entity::Opaque(_)) {
                    self.note_unknown_call(&indexed.span);
                }
                self.index(indexed, get(brackets)?)?
            }
            Shape::Strand(ref items) => self.strand(&all(items)?)?,
            Shape::Derived {
                left,
                operator,
                right,
            } => self.derived_word(
                left.map(get).transpose()?,
                get(operator)?,
                right.map(get).transpose()?,
            )?,
            Shape::Train {
                left,
                middle,
                right,
            } => self.train(left.map(get).transpose()?, get(middle)?, get(right)?)?,
            Shape::Call {
                left,
                function,
                right,
            } => {
                let mut take = |id| present(bound.take(id));
                let left = left.map(&mut take).transpose()?;
                self.application(left, take(function)?, take(right)?, is_tail)?
            }
            Shape::Assignment {
                target,
                modifier,
                value,
            } => {
                let value = present(bound.take(value))?;
                self.assignment(bound, target, modifier, value)?
            }
            Shape::Unbound(ref words) | Shape::Malformed(BindingError::SideBySide, ref words) => {
                self.unbound(&all(words)?)?
            }
            Shape::Malformed(BindingError::NoValue, _)
                if aplan_grammar::is_output_function(
                    bound.parts_of(bound.tree.root()).iter().copied(),
                ) =>
            {
                return Err(unconfirmed("`⎕∘←` as a function"));
            }
            Shape::Malformed(error, ref words) => {
                return Err(malformed(error, all(words)?.last()));
            }
        };
        Ok(Some(word))
    }

    /// A word or a dotted path. `None` if its class is not the one that it was bound with.
    fn atom(&mut self, bound: &mut Bound<'_, 't>, id: NodeId) -> Outcome<Option<Word<'t>>> {
        let start = bound.tree.node(id).words.start;
        let (mut word, length) = self.path(bound.parts_of(id))?;
        let class = match &word.entity {
            Entity::Nothing | Entity::Index(_) => Some(Class::Array),
            entity => entity.class(),
        };
        // The rest of a phrase is evaluated before any call that this word may make.
        let parent = bound
            .tree
            .node(id)
            .parent
            .map(|parent| &bound.tree.node(parent).shape);
        let is_in_phrase = matches!(
            parent,
            Some(
                Shape::Strand(_) | Shape::Unbound(_) | Shape::Index { .. } | Shape::Derived { .. }
            )
        );
        if !matches!(parent, Some(&Shape::Index { indexed, .. }) if indexed == id) {
            word = self.with_property_read(word)?;
        }
        if !is_in_phrase {
            word = self.alone(word);
        }
        if self.is_planning && length > 1 {
            let path = self.member_path(&bound.parts[start..start + length]);
            let path = path.filter(|path| self.peek(path).is_some());
            word = self.planned(word, || path.map(Node::Path));
        }
        bound.found_class(start + length - 1, class);
        if bound.is_stale {
            bound.carry(start..start + length, word);
            return Ok(None);
        }
        Ok(Some(word))
    }

    /// Notes that `word`, which is a phrase by itself, may be a niladic function if it is unknown.
    fn alone(&mut self, mut word: Word<'t>) -> Word<'t> {
        if word.provenance == Provenance::MayRun && matches!(word.entity, Entity::Opaque(_)) {
            self.note_unknown_call(&word.span);
            word.provenance = Provenance::Plain;
        }
        word
    }

    /// Looks again at a name before the word `start` that was bound as a function. The code on its
    /// right may have made it an array since.
    fn confirm_class_before(&self, bound: &mut Bound<'_, 't>, start: usize) {
        if let Some(before) = start.checked_sub(1)
            && bound.parts[before].kind() == Some(TokenKind::Name)
            && is_code(bound.class(before))
            && !bound.is_member(before)
            && let Some(class) = self.known_class(bound.parts[before], false)
        {
            bound.found_class(before, Some(class));
        }
    }

    /// The value of `words` that stand side by side, and cannot be bound. It is not known, and they
    /// may call a function.
    pub(super) fn unbound(&mut self, words: &[Word<'t>]) -> Outcome<Word<'t>> {
        let (first, last) = (&words[0], &words[words.len() - 1]);
        let opaque = words
            .iter()
            .rfind(|word| matches!(word.entity, Entity::Opaque(_)));
        let mut failures = opaque.into_iter().chain(words.iter().rev());
        let Some(failure) = failures.find_map(|word| word.entity.failure()) else {
            return Err(unconfirmed("these two side by side").at(first.span.start..last.span.end));
        };
        let strands = words.split(|word| !word.entity.is_array());
        for items in strands.filter(|items| items.len() > 1) {
            self.strand(items)?;
        }
        if let Some(called) = opaque.or(words.iter().find(|word| word.entity.is_code())) {
            self.note_unknown_call(&called.span);
        }
        let has_operator = words
            .iter()
            .any(|word| matches!(word.entity, Entity::Operator(_)));
        let entity = match last.entity.is_array() && !has_operator {
            true => Entity::Unknown(failure.clone()),
            false => Entity::Opaque(failure.clone()),
        };
        Ok(joined(entity, first, last))
    }
}

/// How many of the nodes after the one at `index` of the order must be evaluated before it. In
/// `f∘(g) 1+x`, the call `+x` is right only if `(g)` turns out to be an array.
fn unsettled_operands(tree: &WordTree, index: usize) -> usize {
    let order = tree.evaluation_order();
    let node = tree.node(order[index]);
    let parent = node.parent.map(|parent| &tree.node(parent).shape);
    let (Shape::Call { .. }, Some(&Shape::Call { mut function, .. })) = (&node.shape, parent)
    else {
        return 0;
    };
    while let Shape::Index { indexed, .. } = tree.node(function).shape {
        function = indexed;
    }
    match tree.node(function).shape {
        Shape::Derived { right: Some(_), .. } => order[index + 1..]
            .iter()
            .take_while(|&&id| id != function)
            .count(),
        _ => 0,
    }
}

fn is_constant(part: Part) -> bool {
    matches!(
        part.kind(),
        Some(TokenKind::Numbers { .. } | TokenKind::String { .. })
    )
}

fn is_literal(part: Part) -> bool {
    is_constant(part) || part.group().is_some_and(|group| group.role().is_notation())
}

/// A node has no value only if a call took it while it was bound in another way.
fn present(value: Option<Word<'_>>) -> Outcome<Word<'_>> {
    value.ok_or_else(|| unconfirmed("an expression in which a name changes its class"))
}

fn malformed(error: BindingError, last: Option<&Word>) -> Failure {
    match (error, last) {
        (BindingError::NoRightOperand, Some(operator)) => missing_operand(operator),
        (BindingError::NoRightArgument, Some(function)) => {
            let failure = match function
                .entity
                .function()
                .is_ok_and(|it| it.glyph().is_some())
            {
                true => Failure::syntax("this function has no right argument"),
                false => unconfirmed("a function with only a left argument"),
            };
            failure.at(function.span.clone())
        }
        (BindingError::NoTarget, _) => Failure::syntax("there is no name to assign"),
        _ => Failure::syntax("a value is missing here"),
    }
}
