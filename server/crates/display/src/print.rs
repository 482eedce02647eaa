//! Whole displays: what the session prints, and what `⍕` returns.

use aplan_array::{Data, Storage, Value, View, with_stack};

use crate::figure::Figure;
use crate::fold::fold;
use crate::layout::{Layout, LayoutError, Medium, Size};
use crate::limits::{MAX_DISPLAY_CHARS, MAX_DISPLAY_WORK, MAX_FORMAT_CHARS};
use crate::matrix::Matrix;
use crate::{DisplayError, Options, Style, table};

pub(crate) const LARGEST: Size = Size {
    height: 5_000_000,
    width: MAX_DISPLAY_CHARS as usize,
};

/// The lines that Dyalog, or J, prints for `value`, trailing blanks included.
pub fn display(value: &Value, options: &Options) -> Result<Vec<String>, DisplayError> {
    options.check()?;
    let view = checked(value)?;
    if let Some(fields) = &options.j.fields {
        fields.check(&view)?;
    }
    if let Some(mut table) = options.table(&view) {
        let room = Size {
            width: LARGEST.width / table.rows(),
            ..LARGEST
        };
        let lines = table::lines::whole(&mut table, options.digits(), room)?;
        return Ok(match options.page_width {
            Some(page_width) => fold(lines, page_width, false),
            None => lines,
        });
    }
    let medium = match options.visible {
        _ if options.style == Style::Table => Medium::Preview,
        true => Medium::Screen,
        false => Medium::Session,
    };
    let layout = Layout::new(&view, options, medium);
    let figure = layout.whole(&view, LARGEST)?;
    if options.style == Style::Notation {
        return Ok(figure.drawn().trimmed());
    }
    if figure.area() > MAX_DISPLAY_CHARS {
        return Err(LayoutError::Wide.into());
    }
    let lines = printed(&figure, options.style);
    let Some(page_width) = options.page_width else {
        return Ok(lines);
    };
    let has_borders = options.style == Style::Max || layout.is_boxed(&view);
    Ok(fold(
        lines,
        page_width,
        value.traits().kinds.numbers && !has_borders,
    ))
}

/// The figure's lines. Notation and plain text are not padded; all else is padded to one width.
pub(crate) fn printed(figure: &Figure, style: Style) -> Vec<String> {
    match style {
        Style::Notation => figure.drawn().trimmed(),
        _ if figure.is_text() => figure.drawn().lines,
        _ => figure.drawn().padded(figure.width),
    }
}

/// Monadic `⍕`.
pub fn format(value: &Value, precision: usize) -> Result<Value, DisplayError> {
    let options = Options {
        style: Style::Plain,
        precision: Some(precision),
        ..Options::default()
    };
    options.check()?;
    if value.storage() == Storage::Char {
        return Ok(value.clone());
    }
    let view = checked(value)?;
    let layout = Layout::new(&view, &options, Medium::Array);
    let keeps_planes = value.is_simple() && !value.is_simple_scalar();
    let figure = if keeps_planes && !value.is_empty() {
        layout.text(layout.simple_rows(&Matrix::new(&view), LARGEST)?)
    } else {
        layout.whole(&view, LARGEST)?
    };
    if figure.area() > MAX_FORMAT_CHARS {
        let limit = format!("the result of `⍕` would have more than {MAX_FORMAT_CHARS} characters");
        return Err(DisplayError::TooLarge(limit));
    }
    let mut shape = match value.shape().split_last() {
        Some((_, leading)) if keeps_planes => leading.to_vec(),
        _ if is_one_line(value) => Vec::new(),
        _ => vec![figure.height],
    };
    shape.push(figure.width);
    let lines = figure.drawn().padded(figure.width);
    Ok(Value::new(
        &shape,
        Data::Char(lines.iter().flat_map(|line| line.chars()).collect()),
    ))
}

fn is_one_line(value: &Value) -> bool {
    value.rank() <= 1
        && (value.is_simple() || with_stack(|| value.items().all(|item| is_one_line(&item))))
}

/// Refuses at once a value with more items than a display may have.
pub(crate) fn checked(value: &Value) -> Result<View, LayoutError> {
    if value.weight() > MAX_DISPLAY_WORK {
        return Err(LayoutError::Costly);
    }
    Ok(value.clone().into())
}

impl From<LayoutError> for DisplayError {
    fn from(misfit: LayoutError) -> Self {
        Self::TooLarge(match misfit {
            LayoutError::Unknown(label) => {
                let label = crate::text::unknown(&label);
                return Self::Unknown(format!(
                    "the value holds {label}, which has no value to write"
                ));
            }
            LayoutError::Wide => {
                format!("the text would be too large: the limit is {MAX_DISPLAY_CHARS} characters")
            }
            LayoutError::Tall => format!(
                "the text would be too large: the limit is {} lines",
                LARGEST.height
            ),
            LayoutError::Deep => format!(
                "the value is too deep to write: the limit is {} levels",
                aplan_array::MAX_DEPTH
            ),
            LayoutError::Costly => {
                "the value is too large to show whole: it has millions of items".into()
            }
        })
    }
}
