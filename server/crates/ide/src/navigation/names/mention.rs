//! One occurrence of a name, with all that its own statement says about it.

use std::iter::successors;
use std::rc::Rc;

use aplan_grammar::{Group, Part, Parts, Role, Span, Token};
use smallvec::SmallVec;

use crate::SymbolKind;

/// Longer dotted paths are not followed, which keeps the work for a statement linear.
const LONGEST_PATH: usize = 32;

#[derive(Clone)]
pub(crate) struct Mention<'t> {
    pub token: Token,
    /// Ends with the token.
    pub path: Path,
    pub usage: Usage,
    /// What is assigned to this name alone, or follows it as a key.
    pub value: Option<Parts<'t>>,
    /// Whether a dot and more of a path follow.
    pub is_qualifier: bool,
    /// The part after it.
    pub next: Option<Part<'t>>,
    /// The expression that it is in, which runs from right to left.
    pub expression: Span,
    /// Whether the expression follows a guard, so that no later statement of the dfn runs.
    pub is_guarded: bool,
    /// Whether its statement stands or starts as a tradfn's header does.
    pub may_be_in_header: bool,
    /// The innermost dfn or `(∇ … ∇)` around it.
    pub function: Option<Rc<Enclosing<'t>>>,
}

pub(crate) struct Enclosing<'t> {
    pub group: Group<'t>,
    /// Whether it, or one around it, runs in a namespace of its own: `ns.{…}` or `(f:{…})`.
    pub runs_elsewhere: bool,
    pub outer: Option<Rc<Self>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Usage {
    Read,
    /// `a←1`, `(a b)←1`, `:For a`
    Assigned,
    /// `a+←1`, `a[1]←1`, `(2↑a)←1`
    Modified,
    /// The `a` of `r←a b←1`, which is assigned unless it is a function.
    Stranded,
    /// The `a` of `(a:1)`.
    Key,
    Label,
    /// An argument or an operand in a header.
    Parameter,
    /// A result or a `;name` in a header.
    Localised,
    /// By a header, or by a control word such as `:Field` or `:Class`.
    Declared(SymbolKind),
}

/// A dotted path as it is written: `##.cfg.db`.
#[derive(Clone, Debug)]
pub(crate) struct Path {
    pub base: Base,
    pub names: SmallVec<[Span; 2]>,
    /// Where its text starts, which in `ns.(a.b)` is at `a`.
    pub start: usize,
    /// Whether it goes through the items of an array: `rows[1].id`, or a key in a list.
    pub through_items: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Base {
    /// The first name is looked up where it stands.
    Scope,
    /// `⎕THIS` is 0 spaces up, `##` is 1.
    Up(usize),
    /// `#`
    Root,
    /// The value of an array file.
    File,
    /// A literal that nothing names, by its offset.
    Literal(usize),
    /// The result of an expression.
    Unknown,
}

impl Usage {
    /// Whether the name gets a meaning or a whole new value.
    pub fn defines(self) -> bool {
        !matches!(self, Self::Read | Self::Modified | Self::Stranded)
    }
}

impl<'t> Mention<'t> {
    /// The dfns whose names it can see, innermost first.
    pub fn dfns(&self) -> impl Iterator<Item = Group<'t>> {
        self.functions()
            .take_while(|group| group.role() == Role::Dfn)
    }

    /// The dfns and `(∇ … ∇)` groups around it, innermost first.
    pub fn functions(&self) -> impl Iterator<Item = Group<'t>> {
        successors(self.function.as_deref(), |function| {
            function.outer.as_deref()
        })
        .map(|function| function.group)
    }

    /// Whether the name stands with no path before it.
    pub fn is_bare(&self) -> bool {
        self.path.base == Base::Scope && self.path.names.len() == 1
    }

    /// Whether this assignment has been made by the time that `offset` of the same function runs.
    pub fn reaches(&self, offset: usize) -> bool {
        let is_later = offset >= self.expression.end && !self.is_guarded;
        is_later || (self.expression.start..=self.token.start).contains(&offset)
    }
}

impl Path {
    pub fn new(base: Base, start: usize) -> Self {
        Self {
            base,
            names: SmallVec::new(),
            start,
            through_items: false,
        }
    }

    pub fn with_name(mut self, name: Span) -> Self {
        if self.names.len() == LONGEST_PATH {
            self = Self::new(Base::Unknown, name.start);
        }
        self.names.push(name);
        self
    }

    /// With `.##` after it.
    pub fn parent(self) -> Self {
        let base = match self.base {
            Base::Scope if self.names.is_empty() => Base::Up(1),
            Base::Up(levels) if self.names.is_empty() => Base::Up(levels + 1),
            _ => Base::Unknown,
        };
        Self::new(base, self.start)
    }

    pub fn through_items(self) -> Self {
        Self {
            through_items: true,
            ..self
        }
    }
}
