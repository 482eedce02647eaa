//! The limits of this crate.

/// The most axes an array may have, as in Dyalog.
pub const MAX_RANK: usize = 15;

/// The deepest a value may nest. Code that builds values must enforce it: it bounds all recursion.
pub const MAX_DEPTH: usize = 1000;
