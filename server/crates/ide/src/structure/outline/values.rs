//! Outline symbols for assigned names, and for the members of their values.

use aplan_grammar::{ContentFlags, Group, Item, Part, Parts, Role, Span, TokenKind};
use aplan_semantics::{NameKind, simple_assignment};

use super::{OutlineSymbol, Outliner, SymbolKind};
use crate::limits::{MAX_OUTLINE_DEPTH, MAX_OUTLINE_ITEMS, MAX_OUTLINE_MEMBERS};
use crate::preview::summary;

impl<'t> Outliner<'_, 't> {
    /// The symbol for an assignment. Inside a function, only dfns and literals are listed.
    pub(super) fn assigned(
        &mut self,
        statement: Parts<'t>,
        is_local: bool,
        depth: usize,
    ) -> Option<OutlineSymbol> {
        let (target, value) = simple_assignment(statement)?;
        let role = sole_role(&value);
        let is_notable = role.is_some_and(|role| role.is_notation() || role == Role::Dfn);
        let is_name = target.clone().last()?.kind() == Some(TokenKind::Name);
        (is_name && (is_notable || !is_local))
            .then(|| self.named_value(target.span(), value, SymbolKind::Variable, depth))
    }

    /// The symbol for `name` with `value`. `kind` is used unless the value shows a better one.
    pub(super) fn named_value(
        &mut self,
        name: Span,
        value: Parts<'t>,
        kind: SymbolKind,
        depth: usize,
    ) -> OutlineSymbol {
        let span = name.start..value.span().end.max(name.end);
        let group = value.sole().and_then(Part::group);
        let own = NameKind::of_class(self.classes.of_value(&value).class);
        let kind = match group {
            _ if own.is_code() => own.into(),
            _ if kind == SymbolKind::Member => kind,
            Some(namespace) if namespace.role() == Role::Namespace => SymbolKind::Namespace,
            Some(array) if array.role().is_notation() => SymbolKind::Array,
            _ => kind,
        };
        let symbol = self.symbol(name, kind, span);
        let group = group.filter(|_| depth < MAX_OUTLINE_DEPTH);
        OutlineSymbol {
            detail: self.shape(value),
            children: group.map_or(Vec::new(), |group| self.children(group, depth)),
            ..symbol
        }
    }

    fn children(&mut self, group: Group<'t>, depth: usize) -> Vec<OutlineSymbol> {
        let limit = MAX_OUTLINE_MEMBERS[depth.min(1)];
        let mut children = Vec::new();
        match group.role() {
            Role::Namespace => {
                let mut members = group.entries().take(limit).filter_map(Item::member);
                while self.count < limit
                    && let Some((name, value)) = members.next()
                {
                    children.push(self.named_value(
                        name.span(),
                        value,
                        SymbolKind::Member,
                        depth + 1,
                    ));
                }
            }
            Role::List if group.content_flags().any(ContentFlags::NAMESPACE) => {
                let indices = self.analysis.settings.index_origin..;
                for (item, index) in group.entries().take(MAX_OUTLINE_ITEMS).zip(indices) {
                    if self.count < limit && item.content_flags().any(ContentFlags::NAMESPACE) {
                        let start = item.span().start;
                        let symbol = self.named_value(
                            start..start,
                            item.parts(),
                            SymbolKind::Array,
                            depth + 1,
                        );
                        let name = format!("[{index}]");
                        children.push(OutlineSymbol { name, ..symbol });
                    }
                }
            }
            Role::Dfn => {
                let mut statements = group
                    .slice()
                    .items_holding(ContentFlags::DFN | ContentFlags::NOTATION);
                while self.count < limit
                    && let Some(item) = statements.next()
                {
                    children.extend(self.assigned(item.parts(), true, depth + 1));
                }
            }
            _ => {}
        }
        children
    }

    fn shape(&self, value: Parts) -> Option<String> {
        let is_literal = sole_role(&value).is_some_and(Role::is_notation);
        let is_constant = !value
            .content_flags()
            .any(ContentFlags::NAME | ContentFlags::DFN | ContentFlags::PARSE_ERROR);
        let viewer = self.viewer.as_ref().filter(|_| is_literal || is_constant)?;
        summary::shape(&viewer.view(value))
    }
}

pub(super) fn sole_role(value: &Parts) -> Option<Role> {
    value.sole()?.group().map(Group::role)
}
