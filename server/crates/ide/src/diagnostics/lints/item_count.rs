//! `length-error`: a strand has another number of items than the names that it is split into, as in
//! `(a b)←1 2 3`, or than the function that it is given to splits it into.

use aplan_display::counted;
use aplan_grammar::{Class, Node, Part, Role, Shape, TokenKind, is_name_list};

use aplan_semantics::SignatureFact;

use super::bound::Statement;
use super::wrong_valence::may_be_operand;
use super::{Context, Lint};
use crate::{Code, Diagnostic};

pub(super) const LINT: Lint = Lint::new(&[Code::LengthError], check);

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    context.check_statements(found, |context, statement, found| {
        found.extend(statement.expression.assignments().filter_map(assignment));
        if statement.names_function() && statement.expression.calls().any(is_call_on_strand) {
            arguments(context, statement, found);
        }
    });
}

fn is_call_on_strand(node: Node) -> bool {
    matches!(node.shape(), Shape::Call { right, .. } if written_length(right) > Some(1))
}

fn assignment(node: Node) -> Option<Diagnostic> {
    let (target, value) = node.plain_assignment()?;
    let names = match target.without_parentheses().shape() {
        Shape::Strand(names) | Shape::Unbound(names) if target.word().is_some_and(is_name_list) => {
            names.len()
        }
        // Without parentheses, a name of unknown class may be a function.
        Shape::Strand(names) if names.iter().all(|name| name.class() == Some(Class::Array)) => {
            names.len()
        }
        _ => return None,
    };
    let items = written_length(value).filter(|items| ![1, names].contains(items))?;
    let message = format!(
        "LENGTH ERROR: {names} names are assigned {}",
        counted(items, "item")
    );
    Some(Diagnostic::warning(Code::LengthError, node.span(), message))
}

fn arguments(context: &Context, statement: &Statement, found: &mut Vec<Diagnostic>) {
    let applications = statement.expression.applications().into_iter();
    for application in applications.filter(|it| it.is_direct && !may_be_operand(*it)) {
        let has = |fact| context.has_fact(statement, application.function, fact);
        if let Shape::Call { right, .. } = application.site.shape()
            && let Some(items) = written_length(right).filter(|items| *items > 1)
            && has(SignatureFact::SplitsRight)
            && !u8::try_from(items).is_ok_and(|items| has(SignatureFact::SplitsRightInto(items)))
        {
            let names = (2..=u8::MAX)
                .find(|names| has(SignatureFact::SplitsRightInto(*names)))
                .unwrap_or_default();
            let (name, items) = (context.quoted(application.function), counted(items, "item"));
            let message = format!(
                "LENGTH ERROR: `{name}` splits its argument into {names} names, and gets {items}"
            );
            let span = application.function.span().start..right.span().end;
            found.push(Diagnostic::warning(Code::LengthError, span, message));
        }
    }
}

/// The number of items of a strand, a string or a list.
pub(super) fn written_length(node: Node) -> Option<usize> {
    let numbers = |node: Node| match node.word().and_then(Part::kind) {
        Some(TokenKind::Numbers { count }) => Some(count as usize),
        _ => None,
    };
    let node = node.without_parentheses();
    match (node.shape(), node.word()) {
        (Shape::Strand(items), _) => Some(
            items
                .into_iter()
                .map(|item| numbers(item).unwrap_or(1))
                .sum(),
        ),
        (_, Some(Part::Group(list))) if list.role() == Role::List => Some(list.entry_count()),
        (_, Some(Part::Token(token))) if let TokenKind::String { length } = token.kind => {
            Some(length as usize)
        }
        _ => numbers(node),
    }
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[track_caller]
    fn statement(statement: &str, expected: &str) {
        let callees = "// Head.aplf\nr←Head(a b)\nr←a b\n// Line.aplf\nr←Line y;a;b\nr←0\n(a b)←y\n\
            // Dfn.aplf\nDfn←{a b←⍵ ⋄ a+b}\n// Take.aplf\nr←Take y;a;b\ny←2↑y\n(a b)←y\nr←a";
        check(
            &format!("// F.aplf\nr←F y;a;b\nr←a←b←y\n{statement}\n{callees}"),
            expected,
        );
    }

    #[test]
    fn names_and_items_that_differ_in_number() {
        statement("(a b)←1 2 3", "length-error (a b)←1 2 3");
        statement("a b←y 1 y", "length-error a b←y 1 y");
        statement("(a b r)←'no'", "length-error (a b r)←'no'");
        for source in [
            "(a b)←y y",
            "(a b)←0",
            "(a b)←y",
            "(a b)←(1 2)3",
            "(a b)←y.f 1 2 3",
            "(1↑a)←1 2 3",
        ] {
            statement(source, "");
        }
    }

    #[test]
    fn an_argument_that_its_function_cannot_split() {
        for function in ["Head", "Line", "Dfn"] {
            statement(
                &format!("r←{function} y 2 3"),
                &format!("length-error {function} y 2 3"),
            );
            statement(&format!("r←{function} y 2"), "");
            statement(&format!("r←{function}¨y 2 3"), "");
        }
        statement("r←Take y 2 3", "");
        statement("'Head'⎕NA y ⋄ r←Head y 2 3", "");
    }
}
