//! Which character separates the cells.

use super::DecimalMark;
use super::fields::{Rows, after_lines};
use super::numbers::number;
use crate::{Grounds, Refusal};

pub(super) const DELIMITERS: [char; 4] = [',', ';', '\t', '|'];

/// The delimiter is chosen by this many rows at the start.
const SAMPLE_ROWS: usize = 200;

/// The delimiter that a line such as `sep=;` declares at `start`, and where the next line starts.
pub(super) fn declared(text: &str, start: usize) -> Option<(char, usize)> {
    let end = after_lines(text, start, 1);
    let line = text[start..end].trim_end_matches(['\r', '\n']);
    let delimiter = line.strip_prefix("sep=")?.parse().ok()?;
    Some((delimiter, end))
}

/// How well a delimiter suits the sample. The better is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Fit {
    is_rectangular: bool,
    rows_split: usize,
    /// Any other delimiter in a bare cell belongs to a number.
    explains_others: bool,
}

pub(super) fn detect(text: &str, start: usize) -> Result<char, Refusal> {
    match candidates(text, start)[..] {
        [one, other, ..] => Err(Refusal::new(
            Grounds::Options,
            format!(
                "either `{one}` or `{other}` may separate the cells: say which with `--delimiter`"
            ),
        )),
        ref only => Ok(only[0]),
    }
}

/// The delimiter that suits the text best, or several if nothing decides among them.
pub(super) fn candidates(text: &str, start: usize) -> Vec<char> {
    let present = DELIMITERS.into_iter().filter(|&char| text.contains(char));
    let fitted = |delimiter| Some((delimiter, fit(text, start, delimiter)?));
    let fits: Vec<_> = present.filter_map(fitted).collect();
    let best = fits.iter().map(|(_, fit)| *fit).max();
    let equals = fits.into_iter().filter(|(_, fit)| Some(*fit) == best);
    let equals = Vec::from_iter(equals.map(|(delimiter, _)| delimiter));
    match equals[..] {
        [] => vec![','],
        [delimiter, '|'] => vec![delimiter],
        // Nobody types a tab into a cell.
        [_, '\t', ..] => vec!['\t'],
        _ => equals,
    }
}

/// `None` unless the `delimiter` splits the first row or most rows: a lone column of text may hold
/// it too.
fn fit(text: &str, start: usize, delimiter: char) -> Option<Fit> {
    let (mut widths, mut is_well_formed, mut explains_others) = (Vec::new(), true, true);
    for row in Rows::new(text, start, delimiter.into()).take(SAMPLE_ROWS) {
        let Ok(row) = row else {
            is_well_formed = false;
            break;
        };
        explains_others &= row.fields.iter().all(|field| {
            let cell = &text[field.span.clone()];
            let is_number = |mark| number(cell.trim_end(), mark).is_some();
            cell.starts_with('"')
                || !cell.trim_end().contains(DELIMITERS)
                || is_number(DecimalMark::Comma)
                || is_number(DecimalMark::Point)
        });
        widths.push(row.width);
    }
    let rows_split = widths.iter().filter(|&&width| width > 1).count();
    (widths.first() > Some(&1) || rows_split * 2 > widths.len()).then(|| Fit {
        is_rectangular: is_well_formed && widths.windows(2).all(|pair| pair[0] == pair[1]),
        rows_split,
        explains_others,
    })
}
