//! Values as APL source that gives them back.

mod inline;
mod lines;
mod quote;

use aplan_array::{Value, View};

use crate::layout::{Layout, LayoutError, Medium};
use crate::limits::MAX_DISPLAY_WORK;
use crate::print::{LARGEST, checked};
use crate::{DisplayError, MAX_PRECISION, Options, Style, text};
pub(crate) use inline::{Dialect, Inline};
pub(crate) use lines::Arrangement;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct NotationOptions {
    pub one_line: bool,
    /// Spaces for each level.
    pub indent: usize,
}

impl Default for NotationOptions {
    fn default() -> Self {
        Self {
            one_line: false,
            indent: 1,
        }
    }
}

/// `value` in array notation, with `\n` between lines and none at the end.
pub fn notation(value: &Value, options: &NotationOptions) -> Result<String, DisplayError> {
    if options.one_line {
        return expression(value, Dialect::Notation);
    }
    let view = checked(value)?;
    let style = Options {
        style: Style::Notation,
        ..Options::default()
    };
    let mut layout = Layout::new(&view, &style, Medium::Session);
    layout.indent = options.indent.min(LARGEST.width);
    Ok(layout.whole(&view, LARGEST)?.drawn().trimmed().join("\n"))
}

/// `value` as a one-line expression for Dyalog before version 20.
pub fn traditional(value: &Value) -> Result<String, DisplayError> {
    expression(value, Dialect::Traditional)
}

fn expression(value: &Value, dialect: Dialect) -> Result<String, DisplayError> {
    let mut inline = Inline::new(dialect, MAX_PRECISION, MAX_DISPLAY_WORK as usize);
    inline.refuses_unknown = true;
    match inline.value(&checked(value)?) {
        Ok(()) => Ok(inline.text),
        Err(LayoutError::Wide) => Err(LayoutError::Costly.into()),
        Err(other) => Err(other.into()),
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub text: String,
    /// Whether nothing was left out.
    pub complete: bool,
}

/// `view` as it would be typed, cut to `max_width` columns with `…`: `1 2 3`, `'ab' 'cd'`.
pub fn one_line(view: &View, precision: usize, max_width: usize) -> Line {
    let mut inline = Inline::new(Dialect::Brief, precision.clamp(1, MAX_PRECISION), max_width);
    let outcome = inline.value(view);
    inline.finish(outcome)
}

impl Inline {
    fn finish(mut self, outcome: Result<(), LayoutError>) -> Line {
        if outcome.is_ok() {
            return Line {
                text: self.text,
                complete: true,
            };
        }
        let Some(room) = self.max_width.checked_sub(1) else {
            return Line {
                text: String::new(),
                complete: false,
            };
        };
        let mut end = text::start_within(&self.text, room).len();
        // The start of a number would read as another number.
        if let Some(number) = self.last_number.filter(|number| number.contains(&end)) {
            end = number.start;
        }
        self.text.truncate(end);
        Line {
            text: self.text + "…",
            complete: false,
        }
    }
}
