//! Flags a local's name in strings. `⍎` and some system functions turn them into mentions, which a
//! rename cannot follow.

use aplan_grammar::{Span, Token, TokenKind, system_name};
use aplan_semantics::{makes_names_of_text, words};

use super::Renaming;
use super::callees::Distance;
use crate::Analysis;

/// What has been found so far in the strings and system functions of the code that may run.
pub(super) struct StringScan<'r> {
    renaming: &'r Renaming<'r>,
    /// The words to flag in strings, if the code can turn any string into a name.
    watched: &'r [&'r str],
    quotations: Vec<(Analysis, Span)>,
    pub may_become_name: bool,
    /// Whether the code gets its caller's namespace, with `⎕RSI` or `⎕NSI`.
    pub finds_caller: bool,
}

impl<'r> StringScan<'r> {
    pub fn new(renaming: &'r Renaming<'r>, watched: &'r [&'r str]) -> Self {
        Self {
            renaming,
            watched,
            quotations: Vec::new(),
            may_become_name: false,
            finds_caller: false,
        }
    }

    pub fn read(&mut self, file: &Analysis, token: Token, distance: Distance) {
        let (renaming, reader) = (self.renaming, file.tree.reader());
        let (name, here) = (renaming.name, || renaming.place(file, token.start));
        self.may_become_name |= makes_names_of_text(token, &reader);
        match token.kind {
            TokenKind::Glyph('⍎') if distance != Distance::OtherSpace => {
                let doubt = format!("`⍎` on {} runs text, which may name `{name}`.", here());
                renaming.flag(file, token.span(), doubt);
            }
            TokenKind::SystemName => match system_name(&reader.text(token.span()))
                .map(|known| known.name)
            {
                Some("NL") if distance == Distance::Scope && !is_qualified(file, token) => {
                    let doubt = format!("`⎕NL` on {} lists names, perhaps with `{name}`.", here());
                    renaming.flag(file, token.span(), doubt);
                }
                Some("RSI" | "NSI") => self.finds_caller = true,
                _ => {}
            },
            TokenKind::String { .. } | TokenKind::ForeignString { .. } | TokenKind::Command => {
                let text = reader.text(token.span());
                for (start, word) in words(&text).filter(|(_, word)| self.watched.contains(word)) {
                    let start = token.start + start;
                    self.quotations
                        .push((file.clone(), start..start + word.len()));
                    self.may_become_name |= distance == Distance::Scope
                        && (text.trim_matches('\'') == word || text.starts_with("'⍎"));
                }
            }
            _ => {}
        }
    }

    pub fn finish(self) {
        let renaming = self.renaming;
        for (file, span) in self.quotations.iter().filter(|_| self.may_become_name) {
            let word = file.tree.reader().text(span.clone());
            let doubt = renaming.quoted(&word, &renaming.place(file, span.start));
            match word == renaming.name {
                true => renaming.rename_at(file, span.clone(), Some(doubt)),
                false => renaming.flag(file, span.clone(), doubt),
            }
        }
    }
}

impl Renaming<'_> {
    pub(super) fn quoted(&self, word: &str, place: &str) -> String {
        format!("The text on {place} has `{word}`, and may be used as a name.")
    }
}

/// Whether the system function is called in another namespace, as in `ns.⎕NL`.
fn is_qualified(file: &Analysis, system: Token) -> bool {
    let before = |token: Token| file.tree.token_at(token.start.checked_sub(1)?);
    let dot = before(system).filter(|dot| dot.kind == TokenKind::Glyph('.'));
    let qualifier = dot.and_then(before).map(|qualifier| qualifier.kind);
    matches!(
        qualifier,
        Some(TokenKind::Name | TokenKind::Glyph('⍺' | '⍵'))
    )
}
