//! The choices and the limits under which one display is laid out.

use std::cell::Cell;

use aplan_array::{MAX_DEPTH, Storage, View, count, with_stack};

use crate::figure::Figure;
use crate::limits::MAX_DISPLAY_WORK;
use crate::matrix::{first_items, is_scalar};
use crate::{Align, Fields, MAX_PRECISION, Options, Style, text};

pub(crate) const NUMBER_COST: u64 = 4;
pub(crate) const ITEM_COST: u64 = 16;

/// A preview inspects all the items of an array up to this size to choose its layout, and only the
/// first `SAMPLE` of a larger one.
const LARGEST_READ_WHOLE: usize = 2048;
const SAMPLE: usize = 64;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Size {
    pub(crate) height: usize,
    pub(crate) width: usize,
}

impl Size {
    pub(crate) fn less(self, height: usize, width: usize) -> Self {
        Self {
            height: self.height.saturating_sub(height),
            width: self.width.saturating_sub(width),
        }
    }

    pub(crate) fn area(self) -> u64 {
        (self.height as u64).saturating_mul(self.width as u64)
    }

    pub(crate) fn check(self, height: usize, width: usize) -> Result<(), LayoutError> {
        match () {
            () if width > self.width => Err(LayoutError::Wide),
            () if height > self.height => Err(LayoutError::Tall),
            () => Ok(()),
        }
    }

    pub(crate) fn admit(self, figure: Figure) -> Result<Figure, LayoutError> {
        self.check(figure.height, figure.width).map(|()| figure)
    }
}

/// Why a value could not be laid out whole.
#[derive(Debug, PartialEq)]
pub(crate) enum LayoutError {
    Wide,
    Tall,
    Deep,
    Costly,
    Unknown(Box<str>),
}

/// Where the text goes, which decides what becomes of control characters and namespaces.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Medium {
    /// The result of `⍕`: every character stays, and takes one column.
    Array,
    /// Dyalog's session: line breaks start new lines, and backspaces overstrike.
    Session,
    /// Line breaks start new lines, and other control characters are shown as symbols.
    Screen,
    /// As `Screen`, but namespaces list their members, and unknown items show their labels.
    Preview,
}

pub(crate) struct Layout<'a> {
    pub(crate) style: Style,
    pub(crate) medium: Medium,
    pub(crate) precision: usize,
    pub(crate) fields: Option<&'a Fields>,
    pub(crate) align: Align,
    pub(crate) ascii: bool,
    /// J prints a line break inside a box as a blank.
    blanks_line_breaks: bool,
    /// Spaces for each level of array notation.
    pub(crate) indent: usize,
    pub(crate) work_left: Cell<u64>,
    /// By how many levels the cell of interest lay deeper than there was room to show.
    pub(crate) focus_missed_by: Cell<usize>,
    depth: Cell<usize>,
}

impl<'a> Layout<'a> {
    /// Options that do not suit `view` are ignored.
    pub(crate) fn new(view: &View, options: &'a Options, medium: Medium) -> Self {
        let is_j = options.style == Style::J;
        let precision = match options.style {
            Style::Notation => MAX_PRECISION,
            _ => options.digits(),
        };
        Self {
            style: match options.style {
                // The fallback for a value that is no table, or whose table does not fit.
                Style::Table => Style::Min,
                style => style,
            },
            medium,
            precision: precision.clamp(1, MAX_PRECISION),
            fields: options
                .j
                .fields
                .as_ref()
                .filter(|fields| is_j && view.traits().is_some() && fields.check(view).is_ok()),
            align: if is_j {
                options.j.align
            } else {
                Align::default()
            },
            ascii: is_j && options.j.ascii,
            blanks_line_breaks: is_j
                && view
                    .traits()
                    .is_none_or(|traits| traits.storage != Storage::Char),
            indent: 1,
            work_left: Cell::new(MAX_DISPLAY_WORK),
            focus_missed_by: Cell::new(0),
            depth: Cell::new(0),
        }
    }

    pub(crate) fn charge(&self, work: u64) -> Result<(), LayoutError> {
        let left = self
            .work_left
            .get()
            .checked_sub(work)
            .ok_or(LayoutError::Costly)?;
        self.work_left.set(left);
        Ok(())
    }

    /// Runs `lay_out` one level further in. Namespaces can nest without limit.
    pub(crate) fn inside<T>(
        &self,
        lay_out: impl FnOnce() -> Result<T, LayoutError>,
    ) -> Result<T, LayoutError> {
        let depth = self.depth.get();
        if depth > MAX_DEPTH {
            return Err(LayoutError::Deep);
        }
        self.depth.set(depth + 1);
        let result = with_stack(lay_out);
        self.depth.set(depth);
        result
    }

    pub(crate) fn has_marks(&self) -> bool {
        matches!(self.style, Style::Mid | Style::Disp)
    }

    pub(crate) fn lists_members(&self, view: &View) -> bool {
        self.medium == Medium::Preview && view.member_count().is_some()
    }

    /// How many items to inspect to choose the layout of an array whose traits are unknown.
    pub(crate) fn sample(&self, view: &View) -> usize {
        let is_large = self.medium == Medium::Preview && count(view.shape()) > LARGEST_READ_WHOLE;
        if is_large { SAMPLE } else { usize::MAX }
    }

    /// Whether some item has a display of its own.
    pub(crate) fn is_nested(&self, view: &View) -> bool {
        match view.traits() {
            Some(traits) => {
                traits.depth.levels > 1
                    || (self.medium == Medium::Preview && traits.kinds.namespaces)
            }
            None => first_items(view, self.sample(view))
                .any(|item| !is_scalar(&item) || self.lists_members(&item)),
        }
    }

    pub(crate) fn is_boxed(&self, view: &View) -> bool {
        !matches!(self.style, Style::Plain | Style::Notation) && self.is_nested(view)
    }

    /// A figure of text rows, whose control characters are treated as the medium requires.
    pub(crate) fn text(&self, mut rows: Vec<String>) -> Figure {
        if self.medium == Medium::Array {
            return Figure::lines(rows, |row| row.chars().count());
        }
        if self.blanks_line_breaks {
            for row in rows.iter_mut().filter(|row| row.contains(['\r', '\n'])) {
                *row = row.replace(['\r', '\n'], " ");
            }
        }
        if rows.iter().any(|row| row.chars().any(text::is_control)) {
            let show = |line| match self.medium {
                Medium::Session => text::overstruck(line),
                _ => text::visible(line).into_owned(),
            };
            rows = rows
                .iter()
                .flat_map(|row| text::lines(row))
                .map(show)
                .collect();
        }
        Figure::lines(rows, text::width)
    }
}
