//! Lays out all of a value, or gives up as soon as it is sure not to fit.

use aplan_array::{ANONYMOUS, Traits, Value, View};

use crate::Style;
use crate::figure::Figure;
use crate::layout::{ITEM_COST, Layout, LayoutError, Medium, NUMBER_COST, Size};
use crate::matrix::{Matrix, as_char, is_scalar, is_text};
use crate::numbers::Number;
use crate::styles::marks::Marks;
use crate::styles::plain::ColumnPlacer;
use crate::styles::{Content, Item, ShownItems, framed};
use crate::text::{self, MARKS_PER_COLUMN};

impl Layout<'_> {
    pub(crate) fn whole(&self, view: &View, room: Size) -> Result<Figure, LayoutError> {
        if self.style == Style::Notation {
            return self.notation("", view, room);
        }
        self.laid_out(view, room, false)
    }

    /// Lays out all of `view` as an item of a nested array.
    pub(crate) fn whole_item(&self, view: &View, room: Size) -> Result<Figure, LayoutError> {
        self.laid_out(view, room, true)
    }

    fn laid_out(&self, view: &View, room: Size, is_item: bool) -> Result<Figure, LayoutError> {
        self.charge(ITEM_COST)?;
        let figure = self.inside(|| {
            if self.lists_members(view) {
                self.all_members(view, room, is_item)
            } else if is_scalar(view) {
                Ok(self.scalar(view))
            } else {
                self.array(view, room, is_item)
            }
        })?;
        room.admit(figure)
    }

    fn scalar(&self, view: &View) -> Figure {
        let text = match view {
            View::Known(Value::Char(char)) => self.text(vec![char.to_string()]),
            _ => {
                let item = Item::new(self.scalar_content(view, None));
                let placed = self
                    .place_column(&mut ColumnPlacer::default(), Some(0), vec![item])
                    .next();
                placed.map_or(Figure::blank(0, 1), |(_, figure)| figure)
            }
        };
        if self.style == Style::Max {
            framed::scalar(view, text)
        } else {
            text
        }
    }

    /// A simple scalar among others, in an array with the given traits.
    pub(crate) fn scalar_content(&self, view: &View, array: Option<Traits>) -> Content {
        let reference = |text: &str| Content::Enclosed(Figure::line(text.into()));
        match view {
            View::Known(Value::Char(char)) => {
                Content::Char(Figure::line(text::visible(&char.to_string()).into_owned()))
            }
            View::Known(Value::Null) => reference("[Null]"),
            View::Known(number) if number.is_number() => {
                Content::Number(Number::new(number.clone(), array))
            }
            View::Unknown(unknown) => Content::Word(Figure::line(text::unknown(&unknown.label))),
            View::Known(Value::Namespace(namespace)) => {
                reference(&text::visible(&namespace.display_form()))
            }
            _ => reference(ANONYMOUS),
        }
    }

    fn array(&self, view: &View, room: Size, is_item: bool) -> Result<Figure, LayoutError> {
        let is_nested = self.is_nested(view);
        let shows_prototype =
            self.style == Style::Max || (self.has_marks() && (is_item || is_nested));
        let matrix = if shows_prototype {
            Matrix::opened(view)
        } else {
            Matrix::new(view)
        };
        if matrix.len() == 0 {
            self.empty(&matrix, room)
        } else if is_nested || matrix.traits.is_none() {
            self.nested(&matrix, room)
        } else {
            Ok(self.enclose(view, self.simple(&matrix, room)?))
        }
    }

    /// An empty array is blank, but keeps the extent of the axes that are not empty.
    fn empty(&self, matrix: &Matrix, room: Size) -> Result<Figure, LayoutError> {
        let (rows, columns) = (matrix.rows, matrix.columns);
        if self.style == Style::Min && self.is_nested(matrix.view) {
            let opened = Matrix::shaped(matrix.view, &[rows.max(1), columns.max(1)]);
            let unbounded = |length, room| if length == 0 { usize::MAX } else { room };
            let room = Size {
                height: unbounded(rows, room.height),
                width: unbounded(columns, room.width),
            };
            let boxes = self.nested(&opened, room)?;
            return Ok(Figure::blank(
                boxes.width * columns.min(1),
                boxes.height * rows.min(1),
            ));
        }

        let width = if is_text(matrix.view) || self.style == Style::J {
            columns
        } else {
            columns.saturating_mul(2).saturating_sub(1)
        };
        room.check(rows, width)?;
        self.charge(rows as u64)?;
        let gaps: usize = (0..rows).map(|row| matrix.breaks_before(row)).sum();
        Ok(Figure::blank(width, rows + gaps))
    }

    fn nested(&self, matrix: &Matrix, room: Size) -> Result<Figure, LayoutError> {
        let boxed = self.is_boxed(matrix.view);
        let (rule, gap) = (
            usize::from(boxed && self.style != Style::Max),
            usize::from(boxed),
        );
        room.check(
            matrix.rows * gap,
            matrix.columns / if boxed { 1 } else { MARKS_PER_COLUMN },
        )?;
        // Style `plain` has no borders to break, so a control character among the items takes
        // effect on the whole line.
        let is_bare = self.style == Style::Plain
            && !(self.medium == Medium::Preview
                && matrix.traits.is_none_or(|traits| traits.kinds.namespaces));
        let mut has_controls = false;
        let mut columns: Vec<(Option<usize>, Vec<Item>)> = Vec::new();
        let mut height = 0;
        for row in 0..matrix.rows {
            let (mut width, mut tallest) = (0, 0);
            for column in 0..matrix.columns {
                self.charge(NUMBER_COST)?;
                let room_left = room.less(height + 2 * gap, width + 2);
                let view = matrix.item(row, column);
                has_controls |= is_bare && as_char(&view).is_some_and(text::is_control);
                let item = match self.raw_char(&view).filter(|_| is_bare) {
                    Some(char) => Item::new(char),
                    None => self.item(matrix, boxed, &view, |view| {
                        self.whole_item(view, room_left)
                    })?,
                };
                width = if has_controls {
                    0
                } else {
                    width + item.least_width() + gap
                };
                tallest = tallest.max(item.height());
                room.check(height + tallest, width)?;
                match columns.get_mut(column) {
                    Some((_, items)) => items.push(item),
                    None => columns.push((Some(column), vec![item])),
                }
            }
            height += tallest + rule;
        }
        let rows = (0..matrix.rows).map(Some).collect();
        let figure = self.arrange(ShownItems {
            matrix,
            boxed,
            rows,
            columns,
        });
        if !has_controls {
            return Ok(figure);
        }
        self.charge(figure.area())?;
        Ok(self.text(figure.drawn().padded(figure.width)))
    }

    /// Makes an item of `matrix`. `lay_out` is called if the item has a display of its own.
    pub(crate) fn item<E>(
        &self,
        matrix: &Matrix,
        boxed: bool,
        view: &View,
        lay_out: impl FnOnce(&View) -> Result<Figure, E>,
    ) -> Result<Item, E> {
        let content = if boxed || !is_scalar(view) || self.lists_members(view) {
            Content::Enclosed(lay_out(view)?)
        } else {
            self.scalar_content(view, matrix.traits)
        };
        let marks = if self.has_marks() {
            Marks::of(view)
        } else {
            Marks::NONE
        };
        Ok(Item {
            content,
            marks,
            index: None,
        })
    }
}
