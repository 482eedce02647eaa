//! What a definition tells the code that uses its name: its class, and how it may be called.

use aplan_grammar::{
    Class, Expression, Group, Header, Part, Parts, Reader, Role, Shape, TokenKind, Tradfn,
    class_of_dfn, is_code, is_name_list,
};

use super::{Action, Body};
use crate::limits::MAX_LEADING_STATEMENTS;
use crate::{class_of_value, simple_assignment, until, visit_parts};

/// The default knows nothing.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Signature {
    /// A niladic function binds as its result, since naming it calls it.
    pub class: Option<Class>,
    pub is_niladic: bool,
    pub left: LeftArgument,
    pub gives_no_result: bool,
    /// The number of names that the right argument is always split into, as by `(a b)←⍵`.
    pub right_items: Option<u8>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum LeftArgument {
    Refused,
    #[default]
    Optional,
    Required,
}

/// One fact of a [`Signature`]. The index has a key for each, by the function's name.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SignatureFact {
    /// It is a function or an operator, even a niladic one.
    IsCode,
    Class(Class),
    Left(LeftArgument),
    GivesNoResult,
    IsNiladicWithoutResult,
    SplitsRight,
    SplitsRightInto(u8),
}

impl Signature {
    /// The facts that tell it from a variable, and from a function that takes any arguments.
    pub fn facts(self) -> impl Iterator<Item = SignatureFact> {
        use SignatureFact::*;
        let is_code = is_code(self.class);
        let facts = [
            (is_code || self.is_niladic).then_some(IsCode),
            self.class.filter(|_| is_code).map(Class),
            (is_code && self.left != LeftArgument::Optional).then_some(Left(self.left)),
            self.gives_no_result.then_some(if self.is_niladic {
                IsNiladicWithoutResult
            } else {
                GivesNoResult
            }),
            self.right_items.map(|_| SplitsRight),
            self.right_items.map(SplitsRightInto),
        ];
        facts.into_iter().flatten()
    }

    pub fn of_class(class: Option<Class>) -> Self {
        Self {
            class,
            ..Self::default()
        }
    }

    pub fn of_header(header: &Header) -> Self {
        let (left, right) = header.left_and_right();
        Self {
            class: Some(match header.operands.len() {
                0 if right.is_empty() => Class::Array,
                0 => Class::Function,
                1 => Class::MonadicOperator,
                _ => Class::DyadicOperator,
            }),
            is_niladic: right.is_empty(),
            left: match left {
                [] => LeftArgument::Refused,
                _ if header.is_left_optional => LeftArgument::Optional,
                _ => LeftArgument::Required,
            },
            gives_no_result: header.results.is_empty(),
            right_items: count(right.len()),
        }
    }

    pub fn of_tradfn(tradfn: &Tradfn, reader: &Reader) -> Self {
        let mut signature = Self::of_header(&tradfn.header);
        if signature.is_niladic && returns_function(tradfn, reader) {
            signature.class = None;
        }
        if let [argument] = tradfn.header.left_and_right().1 {
            let items = tradfn.lines().filter(|item| !item.parts().is_empty());
            let items = items.take(MAX_LEADING_STATEMENTS);
            let name = reader.text(argument.span());
            let is_argument = |part: Part| {
                part.kind() == Some(TokenKind::Name) && reader.text(part.span()) == name
            };
            signature.right_items =
                split_count(&Body::of_statements(items, reader), is_argument, reader);
        }
        signature
    }

    /// The signature of a name that is assigned `value`, as far as the text tells.
    pub fn of_value(value: &Parts, reader: &Reader) -> Self {
        match value.sole().and_then(Part::group) {
            Some(dfn) if dfn.role() == Role::Dfn => Self::of_dfn(dfn, reader),
            _ => Self::of_class(class_of_value(value, reader)),
        }
    }

    pub fn of_dfn(dfn: Group, reader: &Reader) -> Self {
        let line = |item| super::Line {
            item,
            label: None,
            action: Action::in_dfn(item),
        };
        let lines = dfn
            .entries()
            .take(MAX_LEADING_STATEMENTS)
            .map(line)
            .collect();
        let start = Body {
            lines,
            dfn: Some(dfn),
        };
        Self {
            left: if needs_left(&start) {
                LeftArgument::Required
            } else {
                LeftArgument::Optional
            },
            right_items: split_count(&start, |part| part.is('⍵'), reader),
            ..Self::of_class(Some(class_of_dfn(dfn)))
        }
    }
}

/// A tradfn may give a function as its result, as with `r←+/`. A niladic one then binds as that.
fn returns_function(tradfn: &Tradfn, reader: &Reader) -> bool {
    let [result] = tradfn.header.results[..] else {
        return false;
    };
    let mut assignments = tradfn
        .lines()
        .filter_map(|item| simple_assignment(item.labelled().1));
    assignments.any(|(target, value)| {
        reader.text(target.span()) == reader.text(result.span())
            && is_code(class_of_value(&value, reader))
    })
}

fn count(names: usize) -> Option<u8> {
    u8::try_from(names).ok().filter(|count| *count > 1)
}

/// Whether every call of the dfn reads `⍺` before it gives that a default or can return.
fn needs_left(dfn: &Body) -> bool {
    for line in &dfn.lines {
        match &line.action {
            Action::Evaluate(parts) if reads_left(parts) => return true,
            Action::Evaluate(_) => {}
            Action::Guard { condition, .. } => return reads_left(condition),
            _ => return false,
        }
    }
    false
}

fn reads_left(parts: &Parts) -> bool {
    let mut pending = Vec::from_iter(parts.clone());
    while let Some(part) = pending.pop() {
        match part {
            Part::Group(group) if matches!(group.role(), Role::Parenthesis | Role::Index) => {
                pending.extend(group.items().flat_map(|item| item.parts()));
            }
            _ if part.is('⍺') => return true,
            _ => {}
        }
    }
    false
}

/// The number of names in a statement `(a b)←argument` that every call runs before it does
/// anything else with the argument.
fn split_count(start: &Body, is_argument: impl Fn(Part) -> bool, reader: &Reader) -> Option<u8> {
    for line in &start.lines {
        let parts = match &line.action {
            Action::Evaluate(parts) if line.label.is_none() => parts,
            Action::DefaultLeft(_) => continue,
            Action::Control(control)
                if crate::Flow::after(control.keyword) == crate::Flow::Declaration
                    && control.keyword != aplan_grammar::Keyword::Return =>
            {
                continue;
            }
            _ => return None,
        };
        let mentions = |part: Part| match part {
            Part::Group(group) => visit_parts(group, &group.span(), None, &mut |_, _, part| {
                until(is_argument(part))
            })
            .is_break(),
            token => is_argument(token),
        };
        if !parts.clone().any(mentions) {
            continue;
        }
        let expression = Expression::bind(parts.clone(), start.dfn.is_some(), reader);
        let (target, value) = expression.root().plain_assignment()?;
        // Outside a dfn, the first of `a b←x` may be a function.
        let is_list = start.dfn.is_some() && matches!(target.shape(), Shape::Strand(_))
            || target.word().is_some_and(is_name_list);
        return match target.without_parentheses().shape() {
            Shape::Strand(names) | Shape::Unbound(names)
                if is_list && value.word().is_some_and(&is_argument) =>
            {
                count(names.len())
            }
            _ => None,
        };
    }
    None
}

/// What several definitions of one name have in common. One of unknown class is assumed to agree
/// with the others on the class, since a variable cannot become a function.
pub(crate) fn agreed(mut signatures: impl Iterator<Item = Signature>) -> Signature {
    let mut all = signatures.next().unwrap_or_default();
    for next in signatures {
        all = match (all.class, next.class) {
            _ if all == next => all,
            (Some(one), Some(other)) if one != other => return Signature::default(),
            (one, other) => Signature::of_class(one.or(other)),
        };
    }
    all
}
