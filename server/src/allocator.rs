//! mimalloc, with a clear refusal where Rust would abort for lack of memory.
#![expect(unsafe_code, reason = "an allocator has no safe interface")]

use std::alloc::{GlobalAlloc, Layout};
use std::io::{self, Write};

use mimalloc::MiMalloc;

use crate::cli::Status;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

struct Allocator;

// SAFETY: every call goes to `MiMalloc` unchanged, and `granted` does not unwind.
unsafe impl GlobalAlloc for Allocator {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { MiMalloc.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, new_size: usize) -> *mut u8 {
        granted(unsafe { MiMalloc.realloc(block, layout, new_size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { MiMalloc.dealloc(block, layout) }
    }
}

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() {
        refuse();
    }
    block
}

/// Nothing here may allocate.
#[cold]
fn refuse() -> ! {
    let message = b"error: the input needs more memory than the system gives aplan\n";
    _ = io::stderr().write_all(message);
    std::process::exit(Status::Unknown.code().into())
}

/// Turns huge pages off before the allocator starts, whose first ones would cost 4 MB. It runs
/// before Rust's runtime, so it may not allocate.
#[cfg(target_os = "linux")]
#[used]
#[unsafe(link_section = ".init_array.00100")]
static BEFORE_ALLOCATOR: extern "C" fn() = {
    extern "C" fn start() {
        aplan_eval::keep_huge_pages_for_arrays();
    }
    start
};
