//! Array notation over several lines, laid out as Dyalog writes it.

use aplan_array::{Value, View, count};

use super::inline::{Dialect, Inline, chars, is_flat};
use crate::figure::Figure;
use crate::layout::{ITEM_COST, Layout, LayoutError, Medium, Size};
use crate::limits::MAX_DISPLAY_WORK;
use crate::matrix::{Matrix, first_items, is_scalar, is_text, major_cell};
use crate::styles::Content;
use crate::text;

pub(crate) enum Arrangement {
    /// A scalar or a simple vector, on one line.
    Inline,
    /// Its parentheses on a line each.
    EmptyNamespace,
    /// `⊂` before its item.
    Enclosure,
    /// A matrix of numbers and strings, in aligned columns.
    Table,
    /// A line or more for each item, major cell or member.
    List {
        open: &'static str,
        close: &'static str,
        length: usize,
    },
}

impl Layout<'_> {
    pub(crate) fn form(&self, view: &View) -> Arrangement {
        let list = |open, close, length: usize| Arrangement::List {
            open,
            close,
            length: length.max(1),
        };
        match (view.member_count(), view.shape()) {
            _ if view.as_object().is_some() && self.medium == Medium::Session => {
                Arrangement::Inline
            }
            (Some(length @ 1..), _) => list("(", ")", length),
            (Some(0), _) => Arrangement::EmptyNamespace,
            _ if is_scalar(view) => Arrangement::Inline,
            (_, []) => Arrangement::Enclosure,
            (_, [_]) if is_flat(view, self.sample(view)) => Arrangement::Inline,
            (_, [0]) => list("0⌿(", ")", 0),
            (_, &[length]) => list("(", ")", length),
            (_, [0, ..]) => list("0⌿[", "]", 0),
            _ if self.is_table(view) => Arrangement::Table,
            (_, &[cells, ..]) => list("[", "]", cells),
        }
    }

    fn is_table(&self, view: &View) -> bool {
        let &[_, columns @ (1..)] = view.shape() else {
            return false;
        };
        let suits = |item: View| match &item {
            View::Known(Value::Char(_) | Value::Namespace(_)) | View::Namespace(_) => false,
            _ => is_scalar(&item) || (item.shape().len() == 1 && is_text(&item)),
        };
        self.is_numeric_table(&Matrix::new(view))
            || (columns > 1 && first_items(view, self.sample(view)).all(suits))
    }

    pub(crate) fn is_numeric_table(&self, matrix: &Matrix) -> bool {
        let is_number = |item| matches!(item, View::Known(value) if value.is_number());
        match matrix.traits {
            Some(traits) => traits.storage.is_numeric(),
            None => first_items(matrix.view, self.sample(matrix.view)).all(is_number),
        }
    }

    /// A line of a [`Arrangement::List`]: the `name:` that starts it, if any, and its value.
    pub(crate) fn list_entry(view: &View, index: usize) -> (String, View) {
        match view.member(index) {
            Some((name, member)) => (format!("{}:", text::visible(&name)), member),
            None if view.shape().len() > 1 => (String::new(), major_cell(view, index)),
            None => (String::new(), view.item(index)),
        }
    }

    /// Brackets stand on lines of their own, and the first follows `prefix`:
    ///
    /// ```text
    /// sizes:[
    ///  'S' 10
    /// ]
    /// ```
    pub(crate) fn notation(
        &self,
        prefix: &str,
        view: &View,
        room: Size,
    ) -> Result<Figure, LayoutError> {
        self.charge(ITEM_COST)?;
        let within = room.less(2, self.indent);
        let figure = self.inside(|| match self.form(view) {
            Arrangement::Inline => {
                room.check(1, count(view.shape()) / text::MARKS_PER_COLUMN)?;
                let mut inline = self.inline(room.width.min(MAX_DISPLAY_WORK as usize));
                let written = inline.value(view);
                self.charge(inline.text.len() as u64)?;
                written.map(|()| Figure::line(format!("{prefix}{}", inline.text)))
            }
            Arrangement::EmptyNamespace => Ok(self.bracketed(&format!("{prefix}("), [], ")")),
            Arrangement::Enclosure => self.notation(&format!("{prefix}⊂"), &view.item(0), room),
            Arrangement::Table => {
                let rows = self.text(self.simple_rows(&Matrix::new(view), within)?);
                Ok(self.bracketed(&format!("{prefix}["), [rows], "]"))
            }
            Arrangement::List {
                open,
                close,
                length,
            } => {
                room.check(length.saturating_add(2), 0)?;
                let (mut entries, mut height) = (Vec::new(), 0);
                for index in 0..length {
                    let (name, entry) = Self::list_entry(view, index);
                    let entry = self.notation(&name, &entry, within.less(height, 0))?;
                    height += entry.height;
                    entries.push(entry);
                }
                self.charge((height as u64).saturating_mul(self.indent as u64))?;
                Ok(self.bracketed(&format!("{prefix}{open}"), entries, close))
            }
        })?;
        room.admit(figure)
    }

    pub(crate) fn bracketed(
        &self,
        open: &str,
        entries: impl IntoIterator<Item = Figure>,
        close: &str,
    ) -> Figure {
        let mut figure = Figure::blank(0, 0);
        figure.place_below(0, Figure::line(open.into()));
        for entry in entries {
            figure.place_below(self.indent, entry);
        }
        figure.place_below(0, Figure::line(close.into()));
        figure
    }

    fn inline(&self, max_width: usize) -> Inline {
        let mut inline = Inline::new(Dialect::Notation, self.precision, max_width);
        inline.refuses_unknown = self.medium != Medium::Preview;
        inline
    }

    /// An item of a table. Numbers are aligned only in a table that holds nothing else.
    pub(crate) fn source_content(
        &self,
        item: &View,
        is_numeric: bool,
        max_width: usize,
    ) -> Result<Content, LayoutError> {
        if is_numeric && matches!(item, View::Known(value) if value.is_number()) {
            return Ok(self.scalar_content(item, None));
        }
        let mut inline = self.inline(max_width);
        inline.strand_item(item)?;
        self.charge(inline.text.len() as u64)?;
        Ok(Content::Word(Figure::line(inline.text)))
    }

    /// As much of `view` on one line as fits after `prefix`.
    pub(crate) fn clipped_source(
        &self,
        prefix: &str,
        view: &View,
        max_width: usize,
        in_strand: bool,
    ) -> Figure {
        let mut inline = self.inline(max_width.saturating_sub(text::width(prefix)));
        let written = if in_strand {
            inline.strand_item(view)
        } else {
            inline.value(view)
        };
        let line = inline.finish(written);
        let shown = match chars(view, 1) {
            Some(_) => line.text.chars().count().saturating_sub(2),
            None => line.text.matches(' ').count(),
        };
        let omitted = if line.complete {
            0
        } else {
            count(view.shape()).saturating_sub(shown).max(1)
        };
        Figure::line(format!("{prefix}{}", line.text)).omitting(omitted as u64)
    }
}
