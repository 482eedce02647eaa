//! Incoming and outgoing calls. Passing a function as an operand counts as a call.

use std::collections::BTreeMap;
use std::ops::ControlFlow::Continue;

use aplan_grammar::{Span, Tradfn};
use aplan_semantics::{Meaning, Mention, Model, NameKind, Sought, Usage, kind_of_value};
use ropey::Rope;

use super::definition::Defined;
use crate::limits::MAX_HIERARCHY_MENTIONS;
use crate::{Analysis, Location, SymbolKind};

/// A function or an operator. A file stands for its statements outside any function.
#[derive(Clone, Debug)]
pub struct Callable {
    pub name: String,
    pub kind: SymbolKind,
    /// The path of its file, relative to the project's root.
    pub detail: String,
    /// The location of its name: empty and at offset 0 if it takes its name from the file.
    pub location: Location,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// The caller for an incoming call, and the callee for an outgoing one.
    pub callable: Callable,
    /// The mentions, in the text of the caller.
    pub spans: Vec<Span>,
    pub text: Rope,
}

/// Calls, keyed by the file and offset of their [`Call::callable`].
type Calls = BTreeMap<(String, usize), Call>;

impl Analysis {
    /// The function named at `offset` or, with no name there, the unnamed function that the file
    /// holds.
    pub fn callable(&self, offset: usize) -> Option<Callable> {
        let model = self.thorough_model();
        match model.names.mention_at(offset) {
            Some(mention) => self.callable_of(&self.likely_defined(&model, &mention)?),
            None => Some(self.named(self, 0..0, self.nameless_function()?, model.names.whole())),
        }
    }

    /// The callers of the function whose [name](Callable::location) is at `name`.
    pub fn incoming_calls(&self, name: Span) -> Vec<Call> {
        let (model, mut calls) = (self.thorough_model(), Calls::new());
        let mut add = |file: &Self, model: &Model, mention: &Mention| {
            if !mention.usage.defines() {
                add_call(&mut calls, self.caller(file, model, mention), file, mention);
            }
        };
        match model
            .names
            .mention_at(name.start)
            .filter(|_| !name.is_empty())
        {
            Some(mention) => self.visit_likely_references(&model, &mention, &mut add),
            None => {
                let own = model
                    .global_named(&self.file_name, 0)
                    .map_or(Meaning::Unknown, Meaning::Global);
                self.visit_symbol(&model, &own, &mut add);
            }
        }
        calls.into_values().collect()
    }

    pub fn outgoing_calls(&self, name: Span) -> Vec<Call> {
        let (model, mut calls) = (self.thorough_model(), Calls::new());
        let body = self.extent_of(&name);
        let mut mentions = model
            .names
            .mentions(body, Sought::All, MAX_HIERARCHY_MENTIONS);
        // Calls inside a function belong to that function, not to the file's own statements.
        let is_of_file = name.is_empty() && self.nameless_function().is_none();
        mentions.retain(|mention| !is_of_file || model.names.outermost_function(mention).is_none());
        for mention in mentions
            .iter()
            .filter(|mention| !mention.usage.defines() && !mention.is_qualifier)
        {
            if let Some(callee) = self
                .likely_defined(&model, mention)
                .and_then(|found| self.callable_of(&found))
            {
                add_call(&mut calls, callee, self, mention);
            }
        }
        let mut calls = Vec::from_iter(calls.into_values());
        calls.sort_by_key(|call| call.spans[0].start);
        calls
    }

    fn callable_of(&self, defined: &Defined) -> Option<Callable> {
        let kind = Some(defined.kind()).filter(|kind| kind.is_code())?;
        let span = defined.file.extent_of(&defined.name);
        Some(self.named(&defined.file, defined.name.clone(), kind, span))
    }

    /// The outermost function around `mention`, or else its file.
    fn caller(&self, file: &Self, model: &Model, mention: &Mention) -> Callable {
        let names = &model.names;
        if let Some(tradfn) = names.tradfn_of(mention) {
            let kind = NameKind::of_tradfn(&tradfn);
            return self.named(file, tradfn.header.name.span(), kind, tradfn.span.clone());
        }
        let (statement, mut first) = (file.tree.root().step_at(mention.token.start), None);
        let statement = statement.map_or(0..0, |step| step.item.span());
        names.visit(statement.start..statement.start, Sought::All, |name| {
            let kind = name
                .value
                .as_ref()
                .map(|value| kind_of_value(value, &self.tree.reader()))
                .filter(|kind| kind.is_code());
            first = kind
                .filter(|_| name.usage == Usage::Assigned)
                .map(|kind| (name.token.span(), kind));
            Continue(())
        });
        match first {
            Some((name, kind)) => self.named(file, name, kind, statement),
            None => self.named(
                file,
                0..0,
                file.nameless_function().unwrap_or(NameKind::Namespace),
                names.whole(),
            ),
        }
    }

    /// The kind of function that the file holds, if it is a dfn or a train named only by the file.
    fn nameless_function(&self) -> Option<NameKind> {
        let mut declared = self.snapshot().file.declared();
        let own = declared.find(|found| found.is_named_by_file() && found.kind().is_code())?;
        Some(own.kind())
    }

    /// The tradfn or the assignment that defines the name at `name`.
    fn extent_of(&self, name: &Span) -> Span {
        let tradfn =
            Tradfn::around(&self.tree, name.start).filter(|it| it.header.name.span() == *name);
        let value = || {
            self.names()
                .mention_at(name.start)?
                .value
                .map(|value| name.start..value.span().end)
        };
        match name.is_empty() {
            true => self.tree.root().span(),
            false => tradfn
                .map(|tradfn| tradfn.span)
                .or_else(value)
                .unwrap_or(name.clone()),
        }
    }

    fn named(&self, file: &Self, name: Span, kind: NameKind, span: Span) -> Callable {
        let detail = file
            .path
            .as_deref()
            .map(|path| self.shown_path(path))
            .unwrap_or_default();
        let written = file.tree.reader().text(name.clone());
        let names = [&*written, &file.file_name, &detail, "document"];
        let shown = names
            .into_iter()
            .find(|name| !name.is_empty())
            .unwrap_or_default()
            .into();
        Callable {
            name: shown,
            kind: kind.into(),
            detail,
            location: self.location(file, name),
            span,
        }
    }
}

fn add_call(calls: &mut Calls, callable: Callable, caller: &Analysis, mention: &Mention) {
    let key = (callable.detail.clone(), callable.location.span.start);
    let call = calls.entry(key).or_insert_with(|| Call {
        callable,
        spans: Vec::new(),
        text: caller.tree.text().clone(),
    });
    call.spans.push(mention.token.span());
}
