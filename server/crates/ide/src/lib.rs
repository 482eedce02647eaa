//! The editor features, one to a file. They answer in plain Rust types, and know no LSP.
//!
//! Each feature is a method of [`Analysis`]. Offsets and spans count bytes.

mod analysis;
mod calls;
mod columns;
mod convert;
mod data;
mod diagnostics;
mod diff;
mod editing;
mod examples;
#[cfg(test)]
mod fixture;
pub mod limits;
mod navigation;
mod other_apl;
mod pages;
mod paste;
mod place;
mod preview;
mod project;
mod structure;
mod text_edit;

pub use analysis::Analysis;
pub use aplan_formats::csv::{CsvOptions, DecimalMark, Question};
pub use aplan_formats::json::harmless_json;
pub use aplan_formats::{Grounds, Refusal};
pub use calls::{CallMemory, Related};
pub use columns::has_heading_row;
pub use convert::{ConvertOptions, DataFormat, convert, csv_question, describe};
pub use diagnostics::UnusedSearch;
pub use diagnostics::{Baseline, BaselineEntry, Code, Diagnostic, Severity};
pub use diff::{Change, Version, diff};
pub use editing::actions::{Action, ActionKind};
pub use editing::completion::{Completion, CompletionKind};
pub use editing::format::WhitespaceEdits;
pub use editing::rename::{Move, MoveEdits, Rename, RenameEdit};
pub use editing::reshaping::{Reshaping, ReshapingKind};
pub use editing::signature::{Signature, SignatureHelp};
pub use editing::table::TableAction;
pub use examples::{Difference, Example, Verdict};
pub use navigation::{Call, Callable, Highlight, Location, WorkspaceSymbol};
pub use pages::{Cell, Page, PageKind};
pub use paste::session_as_code;
pub use place::Place;
pub use preview::evaluated::{Evaluated, EvaluatedList};
pub use preview::hints::Hint;
pub use preview::hover::Hover;
pub use preview::inline::{Preview, Previews};
pub use preview::panel::{
    ArrayCell, ArrayHeading, ArrayPage, ArrayQuery, CellKind, CellLink, CellSearch, ColumnSummary,
    Condition, Found, Grid, GridCell, GridChange, GridRow, HeatMap, LinePlot, OddCells, PanelCache,
    PathStep, Picture, Plot, PlotKind, PlotQuery, SelectedCells, Series, Sort, Statistics,
    TextFormat,
};
pub use preview::plain_text::plain_text_value;
pub use preview::show::show;
pub use preview::steps::{EnteredSteps, EvaluationStep};
pub use project::files::{
    CodePage, DecodeError, Decoded, DiskCase, Pages, ReadError, WalkError, apl_files, decode,
    decode_table, expand_wildcards, files_and_pages, kind_of, read_bytes, read_file,
};
pub use project::link::config::{ConfigFile, LINK_CONFIG};
pub use project::roots::marked_root;
pub use project::settings::{
    LocalSettings, SETTINGS_FILE, Settings, SettingsError, SettingsFinder, normal,
};
pub use project::workspace::{Event, Workspace};
pub use structure::folding::{Fold, FoldKind};
pub use structure::outline::{OutlineSymbol, SymbolKind};
pub use structure::semantic_tokens::{SemanticKind, SemanticToken};
pub use text_edit::TextEdit;
