//! Aliases of namespaces: `db←cfg.db`, `U←##.Utils`, `log←⎕NEW Logger`.

use aplan_grammar::{ContentFlags, Expression, Part, Parts, Shape, Token, TokenKind};

use super::{Address, Definition, Names, Sought, Usage};
use crate::limits::{MAX_ALIAS_ASSIGNMENTS, MAX_ALIAS_PATH_PARTS, MAX_DEFINITION_DEPTH};

impl<'t> Names<'t> {
    /// What `address` is an alias of, or else `address` itself. An instance counts as its class.
    pub fn through_alias(&self, address: Address) -> Address {
        if let Some(known) = self.aliases.borrow().get(&address) {
            return known.clone();
        }
        let chain = std::iter::successors(Some(address.clone()), |alias| self.aliased(alias));
        let target = chain
            .take(MAX_DEFINITION_DEPTH)
            .last()
            .unwrap_or_else(|| address.clone());
        // A nested search may see only some of the definitions, so its result is not cached.
        if self.depth.get() == 0 {
            self.aliases.borrow_mut().insert(address, target.clone());
        }
        target
    }

    /// The namespace that all assignments to `address` refer to, unless it is itself reassigned.
    fn aliased(&self, address: &Address) -> Option<Address> {
        let valued = |address: &Address| -> Vec<_> {
            let definitions = self.definitions(address);
            let valued = definitions
                .iter()
                .filter(|found| self.may_hold_namespace(found));
            valued.take(MAX_ALIAS_ASSIGNMENTS + 1).cloned().collect()
        };
        let assignments = Some(valued(address)).filter(|all| all.len() <= MAX_ALIAS_ASSIGNMENTS)?;
        let mut targets = assignments.iter().map(|found| self.referent(found));
        let target = targets.next()??;
        let is_unchanging = targets.all(|other| other.as_ref() == Some(&target))
            && !target.starts_with(address)
            && valued(&target).len() < 2;
        is_unchanging.then_some(target)
    }

    /// False for a mere declaration, for a placeholder such as `⍬`, `''` or `⎕NULL`, and for a
    /// message such as `'no file ',path`.
    pub fn may_hold_namespace(&self, definition: &Definition) -> bool {
        let is_placeholder = |part: Part| match part.token() {
            Some(token) if token.kind == TokenKind::SystemName => {
                self.text(token.span()).eq_ignore_ascii_case("⎕NULL")
            }
            _ => part.token().is_some() && part.content_flags() == ContentFlags::NOTHING,
        };
        match &definition.value {
            Some(value) => !value.sole().is_some_and(is_placeholder) && !is_message(value.clone()),
            None => !matches!(
                definition.usage,
                Usage::Localised | Usage::Declared(crate::NameKind::Field)
            ),
        }
    }

    /// The address that `definition` assigns a reference to, or a new instance of.
    pub(crate) fn referent(&self, definition: &Definition<'t>) -> Option<Address> {
        let value = definition
            .value
            .clone()
            .filter(|_| !definition.is_of_item)?;
        let last = self
            .last_of_referent(value)
            .filter(|_| self.depth.get() < MAX_DEFINITION_DEPTH)?;
        self.depth.set(self.depth.get() + 1);
        let target = match last.kind {
            TokenKind::Name => self.mention_at(last.start),
            _ => self
                .mentions(last.start..last.start, Sought::Space, 1)
                .pop(),
        };
        let target = target.filter(|mention| !mention.path.through_items);
        let target = target.and_then(|mention| self.address(&mention));
        self.depth.set(self.depth.get() - 1);
        target
    }

    /// The last word of the path that `value` is, or of the class in `⎕NEW A.B arguments`,
    /// `⎕NEW(A.B)` or `ns.⎕NEW A.B`.
    fn last_of_referent(&self, value: Parts<'t>) -> Option<Token> {
        let is_new = |part: Part| {
            part.kind() == Some(TokenKind::SystemName)
                && self.text(part.span()).eq_ignore_ascii_case("⎕NEW")
        };
        let start = value.first(MAX_ALIAS_PATH_PARTS);
        // Most values are neither, and need not be bound.
        let has_new = start.clone().any(is_new);
        (has_new
            || value.len() == 1
            || start.clone().any(|part| part.is('.')) && value.len() <= MAX_ALIAS_PATH_PARTS)
            .then_some(())?;
        let expression = Expression::bind(start, false, &self.reader);
        let mut path = expression.root();
        if let Shape::Call {
            left: None,
            function,
            right,
        } = path.shape()
            && function.last_of_path().is_some_and(is_new)
        {
            path = right.without_parentheses();
            while !matches!(path.shape(), Shape::Word | Shape::Member { .. }) {
                path = match path.shape() {
                    Shape::Strand(items) | Shape::Unbound(items) => items[0],
                    Shape::Call { left, function, .. } if function.is_glyph(',') => left?,
                    _ => return None,
                }
                .without_parentheses();
            }
        }
        path.last_of_path()?.token()
    }
}

fn is_message(mut value: Parts) -> bool {
    matches!(
        value.next().and_then(Part::kind),
        Some(TokenKind::String { .. })
    ) && value.next().is_some_and(|next| next.is(','))
}
