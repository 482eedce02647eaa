//! Folding at `⎕PW`.

use unicode_segmentation::UnicodeSegmentation;

use crate::text::{start_within, width};

/// How many columns a fold may move left to avoid splitting a number. A longer run of digits is
/// split like text.
const LONGEST_NUMBER: usize = 100;

const INDENT: &str = "      ";

/// All lines are cut at the same column, and the rest of them follows as a block, indented:
///
/// ```text
/// 0.3333333333 0.3333333333 0.3333333333
///       0.3333333333
/// ```
pub(crate) fn fold(
    lines: Vec<String>,
    page_width: usize,
    keeps_numbers_whole: bool,
) -> Vec<String> {
    if lines.iter().all(|line| width(line) <= page_width) {
        return lines;
    }
    let mut rests: Vec<&str> = lines.iter().map(String::as_str).collect();
    let mut folded = Vec::new();
    let mut indent = "";
    loop {
        let room = page_width - indent.len();
        let is_clean = |&cut: &usize| !rests.iter().any(|rest| splits_number(rest, cut));
        let cut = (room.saturating_sub(LONGEST_NUMBER).max(1)..=room)
            .rev()
            .filter(|_| keeps_numbers_whole)
            .find(is_clean)
            .unwrap_or(room);
        for rest in &mut rests {
            let fitting = start_within(rest, cut);
            // A grapheme wider than the page still has to go somewhere.
            let start = if fitting.is_empty() {
                rest.graphemes(true).next().unwrap_or("")
            } else {
                fitting
            };
            *rest = &rest[start.len()..];
            let ends_in_gap = keeps_numbers_whole && !rest.is_empty();
            let start = if ends_in_gap {
                start.trim_end_matches(' ')
            } else {
                start
            };
            folded.push(format!("{indent}{start}"));
        }
        let is_gap = |rest: &&str| rest.is_empty() || rest.starts_with(' ');
        if keeps_numbers_whole && rests.iter().all(is_gap) {
            rests
                .iter_mut()
                .for_each(|rest| *rest = rest.get(1..).unwrap_or(""));
        }
        if rests.iter().all(|rest| rest.is_empty()) {
            return folded;
        }
        indent = INDENT;
    }
}

fn splits_number(line: &str, cut: usize) -> bool {
    let in_number = |char: char| char.is_ascii_digit() || "¯._EJej*".contains(char);
    let start = start_within(line, cut);
    start.ends_with(in_number) && line[start.len()..].starts_with(in_number)
}
