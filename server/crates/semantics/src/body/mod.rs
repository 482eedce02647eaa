//! The statements of one function, or of a run of a script, with their structures.
//!
//! `eval` runs a [`Body`], and the lints bind its expressions with [`classes`].

pub(crate) mod classes;
mod globals;
pub(crate) mod signature;

use aplan_grammar::{
    Clause, ContentFlags, Control, Form, Group, Item, Keyword, Part, Parts, Reader, Role,
    Statement, Step, Structure, StructureKind, Structures, Token, Tradfn, Tree,
};

pub struct Body<'t> {
    /// Empty items are left out.
    pub lines: Vec<Line<'t>>,
    /// The group of a dfn.
    dfn: Option<Group<'t>>,
}

/// One statement. There may be several on a line of the text.
pub struct Line<'t> {
    pub item: Item<'t>,
    pub label: Option<Token>,
    pub action: Action<'t>,
}

#[derive(Clone)]
pub enum Action<'t> {
    Evaluate(Parts<'t>),
    /// `⍺←value`
    DefaultLeft(Parts<'t>),
    Guard {
        condition: Parts<'t>,
        result: Parts<'t>,
    },
    ErrorGuard {
        numbers: Parts<'t>,
        result: Parts<'t>,
    },
    /// `→target` or `:GoTo target`. The target is empty for `→` alone.
    Branch(Parts<'t>),
    Control(Control<'t>),
    /// `)copy` or `]box`
    Command,
    /// A label alone.
    Nothing,
    /// What is no statement here, such as a second header or an unknown control word.
    Malformed,
}

/// One expression of a body, with what becomes of its value.
#[derive(Clone)]
pub struct BodyExpression<'t> {
    pub parts: Parts<'t>,
    pub place: Place,
    /// The innermost dfn around it.
    pub dfn: Option<Group<'t>>,
    /// Whether it is in a list, a block or a namespace, with no function between.
    pub is_in_notation: bool,
    /// Whether a `:Trap` or an error guard may catch an error in it.
    pub is_trapped: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// A statement of a tradfn or a script. It need not give a value.
    Statement,
    /// A statement of a dfn. Unless it is an assignment, it gives the result, or ends the dfn with
    /// none.
    DfnStatement,
    /// It must be a single 0 or 1.
    Condition,
    /// It must be an array.
    Array,
    /// A member's value or a default for `⍺`, which may be a function too.
    Value,
}

impl<'t> Body<'t> {
    pub fn of_dfn(dfn: Group<'t>) -> Self {
        let line = |item: Item<'t>| Line {
            item,
            label: None,
            action: Action::in_dfn(item),
        };
        Self {
            lines: dfn.entries().map(line).collect(),
            dfn: Some(dfn),
        }
    }

    pub fn of_tradfn(tradfn: &Tradfn<'t>, reader: &Reader) -> Self {
        Self::of_statements(tradfn.lines(), reader)
    }

    pub fn of_statements(items: impl Iterator<Item = Item<'t>>, reader: &Reader) -> Self {
        let line = |item: Item<'t>| Line {
            item,
            label: item.labelled().0,
            action: Action::of(item, reader),
        };
        let items = items.filter(|item| !item.parts().is_empty());
        Self {
            lines: items.map(line).collect(),
            dfn: None,
        }
    }

    /// The body of the [unit](crate::Unit) that starts at `offset`.
    pub fn of_unit(tree: &'t Tree, offset: usize) -> Self {
        let (root, reader) = (tree.root(), tree.reader());
        let first = root.items_from(offset).next();
        match first.and_then(|first| Tradfn::starting_at(tree, root, first)) {
            Some(tradfn) => Self::of_tradfn(&tradfn, &reader),
            None => Self::of_statements(first.into_iter(), &reader),
        }
    }

    /// The control structures, in the order of their openers.
    pub fn structures(&self, tree: &Tree) -> Vec<Structure> {
        let (mut structures, reader) = (Structures::default(), tree.reader());
        (self.lines.iter()).for_each(|line| structures.take(line.item, &reader));
        structures.finish(tree.text())
    }

    /// Every expression, those in nested functions and literals too, in no particular order. Plain
    /// data in a literal is left out, and so is what follows the result of a dfn.
    pub fn expressions(&self, tree: &'t Tree) -> Vec<BodyExpression<'t>> {
        let (mut all, mut next) = (self.own_expressions(tree, false), 0);
        while let Some(outer) = all.get(next).cloned() {
            let mut groups = Vec::from_iter(outer.parts.clone().filter_map(Part::group));
            while let Some(group) = groups.pop() {
                match group.role() {
                    _ if group.content_flags().only_data()
                        || group.content_flags().any(ContentFlags::PARSE_ERROR) => {}
                    Role::Dfn => {
                        all.extend(Self::of_dfn(group).own_expressions(tree, outer.is_trapped))
                    }
                    Role::Tradfn => {
                        let tradfn = group
                            .entry(0)
                            .and_then(|header| Tradfn::starting_at(tree, group, header));
                        let body = tradfn.map(|tradfn| Self::of_tradfn(&tradfn, &tree.reader()));
                        all.extend(
                            body.into_iter()
                                .flat_map(|body| body.own_expressions(tree, false)),
                        );
                    }
                    role if role.is_notation() => all.extend(items_of_literal(group, &outer)),
                    _ if !group
                        .content_flags()
                        .any(ContentFlags::DFN | ContentFlags::NOTATION) => {}
                    _ => groups.extend(
                        group
                            .items()
                            .flat_map(|item| item.parts())
                            .filter_map(Part::group),
                    ),
                }
            }
            next += 1;
        }
        all
    }

    fn own_expressions(&self, tree: &Tree, mut is_trapped: bool) -> Vec<BodyExpression<'t>> {
        let (reader, mut all) = (tree.reader(), Vec::new());
        let is_trap = |line: &Line| matches!(&line.action, Action::Control(it) if it.keyword == Keyword::Opens(StructureKind::Trap));
        let structures = self
            .lines
            .iter()
            .any(is_trap)
            .then(|| self.structures(tree));
        let traps = structures
            .into_iter()
            .flatten()
            .filter(|it| it.kind == Some(StructureKind::Trap));
        let guarded = Vec::from_iter(traps.map(|trap| {
            trap.opener.end
                ..trap
                    .dividers
                    .first()
                    .map_or(trap.span.end, |(_, handler)| handler.start)
        }));
        for line in &self.lines {
            let start = line.item.parts().start();
            let statement = if self.dfn.is_some() {
                Place::DfnStatement
            } else {
                Place::Statement
            };
            let expressions = match line.action.clone() {
                Action::Evaluate(parts) => [Some((parts, statement)), None],
                Action::DefaultLeft(parts) => [Some((parts, Place::Value)), None],
                Action::Branch(parts) => [Some((parts, Place::Array)), None],
                Action::Guard { condition, result } => [
                    Some((condition, Place::Condition)),
                    Some((result, statement)),
                ],
                Action::ErrorGuard { numbers, result } => {
                    [Some((numbers, Place::Array)), Some((result, statement))]
                }
                Action::Control(control) => [
                    Some((control.code(&reader), place_after(control.keyword))),
                    None,
                ],
                Action::Command | Action::Nothing | Action::Malformed => continue,
            };
            let written = expressions
                .into_iter()
                .flatten()
                .filter(|(parts, _)| !parts.is_empty());
            all.extend(written.map(|(parts, place)| BodyExpression {
                parts,
                place,
                dfn: self.dfn,
                is_in_notation: false,
                is_trapped: is_trapped || guarded.iter().any(|span| span.contains(&start)),
            }));
            is_trapped |= matches!(line.action, Action::ErrorGuard { .. });
            if self.dfn.is_some() && line.action.gives_result() {
                break;
            }
        }
        all
    }
}

impl<'t> BodyExpression<'t> {
    /// The expression at `offset` of the innermost statement or item of a literal. Whether an error in
    /// it is trapped is not worked out.
    pub fn at(tree: &'t Tree, offset: usize) -> Option<Self> {
        let path = tree.path_at(offset);
        let step = path
            .iter()
            .rfind(|step| !matches!(step.group.role(), Role::Parenthesis | Role::Index))?;
        let function = path
            .iter()
            .map(|step| step.group)
            .rfind(|it| matches!(it.role(), Role::Dfn | Role::Tradfn));
        let dfn = function.filter(|it| it.role() == Role::Dfn);
        Some(Self {
            dfn,
            ..Self::in_item(tree, step, offset)?
        })
    }

    /// As [`Self::at`], for the item of `step`. Only a dfn that is the step's own group is noted.
    pub fn in_item(tree: &Tree, step: &Step<'t>, offset: usize) -> Option<Self> {
        let role = step.group.role();
        let action = match role {
            Role::Dfn => Action::in_dfn(step.item),
            Role::File | Role::Tradfn => Action::of(step.item, &tree.reader()),
            _ => Action::Evaluate(step.item.value()),
        };
        let lines = vec![Line {
            item: step.item,
            label: None,
            action,
        }];
        let dfn = (role == Role::Dfn).then_some(step.group);
        let all = Body { lines, dfn }.own_expressions(tree, false).into_iter();
        let written = all.rev().find(|it| it.parts.span().start <= offset)?;
        Some(Self {
            is_in_notation: role.is_notation(),
            ..written
        })
    }
}

fn items_of_literal<'t>(
    literal: Group<'t>,
    outer: &BodyExpression<'t>,
) -> impl Iterator<Item = BodyExpression<'t>> {
    let place = if literal.role() == Role::Namespace {
        Place::Value
    } else {
        Place::Array
    };
    let computes =
        ContentFlags::NAME | ContentFlags::SYSTEM_NAME | ContentFlags::GLYPH | ContentFlags::DFN;
    (literal.slice().items_holding(computes)).map(move |item| BodyExpression {
        parts: item.value(),
        place,
        is_in_notation: true,
        ..outer.clone()
    })
}

fn place_after(keyword: Keyword) -> Place {
    use {Keyword::*, StructureKind::*};
    match keyword {
        Opens(If | While) | ElseIf | AndIf | OrIf | Until => Place::Condition,
        Field => Place::Statement,
        _ => Place::Array,
    }
}

impl<'t> Action<'t> {
    pub fn in_dfn(item: Item<'t>) -> Self {
        let all = item.parts();
        let is_plain =
            item.form() == Form::Value && !all.clone().next().is_some_and(|first| first.is('⍺'));
        if is_plain {
            return Self::Evaluate(all);
        }
        let listed = Vec::from_iter(item.parts());
        let last = |parts: &[Part]| all.after(listed.len() - parts.len());
        match Clause::of(&listed) {
            Clause::Expression([alpha, arrow, value @ ..]) if alpha.is('⍺') && arrow.is('←') => {
                Self::DefaultLeft(last(value))
            }
            Clause::Expression(_) => Self::Evaluate(all.clone()),
            Clause::Guard(condition, result) => Self::Guard {
                condition: all.first(condition.len()),
                result: last(result),
            },
            Clause::ErrorGuard(numbers, result) => Self::ErrorGuard {
                numbers: all.first(numbers.len()),
                result: last(result),
            },
        }
    }

    /// Whether it certainly ends its dfn. A system function or `⍎` may give no result, and go on.
    fn gives_result(&self) -> bool {
        let may_go_on = |part: Part| {
            part.is('←')
                || part
                    .content_flags()
                    .any(ContentFlags::SYSTEM_NAME | ContentFlags::EXECUTE)
        };
        let is_assignment = |parts: &Parts| {
            parts.clone().last().is_some_and(|it| {
                crate::has_role(it, Role::Parenthesis)
                    && it.content_flags().any(ContentFlags::ASSIGNMENT)
            })
        };
        matches!(self, Self::Evaluate(parts) if !parts.clone().any(may_go_on) && !is_assignment(parts))
    }

    fn of(item: Item<'t>, reader: &Reader) -> Self {
        match Statement::of(item, reader) {
            Statement::Empty => Self::Nothing,
            Statement::Code(code) if code.clone().next().is_some_and(|first| first.is('→')) => {
                Self::Branch(code.after(1))
            }
            Statement::Code(code) => Self::Evaluate(code),
            Statement::Control(control) if control.keyword == Keyword::GoTo => {
                Self::Branch(control.rest)
            }
            Statement::Control(control) => Self::Control(control),
            Statement::Command => Self::Command,
            _ => Self::Malformed,
        }
    }
}
