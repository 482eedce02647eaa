//! A message drawn over the source that it is about.

use std::path::Path;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use aplan_display::visible;
use aplan_grammar::Span;
use aplan_ide::{Place, Related};
use ropey::Rope;

use super::console::visible_but_tabs;

/// A long line is cut to so many characters before its underlines, in one, and after them.
const CHARS_BEFORE: usize = 50;
const CHARS_UNDERLINED: usize = 60;
const CHARS_AFTER: usize = 30;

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
    /// `None` for the underline of the message's own span.
    label: Option<&'a str>,
}

impl Excerpt<'_> {
    pub fn render(&self, name: &str, text: &Rope, has_colour: bool) -> String {
        let mut underlines = vec![Underline::new(text, &self.span, None)];
        underlines.extend(
            (self.related.iter()).map(|(span, label)| Underline::new(text, span, Some(label))),
        );
        underlines.sort_by_key(|underline| underline.chars.start);
        let is_near = |one: &Underline, next: &Underline| {
            one.line == next.line && next.chars.start < one.chars.start + CHARS_UNDERLINED
        };
        let snippets = underlines
            .chunk_by(is_near)
            .map(|underlines| snippet(text, underlines));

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
        // `snippet` has cut the lines, so the renderer gets a width at which it never cuts again.
        let renderer = renderer.term_width(8 * (CHARS_BEFORE + 2 * CHARS_UNDERLINED + CHARS_AFTER));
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
        let end = char_at(span.end).clamp(start, line_end.min(start + CHARS_UNDERLINED));
        Self {
            line,
            chars: start..end,
            label,
        }
    }
}

/// The characters of a line, without its line end.
fn line_chars(text: &Rope, line: usize) -> Span {
    let (start, slice) = (text.line_to_char(line), text.line(line));
    let from_end = slice.chars_at(slice.len_chars()).reversed();
    let ending = from_end.take_while(|char| matches!(char, '\n' | '\r'));
    start..start + slice.len_chars() - ending.count()
}

/// The part of one line around its underlines, with `…` where it is cut.
fn snippet<'a>(text: &Rope, underlines: &[Underline<'a>]) -> Snippet<'a, Annotation<'a>> {
    let line = line_chars(text, underlines[0].line);
    let last = underlines.iter().map(|underline| underline.chars.end).max();
    let start = underlines[0]
        .chars
        .start
        .saturating_sub(CHARS_BEFORE)
        .max(line.start);
    let end = last.map_or(line.end, |last| line.end.min(last + CHARS_AFTER));
    let ellipsis = |is_cut| if is_cut { "…" } else { "" };
    let shown_to = |end: usize| {
        let shown = visible_but_tabs(&text.slice(start..end).to_string());
        format!("{}{shown}", ellipsis(start > line.start))
    };
    let annotations = underlines.iter().map(|underline| {
        let span = shown_to(underline.chars.start).len()..shown_to(underline.chars.end).len();
        match underline.label {
            Some(label) => AnnotationKind::Context.span(span).label(label),
            None => AnnotationKind::Primary.span(span),
        }
    });
    let source = shown_to(end) + ellipsis(end < line.end) + "\n";
    (Snippet::source(source).line_start(underlines[0].line + 1)).annotations(annotations)
}

/// The lines that follow an excerpt of the file `name`, with the arguments and the calls of an error.
pub fn stack_lines(stack: &[Related], name: &str) -> String {
    let line = |(index, Related { location, label }): (usize, &Related)| {
        let Place { line, column, .. } = Place::in_rope(&location.text, location.span.start);
        let file = location.path.as_deref().map(from_here);
        match (index, file) {
            // The excerpt shows this place already.
            (0, None) => format!("\n  = {label}"),
            (_, file) => format!(
                "\n  = {}:{line}:{column}: {label}",
                visible(file.as_deref().unwrap_or(name))
            ),
        }
    };
    stack.iter().enumerate().map(line).collect()
}

/// `path` from the current folder, if it is inside that.
pub fn from_here(path: &Path) -> String {
    let here = std::env::current_dir().unwrap_or_default();
    path.strip_prefix(&here)
        .unwrap_or(path)
        .to_string_lossy()
        .into()
}
