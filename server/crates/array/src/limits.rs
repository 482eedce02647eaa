//! The limits of a value.
//!
//! `tests/limits_manual.rs` copies those under a `Manual:` heading into `docs/limits.md`.

// Manual: Evaluation

/// The rank of an array, as in Dyalog.
pub const MAX_RANK: usize = 15;

/// The depth of an array.
///
/// Code that builds values must enforce this, since it bounds all recursion.
pub const MAX_DEPTH: usize = 1000;
