//! The indentation that Dyalog's editor gives each statement of a tradfn.

use std::collections::{HashMap, HashSet};

use aplan_grammar::{ContentFlags, Item, Part, Role, Statement, Structures, Tradfn, Tree};

use super::DYALOG_STEP;
use super::lines::{margin_at, shows_margin};
use crate::limits::MAX_INDENTATION;

/// How far a body is indented from a header that starts with `∇`.
const UNDER_DEL: usize = 2;

/// The margin of the body in a function file that Dyalog saved. The header may have another.
const SAVED_MARGIN: usize = 1;

#[derive(Clone, Copy)]
pub(super) struct Columns {
    /// The column of the statement's first token.
    pub first: usize,
    /// The column that a dfn in the statement is indented from. A label starts to the left of it.
    pub code: usize,
}

/// The columns of every tradfn statement, by its offset. The tree must have no error.
pub(super) fn columns_of_statements(tree: &Tree) -> HashMap<usize, Columns> {
    let (root, mut columns) = (tree.root(), HashMap::new());
    let first = root
        .entry(0)
        .filter(|it| !it.content_flags().any(ContentFlags::DEL));
    let headers = first
        .into_iter()
        .chain(root.slice().items_holding(ContentFlags::DEL));
    for tradfn in headers.filter_map(|item| Tradfn::starting_at(tree, root, item)) {
        add_function(tree, &tradfn, &mut columns);
    }
    if let Some(dfn) = first.filter(|first| is_saved_dfn(tree, *first)) {
        columns.insert(
            dfn.span().start,
            Columns {
                first: 0,
                code: SAVED_MARGIN,
            },
        );
    }
    columns
}

/// Whether `item` is a dfn as Dyalog saves it: the name in column 0, and the body with a margin.
fn is_saved_dfn(tree: &Tree, item: Item) -> bool {
    let margin = |item: Item| margin_at(tree.text(), item.span().start).len();
    let body = item
        .parts()
        .filter_map(Part::group)
        .find(|group| group.role() == Role::Dfn);
    let mut margins = body
        .into_iter()
        .flat_map(|body| body.slice().entries())
        .map(margin);
    margin(item) == 0 && margins.find(|margin| *margin > 0) == Some(SAVED_MARGIN + DYALOG_STEP)
}

fn add_function(tree: &Tree, tradfn: &Tradfn, columns: &mut HashMap<usize, Columns>) {
    let reader = tree.reader();
    let statements = (tradfn.group.items_from(tradfn.span.start).skip(1))
        .take_while(|item| item.extent().start < tradfn.span.end)
        .filter(|item| !item.parts().is_empty());
    let mut structures = Structures::default();
    (statements.clone()).for_each(|item| structures.take(item, &reader));
    let (mut openers, mut dividers, mut closers) = (HashSet::new(), HashSet::new(), HashSet::new());
    for structure in structures.finish(tree.text()) {
        let Some(closer) = structure.closer.filter(|_| !structure.is_guessed) else {
            return;
        };
        openers.insert(structure.opener.start);
        dividers.extend(structure.dividers.iter().map(|(_, span)| span.start));
        closers.insert(closer.start);
    }
    let header = margin_at(tree.text(), tradfn.span.start);
    // The width of a tab is not known, so such a function is left alone.
    if header.contains('\t') {
        return;
    }
    let first = statements
        .clone()
        .find(|item| shows_margin(tree.text(), *item));
    let is_flush = first.is_some_and(|item| margin_at(tree.text(), item.span().start).is_empty());
    let body = match header.len() {
        header if tradfn.has_dels() => header + UNDER_DEL,
        0 if is_flush => 0,
        0..=2 => SAVED_MARGIN,
        header => header,
    };
    let mut depth = 0;
    for item in statements {
        let start = item.span().start;
        depth -= usize::from(closers.contains(&start));
        let level = depth - usize::from(dividers.contains(&start));
        let code = (body + level * DYALOG_STEP).min(MAX_INDENTATION);
        let first = match Statement::of(item, &reader) {
            Statement::Del => header.len(),
            _ if item.labelled().0.is_some() => body.saturating_sub(1),
            _ => code,
        };
        columns.insert(start, Columns { first, code });
        depth += usize::from(openers.contains(&start));
    }
}
