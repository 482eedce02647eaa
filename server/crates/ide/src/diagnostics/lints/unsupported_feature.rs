//! `unsupported-feature`: the code uses something that the `dyalogVersion` of the settings lacks.
//!
//! An `.apla` file is not checked, since Link reads its notation in any version.

use aplan_grammar::{
    Class, ContentFlags, Feature, Part, Shape, Span, TokenKind, Valence, system_name,
};

use super::bound::Statement;
use super::{Context, Lint};
use crate::diagnostics::Fix;
use crate::diagnostics::parts::visit_parts;
use crate::editing::format::lines::line_at;
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint = Lint {
    needs_valid_code: false,
    ..Lint::new(&[Code::UnsupportedFeature], check).with_fixes(fixes)
};

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    if context.analysis.settings.dyalog_version.is_none() || context.unit.file.kind.is_data() {
        return;
    }
    check_parts(context, found);
    // These came in one version, and finding them takes the binding of each statement.
    if lack(context, Feature::Atop, 0..0).is_some() && !context.unit.facts.flags.is_broken {
        context.check_statements(found, newer_meanings);
    }
}

/// Finds the features that one token or one pair of brackets shows.
fn check_parts(context: &Context, found: &mut Vec<Diagnostic>) {
    let (tree, names) = (&context.analysis.tree, &context.model.names);
    let wanted = ContentFlags::NOTATION | ContentFlags::GLYPH | ContentFlags::SYSTEM_NAME;
    let mut literal_end = 0;
    let mut visit = |previous: Option<Part>, part: Part| {
        let span = part.span();
        let feature = match (part, part.kind()) {
            (Part::Group(group), _) if span.start >= literal_end => {
                let is_literal = group.role().is_notation() && group.is_well_formed();
                is_literal.then(|| {
                    literal_end = span.end;
                    let end = span.end.min(line_at(tree.text(), span.start).end);
                    (Feature::ArrayNotation, span.start..end)
                })
            }
            (_, Some(TokenKind::Glyph('⌶'))) => previous.and_then(|operand| {
                let number = names.text(operand.token()?.span()).parse().ok()?;
                Some((Feature::IBeam(number), operand.span().start..span.end))
            }),
            (_, Some(TokenKind::Glyph(glyph))) => Some((Feature::Glyph(glyph), span)),
            (_, Some(TokenKind::SystemName)) => system_name(&names.text(span.clone()))
                .map(|known| (Feature::SystemName(known.name), span)),
            _ => None,
        };
        found.extend(feature.and_then(|(feature, span)| lack(context, feature, span)));
    };
    let items = tree.root().items_in(context.span.clone());
    for item in items.filter(|item| context.span.contains(&item.span().start)) {
        visit_parts(item, wanted, &mut visit);
    }
}

/// Finds the old glyphs that are used in a new way.
fn newer_meanings(context: &Context, statement: &Statement, found: &mut Vec<Diagnostic>) {
    for application in statement.expression.applications() {
        let function = application.function;
        if function.is_glyph('≠') && application.valence == Valence::Monadic {
            found.extend(lack(context, Feature::UniqueMask, function.span()));
        }
    }
    for node in statement.expression.nodes() {
        let Shape::Derived {
            left,
            operator,
            right,
        } = node.shape()
        else {
            continue;
        };
        let [left, right] = [left, right].map(|operand| operand?.class());
        if operator.is_glyph('⍤') && matches!(right, Some(Class::Function | Class::Hybrid)) {
            found.extend(lack(context, Feature::Atop, operator.span()));
        } else if operator.is_glyph('⍨') && left == Some(Class::Array) {
            found.extend(lack(context, Feature::Constant, operator.span()));
        }
    }
}

/// The warning for `feature`, if the version of the settings lacks it.
fn lack(context: &Context, feature: Feature, span: Span) -> Option<Diagnostic> {
    let version = context.analysis.settings.dyalog_version?;
    let needed = feature.introduced_in().filter(|needed| *needed > version)?;
    let what = match feature {
        Feature::ArrayNotation => "array notation in code".into(),
        Feature::Glyph(glyph) => format!("`{glyph}`"),
        Feature::SystemName(name) => format!("`⎕{name}`"),
        Feature::IBeam(number) => format!("`{number}⌶`"),
        Feature::UniqueMask => "`≠` without a left argument".into(),
        Feature::Atop => "`⍤` with a function on its right".into(),
        Feature::Constant => "`⍨` with an array on its left".into(),
    };
    let message = format!("{what} needs Dyalog {needed}, and `dyalogVersion` is {version}");
    Some(Diagnostic::warning(Code::UnsupportedFeature, span, message))
}

fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    Vec::from_iter(analysis.without_notation(diagnostic.span.start))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{found, messages};

    fn project(version: &str, line: &str) -> String {
        format!("// F.aplf\nr←F y\nr←y\n{line}\n// aplan.toml\ndyalogVersion = {version}")
    }

    #[test]
    fn each_feature_is_reported_only_before_its_version() {
        for (line, marked, last_without, first_with) in [
            ("r←⌽⍛≡y", "⍛", "19.0", "20.0"),
            ("r←⌽⎕U235B≡y", "⎕U235B", "19.0", "20.0"),
            ("r←(y ⋄ [y ⋄])", "(y ⋄ [y ⋄])", "19.0", "20.0"),
            ("r←{(a:⍵\n)}y", "(a:⍵", "19.0", "20.0"),
            ("r←⎕vget y", "⎕vget", "19.0", "20.0"),
            ("r←120⌶y", "120⌶", "19.0", "20.0"),
            ("r←⎕TALLOC y", "⎕TALLOC", "18.2", "19.0"),
            ("r←60 ⎕ATX y", "⎕ATX", "18.0", "18.2"),
            ("r←⎕C y", "⎕C", "17.1", "18.0"),
            ("r←y≡⍥,y", "⍥", "17.1", "18.0"),
            ("r←≠y", "≠", "17.1", "18.0"),
            ("r←y⌽⍤,y", "⍤", "17.1", "18.0"),
            ("r←0⍨¨y", "⍨", "17.1", "18.0"),
        ] {
            let under = |version| found(&project(&format!("'{version}'"), line));
            assert_eq!(
                under(last_without),
                [format!("unsupported-feature {marked}")]
            );
            assert_eq!(under(first_with), [""; 0]);
        }
    }

    #[test]
    fn older_uses_of_the_same_glyphs_are_left_alone() {
        for line in [
            "r←y≠1",
            "r←≠\\y",
            "r←(,⍤1)y",
            "r←(,⍤y)y",
            "r←y/⍨y",
            "r←+⍨y",
            "r←F⍨∘1⊢y",
            "r←y[1]+(1)+{⍵ ⋄ 1}y",
            "r←'⍛ [1 ⋄ 2]' ⍝ ⎕VGET",
            "r←819⌶y",
        ] {
            let found = found(&project("'17.1'", line));
            assert!(!found.concat().contains("unsupported"), "{line}");
        }
        let array_file = "// a.apla\n[1 ⋄ 2]\n// aplan.toml\ndyalogVersion = '18.2'";
        assert_eq!(found(array_file), [""; 0]);
    }

    #[test]
    fn a_constant_literal_can_be_written_the_old_way() {
        let files = project("19.0", "r←[1 2 ⋄ 3 4]");
        assert_eq!(
            found(&files),
            ["unsupported-feature [1 2 ⋄ 3 4] → r←2 2⍴1 2 3 4"]
        );
        assert_eq!(
            messages(&files),
            ["array notation in code needs Dyalog 20.0, and `dyalogVersion` is 19.0"]
        );
    }
}
