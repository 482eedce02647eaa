//! Who owns the first name of a path: a dfn, a tradfn, or a namespace.

use std::cell::RefCell;
use std::collections::HashMap;
use std::rc::Rc;

use aplan_grammar::{ContentFlags, Group, Header, Part, Role, Span, Token, TokenKind, Tradfn};

use super::spaces::Spaces;
use super::{Address, Base, Mention, Names, Owner, Sought, Usage, until};
use crate::SymbolKind;
use crate::structure::outline::function_kind;

/// The assignments to one name of a dfn that decide where it is local.
const DECIDING_ASSIGNMENTS: usize = 16;

/// What is known of each name, by the start of a function.
type ByFunction<T> = RefCell<HashMap<(usize, String), T>>;

#[derive(Default)]
pub(crate) struct Memo<'t> {
    tradfn: RefCell<Option<Rc<Tradfn<'t>>>>,
    assignments: ByFunction<Rc<[Mention<'t>]>>,
    is_local: ByFunction<bool>,
}

impl<'t> Names<'t> {
    /// Where the path of `mention` starts, and how many of its names that accounts for.
    pub(crate) fn start_of(&self, mention: &Mention<'t>) -> Option<(Address, usize)> {
        let owned = |owner| Address {
            owner,
            names: Vec::new(),
        };
        let start = match mention.path.base {
            Base::Scope => {
                let first = mention.path.names.first()?;
                return Some((self.first_name(mention, first)?, 1));
            }
            Base::Up(levels) => {
                let mut space = self.space_of(mention)?;
                let within = levels.min(space.names.len());
                space.names.truncate(space.names.len() - within);
                space.owner = Owner::Folder(levels - within);
                space
            }
            Base::Root => owned(Owner::Root),
            Base::File => self.file_address(),
            Base::Literal(start) => owned(Owner::Literal(start)),
            Base::Unknown => return None,
        };
        Some((start, 0))
    }

    /// The name that the file defines, if it is in a Link folder.
    pub fn file_address(&self) -> Address {
        Address {
            owner: Owner::Folder(0),
            names: vec![self.analysis.defined_name().unwrap_or_default()],
        }
    }

    fn first_name(&self, mention: &Mention<'t>, span: &Span) -> Option<Address> {
        let name = self.text(span.clone());
        let local = |span| Address {
            owner: Owner::Function(span),
            names: vec![name.to_string()],
        };
        if let Usage::Declared(_) = mention.usage {
            return Some(self.space_of(mention)?.with_name(name));
        }
        if let Some(dfn) = self.owning_dfn(mention, span) {
            return Some(local(dfn.span()));
        }
        if let Some(tradfn) = self
            .tradfn_of(mention)
            .filter(|tradfn| self.is_local(tradfn, &name))
        {
            return Some(local(tradfn.span.clone()));
        }
        let own = self.space_of(mention)?.with_name(name.clone());
        let is_read = mention.usage == Usage::Read || mention.token.span() != *span;
        let outer = is_read.then(|| self.outer_space(&own)).flatten();
        Some(outer.unwrap_or(own))
    }

    /// A script's classes and namespaces can be named from anywhere inside the one they are in.
    fn outer_space(&self, own: &Address) -> Option<Address> {
        let depth = own.names.len() - 1;
        if depth < 2 || !self.definitions(own).is_empty() {
            return None;
        }
        let is_space = |address: &Address| {
            use SymbolKind::{Class, Interface, Namespace};
            let definitions = self.definitions(address);
            let first = definitions.first().map(|definition| definition.usage);
            matches!(first, Some(Usage::Declared(Class | Interface | Namespace)))
        };
        let outer = (1..depth).rev().map(|count| own.prefix(count));
        outer
            .map(|space| space.with_name(own.name()))
            .find(is_space)
    }

    /// The namespace whose names `mention` sees.
    pub fn space_of(&self, mention: &Mention) -> Option<Address> {
        let is_elsewhere =
            (mention.function.as_ref()).is_some_and(|function| function.runs_elsewhere);
        self.space_at(mention.token.start).filter(|_| !is_elsewhere)
    }

    pub fn space_at(&self, offset: usize) -> Option<Address> {
        let spaces = Spaces::at(&self.analysis.tree, offset, &self.reader);
        let names = spaces
            .open
            .iter()
            .map(|name| self.text(name.clone()).into());
        (!spaces.is_switched()).then(|| Address {
            owner: Owner::Folder(0),
            names: names.collect(),
        })
    }

    /// Mends what a statement alone gets wrong. `Log text←1` assigns `Log` only if that is local.
    pub(crate) fn read_in_tradfn(&self, mention: Mention<'t>) -> Mention<'t> {
        let mention = self.read_as_header(mention);
        let starts_strand = mention.usage == Usage::Assigned
            && mention.path.start == mention.expression.start
            && mention.next.and_then(Part::kind) == Some(TokenKind::Name)
            && mention.dfns().next().is_none();
        let is_global = |tradfn: Rc<Tradfn>| {
            let name = self.text(mention.token.span());
            localised(&tradfn.header).all(|local| self.text(local.span()) != name)
        };
        match starts_strand && self.tradfn_of(&mention).is_some_and(is_global) {
            true => Mention {
                usage: Usage::Stranded,
                ..mention
            },
            false => mention,
        }
    }

    /// A header reads like an expression, but is none.
    fn read_as_header(&self, mention: Mention<'t>) -> Mention<'t> {
        let tradfn = mention.may_be_in_header.then(|| self.tradfn_of(&mention));
        let Some(tradfn) = tradfn.flatten() else {
            return mention;
        };
        let token = mention.token;
        let usage = if token == tradfn.header.name {
            Usage::Declared(function_kind(&tradfn))
        } else if tradfn.header.arguments.contains(&token)
            || tradfn.header.operands.contains(&token)
        {
            Usage::Parameter
        } else if localised(&tradfn.header).any(|local| local == token) {
            Usage::Localised
        } else {
            return mention;
        };
        let function = match mention.function.clone() {
            Some(braces) if braces.group.role() == Role::Dfn => braces.outer.clone(),
            function => function,
        };
        Mention {
            usage,
            value: None,
            expression: token.span(),
            function,
            ..mention
        }
    }

    pub fn tradfn_of(&self, mention: &Mention) -> Option<Rc<Tradfn<'t>>> {
        let offset = mention.token.start;
        let is_member = mention
            .functions()
            .any(|group| group.role() == Role::Tradfn);
        let mut last = self.scopes.tradfn.borrow_mut();
        if is_member || !(last.as_ref()).is_some_and(|last| last.span.contains(&offset)) {
            // No tradfn starts inside a dfn, and the way to its start is shorter.
            let outside = mention.dfns().last().map_or(offset, |dfn| dfn.span().start);
            *last = Tradfn::around(&self.analysis.tree, outside).map(Rc::new);
        }
        last.clone()
    }

    /// The span of the tradfn that `mention` is in, or else of the outermost dfn.
    pub fn outermost_function(&self, mention: &Mention) -> Option<Span> {
        let tradfn = self.tradfn_of(mention).map(|tradfn| tradfn.span.clone());
        tradfn.or_else(|| mention.dfns().last().map(Group::span))
    }

    fn is_local(&self, tradfn: &Tradfn, name: &str) -> bool {
        let key = (tradfn.span.start, name.to_owned());
        if let Some(known) = self.scopes.is_local.borrow().get(&key) {
            return *known;
        }
        let mut is_local = localised(&tradfn.header).any(|local| self.text(local.span()) == name);
        if !is_local {
            self.walk(
                tradfn.span.clone(),
                Sought::BeforeColon(name),
                false,
                |mention| {
                    is_local = mention.usage == Usage::Label;
                    until(is_local)
                },
            );
        }
        self.scopes.is_local.borrow_mut().insert(key, is_local);
        is_local
    }

    /// Until a dfn assigns a name, it reads that of the code around it. A dfn inside it is taken
    /// to run later.
    fn owning_dfn(&self, mention: &Mention<'t>, span: &Span) -> Option<Group<'t>> {
        let assigns = mention.is_bare() && mention.usage == Usage::Assigned;
        let name = self.text(span.clone());
        let mut dfns = mention.dfns();
        let own = dfns.next()?;
        if assigns || self.is_assigned_before(own, &name, span.start) {
            return Some(own);
        }
        dfns.find(|dfn| !self.assignments(*dfn, &name).is_empty())
    }

    /// Whether some dfn around `mention` assigns its name only afterwards, so that the order of
    /// calls decides what it stands for.
    pub fn is_early(&self, mention: &Mention<'t>) -> bool {
        let (name, offset) = (self.text(mention.token.span()), mention.token.start);
        let mut dfns = mention.dfns();
        let assigning = dfns.find(|dfn| !self.assignments(*dfn, &name).is_empty());
        mention.usage != Usage::Assigned
            && assigning.is_some_and(|dfn| !self.is_assigned_before(dfn, &name, offset))
    }

    fn is_assigned_before(&self, dfn: Group<'t>, name: &str, offset: usize) -> bool {
        let assignments = self.assignments(dfn, name);
        (assignments.iter()).any(|assignment| assignment.reaches(offset))
    }

    fn assignments(&self, dfn: Group<'t>, name: &str) -> Rc<[Mention<'t>]> {
        if !dfn.holds().any(ContentFlags::ASSIGNMENT) {
            return Rc::new([]);
        }
        let key = (dfn.span().start, name.to_owned());
        if let Some(known) = self.scopes.assignments.borrow().get(&key) {
            return known.clone();
        }
        let mut found = Vec::new();
        self.walk(dfn.inner(), Sought::Written(name), false, |mention| {
            let is_own = mention.dfns().next().map(Group::span) == Some(dfn.span());
            if is_own && mention.is_bare() && mention.usage == Usage::Assigned {
                found.push(mention);
            }
            until(found.len() == DECIDING_ASSIGNMENTS)
        });
        let found: Rc<[_]> = found.into();
        (self.scopes.assignments.borrow_mut()).insert(key, found.clone());
        found
    }
}

fn localised(header: &Header) -> impl Iterator<Item = Token> {
    let lists = [
        &header.results,
        &header.arguments,
        &header.operands,
        &header.locals,
    ];
    lists.into_iter().flatten().copied()
}
