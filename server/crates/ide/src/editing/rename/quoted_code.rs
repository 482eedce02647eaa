//! Flags a global's name in the strings that may be run. The interpreter runs some at once, as `⍎`
//! does, and others much later, as with `⎕LX`, `⎕TRAP` and the callbacks of events.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{FileKind, Token, TokenKind, Tree, primitive, system_name, unquoted};
use aplan_semantics::{Sought, Symbol, is_quoted_name, makes_names_of_text, visit_parts, words};

use super::{FileModel, Renaming};

/// The shortest string that is flagged as a possible start of the name. Shorter ones match too
/// often.
pub(super) const SHORTEST_PREFIX: usize = 4;

impl Renaming<'_> {
    /// Flags the name in each string that reads as code, or is in a unit that turns text into
    /// names. `holder` is the namespace that has the name.
    pub(super) fn doubt_strings(&self, code: FileModel, holder: &Symbol) {
        let (names, name) = (code.names(), self.name);
        let (mut strings, mut runners) = (Vec::new(), Vec::new());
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
                    strings.extend(is_text.then_some(token));
                    runners
                        .extend(makes_names_of_text(token, &names.reader).then_some(token.start));
                }
                Continue(())
            },
        );
        let is_all_code = is_system_variable_with_code(code);
        for string in strings {
            let text = names.text(string.span());
            let is_beside_runner = || {
                let file = code.model.file;
                let unit = file.unit_at(string.start).and_then(|it| file.span_of(it));
                is_all_code
                    || unit.is_none_or(|span| runners.iter().any(|runner| span.contains(runner)))
            };
            let place = || self.place(code.file, string.start);
            let is_code = |start: usize| {
                text[..start].ends_with(['.', '⍎'])
                    || string.kind == TokenKind::UnclosedString
                    || is_beside_runner()
                    || reads_as_code(code, string)
            };
            // A string that has the new name already, as in `⎕EX'New'`, would reach this global.
            let would_reach = || {
                code.model.space_at(string.start).as_ref() == Some(holder)
                    && is_beside_runner()
                    && is_quoted_name(&text)
            };
            for (start, word) in words(&text) {
                let span = string.start + start..string.start + start + word.len();
                if word == name && is_code(start) {
                    self.rename_at(code.file, span, Some(self.quoted(word, &place())));
                } else if Some(word) == self.new && would_reach() {
                    self.flag(code.file, span, self.quoted(word, &place()));
                }
            }
            let start = text.trim_matches('\'');
            if start.chars().count() >= SHORTEST_PREFIX
                && start != name
                && name.starts_with(start)
                && is_beside_runner()
            {
                let doubt = format!("The text on {} may become the start of `{name}`.", place());
                self.flag(code.file, string.span(), doubt);
            }
        }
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
    let (names, model) = (code.names(), code.model);
    let quoted = names.text(string.span());
    if is_quoted_name(&quoted) || quoted.starts_with("'⍎") {
        return true;
    }
    let text = String::from_iter(unquoted(&quoted));
    let is_known = |word: &str| {
        let is_in_unit = || {
            let unit = model.file.unit_at(string.start);
            let span = unit.and_then(|unit| model.file.span_of(unit));
            span.is_some_and(|span| !names.mentions(span, Sought::Named(word), 1).is_empty())
        };
        model.resolver.knows_name(&model.file.info, word) || is_in_unit()
    };
    let is_apl_glyph = |char: char| char == '⋄' || !char.is_ascii() && primitive(char).is_some();
    // Every other piece lies between quotes, and so is text even if the whole is code.
    let mut outside_quotes = text.split('\'').step_by(2).flat_map(words);
    if !text.contains(is_apl_glyph) && !outside_quotes.all(|(_, word)| is_known(word)) {
        return false;
    }
    // A callback may end with `&`, and a statement may be completed later: `'Handle ',⍕n`.
    let is_valid = |text: &str| {
        let tree = Tree::parse(text, FileKind::Statements);
        let is_labelled = (tree.root().entry(0)).is_some_and(|item| item.labelled().0.is_some());
        !is_labelled && tree.errors(1).is_empty()
    };
    is_valid(&text) || is_valid(&format!("{text} 0"))
}
