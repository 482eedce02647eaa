//! Link loads a file of code only if it starts with a tradfn, a named dfn or a named script.

use aplan_grammar::{
    Control, FileKind, Header, Item, Keyword, Parts, Role, Span, Statement, TokenKind, Tree,
};

use crate::{has_role, kind_of_value, simple_assignment, unsafe_tokens};

/// What a file starts with instead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoDefinition {
    /// A train, or a primitive or derived function: `Mean←+/÷≢`.
    Tacit,
    /// A header without `∇` that is below the first line, where Link does not look for one.
    LateHeader,
    UnnamedDfn,
    UnnamedScript,
    Statement,
}

/// The first statement of a file of code, if Link finds no definition there. An empty file has none.
pub fn no_definition(tree: &Tree) -> Option<(Span, NoDefinition)> {
    let (root, reader) = (tree.root(), tree.reader());
    let is_require =
        |item: &Item| Control::of(*item, &reader).is_some_and(|it| it.keyword == Keyword::Require);
    let first = root.entries().find(|item| !is_require(item))?;
    let is_dfn = |parts: &Parts| (parts.sole()).is_some_and(|sole| has_role(sole, Role::Dfn));
    let assignment = simple_assignment(first.parts());
    let value = (assignment.as_ref()).map_or_else(|| first.parts(), |(_, value)| value.clone());
    // A name at the end may be a function, as in `f∘g`. In an `.aplf` file it is meant as one.
    let may_be_tacit = tree.kind() == FileKind::Function
        && (value.clone().last()).is_some_and(|last| {
            matches!(last.kind(), Some(TokenKind::Name | TokenKind::SystemName))
        });
    let found = match Statement::of(first, &reader) {
        Statement::Header(_) => return None,
        Statement::Control(control) => match control.keyword {
            Keyword::Opens(kind) if kind.is_space() => {
                (control.names(&reader).is_empty()).then_some(NoDefinition::UnnamedScript)?
            }
            _ => NoDefinition::Statement,
        },
        _ if Header::of_line(first).is_some() => match tree.kind() {
            _ if tree.text().byte_to_line(first.span().start) == 0 => return None,
            FileKind::Function | FileKind::Dyalog => NoDefinition::LateHeader,
            _ => NoDefinition::Statement,
        },
        _ if is_dfn(&value) => assignment.is_none().then_some(NoDefinition::UnnamedDfn)?,
        _ if root.entry_count() > 1 => NoDefinition::Statement,
        // Whatever the extension, Link falls back on reading the file as an array.
        _ if unsafe_tokens(tree, 1).is_empty() => return None,
        _ if may_be_tacit || kind_of_value(&value, &reader).is_code() => NoDefinition::Tacit,
        _ => NoDefinition::Statement,
    };
    Some((first.span(), found))
}
