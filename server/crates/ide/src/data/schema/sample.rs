//! Picks the few entries of a long literal that decide the schema's verdict on it.
//!
//! The sample has the first entries, as far as the schema counts them or judges them by place.
//! After those it has some entries of each [signature](super::probes) that can matter, and the
//! items that equal another. So whatever keyword sees the literal, such as `contains` or `oneOf`,
//! the validator says the same of the sample. The choice is cached on each slice, so an edit reads
//! one slice and the sample again.

use std::convert::Infallible;
use std::sync::{Arc, Mutex, OnceLock};

use aplan_array::locked;
use aplan_eval::{System, map_slices};
use aplan_grammar::{Contents, Group, Item, Role, Slice};
use foldhash::HashMap;
use itertools::Itertools;

use super::document::{Document, Validation};
use super::probes::{HAS_UNKNOWN, HAS_WARNING, IS_NAMED, Probes, Signature};
use super::repeats::{HashCounts, Hashes, hash_of};
use crate::data::path::Key;
use crate::limits::MAX_DIAGNOSTICS;

pub(super) struct Sampler<'a, 'p> {
    validation: Validation<'a>,
    path: &'p [Key],
    group: Group<'a>,
    premises: Premises,
}

/// All that a digest depends on, besides the text of its slice.
#[derive(Clone)]
struct Premises {
    probes: Arc<Probes>,
    system: System,
    /// For a matrix, the width to which its rows are padded.
    width: Option<usize>,
}

impl PartialEq for Premises {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.probes, &other.probes)
            && (self.system, self.width) == (other.system, other.width)
    }
}

/// What a sample needs of one slice.
struct Digest {
    premises: Premises,
    /// The entries that it needs, each with its index in the slice.
    picks: Vec<(usize, Signature)>,
    /// They are empty unless the items must be unique.
    hashes: Arc<Hashes>,
    /// The counts for the whole list. The slices just below its root pass them on to the next
    /// version of the text.
    counts: OnceLock<Arc<Mutex<HashCounts>>>,
}

/// The latest digest of a slice. Each change to the schema replaces it.
#[derive(Clone, Default)]
struct LatestDigest(Arc<Mutex<Option<Arc<Digest>>>>);

impl LatestDigest {
    fn of(slice: Slice) -> Self {
        let Ok(latest) = slice.cached(|| Ok::<_, Infallible>(Self::default()));
        latest
    }
}

impl<'a, 'p> Sampler<'a, 'p> {
    /// `None` if the schema needs the whole of `group`, which is the literal at `path`.
    pub fn new(
        validation: Validation<'a>,
        path: &'p [Key],
        group: Group<'a>,
        width: Option<usize>,
    ) -> Option<Self> {
        let premises = Premises {
            probes: Probes::at(validation.schema, path, group.role() == Role::Namespace)?,
            system: validation.analysis.settings.system(),
            width,
        };
        Some(Self {
            validation,
            path,
            group,
            premises,
        })
    }

    /// The entries of the sample, in their order.
    pub fn entries(&self) -> Vec<Item<'a>> {
        let (group, probes) = (self.group, &self.premises.probes);
        let digest = self.digest(group.slice());
        let mut picks = Vec::from_iter(digest.picks.iter().map(|(index, _)| *index));
        if probes.wants_unique_items && !self.validation.analysis.is_cancelled() {
            let counts = self.counts();
            picks.extend(locked(&counts).repeats(&digest.hashes, MAX_DIAGNOSTICS + 1));
        }
        let head = probes.head(group.entry_count());
        let later = picks.into_iter().filter(|index| *index >= head);
        let later = later.sorted_unstable().dedup();
        let later = later.filter_map(|index| group.entry(index));
        group.entries().take(head).chain(later).collect()
    }

    fn counts(&self) -> Arc<Mutex<HashCounts>> {
        let Contents::Slices(slices) = self.group.slice().contents() else {
            return Arc::default();
        };
        let digests = Vec::from_iter(slices.filter_map(|slice| self.cached(slice)));
        let earlier = digests.iter().find_map(|digest| digest.counts.get());
        let counts = earlier.cloned().unwrap_or_default();
        for digest in &digests {
            digest.counts.get_or_init(|| counts.clone());
        }
        counts
    }

    fn cached(&self, slice: Slice) -> Option<Arc<Digest>> {
        let latest = locked(&LatestDigest::of(slice).0).clone();
        latest.filter(|digest| digest.premises == self.premises)
    }

    fn digest(&self, slice: Slice<'a>) -> Arc<Digest> {
        if let Some(digest) = self.cached(slice) {
            return digest;
        }
        let (mut picks, hashes) = match slice.contents() {
            _ if self.validation.analysis.is_cancelled() => Default::default(),
            Contents::Items(_) => self.read(slice),
            Contents::Slices(slices) => {
                let digests =
                    map_slices(slices.clone(), |it| self.cached(it), |it| self.digest(it));
                let (mut picks, mut before) = (Vec::new(), 0);
                for (slice, digest) in slices.zip(&digests) {
                    picks.extend((digest.picks.iter()).map(|(at, it)| (before + at, *it)));
                    before += slice.entry_count();
                }
                let hashes = digests.iter().map(|digest| digest.hashes.clone());
                (picks, Hashes::of_slices(hashes.collect()))
            }
        };
        let mut still_needed = HashMap::default();
        picks.retain(|(_, signature)| {
            let needed = || self.premises.probes.needed(*signature);
            let left = still_needed.entry(*signature).or_insert_with(needed);
            left.checked_sub(1).map(|fewer| *left = fewer).is_some()
        });
        picks.shrink_to_fit();
        let digest = Arc::new(Digest {
            premises: self.premises.clone(),
            picks,
            hashes: Arc::new(hashes),
            counts: OnceLock::new(),
        });
        if !self.validation.analysis.is_cancelled() {
            *locked(&LatestDigest::of(slice).0) = Some(digest.clone());
        }
        digest
    }

    /// The signatures of the entries of a leaf, and their hashes.
    fn read(&self, leaf: Slice<'a>) -> (Vec<(usize, Signature)>, Hashes) {
        let Premises { probes, width, .. } = &self.premises;
        let mut document = Document::new(self.validation, self.path.to_vec());
        let mut hashes = Vec::new();
        let signature = |(index, entry)| {
            let key = document.key(entry, index);
            if probes.is_named(&key) {
                return (index, IS_NAMED);
            }
            document.clear();
            let json = document.entry(key.clone(), entry, *width);
            hashes.extend(probes.wants_unique_items.then(|| hash_of(&json)));
            let bit_if = |bit, is_set| if is_set { bit } else { 0 };
            let signature = probes.signature(&key, |it| document.is_rejected(it, &key, &json))
                | bit_if(HAS_UNKNOWN, !document.unknown.is_empty())
                | bit_if(HAS_WARNING, !document.found.is_empty());
            (index, signature)
        };
        let signatures = leaf.entries().enumerate().map(signature);
        let picks = signatures.filter(|(_, it)| *it != 0).collect();
        (picks, Hashes::of_items(hashes))
    }
}
