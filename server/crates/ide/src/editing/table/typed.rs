//! The source for what a user types or pastes into a cell. It is only ever data, never code.

use aplan_array::Value;
use aplan_display::{NotationOptions, notation};
use aplan_eval::{Budget, System, constant, number};
use aplan_grammar::{ContentFlags, FileKind, Part, Parts, TokenKind, Tree};
use aplan_semantics::unsafe_tokens;

use super::strand::stands_alone;
use crate::columns::CellKind;

#[derive(Clone, Debug)]
pub(crate) enum Input {
    /// Text, which becomes a number or an array only where the cell or its column has those.
    Typed(String),
    /// A cell that was copied from a grid.
    Value(Value),
}

/// What a cell holds so far, and what most cells of its column hold.
#[derive(Clone, Copy)]
pub(super) struct Context {
    pub cell: CellKind,
    pub column: CellKind,
    /// Whether the cell is one character, and no string.
    pub is_character: bool,
}

impl Input {
    pub(super) fn is_empty(&self) -> bool {
        match self {
            Self::Typed(text) => text.is_empty(),
            Self::Value(value) => value.shape() == [0],
        }
    }

    /// The expression for the cell.
    pub(super) fn source(&self, context: Context) -> Result<String, String> {
        let text = match self {
            Self::Typed(text) => text,
            Self::Value(value) => return source_of(value),
        };
        let expected = match context.cell {
            CellKind::Number | CellKind::Array => context.cell,
            _ => context.column,
        };
        let other = match expected {
            CellKind::Text => None,
            CellKind::Array => (as_number(text.trim(), true)).or_else(|| as_array(text.trim())),
            _ => as_number(text.trim(), expected == CellKind::Number),
        };
        match (other, text.parse::<char>()) {
            (Some(source), _) => Ok(source),
            (_, Ok(char)) if context.is_character => source_of(&char.into()),
            _ => source_of(&Value::text(text)),
        }
    }
}

pub(super) fn source_of(value: &Value) -> Result<String, String> {
    let options = NotationOptions {
        one_line: true,
        indent: 0,
    };
    notation(value, &options).map_err(|error| error.to_string())
}

/// `source` as an item of a strand.
pub(super) fn strand_item(source: String) -> String {
    match with_expression(&source, |parts, _| stands_alone(&parts).then_some(())) {
        Some(()) => source,
        None => format!("({source})"),
    }
}

/// Whether `source` is data that Link loads, and runs no code.
pub(super) fn is_data(source: &str) -> bool {
    let check = |parts: Parts, tree: &Tree| {
        (!parts.content_flags().any(ContentFlags::DFN) && unsafe_tokens(tree, 1).is_empty())
            .then_some(())
    };
    with_expression(source, check).is_some()
}

/// The number as APL spells it, with the digits that were typed. A code such as `007` is a number
/// only if one `is_expected`.
fn as_number(text: &str, is_expected: bool) -> Option<String> {
    let source = text
        .replace(['-', '−'], "¯")
        .replace("e+", "e")
        .replace("E+", "E");
    let has_leading_zero = matches!(source.as_bytes(), [b'0', b'0'..=b'9', ..]);
    let is_one_number = |parts: Parts, _: &Tree| {
        let is_whole = parts.span() == (0..source.len());
        (is_whole && parts.sole().and_then(Part::kind)? == TokenKind::Numbers { count: 1 })
            .then_some(())
    };
    with_expression(&source, is_one_number).filter(|()| is_expected || !has_leading_zero)?;
    number(&source, false).is_ok().then_some(source)
}

/// Notation as it was typed, or one of JSON's words.
fn as_array(text: &str) -> Option<String> {
    let word = text.to_ascii_lowercase();
    match &*word {
        "" => return Some("⍬".into()),
        "true" | "false" | "null" => return Some(format!("⊂'{word}'")),
        _ if !is_data(text) || text.contains(['\n', '\r', '\u{85}']) => return None,
        _ => {}
    }
    with_expression(text, |parts, tree| {
        let mut budget = Budget::for_item(text.len(), Default::default());
        let value = constant(
            parts.clone(),
            &tree.reader(),
            System::default(),
            &mut budget,
        );
        (parts.span() == (0..text.len()) && value.outcome.is_ok()).then(|| text.into())
    })
}

/// What `read` gives for the one expression that `source` is. `None` if it is not one.
fn with_expression<T>(source: &str, read: impl FnOnce(Parts, &Tree) -> Option<T>) -> Option<T> {
    let tree = Tree::parse(source, FileKind::Array);
    let root = tree.root();
    let is_well_formed = !root
        .content_flags()
        .any(ContentFlags::PARSE_ERROR | ContentFlags::FOREIGN | ContentFlags::COMMAND);
    let entry = root
        .entry(0)
        .filter(|_| is_well_formed && root.entry_count() == 1)?;
    read(entry.parts(), &tree)
}
