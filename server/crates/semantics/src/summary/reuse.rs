//! Finds the units of a file that an edit leaves unchanged.

use aplan_grammar::{ContentFlags, Span, Tree};
use ropey::Rope;

use super::{FileSummary, PlacedUnit};

/// The units of the earlier version that may be kept, at their new offsets.
#[derive(Default)]
pub(super) struct Reusable {
    pub before: Vec<PlacedUnit>,
    /// These are valid only if the text before them still leaves the same scripts open.
    pub after: Vec<PlacedUnit>,
}

impl Reusable {
    pub fn of(earlier: &FileSummary, old: &Rope, tree: &Tree) -> Self {
        let (new, root) = (tree.text(), tree.root());
        let mut changed = difference(old, new);
        let moved = |offset: usize| offset + new.len_bytes() - old.len_bytes();
        let mut widen =
            |span: Span| changed = changed.start.min(span.start)..changed.end.max(span.end);
        // An edit can change which bracket is reported as unpaired, anywhere in the file.
        let broken = earlier
            .units
            .iter()
            .filter(|placed| placed.unit.facts.flags.is_broken);
        broken.for_each(|placed| widen(placed.span()));
        let first_error = root.slice().items_holding(ContentFlags::PARSE_ERROR).next();
        let last_error = root
            .slice()
            .holding_before(ContentFlags::PARSE_ERROR, usize::MAX)
            .next();
        if let Some((first, last)) = first_error.zip(last_error) {
            let end = (last.extent().end + old.len_bytes()).saturating_sub(new.len_bytes());
            widen(first.extent().start..end);
        }
        // The unit before the edit is read again, since the edit may extend it. So is the first
        // unit of the file, which may take its name from the file.
        let first = earlier
            .units
            .partition_point(|placed| placed.span().end < changed.start);
        let last = earlier
            .units
            .partition_point(|placed| placed.span().start <= changed.end);
        let after = earlier
            .units
            .iter()
            .skip(last.max(1))
            .map(|placed| PlacedUnit {
                start: moved(placed.start as usize) as u32,
                unit: placed.unit.clone(),
            });
        Self {
            before: earlier.units[..first.saturating_sub(1)].into(),
            after: after.collect(),
        }
    }
}

/// The range of `old` that is left after removing the prefix and suffix it shares with `new`.
pub fn difference(old: &Rope, new: &Rope) -> Span {
    let start = common_length(
        old.chunks().map(str::as_bytes),
        new.chunks().map(str::as_bytes),
        false,
    );
    let backwards = |text| {
        let text: &Rope = text;
        text.chunks_at_byte(text.len_bytes())
            .0
            .reversed()
            .map(str::as_bytes)
    };
    let shorter = old.len_bytes().min(new.len_bytes());
    let end = common_length(backwards(old), backwards(new), true).min(shorter - start);
    start..old.len_bytes() - end
}

/// The length of the common prefix of two chunked texts or, if `backwards`, of their common suffix.
fn common_length<'c>(
    mut ones: impl Iterator<Item = &'c [u8]>,
    mut others: impl Iterator<Item = &'c [u8]>,
    backwards: bool,
) -> usize {
    let (mut one, mut other, mut count): (&[u8], &[u8], _) = (&[], &[], 0);
    loop {
        if one.is_empty() || other.is_empty() {
            match (
                one.is_empty().then(|| ones.next()),
                other.is_empty().then(|| others.next()),
            ) {
                (Some(None), _) | (_, Some(None)) => return count,
                (next, other_next) => {
                    one = next.flatten().unwrap_or(one);
                    other = other_next.flatten().unwrap_or(other);
                }
            }
        }
        let len = one.len().min(other.len());
        let take = |chunk: &mut &'c [u8]| match backwards {
            true => chunk.split_off(chunk.len() - len..),
            false => chunk.split_off(..len),
        };
        let [left, right] = [take(&mut one), take(&mut other)].map(Option::unwrap_or_default);
        if left != right {
            let pairs = left.iter().zip(right).map(|(left, right)| left == right);
            return count
                + match backwards {
                    true => pairs.rev().take_while(|&is_same| is_same).count(),
                    false => pairs.take_while(|&is_same| is_same).count(),
                };
        }
        count += len;
    }
}
