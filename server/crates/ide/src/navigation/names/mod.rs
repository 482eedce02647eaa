//! What each name stands for. Two mentions are of the same thing if they have the same [`Address`].
//!
//! Nothing is worked out for the whole file: each question is a search that the [index] prunes.

mod context;
mod definitions;
mod index;
mod mention;
mod scope;
mod spaces;
mod statement;
mod walk;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::collections::HashMap;
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use aplan_grammar::{FileKind, Reader, Span};

pub(crate) use definitions::{Definition, nearest};
pub(crate) use index::{Sought, starts_alike};
pub(crate) use mention::{Base, Enclosing, Mention, Path, Usage};
pub(crate) use statement::{has_role, is_function};

use crate::Analysis;
use walk::{Effort, Walk};

/// The parts that an answer which is wanted at once may read.
const QUICK_EFFORT: usize = 1_000_000;

/// The assignments to one name that such an answer looks at.
const QUICK_CANDIDATES: usize = 200;

/// How far from the screen an answer about it seeks definitions, in bytes.
const NEAR: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Address {
    pub owner: Owner,
    /// A name that the owner has, then a member of that, and so on.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    /// The dfn or tradfn with this span.
    Function(Span),
    /// The literal that starts here, and that nothing names.
    Literal(usize),
    /// The namespace that the file is in, or one so many levels above that.
    Folder(usize),
    /// `#`
    Root,
}

impl Address {
    /// With only the first `count` names.
    pub fn prefix(&self, count: usize) -> Self {
        Self {
            owner: self.owner.clone(),
            names: self.names[..count].to_vec(),
        }
    }

    pub fn parent(&self) -> Self {
        self.prefix(self.names.len().saturating_sub(1))
    }

    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.names.push(name.into());
        self
    }

    pub fn starts_with(&self, other: &Self) -> bool {
        self.owner == other.owner && self.names.starts_with(&other.names)
    }

    pub fn name(&self) -> &str {
        self.names.last().map_or("", String::as_str)
    }

    /// Whether this is a function's own name for something, and no member of that.
    pub fn is_local(&self) -> bool {
        matches!(self.owner, Owner::Function(_)) && self.names.len() == 1
    }
}

/// Serves one request, and remembers what it has looked up.
pub(crate) struct Names<'t> {
    pub analysis: &'t Analysis,
    pub reader: Reader<'t>,
    effort: Effort<'t>,
    candidates: usize,
    /// Where names that no function owns are sought.
    horizon: Span,
    first_statement: Option<usize>,
    scopes: scope::Memo<'t>,
    definitions: RefCell<HashMap<Address, Rc<[Definition<'t>]>>>,
    aliases: RefCell<HashMap<Address, Address>>,
    /// How many searches for definitions wait on each other.
    depth: Cell<usize>,
}

impl<'t> Names<'t> {
    /// Gives up on a search that would be slow.
    pub fn quick(analysis: &'t Analysis) -> Self {
        Self::new(analysis, QUICK_EFFORT, QUICK_CANDIDATES)
    }

    /// For a request that the user made on purpose, and can cancel.
    pub fn thorough(analysis: &'t Analysis) -> Self {
        Self::new(analysis, 10 * QUICK_EFFORT, 100 * QUICK_CANDIDATES)
    }

    /// For an answer about `span` whose cost must not grow with the file.
    pub fn near(self, span: &Span) -> Self {
        let end = self.horizon.end.min(span.end.saturating_add(NEAR));
        let horizon = span.start.saturating_sub(NEAR)..end;
        Self { horizon, ..self }
    }

    fn new(analysis: &'t Analysis, effort: usize, candidates: usize) -> Self {
        let may_be_function = matches!(analysis.tree.kind(), FileKind::Function | FileKind::Dyalog);
        let first = analysis.tree.root().entry(0).filter(|_| may_be_function);
        Self {
            analysis,
            reader: analysis.tree.reader(),
            effort: Effort {
                left: Cell::new(effort),
                cancelled: &analysis.cancelled,
            },
            candidates,
            horizon: analysis.tree.root().span(),
            first_statement: first.map(|item| item.extent().start),
            scopes: scope::Memo::default(),
            definitions: RefCell::default(),
            aliases: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// Whether a search may have missed something.
    pub fn gave_up(&self) -> bool {
        self.effort.is_spent()
    }

    pub fn text(&self, span: Span) -> Cow<'t, str> {
        self.reader.text(span)
    }

    pub fn whole(&self) -> Span {
        self.analysis.tree.root().span()
    }

    /// Where the text can mention `address` by that name.
    pub fn extent(&self, address: &Address) -> Span {
        match &address.owner {
            Owner::Function(span) => span.clone(),
            _ => self.horizon.clone(),
        }
    }

    /// The mentions that touch `range`, in the order of the text.
    pub fn visit(
        &self,
        range: Span,
        sought: Sought,
        visit: impl FnMut(Mention<'t>) -> ControlFlow<()>,
    ) {
        self.walk(range, sought, true, visit);
    }

    fn walk(
        &self,
        range: Span,
        sought: Sought,
        enters_dfns: bool,
        mut visit: impl FnMut(Mention<'t>) -> ControlFlow<()>,
    ) {
        let mut walk = Walk {
            reader: &self.reader,
            effort: &self.effort,
            range,
            first_statement: self.first_statement,
            enters_dfns,
            sought,
            visit: &mut |mention| visit(self.read_in_tradfn(mention)),
        };
        walk.tree(&self.analysis.tree);
    }

    /// The first `limit` of them.
    pub fn mentions(&self, range: Span, sought: Sought, limit: usize) -> Vec<Mention<'t>> {
        let mut found = Vec::new();
        self.visit(range, sought, |mention| {
            found.push(mention);
            until(found.len() >= limit)
        });
        found
    }

    pub fn mention_at(&self, offset: usize) -> Option<Mention<'t>> {
        self.mentions(offset..offset, Sought::All, 1).pop()
    }

    /// `None` if only running the code could tell.
    pub fn address(&self, mention: &Mention<'t>) -> Option<Address> {
        let (mut address, skipped) = self.start_of(mention)?;
        for name in &mention.path.names[skipped..] {
            address = self
                .through_alias(address)
                .with_name(self.text(name.clone()));
        }
        Some(address)
    }

    /// The mention at `offset`, and what it stands for.
    pub fn target(&self, offset: usize) -> Option<(Mention<'t>, Address)> {
        let mention = self.mention_at(offset)?;
        let address = self.address(&mention)?;
        Some((mention, address))
    }

    /// The mentions of `address` that touch `range`.
    pub fn uses(&self, address: &Address, range: Span) -> Vec<Mention<'t>> {
        let mut found = self.mentions(range, Sought::Named(address.name()), usize::MAX);
        found.retain(|mention| self.address(mention).as_ref() == Some(address));
        found
    }
}

pub(crate) fn until(is_done: bool) -> ControlFlow<()> {
    if is_done { Break(()) } else { Continue(()) }
}
