//! Builds a hover in Markdown and in plain text at once. Whatever goes in stays text.

use aplan_display::visible;
use aplan_grammar::Span;

use crate::Hover;

#[derive(Default)]
pub(crate) struct Markup {
    markdown: String,
    plain: String,
}

impl Markup {
    /// Starts a paragraph.
    pub fn line(&mut self) -> &mut Self {
        if !self.markdown.is_empty() {
            let after_block = self
                .markdown
                .lines()
                .last()
                .is_some_and(|line| line.starts_with("```"));
            self.markdown += if after_block { "\n" } else { "\n\n" };
            self.plain.push('\n');
        }
        self
    }

    pub fn text(&mut self, text: &str) -> &mut Self {
        for char in visible(text).chars() {
            if "\\`*_[]<>&~|#!$@".contains(char) || char == '.' && self.plain.ends_with("www") {
                self.markdown.push('\\');
            }
            // Keeps an address from becoming a link.
            if char == '/' && self.plain.ends_with(':') {
                self.markdown.push('\\');
            }
            self.markdown.push(char);
            self.plain.push(char);
        }
        self
    }

    pub fn code(&mut self, code: &str) -> &mut Self {
        let code = visible(code);
        let fence = fence(&code, 1);
        let gap = if fence.len() > 1 { " " } else { "" };
        if !code.is_empty() {
            self.markdown += &format!("{fence}{gap}{code}{gap}{fence}");
            self.plain += &code;
        }
        self
    }

    /// A message, in which pairs of backticks mark code.
    pub fn prose(&mut self, message: &str) -> &mut Self {
        if message.matches('`').count() % 2 == 1 || message.contains("``") {
            return self.text(message);
        }
        for (index, piece) in message.split('`').enumerate() {
            match index % 2 {
                0 => self.text(piece),
                _ => self.code(piece),
            };
        }
        self
    }

    /// `address` must be one of our own.
    pub fn link(&mut self, text: &str, address: &str) -> &mut Self {
        self.markdown += &format!("[{text}]({address})");
        self.plain += &format!("{text}: {address}");
        self
    }

    pub fn block(&mut self, lines: &[String]) -> &mut Self {
        let lines: Vec<_> = lines.iter().map(|line| visible(line.trim_end())).collect();
        let body = lines.join("\n");
        let fence = fence(&body, 3);
        if !self.markdown.is_empty() {
            self.markdown.push('\n');
            self.plain.push('\n');
        }
        self.markdown += &format!("{fence}\n{body}\n{fence}");
        self.plain += &body;
        self
    }

    pub fn finish(self, span: Span) -> Hover {
        Hover {
            span,
            markdown: self.markdown,
            plain: self.plain,
        }
    }
}

/// More backticks than `text` has in a row.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|char| char != '`').map(str::len).max();
    "`".repeat(least.max(longest.unwrap_or(0) + 1))
}
