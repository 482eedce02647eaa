//! The parameters of the server's own requests, and what each means to `ide`.

use aplan_display::{Area, Headings};
use aplan_ide as ide;
use serde::Deserialize;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Position, ProgressToken, Range, TextDocumentIdentifier, TextDocumentPositionParams,
};

use super::csv::CsvParams;
use crate::lsp::from_proto;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct PreviewsParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
    pub style: Option<String>,
    pub max_height: Option<usize>,
    pub max_width: Option<usize>,
    #[serde(default)]
    pub notes_apart: bool,
    #[serde(default)]
    pub with_hints: bool,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct ResultsParams {
    pub text_document: TextDocumentIdentifier,
    pub range: Range,
    pub style: Option<String>,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct StepsParams {
    #[serde(flatten)]
    pub at: TextDocumentPositionParams,
    pub style: Option<String>,
    pub path: Option<Vec<usize>>,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct SelectCallParams {
    #[serde(flatten)]
    pub at: TextDocumentPositionParams,
    pub by: i32,
}

/// Which array, and how to show it.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(in crate::lsp) struct ArrayChoice {
    #[serde(flatten)]
    pub at: TextDocumentPositionParams,
    pub cursor: Option<Position>,
    pub work_done_token: Option<ProgressToken>,
    path: Option<Vec<PathStep>>,
    style: Option<String>,
    precision: Option<usize>,
    sort: Option<Sort>,
    filter: Option<Vec<Condition>>,
    headings: Option<bool>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum Condition {
    Value { column: String, value: String },
    Expression { expression: String },
}

#[derive(Deserialize)]
#[serde(untagged)]
enum PathStep {
    Item(usize),
    Member(String),
}

#[derive(Deserialize)]
struct Sort {
    column: String,
    #[serde(default)]
    descending: bool,
}

impl ArrayChoice {
    /// The query without its offsets, which need the document's text to be computed.
    pub fn query(&self) -> Result<ide::ArrayQuery> {
        let path = self.path.iter().flatten().map(|step| match step {
            PathStep::Item(index) => ide::PathStep::Item(*index),
            PathStep::Member(name) => ide::PathStep::Member(name.clone()),
        });
        let filter = self
            .filter
            .iter()
            .flatten()
            .map(|condition| match condition {
                Condition::Value { column, value } => ide::Condition::Value {
                    column: column.clone(),
                    text: value.clone(),
                },
                Condition::Expression { expression } => {
                    ide::Condition::Expression(expression.clone())
                }
            });
        Ok(ide::ArrayQuery {
            filter: filter.collect(),
            headings: (self.headings).map(|is_on| if is_on { Headings::On } else { Headings::Off }),
            path: path.collect(),
            style: from_proto::style(self.style.as_deref())?,
            precision: from_proto::precision(self.precision)?,
            sort: self.sort.as_ref().map(|sort| ide::Sort {
                column: sort.column.clone(),
                descending: sort.descending,
            }),
            ..ide::ArrayQuery::default()
        })
    }
}

/// A rectangle of cells. `null` reads as the default.
#[derive(Clone, Copy, Default, Deserialize)]
pub(in crate::lsp) struct CellWindow(Option<Rectangle>);

#[derive(Clone, Copy, Deserialize)]
#[serde(default)]
struct Rectangle {
    row: usize,
    column: usize,
    rows: usize,
    columns: usize,
}

impl Default for Rectangle {
    fn default() -> Self {
        Self {
            row: 0,
            column: 0,
            rows: 50,
            columns: 30,
        }
    }
}

impl From<CellWindow> for Area {
    fn from(window: CellWindow) -> Self {
        let window = window.0.unwrap_or_default();
        Self {
            row: window.row,
            column: window.column,
            rows: window.rows,
            columns: window.columns,
        }
    }
}

#[derive(Deserialize)]
pub(in crate::lsp) struct ArrayParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    #[serde(default)]
    pub window: CellWindow,
    #[serde(default)]
    pub whole: bool,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct GridParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    #[serde(default)]
    pub window: CellWindow,
    #[serde(default)]
    pub find: String,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct ColumnsParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    #[serde(default)]
    pub window: CellWindow,
}

#[derive(Deserialize)]
pub(in crate::lsp) struct FindParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    index: Option<String>,
    #[serde(default)]
    text: String,
    #[serde(default)]
    from: CellPlace,
    #[serde(default)]
    backwards: bool,
}

#[derive(Default, Deserialize)]
struct CellPlace {
    row: usize,
    column: usize,
}

impl FindParams {
    pub fn search(&self) -> ide::CellSearch {
        match &self.index {
            Some(index) => ide::CellSearch::Index(index.clone()),
            None => ide::CellSearch::Text {
                text: self.text.clone(),
                from: (self.from.row, self.from.column),
                backwards: self.backwards,
            },
        }
    }
}

#[derive(Deserialize)]
pub(in crate::lsp) struct PlotParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    kind: Option<PlotKind>,
    #[serde(default)]
    columns: Vec<String>,
    width: Option<usize>,
    height: Option<usize>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "camelCase")]
enum PlotKind {
    Line,
    HeatMap,
}

const PLOT_SIZE: usize = 200;

impl PlotParams {
    pub fn plot(&self) -> ide::PlotQuery {
        ide::PlotQuery {
            kind: self.kind.map(|kind| match kind {
                PlotKind::Line => ide::PlotKind::Line,
                PlotKind::HeatMap => ide::PlotKind::HeatMap,
            }),
            columns: self.columns.clone(),
            width: self.width.unwrap_or(PLOT_SIZE),
            height: self.height.unwrap_or(PLOT_SIZE),
        }
    }
}

#[derive(Deserialize)]
pub(in crate::lsp) struct TextParams {
    #[serde(flatten)]
    pub array: ArrayChoice,
    pub format: TextFormat,
    pub selection: Option<CellWindow>,
    #[serde(default)]
    pub labels: Vec<String>,
}

#[derive(Clone, Copy, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(in crate::lsp) enum TextFormat {
    Display,
    Notation,
    Json,
    Csv,
    Spreadsheet,
    Cells,
}

impl From<TextFormat> for ide::TextFormat {
    fn from(format: TextFormat) -> Self {
        match format {
            TextFormat::Display => Self::Display,
            TextFormat::Notation => Self::Notation,
            TextFormat::Json => Self::Json,
            TextFormat::Csv => Self::Csv,
            TextFormat::Spreadsheet => Self::Spreadsheet,
            TextFormat::Cells => Self::Cells,
        }
    }
}

#[derive(Deserialize)]
pub(in crate::lsp) struct ConvertParams {
    pub text: String,
    pub from: String,
    pub to: String,
    pub(super) csv: Option<CsvParams>,
}
