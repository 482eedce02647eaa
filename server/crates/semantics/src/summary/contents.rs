//! What a file defines as a whole.

use aplan_grammar::{
    Class, Control, FileKind, Header, Item, Keyword, Role, Tradfn, Tree, saved_variable,
};

use super::FileInfo;
use super::modifiers::Modifiers;
use super::path::{Anchor, GlobalPath, Spelling};
use super::unit::{Declaration, Strength};
use crate::{NameKind, Signature, has_role, kind_of_value, simple_assignment};

/// Whether the file is *standalone*: statements to run, rather than one definition for Link to load.
pub(super) fn is_standalone(tree: &Tree) -> bool {
    let (root, reader) = (tree.root(), tree.reader());
    let keyword = |item: Item| Control::of(item, &reader).map(|control| control.keyword);
    let is_one_definition = |first: Item| match Tradfn::starting_at(tree, root, first) {
        Some(tradfn) => (root.entry(root.entry_count() - 1))
            .is_some_and(|last| last.span().end <= tradfn.span.end),
        None => match keyword(first) {
            Some(Keyword::Opens(kind)) => kind.is_space(),
            _ => root.entry_count() == 1 && kind_of_value(&first.parts(), &reader).is_code(),
        },
    };
    let mut statements = root
        .entries()
        .filter(|item| keyword(*item) != Some(Keyword::Require));
    match tree.kind() {
        kind if saved_variable(tree.text(), kind).is_some() => false,
        FileKind::AnyApl | FileKind::Dyalog => !statements.next().is_some_and(is_one_definition),
        kind => kind == FileKind::Statements,
    }
}

/// Returns the declaration of what takes its name from the file: an array, a lone dfn or an unnamed
/// script. It also covers a tradfn in an `.apl` file, where the header parses as a statement.
pub(super) fn named_by_file(tree: &Tree, file: &FileInfo) -> Option<Declaration> {
    let (reader, first) = (tree.reader(), tree.root().entry(0));
    let (kind, offset) = match (file.kind, first) {
        (FileKind::Array | FileKind::PlainText(_), _) => (NameKind::Array, None),
        (FileKind::Function, None) => (NameKind::Function, None),
        (FileKind::Statements, _) | (_, None) => return None,
        (_, Some(first)) if Tradfn::starting_at(tree, tree.root(), first).is_some() => return None,
        (_, Some(first)) => match (Control::of(first, &reader), Header::of_line(first)) {
            (Some(control), _) => {
                let kind = NameKind::declared_by(control.keyword).filter(|kind| kind.is_space());
                (kind.filter(|_| control.names(&reader).is_empty())?, None)
            }
            (_, Some(header)) if *reader.text(header.name.span()) == *file.name => (
                NameKind::Function,
                Some((header.name.start - first.span().start) as u32),
            ),
            _ if simple_assignment(first.parts()).is_some() => return None,
            _ => {
                let is_dfn = first
                    .parts()
                    .sole()
                    .is_some_and(|sole| has_role(sole, Role::Dfn));
                let kind =
                    Some(kind_of_value(&first.parts(), &reader)).filter(|kind| kind.is_code());
                (
                    kind.filter(|_| is_dfn || file.kind == FileKind::Function)?,
                    None,
                )
            }
        },
    };
    let signature = match first {
        Some(first) if offset.is_some() => {
            Header::of_line(first).map(|it| Signature::of_header(&it))
        }
        Some(first) if kind.is_code() => Some(Signature::of_value(&first.parts(), &reader)),
        _ => None,
    };
    let declaration = declaration(&file.name, kind, offset)?;
    Some(Declaration {
        signature: signature.unwrap_or(declaration.signature),
        ..declaration
    })
}

/// What a file declares if it has no units, or is too long to summarise. Its first lines tell that.
pub(super) fn named_by_start(start: &Tree, file: &FileInfo) -> Option<Declaration> {
    if let Some(name) = saved_variable(start.text(), file.kind) {
        return declaration(&name, NameKind::Array, None);
    }
    let reader = start.reader();
    let declared = |first: Item| match Tradfn::starting_at(start, start.root(), first) {
        Some(tradfn) => Some((tradfn.header.name, NameKind::of_tradfn(&tradfn))),
        None => {
            let control = Control::of(first, &reader)?;
            Some((
                control.names(&reader).pop()?,
                NameKind::declared_by(control.keyword)?,
            ))
        }
    };
    match start
        .root()
        .entry(0)
        .filter(|_| !file.kind.is_data())
        .and_then(declared)
    {
        Some((name, kind)) => declaration(&reader.text(name.span()), kind, None),
        None => named_by_file(start, file),
    }
}

fn declaration(name: &str, kind: NameKind, offset: Option<u32>) -> Option<Declaration> {
    (!name.is_empty()).then(|| Declaration {
        path: GlobalPath {
            anchor: Anchor::Folder(0),
            spelling: Spelling::Bare,
            names: format!("/{name}").into(),
        },
        alias: None,
        offset,
        kind,
        signature: Signature::of_class((!kind.is_code()).then_some(Class::Array)),
        may_be_modifier: false,
        strength: Strength::Defined,
        modifiers: Modifiers::default(),
        may_hold_namespace: true,
        is_standalone: false,
    })
}
