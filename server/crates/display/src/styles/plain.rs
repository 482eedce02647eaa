//! Items in columns without borders: style `plain`, and simple arrays in every style.

use super::{Content, Item, ShownItems};
use crate::Style;
use crate::figure::Figure;
use crate::layout::Layout;
use crate::numbers::{Number, apl, j};
use crate::options::Field;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Spacing {
    Chars,
    Numbers,
    Nested,
}

/// Places columns from left to right, with the gaps that Dyalog leaves.
#[derive(Default)]
pub(crate) struct ColumnPlacer {
    pub(crate) width: usize,
    last: Option<Spacing>,
}

impl ColumnPlacer {
    /// A nested column has a blank on each side. A column of numbers keeps one more between itself
    /// and its neighbours, and characters keep none:
    ///
    /// ```text
    /// 1 AB ONE  TWO  2
    /// ```
    fn start(&mut self, spacing: Spacing, width: usize, abuts: bool) -> usize {
        let is_parted = self
            .last
            .is_some_and(|last| [last, spacing].contains(&Spacing::Numbers));
        let margin = usize::from(spacing == Spacing::Nested);
        let x = self.width + usize::from(is_parted && !abuts) + margin;
        (self.width, self.last) = (x + width + margin, Some(spacing));
        x
    }
}

impl Layout<'_> {
    pub(super) fn spaced(&self, table: ShownItems) -> Figure {
        let (tops, height) = table.tops();
        let mut figure = Figure::blank(0, height);
        let mut placer = ColumnPlacer::default();
        for (column, items) in table.columns {
            for ((x, item), &top) in self.place_column(&mut placer, column, items).zip(&tops) {
                figure.place(x, top, item);
            }
        }
        figure.width = placer.width;
        figure
    }

    /// The figures of a column's items, each with its x. If one is a number, all are right-aligned.
    pub(crate) fn place_column(
        &self,
        placer: &mut ColumnPlacer,
        column: Option<usize>,
        items: Vec<Item>,
    ) -> impl Iterator<Item = (usize, Figure)> + use<> {
        let spacing = |item: &Item| match item.content {
            Content::Char(_) => Spacing::Chars,
            Content::Number(_) | Content::Word(_) => Spacing::Numbers,
            Content::Enclosed(_) => Spacing::Nested,
        };
        let spacing = items.iter().map(spacing).max().unwrap_or(Spacing::Chars);
        let numerals = self.numerals(column, &items);
        let (width, is_right_aligned) = (widest(&items, &numerals), !numerals.is_empty());
        let field = self.field(column);
        let x = placer.start(spacing, width, field.is_some_and(|field| field.width > 0));
        let mut numerals = numerals.into_iter();
        items.into_iter().filter_map(move |item| {
            let figure = item.content.into_figure().or_else(|| numerals.next())?;
            let indent = if is_right_aligned {
                width - figure.width
            } else {
                0
            };
            Some((x + indent, figure.tagged(item.index)))
        })
    }

    pub(crate) fn field(&self, column: Option<usize>) -> Option<Field> {
        self.fields?.at(column?)
    }

    pub(crate) fn column_width(&self, column: usize, items: &[Item]) -> usize {
        widest(items, &self.numerals(Some(column), items))
    }

    fn numerals(&self, column: Option<usize>, items: &[Item]) -> Vec<Figure> {
        let numbers: Vec<&Number> = items
            .iter()
            .filter_map(|item| match &item.content {
                Content::Number(number) => Some(number),
                _ => None,
            })
            .collect();
        let texts = match self.field(column) {
            Some(field) => field.column(&numbers),
            None if self.style == Style::J => numbers
                .iter()
                .map(|number| j::single(number, self.precision))
                .collect(),
            None => apl::column(&numbers, self.precision),
        };
        texts.into_iter().map(Figure::line).collect()
    }
}

fn widest(items: &[Item], numerals: &[Figure]) -> usize {
    let figures = items.iter().filter_map(|item| item.content.figure());
    figures
        .chain(numerals)
        .map(|figure| figure.width)
        .max()
        .unwrap_or(0)
}
