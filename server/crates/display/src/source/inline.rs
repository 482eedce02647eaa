//! A value as one line of source.

use std::ops::Range;

use aplan_array::{MAX_DEPTH, Traits, Value, View, count, with_stack};

use super::quote::{needs_number, quoted};
use crate::layout::LayoutError;
use crate::matrix::{as_char, first_items, is_scalar, major_cell};
use crate::numbers::{Number, apl};
use crate::text::{self, MARKS_PER_COLUMN};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// `('ab' ⋄ [1 2 ⋄ 3 4])`
    Notation,
    /// `'ab' [1 2 ⋄ 3 4]`
    Brief,
    /// `'ab' (2 2⍴1 2 3 4)`
    Traditional,
}

type WriteResult = Result<(), LayoutError>;

/// Writes a value as one line. Fails with [`LayoutError::Wide`] once that is wider than `max_width`.
pub(crate) struct Inline {
    pub(crate) text: String,
    pub(crate) refuses_unknown: bool,
    pub(super) max_width: usize,
    pub(super) last_number: Option<Range<usize>>,
    dialect: Dialect,
    precision: usize,
    width: usize,
    depth: usize,
}

impl Inline {
    pub(crate) fn new(dialect: Dialect, precision: usize, max_width: usize) -> Self {
        Self {
            text: String::new(),
            refuses_unknown: false,
            max_width,
            last_number: None,
            dialect,
            precision,
            width: 0,
            depth: 0,
        }
    }

    fn push(&mut self, text: &str) -> WriteResult {
        self.text += text;
        self.width += text::width(text);
        if self.width > self.max_width {
            Err(LayoutError::Wide)
        } else {
            Ok(())
        }
    }

    /// An upper bound on the items that fit in the rest of the line.
    fn most_items_fitting(&self) -> usize {
        self.max_width
            .saturating_sub(self.width)
            .saturating_add(2)
            .saturating_mul(MARKS_PER_COLUMN)
    }

    pub(crate) fn value(&mut self, view: &View) -> WriteResult {
        if self.depth > MAX_DEPTH {
            return Err(LayoutError::Deep);
        }
        self.depth += 1;
        let written = with_stack(|| match view.shape() {
            _ if is_scalar(view) => self.scalar(view, None),
            [] => self.push("⊂").and_then(|()| self.value(&view.item(0))),
            [0] => self.empty_vector(view),
            [_] => self.vector(view),
            _ if self.dialect == Dialect::Traditional => self.reshape(view),
            &[cells, ..] => {
                self.push(if cells == 0 { "0⌿" } else { "" })?;
                self.list(["[", "]"], cells.max(1), |index| major_cell(view, index))
            }
        });
        self.depth -= 1;
        written
    }

    fn scalar(&mut self, view: &View, array: Option<Traits>) -> WriteResult {
        match view {
            View::Known(Value::Char(char)) => self.push(&quoted(&[*char])),
            View::Known(Value::Null) => self.push("⎕NULL"),
            View::Known(number) if number.is_number() => {
                let text = apl::single(&Number::new(number.clone(), array), self.precision);
                self.last_number = Some(self.text.len()..self.text.len() + text.len());
                self.push(&text)
            }
            View::Unknown(unknown) if self.refuses_unknown => {
                Err(LayoutError::Unknown(unknown.label.clone()))
            }
            View::Unknown(unknown) => self.push(&text::unknown(&unknown.label)),
            _ => match view.as_object().map(|object| object.display_form()) {
                Some(form) if self.refuses_unknown => Err(LayoutError::Unknown(Box::from(&*form))),
                Some(form) if view.member_count().is_none() => self.push(&text::visible(&form)),
                _ => self.namespace(view),
            },
        }
    }

    fn namespace(&mut self, view: &View) -> WriteResult {
        let is_traditional = self.dialect == Dialect::Traditional;
        if is_traditional && view.member_count() == Some(0) {
            return self.push("⎕NS⍬");
        }
        let [open, before, after, close] = if is_traditional {
            ["{", "⍵.", "←", " ⋄ ⍵}⎕NS⍬"]
        } else {
            ["(", "", ":", ")"]
        };
        self.push(open)?;
        for (index, (name, member)) in (0..).map_while(|index| view.member(index)).enumerate() {
            self.push(if index == 0 { "" } else { " ⋄ " })?;
            self.push(&format!("{before}{}{after}", text::visible(&name)))?;
            self.value(&member)?;
        }
        self.push(close)
    }

    fn empty_vector(&mut self, view: &View) -> WriteResult {
        match view.item(0) {
            View::Known(Value::Char(_)) => self.push("''"),
            View::Known(Value::Int(_)) => self.push("⍬"),
            _ if self.dialect == Dialect::Traditional => self.reshape(view),
            prototype => self.push("0⌿").and_then(|()| self.enclosed(&prototype)),
        }
    }

    fn enclosed(&mut self, item: &View) -> WriteResult {
        self.push(if is_scalar(item) { "" } else { "⊂" })?;
        self.value(item)
    }

    fn vector(&mut self, view: &View) -> WriteResult {
        let length = count(view.shape());
        let is_list =
            self.dialect == Dialect::Notation && !is_flat(view, self.most_items_fitting());
        match length {
            1 if self.dialect == Dialect::Notation && !is_list => {
                self.push("(")?;
                self.value(&view.item(0))?;
                self.push("⋄)")
            }
            _ if is_list => self.list(["(", ")"], length, |index| view.item(index)),
            // An unknown item may be no scalar, so `,` could give the wrong length.
            1 if matches!(view.item(0), View::Unknown(_)) => {
                self.list(["(", ")"], 1, |index| view.item(index))
            }
            1 => self.push(",").and_then(|()| self.enclosed(&view.item(0))),
            _ => self.strand(view),
        }
    }

    fn reshape(&mut self, view: &View) -> WriteResult {
        let lengths: Vec<String> = view.shape().iter().map(usize::to_string).collect();
        self.push(&format!("{}⍴", lengths.join(" ")))?;
        match (count(view.shape()), view.item(0)) {
            (0, View::Known(Value::Char(_))) => self.push("''"),
            (0 | 1, item) => self.enclosed(&item),
            _ => self.strand(view),
        }
    }

    /// The items of an array that has several, in ravel order.
    fn strand(&mut self, view: &View) -> WriteResult {
        if let Some(chars) = chars(view, self.most_items_fitting()) {
            self.push(&quoted(&chars))?;
            return if chars.len() < count(view.shape()) {
                Err(LayoutError::Wide)
            } else {
                Ok(())
            };
        }
        let traits = view.traits();
        for index in 0..count(view.shape()) {
            self.push(if index == 0 { "" } else { " " })?;
            match view.item(index) {
                View::Known(number) if number.is_number() => self.scalar(&number.into(), traits)?,
                item => self.strand_item(&item)?,
            }
        }
        Ok(())
    }

    /// Writes an item of a strand: in parentheses, unless it is one token or has its own brackets.
    pub(crate) fn strand_item(&mut self, view: &View) -> WriteResult {
        let is_modern = self.dialect != Dialect::Traditional;
        let is_quoted = || {
            chars(view, self.most_items_fitting())
                .is_some_and(|chars| !chars.into_iter().any(needs_number))
        };
        let stands_alone = match (view, view.shape()) {
            (View::Known(Value::Char(char)), _) => !needs_number(*char),
            _ if view.member_count().is_some() => is_modern,
            (_, []) => is_scalar(view),
            (_, [0]) => matches!(view.item(0), View::Known(Value::Char(_) | Value::Int(_))),
            (_, [1]) => self.dialect == Dialect::Notation,
            (_, [_]) => {
                is_quoted()
                    || (self.dialect == Dialect::Notation
                        && !is_flat(view, self.most_items_fitting()))
            }
            (_, [cells, ..]) => is_modern && *cells > 0,
        };
        if stands_alone {
            return self.value(view);
        }
        self.push("(")?;
        self.value(view)?;
        self.push(")")
    }

    fn list(
        &mut self,
        [open, close]: [&str; 2],
        length: usize,
        item: impl Fn(usize) -> View,
    ) -> WriteResult {
        self.push(open)?;
        for index in 0..length {
            self.push(if index == 0 { "" } else { " ⋄ " })?;
            let item = item(index);
            // Square brackets make a scalar a row, and `[1 ⋄ 2]` reads better than `[,1 ⋄ ,2]`.
            let is_lone = open == "["
                && item.shape() == [1]
                && is_flat(&item, 1)
                && !matches!(item.item(0), View::Unknown(_));
            self.value(&if is_lone { item.item(0) } else { item })?;
        }
        self.push(if length == 1 { " ⋄" } else { "" })?;
        self.push(close)
    }
}

/// Whether the first `limit` items are all simple scalars other than namespaces.
pub(super) fn is_flat(view: &View, limit: usize) -> bool {
    match view.traits() {
        Some(traits) => traits.depth.levels <= 1 && !traits.kinds.namespaces,
        None => {
            first_items(view, limit).all(|item| is_scalar(&item) && item.member_count().is_none())
        }
    }
}

/// The first `limit` items, if they are all characters.
pub(super) fn chars(view: &View, limit: usize) -> Option<Vec<char>> {
    first_items(view, limit)
        .map(|item| as_char(&item))
        .collect()
}
