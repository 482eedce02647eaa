//! The header of a tradfn, and its lines of locals.

use chumsky::prelude::*;

use super::terminals::{Production, any_name, glyph, name, rest, token};
use crate::{Bracket, Ending, Part, Token, TokenKind};

/// The names in a tradfn's header.
#[derive(Clone, Debug)]
pub struct Header {
    pub name: Token,
    pub results: Vec<Token>,
    pub arguments: Vec<Token>,
    pub operands: Vec<Token>,
    /// Those after a `;`, system names too. A [`Tradfn`](crate::Tradfn) adds its lines of locals.
    pub locals: Vec<Token>,
    /// `{r}←`
    pub is_shy: bool,
    /// `{x} F y`
    pub is_left_optional: bool,
}

impl Header {
    /// The names of the left argument, and those of the right.
    pub fn left_and_right(&self) -> (&[Token], &[Token]) {
        let is_left = |argument: &Token| argument.start < self.name.start;
        (self.arguments).split_at(self.arguments.partition_point(is_left))
    }
}

/// The header that `parts` start with, and the parts that do not belong to it.
pub(crate) fn parse<'p, 't>(parts: &'p [Part<'t>]) -> Option<(Header, &'p [Part<'t>])> {
    header().then(rest()).parse(parts).into_output()
}

/// The names of `;a;b`, and the parts after them.
pub(crate) fn parse_locals<'p, 't>(parts: &'p [Part<'t>]) -> (Vec<Token>, &'p [Part<'t>]) {
    (locals().then(rest()).parse(parts).into_output()).unwrap_or((Vec::new(), parts))
}

fn header<'p, 't: 'p>() -> impl Production<'p, 't, Header> {
    let dyadic = group((left_argument(), callee(), names()));
    let call = choice((
        dyadic.map(|((left, is_optional), callee, right)| {
            (callee, [left, right].concat(), is_optional)
        }),
        (callee().then(names())).map(|(callee, right)| (callee, right, false)),
        name().map(|name| ((name, Vec::new()), Vec::new(), false)),
    ));
    group((result().or_not(), call, locals())).map(
        |(results, ((name, operands), arguments, is_left_optional), locals)| Header {
            name,
            is_shy: results.as_ref().is_some_and(|(_, is_shy)| *is_shy),
            is_left_optional,
            results: results.unwrap_or_default().0,
            arguments,
            operands,
            locals,
        },
    )
}

fn result<'p, 't: 'p>() -> impl Production<'p, 't, (Vec<Token>, bool)> {
    let shy = inside(Bracket::Curly, |parts| {
        let list = name().repeated().at_least(1).collect();
        list.or(names()).parse(parts).into_output()
    });
    names_or(shy).then_ignore(glyph('←'))
}

fn left_argument<'p, 't: 'p>() -> impl Production<'p, 't, (Vec<Token>, bool)> {
    let optional = inside(Bracket::Curly, |parts| names().parse(parts).into_output());
    names_or(optional)
}

/// The names, and whether they are in braces.
fn names_or<'p, 't: 'p>(
    in_braces: impl Production<'p, 't, Vec<Token>>,
) -> impl Production<'p, 't, (Vec<Token>, bool)> {
    (names().map(|names| (names, false))).or(in_braces.map(|names| (names, true)))
}

/// The name of the function or operator, and those of its operands.
fn callee<'p, 't: 'p>() -> impl Production<'p, 't, (Token, Vec<Token>)> {
    let operator = inside(Bracket::Round, |parts| {
        let operator = group((name(), name(), name().or_not()));
        let (left, name, right) = operator.parse(parts).into_output()?;
        Some((name, [left].into_iter().chain(right).collect()))
    });
    name().map(|name| (name, Vec::new())).or(operator)
}

/// `a` or `(a b)`
fn names<'p, 't: 'p>() -> impl Production<'p, 't, Vec<Token>> {
    let list = inside(Bracket::Round, |parts| {
        let names = any_name().repeated().at_least(1).collect();
        names.parse(parts).into_output()
    });
    any_name().map(|name| vec![name]).or(list)
}

fn locals<'p, 't: 'p>() -> impl Production<'p, 't, Vec<Token>> {
    let semicolon = token(TokenKind::Semicolon);
    semicolon.ignore_then(any_name()).repeated().collect()
}

/// A closed group of one item, whose parts `parse` accepts.
fn inside<'p, 't: 'p, T>(
    bracket: Bracket,
    parse: fn(&[Part<'t>]) -> Option<T>,
) -> impl Production<'p, 't, T> {
    any().try_map(move |part: Part<'t>, _| {
        let group = part.group().filter(|group| {
            group.bracket() == Some(bracket)
                && group.ending() == Ending::Closed
                && group.items().nth(1).is_none()
        });
        let item = group.and_then(|group| group.entry(0));
        (item.and_then(|item| parse(&Vec::from_iter(item.parts())))).ok_or_else(EmptyErr::default)
    })
}
