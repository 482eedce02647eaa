//! Allows huge pages only for large arrays, on Linux.
//!
//! Faulting in 40 MB of ordinary pages takes longer than any arithmetic on them. But huge pages for
//! everything would cost a small document tens of megabytes, and the allocator asks for them for
//! all its memory or for none. So the process disables them, except while large arrays are built.

use std::sync::Mutex;

use aplan_array::locked;

/// How many evaluations want huge pages. `None` until [`keep_huge_pages_for_arrays`] is called.
static USERS: Mutex<Option<usize>> = Mutex::new(None);

/// Disables huge pages until a large array needs them. Call it when the process starts.
pub fn keep_huge_pages_for_arrays() {
    change_users(|_| Some(0));
}

/// A guard that allows huge pages for as long as it lives.
#[derive(Debug)]
pub(crate) struct HugePages(());

impl HugePages {
    pub fn new() -> Self {
        change_users(|users| Some(users? + 1));
        Self(())
    }
}

impl Drop for HugePages {
    fn drop(&mut self) {
        change_users(|users| Some(users?.saturating_sub(1)));
    }
}

fn change_users(change: impl FnOnce(Option<usize>) -> Option<usize>) {
    let mut users = locked(&USERS);
    *users = change(*users);
    #[cfg(target_os = "linux")]
    if let Some(users) = *users {
        // A failure is ignored, since only speed and memory depend on this.
        _ = rustix::thread::disable_transparent_huge_pages(users == 0);
    }
}
