//! Prints diagnostics in the format that the user chose, as they arrive.

use std::io::{self, Write};

use aplan_ide::Code;

use super::reported::{Reported, github_escaped};
use super::sarif::Sarif;
use crate::cli::console::{CommandError, Console};

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Format {
    /// With excerpts of the source
    #[default]
    Text,
    /// One array of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
    /// A log in SARIF 2.1.0, for code scanning
    Sarif,
}

pub(super) struct Printer {
    format: Format,
    /// Whether standard output is taken, so that all goes to standard error.
    is_diverted: bool,
    has_printed: bool,
    sarif: Sarif,
    /// The text of the diagnostics that `--unused` lists apart, after all the others.
    listed_apart: String,
}

impl Printer {
    pub fn new(format: Format, is_diverted: bool) -> Self {
        Self {
            format,
            is_diverted,
            has_printed: false,
            sarif: Sarif::default(),
            listed_apart: String::new(),
        }
    }

    pub fn reported(&mut self, reported: Reported, console: &mut Console) -> io::Result<()> {
        let text = match self.format {
            Format::Text if reported.code == Code::IndirectlyUsedName => {
                self.listed_apart.extend([&reported.excerpt, "\n\n"]);
                return Ok(());
            }
            Format::Text => reported.excerpt + "\n\n",
            Format::Json if self.has_printed => format!(",\n  {}", reported.json()),
            Format::Json => format!("[\n  {}", reported.json()),
            Format::Github => reported.github() + "\n",
            Format::Sarif => {
                self.sarif.diagnostics.push(reported);
                return Ok(());
            }
        };
        self.has_printed = true;
        self.print(&text, console)
    }

    pub fn trouble(&mut self, trouble: CommandError, console: &mut Console) -> io::Result<()> {
        match self.format {
            // GitHub obeys `##[…]` even in the middle of a plain line, and a file's name may hold
            // that. So for GitHub the message is an annotation too.
            Format::Github => {
                console.raise(trouble.status);
                let message = github_escaped(&trouble.message);
                return self.print(&format!("::error::{message}\n"), console);
            }
            Format::Sarif => self.sarif.troubles.push(trouble.message.clone()),
            Format::Text | Format::Json => {}
        }
        console.trouble(trouble);
        Ok(())
    }

    pub fn finish(&self, console: &mut Console) -> io::Result<()> {
        match self.format {
            Format::Json if self.has_printed => self.print("\n]\n", console),
            Format::Json => self.print("[]\n", console),
            Format::Sarif => self.print(&(self.sarif.log() + "\n"), console),
            Format::Text => self.print(&self.listed_apart, console),
            Format::Github => Ok(()),
        }
    }

    pub fn print(&self, text: &str, console: &mut Console) -> io::Result<()> {
        match self.is_diverted {
            true => io::stderr().write_all(text.as_bytes()),
            false => console.bytes(text.as_bytes()),
        }
    }
}
