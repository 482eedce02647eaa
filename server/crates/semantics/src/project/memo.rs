//! Answers that hold for one version of a project, shared by all files and threads.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, Mutex, PoisonError};

use foldhash::HashMap;
use foldhash::quality::FixedState;

use super::Reads;
use crate::Project;

type Answer = Arc<(Box<dyn Any + Send + Sync>, Reads)>;

/// A change of the project starts a new one.
#[derive(Clone, Default)]
pub(super) struct Memo(Arc<Mutex<HashMap<u64, Answer>>>);

impl Project {
    /// What `answer` gives, which must depend only on `question` and on this version of the project.
    /// Its [reads](Reads) are recorded each time.
    pub fn memoised<T: Clone + Send + Sync + 'static>(
        &self,
        question: impl Hash,
        answer: impl FnOnce() -> T,
    ) -> T {
        let answers = || self.memo.0.lock().unwrap_or_else(PoisonError::into_inner);
        // Work that is not recorded may use a resolver's earlier lookups, which hides some reads.
        let hash = FixedState::default().hash_one((question, super::reads::is_recording()));
        let known = answers().get(&hash).cloned();
        if let Some((known, reads)) = known.as_deref()
            && let Some(known) = known.downcast_ref::<T>()
        {
            reads.repeat();
            return known.clone();
        }
        let (found, reads) = Reads::of(answer);
        answers().insert(hash, Arc::new((Box::new(found.clone()), reads)));
        found
    }
}
