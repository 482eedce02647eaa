//! Holds every item to the grammar. What is found in a slice of items is kept on it, so that an
//! edit costs only the slices that it touched.

mod expression;
mod statement;
mod structure;
mod tokens;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::ast::block_marker::BlockMarker;
use crate::limits::{Limit, MAX_CONTROL_WORDS, MAX_ERRORS_OF_A_KIND};
use crate::parser::Stop;
use crate::{
    ContentFlags, Contents, Dialect, FileKind, Form, Group, Item, Part, Reader, Role, Separator,
    Slice, Span, SyntaxError, SyntaxErrorKind, Tree, with_stack,
};
use expression::Wanted;

/// Past so many errors, one item has them thinned out before it is read to its end.
const MAX_IN_ONE_ITEM: usize = 256 * MAX_ERRORS_OF_A_KIND;

/// All that the check of an item depends on, apart from its text.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Context {
    /// The role of the group that the item is in.
    role: Role,
    is_in_dfn: bool,
    /// Whether it is in a literal or an array file, with no function between.
    is_in_notation: bool,
}

impl Context {
    fn has_statements(self) -> bool {
        matches!(self.role, Role::File | Role::Tradfn) && !self.is_in_notation
    }
}

/// What a slice of items amounts to. In a kept one, offsets count from the start of the slice.
#[derive(Default)]
struct Checked {
    errors: Vec<SyntaxError>,
    /// The block markers that are not in a function which lies whole in the slice.
    markers: Vec<BlockMarker>,
}

/// What the check leaves on a slice.
#[derive(Clone)]
struct CachedCheck {
    context: Context,
    /// `None` if there is nothing in it, as for most slices.
    checked: Option<Arc<Checked>>,
}

impl CachedCheck {
    /// Its memory, counted in errors.
    fn size(&self) -> usize {
        const BLOCK_MARKERS_PER_ERROR: usize = 20;
        self.checked.as_ref().map_or(0, |checked| {
            checked.errors.len() + checked.markers.len() / BLOCK_MARKERS_PER_ERROR
        })
    }
}

struct Checker<'t> {
    tree: &'t Tree,
    reader: Reader<'t>,
    cancelled: &'t AtomicBool,
    errors: Vec<SyntaxError>,
    items_read: usize,
}

/// What is wrong beyond brackets and the forms of items, and how many items that took to find.
pub(crate) fn errors_and_warnings(
    tree: &Tree,
    cancelled: &AtomicBool,
) -> (Vec<SyntaxError>, usize) {
    if tree.dialect() != Dialect::Dyalog {
        return (Vec::new(), 0);
    }
    let mut checker = Checker {
        tree,
        reader: tree.reader(),
        cancelled,
        errors: Vec::new(),
        items_read: 0,
    };
    let context = Context {
        role: Role::File,
        is_in_dfn: false,
        is_in_notation: tree.kind() == FileKind::Array,
    };
    match checker.group(tree.root(), context) {
        Ok(()) => {}
        Err(Stop::PastLimit(limit)) => return (vec![limit.into()], checker.items_read),
        Err(Stop::Cancelled | Stop::NeedsScan) => return (Vec::new(), 0),
    }
    if tree.is_repaired() {
        // A lost bracket puts whole lines in the wrong group.
        (checker.errors).retain(|error| !error.kind.depends_on_surroundings());
    }
    (checker.errors, checker.items_read)
}

impl<'t> Checker<'t> {
    fn group(&mut self, group: Group<'t>, context: Context) -> Result<(), Stop> {
        let mut markers = Vec::new();
        with_stack(|| self.slice(group, group.slice(), context, &mut markers))?;
        if context.has_statements() {
            self.whole_body(group, markers);
        }
        Ok(())
    }

    fn slice(
        &mut self,
        group: Group<'t>,
        slice: Slice<'t>,
        context: Context,
        markers: &mut Vec<BlockMarker>,
    ) -> Result<(), Stop> {
        if context.is_in_notation && slice.content_flags().only_data() {
            return Ok(());
        }
        let (tree, start) = (self.tree, slice.span().start);
        let check = || {
            let Checked { errors, markers } = self.contents(group, slice, context)?;
            let relative = |offset| offset - start;
            let checked = Checked {
                errors: errors.into_iter().map(|it| it.moved(relative)).collect(),
                markers: markers.into_iter().map(|it| it.moved(relative)).collect(),
            };
            let is_empty = checked.errors.is_empty() && checked.markers.is_empty();
            let checked = (!is_empty).then(|| Arc::new(checked));
            Ok(CachedCheck { context, checked })
        };
        let is_valid = |kept: &CachedCheck| kept.context == context;
        if let Some(kept) =
            (slice.cached_diagnostics(tree, is_valid, CachedCheck::size, check)?).checked
        {
            let absolute = |offset| offset + start;
            (self.errors).extend(kept.errors.iter().map(|it| it.clone().moved(absolute)));
            markers.extend(kept.markers.iter().map(|it| it.moved(absolute)));
        }
        match markers.len() > MAX_CONTROL_WORDS {
            true => Err(Stop::PastLimit(Limit::ControlWords)),
            false => Ok(()),
        }
    }

    fn contents(
        &mut self,
        group: Group<'t>,
        slice: Slice<'t>,
        context: Context,
    ) -> Result<Checked, Stop> {
        let (first, mut markers) = (self.errors.len(), Vec::new());
        match slice.contents() {
            Contents::Slices(mut slices) => {
                slices.try_for_each(|inner| self.slice(group, inner, context, &mut markers))?
            }
            Contents::Items(mut items) => {
                items.try_for_each(|item| self.item(item, context, &mut markers))?
            }
        }
        // The indentation of the first line may lie outside the slice, so a function that starts on
        // that line is left to the slice above.
        let line = |offset| self.tree.text().byte_to_line(offset);
        let later = markers.partition_point(|it| line(it.span().start) == line(slice.span().start));
        let later = markers.split_off(later);
        markers.extend(self.whole_functions(group, &later, false));
        Ok(Checked {
            errors: first_of_each_kind(self.errors.split_off(first)),
            markers,
        })
    }

    /// Bounds the errors from index `first` on, for a loop over the parts of one item.
    fn thin_errors(&mut self, first: usize) {
        if self.errors.len() > first + MAX_IN_ONE_ITEM {
            let kept = first_of_each_kind(self.errors.split_off(first));
            self.errors.extend(kept);
        }
    }

    fn item(
        &mut self,
        item: Item<'t>,
        context: Context,
        markers: &mut Vec<BlockMarker>,
    ) -> Result<(), Stop> {
        if self.cancelled.load(Ordering::Relaxed) {
            return Err(Stop::Cancelled);
        }
        if let Some((Separator::Lozenge, span)) = item.separator() {
            self.foreign_character('◊', span, context);
        }
        if item.form() == Form::Empty || context.is_in_notation && item.content_flags().only_data()
        {
            return Ok(());
        }
        self.items_read += 1;
        let is_function = |part: Part| {
            part.group()
                .is_some_and(|group| group.content_flags().any(ContentFlags::DFN))
        };
        let wanted = match (context.role, item.form()) {
            _ if context.has_statements() => return self.statement(item, context, markers),
            (Role::Dfn, _) => return self.clause(item, context),
            (Role::Namespace, Form::Member) => {
                return self
                    .expression(item.value(), Wanted::Any, context)
                    .map(drop);
            }
            // Such a file is reported as a whole.
            (Role::File, Form::Value) if item.parts().sole().is_some_and(is_function) => {
                Wanted::Any
            }
            (Role::List | Role::Block | Role::File, Form::Value) => Wanted::Item,
            // An item of the wrong form has its error.
            _ => return Ok(()),
        };
        self.expression(item.parts(), wanted, context).map(drop)
    }

    fn quote(&self, span: Span) -> String {
        crate::tree::errors::quote(&self.reader, span)
    }

    fn error(
        &mut self,
        kind: SyntaxErrorKind,
        span: Span,
        message: impl Into<String>,
    ) -> &mut SyntaxError {
        self.errors
            .push_mut(SyntaxError::new(kind, span, message.into()))
    }

    fn warning(
        &mut self,
        kind: SyntaxErrorKind,
        span: Span,
        message: impl Into<String>,
    ) -> &mut SyntaxError {
        let warning = self.error(kind, span, message);
        warning.is_warning = true;
        warning
    }
}

fn first_of_each_kind(mut errors: Vec<SyntaxError>) -> Vec<SyntaxError> {
    if errors.len() > MAX_ERRORS_OF_A_KIND {
        errors.sort_by_key(|error| error.span.start);
        let mut counts = HashMap::new();
        errors.retain(|error| {
            let count = (counts.entry((error.kind, error.is_warning))).or_insert(0);
            *count += 1;
            *count <= MAX_ERRORS_OF_A_KIND
        });
        errors.shrink_to_fit();
    }
    errors
}

/// The one of `known` that `word` is most likely a misspelling of, in any letter case.
fn nearest<'k>(word: &str, known: impl Iterator<Item = &'k str>) -> Option<&'k str> {
    let word = (word.len() < 32).then(|| word.to_uppercase())?;
    let distances = known.map(|known| (strsim::osa_distance(&word, &known.to_uppercase()), known));
    let (distance, nearest) =
        distances.min_by_key(|(distance, known)| (*distance, known.len().abs_diff(word.len())))?;
    (distance <= if word.len() > 4 { 2 } else { 1 }).then_some(nearest)
}

fn spelling_advice(meant: Option<&str>, is_foreign: bool) -> String {
    match meant {
        Some(meant) => format!("write `{meant}`"),
        None if is_foreign => "it belongs to another APL".into(),
        None => "check its spelling".into(),
    }
}
