//! Reads the boxes that `]display` draws, whose marks tell each array's rank and type.
//!
//! ```text
//! ┌→─────────┐    `→` marks a last axis, `↓` one before it, and `⊖` a last axis that is empty
//! │ ┌→─┐     │
//! │ │ab│ 1 c │    a scalar has no box, and a character is underlined
//! │ └──┘   - │
//! └∊─────────┘    `∊` is for nested arrays, `~` for numbers, and `─` for characters
//! ```

use aplan_grammar::quoted;
use aplan_grammar::{Span, with_stack};
use itertools::Itertools;

pub(super) const UNREADABLE: &str = "its marks do not tell one array";
const UNMARKED: &str =
    "without marks, numbers look like text and a row like a matrix. Copy what ]display prints";
const ROUNDED: &str = "a number in it may have been rounded";

/// The digits that a session prints by default.
const PRECISION: usize = 10;

type Reading<T = String> = Result<T, &'static str>;

/// An expression for the array that `lines` display.
pub(super) fn expression(lines: &[&str]) -> Reading {
    let grid = Grid(lines.iter().map(|line| line.chars().collect()).collect());
    if lines.iter().any(|line| line.contains(['┬', '├'])) {
        return Err(UNMARKED);
    }
    Ok(grid.boxed(0, 0)?.expression)
}

struct Grid(Vec<Vec<char>>);

/// An array or a scalar, and the rectangle that it takes.
struct Item {
    rows: Span,
    columns: Span,
    expression: String,
}

impl Grid {
    fn at(&self, row: usize, column: usize) -> Option<char> {
        self.0.get(row)?.get(column).copied()
    }

    fn text(&self, row: usize, columns: Span) -> String {
        columns.map_while(|column| self.at(row, column)).collect()
    }

    /// The array whose box has its top left corner here.
    fn boxed(&self, top: usize, left: usize) -> Reading<Item> {
        let right = (left..self.0[top].len()).find(|&column| self.at(top, column) == Some('┐'));
        let bottom = (top..self.0.len()).find(|&row| self.at(row, left) == Some('└'));
        let (right, bottom) = right.zip(bottom).ok_or(UNREADABLE)?;
        let (rows, columns) = (top + 1..bottom, left + 1..right);
        let lines = Vec::from_iter(rows.clone().map(|row| self.text(row, columns.clone())));
        let marks = [
            self.at(top, left + 1),
            self.at(top + 1, left),
            self.at(bottom, left + 1),
        ];
        let (shape, items) = match marks.map(Option::unwrap_or_default) {
            ['⊖', '│', '~'] => ([1, 0], "0".into()),
            ['⊖', '│', '─'] => ([1, 0], "' '".into()),
            ['→', _, '─'] => ([rows.len(), columns.len()], quoted(&lines.concat())),
            ['→', _, '~'] => {
                let numbers: Vec<_> = lines
                    .iter()
                    .flat_map(|line| line.split_whitespace())
                    .map(number)
                    .try_collect()?;
                (
                    [rows.len(), numbers.len() / rows.len().max(1)],
                    numbers.join(" "),
                )
            }
            ['→' | '─', _, '∊'] => with_stack(|| self.nested(rows, columns))?,
            ['─', ..] => return Err(UNMARKED),
            _ => return Err(UNREADABLE),
        };
        let shape = match marks.map(Option::unwrap_or_default) {
            [_, '↓', _] => shape.iter().join(" "),
            ['─', ..] => "⍬".into(),
            _ => shape[1].to_string(),
        };
        Ok(Item {
            rows: top..bottom + 1,
            columns: left..right + 1,
            expression: format!("{shape}⍴{items}"),
        })
    }

    /// The shape of the items in a rectangle, and an expression for them in row-major order.
    fn nested(&self, rows: Span, columns: Span) -> Reading<([usize; 2], String)> {
        let mut items = Vec::<Item>::new();
        for row in rows {
            let mut column = columns.start;
            while column < columns.end {
                let covers =
                    |item: &&Item| item.rows.contains(&row) && item.columns.contains(&column);
                if let Some(item) = items.iter().rfind(covers) {
                    column = item.columns.end;
                } else if let Some(item) = self.item(row, column, columns.end)? {
                    items.push(item);
                } else {
                    column += 1;
                }
            }
        }
        let bands = [
            bands(&items, |item| &item.rows),
            bands(&items, |item| &item.columns),
        ];
        let band = |axis: usize, start| bands[axis].partition_point(|&band| band <= start);
        items.sort_by_key(|item| (band(0, item.rows.start), band(1, item.columns.start)));
        let mut items = items.iter().map(|item| format!("({} ⋄)", item.expression));
        Ok(([bands[0].len(), bands[1].len()], items.join(",")))
    }

    /// The item that starts here, before the column `end`. `None` for a blank.
    fn item(&self, row: usize, column: usize, end: usize) -> Reading<Option<Item>> {
        let first = self.at(row, column).ok_or(UNREADABLE)?;
        let (height, width, expression) = match first {
            _ if self.at(row + 1, column) == Some('-') => (2, 1, quoted(&first.to_string())),
            ' ' => return Ok(None),
            '┌' => return self.boxed(row, column).map(Some),
            _ => {
                let word = String::from_iter(
                    self.0[row]
                        .iter()
                        .take(end)
                        .skip(column)
                        .take_while(|&&char| char != ' '),
                );
                (1, word.chars().count(), number(&word)?.to_owned())
            }
        };
        let (rows, columns) = (row..row + height, column..column + width);
        Ok(Some(Item {
            rows,
            columns,
            expression,
        }))
    }
}

/// Where each group of items starts whose extents overlap.
fn bands(items: &[Item], extent: fn(&Item) -> &Span) -> Vec<usize> {
    let (mut starts, mut end) = (Vec::new(), 0);
    for span in items.iter().map(extent).sorted_by_key(|span| span.start) {
        starts.extend((span.start >= end).then_some(span.start));
        end = end.max(span.end);
    }
    starts
}

fn number(word: &str) -> Reading<&str> {
    if !word
        .chars()
        .all(|char| char.is_ascii_digit() || "¯.EJ".contains(char))
    {
        return Err(UNREADABLE);
    }
    // Zeros at the end of a fraction are not printed, so a rounded number may have fewer digits.
    let may_be_rounded = |part: &str| {
        let mantissa = part.split('E').next().unwrap_or(part);
        let digits = mantissa
            .trim_start_matches(['¯', '0', '.'])
            .replace('.', "");
        part.contains(['.', 'E']) && digits.len() >= PRECISION - 2
    };
    match word.split('J').any(may_be_rounded) {
        true => Err(ROUNDED),
        false => Ok(word),
    }
}
