//! The part of a value around a cell of interest, for a hover or an inline preview.

use aplan_array::{View, count};

use super::{Cropped, Placement, WORK_PER_CHARACTER};
use crate::Options;
use crate::layout::{Layout, Medium, Size};
use crate::limits::MAX_DISPLAY_WORK;
use crate::matrix::is_scalar;
use crate::print::{LARGEST, printed};
use crate::table::lines;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Window {
    pub height: usize,
    pub width: usize,
    /// The cell of interest: for each depth, an index in ravel order or a member's index.
    pub focus: Vec<usize>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Excerpt {
    pub lines: Vec<String>,
    /// Whether nothing was left out.
    pub complete: bool,
}

/// A window's work limit, counted in attempts at a whole layout.
const ATTEMPTS: u64 = 8;

/// The part of `view` around the focus that fits the window, with a last line that counts what was
/// left out. If all of it fits and it holds no namespace, this is its [`display`](crate::display).
pub fn window(view: &View, options: &Options, window: &Window) -> Excerpt {
    let room = Size {
        height: window.height.min(LARGEST.height),
        width: window.width.min(LARGEST.width),
    };
    let as_table = (options.table(view))
        .and_then(|mut table| lines::window(&mut table, options.digits(), room, &window.focus));
    if let Some(excerpt) = as_table {
        return excerpt;
    }
    let mut focus = valid_part(view, &window.focus);
    let (mut view, mut outer_levels) = (view.clone(), 0);
    loop {
        let layout = Layout::new(&view, options, Medium::Preview);
        let work = room
            .area()
            .saturating_add(1000)
            .saturating_mul(WORK_PER_CHARACTER * ATTEMPTS);
        layout.work_left.set(work.min(MAX_DISPLAY_WORK));
        let whole_room = room.less(usize::from(outer_levels > 0), 0);
        let figure = match layout.attempt(room, || layout.whole(&view, whole_room)) {
            Ok(figure) if outer_levels == 0 => {
                let is_display = view.traits().is_some_and(|traits| !traits.kinds.namespaces);
                let lines = if is_display {
                    printed(&figure, layout.style)
                } else {
                    figure.drawn().trimmed()
                };
                return Excerpt {
                    lines,
                    complete: true,
                };
            }
            _ if room.area() == 0 => {
                return Excerpt {
                    lines: Vec::new(),
                    complete: false,
                };
            }
            Ok(figure) => Cropped::new(figure, 0, Vec::new()).with_caption(
                outer_levels,
                Placement::Alone,
                room.width,
            ),
            Err(misfit) => {
                let place = if layout.lists_downwards(&view, &misfit, room) {
                    Placement::Downwards
                } else {
                    Placement::Alone
                };
                layout.captioned(&view, room, Some(focus), place, outer_levels)
            }
        };
        // If nested borders leave the focus no room, retry from an inner array, provided that there
        // is a line for a caption that says so.
        let (outer, inner) = focus.split_at(layout.focus_missed_by.get().min(focus.len()));
        if outer.is_empty() || room.height < 2 {
            let complete = figure.omitted == 0 && outer_levels == 0;
            return Excerpt {
                lines: figure.drawn().trimmed(),
                complete,
            };
        }
        view = outer
            .iter()
            .fold(view, |view, &index| child(&view, index).unwrap_or(view));
        (focus, outer_levels) = (inner, outer_levels + outer.len());
    }
}

/// The longest prefix of `focus` whose indices all exist.
fn valid_part<'a>(view: &View, focus: &'a [usize]) -> &'a [usize] {
    let steps = focus.iter().scan(view.clone(), |view, &index| {
        *view = child(view, index)?;
        Some(())
    });
    &focus[..steps.count()]
}

fn child(view: &View, index: usize) -> Option<View> {
    if is_scalar(view) {
        return view.member(index).map(|(_, member)| member);
    }
    (index < count(view.shape())).then(|| view.item(index))
}
