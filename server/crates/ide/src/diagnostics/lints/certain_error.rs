//! `length-error`, `rank-error`, `domain-error` and `index-error` in code: evaluating it fails
//! whatever its arguments are, as `r←1 2+3 4 5` and `:If 1 0=1` do.
//!
//! Code that an error guard or `:Trap` covers may fail on purpose, and is left alone.

use std::borrow::Cow;

use aplan_array::Value;
use aplan_eval::{Budget, System, Trace, constant, trace_alone};
use aplan_grammar::{
    ContentFlags, Modifier, Node, Part, Parts, Shape, Span, TokenKind, is_deliberate_stop,
    is_name_list,
};
use aplan_semantics::{Place, until, visit_parts};
use foldhash::HashMap;

use super::bound::Statement;
use super::{Context, Lint};
use crate::diagnostics::value_errors::{COMPUTES, context_free_error, still_holds, traced_errors};
use crate::limits::STEPS_FOR_FUNCTION_CONSTANTS;
use crate::{Code, Diagnostic, Severity};

pub(super) const LINT: Lint = Lint::new(
    &[
        Code::LengthError,
        Code::RankError,
        Code::DomainError,
        Code::IndexError,
    ],
    check,
);

/// Code with any of these is not constant by itself.
const VARIES: ContentFlags = ContentFlags::NAME
    .with(ContentFlags::DFN)
    .with(ContentFlags::ASSIGNMENT)
    .with(ContentFlags::EXECUTE);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    let statements = context
        .guessed_statements()
        .iter()
        .filter(|it| !it.written.is_trapped);
    let trace = uses_constants(context).then(|| {
        let budget = Budget::of(
            STEPS_FOR_FUNCTION_CONSTANTS,
            context.analysis.cancelled.clone(),
        );
        trace_alone(
            &context.analysis.tree,
            context.span.clone(),
            true,
            context.analysis.settings.system(),
            budget,
        )
    });
    let mut errors = trace.iter().flat_map(traced_errors).collect::<Vec<_>>();
    errors.retain(|error| {
        let around = context
            .guessed_statements()
            .iter()
            .filter(|it| it.written.parts.span().contains(&error.span.start));
        around.clone().next().is_some() && around.clone().all(|it| !it.written.is_trapped)
    });
    context.check_statements(&mut errors, |context, statement, errors| {
        // The items of a literal are checked with the literal.
        let written = &statement.written;
        if !written.is_in_notation
            && !written.is_trapped
            && !is_deliberate_stop(written.parts.clone())
        {
            errors.extend(constant_errors(context, statement));
        }
    });
    for statement in statements {
        if statement.written.place == Place::Condition {
            errors.extend(condition_error(
                context,
                statement.written.parts.clone(),
                trace.as_ref(),
            ));
        }
    }
    errors.retain(|error| error.code != Code::WrongValence && still_holds(context.analysis, error));
    found.extend(errors.into_iter().map(|error| Diagnostic {
        severity: Severity::Warning,
        ..error
    }));
}

/// The errors of the largest parts of the statement that compute something without any name.
fn constant_errors(context: &Context, statement: &Statement) -> Vec<Diagnostic> {
    let (analysis, mut errors) = (context.analysis, Vec::new());
    let mut evaluated = 0..0;
    for node in computations(statement) {
        if !evaluated.contains(&node.span().start)
            && is_constant(context, node, &|_| false)
            && let Some(parts) = analysis.tree.parts_at(node.span())
        {
            evaluated = node.span();
            errors.extend(context_free_error(
                parts,
                &context.model.names.reader,
                &analysis.cancelled,
            ));
        }
    }
    errors
}

/// The calls and indexings that can fail. `⊂'text'` and the like are very common, and cannot.
fn computations<'s, 'c>(statement: &'s Statement<'c>) -> impl Iterator<Item = Node<'s, 'c>> {
    let is_candidate = |shape: &Shape| matches!(shape, Shape::Call { .. } | Shape::Index { .. });
    statement
        .expression
        .nodes_where(is_candidate)
        .filter(|node| match node.shape() {
            Shape::Call {
                left: None,
                function,
                right,
            } => {
                let kind = function.word().and_then(Part::kind);
                !matches!(kind, Some(TokenKind::Glyph('⊂' | ',' | '⊃' | '⍴' | '≢')))
                    || matches!(right.shape(), Shape::Call { .. })
            }
            Shape::Index { .. } => !aplan_grammar::is_code(node.class()),
            _ => true,
        })
}

/// Whether `node` has no argument, and no name but those that pass `is_known`.
fn is_constant(context: &Context, node: Node, is_known: &dyn Fn(&str) -> bool) -> bool {
    let reader = &context.model.names.reader;
    let varies = |part: Part| match part.kind() {
        Some(TokenKind::Name) => !is_known(&reader.text(part.span())),
        Some(TokenKind::Glyph('⍺' | '⍵' | '∇' | '⎕' | '⍞' | '#') | TokenKind::Doubled(_)) => {
            true
        }
        Some(_) => part.content_flags().any(VARIES),
        None => part.content_flags().any(ContentFlags::DFN),
    };
    // What varies is most often the right argument.
    !node.parts().iter().rev().any(|&part| {
        let inner = part
            .group()
            .filter(|group| !group.content_flags().only_data());
        varies(part)
            || inner.is_some_and(|group| {
                visit_parts(group, &group.span(), None, &mut |_, _, part| {
                    until(varies(part))
                })
                .is_break()
            })
    })
}

/// Whether a function of the unit computes something from a name that it assigns just once, with
/// a constant. Only then is it worth running the function's statements in order.
fn uses_constants(context: &Context) -> bool {
    let (flags, reader) = (&context.unit.facts.flags, &context.model.names.reader);
    let mut constants = HashMap::<Cow<str>, bool>::default();
    let statements = context
        .guessed_statements()
        .iter()
        .filter(|it| flags.is_tradfn || it.written.dfn.is_some());
    for node in statements
        .clone()
        .flat_map(|it| it.expression.assignments())
    {
        if let Shape::Assignment {
            target,
            modifier,
            value,
        } = node.shape()
        {
            let is_whole = target
                .parts()
                .iter()
                .all(|it| it.group().is_none() || is_name_list(*it));
            let is_constant = matches!(modifier, Modifier::None)
                && is_whole
                && is_constant(context, value, &|name| constants.get(name) == Some(&true));
            for name in target.assigned().into_iter().filter_map(Node::name) {
                constants
                    .entry(reader.text(name.span()))
                    .and_modify(|it| *it = false)
                    .or_insert(is_constant);
            }
        }
    }
    let is_known = |name: &str| constants.get(name) == Some(&true);
    let needs_trace = |node: Node| {
        let holds = |flags| {
            node.parts()
                .iter()
                .any(|part| part.content_flags().any(flags))
        };
        holds(ContentFlags::NAME) && is_constant(context, node, &is_known)
    };
    let sets_system = |it: &Statement| {
        it.written
            .parts
            .content_flags()
            .any(ContentFlags::SYSTEM_ASSIGNMENT)
    };
    let computes_in_literal = |it: &Statement| {
        it.written.is_in_notation && it.written.parts.content_flags().any(COMPUTES)
    };
    statements.clone().any(sets_system) && statements.clone().any(computes_in_literal)
        || constants.values().any(|it| *it)
            && statements.clone().any(|it| {
                let root = it.expression.root();
                it.written.place == Place::Condition && needs_trace(root)
                    || computations(it).any(needs_trace)
            })
}

fn condition_error(
    context: &Context,
    condition: Parts,
    trace: Option<&Trace>,
) -> Option<Diagnostic> {
    let span: Span = condition.span();
    let value = match trace.and_then(|trace| trace.get(span.clone())) {
        Some(traced) => traced
            .outcome
            .clone()
            .ok()
            .filter(|_| traced.assumed.is_empty())?,
        None if condition.content_flags().any(VARIES) => return None,
        None => {
            let mut budget = Budget::for_item(span.len(), context.analysis.cancelled.clone());
            let found = constant(
                condition,
                &context.model.names.reader,
                System::default(),
                &mut budget,
            );
            found.outcome.ok().filter(|_| found.read.is_empty())?
        }
    };
    let (code, problem) = match value.first() {
        _ if value.len() != 1 => (
            Code::LengthError,
            format!("LENGTH ERROR: this has {} items", value.len()),
        ),
        Value::Int(0 | 1) | Value::Float(_) | Value::Decimal(_) => return None,
        _ => (
            Code::DomainError,
            "DOMAIN ERROR: this is neither 0 nor 1".into(),
        ),
    };
    Some(Diagnostic::warning(
        code,
        span,
        format!("{problem}, but a condition must be a single 0 or 1"),
    ))
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::{check, function};

    #[track_caller]
    fn body(lines: &str, expected: &str) {
        check(&function(&format!("r←F y;a / r←a←y / {lines}")), expected);
    }

    #[test]
    fn constants_that_cannot_be_computed() {
        body("r←1 2+3 4 5", "length-error +");
        body("r←y,'a'×2", "domain-error ×");
        body("r←y[(1 2)[1;1]]", "rank-error [1;1]");
        body("r←{⍵+1 2+3 4 5}y", "length-error +");
        check("// a.apl\nr←1 2+3 4 5", "length-error +");
    }

    #[test]
    fn constants_are_followed_through_names() {
        check(
            &function("r←F y;a;b / a←1 2 / b←a,3 / r←y,a+b"),
            "length-error +",
        );
        check("// F.aplf\nF←{\na←1 2\n⍵,a+3 4 5\n}", "length-error +");
        check("// a.apl\na←1 2\nb←a+3 4 5", "length-error +");
        check(
            &function("r←F y;a / a←1 2 / :If y / a←1 2 3 / :EndIf / r←a+3 4 5"),
            "",
        );
    }

    #[test]
    fn a_condition_that_is_no_single_boolean() {
        body(":If 1 0=1 / :EndIf", "length-error 1 0=1");
        body(":While 2 / :EndWhile", "domain-error 2");
        body("r←{⍬:1 ⋄ 2}y", "length-error ⍬");
        body(":If 1 / :ElseIf ,0 / :EndIf", "");
    }

    #[test]
    fn an_error_that_is_trapped_or_rests_on_a_setting() {
        body(":Trap 5 / r←1 2+3 4 5 / :EndTrap", "");
        body("r←{5::0 ⋄ 1 2+3 4 5}y", "");
        body("r←(1 2)[0]", "");
        body(":Trap 5 / :Else / r←1 2+3 4 5 / :EndTrap", "length-error +");
    }
}
