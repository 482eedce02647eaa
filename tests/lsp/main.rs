//! The built server, driven over standard input and output.

mod calls;
mod client;
mod connection;
mod editor_process;
mod frames;
mod lifecycle;
mod navigation;
mod pages;
mod panel;
mod previews;
mod project;
mod reshaping;
mod schemas;
mod settings;
mod sync;
mod tables;
mod text;
mod typing;
#[cfg(windows)]
mod windows;
mod writing;

/// Every request that asks about one document.
const DOCUMENT_REQUESTS: [&str; 23] = [
    "textDocument/diagnostic",
    "textDocument/hover",
    "textDocument/inlayHint",
    "textDocument/completion",
    "textDocument/signatureHelp",
    "textDocument/codeAction",
    "textDocument/formatting",
    "textDocument/rangeFormatting",
    "textDocument/onTypeFormatting",
    "textDocument/definition",
    "textDocument/references",
    "textDocument/prepareCallHierarchy",
    "textDocument/documentHighlight",
    "textDocument/prepareRename",
    "textDocument/rename",
    "textDocument/documentSymbol",
    "textDocument/foldingRange",
    "textDocument/selectionRange",
    "textDocument/semanticTokens/full",
    "textDocument/semanticTokens/range",
    "aplan/previews",
    "aplan/array",
    "aplan/text",
];

const PARSE_ERROR: i64 = -32700;
const INVALID_REQUEST: i64 = -32600;
const METHOD_NOT_FOUND: i64 = -32601;
const INVALID_PARAMS: i64 = -32602;
const NOT_INITIALIZED: i64 = -32002;
const REQUEST_CANCELLED: i64 = -32800;
const CONTENT_MODIFIED: i64 = -32801;
const SERVER_CANCELLED: i64 = -32802;
const REQUEST_FAILED: i64 = -32803;
