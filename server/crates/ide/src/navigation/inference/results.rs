//! Follows a function to the namespaces that it may return.

use aplan_grammar::{Class, Expression, Group, Parts, Shape, Tradfn, class_of_dfn};
use aplan_semantics::{Action, Signature, Usage};

use super::values::{argument, variable};
use super::{FileModel, Holder, Inference, is_short};
use crate::limits::{MAX_INFERENCE_ASSIGNMENTS, MAX_INFERENCE_STATEMENTS};
use crate::navigation::definition::Defined;
use crate::navigation::function::Function;

impl Inference {
    /// The results of the function at `defined`, which is in the file of `code`.
    pub(super) fn results(&self, code: FileModel, defined: &Defined) -> Vec<Holder> {
        match Function::at(&code.model.names, &defined.name) {
            Some(Function::Tradfn(tradfn)) => self.results_of_tradfn(code, &tradfn),
            Some(Function::Dfn(dfn)) => self.results_of_dfn(code, dfn),
            Some(Function::Renamed(original)) => (self.defined(code, &original))
                .map_or_else(Vec::new, |it| {
                    self.enter(&it, |code| self.results(code, &it))
                }),
            None => Vec::new(),
        }
    }

    /// Any assignment to the result may be the last that runs.
    fn results_of_tradfn<'t>(&self, code: FileModel<'_, 't>, tradfn: &Tradfn<'t>) -> Vec<Holder> {
        let (names, [result]) = (&code.model.names, &tradfn.header.results[..]) else {
            return Vec::new();
        };
        let Some((mention, address)) = names.target(result.start) else {
            return Vec::new();
        };
        let definitions = names.definitions(&address);
        let valued = definitions
            .iter()
            .rev()
            .filter(|it| names.may_hold_namespace(it));
        let given = valued
            .take(MAX_INFERENCE_ASSIGNMENTS)
            .flat_map(|it| match it.usage {
                Usage::Parameter => Vec::from_iter(
                    names
                        .mention_at(it.name.start)
                        .and_then(|it| argument(code, &it)),
                ),
                _ => self.of_definition(code, it),
            });
        variable(code, &mention).into_iter().chain(given).collect()
    }

    /// A dfn returns what follows a guard, or its first statement that assigns nothing, or else
    /// what it assigns last. The last of those comes first, since guards mostly handle exceptions.
    pub(super) fn results_of_dfn<'t>(
        &self,
        code: FileModel<'_, 't>,
        dfn: Group<'t>,
    ) -> Vec<Holder> {
        let mut results = Vec::new();
        for (index, item) in dfn.entries().take(MAX_INFERENCE_STATEMENTS).enumerate() {
            match Action::in_dfn(item) {
                Action::Guard { result, .. } | Action::ErrorGuard { result, .. } => {
                    results.push(result)
                }
                Action::Evaluate(parts) if is_short(parts.clone()) => {
                    let expression =
                        Expression::bind(parts.clone(), true, &code.model.names.reader);
                    let goes_on = matches!(expression.root().shape(), Shape::Assignment { .. });
                    results.extend((!goes_on || index + 1 == dfn.entry_count()).then_some(parts));
                    if !goes_on {
                        break;
                    }
                }
                _ => {}
            }
        }
        let results = results.iter().rev().take(MAX_INFERENCE_ASSIGNMENTS);
        let follow = |parts: &Parts<'t>| {
            self.spend(code)
                .map_or_else(Vec::new, |()| self.of_parts(code, parts.clone()))
        };
        results.flat_map(follow).collect()
    }
}

/// The class that the name at `defined` binds with.
pub(super) fn class_of(defined: &Defined) -> Option<Class> {
    match Function::at(&defined.file.names(), &defined.name) {
        Some(Function::Tradfn(tradfn)) => Signature::of_header(&tradfn.header).class,
        Some(Function::Dfn(dfn)) => Some(class_of_dfn(dfn)),
        _ => defined.kind().is_code().then_some(Class::Function),
    }
}
