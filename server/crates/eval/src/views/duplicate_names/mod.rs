//! Which members of a namespace may share a name, without reading them all after each edit.
//!
//! A baseline has the hashes of all the names in one version, and each slice keeps its alignment:
//! which names of the baseline are its own. In a later version, only the new slices are read.

mod alignment;
mod name_hash;

use std::convert::Infallible;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use aplan_grammar::{Contents, Reader, Slice};

use alignment::Alignment;
use name_hash::{NameHash, alike, names_in};

/// With more names than this to read, or more changes to keep track of, a new baseline is taken.
const MOST_CHANGES: usize = 4096;

struct Baseline {
    /// In order.
    names: Vec<NameHash>,
    /// Those whose hash is not theirs alone.
    alike: Vec<NameHash>,
}

type Aligned = Option<(Arc<Baseline>, Alignment)>;

#[derive(Clone, Default)]
struct Kept(Arc<Mutex<Aligned>>);

/// In order, the indices of some entries: among them, all whose name another has too. Also gives
/// the number of names that were read.
pub(super) fn suspects(members: Slice, reader: &Reader) -> (Vec<u32>, usize) {
    let count = members.entry_count();
    let (mut suspects, read) = match count > MOST_CHANGES {
        true => since_baseline(members, reader),
        false => None,
    }
    .unwrap_or_else(|| {
        let baseline = Arc::new(Baseline::of(members, reader));
        if count > MOST_CHANGES {
            align_unchanged(members, 0, &baseline);
        }
        let indices = baseline.alike.iter().map(|name| name.index());
        (indices.collect(), count)
    });
    suspects.sort_unstable();
    suspects.dedup();
    (suspects, read)
}

/// `None` if no baseline is close enough to this version.
fn since_baseline(members: Slice, reader: &Reader) -> Option<(Vec<u32>, usize)> {
    let mut baseline = None;
    let unread = count_unread(members, &mut baseline);
    let baseline = baseline.filter(|_| unread <= MOST_CHANGES)?;
    let alignment = alignment(members, &baseline, reader);
    let changes = alignment.pieces();
    let suspects = alignment.suspects(&baseline.alike);
    let gone = baseline.alike.len().saturating_sub(suspects.len());
    (changes + gone <= MOST_CHANGES).then_some((suspects, unread))
}

/// The entries that have no alignment in `baseline`, which becomes the first that is met.
fn count_unread(slice: Slice, baseline: &mut Option<Arc<Baseline>>) -> usize {
    if let Some((own, _)) = &*Kept::of(slice).lock()
        && Arc::ptr_eq(baseline.get_or_insert_with(|| own.clone()), own)
    {
        return 0;
    }
    match slice.contents() {
        Contents::Slices(slices) => slices.map(|slice| count_unread(slice, baseline)).sum(),
        Contents::Items(_) => slice.entry_count(),
    }
}

fn alignment(slice: Slice, baseline: &Arc<Baseline>, reader: &Reader) -> Alignment {
    let kept = Kept::of(slice);
    if let Some((own, alignment)) = &*kept.lock()
        && Arc::ptr_eq(own, baseline)
    {
        return alignment.clone();
    }
    let mut whole = Alignment::default();
    match slice.contents() {
        Contents::Slices(slices) => numbered(slices, 0)
            .for_each(|(slice, first)| whole.append(&alignment(slice, baseline, reader), first)),
        Contents::Items(_) => {
            names_in(slice, reader).for_each(|name| whole.add(name, &baseline.names))
        }
    }
    *kept.lock() = Some((baseline.clone(), whole.clone()));
    whole
}

/// Notes in `slice`, and in all below it, that its entries are those of `baseline` from `first` on.
fn align_unchanged(slice: Slice, first: u32, baseline: &Arc<Baseline>) {
    let alignment = Alignment::unchanged(first..first + slice.entry_count() as u32);
    *Kept::of(slice).lock() = Some((baseline.clone(), alignment));
    if let Contents::Slices(slices) = slice.contents() {
        numbered(slices, first).for_each(|(slice, first)| align_unchanged(slice, first, baseline));
    }
}

impl Baseline {
    fn of(members: Slice, reader: &Reader) -> Self {
        let mut names = Vec::with_capacity(members.entry_count());
        names.extend(names_in(members, reader));
        names.sort_unstable();
        let alike = alike(&names).collect();
        Self { names, alike }
    }
}

impl Kept {
    fn of(slice: Slice) -> Self {
        let Ok(kept) = slice.cached(|| Ok::<_, Infallible>(Self::default()));
        kept
    }

    fn lock(&self) -> MutexGuard<'_, Aligned> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Each slice with the index of its first entry.
fn numbered<'t>(
    slices: impl Iterator<Item = Slice<'t>>,
    mut next: u32,
) -> impl Iterator<Item = (Slice<'t>, u32)> {
    slices.map(move |slice| {
        let first = next;
        next += slice.entry_count() as u32;
        (slice, first)
    })
}
