//! The arrays that Link saves as plain text, in files such as `Name.vec.apla`.

use std::sync::Arc;

use aplan_array::{Data, LazyArray, Traits, Value, View, count};
use aplan_eval::LARGE;
use aplan_grammar::PlainText;
use ropey::Rope;

use crate::Refusal;
use crate::editing::format::lines::line_at;
use crate::limits::{MAX_PLAIN_TEXT_CHARS, MAX_PLAIN_TEXT_LINES};

/// Where `⎕NGET` ends a line. CRLF counts once.
const LINE_ENDS: [char; 7] = [
    '\n', '\r', '\u{B}', '\u{C}', '\u{85}', '\u{2028}', '\u{2029}',
];

/// The lines of a long text, each made when it is shown.
struct Lines {
    text: Rope,
    shape: [usize; 1],
}

impl Lines {
    /// `None` if `⎕NGET` would find lines that the rope does not count.
    fn of(text: &Rope) -> Option<Self> {
        let rare_ends = LINE_ENDS.iter().filter(|end| !matches!(end, '\n' | '\r'));
        let has_rare_end = |chunk: &str| rare_ends.clone().any(|&end| chunk.contains(end));
        let ends_in_break = line_at(text, text.len_bytes()).is_empty();
        (!text.chunks().any(has_rare_end)).then(|| Self {
            text: text.clone(),
            shape: [text.len_lines() - usize::from(ends_in_break)],
        })
    }
}

impl LazyArray for Lines {
    fn shape(&self) -> &[usize] {
        &self.shape
    }

    fn traits(&self) -> Option<Traits> {
        Some(Value::text("").traits().as_item())
    }

    fn item(&self, index: usize) -> View {
        let line = line_at(&self.text, self.text.line_to_byte(index));
        Value::text(&String::from(self.text.byte_slice(line))).into()
    }
}

/// The array that a plain-text file stands for, or `None` if it is too large.
pub(crate) fn plain_text_view(text: &Rope, form: PlainText) -> Option<View> {
    if form == PlainText::Vector
        && (LARGE..=MAX_PLAIN_TEXT_CHARS).contains(&text.len_chars())
        && let Some(lines) = Lines::of(text)
    {
        return Some(View::Array(Arc::new(lines)));
    }
    Some(plain_text_value(&String::from(text), form).ok()?.into())
}

pub fn plain_text_value(text: &str, form: PlainText) -> Result<Value, Refusal> {
    let text = text.strip_prefix('\u{FEFF}').unwrap_or(text);
    let text = text.replace("\r\n", "\n");
    let lines = text.split_terminator(LINE_ENDS);
    let rows = lines.clone().count();
    let within_limit = |shape: &[usize]| match count(shape) {
        ..=MAX_PLAIN_TEXT_CHARS => Ok(()),
        _ => Err(Refusal::past_limit(&format!(
            "this text makes an array of more than {MAX_PLAIN_TEXT_CHARS} characters"
        ))),
    };
    within_limit(&[text.chars().count()])?;
    match form {
        PlainText::Vector if rows == 0 => Ok(Value::empty(&[0], &Value::text(""))),
        PlainText::Vector if rows > MAX_PLAIN_TEXT_LINES => Err(Refusal::past_limit(&format!(
            "this text has more than {MAX_PLAIN_TEXT_LINES} lines"
        ))),
        PlainText::Vector => Ok(Value::vector(lines.map(Value::text).collect())),
        PlainText::Joined(end) => {
            let joined: String = lines.flat_map(|line| [line, end]).collect();
            Ok(Value::text(&joined))
        }
        PlainText::Matrix => {
            let widths = lines.clone().map(|line| line.chars().count());
            let shape = [rows, widths.max().unwrap_or(0)];
            within_limit(&shape)?;
            let padded =
                lines.flat_map(|line| line.chars().chain(std::iter::repeat(' ')).take(shape[1]));
            Ok(Value::new(&shape, Data::Char(padded.collect())))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_reads_any_line_ends() {
        for text in ["ab\n\nc\n", "ab\r\n\r\nc", "\u{FEFF}ab\r\rc\u{85}"] {
            let value = |form| plain_text_value(text, form).unwrap();
            let lines = ["ab", "", "c"].map(Value::text);
            let matrix = Data::Char("ab  c ".chars().collect());
            assert_eq!(value(PlainText::Vector), Value::vector(lines.into()));
            assert_eq!(value(PlainText::Matrix), Value::new(&[3, 2], matrix));
            assert_eq!(value(PlainText::Joined("\r")), Value::text("ab\r\rc\r"));
        }
    }

    #[test]
    fn a_long_text_is_viewed_as_it_would_be_built() {
        let body = "ab\r\n\n⍝\rc\n".repeat(LARGE / 8);
        for (first, last, is_lazy) in [
            ("", "", true),
            ("\u{FEFF}", "end", true),
            ("\u{FEFF}\n", "\r\n", true),
            ("page\u{C}", "", false),
            ("", "a\u{2028}b", false),
        ] {
            let text = [first, &body, last].concat();
            let built = plain_text_value(&text, PlainText::Vector).unwrap();
            let view = plain_text_view(&text.into(), PlainText::Vector).unwrap();
            assert_eq!(matches!(view, View::Array(_)), is_lazy);
            assert_eq!(view.shape(), built.shape());
            assert_eq!(view.traits(), Some(built.traits()));
            for index in (0..9).chain(built.shape()[0] - 9..built.shape()[0]) {
                assert!(matches!(view.item(index), View::Known(line) if line == built.item(index)));
            }
        }
    }

    #[test]
    fn one_long_line_among_many_is_not_padded() {
        let text = "x".repeat(10_000) + &"\n".repeat(10_000);
        let refusal = plain_text_value(&text, PlainText::Matrix).unwrap_err();
        assert!(refusal.message.contains("limit"));
    }
}
