//! Resolves each name within one text, to an [`Address`].
//!
//! Nothing is computed for the whole file: each query is a [search] that skips most slices.

mod aliases;
mod context;
mod definitions;
mod listed;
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

use aplan_grammar::{Class, Reader, Span, Tree, may_be_one_function};
use foldhash::HashMap;

use crate::limits::{MAX_DEFINITION_REACH, MAX_QUICK_ASSIGNMENTS, MAX_QUICK_PARTS};
use crate::statement::assignment::CodeClass;

pub use definitions::{Definition, nearest};
use mention::Enclosing;
pub use mention::{Base, DottedPath, Mention, NameKind, Usage};
pub(crate) use paths::BASE_NAME;
pub use search::{Sought, starts_alike};
pub use targets::ProjectClasses;

use walk::{Effort, Walk};

/// What a mention stands for as far as its own text tells: an owner, and a path of names in it.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Address {
    pub owner: Owner,
    /// A name in the owner, then a member of that, and so on.
    pub names: Vec<String>,
}

/// The scope in which the first name of an [`Address`] lives.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Owner {
    /// The dfn or tradfn with this span.
    Function(Span),
    /// The unnamed literal that starts at this offset.
    Literal(usize),
    /// The namespace that the file is in, or one so many levels above that.
    Folder(usize),
    /// `#`
    Root,
    /// `⎕SE`
    Session,
}

impl Address {
    /// The address made of the first `count` names.
    pub fn prefix(&self, count: usize) -> Self {
        Self {
            owner: self.owner.clone(),
            names: self.names[..count].to_vec(),
        }
    }

    pub fn parent(&self) -> Self {
        self.prefix(self.names.len().saturating_sub(1))
    }

    /// The namespace so many levels above this script or folder.
    pub(crate) fn up(mut self, levels: usize) -> Self {
        let within = levels.min(self.names.len());
        self.names.truncate(self.names.len() - within);
        self.owner = Owner::Folder(levels - within);
        self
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

    /// Whether the owner is a namespace, rather than a function or a literal.
    pub fn is_global(&self) -> bool {
        !matches!(self.owner, Owner::Function(_) | Owner::Literal(_))
    }

    /// Whether this is a local name itself, rather than a member of one.
    pub fn is_local(&self) -> bool {
        matches!(self.owner, Owner::Function(_)) && self.names.len() == 1
    }
}

/// Resolves the names of one text for one request, and caches the results.
pub struct Names<'t> {
    pub tree: &'t Tree,
    /// What Link calls the contents of the file, if they do not name themselves.
    file_name: &'t str,
    pub reader: Reader<'t>,
    project: Option<&'t dyn ProjectClasses>,
    effort: Effort<'t>,
    candidates: usize,
    /// The part of the text that is searched for non-local names.
    search_range: Span,
    first_statement: Option<usize>,
    spaces: RefCell<spaces::Cursor>,
    scopes: scope::Scopes<'t>,
    listed: listed::Listed<'t>,
    definitions: RefCell<HashMap<Address, Rc<[Definition<'t>]>>>,
    aliases: RefCell<HashMap<Address, Address>>,
    /// By the text that was searched, and the name.
    code_classes: RefCell<HashMap<(Span, String), Option<Class>>>,
    /// How many searches for definitions are nested at present.
    depth: Cell<usize>,
}

impl<'t> Names<'t> {
    /// With limits for interactive requests: a search that would be slow gives up.
    pub fn new(tree: &'t Tree, file_name: &'t str, cancelled: &'t AtomicBool) -> Self {
        let may_be_function = may_be_one_function(tree, tree.root());
        let first = tree.root().entry(0).filter(|_| may_be_function);
        Self {
            tree,
            file_name,
            reader: tree.reader(),
            project: None,
            effort: Effort {
                left: Cell::new(MAX_QUICK_PARTS),
                cancelled,
            },
            candidates: MAX_QUICK_ASSIGNMENTS,
            search_range: tree.root().span(),
            first_statement: first.map(|item| item.extent().start),
            spaces: RefCell::default(),
            scopes: scope::Scopes::default(),
            listed: listed::Listed::default(),
            definitions: RefCell::default(),
            aliases: RefCell::default(),
            code_classes: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    /// Asks `project` whether the `f` of `x f←1` is a function, where this text does not define it.
    pub fn in_project(self, project: &'t dyn ProjectClasses) -> Self {
        Self {
            project: Some(project),
            ..self
        }
    }

    /// Raises the limits, for a request that the user made explicitly and can cancel.
    pub fn thorough(self) -> Self {
        self.effort.left.set(10 * MAX_QUICK_PARTS);
        let candidates = 100 * MAX_QUICK_ASSIGNMENTS;
        Self { candidates, ..self }
    }

    /// Clears the caches, and from now on searches only `span` for definitions.
    pub(crate) fn confine_to(&mut self, span: Span) {
        *self = Self {
            search_range: span,
            project: self.project,
            listed: listed::Listed::of_unit(),
            spaces: self.spaces.take().into(),
            ..Self::new(self.tree, self.file_name, self.effort.cancelled).thorough()
        };
    }

    /// Searches only the text around `span`, so that the cost does not grow with the file.
    pub fn near(self, span: &Span) -> Self {
        let end = self
            .search_range
            .end
            .min(span.end.saturating_add(MAX_DEFINITION_REACH));
        let search_range = span.start.saturating_sub(MAX_DEFINITION_REACH)..end;
        Self {
            search_range,
            ..self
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
        self.tree.root().span()
    }

    /// The part of the text that can mention `address`.
    pub fn extent(&self, address: &Address) -> Span {
        match &address.owner {
            Owner::Function(span) => span.clone(),
            _ => self.search_range.clone(),
        }
    }

    /// Visits the mentions that touch `range`, in source order.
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
        if let Some(mut listed) = self.listed(&range, sought, enters_dfns) {
            let _ = listed.try_for_each(|mention| visit(mention.clone()));
            return;
        }
        let code_class = |name| self.code_class(name);
        self.walk_uncorrected(range, sought, enters_dfns, &code_class, |mention| {
            visit(self.corrected(mention))
        });
    }

    /// Visits each mention as read from its own statement alone, without [`Self::corrected`].
    fn walk_uncorrected(
        &self,
        range: Span,
        sought: Sought,
        enters_dfns: bool,
        code_class: CodeClass,
        mut visit: impl FnMut(Mention<'t>) -> ControlFlow<()>,
    ) {
        let mut walk = Walk {
            code_class,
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

    /// The first `limit` mentions that touch `range`.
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

    /// What `mention` stands for. `None` if that is known only at run time.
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

#[cfg(test)]
mod tests;
