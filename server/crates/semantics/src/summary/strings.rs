//! What a unit's strings and system functions may do to names.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Item, Part, Span, TokenKind};

use super::flags::UnitFlags;
use crate::{Names, is_quoted_name, makes_names_of_text, visit_parts, words};

/// How many parts of a statement are searched for the arguments of `⎕NA` or `⎕CY`.
const MAX_PARTS: usize = 64;

/// The words in strings that may be names. A string that is just a name always counts, and so does
/// the function in a declaration for `⎕NA`. Other strings count only if the unit has `⍎` or a
/// system function that takes names.
pub(super) fn quoted_words(names: &Names, span: &Span, flags: &mut UnitFlags) -> Vec<String> {
    let (mut strings, mut makes_names) = (Vec::new(), false);
    let _ = visit_parts::<()>(names.tree.root(), span, None, &mut |_, item, part| {
        if let Some(token) = part.token() {
            makes_names |= makes_names_of_text(token, &names.reader);
            flags.executes |= part.is('⍎');
            if matches!(token.kind, TokenKind::SystemName | TokenKind::Command) {
                note_imports(&names.text(token.span()), item, part, names, flags);
            }
            if matches!(token.kind, TokenKind::String { .. } | TokenKind::Command) {
                strings.push(names.text(token.span()));
            }
        }
        Continue(())
    });
    let mut found = Vec::new();
    for string in &strings {
        match makes_names || is_quoted_name(string) {
            true => found.extend(words(string).map(|(_, word)| word.to_owned())),
            false => found.extend(external_function(string).map(str::to_owned)),
        }
    }
    found
}

/// The `Ping` of `'I4 net.so|Ping I4'`.
fn external_function(string: &str) -> Option<&str> {
    let (_, after_bar) = string.split_once('|')?;
    let (offset, name) = words(after_bar).next()?;
    (offset == 0).then_some(name)
}

/// Notes whether `word`, the text of `part`, brings in names that `item` does not spell out.
fn note_imports(word: &str, item: Item, part: Part, names: &Names, flags: &mut UnitFlags) {
    let is = |name: &str| name.eq_ignore_ascii_case(word);
    let is_string = |part: &Part| matches!(part.kind(), Some(TokenKind::String { .. }));
    let parts = || item.parts().take(MAX_PARTS);
    let has_names_on_left =
        || parts().any(|left| left.span().end <= part.span().start && is_string(&left));
    let has_declaration = || {
        let mut strings = parts().filter(is_string);
        strings.any(|string| external_function(&names.text(string.span())).is_some())
    };
    let copies_workspace = || {
        let mut words = word.split_whitespace();
        let command = words.next().unwrap_or_default();
        [")COPY", ")PCOPY"]
            .iter()
            .any(|it| it.eq_ignore_ascii_case(command))
            && words.count() == 1
    };
    flags.uses_dotnet |= is("⎕USING");
    flags.imports_unseen_names |= is("⎕NA") && !has_names_on_left() && !has_declaration()
        || is("⎕CY") && !has_names_on_left()
        || copies_workspace();
}
