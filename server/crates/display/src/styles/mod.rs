//! How each style arranges the items of one array, once they have been laid out themselves.

pub(crate) mod framed;
pub(crate) mod marks;
pub(crate) mod plain;
mod ruled;

use aplan_array::View;

use crate::Style;
use crate::figure::Figure;
use crate::layout::{Layout, Size};
use crate::matrix::Matrix;
use crate::numbers::Number;
use marks::Marks;

pub(crate) enum Content {
    /// A number. It is formatted later, with the rest of its column.
    Number(Number),
    /// A character, or the `…` for what is left out.
    Char(Figure),
    /// Text that is spaced like a number.
    Word(Figure),
    /// An array or a reference, or whatever is in a box.
    Enclosed(Figure),
}

impl Content {
    pub(crate) fn figure(&self) -> Option<&Figure> {
        match self {
            Self::Number(_) => None,
            Self::Char(figure) | Self::Word(figure) | Self::Enclosed(figure) => Some(figure),
        }
    }

    fn into_figure(self) -> Option<Figure> {
        match self {
            Self::Number(_) => None,
            Self::Char(figure) | Self::Word(figure) | Self::Enclosed(figure) => Some(figure),
        }
    }
}

pub(crate) struct Item {
    pub(crate) content: Content,
    pub(crate) marks: Marks,
    /// Its index in ravel order, where a page needs to find it again.
    pub(crate) index: Option<usize>,
}

impl Item {
    pub(crate) fn new(content: Content) -> Self {
        Self {
            content,
            marks: Marks::NONE,
            index: None,
        }
    }

    pub(crate) fn ellipsis() -> Self {
        Self::new(Content::Char(Figure::ellipsis(0)))
    }

    pub(crate) fn height(&self) -> usize {
        self.content.figure().map_or(1, |figure| figure.height)
    }

    pub(crate) fn least_width(&self) -> usize {
        self.content.figure().map_or(1, |figure| figure.width)
    }
}

/// The part of a matrix that is shown. `None` marks a row or column of `…`.
pub(crate) struct ShownItems<'a> {
    pub(crate) matrix: &'a Matrix<'a>,
    /// Whether each item has a box or a display of its own.
    pub(crate) boxed: bool,
    pub(crate) rows: Vec<Option<usize>>,
    pub(crate) columns: Vec<(Option<usize>, Vec<Item>)>,
}

impl ShownItems<'_> {
    /// As [`Matrix::breaks_before`], for the row shown at `place`.
    fn breaks_before(&self, place: usize) -> usize {
        let follows_row = place > 0 && self.rows[place - 1].is_some();
        self.rows[place]
            .filter(|_| follows_row)
            .map_or(0, |row| self.matrix.breaks_before(row))
    }

    fn heights(&self) -> Vec<usize> {
        let tallest = |place| {
            self.columns
                .iter()
                .map(|(_, items): &(_, Vec<Item>)| Item::height(&items[place]))
                .max()
        };
        (0..self.rows.len())
            .map(|place| tallest(place).unwrap_or(1))
            .collect()
    }

    /// The line on which each row starts when a blank line parts the planes, and the height of all.
    fn tops(&self) -> (Vec<usize>, usize) {
        let mut bottom = 0;
        let top = |(place, height)| {
            bottom += self.breaks_before(place) + height;
            bottom - height
        };
        let tops = self.heights().into_iter().enumerate().map(top).collect();
        (tops, bottom)
    }
}

/// The most room that a style adds to the items of an array.
pub(crate) struct Overhead {
    pub(crate) frame: Size,
    pub(crate) item: Size,
}

impl Layout<'_> {
    pub(crate) fn arrange(&self, table: ShownItems) -> Figure {
        let view = table.matrix.view;
        match self.style {
            Style::Max if table.boxed => framed::nested(table),
            Style::Min | Style::Mid | Style::Disp | Style::J if table.boxed => self.ruled(table),
            _ => self.enclose(view, self.spaced(table)),
        }
    }

    pub(crate) fn overhead(&self, matrix: &Matrix, boxed: bool) -> Overhead {
        let size = |height, width| Size { height, width };
        let sides = framed::left_borders(matrix.view).count() + 1;
        let is_simple = matrix.traits.is_some_and(|traits| {
            traits.depth.levels <= 1 && !traits.kinds.nulls && !traits.kinds.namespaces
        });
        let spaced = size(0, if is_simple { 1 } else { 3 });
        let (frame, item) = match self.style {
            Style::Max if boxed => (size(2, sides + 1), size(0, 1)),
            Style::Max => (size(2, sides), spaced),
            Style::Notation => (size(2, self.indent), size(0, 1)),
            _ if boxed => (size(1, 1), size(1, 1)),
            _ => (size(0, 0), spaced),
        };
        Overhead { frame, item }
    }

    /// Adds the style's frame or brackets, if any, around the rows of an array without boxes.
    pub(crate) fn enclose(&self, view: &View, rows: Figure) -> Figure {
        match self.style {
            Style::Max => framed::frame(view, rows),
            Style::Notation if view.shape().len() > 1 => self.bracketed("[", [rows], "]"),
            _ => rows,
        }
    }
}
