//! Times a parser alone, in a process of its own.
//!
//! In the benchmark's process, a small text would be parsed into memory that is already mapped and
//! a large one would not. And gigabytes left over from `serde_json` slow the next opening.

use std::io::{self, Write};
use std::process::{Command, Stdio};
use std::time::Instant;

use aplan_grammar::{FileKind, Source};
use serde_json::Value;

use crate::data::Text;

/// Seconds: for APL, to build the rope and then to parse it; for JSON, to parse the string.
pub fn times(text: &Text) -> io::Result<Vec<f64>> {
    let mut child = Command::new(std::env::current_exe()?)
        .args(["--parse", text.name])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()?;
    let input = child.stdin.as_mut().expect("a piped input");
    input.write_all(String::from(&text.rope).as_bytes())?;
    Ok(serde_json::from_slice(&child.wait_with_output()?.stdout)?)
}

/// Runs in the child process of [`times`]: parses standard input, and prints the seconds.
pub fn parse_input(name: &str) -> io::Result<()> {
    let text = io::read_to_string(io::stdin())?;
    let times = if let Some(kind) = FileKind::of(name) {
        let (source, rope) = timed(|| Source::new(&text, kind));
        vec![rope, timed(|| source.finished_tree()).1]
    } else {
        let (value, parse) = timed(|| serde_json::from_str::<Value>(&text));
        // The process is about to end, and dropping this is slow.
        std::mem::forget(value?);
        vec![parse]
    };
    Ok(serde_json::to_writer(io::stdout(), &times)?)
}

fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = Instant::now();
    (std::hint::black_box(work()), start.elapsed().as_secs_f64())
}
