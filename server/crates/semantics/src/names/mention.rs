//! One occurrence of a name, with all that its own statement says about it.

use std::iter::successors;
use std::rc::Rc;

use aplan_grammar::{
    Class, Group, Keyword, Part, Parts, Role, Span, StructureKind, Token, TokenKind, Tradfn,
};
use smallvec::SmallVec;

use crate::limits::MAX_PATH_NAMES;

#[derive(Clone)]
pub struct Mention<'t> {
    pub token: Token,
    /// The dotted path that ends with `token`.
    pub path: DottedPath,
    pub usage: Usage,
    /// The expression assigned to this name alone or, for a key, the member's value.
    pub value: Option<Parts<'t>>,
    /// Whether the name is followed by a dot, as `a` is in `a.b`.
    pub is_qualifier: bool,
    /// The part that follows the name.
    pub next: Option<Part<'t>>,
    /// Whether it is the `f` of `a f←1`, which is not assigned if it turns out to be a function.
    pub may_be_modifier: bool,
    /// The enclosing expression, which runs from right to left.
    pub expression: Span,
    /// Whether the expression follows a guard, so that no later statement of the dfn runs.
    pub is_guarded: bool,
    /// Whether the statement could be a tradfn's header, judging by its position or first token.
    pub may_be_in_header: bool,
    /// The innermost enclosing dfn or `(∇ … ∇)`.
    pub function: Option<Rc<Enclosing<'t>>>,
}

pub struct Enclosing<'t> {
    pub group: Group<'t>,
    /// Whether this or an enclosing function runs in another namespace: `ns.{…}` or `(f:{…})`.
    pub runs_elsewhere: bool,
    pub outer: Option<Rc<Self>>,
}

/// What a mention does with its name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    Read,
    /// `a←1`, `(a b)←1`, `:For a`
    Assigned,
    /// `a+←1`, `a[1]←1`, `(2↑a)←1`
    Modified,
    /// The `a` of `r←a b←1`, which is assigned unless it is a function.
    Stranded,
    /// A base class, an interface, or what `:Include` names.
    Inherited,
    /// The `a` of `(a:1)`.
    Key,
    Label,
    /// An argument or an operand in a header.
    Parameter,
    /// A result or a `;name` in a header.
    Localised,
    /// Named by a header, or by a control word such as `:Field` or `:Class`.
    Declared(NameKind),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Namespace,
    Class,
    Interface,
    Function,
    Operator,
    Field,
    Property,
    /// What an array file defines.
    Array,
    Variable,
}

/// A dotted path as it is written: `##.cfg.db`.
#[derive(Clone, Debug)]
pub struct DottedPath {
    pub base: Base,
    pub names: SmallVec<[Span; 2]>,
    /// The offset where the path is written. In `ns.(a.b)`, that is at `a`.
    pub start: usize,
    /// Whether it goes through the items of an array: `rows[1].id`, or a key in a list.
    pub through_items: bool,
}

/// Where a dotted path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Base {
    /// The first name is looked up in the current scope.
    Scope,
    /// So many namespaces up: 0 for `⎕THIS`, 1 for `##`.
    Up(usize),
    /// `#`
    Root,
    /// `⎕SE`
    Session,
    /// The value of an array file.
    File,
    /// The unnamed literal that starts at this offset.
    Literal(usize),
    /// The result of an expression.
    Unknown,
}

impl NameKind {
    pub fn declared_by(keyword: Keyword) -> Option<Self> {
        match keyword {
            Keyword::Opens(StructureKind::Namespace) => Some(Self::Namespace),
            Keyword::Opens(StructureKind::Class) => Some(Self::Class),
            Keyword::Opens(StructureKind::Interface) => Some(Self::Interface),
            Keyword::Opens(StructureKind::Property) => Some(Self::Property),
            Keyword::Field => Some(Self::Field),
            _ => None,
        }
    }

    pub fn of_class(class: Option<Class>) -> Self {
        match class {
            Some(Class::Function | Class::Hybrid) => Self::Function,
            Some(Class::MonadicOperator | Class::DyadicOperator) => Self::Operator,
            _ => Self::Variable,
        }
    }

    pub fn of_tradfn(tradfn: &Tradfn) -> Self {
        match tradfn.header.operands.is_empty() {
            true => Self::Function,
            false => Self::Operator,
        }
    }

    pub fn is_space(self) -> bool {
        matches!(self, Self::Namespace | Self::Class | Self::Interface)
    }

    pub fn is_code(self) -> bool {
        matches!(self, Self::Function | Self::Operator)
    }
}

impl Usage {
    /// Whether the name gets a meaning or a whole new value.
    pub fn defines(self) -> bool {
        !matches!(
            self,
            Self::Read | Self::Modified | Self::Stranded | Self::Inherited
        )
    }
}

impl<'t> Mention<'t> {
    /// The enclosing dfns whose locals are visible here, innermost first.
    pub fn dfns(&self) -> impl Iterator<Item = Group<'t>> {
        self.functions()
            .take_while(|group| group.role() == Role::Dfn)
    }

    /// The enclosing dfns and `(∇ … ∇)` groups, innermost first.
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

    /// Whether what follows the name could be its argument.
    pub fn may_be_applied(&self) -> bool {
        use TokenKind::{Doubled, Glyph, Name, Numbers, String, SystemName};
        self.next.is_some_and(|next| match next {
            Part::Group(group) => !matches!(group.role(), Role::Index | Role::Dfn),
            Part::Token(token) => matches!(
                token.kind,
                Name | SystemName
                    | Numbers { .. }
                    | String { .. }
                    | Doubled('#')
                    | Glyph('⍺' | '⍵' | '⍬' | '#' | '¨' | '⊂' | '⍳' | '⍕' | '⍨' | '⍣')
            ),
        })
    }

    /// Whether this assignment has been made by the time that `offset` of the same function runs.
    pub fn reaches(&self, offset: usize) -> bool {
        let is_later = offset >= self.expression.end && !self.is_guarded;
        is_later || (self.expression.start..=self.token.start).contains(&offset)
    }
}

impl DottedPath {
    pub fn new(base: Base, start: usize) -> Self {
        Self {
            base,
            names: SmallVec::new(),
            start,
            through_items: false,
        }
    }

    /// The name before the last dot.
    pub fn qualifier(&self) -> Option<&Span> {
        self.names.iter().rev().nth(1)
    }

    pub fn with_name(mut self, name: Span) -> Self {
        if self.names.len() == MAX_PATH_NAMES {
            self = Self::new(Base::Unknown, name.start);
        }
        self.names.push(name);
        self
    }

    /// This path followed by `.##`.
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
