//! Mends text that an editor can hold but JSON cannot carry. Each replacement is as wide as what it
//! replaces, so the positions of later edits stay right.

/// `body` with U+001A for each byte that is not UTF-8, and U+FFFD for each lone surrogate.
pub(super) fn repaired(body: Vec<u8>) -> Vec<u8> {
    let mut text = Vec::with_capacity(body.len());
    for chunk in body.utf8_chunks() {
        text.extend(chunk.valid().as_bytes());
        text.extend(br"\u001a".repeat(chunk.invalid().len()));
    }
    let mut at = 0;
    while at < text.len() {
        at += match (escaped_unit(&text, at), escaped_unit(&text, at + 6)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                text[at..at + 6].copy_from_slice(br"\ufffd");
                6
            }
            _ if text[at] == b'\\' => 2,
            _ => 1,
        };
    }
    text
}

/// The UTF-16 code unit, if a `\uXXXX` escape starts `at`.
fn escaped_unit(text: &[u8], at: usize) -> Option<u16> {
    let digits = text.get(at..at + 6)?.strip_prefix(br"\u")?;
    u16::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
}
