//! The one binary: the commands, and the language server among them.

mod allocator;
mod cli;
mod limits;
mod lsp;

use std::process::ExitCode;
use std::thread;

/// The stack of every thread that handles a tree or a value: room for the deepest of either.
const STACK_BYTES: usize = 16 << 20;

fn main() -> ExitCode {
    // The system chooses the size of the first thread's stack, and may choose 1 MB.
    match thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(cli::run)
    {
        Ok(thread) => (thread.join()).unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(_) => cli::run(),
    }
}
