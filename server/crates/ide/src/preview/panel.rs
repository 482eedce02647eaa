//! The preview panel: any window of the whole array at the cursor, and the array as text to copy.

use aplan_array::{Value, View};
use aplan_display::{Area, NotationOptions, Options, Style, display, notation, page, visible};
use aplan_eval::{Budget, Shown, constant};
use aplan_formats::{csv, json};
use aplan_grammar::{FileKind, Span};

use crate::preview::arrays::{Cursor, Subject};
use crate::preview::notes::{notes, plain};
use crate::preview::summary::{summary, summary_of};
use crate::{Analysis, CsvOptions};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum PathStep {
    /// In ravel order, from 0.
    Item(usize),
    Member(String),
}

/// An array within the outermost one at `offset`, and how to show it.
#[derive(Clone, Debug, Default)]
pub struct ArrayQuery {
    pub offset: usize,
    pub path: Vec<PathStep>,
    pub style: Option<Style>,
    pub precision: Option<usize>,
}

#[derive(Clone, Debug)]
pub struct ArrayPage {
    /// The source of the outermost array.
    pub span: Span,
    pub title: String,
    pub summary: String,
    /// Why a part is unknown, and what the rest assumes. Plain text.
    pub notes: Vec<String>,
    pub style: Style,
    pub precision: usize,
    pub rows: usize,
    pub columns: usize,
    pub area: Area,
    pub lines: Vec<String>,
    pub cells: Vec<ArrayCell>,
}

#[derive(Clone, Debug)]
pub struct ArrayCell {
    pub line: usize,
    /// Bytes of that line.
    pub bytes: Span,
    pub source: Option<Span>,
    pub path: Option<Vec<PathStep>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextFormat {
    Display,
    Notation,
    Json,
    Csv,
}

impl Analysis {
    pub fn array_page(&self, query: &ArrayQuery, area: Area) -> Option<ArrayPage> {
        self.with_array(query, |span, shown, cursor, is_local| {
            let options = self.display_options(shown, query.style, query.precision);
            let page = page(&cursor.view, &options, area);
            let first_cell = page.cells.first().map_or(0, |cell| cell.index);
            let mut latest: Option<Cursor> = None;
            let cells = page.cells.into_iter().map(|cell| {
                latest = latest
                    .take()
                    .filter(|item| item.index == cell.index)
                    .or_else(|| cursor.item(cell.index));
                let written = latest.as_ref().and_then(|item| item.written.as_ref());
                let opened = latest.as_ref().filter(|item| can_open(&item.view));
                let step = |_| match cursor.view.member(cell.index) {
                    Some((name, _)) => PathStep::Member(name.to_string()),
                    None => PathStep::Item(cell.index),
                };
                ArrayCell {
                    line: cell.line,
                    bytes: cell.bytes.clone(),
                    source: written
                        .filter(|_| is_local)
                        .map(|written| written.span.clone()),
                    path: opened
                        .map(step)
                        .map(|step| [query.path.clone(), vec![step]].concat()),
                }
            });
            ArrayPage {
                span,
                title: visible(&cursor.path).into(),
                summary: if query.path.is_empty() {
                    summary_of(shown)
                } else {
                    summary(&cursor.view)
                },
                notes: Vec::from_iter(
                    notes(shown, &cursor.view, first_cell)
                        .iter()
                        .map(|note| plain(note)),
                ),
                style: options.style,
                precision: options.digits(),
                rows: page.rows,
                columns: page.columns,
                area: page.area,
                cells: cells.collect(),
                lines: page.lines,
            }
        })
    }

    /// The error is a message for the user.
    pub fn array_text(
        &self,
        query: &ArrayQuery,
        format: TextFormat,
    ) -> Option<Result<String, String>> {
        self.with_array(query, |_, shown, cursor, _| {
            let (value, origin) = (whole_value(shown, &cursor)?, self.settings.system().io);
            match format {
                TextFormat::Display => {
                    let options = self.display_options(shown, query.style, query.precision);
                    let lines = display(
                        &value,
                        &Options {
                            visible: false,
                            ..options
                        },
                    );
                    lines
                        .map(|lines| lines.join("\n"))
                        .map_err(|error| error.to_string())
                }
                TextFormat::Notation => {
                    let options = NotationOptions {
                        indent: self.settings.format.indent_or_links(),
                        ..NotationOptions::default()
                    };
                    notation(&value, &options).map_err(|error| error.to_string())
                }
                TextFormat::Json => json::write(&value, origin).map_err(|refusal| refusal.message),
                TextFormat::Csv => csv::write(&value, &CsvOptions::default(), origin)
                    .map_err(|refusal| refusal.message),
            }
        })
    }

    /// Gives `answer` the span and the facts of the outermost array, the array that the query's
    /// path leads to, and whether that is written in this document.
    fn with_array<T>(
        &self,
        query: &ArrayQuery,
        answer: impl FnOnce(Span, &Shown, Cursor, bool) -> T,
    ) -> Option<T> {
        if !self.is_dyalog() {
            return None;
        }
        let (offset, viewer) = (query.offset, self.viewer(query.offset..query.offset));
        let named = self.name_at(&viewer, offset).filter(Subject::is_known);
        let linked = self.linked_unless_assigned(named.as_ref(), offset);
        let in_other_file = linked.as_ref().and_then(|linked| linked.subject());
        let is_local = in_other_file.is_none();
        let is_array_file = self.tree.kind() == FileKind::Array;
        let statement = || self.statement_at(&viewer, offset).filter(Subject::is_known);
        let literal = || self.literal_at(&viewer, offset).filter(Subject::is_known);
        let subject = (in_other_file.or(named))
            .or_else(|| self.plain_text_subject(&viewer))
            .or_else(|| is_array_file.then(statement)?)
            .or_else(|| literal().filter(|subject| subject.cursor.is_notation()))
            .or_else(statement)
            .or_else(literal)?;
        let mut cursor = subject.cursor;
        for step in &query.path {
            cursor = match step {
                PathStep::Item(index) => cursor.item(*index)?,
                PathStep::Member(name) => cursor.member(name)?,
            };
        }
        Some(answer(subject.span, &subject.shown, cursor, is_local))
    }
}

fn can_open(view: &View) -> bool {
    let is_deep = view.traits().is_none_or(|traits| traits.depth.levels > 0);
    view.member_count().is_some() || is_deep && !matches!(view, View::Unknown(_))
}

/// A large literal is shown lazily, and only built for this.
fn whole_value(shown: &Shown, cursor: &Cursor) -> Result<Value, String> {
    if let View::Known(value) = &cursor.view {
        return Ok(value.clone());
    }
    let parts = cursor
        .parts()
        .ok_or("the value is not known without running the code")?;
    let built = constant(
        parts,
        cursor.reader(),
        shown.system,
        &mut Budget::for_command(),
    );
    built.outcome.map_err(|failure| failure.to_string())
}

#[cfg(test)]
mod tests {
    use expect_test::{Expect, expect};

    use super::*;
    use crate::fixture::fixture;

    /// Lists each cell with its source, and `>` if it can be opened.
    #[track_caller]
    fn check(marked: &str, path: Vec<PathStep>, expected: Expect) {
        let (analysis, cursor) = fixture(marked);
        let query = ArrayQuery {
            offset: cursor.start,
            path,
            ..ArrayQuery::default()
        };
        let area = Area {
            row: 0,
            column: 0,
            rows: 9,
            columns: 9,
        };
        let page = analysis.array_page(&query, area).expect("an array");
        let cells = page.cells.iter().map(|cell| {
            let source = analysis
                .tree
                .reader()
                .text(cell.source.clone().unwrap_or_default());
            let mark = if cell.path.is_some() { " >" } else { "" };
            format!(
                "\n{} from {source}{mark}",
                page.lines[cell.line][cell.bytes.clone()].trim()
            )
        });
        expected.assert_eq(&format!(
            "{} {}{}",
            page.title,
            page.summary,
            cells.collect::<String>()
        ));
    }

    #[test]
    fn cells_lead_to_their_source() {
        check(
            "m←[1 'ab' ⋄ $02 ⋄ 2×3 4]",
            Vec::new(),
            expect![[r#"
            m 3×2 matrix · nested, depth 2
            1 from 1
            ab from 'ab' >
            2 from 2
            0 from 2
            6 from 2×3 4
            8 from 2×3 4"#]],
        );
    }

    #[test]
    fn a_path_opens_members_and_items() {
        let path = vec![PathStep::Member("rows".into()), PathStep::Item(1)];
        check(
            "cfg←(rows:((a:1) ⋄ (a:2 ⋄ b:3 4)))\n$0cfg",
            path,
            expect![[r#"
                cfg.rows[2] namespace · 2 members
                a: from 2
                2 from 2
                b: from 3 4 >
                3 4 from 3 4 >"#]],
        );
    }

    #[test]
    fn copying_gives_the_whole_value_or_the_reason() {
        let copy = |marked: &str| {
            let (analysis, _) = fixture(marked);
            analysis
                .array_text(&ArrayQuery::default(), TextFormat::Json)
                .expect("an array")
        };
        let large = copy(&format!("(\n{})", "7\n".repeat(40_000)));
        assert_eq!(large.map(|json| json.matches('7').count()), Ok(40_000));
        assert!(copy("(1 ⋄ ?2)").is_err_and(|reason| reason.contains("random")));
    }
}
