//! Gathers an assignment and the run of `z,←…` or `z⍪←…` after it into one literal.

use aplan_grammar::{
    Expression, Group, Item, Modifier, Node, Parts, Reader, Role, Shape, Span, Step,
};

use super::proof::{Prover, is_replaceable};
use super::{Refactoring, written};
use crate::Analysis;
use crate::editing::format::lines::ends_line;
use crate::limits::{MAX_ACTION_BYTES, MAX_GATHERED_APPENDS};

struct Statement<'t> {
    item: Item<'t>,
    name: String,
    /// The glyph that appends, `,` or `⍪`. `None` for a plain assignment.
    join: Option<char>,
    value: Parts<'t>,
}

pub(super) fn gather(analysis: &Analysis, step: &Step) -> Option<Refactoring> {
    let reader = analysis.tree.reader();
    let run = run_around(step, &reader)?;
    let (first, last) = (run.first()?, run.last()?.item);
    let start = first.value.span().start;
    let prover = Prover::new(analysis, start..last.span().end);
    let known = run
        .iter()
        .map(|statement| prover.value_of(statement.value.clone()));
    let known = known.collect::<Option<Vec<_>>>()?;
    let mut code = "(".repeat(run.len());
    for Statement { join, value, .. } in &run {
        code.extend(join);
        code += &format!("({}))", reader.text(value.span()));
    }
    let known = prover.combine(&code, &known)?;

    let items = Vec::from_iter(step.group.items_in(start..last.span().end));
    let has_lines = items.iter().rev().skip(1).any(|item| ends_line(*item));
    let mut text = written(analysis, &known.value, !has_lines)?;
    let mut span: Span = start..last.span().end;
    if has_lines && items.iter().any(|item| item.comment().is_some()) {
        text = with_comments(&text, &items, run.len(), &reader)?;
        span.end = last.parts_and_comment().span().end;
    }
    let proof = prover.prove("Gather into one literal", &known, &text)?;
    Some(Refactoring::proven(
        proof,
        span,
        analysis.formatted_at(start, &text),
    ))
}

/// The assignment and its appends, if the item of `step` is one of them.
fn run_around<'t>(step: &Step<'t>, reader: &Reader) -> Option<Vec<Statement<'t>>> {
    let group: Group = step.group;
    if !matches!(group.role(), Role::File | Role::Dfn | Role::Tradfn) {
        return None;
    }
    let name = statement(step.item, reader)?.name;
    let at = |index| statement(group.entry(index)?, reader).filter(|it| it.name == name);
    let earlier = (0..=step.index)
        .rev()
        .take(MAX_GATHERED_APPENDS)
        .map_while(at);
    let first = step.index - { earlier }.position(|it| it.join.is_none())?;
    let appends = (first + 1..first + MAX_GATHERED_APPENDS).map_while(at);
    let run = Vec::from_iter(
        at(first)
            .into_iter()
            .chain(appends.take_while(|it| it.join.is_some())),
    );
    // The last statement of a dfn is its result, which for an append is only what was appended.
    let gives_result = group.role() == Role::Dfn && first + run.len() == group.entry_count();
    let length = run.last()?.item.extent().end - run.first()?.item.extent().start;
    (run.len() > 1 && !gives_result && length <= MAX_ACTION_BYTES).then_some(run)
}

/// Reads `item` as `z←…`, `z,←…` or `z←z,…`, provided that its value may be constant.
fn statement<'t>(item: Item<'t>, reader: &Reader) -> Option<Statement<'t>> {
    let parts = (item.extent().len() <= MAX_ACTION_BYTES).then(|| item.parts())?;
    let expression = Expression::bind(parts.clone(), false, reader);
    let Shape::Assignment {
        target,
        modifier,
        value,
    } = expression.root().shape()
    else {
        return None;
    };
    let name_of = |node: Node| {
        node.word()
            .and(node.name())
            .map(|it| reader.text(it.span()))
    };
    let join_of = |function: Node| [',', '⍪'].into_iter().find(|it| function.is_glyph(*it));
    let name = name_of(target)?;
    let (join, value) = match (modifier, value.shape()) {
        (Modifier::Function(function), _) => (Some(join_of(function)?), value),
        (Modifier::Jot, _) => return None,
        (
            _,
            Shape::Call {
                left: Some(left),
                function,
                right,
            },
        ) if name_of(left).as_ref() == Some(&name) => (Some(join_of(function)?), right),
        _ => (None, value),
    };
    let (name, value) = (
        name.into_owned(),
        parts.after(parts.len() - value.parts().len()),
    );
    (!value.is_empty() && is_replaceable(value.content_flags())).then_some(Statement {
        item,
        name,
        join,
        value,
    })
}

/// Adds each statement's comment to its line of `text`. `None` unless each statement became one
/// line.
fn with_comments(text: &str, items: &[Item], statements: usize, reader: &Reader) -> Option<String> {
    let mut lines = text.lines();
    let mut result = Vec::new();
    // An empty first value becomes the line of the opener.
    match lines.clone().count().checked_sub(statements)? {
        1 => {}
        2 => result.push(lines.next()?.to_string()),
        _ => return None,
    }
    for item in items {
        let code = if item.parts().is_empty() {
            ""
        } else {
            lines.next()?
        };
        let comment = item.comment().map(|comment| reader.text(comment.span()));
        result.push(format!("{code} {}", comment.unwrap_or_default()));
    }
    result.extend(lines.map(String::from));
    Some(result.join("\n"))
}

#[cfg(test)]
mod tests {
    use crate::editing::actions::testing::{check, check_not_offered};

    #[test]
    fn appends_become_the_items_of_a_literal() {
        check(
            "Gather",
            "z←⍬ ⋄ z,←$0⊂'ab' ⋄ z←z,⊂'cd' ⍝ both",
            "z←('ab' ⋄ 'cd') ⍝ both",
        );
        check(
            "Gather",
            " $0z←0 2⍴0\n z⍪←1 'one'\n z⍪←10 'ten'\n z⍪←x\n",
            " z←[\n   1 'one'\n  10 'ten'\n ]\n z⍪←x\n",
        );
        check("Gather", "{z←1\n$0z,←2\nz}", "{z←1 2\nz}");
    }

    #[test]
    fn comments_move_with_their_items() {
        check(
            "Gather",
            "z←⍬ ⍝ all\nz,←⊂'a b' ⍝ first\n\n⍝ then\n$0z,←⊂'cd' ⍝ last\ny←z",
            "z←( ⍝ all\n 'a b' ⍝ first\n\n ⍝ then\n 'cd' ⍝ last\n)\ny←z",
        );
        check(
            "Gather",
            "z←,⊂'ab' ⍝ 1\n$0z,←⊂'cd'",
            "z←(\n 'ab' ⍝ 1\n 'cd'\n)",
        );
        check_not_offered("Gather", "z←1 ⍝ one\n$0z,←2");
    }

    #[test]
    fn the_run_must_start_from_a_constant_and_be_unbroken() {
        for marked in [
            "z←y\n$0z,←⊂'ab'",
            "$0z,←⊂'ab'\nz,←⊂'cd'",
            "z←⍬\nagain:z,←$0⊂'ab'",
            "z←⍬\ny←1\n$0z,←⊂'ab'",
            "z←0 2⍴0\n$0z⍪←1 2 3",
            "{z←1\n$0z,←2}",
        ] {
            check_not_offered("Gather", marked);
        }
    }
}
