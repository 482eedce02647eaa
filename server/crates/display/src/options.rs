//! What a caller may choose about a display, and how the choices are spelled.

use std::str::FromStr;

use aplan_array::View;

use crate::limits::MAX_J_FIELD;
use crate::{DisplayError, Headings, Table};

/// The most significant digits that can be asked for, as with `⎕PP`.
pub const MAX_PRECISION: usize = 34;

/// The narrowest page, which leaves a folded line some room after its indent.
pub const MIN_PAGE_WIDTH: usize = 30;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Style {
    Plain,
    #[default]
    Min,
    Mid,
    Max,
    Disp,
    Notation,
    J,
    Table,
}

impl Style {
    pub const ALL: [Self; 8] = [
        Self::Plain,
        Self::Min,
        Self::Mid,
        Self::Max,
        Self::Disp,
        Self::Notation,
        Self::J,
        Self::Table,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Plain => "plain",
            Self::Min => "min",
            Self::Mid => "mid",
            Self::Max => "max",
            Self::Disp => "disp",
            Self::Notation => "notation",
            Self::J => "j",
            Self::Table => "table",
        }
    }
}

impl FromStr for Style {
    type Err = DisplayError;

    fn from_str(name: &str) -> Result<Self, DisplayError> {
        if name == "display" {
            return Ok(Self::Max);
        }
        let named = Self::ALL.into_iter().find(|style| style.name() == name);
        named.ok_or_else(|| {
            let names = Self::ALL.map(Self::name).join(", ");
            bad(format!("`{name}` is not a style: use one of {names}"))
        })
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Options {
    pub style: Style,
    /// Significant digits. By default 10, or 6 in the style of J. Notation shows all digits.
    pub precision: Option<usize>,
    /// `⎕PW`: where [`display`](crate::display) folds long lines. By default it does not.
    pub page_width: Option<usize>,
    pub j: JOptions,
    /// Whether [`display`](crate::display) shows control characters as symbols, as a terminal or
    /// an editor needs. Windows and pages always do.
    pub visible: bool,
    /// `⎕IO`: where the indices of a table start.
    pub index_origin: usize,
    /// Whether the first row of a matrix names the columns of a table.
    pub headings: Headings,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            style: Style::default(),
            precision: None,
            page_width: None,
            j: JOptions::default(),
            visible: false,
            index_origin: 1,
            headings: Headings::default(),
        }
    }
}

impl Options {
    /// The precision asked for, or else the style's own.
    pub fn digits(&self) -> usize {
        (self.precision).unwrap_or(if self.style == Style::J { 6 } else { 10 })
    }

    /// `view` as a table, if that is the style and it has rows.
    pub fn table(&self, view: &View) -> Option<Table> {
        (self.style == Style::Table).then(|| Table::of(view, self.index_origin, self.headings))?
    }

    /// Checks the options, as far as that is possible without the value.
    pub fn check(&self) -> Result<(), DisplayError> {
        if let Some(digits) = self.precision.filter(|n| !(1..=MAX_PRECISION).contains(n)) {
            return Err(bad(format!(
                "the print precision must be from 1 to {MAX_PRECISION}, not {digits}"
            )));
        }
        if let Some(width) = self.page_width.filter(|&width| width < MIN_PAGE_WIDTH) {
            return Err(bad(format!(
                "the page width must be at least {MIN_PAGE_WIDTH}, not {width}"
            )));
        }
        if self.style != Style::J && self.j != JOptions::default() {
            return Err(bad(format!(
                "fields, alignment and ASCII boxes belong to style j, not to {}",
                self.style.name()
            )));
        }
        Ok(())
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct JOptions {
    pub fields: Option<Fields>,
    pub align: Align,
    /// Draws boxes with `+`, `-` and `|`.
    pub ascii: bool,
}

/// One field for all columns, or one for each. Parsed from text such as `6j2 0j_3`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fields(pub(crate) Vec<Field>);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Field {
    /// The field's width, or 0 for as wide as its numbers need.
    pub(crate) width: usize,
    pub(crate) decimals: usize,
    pub(crate) exponential: bool,
}

impl FromStr for Fields {
    type Err = DisplayError;

    fn from_str(text: &str) -> Result<Self, DisplayError> {
        let fields: Vec<Field> = (text.split_whitespace().map(field)).collect::<Result<_, _>>()?;
        if fields.is_empty() {
            return Err(bad("no field is given: write one such as `6j2`".into()));
        }
        Ok(Self(fields))
    }
}

fn field(text: &str) -> Result<Field, DisplayError> {
    let part = |part: &str| {
        let digits = part.strip_prefix(['_', '¯', '-']).unwrap_or(part);
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(bad(format!(
                "`{text}` is not a field: write a width, `j` and a digit count, such as `6j2`"
            )));
        }
        match digits.parse() {
            Ok(size) if size <= MAX_J_FIELD => Ok((size, size > 0 && digits != part)),
            _ => Err(bad(format!(
                "the field `{text}` is too large: the limit is {MAX_J_FIELD}"
            ))),
        }
    };
    let (width, decimals) = text.split_once(['j', 'J']).unwrap_or((text, "0"));
    let ((width, negative_width), (decimals, negative_decimals)) = (part(width)?, part(decimals)?);
    Ok(Field {
        width,
        decimals,
        exponential: negative_width || negative_decimals,
    })
}

/// Where an item sits in its box. Parsed from text such as `bottom,center`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Align {
    pub vertical: Side,
    pub horizontal: Side,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Side {
    /// The top, or the left.
    #[default]
    Start,
    Center,
    End,
}

impl FromStr for Align {
    type Err = DisplayError;

    fn from_str(text: &str) -> Result<Self, DisplayError> {
        let (vertical, horizontal) = text.split_once(',').ok_or_else(|| {
            bad(format!(
                "`{text}` is not an alignment: write VERTICAL,HORIZONTAL, such as `top,left`"
            ))
        })?;
        Ok(Self {
            vertical: side(vertical.trim(), "vertical", "top", "bottom")?,
            horizontal: side(horizontal.trim(), "horizontal", "left", "right")?,
        })
    }
}

fn side(word: &str, axis: &str, start: &str, end: &str) -> Result<Side, DisplayError> {
    match word {
        "center" | "centre" => Ok(Side::Center),
        _ if word == start => Ok(Side::Start),
        _ if word == end => Ok(Side::End),
        _ => Err(bad(format!(
            "`{word}` is not a {axis} alignment: use {start}, center or {end}"
        ))),
    }
}

fn bad(cause: String) -> DisplayError {
    DisplayError::BadOption(cause)
}
