//! Tells evaluation where the project defines a name, and hands it the files that it asks for.

use std::collections::HashMap;
use std::mem::take;
use std::ops::Range;
use std::path::Path;
use std::sync::{Arc, Mutex, OnceLock};

use aplan_eval::{Definition, FileId, Global, HOME, Host, LARGE, Space, SpaceId, System, Written};
use aplan_grammar::{Class, ContentFlags, FileKind, Role, Tree};
use aplan_semantics::project::Key;
use aplan_semantics::project::constants::{HiddenCall, NotConstant, Reached, Source};
use aplan_semantics::{Address, Declared, Lookups, Mention, Model, NameKind, Names, Symbol, Unit};

use super::data_files::DataFiles;
use super::workspace::locked;
use crate::limits::{MAX_FILES_READ, MAX_INCLUDING_SCRIPTS, MAX_SEARCHED_CALLERS};
use crate::{Analysis, normal, plain_text_value};

pub(crate) struct ProjectHost {
    /// The files opened so far, the document first. Evaluation borrows them, so they never move.
    files: Box<[OnceLock<Box<File>>]>,
    /// Whether it may wait for the whole project, and read array files of any size.
    may_be_slow: bool,
    /// The document as a project by itself.
    alone: OnceLock<Analysis>,
    known: Mutex<Known>,
    callers_left: Mutex<Range<usize>>,
    /// The texts that `⍎` has run. Their numbers follow those of `files`.
    executed: boxcar::Vec<File>,
    data: OnceLock<Result<DataFiles, &'static str>>,
}

struct File {
    analysis: Analysis,
    /// The script that has included the file's functions, and that they run in.
    included_in: Option<Symbol>,
}

#[derive(Default)]
struct Known {
    spaces: HashMap<String, SpaceId>,
    /// The symbol of each of `spaces`, by its number.
    symbols: Vec<Symbol>,
    /// By the symbol, and the namespace that has it.
    globals: HashMap<(Symbol, SpaceId), Global>,
    /// Whether each local is an alias of a global.
    is_alias: HashMap<(FileId, Address), bool>,
    lookups: Lookups,
}

impl Known {
    fn id(&mut self, space: &Symbol) -> SpaceId {
        *self.spaces.entry(space.path().into()).or_insert_with(|| {
            self.symbols.push(space.clone());
            self.symbols.len() - 1
        })
    }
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
        (file < self.files.len()).then_some(())?;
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
        if file >= self.files.len() {
            return self.hidden_call(HOME, 0, name);
        }
        let File {
            analysis,
            included_in,
        } = self.opened(file);
        let ask = |model: &Model| model.hidden_call(name, offset, included_in.as_ref());
        // A script that is run need not wait for its project. It has its own trigger functions.
        if self.may_be_slow && file == HOME && analysis.tree.kind() != FileKind::Function {
            analysis
                .tree
                .root()
                .content_flags()
                .any(ContentFlags::DEL)
                .then_some(())?;
            let alone = || Analysis::finished(&analysis.source, analysis.settings.clone());
            let alone = self.alone.get_or_init(alone);
            return ask(&alone.model(alone.names()));
        }
        self.with_model(file, analysis.names(), ask)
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
        let file = File {
            analysis: Analysis::finished(&source, self.analysis(HOME).settings.clone()),
            included_in: None,
        };
        self.files.len() + self.executed.push(file)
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
        let others = std::iter::repeat_with(OnceLock::new).take(MAX_FILES_READ);
        let home = File {
            analysis: document.clone(),
            included_in: None,
        };
        Self {
            files: [Box::new(home).into()].into_iter().chain(others).collect(),
            may_be_slow,
            alone: OnceLock::new(),
            known: Mutex::default(),
            callers_left: Mutex::new(0..MAX_SEARCHED_CALLERS),
            executed: boxcar::Vec::new(),
            data: OnceLock::new(),
        }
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

    /// Whether `mention` is a local, or a member of a local that is no alias of a global. A function
    /// may name many members of one local, so its assignments are searched only once.
    fn stays_local<'t>(&self, file: FileId, names: &Names<'t>, mention: &Mention<'t>) -> bool {
        let Some((local, _)) = names.start_of(mention).filter(|(it, _)| it.is_local()) else {
            return false;
        };
        match mention.path.names.len() {
            1 => true,
            2 => !*(locked(&self.known).is_alias.entry((file, local.clone())))
                .or_insert_with(|| names.through_alias(local).is_global()),
            _ => false,
        }
    }

    /// Asks the model of `file`, which keeps what earlier questions have looked up.
    fn with_model<'t, T>(
        &'t self,
        file: FileId,
        names: Names<'t>,
        ask: impl FnOnce(&Model<'t>) -> T,
    ) -> T {
        let analysis = self.analysis(file);
        if self.may_be_slow {
            analysis.with_whole_project();
        }
        let mut model = analysis.model(names);
        model.resolver.lookups = take(&mut locked(&self.known).lookups);
        let answer = ask(&model);
        locked(&self.known).lookups = model.resolver.lookups;
        answer
    }

    fn global<'t>(&self, file: FileId, model: &Model<'t>, mention: &Mention<'t>) -> Option<Global> {
        let File {
            analysis,
            included_in,
        } = self.opened(file);
        let is_all_read = analysis.snapshot().is_complete && model.file.is_complete;
        if !is_all_read || file == HOME && model.differs_where_included(mention) {
            return None;
        }
        let callers = &mut locked(&self.callers_left);
        let reached = (model.reached(mention, included_in.as_ref(), callers))
            .or_else(|| analysis.reached_by_require(model, mention))?;
        // The text of an included function does not show the class of the script's member.
        let written = || {
            analysis
                .defined(model, mention)
                .filter(|_| included_in.is_none())?
                .class()
        };
        Some(self.global_for(model, &reached, written))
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

    /// `written_class` gives the class that the text of the definition shows.
    fn global_for(
        &self,
        model: &Model,
        reached: &Reached,
        written_class: impl FnOnce() -> Option<Class>,
    ) -> Global {
        let mut known = locked(&self.known);
        let (space, mentioned_in) = (known.id(&reached.space), known.id(&reached.here));
        let (symbol, key) = (&reached.symbol, (reached.symbol.clone(), space));
        if let Some(global) = known.globals.get(&key) {
            return Global {
                mentioned_in,
                ..global.clone()
            };
        }
        let (name, constant) = (symbol.name(), model.resolver.constant(symbol));
        let definition = match constant {
            Err(NotConstant::Space) => self.definition_of_space(model, symbol, &mut known),
            _ => constant.and_then(|declared| self.definition(declared, reached)),
        };
        let unknown = |reason| Definition::Unknown(format!("`{name}` {reason}").into());
        let global = Global {
            name: name.into(),
            space,
            mentioned_in,
            class: match constant {
                Err(NotConstant::Space) => Some(Class::Array),
                // A name of unknown class is taken to run code, as an assignment to this does.
                Err(NotConstant::Trigger) => None,
                _ => written_class(),
            },
            may_change: constant.is_ok_and(|declared| !declared.modifiers().is_read_only),
            definition: definition.unwrap_or_else(unknown),
            script: self.other_script(model, symbol),
        };
        known.globals.insert(key, global.clone());
        global
    }

    fn definition_of_space(
        &self,
        model: &Model,
        symbol: &Symbol,
        known: &mut Known,
    ) -> Result<Definition, NotConstant> {
        let mut declarations = model.resolver.declarations(symbol);
        let is_folder = model.resolver.folder(symbol).is_some();
        match (declarations.next(), declarations.next()) {
            (None, _) => Ok(Definition::Space(known.id(symbol))),
            (Some(script), None) if !is_folder => match script.kind() {
                NameKind::Class => (self.place_of(script.unit))
                    .filter(|&(file, _)| self.analysis(file).is_dyalog())
                    .map(|(file, start)| Definition::Class(file, start))
                    .ok_or(NotConstant::Unreadable),
                NameKind::Namespace => Ok(Definition::Space(known.id(symbol))),
                _ => Err(NotConstant::Space),
            },
            _ => Err(NotConstant::Reassigned),
        }
    }

    /// The file of statements that defines `symbol`, unless that is the document.
    fn other_script(&self, model: &Model, symbol: &Symbol) -> Option<Arc<str>> {
        let (home, declared) = (
            self.analysis(HOME),
            model.resolver.declarations(symbol).next()?,
        );
        let path = &declared.unit.file.path;
        (symbol.is_standalone() && *path != home.snapshot().file.info.path)
            .then(|| home.shown_path(path).into())
    }

    fn definition(&self, declared: Declared, reached: &Reached) -> Result<Definition, NotConstant> {
        let (path, home) = (&declared.unit.file.path, self.analysis(HOME));
        let is_large =
            || (home.workspace.source(path)).is_none_or(|file| file.text().len_bytes() > LARGE);
        if declared.kind() == NameKind::Array && !self.may_be_slow && is_large() {
            let name = declared.name();
            let reason = format!("`{name}` is too long to evaluate while you type");
            return Ok(Definition::Unknown(reason.into()));
        }
        let inclusion = reached.inclusion.as_ref();
        let file = (self.open(path, inclusion.map(|inclusion| &inclusion.script)))
            .filter(|&file| self.analysis(file).is_dyalog())
            .ok_or(NotConstant::Unreadable)?;
        let (tree, summary) = (
            &self.analysis(file).tree,
            &self.analysis(file).snapshot().file,
        );
        let source = Source::of(declared, tree, summary)?;
        if inclusion.is_some() && !source.is_defined_function(tree) {
            return Err(NotConstant::Unreadable);
        }
        let definition = match source {
            Source::PlainText(form) => {
                (plain_text_value(&String::from(tree.text()), form).ok()).map(Definition::Value)
            }
            Source::Code { span, form } => {
                let place =
                    inclusion.map_or(Some((file, span.start)), |it| self.place_of(it.statement));
                place.map(|place| {
                    Definition::Code(Written {
                        file,
                        span,
                        form,
                        place,
                    })
                })
            }
        };
        definition.ok_or(NotConstant::Unreadable)
    }

    fn place_of(&self, statement: &Unit) -> Option<(FileId, usize)> {
        let file = self.open(&statement.file.path, None)?;
        let span = self.analysis(file).snapshot().file.span_of(statement)?;
        Some((file, span.start))
    }

    fn opened(&self, file: FileId) -> &File {
        match file.checked_sub(self.files.len()) {
            Some(executed) => &self.executed[executed],
            None => (self.files[file].get()).expect("an answer names only files that are open"),
        }
    }

    fn analysis(&self, file: FileId) -> &Analysis {
        &self.opened(file).analysis
    }

    /// Adds this very version of a file, or code that is analysed [in place](Analysis::in_place).
    pub fn add_text(&self, analysis: Analysis) -> Option<FileId> {
        let id = self.files.iter().position(|file| file.get().is_none())?;
        let included_in = None;
        self.files[id].get_or_init(|| {
            Box::new(File {
                analysis,
                included_in,
            })
        });
        Some(id)
    }

    fn open(&self, path: &Path, included_in: Option<&Symbol>) -> Option<FileId> {
        let is_it = |file: &File| {
            *file.analysis.snapshot().file.info.path == *path
                && file.included_in.as_ref() == included_in
                && file.analysis.embedding.is_none()
        };
        let id = (self.files.iter()).position(|file| file.get().is_none_or(|file| is_it(file)))?;
        if self.files[id].get().is_none() {
            let file = File {
                analysis: self.analysis(HOME).neighbour_in_its_folder(path)?,
                included_in: included_in.cloned(),
            };
            self.files[id].get_or_init(|| Box::new(file));
        }
        Some(id)
    }
}
