//! Lists, blocks and namespaces whose items are evaluated when asked for.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use aplan_array::{LazyArray, LazyNamespace, Shape, Traits, Unknown, Value, View, count};
use aplan_grammar::{Group, Item, Role};

use aplan_semantics::kind_of_value;

use super::{Viewer, repeated_members};
use crate::interpreter::unknown_member;
use crate::primitives::functions::raised;

/// How many evaluated rows are cached: more than any window shows.
const KEPT_ROWS: usize = 1024;

/// The items of one group.
struct Entries {
    viewer: Viewer,
    /// An offset just inside the opener.
    inside: usize,
}

struct List {
    entries: Entries,
    shape: Shape,
    traits: Option<Traits>,
    /// Whether the items are the rows of a block whose shape is known.
    is_of_rows: bool,
}

struct Block {
    rows: List,
    /// The cached rows. A display reads column by column, but a row is evaluated whole.
    kept: Mutex<HashMap<usize, View>>,
}

struct Members {
    entries: Entries,
    count: usize,
    repeats: Arc<[(usize, usize)]>,
    /// Maps the first entry of a repeated name to the last, which gives the member its value.
    winners: HashMap<usize, usize>,
}

/// A lazy view of the literal `group`. `None` for a block whose shape is not known.
pub(super) fn view(viewer: &Viewer, group: Group) -> Option<View> {
    let entries = Entries::new(viewer, group);
    if group.role() == Role::Namespace {
        return Some(View::Namespace(Arc::new(Members::new(entries, group))));
    }
    let summary = viewer.shape_summary(group)?;
    let (shape, traits) = summary.whole(group)?;
    viewer.assume(summary.assumed);
    let list = List {
        entries,
        shape,
        traits,
        is_of_rows: group.role() == Role::Block,
    };
    if count(&list.shape) == 0 {
        let View::Known(first) = list.item(0) else {
            return None;
        };
        return Some(Value::empty(&list.shape, &first.first()).into());
    }
    Some(View::Array(match group.role() {
        Role::List => Arc::new(list),
        _ => Arc::new(Block {
            rows: list,
            kept: Mutex::default(),
        }),
    }))
}

/// The rows of a block as written, without padding, as a one-column matrix.
pub(super) fn rows(viewer: &Viewer, block: Group) -> View {
    View::Array(Arc::new(List {
        entries: Entries::new(viewer, block),
        shape: [block.entry_count(), 1].into(),
        traits: None,
        is_of_rows: false,
    }))
}

impl Entries {
    fn new(viewer: &Viewer, group: Group) -> Self {
        Self {
            viewer: viewer.clone(),
            inside: group.inner().start,
        }
    }

    fn get(&self, index: usize) -> Option<Item<'_>> {
        self.viewer
            .shared
            .tree
            .path_at(self.inside)
            .pop()?
            .group
            .entry(index)
    }
}

impl LazyArray for List {
    fn shape(&self) -> &[usize] {
        &self.shape
    }

    fn traits(&self) -> Option<Traits> {
        self.traits
    }

    fn item(&self, index: usize) -> View {
        let item = self.entries.get(index);
        item.map_or_else(
            || View::Unknown(Unknown::new("", "the text has changed")),
            |item| self.entries.viewer.view_as(item.parts(), self.is_of_rows),
        )
    }
}

impl Block {
    fn row(&self, index: usize) -> View {
        let mut kept = self.kept.lock().unwrap_or_else(PoisonError::into_inner);
        if kept.len() == KEPT_ROWS && !kept.contains_key(&index) {
            kept.clear();
        }
        let row = kept.entry(index).or_insert_with(|| self.rows.item(index));
        row.clone()
    }
}

impl LazyArray for Block {
    fn shape(&self) -> &[usize] {
        &self.rows.shape
    }

    fn traits(&self) -> Option<Traits> {
        self.rows.traits
    }

    fn item(&self, index: usize) -> View {
        let cell = &self.rows.shape[1..];
        let row = self.row(index / count(cell));
        let (mut rest, mut place, mut stride) = (index, 0, 1);
        for (length, own) in cell.iter().zip(raised(row.shape(), cell.len())).rev() {
            if rest % length >= own {
                return fill(&row);
            }
            (place, stride, rest) = (place + rest % length * stride, stride * own, rest / length);
        }
        row.item(place)
    }
}

/// The item that pads a short `row`.
pub fn fill(row: &View) -> View {
    let is_plain = |value: &Value| {
        let kinds = value.traits().kinds;
        !kinds.namespaces && !kinds.nulls
    };
    match row.item(0) {
        View::Known(first) if is_plain(&first) => first.blanked().into(),
        _ => View::Unknown(Unknown::new(
            "fill",
            "a short row is padded with the prototype of an item that is not known",
        )),
    }
}

impl Members {
    fn new(entries: Entries, group: Group) -> Self {
        let repeats = repeated_members(group, &entries.viewer.shared.tree.reader());
        Self {
            count: group.entry_count() - repeats.len(),
            entries,
            winners: repeats.iter().copied().collect(),
            repeats,
        }
    }
}

impl LazyNamespace for Members {
    fn member_count(&self) -> usize {
        self.count
    }

    fn member(&self, index: usize) -> Option<(Arc<str>, View)> {
        // Repeats are not members, so binary-search for how many precede this member's first entry.
        let (mut passed, mut beyond) = (0, self.repeats.len());
        while passed < beyond {
            let middle = passed.midpoint(beyond);
            match self.repeats[middle].1 - middle <= index {
                true => passed = middle + 1,
                false => beyond = middle,
            }
        }
        let first = index + passed;
        let entry = self.winners.get(&first).copied().unwrap_or(first);
        let (name, value) = self.entries.get(entry)?.member()?;
        let viewer = &self.entries.viewer;
        let reader = viewer.shared.tree.reader();
        let name = reader.text(name.span());
        let view = match viewer.view(value.clone()) {
            View::Unknown(unknown) => {
                let reason =
                    Some(&*unknown.reason).filter(|_| !kind_of_value(&value, &reader).is_code());
                View::Unknown(unknown_member(&name, Some(value.span()), reason, &reader))
            }
            view => view,
        };
        Some((name.into(), view))
    }
}
