//! The one binary: the commands, and the language server among them.

mod cli;
mod lsp;

use std::process::ExitCode;
use std::thread;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// Turns huge pages off before the allocator starts, whose first ones would cost 4 MB.
#[cfg(target_os = "linux")]
#[expect(
    unsafe_code,
    reason = "the function neither allocates nor needs Rust's runtime"
)]
#[used]
#[unsafe(link_section = ".init_array.00100")]
static BEFORE_ALLOCATOR: extern "C" fn() = {
    extern "C" fn start() {
        aplan_eval::keep_huge_pages_for_arrays();
    }
    start
};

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
