//! Finds the definition of a global for evaluation, and keeps the answers.

use std::collections::HashMap;
use std::sync::Arc;

use aplan_array::locked;
use aplan_eval::{CodeLocation, Definition, FileId, Global, HOME, LARGE, SpaceId};
use aplan_grammar::Class;
use aplan_semantics::project::constants::{NotConstant, Reached, Source};
use aplan_semantics::{Address, Declared, Lookups, Mention, Model, NameKind, Names, Symbol};

use super::ProjectHost;
use crate::plain_text_value;

#[derive(Default)]
pub(super) struct Known {
    spaces: HashMap<String, SpaceId>,
    /// The symbol of each of `spaces`, by its number.
    pub symbols: Vec<Symbol>,
    /// By the symbol, and the namespace that has it.
    globals: HashMap<(Symbol, SpaceId), Global>,
    /// Whether each local is an alias of a global.
    is_alias: HashMap<(FileId, Address), bool>,
    pub lookups: Lookups,
}

impl Known {
    pub fn id(&mut self, space: &Symbol) -> SpaceId {
        *self.spaces.entry(space.path().into()).or_insert_with(|| {
            self.symbols.push(space.clone());
            self.symbols.len() - 1
        })
    }
}

impl ProjectHost {
    /// Whether `mention` is a local, or a member of a local that is no alias of a global. A function
    /// may name many members of one local, so its assignments are searched only once.
    pub(super) fn stays_local<'t>(
        &self,
        file: FileId,
        names: &Names<'t>,
        mention: &Mention<'t>,
    ) -> bool {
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

    pub(super) fn global<'t>(
        &self,
        file: FileId,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Global> {
        let (analysis, included_in) = (self.analysis(file), self.files.included_in(file));
        let is_all_read = analysis.snapshot().is_complete && model.file.is_complete;
        if !is_all_read || file == HOME && model.differs_where_included(mention) {
            return None;
        }
        let callers = &mut locked(&self.callers_left);
        let reached = (model.reached(mention, included_in, callers))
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

    /// `written_class` gives the class that the text of the definition shows.
    pub(super) fn global_for(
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
            is_standalone: symbol.is_standalone(),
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
        let file = (self
            .files
            .open(path, inclusion.map(|inclusion| &inclusion.script)))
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
                    Definition::Code(CodeLocation {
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
}
