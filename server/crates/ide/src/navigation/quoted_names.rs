//! Names in strings, by which applications are wired: `OnError←'HandleError'`.

use std::ops::ControlFlow::Continue;
use std::path::Path;

use aplan_grammar::{Node, Part, Role, Shape, Span, Token, TokenKind, is_code, system_name};
use aplan_semantics::project::Key;
use aplan_semantics::{
    Declared, Model, NameClasses, PathStart, QuotedPath, Strength, Symbol, visit_parts,
};

use crate::{Analysis, Location};

/// The system functions whose right argument is names of their own namespace, and nothing else.
const TAKE_OWN_NAMES: [&str; 13] = [
    "AT", "ATX", "CR", "EX", "LOCK", "MONITOR", "NC", "NR", "OR", "REFS", "STOP", "TRACE", "VR",
];

/// A variable that holds the name of a callback has one of these endings, or starts with `On`.
const CALLBACK_ENDINGS: [&str; 3] = ["Fn", "Callback", "Handler"];

/// Tatin reads the function or array of this name to learn what the users of a package may call.
pub(crate) const PUBLIC_NAMES: &str = "Public";

impl Analysis {
    /// The name at `offset` in a string that leads to a function, and what that name stands for.
    pub(crate) fn quoted_name_at(&self, model: &Model, offset: usize) -> Option<(Span, Symbol)> {
        let path = model.quoted_path(self.tree.token_at(offset)?)?;
        let (span, symbol) = path.step_at(offset).or(path.steps.last())?;
        Some((span.clone(), symbol.clone()))
    }

    /// The places where a string names `symbol`, alone or as a step of a path.
    pub(super) fn quoted_references(&self, model: &Model, symbol: &Symbol) -> Vec<Location> {
        let project = model.resolver.project;
        let quoting = project.units(Key::Quotes("", symbol.name()));
        let paths = (quoting.map(|unit| &unit.file.path)).chain(project.incomplete_files());
        // An array file without names has no units to index, but a table of handlers may be one.
        let arrays = project.units(Key::InArrayFile).map(|unit| &unit.file);
        let arrays = arrays.filter(|it| self.is_small_and_has(it, symbol.name()));
        let mut paths =
            Vec::<&Path>::from_iter(paths.chain(arrays.map(|it| &it.path)).map(|it| &**it));
        paths.sort();
        paths.dedup();
        let mut found = Vec::new();
        let paths = paths.into_iter().take_while(|_| !self.is_cancelled());
        for file in paths.filter_map(|path| self.neighbour(path)) {
            let model = file.thorough_model();
            let (root, names) = (file.tree.root(), &model.names);
            let _ = visit_parts::<()>(root, &names.whole(), None, &mut |_, _, part| {
                let string =
                    (part.token()).filter(|it| names.text(it.span()).contains(symbol.name()));
                let path = string.and_then(|string| model.quoted_path(string));
                let steps = path.into_iter().flat_map(|path| path.steps);
                let own = steps.filter(|(_, named)| named == symbol);
                found.extend(own.map(|(span, _)| self.location(&file, span)));
                Continue(())
            });
        }
        found
    }

    fn is_small_and_has(&self, file: &aplan_semantics::FileInfo, word: &str) -> bool {
        let limit = aplan_semantics::FileSummary::bytes_read(file.kind) as u64;
        let has_word = |source: aplan_grammar::Source| String::from(source.text()).contains(word);
        file.path.metadata().is_ok_and(|it| it.len() <= limit)
            && self.workspace.source(&file.path).is_some_and(has_word)
    }
}

/// Whether `string`, which spells `path`, can only be meant as that function. A dotted path is. A
/// single name may be a mere word, like the `'GET'` beside a function `GET`, so its use must tell.
pub(crate) fn is_used_as_name(model: &Model, string: Token, path: &QuotedPath) -> bool {
    let is_dotted = model.names.text(string.span()).contains('.');
    match path.start {
        PathStart::Root => true,
        PathStart::Enclosing => path.steps.len() > 1,
        PathStart::Elsewhere => false,
        PathStart::Own if is_dotted => true,
        PathStart::Own => {
            model.space_at(string.start).is_some()
                && (is_in_place_of_name(model, string) || is_in_list_of_public_names(model, string))
        }
    }
}

/// Whether `string` is in the function or array `Public`, which lists the names that Tatin makes
/// the interface of a package.
fn is_in_list_of_public_names(model: &Model, string: Token) -> bool {
    let is_list = |it: Declared| {
        it.name() == PUBLIC_NAMES
            && it.strength() == Strength::Defined
            && !is_code(it.signature().class)
    };
    match model.file.info.kind.is_data() {
        true => model.file.declared().any(is_list),
        false => (model.file.unit_at(string.start)).is_some_and(|it| it.declared().any(is_list)),
    }
}

/// Whether `string` is where a function's name belongs: `⎕NC'F'`, `b.onSelect←'F'`,
/// `'Event' 'Select' 'F'`, or `'Event'('Select' 'F')('Close' 'G')`.
fn is_in_place_of_name(model: &Model, string: Token) -> bool {
    let text = |node: Node| model.names.text(node.span());
    let step = model.names.tree.path_at(string.start).pop();
    if let Some(step) = step.filter(|step| step.group.role() == Role::Namespace)
        && let Some((key, value)) = step.item.member()
        && value.span() == string.span()
    {
        return is_callback(&model.names.text(key.span()));
    }
    let Some(expression) = NameClasses::in_project(model).expression_at(string.start) else {
        return false;
    };
    let mut outwards = expression.path_at(string.start).into_iter().rev();
    let Some(mut inner) = outwards.next() else {
        return false;
    };
    for node in outwards {
        match node.shape() {
            Shape::Strand(items) if text(items[0]).eq_ignore_ascii_case("'Event'") => {
                let is_callback_in = |items: &[Node], index: usize| {
                    items
                        .get(index)
                        .is_some_and(|it| it.span() == string.span())
                };
                let is_pair = |it: Node| matches!(it.shape(), Shape::Strand(pair) if is_callback_in(&pair, 1));
                return is_callback_in(&items, 2) || inner.descendants().any(is_pair);
            }
            Shape::Strand(_) | Shape::Word => inner = node,
            Shape::Call {
                left: None,
                function,
                ..
            } if function.is_glyph('⊂') => inner = node,
            Shape::Call {
                function, right, ..
            } => {
                return right.span() == inner.span() && takes_own_names(model, function);
            }
            Shape::Assignment { target, .. } => {
                // The target may be several members, as in `watcher.(onChanged onDeleted)`.
                let target = text(target.innermost());
                let last = target.rsplit('.').next().unwrap_or_default();
                // The left argument of the callback may follow its name.
                let is_first = inner.descendants().all(|it| match it.shape() {
                    Shape::Strand(items) => {
                        items.len() == 2
                            && items[0].span() == string.span()
                            && items[1].name().is_some()
                    }
                    _ => true,
                });
                return is_first && last.split_whitespace().all(is_callback);
            }
            _ => return false,
        }
    }
    false
}

fn takes_own_names(model: &Model, function: Node) -> bool {
    let function = match function.shape() {
        Shape::Derived {
            left: Some(left),
            operator,
            ..
        } if operator.is_glyph('¨') => left,
        _ => function,
    };
    let token = function.word().and_then(Part::token);
    let known = (token.filter(|it| it.kind == TokenKind::SystemName))
        .and_then(|it| system_name(&model.names.text(it.span())));
    known.is_some_and(|known| TAKE_OWN_NAMES.contains(&known.name))
}

/// Whether a variable is named like one that holds a callback: `onSelect`, `on105`, `ErrorFn`.
fn is_callback(name: &str) -> bool {
    let event = name.strip_prefix("on").or(name.strip_prefix("On"));
    event.is_some_and(|it| it.starts_with(|next: char| next.is_uppercase() || next.is_numeric()))
        || CALLBACK_ENDINGS.iter().any(|ending| name.ends_with(ending))
}
