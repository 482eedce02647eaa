//! Names in strings, which `⍎` and some system functions turn into mentions.

use aplan_grammar::{Reader, Token, TokenKind, is_name, is_name_char, split_numbers, system_name};

/// Whether `token` is `⍎`, a command, or a system function that takes names or code as text.
pub fn makes_names_of_text(token: Token, reader: &Reader) -> bool {
    match token.kind {
        TokenKind::Glyph('⍎') | TokenKind::Command => true,
        TokenKind::SystemName => system_name(&reader.text(token.span()))
            .is_some_and(|known| known.takes_names || known.intrudes),
        _ => false,
    }
}

/// Whether a string, with its quotes, is a name or a dotted path and nothing else.
pub fn is_quoted_name(string: &str) -> bool {
    let is_step = |step: &str| is_name(step) || matches!(step, "#" | "##" | "⎕SE" | "");
    string
        .trim_matches(['\'', '⍎', '→'])
        .split('.')
        .all(is_step)
}

/// What could be names in `text`, each with its offset. `2x` has the name `x`, and `⎕IO` has none.
pub fn words(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let offset = move |word: &str| word.as_ptr().addr() - text.as_ptr().addr();
    let words = text.split(|char| !is_name_char(char)).map(|word| {
        let number = split_numbers(word).next();
        &word[number.map_or(0, |(_, number)| number.len())..]
    });
    (words.map(move |word| (offset(word), word)))
        .filter(|(start, word)| is_name(word) && !text[..*start].ends_with('⎕'))
}
