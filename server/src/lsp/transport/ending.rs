//! The exit status, and the ways to end that cannot wait for the message loop.

use std::io::{self, ErrorKind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use waitpid_any::WaitHandle;

/// How long a frame under way may delay the exit.
const FRAME_GRACE: Duration = Duration::from_secs(5);

/// A handle: clones share whether the editor has sent `shutdown`.
#[derive(Clone, Default)]
pub(super) struct Ending(Arc<AtomicBool>);

impl Ending {
    pub fn note_shutdown(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// However the end comes, it is a success only after `shutdown`.
    pub fn status(&self) -> u8 {
        u8::from(!self.0.load(Ordering::Relaxed))
    }

    /// Exits between two frames, unless nobody reads the one under way.
    pub fn exit(&self) -> ! {
        let status = self.status().into();
        std::thread::spawn(move || {
            std::thread::sleep(FRAME_GRACE);
            std::process::exit(status)
        });
        let _between_frames = io::stdout().lock();
        std::process::exit(status)
    }

    /// Exits when the editor's process does. Waiting for the end of the input is not enough, since
    /// a dead editor's other children may hold it open.
    pub fn follow(&self, process_id: i32) {
        // Ids start at 1. From inside a container, even a living editor cannot be found.
        let Some(Ok(mut editor)) = (process_id > 0).then(|| WaitHandle::open(process_id)) else {
            return;
        };
        let ending = self.clone();
        std::thread::spawn(move || {
            loop {
                match editor.wait() {
                    Ok(()) => ending.exit(),
                    Err(error) if error.kind() == ErrorKind::Interrupted => {}
                    Err(_) => return,
                }
            }
        });
    }
}
