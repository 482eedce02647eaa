//! The evaluator beside CPython and NumPy. `docs/performance.md` has the method.

#[path = "../figures.rs"]
mod figures;
mod works;

use std::ops::ControlFlow;
use std::path::PathBuf;
use std::process::Command;
use std::time::Instant;
use std::{env, io};

use aplan_eval::{Budget, System, run};
use aplan_grammar::{FileKind, Tree};
use clap::Parser;

use figures::{cache_folder, header, machine, median, rounded, row};
use works::{Peer, Program, WORKS, Work};

const NUMPY: &str = "2.2.6";

/// The server's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[derive(Parser)]
struct Arguments {
    #[arg(long, default_value_t = 9)]
    rounds: usize,
    /// Measures only the works whose names have this text.
    #[arg(long, default_value = "")]
    only: String,
    /// Does this one work, and prints its seconds and its result.
    #[arg(long, hide = true)]
    work: Option<usize>,
    /// Cargo passes it.
    #[arg(long, hide = true)]
    bench: bool,
}

fn main() -> io::Result<()> {
    let arguments = Arguments::parse();
    if let Some(index) = arguments.work {
        // Set huge pages as the server does. Set in the parent, this would slow the peers too.
        aplan_eval::keep_huge_pages_for_arrays();
        return evaluate(&WORKS[index].apl);
    }
    let python = python_with_numpy()?;
    machine();
    print!("{}", output(Command::new(&python).arg("--version"))?);
    let columns = ["Beside", "Its time", "aplan", "Ratio", "Target"];
    header("Work", columns.into_iter().map(String::from));
    let is_chosen = |(_, work): &(usize, &Work)| work.name.contains(&arguments.only);
    for (index, work) in WORKS.iter().enumerate().filter(is_chosen) {
        let mut own = Command::new(env::current_exe()?);
        own.args(["--work", &index.to_string()]);
        let mut peer = Command::new(&python);
        peer.args(["-c", &script(work)])
            .env("OPENBLAS_NUM_THREADS", "1");
        let (mut ours, mut theirs) = (Vec::new(), Vec::new());
        for _ in 0..arguments.rounds {
            let ([our_time, result], [their_time, expected]) =
                (timed(&mut own)?, timed(&mut peer)?);
            // NumPy sums in another order.
            if (result - expected).abs() > 1e-9 * expected.abs() {
                return Err(io::Error::other(format!(
                    "{}: {result} is not {expected}",
                    work.name
                )));
            }
            ours.push(our_time);
            theirs.push(their_time);
        }
        report(work, median(ours), median(theirs));
    }
    Ok(())
}

fn report(work: &Work, ours: f64, theirs: f64) {
    let milliseconds = |seconds: f64| Some(format!("{} ms", rounded(1000.0 * seconds)));
    let is_missed = work.target.is_some_and(|target| ours > target * theirs);
    let cells = [
        Some(
            if work.peer == Peer::NumPy {
                "NumPy"
            } else {
                "CPython"
            }
            .into(),
        ),
        milliseconds(theirs),
        milliseconds(ours),
        Some(format!(
            "{}×{}",
            rounded(ours / theirs),
            if is_missed { " **missed**" } else { "" }
        )),
        work.target.map(|target| format!("≤ {target}×")),
    ];
    row(work.name, cells.into_iter());
}

/// Runs `program` within the editor's budget. Prints the seconds between its two outputs, and its
/// result.
fn evaluate(program: &Program) -> io::Result<()> {
    let tree = Tree::parse(
        &format!("{}\n0\n{}", program.setup, program.timed),
        FileKind::Statements,
    );
    let mut start = None;
    let budget = Budget::for_editor(Default::default());
    let result = run(&tree, System::default(), None, budget, |output| {
        if let (Some(start), Some(result)) =
            (start.replace(Instant::now()), output.value.as_float())
        {
            println!("{} {result}", start.elapsed().as_secs_f64());
        }
        ControlFlow::Continue(())
    });
    result.map_err(|failure| io::Error::other(failure.to_string()))
}

fn script(work: &Work) -> String {
    let Program { setup, timed } = work.python;
    let numpy = if work.peer == Peer::NumPy {
        "import numpy as np"
    } else {
        ""
    };
    format!(
        "from time import perf_counter\n{numpy}\n{setup}\n\
         start = perf_counter()\nresult = {timed}\nprint(perf_counter() - start, float(result))"
    )
}

/// The seconds and the result that `command` prints.
fn timed(command: &mut Command) -> io::Result<[f64; 2]> {
    let text = output(command)?;
    let numbers = Vec::from_iter(text.split_whitespace().flat_map(str::parse));
    (numbers.try_into())
        .map_err(|_| io::Error::other(format!("expected a time and a result: {text}")))
}

fn output(command: &mut Command) -> io::Result<String> {
    let output = command.output()?;
    match output.status.success() {
        true => Ok(String::from_utf8_lossy(&output.stdout).into()),
        false => Err(io::Error::other(String::from_utf8_lossy(&output.stderr))),
    }
}

/// Installs NumPy in an environment of its own, in the user's cache folder.
fn python_with_numpy() -> io::Result<PathBuf> {
    let folder = cache_folder(&format!("numpy-{NUMPY}"))?;
    let python = folder.join(if cfg!(windows) {
        "Scripts/python.exe"
    } else {
        "bin/python"
    });
    if output(Command::new(&python).args(["-c", "import numpy"])).is_err() {
        eprintln!("Installing NumPy in {}", folder.display());
        output(Command::new("python3").args(["-m", "venv"]).arg(&folder))?;
        output(Command::new(&python).args(["-m", "pip", "install", &format!("numpy=={NUMPY}")]))?;
    }
    Ok(python)
}
