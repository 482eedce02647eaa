//! Why showing or converting gives no text.

use aplan_display::{DisplayError, visible};
use aplan_grammar::{Span, SyntaxError};

/// The most characters of the user's text that a message quotes.
const QUOTED_CHARS: usize = 40;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    pub grounds: Grounds,
    pub message: String,
    pub span: Option<Span>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grounds {
    /// The input has an error, or holds what the output cannot.
    Input,
    /// An option is wrong, or one is needed.
    Options,
    /// The value is unknown, or past a limit.
    Unknown,
}

impl Refusal {
    pub fn new(grounds: Grounds, message: impl Into<String>) -> Self {
        Self {
            grounds,
            message: message.into(),
            span: None,
        }
    }

    pub fn past_limit(what: &str) -> Self {
        let message = format!("{what}, which is past aplan's limit");
        Self::new(Grounds::Unknown, message)
    }

    /// Declines a corner of the language where Dyalog's result is not documented.
    pub fn unconfirmed(what: &str) -> Self {
        let message = format!("aplan cannot be sure what Dyalog gives for {what}");
        Self::new(Grounds::Unknown, message)
    }

    pub fn at(mut self, span: Span) -> Self {
        self.span = Some(span);
        self
    }
}

impl From<SyntaxError> for Refusal {
    fn from(error: SyntaxError) -> Self {
        use aplan_grammar::SyntaxErrorKind::{TooDeep, TooLarge};
        let refusal = match error.kind {
            TooDeep | TooLarge => Self::new(Grounds::Unknown, error.message),
            _ => Self::new(Grounds::Input, format!("SYNTAX ERROR: {}", error.message)),
        };
        refusal.at(error.span)
    }
}

impl From<DisplayError> for Refusal {
    fn from(error: DisplayError) -> Self {
        let grounds = match error {
            DisplayError::BadOption(_) => Grounds::Options,
            _ => Grounds::Unknown,
        };
        Self::new(grounds, error.to_string())
    }
}

/// A bounded, harmless piece of the user's text, in backticks.
pub fn quoted(text: &str) -> String {
    let head: String = text.chars().take(QUOTED_CHARS).collect();
    let rest = if head.len() < text.len() { "…" } else { "" };
    format!("`{}{rest}`", visible(&head))
}
