//! What an expression can stand for.

use std::rc::Rc;

use aplan_array::{MAX_DEPTH, NamespaceKind, Shape, Value};
use aplan_grammar::{Class, Span, primitive};

use super::objects::Accessor;
use super::plan::Plan;
use super::tradfn::Procedure;
use super::{Assumed, Body, Scope};
use crate::budget::exhausted;
use crate::{Failure, Outcome};

#[derive(Clone)]
pub(crate) enum Entity<'t> {
    Array(Value),
    Function(Function<'t>),
    Operator(Operator<'t>),
    /// A property that has been named, and not yet read or indexed.
    Property(Rc<Accessor<'t>>),
    /// The contents of index or axis brackets. `None` is an elided index.
    Index(Rc<Outcome<Vec<Option<Value>>>>),
    /// An array whose value is not known.
    Unknown(Rc<Failure>),
    /// Something whose class is not known either: it may be a function or an operator.
    Opaque(Rc<Failure>),
    /// What a function without a result gives, and what a local name has until it is assigned.
    Nothing,
}

#[derive(Clone)]
pub(crate) enum Function<'t> {
    Primitive(char),
    Derived(Rc<Derived<'t>>),
}

pub(crate) struct Derived<'t> {
    pub derivation: Derivation<'t>,
    depth: usize,
    /// The innermost frame that any dfn in this function refers to.
    pub frame: Option<usize>,
}

/// How a function that is not a primitive glyph was made.
pub(crate) enum Derivation<'t> {
    /// A system function, by its name in upper case without the `⎕`.
    System(String),
    Dfn(Dfn<'t>),
    Tradfn(Rc<Procedure<'t>>),
    Axis(Function<'t>, Value),
    /// A function with an unknown axis, which fails when it is applied.
    Unknown(Function<'t>, Failure),
    /// A function of the project whose code is not known.
    Unreadable(Failure),
    Operation(Operator<'t>, Entity<'t>, Option<Entity<'t>>),
    /// `ns.f`
    Inside(Scope, Function<'t>),
    /// `refs.f`: one function for each item.
    Distributed(Shape, Vec<Function<'t>>),
    Atop(Function<'t>, Function<'t>),
    Fork(Entity<'t>, Function<'t>, Function<'t>),
}

#[derive(Clone)]
pub(crate) struct Dfn<'t> {
    pub body: Rc<Body<'t>>,
    pub scope: Scope,
}

#[derive(Clone)]
pub(crate) enum Operator<'t> {
    Primitive(char),
    /// `∘.`, whose operand is on its right.
    Outer,
    /// `⎕R`, `⎕S` or `⎕OPT`.
    System(Rc<str>),
    Dop {
        dfn: Rc<Dfn<'t>>,
        dyadic: bool,
    },
    Tradop(Rc<Procedure<'t>>),
    /// A dyadic operator with its right operand.
    Bound(Rc<(Operator<'t>, Entity<'t>)>),
}

/// An entity with its place in an expression, and how it was obtained.
#[derive(Clone)]
pub(crate) struct Word<'t> {
    pub entity: Entity<'t>,
    pub span: Span,
    pub assumed: Assumed,
    pub origin: Option<Span>,
    pub provenance: Provenance,
    pub plan: Option<Plan<'t>>,
}

/// Where a word's value came from, if that affects how it binds or whether it prints.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Provenance {
    Plain,
    /// A run of numbers, each of which joins a strand as an item.
    Numbers,
    /// A member of each of several namespaces.
    Distributed,
    /// Something from the workspace, which may be a niladic function.
    MayRun,
    Shy,
    Assigned,
}

impl<'t> Word<'t> {
    pub fn new(entity: Entity<'t>, span: Span) -> Self {
        Self {
            entity,
            span,
            assumed: Assumed::default(),
            origin: None,
            provenance: Provenance::Plain,
            plan: None,
        }
    }

    pub fn is_shy(&self) -> bool {
        matches!(self.provenance, Provenance::Shy | Provenance::Assigned)
    }

    pub fn array(&self) -> Outcome {
        self.entity
            .array()
            .map_err(|failure| failure.at(self.span.clone()))
    }
}

impl<'t> Entity<'t> {
    pub fn unknown(reason: impl Into<Box<str>>) -> Self {
        Self::Unknown(Rc::new(Failure::unknown(reason)))
    }

    pub fn opaque(reason: impl Into<Box<str>>) -> Self {
        Self::Opaque(Rc::new(Failure::unknown(reason)))
    }

    pub fn is_array(&self) -> bool {
        matches!(self, Self::Array(_) | Self::Unknown(_))
    }

    pub fn is_code(&self) -> bool {
        matches!(self, Self::Function(_) | Self::Operator(_))
    }

    /// The syntactic class, if it is known.
    #[inline]
    pub fn class(&self) -> Option<Class> {
        match self {
            Self::Array(_) | Self::Unknown(_) | Self::Property(_) => Some(Class::Array),
            Self::Function(function) if function.hybrid().is_some() => Some(Class::Hybrid),
            Self::Function(function) if function.is_niladic() => Some(Class::Array),
            Self::Function(_) => Some(Class::Function),
            Self::Operator(operator) if operator.is_dyadic() => Some(Class::DyadicOperator),
            Self::Operator(_) => Some(Class::MonadicOperator),
            _ => None,
        }
    }

    pub fn holds_namespaces(&self) -> bool {
        matches!(self, Self::Array(value) if value.traits().kinds.namespaces)
    }

    /// Whether it holds a namespace whose members a trace may assign. Those of a class or a folder it
    /// may not.
    pub fn has_assignable_members(&self) -> bool {
        match self {
            Self::Array(Value::Namespace(it)) => {
                !matches!(it.kind(), NamespaceKind::Class | NamespaceKind::Workspace)
            }
            _ => self.holds_namespaces(),
        }
    }

    /// Why the entity is unknown, if it is.
    pub fn failure(&self) -> Option<&Rc<Failure>> {
        match self {
            Self::Unknown(failure) | Self::Opaque(failure) => Some(failure),
            _ => None,
        }
    }

    pub fn array(&self) -> Outcome {
        Err(match self {
            Self::Array(value) => return Ok(value.clone()),
            Self::Unknown(failure) | Self::Opaque(failure) => Failure::clone(failure),
            Self::Function(_) => Failure::unknown("this is a function, not an array"),
            Self::Operator(_) => Failure::unknown("this is an operator, not an array"),
            Self::Property(_) => Failure::unknown("this use of a property is not evaluated"),
            Self::Index(_) => Failure::syntax("these brackets index nothing"),
            Self::Nothing => no_result(),
        })
    }

    #[inline]
    pub fn into_array(self) -> Outcome {
        match self {
            Self::Array(value) => Ok(value),
            other => other.array(),
        }
    }

    #[inline]
    pub fn function(&self) -> Outcome<&Function<'t>> {
        match self {
            Self::Function(function) => Ok(function),
            Self::Unknown(failure) | Self::Opaque(failure) => Err(Failure::clone(failure)),
            _ => Err(Failure::syntax("this operand must be a function")),
        }
    }

    fn extent(&self) -> (usize, Option<usize>) {
        match self {
            Self::Function(function) => function.extent(),
            Self::Operator(operator) => operator.extent(),
            _ => (1, None),
        }
    }

    /// The innermost frame that any dfn in this entity refers to.
    pub fn frame(&self) -> Option<usize> {
        self.extent().1
    }
}

pub(super) fn no_result() -> Failure {
    Failure::error(crate::ErrorKind::Value, "the function gives no result")
}

impl<'t> Function<'t> {
    pub fn derive(derivation: Derivation<'t>) -> Outcome<Self> {
        let (depth, frame) = match &derivation {
            Derivation::System(_) | Derivation::Tradfn(_) | Derivation::Unreadable(_) => (1, None),
            Derivation::Dfn(dfn) => dfn.extent(),
            Derivation::Distributed(_, functions) => joined(functions.iter().map(Function::extent)),
            Derivation::Axis(function, _)
            | Derivation::Unknown(function, _)
            | Derivation::Inside(_, function) => joined([function.extent()]),
            Derivation::Operation(operator, left, None) => {
                joined([operator.extent(), left.extent()])
            }
            Derivation::Operation(operator, left, Some(right)) => {
                joined([operator.extent(), left.extent(), right.extent()])
            }
            Derivation::Atop(outer, inner) => joined([outer.extent(), inner.extent()]),
            Derivation::Fork(left, middle, right) => {
                joined([left.extent(), middle.extent(), right.extent()])
            }
        };
        if depth > MAX_DEPTH {
            return Err(exhausted(&format!(
                "nests functions more than {MAX_DEPTH} deep"
            )));
        }
        Ok(Self::Derived(Rc::new(Derived {
            derivation,
            depth,
            frame,
        })))
    }

    pub fn operation(
        left: Entity<'t>,
        operator: Operator<'t>,
        right: Option<Entity<'t>>,
    ) -> Outcome<Self> {
        Self::derive(match operator {
            Operator::Bound(bound) => {
                Derivation::Operation(bound.0.clone(), left, Some(bound.1.clone()))
            }
            operator => Derivation::Operation(operator, left, right),
        })
    }

    pub fn train(
        left: Option<&Entity<'t>>,
        middle: &Entity<'t>,
        right: &Entity<'t>,
    ) -> Outcome<Self> {
        let (outer, inner) = (middle.function()?.clone(), right.function()?.clone());
        Self::derive(match left {
            None => Derivation::Atop(outer, inner),
            Some(left) if left.is_array() => Derivation::Fork(left.clone(), outer, inner),
            Some(left) => {
                Derivation::Fork(Entity::Function(left.function()?.clone()), outer, inner)
            }
        })
    }

    /// Whether it is the very same derived function.
    pub fn is_same(&self, other: &Self) -> bool {
        matches!((self, other), (Self::Derived(one), Self::Derived(other)) if Rc::ptr_eq(one, other))
    }

    pub fn glyph(&self) -> Option<char> {
        match self {
            Self::Primitive(glyph) => Some(*glyph),
            Self::Derived(_) => None,
        }
    }

    pub fn derivation(&self) -> Option<&Derivation<'t>> {
        match self {
            Self::Primitive(_) => None,
            Self::Derived(derived) => Some(&derived.derivation),
        }
    }

    /// The glyph of `/ ⌿ \ ⍀`, which are operators after a function.
    pub fn hybrid(&self) -> Option<char> {
        self.glyph()
            .filter(|glyph| matches!(glyph, '/' | '⌿' | '\\' | '⍀'))
    }

    /// The dfn or dop that applying this function runs first.
    pub fn dfn(&self) -> Option<&Dfn<'t>> {
        match self.derivation()? {
            Derivation::Dfn(dfn) => Some(dfn),
            Derivation::Operation(Operator::Dop { dfn, .. }, ..) => Some(dfn),
            _ => None,
        }
    }

    /// The tradfn or tradop that applying this function runs first.
    pub fn procedure(&self) -> Option<&Procedure<'t>> {
        match self.derivation()? {
            Derivation::Tradfn(procedure)
            | Derivation::Operation(Operator::Tradop(procedure), ..) => Some(procedure),
            _ => None,
        }
    }

    /// Whether this is a user-defined function, or is derived from a user-defined operator.
    pub fn is_defined(&self) -> bool {
        self.dfn().is_some() || self.procedure().is_some()
    }

    /// Whether this is a niladic tradfn, which is called wherever it is named.
    pub fn is_niladic(&self) -> bool {
        matches!(self.derivation(), Some(Derivation::Tradfn(procedure)) if procedure.is_niladic())
    }

    fn extent(&self) -> (usize, Option<usize>) {
        match self {
            Self::Primitive(_) => (1, None),
            Self::Derived(derived) => (derived.depth, derived.frame),
        }
    }
}

impl Operator<'_> {
    pub fn is_variant(&self) -> bool {
        matches!(self, Self::Primitive('⍠'))
            || matches!(self, Self::System(name) if &**name == "OPT")
    }

    /// Whether it is the very same operator.
    pub fn is_same(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Primitive(one), Self::Primitive(other)) => one == other,
            (Self::Outer, Self::Outer) => true,
            (Self::System(one), Self::System(other)) => one == other,
            (Self::Dop { dfn: one, .. }, Self::Dop { dfn: other, .. }) => Rc::ptr_eq(one, other),
            (Self::Tradop(one), Self::Tradop(other)) => Rc::ptr_eq(one, other),
            (Self::Bound(one), Self::Bound(other)) => Rc::ptr_eq(one, other),
            _ => false,
        }
    }

    pub fn is_dyadic(&self) -> bool {
        match self {
            Self::Primitive(glyph) => {
                primitive(*glyph).is_some_and(|found| found.class == Class::DyadicOperator)
            }
            Self::System(_) => true,
            Self::Dop { dyadic, .. } => *dyadic,
            Self::Tradop(procedure) => procedure.operand_count() == 2,
            Self::Outer | Self::Bound(_) => false,
        }
    }

    fn extent(&self) -> (usize, Option<usize>) {
        match self {
            Self::Dop { dfn, .. } => dfn.extent(),
            Self::Bound(bound) => joined([bound.0.extent(), bound.1.extent()]),
            _ => (1, None),
        }
    }
}

impl Dfn<'_> {
    fn extent(&self) -> (usize, Option<usize>) {
        match self.scope {
            Scope::Frame(frame) => (1, Some(frame)),
            _ => (1, None),
        }
    }
}

/// The nesting depth and innermost frame of a function whose components have these `extents`.
fn joined(extents: impl IntoIterator<Item = (usize, Option<usize>)>) -> (usize, Option<usize>) {
    let wider =
        |all: (usize, Option<usize>), (depth, frame)| (all.0.max(depth + 1), all.1.max(frame));
    extents.into_iter().fold((0, None), wider)
}
