//! Tells evaluation where the project defines a name, and hands it the files that it asks for.

mod files;
mod globals;

use std::mem::take;
use std::ops::Range;
use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use aplan_array::locked;
use aplan_eval::{Definition, FileId, Global, HOME, Host, Space, SpaceId, System};
use aplan_grammar::{ContentFlags, FileKind, Role, Tree};
use aplan_semantics::project::Key;
use aplan_semantics::project::constants::HiddenCall;
use aplan_semantics::{Model, Names, Resolver, Unit};

use super::data_files::DataFiles;
use crate::limits::{MAX_INCLUDING_SCRIPTS, MAX_SEARCHED_CALLERS};
use crate::{Analysis, normal};
use files::Files;
use globals::Known;

pub(crate) struct ProjectHost {
    files: Files,
    /// Whether it may wait for the whole project, and read array files of any size.
    may_be_slow: bool,
    alone: OnceLock<Analysis>,
    known: Mutex<Known>,
    callers_left: Mutex<Range<usize>>,
    /// Whether any question has needed the project.
    has_used_project: AtomicBool,
    data: OnceLock<Result<DataFiles, &'static str>>,
}

/// Whether `offset` is in a dfn that may run in another namespace, as in `ns.{…}` and `(f:{…})`.
fn may_run_elsewhere(tree: &Tree, offset: usize) -> bool {
    let groups = Vec::from_iter(tree.path_at(offset).into_iter().map(|step| step.group));
    let follows_dot = |start: usize| start > 0 && tree.text().byte(start - 1) == b'.';
    groups.iter().any(|group| group.role() == Role::Dfn)
        && (groups.iter()).any(|it| it.role() == Role::Namespace || follows_dot(it.span().start))
}

impl Host for ProjectHost {
    fn at(&self, file: FileId, offset: usize) -> Option<Global> {
        (!self.is_executed(file)).then_some(())?;
        let names = self.analysis(file).names();
        let mention = names.mention_at(offset)?;
        if mention.path.through_items || self.stays_local(file, &names, &mention) {
            return None;
        }
        self.with_model(file, names, |model| self.global(file, model, &mention))
    }

    fn file(&self, file: FileId) -> (&Tree, System) {
        let analysis = self.analysis(file);
        (&analysis.tree, analysis.settings.system())
    }

    fn path(&self, file: FileId) -> Option<Arc<Path>> {
        self.analysis(file).path.as_deref().map(Arc::from)
    }

    fn member(&self, space: SpaceId, name: &str) -> Option<Global> {
        let space = locked(&self.known).symbols[space].clone();
        self.with_whole_model(HOME, |model| {
            let space = model.resolver.shared_if_folder(&space);
            let reached = model.resolver.reached_by_name(&space, name)?;
            Some(self.global_for(model, &reached, || None))
        })
    }

    fn space(&self, space: SpaceId) -> Space {
        let space = locked(&self.known).symbols[space].clone();
        self.with_model(HOME, self.analysis(HOME).names(), |model| {
            let resolver = &model.resolver;
            let space = resolver.shared_if_folder(&space);
            Space {
                name: resolver.full_name(&space).into(),
                parent: (resolver.parent_space(&space)).map(|it| locked(&self.known).id(&it)),
                is_class: resolver.is_class(&space),
                place: resolver
                    .unit_in(&space)
                    .and_then(|unit| self.place_of(unit)),
            }
        })
    }

    fn space_at(&self, file: FileId, offset: usize) -> Option<SpaceId> {
        (!may_run_elsewhere(&self.analysis(file).tree, offset)).then_some(())?;
        self.with_whole_model(file, |model| {
            let space = model.space_at(offset)?;
            let is_included = !model.resolver.inclusions_of(&space).is_empty();
            (!is_included).then(|| locked(&self.known).id(&space))
        })
    }

    fn included(&self, file: FileId, offset: usize) -> Option<Vec<Global>> {
        self.with_whole_model(file, |model| {
            let functions = (model.resolver).reached_by_inclusion(model.file.unit_at(offset)?)?;
            let global = |reached| self.global_for(model, reached, || None);
            let globals = Vec::from_iter(functions.iter().map(global));
            // A function that cannot be read may be public, or a constructor.
            let is_read = |it: &Global| matches!(it.definition, Definition::Code(_));
            globals.iter().all(is_read).then_some(globals)
        })
    }

    fn knows_required(&self, offset: usize) -> bool {
        let home = self.analysis(HOME);
        let file = self.with_whole_model(HOME, |model| {
            home.required_file(model, home.tree.root().step_at(offset)?.item)
        });
        file.is_some()
    }

    fn inclusions(&self, offset: usize) -> Option<Vec<(FileId, usize)>> {
        self.with_model(HOME, self.analysis(HOME).names(), |model| {
            let space = model.space_at(offset);
            let all = space.map_or(Vec::new(), |space| model.resolver.inclusions_of(&space));
            let places = all.iter().map(|it| self.place_of(it.statement));
            (all.len() <= MAX_INCLUDING_SCRIPTS).then(|| places.collect())?
        })
    }

    fn hidden_call(&self, file: FileId, offset: usize, name: &str) -> Option<HiddenCall> {
        if self.is_executed(file) {
            return None;
        }
        let analysis = self.analysis(file);
        let ask = |model: &Model| model.hidden_call(name, offset, self.files.included_in(file));
        if file == HOME && self.may_run_alone() {
            let alone = self.alone()?;
            return ask(&alone.model(alone.names()));
        }
        self.with_model(file, analysis.names(), ask)
    }

    fn has_trigger(&self, name: &str) -> bool {
        let analysis = match self.may_run_alone() && !self.has_used_project.load(Ordering::Relaxed)
        {
            true => self.alone(),
            false if self.may_be_slow => Some(self.analysis(HOME).with_whole_project()),
            false => Some(self.analysis(HOME)),
        };
        let Some(snapshot) = analysis.map(Analysis::snapshot) else {
            return false;
        };
        let applies = |function: &Unit| {
            !function.facts.triggers.is_empty()
                && (!function.file.is_standalone || function.file.path == snapshot.file.info.path)
                && !Resolver::new(&snapshot.project).is_class(&function.namespace())
        };
        let has_it = |name| snapshot.project.units(Key::Intercepts(name)).any(applies);
        has_it(name) || has_it("*")
    }

    fn is_assigned_by_function(&self, name: &str) -> bool {
        let assigns = |unit: &Unit| {
            let (flags, uses) = (&unit.facts.flags, &unit.facts.uses);
            let mut changed = uses.iter().filter(|it| it.is_assigned || it.is_modified);
            (flags.is_tradfn || flags.has_dfn) && changed.any(|it| it.path.name() == name)
        };
        let snapshot = self.analysis(HOME).snapshot();
        !snapshot.is_complete || snapshot.project.units(Key::Mentions(name)).any(assigns)
    }

    fn parse(&self, code: &str) -> FileId {
        let source = aplan_grammar::Source::new(code, FileKind::Statements);
        let settings = self.analysis(HOME).settings.clone();
        (self.files).add_executed(Analysis::finished(&source, settings))
    }

    fn is_executed(&self, file: FileId) -> bool {
        self.files.is_executed(file)
    }

    fn read(&self, path: &str) -> Result<Arc<[u8]>, String> {
        self.data()?.read(path)
    }

    fn exists(&self, path: &str, has_wildcards: bool) -> Result<bool, String> {
        self.data()?.exists(path, has_wildcards)
    }

    fn current_folder(&self) -> Result<String, String> {
        Ok(self.data()?.folder.to_string_lossy().into())
    }
}

impl ProjectHost {
    pub fn new(document: &Analysis, may_be_slow: bool) -> Self {
        Self {
            files: Files::new(document),
            may_be_slow,
            alone: OnceLock::new(),
            known: Mutex::default(),
            callers_left: Mutex::new(0..MAX_SEARCHED_CALLERS),
            has_used_project: AtomicBool::new(false),
            data: OnceLock::new(),
        }
    }

    fn analysis(&self, file: FileId) -> &Analysis {
        self.files.analysis(file)
    }

    /// Adds this very version of a file, or code that is analysed [in place](Analysis::in_place).
    pub fn add_text(&self, analysis: Analysis) -> FileId {
        self.files.add_text(analysis)
    }

    /// Whether the document is a script that a command runs, and so need not wait for its project.
    fn may_run_alone(&self) -> bool {
        self.may_be_slow && self.analysis(HOME).tree.kind() != FileKind::Function
    }

    /// The document as a project by itself. `None` if it has no tradfn.
    fn alone(&self) -> Option<&Analysis> {
        let home = self.analysis(HOME);
        let alone = || Analysis::finished(&home.source, home.settings.clone());
        (home.tree.root().content_flags().any(ContentFlags::DEL))
            .then(|| self.alone.get_or_init(alone))
    }

    /// The files around the document. For a command, a text without a file is in the current folder.
    fn data(&self) -> Result<&DataFiles, &'static str> {
        let home = self.analysis(HOME);
        let around = || match &home.path {
            _ if !home.settings.reads_files => {
                Err("the setting `readFiles` is off, as it is in a workspace that is not trusted")
            }
            Some(path) => Ok(DataFiles::around(path, &home.workspace)),
            None if self.may_be_slow => {
                Ok(DataFiles::around(&normal("-".as_ref()), &home.workspace))
            }
            None => Err("this document is in no folder"),
        };
        self.data.get_or_init(around).as_ref().map_err(|why| *why)
    }

    /// Asks the model of `file`, which keeps what earlier questions have looked up.
    fn with_model<'t, T>(
        &'t self,
        file: FileId,
        names: Names<'t>,
        ask: impl FnOnce(&Model<'t>) -> T,
    ) -> T {
        let analysis = self.analysis(file);
        self.has_used_project.store(true, Ordering::Relaxed);
        if self.may_be_slow {
            analysis.with_whole_project();
        }
        let mut model = analysis.model(names);
        model.resolver.lookups = take(&mut locked(&self.known).lookups);
        let answer = ask(&model);
        locked(&self.known).lookups = model.resolver.lookups;
        answer
    }

    /// As [`Self::with_model`]. `None` until the whole project has been read.
    fn with_whole_model<'t, T>(
        &'t self,
        file: FileId,
        ask: impl FnOnce(&Model<'t>) -> Option<T>,
    ) -> Option<T> {
        let analysis = self.analysis(file);
        self.with_model(file, analysis.names(), |model| {
            (analysis.snapshot().is_complete && model.file.is_complete).then(|| ask(model))?
        })
    }

    fn place_of(&self, statement: &Unit) -> Option<(FileId, usize)> {
        let file = self.files.open(&statement.file.path, None)?;
        let span = self.analysis(file).snapshot().file.span_of(statement)?;
        Some((file, span.start))
    }
}
