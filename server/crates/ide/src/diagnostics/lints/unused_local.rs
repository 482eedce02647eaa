//! `unused-local`: a name after `;` in a header is never used.
//!
//! It does no harm, so editors only fade it. The fix removes it from the header.

use aplan_semantics::project::Key;
use aplan_semantics::summary::unit::LocalKind;

use super::{Context, Lint};
use crate::{Analysis, Code, Diagnostic, Severity};

pub(super) const LINT: Lint =
    Lint::new(&[Code::UnusedLocal], check).with_fixes(Analysis::toggled_local);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let facts = &context.unit.facts;
    let listed = facts
        .locals
        .iter()
        .filter(|it| it.kind == LocalKind::Listed);
    for local in listed.filter(|local| !local.is_mentioned && !facts.flags.executes) {
        if !may_be_used_by_callee(context, &local.name) {
            let span = context.span_of(&local.name, local.offset);
            let message = format!("the local `{}` is never used", local.name);
            found.push(Diagnostic {
                severity: Severity::Hint,
                ..Diagnostic::warning(Code::UnusedLocal, span, message)
            });
        }
    }
}

fn may_be_used_by_callee(context: &Context, name: &str) -> bool {
    let (resolver, space) = (&context.model.resolver, context.unit.namespace());
    resolver.project.has(Key::Uses(space.member(name).path()))
        || resolver.project.has(Key::Quotes(space.path(), name))
        || resolver.is_used_through_include(&space, name)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[test]
    fn a_local_that_is_never_used() {
        check("// F.aplf\nF;a;b;⎕IO\nb←1", "unused-local a → F;b;⎕IO");
        check("// F.aplf\nF;a\nG\n// G.aplf\nG\na←1", "");
        check("// F.aplf\nF;f\n'f'⎕WC'Form'", "");
    }
}
