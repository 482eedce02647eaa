//! `⍎` and some system functions make names of text, which no rename can follow.

use aplan_grammar::{Span, Token, TokenKind, system_name};
use aplan_semantics::{makes_names_of_text, words};

use super::Renaming;
use super::reach::Distance;
use crate::Analysis;

/// What the strings and system functions of the code that may run have shown so far.
pub(super) struct Text<'r> {
    renaming: &'r Renaming<'r>,
    /// These words in a string are in doubt, if any string may become a name.
    watched: &'r [&'r str],
    quotations: Vec<(Analysis, Span)>,
    pub may_become_name: bool,
    /// Whether some function finds its caller's namespace.
    pub finds_caller: bool,
}

impl<'r> Text<'r> {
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
                renaming.notice(file, token.span(), doubt);
            }
            TokenKind::SystemName => match system_name(&reader.text(token.span()))
                .map(|known| known.name)
            {
                Some("NL") if distance == Distance::Scope && !is_of_another(file, token) => {
                    let doubt = format!("`⎕NL` on {} lists names, perhaps with `{name}`.", here());
                    renaming.notice(file, token.span(), doubt);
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
                    self.may_become_name |=
                        distance == Distance::Scope && text.trim_matches('\'') == word;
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
                true => renaming.change(file, span.clone(), Some(doubt)),
                false => renaming.notice(file, span.clone(), doubt),
            }
        }
    }
}

impl Renaming<'_> {
    pub(super) fn quoted(&self, word: &str, place: &str) -> String {
        format!("The text on {place} has `{word}`, and may be used as a name.")
    }
}

/// Whether a name or an argument, and a dot, stand before the system function: `ns.⎕NL`.
fn is_of_another(file: &Analysis, system: Token) -> bool {
    let before = |token: Token| file.tree.token_at(token.start.checked_sub(1)?);
    let dot = before(system).filter(|dot| dot.kind == TokenKind::Glyph('.'));
    let qualifier = dot.and_then(before).map(|qualifier| qualifier.kind);
    matches!(
        qualifier,
        Some(TokenKind::Name | TokenKind::Glyph('⍺' | '⍵'))
    )
}
