//! Finds the members that a namespace literal names twice.

use std::collections::HashMap;
use std::convert::Infallible;
use std::sync::Arc;

use aplan_grammar::{Group, Item, Reader, Span};
use smallvec::SmallVec;

use super::duplicate_names::suspects;

/// Up to this many members, comparing names pairwise is the quickest.
const FEW: usize = 8;

/// Seeking one entry costs about as much as iterating over this many.
const SEEK_COST: usize = 16;

#[derive(Clone, Default)]
struct Repeats(Arc<[(usize, usize)]>);

/// For each entry that repeats an earlier name: the index of the first such entry, and its own.
pub fn repeated_members(namespace: Group, reader: &Reader) -> Arc<[(usize, usize)]> {
    let count = namespace.entry_count();
    if count <= FEW && !has_repeat(namespace, reader) {
        return Arc::default();
    }
    let compute = || {
        let (suspects, _) = suspects(namespace.slice(), reader);
        let entry = |index: u32| Some((index as usize, namespace.entry(index as usize)?));
        Ok::<_, Infallible>(match suspects.len() * SEEK_COST < count {
            true => repeats(suspects.into_iter().filter_map(entry), reader),
            false => repeats(namespace.entries().enumerate(), reader),
        })
    };
    let Ok(Repeats(repeats)) = namespace.slice().cached(compute);
    repeats
}

fn has_repeat(namespace: Group, reader: &Reader) -> bool {
    let mut earlier = SmallVec::<[Span; FEW]>::new();
    let mut names = namespace.items().filter_map(name);
    names.any(|name| {
        let is_same = |other: &Span| {
            other.len() == name.len() && reader.text(other.clone()) == reader.text(name.clone())
        };
        let is_known = earlier.iter().any(is_same);
        earlier.push(name);
        is_known
    })
}

fn repeats<'t>(entries: impl Iterator<Item = (usize, Item<'t>)>, reader: &Reader) -> Repeats {
    let mut firsts = HashMap::new();
    let repeats = entries.filter_map(|(index, item)| {
        let first = *firsts.entry(reader.text(name(item)?)).or_insert(index);
        (first != index).then_some((first, index))
    });
    Repeats(repeats.collect())
}

#[inline]
fn name(item: Item) -> Option<Span> {
    Some(item.member()?.0.span())
}

#[cfg(test)]
mod tests {
    use aplan_grammar::{FileKind, Source, Tree};
    use fastrand::Rng;

    use super::*;

    const ROW: usize = "m00000:1\n".len();

    fn row(number: usize) -> String {
        format!("m{number:05}:1\n")
    }

    fn source(members: usize) -> Source {
        let rows: String = (0..members).map(row).collect();
        Source::new(&format!("({rows})"), FileKind::Array)
    }

    fn namespace(tree: &Tree) -> Group<'_> {
        tree.path_at(1)[1].group
    }

    #[test]
    fn the_repeats_after_edits_are_those_of_a_plain_search() {
        let (mut rng, mut source, mut members) = (Rng::with_seed(1), source(7000), 7000);
        for _ in 0..25 {
            for _ in 0..rng.usize(1..12) {
                let (at, removed) = (1 + ROW * rng.usize(..members - 2), rng.usize(..3));
                source = source.edited(at..at + removed * ROW, &row(rng.usize(..14_000)));
                members = members + 1 - removed;
            }
            let tree = source.finished_tree();
            let (namespace, reader) = (namespace(&tree), tree.reader());
            let expected = repeats(namespace.entries().enumerate(), &reader).0;
            assert_eq!(repeated_members(namespace, &reader), expected);
            assert!(!expected.is_empty());
        }
    }

    #[test]
    fn copied_rows_are_repeats_until_either_copy_goes() {
        let repeats_in = |source: &Source| {
            let tree = source.finished_tree();
            repeated_members(namespace(&tree), &tree.reader()).to_vec()
        };
        let (source, at) = (source(20_000), |index| 1 + ROW * index);
        assert_eq!(repeats_in(&source), []);
        let copies = String::from_iter([900, 901, 902, 901].map(row));
        let copied = source.edited(at(15_000)..at(15_000), &copies);
        let all = [(900, 15_000), (901, 15_001), (902, 15_002), (901, 15_003)];
        assert_eq!(repeats_in(&copied), all);
        let moved = copied.edited(at(900)..at(903), "");
        assert_eq!(repeats_in(&moved), [(14_998, 15_000)]);
    }

    fn names_read(source: &Source) -> usize {
        let tree = source.finished_tree();
        suspects(namespace(&tree).slice(), &tree.reader()).1
    }

    #[test]
    fn each_of_many_scattered_edits_reads_only_the_names_near_it() {
        let (mut rng, mut source) = (Rng::with_seed(1), source(20_000));
        assert_eq!(names_read(&source), 20_000);
        for number in 30_000..30_300 {
            let at = 1 + ROW * rng.usize(..20_000);
            source = source.edited(at..at + ROW, &row(number));
            let read = names_read(&source);
            assert!(read < 400, "{read}");
        }
    }

    #[test]
    fn names_are_counted_anew_once_thousands_have_changed() {
        let mut source = source(20_000);
        names_read(&source);
        let reads = Vec::from_iter((0..3).map(|batch| {
            let rows: String = (0..2500).map(|n| row(30_000 + 2500 * batch + n)).collect();
            source = source.edited(1..1, &rows);
            names_read(&source) > 20_000
        }));
        assert_eq!(reads, [false, true, false]);
    }
}
