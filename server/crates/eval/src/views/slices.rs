//! Shares the work on the slices of a long literal among the cores.

use aplan_grammar::{Slice, Slices};
use rayon::prelude::*;

/// Less text than this is read sooner than another thread wakes.
const LEAST_SHARED_BYTES: usize = 256 << 10;

/// A result for each of `slices`: the one that is `cached`, or else the one from `compute`. That
/// runs on all cores if much text is left for it, as in a file that has just been opened.
pub fn map_slices<'t, T: Send>(
    slices: Slices<'t>,
    cached: impl Fn(Slice<'t>) -> Option<T>,
    compute: impl Fn(Slice<'t>) -> T + Sync,
) -> Vec<T> {
    let known = Vec::from_iter(slices.map(|slice| (slice, cached(slice))));
    let unread = known.iter().filter(|(_, result)| result.is_none());
    let is_long = unread.map(|(it, _)| it.span().len()).sum::<usize>() >= LEAST_SHARED_BYTES;
    let result = |(slice, known): (Slice<'t>, Option<T>)| known.unwrap_or_else(|| compute(slice));
    match is_long {
        true => known.into_par_iter().map(result).collect(),
        false => known.into_iter().map(result).collect(),
    }
}
