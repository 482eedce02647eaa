//! Rewrites notation as a one-line expression that every version of Dyalog accepts.

use aplan_display::traditional;
use aplan_grammar::{Expression, Group, Node, Shape};
use aplan_semantics::BodyExpression;

use super::Refactoring;
use super::proof::Prover;

pub(super) fn rewrite(prover: &Prover, literal: Group) -> Option<Refactoring> {
    let (tree, span) = (&prover.analysis.tree, literal.span());
    let known = prover.value_of(tree.parts_at(span.clone())?)?;
    let text = traditional(&known.value).ok()?;
    let proof = prover.prove("Write for Dyalog before version 20", &known, &text)?;
    let step = tree.path_at(span.start).pop()?;
    let expression = Expression::bind(
        BodyExpression::in_item(tree, &step, span.start)?.parts,
        false,
        &tree.reader(),
    );
    let is_whole_value = |node: Node| matches!(node.shape(), Shape::Assignment { value, .. } if value.span() == span);
    let stands_alone = expression.root().span() == span || expression.nodes().any(is_whole_value);
    let text = if stands_alone {
        text
    } else {
        format!("({text})")
    };
    Some(Refactoring::proven(proof, span, text))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn a_constant_literal_becomes_an_expression() {
        check("Write for", "m←[\n 1 2\n $03\n]", "m←2 2⍴1 2 3 0");
        check("Write for", "m←1 $0[1 ⋄ 2]+x", "m←1 (2 1⍴1 2)+x");
        check(
            "Write for",
            "v←(('a$0b'⋄) ⋄ 0⌿[1 2⋄])",
            "v←(,⊂'ab') (0 2⍴0)",
        );
        check(
            "Write for",
            "n←($0a:1 ⋄ b:())",
            "n←{⍵.a←1 ⋄ ⍵.b←⎕NS⍬ ⋄ ⍵}⎕NS⍬",
        );
        check_not_offered("Write for", "($01 ⍝ one\n2)");
        check_not_offered("Write for", "($01 ⋄ x)");
        check_not_offered("Write for", "// a.apla\n[$01 2 ⋄ 3 4]");
        check_not_offered("Write for", "($0f:{⍵})");
    }
}
