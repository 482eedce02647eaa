//! Where the lines of one literal start.

use aplan_grammar::{Group, Role};
use ropey::Rope;

use super::breaks::{is_hanging, opens_another};
use super::column::Column;
use super::indentation::{Depths, Indent};
use super::lines::margin_from;
use super::table::Table;
use crate::limits::MAX_INDENTATION;

/// A literal's base line: the line that its items are indented from.
#[derive(Clone, Default)]
pub(super) struct Base {
    /// The line's offset in the source, and the formatted position of its first token.
    line: usize,
    place: Column,
    /// How many brackets opened on this line are still open.
    pub open_brackets: usize,
    /// The position of the first item of the innermost open bracket that has one on this line.
    pub under_first_item: Option<Column>,
}

impl Base {
    pub fn new(line: usize, place: Column) -> Self {
        Self {
            line,
            place,
            ..Self::default()
        }
    }
}

/// Where the items and the closer of one literal go when they start a line.
pub(super) struct Margins {
    items: Column,
    pub closer: Column,
    /// For a table that moves as a whole, the source column that is moved to `items`.
    origin: Option<usize>,
    /// The source column just after the opener, if the table's first row is on the opener's line.
    inner_column: Option<usize>,
    /// How far the table moves, relative to an opener that ends its line.
    pub shift: Option<isize>,
}

impl Margins {
    pub fn of(
        literal: Group,
        text: &Rope,
        opener: &Column,
        base: &Base,
        indent: &Indent,
        kept_table: Option<&Table>,
    ) -> Self {
        let depths = || Depths::of(literal, text, base.line, usize::MAX);
        let hangs = is_hanging(literal) && opener.column < MAX_INDENTATION;
        let has_indented_items = || {
            let depths = depths();
            let is_indented = |depth: &String| match indent.is_prescribed {
                true => **depth == *indent.step && !depth.is_empty(),
                false => !depth.is_empty(),
            };
            literal.role() != Role::Block
                && depths.items.as_ref().is_some_and(is_indented)
                && depths.closer.is_some_and(|depth| depth.is_empty())
        };
        if hangs && !opens_another(literal) && !has_indented_items() {
            return Self::hanging(opener, kept_table);
        }
        let mut margins = Self::new(base.place.indented(&indent.step), base.place.clone());
        if hangs || base.open_brackets > 1 {
            let under_first = Some(opener.right(1)).filter(|_| hangs);
            margins.follow_author(depths(), base, indent, under_first);
        }
        if let Some(leftmost) = kept_table.and_then(|table| table.leftmost) {
            let margin = margin_from(text, base.line).len();
            let depth = (margins.items.blanks().len()).saturating_sub(base.place.blanks().len());
            let heading = depths().heading.map(|heading| margin + heading.len());
            // A heading may start to the left of the rows, as far as the line allows.
            let leads = |heading: &usize| {
                *heading < leftmost
                    && (*heading == margin + depth || leftmost - heading > margins.items.column)
            };
            let origin = heading.filter(leads).unwrap_or(leftmost);
            margins.origin = Some(origin);
            margins.shift = Some((margin + depth) as isize - origin as isize);
        }
        margins
    }

    fn new(mut items: Column, mut closer: Column) -> Self {
        items.column = items.column.min(MAX_INDENTATION);
        closer.column = closer.column.min(MAX_INDENTATION);
        Self {
            items,
            closer,
            origin: None,
            inner_column: None,
            shift: None,
        }
    }

    fn hanging(opener: &Column, kept_table: Option<&Table>) -> Self {
        let inner_column = kept_table.and_then(|table| table.inner_column);
        Self {
            origin: kept_table.and_then(|table| table.leftmost.min(inner_column)),
            inner_column,
            ..Self::new(opener.right(1), opener.clone())
        }
    }

    /// Keeps the author's indentation under several open brackets: some indent once, some once for
    /// each bracket, and some from the last one. `under_first` is given if the literal is hanging.
    fn follow_author(
        &mut self,
        depths: Depths,
        base: &Base,
        indent: &Indent,
        under_first: Option<Column>,
    ) {
        let hangs = under_first.is_some();
        let from_bracket = under_first
            .or_else(|| Some(base.under_first_item.as_ref()?.indented(&indent.step)))
            .map(|place| place.blanks());
        let is_acceptable = |depth: &String| {
            let mut levels = usize::from(!hangs)..=base.open_brackets;
            !indent.is_prescribed && (hangs || !depth.is_empty())
                || levels.any(|count| *depth == indent.step.repeat(count))
                || Some(base.place.indented(depth).blanks()) == from_bracket
        };
        let items = depths.items.filter(is_acceptable);
        let closer = depths.closer.filter(|closer| match &items {
            Some(items) => hangs || items.starts_with(closer),
            None => depths.is_bare,
        });
        let place = |depth: Option<String>| depth.map(|depth| base.place.indented(&depth));
        *self = Self::new(
            place(items).unwrap_or(self.items.clone()),
            place(closer).unwrap_or(self.closer.clone()),
        );
    }

    /// The formatted position of a line that has `blanks` before its first token in the source.
    /// Only a comment may start to the left of a table.
    pub fn line(&self, blanks: usize, is_comment: bool) -> Column {
        let mut place = self.items.clone();
        if let Some(origin) = self.origin.filter(|origin| is_comment || *origin < blanks) {
            place.column = (place.column + blanks).saturating_sub(origin);
        }
        place
    }

    /// How many blanks go between the opener and an item on its line, given `blanks` in the source.
    pub fn after_opener(&self, blanks: usize) -> usize {
        let both = self.inner_column.zip(self.origin);
        both.map_or(0, |(inner, origin)| inner + blanks - origin)
    }
}
