//! `undefined-name` for a branch: `→nosuch` or `:GoTo nosuch`, where the function has no such label.
//!
//! A label of another function does not count. The fix writes a label that is nearly the same.

use aplan_grammar::Part;
use aplan_semantics::project::nearest_name;
use aplan_semantics::summary::path::Spelling;
use aplan_semantics::summary::unit::Use;
use aplan_semantics::{Unit, branch_target};

use super::{Context, Lint};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::UndefinedName], check);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let unit = context.unit;
    for (global, resolution) in context.reads() {
        let name = global.path.name();
        let is_undefined = resolution.as_ref().is_some_and(|it| !it.is_defined);
        if !is_undefined || !is_label(context, global) || may_be_variable(context, name) {
            continue;
        }
        let labels = unit
            .facts
            .locals
            .iter()
            .filter(|it| unit.facts.flags.is_label(it));
        let meant = nearest_name(name, labels.map(|label| &*label.name));
        let hint = meant.map_or(String::new(), |meant| format!(": did you mean `{meant}`?"));
        let message = format!("this function has no label `{name}`{hint}");
        found.push(Diagnostic {
            suggestion: meant.map(Into::into),
            ..Diagnostic::warning(
                Code::UndefinedName,
                context.span_of(name, global.offset),
                message,
            )
        });
    }
}

/// Whether the global, which is read, stands where a label would: `→name`, `→done/name` or `→name×⍳done`.
pub(super) fn is_label(context: &Context, global: &Use) -> bool {
    let (names, offset) = (
        &context.model.names,
        context.span.start + global.offset as usize,
    );
    let is_name = |part: Option<Part>| {
        part.is_some_and(|it| it.token().is_some() && it.span().start == offset)
    };
    let is_one_of = |part: Option<Part>, glyphs: &str| {
        part.is_some_and(|it| glyphs.chars().any(|glyph| it.is(glyph)))
    };
    let line = || names.tree.root().step_at(offset);
    let target = || branch_target(line()?.item, &names.reader);
    context.unit.facts.flags.is_tradfn
        && global.path.spelling == Spelling::Bare
        && target().is_some_and(|target| {
            let from_end = |count: usize| target.clone().nth(target.len().checked_sub(count)?);
            is_name(target.sole())
                || is_name(from_end(1)) && is_one_of(from_end(2), "/⍴↑↓")
                || is_name(target.clone().next())
                    && (is_one_of(target.clone().nth(1), "×⊣")
                        || is_one_of(target.clone().nth(2), "⍨"))
        })
}

/// Whether the name may be a variable or a function that gives the line.
fn may_be_variable(context: &Context, name: &str) -> bool {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    let space = unit.namespace();
    // A caller's label is visible too, but it is the number of a line in that caller.
    let has_variable = |caller: &&Unit| {
        let locals = caller.facts.locals.iter();
        locals
            .filter(|it| *it.name == *name)
            .any(|it| !caller.facts.flags.is_label(it))
    };
    context.analysis.settings.is_external(name)
        || resolver.has_unknown_ancestor(&space)
        || resolver.is_defined_indirectly(unit, Some(&space), name)
        || resolver.may_be_on_search_path(unit, name)
        || resolver
            .binders(unit, name)
            .is_none_or(|all| all.iter().any(has_variable))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function, warned};

    #[test]
    fn a_branch_to_a_label_that_the_function_lacks() {
        for branch in [
            "→gone",
            ":GoTo gone",
            "→y/gone",
            "→(y=1)⍴gone",
            "→gone×⍳y",
            "→gone/⍨y",
        ] {
            let files = function(&format!("F y / ⎕CY'dfns' / {branch}"));
            assert_eq!(
                warned(&(files + "\n// G.aplf\nG\ngone:F 1")),
                "gone",
                "{branch}"
            );
        }
        check(
            &function("F / →dnoe / done:"),
            "undefined-name dnoe → →done",
        );
    }

    #[test]
    fn a_variable_may_hold_the_line() {
        for others in [
            "// next.apla\n0",
            "// G.aplf\nG next\nF",
            "// G.aplf\nG;next\nnext←0\nF",
        ] {
            check(&format!("// F.aplf\nF\n→next\n{others}"), "");
        }
    }
}
