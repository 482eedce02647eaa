//! Follows a function to the namespaces that it may return.

use aplan_grammar::{Class, Group, Item, Part, Shape, TokenKind, Tradfn, class_of_dfn};
use aplan_semantics::Usage;

use super::values::{MAX_ASSIGNMENTS, argument, variable};
use super::{Code, Holder, Inference};
use crate::navigation::definition::Defined;
use crate::navigation::function::Function;

/// The most statements of a dfn that are read.
const MAX_STATEMENTS: usize = 500;

impl Inference {
    /// The results of the function at `defined`, which is in the file of `code`.
    pub(super) fn results(&self, code: Code, defined: &Defined) -> Vec<Holder> {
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
    fn results_of_tradfn<'t>(&self, code: Code<'_, 't>, tradfn: &Tradfn<'t>) -> Vec<Holder> {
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
        let given = valued.take(MAX_ASSIGNMENTS).flat_map(|it| match it.usage {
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
    pub(super) fn results_of_dfn<'t>(&self, code: Code<'_, 't>, dfn: Group<'t>) -> Vec<Holder> {
        let mut results = Vec::new();
        for (index, item) in dfn.entries().take(MAX_STATEMENTS).enumerate() {
            let (parts, is_guarded) = after_guard(item);
            let expression =
                aplan_grammar::Expression::bind(parts.clone(), true, &code.model.names.reader);
            let is_assignment = matches!(expression.root().shape(), Shape::Assignment { .. });
            if is_guarded || !is_assignment || index + 1 == dfn.entry_count() {
                results.push(parts);
            }
            if !is_guarded && !is_assignment {
                break;
            }
        }
        let results = results.iter().rev().take(MAX_ASSIGNMENTS);
        let follow = |parts: &Vec<Part<'t>>| {
            self.spend(code)
                .map_or_else(Vec::new, |()| self.of_parts(code, parts))
        };
        results.flat_map(follow).collect()
    }
}

/// The expression of a dfn's statement, and whether a guard comes before it.
fn after_guard(item: Item<'_>) -> (Vec<Part<'_>>, bool) {
    let mut parts = Vec::from_iter(item.parts());
    let colon = parts
        .iter()
        .rposition(|part| part.kind() == Some(TokenKind::Colon));
    (
        parts.split_off(colon.map_or(0, |colon| colon + 1)),
        colon.is_some(),
    )
}

/// The class that the name at `defined` binds with.
pub(super) fn class_of(defined: &Defined) -> Option<Class> {
    match Function::at(&defined.file.names(), &defined.name) {
        Some(Function::Tradfn(tradfn)) => Some(match tradfn.header.operands.len() {
            0 if tradfn.header.arguments.is_empty() => Class::Array,
            0 => Class::Function,
            1 => Class::MonadicOperator,
            _ => Class::DyadicOperator,
        }),
        Some(Function::Dfn(dfn)) => Some(class_of_dfn(dfn)),
        _ => defined.kind().is_code().then_some(Class::Function),
    }
}
