//! `⍺`, `⍵`, `∇` and their doubles: which dfn they belong to.

use aplan_grammar::{Class, ContentFlags, Group, Item, Role, Span, TokenKind, class_of_dfn};
use aplan_semantics::Action;

use super::source::is_comment;
use crate::limits::MAX_DFN_ASSIGNMENTS;
use crate::preview::markup::Markup;
use crate::{Analysis, Hover};

impl Analysis {
    pub(super) fn dfn_word_hover(&self, offset: usize) -> Option<Hover> {
        let token = self.tree.token_at(offset).filter(|it| offset < it.end)?;
        let mut groups = self.tree.path_at(offset).into_iter().map(|step| step.group);
        let function = groups.rfind(|group| matches!(group.role(), Role::Dfn | Role::Tradfn))?;
        let dfn = Some(function).filter(|group| group.role() == Role::Dfn)?;
        let role = match token.kind {
            TokenKind::Glyph('⍺') => "left argument of",
            TokenKind::Glyph('⍵') => "right argument of",
            TokenKind::Doubled('⍺') => "left operand of",
            TokenKind::Doubled('⍵') => "right operand of",
            TokenKind::Glyph('∇') if class_of_dfn(dfn) == Class::Function => "recursive call of",
            TokenKind::Glyph('∇') => "recursive call, with the same operands, of",
            TokenKind::Doubled('∇') => "recursive use, with new operands, of",
            _ => return None,
        };
        let (word, mut markup) = (self.tree.reader().text(token.span()), Markup::default());
        markup
            .line()
            .code(&word)
            .prose(&format!(" · {role} {}", self.title_of_dfn(dfn)));
        let start = self
            .name_of_dfn(dfn)
            .map_or(dfn.span().start, |name| name.start);
        let mut lines = self.opening_lines(start);
        let default = default_left(dfn)
            .filter(|_| word == "⍺")
            .map(|it| it.span().start);
        if let Some(default) = default {
            markup.text(&format!(
                ", with a default on line {}",
                self.line_of(default) + 1
            ));
        }
        lines.retain(|line| !is_comment(line) || line.contains(&*word));
        let is_elsewhere = |offset: &usize| self.line_of(*offset) != self.line_of(start);
        lines.extend(
            default
                .filter(is_elsewhere)
                .map(|it| self.quote_line_at(it)),
        );
        if lines.len() > 1 || is_elsewhere(&offset) {
            markup.block(&lines);
        }
        Some(markup.finish(token.span()))
    }

    /// `` `Sum` ``, or `the dfn on line 3`.
    pub(super) fn title_of_dfn(&self, dfn: Group) -> String {
        let root = self.tree.root();
        let is_file =
            root.entry_count() == 1 && root.entry(0).is_some_and(|it| it.span() == dfn.span());
        match self.name_of_dfn(dfn) {
            Some(name) => format!("`{}`", self.tree.reader().text(name)),
            None if is_file && !self.file_name.is_empty() => format!("`{}`", self.file_name),
            None => format!("the dfn on line {}", self.line_of(dfn.span().start) + 1),
        }
    }

    /// The name that `dfn` alone is assigned to, or its key in a namespace.
    fn name_of_dfn(&self, dfn: Group) -> Option<Span> {
        let path = self.tree.path_at(dfn.inner().start);
        let outer = path
            .iter()
            .position(|step| step.group.span() == dfn.span() && step.group.role() == Role::Dfn)?;
        let parts = path.get(outer.checked_sub(1)?)?.item.parts();
        let name = parts.clone().nth(parts.len().checked_sub(3)?)?.token()?;
        let mention = self.names().mention_at(name.start)?;
        (mention.value?.span() == dfn.span()).then(|| name.span())
    }
}

/// The statement `⍺←…` of `dfn`.
fn default_left(dfn: Group<'_>) -> Option<Item<'_>> {
    let mut assignments = dfn
        .items()
        .holding(ContentFlags::ASSIGNMENT)
        .take(MAX_DFN_ASSIGNMENTS);
    assignments.find(|item| matches!(Action::in_dfn(*item), Action::DefaultLeft(_)))
}
