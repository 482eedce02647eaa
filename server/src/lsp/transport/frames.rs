//! Cuts the input into message bodies, and resumes at the next header after garbage.

use std::io::{self, BufRead, Read};

use super::long_text::LongText;
use crate::limits::{MAX_HEADER_LINE_BYTES, MAX_MESSAGE_BYTES};

const LENGTH_HEADER: &str = "content-length:";

pub(super) enum Frame {
    /// The JSON, and the text that was taken out of it if it is long.
    Body(Vec<u8>, Option<LongText>),
    BadLength,
    /// Its body is skipped as garbage, so a length that lies swallows no later message.
    Oversized,
}

/// An error is the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> io::Result<Frame> {
    let mut length = None;
    let length = loop {
        let line = end_of_line(input)?;
        // The rest of a body whose length was wrong comes before the next header, on its line.
        if let Some((_, value)) = line.rsplit_once(LENGTH_HEADER) {
            length = Some(value.trim().parse::<usize>());
        } else if let Some(length) = length.take_if(|_| line.trim().is_empty()) {
            break length;
        }
    };
    Ok(match length {
        Err(_) => Frame::BadLength,
        Ok(length) if length > MAX_MESSAGE_BYTES => Frame::Oversized,
        Ok(length) => body(input, length)?,
    })
}

fn body(input: &mut impl BufRead, length: usize) -> io::Result<Frame> {
    let (mut input, mut json) = (input.take(length as u64), Vec::new());
    let text = LongText::read(&mut input, &mut json)?;
    json.reserve_exact(input.limit() as usize);
    input.read_to_end(&mut json)?;
    match input.limit() {
        0 => Ok(Frame::Body(json, text)),
        _ => Err(io::ErrorKind::UnexpectedEof.into()),
    }
}

/// A bounded tail of the next line, in lower case.
fn end_of_line(input: &mut impl BufRead) -> io::Result<String> {
    let mut line = Vec::new();
    while line.last() != Some(&b'\n') {
        line.drain(..line.len().saturating_sub(MAX_HEADER_LINE_BYTES));
        let mut piece = input.by_ref().take(MAX_HEADER_LINE_BYTES as u64);
        if piece.read_until(b'\n', &mut line)? == 0 {
            return Err(io::ErrorKind::UnexpectedEof.into());
        }
    }
    Ok(String::from_utf8_lossy(&line).to_ascii_lowercase())
}
