//! `aplan fmt`: lays out array notation, in place or as a filter.

use std::io;
use std::path::PathBuf;

use aplan_display::{counted, visible};
use aplan_ide::{Analysis, Code, Decoded, Place, Severity, TextEdit, kind_of};

use super::batch::{self, Batch, Job};
use super::console::{Console, Status, Trouble};
use super::replace::Original;

#[derive(clap::Args)]
pub struct Arguments {
    /// Change nothing, and list the files that would change
    #[arg(long)]
    check: bool,
    /// Files, folders, or `-` to filter standard input
    #[arg(value_name = "PATH", required = true)]
    paths: Vec<PathBuf>,
}

struct Formatted {
    is_changed: bool,
    /// For standard output: the text, and its bytes in the encoding it came in.
    filtered: Option<(String, Vec<u8>)>,
    syntax_error: Option<Trouble>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let Batch {
        mut jobs, troubles, ..
    } = Batch::of(&arguments.paths);
    troubles.into_iter().for_each(|it| console.trouble(it));
    // A file under a faulty `aplan.toml` is left alone: the fault may be in `exclude`.
    jobs.retain(|job| job.local.mistakes.is_empty());
    let (mut read, mut changed) = (0, 0);
    let work = |job: &Job| format(job, arguments.check);
    batch::run(&jobs, work, |job, outcome| {
        let formatted = match outcome {
            Ok(formatted) => formatted,
            Err(trouble) => {
                console.trouble(trouble);
                return Ok(());
            }
        };
        read += usize::from(!job.input.is_stdin());
        changed += usize::from(formatted.is_changed);
        if let Some(trouble) = formatted.syntax_error {
            console.trouble(trouble);
        }
        if let Some((text, bytes)) = formatted.filtered {
            console.data(&text, &bytes)?;
        } else if formatted.is_changed && arguments.check {
            console.raise(Status::SourceError);
            console.line(&visible(&job.input.name()))?;
        }
        console.flush()
    })?;
    if read > 0 {
        let verb = if arguments.check {
            "Would change"
        } else {
            "Changed"
        };
        console.error_line(&format!("{verb} {changed} of {}.", counted(read, "file")));
    }
    Ok(())
}

fn format(job: &Job, is_check: bool) -> Result<Formatted, Trouble> {
    let input = &job.input;
    if input.path().extension().is_some() && kind_of(input.path()).is_none() {
        return Err(input.unusable("this is not an APL file, by its extension"));
    }
    let original = (!is_check && !input.is_stdin()).then(|| Original::of(input.path()));
    let original = original
        .transpose()
        .map_err(|error| input.unusable(error))?;
    let decoded = input.decoded()?;
    let (text, syntax_error) = lay_out(job, &decoded);
    let is_changed = text != decoded.text;
    if let Some(original) = original.filter(|_| is_changed) {
        let not_written = |error| input.unusable(format!("left as it was: {error}"));
        original
            .replace(&decoded.encode(&text))
            .map_err(not_written)?;
    }
    let bytes = (input.is_stdin() && !is_check).then(|| decoded.encode(&text));
    Ok(Formatted {
        is_changed,
        filtered: bytes.map(|bytes| (text, bytes)),
        syntax_error,
    })
}

/// The formatted text, and the first syntax error unless the settings lower its severity.
fn lay_out(job: &Job, decoded: &Decoded) -> (String, Option<Trouble>) {
    let settings = &job.settings;
    let source = job.input.source_of(decoded, settings);
    let analysis = Analysis::finished(&source, settings.clone());
    let error = analysis.tree().faults(1).pop().filter(|error| {
        let level = settings.diagnostics.get(&Code::from(error.fault));
        level.is_none_or(|&level| level == Some(Severity::Error))
    });
    let trouble = error.map(|error| {
        let place = Place::in_rope(source.text(), error.span.start);
        Trouble {
            status: Status::SourceError,
            ..job.input.unusable(format!("{place}: {}", error.message))
        }
    });
    let edits = analysis.format(0..decoded.text.len(), None);
    (TextEdit::apply(&edits, &decoded.text), trouble)
}
