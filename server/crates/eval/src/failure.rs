//! Why an evaluation gives no value: an APL error, or a result that aplan cannot know.

use std::fmt;
use std::ops::Range;

use aplan_formats::{Grounds, Refusal};

use crate::Stack;

pub type Outcome<T = aplan_array::Value> = Result<T, Failure>;

/// An error that Dyalog would signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ErrorKind {
    Syntax,
    /// A syntax error of a well-formed call: its function needs a left argument, or takes none.
    Valence,
    Index,
    Rank,
    Length,
    Value,
    Format,
    Limit,
    Domain,
    /// An error from `⎕SIGNAL`, with its number. The failure's message is all that Dyalog prints.
    Signalled(u16),
}

impl ErrorKind {
    /// The error's name in Dyalog.
    pub fn name(self) -> &'static str {
        Self::name_of(self.number()).unwrap_or("ERROR")
    }

    pub(crate) fn name_of(number: u16) -> Option<&'static str> {
        aplan_grammar::error_number(number.into())?.name
    }

    /// The error's number, as in `⎕EN`.
    pub(crate) fn number(self) -> u16 {
        match self {
            Self::Syntax | Self::Valence => 2,
            Self::Index => 3,
            Self::Rank => 4,
            Self::Length => 5,
            Self::Value => 6,
            Self::Format => 7,
            Self::Limit => 10,
            Self::Domain => 11,
            Self::Signalled(number) => number,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// Dyalog would certainly signal this.
    Error(ErrorKind),
    /// The result cannot be known without running the code, or aplan declines to work it out.
    Unknown,
    /// The work is past the [`Budget`](crate::Budget).
    Exhausted,
    /// The request was cancelled. Such a failure is never cached or shown.
    Cancelled,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Failure {
    pub cause: Cause,
    /// In the user's terms: `2 items on the left, 3 on the right`, or ``` `?` is random ```.
    pub message: Box<str>,
    /// The place in the source. Primitives leave it out, and the interpreter adds it.
    pub span: Option<Range<usize>>,
    /// How the code came to an error.
    pub stack: Option<Box<Stack>>,
}

impl Failure {
    pub(crate) fn new(cause: Cause, message: impl Into<Box<str>>) -> Self {
        Self {
            cause,
            message: message.into(),
            span: None,
            stack: None,
        }
    }

    pub(crate) fn error(kind: ErrorKind, message: impl Into<Box<str>>) -> Self {
        Self::new(Cause::Error(kind), message)
    }

    pub(crate) fn syntax(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Syntax, message)
    }

    pub(crate) fn valence(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Valence, message)
    }

    pub(crate) fn domain(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Domain, message)
    }

    pub(crate) fn length(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Length, message)
    }

    pub(crate) fn rank(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Rank, message)
    }

    pub(crate) fn index(message: impl Into<Box<str>>) -> Self {
        Self::error(ErrorKind::Index, message)
    }

    pub fn unknown(reason: impl Into<Box<str>>) -> Self {
        Self::new(Cause::Unknown, reason)
    }

    /// Whether it is an error that arose inside a defined function.
    pub fn is_in_call(&self) -> bool {
        (self.stack.as_ref()).is_some_and(|stack| !stack.frames.is_empty())
    }

    /// Whether no code can run after this failure, since the steps are used up or no longer wanted.
    pub(crate) fn ends_evaluation(&self) -> bool {
        matches!(self.cause, Cause::Exhausted | Cause::Cancelled)
    }

    /// Prefixes the reason with the function `name`, unless it already names an inner function.
    pub(crate) fn within(mut self, name: &str) -> Self {
        if !matches!(self.cause, Cause::Error(_)) && !self.message.starts_with("in `") {
            self.message = format!("in `{name}`, {}", self.message).into();
        }
        self
    }

    /// The failure for reading `name` after this error in its assignment: the value is just
    /// unknown.
    pub(crate) fn as_value_of(&self, name: &str) -> Option<Self> {
        let Cause::Error(kind) = self.cause else {
            return None;
        };
        Some(Self::unknown(format!(
            "the value of `{name}` comes from a {}",
            kind.name()
        )))
    }

    /// Sets the failure's place, unless it already has a more precise one.
    pub(crate) fn at(mut self, span: Range<usize>) -> Self {
        if let Some(stack) = &mut self.stack {
            stack.place.get_or_insert(span.clone());
        }
        self.span.get_or_insert(span);
        self
    }
}

/// Bad input to `⎕JSON` or `⎕CSV` is a DOMAIN ERROR.
impl From<Refusal> for Failure {
    fn from(refusal: Refusal) -> Self {
        match refusal.grounds {
            Grounds::Input => Self::domain(refusal.message),
            _ => Self::unknown(refusal.message),
        }
    }
}

impl From<Failure> for Refusal {
    fn from(failure: Failure) -> Self {
        Self {
            grounds: match failure.cause {
                Cause::Error(_) => Grounds::Input,
                _ => Grounds::Unknown,
            },
            message: failure.to_string(),
            span: failure.span,
        }
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.cause {
            Cause::Error(ErrorKind::Signalled(_)) => formatter.write_str(&self.message),
            Cause::Error(kind) => write!(formatter, "{}: {}", kind.name(), self.message),
            _ => formatter.write_str(&self.message),
        }
    }
}
