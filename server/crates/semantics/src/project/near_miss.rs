//! Suggests the name that a misspelt one was meant to be.

use std::iter::once;

use super::keys::Key;
use super::reads::{self, ALL};
use crate::limits::{MAX_NEAR_MISS_BYTES, MAX_NEAR_MISS_CANDIDATES};
use crate::{Declared, Resolver, Symbol};

/// Shorter names are often one letter away from another by chance.
const MIN_LENGTH: usize = 4;

impl<'p> Resolver<'p> {
    /// The name that `name` is probably a misspelling of: a member of `space`.
    pub fn near_miss(&self, name: &str, space: &Symbol) -> Option<&'p str> {
        // The answer depends on the few members that resemble `name`, and not on the others.
        variants(name).for_each(|variant| reads::note(Key::Resembles(&variant).hashed(), ALL));
        let members_of = |space: Symbol| {
            let units = self
                .project
                .unrecorded_units(Key::DeclaresIn(&space.path).hashed());
            let declared = units.flat_map(|unit| unit.declared());
            declared.filter(move |found| found.is_directly_in(&space))
        };
        let members = self.ancestry(space).into_iter().flat_map(members_of);
        let members = members.map(Declared::name).chain(self.subfolders(space));
        nearest(name, members.take(MAX_NEAR_MISS_CANDIDATES))
    }
}

/// Returns `name` in lower case, and each string made by removing one letter from that. Two names
/// that are one typo apart have one of these variants in common.
pub(super) fn variants(name: &str) -> impl Iterator<Item = String> + use<> {
    let lower = Some(name).filter(|name| name.len() <= MAX_NEAR_MISS_BYTES);
    let letters = Vec::from_iter(lower.unwrap_or_default().to_lowercase().chars());
    let left_out = (0..letters.len()).chain(once(usize::MAX));
    left_out.map(move |left_out| {
        let kept = (letters.iter().enumerate()).filter(|(index, _)| *index != left_out);
        kept.map(|(_, letter)| letter).collect()
    })
}

/// The likeliest of `candidates` to be meant by `name`.
pub fn nearest<'c>(name: &str, candidates: impl Iterator<Item = &'c str>) -> Option<&'c str> {
    let (length, lower) = (name.chars().count(), name.to_lowercase());
    // Names that differ only in digits, such as `item1` and `item2`, are not typos.
    let letters = |name: &str| name.replace(|char: char| char.is_ascii_digit(), "");
    let distance = |other: &str| {
        let longer = other.chars().count().max(length);
        let is_comparable = other != name
            && longer >= MIN_LENGTH - 1
            && name.len().max(other.len()) <= MAX_NEAR_MISS_BYTES
            && shares_an_end(name, other);
        match is_comparable.then(|| strsim::osa_distance(&lower, &other.to_lowercase()))? {
            0 => Some(0),
            1 if longer >= MIN_LENGTH && letters(name) != letters(other) => Some(1),
            _ => None,
        }
    };
    let near = candidates.filter_map(|other| Some((distance(other)?, other)));
    near.min().map(|(_, other)| other)
}

/// A quick test that rules out most names. One typo changes at most two letters that are next to
/// each other, so all the others match from the start or from the end.
fn shares_an_end(one: &str, other: &str) -> bool {
    if !one.is_ascii() || !other.is_ascii() {
        return true;
    }
    let is_same = |(one, other): &(u8, u8)| one.eq_ignore_ascii_case(other);
    let start = one.bytes().zip(other.bytes()).take_while(is_same).count();
    let backwards = one.bytes().rev().zip(other.bytes().rev());
    start + backwards.take_while(is_same).count() + 2 >= one.len().max(other.len())
}
