//! `aplan diff`: the changes from one value to another, also as Git's diff driver.

use std::io;
use std::path::{Path, PathBuf};

use aplan_display::visible;
use aplan_ide::{
    Change, ConvertOptions, DataFormat, Refusal, Settings, Version, decode_table, describe, diff,
    kind_of,
};
use clap::builder::styling::{AnsiColor, Style};
use ropey::Rope;

use super::console::{CommandError, Console, Status, has_colour};
use super::input::Input;
use super::unified_diff::UnifiedDiff;

/// What Git passes for the missing side of a file that is created or deleted, on every system.
const NO_FILE: &str = "/dev/null";

#[derive(clap::Args)]
#[command(override_usage = "aplan diff <OLD> <NEW>")]
pub struct Arguments {
    /// Two files of notation, JSON or CSV, one of which may be `-`. The arguments that Git passes to a diff driver are accepted too
    #[arg(required = true, value_name = "FILES", allow_hyphen_values = true)]
    files: Vec<PathBuf>,
}

pub fn run(arguments: &Arguments, console: &mut Console) -> io::Result<()> {
    let outcome = match &arguments.files[..] {
        [old, new] => compare(old, new, console),
        [name, old, _, _, new, _, _] => for_git([name, name], [old, new], console),
        [name, old, _, _, new, _, _, renamed, _] => for_git([name, renamed], [old, new], console),
        // Git sets this variable for a driver.
        [name] if std::env::var_os("GIT_DIFF_PATH_TOTAL").is_some() => {
            return console.line(&visible(&format!("* Unmerged path {}", name.display())));
        }
        _ => Err(CommandError::unusable(
            "name two files: `aplan diff OLD NEW`",
        )),
    };
    outcome.unwrap_or_else(|trouble| {
        console.trouble(trouble);
        Ok(())
    })
}

fn compare(old: &Path, new: &Path, console: &mut Console) -> Result<io::Result<()>, CommandError> {
    let inputs = [Input::named_by(old)?, Input::named_by(new)?];
    if inputs.iter().all(Input::is_stdin) {
        return Err(CommandError::unusable(
            "only one side can be standard input",
        ));
    }
    // A stream or a backup such as `Staff.apla.orig` is read as the other file is.
    let name_of = |side: usize| {
        let mut names = [side, 1 - side].into_iter().map(|it| inputs[it].path());
        (names.find(|name| DataFormat::of(name).is_some())).unwrap_or(inputs[side].path())
    };
    let read = |side: usize| Side::read(&inputs[side], name_of(side), &*inputs[side].settings()?);
    let mut sides = [read(0)?, read(1)?];
    if sides
        .iter()
        .any(|it| it.version.as_ref().is_ok_and(Version::has_records))
    {
        sides.iter_mut().for_each(Side::take_csv_as_records);
    }
    let mut versions = Vec::new();
    for (input, side) in inputs.iter().zip(sides) {
        match side.version {
            Ok(version) => versions.push(version),
            Err(mut refusal) => {
                // Status 1 means only that the values differ.
                if refusal.grounds == aplan_ide::Grounds::Input {
                    refusal.grounds = aplan_ide::Grounds::Options;
                }
                console.refusal(&refusal, &input.name(), || Rope::from_str(&side.text));
            }
        }
    }
    let [old, new] = &versions[..] else {
        return Ok(Ok(()));
    };
    let changes = diff(old, new, &*inputs[1].settings()?);
    if !changes.is_empty() {
        console.raise(Status::SourceError);
    }
    Ok(print(&changes, console))
}

/// Git stops at any status but 0. So a file without a value gets a note, and its lines are compared.
fn for_git(
    names: [&PathBuf; 2],
    files: [&PathBuf; 2],
    console: &mut Console,
) -> Result<io::Result<()>, CommandError> {
    let settings = aplan_ide::SettingsFinder::default().in_force(names[1]);
    let read = |side: usize| match files[side].as_os_str() == NO_FILE {
        true => Ok(Side {
            text: String::new(),
            format: DataFormat::Notation,
            version: Ok(Version::default()),
        }),
        false => Side::read(&files[side].into(), names[side], &settings),
    };
    let [old_name, new_name] = names.map(|name| name.display());
    let mut write = || {
        console.line(&visible(&format!("aplan diff a/{old_name} b/{new_name}")))?;
        let (old, new) = match (read(0), read(1)) {
            (Ok(old), Ok(new)) => (old, new),
            (Err(trouble), _) | (_, Err(trouble)) => {
                return console.line(&visible(&format!("not compared: {}", trouble.message)));
            }
        };
        let (which, reason) = match (&old.version, &new.version) {
            (Ok(old), Ok(new)) => {
                return match &diff(old, new, &settings)[..] {
                    [] => console.line("the value is the same"),
                    changes => print(changes, console),
                };
            }
            (_, Err(refusal)) => ("new", describe(refusal, &new.text)),
            (Err(refusal), _) => ("old", describe(refusal, &old.text)),
        };
        console.line(&visible(&format!(
            "compared as text, since the {which} version has no value: {reason}"
        )))?;
        UnifiedDiff::of_texts(&new_name.to_string(), &old.text, &new.text).print(console)
    };
    Ok(write())
}

struct Side {
    text: String,
    format: DataFormat,
    version: Result<Version, Refusal>,
}

impl Side {
    /// `name` tells the format. A name is never looked up in the project, which has one version only.
    fn read(input: &Input, name: &Path, settings: &Settings) -> Result<Self, CommandError> {
        let format = DataFormat::of(name).unwrap_or(DataFormat::Notation);
        let text = match format {
            DataFormat::Csv => {
                decode_table(&input.bytes()?)
                    .map_err(|it| input.unusable(it))?
                    .0
            }
            _ => input.decoded()?.text,
        };
        let mut options = ConvertOptions::from(settings);
        options.kind = kind_of(name).unwrap_or(options.kind);
        let version = Version::read(&text, format, &options);
        Ok(Self {
            text,
            format,
            version,
        })
    }

    /// Reads CSV again, with a record for each row, unless its first row cannot name the members.
    fn take_csv_as_records(&mut self) {
        let mut options = ConvertOptions::default();
        options.csv.header = true;
        if self.format == DataFormat::Csv
            && let Ok(records) = Version::read(&self.text, self.format, &options)
        {
            self.version = Ok(records);
        }
    }
}

fn print(changes: &[Change], console: &mut Console) -> io::Result<()> {
    let is_coloured = has_colour(io::stdout());
    changes.iter().try_for_each(|change| {
        let colour = match change.sign {
            '+' => AnsiColor::Green,
            '-' => AnsiColor::Red,
            _ => AnsiColor::Yellow,
        };
        let style = if is_coloured {
            colour.on_default()
        } else {
            Style::new()
        };
        console.line(&format!("{style}{change}{style:#}"))
    })
}
