//! What to ask a user whose table cannot be read without an option.

use super::delimiter::{candidates, declared};
use super::fields::{Row, Rows, after_lines};
use super::{CsvOptions, DecimalMark};
use crate::{Grounds, Refusal, quoted};

#[derive(Clone, Debug)]
pub struct Question {
    pub prompt: String,
    /// The likeliest comes first.
    pub choices: Vec<Choice>,
}

#[derive(Clone, Debug)]
pub struct Choice {
    pub label: String,
    /// All the options to read the table with, the earlier answers included.
    pub options: CsvOptions,
}

/// The question that settles a `refusal` of [`read`](super::read), which was given the other
/// arguments. `None` if no option would help.
pub fn question(
    text: &str,
    start: usize,
    options: &CsvOptions,
    refusal: &Refusal,
) -> Option<Question> {
    if refusal.grounds != Grounds::Options || options.header {
        return None;
    }
    let start = after_lines(text, start, options.skip);
    let about_shape = match options.delimiter.is_some() || declared(text, start).is_some() {
        true => None,
        false => match candidates(text, start)[..] {
            [delimiter] => about_uneven_rows(text, start, delimiter, options),
            ref several => Some(about_delimiter(several, options)),
        },
    };
    about_shape.or_else(|| Some(about_decimal_mark(&text[refusal.span.clone()?], options)))
}

fn about_delimiter(delimiters: &[char], options: &CsvOptions) -> Question {
    let choice = |&delimiter: &char| Choice {
        label: match delimiter {
            ',' => "Commas".into(),
            ';' => "Semicolons".into(),
            '\t' => "Tabs".into(),
            other => other.into(),
        },
        options: CsvOptions {
            delimiter: Some(delimiter),
            ..*options
        },
    };
    Question {
        prompt: "What separates the cells?".into(),
        choices: delimiters.iter().map(choice).collect(),
    }
}

/// `None` if no row has more cells than the first.
fn about_uneven_rows(
    text: &str,
    start: usize,
    delimiter: char,
    options: &CsvOptions,
) -> Option<Question> {
    let mut rows = Rows::new(text, start, delimiter.into()).map_while(Result::ok);
    let width = rows.next()?.width;
    let is_longer = |row: &Row| row.fields.iter().any(|field| field.column >= width);
    let longer = rows.find(is_longer)?;
    let above = &text[start..longer.fields.first()?.span.start];
    let lines_above = above.matches(['\n', '\r']).count() - above.matches("\r\n").count();
    let skip = options.skip + lines_above;
    let leave_out = Choice {
        label: match skip {
            1 => "Leave out the first line, as a title".into(),
            _ => format!("Leave out the first {skip} lines, as a title"),
        },
        options: CsvOptions { skip, ..*options },
    };
    let keep = Choice {
        label: "Keep every line, and pad the short rows".into(),
        options: CsvOptions {
            delimiter: Some(delimiter),
            ..*options
        },
    };
    Some(Question {
        prompt: format!("Line {} has more cells than the first row", skip + 1),
        choices: match width {
            1 => vec![leave_out, keep],
            _ => vec![keep, leave_out],
        },
    })
}

fn about_decimal_mark(cell: &str, options: &CsvOptions) -> Question {
    let choice = |(mark, label): (DecimalMark, &str)| Choice {
        label: label.into(),
        options: CsvOptions {
            decimal: Some(mark),
            ..*options
        },
    };
    let marks = [
        (DecimalMark::Point, "A point, as in 1,234.5"),
        (DecimalMark::Comma, "A comma, as in 1.234,5"),
    ];
    Question {
        prompt: format!(
            "Which mark starts the decimals? It decides how to read {}",
            quoted(cell.trim().trim_matches('"'))
        ),
        choices: marks.map(choice).into(),
    }
}
