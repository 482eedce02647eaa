//! A message drawn over the source that it is about.

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use aplan_display::visible;
use aplan_grammar::Span;
use aplan_ide::Place;
use ropey::Rope;

use super::console::visible_but_tabs;

/// The most characters shown before the marks on a line, from the first mark on, and after them.
const BEFORE: usize = 50;
const MARKED: usize = 60;
const AFTER: usize = 30;

pub struct Excerpt<'a> {
    pub level: Level<'a>,
    pub code: Option<&'a str>,
    pub message: &'a str,
    pub span: Span,
    pub related: Option<(Span, &'a str)>,
}

/// A stretch of one line, in characters of the whole text.
struct Underline<'a> {
    line: usize,
    chars: Span,
    /// The primary mark has none.
    label: Option<&'a str>,
}

impl Excerpt<'_> {
    pub fn render(&self, name: &str, text: &Rope, has_colour: bool) -> String {
        let mut marks = vec![Underline::new(text, &self.span, None)];
        marks.extend(
            (self.related.iter()).map(|(span, label)| Underline::new(text, span, Some(label))),
        );
        marks.sort_by_key(|mark| mark.chars.start);
        let is_near = |one: &Underline, next: &Underline| {
            one.line == next.line && next.chars.start < one.chars.start + MARKED
        };
        let snippets = marks.chunk_by(is_near).map(|marks| snippet(text, marks));

        let mut title = self.level.clone().primary_title(visible(self.message));
        if let Some(code) = self.code {
            title = title.id(code);
        }
        let place = Place::in_rope(text, self.span.start);
        let origin = Origin::path(visible(name)).line(place.line);
        let group = Group::with_title(title).element(origin.char_column(place.column));
        let renderer = match has_colour {
            true => Renderer::styled(),
            false => Renderer::plain(),
        };
        // The lines are cut already.
        let renderer = renderer.term_width(8 * (BEFORE + 2 * MARKED + AFTER));
        // A snippet would count its column from the cut, so the place stands in a group of its own.
        let snippets = snippets.map(|it| Group::with_level(self.level.clone()).element(it));
        let drawn = renderer.render(&Vec::from_iter([group].into_iter().chain(snippets)));
        let mut lines: Vec<_> = drawn.lines().collect();
        // Each group has its own blank margin line.
        lines.dedup();
        lines.join("\n")
    }
}

impl<'a> Underline<'a> {
    fn new(text: &Rope, span: &Span, label: Option<&'a str>) -> Self {
        let char_at = |byte: usize| text.byte_to_char(byte.min(text.len_bytes()));
        let line = text.char_to_line(char_at(span.start));
        let line_end = line_chars(text, line).end;
        let start = char_at(span.start).min(line_end);
        let end = char_at(span.end).clamp(start, line_end.min(start + MARKED));
        Self {
            line,
            chars: start..end,
            label,
        }
    }
}

/// Without the line end.
fn line_chars(text: &Rope, line: usize) -> Span {
    let (start, slice) = (text.line_to_char(line), text.line(line));
    let from_end = slice.chars_at(slice.len_chars()).reversed();
    let ending = from_end.take_while(|char| matches!(char, '\n' | '\r'));
    start..start + slice.len_chars() - ending.count()
}

fn snippet<'a>(text: &Rope, marks: &[Underline<'a>]) -> Snippet<'a, Annotation<'a>> {
    let line = line_chars(text, marks[0].line);
    let last = marks.iter().map(|mark| mark.chars.end).max();
    let start = marks[0].chars.start.saturating_sub(BEFORE).max(line.start);
    let end = last.map_or(line.end, |last| line.end.min(last + AFTER));
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let shown_to = |end: usize| {
        let shown = visible_but_tabs(&text.slice(start..end).to_string());
        format!("{}{shown}", ellipsis(start > line.start))
    };
    let annotations = marks.iter().map(|mark| {
        let span = shown_to(mark.chars.start).len()..shown_to(mark.chars.end).len();
        match mark.label {
            Some(label) => AnnotationKind::Context.span(span).label(label),
            None => AnnotationKind::Primary.span(span),
        }
    });
    let source = shown_to(end) + ellipsis(end < line.end) + "\n";
    (Snippet::source(source).line_start(marks[0].line + 1)).annotations(annotations)
}
