//! Finds a name among the locals of the calls under way.
//!
//! In a deep recursion every call would search all the frames below it for the function's own name.
//! So some frames remember what was found below them, which cannot change until they return.

use std::cell::RefCell;

use super::{Frame, Machine, Scope};

/// One frame in so many remembers searches.
const STRIDE: usize = 4;

/// No frame of a shallower stack than this remembers searches.
const SHALLOW: usize = 16;

/// The searches that have passed a frame.
#[derive(Clone, Default)]
pub(crate) struct Searches(RefCell<Vec<CachedLookup>>);

#[derive(Clone)]
struct CachedLookup {
    name: Box<str>,
    space: Scope,
    sees_dfns: bool,
    /// The frame below that has the name, among those from [`SHALLOW`] up.
    found: Option<usize>,
}

impl Machine<'_> {
    /// The latest frame of a tradfn in `space` that has `name`. If `sees_dfns`, those of dfns count.
    pub(super) fn search_callers(
        &self,
        name: &str,
        space: &Scope,
        sees_dfns: bool,
    ) -> Option<usize> {
        let has_it = |frame: &Frame| {
            self.note_search(1);
            (frame.is_tradfn || sees_dfns)
                && frame.space == *space
                && frame.names.get(name).is_some()
        };
        let is_it = |it: &&CachedLookup| {
            *it.name == *name && it.space == *space && it.sees_dfns == sees_dfns
        };
        let (mut found, mut passed) = (None, self.frames.len());
        for (index, frame) in self.frames.iter().enumerate().skip(SHALLOW).rev() {
            if has_it(frame) {
                found = Some(index);
                break;
            }
            if let Some(search) = frame.searches.0.borrow().iter().find(is_it) {
                found = search.found;
                break;
            }
            passed = index;
        }
        // The frame of a traced body may gain a name while it waits, so none above it remembers.
        let remembers = self.frames.get(SHALLOW).is_some_and(|it| it.calls > 0);
        for index in (passed.next_multiple_of(STRIDE)..self.frames.len()).step_by(STRIDE) {
            (self.frames[index].searches.0.borrow_mut()).extend(remembers.then(|| CachedLookup {
                name: name.into(),
                space: space.clone(),
                sees_dfns,
                found,
            }));
        }
        found.or_else(|| self.frames.iter().take(SHALLOW).rposition(has_it))
    }
}
