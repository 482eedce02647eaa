//! Style `max`: a frame around every array.

use aplan_array::{Value, View};

use super::ShownItems;
use super::marks::{Marks, kind, leading_axis};
use crate::figure::Figure;

/// Items sit at the top left of their cells, a blank apart:
///
/// ```text
/// │   ┌→──┐ │
/// │ 1 │2 3│ │
/// ```
pub(super) fn nested(table: ShownItems) -> Figure {
    let (tops, height) = table.tops();
    let mut inside = Figure::blank(1, height);
    for (_, items) in table.columns {
        let x = inside.width;
        for (item, &top) in items.into_iter().zip(&tops) {
            if let Some(figure) = item.content.into_figure() {
                inside.place(x, top, figure.tagged(item.index));
            }
        }
        inside.width += 1;
    }
    frame(table.matrix.view, inside)
}

/// A simple scalar stands level with the contents of the frames beside it, and a character is
/// underlined.
pub(crate) fn scalar(view: &View, text: Figure) -> Figure {
    let width = text.width.max(1);
    let is_char = matches!(view, View::Known(Value::Char(_)));
    let mut figure = Figure::blank(width, 1);
    figure.place_below(0, text);
    figure.place_below(0, Figure::fill(if is_char { '-' } else { ' ' }, width, 1));
    figure
}

/// The mark at the top of each left border: one for each axis but the last, and at least one.
pub(super) fn left_borders(view: &View) -> impl Iterator<Item = char> {
    let leading = view
        .shape()
        .split_last()
        .map_or(&[][..], |(_, leading)| leading);
    let marks = leading.iter().map(|&length| leading_axis(length));
    marks.chain(leading.is_empty().then_some('│'))
}

/// ```text
/// ┌┌→──┐
/// ↓↓1 2│
/// └└~──┘
/// ```
pub(crate) fn frame(view: &View, inside: Figure) -> Figure {
    let marks: String = left_borders(view).collect();
    let borders = marks.chars().count();
    let (width, height) = (inside.width.max(1), inside.height.max(1));
    let mut figure = Figure::blank(0, 0);
    let edge = |figure: &mut Figure, y, [left, mark, right]: [char; 3]| {
        figure.place(0, y, Figure::fill(left, borders, 1));
        figure.place(borders, y, Figure::fill(mark, 1, 1));
        figure.place(borders + 1, y, Figure::fill('─', width - 1, 1));
        figure.place(borders + width, y, Figure::fill(right, 1, 1));
    };
    edge(
        &mut figure,
        0,
        ['┌', Marks::of_shape(view.shape()).across, '┐'],
    );
    figure.place(0, 1, Figure::line(marks));
    figure.place(0, 2, Figure::fill('│', borders, height - 1));
    figure.place(borders, 1, inside);
    figure.place(borders + width, 1, Figure::fill('│', 1, height));
    edge(&mut figure, height + 1, ['└', kind(view, '∊'), '┘']);
    figure
}
