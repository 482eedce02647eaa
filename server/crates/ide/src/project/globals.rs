//! Tells evaluation where the project defines a name, and hands it those files.

use std::collections::HashMap;
use std::mem::take;
use std::ops::Range;
use std::path::Path;
use std::sync::{Mutex, OnceLock};

use aplan_eval::{Definition, FileId, Form, Global, Globals, LARGE, SpaceId, System, Written};
use aplan_grammar::{Class, Control, FileKind, Item, Keyword, Part, Tradfn, Tree};
use aplan_semantics::{
    Declared, Lookups, Meaning, Mention, Model, NameKind, Strength, Symbol, simple_assignment,
};

use super::workspace::locked;
use crate::{Analysis, plain_text_value};

/// The most files that one answer reads.
const MAX_FILES: usize = 200;

/// The most callers that one answer searches for a local that hides a global.
const MAX_CALLERS: usize = 100;

pub(crate) struct ProjectGlobals {
    /// The files opened so far, the document first. Evaluation borrows them, so they never move.
    files: Box<[OnceLock<Box<Analysis>>]>,
    /// Whether it may wait for the whole project, and read array files of any size.
    may_be_slow: bool,
    known: Mutex<Known>,
    callers_left: Mutex<Range<usize>>,
}

#[derive(Default)]
struct Known {
    spaces: HashMap<String, SpaceId>,
    sources: HashMap<Symbol, Source>,
    lookups: Lookups,
}

impl Known {
    fn id(&mut self, space: &Symbol) -> SpaceId {
        let next = self.spaces.len();
        *self.spaces.entry(space.path().into()).or_insert(next)
    }
}

/// The facts about a global that do not depend on where it is mentioned.
#[derive(Clone)]
struct Source {
    definition: Definition,
    class: Option<Class>,
    may_change: bool,
    is_private: bool,
}

impl Globals for ProjectGlobals {
    fn at(&self, file: FileId, offset: usize) -> Option<Global> {
        let analysis = self.analysis(file);
        let names = analysis.names();
        let mention = names.mention_at(offset)?;
        if mention.path.through_items
            || names
                .address(&mention)
                .is_some_and(|address| address.is_local())
        {
            return None;
        } else if self.may_be_slow {
            analysis.with_whole_project();
        }
        let mut model = analysis.model(names);
        model.resolver.lookups = take(&mut locked(&self.known).lookups);
        let global = self.global(analysis, &model, &mention);
        locked(&self.known).lookups = model.resolver.lookups;
        global
    }

    fn file(&self, file: FileId) -> (&Tree, System) {
        let analysis = self.analysis(file);
        (&analysis.tree, analysis.settings.system())
    }
}

impl ProjectGlobals {
    pub fn new(document: &Analysis, may_be_slow: bool) -> Self {
        let others = std::iter::repeat_with(OnceLock::new).take(MAX_FILES);
        Self {
            files: [Box::new(document.clone()).into()]
                .into_iter()
                .chain(others)
                .collect(),
            may_be_slow,
            known: Mutex::default(),
            callers_left: Mutex::new(0..MAX_CALLERS),
        }
    }

    fn global<'t>(
        &self,
        analysis: &Analysis,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Global> {
        let is_all_read = analysis.snapshot().is_complete && model.file.is_complete;
        let found = match is_all_read.then(|| model.meaning(mention))? {
            Meaning::Global(found) if found.is_defined && !found.is_guess => found,
            _ => return None,
        };
        let is_certain = model.resolver.is_in_space(&found.symbol)
            && model
                .binders_within(mention, &mut locked(&self.callers_left))?
                .is_empty();
        let (space, here) = (
            found.symbol.holder().filter(|_| is_certain)?,
            model.space_at(mention.token.start)?,
        );
        let cached = locked(&self.known).sources.get(&found.symbol).cloned();
        let source = cached.unwrap_or_else(|| self.source(analysis, model, mention, &found.symbol));
        let mut known = locked(&self.known);
        known.sources.insert(found.symbol.clone(), source.clone());
        let (space, mentioned_in) = (known.id(&space), known.id(&here));
        let is_hidden = source.is_private && space != mentioned_in;
        (!is_hidden && !model.names.gave_up()).then(|| Global {
            name: found.symbol.name().into(),
            space,
            mentioned_in,
            class: source.class,
            may_change: source.may_change,
            definition: source.definition,
        })
    }

    fn analysis(&self, file: FileId) -> &Analysis {
        self.files[file]
            .get()
            .expect("an answer names only files that are open")
    }

    fn open(&self, from: &Analysis, path: &Path) -> Option<FileId> {
        let is_it = |file: &Analysis| *file.snapshot().file.info.path == *path;
        let id = self
            .files
            .iter()
            .position(|file| file.get().is_none_or(|file| is_it(file)))?;
        if self.files[id].get().is_none() {
            let file = from.neighbour_in_its_folder(path)?;
            self.files[id].get_or_init(|| Box::new(file));
        }
        Some(id)
    }

    fn source<'t>(
        &self,
        from: &Analysis,
        model: &Model<'t>,
        mention: &Mention<'t>,
        symbol: &Symbol,
    ) -> Source {
        let (resolver, name) = (&model.resolver, symbol.name());
        let unknown = |reason: &str| Definition::Unknown(format!("`{name}` {reason}").into());
        let mut source = Source {
            definition: unknown("is a namespace of the project"),
            class: Some(Class::Array),
            may_change: true,
            is_private: false,
        };
        if resolver.is_space(symbol) {
            return source;
        }
        source.class = from
            .defined(model, mention)
            .and_then(|defined| defined.class());
        let Some(declared) = resolver.sole_definition(symbol) else {
            let is_defined = resolver
                .declarations(symbol)
                .any(|it| it.strength() == Strength::Defined);
            source.definition = unknown(match is_defined {
                true => "is assigned in more than one place",
                false => "gets its value when a function runs",
            });
            return source;
        };
        let path = &declared.unit.file.path;
        let is_large =
            || (from.workspace.source(path)).is_none_or(|file| file.text().len_bytes() > LARGE);
        if declared.kind() == NameKind::Array && !self.may_be_slow && is_large() {
            source.definition = unknown("is too long to evaluate while you type");
            return source;
        }
        let found = self
            .open(from, path)
            .and_then(|file| Some((file, self.statement(file, declared)?)));
        let Some((file, statement)) = found else {
            source.definition = unknown("has a definition that aplan cannot read");
            return source;
        };
        let tree = &self.analysis(file).tree;
        let has_word =
            |word: &str| statement.is_some_and(|statement| field_has(statement, tree, word));
        let is_in_class = symbol.holder().is_some_and(|holder| {
            resolver
                .declarations(&holder)
                .any(|it| it.kind() == NameKind::Class)
        });
        source.is_private = is_in_class && !declared.is_public() && !has_word("Public");
        source.may_change = !has_word("ReadOnly");
        source.definition = definition((file, tree), statement, declared)
            .unwrap_or_else(|| unknown("has no value where it is declared"));
        source
    }

    /// The first statement of the unit that has `declared`. A plain-text file has none.
    fn statement(&self, file: FileId, declared: Declared) -> Option<Option<Item<'_>>> {
        let analysis = self.analysis(file);
        let (root, summary) = (analysis.tree.root(), &analysis.snapshot().file);
        match analysis.tree.kind() {
            _ if !analysis.is_dyalog() || !summary.is_complete => None,
            FileKind::PlainText(_) => Some(None),
            _ if declared.is_named_by_file() => (root.entry_count() == 1).then(|| root.entry(0)),
            _ => Some(Some(
                root.step_at(summary.span_of(declared.unit)?.start)?.item,
            )),
        }
    }
}

fn definition(
    (file, tree): (FileId, &Tree),
    statement: Option<Item>,
    declared: Declared,
) -> Option<Definition> {
    if let FileKind::PlainText(form) = tree.kind() {
        return plain_text_value(&String::from(tree.text()), form)
            .ok()
            .map(Definition::Value);
    }
    let (statement, reader) = (statement?, tree.reader());
    if let Some(tradfn) = Tradfn::starting_at(tree, tree.root(), statement) {
        let form = Form::Tradfn {
            is_in_script: !declared.unit.file.is_loose || declared.is_in_script(),
        };
        let is_its_name = reader.text(tradfn.header.name.span()) == declared.name();
        return is_its_name.then_some(Definition::Code(Written {
            file,
            span: tradfn.span,
            form,
        }));
    }
    let code = match Control::of(statement, &reader) {
        Some(control) if control.keyword == Keyword::Field => control.code(&reader),
        Some(_) => return None,
        None => statement.labelled().1,
    };
    let own = simple_assignment(code.clone())
        .filter(|(target, _)| reader.text(target.span()) == declared.name());
    let form = match declared.is_named_by_file() {
        true => Form::Expression,
        false if !code.clone().any(|part| part.is('←')) => return None,
        false => Form::Assignment {
            value: own.map(|(_, value)| value.span()),
        },
    };
    Some(Definition::Code(Written {
        file,
        span: code.span(),
        form,
    }))
}

/// Whether `statement` declares a field with this qualifier.
fn field_has(statement: Item, tree: &Tree, word: &str) -> bool {
    let reader = tree.reader();
    let field = Control::of(statement, &reader).filter(|control| control.keyword == Keyword::Field);
    let is_word = |part: Part| {
        part.token()
            .is_some_and(|token| reader.text(token.span()).eq_ignore_ascii_case(word))
    };
    field.is_some_and(|field| field.rest.take_while(|part| !part.is('←')).any(is_word))
}
