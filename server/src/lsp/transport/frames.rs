//! Cuts the input into message bodies, and resumes at the next header after garbage.

use std::io::{self, BufRead, Read};

use crate::limits::{MAX_HEADER_LINE_BYTES, MAX_MESSAGE_BYTES};

const LENGTH_HEADER: &str = "content-length:";

pub(super) enum Frame {
    Body(Vec<u8>),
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
        Ok(length) => Frame::Body(body(input, length)?),
    })
}

fn body(input: &mut impl Read, length: usize) -> io::Result<Vec<u8>> {
    let mut body = Vec::with_capacity(length);
    match input.take(length as u64).read_to_end(&mut body)? == length {
        true => Ok(body),
        false => Err(io::ErrorKind::UnexpectedEof.into()),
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
