//! `aplan fmt`: lays out array notation, in place or as a filter.

use std::borrow::Cow;
use std::io::{self, Write};
use std::path::PathBuf;

use aplan_display::{counted, visible};
use aplan_ide::{
    Code, Decoded, PageKind, Place, Severity, TextEdit, WhitespaceEdits, Workspace, kind_of,
};

use super::batch::{self, Batch, Job, Purpose};
use super::console::{CommandError, Console, Status};
use super::quotable::Quotables;
use super::replace::Original;
use super::unified_diff::UnifiedDiff;

#[derive(clap::Args)]
pub struct Arguments {
    /// Change nothing, and list the files that would change
    #[arg(long)]
    check: bool,
    /// Change nothing, and print what would change
    #[arg(long)]
    diff: bool,
    /// Format standard input as if it were the file at this path, and print the result
    #[arg(long, value_name = "PATH")]
    stdin_filename: Option<PathBuf>,
    /// Files, folders, or `-` to format standard input and print the result
    #[arg(value_name = "PATH", required_unless_present = "stdin_filename")]
    paths: Vec<PathBuf>,
}

struct Formatted {
    is_changed: bool,
    /// The text for standard output.
    filtered: Option<Layout>,
    diff: Option<UnifiedDiff>,
    syntax_error: Option<CommandError>,
}

/// A formatted text, kept as its source and edits because indentation can make it far longer.
struct Layout {
    source: Decoded,
    edits: WhitespaceEdits,
    /// For Markdown or a notebook, the edits of the file. The others are then empty.
    page_edits: Vec<TextEdit>,
}

impl Layout {
    fn pieces(&self) -> impl Iterator<Item = Cow<'_, str>> {
        TextEdit::pieces(
            self.edits.edits().chain(self.page_edits.clone()),
            &self.source.text,
        )
    }

    /// Writes it in the encoding that the source came in.
    fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        self.source.write_like(self.pieces(), out)
    }
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let Batch {
        mut jobs, troubles, ..
    } = match &arguments.stdin_filename {
        Some(name) => Batch::of_stdin(name, &arguments.paths),
        None => Batch::of(&arguments.paths, Purpose::Format),
    };
    troubles.into_iter().for_each(|it| console.trouble(it));
    // A file under a faulty `aplan.toml` is left alone: the fault may be in `exclude`.
    jobs.retain(|job| job.local.mistakes.is_empty());
    let (mut read, mut changed) = (0, 0);
    let work = |job: &Job| format(job, arguments);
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
        if let Some(layout) = formatted.filtered {
            let text = || String::from_iter(layout.pieces());
            console.data(text, |out| layout.write(out))?;
        } else if let Some(diff) = formatted.diff {
            console.raise(Status::SourceError);
            diff.print(console)?;
        } else if formatted.is_changed && arguments.check {
            console.raise(Status::SourceError);
            console.line(&visible(&job.input.name()))?;
        }
        console.flush()
    })?;
    if read > 0 {
        let verb = if arguments.check || arguments.diff {
            "Would change"
        } else {
            "Changed"
        };
        console.error_line(&format!("{verb} {changed} of {}.", counted(read, "file")));
    }
    Ok(())
}

fn format(job: &Job, arguments: &Arguments) -> Result<Formatted, CommandError> {
    let (input, is_check) = (&job.input, arguments.check || arguments.diff);
    if input.path().extension().is_some()
        && kind_of(input.path()).is_none()
        && PageKind::of(input.path()).is_none()
    {
        return Err(input.unusable("this is not an APL file, by its extension"));
    }
    let original = (!is_check && !input.is_stdin()).then(|| Original::of(input.path()));
    let original = original
        .transpose()
        .map_err(|error| input.unusable(error))?;
    let (layout, syntax_error) = lay_out(job, input.decoded()?)?;
    let is_changed = !layout.edits.is_empty() || !layout.page_edits.is_empty();
    if let Some(original) = original.filter(|_| is_changed) {
        let not_written = |error| input.unusable(format!("left as it was: {error}"));
        original
            .replace(|out| layout.write(out))
            .map_err(not_written)?;
    }
    let diff = (arguments.diff && is_changed).then(|| {
        let formatted = String::from_iter(layout.pieces());
        UnifiedDiff::new(&input.name(), &layout.source, &formatted)
    });
    Ok(Formatted {
        is_changed,
        diff,
        filtered: (input.is_stdin() && !is_check).then_some(layout),
        syntax_error,
    })
}

/// The formatted text, and the first syntax error unless the settings lower its severity.
fn lay_out(job: &Job, source: Decoded) -> Result<(Layout, Option<CommandError>), CommandError> {
    if job.is_excluded() {
        let (edits, page_edits) = Default::default();
        return Ok((
            Layout {
                source,
                edits,
                page_edits,
            },
            None,
        ));
    }
    let analysis = job.analysis(&source, &Workspace::default())?;
    let (page, all) = (analysis.page(), 0..analysis.tree().text().len_bytes());
    let parse_errors = page.map_or_else(
        || analysis.tree().parse_errors(1),
        |page| page.parse_errors(&analysis),
    );
    let error = parse_errors.into_iter().next().filter(|error| {
        let level = job.settings.diagnostics.get(&Code::from(error.kind));
        level.is_none_or(|&level| level == Some(Severity::Error))
    });
    let conflict = (analysis.conflict()).map(|it| (it.start.clone(), it.message().to_owned()));
    let error = conflict.or(error.map(|error| (error.span, error.message)));
    let trouble = error.map(|(span, message)| {
        let quotables = Quotables::of(&job.input.name(), &analysis);
        let (quotable, span) = quotables.source_of(span);
        let place = Place::in_rope(&quotable.text, span.start);
        CommandError {
            status: Status::SourceError,
            message: format!("{}: {place}: {message}", quotable.name),
        }
    });
    let (edits, page_edits) = match page {
        Some(page) => (
            WhitespaceEdits::default(),
            page.edits_of_file(&source.text, page.format(&analysis, all, None)),
        ),
        None => (analysis.format(all, None), Vec::new()),
    };
    Ok((
        Layout {
            source,
            edits,
            page_edits,
        },
        trouble,
    ))
}
