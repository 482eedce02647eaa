//! A compact form of a global [`Address`], for storing in summaries.

use crate::project::symbol::last_name;
use crate::{Address, Folder, Mention, Names, Owner, Usage};

/// After a name, as in `a.##.b`, the parent is a step of the path. Only the project can tell where
/// it leads, since `a` may be an alias.
pub const PARENT_NAME: &str = "##";

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct GlobalPath {
    pub anchor: Anchor,
    pub spelling: Spelling,
    /// The names, each preceded by `/`, as in a [`Symbol`](crate::Symbol).
    pub names: Box<str>,
}

/// The namespace in which a global path starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Anchor {
    /// The namespace of the file's folder, or one so many levels above that.
    Folder(u8),
    Root,
    Session,
    /// Known only at run time. The path then keeps only its last name.
    Unknown,
}

/// How a path is written in the source.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spelling {
    Bare,
    Dotted,
    /// As a base class, or after `:Include`.
    Inherited,
}

impl GlobalPath {
    /// `None` if a function or a literal owns `address`.
    pub fn of(address: &Address, spelling: Spelling) -> Option<Self> {
        let anchor = match address.owner {
            Owner::Folder(levels) => Anchor::Folder(levels.try_into().ok()?),
            Owner::Root => Anchor::Root,
            Owner::Session => Anchor::Session,
            Owner::Function(_) | Owner::Literal(_) => return None,
        };
        let names = address.names.iter().flat_map(|name| ["/", name]);
        Some(Self {
            anchor,
            spelling,
            names: String::from_iter(names).into(),
        })
    }

    /// The path of a mention that is not local. Without a global `address`, its anchor is unknown.
    pub fn of_mention(mention: &Mention, address: Option<&Address>, names: &Names) -> Self {
        let spelling = match mention.usage {
            Usage::Inherited => Spelling::Inherited,
            _ if mention.is_bare() => Spelling::Bare,
            _ => Spelling::Dotted,
        };
        let unknown = || Self {
            anchor: Anchor::Unknown,
            spelling,
            names: format!("/{}", names.text(mention.token.span())).into(),
        };
        (address.and_then(|address| Self::of(address, spelling))).unwrap_or_else(unknown)
    }

    pub fn address(&self) -> Option<Address> {
        let owner = match self.anchor {
            Anchor::Folder(levels) => Owner::Folder(levels.into()),
            Anchor::Root => Owner::Root,
            Anchor::Session => Owner::Session,
            Anchor::Unknown => return None,
        };
        let names = self.names().map(Into::into).collect();
        Some(Address { owner, names })
    }

    pub fn names(&self) -> impl Iterator<Item = &str> + Clone {
        self.names.split('/').skip(1)
    }

    pub fn name(&self) -> &str {
        last_name(&self.names)
    }

    pub fn is_named(&self, name: &str) -> bool {
        (self.names.strip_suffix(name)).is_some_and(|holder| holder.ends_with('/'))
    }

    /// This path without its last name.
    pub fn holder(&self) -> Self {
        Self {
            anchor: self.anchor,
            spelling: Spelling::Dotted,
            names: self.holder_names().into(),
        }
    }

    pub fn holder_names(&self) -> &str {
        &self.names[..self.names.len().saturating_sub(self.name().len() + 1)]
    }

    /// The namespace that the path starts in, if the file's folder determines it.
    pub fn start<'f>(&self, folder: &'f Folder) -> Option<&'f str> {
        match self.anchor {
            Anchor::Folder(levels) => Some(&folder.lineage().nth(levels.into())?.namespace),
            _ => None,
        }
    }

    /// Whether this path, written in `folder`, names `symbol` directly: through no alias or base
    /// class.
    pub fn spells(&self, symbol: &str, folder: &Folder) -> bool {
        (self.start(folder)).is_some_and(|start| symbol.strip_prefix(start) == Some(&self.names))
    }
}
