//! Which members of a class other code may use.

use crate::limits::MAX_CANDIDATES;
use crate::summary::modifiers::Modifiers;
use crate::{Declared, NameKind, Resolver, Strength, Symbol, Unit};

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
                    && !found.modifiers().implements_method
                    && !matches!(found.kind(), NameKind::Namespace | NameKind::Interface)
                    && found.unit.space() == class.path
            })
    }

    /// Whether `symbol` is private to a class other than `here`, the namespace that some code runs
    /// in. A derived class does not see the private members of its base.
    pub fn is_hidden_from(&self, symbol: &Symbol, here: &Symbol) -> bool {
        symbol.holder().is_some_and(|class| class.path != here.path) && self.is_private(symbol)
    }

    /// What `name` stands for in `space`, if code that runs in `here` may use it. A function that a
    /// class includes is private too, unless it says otherwise.
    pub fn visible_member(&self, space: &Symbol, name: &str, here: &Symbol) -> Option<Symbol> {
        let member = self.member(space, name)?;
        let is_of_class = member.holder().is_some_and(|holder| self.is_class(&holder));
        let is_included = !is_of_class && space.path != here.path && self.is_class(space);
        let is_visible = match is_included {
            true => (self.direct_declarations(&member, Strength::Defined))
                .any(|found| found.modifiers().is_public),
            false => !self.is_hidden_from(&member, here),
        };
        is_visible.then_some(member)
    }

    /// Whether only the interpreter calls `symbol`: it is a constructor, a destructor, or the `get`,
    /// `set` or `shape` of a property.
    pub fn is_called_implicitly(&self, symbol: &Symbol) -> bool {
        let is_accessor = |found: Declared| {
            let file = self.project.file(&found.unit.file.path)?;
            let start = file.span_of(found.unit)?.start;
            let earlier = file
                .units()
                .rev()
                .skip_while(|(span, _)| span.start >= start);
            let is_property =
                |unit: &Unit| unit.declared().any(|it| it.kind() == NameKind::Property);
            let (span, property) = earlier.take(MAX_CANDIDATES).find(|it| is_property(it.1))?;
            Some(start < span.end + property.facts.lookahead as usize)
        };
        let may_be_accessor = ["get", "set", "shape"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(symbol.name()));
        let mut definitions = self
            .direct_declarations(symbol, Strength::Defined)
            .peekable();
        definitions.peek().is_some()
            && definitions.all(|found| {
                found.modifiers().is_special || may_be_accessor && is_accessor(found) == Some(true)
            })
    }
}
