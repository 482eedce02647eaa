//! What is measured. Each time but `SlowEdit` is the median of its repeats.

use std::collections::BTreeMap;
use std::io;

use crate::data::Text;
use crate::figures::median;

/// Seconds or bytes, in the order of the report.
pub type Figures = BTreeMap<Measure, f64>;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Start,
    JsonStart,
    Rope,
    Parse,
    SerdeParse,
    Open,
    JsonOpen,
    FirstHover,
    FirstScreen,
    Key,
    JsonKey,
    KeyAndHover(Region),
    RowAndHover(Region),
    SlowEdit,
    Screen,
    OtherRequest(&'static str),
    Bracket,
    Quote,
    KeyAfterUnpaired,
    OtherDocument,
    Undo,
    OpenPeak,
    JsonOpenPeak,
    Peak,
    JsonPeak,
    MemoryEarly,
    MemoryLate,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Region {
    Start,
    Middle,
    End,
}

impl Region {
    pub const ALL: [Self; 3] = [Self::Start, Self::Middle, Self::End];

    /// A different row for each repeat, so that none finds its work already done.
    pub fn row(self, text: &Text, repeat: usize) -> usize {
        let (count, step) = (text.row_count(), repeat % (text.row_count() / 2));
        match self {
            Self::Start => step,
            Self::Middle => count / 2 + step,
            Self::End => count - 1 - step,
        }
    }
}

/// The medians of the `N` times that each repeat gives.
pub fn medians<const N: usize>(
    repeats: usize,
    once: impl FnMut(usize) -> io::Result<[f64; N]>,
) -> io::Result<[f64; N]> {
    let samples: Vec<_> = (0..repeats).map(once).collect::<io::Result<_>>()?;
    Ok(std::array::from_fn(|index| {
        median(samples.iter().map(|sample| sample[index]).collect())
    }))
}
