//! Reads one comment such as `⍝ aplan: ignore short-row, low-minus because it is a triangle`.

use aplan_formats::quoted;
use aplan_grammar::{Reader, Span};

use crate::limits::MAX_DIRECTIVE_CHARS;
use crate::{Code, Diagnostic};

/// What other tools call their comments, and so what a user may try first.
const OTHER_TOOLS_WORDS: [&str; 5] = ["noqa", "disable", "allow", "skip", "suppress"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Reach {
    Line,
    File,
}

pub(super) struct IgnoreComment {
    /// From `aplan:` to the end of the comment.
    pub span: Span,
    pub reach: Reach,
    /// The words after `ignore`. Those that are no codes are the user's reason.
    words: Vec<(Span, String)>,
}

impl IgnoreComment {
    /// `None` unless the comment at `span` has the directive, spelt right.
    pub fn read(reader: &Reader, span: Span) -> Option<Self> {
        let text = opening(reader, span.clone());
        let (before, after) = text.split_once("aplan:")?;
        let after = after.trim_start().strip_prefix("ignore")?;
        let (reach, list) = match after.strip_prefix("-file") {
            Some(list) if !list.starts_with(char::is_alphanumeric) => (Reach::File, list),
            _ => (Reach::Line, after),
        };
        let mut start = span.start + text.len() - list.len();
        let words = list.split([' ', '\t', ',']).map(|word| {
            let span = start..start + word.len();
            start = span.end + 1;
            (span, word.to_owned())
        });
        Some(Self {
            span: span.start + before.len()..span.end,
            reach,
            words: words.filter(|(_, word)| !word.trim().is_empty()).collect(),
        })
    }

    pub fn codes(&self) -> impl Iterator<Item = Code> {
        self.words.iter().filter_map(|(_, word)| Code::named(word))
    }

    pub fn lists_no_code(&self) -> bool {
        self.words.is_empty()
    }

    pub fn covers(&self, code: Code) -> bool {
        // A comment that is needless must not hide that, and no file is meant to have a conflict.
        let must_be_listed =
            code == Code::UnusedIgnore || code == Code::MergeConflict && self.reach == Reach::File;
        self.lists_no_code() && !must_be_listed || self.codes().any(|own| own == code)
    }

    /// A warning for each misspelt code, or for a list that has no code at all.
    pub fn misspelt_codes(&self) -> Vec<Diagnostic> {
        let nearest = |word: &str| Code::nearest(word.trim_matches(|it: char| !it.is_alphabetic()));
        // The reason starts at the first word that has neither a hyphen nor a code near it.
        let listed = (self.words.iter())
            .map(|(span, word)| (span, word, nearest(word)))
            .take_while(|(_, word, meant)| meant.is_some() || word.trim_matches('-').contains('-'));
        let mut misspelt = Vec::from_iter(listed.filter(|it| Code::named(it.1).is_none()));
        if misspelt.is_empty() && self.codes().next().is_none() {
            misspelt.extend(self.words.first().map(|(span, word)| (span, word, None)));
        }
        let warning = |(span, word, meant): (&Span, &String, Option<Code>)| {
            let advice = match meant {
                Some(code) => format!("write `{}`", code.name()),
                None => "`aplan explain` lists the codes, and a reason may follow them".into(),
            };
            let message = format!("{} is not the code of a diagnostic: {advice}", quoted(word));
            Diagnostic {
                suggestion: meant.map(|code| code.name().into()),
                ..Diagnostic::warning(Code::InvalidIgnore, span.clone(), message)
            }
        };
        misspelt.into_iter().map(warning).collect()
    }
}

/// A warning if the comment at `span` starts with a near miss of the directive, such as
/// `aplan: ingore`, `aplan ignore` or `aplan: ignore_file`.
pub(super) fn misspelt_directive(reader: &Reader, span: Span) -> Option<Diagnostic> {
    let text = opening(reader, span.clone());
    let from_name = text.trim_start_matches(['⍝', ' ', '\t']);
    let name = from_name.get(.."aplan".len());
    let after_name = &from_name[name.filter(|it| it.eq_ignore_ascii_case("aplan"))?.len()..];
    let from_word = after_name.trim_start_matches([':', '-', ' ', '\t']);
    let is_in_word = |char: char| char.is_alphabetic() || "-_".contains(char);
    let mut rest = from_word.trim_start_matches(is_in_word);
    // `aplan: ignore file short-row` is read as a line's comment, but is meant for the file.
    rest = rest.strip_prefix(" file").unwrap_or(rest);
    let word = from_word[..from_word.len() - rest.len()].to_lowercase();
    let distance = |meant| strsim::osa_distance(&word, meant);
    let meant = if distance("ignore-file") <= 1 || distance("file-ignore") <= 1 {
        "ignore-file"
    } else {
        (distance("ignore") <= 2 || OTHER_TOOLS_WORDS.contains(&&*word)).then_some("ignore")?
    };
    let written = &from_name[..from_name.len() - rest.len()];
    let has_right_name = written.starts_with("aplan:");
    // APLAN is also a name of the notation, so a sentence may start with it.
    let first_word = rest.split([' ', '\t', ',']).find(|word| !word.is_empty());
    let is_prose = !has_right_name && first_word.is_some_and(|it| Code::nearest(it).is_none());
    if is_prose || has_right_name && written["aplan:".len()..].trim_start() == meant {
        return None;
    }
    let start = span.start + text.len() - from_name.len();
    let message = format!(
        "{} is not an ignore comment: write `aplan: {meant}`",
        quoted(written)
    );
    Some(Diagnostic {
        suggestion: Some(format!("aplan: {meant}")),
        ..Diagnostic::warning(Code::InvalidIgnore, start..start + written.len(), message)
    })
}

/// As much of a comment as is read.
fn opening(reader: &Reader, comment: Span) -> String {
    let excerpt = reader.excerpt(comment, MAX_DIRECTIVE_CHARS);
    excerpt.trim_end_matches('…').into()
}
