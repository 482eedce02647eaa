//! Why a value has no display.

use std::fmt;

/// Each variant holds a message for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum DisplayError {
    /// An option is out of range, or does not suit the value.
    BadOption(String),
    /// The text would pass a limit.
    TooLarge(String),
    /// The text would have to show something that is not known.
    Unknown(String),
}

impl fmt::Display for DisplayError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Self::BadOption(message) | Self::TooLarge(message) | Self::Unknown(message)) = self;
        formatter.write_str(message)
    }
}

impl std::error::Error for DisplayError {}
