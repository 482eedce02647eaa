//! Folds literals, dfns, tradfns, control structures, script blocks and runs of comments.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::ops::ControlFlow;

use aplan_grammar::{
    Contents, Form, Group, Item, Part, Reader, Role, Slice, Statement, Structure, StructureKind,
    Structures, TokenKind,
};
use ropey::Rope;

use crate::Analysis;
use aplan_semantics::until;

/// A fold hides the lines after `first_line`, up to and including `last_line`. Lines count from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Fold {
    pub first_line: usize,
    pub last_line: usize,
    pub kind: FoldKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FoldKind {
    Code,
    Comment,
    /// A `:Section`.
    Region,
}

impl Analysis {
    /// The folds in source order. If there are more than `limit`, the outer ones are kept.
    pub fn folding_ranges(&self, limit: usize) -> Vec<Fold> {
        let mut collector = FoldCollector {
            text: self.tree.text(),
            reader: self.tree.reader(),
            limit,
            folds: Vec::new(),
            pending: VecDeque::from([self.tree.root()]),
        };
        while collector.folds.len() < limit
            && !self.is_cancelled()
            && let Some(group) = collector.pending.pop_front()
        {
            collector.fold_inside(group);
        }
        let mut folds = collector.folds;
        folds.truncate(limit);
        folds.sort_by_key(|fold| (fold.first_line, usize::MAX - fold.last_line));
        folds.dedup_by_key(|fold| fold.first_line);
        folds
    }
}

struct FoldCollector<'t> {
    text: &'t Rope,
    reader: Reader<'t>,
    limit: usize,
    folds: Vec<Fold>,
    /// Groups of several lines whose contents are still to be folded.
    pending: VecDeque<Group<'t>>,
}

/// Whether any item of a slice can start or end a fold.
#[derive(Clone)]
struct Foldable(bool);

impl<'t> FoldCollector<'t> {
    fn fold_inside(&mut self, group: Group<'t>) {
        let has_statements = matches!(group.role(), Role::File | Role::Tradfn);
        let mut structures = Structures::default();
        let mut comments: Option<Fold> = None;
        let _ = self.fold_filter().visit(group.slice(), &mut |item| {
            if has_statements {
                structures.take(item, &self.reader);
            }
            if self.is_comment_line(item) {
                let line = self.text.byte_to_line(item.extent().start);
                match &mut comments {
                    Some(run) if run.last_line + 1 == line => run.last_line = line,
                    _ => {
                        let ended = comments.replace(Fold::new(line, line, FoldKind::Comment));
                        self.add(ended);
                    }
                }
            }
            for inner in item.parts().filter_map(Part::group) {
                self.fold_group(inner, item);
            }
            until(self.folds.len() + structures.count() >= self.limit)
        });
        self.add(comments);
        for structure in structures.finish(self.text) {
            self.fold_structure(&structure);
        }
    }

    fn fold_filter(&self) -> FoldFilter<'t> {
        FoldFilter {
            text: self.text,
            reader: self.reader.clone(),
        }
    }

    fn is_comment_line(&self, item: Item) -> bool {
        let start = item.extent().start;
        is_comment(item) && self.text.line_to_byte(self.text.byte_to_line(start)) == start
    }

    fn fold_group(&mut self, group: Group<'t>, item: Item) {
        let (span, inner) = (group.span(), group.inner());
        let [first, last] = [span.start, inner.end].map(|offset| self.text.byte_to_line(offset));
        if first == last {
            return;
        }
        self.pending.push_back(group);
        // The last line stays visible if it starts with the closer, or has code after it.
        let last_item = group.items_from(inner.end).next();
        let stays = last_item.is_some_and(|last| last.form() == Form::Empty)
            || self.text.byte_to_line(item.span().end) > last;
        self.add(Some(Fold::new(
            first,
            last - usize::from(stays),
            FoldKind::Code,
        )));
    }

    fn fold_structure(&mut self, structure: &Structure) {
        let Some(closer) = &structure.closer else {
            return;
        };
        let kind = match structure.kind {
            Some(StructureKind::Section) => FoldKind::Region,
            _ => FoldKind::Code,
        };
        let mut first = self.text.byte_to_line(structure.span.start);
        // A `:Select` has nothing before its first `:Case`, so it folds whole.
        if structure.kind == Some(StructureKind::Select) {
            let last = self.text.byte_to_line(closer.start).saturating_sub(1);
            self.add(Some(Fold::new(first, last, kind)));
        }
        let branches = structure
            .dividers
            .iter()
            .filter(|(word, _)| !word.adds_condition());
        for next in branches.map(|(_, span)| span.start).chain([closer.start]) {
            let line = self.text.byte_to_line(next);
            self.add(Some(Fold::new(first, line.saturating_sub(1), kind)));
            first = line;
        }
    }

    fn add(&mut self, fold: Option<Fold>) {
        (self.folds).extend(fold.filter(|fold| fold.first_line < fold.last_line));
    }
}

impl Fold {
    fn new(first_line: usize, last_line: usize, kind: FoldKind) -> Self {
        Self {
            first_line,
            last_line,
            kind,
        }
    }
}

/// Skips the slices without a fold, such as the rows of a large matrix.
struct FoldFilter<'t> {
    text: &'t Rope,
    reader: Reader<'t>,
}

impl<'t> FoldFilter<'t> {
    fn visit(
        &self,
        slice: Slice<'t>,
        visit: &mut impl FnMut(Item<'t>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        match slice.contents() {
            _ if !self.is_foldable(slice) => ControlFlow::Continue(()),
            Contents::Slices(mut slices) => slices.try_for_each(|slice| self.visit(slice, visit)),
            Contents::Items(items) => items.filter(|item| self.keeps(*item)).try_for_each(visit),
        }
    }

    fn is_foldable(&self, slice: Slice) -> bool {
        let Ok(Foldable(is_foldable)) = slice.cached(|| {
            Ok::<_, Infallible>(Foldable(match slice.contents() {
                Contents::Slices(mut slices) => slices.any(|slice| self.is_foldable(slice)),
                Contents::Items(mut items) => items.any(|item| self.keeps(item)),
            }))
        });
        is_foldable
    }

    fn keeps(&self, item: Item) -> bool {
        let span = item.span();
        let has_line_end = || match span.len() {
            ..1024 => self.reader.text(span.clone()).contains(['\n', '\r']),
            _ => self.text.byte_to_line(span.start) < self.text.byte_to_line(span.end),
        };
        is_comment(item)
            || !matches!(
                Statement::of(item, &self.reader),
                Statement::Code(_) | Statement::Empty
            )
            || item.parts().any(|part| part.group().is_some()) && has_line_end()
    }
}

fn is_comment(item: Item) -> bool {
    item.parts_and_comment().sole().and_then(Part::kind) == Some(TokenKind::Comment)
}
