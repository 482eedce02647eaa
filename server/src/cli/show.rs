//! `aplan show`: what Dyalog would print.

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use aplan_display::{Align, Fields, JOptions, Options, Style};
use aplan_eval::{Assumptions, Budget, SystemVariable};
use aplan_grammar::{FileKind, Source};
use aplan_ide::{Analysis, Page, Settings, SettingsFinder, Workspace, show};

use super::console::{CommandError, Console};
use super::excerpt::stack_lines;
use super::input::Input;
use super::quotable::Quotables;

#[derive(clap::Args)]
pub struct Arguments {
    /// A file, or `-` for standard input
    #[arg(default_value = "-")]
    file: PathBuf,
    /// Show this source instead of a file
    #[arg(
        short = 'e',
        value_name = "SOURCE",
        conflicts_with = "file",
        allow_hyphen_values = true
    )]
    source: Option<String>,
    /// plain, min, mid, max (or display), disp, notation, j or table [default: min]
    #[arg(long)]
    style: Option<Style>,
    /// Significant digits, as ⎕PP [default: 10, or 6 in style j]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pp: Option<usize>,
    /// The index origin, as ⎕IO [default: 1]
    #[arg(long, value_name = "0|1", value_parser = clap::value_parser!(i32).range(0..=1), allow_negative_numbers = true)]
    io: Option<i32>,
    /// Fold lines at this width, as ⎕PW [default: no folding]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    pw: Option<usize>,
    /// The most steps that evaluation may take, such as 1E9 [default: 50000000]
    #[arg(long, value_name = "N", value_parser = step_count, allow_negative_numbers = true)]
    steps: Option<u64>,
    /// Widths and decimals, one for all columns or one for each: '6j2 0j_3'
    #[arg(long, allow_hyphen_values = true, help_heading = "Style j")]
    fields: Option<Fields>,
    /// Where an item sits in its box: top, center or bottom, then left, center or right
    #[arg(long, value_name = "VERTICAL,HORIZONTAL", help_heading = "Style j")]
    align: Option<Align>,
    /// Draw boxes with `+`, `-` and `|`
    #[arg(long, help_heading = "Style j")]
    ascii: bool,
}

fn step_count(text: &str) -> Result<u64, &'static str> {
    let count = text.parse::<f64>().ok();
    let count = count.filter(|count| *count >= 1.0 && count.fract() == 0.0);
    (count.map(|count| count as u64)).ok_or("expected a whole number from 1 up, such as 1E9")
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let prepared =
        Input::named_by(&arguments.file).and_then(|input| Ok((arguments.prepare(&input)?, input)));
    let ((analysis, options), input) = match prepared {
        Ok(prepared) => prepared,
        Err(trouble) => {
            console.trouble(trouble);
            return Ok(());
        }
    };
    // A file that cannot be read may have been meant to set `⎕IO`.
    for mistake in SettingsFinder::default().project_mistakes(input.path()) {
        console.note(&mistake.to_string());
    }
    let (mut written, mut assumed) = (Ok(()), Assumptions::default());
    let budget = (arguments.steps).map_or_else(Budget::for_command, Budget::for_command_with);
    let shown = show(&analysis, &options, budget, &mut assumed, |lines| {
        written = lines.iter().try_for_each(|line| console.line(line));
        match written {
            Ok(()) => ControlFlow::Continue(()),
            Err(_) => ControlFlow::Break(()),
        }
    });
    if let Err(refusal) = shown {
        let name = match arguments.source {
            Some(_) => "<source>".into(),
            None => input.name(),
        };
        let quotables = Quotables::of(&name, &analysis);
        quotables.report(refusal, console);
        if let Some(error) = &assumed.error_in_call {
            let lines = stack_lines(&quotables.stack(analysis.stack_of(error, false)), &name);
            console.error_line(lines.trim_start_matches('\n'));
        }
    }
    for note in Analysis::notes_on_results(&assumed) {
        console.note(&note);
    }
    if io::stderr().is_terminal() {
        for note in Analysis::notes_on_files(&assumed) {
            console.note(&note);
        }
        let mut assumed = assumed.system;
        if arguments.io.is_some() {
            assumed = assumed - SystemVariable::Io.into();
        }
        if arguments.pp.is_some() {
            assumed = assumed - SystemVariable::Pp.into();
        }
        for note in analysis.assumption_notes(assumed) {
            console.note(&note);
        }
    }
    written
}

impl Arguments {
    fn prepare(&self, input: &Input) -> Result<(Analysis, Options), CommandError> {
        let mut settings = Settings::clone(&*input.settings()?);
        let is_chosen = |&precision: &usize| precision != Settings::default().precision;
        let options = Options {
            style: self.style.or(settings.style).unwrap_or_default(),
            precision: self.pp.or(Some(settings.precision).filter(is_chosen)),
            page_width: self.pw,
            j: JOptions {
                fields: self.fields.clone(),
                align: self.align.unwrap_or_default(),
                ascii: self.ascii,
            },
            visible: true,
            ..Options::default()
        };
        options.check().map_err(CommandError::unusable)?;
        settings.precision = options.digits();
        settings.index_origin = self.io.unwrap_or(settings.index_origin);
        let analysis = match &self.source {
            Some(text) => {
                Analysis::finished(&Source::new(text, FileKind::Statements), settings.into())
                    .located(input.place(), Workspace::default())
            }
            None => {
                let decoded = input.decoded()?;
                let page = input.page(&decoded).map_err(|it| input.refused(it))?;
                let page = page.map(Page::without_mistakes);
                input.analysis(&decoded, page, Arc::new(settings), &Workspace::default())?
            }
        };
        Ok((analysis, options))
    }
}
