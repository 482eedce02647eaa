//! Fixes for strings that are unclosed, or quoted as in another language.

use aplan_grammar::{Ending, Span, TokenKind};

use super::Fix;
use crate::Analysis;
use crate::editing::actions::MAX_BYTES;

/// Inserts the missing quote, before any comment or closing brackets that the string swallowed.
pub(super) fn close(analysis: &Analysis, string: Span) -> Option<Fix> {
    let text = (string.len() <= MAX_BYTES).then(|| analysis.source(string.clone()))?;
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
    if !is_closed || string.len() > MAX_BYTES {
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
    let straight = format!("{before}'{}'{after}", content.replace('\'', "''"));
    // `\n` may be an escape or part of a path, so other backslashes make the fix uncertain.
    let is_plain = !text.replace("\\\\", "").replace("\\\"", "").contains('\\');
    Some(Fix::replacing("Use straight single quotes", string, straight).preferred_if(is_plain))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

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
    fn other_quotes_become_apl_quotes() {
        check("Use straight", "(a:$0“it's”)", "(a:'it''s')");
        check("Use straight", r#"(a:$0"say \"\\\"")"#, r#"(a:'say "\"')"#);
        check("Use straight", "('ab'$0‘cd’'ef' ⋄)", "('ab' 'cd' 'ef' ⋄)");
        check_not_offered("Use straight", "(\n$0\"open\n)");
    }
}
