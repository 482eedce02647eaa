//! `private-member`: code outside a class uses a member that the class does not make public.
//!
//! That is a VALUE ERROR, even in a derived class. Give the member `:Access Public`, or `Public` after
//! `:Field`.

use aplan_semantics::summary::path::Spelling;
use aplan_semantics::summary::unit::{Access, Use};
use aplan_semantics::{Resolution, Resolver, Symbol};

use super::{Context, Lint};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::PrivateMember], check);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let (resolver, unit) = (&context.model.resolver, context.unit);
    // `log.Write text←…` may assign both names, unless the first is a method.
    let stranded = (unit.facts.uses.iter()).filter(|it| it.first == Access::Stranded);
    let calls = Vec::from_iter(stranded.filter_map(|global| {
        let found = resolver.resolve(unit.origin(), &global.path)?;
        is_method(resolver, &found.symbol).then_some((global, Some(found)))
    }));
    for (global, resolution) in context.reads().iter().chain(&calls) {
        if let Some(class) = hiding_class(context, global, resolution.as_ref()) {
            let (name, class) = (global.path.name(), class.name());
            found.push(Diagnostic::warning(
                Code::PrivateMember,
                context.span_of(name, global.offset),
                format!("`{name}` is private to the class `{class}`: declare it `Public` there"),
            ));
        }
    }
}

fn is_method(resolver: &Resolver, member: &Symbol) -> bool {
    resolver.declarations(member).any(|it| it.kind().is_code())
}

/// The class that has the member, if the unit cannot see it.
fn hiding_class(context: &Context, global: &Use, found: Option<&Resolution>) -> Option<Symbol> {
    let (resolver, unit, path) = (&context.model.resolver, context.unit, &global.path);
    let is_outside_scripts = path.spelling == Spelling::Bare && unit.facts.scripts.is_empty();
    let symbol = &found
        .filter(|it| it.is_certain() && !is_outside_scripts)?
        .symbol;
    let (here, name) = (unit.namespace(), path.name());
    let class = symbol
        .holder()
        .filter(|_| resolver.is_hidden_from(symbol, &here))?;
    let is_inside = here.self_and_holders().any(|it| it.path() == class.path());
    // Code may assign a variable in an instance, which is then used in place of a private field.
    let is_seen = is_inside
        || resolver.is_script_in_same_file(unit, name)
        || resolver.is_included_in(&here, &class)
        || !is_method(resolver, symbol) && resolver.is_defined_indirectly(unit, Some(&class), name)
        || path.spelling == Spelling::Bare && resolver.may_be_local_of_caller(unit, &here, name)
        || context.analysis.settings.is_external(name);
    (!is_seen).then_some(class)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, warned};

    const CLASS: &str = "\n// A.aplc\n:Class A\n:Field secret←1\n:Field Public open←1\n\
        ∇r←Hidden\nr←secret\n∇\n∇r←Shown\n:Access Public Shared\nr←Hidden\n∇\n:EndClass";

    #[test]
    fn a_private_member_that_is_used_from_outside() {
        check(
            &format!("// F.aplf\n{{A.Hidden}}{CLASS}"),
            "private-member Hidden",
        );
        let instance = "// F.aplf\nF;a\na←⎕NEW A\na.secret a.open a.Shown";
        assert_eq!(warned(&format!("{instance}{CLASS}")), "secret");
        let before_assignment = "// F.aplf\nF;a;t\na←⎕NEW A\na.Hidden t←1";
        assert_eq!(warned(&format!("{before_assignment}{CLASS}")), "Hidden");
        let or_message = "// F.aplf\na←F y\na←⎕NEW A\n:If a.Hidden ⋄ a←'no ',y ⋄ :End";
        assert_eq!(warned(&format!("{or_message}{CLASS}")), "Hidden");
        let derived = "// B.aplc\n:Class B : A\n∇F\nopen secret\n∇\n:EndClass";
        assert_eq!(warned(&format!("{derived}{CLASS}")), "secret");
    }

    #[test]
    fn an_assignment_through_a_reference_may_supply_a_variable_but_no_method() {
        let files = "// F.aplf\n{A.secret A.Hidden}\n// G.aplf\n{⍵.secret←⍵.Hidden←1}";
        assert_eq!(warned(&format!("{files}{CLASS}")), "Hidden");
    }

    #[test]
    fn a_method_of_an_interface_is_not_reported() {
        let class = ":Class A : ,I\n∇r←M\n:Implements Method I.M\nr←1\n∇\n:EndClass";
        let interface = ":Interface I\n∇r←M\n∇\n:EndInterface";
        let files =
            format!("// F.aplf\n{{a←⎕NEW A ⋄ a.M}}\n// A.aplc\n{class}\n// I.apli\n{interface}");
        check(&files, "");
    }

    #[test]
    fn a_class_sees_its_own_members() {
        check(&CLASS[1..], "");
        check(
            "// A.aplc\n:Class A\n:Field n\n:Class B\nF←{##.n}\n:EndClass\n:EndClass",
            "",
        );
    }
}
