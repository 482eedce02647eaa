//! Name mangling: the key `first name` is the member `⍙first⍙32⍙name`.

use aplan_grammar::{is_name, is_name_char};

const MARK: char = '⍙';

pub fn mangled(key: &str) -> String {
    if is_name(key) && !key.starts_with(MARK) {
        return key.into();
    }
    let mut name = String::from(MARK);
    for char in key.chars() {
        match is_name_char(char) && char != MARK {
            true => name.push(char),
            false => name += &format!("{MARK}{}{MARK}", u32::from(char)),
        }
    }
    name
}

/// A name that no key is mangled to stays as it is.
pub fn demangled(name: &str) -> String {
    let key = name.strip_prefix(MARK).and_then(|rest| {
        let pieces = rest.split(MARK).enumerate();
        let piece = |(index, piece): (usize, &str)| match index % 2 {
            0 => Some(piece.to_owned()),
            _ => char::from_u32(piece.parse().ok()?).map(String::from),
        };
        pieces.map(piece).collect::<Option<String>>()
    });
    (key.filter(|key| mangled(key) == name)).unwrap_or_else(|| name.into())
}
