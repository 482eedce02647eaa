//! Whether one name is likely a slip of the keys for another.

/// Shorter names are mostly one letter away from some other, by chance.
const SHORTEST: usize = 4;

/// The likeliest of `candidates` to be meant by `name`. Earlier ones win a tie.
pub(super) fn near_miss<'c>(
    name: &str,
    candidates: impl Iterator<Item = &'c str>,
) -> Option<&'c str> {
    let (length, lower) = (name.chars().count(), name.to_lowercase());
    // `item1` and `item2` are two names of a series.
    let letters = |name: &str| name.replace(|char: char| char.is_ascii_digit(), "");
    let distance = |other: &str| {
        let longer = other.chars().count().max(length);
        let is_comparable =
            other != name && longer >= SHORTEST - 1 && other.len().abs_diff(name.len()) <= 3;
        match is_comparable.then(|| strsim::osa_distance(&lower, &other.to_lowercase()))? {
            0 => Some(0),
            1 if longer >= SHORTEST && letters(name) != letters(other) => Some(1),
            _ => None,
        }
    };
    let near = candidates.filter_map(|other| Some((distance(other)?, other)));
    near.min_by_key(|(distance, _)| *distance)
        .map(|(_, other)| other)
}
