//! Conversion among array notation, JSON and CSV, by way of a value.

mod csv;
#[cfg(test)]
mod fixture;
mod json;
mod limits;
mod number;
mod trail;

use std::path::Path;
use std::str::FromStr;

use aplan_array::Value;
use aplan_display::{NotationOptions, notation};
use aplan_eval::System;
use aplan_grammar::{Dialect, FileKind, Source};

use crate::preview::show::sole_value;
use crate::refusal::quoted;
use crate::{Refusal, Settings, kind_of};
pub use csv::{CsvOptions, DecimalMark, to_csv};
pub use json::{harmless_json, to_json};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DataFormat {
    Notation,
    Json,
    Csv,
}

#[derive(Clone, Debug)]
pub struct ConvertOptions {
    /// How APL input is read.
    pub kind: FileKind,
    pub dialect: Option<Dialect>,
    pub system: System,
    /// Spaces for each level of notation.
    pub indent: usize,
    pub csv: CsvOptions,
}

/// The result ends with a line break, unless it is a table without rows.
pub fn convert(
    text: &str,
    from: DataFormat,
    to: DataFormat,
    options: &ConvertOptions,
) -> Result<String, Refusal> {
    // A byte-order mark is no part of the data, but spans count it.
    let start = text.len() - text.trim_start_matches('\u{FEFF}').len();
    let value = match from {
        DataFormat::Notation => evaluate(text, options)?,
        DataFormat::Json => json::read(text, start)?,
        DataFormat::Csv => csv::read(text, start, &options.csv)?,
    };
    write(&value, to, options)
}

fn evaluate(text: &str, options: &ConvertOptions) -> Result<Value, Refusal> {
    let source = Source::new(text, options.kind).in_dialect(options.dialect);
    let (tree, mut system) = (source.finished_tree(), options.system);
    system.decimal |= number::needs_decimals(text, &tree);
    sole_value(&tree, system)
}

fn write(value: &Value, to: DataFormat, options: &ConvertOptions) -> Result<String, Refusal> {
    let layout = NotationOptions {
        indent: options.indent,
        ..NotationOptions::default()
    };
    match to {
        DataFormat::Notation => Ok(notation(value, &layout)? + "\n"),
        DataFormat::Json => Ok(to_json(value, options)? + "\n"),
        DataFormat::Csv => to_csv(value, options),
    }
}

impl DataFormat {
    /// By the extension, in any letter case.
    pub fn of(path: &Path) -> Option<Self> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "json" => Some(Self::Json),
            "csv" | "tsv" => Some(Self::Csv),
            _ => kind_of(path).map(|_| Self::Notation),
        }
    }
}

impl FromStr for DataFormat {
    type Err = String;

    fn from_str(name: &str) -> Result<Self, String> {
        match name {
            "aplan" => Ok(Self::Notation),
            "json" => Ok(Self::Json),
            "csv" => Ok(Self::Csv),
            _ => Err(format!(
                "{} is not a format: use aplan, json or csv",
                quoted(name)
            )),
        }
    }
}

impl From<&Settings> for ConvertOptions {
    fn from(settings: &Settings) -> Self {
        Self {
            kind: FileKind::Array,
            dialect: settings.dialect,
            system: settings.system(),
            indent: settings.format.indent_or_links(),
            csv: CsvOptions::default(),
        }
    }
}

impl Default for ConvertOptions {
    fn default() -> Self {
        Self::from(&Settings::default())
    }
}
