//! `no-result`: code uses the result of a function whose header names none.
//!
//! Dyalog signals a VALUE ERROR once the function has run. Give the function a result, or call it
//! as a statement of its own.

use std::collections::HashSet;

use aplan_grammar::{Class, Modifier, Node, Shape, Span};
use aplan_semantics::{BodyExpression, NameClasses, Place, SignatureFact};

use super::bound::Statement;
use super::wrong_valence::may_be_operand;
use super::{Context, Lint};
use crate::diagnostics::Fix;
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::NoResult], check).with_fixes(fixes);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    context.check_statements(found, rule);
}

fn rule(context: &Context, statement: &Statement, found: &mut Vec<Diagnostic>) {
    // Few functions lack a result, so the names are asked about before the tree is searched.
    let facts = [
        SignatureFact::IsNiladicWithoutResult,
        SignatureFact::GivesNoResult,
    ];
    let [has_niladic, has_called] = facts.map(|fact| context.names_function_with(statement, fact));
    if !has_niladic && !has_called {
        return;
    }
    let may_give_none = matches!(
        statement.written.place,
        Place::Statement | Place::DfnStatement
    );
    let whole = statement.expression.root().innermost().span();
    let niladic = has_niladic.then(|| named(statement));
    let called = has_called.then(|| called(statement));
    let niladic = niladic
        .into_iter()
        .flatten()
        .map(|node| (node, node.span(), SignatureFact::IsNiladicWithoutResult));
    let called = called
        .into_iter()
        .flatten()
        .map(|(function, call)| (function, call, SignatureFact::GivesNoResult));
    for (function, call, fact) in called.chain(niladic) {
        if (!may_give_none || call != whole) && context.has_fact(statement, function, fact) {
            let name = context.quoted(function);
            let message = format!("`{name}` gives no result, so using one here is a VALUE ERROR");
            found.push(Diagnostic::warning(
                Code::NoResult,
                function.span(),
                message,
            ));
        }
    }
}

/// Each function that is called by itself or under `¨`, with the span of the call.
fn called<'s, 'c>(statement: &'s Statement<'c>) -> impl Iterator<Item = (Node<'s, 'c>, Span)> {
    let is_itself_or_each =
        |called: Node, function: Node| match called.without_parentheses().shape() {
            Shape::Derived {
                left: Some(operand),
                operator,
                ..
            } => operator.is_glyph('¨') && operand.span() == function.span(),
            _ => called.without_parentheses().span() == function.span(),
        };
    let applications = statement
        .expression
        .applications()
        .into_iter()
        .filter(|it| !may_be_operand(*it));
    applications.filter_map(move |it| match it.site.shape() {
        Shape::Call { function, .. } if is_itself_or_each(function, it.function) => {
            Some((it.function, it.site.span()))
        }
        _ => None,
    })
}

/// The names and paths that are evaluated as arrays, and so call any niladic function.
fn named<'s, 'c>(statement: &'s Statement<'c>) -> impl Iterator<Item = Node<'s, 'c>> {
    // The last name of a path is a node too, and so is a name that is assigned.
    let mut covered = HashSet::new();
    statement.expression.nodes().filter(move |node| {
        if let Shape::Member { member: other, .. } | Shape::Assignment { target: other, .. } =
            node.shape()
        {
            covered.insert(other.span());
        }
        node.class() == Some(Class::Array)
            && node.name().is_some()
            && !covered.contains(&node.span())
    })
}

/// In `_←F x` and `{}F x`, the result is only thrown away.
fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let reader = analysis.tree.reader();
    let fix = || {
        let written = BodyExpression::at(&analysis.tree, diagnostic.span.start)
            .filter(|it| it.place == Place::Statement && !it.is_in_notation)?;
        let model = analysis.model(analysis.names());
        let expression = NameClasses::in_project(&model).bind(&written);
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
