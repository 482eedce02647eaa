//! Tells code from prose by the text of a string.

use aplan_grammar::{FileKind, Token, TokenKind, Tree, primitive, unquoted};
use aplan_semantics::{Sought, Strength, is_quoted_name, words};

use super::FileModel;

/// So many words in a row that are no names make a sentence.
const MIN_SENTENCE_WORDS: usize = 3;

/// A slash starts a URL, and an ampersand marks the key of a menu item.
const NEVER_FIRST: [char; 2] = ['/', '&'];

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

/// Whether `string` is a whole statement, and could not be a phrase as `'Now call #.Start'` could.
pub(super) fn is_statement(code: FileModel, string: Token) -> bool {
    let text = text_of(code, string);
    let may_be_phrase = match text.contains(is_apl_glyph) {
        true => has_sentence(code, string),
        false => text.contains(' ') && text.split(' ').any(is_plain_word),
    };
    !may_be_phrase && is_valid(&text)
}

/// Whether `string` has a run of plain words, several of which are no names of the project.
pub(super) fn has_sentence(code: FileModel, string: Token) -> bool {
    let text = text_of(code, string);
    let without_comment = text.split('⍝').next().unwrap_or_default();
    outside_quotes(without_comment).any(|piece| {
        let trimmed = piece
            .split(' ')
            .map(|word| word.trim_end_matches(['.', ',', ':', ';']));
        let all = Vec::from_iter(trimmed);
        all.split(|word| !is_plain_word(word)).any(|run| {
            let unknown = run.iter().filter(|word| !is_known(code, string, word));
            unknown.count() >= MIN_SENTENCE_WORDS
        })
    })
}

/// Whether the index `start` of the `quoted` text would be in a comment if the text were run.
pub(super) fn is_in_comment(quoted: &str, start: usize) -> bool {
    // A quote of the text is doubled in the string.
    (quoted[..start].split("''").step_by(2)).any(|piece| piece.contains('⍝'))
}

/// The characters that `string` stands for.
fn text_of(code: FileModel, string: Token) -> String {
    unquoted(&code.names().text(string.span())).collect()
}

fn is_plain_word(word: &str) -> bool {
    !word.is_empty() && word.chars().all(char::is_alphabetic)
}

/// Every other piece lies between quotes, and so is text even if the whole is code.
fn outside_quotes(text: &str) -> impl Iterator<Item = &str> {
    text.split('\'').step_by(2)
}

/// Whether `string` may be a piece of code, for a function that it is passed to to run.
pub(crate) fn may_be_code(code: FileModel, string: Token) -> bool {
    let text = text_of(code, string);
    text.contains(is_apl_glyph)
        || has_only_known_names(code, string, &text) && is_valid_piece(&text)
}

/// Whether `char` is a glyph that prose lacks.
fn is_apl_glyph(char: char) -> bool {
    char == '⋄' || !char.is_ascii() && primitive(char).is_some()
}

/// Whether each word in the `text` of `string` is a name, and the last ends no exclamation, as in
/// `'Create!'`.
fn has_only_known_names(code: FileModel, string: Token, text: &str) -> bool {
    let ends_sentence =
        (text.strip_suffix(['!', '?'])).is_some_and(|rest| rest.ends_with(char::is_alphabetic));
    let is_name = |piece: &str, start: usize, word: &str| match piece[..start].ends_with('.') {
        true => code.model.resolver.knows_name(&code.model.file.info, word),
        false => is_known(code, string, word),
    };
    !ends_sentence
        && outside_quotes(text)
            .all(|piece| words(piece).all(|(start, word)| is_name(piece, start, word)))
}

/// Whether `word` is a name in the unit of `string`, a global that its namespace sees, or any
/// function or namespace. The variables of other namespaces are mostly everyday words.
fn is_known(code: FileModel, string: Token, word: &str) -> bool {
    let (names, model) = (code.names(), code.model);
    let is_in_unit = || {
        let span = model.file.unit_span_at(string.start);
        span.is_some_and(|span| !names.mentions(span, Sought::Named(word), 1).is_empty())
    };
    let is_function_or_space = model.at(string.start, |origin| {
        let mut declared = model.resolver.declared_in_project(origin, word);
        declared.any(|it| it.strength() == Strength::Defined && it.kind().is_code())
            || !model.resolver.spaces_named(origin, word).is_empty()
    });
    is_function_or_space
        || (model.global_named(word, string.start)).is_some_and(|it| it.is_defined)
        || is_in_unit()
}

/// Whether `text` is a statement. A colon after a word marks a heading.
fn is_valid(text: &str) -> bool {
    let tree = Tree::parse(text, FileKind::Statements);
    let mut parts = tree
        .root()
        .entry(0)
        .into_iter()
        .flat_map(|item| item.parts().skip(1));
    let is_heading = parts.any(|part| part.kind() == Some(TokenKind::Colon));
    !is_heading && !text.starts_with(NEVER_FIRST) && tree.errors(1).is_empty()
}

/// Whether other text could make a statement of `text`, as in `⍎'Handle(',x,')'`.
pub(super) fn is_valid_piece(text: &str) -> bool {
    let bare = text.replace(['(', ')', '[', ']', '{', '}', ';', '\''], " ");
    is_valid(&format!("0 {bare} 0")) && !text.starts_with(NEVER_FIRST)
}
