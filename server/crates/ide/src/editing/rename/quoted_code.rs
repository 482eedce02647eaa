//! Renames a global in the strings that name it, and flags it in those that may be run. The
//! interpreter runs some at once, as `⍎` does, and others much later, as with `⎕LX`, `⎕TRAP` and the
//! callbacks of events.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Span, Token, TokenKind, system_name, unquoted};
use aplan_semantics::{PathStart, Symbol, is_quoted_name, makes_names_of_text, visit_parts, words};

use super::other_holders::is_other_namespace;
use super::prose::{
    has_sentence, is_in_comment, is_statement, is_valid_piece, may_be_code, reads_as_code,
};
use super::string_uses::{is_joined, is_used_as_text};
use super::unresolved::are_related;
use super::{FileModel, Renaming};
use crate::navigation::quoted_names::is_used_as_name;

/// What a word in a string has to do with the renamed global, whose name it spells.
enum Quotation {
    Certain,
    Possible,
    Unrelated,
}

impl Renaming<'_> {
    /// Renames `symbol`, which is in the namespace `holder`, in the strings of a file.
    pub(super) fn rename_in_strings(&self, code: FileModel, symbol: &Symbol, holder: &Symbol) {
        let strings = Strings::of(code);
        for &string in &strings.all {
            let text = code.names().text(string.span());
            let place = || self.place(code.file, string.start);
            // A string that has the new name already, as in `⎕EX'New'`, would reach this global.
            let would_reach = || {
                code.model.space_at(string.start).as_ref() == Some(holder)
                    && strings.has_runner_in_unit(string)
                    && is_quoted_name(&text)
            };
            for (start, word) in words(&text) {
                let span = string.start + start..string.start + start + word.len();
                if word == self.name {
                    match strings.quotation(string, start, symbol) {
                        Quotation::Certain => self.rename_at(code.file, span, None),
                        Quotation::Possible => {
                            self.rename_at(code.file, span, Some(self.quoted(word, &place())));
                        }
                        Quotation::Unrelated => {}
                    }
                } else if Some(word) == self.new && would_reach() {
                    self.flag(code.file, span, self.quoted(word, &place()));
                }
            }
            if self.is_long_prefix(&text) && strings.has_runner_in_unit(string) {
                self.doubt_prefix(code, string);
            }
        }
    }
}

/// The strings of one file, and the places where it turns text into names.
pub(crate) struct Strings<'c, 't> {
    code: FileModel<'c, 't>,
    pub all: Vec<Token>,
    runners: Vec<usize>,
}

impl<'c, 't> Strings<'c, 't> {
    pub fn of(code: FileModel<'c, 't>) -> Self {
        let (names, mut all, mut runners) = (code.names(), Vec::new(), Vec::new());
        let _ = visit_parts::<()>(
            names.tree.root(),
            &names.whole(),
            None,
            &mut |_, _, part| {
                use TokenKind::{Command, ForeignString, String, UnclosedString};
                if let Some(token) = part.token() {
                    let is_text = matches!(
                        token.kind,
                        String { .. } | ForeignString { .. } | UnclosedString | Command
                    );
                    all.extend(is_text.then_some(token));
                    runners
                        .extend(makes_names_of_text(token, &names.reader).then_some(token.start));
                }
                Continue(())
            },
        );
        Self { code, all, runners }
    }

    /// Whether the word at the index `start` of `string` stands for `symbol`.
    fn quotation(&self, string: Token, start: usize, symbol: &Symbol) -> Quotation {
        let (code, model, offset) = (self.code, self.code.model, string.start + start);
        let quoted = code.names().text(string.span());
        let (whole, rooted) = (
            model.quoted_path(string),
            model.rooted_path_in(string, offset),
        );
        let is_certain = match &whole {
            Some(path) => is_used_as_name(model, string, path),
            None => rooted.is_some() && is_statement(code, string),
        };
        let path = whole.or(rooted);
        let named = (path.as_ref()).and_then(|path| Some((&path.step_at(offset)?.1, path.start)));
        let is_local = || {
            quoted.trim_matches('\'') == symbol.name()
                && model.is_local_at(symbol.name(), string.start)
        };
        let has_other_qualifier = || {
            let before = quoted[..start].strip_suffix('.').unwrap_or_default();
            let qualifier = words(before).last().filter(|(_, it)| before.ends_with(it));
            qualifier.is_some_and(|(_, it)| is_other_namespace(code, offset, it, symbol))
        };
        // An override is renamed with its base, if the user confirms that.
        let is_apart = |named: &Symbol| {
            (named.holder().zip(symbol.holder()))
                .is_some_and(|(one, other)| !are_related(&model.resolver, &one, &other))
        };
        match named {
            Some((named, _)) if is_certain && named == symbol => Quotation::Certain,
            Some(_) if is_certain => Quotation::Unrelated,
            Some((named, PathStart::Root)) if named != symbol => Quotation::Unrelated,
            Some((named, PathStart::Own)) if is_apart(named) && !self.may_run_elsewhere(string) => {
                Quotation::Unrelated
            }
            _ if is_local() || is_used_as_text(code, string) || has_other_qualifier() => {
                Quotation::Unrelated
            }
            _ if self.may_be_run(string, start) => Quotation::Possible,
            _ => Quotation::Unrelated,
        }
    }

    /// Whether the unit of `string` may run text in another namespace, as `ns⍎` and `ns.⎕NC` do.
    fn may_run_elsewhere(&self, string: Token) -> bool {
        let unit = self.code.model.file.unit_span_at(string.start);
        let tree = &self.code.file.tree;
        let is = |offset: usize, glyph| {
            (tree.token_at(offset)).is_some_and(|it| it.kind == TokenKind::Glyph(glyph))
        };
        (self.runners.iter())
            .filter(|runner| unit.as_ref().is_none_or(|unit| unit.contains(runner)))
            .any(|&runner| is(runner, '⍎') || is(runner.saturating_sub(1), '.'))
    }

    fn has_runner_in(&self, span: Option<Span>) -> bool {
        is_system_variable_with_code(self.code)
            || span.is_none_or(|span| self.runners.iter().any(|runner| span.contains(runner)))
    }

    pub fn has_runner_in_unit(&self, string: Token) -> bool {
        self.has_runner_in(self.code.model.file.unit_span_at(string.start))
    }

    /// Whether the word at the index `start` of `string` may come to be run as a name. The nearer
    /// the string is to something that runs text, the less it has to look like code.
    pub fn may_be_run(&self, string: Token, start: usize) -> bool {
        let (code, quoted) = (self.code, self.code.names().text(string.span()));
        let statement = code.file.tree.path_at(string.start).pop();
        let is_beside_runner = self.has_runner_in(statement.map(|it| it.item.span()));
        let is_piece_of_code = || match is_beside_runner {
            true => {
                may_be_code(code, string) || is_valid_piece(&String::from_iter(unquoted(&quoted)))
            }
            false => may_be_code(code, string) && is_joined(code, string),
        };
        match string.kind {
            TokenKind::String { .. } | TokenKind::ForeignString { .. } => {}
            _ => return true,
        }
        // A table in JSON has names beside its sentences, as in `{"Name":"Break","Desc":"…"}`.
        let is_json_value = quoted[..start].ends_with(":\"");
        let is_prose = || !is_beside_runner && !is_json_value && has_sentence(code, string);
        if is_in_comment(&quoted, start) || is_prose() {
            return false;
        }
        quoted[..start].ends_with(['.', '⍎'])
            || reads_as_code(code, string)
            || self.has_runner_in_unit(string) && is_piece_of_code()
    }
}

/// Whether the file holds the value of a system variable that names code, as `⎕LX.apla` does.
fn is_system_variable_with_code(code: FileModel) -> bool {
    let file_name = code.model.file.info.path.file_name().unwrap_or_default();
    let file_name = file_name.to_string_lossy();
    let variable = file_name
        .strip_prefix('⎕')
        .and_then(|it| it.split('.').next());
    (variable.and_then(system_name)).is_some_and(|known| known.takes_names)
}
