//! Edits, code actions and completions.

use aplan_ide as ide;
use tower_lsp::lsp_types::*;

use super::diagnostics::code;
use super::range;
use crate::limits::MAX_EDITS;
use crate::lsp::snapshot::View;

/// `None` for an edit of a page's script that cannot be made in the page.
pub(super) fn text_edit(view: &View, edit: ide::TextEdit) -> Option<TextEdit> {
    match view.page.as_ref().filter(|page| page.is_of_script) {
        Some(page) => text_edit(&page.as_written(view), page.page.edit_in_document(&edit)?),
        None => Some(TextEdit::new(range(view, edit.span), edit.text)),
    }
}

pub(in crate::lsp) fn text_edits(
    view: &View,
    edits: impl IntoIterator<Item = ide::TextEdit>,
) -> Vec<TextEdit> {
    let mut rest = edits.into_iter().peekable();
    let first = Vec::from_iter(rest.by_ref().take(MAX_EDITS));
    let edits = match rest.peek() {
        Some(_) => Vec::from_iter(merged(view, first.into_iter().chain(rest))),
        None => first,
    };
    Vec::from_iter(edits.into_iter().filter_map(|edit| text_edit(view, edit)))
}

/// One edit with the effect of all the `edits`.
fn merged(view: &View, edits: impl Iterator<Item = ide::TextEdit>) -> Option<ide::TextEdit> {
    edits.reduce(|mut whole, edit| {
        let between = view.text().byte_slice(whole.span.end..edit.span.start);
        whole.text.extend(between.chunks().chain([&*edit.text]));
        whole.span.end = edit.span.end;
        whole
    })
}

/// Why an edit that was asked for on an earlier version is not made.
pub(in crate::lsp) const OUTDATED: &str =
    "nothing was changed, since the text has changed meanwhile";

pub(in crate::lsp) fn workspace_edit(view: &View, edits: Vec<ide::TextEdit>) -> WorkspaceEdit {
    match view.editor.versioned_edits {
        true => versioned_edit(view, edits),
        false => WorkspaceEdit::new([(view.uri.clone(), text_edits(view, edits))].into()),
    }
}

pub(in crate::lsp) fn versioned_edit(view: &View, edits: Vec<ide::TextEdit>) -> WorkspaceEdit {
    let (uri, edits) = (view.uri.clone(), text_edits(view, edits));
    let edit = TextDocumentEdit {
        text_document: OptionalVersionedTextDocumentIdentifier::new(uri, view.version),
        edits: edits.into_iter().map(OneOf::Left).collect(),
    };
    WorkspaceEdit {
        document_changes: Some(DocumentChanges::Edits(vec![edit])),
        ..WorkspaceEdit::default()
    }
}

pub(in crate::lsp) fn is_asked_for(kind: &CodeActionKind, asked: &CodeActionContext) -> bool {
    let includes = |wanted: &CodeActionKind| {
        let mut parts = kind.as_str().split('.');
        (wanted.as_str().split_terminator('.')).all(|part| parts.next() == Some(part))
    };
    (asked.only.as_ref()).is_none_or(|only| only.iter().any(includes))
}

/// `None` if the action is not of a kind that was asked for.
pub(in crate::lsp) fn action(
    view: &View,
    action: ide::Action,
    asked: &CodeActionContext,
) -> Option<CodeActionOrCommand> {
    let kind = match action.kind {
        ide::ActionKind::Fix => CodeActionKind::QUICKFIX,
        ide::ActionKind::Refactoring => CodeActionKind::REFACTOR_REWRITE,
    };
    is_asked_for(&kind, asked).then_some(())?;
    if !action.edits.iter().all(|edit| view.has(&edit.span)) {
        return None;
    }
    let mended = action.diagnostic.and_then(|(mended, span)| {
        let (code, range) = (Some(code(mended)), range(view, span));
        let mut shown = asked.diagnostics.iter();
        shown.find(|shown| shown.code == code && shown.range == range)
    });
    let action = CodeAction {
        title: action.title,
        kind: Some(kind),
        diagnostics: mended.map(|mended| vec![mended.clone()]),
        is_preferred: (action.preferred && view.editor.preferred_actions).then_some(true),
        edit: Some(workspace_edit(view, action.edits)),
        ..CodeAction::default()
    };
    Some(action.into())
}

pub(in crate::lsp) fn completions(view: &View, found: Vec<ide::Completion>) -> CompletionResponse {
    let item = |found: ide::Completion| CompletionItem {
        label: found.label,
        kind: Some(match found.kind {
            ide::CompletionKind::Glyph if view.editor.operator_completions => {
                CompletionItemKind::OPERATOR
            }
            ide::CompletionKind::Glyph => CompletionItemKind::TEXT,
            ide::CompletionKind::Keyword => CompletionItemKind::KEYWORD,
            ide::CompletionKind::Function => CompletionItemKind::FUNCTION,
            ide::CompletionKind::Variable => CompletionItemKind::VARIABLE,
            ide::CompletionKind::Member => CompletionItemKind::FIELD,
            ide::CompletionKind::Namespace => CompletionItemKind::MODULE,
            ide::CompletionKind::Value => CompletionItemKind::VALUE,
        }),
        // VS Code shows `detail` only in the row that has the focus.
        label_details: (found.detail.clone())
            .filter(|_| view.editor.label_details)
            .map(|description| CompletionItemLabelDetails {
                detail: None,
                description: Some(description),
            }),
        detail: found.detail,
        filter_text: Some(found.filter_text),
        sort_text: Some(found.sort_text),
        text_edit: text_edit(view, found.edit).map(Into::into),
        ..CompletionItem::default()
    };
    CompletionResponse::List(CompletionList {
        is_incomplete: true,
        items: found.into_iter().map(item).collect(),
    })
}
