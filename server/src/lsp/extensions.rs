//! The requests that `docs/protocol.md` adds to LSP.

use aplan_ide::{ConvertOptions, convert};
use serde::{Deserialize, Serialize};
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier};

use super::session::Session;
use super::snapshot::on_worker;
use super::{from_proto, to_proto};

const PREVIEW_HEIGHT: usize = 12;
const PREVIEW_WIDTH: usize = 80;

impl Session {
    pub async fn previews(&self, params: PreviewsParams) -> Result<Option<Previews>> {
        let style = from_proto::style(params.style.as_deref())?;
        let height = params.max_height.unwrap_or(PREVIEW_HEIGHT);
        let width = params.max_width.unwrap_or(PREVIEW_WIDTH);
        self.ask(&params.text_document.uri, move |file, view| {
            let span = from_proto::span(view, params.range);
            let previews = file.previews(span, style, height, width);
            Some(to_proto::previews(view, previews))
        })
        .await
    }

    pub async fn array(&self, params: ArrayParams) -> Result<Option<ArrayPage>> {
        let query = from_proto::array_query(&params.array)?;
        let area = from_proto::area(params.window.unwrap_or_default());
        self.ask(&params.array.text_document.uri, move |file, view| {
            let page = file.array_page(&query(view), area)?;
            Some(to_proto::array_page(view, page))
        })
        .await
    }

    pub async fn text(&self, params: TextParams) -> Result<Option<Text>> {
        let query = from_proto::array_query(&params.array)?;
        let format = from_proto::text_format(params.format);
        let text = self.ask(&params.array.text_document.uri, move |file, view| {
            file.array_text(&query(view), format)
        });
        text.await?.map(to_proto::text).transpose()
    }

    pub async fn convert(&self, params: ConvertParams) -> Result<Text> {
        let from = from_proto::data_format(&params.from)?;
        let to = from_proto::data_format(&params.to)?;
        let options = ConvertOptions::from(&*self.editors_settings());
        let converted = on_worker(move |_| {
            convert(&params.text, from, to, &options)
                .map_err(|refusal| aplan_ide::describe(&refusal, &params.text))
        });
        to_proto::text(converted.await?)
    }
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct PreviewsParams {
    text_document: TextDocumentIdentifier,
    range: Range,
    style: Option<String>,
    max_height: Option<usize>,
    max_width: Option<usize>,
}

#[derive(Serialize)]
pub(super) struct Previews {
    pub version: i32,
    pub previews: Vec<Preview>,
}

#[derive(Serialize)]
pub(super) struct Preview {
    pub range: Range,
    pub summary: String,
    pub lines: Vec<String>,
}

/// Which array, and how to show it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct ArrayChoice {
    text_document: TextDocumentIdentifier,
    pub position: Position,
    pub path: Option<Vec<PathStep>>,
    pub style: Option<String>,
    pub precision: Option<usize>,
}

#[derive(Clone, Deserialize, Serialize)]
#[serde(untagged)]
pub(super) enum PathStep {
    Item(usize),
    Member(String),
}

#[derive(Deserialize)]
pub(super) struct ArrayParams {
    #[serde(flatten)]
    array: ArrayChoice,
    window: Option<PageArea>,
}

#[derive(Clone, Copy, Deserialize, Serialize)]
#[serde(default)]
pub(super) struct PageArea {
    pub row: usize,
    pub column: usize,
    pub rows: usize,
    pub columns: usize,
}

impl PageArea {
    pub const MAX_ROWS: usize = 500;
    pub const MAX_COLUMNS: usize = 200;
}

impl Default for PageArea {
    fn default() -> Self {
        Self {
            row: 0,
            column: 0,
            rows: 50,
            columns: 30,
        }
    }
}

#[derive(Serialize)]
pub(super) struct ArrayPage {
    pub version: i32,
    pub range: Range,
    pub title: String,
    pub summary: String,
    pub notes: Vec<String>,
    pub style: &'static str,
    pub precision: usize,
    pub rows: usize,
    pub columns: usize,
    pub window: PageArea,
    pub lines: Vec<String>,
    pub cells: Vec<Cell>,
}

#[derive(Serialize)]
pub(super) struct Cell {
    pub line: usize,
    pub start: usize,
    pub end: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub source: Option<Range>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub path: Option<Vec<PathStep>>,
}

#[derive(Deserialize)]
pub(super) struct TextParams {
    #[serde(flatten)]
    array: ArrayChoice,
    format: TextFormat,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(super) enum TextFormat {
    Display,
    Notation,
    Json,
    Csv,
}

#[derive(Deserialize)]
pub(super) struct ConvertParams {
    text: String,
    from: String,
    to: String,
}

#[derive(Serialize)]
pub(super) struct Text {
    pub text: String,
}
