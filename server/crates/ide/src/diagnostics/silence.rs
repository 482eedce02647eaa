//! `⍝ aplan: ignore` and `⍝ aplan: ignore short-row, low-minus` at the end of a line.

use aplan_grammar::Tree;

use super::Diagnostic;

/// The most characters of a comment that are searched for the directive.
const MAX_COMMENT_CHARS: usize = 400;

pub(super) fn is_silenced(tree: &Tree, diagnostic: &Diagnostic) -> bool {
    let codes = || {
        let text = tree.text();
        let next_line = text.line_to_byte(text.byte_to_line(diagnostic.span.start) + 1);
        // Look at the line's last byte, which belongs to the item that has the line's comment.
        let item = tree.path_at(next_line.checked_sub(1)?).pop()?.item;
        let comment = item.comment()?;
        let comment = tree.reader().excerpt(comment.span(), MAX_COMMENT_CHARS);
        let after = comment
            .split_once("aplan:")?
            .1
            .trim_start()
            .strip_prefix("ignore")?;
        Some(after.to_owned())
    };
    codes().is_some_and(|codes| {
        let mut words = codes.split([' ', ',']);
        codes.trim().is_empty() || words.any(|word| word == diagnostic.code.name())
    })
}
