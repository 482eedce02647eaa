//! `no-result`: code uses the result of a function whose header names none.
//!
//! Dyalog signals a VALUE ERROR once the function has run. Give the function a result, or call it
//! as a statement of its own.

use aplan_grammar::{Modifier, Node, Shape, Span};
use aplan_semantics::{Place, Written};

use super::bound::Statement;
use super::wrong_valence::may_be_operand;
use super::{Context, Lint};
use crate::diagnostics::Fix;
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::NoResult], check).with_fixes(fixes);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let statements = context.statements().iter();
    for statement in statements.filter(|it| it.has_signature(|it| it.gives_no_result)) {
        let may_give_none = matches!(
            statement.written.place,
            Place::Statement | Place::DfnStatement
        );
        let whole = statement.expression.root().innermost().span();
        for (function, call) in calls(statement) {
            let is_used = !may_give_none || call != whole;
            if is_used
                && statement.signature(function).gives_no_result
                && context.is_certain(function)
            {
                let name = context.quoted(function);
                let message =
                    format!("`{name}` gives no result, so using one here is a VALUE ERROR");
                found.push(Diagnostic::warning(
                    Code::NoResult,
                    function.span(),
                    message,
                ));
            }
        }
    }
}

/// Each function that is called, with the span of the call.
fn calls<'s, 'c>(statement: &'s Statement<'c>) -> Vec<(Node<'s, 'c>, Span)> {
    let expression = &statement.expression;
    let is_itself_or_each =
        |called: Node, function: Node| match called.without_parentheses().shape() {
            Shape::Derived {
                left: Some(operand),
                operator,
                ..
            } => operator.is_glyph('¨') && operand.span() == function.span(),
            _ => called.without_parentheses().span() == function.span(),
        };
    let applications = expression
        .applications()
        .into_iter()
        .filter(|it| !may_be_operand(*it));
    let applied = applications.filter_map(|it| match it.site.shape() {
        Shape::Call { function, .. } if is_itself_or_each(function, it.function) => {
            Some((it.function, it.site.span()))
        }
        _ => None,
    });
    // The last name of a path is a node too, and so is a name that is assigned.
    let mut covered = Vec::new();
    let niladic = expression.nodes().filter(|node| {
        let is_call = statement.signature(*node).is_niladic && !covered.contains(&node.span());
        match node.shape() {
            Shape::Member { member: other, .. } | Shape::Assignment { target: other, .. } => {
                covered.push(other.span())
            }
            _ => {}
        }
        is_call
    });
    applied
        .chain(niladic.map(|node| (node, node.span())))
        .collect()
}

/// In `_←F x` and `{}F x`, the result is only thrown away.
fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let reader = analysis.tree.reader();
    let fix = || {
        let written = Written::at(&analysis.tree, diagnostic.span.start)
            .filter(|it| it.place == Place::Statement && !it.is_in_notation)?;
        let model = analysis.model(analysis.names());
        let expression = aplan_semantics::NameClasses::in_project(&model).bind(&written);
        let call = match expression.root().shape() {
            Shape::Assignment {
                target,
                modifier: Modifier::None,
                value,
            } if reader.text(target.span()) == "_" => value,
            Shape::Call {
                left: None,
                function,
                right,
            } if reader.text(function.span()) == "{}" => right,
            _ => return None,
        };
        let function = match call.shape() {
            Shape::Call { function, .. } => function,
            _ => call,
        };
        let discarding = expression.root().span().start..call.span().start;
        let title = format!("Remove {}", reader.text(discarding.clone()).trim());
        (function.span() == diagnostic.span).then(|| Fix::replacing(title, discarding, ""))
    };
    Vec::from_iter(fix())
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[track_caller]
    fn call(statement: &str, expected: &str) {
        let callees =
            "// Log.aplf\nLog y\n⎕←y\n// U/Init.aplf\nInit\n⎕←1\n// Shy.aplf\n{r}←Shy y\nr←y";
        check(
            &format!("// F.aplf\nr←F y;_\nr←_←y\n{statement}\n{callees}"),
            expected,
        );
    }

    #[test]
    fn a_result_that_is_used() {
        for statement in [
            "r←Log y",
            "r←1+Log y",
            "r←Log¨y",
            ":If Log y ⋄ :EndIf",
            "r←{x←Log ⍵ ⋄ x}y",
            "r←y[Log 1]",
        ] {
            call(statement, "no-result Log");
        }
        call("r←U.Init", "no-result U.Init");
        call("U.Init y", "no-result U.Init");
    }

    #[test]
    fn a_result_that_is_thrown_away() {
        call("{}Log y", "no-result Log → Log y");
        call("_←U.Init", "no-result U.Init → U.Init");
    }

    #[test]
    fn a_call_that_needs_no_result() {
        for statement in [
            "Log y",
            "Log¨y",
            "U.Init",
            "r←Log&y",
            "r←Shy y",
            "{Log ⍵}y",
            "Log⍣y⊢1",
            "⎕THIS.(Log 1)",
        ] {
            call(statement, "");
        }
    }
}
