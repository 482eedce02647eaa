//! Expressions: strands, functions, operators, trains and assignments.
//!
//! The productions read one [`Term`] for each part, so a group is a terminal here too. The text
//! does not tell the class of a name. A name therefore fits wherever any class would, and an
//! expression is malformed only if no choice of classes makes it right.

use chumsky::prelude::*;

use super::train::{Phrase, Sequence};

/// The class of a part, as far as the text tells it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Term {
    /// Numbers or a string.
    Constant,
    /// An array that may be a namespace, such as a literal or `#`.
    Array,
    /// An array that can be assigned, such as `⎕IO`.
    Variable,
    /// Of any class.
    Name,
    /// Of any class, but it cannot be assigned.
    Unknown,
    Function,
    Hybrid,
    /// Operators whose left operand must be a function.
    Monadic,
    Dyadic,
    /// Operators whose left operand may be an array too.
    MonadicOfArray,
    DyadicOfArray,
    Jot,
    Dot,
    Indices,
    Arrow,
}

/// What a whole expression can be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Meaning {
    Array,
    /// With the index of the term at which its last function starts.
    Function(usize),
    ArrayOrFunction,
    MonadicOperator,
    DyadicOperator,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ExpressionError {
    /// `1+`
    NoRightArgument,
    /// `x←¨y`
    NoLeftOperand,
    /// `+∘`
    NoRightOperand,
    /// `3 4¨`
    ArrayOperand,
    /// `ns.`
    NoMember,
    /// `3←4`
    NoTarget,
    /// `x←`
    NoValue,
    /// `+∘[1]`
    NothingIndexed,
}

/// A mistake, and the indices where its terms start and end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Malformed(pub ExpressionError, pub usize, pub usize);

/// `terms` must not be empty.
pub(crate) fn parse(terms: &[Term]) -> Result<Meaning, Malformed> {
    let terms = with_possible_operands(terms);
    let parsed = expression().parse(&terms).into_output();
    parsed.expect("every run of terms is an expression or has a slip")
}

/// A name after the first word may be a dyadic operator. The array after it is then its operand,
/// and no argument, so it counts as unknown.
fn with_possible_operands(terms: &[Term]) -> Vec<Term> {
    let (mut terms, mut is_first_word, mut is_operand) = (terms.to_vec(), true, false);
    for at in 1..terms.len() {
        match (terms[at - 1], terms[at]) {
            (Term::Arrow, _) => (is_first_word, is_operand) = (true, false),
            (Term::Dot, _) | (_, Term::Dot | Term::Indices) => {}
            (before, _) => {
                is_operand = !is_first_word && matches!(before, Term::Name | Term::Unknown);
                is_first_word = false;
            }
        }
        terms[at] = match terms[at] {
            Term::Variable if is_operand => Term::Name,
            Term::Constant | Term::Array if is_operand => Term::Unknown,
            term => term,
        };
    }
    terms
}

trait Production<'t, Output = ()>: Parser<'t, &'t [Term], Output> + Copy {}

impl<'t, Output, P: Parser<'t, &'t [Term], Output> + Copy> Production<'t, Output> for P {}

fn expression<'t>() -> impl Production<'t, Result<Meaning, Malformed>> {
    let phrases = phrase()
        .map_with(|phrase, parsed| (phrase, parsed.span()))
        .repeated();
    let sequence = empty()
        .to(Sequence::default())
        .foldl(phrases, Sequence::then);
    sequence
        .then(ending())
        .map(|(sequence, ending)| match ending {
            None => sequence.meaning(),
            Some((Some(operator), _)) if sequence.last.is_none_or(Phrase::is_assignment) => {
                Ok(operator)
            }
            Some((_, Malformed(ExpressionError::NoLeftOperand, start, end))) => {
                let error = match sequence.last {
                    Some(Phrase::Strand) => ExpressionError::ArrayOperand,
                    Some(Phrase::Function | Phrase::Name | Phrase::OfNames) => {
                        ExpressionError::NoRightOperand
                    }
                    _ => ExpressionError::NoLeftOperand,
                };
                Err(Malformed(error, start, end))
            }
            Some((_, malformed)) => Err(malformed),
        })
}

/// What no phrase could take: nothing, or else a mistake, unless it is an operator on its own.
fn ending<'t>() -> impl Production<'t, Option<(Option<Meaning>, Malformed)>> {
    let error = choice((
        monadic().or(dyadic()).to(ExpressionError::NoLeftOperand),
        one_of([Term::Arrow]).to(ExpressionError::NoTarget),
        one_of([Term::Indices]).to(ExpressionError::NothingIndexed),
        qualifier().then(qualifiers()).to(ExpressionError::NoMember),
        any().to(ExpressionError::NoRightOperand),
    ));
    let error = error.map_with(|error, parsed| {
        let span: SimpleSpan = parsed.span();
        Malformed(error, span.start, span.end)
    });
    let operator = operator().then_ignore(end()).rewind().or_not();
    operator.then(error).then_ignore(any().repeated()).or_not()
}

/// `¨`, `⍤` or `⍤1`, to be named or put in parentheses.
fn operator<'t>() -> impl Production<'t, Meaning> {
    let dyadic = dyadic().and_is(one_of([Term::Dot]).not());
    choice((
        (dyadic.then(operand()).then(name().or(strand()).repeated())).to(Meaning::MonadicOperator),
        dyadic.to(Meaning::DyadicOperator),
        monadic().to(Meaning::MonadicOperator),
    ))
}

fn phrase<'t>() -> impl Production<'t, Phrase> {
    let function = function()
        .to_slice()
        .map(|terms: &[Term]| match has_name(terms) {
            true => Phrase::OfNames,
            false => Phrase::Function,
        });
    choice((
        assignment(),
        function,
        name().to(Phrase::Name),
        strand().to(Phrase::Strand),
    ))
}

/// `x←`, `x[i]←`, `x+←`, `x∘←` or `(2↑x)←`, and the `g←` of `f⍣g←`.
fn assignment<'t>() -> impl Production<'t, Phrase> {
    let arrow = one_of([Term::Arrow]);
    let modifier = function().or(name()).or(one_of([Term::Jot]).ignored());
    let assigned_operand = function()
        .to_slice()
        .filter(|terms: &&[Term]| terms.ends_with(&[Term::Name]));
    choice((
        target().then(arrow).map(|(is_indexed, _)| is_indexed),
        (target().ignore_then(modifier.to_slice()).then_ignore(arrow))
            .map(|modifier: &[Term]| !has_name(modifier) && modifier != [Term::Jot]),
        assigned_operand.then(arrow).to(false),
    ))
    .map(|takes_array| Phrase::Assignment { takes_array })
}

/// The target of an assignment. Gives whether it is indexed.
fn target<'t>() -> impl Production<'t, bool> {
    let assignable = qualified([Term::Name, Term::Variable]);
    assignable
        .ignore_then(indices().count())
        .map(|count| count > 0)
}

/// A function, but not a name alone, since that may be an array too.
fn function<'t>() -> impl Production<'t> {
    let takes_array = qualified([Term::MonadicOfArray, Term::DyadicOfArray, Term::Jot]);
    let first = choice((
        primitive().or(outer_product()),
        name().then_ignore(operation().rewind()),
        strand().then_ignore(takes_array.and_is(operation()).rewind()),
    ));
    first.then_ignore(operation().repeated())
}

/// What makes a new function of the operand on its left. Indices are an axis here.
fn operation<'t>() -> impl Production<'t> {
    choice((
        monadic(),
        one_of([Term::Hybrid, Term::Indices]).ignored(),
        dyadic().ignore_then(operand()),
    ))
}

/// A name after an array operand is no argument: the two would be one strand.
fn operand<'t>() -> impl Production<'t> {
    choice((
        primitive(),
        outer_product(),
        name(),
        strand().then_ignore(name().or_not()),
    ))
}

fn outer_product<'t>() -> impl Production<'t> {
    let jot_dot = qualified([Term::Jot]).then(one_of([Term::Dot]));
    jot_dot
        .repeated()
        .at_least(1)
        .ignore_then(primitive().or(name()))
}

fn strand<'t>() -> impl Production<'t> {
    let array = qualified([Term::Constant, Term::Array, Term::Variable]);
    let modifier =
        choice((primitive(), monadic(), dyadic(), qualified([Term::Jot]))).then(indices());
    let is_assigned = group((target(), modifier.repeated(), one_of([Term::Arrow])));
    (array.and_is(is_assigned.not()).then(indices()))
        .repeated()
        .at_least(1)
}

fn name<'t>() -> impl Production<'t> {
    qualified([Term::Name, Term::Unknown]).then_ignore(indices())
}

fn primitive<'t>() -> impl Production<'t> {
    qualified([Term::Function, Term::Hybrid])
}

fn monadic<'t>() -> impl Production<'t> {
    qualified([Term::Monadic, Term::MonadicOfArray])
}

fn dyadic<'t>() -> impl Production<'t> {
    let jot = qualified([Term::Jot]).then_ignore(one_of([Term::Dot]).not());
    qualified([Term::Dyadic, Term::DyadicOfArray, Term::Dot]).or(jot)
}

/// One of `terms`, perhaps in a namespace: `ns[1].inner.⎕NL`.
fn qualified<'t, const N: usize>(terms: [Term; N]) -> impl Production<'t> {
    qualifiers().then_ignore(one_of(terms))
}

fn qualifiers<'t>() -> impl Production<'t> {
    qualifier().repeated()
}

fn qualifier<'t>() -> impl Production<'t> {
    let reference = one_of([Term::Array, Term::Variable, Term::Name, Term::Unknown]);
    group((reference, indices(), one_of([Term::Dot]))).ignored()
}

fn indices<'t>() -> impl Production<'t> + IterParser<'t, &'t [Term], Term> {
    one_of([Term::Indices]).repeated()
}

fn has_name(terms: &[Term]) -> bool {
    terms
        .iter()
        .any(|term| matches!(term, Term::Name | Term::Unknown))
}
