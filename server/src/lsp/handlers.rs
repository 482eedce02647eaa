//! Each LSP method, and the question that it asks of `aplan_ide`.
//!
//! `didOpen` is not here: the transport decodes it and calls `Session::open`.

use aplan_grammar::Span;
use aplan_ide::limits::{MAX_OUTLINE_SYMBOLS, MAX_REFERENCES};
use aplan_ide::{Analysis, CompletionKind};
use tower_lsp::LanguageServer;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::*;

use super::editor::Editor;
use super::file_moves::RequestedMove;
use super::session::Session;
use super::snapshot::{View, on_worker};
use super::{capabilities, from_proto, table_actions, to_proto};
use crate::limits::{
    MAX_COLOURED_BYTES, MAX_FOLDS, MAX_FORMATTED_BYTES, MAX_FORMATTED_LINES, MAX_INSERTED_BYTES,
};

#[tower_lsp::async_trait]
impl LanguageServer for Session {
    async fn initialize(&self, params: InitializeParams) -> Result<InitializeResult> {
        self.set_editor(Editor::new(params));
        let prefix = self.editors_settings().keyboard.prefix;
        Ok(InitializeResult {
            capabilities: capabilities::offered(&self.editor(), prefix),
            server_info: Some(ServerInfo {
                name: env!("CARGO_PKG_NAME").into(),
                version: Some(env!("CARGO_PKG_VERSION").into()),
            }),
        })
    }

    async fn initialized(&self, _: InitializedParams) {
        self.register_for_changes();
        self.follow_settings();
        self.follow_project();
    }

    async fn shutdown(&self) -> Result<()> {
        Ok(())
    }

    async fn did_change(&self, params: DidChangeTextDocumentParams) {
        self.change(params);
    }

    async fn did_close(&self, params: DidCloseTextDocumentParams) {
        self.close(params.text_document.uri);
    }

    async fn did_change_workspace_folders(&self, params: DidChangeWorkspaceFoldersParams) {
        self.change_roots(&params.event);
    }

    async fn did_change_configuration(&self, params: DidChangeConfigurationParams) {
        self.change_settings(&params.settings);
    }

    async fn did_change_watched_files(&self, params: DidChangeWatchedFilesParams) {
        self.change_files(&params.changes);
    }

    async fn diagnostic(
        &self,
        params: DocumentDiagnosticParams,
    ) -> Result<DocumentDiagnosticReportResult> {
        let found = match self.snapshot(&params.text_document.uri) {
            Some(snapshot) => snapshot.diagnostics().await,
            None => Ok(Vec::new()),
        };
        to_proto::diagnostic_report(&self.editor(), found)
    }

    async fn hover(&self, params: HoverParams) -> Result<Option<Hover>> {
        self.ask_at(
            params.text_document_position_params,
            |file, view, offset| Some(to_proto::hover(view, file.hover(offset)?)),
        )
        .await
    }

    async fn inlay_hint(&self, params: InlayHintParams) -> Result<Option<Vec<InlayHint>>> {
        self.ask(&params.text_document.uri, move |file, view| {
            let hints = file.hints(from_proto::span(view, params.range));
            Some(to_proto::hints(view, hints))
        })
        .await
    }

    async fn completion(&self, params: CompletionParams) -> Result<Option<CompletionResponse>> {
        let trigger = params.context.and_then(|context| context.trigger_character);
        let is_after_quote = trigger.as_deref() == Some("'");
        let wants_glyph =
            trigger.is_some_and(|key| key.starts_with(capabilities::AUTO_CLOSED_KEYS));
        self.ask_at(params.text_document_position, move |file, view, offset| {
            let mut found = file.completions(offset);
            found.retain(|each| match each.kind {
                CompletionKind::Glyph => true,
                CompletionKind::Value => !wants_glyph || is_after_quote,
                _ => !wants_glyph,
            });
            Some(to_proto::completions(view, found))
        })
        .await
    }

    async fn signature_help(&self, params: SignatureHelpParams) -> Result<Option<SignatureHelp>> {
        // Most blanks start no argument, and must not open help that the user has closed.
        let is_unasked = params.context.is_some_and(|context| {
            context.trigger_kind != SignatureHelpTriggerKind::INVOKED && !context.is_retrigger
        });
        self.ask_at(
            params.text_document_position_params,
            move |file, view, offset| {
                let is_wanted = !is_unasked || file.may_start_argument(offset);
                is_wanted.then(|| to_proto::signature_help(view, file, offset))?
            },
        )
        .await
    }

    async fn code_action(&self, params: CodeActionParams) -> Result<Option<CodeActionResponse>> {
        self.ask(&params.text_document.uri, move |file, view| {
            let written = view.page.as_ref().map(|page| page.as_written(view));
            let view = written.as_ref().unwrap_or(view);
            let span = from_proto::span(view, params.range);
            let (actions, reshapings) = match file.page() {
                Some(page) => (
                    page.actions(file, span.clone()),
                    page.reshapings(file, span),
                ),
                None => (file.actions(span.clone()), file.reshapings(span)),
            };
            let asked = actions
                .into_iter()
                .filter_map(|action| to_proto::action(view, action, &params.context));
            let reshapings = (reshapings.into_iter())
                .filter_map(|it| to_proto::reshaping(view, it, &params.context));
            let offset = from_proto::offset(view, params.range.start);
            let on_table = table_actions::offered(file, view, offset, &params.context);
            Some(asked.chain(reshapings).chain(on_table).collect())
        })
        .await
    }

    async fn code_action_resolve(&self, action: CodeAction) -> Result<CodeAction> {
        self.resolve_table_action(action).await
    }

    async fn formatting(&self, params: DocumentFormattingParams) -> Result<Option<Vec<TextEdit>>> {
        let edits = self.ask(&params.text_document.uri, move |file, view| {
            Some(format(file, view, view.extent(), &params.options))
        });
        edits.await?.transpose()
    }

    async fn range_formatting(
        &self,
        params: DocumentRangeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let edits = self.ask(&params.text_document.uri, move |file, view| {
            Some(format(
                file,
                view,
                from_proto::span(view, params.range),
                &params.options,
            ))
        });
        edits.await?.transpose()
    }

    async fn on_type_formatting(
        &self,
        params: DocumentOnTypeFormattingParams,
    ) -> Result<Option<Vec<TextEdit>>> {
        let tab_size = from_proto::tab_size(&params.options);
        self.ask_at(params.text_document_position, move |file, view, offset| {
            let edits = match params.ch.as_str() {
                "\n" => file.indent_on_enter(offset, tab_size),
                _ => file.indent_on_closer(offset),
            };
            Some(to_proto::text_edits(view, edits))
        })
        .await
    }

    async fn goto_definition(
        &self,
        params: GotoDefinitionParams,
    ) -> Result<Option<GotoDefinitionResponse>> {
        self.ask_at(
            params.text_document_position_params,
            |file, view, offset| Some(to_proto::location(view, file.definition(offset)?)?.into()),
        )
        .await
    }

    async fn references(&self, params: ReferenceParams) -> Result<Option<Vec<Location>>> {
        let session = self.clone();
        self.ask_at(params.text_document_position, move |file, view, offset| {
            let convert = |location| to_proto::location(view, location);
            let references = file.references(offset);
            if references.len() >= MAX_REFERENCES {
                session.tell_of_limit(format!("aplan lists at most {MAX_REFERENCES} references."));
            }
            let mut found = Vec::from_iter(references.into_iter().filter_map(convert));
            if !params.context.include_declaration
                && let Some(definition) = file.definition(offset).and_then(convert)
            {
                found.retain(|location| *location != definition);
            }
            Some(found)
        })
        .await
    }

    async fn prepare_call_hierarchy(
        &self,
        params: CallHierarchyPrepareParams,
    ) -> Result<Option<Vec<CallHierarchyItem>>> {
        self.ask_at(
            params.text_document_position_params,
            |file, view, offset| Some(vec![to_proto::callable(view, file.callable(offset)?)?]),
        )
        .await
    }

    async fn incoming_calls(
        &self,
        CallHierarchyIncomingCallsParams { item, .. }: CallHierarchyIncomingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyIncomingCall>>> {
        self.ask_open_or_closed(item.uri, move |file, view| {
            let calls = file.incoming_calls(from_proto::span(view, item.selection_range));
            let calls = calls
                .into_iter()
                .filter_map(|call| to_proto::call(view, call));
            Some(
                calls
                    .map(|(from, from_ranges)| CallHierarchyIncomingCall { from, from_ranges })
                    .collect(),
            )
        })
        .await
    }

    async fn outgoing_calls(
        &self,
        CallHierarchyOutgoingCallsParams { item, .. }: CallHierarchyOutgoingCallsParams,
    ) -> Result<Option<Vec<CallHierarchyOutgoingCall>>> {
        self.ask_open_or_closed(item.uri, move |file, view| {
            let calls = file.outgoing_calls(from_proto::span(view, item.selection_range));
            let calls = calls
                .into_iter()
                .filter_map(|call| to_proto::call(view, call));
            Some(
                calls
                    .map(|(to, from_ranges)| CallHierarchyOutgoingCall { to, from_ranges })
                    .collect(),
            )
        })
        .await
    }

    async fn document_highlight(
        &self,
        params: DocumentHighlightParams,
    ) -> Result<Option<Vec<DocumentHighlight>>> {
        self.ask_at(
            params.text_document_position_params,
            |file, view, offset| {
                let found = file
                    .highlights(offset)
                    .into_iter()
                    .filter(|it| view.has(&it.span));
                Some(found.map(|each| to_proto::highlight(view, each)).collect())
            },
        )
        .await
    }

    async fn prepare_rename(
        &self,
        at: TextDocumentPositionParams,
    ) -> Result<Option<PrepareRenameResponse>> {
        let name = self.ask_at(at, |file, view, offset| {
            let name = file.prepare_rename(offset);
            Some(name.map(|span| PrepareRenameResponse::Range(to_proto::range(view, span))))
        });
        name.await?.transpose().map_err(to_proto::refusal)
    }

    async fn rename(&self, params: RenameParams) -> Result<Option<WorkspaceEdit>> {
        // The editor rejects the edit if any of these documents changes in the meantime.
        let (open, session) = (self.open_versions(), self.clone());
        let edit = self.ask_at(params.text_document_position, move |file, view, offset| {
            let rename = file.rename(offset, &params.new_name);
            let moved = rename.as_ref().ok().and_then(|it| it.moved.clone());
            let document = (view.uri.clone(), view.version);
            session.state().requested_move = moved.map(|moved| RequestedMove { moved, document });
            Some(rename.and_then(|rename| to_proto::rename(view, &open, rename)))
        });
        edit.await?.transpose().map_err(to_proto::refusal)
    }

    async fn will_rename_files(&self, params: RenameFilesParams) -> Result<Option<WorkspaceEdit>> {
        self.edit_for_moves(params.files).await
    }

    async fn document_symbol(
        &self,
        params: DocumentSymbolParams,
    ) -> Result<Option<DocumentSymbolResponse>> {
        let session = self.clone();
        self.ask(&params.text_document.uri, move |file, view| {
            let outline = file.outline();
            if outline.iter().map(|it| it.count()).sum::<usize>() >= MAX_OUTLINE_SYMBOLS {
                let message = format!("aplan's outline has at most {MAX_OUTLINE_SYMBOLS} symbols.");
                session.tell_of_limit(message);
            }
            Some(to_proto::outline(view, outline))
        })
        .await
    }

    async fn symbol(
        &self,
        params: WorkspaceSymbolParams,
    ) -> Result<Option<Vec<SymbolInformation>>> {
        let (workspace, editor, settings) = (
            self.workspace.clone(),
            self.editor(),
            self.editors_settings(),
        );
        on_worker(move |cancelled| {
            let found = workspace.symbols(&params.query, &settings, &cancelled);
            let convert = |symbol| to_proto::workspace_symbol(&editor, symbol);
            Some(found.into_iter().filter_map(convert).collect())
        })
        .await
    }

    async fn folding_range(&self, params: FoldingRangeParams) -> Result<Option<Vec<FoldingRange>>> {
        self.ask(&params.text_document.uri, |file, view| {
            let limit = view.editor.max_folds.unwrap_or(MAX_FOLDS).min(MAX_FOLDS);
            let folds = file.folding_ranges(limit).into_iter();
            Some(
                folds
                    .filter_map(|fold| to_proto::fold(view, fold))
                    .collect(),
            )
        })
        .await
    }

    async fn selection_range(
        &self,
        params: SelectionRangeParams,
    ) -> Result<Option<Vec<SelectionRange>>> {
        self.ask(&params.text_document.uri, |file, view| {
            let selection = |position| {
                let offset = from_proto::offset(view, position);
                match from_proto::is_code(view, position) {
                    true => to_proto::selection(view, offset, file.selection_ranges(offset)),
                    false => SelectionRange {
                        range: Range::new(position, position),
                        parent: None,
                    },
                }
            };
            Some(params.positions.into_iter().map(selection).collect())
        })
        .await
    }

    async fn semantic_tokens_full(
        &self,
        params: SemanticTokensParams,
    ) -> Result<Option<SemanticTokensResult>> {
        let tokens = self.ask(&params.text_document.uri, |file, view| {
            let extent = view.extent();
            // With any tokens, even some, VS Code and Neovim would stop asking for ranges.
            if extent.len() > MAX_COLOURED_BYTES && view.editor.range_tokens {
                let error = to_proto::server_cancelled("the document is large: ask for a range");
                return view.editor.cancellable_tokens.then_some(Err(error));
            }
            let end = view
                .text()
                .byte_to_char(extent.end.min(extent.start + MAX_COLOURED_BYTES));
            let tokens = file.semantic_tokens(extent.start..view.text().char_to_byte(end));
            Some(Ok(to_proto::semantic_tokens(view, tokens).into()))
        });
        tokens.await?.transpose()
    }

    async fn semantic_tokens_range(
        &self,
        params: SemanticTokensRangeParams,
    ) -> Result<Option<SemanticTokensRangeResult>> {
        self.ask(&params.text_document.uri, move |file, view| {
            let tokens = file.semantic_tokens(from_proto::span(view, params.range));
            Some(to_proto::semantic_tokens(view, tokens).into())
        })
        .await
    }
}

fn format(
    file: &Analysis,
    view: &View,
    span: Span,
    options: &FormattingOptions,
) -> Result<Vec<TextEdit>> {
    if span.len() > MAX_FORMATTED_BYTES {
        return Err(to_proto::refusal(format!(
            "aplan formats at most {} MB at once in an editor: select less, or run `aplan fmt`",
            MAX_FORMATTED_BYTES >> 20
        )));
    }
    if view.text().len_lines() > MAX_FORMATTED_LINES {
        return Err(to_proto::refusal(format!(
            "aplan formats no document of more than {MAX_FORMATTED_LINES} lines in an editor"
        )));
    }
    if let Some(page) = &view.page {
        let edits = page.page.format(file, span, from_proto::tab_size(options));
        let view = page.as_written(view);
        return Ok(to_proto::text_edits(
            &view,
            edits.into_iter().filter(|it| view.has(&it.span)),
        ));
    }
    let edits = file.format(span, from_proto::tab_size(options));
    if edits.inserted_bytes() > MAX_INSERTED_BYTES {
        return Err(to_proto::refusal(format!(
            "formatting would add over {} MB of blanks: select less, or run `aplan fmt`",
            MAX_INSERTED_BYTES >> 20
        )));
    }
    Ok(to_proto::text_edits(view, edits.edits()))
}
