//! A namespace as a list of its members, since `#.[Namespace]` tells nothing.

use aplan_array::View;

use super::span::{AxisRoom, Span};
use super::{Cropped, Focus, Placement, share, split_focus};
use crate::figure::Figure;
use crate::layout::{ITEM_COST, Layout, LayoutError, Size};
use crate::matrix::is_scalar;
use crate::styles::framed;
use crate::text::{clipped, visible};
use crate::{Style, one_line};

/// A member's name with its colon, and its value.
pub(super) type Member = (Figure, Figure);

/// The fewest lines in which a member beside the focus is still shown cropped.
const USEFUL_HEIGHT: usize = 4;

impl Layout<'_> {
    pub(crate) fn all_members(
        &self,
        view: &View,
        room: Size,
        is_item: bool,
    ) -> Result<Figure, LayoutError> {
        let total = view.member_count().unwrap_or(0);
        if total == 0 {
            let empty = Figure::line("()".into());
            return Ok(if self.style == Style::Max && is_item {
                framed::scalar(view, empty)
            } else {
                empty
            });
        }
        let inside = self.room_for_members(room, is_item);
        inside.check(total, 0)?;
        let (mut members, mut height) = (Vec::new(), 0);
        for (name, value) in (0..total).filter_map(|index| view.member(index)) {
            let name = label(&name, usize::MAX);
            let value = self.whole_member(&value, inside.less(height, name.width + 1))?;
            height += value.height.max(1);
            members.push(Some((name, value)));
        }
        Ok(self.framed_members(view, listing(members), is_item))
    }

    /// All of a member's value. A scalar, a simple vector or an empty array is written as source.
    fn whole_member(&self, value: &View, room: Size) -> Result<Figure, LayoutError> {
        let is_brief = match value.shape() {
            [] => is_scalar(value) && !self.lists_members(value),
            [length] => *length == 0 || !self.is_nested(value),
            shape => shape.contains(&0),
        };
        if !is_brief {
            return self.whole(value, room);
        }
        let line = one_line(value, self.precision, room.width);
        self.charge(ITEM_COST + line.text.len() as u64)?;
        if line.complete {
            room.admit(Figure::line(line.text))
        } else {
            Err(LayoutError::Wide)
        }
    }

    pub(super) fn fitted_member(&self, value: &View, room: Size, focus: Focus) -> Figure {
        match self.attempt(room, || self.whole_member(value, room)) {
            Ok(figure) => figure,
            Err(misfit) if self.lists_downwards(value, &misfit, room) => {
                self.captioned(value, room, focus, Placement::Downwards, 0)
            }
            Err(_) => self.cropped(value, room, focus, Placement::Alone).figure,
        }
    }

    pub(super) fn crop_members(
        &self,
        view: &View,
        room: Size,
        focus: Focus,
        is_item: bool,
    ) -> Option<Cropped> {
        let total = view.member_count().filter(|&total| total > 0)?;
        let inside = self.room_for_members(room, is_item);
        let (index, focus_in) = split_focus(focus, total);
        let extent = AxisRoom {
            total,
            focus: index,
            room: inside.height,
            ellipsis: 1,
        };
        // Values line up, so the names that may show decide how much room they have.
        let mut near = Span::around(extent, |index, _| {
            let (name, value) = view.member(index)?;
            Some((Some((label(&name, inside.width / 2), value)), 1))
        })?;
        let width = inside.width.checked_sub(
            near.entries
                .iter()
                .flatten()
                .map(|(name, _)| name.width + 1)
                .max()?,
        )?;
        let start = near.range().start;
        let members = Span::around(extent, |member, left| {
            let (name, value) = near.entries.get_mut(member.checked_sub(start)?)?.take()?;
            let fair = share(inside.height, total, focus_in(member));
            let height = fair.min(left);
            let value = self.fitted_member(&value, Size { height, width }, focus_in(member));
            let is_useful = member == index
                || value.omitted == 0
                || value.height == 1
                || height >= USEFUL_HEIGHT;
            let size = value.height.max(1);
            is_useful.then_some(((name, value), size))
        })?;
        let hidden = members.omitted();
        let list = listing(
            members
                .with_ellipses()
                .map(|entry| entry.map(|(_, member)| member))
                .collect(),
        );
        Some(Cropped::new(
            self.framed_members(view, list, is_item),
            hidden,
            vec![(hidden, "member")],
        ))
    }

    /// Whether a namespace gets a frame. In `plain` and `max`, adjacent ones would run together.
    fn frames_members(&self, is_item: bool) -> bool {
        is_item && matches!(self.style, Style::Plain | Style::Max)
    }

    fn room_for_members(&self, room: Size, is_item: bool) -> Size {
        if self.frames_members(is_item) {
            room.less(2, 2)
        } else {
            room
        }
    }

    fn framed_members(&self, view: &View, list: Figure, is_item: bool) -> Figure {
        if self.frames_members(is_item) {
            framed::frame(view, list)
        } else {
            list
        }
    }
}

/// A member's name and colon, cut to `room`. A cut name counts as one omitted item.
pub(super) fn label(name: &str, room: usize) -> Figure {
    let name = visible(name);
    let shown = clipped(&name, room.saturating_sub(1));
    Figure::line(format!("{shown}:")).omitting(u64::from(shown != name))
}

/// Lists members with their values aligned. `None` stands for those that are left out:
///
/// ```text
/// host:    'localhost'
/// retries: 3
/// ```
pub(super) fn listing(members: Vec<Option<Member>>) -> Figure {
    let indent = members
        .iter()
        .flatten()
        .map(|(name, _)| name.width + 1)
        .max()
        .unwrap_or(0);
    let mut list = Figure::blank(0, 0);
    for member in members {
        let top = list.height;
        let Some((name, value)) = member else {
            list.place_below(0, Figure::ellipsis(0));
            continue;
        };
        list.place(0, top, name);
        list.place(indent, top, value);
    }
    list
}
