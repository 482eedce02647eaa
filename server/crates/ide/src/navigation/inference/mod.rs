//! Finds the members of a namespace that code makes or passes on when it runs.
//!
//! The index follows a path through folders, scripts and aliases. Where that fails, [`values`]
//! follows the value before the dot into the functions that return it, and [`written`] guesses from
//! the other names that follow the same qualifier. Neither knows which branch runs, so every answer
//! is a guess: it serves navigation, hovers and completion, and no warning, value or edit.

mod qualifier;
mod results;
mod users;
mod values;
mod written;

use std::cell::{Cell, RefCell};
use std::path::PathBuf;

use aplan_grammar::{Class, Classes, Expression, Part, Reader, Role, Token, TokenKind, with_stack};
use aplan_semantics::{Address, Meaning, Mention, Model, Symbol, Usage, nearest};

use super::definition::Defined;
use crate::Analysis;
use crate::editing::rename::FileModel;
use crate::limits::{
    MAX_INFERENCE_DEPTH, MAX_INFERENCE_LOOKUPS, MAX_INFERENCE_NESTED_BYTES, MAX_INFERENCE_PARTS,
};
use qualifier::Qualifier;

/// One source of a namespace's members. A value may have several: an instance has those of its
/// class, and those that a function assigns in it.
pub(crate) enum Holder {
    /// A folder or a script. A class stands for its instances too.
    Space(Symbol),
    /// A variable or a literal, with the members that its own file writes for it.
    Value(Box<Analysis>, Address),
    /// A name that `⎕NS` has copied, with its definition.
    Copy(String, Box<Defined>),
    /// The argument of the function that is being followed.
    Argument { is_left: bool },
    /// A namespace that is none of the project's scripts, such as one from `⎕JSON` or .NET.
    Foreign,
}

/// The limits of one question.
#[derive(Default)]
struct Inference {
    lookups: Cell<usize>,
    /// The definitions that are being followed, each as its file and offset.
    followed: RefCell<Vec<(Option<PathBuf>, usize)>>,
}

impl Analysis {
    /// As [`defined`](Self::defined), with a guess where that finds nothing certain.
    pub(crate) fn likely_defined<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Defined> {
        Inference::default().defined(FileModel { file: self, model }, mention)
    }

    /// The likely sources of the members that may follow the dot at the offset `dot`.
    pub(crate) fn holders_before(&self, model: &Model, dot: usize) -> Vec<Holder> {
        let code = FileModel { file: self, model };
        let Some(qualifier) = Qualifier::before(&model.names, dot) else {
            return Vec::new();
        };
        let mut holders = Inference::default().of_parts(code, qualifier.parts.iter().copied());
        if !holders.iter().any(Holder::is_conclusive) {
            holders.extend(written::likely_space(code, &qualifier, None).map(Holder::Space));
        }
        holders
    }

    /// The class that the variable of `mention` likely holds an instance of.
    pub(crate) fn likely_class<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Symbol> {
        let holders = Inference::default().of_name(FileModel { file: self, model }, mention);
        holders.into_iter().find_map(|holder| match holder {
            Holder::Space(space) => model.resolver.is_class(&space).then_some(space),
            _ => None,
        })
    }

    /// The names that nearby code reads after the qualifier of `mention`, and never assigns there.
    /// There are none if the qualifier is given several values, each with names of its own.
    pub(crate) fn names_beside<'t>(&self, model: &Model<'t>, mention: &Mention<'t>) -> Vec<String> {
        let code = FileModel { file: self, model };
        let (names, own) = (&model.names, model.names.text(mention.token.span()));
        let Some(qualifier) = Qualifier::of(names, mention) else {
            return Vec::new();
        };
        let address = (qualifier.last_name(names)).and_then(|last| names.address(&last));
        let is_reassigned = address.as_ref().is_some_and(|address| {
            let definitions = names.definitions(address);
            let mut valued = definitions.iter().filter(|it| names.may_hold_namespace(it));
            address.is_local() && valued.nth(1).is_some()
        });
        if is_reassigned {
            return Vec::new();
        }
        let mut beside =
            written::written_near(code, &qualifier, address.map(|it| names.extent(&it)));
        beside.retain(|name| *name != own);
        beside
    }

    /// The classes of the local `mention`, if only `⎕NEW` or `⎕WC` gives it values in its function.
    pub(crate) fn classes_of_local<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
    ) -> Option<Vec<Holder>> {
        Inference::default().classes_of_local(FileModel { file: self, model }, mention)
    }

    /// Binds `parts` with the likely class of each name. A name that is not found is an array.
    pub(crate) fn bind_likely<'t>(&self, model: &Model<'t>, parts: &[Part<'t>]) -> Expression<'t> {
        Inference::default().bind(FileModel { file: self, model }, parts)
    }
}

impl Holder {
    /// Whether it tells what kind of namespace the value is, which leaves nothing to guess.
    fn is_conclusive(&self) -> bool {
        matches!(self, Self::Space(_) | Self::Foreign)
    }
}

impl Inference {
    /// Counts one lookup. `None` once there have been too many.
    fn spend(&self, code: FileModel) -> Option<()> {
        let spent = match code.model.names.gave_up() {
            true => MAX_INFERENCE_LOOKUPS,
            false => self.lookups.get(),
        };
        self.lookups.set(spent + 1);
        (spent < MAX_INFERENCE_LOOKUPS).then_some(())
    }

    /// Runs `follow` on the file of `defined`, unless that definition is being followed already.
    fn enter(
        &self,
        defined: &Defined,
        follow: impl FnOnce(FileModel) -> Vec<Holder>,
    ) -> Vec<Holder> {
        let (file, place) = (
            &defined.file,
            (defined.file.path.clone(), defined.name.start),
        );
        if self.followed.borrow().len() == MAX_INFERENCE_DEPTH
            || self.followed.borrow().contains(&place)
        {
            return Vec::new();
        }
        self.followed.borrow_mut().push(place);
        let model = &file.model(file.names());
        let holders = with_stack(|| follow(FileModel { file, model }));
        self.followed.borrow_mut().pop();
        holders
    }

    fn defined<'t>(&self, code: FileModel<'_, 't>, mention: &Mention<'t>) -> Option<Defined> {
        let known = code.file.defined(code.model, mention);
        if known.as_ref().is_some_and(|known| !known.is_guess) || self.spend(code).is_none() {
            return known;
        }
        let inferred = match Qualifier::of(&code.model.names, mention) {
            Some(qualifier) => with_stack(|| self.member(code, &qualifier, mention)),
            None if known.is_none() => stray_function(code, mention),
            None => None,
        };
        let guess = inferred.map(|mut inferred| {
            inferred.is_guess = true;
            inferred
        });
        guess.or(known)
    }

    fn member<'t>(
        &self,
        code: FileModel<'_, 't>,
        qualifier: &Qualifier<'t>,
        mention: &Mention<'t>,
    ) -> Option<Defined> {
        let (model, offset) = (code.model, mention.token.start);
        let (name, here) = (
            model.names.text(mention.token.span()),
            model.own_space(offset),
        );
        let in_space = |space: &Symbol| {
            code.file
                .defined_symbol(model, &model.resolver.visible_member(space, &name, &here)?)
        };
        let in_holder = |holder: &Holder| match holder {
            Holder::Space(space) => in_space(space),
            Holder::Value(file, address) => {
                let member = address.clone().with_name(&*name);
                Some(file.at_definition(nearest(&file.names().definitions(&member), 0)?))
            }
            Holder::Copy(copied, defined) => (*copied == name).then(|| (**defined).clone()),
            Holder::Argument { .. } | Holder::Foreign => None,
        };
        let holders = self.of_parts(code, qualifier.parts.iter().copied());
        let by_written_names = || in_space(&written::likely_space(code, qualifier, Some(mention))?);
        let is_known = !qualifier.is_parent() && holders.iter().any(Holder::is_conclusive);
        let may_guess = !is_known && !mention.usage.defines();
        (holders.iter().find_map(in_holder)).or_else(|| may_guess.then(by_written_names)?)
    }

    fn bind<'t>(&self, code: FileModel<'_, 't>, parts: &[Part<'t>]) -> Expression<'t> {
        let start = parts.first().map_or(0, |first| first.span().start);
        let steps = code.model.names.tree.path_at(start);
        let is_in_dfn = (steps.iter()).any(|step| step.group.role() == Role::Dfn);
        Expression::bind(parts.iter().copied(), is_in_dfn, &LikelyClasses(self, code))
    }
}

struct LikelyClasses<'c, 't>(&'c Inference, FileModel<'c, 't>);

impl<'t> Classes<'t> for LikelyClasses<'_, 't> {
    fn reader(&self) -> &Reader<'t> {
        &self.1.model.names.reader
    }

    fn class_of(&self, name: Token, _: bool) -> Option<Class> {
        let Self(inference, code) = *self;
        let defined = || {
            inference.spend(code)?;
            let mention = code.model.names.mention_at(name.start)?;
            let is_value = mention.is_qualifier || mention.usage.defines();
            (!is_value).then(|| inference.defined(code, &mention))?
        };
        Some(match name.kind {
            TokenKind::Name => {
                (defined().as_ref().and_then(results::class_of)).unwrap_or(Class::Array)
            }
            TokenKind::Doubled(_) => Class::Function,
            _ => Class::Array,
        })
    }
}

/// Whether an expression is short enough to bind. A dfn or a literal in it may have any length.
pub(crate) fn is_short<'t>(parts: impl Iterator<Item = Part<'t>> + Clone) -> bool {
    let groups = parts
        .clone()
        .take(MAX_INFERENCE_PARTS)
        .filter_map(Part::group);
    let nested = groups.filter(|group| matches!(group.role(), Role::Parenthesis | Role::Index));
    parts.take(MAX_INFERENCE_PARTS + 1).count() <= MAX_INFERENCE_PARTS
        && nested.map(|it| it.span().len()).sum::<usize>() <= MAX_INFERENCE_NESTED_BYTES
}

/// A function of another namespace, for a bare name that its own does not define.
fn stray_function<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> Option<Defined> {
    let model = code.model;
    let is_undefined = match model.meaning(mention) {
        Meaning::Global(found) => !found.is_defined,
        Meaning::Unknown => true,
        Meaning::Local(_) => false,
    };
    (is_undefined && mention.usage == Usage::Read).then_some(())?;
    let name = model.names.text(mention.token.span());
    let function = model.at(mention.token.start, |origin| {
        model
            .resolver
            .likely_function(origin, &name, mention.may_be_applied())
    });
    code.file.defined_symbol(model, &function?)
}
