//! The lints: rules that look at one unit of a file at a time, with the project around it.
//!
//! A lint is one file, with its rule, its message, its fix and its tests, and one row of [`LINTS`].
//!
//! What the lints find in a unit is [cached](cache) until the unit is edited, the settings change,
//! or something changes that they looked up in the project. So a lint may read the text of its own
//! unit and ask the project anything, but it must not search the rest of its file's text. The spans
//! that it reports lie in its unit.

mod bound;
mod cache;
mod certain_error;
mod copies;
mod duplicate_definition;
mod item_count;
mod missing_argument;
mod missing_local;
mod no_result;
mod private_member;
mod result_not_set;
mod supplied_names;
mod undefined_label;
mod undefined_member;
mod undefined_name;
mod unsupported_feature;
mod unused_local;
mod wrong_valence;

use std::cell::{Cell, OnceCell};

use aplan_array::locked;
use aplan_grammar::{FileKind, Span};
use aplan_semantics::summary::path::Anchor;
use aplan_semantics::summary::unit::{Access, Use};
use aplan_semantics::{FileSummary, Lookups, Model, Project, Resolution, Unit};

use super::{Code, Diagnostic, Fix};
use crate::Analysis;
use crate::limits::{MAX_CHECKED_NAMES, MAX_PROJECT_FILES};
use crate::project::link::Loader;
pub(crate) use cache::{ChangesTo, LintCache};
use copies::CopiedUnit;

const LINTS: &[Lint] = &[
    duplicate_definition::LINT,
    undefined_name::LINT,
    undefined_label::LINT,
    undefined_member::LINT,
    private_member::LINT,
    missing_local::LINT,
    result_not_set::LINT,
    unused_local::LINT,
    wrong_valence::LINT,
    no_result::LINT,
    missing_argument::LINT,
    item_count::LINT,
    certain_error::LINT,
    unsupported_feature::LINT,
];

thread_local! {
    /// What the resolver has looked up for files that have no cache, with the project's revision. A
    /// unit that is cached starts afresh, so that all that it depends on is recorded.
    static LOOKUPS: Cell<Option<(u64, Lookups)>> = const { Cell::new(None) };
}

struct Lint {
    codes: &'static [Code],
    /// Adds what the lint finds in one unit.
    check: fn(&Context, &mut Vec<Diagnostic>),
    /// The fixes for one of its diagnostics.
    fixes: fn(&Analysis, &Diagnostic) -> Vec<Fix>,
    /// Whether it skips data files, and units that have an unpaired bracket or are too large.
    needs_valid_code: bool,
}

/// What a lint is given: one tradfn, or one statement outside any.
struct Context<'c> {
    analysis: &'c Analysis,
    /// It finds definitions in the text of the unit, and all others in the project's index.
    model: Model<'c>,
    unit: &'c Unit,
    span: Span,
    /// Filled by [`Context::reads`].
    reads: OnceCell<Vec<(&'c Use, Option<Resolution>)>>,
    /// Filled by [`Context::guessed_statements`].
    statements: OnceCell<Vec<bound::Statement<'c>>>,
    /// Whether a rule has objected to one of those statements.
    has_suspicion: Cell<bool>,
}

/// Some of [`LINTS`], with one bit for each.
type LintSet = u64;

impl Lint {
    /// A lint whose fix, if it has one, writes the diagnostic's suggestion in place of its span.
    const fn new(codes: &'static [Code], check: fn(&Context, &mut Vec<Diagnostic>)) -> Self {
        Self {
            codes,
            check,
            fixes: |analysis, diagnostic| Vec::from_iter(Fix::suggested(analysis, diagnostic)),
            needs_valid_code: true,
        }
    }

    const fn with_fixes(self, fixes: fn(&Analysis, &Diagnostic) -> Vec<Fix>) -> Self {
        Self { fixes, ..self }
    }
}

impl<'c> Context<'c> {
    /// The paths that the unit only reads and that start in a known namespace, each with what it
    /// leads to.
    fn reads(&self) -> &[(&'c Use, Option<Resolution>)] {
        self.reads.get_or_init(|| {
            let is_read = |it: &&Use| {
                it.first == Access::Read && !it.is_assigned && it.path.anchor != Anchor::Unknown
            };
            let resolved = |it: &'c Use| {
                (
                    it,
                    self.model.resolver.resolve(self.unit.origin(), &it.path),
                )
            };
            self.unit
                .facts
                .uses
                .iter()
                .filter(is_read)
                .map(resolved)
                .collect()
        })
    }

    /// Whether the file is loaded with its folder, so that the folders around it are namespaces.
    fn is_loaded_by_link(&self) -> bool {
        let file = &self.unit.file;
        let is_declared =
            matches!(&self.analysis.settings.loader, Loader::Link(it) if it.is_declared);
        let has_link_extension = !matches!(file.kind, FileKind::Dyalog | FileKind::AnyApl);
        !file.is_standalone
            && self.model.resolver.project.is_linked(&file.folder)
            && (has_link_extension || is_declared)
    }

    /// The span of `name`, which the unit's facts place at `offset`.
    fn span_of(&self, name: &str, offset: u32) -> Span {
        let start = self.span.start + offset as usize;
        start..start + name.len()
    }
}

/// The fixes for `diagnostic`. `None` if no lint has its code.
pub(crate) fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Option<Vec<Fix>> {
    let lint = (LINTS.iter()).find(|lint| lint.codes.contains(&diagnostic.code))?;
    Some((lint.fixes)(analysis, diagnostic))
}

pub(super) fn can_find(code: Code) -> bool {
    LINTS.iter().any(|lint| lint.codes.contains(&code))
}

/// What the lints find. Empty until the whole project has been read, since any file may define a
/// name. A lint stops once it has found more than `limit`.
pub(super) fn run(analysis: &Analysis, limit: usize) -> Vec<Diagnostic> {
    let snapshot = analysis.snapshot();
    let unchecked = |span, limit: String| {
        let message = format!("names, calls and samples are not checked here, since {limit}");
        Diagnostic::notice(span, message)
    };
    if snapshot.has_too_many_files {
        let limit = format!("the project has more than {MAX_PROJECT_FILES} files");
        return vec![unchecked(0..0, limit)];
    } else if !snapshot.is_complete {
        return Vec::new();
    } else if !snapshot.file.is_complete {
        let megabytes = FileSummary::bytes_read(snapshot.file.info.kind) >> 20;
        return vec![unchecked(
            0..0,
            format!("this file has over {megabytes} MB of code"),
        )];
    }
    let cache = (analysis.path.as_ref())
        .filter(|_| analysis.embedding.is_none())
        .and_then(|path| analysis.workspace.lint_cache(path));
    let mut cache = cache.as_deref().map(locked);
    let mut lookups = cache.is_none().then(|| take_lookups(&snapshot.project));
    cache
        .iter_mut()
        .for_each(|cache| cache.prepare_for(analysis));
    let is_on = |code: &Code| analysis.settings.diagnostics.get(code) != Some(&None);
    let mut wanted: LintSet = (LINTS.iter().enumerate())
        .map(|(index, lint)| LintSet::from(lint.codes.iter().any(is_on)) << index)
        .sum();
    let (mut all, mut counts) = (Vec::new(), [0; LINTS.len()]);
    for (span, unit) in snapshot.file.units() {
        let start = span.start;
        if has_too_many_names(unit) && !unit.file.kind.is_data() {
            let limit = format!("this code has more than {MAX_CHECKED_NAMES} names");
            all.push(unchecked(start..start, limit));
        }
        let mut check = || check_unit(analysis, unit, span.clone(), wanted, &mut lookups);
        let found = match &mut cache {
            Some(cache) => cache
                .get_or_check(unit, start, wanted, check)
                .map(Vec::from_iter),
            None => check(),
        };
        let Some(found) = found else {
            return Vec::new();
        };
        for (lint, diagnostic) in found {
            all.push(diagnostic);
            counts[lint] += 1;
            wanted &= !(LintSet::from(counts[lint] > limit) << lint);
        }
    }
    LOOKUPS.set(lookups.map(|lookups| (snapshot.project.revision(), lookups)));
    undefined_name::excuse_if_fragment(analysis, &mut all);
    all
}

fn has_too_many_names(unit: &Unit) -> bool {
    unit.facts.uses.len() + unit.facts.locals.len() > MAX_CHECKED_NAMES
}

fn take_lookups(project: &Project) -> Lookups {
    let kept = LOOKUPS
        .take()
        .filter(|(revision, _)| *revision == project.revision());
    kept.map(|(_, lookups)| lookups).unwrap_or_default()
}

/// The diagnostics of one unit, each with the index of its lint. `None` if cancelled. With
/// `lookups`, the resolver starts from those and adds to them.
fn check_unit(
    analysis: &Analysis,
    unit: &Unit,
    span: Span,
    wanted: LintSet,
    lookups: &mut Option<Lookups>,
) -> Option<Vec<(usize, Diagnostic)>> {
    let mut context = Context {
        analysis,
        model: analysis.model(analysis.names().in_unit(span.clone())),
        unit,
        span,
        reads: OnceCell::new(),
        statements: OnceCell::new(),
        has_suspicion: Cell::new(false),
    };
    if let Some(lookups) = lookups {
        std::mem::swap(lookups, &mut context.model.resolver.lookups);
    }
    let is_valid_code =
        !unit.facts.flags.is_broken && !unit.file.kind.is_data() && !has_too_many_names(unit);
    let copy = CopiedUnit::of(&context, wanted);
    if copy.as_ref().is_some_and(CopiedUnit::is_like_clean_copy) {
        context.statements = OnceCell::from(Vec::new());
    }
    let (mut all, mut found) = (Vec::new(), Vec::new());
    for (index, lint) in LINTS.iter().enumerate() {
        if wanted >> index & 1 == 1 && (is_valid_code || !lint.needs_valid_code) {
            (lint.check)(&context, &mut found);
            all.extend(found.drain(..).map(|diagnostic| (index, diagnostic)));
        }
    }
    if let Some(lookups) = lookups {
        std::mem::swap(lookups, &mut context.model.resolver.lookups);
    }
    (!analysis.is_cancelled()).then_some(())?;
    if let Some(copy) = copy.filter(|_| all.is_empty() && !context.has_suspicion.get()) {
        copy.mark_clean();
    }
    Some(all)
}
