//! Pairs the control words of one function, or of the script around its functions.

use ropey::Rope;

use super::blame::{Reading, readings};
use crate::ast::block_marker::{BlockMarker, BlockMarkerKind};
use crate::limits::MAX_BLOCK_MARKERS_IN_CONDITIONS;
use crate::{Keyword, StructureKind};

/// A control structure. Each statement is given by its index among the block markers.
pub(crate) struct Paired {
    pub kind: StructureKind,
    pub opener: usize,
    /// The words that divide it, such as `:Else`. They are followed by any `:Until` and its further
    /// conditions.
    pub words: Vec<(Keyword, usize)>,
    pub closer: Option<usize>,
    /// If it has no closer, this is the first statement that belongs to an outer structure.
    pub cut_off_by: Option<usize>,
}

pub(crate) enum Mispairing {
    /// The index of a structure that nothing closes.
    Unclosed(usize),
    /// A word that closes or divides no open structure.
    Stray(usize),
    /// A closer, and the structure that it must have been meant for.
    WrongCloser(usize, usize),
    LostColon(usize),
}

#[derive(Default)]
pub(crate) struct Pairs {
    pub structures: Vec<Paired>,
    pub slips: Vec<Mispairing>,
}

pub(crate) fn pair(markers: &[BlockMarker], text: &Rope) -> Pairs {
    let as_written = std::iter::repeat((0, Reading::AsWritten));
    paired(markers, as_written)
        .filter(|pairs| pairs.slips.is_empty())
        .or_else(|| paired(markers, readings(markers, text)))
        .unwrap_or_default()
}

/// Whether the word at `at` adds a condition to an `:Until`, and so stands after its structure.
pub(super) fn follows_until(markers: &[BlockMarker], at: usize) -> bool {
    until_continued(markers, at).is_some()
}

/// The `:Until` that the word at `at` adds a condition to.
///
/// Any code may stand between conditions, whole structures included. `:AndIf` and `:OrIf` do not
/// mix, so the word passes over an `:Until` that has the other one. Where it could also continue
/// the `:If` or `:While` around it, the `:Until` gets it only if no structure lies between them.
fn until_continued(markers: &[BlockMarker], at: usize) -> Option<usize> {
    use Keyword::{ElseIf, Opens, Until};
    let BlockMarkerKind::Word(word) = markers[at].kind else {
        return None;
    };
    word.adds_condition().then_some(())?;
    // `fitting` is the nearest `:Until` that can take the word, and `nearest` the nearest of any
    // kind.
    let (mut fitting, mut nearest) = (None, None);
    let (mut depth, mut is_mixed, mut is_adjacent) = (0, false, true);
    for before in (0..at).rev().take(MAX_BLOCK_MARKERS_IN_CONDITIONS) {
        let keyword = match markers[before].kind {
            BlockMarkerKind::Word(keyword) => keyword,
            BlockMarkerKind::UnknownWord if is_adjacent => return Some(before),
            BlockMarkerKind::Functions => break,
            _ => continue,
        };
        match keyword {
            Opens(_) if depth > 0 => depth -= 1,
            _ if depth > 0 => {}
            Until if is_adjacent && !is_mixed => return Some(before),
            Until => {
                fitting = fitting.or((!is_mixed).then_some(before));
                nearest = nearest.or(Some(before));
                is_mixed = false;
            }
            Opens(StructureKind::If | StructureKind::While) | ElseIf if !is_mixed => return None,
            _ if keyword.adds_condition() => is_mixed |= keyword != word,
            _ if matches!(keyword, Opens(_)) || !keyword.divides().is_empty() => break,
            _ => {}
        }
        depth += usize::from(keyword.is_closer());
        is_adjacent &= !keyword.is_closer();
    }
    fitting.or(nearest)
}

/// Pairs the words as `readings` says. That gives, for each block marker, how many open structures end
/// before it and how to read it. Returns `None` if a word does not fit.
fn paired(
    markers: &[BlockMarker],
    readings: impl IntoIterator<Item = (usize, Reading)>,
) -> Option<Pairs> {
    let (mut structures, mut slips) = (Vec::<Paired>::new(), Vec::new());
    // `None` stands for a structure whose opener is lost or misspelt.
    let mut open: Vec<Option<usize>> = Vec::new();
    let mut closed_at: Vec<Option<usize>> = vec![None; markers.len()];
    for (at, (marker, (abandoned, reading))) in markers.iter().zip(readings).enumerate() {
        for unclosed in open.split_off(open.len() - abandoned).into_iter().flatten() {
            structures[unclosed].cut_off_by = Some(at);
            slips.push(Mispairing::Unclosed(unclosed));
        }
        let innermost = open.last().copied();
        let keyword = match (reading, marker.kind) {
            (Reading::AsWritten, BlockMarkerKind::Word(keyword)) => keyword,
            (Reading::WithColon, BlockMarkerKind::BareWord(keyword)) => {
                slips.push(Mispairing::LostColon(at));
                keyword
            }
            (Reading::AsCloser, kind) => {
                if let (BlockMarkerKind::Word(_), Some(Some(structure))) = (kind, innermost) {
                    slips.push(Mispairing::WrongCloser(at, structure));
                }
                Keyword::Ends(None)
            }
            (Reading::AsOpener | Reading::AsStray, kind) => {
                slips.extend(
                    matches!(kind, BlockMarkerKind::Word(_)).then_some(Mispairing::Stray(at)),
                );
                open.extend((reading == Reading::AsOpener).then_some(None));
                continue;
            }
            _ => continue,
        };
        if let Keyword::Opens(kind) = keyword {
            open.push(Some(structures.len()));
            structures.push(Paired {
                kind,
                opener: at,
                words: Vec::new(),
                closer: None,
                cut_off_by: None,
            });
        } else if let Some(until) = until_continued(markers, at) {
            if let Some(structure) = closed_at[until] {
                structures[structure].words.push((keyword, at));
            }
        } else if keyword.is_closer() {
            closed_at[at] = open.pop()?;
            if let Some(structure) = closed_at[at].map(|index| &mut structures[index]) {
                keyword.closes(structure.kind).then_some(())?;
                structure.closer = Some(at);
                structure
                    .words
                    .extend((keyword == Keyword::Until).then_some((keyword, at)));
            }
        } else if !keyword.divides().is_empty()
            && let Some(structure) = innermost?.map(|index| &mut structures[index])
        {
            keyword.divides().contains(&structure.kind).then_some(())?;
            structure.words.push((keyword, at));
        }
    }
    slips.extend(open.into_iter().flatten().map(Mispairing::Unclosed));
    Some(Pairs { structures, slips })
}
