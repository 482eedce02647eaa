//! Excerpts of values. Their cost depends on what is shown, not on the size of the value.

mod grid;
mod members;
mod notation;
pub(crate) mod page;
pub(crate) mod span;
mod text;
pub(crate) mod window;

use aplan_array::{View, count};

use crate::Style;
use crate::figure::Figure;
use crate::layout::{ITEM_COST, Layout, LayoutError, Size};
use crate::matrix::{Matrix, is_scalar, is_text};
use crate::text::{counted, start_within, width};

/// The rest of the path to the cell of interest, or `None` off that path.
type Focus<'a> = Option<&'a [usize]>;

/// The work that one attempt at a whole layout may cost, for each character of its room.
const WORK_PER_CHARACTER: u64 = 4 * ITEM_COST;

/// The fewest lines of room in which a nested vector that is too wide is listed downwards.
const LEAST_LIST_HEIGHT: usize = 6;

/// An excerpt's figure, with the counts of the rows, columns or items that it leaves out.
struct Cropped {
    figure: Figure,
    left_out: Vec<(u64, &'static str)>,
    /// How many items are left out inside the items that are shown.
    within: u64,
}

/// Splits `focus` into its first index (0 if it has none below `total`) and a function that gives
/// the focus inside each item.
fn split_focus<'a>(focus: Focus<'a>, total: usize) -> (usize, impl Fn(usize) -> Focus<'a> + Copy) {
    let picked = focus
        .and_then(<[usize]>::split_first)
        .filter(|(index, _)| **index < total);
    let within = move |index| {
        picked
            .filter(|(picked, _)| **picked == index)
            .map(|(_, rest)| rest)
    };
    (picked.map_or(0, |(index, _)| *index), within)
}

/// How much of `room` one of `total` rows may take, so that a large one leaves room for others.
fn share(room: usize, total: usize, focus: Focus) -> usize {
    match focus {
        _ if total == 1 => room,
        Some(_) => room - room / 4,
        None => room.div_ceil(total.min(3)),
    }
}

impl Layout<'_> {
    /// Runs `lay_out` with a work limit in proportion to `room`.
    fn attempt(
        &self,
        room: Size,
        lay_out: impl FnOnce() -> Result<Figure, LayoutError>,
    ) -> Result<Figure, LayoutError> {
        let padded = Size {
            height: room.height.saturating_add(4),
            width: room.width.saturating_add(4),
        };
        let left = self.work_left.get();
        let allowed = left.min(padded.area().saturating_mul(WORK_PER_CHARACTER));
        self.work_left.set(allowed);
        let figure = lay_out();
        self.work_left.set(self.work_left.get() + (left - allowed));
        figure
    }

    /// An item of a nested array: all of it if that fits, else a part.
    fn fitted_item(&self, view: &View, room: Size, focus: Focus) -> Figure {
        self.attempt(room, || self.whole_item(view, room))
            .unwrap_or_else(|_| self.cropped(view, room, focus, Placement::Item).figure)
    }

    fn lists_downwards(&self, view: &View, misfit: &LayoutError, room: Size) -> bool {
        let is_long_vector = matches!(view.shape(), [(2..)]) && *misfit == LayoutError::Wide;
        is_long_vector
            && room.height >= LEAST_LIST_HEIGHT
            && self.style != Style::Notation
            && self.is_nested(view)
    }

    /// The part around the focus that fits, or `…` alone if none does.
    fn cropped(&self, view: &View, room: Size, focus: Focus, place: Placement) -> Cropped {
        let cropped = self.charge(ITEM_COST).and_then(|()| {
            self.inside(|| {
                Ok(match place {
                    _ if self.style == Style::Notation => self.crop_notation("", view, room, focus),
                    _ if self.lists_members(view) => {
                        self.crop_members(view, room, focus, place == Placement::Item)
                    }
                    _ if is_scalar(view) || view.shape().contains(&0) => None,
                    _ if is_text(view) => self.crop_text(view, room, focus),
                    Placement::Downwards => self.crop_grid(&Matrix::downwards(view), room, focus),
                    Placement::Alone | Placement::Item => {
                        self.crop_grid(&Matrix::new(view), room, focus)
                    }
                })
            })
        });
        let fits = |cropped: &Cropped| {
            room.check(cropped.figure.height, cropped.figure.width)
                .is_ok()
        };
        cropped
            .ok()
            .flatten()
            .filter(fits)
            .unwrap_or_else(|| self.left_out(view, focus))
    }

    fn left_out(&self, view: &View, focus: Focus) -> Cropped {
        if let Some(rest) = focus {
            self.focus_missed_by.set(rest.len().max(1));
        }
        let items = view.member_count().unwrap_or(count(view.shape())).max(1) as u64;
        Cropped::new(Figure::ellipsis(0), items, vec![(items, "item")])
    }

    /// A part of `view` above a line that says what is missing from it:
    ///
    /// ```text
    /// 1 2 3 …
    /// … 997 more items
    /// ```
    fn captioned(
        &self,
        view: &View,
        room: Size,
        focus: Focus,
        place: Placement,
        outer_levels: usize,
    ) -> Figure {
        if room.height < 2 {
            return self.cropped(view, room, focus, place).figure;
        }
        let cropped = self.cropped(view, room.less(1, 0), focus, place);
        cropped.with_caption(outer_levels, place, room.width)
    }
}

impl Cropped {
    /// `items` is how many items are not shown at all. `figure.omitted` counts only what is left
    /// out inside the others.
    fn new(figure: Figure, items: u64, left_out: Vec<(u64, &'static str)>) -> Self {
        let within = figure.omitted;
        Self {
            figure: figure.omitting(items),
            left_out,
            within,
        }
    }

    fn with_caption(self, outer_levels: usize, place: Placement, width: usize) -> Figure {
        let more = |(count, noun): &(u64, &str)| (*count, format!("more {noun}"));
        // The most surprising comes first, in case the caption is cut.
        let counts = [(outer_levels as u64, "outer level".into())].into_iter();
        let counts = counts.chain(self.left_out.iter().map(more));
        let counts = counts.chain([(self.within, "inner item".into())]);
        let counts: Vec<String> = counts
            .filter(|(count, _)| *count > 0)
            .map(|(count, noun)| counted(count, &noun))
            .collect();
        let caption = match (counts.join(", ").as_str(), place) {
            ("", Placement::Downwards) => "(listed downwards)".into(),
            ("", _) => return self.figure,
            (counts, Placement::Downwards) => format!("… {counts} (listed downwards)"),
            (counts, _) => format!("… {counts}"),
        };
        let mut figure = Figure::blank(0, 0);
        figure.place_below(0, self.figure);
        figure.place_below(0, Figure::line(clipped_words(&caption, width)));
        figure
    }
}

/// Cuts between words, since the start of a count would read as another count.
pub(crate) fn clipped_words(caption: &str, room: usize) -> String {
    let start = start_within(caption, room + 1);
    let end = if start == caption && width(caption) <= room {
        caption.len()
    } else {
        start.rfind(' ').unwrap_or(0)
    };
    caption[..end].trim_end_matches(',').into()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Placement {
    Alone,
    Item,
    /// A vector that is shown with a row for each item.
    Downwards,
}
