//! `result-not-set`: no statement assigns the result that a header names.
//!
//! A call that uses the result is a VALUE ERROR. Set the result, or remove it from the header.

use aplan_semantics::project::Key;
use aplan_semantics::summary::unit::LocalKind;

use super::{Context, Lint};
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint =
    Lint::new(&[Code::ResultNotSet], check).with_fixes(Analysis::result_fixes);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let facts = &context.unit.facts;
    let returns = facts.flags.has_code && !facts.flags.may_not_return;
    let results = facts
        .locals
        .iter()
        .filter(|it| it.kind == LocalKind::Result);
    for result in results.filter(|result| returns && !result.is_assigned) {
        let name = &result.name;
        if !may_be_set_out_of_sight(context, name) {
            found.push(Diagnostic::warning(
                Code::ResultNotSet,
                context.span_of(name, result.offset),
                format!(
                    "the result `{name}` is never set, so a call that uses it is a VALUE ERROR"
                ),
            ));
        }
    }
}

fn may_be_set_out_of_sight(context: &Context, name: &str) -> bool {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    let space = unit.namespace();
    unit.has(Key::Quotes(space.path(), name))
        || resolver.is_assigned_by_callee(unit, name)
        || resolver.is_used_through_include(&space, name)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[test]
    fn a_result_that_is_never_set() {
        check("// F.aplf\nr←F y\n ⎕←y", "result-not-set r →  r←⍬");
        for files in [
            "// F.aplf\nr←F r\n⎕←1",
            "// F.aplf\nr←F y",
            "// F.aplf\nr←F y\n∘∘∘",
            "// F.aplf\nr←F y\n'no'⎕SIGNAL 16",
            "// F.aplf\nr←F y\n⍎'r←',y",
            "// F.aplf\n(a b)←F y\n(a b)←y",
            "// F.aplf\nr←F y\nSet y\n// Set.aplf\nSet y\nr←y",
        ] {
            check(files, "");
        }
    }
}
