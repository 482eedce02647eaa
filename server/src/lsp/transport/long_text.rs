//! Reads the `text` of a long message into a rope, piece by piece as it arrives.
//!
//! So an opened document is decoded while the editor is still sending it, and is never in memory
//! twice. The rest of the message is left as JSON, with an empty string in the place of the text.

use std::io::{self, BufRead, Read, Take};

use memchr::{memchr_iter, memmem};
use ropey::{Rope, RopeBuilder};

use super::repair::repaired;

/// A text is taken out of a longer message, if it starts within so many bytes.
const HEAD_BYTES: u64 = 16 << 10;

pub(super) struct LongText {
    pub text: Rope,
    /// Where it belongs in the JSON.
    offset: usize,
}

impl LongText {
    /// Reads some of `body`. All that is not the text is added to `json`.
    pub fn read(body: &mut Take<impl BufRead>, json: &mut Vec<u8>) -> io::Result<Option<Self>> {
        if body.limit() <= HEAD_BYTES {
            return Ok(None);
        }
        body.by_ref().take(HEAD_BYTES).read_to_end(json)?;
        let Some(offset) = start_of_text(json) else {
            return Ok(None);
        };
        let (mut pending, mut searched) = (json.split_off(offset), 0);
        let mut text = RopeBuilder::new();
        loop {
            let quote = closing_quote(&pending, searched);
            let split = || (searched + 1..pending.len()).rfind(|at| can_split(&pending, *at));
            if let Some(end) = quote.or_else(split) {
                // A piece that is no JSON stays in the message, which then gets the error.
                let Some(piece) = unescaped(&pending[..end]) else {
                    break;
                };
                text.append(&piece);
                pending.drain(..end);
            }
            searched = pending.len();
            if quote.is_some() || read_more(body, &mut pending)? == 0 {
                break;
            }
        }
        json.append(&mut pending);
        let text = text.finish();
        Ok(Some(Self { text, offset }))
    }

    /// Whether the `json` that this was taken out of has no other `text`.
    pub fn is_only_text_of(&self, json: &[u8]) -> bool {
        start_of_text(&json[self.offset..]).is_none()
    }

    /// The whole message again.
    pub fn put_back(self, json: Vec<u8>) -> Vec<u8> {
        let quoted = serde_json::Value::String(self.text.into()).to_string();
        let (before, after) = json.split_at(self.offset);
        [before, &quoted.as_bytes()[1..quoted.len() - 1], after].concat()
    }
}

fn read_more(body: &mut impl BufRead, pending: &mut Vec<u8>) -> io::Result<usize> {
    let arrived = body.fill_buf()?;
    let length = arrived.len();
    pending.extend_from_slice(arrived);
    body.consume(length);
    Ok(length)
}

/// The offset after the opening quote of the first string that is named `text`.
fn start_of_text(json: &[u8]) -> Option<usize> {
    const KEY: &[u8] = br#""text""#;
    memmem::find_iter(json, KEY).find_map(|at| {
        let value = json[at + KEY.len()..]
            .trim_ascii_start()
            .strip_prefix(b":")?;
        Some(json.len() - value.trim_ascii_start().strip_prefix(b"\"")?.len())
    })
}

/// The first quote from the offset `from` on that is not escaped.
fn closing_quote(escaped: &[u8], from: usize) -> Option<usize> {
    let backslashes = |at: usize| escaped[..at].iter().rev().take_while(|it| **it == b'\\');
    let mut quotes = memchr_iter(b'"', &escaped[from..]).map(|at| from + at);
    quotes.find(|at| backslashes(*at).count() % 2 == 0)
}

/// Whether `at` is certainly inside neither a character, nor an escape, nor a surrogate pair.
fn can_split(escaped: &[u8], at: usize) -> bool {
    let (before, continues_character) = (escaped[at - 1], escaped[at] & 0xC0 == 0x80);
    !continues_character && !before.is_ascii_hexdigit() && !matches!(before, b'\\' | b'u')
}

fn unescaped(piece: &[u8]) -> Option<String> {
    let decode = |json: &[u8]| serde_json::from_str(simdutf8::basic::from_utf8(json).ok()?).ok();
    let json = [b"\"", piece, b"\""].concat();
    decode(&json).or_else(|| decode(&repaired(json)))
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use fastrand::Rng;
    use serde_json::Value;

    use super::*;

    /// The text, and the JSON that is left, of a message that arrives in pieces of `piece_bytes`.
    fn read(message: &[u8], piece_bytes: usize) -> (LongText, Vec<u8>) {
        let mut body = BufReader::with_capacity(piece_bytes, message).take(message.len() as u64);
        let mut json = Vec::new();
        let long = LongText::read(&mut body, &mut json).unwrap().unwrap();
        body.read_to_end(&mut json).unwrap();
        (long, json)
    }

    #[test]
    fn a_text_decodes_in_pieces_as_it_would_whole() {
        let units = r#"a|0| |\n|\r\n|\\|\"|\u00e9|\ud83d\ude00|\ud83d|⋄|u"#;
        let mut units = Vec::from_iter(units.split('|').map(str::as_bytes));
        units.push(b"\xE9");
        let mut rng = Rng::with_seed(1);
        for _ in 0..60 {
            let chosen = [0; 3].map(|_| units[rng.usize(..units.len())]);
            let escaped = Vec::from_iter((0..20_000).map(|_| chosen[rng.usize(..3)])).concat();
            let message = [br#"{"a":"text", "text" : ""#, &escaped[..], br#"","b":1}"#].concat();
            let whole: Value = serde_json::from_slice(&repaired(message.clone())).unwrap();
            let expected = Rope::from(whole["text"].as_str().unwrap());
            let (long, json) = read(&message, rng.usize(1..3000));
            assert_eq!(json, br#"{"a":"text", "text" : "","b":1}"#);
            assert!(long.text == expected, "{chosen:?}");
            assert_eq!(long.text.len_lines(), expected.len_lines(), "{chosen:?}");
            let again: Value = serde_json::from_slice(&long.put_back(json)).unwrap();
            assert!(again == whole, "{chosen:?}");
        }
    }

    #[test]
    fn a_text_that_is_no_json_leaves_a_message_that_is_none() {
        for end in [r#"\x "}"#, "\n\"}", "}", r#"\"}"#] {
            let message = format!(r#"{{"text":"{}{end}"#, "x ".repeat(20_000));
            let (_, json) = read(message.as_bytes(), 1000);
            assert!(serde_json::from_slice::<Value>(&json).is_err(), "{end}");
        }
    }
}
