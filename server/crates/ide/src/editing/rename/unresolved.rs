//! Decides whether a mention that does not resolve to the renamed global may still be it when the
//! code runs.

use aplan_grammar::Class;
use aplan_semantics::{Meaning, Mention, NameClasses, Resolver, Symbol, Usage};

use super::FileModel;
use super::globals::Global;

/// Whether a mention that did not resolve to `global` could still refer to it at run time.
pub(super) fn may_refer_to<'t>(
    code: FileModel<'_, 't>,
    mention: &Mention<'t>,
    meaning: &Meaning,
    global: &Global,
) -> bool {
    let resolver = &code.model.resolver;
    let is_defined = || {
        code.file
            .defined(code.model, mention)
            .is_some_and(|found| !found.is_guess)
    };
    match meaning {
        _ if mention.usage == Usage::Key || is_ruled_out(code, mention, global) => false,
        Meaning::Unknown => true,
        Meaning::Local(address) => !address.is_local() && !is_defined(),
        Meaning::Global(found) if found.is_guess => true,
        // A method overrides that of the same name in its base class.
        Meaning::Global(found) if found.is_defined && resolver.is_in_space(&found.symbol) => {
            let holder = found
                .symbol
                .holder()
                .filter(|_| !found.symbol.is_standalone() && global.is_in_space);
            holder.is_some_and(|holder| are_related(resolver, &holder, &global.holder))
        }
        // An undefined name may be found through `⎕PATH`, or in a folder that is flattened on loading.
        Meaning::Global(found) if resolver.is_in_space(&found.symbol) => {
            global.is_in_space && !is_defined()
        }
        Meaning::Global(found) => !is_defined() || found.symbol.is_outside_folders(),
    }
}

/// Whether `mention` cannot be `global`, whichever namespace it is looked up in.
fn is_ruled_out<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>, global: &Global) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    let here = model.own_space(mention.token.start);
    let is_outside_class = || {
        !std::iter::successors(Some(here.clone()), Symbol::holder).any(|it| it == global.holder)
            && !resolver.is_included_in(&here, &global.holder)
    };
    // Assigning an array to the name of a function is a SYNTAX ERROR.
    let is_array_for_function = || {
        let value = mention.value.as_ref().filter(|_| !mention.is_bare());
        let class = value.and_then(|it| NameClasses::in_project(model).of_value(it).class);
        class == Some(Class::Array)
            && resolver
                .declarations(global.symbol)
                .all(|it| it.kind().is_code())
    };
    (global.is_implicit || resolver.is_private(global.symbol)) && is_outside_class()
        || global.is_in_space && is_array_for_function()
        || is_dotnet_member(code, mention)
        || is_in_other_package(code, mention, global)
}

/// Whether the path of `mention` leads into a package that the project lists, and `global` is in no
/// copy of that package.
fn is_in_other_package<'t>(
    code: FileModel<'_, 't>,
    mention: &Mention<'t>,
    global: &Global,
) -> bool {
    let [.., qualifier, _] = &mention.path.names[..] else {
        return false;
    };
    let (model, name) = (code.model, code.names().text(qualifier.clone()));
    let is_undefined =
        |it: Mention<'t>| matches!(model.meaning(&it), Meaning::Global(found) if !found.is_defined);
    code.file.settings.packages.named(&name).next().is_some()
        && !global.symbol.path().split('/').any(|step| step == name)
        && model
            .names
            .mention_at(qualifier.start)
            .is_some_and(is_undefined)
}

/// Whether the path of `mention` starts with a .NET class, as in `File.Delete`.
fn is_dotnet_member<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    let first = model.names.mention_at(mention.path.start);
    let first = first.filter(|it| it.is_qualifier && it.is_bare());
    first
        .zip(model.file.unit_at(mention.token.start))
        .is_some_and(|(first, unit)| {
            let (name, space) = (model.names.text(first.token.span()), unit.namespace());
            matches!(model.meaning(&first), Meaning::Global(found) if !found.is_defined)
                && !resolver.knows_name(&unit.file, &name)
                && !resolver.is_quoted(unit, &name)
                && !resolver.may_be_local_of_caller(unit, &space, &name)
                && resolver.may_be_dotnet_class(unit, &space, &name)
        })
}

/// Whether the two are the same namespace, or one inherits from the other.
pub(super) fn are_related(resolver: &Resolver, one: &Symbol, other: &Symbol) -> bool {
    resolver.ancestry(one).contains(other) || resolver.ancestry(other).contains(one)
}
