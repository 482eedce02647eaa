//! Tells a file that is not APL from APL that is saved under an unusual name.

use std::path::Path;

use aplan_grammar::primitive;
use itertools::Itertools;

use crate::{Analysis, ConfigFile, DataFormat, kind_of};

/// A text is not APL if it has errors on so many lines, and on this share of them.
const MANY_LINES: usize = 3;
const ONE_LINE_IN: usize = 4;

/// How many errors are counted.
const SAMPLE: usize = 100;

impl Analysis {
    /// Whether the file at `path`, which has this text, is something else than APL. A file with an
    /// APL extension never is, and JSON or CSV always is. Any other is judged by its syntax errors.
    pub fn is_not_apl(&self, path: &Path) -> bool {
        if self.page().is_some() || kind_of(path).is_some() || ConfigFile::at(path).is_some() {
            return false;
        }
        if DataFormat::of(path).is_some() {
            return true;
        }
        let text = self.tree.text();
        let lines = self
            .tree
            .errors_and_warnings(SAMPLE, &self.cancelled)
            .into_iter()
            .map(|error| text.byte_to_line(error.span.start));
        let lines = Vec::from_iter(lines.dedup());
        let Some(last) = lines.last() else {
            return false;
        };
        let is_riddled = lines.len() >= MANY_LINES && lines.len() * ONE_LINE_IN > *last;
        let has_glyph = text
            .chars()
            .any(|char| char == '←' || !char.is_ascii() && primitive(char).is_some());
        match path
            .extension()
            .is_none_or(|extension| extension.eq_ignore_ascii_case("txt"))
        {
            true => is_riddled && !has_glyph,
            false => is_riddled || !has_glyph,
        }
    }
}
