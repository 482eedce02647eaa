//! Which members of a class other code may use.

use super::MAX_CANDIDATES;
use crate::summary::modifiers::Modifiers;
use crate::{Declared, NameKind, Resolver, Strength, Symbol};

impl Declared<'_> {
    /// What `:Field` or `:Access` says of the member that this declares.
    pub fn modifiers(self) -> Modifiers {
        self.declaration.modifiers
    }
}

impl Resolver<'_> {
    pub fn is_class(&self, symbol: &Symbol) -> bool {
        (self.direct_declarations(symbol, Strength::Defined).next())
            .is_some_and(|found| found.kind() == NameKind::Class)
    }

    /// Whether `symbol` is a member of a class that does not make it public. A name that other code
    /// assigns in an instance is not private, and neither is a namespace nested in the class.
    pub fn is_private(&self, symbol: &Symbol) -> bool {
        let Some(class) = symbol.holder().filter(|holder| self.is_class(holder)) else {
            return false;
        };
        let mut declarations = self.declarations(symbol).take(MAX_CANDIDATES).peekable();
        declarations.peek().is_some()
            && declarations.all(|found| {
                !found.modifiers().is_public
                    && !matches!(found.kind(), NameKind::Namespace | NameKind::Interface)
                    && found.unit.space() == class.path
            })
    }

    /// Whether `symbol` is private to a class other than `here`, the namespace that some code runs
    /// in. A derived class does not see the private members of its base.
    pub fn is_hidden_from(&self, symbol: &Symbol, here: &Symbol) -> bool {
        symbol.holder().is_some_and(|class| class.path != here.path) && self.is_private(symbol)
    }
}
