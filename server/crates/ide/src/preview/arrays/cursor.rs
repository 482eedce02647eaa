//! Moves from an array to its items and members, with the path and the source of each.

use std::rc::Rc;

use aplan_array::{View, count};
use aplan_eval::{Viewer, literal};
use aplan_grammar::{ContentFlags, Group, Item, Parts, Reader, Role};

use super::cells::{ArraySource, CellFinder, LatestRun, touches};

/// An array, or one reached from it by items and members.
#[derive(Clone)]
pub(crate) struct Cursor<'t> {
    pub view: View,
    /// APL that selects it, such as `cfg.size[2;1]`.
    pub path: String,
    /// Its index in ravel order, or among the members, of the array that holds it.
    pub index: usize,
    pub written: Option<ArraySource<'t>>,
    viewer: Viewer,
    reader: Reader<'t>,
    index_origin: usize,
    latest_run: Rc<LatestRun>,
}

impl<'t> Cursor<'t> {
    pub fn new(
        view: View,
        title: String,
        parts: Option<Parts<'t>>,
        viewer: Viewer,
        reader: Reader<'t>,
        index_origin: usize,
    ) -> Self {
        Self {
            view,
            path: title,
            index: 0,
            written: parts.map(ArraySource::from),
            viewer,
            reader,
            index_origin,
            latest_run: Rc::default(),
        }
    }

    /// The member, item or row that is written at `offset`.
    pub fn towards(&self, offset: usize) -> Option<Self> {
        let parts = self.parts()?;
        if let Some(namespace) = self.namespace() {
            let step = namespace
                .step_at(offset)
                .filter(|step| touches(&step.item.span(), offset))?;
            let member =
                self.member_near(&self.reader.text(step.item.member()?.0.span()), step.index)?;
            let is_written_here = |written: &ArraySource| written.span == step.item.value().span();
            return member
                .written
                .as_ref()
                .is_some_and(is_written_here)
                .then_some(member);
        }
        let (index, written) = self.cell_finder().locate(parts, offset)?;
        let shape = self.view.shape();
        let is_inside =
            index.len() <= shape.len() && index.iter().zip(shape).all(|(at, length)| at < length);
        if !is_inside {
            return None;
        }
        let ravel = (0..shape.len()).fold(0, |ravel, axis| {
            ravel * shape[axis] + index.get(axis).unwrap_or(&0)
        });
        let path = self.indexed(&index);
        if index.len() == shape.len() {
            return Some(self.child(self.view.item(ravel), path, ravel, Some(written)));
        }
        let row = self.viewer.row(written.parts?);
        Some(self.child(
            row,
            path,
            ravel,
            Some(ArraySource {
                parts: None,
                ..written
            }),
        ))
    }

    /// The item at `ravel`, or the member of that index.
    pub fn item(&self, ravel: usize) -> Option<Self> {
        if self.view.member_count().is_some() {
            return self.member_near(&self.view.member(ravel)?.0, ravel);
        }
        let shape = self.view.shape();
        if ravel >= count(shape) {
            return None;
        }
        let (mut index, mut rest) = (vec![0; shape.len()], ravel);
        for (at, length) in index.iter_mut().zip(shape).rev() {
            (*at, rest) = (rest % length, rest / length);
        }
        let written = self
            .parts()
            .map(|parts| self.cell_finder().source(parts, &index));
        Some(self.child(self.view.item(ravel), self.indexed(&index), ravel, written))
    }

    pub fn member(&self, name: &str) -> Option<Self> {
        let named = |item| self.has_name(item, name);
        let position = self
            .namespace()
            .and_then(|group| group.entries().position(named));
        self.member_near(name, position.unwrap_or(0))
    }

    /// The member called `name`. The index `likely` is tried first: an entry's position in the
    /// literal is its member's index unless a name is repeated.
    fn member_near(&self, name: &str, likely: usize) -> Option<Self> {
        let candidates = std::iter::once(likely).chain(0..self.view.member_count()?);
        let mut found = candidates.filter_map(|index| Some((index, self.view.member(index)?)));
        let (index, (_, view)) = found.find(|(_, (own, _))| **own == *name)?;
        let is_named = |item: &Item| self.has_name(*item, name);
        let written = self.namespace().and_then(|group| {
            match self.view.member_count() == Some(group.entry_count()) {
                true => group.entry(index).filter(is_named),
                false => group.entries().filter(is_named).last(),
            }
        });
        let dot = if self.path.is_empty() { "" } else { "." };
        let path = format!("{}{dot}{name}", self.path);
        Some(self.child(view, path, index, written.map(|item| item.value().into())))
    }

    fn has_name(&self, item: Item, name: &str) -> bool {
        let own = item.member().map(|(own, _)| self.reader.text(own.span()));
        own.is_some_and(|own| own == name)
    }

    fn child(
        &self,
        view: View,
        path: String,
        index: usize,
        written: Option<ArraySource<'t>>,
    ) -> Self {
        Self {
            view,
            path,
            index,
            written,
            viewer: self.viewer.clone(),
            reader: self.reader.clone(),
            index_origin: self.index_origin,
            latest_run: self.latest_run.clone(),
        }
    }

    /// Whether at least a part of the array is known.
    pub fn is_known(&self) -> bool {
        !matches!(self.view, View::Unknown(_))
    }

    pub fn is_notation(&self) -> bool {
        self.parts()
            .is_some_and(|parts| parts.content_flags().any(ContentFlags::NOTATION))
    }

    pub fn viewer(&self) -> &Viewer {
        &self.viewer
    }

    pub fn reader(&self) -> &Reader<'t> {
        &self.reader
    }

    pub fn parts(&self) -> Option<Parts<'t>> {
        self.written.as_ref()?.parts.clone()
    }

    fn cell_finder(&self) -> CellFinder<'_, 't> {
        CellFinder {
            viewer: &self.viewer,
            reader: &self.reader,
            latest_run: &self.latest_run,
        }
    }

    fn namespace(&self) -> Option<Group<'t>> {
        literal(self.parts()?).filter(|group| group.role() == Role::Namespace)
    }

    /// The path to the cell whose leading indices are `index`.
    fn indexed(&self, index: &[usize]) -> String {
        let along = |axis: usize| {
            index
                .get(axis)
                .map_or(String::new(), |at| (at + self.index_origin).to_string())
        };
        let indices: Vec<_> = (0..self.view.shape().len()).map(along).collect();
        match (self.path.ends_with(']'), indices.join(";")) {
            (_, indices) if indices.is_empty() => format!("(⊃{})", self.path),
            (true, indices) => format!("(⊃{})[{indices}]", self.path),
            (false, indices) => format!("{}[{indices}]", self.path),
        }
    }
}
