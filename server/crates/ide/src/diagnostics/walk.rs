//! Visits every literal for the checks that go beyond syntax. Results are cached on each slice, so
//! an edit rechecks only the slices that it touched.

use std::cell::Cell;
use std::sync::Arc;

use aplan_array::with_stack;
use aplan_grammar::{ContentFlags, Contents, FileKind, Group, Item, Part, Reader, Role, Slice};

use super::{Code, Diagnostic, Severity, low_minus, members, value_errors};
use crate::Analysis;
use crate::data::slips;
use crate::limits::MAX_DIAGNOSTICS;

pub(super) struct Walker<'t> {
    analysis: &'t Analysis,
    reader: Reader<'t>,
    pub items_visited: Cell<usize>,
}

struct Cancelled;

/// What the walk leaves on a slice. Offsets count from the start of the slice.
#[derive(Clone)]
struct CachedDiagnostics {
    is_data: bool,
    found: Option<Arc<[Diagnostic]>>,
}

impl<'t> Walker<'t> {
    pub fn new(analysis: &'t Analysis) -> Self {
        Self {
            analysis,
            reader: analysis.tree.reader(),
            items_visited: Cell::new(0),
        }
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let tree = &self.analysis.tree;
        let mut found = Vec::new();
        if self.group(tree.root(), &mut found).is_err() {
            return Vec::new();
        }
        found.retain(|diagnostic| match diagnostic.code {
            Code::SiblingMember => members::is_undefined_outside(self.analysis, diagnostic),
            _ => value_errors::still_holds(self.analysis, diagnostic),
        });
        value_errors::add_traced(self.analysis, &mut found);
        if tree.kind() != FileKind::Array {
            downgrade_to_warnings(&mut found);
        }
        found.sort_by_key(|diagnostic| (diagnostic.span.start, diagnostic.code.name()));
        found.dedup_by_key(|diagnostic| (diagnostic.span.start, diagnostic.code));
        found
    }

    fn group(&self, group: Group<'t>, found: &mut Vec<Diagnostic>) -> Result<(), Cancelled> {
        let (role, first) = (group.role(), found.len());
        let is_data = role.is_notation()
            || role == Role::File && self.analysis.tree.kind() == FileKind::Array;
        with_stack(|| self.slice(group.slice(), is_data, found))?;
        match role {
            Role::List | Role::Block if group.is_well_formed() => {
                slips::check(group, &self.reader, found)
            }
            Role::Namespace if group.is_well_formed() => members::check(group, &self.reader, found),
            // The code of a function may fail on purpose, or never run.
            Role::Dfn | Role::Tradfn => downgrade_to_warnings(&mut found[first..]),
            _ => {}
        }
        Ok(())
    }

    /// `is_data` tells whether the items are those of a literal or of an array file.
    fn slice(
        &self,
        slice: Slice<'t>,
        is_data: bool,
        found: &mut Vec<Diagnostic>,
    ) -> Result<(), Cancelled> {
        if !is_worth_a_visit(slice.content_flags(), is_data) {
            return Ok(());
        }
        let start = slice.span().start;
        let compute = || {
            let mut own = Vec::new();
            match slice.contents() {
                Contents::Slices(mut slices) => {
                    slices.try_for_each(|slice| self.slice(slice, is_data, &mut own))?
                }
                Contents::Items(mut items) => {
                    items.try_for_each(|item| self.item(item, is_data, &mut own))?
                }
            }
            if self.analysis.is_cancelled() {
                return Err(Cancelled);
            }
            keep_first_of_each_code(&mut own);
            let relative = own
                .into_iter()
                .map(|diagnostic| diagnostic.moved(|offset| offset - start));
            let found = (relative.len() > 0).then(|| relative.collect());
            Ok(CachedDiagnostics { is_data, found })
        };
        let is_valid = |kept: &CachedDiagnostics| kept.is_data == is_data;
        let count = |kept: &CachedDiagnostics| kept.found.as_ref().map_or(0, |found| found.len());
        let kept = slice.cached_diagnostics(&self.analysis.tree, is_valid, count, compute)?;
        let kept = kept.found.iter().flat_map(|kept| kept.iter());
        found.extend(kept.map(|diagnostic| diagnostic.clone().moved(|offset| offset + start)));
        Ok(())
    }

    fn item(
        &self,
        item: Item<'t>,
        is_data: bool,
        found: &mut Vec<Diagnostic>,
    ) -> Result<(), Cancelled> {
        if !is_worth_a_visit(item.content_flags(), is_data) {
            return Ok(());
        }
        self.items_visited.set(self.items_visited.get() + 1);
        if is_data && item.content_flags().any(value_errors::COMPUTES) {
            low_minus::check(item.value(), &self.reader, found);
            found.extend(value_errors::context_free_error(
                item.value(),
                &self.reader,
                &self.analysis.cancelled,
            ));
        }
        let groups = item.parts().filter_map(Part::group);
        for group in groups.filter(|group| group.content_flags().any(ContentFlags::NOTATION)) {
            self.group(group, found)?;
            // One item may have millions of literals.
            if found.len() > 2 * MAX_DIAGNOSTICS * Code::ALL.len() {
                keep_first_of_each_code(found);
            }
        }
        Ok(())
    }
}

fn is_worth_a_visit(flags: ContentFlags, is_data: bool) -> bool {
    flags.any(ContentFlags::NOTATION) || is_data && flags.any(value_errors::COMPUTES)
}

/// Lowers errors to warnings, except for a wrong valence, which fails whatever the values are.
fn downgrade_to_warnings(diagnostics: &mut [Diagnostic]) {
    for diagnostic in diagnostics
        .iter_mut()
        .filter(|it| it.code != Code::WrongValence)
    {
        diagnostic.severity = diagnostic.severity.max(Severity::Warning);
    }
}

/// Applies the limit to each code separately, so that a code that is turned off crowds out no
/// other.
fn keep_first_of_each_code(diagnostics: &mut Vec<Diagnostic>) {
    if diagnostics.len() > MAX_DIAGNOSTICS {
        let mut counts = vec![0; Code::ALL.len()];
        diagnostics.retain(|diagnostic| {
            counts[diagnostic.code as usize] += 1;
            counts[diagnostic.code as usize] <= MAX_DIAGNOSTICS + 1
        });
    }
}
