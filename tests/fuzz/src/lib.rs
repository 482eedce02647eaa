//! What the fuzz targets share: bytes read as APL, so that most mutations stay APL.

use std::sync::Arc;

use aplan_grammar::{FileKind, PRIMITIVES, Source};
use aplan_ide::{Analysis, Settings};

const WORDS: &[&str] = &[
    "⋄",
    "⍝",
    "¯",
    "◊",
    "\u{85}",
    "\u{A0}",
    "\u{FEFF}",
    "“",
    "é",
    "漢",
    "🙂",
    "\u{301}",
    "⎕IO",
    "⎕ML",
    "⎕PP",
    "⎕PW",
    "⎕CT",
    "⎕DIV",
    "⎕FR←1287⋄",
    "⎕UCS",
    "⎕C",
    "⎕A",
    "⎕NULL",
    "⎕NS⍬",
    "1E9",
    "1E308",
    "2147483647",
    "0J1",
    "∘.",
    "\n:If ",
    "\n:Else\n",
    "\n:EndIf\n",
    "\n:End\n",
    "\n:Repeat\n",
    "\n:Until ",
    "\n:AndIf ",
    "\n:For i :In ",
    "\n:Namespace N\n",
    "\n:Section ",
    "\n∇r←f x;t\n",
    "\n∇\n",
];

/// UTF-8 stands for itself, so any source can be a seed. Otherwise each byte past ASCII is a glyph
/// or a word.
pub fn text(bytes: &[u8]) -> String {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    let mut text = String::new();
    for &byte in bytes {
        let index = usize::from(byte & 0x7F);
        match PRIMITIVES.get(index) {
            _ if byte.is_ascii() => text.push(byte.into()),
            Some(primitive) => text.push(primitive.glyph),
            None => text += WORDS[(index - PRIMITIVES.len()) % WORDS.len()],
        }
    }
    text
}

pub fn kind(choice: u8) -> FileKind {
    use FileKind::{AnyApl, Array, Dyalog, Function, Script, Statements};
    [Statements, Array, Function, Script, Dyalog, AnyApl][usize::from(choice) % 6]
}

/// A place in `text`, as far through it as `choice` is through the bytes.
pub fn offset(text: &str, choice: u8) -> usize {
    text.floor_char_boundary(text.len() * usize::from(choice) / 255)
}

pub fn analysis(text: &str, kind: FileKind) -> Analysis {
    let mut settings = Settings::default();
    settings.format.functions = kind == FileKind::Function || kind == FileKind::Script;
    Analysis::finished(&Source::new(text, kind), Arc::new(settings))
}
