//! Aliases of namespaces: `db←cfg.db`, `U←##.Utils`, `log←⎕NEW Logger`.

use aplan_grammar::{ContentFlags, Part, Parts, Role, TokenKind};

use super::definitions::MAX_DEPTH;
use super::{Address, Definition, Names, Sought, Usage};
use crate::{has_role, path_start};

/// A name with more assignments than this is not followed.
const MAX_ASSIGNMENTS: usize = 8;

/// The most parts that are read as one dotted path.
const MAX_PATH_PARTS: usize = 64;

impl<'t> Names<'t> {
    /// What `address` is an alias of, or else `address` itself. An instance counts as its class.
    pub fn through_alias(&self, address: Address) -> Address {
        if let Some(known) = self.aliases.borrow().get(&address) {
            return known.clone();
        }
        let chain = std::iter::successors(Some(address.clone()), |alias| self.aliased(alias));
        let target = chain
            .take(MAX_DEPTH)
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
            valued.take(MAX_ASSIGNMENTS + 1).cloned().collect()
        };
        let assignments = Some(valued(address)).filter(|all| all.len() <= MAX_ASSIGNMENTS)?;
        let mut targets = assignments.iter().map(|found| self.referent(found));
        let target = targets.next()??;
        let is_steady = targets.all(|other| other.as_ref() == Some(&target))
            && !target.starts_with(address)
            && valued(&target).len() < 2;
        is_steady.then_some(target)
    }

    /// False for a mere declaration, and for a placeholder such as `⍬`, `''` or `⎕NULL`.
    pub fn may_hold_namespace(&self, definition: &Definition) -> bool {
        let is_placeholder = |part: Part| match part.token() {
            Some(token) if token.kind == TokenKind::SystemName => {
                self.text(token.span()).eq_ignore_ascii_case("⎕NULL")
            }
            _ => part.token().is_some() && part.holds() == ContentFlags::NOTHING,
        };
        match &definition.value {
            Some(value) => !value.sole().is_some_and(is_placeholder),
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
        let path = self.class_of_instance(&value).unwrap_or(value);
        let parts = Vec::from_iter(path.first(MAX_PATH_PARTS));
        let is_path = path_start(&parts) == 0 && parts.len() == path.len();
        let last = parts
            .last()
            .filter(|_| is_path && self.depth.get() < MAX_DEPTH)?
            .token()?;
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

    /// The `A.B` of `⎕NEW A.B arguments`, of `⎕NEW(A.B)` and of `ns.⎕NEW A.B`.
    fn class_of_instance(&self, value: &Parts<'t>) -> Option<Parts<'t>> {
        let is_new = |part: Part| {
            part.kind() == Some(TokenKind::SystemName)
                && self.text(part.span()).eq_ignore_ascii_case("⎕NEW")
        };
        let new = value
            .first(leading_path(value))
            .last()
            .filter(|last| is_new(*last));
        let mut argument = new.map(|_| value.after(leading_path(value)))?;
        while let Some(first) = argument
            .clone()
            .next()
            .filter(|it| has_role(*it, Role::Parenthesis))
        {
            argument = first.group()?.entry(0)?.parts();
        }
        Some(argument.first(leading_path(&argument)))
    }
}

/// How many of `parts` make up the dotted path that they start with.
fn leading_path(parts: &Parts) -> usize {
    let dots = parts.first(MAX_PATH_PARTS).skip(1).step_by(2);
    1 + 2 * dots.take_while(|part| part.is('.')).count()
}
