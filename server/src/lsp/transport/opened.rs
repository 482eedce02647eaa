//! Decodes `textDocument/didOpen`, whose text the server keeps as a rope.

use ropey::Rope;
use serde::Deserialize;
use tower_lsp::lsp_types::Url;

pub(super) struct Opened {
    pub uri: Url,
    pub version: i32,
    pub text: Rope,
    pub language: Option<String>,
}

#[derive(Deserialize)]
struct Notification {
    #[serde(rename = "method")]
    _method: Method,
    params: Params,
}

#[derive(Deserialize)]
enum Method {
    #[serde(rename = "textDocument/didOpen")]
    DidOpen,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Params {
    text_document: Item,
}

#[derive(Deserialize)]
struct Item {
    #[serde(rename = "languageId")]
    language: Option<String>,
    uri: Url,
    version: i32,
    text: String,
}

impl Opened {
    /// `None` unless `json` is a well-formed `didOpen`.
    pub fn decode(json: &str) -> Option<Self> {
        let notification: Notification = serde_json::from_str(json).ok()?;
        let Item {
            uri,
            version,
            text,
            language,
        } = notification.params.text_document;
        Some(Self {
            uri,
            version,
            text: text.into(),
            language,
        })
    }
}
