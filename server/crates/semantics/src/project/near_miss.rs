//! Suggests the name that a misspelt one was meant to be.

/// Shorter names are often one letter away from another by chance.
const MIN_LENGTH: usize = 4;

/// The likeliest of `candidates` to be meant by `name`. Earlier ones win a tie.
pub(super) fn near_miss<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    let (length, lower) = (name.chars().count(), name.to_lowercase());
    // Names that differ only in digits, such as `item1` and `item2`, are not typos.
    let letters = |name: &str| name.replace(|char: char| char.is_ascii_digit(), "");
    let distance = |other: &str| {
        let longer = other.chars().count().max(length);
        let is_comparable =
            other != name && longer >= MIN_LENGTH - 1 && other.len().abs_diff(name.len()) <= 3;
        match is_comparable.then(|| strsim::osa_distance(&lower, &other.to_lowercase()))? {
            0 => Some(0),
            1 if longer >= MIN_LENGTH && letters(name) != letters(other) => Some(1),
            _ => None,
        }
    };
    let near = candidates.filter_map(|other| Some((distance(other)?, other)));
    near.min_by_key(|(distance, _)| *distance)
        .map(|(_, other)| other)
}
