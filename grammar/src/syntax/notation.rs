//! The items of array notation.
//!
//! Brackets are paired first, so a nested group is a single terminal here, and the parser needs
//! neither recursion nor recovery: each way of going wrong is a production of its own.

use chumsky::prelude::*;

use super::memo::Memo;

/// What an item would be inside parentheses. Elsewhere its colons are labels, guards or
/// control words, and the form means nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Empty,
    /// An expression without a colon.
    Value,
    /// `name:value`
    Member,
    Malformed(MemberError),
}

/// Why an item with a colon is no member.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberError {
    /// `:1`
    MissingName,
    /// `a:`
    MissingValue,
    /// `'a':1`
    InvalidName,
    /// `a:1 b:2`
    ExtraColon,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Terminal {
    Name,
    /// Any other token of an expression, or a whole group.
    Term,
    Colon,
}

/// The forms of items. A group of them is a list, a block or a namespace.
#[derive(Default)]
pub(crate) struct Forms(Memo<Form>);

impl Forms {
    #[inline]
    pub fn of(&mut self, terminals: &[Terminal]) -> Form {
        let codes = terminals.iter().map(|terminal| *terminal as u8);
        self.0.get_or_parse::<2>(codes, || parsed(terminals))
    }
}

#[inline(never)]
fn parsed(terminals: &[Terminal]) -> Form {
    let form = item().parse(terminals).into_output();
    form.expect("every run of terminals has a form")
}

fn item<'t>() -> impl Parser<'t, &'t [Terminal], Form> {
    choice((
        member().then(end()).to(Form::Member),
        value().then(end()).to(Form::Value),
        end().to(Form::Empty),
        member_error()
            .then_ignore(any().repeated())
            .map(Form::Malformed),
    ))
}

fn member<'t>() -> impl Parser<'t, &'t [Terminal], ()> {
    just([Terminal::Name, Terminal::Colon]).ignore_then(value())
}

/// Whether its terms make an expression is for [`expression`](super::expression) to say.
fn value<'t>() -> impl Parser<'t, &'t [Terminal], ()> {
    one_of([Terminal::Name, Terminal::Term])
        .repeated()
        .at_least(1)
}

fn member_error<'t>() -> impl Parser<'t, &'t [Terminal], MemberError> {
    let named = just([Terminal::Name, Terminal::Colon]);
    choice((
        named.then(end()).to(MemberError::MissingValue),
        named.to(MemberError::ExtraColon),
        value().to(MemberError::InvalidName),
        empty().to(MemberError::MissingName),
    ))
}
