//! Styles `min`, `mid`, `disp` and `j`: items in a grid of ruled lines.

use std::collections::HashMap;

use super::marks::Marks;
use super::{Item, ShownItems};
use crate::figure::Figure;
use crate::layout::Layout;
use crate::{Align, Side, Style};

/// The left end, the junctions and the right end of a rule.
type Corners = [char; 3];
const TOP: Corners = ['┌', '┬', '┐'];
const MIDDLE: Corners = ['├', '┼', '┤'];
const BOTTOM: Corners = ['└', '┴', '┘'];

impl Layout<'_> {
    /// The array's own marks are at its top left corner, and an item's are below and after it:
    ///
    /// ```text
    /// ┌→──┬───────┐
    /// │ABC│1 2 3 4↓
    /// └──→┴~─────→┘
    /// ```
    pub(super) fn ruled(&self, table: ShownItems) -> Figure {
        let outer = self.outer_marks(table.matrix.view.shape());
        let least = usize::from(self.has_marks());
        let heights = self.row_heights(&table);
        let breaks: Vec<usize> = (0..heights.len())
            .map(|place| {
                if self.style == Style::Disp {
                    0
                } else {
                    table.breaks_before(place)
                }
            })
            .collect();
        let widest = |items: &[Item]| items.iter().map(Item::least_width).fold(least, usize::max);
        let widths: Vec<usize> = table
            .columns
            .iter()
            .map(|(_, items)| widest(items))
            .collect();
        let mut columns: Vec<_> = table
            .columns
            .into_iter()
            .map(|(_, items)| items.into_iter())
            .collect();

        let mut figure = Figure::blank(0, 0);
        for (place, height) in heights.into_iter().enumerate() {
            let opens = place == 0 || breaks[place] > 0;
            let closes = breaks.get(place + 1).is_none_or(|&breaks| breaks > 0);
            if opens {
                // Dyalog's planes touch, where J leaves a line between them.
                figure.height += breaks[place].saturating_sub(usize::from(self.style != Style::J));
                let first = Marks {
                    kind: outer.across,
                    ..Marks::NONE
                };
                let marks = std::iter::once(first).chain(std::iter::repeat(Marks::NONE));
                figure.place_below(0, self.rule(TOP, &widths, marks));
            }
            let items: Vec<Item> = columns.iter_mut().filter_map(Iterator::next).collect();
            let corners = if closes { BOTTOM } else { MIDDLE };
            let below = self.rule(corners, &widths, items.iter().map(|item| item.marks));
            let left = if opens { outer.down } else { '│' };
            figure.place_below(0, self.row(items, left, &widths, height.max(least)));
            figure.place_below(0, below);
        }
        figure
    }

    fn outer_marks(&self, shape: &[usize]) -> Marks {
        match self.style {
            Style::Disp => Marks::of_shape(shape),
            // Each plane has a box of its own, which is marked as a matrix.
            Style::Mid => Marks::of_shape(&shape[shape.len().saturating_sub(2)..]),
            _ => Marks::NONE,
        }
    }

    /// The height of each row. In J, a row is as tall as the same row of any other plane.
    fn row_heights(&self, table: &ShownItems) -> Vec<usize> {
        let heights = table.heights();
        if self.style != Style::J
            || table.matrix.view.shape().len() < 3
            || table.rows.len() < table.matrix.rows
            || table.rows.contains(&None)
        {
            return heights;
        }
        let mut tallest = HashMap::new();
        for (row, &height) in heights.iter().enumerate() {
            let shared = tallest
                .entry(table.matrix.row_in_plane(row))
                .or_insert(height);
            *shared = height.max(*shared);
        }
        (0..heights.len())
            .map(|row| tallest[&table.matrix.row_in_plane(row)])
            .collect()
    }

    fn row(&self, items: Vec<Item>, left: char, widths: &[usize], height: usize) -> Figure {
        let align = match self.style {
            Style::Disp => Align {
                vertical: Side::Center,
                horizontal: Side::Center,
            },
            _ => self.align,
        };
        let mut row = Figure::blank(0, height);
        self.vertical_rule(&mut row, 0, left, 0);
        for (item, &width) in items.into_iter().zip(widths) {
            let x = row.width;
            if let Some(figure) = item.content.into_figure() {
                let indent = offset(align.horizontal, width - figure.width);
                let drop = offset(align.vertical, height - figure.height);
                row.place(x + indent, drop, figure.tagged(item.index));
            }
            self.vertical_rule(
                &mut row,
                x + width,
                item.marks.down,
                height.saturating_sub(1),
            );
        }
        row
    }

    /// A vertical rule, with `mark` on the line `marked`.
    fn vertical_rule(&self, row: &mut Figure, x: usize, mark: char, marked: usize) {
        let (bar, height) = (self.border_char('│'), row.height);
        if mark == '│' {
            return row.place(x, 0, Figure::fill(bar, 1, height));
        }
        row.place(x, 0, Figure::fill(bar, 1, marked));
        row.place(x, marked, Figure::fill(mark, 1, 1));
        row.place(x, marked + 1, Figure::fill(bar, 1, height - marked - 1));
    }

    /// A horizontal rule with its marks. Under an item one column wide, only the axis mark fits.
    fn rule(
        &self,
        corners: Corners,
        widths: &[usize],
        marks: impl Iterator<Item = Marks>,
    ) -> Figure {
        let mut rule = Figure::blank(0, 1);
        let mut add = |char, width| {
            if width > 0 {
                rule.place(
                    rule.width,
                    0,
                    Figure::fill(self.border_char(char), width, 1),
                );
            }
        };
        for (place, (&width, marks)) in widths.iter().zip(marks).enumerate() {
            add(corners[place.min(1)], 1);
            if marks.kind == '─' && marks.across == '─' {
                add('─', width);
            } else if width == 1 {
                add(
                    if corners == TOP {
                        marks.kind
                    } else {
                        marks.across
                    },
                    1,
                );
            } else {
                add(marks.kind, 1);
                add('─', width - 2);
                add(marks.across, 1);
            }
        }
        add(corners[2], 1);
        rule
    }

    fn border_char(&self, line: char) -> char {
        match line {
            _ if !self.ascii => line,
            '─' => '-',
            '│' => '|',
            _ => '+',
        }
    }
}

fn offset(side: Side, slack: usize) -> usize {
    match side {
        Side::Start => 0,
        Side::Center => slack / 2,
        Side::End => slack,
    }
}
