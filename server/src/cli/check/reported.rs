//! A diagnostic with its file, lines and columns, ready to be printed in any format.

use std::io;
use std::ops::Range;

use annotate_snippets::Level;
use aplan_display::visible;
use aplan_grammar::Span;
use aplan_ide::{Code, Diagnostic, Place, Related, Severity};
use serde::Serialize;

use crate::cli::console::has_colour;
use crate::cli::excerpt::{Excerpt, from_here, stack_lines};
use crate::cli::quotable::{Quotable, Quotables};

pub(super) struct Reported {
    pub path: String,
    /// In a notebook, the cell whose lines `range` counts.
    pub cell: Option<usize>,
    pub range: Range<Place>,
    pub severity: Severity,
    pub code: Code,
    pub message: String,
    pub related: Option<(Range<Place>, &'static str)>,
    /// For an error inside a call: where it arose, and then each call that led there.
    pub stack: Vec<Frame>,
    /// Whether `--fix` would mend it. Only `--statistics` finds that out.
    pub is_fixable: bool,
    /// The message drawn over its source. Only the text format needs it.
    pub excerpt: String,
}

/// One place on the way to an error.
pub(super) struct Frame {
    pub path: String,
    pub cell: Option<usize>,
    pub range: Range<Place>,
    pub message: String,
}

/// A diagnostic as the JSON format gives it.
#[derive(Serialize)]
struct Record<'a> {
    #[serde(flatten)]
    place: PlaceRecord<'a>,
    severity: &'static str,
    code: &'static str,
    message: &'a str,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    stack: Vec<FrameRecord<'a>>,
}

#[derive(Serialize)]
struct FrameRecord<'a> {
    #[serde(flatten)]
    place: PlaceRecord<'a>,
    message: &'a str,
}

#[derive(Serialize)]
struct PlaceRecord<'a> {
    path: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    cell: Option<usize>,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
}

impl<'a> PlaceRecord<'a> {
    fn new(path: &'a str, cell: Option<usize>, Range { start, end }: &Range<Place>) -> Self {
        Self {
            path,
            cell,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
        }
    }
}

impl Frame {
    fn new(path: &str, quotables: &Quotables, Related { location, label }: &Related) -> Self {
        let (path, cell, text, span) = match &location.path {
            Some(other) => (
                from_here(other),
                None,
                &location.text,
                location.span.clone(),
            ),
            None => {
                let (quotable, span) = quotables.source_of(location.span.clone());
                (path.into(), quotable.cell, &quotable.text, span)
            }
        };
        Self {
            path,
            cell,
            range: Place::in_rope(text, span.start)..Place::in_rope(text, span.end),
            message: label.clone(),
        }
    }
}

impl Reported {
    pub fn new(path: &str, quotables: &Quotables, found: &Diagnostic) -> Self {
        let (quotable, diagnostic) = quotables.place(found);
        let text = &quotable.text;
        let range = |span: &Span| Place::in_rope(text, span.start)..Place::in_rope(text, span.end);
        Self {
            path: path.into(),
            cell: quotable.cell,
            range: range(&diagnostic.span),
            severity: diagnostic.severity,
            code: diagnostic.code,
            message: diagnostic.message.clone(),
            related: (diagnostic.related.as_ref()).map(|(span, label)| (range(span), *label)),
            stack: Vec::from_iter(found.stack.iter().map(|it| Frame::new(path, quotables, it))),
            is_fixable: false,
            excerpt: String::new(),
        }
    }

    pub fn fixable_if(self, is_fixable: bool) -> Self {
        Self { is_fixable, ..self }
    }

    pub fn with_excerpt(self, (quotable, diagnostic): (&Quotable, Diagnostic)) -> Self {
        let excerpt = Excerpt {
            level: match diagnostic.severity {
                Severity::Error => Level::ERROR,
                Severity::Warning => Level::WARNING,
                Severity::Information => Level::INFO,
                Severity::Hint => Level::HELP.with_name("hint"),
            },
            code: Some(diagnostic.code.name()),
            message: &diagnostic.message,
            span: diagnostic.span.clone(),
            related: diagnostic.related.clone(),
        };
        let excerpt = excerpt.render(&quotable.name, &quotable.text, has_colour(io::stdout()))
            + &stack_lines(&diagnostic.stack, &self.path);
        Self { excerpt, ..self }
    }

    pub fn json(&self) -> String {
        let stack = self.stack.iter().map(|frame| FrameRecord {
            place: PlaceRecord::new(&frame.path, frame.cell, &frame.range),
            message: &frame.message,
        });
        let record = Record {
            place: PlaceRecord::new(&self.path, self.cell, &self.range),
            severity: self.severity.name(),
            code: self.code.name(),
            message: &self.message,
            stack: stack.collect(),
        };
        let json = serde_json::to_string(&record).expect("a record is strings and numbers");
        aplan_ide::harmless_json(&json).to_string()
    }

    /// For the formats whose lines are those of a file, which a cell's are not.
    pub fn place_in_notebook(&self) -> Option<String> {
        Some(format!(
            "cell {}, line {}",
            self.cell?, self.range.start.line
        ))
    }

    /// A workflow command of GitHub Actions.
    pub fn github(&self) -> String {
        let command = match self.severity {
            Severity::Error | Severity::Warning => self.severity.name(),
            Severity::Information | Severity::Hint => "notice",
        };
        let file = github_escaped(&self.path)
            .replace(':', "%3A")
            .replace(',', "%2C");
        let Range { start, end } = self.range;
        let mut place = format!("line={},endLine={}", start.line, end.line);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            place += &format!(",col={},endColumn={}", start.column, end.column);
        }
        let (code, message) = (self.code.name(), github_escaped(&self.message));
        if let Some(place) = self.place_in_notebook() {
            return format!("::{command} file={file},title={code}::{place}: {message}");
        }
        format!("::{command} file={file},{place},title={code}::{message}")
    }
}

/// Escapes text for a workflow command of GitHub Actions.
pub(super) fn github_escaped(text: &str) -> String {
    let escaped = text.replace('%', "%25").replace('\r', "%0D");
    visible(&escaped.replace('\n', "%0A")).into()
}
