//! `missing-argument`: a function stands where an array is needed, such as at the end of a dfn.
//! `greedy-operand`: the reason is that an operand took the argument, as in `⌽⍤1 2 3 4`.
//!
//! A strand binds tighter than an operator, so all of `1 2 3 4` is the operand. The fix puts `⊢`
//! after the first item.

use aplan_grammar::{
    BindingError, Class, ContentFlags, Modifier, Node, Part, Shape, Span, Token, TokenKind,
    is_code, is_deliberate_stop, split_numbers, system_name,
};
use aplan_semantics::Place;
use aplan_semantics::summary::unit::LocalKind;

use super::bound::Statement;
use super::item_count::written_length;
use super::{Context, Lint};
use crate::diagnostics::Fix;
use crate::{Analysis, Code, Diagnostic};

pub(super) const LINT: Lint =
    Lint::new(&[Code::MissingArgument, Code::GreedyOperand], check).with_fixes(fixes);

/// The most items in the right operand of `⍤`.
const MAX_RANKS: usize = 3;

fn check(context: &Context, found: &mut Vec<Diagnostic>) {
    context.check_statements(found, |context, statement, found| {
        found.extend(rule(context, statement))
    });
}

fn rule(context: &Context, statement: &Statement) -> Option<Diagnostic> {
    let unapplied = unapplied(context, statement).filter(|_| !is_stop(statement));
    let impossible = || {
        let is_derived = |shape: &Shape| matches!(shape, Shape::Derived { .. });
        (statement.expression.nodes_where(is_derived)).find(|node| has_impossible_operand(*node))
    };
    let derived = unapplied.and_then(Node::last_derived).or_else(impossible);
    if let Some(diagnostic) = derived.and_then(|it| greedy_operand(context, it)) {
        return Some(diagnostic);
    }
    // In a script, a function on a line of its own is displayed.
    let place = statement.written.place;
    let is_displayed = |function: &Node| {
        place == Place::Statement
            && !context.unit.facts.flags.is_tradfn
            && function.parent().is_none()
    };
    let function = unapplied.filter(|it| is_code(it.class()) && !is_displayed(it))?;
    // `unknown-system-name` reports such a name, and its class is only assumed.
    let text = context.model.names.text(function.span());
    if function.word().and_then(Part::kind) == Some(TokenKind::SystemName)
        && system_name(&text).is_none()
    {
        return None;
    }
    let name = context.quoted(function);
    let message = match place {
        Place::DfnStatement if function.parent().is_none() => format!(
            "this dfn ends in the function `{name}`, but its result must be an array: add the argument"
        ),
        _ => format!("`{name}` has no right argument, and an array is needed here"),
    };
    Some(Diagnostic::warning(
        Code::MissingArgument,
        function.span(),
        message,
    ))
}

/// The function that `statement` ends with, unless that is given a name.
fn unapplied<'s, 'c>(context: &Context, statement: &'s Statement<'c>) -> Option<Node<'s, 'c>> {
    let (place, mut node) = (statement.written.place, statement.expression.root());
    let mut assignment = None;
    loop {
        node = node.innermost();
        node = match node.shape() {
            Shape::Assignment {
                target,
                modifier,
                value,
            } => {
                assignment = Some((target, modifier));
                value
            }
            Shape::Malformed(BindingError::NoRightArgument, nodes) => return nodes.last().copied(),
            Shape::Malformed(BindingError::SideBySide, nodes) | Shape::Unbound(nodes)
                if node.class().is_none() =>
            {
                *nodes.last()?
            }
            Shape::Call { right, .. } if node.class().is_none() => right,
            _ => break,
        };
    }
    let is_sure = |it: Node| !matches!(it.shape(), Shape::Unbound(_) | Shape::Malformed(..));
    let is_whole = node
        .parent()
        .is_none_or(|it| matches!(it.shape(), Shape::Assignment { .. }));
    let is_function = is_code(node.class()) && is_whole && node.descendants().all(is_sure)
        || ends_with_name_after_numbers(node);
    let needs_array = || match assignment {
        None => place != Place::Value,
        Some((target, modifier)) => {
            matches!(modifier, Modifier::Function(_))
                || matches!(target.shape(), Shape::Index { .. })
                || place == Place::Condition
                || is_argument(context, target)
        }
    };
    (is_function && needs_array()).then_some(node)
}

/// `f⍣2 x` gives no array, whether the unknown `x` is an array or a function.
fn ends_with_name_after_numbers(node: Node) -> bool {
    let Shape::Derived {
        right: Some(operand),
        ..
    } = node.shape()
    else {
        return false;
    };
    matches!(operand.shape(), Shape::Unbound(items) if matches!(items[..], [numbers, _] if is_numbers(numbers)))
}

fn is_numbers(node: Node) -> bool {
    matches!(
        node.word().and_then(Part::kind),
        Some(TokenKind::Numbers { .. })
    )
}

/// Whether `target` is the right argument of its tradfn, and so is an array already.
fn is_argument(context: &Context, target: Node) -> bool {
    let names = &context.model.names;
    let is_given = |name: &Token| {
        let (mut locals, name) = (context.unit.facts.locals.iter(), names.text(name.span()));
        locals.any(|local| local.kind == LocalKind::Given && *local.name == *name)
    };
    let address = (target.name().filter(is_given)).and_then(|name| names.target(name.start));
    address.is_some_and(|(_, address)| {
        address.is_local()
            && names
                .definitions(&address)
                .iter()
                .any(|it| it.is_right_argument(names))
    })
}

/// Whether the statement is meant to halt. In a dfn, `+/÷≢` is more likely a mistake.
fn is_stop(statement: &Statement) -> bool {
    let (written, root) = (&statement.written, statement.expression.root());
    let is_repeated_glyph = matches!(root.parts(), [first, rest @ ..] if !rest.is_empty() && rest.iter().all(|it| it.kind() == first.kind()));
    root.is_glyph('→')
        || is_deliberate_stop(written.parts.clone())
            && (written.place != Place::DfnStatement
                || is_repeated_glyph
                || written.parts.content_flags().any(ContentFlags::NAME)
                || root.class() != Some(Class::Function))
}

/// Whether the operand cannot be right for its operator, whatever is done with the function.
fn has_impossible_operand(node: Node) -> bool {
    let Shape::Derived {
        operator,
        right: Some(operand),
        ..
    } = node.shape()
    else {
        return false;
    };
    let length =
        written_length(operand).filter(|_| operand.without_parentheses().span() == operand.span());
    let has_argument = || {
        operand
            .children()
            .last()
            .is_some_and(|last| last.is_glyph('⍵'))
    };
    let is_strand = matches!(operand.shape(), Shape::Strand(_));
    operator.is_glyph('⍤')
        && (length.is_some_and(|length| length > MAX_RANKS) || is_strand && has_argument())
        || operator.is_glyph('⍣') && length.is_some_and(|length| length > 1)
}

fn greedy_operand(context: &Context, derived: Node) -> Option<Diagnostic> {
    let Shape::Derived {
        operator,
        right: Some(operand),
        ..
    } = derived.shape()
    else {
        return None;
    };
    let first = match operand.shape() {
        Shape::Strand(items) | Shape::Unbound(items) if is_numbers(items[0]) => {
            // The numbers are the operand, and the rest is the argument.
            items[0].span()
        }
        Shape::Strand(items) => operand.span().start..items[items.len() - 2].span().end,
        _ => first_number(context, operand)?,
    };
    let (operand_text, operator) = (context.quoted(operand), context.quoted(operator));
    let message = format!(
        "all of `{operand_text}` is the operand of `{operator}`, so no argument is left: put `⊢` after the operand"
    );
    Some(
        Diagnostic::warning(Code::GreedyOperand, operand.span(), message)
            .related(first, "the operand probably ends here"),
    )
}

/// The first of two or more numbers.
fn first_number(context: &Context, numbers: Node) -> Option<Span> {
    let token = numbers
        .word()?
        .token()
        .filter(|it| matches!(it.kind, TokenKind::Numbers { count: 2.. }))?;
    let text = context.model.names.text(token.span());
    let (offset, number) = split_numbers(&text).next()?;
    Some(token.start + offset..token.start + offset + number.len())
}

fn fixes(analysis: &Analysis, diagnostic: &Diagnostic) -> Vec<Fix> {
    let fix = diagnostic.related.as_ref().map(|(operand, _)| {
        let (reader, end) = (analysis.tree.reader(), operand.end);
        let rest = reader.text(end..diagnostic.span.end);
        let blanks = rest.len() - rest.trim_start().len();
        let title = format!("Put ⊢ after {}", reader.excerpt(operand.clone(), 20));
        Fix::replacing(title, end..end + blanks, "⊢").preferred_if(false)
    });
    Vec::from_iter(fix)
}

#[cfg(test)]
mod tests {
    use crate::diagnostics::testing::check;

    #[track_caller]
    fn statement(statement: &str, expected: &str) {
        check(
            &format!("// F.aplf\nr←F y\nr←y\n{statement}\n// G.aplf\nr←G y\nr←y"),
            expected,
        );
    }

    #[test]
    fn an_operand_that_took_the_argument() {
        statement("r←⌽⍤1 2 3 4", "greedy-operand 1 2 3 4 → r←⌽⍤1⊢2 3 4");
        statement("r←{⌽⍤1 ⍵}y", "greedy-operand 1 ⍵ → r←{⌽⍤1⊢⍵}y");
        statement("r←G⍣2 y", "greedy-operand 2 y → r←G⍣2⊢y");
        statement("y←+/⍤1 y", "greedy-operand 1 y → y←+/⍤1⊢y");
        statement("r←y,⍤0 1 y", "greedy-operand 0 1 y → r←y,⍤0 1⊢y");
        statement(
            "⎕JSON⍠'Compact' 0 y",
            "greedy-operand 'Compact' 0 y → ⎕JSON⍠'Compact' 0⊢y",
        );
        check(
            "// a.apl\nx←1\ny←⊃x\n1+-⍣2 y",
            "greedy-operand 2 y → 1+-⍣2⊢y",
        );
        check("// a.apl\n⌽⍤1 2 3 4", "greedy-operand 1 2 3 4 → ⌽⍤1⊢2 3 4");
    }

    #[test]
    fn a_function_where_an_array_is_needed() {
        statement("r←{⍵=0:1 ⋄ +/}y", "missing-argument +/");
        statement("r←{⍵=0:G ⋄ 1}y", "missing-argument G");
        statement("r←1+2×y G", "missing-argument G");
        statement(":If G ⋄ :EndIf", "missing-argument G");
        statement("G", "missing-argument G");
        statement("r,←G", "missing-argument G");
        statement("r←{⍵:.y}y", "malformed-expression .");
    }

    #[test]
    fn an_unknown_system_name_gets_one_warning() {
        let found = crate::diagnostics::testing::messages("// F.aplf\nF\n⎕UTC");
        assert!(
            matches!(&found[..], [only] if only.starts_with("Dyalog has no")),
            "{found:?}"
        );
    }

    #[test]
    fn functions_may_be_named() {
        for source in [
            "r←{f←⌽⍤1 ⋄ f ⍵}y",
            "r←{f←,⍤0 y ⋄ f ⍵}y",
            "r←{⍺←⊢ ⋄ ⍺+⍵}y",
            "r←(f:G)",
            "r←G",
            "r←⌽⍤1⊢y",
            "∘∘∘",
            "r←{∘∘∘}y",
            "r←{⍵:○○never○○ ⋄ ∘'why'∘}y",
            "r←{⍵:∘unreachable∘ ⋄ ∘∘no∘∘ ⍵}y",
            "r←{f←⊢ ⋄ f∘←{⍵+1} ⋄ f ⍵}y",
            "r←(⎕∘←)⍣y⊢y",
            "r←{⍵:→ ⋄ 1}y",
            "y.(f←{⍵})",
            "r←{⍵ ⋄ +/}y",
        ] {
            statement(source, "");
        }
        check("// a.apl\nf←{⍵}\nf", "");
        let derived = "// G.aplf\nG←'b'Op'c'\n// Op.aplo\n{⍺⍺ ⎕R ⍵⍵⊢⍵}";
        check(
            &format!(
                "// F.aplf\nr←F y;s\ns←'a'⎕R''⍠'Mode' 'D'G y\nr←y\n:If 2≤≢s ⋄ :End\n{derived}"
            ),
            "",
        );
    }
}
