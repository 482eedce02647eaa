//! Decides whether a mention that does not resolve to the renamed global may still be it when the
//! code runs.

use aplan_grammar::{Class, is_code};
use aplan_semantics::summary::modifiers::Modifiers;
use aplan_semantics::{Declared, Meaning, Mention, NameClasses, NameKind, Resolver, Symbol, Usage};

use super::FileModel;
use super::globals::Global;
use super::other_holders::is_in_other_holder;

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
        // A method overrides that of the same name in its base class. It need not have the name of
        // the interface's method that it implements.
        Meaning::Global(found) if found.is_defined && resolver.is_in_space(&found.symbol) => {
            let holder = found
                .symbol
                .holder()
                .filter(|_| !found.symbol.is_standalone() && global.is_in_space);
            let is_interface =
                |space| (resolver.declarations(space)).any(|it| it.kind() == NameKind::Interface);
            holder.as_ref().is_some_and(|holder| {
                are_related(resolver, holder, &global.holder)
                    && is_interface(holder) == is_interface(&global.holder)
            })
        }
        // An undefined name may be found through `⎕PATH`, or in a folder that is flattened on loading.
        Meaning::Global(found) if resolver.is_in_space(&found.symbol) => {
            global.is_in_space && !is_defined()
        }
        Meaning::Global(found) => !is_defined() || found.symbol.is_outside_folders(),
    }
}

/// Whether `mention` cannot be `global`, whichever namespace it is looked up in.
pub(super) fn is_ruled_out<'t>(
    code: FileModel<'_, 't>,
    mention: &Mention<'t>,
    global: &Global,
) -> bool {
    let (model, resolver) = (code.model, &code.model.resolver);
    let here = model.own_space(mention.token.start);
    let is_outside_class = || {
        !here.self_and_holders().any(|it| it == global.holder)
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
    // Only a function that takes no argument can stand before a dot.
    let is_never_a_value = || {
        let is_function = |it: Declared| it.kind().is_code() && is_code(it.signature().class);
        global.is_in_space && resolver.declarations(global.symbol).all(is_function)
    };
    // An unknown base class cannot be a plain namespace, nor include one that no script includes.
    let is_out_of_reach_of_class = || {
        let Some(unit) = model.file.unit_at(mention.token.start) else {
            return false;
        };
        model.names.space_of(mention).is_some()
            && resolver.is_class(&here)
            && resolver.has_unknown_ancestor(&here)
            && !resolver.is_class(&global.holder)
            && resolver.inclusions_of(&global.holder).is_empty()
            && !resolver.may_be_on_search_path(unit, global.symbol.name())
    };
    // `:Implements Method I.Send` names the method of an interface.
    let is_implemented = || {
        let mut modifiers = Modifiers::default();
        if let Some(statement) = model.names.tree.path_at(mention.token.start).pop() {
            modifiers.add_statement(statement.item, &model.names.reader);
        }
        modifiers.implements_method
    };
    (global.is_implicit || resolver.is_private(global.symbol)) && is_outside_class()
        || global.is_in_space && is_array_for_function()
        || mention.is_qualifier && is_never_a_value()
        || mention.is_bare() && is_out_of_reach_of_class()
        || !mention.is_qualifier && resolver.is_class(&global.holder) && is_implemented()
        || is_in_other_holder(code, mention, global)
}

/// Whether the two are the same namespace, or one inherits from the other.
pub(super) fn are_related(resolver: &Resolver, one: &Symbol, other: &Symbol) -> bool {
    resolver.ancestry(one).contains(other) || resolver.ancestry(other).contains(one)
}
