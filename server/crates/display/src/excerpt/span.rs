//! Chooses the run of rows, columns or members that fits around one of interest.

use std::collections::VecDeque;
use std::ops::Range;

pub(crate) struct Span<T> {
    start: usize,
    pub(crate) entries: VecDeque<T>,
    /// The length of the whole axis.
    total: usize,
}

/// The room that a span has along its axis.
#[derive(Clone, Copy)]
pub(crate) struct AxisRoom {
    pub(crate) total: usize,
    pub(crate) focus: usize,
    pub(crate) room: usize,
    /// The room that `…` takes at an end where some are left out.
    pub(crate) ellipsis: usize,
}

impl<T> Span<T> {
    /// Grows a span from the focus, adding entries after and before it in turn. `take` gets an
    /// index and the room left, and gives the entry with its size, or `None` to stop on that side.
    pub(crate) fn around(
        extent: AxisRoom,
        mut take: impl FnMut(usize, usize) -> Option<(T, usize)>,
    ) -> Option<Self> {
        let AxisRoom {
            total,
            focus,
            mut room,
            ellipsis,
        } = extent;
        let mut add = |index, range: Range<usize>| {
            let ellipses = usize::from(range.start > 0) + usize::from(range.end < total);
            let left = room.checked_sub(ellipses * ellipsis)?;
            let (entry, size) = take(index, left).filter(|(_, size)| *size <= left)?;
            room = room.saturating_sub(size.max(1));
            (left > 0).then_some(entry)
        };
        let mut span = Self {
            start: focus,
            entries: [add(focus, focus..focus + 1)?].into(),
            total,
        };
        let (mut grows_after, mut grows_before) = (true, true);
        while grows_after || grows_before {
            let Range { start, end } = span.range();
            let after = (grows_after && end < total)
                .then(|| add(end, start..end + 1))
                .flatten();
            grows_after = after.is_some();
            span.entries.extend(after);
            let end = span.range().end;
            let before = (grows_before && start > 0)
                .then(|| add(start - 1, start - 1..end))
                .flatten();
            grows_before = before.is_some();
            if let Some(before) = before {
                span.entries.push_front(before);
                span.start -= 1;
            }
        }
        Some(span)
    }

    pub(crate) fn range(&self) -> Range<usize> {
        self.start..self.start + self.entries.len()
    }

    pub(crate) fn omitted(&self) -> u64 {
        (self.total - self.entries.len()) as u64
    }

    /// Each entry with its index, and `None` at an end where some are left out.
    pub(crate) fn with_ellipses(self) -> impl Iterator<Item = Option<(usize, T)>> {
        let range = self.range();
        let (before, after) = (
            (range.start > 0).then_some(None),
            (range.end < self.total).then_some(None),
        );
        before
            .into_iter()
            .chain(range.zip(self.entries).map(Some))
            .chain(after)
    }
}
