//! Pairs the control words of one function, or of the script around its functions.

use ropey::Rope;

use super::blame::{Reading, readings};
use crate::ast::landmark::{Landmark, LandmarkKind};
use crate::{Keyword, StructureKind};

/// A structure, by the places of its statements among the landmarks.
pub(crate) struct Paired {
    pub kind: StructureKind,
    pub opener: usize,
    /// The words that divide it, then an `:Until` and the conditions of that.
    pub words: Vec<(Keyword, usize)>,
    pub closer: Option<usize>,
    /// For one without a closer, the statement that belongs to a structure around it.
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

pub(crate) fn pair(landmarks: &[Landmark], text: &Rope) -> Pairs {
    let as_written = std::iter::repeat((0, Reading::AsWritten));
    paired(landmarks, as_written)
        .filter(|pairs| pairs.slips.is_empty())
        .or_else(|| paired(landmarks, readings(landmarks, text)))
        .unwrap_or_default()
}

/// Whether the word at `at` adds a condition to an `:Until`, and so stands after its structure.
pub(super) fn follows_until(landmarks: &[Landmark], at: usize) -> bool {
    let adds_condition =
        |kind: &LandmarkKind| matches!(kind, LandmarkKind::Word(word) if word.adds_condition());
    // Far more than anyone writes, and it keeps the search linear.
    let mut before = landmarks[..at]
        .iter()
        .rev()
        .take(100)
        .map(|landmark| landmark.kind);
    adds_condition(&landmarks[at].kind)
        && matches!(
            before.find(|kind| !adds_condition(kind)),
            Some(LandmarkKind::Word(Keyword::Until) | LandmarkKind::UnknownWord)
        )
}

/// For each landmark, `readings` has how many open structures end before it, and how to read it.
/// `None` if a word does not fit as it is read.
fn paired(
    landmarks: &[Landmark],
    readings: impl IntoIterator<Item = (usize, Reading)>,
) -> Option<Pairs> {
    let (mut structures, mut slips) = (Vec::<Paired>::new(), Vec::new());
    // `None` stands for a structure whose opener is lost or misspelt.
    let mut open: Vec<Option<usize>> = Vec::new();
    let mut last_closed: Option<usize> = None;
    for (at, (landmark, (abandoned, reading))) in landmarks.iter().zip(readings).enumerate() {
        for unclosed in open.split_off(open.len() - abandoned).into_iter().flatten() {
            structures[unclosed].cut_off_by = Some(at);
            slips.push(Mispairing::Unclosed(unclosed));
        }
        let innermost = open.last().copied();
        let keyword = match (reading, landmark.kind) {
            (Reading::AsWritten, LandmarkKind::Word(keyword)) => keyword,
            (Reading::WithColon, LandmarkKind::BareWord(keyword)) => {
                slips.push(Mispairing::LostColon(at));
                keyword
            }
            (Reading::AsCloser, kind) => {
                if let (LandmarkKind::Word(_), Some(Some(structure))) = (kind, innermost) {
                    slips.push(Mispairing::WrongCloser(at, structure));
                }
                Keyword::Ends(None)
            }
            (Reading::AsOpener | Reading::AsStray, kind) => {
                slips
                    .extend(matches!(kind, LandmarkKind::Word(_)).then_some(Mispairing::Stray(at)));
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
        } else if follows_until(landmarks, at) {
            if let Some(structure) = last_closed {
                structures[structure].words.push((keyword, at));
            }
        } else if keyword.is_closer() {
            last_closed = open.pop()?;
            if let Some(structure) = last_closed.map(|index| &mut structures[index]) {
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
