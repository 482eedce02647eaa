//! Gives each part of an expression its class, and says what the grammar finds wrong with them.

use std::cell::RefCell;

use smallvec::SmallVec;

use super::{Checker, Context, Stop};
use crate::syntax::expression::{self, ExpressionError, Malformed, Meaning, Term};
use crate::syntax::memo::Memo;
use crate::{
    Class, ContentFlags, Ending, Group, Part, Parts, Role, Span, SyntaxError, SyntaxErrorKind,
    TokenKind, class_of_dfn, is_output_function, with_stack,
};

thread_local! {
/// It outlasts one file, since code repeats the same rows of terms in all of them.
static MEANINGS: RefCell<Memo<Result<Meaning, Malformed>, 4096>> = RefCell::default();
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Wanted {
    Any,
    Array,
    /// An array, for a list or a block.
    Item,
}

impl<'t> Checker<'t> {
    /// `None` if the expression is empty, or has a mistake.
    pub(super) fn expression(
        &mut self,
        parts: Parts<'t>,
        wanted: Wanted,
        context: Context,
    ) -> Result<Option<Meaning>, Stop> {
        let (mut terms, mut is_well_formed) = (SmallVec::<[Term; 32]>::new(), !parts.is_empty());
        let mut previous: Option<Part> = None;
        let first_error = self.errors.len();
        for part in parts.clone() {
            self.thin_errors(first_error);
            let term = match part {
                Part::Group(group) => self.group_term(group, previous, context)?,
                // One mistake among the tokens is enough to report.
                Part::Token(token) if is_well_formed => self.token_term(token, previous, context),
                Part::Token(_) => None,
            };
            is_well_formed &= term.is_some();
            terms.extend(term);
            previous = Some(part);
        }
        if !is_well_formed {
            return Ok(None);
        }
        let codes = terms.iter().map(|term| *term as u8);
        let parsed = MEANINGS
            .with_borrow_mut(|known| known.get_or_parse::<4>(codes, || expression::parse(&terms)));
        let malformed = match parsed {
            Ok(Meaning::Function(0) | Meaning::MonadicOperator | Meaning::DyadicOperator)
                if wanted == Wanted::Item =>
            {
                let message = format!(
                    "`{}` is no array, as an item here must be: give it an argument, or make it a member of a namespace",
                    self.quote(parts.span())
                );
                self.error(SyntaxErrorKind::FunctionInList, parts.span(), message);
                return Ok(None);
            }
            Ok(Meaning::Function(start)) if wanted != Wanted::Any => {
                Malformed(ExpressionError::NoRightArgument, start, terms.len())
            }
            Ok(Meaning::MonadicOperator | Meaning::DyadicOperator) if wanted != Wanted::Any => {
                let start = terms
                    .iter()
                    .rposition(|term| *term == Term::Arrow)
                    .map_or(0, |arrow| arrow + 1);
                Malformed(ExpressionError::NoLeftOperand, start, start + 1)
            }
            Ok(meaning) => return Ok(Some(meaning)),
            Err(malformed) => malformed,
        };
        self.report_malformed(parts, malformed, context);
        Ok(None)
    }

    /// `None` if the group has an error that leaves its neighbours in doubt.
    fn group_term(
        &mut self,
        group: Group<'t>,
        previous: Option<Part>,
        context: Context,
    ) -> Result<Option<Term>, Stop> {
        if group.ending() != Ending::Closed || group.indexes_nothing(previous) {
            return Ok(None);
        }
        let role = group.role();
        let inside = |is_in_dfn, is_in_notation| Context {
            role,
            is_in_dfn,
            is_in_notation,
        };
        Ok(Some(match role {
            Role::Parenthesis => with_stack(|| self.parenthesis(group, context))?,
            Role::Index => {
                with_stack(|| self.indices(group, context))?;
                Term::Indices
            }
            Role::Dfn => {
                self.group(group, inside(true, false))?;
                match class_of_dfn(group) {
                    Class::MonadicOperator => Term::MonadicOfArray,
                    Class::DyadicOperator => Term::DyadicOfArray,
                    _ => Term::Function,
                }
            }
            Role::Tradfn | Role::File => {
                self.group(group, inside(false, false))?;
                Term::Unknown
            }
            Role::List | Role::Block | Role::Namespace => {
                // With `;` between its items, their parts make no expression.
                if !group.summary().semicolon {
                    self.group(group, inside(context.is_in_dfn, true))?;
                }
                Term::Array
            }
        }))
    }

    fn parenthesis(&mut self, group: Group<'t>, context: Context) -> Result<Term, Stop> {
        let context = Context {
            role: Role::Parenthesis,
            ..context
        };
        let meaning = match group.entry(0) {
            Some(item) if is_output_function(item.parts()) => return Ok(Term::Function),
            Some(item) => self.expression(item.parts(), Wanted::Any, context)?,
            None => None,
        };
        let has_names = group
            .content_flags()
            .any(ContentFlags::NAME | ContentFlags::SYSTEM_NAME);
        Ok(match meaning {
            // `⍎` may give a function, as in `(⍎name)¨list`.
            Some(Meaning::Array) if group.content_flags().any(ContentFlags::EXECUTE) => Term::Name,
            Some(Meaning::Array) if has_names => Term::Variable,
            Some(Meaning::Array) => Term::Array,
            Some(Meaning::Function(_)) => Term::Function,
            Some(Meaning::MonadicOperator) => Term::MonadicOfArray,
            Some(Meaning::DyadicOperator) => Term::DyadicOfArray,
            Some(Meaning::ArrayOrFunction) if !has_names => Term::Unknown,
            Some(Meaning::ArrayOrFunction) | None => Term::Name,
        })
    }

    fn indices(&mut self, group: Group<'t>, context: Context) -> Result<(), Stop> {
        let Some(mut rest) = group.entry(0).map(|item| item.parts()) else {
            return Ok(());
        };
        let first_error = self.errors.len();
        while !rest.is_empty() {
            self.thin_errors(first_error);
            let ends = |part: Part| part.kind() == Some(TokenKind::Semicolon);
            let count = rest.clone().position(ends).unwrap_or(rest.len());
            self.expression(rest.first(count), Wanted::Array, context)?;
            rest = rest.after(count + 1);
        }
        Ok(())
    }

    fn report_malformed(
        &mut self,
        parts: Parts,
        Malformed(error, start, end): Malformed,
        context: Context,
    ) {
        let span = parts.after(start).first(end - start).span();
        let it = self.quote(span.clone());
        let message = match error {
            ExpressionError::NoRightArgument if it == "," => {
                "this `,` joins nothing on its right: remove it, or add the rest on this line"
                    .into()
            }
            ExpressionError::NoRightArgument => {
                format!("`{it}` has no right argument: add one, or remove it")
            }
            ExpressionError::NoLeftOperand => {
                format!("`{it}` has no operand: write a function before it")
            }
            ExpressionError::NoRightOperand => {
                format!("`{it}` has no right operand: write one after it")
            }
            ExpressionError::ArrayOperand if it == "." => {
                "this `.` follows no namespace or function: write `,` to join".into()
            }
            ExpressionError::ArrayOperand => {
                format!("`{it}` needs a function on its left, not an array")
            }
            ExpressionError::NoMember => {
                format!("`{it}` leads to no member: write a name after the dot")
            }
            ExpressionError::NoTarget => "`←` has nothing to assign: write a name before it".into(),
            ExpressionError::NoValue => {
                "`←` has no value: write one after it, on the same line".into()
            }
            ExpressionError::NothingIndexed => {
                "these brackets have nothing to index: add `⋄` to make a matrix of one row".into()
            }
        };
        let is_spare_comma = error == ExpressionError::NoRightArgument && it == "," && start > 0;
        self.malformed(span, message, context).suggestion = is_spare_comma.then(String::new);
    }

    /// Code fails only when it runs, but a literal with a mistake has no value at all.
    pub(super) fn malformed(
        &mut self,
        span: Span,
        message: String,
        context: Context,
    ) -> &mut SyntaxError {
        let error = self.error(SyntaxErrorKind::MalformedExpression, span, message);
        error.is_warning = !context.is_in_notation;
        error
    }
}
