//! `undefined-name`: nothing defines a name, and one in scope is nearly the same.

use std::iter::successors;

use aplan_semantics::project::Key;
use aplan_semantics::summary::path::{Anchor, Spelling};
use aplan_semantics::summary::unit::{Access, Use};
use aplan_semantics::{Project, Resolver, Symbol, Unit};

use super::{Context, Lint};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::UndefinedName], check);

/// An undefined name that this many units use is assumed to come from the workspace.
const MIN_USERS_OF_EXTERNAL_NAME: usize = 3;

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    for global in &context.unit.facts.uses {
        if let Some(meant) = suggestion(&context.model.resolver, context.unit, global) {
            let name = global.path.name();
            let message =
                format!("nothing in the project defines `{name}`: did you mean `{meant}`?");
            let span = context.span_of(name, global.offset);
            found.push(Diagnostic {
                suggestion: Some(meant.into()),
                ..Diagnostic::warning(Code::UndefinedName, span, message)
            });
        }
    }
}

/// The name in scope that `global` is probably a misspelling of.
fn suggestion<'p>(resolver: &Resolver<'p>, unit: &'p Unit, global: &Use) -> Option<&'p str> {
    let (project, path, name) = (resolver.project, &global.path, global.path.name());
    if global.first != Access::Read
        || global.is_assigned
        || path.anchor == Anchor::Unknown
        || path.spelling == Spelling::Inherited
        || project.has(Key::DeclaresName(name))
    {
        return None;
    }
    let found = resolver.resolve(unit.origin(), path);
    let found = found.filter(|found| !found.is_guess && !found.is_defined)?;
    let space = resolver.without_loose_folder(&found.symbol.holder()?);
    let mut users = project.units(Key::Mentions(name));
    let is_assigned = |user: &Unit| {
        (user.facts.uses.iter()).any(|found| found.is_assigned && found.path.name() == name)
    };
    let is_explained = !resolver.is_fully_indexed(&space)
        || resolver.has_unknown_ancestor(&space)
        || project.has(Key::Localises(space.path(), name))
        || project.has(Key::Quotes("", name))
        || (users.by_ref().take(MIN_USERS_OF_EXTERNAL_NAME - 1)).any(is_assigned)
        || users.next().is_some()
        || project.has_folder_named(name);
    let locals = (unit.facts.locals.iter()).filter(|_| path.spelling == Spelling::Bare);
    (!is_explained)
        .then(|| resolver.near_miss(name, locals.map(|local| &*local.name), &space))?
        .filter(|meant| !may_be_imported(project, unit, name, meant, &space))
}

/// Whether `name` may come from outside the project, and only happen to resemble `meant`.
fn may_be_imported(
    project: &Project,
    unit: &Unit,
    name: &str,
    meant: &str,
    space: &Symbol,
) -> bool {
    let differs_in_case = name.to_lowercase() == meant.to_lowercase();
    let is_of_local = unit.facts.locals.iter().any(|local| *local.name == *meant);
    let is_imported = project.has(Key::ImportsUnseenNames(space.path()));
    // The class `Path` beside the variable `path`. A namespace inherits `⎕USING`.
    let mut spaces = successors(Some(space.clone()), Symbol::holder);
    let may_be_class = name.starts_with(char::is_uppercase)
        && name.contains(char::is_lowercase)
        && (differs_in_case || meant.starts_with(char::is_lowercase));
    is_imported && (differs_in_case || !is_of_local)
        || may_be_class
            && (unit.facts.flags.uses_dotnet
                || spaces.any(|space| project.has(Key::UsesDotnet(space.path()))))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function, warned};

    #[test]
    fn a_near_miss_of_a_name_in_scope() {
        check(
            "// F.aplf\nr←F total\nr←totla",
            "undefined-name totla → r←total",
        );
        check(
            "// F.aplf\n{count←⍵ ⋄ Count}",
            "undefined-name Count → {count←⍵ ⋄ count}",
        );
        check(
            "// F.aplf\n{Fromat ⍵}\n// Format.aplf\n{⍵}",
            "undefined-name Fromat → {Format ⍵}",
        );
        check(
            "// F.aplf\n{U.Trimm ⍵}\n// U/Trim.aplf\n{⍵}",
            "undefined-name Trimm → {U.Trim ⍵}",
        );
        check(
            "// F.aplf\n{Utlis.Trim ⍵}\n// Utils/Trim.aplf\n{⍵}",
            "undefined-name Utlis → {Utils.Trim ⍵}",
        );
    }

    #[test]
    fn a_name_that_other_code_may_supply_is_left_alone() {
        for files in [
            "// F.aplf\nr←F y\nr←Conga.Init y",
            "// F.aplf\nr←F item1\nr←item1 item2",
            "// F.aplf\nr←F ab\nr←ab ac",
            "// F.aplf\nr←F file\nr←file files\n// G.aplf\nG files\nF 1",
            "// F.aplf\nr←F file\nr←file files\n// Init.aplf\nInit\n'files'⎕CY'ws'",
            "// F.aplf\nr←F file\nr←file files\n// G.aplf\n{files}\n// H.aplf\n{files}",
            "// F.aplf\nr←F file\n:With file ⋄ r←files ⋄ :End",
            "// A.aplc\n:Class A : 'Form'\n∇F size\nsize Size\nCaption←1 ⋄ Caption\n∇\n:EndClass",
        ] {
            check(files, "");
        }
    }

    #[test]
    fn a_name_that_is_bound_out_of_sight_is_no_misspelling() {
        let calls = "// F.aplf\n{Ping ⍵}\n// ping.aplf\n{⍵}\n";
        for (binding, expected) in [
            ("// Init.aplf\nInit specs\n⎕NA¨specs", ""),
            ("// Bind.aplf\n{⎕NA 'I4 net.so|',⍵}", ""),
            ("// lib/Specs.aplf\n{'I4 net.so|Ping I4' 'net.so|Pong'}", ""),
            ("// Init.aplf\nInit\n⎕CY'net'", ""),
            ("// Init.aplf\nInit\n⎕NA'I4 net.so|Other I4'", "Ping"),
            ("// Init.aplf\nInit\n'Other'⎕CY'net'", "Ping"),
        ] {
            assert_eq!(warned(&format!("{calls}{binding}")), expected, "{binding}");
        }
        for (lines, expected) in [
            ("r←F total / ⎕NA¨total / r←totla", "totla"),
            (
                "r←F path;⎕USING / ⎕USING←'System.IO' / r←Path.GetFileName⊂path",
                "",
            ),
            ("r←F path / r←Path.GetFileName⊂path", "Path"),
        ] {
            assert_eq!(warned(&function(lines)), expected, "{lines}");
        }
        check(
            "// A.aplc\n:Class A\n:Using System.IO\nF←{file←⍵ ⋄ File.Exists⊂file}\n:EndClass",
            "",
        );
    }
}
