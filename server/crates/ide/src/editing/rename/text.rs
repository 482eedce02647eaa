//! `⍎` and some system functions make names of text, which no rename can follow.

use aplan_grammar::{Token, TokenKind, is_name_char, system_name};

use super::reach::Distance;
use super::{Renaming, Verdict, place};
use crate::navigation::names::Names;

/// What the strings and system functions of the code that may run have shown so far.
pub(super) struct Text<'r, 't> {
    renaming: &'r Renaming<'r, 't>,
    /// No string may have these as words, if any string may become a name.
    watched: &'r [&'r str],
    /// Why the first string that has one is in the way.
    quotation: Option<String>,
    pub may_become_name: bool,
    /// Whether some function finds its caller's namespace.
    pub finds_caller: bool,
}

impl<'r, 't> Text<'r, 't> {
    pub fn new(renaming: &'r Renaming<'r, 't>, watched: &'r [&'r str]) -> Self {
        Self {
            renaming,
            watched,
            quotation: None,
            may_become_name: false,
            finds_caller: false,
        }
    }

    pub fn read(&mut self, names: &Names, token: Token, distance: Distance) -> Verdict {
        let (own, name) = (self.renaming.names.analysis, self.renaming.address.name());
        let here = || place(own, names.analysis, token.start);
        match token.kind {
            TokenKind::Glyph('⍎') if distance == Distance::OtherSpace => {
                self.may_become_name = true
            }
            TokenKind::Glyph('⍎') => {
                return Err(format!(
                    "`⍎` on {} runs text, which may name `{name}`.",
                    here()
                ));
            }
            TokenKind::SystemName => {
                let system = names
                    .text(token.span())
                    .replace('⎕', "")
                    .to_ascii_uppercase();
                if distance == Distance::Scope && system == "NL" && !is_of_another(names, token) {
                    return Err(format!(
                        "`⎕NL` on {} lists names, perhaps with `{name}`.",
                        here()
                    ));
                }
                self.may_become_name |= system_name(&system).is_some_and(|known| known.takes_names);
                self.finds_caller |= system == "RSI" || system == "NSI";
            }
            TokenKind::String { .. } | TokenKind::ForeignString { .. } | TokenKind::Command => {
                let text = names.text(token.span());
                let mut words = text.split(|char| !is_name_char(char));
                if let Some(word) = words.find(|word| self.watched.contains(word)) {
                    self.quotation.get_or_insert_with(|| {
                        format!(
                            "The text on {} has `{word}`, and may be used as a name.",
                            here()
                        )
                    });
                    let is_whole = distance == Distance::Scope && text.trim_matches('\'') == word;
                    self.may_become_name |= is_whole || token.kind == TokenKind::Command;
                }
            }
            _ => {}
        }
        Ok(())
    }

    pub fn verdict(self) -> Verdict {
        let quotation = self.quotation.filter(|_| self.may_become_name);
        quotation.map_or(Ok(()), Err)
    }
}

/// Whether a name or an argument, and a dot, stand before the system function: `ns.⎕NL`.
fn is_of_another(names: &Names, system: Token) -> bool {
    let before = |token: Token| names.analysis.tree.token_at(token.start.checked_sub(1)?);
    let dot = before(system).filter(|dot| dot.kind == TokenKind::Glyph('.'));
    let qualifier = dot.and_then(before).map(|qualifier| qualifier.kind);
    matches!(
        qualifier,
        Some(TokenKind::Name | TokenKind::Glyph('⍺' | '⍵'))
    )
}
