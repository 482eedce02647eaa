//! Flags the strings that may be the start of a renamed name. Code completes them, as in
//! `⍎'Test_',n`, or picks the names that start with them from what `⎕NL` lists.

use std::ops::ControlFlow::{Break, Continue};

use aplan_grammar::{ContentFlags, Token};
use aplan_semantics::project::Key;
use aplan_semantics::visit_parts;

use super::string_uses::is_completed;
use super::{FileModel, Renaming};

/// The shortest string that is flagged as a possible start of the name. Shorter ones match too
/// often.
pub(super) const SHORTEST_PREFIX: usize = 4;

impl Renaming<'_> {
    /// Whether the string `quoted` is the start of the name, and long enough to tell. It must not end
    /// inside a word of the name, as `'Form'` does in `Format`.
    pub(super) fn is_long_prefix(&self, quoted: &str) -> bool {
        let prefix = quoted.trim_matches('\'');
        let is_inside_word = |rest: &str| {
            prefix.ends_with(char::is_alphabetic) && rest.starts_with(char::is_lowercase)
        };
        let is_one_word = !self.name.contains(char::is_uppercase);
        prefix.chars().count() >= SHORTEST_PREFIX
            && (self.name.strip_prefix(prefix))
                .is_some_and(|rest| !rest.is_empty() && (is_one_word || !is_inside_word(rest)))
    }

    /// Flags `string`, which is the start of the name, if code may find the old name by it and not
    /// the new one.
    pub(super) fn doubt_prefix(&self, code: FileModel, string: Token) {
        let quoted = code.names().text(string.span());
        let (name, prefix) = (self.name, quoted.trim_matches('\''));
        let rest = &name[prefix.len()..];
        let is_rest_written = || {
            rest.bytes().all(|byte| byte.is_ascii_digit())
                || code.model.resolver.project.has(Key::Quotes("", rest))
        };
        let is_kept =
            !self.changes_namespace && self.new.is_some_and(|new| new.starts_with(prefix));
        let may_lose_name = match is_completed(code, string) {
            true => !is_kept || is_rest_written(),
            false => !is_kept && lists_names(code, string),
        };
        if may_lose_name {
            let place = self.place(code.file, string.start);
            let doubt = format!("The text on {place} may become the start of `{name}`.");
            self.flag(code.file, string.span(), doubt);
        }
    }
}

/// Whether code may find names by `string` as their start.
pub(crate) fn may_pick_names(code: FileModel, string: Token) -> bool {
    is_completed(code, string) || lists_names(code, string)
}

/// Whether the unit of `string` has `⎕NL`.
fn lists_names(code: FileModel, string: Token) -> bool {
    let unit = code.model.file.unit_span_at(string.start);
    let (span, wanted) = (
        unit.unwrap_or(string.span()),
        Some(ContentFlags::SYSTEM_NAME),
    );
    let found = visit_parts(code.file.tree.root(), &span, wanted, &mut |_, _, part| {
        let text = part.token().map(|token| code.names().text(token.span()));
        match text.is_some_and(|text| text.eq_ignore_ascii_case("⎕NL")) {
            true => Break(()),
            false => Continue(()),
        }
    });
    found.is_break()
}
