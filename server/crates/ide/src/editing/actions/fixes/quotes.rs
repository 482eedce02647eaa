//! Fixes for strings that are unclosed, or quoted as in another language.

use aplan_grammar::{Ending, FileKind, Span, Step, TokenKind};

use super::Fix;
use crate::editing::format::lines::line_at;
use crate::limits::MAX_ACTION_BYTES;
use crate::{Analysis, TextEdit};

/// The fixes for a string that is not closed, likeliest first. One wrong quote turns the rest of its
/// line inside out, so the slip is often in an earlier string: `'it's'` is `'it'`, `s` and `'`.
pub(super) fn for_unclosed(analysis: &Analysis, string: Span) -> Vec<Fix> {
    let line = line_at(analysis.tree.text(), string.start);
    if line.len() > MAX_ACTION_BYTES || analysis.chars_from(string.start).next() != Some('\'') {
        return Vec::from_iter(close(analysis, string));
    }
    let text = analysis.source(line.start..string.start + 1);
    let earlier = [double_apostrophes, close_earlier_string]
        .into_iter()
        .find_map(|mend| mend(&text, line.start));
    // A quote straight after a word more likely ends a string than starts one.
    let follows_word = ends_with_word(&text[..text.len() - 1]);
    let is_certain = earlier.is_none() && !follows_word;
    let at_end = close(analysis, string).map(|fix| {
        let is_preferred = fix.preferred && is_certain;
        fix.preferred_if(is_preferred)
    });
    earlier.into_iter().chain(at_end).collect()
}

/// Doubles each quote in `line` that ends a string in the middle of a word, as in `'it's'`. Failing
/// that, it doubles the quote of a plural, as in `'the dogs' bowls'`. `start` is the line's offset.
fn double_apostrophes(line: &str, start: usize) -> Option<Fix> {
    let apostrophes = |is_apostrophe: fn(&str, &str) -> bool| {
        let (mut is_in_string, mut edits) = (false, Vec::new());
        for (at, _) in line.match_indices('\'') {
            match is_in_string && is_apostrophe(&line[..at], &line[at + 1..]) {
                true => edits.push(TextEdit::new(start + at..start + at, "'")),
                false => is_in_string = !is_in_string,
            }
        }
        (!edits.is_empty() && !is_in_string).then_some(edits)
    };
    let in_word = apostrophes(|before, after| ends_with_word(before) && starts_with_word(after));
    let is_certain = in_word.is_some();
    let edits = in_word.or_else(|| {
        apostrophes(|before, after| {
            before.ends_with('s') && after.strip_prefix(' ').is_some_and(starts_with_word)
        })
    })?;
    Some(Fix::new("Double the quote inside the string", edits).preferred_if(is_certain))
}

/// Closes a string that ran on into the next one of a strand, as in `'one 'two'`.
fn close_earlier_string(line: &str, start: usize) -> Option<Fix> {
    let mut closing_quotes = line.match_indices('\'').skip(1).step_by(2);
    let (at, _) = closing_quotes.find(|(at, _)| starts_with_word(&line[at + 1..]))?;
    let content = line[..at].trim_end_matches([' ', '⋄']);
    let end = start + content.len();
    (content.len() < at)
        .then(|| Fix::replacing("Close the earlier string", end..end, "'").preferred_if(false))
}

fn starts_with_word(text: &str) -> bool {
    text.starts_with(char::is_alphanumeric)
}

fn ends_with_word(text: &str) -> bool {
    text.ends_with(char::is_alphanumeric)
}

/// Inserts the missing quote, before any comment or closing brackets that the string swallowed.
fn close(analysis: &Analysis, string: Span) -> Option<Fix> {
    let text = (string.len() <= MAX_ACTION_BYTES).then(|| analysis.source(string.clone()))?;
    let mut content = text.split(" ⍝").next()?.trim_end();
    for step in analysis.tree.path_at(string.start) {
        if let (Ending::Swallowed, Some(bracket)) = (step.group.ending(), step.group.bracket()) {
            content = content
                .rfind(bracket.closer())
                .map_or(content, |at| &content[..at]);
        }
    }
    let end = string.start + content.trim_end().len();
    Some(Fix::replacing("Close the string", end..end, "'").preferred_if(end == string.end))
}

pub(super) fn straighten(analysis: &Analysis, string: Span) -> Option<Fix> {
    let token = analysis.tree.token_at(string.start)?;
    let is_closed = matches!(token.kind, TokenKind::ForeignString { closed: true, .. });
    if !is_closed || string.len() > MAX_ACTION_BYTES {
        return None;
    }
    let text = analysis.source(string.clone());
    let mut chars = text.chars();
    chars.next();
    chars.next_back();
    let (mut chars, mut content) = (chars.peekable(), String::new());
    while let Some(char) = chars.next() {
        let escaped = chars.next_if(|next| char == '\\' && matches!(next, '"' | '\\'));
        content.push(escaped.unwrap_or(char));
    }
    // Two strings that touch would become one.
    let gap = |next: Option<char>, quotes: &str| match next {
        Some(char) if quotes.contains(char) => " ",
        _ => "",
    };
    let before = gap(analysis.chars_before(string.start).next(), "'");
    let after = gap(analysis.chars_from(string.end).next(), "'\"“‘");
    let straight = format!("{before}{}{after}", aplan_grammar::quoted(&content));
    // `\n` may be an escape or part of a path, so other backslashes make the fix uncertain.
    let is_plain = !text.replace("\\\\", "").replace("\\\"", "").contains('\\');
    // One character is a vector in the double quotes of other APLs, and a scalar in Dyalog's.
    let is_safe = !text.contains('\\') && content.chars().count() != 1 && is_apl(analysis, &string);
    let fix = Fix::replacing("Use straight single quotes", string, straight);
    Some(fix.preferred_if(is_plain).safe_if(is_safe))
}

/// Whether `span` is in notation or in an assignment. Any other line may be text that never runs,
/// which its function reads with `⎕NR`.
fn is_apl(analysis: &Analysis, span: &Span) -> bool {
    let shows_apl =
        |step: &Step| step.group.role().is_notation() || step.item.parts().any(|part| part.is('←'));
    analysis.tree.kind() == FileKind::Array
        || analysis.tree.path_at(span.start).iter().any(shows_apl)
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_fixes, check_not_offered};

    #[test]
    fn the_quote_goes_where_the_text_ends() {
        check("Close the string", "x←'ab$0c", "x←'abc'");
        check("Close the string", "x←'ab$0c ⍝ note", "x←'abc' ⍝ note");
        check(
            "Close the string",
            "x←(1 ⋄ [2 ⋄ 'f(x)$0])",
            "x←(1 ⋄ [2 ⋄ 'f(x)'])",
        );
    }

    #[test]
    fn an_apostrophe_is_doubled() {
        check_fixes("msg←'it's'$0", &["msg←'it''s'", "?msg←'it's''"]);
        check("Double", "⎕←'it's' ⍝ $0c", "⎕←'it''s' ⍝ c");
        check("Double", "(a:'x' ⋄ b:'l'été'$0)", "(a:'x' ⋄ b:'l''été')");
        check(
            "Double",
            "x←'I'd say it's Al's'$0",
            "x←'I''d say it''s Al''s'",
        );
        check("Double", "x←'it''s Al's'$0", "x←'it''s Al''s'");
        check("Double", "x←'the dogs' bowls'$0", "x←'the dogs'' bowls'");
        check_not_offered("Double", "x←'a',b,'c$0");
    }

    #[test]
    fn the_string_that_lacks_its_quote_may_be_an_earlier_one() {
        check("Close the earlier", "x←'a 'b' 'c'$0", "x←'a' 'b' 'c'");
        check("Close the earlier", "x←('a ⋄ 'b'$0)", "x←('a' ⋄ 'b')");
        check_fixes("x←'a' 'b$0", &["x←'a' 'b'"]);
        check_fixes("x←abc'$0", &["?x←abc''"]);
    }

    #[test]
    fn other_quotes_become_apl_quotes() {
        check("Use straight", "(a:$0“it's”)", "(a:'it''s')");
        check("Use straight", r#"(a:$0"say \"\\\"")"#, r#"(a:'say "\"')"#);
        check("Use straight", "('ab'$0‘cd’'ef' ⋄)", "('ab' 'cd' 'ef' ⋄)");
        check_not_offered("Use straight", "(\n$0\"open\n)");
    }
}
