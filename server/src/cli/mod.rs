//! The commands, on the same calls of `aplan_ide` as the server.

mod batch;
mod check;
mod console;
mod convert;
mod diff;
mod excerpt;
mod explain;
mod fmt;
mod input;
mod paths;
mod quotable;
mod replace;
mod show;
mod test;
mod unified_diff;

use std::io;
use std::process::ExitCode;

use aplan_display::visible;
use clap::{CommandFactory, Parser};

use console::Console;
pub use console::Status;

/// Checks, shows, tests, formats and converts Dyalog APL and its array notation.
#[derive(Parser)]
#[command(name = "aplan", version, after_help = console::STATUSES)]
enum Command {
    /// Serve the Language Server Protocol on standard input and output
    Lsp {
        /// Has no effect, and is accepted because some editors pass it
        #[arg(long)]
        stdio: bool,
        /// Exit when the process with this ID exits
        #[arg(long = "clientProcessId", value_name = "ID")]
        client_process_id: Option<i32>,
    },
    /// Print the editor's diagnostics for files and folders
    Check(check::Arguments),
    /// Print what a diagnostic means, and what to do about it
    Explain(explain::Arguments),
    /// Print the results of a file or an expression, as Dyalog would
    Show(show::Arguments),
    /// Compare the outputs in Markdown, notebooks and comments with what their code gives
    Test(test::Arguments),
    /// Format array notation in place
    Fmt(fmt::Arguments),
    /// Convert among array notation, JSON and CSV
    Convert(convert::Arguments),
    /// Compare the values of two files, whatever their layout
    Diff(diff::Arguments),
    /// Print a script that completes aplan's commands in a shell
    Completions { shell: clap_complete::Shell },
}

pub fn run() -> ExitCode {
    let mut console = Console::default();
    let command = match Command::try_parse() {
        Ok(command) => command,
        Err(usage) if usage.use_stderr() => {
            // clap's message quotes the arguments, and a file's name may hold terminal escapes.
            for line in usage.to_string().lines() {
                console.error_line(&visible(line));
            }
            console.raise(Status::Unusable);
            return console.finish(Ok(()));
        }
        Err(help) => help.exit(),
    };
    paths::correct_current_folder();
    let written = match command {
        Command::Lsp {
            client_process_id, ..
        } => return crate::lsp::serve(client_process_id),
        Command::Check(arguments) => check::run(&arguments, &mut console),
        Command::Explain(arguments) => explain::run(&arguments, &mut console),
        Command::Show(arguments) => show::run(&arguments, &mut console),
        Command::Test(arguments) => test::run(&arguments, &mut console),
        Command::Fmt(arguments) => fmt::run(&arguments, &mut console),
        Command::Convert(arguments) => convert::run(&arguments, &mut console),
        Command::Diff(arguments) => diff::run(&arguments, &mut console),
        Command::Completions { shell } => completions(shell, &mut console),
    };
    console.finish(written)
}

fn completions(shell: clap_complete::Shell, console: &mut Console) -> io::Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "aplan", &mut script);
    console.bytes(&script)
}
