//! Shows that the qualifier in `q.Name` is not the namespace of the renamed `Name`, without knowing
//! what it is.

use aplan_semantics::project::{DOTNET_ROOTS, Key};
use aplan_semantics::summary::flags::run_time::Import;
use aplan_semantics::summary::unit::Access;
use aplan_semantics::{Meaning, Mention, Resolver, Symbol, Unit};

use super::FileModel;
use super::globals::Global;
use super::unresolved::are_related;
use crate::navigation::inference::Holder;

/// A namespace that lacks so many of the names after a qualifier is not what that stands for. One
/// missing name may be a mistake, or dead code.
const MIN_MISSING_NAMES: usize = 2;

/// Whether the namespace that `mention` is looked up in cannot be that of `global`.
pub(super) fn is_in_other_holder<'t>(
    code: FileModel<'_, 't>,
    mention: &Mention<'t>,
    global: &Global,
) -> bool {
    let qualifier = mention.path.qualifier();
    let qualifier = qualifier.and_then(|span| code.names().mention_at(span.start));
    let is_ruled_out = |qualifier: Mention<'t>| {
        let (name, offset) = (
            code.names().text(qualifier.token.span()),
            qualifier.token.start,
        );
        is_other_package(code, &qualifier, global)
            || is_other_namespace(code, offset, &name, global.symbol)
            || is_other_instance(code, &qualifier, global)
    };
    global.is_in_space
        && (qualifier.is_some_and(is_ruled_out) || lacks_names_beside(code, mention, global))
        || is_dotnet_member(code, mention)
}

/// Whether `qualifier` is a package that the project lists, and `global` is in no copy of it.
fn is_other_package<'t>(code: FileModel<'_, 't>, qualifier: &Mention<'t>, global: &Global) -> bool {
    let name = code.names().text(qualifier.token.span());
    code.file.settings.packages.named(&name).next().is_some()
        && !global.symbol.path().split('/').any(|step| step == name)
        && is_undefined(code, qualifier)
}

/// Whether `qualifier`, written at `offset`, is the own name of some namespace that does not have
/// `symbol`. It is an own name if no code assigns it, so that it is no alias.
pub(super) fn is_other_namespace(
    code: FileModel,
    offset: usize,
    qualifier: &str,
    symbol: &Symbol,
) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    let (Some(unit), Some(holder)) = (model.file.unit_at(offset), symbol.holder()) else {
        return false;
    };
    // A folder is often loaded, or flattened, under a name like that of a folder above it.
    let is_on_path = (symbol.path().to_lowercase()).contains(&qualifier.to_lowercase());
    if is_on_path || model.is_local_at(qualifier, offset) || may_be_alias(resolver, unit, qualifier)
    {
        return false;
    }
    let namesakes = resolver.spaces_named(unit.origin(), qualifier);
    let has_its_own = |space: &Symbol| {
        !are_related(resolver, space, &holder) && resolver.member(space, symbol.name()).is_some()
    };
    let keeps_its_name = || match resolver.folder(&resolver.shared_if_folder(&holder)) {
        Some(folder) => {
            resolver.is_in_linked_folder(folder) || resolver.project.has(Key::Rooted(holder.name()))
        }
        None => resolver.is_space(&holder),
    };
    match namesakes.is_empty() {
        true => keeps_its_name() && !resolver.is_quoted(unit, qualifier),
        false => {
            namesakes.iter().all(has_its_own)
                || keeps_its_name()
                    && !namesakes
                        .iter()
                        .any(|it| are_related(resolver, it, &holder))
        }
    }
}

/// Whether `name` may be a caller's local, a function, or a variable or member that any code assigns.
fn may_be_alias<'p>(resolver: &Resolver<'p>, unit: &'p Unit, name: &str) -> bool {
    let assigns = |other: &Unit| {
        let mut uses = other.facts.uses.iter();
        uses.any(|it| it.path.is_named(name) && it.is_assigned && it.first != Access::Declared)
    };
    resolver.may_be_local_of_caller(unit, &unit.namespace(), name)
        || (resolver.declared_in_project(unit.origin(), name)).any(|it| !it.kind().is_space())
        || resolver.project.units(Key::Mentions(name)).any(assigns)
}

/// Whether `qualifier` is a local that only ever holds instances of classes unrelated to `global`.
fn is_other_instance<'t>(
    code: FileModel<'_, 't>,
    qualifier: &Mention<'t>,
    global: &Global,
) -> bool {
    let is_unrelated = |class: &Holder| match class {
        Holder::Space(class) => {
            !are_related(&code.model.resolver, class, &global.holder)
                && !code.model.resolver.has_unknown_ancestor(class)
        }
        _ => true,
    };
    let classes = code.file.classes_of_local(code.model, qualifier);
    classes.is_some_and(|classes| classes.iter().all(is_unrelated))
}

/// Whether the namespace of `global` lacks most of the other names that code reads after the
/// qualifier of `mention`. That code would fail if the qualifier stood for the namespace.
fn lacks_names_beside<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>, global: &Global) -> bool {
    let (resolver, holder) = (&code.model.resolver, &global.holder);
    let Some(unit) = code.model.file.unit_at(mention.token.start) else {
        return false;
    };
    let gets_code = [Import::Library, Import::Code, Import::Scripts]
        .map(|it| resolver.receives(unit, holder, it));
    if gets_code.contains(&true) || resolver.has_unknown_ancestor(holder) {
        return false;
    }
    let beside = code.file.names_beside(code.model, mention);
    let missing = beside.iter().filter(|it| !may_have(code, unit, holder, it));
    let missing = missing.count();
    missing >= MIN_MISSING_NAMES && 2 * missing > beside.len()
}

/// Whether `space`, or a class that derives from it, may have `name` when the code runs.
fn may_have(code: FileModel, unit: &Unit, space: &Symbol, name: &str) -> bool {
    let resolver = &code.model.resolver;
    let may_derive = |other: Symbol| {
        resolver.ancestry(&other).contains(space)
            || resolver.is_class(space) && resolver.has_unknown_ancestor(&other)
    };
    let declared = resolver.declared_in_project(unit.origin(), name);
    resolver.member(space, name).is_some()
        || resolver.is_defined_indirectly(unit, Some(space), name)
        || declared
            .filter_map(|it| it.symbol()?.holder())
            .any(may_derive)
}

/// Whether the path of `mention` starts with a .NET class or namespace, as in `File.Delete`.
fn is_dotnet_member<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    let first = model.names.mention_at(mention.path.start);
    let first = first.filter(|it| it.is_qualifier && it.is_bare());
    first
        .zip(model.file.unit_at(mention.token.start))
        .is_some_and(|(first, unit)| {
            let (name, space) = (model.names.text(first.token.span()), unit.namespace());
            is_undefined(code, &first)
                && !resolver.knows_name(&unit.file, &name)
                && (DOTNET_ROOTS.contains(&&*name)
                    || !resolver.is_quoted(unit, &name)
                        && !resolver.may_be_local_of_caller(unit, &space, &name)
                        && resolver.may_be_dotnet_class(unit, &space, &name))
        })
}

fn is_undefined<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> bool {
    matches!(code.model.meaning(mention), Meaning::Global(found) if !found.is_defined)
}
