//! Decodes a message as it arrives, so that a document in it is held only once.
//!
//! Each long string is decoded into a rope a piece at a time, and a stand-in takes its place in the JSON.

use std::io::{self, BufRead};

use ropey::{Rope, RopeBuilder};
use serde::de::DeserializeOwned;
use serde_json::{Result, Value};

use super::repair::repaired;

/// A stand-in is its string's number in this many digits, which no string that stays can have.
const LONG: usize = 32 << 10;

pub(super) struct Body {
    /// With stand-ins.
    pub json: Value,
    long_strings: Vec<Rope>,
}

#[derive(Default)]
struct Decoder {
    json: Vec<u8>,
    /// Where the string starts that the last piece ended in.
    string_start: Option<usize>,
    /// What has been taken out of that string.
    taken: Option<RopeBuilder>,
    long_strings: Vec<Rope>,
    fault: Option<serde_json::Error>,
}

/// Reads `length` bytes, whether or not they are JSON. An outer error is the end of the input.
pub(super) fn read(input: &mut impl BufRead, mut length: usize) -> io::Result<Result<Body>> {
    let mut decoder = Decoder::default();
    while length > 0 {
        let piece = match input.fill_buf() {
            Ok([]) => return Err(io::ErrorKind::UnexpectedEof.into()),
            Ok(piece) => &piece[..piece.len().min(length)],
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) => return Err(error),
        };
        let count = piece.len();
        length -= count;
        split_after_quotes(piece).for_each(|part| decoder.add(part));
        input.consume(count);
    }
    Ok(decoder.finish())
}

fn split_after_quotes(mut rest: &[u8]) -> impl Iterator<Item = &[u8]> {
    std::iter::from_fn(move || {
        let end = memchr::memchr(b'"', rest).map_or(rest.len(), |quote| quote + 1);
        rest.split_off(..end).filter(|part| !part.is_empty())
    })
}

impl Body {
    /// Takes the string at a JSON `pointer` if it is long, and leaves an empty one.
    pub fn take_rope(&mut self, pointer: &str) -> Option<Rope> {
        let value = self.json.pointer_mut(pointer)?;
        let rope = stood_for(value, &self.long_strings)?;
        *value = "".into();
        Some(rope)
    }

    /// With its long strings in their places.
    pub fn into_json(mut self) -> Value {
        let mut pending = Vec::from_iter((!self.long_strings.is_empty()).then_some(&mut self.json));
        while let Some(value) = pending.pop() {
            match (stood_for(value, &self.long_strings), value) {
                (Some(rope), value) => *value = String::from(rope).into(),
                (None, Value::Array(items)) => pending.extend(items),
                (None, Value::Object(members)) => pending.extend(members.values_mut()),
                _ => {}
            }
        }
        self.json
    }
}

fn stood_for(value: &Value, long_strings: &[Rope]) -> Option<Rope> {
    let stand_in = value.as_str().filter(|text| text.len() == LONG)?;
    long_strings.get(stand_in.parse::<usize>().ok()?).cloned()
}

impl Decoder {
    /// `part` has no quote but perhaps its last byte.
    fn add(&mut self, part: &[u8]) {
        self.json.extend_from_slice(part);
        let (end, has_quote) = (self.json.len(), part.ends_with(b"\""));
        let Some(start) = self.string_start else {
            self.string_start = has_quote.then_some(end);
            return;
        };
        let backslashes = || {
            let before = self.json[start..end - 1].iter().rev();
            before.take_while(|byte| **byte == b'\\').count()
        };
        if has_quote && backslashes() % 2 == 0 {
            self.string_start = None;
            if end - start > LONG || self.taken.is_some() {
                self.lift_string(start);
            }
        } else if end - start > LONG
            && let Some(after) = part.iter().rev().position(|byte| ends_character(*byte))
        {
            self.take(start, end - after);
        }
    }

    /// The string from `start` to the closing quote, which is the last byte.
    fn lift_string(&mut self, start: usize) {
        self.json.pop();
        self.take(start, self.json.len());
        let stand_in = format!("{:0LONG$}\"", self.long_strings.len());
        self.json.extend_from_slice(stand_in.as_bytes());
        let text = self.taken.take().unwrap_or_default();
        self.long_strings.push(text.finish());
    }

    /// Moves the string's bytes from its `start` up to `end` out of the JSON.
    fn take(&mut self, start: usize, end: usize) {
        match decoded::<String>(&[&self.json[start - 1..end], b"\""].concat()) {
            Ok(text) => self.taken.get_or_insert_default().append(&text),
            Err(fault) => _ = self.fault.get_or_insert(fault),
        }
        self.json.drain(start..end);
    }

    fn finish(self) -> Result<Body> {
        Ok(Body {
            json: self.fault.map_or_else(|| decoded(&self.json), Err)?,
            long_strings: self.long_strings,
        })
    }
}

/// Whether a string can be cut after `byte`: no character or escape goes on past it.
fn ends_character(byte: u8) -> bool {
    byte.is_ascii() && !byte.is_ascii_hexdigit() && !matches!(byte, b'\\' | b'u')
}

fn decoded<T: DeserializeOwned>(json: &[u8]) -> Result<T> {
    let text = simdutf8::basic::from_utf8(json).ok();
    let sound = text.and_then(|text| serde_json::from_str(text).ok());
    sound.map_or_else(|| serde_json::from_slice(&repaired(json)), Ok)
}

#[cfg(test)]
mod tests {
    use std::io::BufReader;

    use fastrand::Rng;

    use super::*;

    const PIECES: [&[u8]; 12] = [
        b"a",
        b"0",
        b" ",
        br"\n",
        br"\\",
        br#"\""#,
        br"\u00e9",
        br"\ud83d\ude00",
        br"\ud83d",
        b"\xFF",
        "⋄".as_bytes(),
        b"u",
    ];

    #[test]
    fn a_message_decodes_as_it_would_whole_however_it_arrives() {
        let mut rng = Rng::with_seed(1);
        for _ in 0..40 {
            let mut string = || {
                let kinds = [0; 3].map(|_| PIECES[rng.usize(..PIECES.len())]);
                let count = [3, LONG - 1, LONG, 2 * LONG][rng.usize(..4)];
                Vec::from_iter((0..count).flat_map(|_| kinds[rng.usize(..3)]).copied())
            };
            let (first, second, zeros) = (string(), string(), b"0".repeat(LONG));
            let parts: [&[u8]; _] = [
                br#"{"b":[""#,
                &first,
                br#"",1],"a":""#,
                &second,
                br#"","c":""#,
                &zeros,
                br#""}"#,
            ];
            let json = parts.concat();
            let capacity = [1, 1000, 1 << 20][rng.usize(..3)];
            let mut input = BufReader::with_capacity(capacity, &json[..]);
            let streamed = read(&mut input, json.len()).unwrap().unwrap();
            assert!(streamed.into_json() == decoded::<Value>(&json).unwrap());
        }
    }

    #[test]
    fn a_line_end_that_is_cut_in_two_stays_one() {
        let json = format!(r#"["{}"]"#, r"a\r\n".repeat(4 * LONG));
        let mut input = BufReader::with_capacity(1001, json.as_bytes());
        let mut body = read(&mut input, json.len()).unwrap().unwrap();
        assert_eq!(body.take_rope("/0").unwrap().len_lines(), 4 * LONG + 1);
        assert_eq!(body.into_json()[0], "");
    }

    #[test]
    fn a_bad_long_string_fails_its_message_and_no_other() {
        let bad = format!(r#"["\x{}"]"#, "word ".repeat(LONG));
        let both = format!("{bad}7");
        let mut input = BufReader::new(both.as_bytes());
        assert!(read(&mut input, bad.len()).unwrap().is_err());
        assert_eq!(read(&mut input, 1).unwrap().unwrap().json, 7);
    }
}
