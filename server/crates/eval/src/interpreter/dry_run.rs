//! Makes a plan without running its expression.
//!
//! A plan is normally recorded by the first run. In a recursion that run ends last, so every call
//! on the way down would take the general path, which needs many times the stack.

use aplan_array::Value;
use aplan_grammar::{Expression, Part, Role, Shape, TokenKind};

use super::phrase::joined;
use super::plan::{Assignment, Node, Plan};
use super::{Entity, Machine, Word};

type Syntax<'e, 't> = aplan_grammar::Node<'e, 't>;

impl<'t> Machine<'t> {
    /// The plan of `parts`, unless that could depend on running some of them.
    pub(super) fn plan_by_dry_run(&mut self, parts: &[Part<'t>]) -> Option<Plan<'t>> {
        let expression = Expression::bind(parts.iter().copied(), self.is_in_dfn(), self);
        let outer = (std::mem::replace(&mut self.is_planning, true), self.assumed);
        let plan = match expression.root().plain_assignment() {
            Some((target, value)) => self.dry_run_assignment(target.parts(), value),
            None => self.dry_run(expression.root()).and_then(|word| word.plan),
        };
        (self.is_planning, self.assumed) = outer;
        plan
    }

    fn dry_run_assignment(
        &mut self,
        target: &[Part<'t>],
        value: Syntax<'_, 't>,
    ) -> Option<Plan<'t>> {
        let value = self.dry_run(value)?;
        Some(Plan::new(Node::Assignment(Assignment {
            target: target.to_vec(),
            slot: Some(self.slot_of(target)?),
            part: None,
            modifier: None,
            value: value.plan?,
            value_span: value.span,
        })))
    }

    /// The word for `node`. The result of a call is a stand-in.
    fn dry_run(&mut self, node: Syntax<'_, 't>) -> Option<Word<'t>> {
        let optional = |machine: &mut Self, node: Option<_>| {
            node.map_or(Some(None), |node| machine.dry_run(node).map(Some))
        };
        match node.shape() {
            Shape::Word => self.dry_run_word(node),
            Shape::Strand(items) => {
                let words = items.into_iter().map(|item| self.dry_run(item));
                let words = words.collect::<Option<Vec<_>>>()?;
                self.strand(&words).ok()
            }
            Shape::Derived {
                left,
                operator,
                right,
            } => {
                let (left, right) = (optional(self, left)?, optional(self, right)?);
                let operator = self.dry_run(operator)?;
                self.derived_word(left, operator, right).ok()
            }
            Shape::Call {
                left,
                function,
                right,
            } => {
                let (left, right) = (optional(self, left)?, self.dry_run(right)?);
                let function = self.dry_run(function)?;
                let first = left.as_ref().unwrap_or(&function);
                let word = joined(Entity::Array(Value::Null), first, &right);
                Some(self.planned(word, || Node::application(left.as_ref(), &function, &right)))
            }
            _ => None,
        }
    }

    fn dry_run_word(&mut self, node: Syntax<'_, 't>) -> Option<Word<'t>> {
        let part = node.word()?;
        let is_inert = match part {
            Part::Group(group) if group.role() == Role::Parenthesis => {
                let inner = self.dry_run(*node.children().first()?)?;
                let word = Word::new(inner.entity, group.span());
                return Some(self.planned(word, || inner.plan.map(Node::Parenthesis)));
            }
            Part::Group(group) => group.role() == Role::Dfn,
            Part::Token(token) if token.kind == TokenKind::Name => {
                match self.known(token)?.entity {
                    Entity::Function(function) => !function.is_niladic(),
                    entity => entity.class().is_some(),
                }
            }
            Part::Token(token) => token.kind != TokenKind::SystemName,
        };
        is_inert.then(|| self.word(part).ok())?
    }
}
