//! Locations, symbols, folds, selections and semantic tokens.

use aplan_grammar::Span;
use aplan_ide as ide;
use ropey::Rope;
use tower_lsp::lsp_types::*;

use super::{own_location, range, range_in};
use crate::limits::{MAX_SELECTION_DEPTH, MAX_SYMBOL_DEPTH};
use crate::lsp::editor::Editor;
use crate::lsp::snapshot::View;

pub(in crate::lsp) const TOKEN_TYPES: [(ide::SemanticKind, SemanticTokenType); 11] = [
    (ide::SemanticKind::Property, SemanticTokenType::PROPERTY),
    (ide::SemanticKind::Label, SemanticTokenType::new("label")),
    (ide::SemanticKind::Variable, SemanticTokenType::VARIABLE),
    (ide::SemanticKind::Parameter, SemanticTokenType::PARAMETER),
    (ide::SemanticKind::Function, SemanticTokenType::FUNCTION),
    (ide::SemanticKind::Keyword, SemanticTokenType::KEYWORD),
    (ide::SemanticKind::Operator, SemanticTokenType::OPERATOR),
    (ide::SemanticKind::Macro, SemanticTokenType::MACRO),
    (ide::SemanticKind::String, SemanticTokenType::STRING),
    (ide::SemanticKind::Number, SemanticTokenType::NUMBER),
    (ide::SemanticKind::Comment, SemanticTokenType::COMMENT),
];

pub(in crate::lsp) fn location(view: &View, location: ide::Location) -> Option<Location> {
    match location.path {
        Some(_) => file_location(&view.editor, location),
        None => Some(own_location(view, location.span)),
    }
}

fn file_location(editor: &Editor, location: ide::Location) -> Option<Location> {
    Some(Location {
        uri: Url::from_file_path(location.path?).ok()?,
        range: range_in(&location.text, editor.encoding, location.span),
    })
}

/// A range in `text`, which may be that of the view or of another file.
fn range_in_file(view: &View, text: &Rope, span: Span) -> Range {
    match text.is_instance(view.text()) {
        true => range(view, span),
        false => range_in(text, view.editor.encoding, span),
    }
}

pub(in crate::lsp) fn callable(view: &View, callable: ide::Callable) -> Option<CallHierarchyItem> {
    let range = range_in_file(view, &callable.location.text, callable.span);
    let name = location(view, callable.location)?;
    Some(CallHierarchyItem {
        name: callable.name,
        kind: symbol_kind(view.editor.operator_symbols, callable.kind),
        detail: Some(callable.detail),
        uri: name.uri,
        range,
        selection_range: name.range,
        tags: None,
        data: None,
    })
}

/// The function at the other end, and the places of the calls.
pub(in crate::lsp) fn call(
    view: &View,
    call: ide::Call,
) -> Option<(CallHierarchyItem, Vec<Range>)> {
    let ranges = (call.spans.into_iter()).map(|span| range_in_file(view, &call.text, span));
    Some((callable(view, call.callable)?, ranges.collect()))
}

pub(in crate::lsp) fn highlight(view: &View, highlight: ide::Highlight) -> DocumentHighlight {
    DocumentHighlight {
        range: range(view, highlight.span),
        kind: Some(match highlight.is_write {
            true => DocumentHighlightKind::WRITE,
            false => DocumentHighlightKind::READ,
        }),
    }
}

pub(in crate::lsp) fn outline(
    view: &View,
    mut symbols: Vec<ide::OutlineSymbol>,
) -> DocumentSymbolResponse {
    symbols.retain(|symbol| view.has(&symbol.span));
    if view.editor.nested_symbols {
        return nested_symbols(view, symbols, MAX_SYMBOL_DEPTH).into();
    }
    let mut flat = Vec::new();
    let mut pending: Vec<_> = symbols.iter().rev().map(|symbol| (symbol, None)).collect();
    while let Some((symbol, container)) = pending.pop() {
        let location = Location::new(view.uri.clone(), range(view, symbol.span.clone()));
        let kind = symbol_kind(view.editor.operator_symbols, symbol.kind);
        flat.push(flat_symbol(symbol.name.clone(), kind, container, location));
        let children = symbol.children.iter().rev();
        pending.extend(children.map(|child| (child, Some(symbol.name.clone()))));
    }
    flat.into()
}

#[expect(
    deprecated,
    reason = "lsp-types has no other way to leave the field out"
)]
fn nested_symbols(
    view: &View,
    symbols: Vec<ide::OutlineSymbol>,
    depth: usize,
) -> Vec<DocumentSymbol> {
    let nested = |symbol: ide::OutlineSymbol| DocumentSymbol {
        name: symbol.name,
        detail: symbol.detail,
        kind: symbol_kind(view.editor.operator_symbols, symbol.kind),
        range: range(view, symbol.span),
        selection_range: range(view, symbol.name_span),
        children: (depth > 1 && !symbol.children.is_empty())
            .then(|| nested_symbols(view, symbol.children, depth - 1)),
        tags: None,
        deprecated: None,
    };
    symbols.into_iter().map(nested).collect()
}

pub(in crate::lsp) fn workspace_symbol(
    editor: &Editor,
    symbol: ide::WorkspaceSymbol,
) -> Option<SymbolInformation> {
    let (kind, location) = (
        symbol_kind(editor.operator_workspace_symbols, symbol.kind),
        file_location(editor, symbol.location)?,
    );
    Some(flat_symbol(symbol.name, kind, symbol.container, location))
}

#[expect(
    deprecated,
    reason = "lsp-types has no other way to leave the field out"
)]
fn flat_symbol(
    name: String,
    kind: SymbolKind,
    container_name: Option<String>,
    location: Location,
) -> SymbolInformation {
    SymbolInformation {
        name,
        kind,
        location,
        container_name,
        tags: None,
        deprecated: None,
    }
}

/// `Operator` came later to LSP than the other kinds, so an editor says whether it `has_operators`.
fn symbol_kind(has_operators: bool, kind: ide::SymbolKind) -> SymbolKind {
    match kind {
        ide::SymbolKind::Namespace => SymbolKind::NAMESPACE,
        ide::SymbolKind::Class => SymbolKind::CLASS,
        ide::SymbolKind::Interface => SymbolKind::INTERFACE,
        ide::SymbolKind::Section => SymbolKind::MODULE,
        ide::SymbolKind::Operator if has_operators => SymbolKind::OPERATOR,
        ide::SymbolKind::Function | ide::SymbolKind::Operator => SymbolKind::FUNCTION,
        ide::SymbolKind::Field => SymbolKind::FIELD,
        ide::SymbolKind::Property | ide::SymbolKind::Member => SymbolKind::PROPERTY,
        ide::SymbolKind::Array => SymbolKind::ARRAY,
        ide::SymbolKind::Variable => SymbolKind::VARIABLE,
    }
}

pub(in crate::lsp) fn fold(view: &View, fold: ide::Fold) -> Option<FoldingRange> {
    let span = view.text().line_to_byte(fold.first_line)..view.text().line_to_byte(fold.last_line);
    let Range { start, end } = range(view, span.clone());
    (view.has(&span) && start.line < end.line).then(|| FoldingRange {
        start_line: start.line,
        end_line: end.line,
        kind: match fold.kind {
            ide::FoldKind::Code => None,
            ide::FoldKind::Comment => Some(FoldingRangeKind::Comment),
            ide::FoldKind::Region => Some(FoldingRangeKind::Region),
        },
        ..FoldingRange::default()
    })
}

/// Every position gets an answer: with no spans, the empty range at `offset`.
pub(in crate::lsp) fn selection(view: &View, offset: usize, spans: Vec<Span>) -> SelectionRange {
    let inside = |parent: Option<SelectionRange>, span| SelectionRange {
        range: range(view, span),
        parent: parent.map(Box::new),
    };
    let inwards = spans.into_iter().take(MAX_SELECTION_DEPTH).rev();
    let inwards = inwards.filter(|span| view.has(span));
    let innermost = inwards.fold(None, |parent, span| Some(inside(parent, span)));
    innermost.unwrap_or_else(|| inside(None, offset..offset))
}

pub(in crate::lsp) fn semantic_tokens(
    view: &View,
    tokens: Vec<ide::SemanticToken>,
) -> SemanticTokens {
    let mut previous = Position::default();
    let relative = |token: ide::SemanticToken| {
        let token_type = TOKEN_TYPES
            .iter()
            .position(|(kind, _)| *kind == token.kind)?;
        let Range { start, end } = range(view, token.span.clone());
        (view.has(&token.span) && start < end).then_some(())?;
        let from = std::mem::replace(&mut previous, start);
        let margin = if from.line == start.line {
            from.character
        } else {
            0
        };
        Some(SemanticToken {
            delta_line: start.line - from.line,
            delta_start: start.character - margin,
            length: end.character - start.character,
            token_type: token_type as u32,
            token_modifiers_bitset: 0,
        })
    };
    SemanticTokens {
        result_id: None,
        data: tokens.into_iter().filter_map(relative).collect(),
    }
}
