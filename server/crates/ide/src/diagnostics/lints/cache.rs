//! What the lints found in each unit of one file, kept with what they looked up in the project.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use aplan_semantics::project::{Changes, Reads};
use aplan_semantics::{Project, Unit};

use super::LintSet;
use crate::{Analysis, Diagnostic, Settings};

#[derive(Default)]
pub(crate) struct LintCache {
    /// The version of the project that the entries are true of.
    project: Project,
    settings: Option<Arc<Settings>>,
    /// By the id of the unit.
    entries: HashMap<u32, Entry>,
    /// How many times a change in the project has made entries stale.
    pub generation: u64,
}

struct Entry {
    /// The lints that were run.
    lints: LintSet,
    /// Each with the index of its lint. Offsets count from the start of the unit.
    found: Box<[(usize, Diagnostic)]>,
    reads: Reads,
}

/// The changes that lead to one version of a project, computed once for each earlier version.
pub(crate) struct ChangesTo<'p> {
    project: &'p Project,
    by_revision: HashMap<u64, Changes>,
}

impl<'p> ChangesTo<'p> {
    pub fn new(project: &'p Project) -> Self {
        Self {
            project,
            by_revision: HashMap::new(),
        }
    }
}

impl LintCache {
    /// Drops the entries that may not hold in the newer project.
    pub fn update(&mut self, newer: &mut ChangesTo) {
        let (count, revision) = (self.entries.len(), self.project.revision());
        if count > 0 && revision != newer.project.revision() {
            let changes = (newer.by_revision.entry(revision))
                .or_insert_with(|| Changes::between(&self.project, newer.project));
            (self.entries).retain(|_, entry| !changes.affect(&entry.reads));
            self.generation += u64::from(self.entries.len() < count);
        }
        self.project = newer.project.clone();
    }

    /// Drops the entries that may not hold for `analysis`, and those of units that are long gone.
    pub(super) fn prepare_for(&mut self, analysis: &Analysis) {
        let snapshot = analysis.snapshot();
        if self.settings.replace(analysis.settings.clone()).as_ref() != Some(&analysis.settings) {
            self.entries.clear();
        }
        self.update(&mut ChangesTo::new(&snapshot.project));
        let ids = snapshot.file.units().map(|(_, unit)| unit.id());
        if self.entries.len() > 2 * ids.len() {
            let ids = HashSet::<u32>::from_iter(ids);
            self.entries.retain(|id, _| ids.contains(id));
        }
    }

    /// What the lints `wanted` find in `unit`, which is at `start`. `None` if `check` is needed, and
    /// gives that.
    pub(super) fn get_or_check<Check: FnOnce() -> Option<Vec<(usize, Diagnostic)>>>(
        &mut self,
        unit: &Unit,
        start: usize,
        wanted: LintSet,
        check: Check,
    ) -> Option<impl Iterator<Item = (usize, Diagnostic)> + use<'_, Check>> {
        let known = self.entries.get(&unit.id());
        if known.is_none_or(|entry| entry.lints & wanted != wanted) {
            let (found, reads) = Reads::of(check);
            // A diagnostic about a whole file is at 0, which may be before the file's first unit.
            let relative = |(lint, found): (_, Diagnostic)| {
                (lint, found.moved(|offset| offset.wrapping_sub(start)))
            };
            let entry = Entry {
                lints: wanted,
                found: found?.into_iter().map(relative).collect(),
                reads,
            };
            self.entries.insert(unit.id(), entry);
        }
        let found = self.entries.get(&unit.id())?.found.iter();
        let found = found.filter(move |(lint, _)| wanted >> lint & 1 == 1);
        Some(found.map(move |(lint, found)| {
            (
                *lint,
                (found.clone()).moved(|offset| offset.wrapping_add(start)),
            )
        }))
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::path::PathBuf;

    use aplan_grammar::{FileKind, Source};

    use crate::{Analysis, Diagnostic, Workspace};
    use aplan_array::locked;

    /// Open documents, whose lints are cached.
    struct Editor {
        folder: tempfile::TempDir,
        workspace: Workspace,
    }

    impl Editor {
        fn new() -> Self {
            let (folder, workspace) = (tempfile::tempdir().unwrap(), Workspace::default());
            workspace.set_roots(vec![folder.path().into()]);
            Self { folder, workspace }
        }

        fn path(&self, name: &str) -> PathBuf {
            self.folder.path().join(name)
        }

        fn set(&self, name: &str, text: &str) {
            let source = Source::new(text, FileKind::of(name).unwrap());
            self.workspace.update(self.path(name), source);
        }

        fn diagnostics(&self, name: &str) -> Vec<Diagnostic> {
            let source = self.workspace.source(&self.path(name)).unwrap();
            let analysis = Analysis::finished(&source, Default::default());
            let analysis = analysis.located(self.path(name), self.workspace.clone());
            analysis.with_whole_project().diagnostics()
        }
    }

    const FILES: [&str; 4] = ["Main.apln", "Util.apln", "Sub/Run.aplf", "cfg.apla"];

    const STATEMENTS: [&str; 20] = [
        "r←Alpha y",
        "r←y Beta y",
        "r←Alpah y",
        "r←Gamma",
        "r←##.Util.Alpha y",
        "r←##.Beta y",
        "r←Util.Gamma y",
        "r←#.Main.Beta y",
        "r←##.cfg.port",
        "r←##.cfg.host",
        "temp←y",
        "r←temp",
        "##.Util.limit←1",
        "r←limit",
        "⍎'limit←1'",
        "⎕CY'dfns'",
        "⎕PATH←'↑'",
        "→done",
        "done:",
        "",
    ];

    fn random_text(file: &str, random: &mut fastrand::Rng) -> Vec<String> {
        let mut pick = |choices: &[&str]| choices[random.usize(..choices.len())].to_owned();
        let mut function = |del: &str, name: &str| {
            let header =
                pick(&["r←@ y", "r←x @ y;temp", "@ y;r;limit", "r←@;y"]).replace('@', name);
            [
                format!("{del}{header}"),
                pick(&STATEMENTS),
                pick(&STATEMENTS),
                del.into(),
            ]
        };
        match file.split_once('.').unwrap() {
            (name, "apln") => {
                let functions = [["Alpha", "Delta"], ["Beta", "Alpah"], ["Gamma", "Omega"]];
                let [first, second] =
                    [0, 1].map(|at| functions.map(|names| function("∇", names[at])).concat());
                let body = if random.u8(..4) > 0 { first } else { second };
                [
                    vec![format!(":Namespace {name}")],
                    body,
                    vec![":EndNamespace".into()],
                ]
                .concat()
            }
            (_, "aplf") => function("", "Run").into(),
            _ => vec![pick(&["(port:1)", "(host:1)", "1 2"])],
        }
    }

    #[test]
    fn cached_diagnostics_equal_fresh_ones() {
        let (mut random, editor) = (fastrand::Rng::with_seed(23), Editor::new());
        let mut texts = FILES.map(|file| random_text(file, &mut random));
        let mut codes = HashSet::new();
        for step in 0..120 {
            let index = random.usize(..FILES.len());
            let line = random.usize(..texts[index].len());
            texts[index][line] = random_text(FILES[index], &mut random).swap_remove(line);
            let fresh = Editor::new();
            for (other, (file, lines)) in FILES.iter().zip(&texts).enumerate() {
                fresh.set(file, &lines.join("\n"));
                if other == index || step == 0 {
                    editor.set(file, &lines.join("\n"));
                }
            }
            for file in FILES {
                let expected = fresh.diagnostics(file);
                assert_eq!(editor.diagnostics(file), expected, "{file} in {texts:?}");
                codes.extend(expected.iter().map(|found| found.code));
            }
        }
        assert!(codes.len() >= 5, "{codes:?}");
    }

    #[test]
    fn an_edit_leaves_the_entries_of_other_functions() {
        let script = |value: usize| {
            let function = |index| {
                let value = if index == 20 { value } else { 0 };
                format!(
                    "∇r←Step{index}\npart{index}←Setp{index}+Missing\nr←part{index}+{value}\n∇\n"
                )
            };
            format!(
                ":Namespace N\n{}:EndNamespace",
                String::from_iter((0..40).map(function))
            )
        };
        let editor = Editor::new();
        editor.set("N.apln", &script(1));
        assert_eq!(editor.diagnostics("N.apln").len(), 120);
        editor.set("N.apln", &script(2));
        let (path, source) = (
            editor.path("N.apln"),
            editor.workspace.source(&editor.path("N.apln")),
        );
        let cache = editor.workspace.lint_cache(&path).unwrap();
        let analysis = Analysis::finished(&source.unwrap(), Default::default())
            .located(path, editor.workspace.clone());
        let mut cache = locked(&cache);
        cache.prepare_for(&analysis);
        let units = analysis.snapshot().file.units();
        let stale = units.filter(|(_, unit)| !cache.entries.contains_key(&unit.id()));
        assert!((1..=3).contains(&stale.count()));
    }
}
