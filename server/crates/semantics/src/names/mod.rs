//! What each name stands for within one text: its [`Address`].
//!
//! Nothing is worked out for the whole file: each question is a [search] that skips most slices.

mod aliases;
mod context;
mod definitions;
mod mention;
mod paths;
mod scope;
mod search;
mod spaces;
mod targets;
mod walk;

use std::borrow::Cow;
use std::cell::{Cell, RefCell};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;
use std::sync::atomic::AtomicBool;

use aplan_grammar::{FileKind, Reader, Span, Tree};
use foldhash::HashMap;

pub use definitions::{Definition, kind_of_value, nearest};
use mention::Enclosing;
pub use mention::{Base, DottedPath, Mention, NameKind, Usage};
pub(crate) use paths::BASE;
pub use search::{Sought, starts_alike};

use walk::{Effort, Walk};

/// The parts that an answer which is wanted at once may read.
const QUICK_EFFORT: usize = 1_000_000;

/// The assignments to one name that such an answer looks at.
const QUICK_CANDIDATES: usize = 200;

/// How far from the screen an answer about it seeks definitions, in bytes.
const NEAR: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub owner: Owner,
    /// A name that the owner has, then a member of that, and so on.
    pub names: Vec<String>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The dfn or tradfn with this span.
    Function(Span),
    /// The literal that starts here, and that nothing names.
    Literal(usize),
    /// The namespace that the file is in, or one so many levels above that.
    Folder(usize),
    /// `#`
    Root,
    /// `⎕SE`
    Session,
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

    /// Whether it starts in a namespace, and not in a function or a literal.
    pub fn is_global(&self) -> bool {
        !matches!(self.owner, Owner::Function(_) | Owner::Literal(_))
    }

    /// Whether this is a function's own name for something, and no member of that.
    pub fn is_local(&self) -> bool {
        matches!(self.owner, Owner::Function(_)) && self.names.len() == 1
    }
}

/// Serves one request, and remembers what it has looked up.
pub struct Names<'t> {
    pub tree: &'t Tree,
    /// What Link calls the contents of the file, if they do not name themselves.
    file_name: &'t str,
    pub reader: Reader<'t>,
    effort: Effort<'t>,
    candidates: usize,
    /// Where names that no function owns are sought.
    horizon: Span,
    first_statement: Option<usize>,
    spaces: RefCell<spaces::Cursor>,
    scopes: scope::Scopes<'t>,
    definitions: RefCell<HashMap<Address, Rc<[Definition<'t>]>>>,
    aliases: RefCell<HashMap<Address, Address>>,
    /// How many searches for definitions wait on each other.
    depth: Cell<usize>,
}

impl<'t> Names<'t> {
    /// Gives up on a search that would be slow.
    pub fn new(tree: &'t Tree, file_name: &'t str, cancelled: &'t AtomicBool) -> Self {
        let may_be_function = matches!(tree.kind(), FileKind::Function | FileKind::Dyalog);
        let first = tree.root().entry(0).filter(|_| may_be_function);
        Self {
            tree,
            file_name,
            reader: tree.reader(),
            effort: Effort {
                left: Cell::new(QUICK_EFFORT),
                cancelled,
            },
            candidates: QUICK_CANDIDATES,
            horizon: tree.root().span(),
            first_statement: first.map(|item| item.extent().start),
            spaces: RefCell::default(),
            scopes: scope::Scopes::default(),
            definitions: RefCell::default(),
            aliases: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// For a request that the user made on purpose, and can cancel.
    pub fn thorough(self) -> Self {
        self.effort.left.set(10 * QUICK_EFFORT);
        let candidates = 100 * QUICK_CANDIDATES;
        Self { candidates, ..self }
    }

    /// Starts afresh, and from now on seeks definitions in `span` alone.
    pub(crate) fn confine_to(&mut self, span: Span) {
        *self = Self {
            horizon: span,
            spaces: self.spaces.take().into(),
            ..Self::new(self.tree, self.file_name, self.effort.cancelled).thorough()
        };
    }

    /// For an answer about `span` whose cost must not grow with the file.
    pub fn near(self, span: &Span) -> Self {
        let end = self.horizon.end.min(span.end.saturating_add(NEAR));
        let horizon = span.start.saturating_sub(NEAR)..end;
        Self { horizon, ..self }
    }

    /// Whether a search may have missed something.
    pub fn gave_up(&self) -> bool {
        self.effort.is_spent()
    }

    pub fn text(&self, span: Span) -> Cow<'t, str> {
        self.reader.text(span)
    }

    pub fn whole(&self) -> Span {
        self.tree.root().span()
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
        self.walk_unmended(range, sought, enters_dfns, |mention| {
            visit(self.mended(mention))
        });
    }

    /// Gives each mention as its own statement reads, without a look at any other.
    fn walk_unmended(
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
            visit: &mut visit,
        };
        walk.tree(self.tree);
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

pub fn until(is_done: bool) -> ControlFlow<()> {
    if is_done { Break(()) } else { Continue(()) }
}
