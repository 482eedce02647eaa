//! Quick fixes, for the diagnostics where the intended code is clear.

mod brackets;
mod characters;
mod closer;
mod json;
mod json_at_cursor;
mod members;
mod quotes;
mod safe;
mod separators;
mod suggestions;
mod trial;

use std::borrow::Cow;

use aplan_grammar::{Group, Span, spans_touch};

use super::{Action, ActionKind, header};
use crate::data::slips;
use crate::diagnostics::{Fix, ignore, lints};
use crate::editing::format::lines::covering;
use crate::limits::MAX_FIXED_DIAGNOSTICS;
use crate::{Analysis, Code, Diagnostic, TextEdit};
use trial::Trial;

impl From<header::Change> for Fix {
    fn from((title, edit): header::Change) -> Self {
        Self::new(title, [edit])
    }
}

impl Analysis {
    /// The fixes for the diagnostics that touch `span`, or else for those on its lines.
    pub(super) fn fixes(&self, span: Span) -> Vec<Action> {
        let all = self.diagnostics();
        let touching = |span: Span| {
            let touches = |it: &&Diagnostic| spans_touch(&it.span, &span);
            Vec::from_iter(all.iter().filter(touches).take(MAX_FIXED_DIAGNOSTICS))
        };
        let mut near = touching(span.clone());
        if near.is_empty() {
            near = touching(covering(self.tree.text(), span.clone()));
        }
        let (trial, mut found) = (Trial::new(self), Vec::new());
        for diagnostic in near {
            let mut fixes = match diagnostic.code {
                Code::UnclosedBracket => closer::insert(&trial, diagnostic),
                _ => self.fixes_of(diagnostic),
            };
            fixes.extend(self.fix_all(diagnostic.code, &all));
            if let Some(json) = json::rewrite(self, &diagnostic.span).filter(|_| self.is_dyalog()) {
                fixes.iter_mut().for_each(|fix| fix.preferred = false);
                fixes.insert(0, json);
            }
            fixes.retain(|fix| trial.revealed_errors(diagnostic, &fix.edits).is_some());
            found.extend(fixes.into_iter().map(|fix| (fix, Some(diagnostic))));
        }
        if self.is_dyalog() {
            found.extend(json_at_cursor::fix(self, span.start).map(|fix| (fix, None)));
            found.extend(self.display_as_notation(span.start).map(|fix| (fix, None)));
        }
        let mut actions: Vec<Action> = Vec::new();
        for (fix, diagnostic) in found {
            if actions.iter().all(|action| action.edits != fix.edits) {
                actions.push(Action {
                    title: fix.title,
                    kind: ActionKind::Fix,
                    diagnostic: diagnostic.map(|it| (it.code, it.span.clone())),
                    preferred: fix.preferred && diagnostic.is_some(),
                    edits: fix.edits,
                });
            }
        }
        actions
    }

    fn fixes_of(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        if let Some(fixes) = lints::fixes(self, diagnostic) {
            return fixes;
        }
        let span = diagnostic.span.clone();
        let fix = match diagnostic.code {
            Code::MismatchedBracket => brackets::match_opener(self, span),
            Code::UnopenedBracket => Some(brackets::remove(self, span)),
            Code::UnclosedString => return quotes::for_unclosed(self, span),
            Code::ForeignQuotes => quotes::straighten(self, span),
            Code::ForeignCharacter | Code::MalformedNumber => characters::replace(self, span),
            Code::LowMinus => Some(characters::raise_minus(span)),
            Code::ShortRow
            | Code::MisspeltMember
            | Code::MissingMember
            | Code::TextAmongNumbers
            | Code::DecimalComma => {
                return slips::fixes(self, diagnostic);
            }
            Code::MissingSeparator => return separators::for_index_brackets(self, span),
            Code::MisplacedSemicolon => separators::for_semicolons(self, span),
            Code::MemberInBlock => members::parenthesise(self, span),
            Code::InvalidName => members::unquote(self, span),
            Code::ExtraColon => members::separate(self, span),
            Code::UnsafeNotation => self.written_value(span),
            Code::UnusedIgnore => Some(ignore::removal(self, span)),
            Code::StaleOutput => self.sample_update(span),
            Code::UnclosedStructure => suggestions::end_structure(self, diagnostic),
            _ => Fix::suggested(self, diagnostic),
        };
        Vec::from_iter(fix)
    }

    /// Adds the name that `diagnostic` marks to the locals, or removes it from them.
    pub(crate) fn toggled_local(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        Vec::from_iter(header::toggle_local(self, diagnostic.span.start).map(Fix::from))
    }

    pub(crate) fn result_fixes(&self, diagnostic: &Diagnostic) -> Vec<Fix> {
        let changes = header::fix_result(self, diagnostic.span.clone())
            .into_iter()
            .flatten();
        changes
            .map(|change| Fix::from(change).preferred_if(false))
            .collect()
    }

    /// One fix for all the diagnostics with `code`, if that code tends to occur many times.
    fn fix_all(&self, code: Code, all: &[Diagnostic]) -> Option<Fix> {
        let what = match code {
            Code::ForeignQuotes => "quoted texts",
            Code::ForeignCharacter => "characters",
            Code::LowMinus => "minus signs",
            Code::ShortRow => "rows",
            Code::MisspeltMember => "names",
            Code::TextAmongNumbers | Code::DecimalComma => "numbers",
            _ => return None,
        };
        let alike = all.iter().filter(|diagnostic| diagnostic.code == code);
        let fixes = alike.flat_map(|diagnostic| self.fixes_of(diagnostic));
        let mut edits = Vec::from_iter(fixes.filter(|fix| fix.preferred).flat_map(|fix| fix.edits));
        edits.dedup_by(|next, previous| next.span.start < previous.span.end);
        let title = format!("Fix {} such {what}", edits.len());
        (edits.len() > 1).then(|| Fix::new(title, edits).preferred_if(false))
    }

    /// The innermost group that `offset` is inside of.
    fn group_around(&self, offset: usize) -> Option<Group<'_>> {
        Some(self.tree.path_at(offset).pop()?.group)
    }

    pub(crate) fn source(&self, span: Span) -> Cow<'_, str> {
        self.tree.reader().text(span)
    }

    fn chars_before(&self, offset: usize) -> impl Iterator<Item = char> {
        let text = self.tree.text();
        text.chars_at(text.byte_to_char(offset)).reversed()
    }

    fn chars_from(&self, offset: usize) -> impl Iterator<Item = char> {
        let text = self.tree.text();
        text.chars_at(text.byte_to_char(offset))
    }
}

/// The edits that replace the brackets of a closed group.
fn rebracket(group: Group, opener: &str, closer: &str) -> [TextEdit; 2] {
    let (outer, inner) = (group.span(), group.inner());
    [
        TextEdit::new(outer.start..inner.start, opener),
        TextEdit::new(inner.end..outer.end, closer),
    ]
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn a_fix_is_offered_anywhere_on_its_line() {
        check("Insert", "m←[1 2 ⋄ 3$0 4\nn←1", "m←[1 2 ⋄ 3 4]\nn←1");
        check_not_offered("Insert", "m←[1 2 ⋄ 3 4\nn←$01");
    }

    #[test]
    fn slips_of_one_kind_are_fixed_together() {
        check("Fix 3 such", "($0“a” ⋄ \"bc\"\n‘d’)", "('a' ⋄ 'bc'\n'd')");
        check_not_offered("Fix ", "($0“a” ⋄ 1)");
    }
}
