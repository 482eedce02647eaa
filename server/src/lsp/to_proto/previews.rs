//! Hovers, hints, and the answers of the server's own requests.

use aplan_ide as ide;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::{position, range, refusal};
use crate::lsp::extensions;
use crate::lsp::snapshot::View;

pub(in crate::lsp) fn hover(view: &View, hover: ide::Hover) -> Hover {
    let (kind, value) = if view.editor.markdown_hover {
        (MarkupKind::Markdown, hover.markdown)
    } else {
        (MarkupKind::PlainText, hover.plain)
    };
    Hover {
        contents: HoverContents::Markup(MarkupContent { kind, value }),
        range: Some(range(view, hover.span)),
    }
}

pub(in crate::lsp) fn hints(view: &View, hints: Vec<ide::Hint>) -> Vec<InlayHint> {
    let hint = |hint: ide::Hint| InlayHint {
        position: position(view, hint.offset),
        label: hint.label.into(),
        tooltip: hint.tooltip.map(InlayHintTooltip::String),
        padding_left: Some(true),
        padding_right: None,
        kind: None,
        text_edits: None,
        data: None,
    };
    hints.into_iter().map(hint).collect()
}

pub(in crate::lsp) fn previews(view: &View, previews: Vec<ide::Preview>) -> extensions::Previews {
    let preview = |preview: ide::Preview| extensions::Preview {
        range: range(view, preview.span),
        summary: preview.summary,
        lines: preview.lines,
    };
    extensions::Previews {
        version: view.version,
        previews: previews.into_iter().map(preview).collect(),
    }
}

pub(in crate::lsp) fn array_page(view: &View, page: ide::ArrayPage) -> extensions::ArrayPage {
    let step = |step| match step {
        ide::PathStep::Item(index) => extensions::PathStep::Item(index),
        ide::PathStep::Member(name) => extensions::PathStep::Member(name),
    };
    let cell = |cell: ide::ArrayCell| {
        let line = page.lines.get(cell.line)?;
        let column = |byte| Some(view.editor.encoding.width(line.get(..byte)?));
        Some(extensions::Cell {
            line: cell.line,
            start: column(cell.bytes.start)?,
            end: column(cell.bytes.end)?,
            source: cell.source.map(|span| range(view, span)),
            path: cell.path.map(|path| path.into_iter().map(step).collect()),
        })
    };
    extensions::ArrayPage {
        version: view.version,
        range: range(view, page.span),
        cells: page.cells.into_iter().filter_map(cell).collect(),
        title: page.title,
        summary: page.summary,
        notes: page.notes,
        style: page.style.name(),
        precision: page.precision,
        rows: page.rows,
        columns: page.columns,
        window: extensions::PageArea {
            row: page.area.row,
            column: page.area.column,
            rows: page.area.rows,
            columns: page.area.columns,
        },
        lines: page.lines,
    }
}

pub(in crate::lsp) fn text(text: std::result::Result<String, String>) -> Result<extensions::Text> {
    text.map(|text| extensions::Text { text }).map_err(refusal)
}
