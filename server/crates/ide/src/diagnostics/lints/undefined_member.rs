//! `undefined-name` for a member: `cfg.prot`, where `cfg` is always a namespace literal without it.
//!
//! The literal may be in the function, elsewhere in the project, or in an `.apla` file. The fix
//! writes a member that is nearly the same.

use std::ops::ControlFlow::Continue;

use aplan_grammar::{Group, Role};
use aplan_semantics::project::{Key, nearest_name};
use aplan_semantics::summary::flags::run_time::Import;
use aplan_semantics::{Address, Mention, Names, Sought, Symbol, Usage};

use super::{Context, Lint};
use crate::limits::{MAX_MEMBER_SOURCE_BYTES, MAX_MEMBER_SOURCE_ITEMS};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::UndefinedName], check);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let mut add = |name: &str, span, holder: &str, members: Vec<String>| {
        let meant = nearest_name(name, members.iter().map(String::as_str));
        let hint = meant.map_or(String::new(), |meant| format!(": did you mean `{meant}`?"));
        let message = format!("`{holder}` has no member `{name}`{hint}");
        found.push(Diagnostic {
            suggestion: meant.map(Into::into),
            ..Diagnostic::warning(Code::UndefinedName, span, message)
        });
    };
    let (names, facts) = (&context.model.names, &context.unit.facts);
    for (global, resolution) in context.reads() {
        let missing = resolution
            .as_ref()
            .filter(|it| !it.is_defined && !it.is_guess);
        if let Some(members) = missing.and_then(|it| members_of_global(context, &it.symbol)) {
            let (name, holder) = (global.path.name(), global.path.holder());
            add(
                name,
                context.span_of(name, global.offset),
                holder.name(),
                members,
            );
        }
    }
    if !facts.flags.keys.is_empty() {
        names.visit(context.span.clone(), Sought::All, |mention| {
            if let Some((address, members)) = members_of_local(context, &mention) {
                add(
                    address.name(),
                    mention.token.span(),
                    address.parent().name(),
                    members,
                );
            }
            Continue(())
        });
    }
}

/// The members of the local variable that `mention` reads a missing member of.
fn members_of_local<'c>(
    context: &Context<'c>,
    mention: &Mention<'c>,
) -> Option<(Address, Vec<String>)> {
    let (names, resolver) = (&context.model.names, &context.model.resolver);
    let is_read = matches!(mention.usage, Usage::Read | Usage::Modified) && !mention.is_bare();
    let address = is_read.then(|| names.address(mention))??;
    let variable = (address.names.len() > 1).then(|| address.prefix(1))?;
    variable.is_local().then_some(())?;
    let members = members_without(names, &address, 1)?;
    let is_set_by_callee = || {
        context.unit.facts.flags.is_tradfn
            && resolver.is_assigned_by_callee(context.unit, variable.name())
    };
    let path = address.names.iter().map(String::as_str);
    (!is_set_by_callee() && !may_be_extended(context, path)).then_some((address, members))
}

/// The members of the global variable or array that lacks the member `symbol`.
fn members_of_global(context: &Context, symbol: &Symbol) -> Option<Vec<String>> {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    let steps = symbol.self_and_holders();
    let mut steps = Vec::from_iter(steps.take_while(|step| !resolver.is_space(step)));
    steps.reverse();
    let variable = steps.first().filter(|_| steps.len() > 1)?;
    let homes = resolver.homes(symbol);
    if homes.is_empty()
        || homes.iter().any(|home| !home.declared.may_be_literal())
        || resolver.may_be_local_of_caller(unit, &variable.holder()?, variable.name())
        || may_be_extended(context, steps.iter().map(Symbol::name))
    {
        return None;
    }
    let mut members = Vec::new();
    for home in &homes {
        let declaring = home.declared.unit;
        let size = (declaring.file.path.metadata()).map_or(0, |file| file.len());
        let analysis = (size <= MAX_MEMBER_SOURCE_BYTES)
            .then(|| context.analysis.neighbour(&declaring.file.path))??;
        let span = match declaring.file.kind.is_data() {
            true => analysis.tree.root().span(),
            false => analysis.snapshot().file.span_of(declaring)?,
        };
        let outermost = home.address.names.len().checked_sub(steps.len() - 1)?;
        members.extend(members_without(
            &analysis.names().in_unit(span),
            &home.address,
            outermost,
        )?);
    }
    Some(members)
}

/// The members of what holds `address`, if that lacks it. The first `outermost` names of `address`
/// are a variable, and all that it and the members on the way are given must be literals.
fn members_without(names: &Names, address: &Address, outermost: usize) -> Option<Vec<String>> {
    let mut holders = Vec::new();
    for count in outermost..address.names.len() {
        let step = address.prefix(count);
        holders = names.holders(&step);
        holders.retain(|it| it.usage != Usage::Localised);
        let is_changed = || {
            let mentions = names.uses(&step, names.extent(&step));
            (mentions.iter()).any(|it| matches!(it.usage, Usage::Modified | Usage::Stranded))
        };
        let are_literals = holders.iter().all(|it| it.group().is_some_and(is_record));
        (!holders.is_empty() && are_literals && !is_changed()).then_some(())?;
    }
    let mut keys = Vec::new();
    holders
        .iter()
        .for_each(|it| names.keys(it, None, &mut keys));
    let members = keys
        .into_iter()
        .map(|key| names.text(key.name).into_owned());
    (names.definitions(address).is_empty() && !names.gave_up()).then(|| members.collect())
}

/// Whether `group` is a namespace literal with members, or a list of them. An empty one is there to
/// be filled.
fn is_record(group: Group) -> bool {
    let is_namespace = |group: Group| group.role() == Role::Namespace && group.entry_count() > 0;
    let mut items = group
        .entries()
        .take(MAX_MEMBER_SOURCE_ITEMS)
        .map(|it| it.parts().sole()?.group());
    group.is_well_formed()
        && (is_namespace(group)
            || group.role() == Role::List && items.all(|it| it.is_some_and(is_namespace)))
}

/// Whether code may add the last name of `path` when it runs, or replace one of those before it.
fn may_be_extended<'n>(context: &Context, path: impl Iterator<Item = &'n str> + Clone) -> bool {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    let receives = |name| {
        let imports = [
            Import::Library,
            Import::Code,
            Import::Scripts,
            Import::Variables,
        ];
        (imports.into_iter()).any(|import| resolver.project.has(Key::Imports(name, import)))
    };
    let name = path.clone().last().unwrap_or_default();
    let computes_names =
        || resolver.project.has(Key::ImportsElsewhere) || unit.facts.flags.executes;
    { path }.any(|step| receives(step) || resolver.is_defined_indirectly(unit, None, step))
        || resolver.is_quoted(unit, name) && computes_names()
        || context.analysis.settings.is_external(name)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function, warned};

    #[test]
    fn a_member_that_a_literal_lacks() {
        let cfg = "\n// cfg.apla\n(port:80 ⋄ db:(host:'h'))";
        check(
            &format!("// F.aplf\n{{cfg.prot}}{cfg}"),
            "undefined-name prot → {cfg.port}",
        );
        for (files, expected) in [
            (
                format!("// F.aplf\n{{cfg.db.user cfg.db.host cfg.no.more}}{cfg}"),
                "user no",
            ),
            (format!("// F.aplf\n{{c←cfg ⋄ c.port c.host}}{cfg}"), "host"),
            (
                "// F.aplf\n{rows.id rows.age}\n// rows.apla\n((id:1) ⋄ (id:2))".into(),
                "age",
            ),
            (
                "// a.apls\ncfg←(port:80)\ndb←(host:1)\ncfg.port cfg.host".into(),
                "host",
            ),
            (
                "// N.apln\n:Namespace N\nc←(a:1)\nF←{c.a c.b}\n:EndNamespace".into(),
                "b",
            ),
            (function("{p←(x:1) ⋄ q←(y:1) ⋄ p.x p.y q.y}"), "y"),
            (function("r←F;p / p←(x:1) / r←p.z"), "z"),
        ] {
            assert_eq!(warned(&files), expected, "{files}");
        }
    }

    #[test]
    fn a_member_may_be_added_later() {
        for lines in [
            "{p←(x:1) ⋄ p.y←2 ⋄ p.y}",
            "{p←(x:1) ⋄ _←{⍵.y←2}p ⋄ p.y}",
            "{p←(x:1) ⋄ _←p ⎕NS ⍵ ⋄ p.y}",
            "{p←(x:1) ⋄ _←p⍎⍵,'←2' ⋄ p.y}",
            "{p←(x:1) ⋄ _←p ⎕VSET⊂'y' 2 ⋄ p.y}",
            "{p←(x:1) ⋄ 0=p.⎕NC'y':0 ⋄ p.y}",
            "{p←(x:1) ⋄ p←⎕NS p ⍵ ⋄ p.y}",
            "{p←() ⋄ p.y}",
            "{p←(x:⍵) ⋄ p.x.y}",
            "r←{p}F y / :If y ⋄ p←(x:1) ⋄ :End / r←p.y",
            "{cfg.y} / // cfg.apla / (x:1) / // Init.aplf / Init y / cfg←⎕JSON y",
            "{cfg.y} / // cfg.apla / (x:1) / // Init.aplf / Init / cfg.y←1",
        ] {
            check(&function(lines), "");
        }
    }
}
