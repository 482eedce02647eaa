//! Renames a global in the strings that name it, and flags it in those that may be run. The
//! interpreter runs some at once, as `⍎` does, and others much later, as with `⎕LX`, `⎕TRAP` and the
//! callbacks of events.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{FileKind, Span, Token, TokenKind, Tree, primitive, system_name, unquoted};
use aplan_semantics::{Sought, Symbol, is_quoted_name, makes_names_of_text, visit_parts, words};

use super::{FileModel, Renaming};
use crate::navigation::quoted_names::{is_used_as_name, is_used_as_text};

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
                    let path = code.model.quoted_path(string);
                    let in_code = || {
                        let path = code.model.rooted_path_in(string, span.start)?;
                        is_statement(&text).then_some(path)
                    };
                    let certain = (path.filter(|path| is_used_as_name(code.model, string, path)))
                        .or_else(in_code);
                    let is_local = text.trim_matches('\'') == word
                        && code.model.is_local_at(word, string.start);
                    match certain.as_ref().and_then(|path| path.step_at(span.start)) {
                        Some((_, named)) if named == symbol => {
                            self.rename_at(code.file, span, None)
                        }
                        None if is_local || is_used_as_text(code.model, string) => {}
                        None if strings.may_be_run(string, start) => {
                            self.rename_at(code.file, span, Some(self.quoted(word, &place())));
                        }
                        _ => {}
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

    fn has_runner_in(&self, span: Option<Span>) -> bool {
        is_system_variable_with_code(self.code)
            || span.is_none_or(|span| self.runners.iter().any(|runner| span.contains(runner)))
    }

    pub fn has_runner_in_unit(&self, string: Token) -> bool {
        let file = self.code.model.file;
        self.has_runner_in(file.unit_at(string.start).and_then(|it| file.span_of(it)))
    }

    /// Whether the word at the index `start` of `string` may come to be run as a name. The nearer
    /// the string is to something that runs text, the less it has to look like code.
    pub fn may_be_run(&self, string: Token, start: usize) -> bool {
        let (code, quoted) = (self.code, self.code.names().text(string.span()));
        let is_piece_of_code = || {
            let statement = code.file.tree.path_at(string.start).pop();
            let is_beside_runner = self.has_runner_in(statement.map(|it| it.item.span()));
            may_be_code(code, string)
                || is_beside_runner && is_valid_piece(&String::from_iter(unquoted(&quoted)))
        };
        quoted[..start].ends_with(['.', '⍎'])
            || !matches!(
                string.kind,
                TokenKind::String { .. } | TokenKind::ForeignString { .. }
            )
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

/// Whether a string is more likely code than prose, wherever it is stored or passed. It is if it is
/// a name or starts with `⍎`. It also is if it has no syntax error, and has either a glyph that
/// prose lacks or only names that the project has: `'Handle 0'`, but not `'Handle with care'`.
pub(super) fn reads_as_code(code: FileModel, string: Token) -> bool {
    let quoted = code.names().text(string.span());
    if is_quoted_name(&quoted) || quoted.starts_with("'⍎") {
        return true;
    }
    let text = String::from_iter(unquoted(&quoted));
    // A callback may end with `&`, and a statement may be completed later: `'Handle ',⍕n`.
    (text.contains(is_apl_glyph) || has_only_known_names(code, string, &text))
        && (is_valid(&text) || is_valid(&format!("{text} 0")))
}

/// Whether the `quoted` text is a whole statement and has no plain word beside a space, as prose has.
fn is_statement(quoted: &str) -> bool {
    let text = String::from_iter(unquoted(quoted));
    let has_prose = text
        .split(' ')
        .zip(text.split(' ').skip(1))
        .any(|(one, next)| {
            let is_word = |it: &str| !it.is_empty() && it.chars().all(char::is_alphabetic);
            is_word(one) || is_word(next)
        });
    !has_prose && is_valid(&text)
}

/// Whether `string` may be a piece of code, for a function that it is passed to to run.
pub(crate) fn may_be_code(code: FileModel, string: Token) -> bool {
    let text = String::from_iter(unquoted(&code.names().text(string.span())));
    text.contains(is_apl_glyph)
        || has_only_known_names(code, string, &text) && is_valid_piece(&text)
}

/// Whether `char` is a glyph that prose lacks.
fn is_apl_glyph(char: char) -> bool {
    char == '⋄' || !char.is_ascii() && primitive(char).is_some()
}

/// Whether each word in the `text` of `string` is a name of the project, or of the string's unit.
fn has_only_known_names(code: FileModel, string: Token, text: &str) -> bool {
    let (names, model) = (code.names(), code.model);
    let is_in_unit = |word: &str| {
        let unit = model.file.unit_at(string.start);
        let span = unit.and_then(|unit| model.file.span_of(unit));
        span.is_some_and(|span| !names.mentions(span, Sought::Named(word), 1).is_empty())
    };
    // Every other piece lies between quotes, and so is text even if the whole is code.
    let mut outside_quotes = text.split('\'').step_by(2).flat_map(words);
    outside_quotes
        .all(|(_, word)| model.resolver.knows_name(&model.file.info, word) || is_in_unit(word))
}

/// Whether `text` is a statement. A colon after a word marks a heading, and a leading slash a URL.
fn is_valid(text: &str) -> bool {
    let tree = Tree::parse(text, FileKind::Statements);
    let mut parts = tree
        .root()
        .entry(0)
        .into_iter()
        .flat_map(|item| item.parts().skip(1));
    let is_heading = parts.any(|part| part.kind() == Some(TokenKind::Colon));
    !is_heading && !text.starts_with('/') && tree.errors(1).is_empty()
}

/// Whether other text could make a statement of `text`, as in `⍎'Handle(',x,')'`.
fn is_valid_piece(text: &str) -> bool {
    let bare = text.replace(['(', ')', '[', ']', '{', '}', ';', '\''], " ");
    is_valid(&format!("0 {bare} 0")) && !text.starts_with('/')
}
