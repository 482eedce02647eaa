//! A *plan* is an expression as a tree, with its strands, operators and arguments already bound.
//!
//! The binding rules are not here: the general path builds each node along with its [`Word`].

use std::borrow::Cow;
use std::rc::Rc;

use aplan_array::Value;
use aplan_grammar::{Class, Part, Role, Span, Token, TokenKind};
use smallvec::SmallVec;

use super::dfn::Body;
use super::locals::SlotHint;
use super::member_path::MemberPath;
use super::numbers::real;
use super::store::{How, derived};
use super::target::Target;
use super::update::Variable;
use super::{Binding, Entity, Function, Machine, Operator, Provenance, Word};
use crate::primitives::functions::scalar::loops::OnNumbers;
use crate::{Failure, Outcome};

pub(crate) type Plan<'t> = Rc<Node<'t>>;

pub(crate) enum Node<'t> {
    Constant(Entity<'t>),
    /// `⍺`, `⍵`, `∇` and their doubles.
    Argument(TokenKind),
    Name(Name<'t>),
    Path(MemberPath<'t>),
    Dfn(Rc<Body<'t>>),
    /// A system name or a literal, which is evaluated as if there were no plan.
    Part(Part<'t>),
    Parenthesis(Plan<'t>),
    /// The items, each flagged if it is a run of numbers.
    Strand(Vec<(Plan<'t>, bool)>),
    Indices(Vec<Option<Plan<'t>>>),
    /// An array with its indices, or a function with its axis.
    Index(Plan<'t>, Plan<'t>, Span),
    /// An operator between its operands.
    Operation(Plan<'t>, Plan<'t>, Option<Plan<'t>>),
    Train(Option<Plan<'t>>, Plan<'t>, Plan<'t>),
    Application(Application<'t>),
    /// An application of a dyadic scalar primitive.
    Arithmetic(Arithmetic<'t>),
    Assignment(Assignment<'t>),
}

pub(crate) struct Name<'t> {
    pub token: Token,
    pub text: Cow<'t, str>,
    /// The name's slot in the current frame, which is empty unless the name is local.
    pub slot: usize,
    /// Its slot in an outer frame.
    pub outer_slot: SlotHint<'t>,
}

pub(crate) struct Application<'t> {
    pub left: Option<Plan<'t>>,
    pub function: Plan<'t>,
    pub right: Plan<'t>,
    span: Span,
}

pub(crate) struct Arithmetic<'t> {
    pub left: Plan<'t>,
    glyph: char,
    pub on_numbers: OnNumbers,
    pub right: Plan<'t>,
    span: Span,
}

pub(crate) struct Assignment<'t> {
    pub target: Vec<Part<'t>>,
    /// The target's slot, if it is a single name.
    pub slot: Option<usize>,
    /// The target's plan, if the assignment may change its array in place.
    pub part: Option<Box<Target<'t>>>,
    pub modifier: Option<(Plan<'t>, Span)>,
    pub value: Plan<'t>,
    pub value_span: Span,
}

impl<'t> Node<'t> {
    pub fn application(
        left: Option<&Word<'t>>,
        function: &Word<'t>,
        right: &Word<'t>,
    ) -> Option<Self> {
        let (span, function) = (function.span.clone(), function.plan.clone()?);
        let (left, right) = (optional_plan(left)?, right.plan.clone()?);
        Some(match (left, &*function) {
            (Some(left), &Self::Constant(Entity::Function(Function::Primitive(glyph))))
                if let Some(on_numbers) = OnNumbers::of(glyph) =>
            {
                Self::Arithmetic(Arithmetic {
                    left,
                    glyph,
                    on_numbers,
                    right,
                    span,
                })
            }
            (left, _) => Self::Application(Application {
                left,
                function,
                right,
                span,
            }),
        })
    }

    pub fn is_constant(&self) -> bool {
        matches!(self, Self::Constant(_))
    }

    /// Whether the node is a constant expression, so that the first run's result can replace it.
    fn is_foldable(&self) -> bool {
        let are_constant =
            |plans: &[Option<&Plan>]| plans.iter().flatten().all(|it| it.is_constant());
        match self {
            Self::Strand(items) => items.iter().all(|(item, _)| item.is_constant()),
            Self::Indices(indices) => indices.iter().flatten().all(|index| index.is_constant()),
            Self::Operation(first, second, third) | Self::Train(third, first, second) => {
                are_constant(&[Some(first), Some(second), third.as_ref()])
            }
            _ => false,
        }
    }

    /// The provenance of the node's result, given whether the last function to return was shy.
    pub fn provenance(&self, is_shy: bool) -> Provenance {
        match self {
            Self::Assignment(_) => Provenance::Assigned,
            Self::Application(_) if is_shy => Provenance::Shy,
            _ => Provenance::Plain,
        }
    }
}

/// The plan of an optional word. `None` if the word exists but has no plan.
pub(super) fn optional_plan<'t>(word: Option<&Word<'t>>) -> Option<Option<Plan<'t>>> {
    word.map_or(Some(None), |word| word.plan.clone().map(Some))
}

impl<'t> Machine<'t> {
    /// Attaches to `word` the plan that `node` makes, if a plan is being recorded.
    pub(super) fn planned(
        &self,
        word: Word<'t>,
        node: impl FnOnce() -> Option<Node<'t>>,
    ) -> Word<'t> {
        let node = self.is_planning.then(node).flatten();
        let plan = node.map(|node| match node.is_foldable() {
            true => Rc::new(Node::Constant(word.entity.clone())),
            false => match node {
                // Parentheses matter only to a call or an assignment, which they keep from being shy.
                Node::Parenthesis(inner) if inner.provenance(true) == Provenance::Plain => inner,
                node => Rc::new(node),
            },
        });
        Word { plan, ..word }
    }

    /// The node for a part that has no expression inside it.
    pub(super) fn leaf(&mut self, part: Part<'t>, word: &Word<'t>) -> Option<Node<'t>> {
        use TokenKind::{Doubled, Glyph, Name, SystemName};
        let token = match part {
            Part::Group(group) if group.role() == Role::Dfn => {
                return Some(Node::Dfn(self.body(group)));
            }
            Part::Group(group) => return group.role().is_notation().then_some(Node::Part(part)),
            Part::Token(token) => token,
        };
        // These cannot be planned: their class does not fix how they bind, or reading them runs
        // code.
        let is_odd = word.entity.class() == Some(Class::Hybrid)
            || matches!(
                word.entity,
                Entity::Operator(Operator::Outer) | Entity::Property(_)
            )
            || word.provenance == Provenance::Shy;
        match token.kind {
            Name => (!is_odd).then(|| Node::Name(self.slotted(token))),
            kind @ (Glyph('⍺' | '⍵' | '∇') | Doubled(_)) => {
                (!is_odd).then_some(Node::Argument(kind))
            }
            SystemName if !word.entity.is_code() => Some(Node::Part(part)),
            _ => Some(Node::Constant(word.entity.clone())),
        }
    }

    /// The slot of `target`, if it is a single name.
    pub(super) fn slot_of(&mut self, target: &[Part<'t>]) -> Option<usize> {
        match target {
            [Part::Token(name)] if name.kind == TokenKind::Name => Some(self.slotted(*name).slot),
            _ => None,
        }
    }

    pub(super) fn slotted(&mut self, token: Token) -> Name<'t> {
        let text = self.text(token);
        let slot = self.frame_mut().names.slot(text.clone());
        Name {
            token,
            text,
            slot,
            outer_slot: SlotHint::default(),
        }
    }

    /// Evaluates a plan. If `is_tail`, a final call of a dfn is left in `tail_call` instead of
    /// made.
    #[inline]
    pub(super) fn follow(&mut self, node: &Node<'t>, is_tail: bool) -> Outcome<Entity<'t>> {
        match node {
            Node::Constant(entity) => Ok(entity.clone()),
            Node::Argument(kind) => self.argument_entity(*kind),
            Node::Arithmetic(arithmetic) => self.arithmetic(arithmetic).map(Entity::Array),
            Node::Application(application) => self.planned_application(application, is_tail),
            Node::Name(name) => self.planned_name(name),
            Node::Assignment(assignment) => self.planned_assignment(assignment),
            _ => self.follow_rare(node),
        }
    }

    #[inline(always)]
    fn array(&mut self, node: &Node<'t>) -> Outcome {
        match node {
            Node::Constant(Entity::Array(value)) => Ok(value.clone()),
            Node::Argument(TokenKind::Glyph('⍵'))
                if let Some(Entity::Array(value)) = &self.frame().right =>
            {
                Ok(value.clone())
            }
            Node::Arithmetic(arithmetic) => self.arithmetic(arithmetic),
            _ => self.other_array(node),
        }
    }

    #[inline(never)]
    fn other_array(&mut self, mut node: &Node<'t>) -> Outcome {
        while let Node::Parenthesis(inner) = node {
            node = inner;
        }
        self.follow(node, false)?.into_array()
    }

    fn arithmetic(&mut self, node: &Arithmetic<'t>) -> Outcome {
        if let Some(number) = self.computed(node, None) {
            return Ok(number.into());
        }
        let (right, left) = (self.array(&node.right)?, self.array(&node.left)?);
        if let (Some(left), Some(right), false) =
            (real(&left), real(&right), self.context.system.decimal)
            && let Some(number) = node.on_numbers.apply(left, right)
        {
            return Ok(number.into());
        }
        let result = self.apply(&Function::Primitive(node.glyph), Some(&left), &right);
        result.map_err(|failure| {
            failure
                .applied_to(Some(&left), &right)
                .at(node.span.clone())
        })
    }

    fn planned_application(
        &mut self,
        node: &Application<'t>,
        is_tail: bool,
    ) -> Outcome<Entity<'t>> {
        let right = self.array(&node.right)?;
        let function = self.follow(&node.function, false)?;
        let left = match &node.left {
            Some(left) => Some(self.array(left)?),
            None => None,
        };
        let result = self.applied(function.function()?, left.as_ref(), &right, is_tail);
        result.map_err(|failure| {
            failure
                .applied_to(left.as_ref(), &right)
                .at(node.span.clone())
        })
    }

    fn planned_name(&mut self, name: &Name<'t>) -> Outcome<Entity<'t>> {
        let is_plain = |binding: &Binding| match &binding.entity {
            Entity::Function(function) => !function.is_niladic(),
            entity => matches!(entity, Entity::Array(_)),
        };
        let (entity, assumed) = match self.frame().names.in_slot(name.slot) {
            Some(local) if is_plain(local) => (local.entity.clone(), local.assumed),
            None if let Some(outer) = self.look_up(&name.text).filter(is_plain) => {
                (outer.entity, outer.assumed)
            }
            _ => return self.word(Part::Token(name.token)).map(|word| word.entity),
        };
        self.assumed |= assumed;
        if entity.holds_namespaces() {
            self.assumed |= self.members.assumed;
        }
        Ok(entity)
    }

    #[inline(never)]
    fn follow_rare(&mut self, node: &Node<'t>) -> Outcome<Entity<'t>> {
        let optional = |machine: &mut Self, plan: &Option<Plan<'t>>| {
            let entity = plan.as_ref().map(|plan| machine.follow(plan, false));
            entity.transpose()
        };
        match node {
            Node::Dfn(body) => self.closure(body.clone()),
            Node::Path(path) => self.planned_path(path),
            Node::Part(part) => self.word(*part).map(|word| word.entity),
            Node::Parenthesis(inner) => self.follow(inner, false),
            Node::Strand(items) => {
                let mut values = SmallVec::<[_; 4]>::new();
                for (item, is_run) in items.iter().rev() {
                    values.push((self.array(item)?, *is_run));
                }
                values.reverse();
                self.stranded(&values)
            }
            Node::Indices(indices) => {
                let index =
                    |index: &Option<Plan<'t>>| index.as_ref().map(|it| self.array(it)).transpose();
                let mut values: Vec<_> = indices.iter().rev().map(index).collect::<Outcome<_>>()?;
                values.reverse();
                Ok(Entity::Index(Rc::new(Ok(values))))
            }
            Node::Index(indexed, brackets, span) => {
                let (brackets, indexed) =
                    (self.follow(brackets, false)?, self.follow(indexed, false)?);
                (self.indexed(&indexed, &brackets)).map_err(|failure| failure.at(span.clone()))
            }
            Node::Operation(left, operator, right) => {
                let right = optional(self, right)?;
                let Entity::Operator(operator) = self.follow(operator, false)? else {
                    return Err(Failure::unknown("this has stopped being an operator"));
                };
                Function::operation(self.follow(left, false)?, operator, right)
                    .map(Entity::Function)
            }
            Node::Train(left, middle, right) => {
                let (right, middle) = (self.follow(right, false)?, self.follow(middle, false)?);
                Function::train(optional(self, left)?.as_ref(), &middle, &right)
                    .map(Entity::Function)
            }
            _ => self.follow(node, false),
        }
    }

    fn planned_assignment(&mut self, node: &Assignment<'t>) -> Outcome<Entity<'t>> {
        let entity = match self.appended_to_itself(node)? {
            Some(value) => Entity::Array(value),
            None => self.follow(&node.value, false)?,
        };
        let how = match &node.modifier {
            Some((plan, span)) => {
                How::Modify(self.follow(plan, false)?.function()?.clone(), span.clone())
            }
            None => How::Set,
        };
        if let (Some(target), Entity::Array(value)) = (&node.part, &entity)
            && self.store_planned(target, (value, &node.value_span), &how)?
        {
            return Ok(entity);
        }
        if let (Some(slot), Entity::Array(value)) = (node.slot, &entity)
            && self.assign_local(slot, &how, value)?
        {
            return Ok(entity);
        }
        if matches!(entity, Entity::Nothing) {
            entity.array()?;
        }
        self.note_system_reads()?;
        let source = Word {
            assumed: self.assumed,
            ..Word::new(entity.clone(), node.value_span.clone())
        };
        self.store(&node.target, &derived(entity.clone(), &source), &how)?;
        Ok(entity)
    }

    /// The value of `a,x` in `a←a,x`, for which a local `a` is extended in place. `None` for any
    /// other assignment.
    #[inline]
    fn appended_to_itself(&mut self, node: &Assignment<'t>) -> Outcome<Option<Value>> {
        let (Node::Application(call), Some(slot), None) = (&*node.value, node.slot, &node.modifier)
        else {
            return Ok(None);
        };
        let (Some(left @ Node::Name(name)), Node::Constant(Entity::Function(function))) =
            (call.left.as_deref(), &*call.function)
        else {
            return Ok(None);
        };
        let is_local = name.slot == slot && self.frame().names.in_slot(slot).is_some();
        if !is_local || !matches!(function.glyph(), Some(',' | '⍪')) {
            return Ok(None);
        }
        let (more, frame) = (self.array(&call.right)?, self.frames.len() - 1);
        let how = How::Modify(function.clone(), call.span.clone());
        let is_appended = self.update(
            &Variable::Local {
                frame,
                slot,
                name: &name.text,
            },
            &[],
            &more,
            &how,
        )?;
        let array = self.array(left)?;
        let joined = match is_appended {
            true => Ok(array),
            false => self.apply(function, Some(&array), &more),
        };
        (joined.map(Some)).map_err(|failure| failure.at(call.span.clone()))
    }

    /// Assigns the variable in `slot` of this frame. False if the name may belong to another frame.
    #[inline]
    pub(super) fn assign_local(
        &mut self,
        slot: usize,
        how: &How<'t>,
        value: &Value,
    ) -> Outcome<bool> {
        let old = self.frame().names.in_slot(slot).map(|old| &old.entity);
        let new = match (how, old) {
            (How::Modify(function, span), Some(Entity::Array(old))) => {
                let new = self.apply(function, Some(&old.clone()), value);
                new.map_err(|failure| failure.at(span.clone()))?
            }
            (How::Set, Some(Entity::Array(_) | Entity::Nothing)) => value.clone(),
            (How::Set, _) if self.frame().right.is_some() => value.clone(),
            _ => return Ok(false),
        };
        let binding = Binding {
            assumed: self.assumed,
            ..Entity::Array(new).into()
        };
        self.frame_mut().names.put(slot, binding);
        Ok(true)
    }
}
