//! A system name or a control word: its syntax, what it does, and Dyalog's page on it.

use aplan_grammar::{Control, Manual, Role, Span, TokenKind, manual_of_second_word, system_name};

use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

impl Analysis {
    pub(super) fn word_hover(&self, offset: usize) -> Option<Hover> {
        let (manual, span) = self
            .system_name_at(offset)
            .or_else(|| self.control_word_at(offset))?;
        let mut markup = Markup::default();
        add_manual(&mut markup, &self.tree.reader().text(span.clone()), &manual);
        Some(markup.finish(span))
    }

    fn system_name_at(&self, offset: usize) -> Option<(Manual, Span)> {
        let token = self
            .tree
            .token_at(offset)
            .filter(|token| token.kind == TokenKind::SystemName)?;
        Some((
            system_name(&self.tree.reader().text(token.span()))?.manual(),
            token.span(),
        ))
    }

    fn control_word_at(&self, offset: usize) -> Option<(Manual, Span)> {
        let (step, reader) = (self.tree.path_at(offset).pop()?, self.tree.reader());
        let has_statements = matches!(step.group.role(), Role::File | Role::Tradfn);
        let control = Control::of(step.item, &reader).filter(|_| has_statements)?;
        let touches = |span: &Span| (span.start..=span.end).contains(&offset);
        if touches(&control.word) {
            return Some((control.keyword.manual(), control.word));
        }
        let word = control.second_word(&reader)?;
        let span = Some(word.start - 1..word.end).filter(touches)?;
        Some((manual_of_second_word(&reader.text(word.span()))?, span))
    }
}

pub(super) fn add_manual(markup: &mut Markup, word: &str, manual: &Manual) {
    markup.line().code(word).text(" · ").prose(&manual.summary);
    markup.block(&Vec::from_iter(manual.syntax.lines().map(String::from)));
    markup
        .line()
        .link("Dyalog's documentation", &manual.address);
}
