//! One text in its project: what each mention stands for.

use std::ops::Range;

use crate::limits::MAX_CALL_GRAPH_VISITS;
use crate::project::resolver::Origin;
use crate::summary::path::{GlobalPath, PARENT_NAME, Spelling};
use crate::{
    Address, FileSummary, Mention, Names, Owner, Resolution, Resolver, Symbol, Unit, Usage,
};

/// What a mention stands for, once it has been resolved as far as it can be.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// A local name, a member of one, or a member of an unnamed literal.
    Local(Address),
    Global(Resolution),
    /// The namespace that holds the name is known only at run time.
    Unknown,
}

impl Meaning {
    pub fn symbol(&self) -> Option<&Symbol> {
        match self {
            Self::Global(found) => Some(&found.symbol),
            _ => None,
        }
    }

    /// Whether two mentions of one text are of the same thing.
    pub fn is(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Local(one), Self::Local(other)) => one == other,
            _ => self.symbol().is_some() && self.symbol() == other.symbol(),
        }
    }
}

/// Name resolution for one text: first within the text, then through its project.
pub struct Model<'t> {
    pub names: Names<'t>,
    pub resolver: Resolver<'t>,
    pub file: &'t FileSummary,
}

impl<'t> Model<'t> {
    pub fn meaning(&self, mention: &Mention<'t>) -> Meaning {
        let address = self.names.address(mention);
        let is_within = |address: &Address| !address.names.iter().any(|it| it == PARENT_NAME);
        let local = (address.clone()).filter(|address| !address.is_global() && is_within(address));
        let is_written_here = |address: &Address| {
            address.is_local()
                || mention.usage == Usage::Key
                || !self.names.definitions(address).is_empty()
        };
        if let Some(local) = local.clone().filter(is_written_here) {
            return Meaning::Local(local);
        }
        let path = GlobalPath::of_mention(mention, address.as_ref(), &self.names);
        let global = self.at(mention.token.start, |origin| {
            self.resolver.resolve(origin, &path)
        });
        (global.map(Meaning::Global).or(local.map(Meaning::Local))).unwrap_or(Meaning::Unknown)
    }

    /// The mention at `offset`, and what it stands for.
    pub fn target(&self, offset: usize) -> Option<(Mention<'t>, Meaning)> {
        let mention = self.names.mention_at(offset)?;
        let meaning = self.meaning(&mention);
        Some((mention, meaning))
    }

    /// What `name` would stand for at `offset` if no local shadowed it.
    pub fn global_named(&self, name: &str, offset: usize) -> Option<Resolution> {
        let path = GlobalPath::of(
            &self.names.space_at(offset)?.with_name(name),
            Spelling::Bare,
        )?;
        self.at(offset, |origin| self.resolver.resolve(origin, &path))
    }

    /// The namespaces that `address` may stand for at `offset`. Only `#` has more than one.
    pub fn spaces(&self, address: &Address, offset: usize) -> Vec<Symbol> {
        if address.owner == Owner::Root && address.names.is_empty() {
            return self.resolver.tops(&self.file.info.folder);
        }
        let path = GlobalPath::of(address, Spelling::Dotted);
        let found =
            path.and_then(|path| self.at(offset, |origin| self.resolver.resolve(origin, &path)));
        Vec::from_iter(found.map(|found| self.resolver.referent(&found.symbol).0))
    }

    /// The folder or script that code at `offset` runs in. `None` in `:With` and after `⎕CS`.
    pub fn space_at(&self, offset: usize) -> Option<Symbol> {
        self.names.space_at(offset)?;
        Some(self.own_space(offset))
    }

    /// The folder or script that the code at `offset` is written in.
    pub fn own_space(&self, offset: usize) -> Symbol {
        self.at(offset, |origin| {
            Symbol::new(origin.file.space(origin.scripts))
        })
    }

    /// The namespace in which `mention` looks its name up.
    pub fn holder(&self, mention: &Mention<'t>) -> Option<Symbol> {
        let path = GlobalPath::of(&self.names.address(mention)?, Spelling::Dotted)?;
        self.at(mention.token.start, |origin| {
            self.resolver.holder_of(origin, &path)
        })
    }

    /// The callers that localise the name of `mention`, whose value it sees by dynamic scope.
    /// `None` if there are too many callers to check.
    pub fn binders(&self, mention: &Mention<'t>) -> Option<Vec<&'t Unit>> {
        self.binders_within(mention, &mut (0..MAX_CALL_GRAPH_VISITS))
    }

    /// As [`Self::binders`], under a shared limit: each caller checked takes one of `visits`.
    pub fn binders_within(
        &self,
        mention: &Mention<'t>,
        visits: &mut Range<usize>,
    ) -> Option<Vec<&'t Unit>> {
        let address = self
            .names
            .address(mention)
            .filter(|address| Some(address.parent()) == self.names.space_of(mention));
        let unit = (self.names.outermost_function(mention))
            .and_then(|_| self.file.unit_at(mention.token.start));
        match address.zip(unit) {
            Some((address, unit)) => self.resolver.binders_within(unit, address.name(), visits),
            None => Some(Vec::new()),
        }
    }

    /// Answers a question to the resolver about the code at `offset`.
    pub fn at<T>(&self, offset: usize, ask: impl FnOnce(Origin) -> T) -> T {
        let scripts = GlobalPath::of(&self.names.script_at(offset), Spelling::Dotted);
        ask(Origin {
            file: &self.file.info,
            scripts: scripts.as_ref().map_or("", |path| &path.names),
        })
    }
}
