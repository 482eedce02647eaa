//! Reading within the size limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::{fmt, fs};

use aplan_grammar::MAX_BYTES;

use super::{DecodeError, Decoded, decode};

#[derive(Debug)]
pub enum ReadError {
    Io(io::Error),
    NotRegular,
    TooLarge,
    Decode(DecodeError),
}

/// Reads only a regular file, since opening a pipe or a device may wait for ever.
pub fn read_file(path: &Path) -> Result<Decoded, ReadError> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(ReadError::NotRegular);
    }
    Ok(decode(&read_bytes(File::open(path)?, metadata.len())?)?)
}

/// Reads a whole stream, or refuses one past the size limit. `expected` is its length, or 0 if
/// that is unknown.
pub fn read_bytes(stream: impl Read, expected: u64) -> Result<Vec<u8>, ReadError> {
    const LIMIT: u64 = MAX_BYTES as u64;
    if expected > LIMIT {
        return Err(ReadError::TooLarge);
    }
    let mut bytes = Vec::with_capacity(expected as usize);
    let mut stream = stream.take(LIMIT);
    stream.read_to_end(&mut bytes)?;
    let is_longer = stream.limit() == 0 && stream.into_inner().read(&mut [0])? > 0;
    (!is_longer).then_some(bytes).ok_or(ReadError::TooLarge)
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<DecodeError> for ReadError {
    fn from(error: DecodeError) -> Self {
        Self::Decode(error)
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Io(error) => error.fmt(formatter),
            Self::NotRegular => formatter.write_str("this is not a regular file"),
            Self::TooLarge => write!(
                formatter,
                "this is larger than {} MB, which is past aplan's limit",
                MAX_BYTES >> 20
            ),
            Self::Decode(error) => error.fmt(formatter),
        }
    }
}
