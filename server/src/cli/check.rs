//! `aplan check`: the editor's diagnostics, for people, programs and GitHub.

use std::io;
use std::path::PathBuf;

use annotate_snippets::Level;
use aplan_display::{counted, visible};
use aplan_ide::{ConfigFile, Diagnostic, Place, Severity, Workspace, marked_root, normal};
use ropey::Rope;
use serde::Serialize;

use super::batch::{self, Batch, Job};
use super::console::{Console, Status, Trouble, has_colour};
use super::excerpt::Excerpt;

#[derive(clap::Args)]
pub struct Arguments {
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    output_format: Format,
    /// Files, folders, or `-` for standard input
    #[arg(value_name = "PATH", default_value = ".")]
    paths: Vec<PathBuf>,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    /// With excerpts of the source
    #[default]
    Text,
    /// One array of objects
    Json,
    /// Annotations for GitHub Actions
    Github,
}

/// A diagnostic as the JSON and GitHub formats give it.
#[derive(Serialize)]
struct Record<'a> {
    path: &'a str,
    line: usize,
    column: usize,
    end_line: usize,
    end_column: usize,
    severity: &'static str,
    code: &'static str,
    message: &'a str,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let (format, has_colour) = (arguments.output_format, has_colour(io::stdout()));
    let Batch {
        jobs,
        folders,
        troubles,
    } = Batch::with_config_files(&arguments.paths);
    for trouble in troubles {
        format.trouble(trouble, console)?;
    }
    let workspace = workspace_of(&folders);
    let (mut files, mut severities) = (0, Vec::new());
    let work = |job: &Job| check(job, &workspace, format, has_colour);
    batch::run(&jobs, work, |job, outcome| {
        let findings = match outcome {
            Ok(findings) => findings,
            // A mistake in a configuration file is only a warning, so it must not fail the run.
            Err(trouble) if ConfigFile::at(job.input.path()).is_some() => {
                console.note(&trouble.message);
                return Ok(());
            }
            Err(trouble) => return format.trouble(trouble, console),
        };
        files += 1;
        if findings
            .iter()
            .any(|&(severity, _)| severity == Severity::Error)
        {
            console.raise(Status::SourceError);
        }
        for (severity, text) in findings {
            match format {
                Format::Json if severities.is_empty() => console.bytes(b"[\n")?,
                Format::Json => console.bytes(b",\n")?,
                _ => {}
            }
            console.bytes(text.as_bytes())?;
            severities.push(severity);
        }
        console.flush()
    })?;
    match format {
        Format::Text => console.error_line(&summary(files, &severities)),
        Format::Json => console.line(if severities.is_empty() { "[]" } else { "\n]" })?,
        Format::Github => {}
    }
    Ok(())
}

/// Names are looked up in the whole project that each folder is in.
fn workspace_of(folders: &[PathBuf]) -> Workspace {
    let folders = folders.iter().map(|folder| normal(folder));
    let workspace = Workspace::default();
    workspace.set_roots(
        folders
            .map(|folder| marked_root(&folder).unwrap_or(&folder).into())
            .collect(),
    );
    workspace
}

/// Each diagnostic of one file: its severity, and its text in `format`.
fn check(
    job: &Job,
    workspace: &Workspace,
    format: Format,
    has_colour: bool,
) -> Result<Vec<(Severity, String)>, Trouble> {
    let source = job.input.source(&job.settings)?;
    let analysis = job.input.analysis(&source, job.settings.clone(), workspace);
    let (name, text) = (job.input.name(), source.text());
    let render = |found: &Diagnostic| match format {
        Format::Text => excerpt(found).render(&name, text, has_colour) + "\n\n",
        Format::Json => Record::new(&name, text, found).json(),
        Format::Github => Record::new(&name, text, found).github(found.severity),
    };
    let diagnostics = analysis.with_whole_project().diagnostics().into_iter();
    let diagnostics = diagnostics.filter(|found| format == Format::Json || !found.is_faded());
    Ok((diagnostics.map(|found| (found.severity, render(&found)))).collect())
}

fn excerpt(diagnostic: &Diagnostic) -> Excerpt<'_> {
    Excerpt {
        level: match diagnostic.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Information => Level::INFO,
            Severity::Hint => Level::HELP.with_name("hint"),
        },
        code: Some(diagnostic.code.name()),
        message: &diagnostic.message,
        span: diagnostic.span.clone(),
        related: diagnostic.related.clone(),
    }
}

fn summary(files: usize, severities: &[Severity]) -> String {
    let count = |wanted| severities.iter().filter(|&&found| found == wanted).count();
    format!(
        "Checked {}: {}, {}.",
        counted(files, "file"),
        counted(count(Severity::Error), "error"),
        counted(count(Severity::Warning), "warning"),
    )
}

impl Format {
    /// GitHub obeys `##[…]` even in the middle of a plain line, and a file's name may hold that. So
    /// for GitHub the message is an annotation too.
    fn trouble(self, trouble: Trouble, console: &mut Console) -> io::Result<()> {
        if self != Self::Github {
            console.trouble(trouble);
            return Ok(());
        }
        console.raise(trouble.status);
        console.line(&format!("::error::{}", github_escaped(&trouble.message)))
    }
}

impl<'a> Record<'a> {
    fn new(path: &'a str, text: &Rope, diagnostic: &'a Diagnostic) -> Self {
        let start = Place::in_rope(text, diagnostic.span.start);
        let end = Place::in_rope(text, diagnostic.span.end);
        Self {
            path,
            line: start.line,
            column: start.column,
            end_line: end.line,
            end_column: end.column,
            severity: diagnostic.severity.name(),
            code: diagnostic.code.name(),
            message: &diagnostic.message,
        }
    }

    fn json(&self) -> String {
        let json = serde_json::to_string(self).expect("a record is strings and numbers");
        format!("  {}", aplan_ide::harmless_json(&json))
    }

    fn github(&self, severity: Severity) -> String {
        let command = match severity {
            Severity::Error | Severity::Warning => self.severity,
            Severity::Information | Severity::Hint => "notice",
        };
        let file = github_escaped(self.path)
            .replace(':', "%3A")
            .replace(',', "%2C");
        let mut place = format!("line={},endLine={}", self.line, self.end_line);
        // GitHub takes columns only within one line.
        if self.line == self.end_line {
            place += &format!(",col={},endColumn={}", self.column, self.end_column);
        }
        let (code, message) = (self.code, github_escaped(self.message));
        format!("::{command} file={file},{place},title={code}::{message}\n")
    }
}

/// Escapes text for a workflow command of GitHub Actions.
fn github_escaped(text: &str) -> String {
    let escaped = text.replace('%', "%25").replace('\r', "%0D");
    visible(&escaped.replace('\n', "%0A")).into()
}
