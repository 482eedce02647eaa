//! The statements of files and tradfns, and the clauses of dfns.

use super::expression::Wanted;
use super::{Checker, Context, Stop, nearest, spelling_advice};
use crate::ast::block_marker::BlockMarker;
use crate::language::other_apls::is_foreign_control_word;
use crate::syntax::{control, header};
use crate::{
    Arguments, Clause, ContentFlags, Control, Item, KEYWORDS, Keyword, Part, Parts, Span,
    Statement, StructureKind, SyntaxErrorKind, TokenKind, is_deliberate_stop,
};

impl<'t> Checker<'t> {
    pub(super) fn statement(
        &mut self,
        item: Item<'t>,
        context: Context,
        markers: &mut Vec<BlockMarker>,
    ) -> Result<(), Stop> {
        let statement = Statement::of(item, &self.reader);
        markers.extend(BlockMarker::of(item, &statement, &self.reader));
        match statement {
            Statement::Empty | Statement::Del | Statement::Command => {}
            Statement::Header(parts) if is_named_dfn(&parts) => self.code(parts, context)?,
            Statement::Header(parts) => self.header(parts),
            Statement::Locals(parts) => {
                let parts = Vec::from_iter(parts);
                let (locals, rest) = header::parse_locals(&parts);
                self.locals(&locals, rest);
            }
            Statement::Control(control) => self.control(&control, context)?,
            Statement::UnknownWord(span) => self.unknown_word(span),
            Statement::Code(parts) if parts.clone().next().is_some_and(|first| first.is('→')) => {
                self.expression(parts.after(1), Wanted::Array, context)?;
            }
            Statement::Code(parts) => self.code(parts, context)?,
        }
        Ok(())
    }

    pub(super) fn clause(&mut self, item: Item<'t>, context: Context) -> Result<(), Stop> {
        let (all, parts) = (item.parts(), Vec::from_iter(item.parts()));
        let result = match Clause::of(&parts) {
            Clause::Expression(result) => result,
            Clause::Guard([], _) | Clause::ErrorGuard([], _) => {
                match Control::of(item, &self.reader) {
                    Some(Control { keyword, word, .. }) => {
                        let message = format!(
                            "`{keyword}` cannot stand in a dfn: use a guard, as in `condition:result`"
                        );
                        self.error(SyntaxErrorKind::MisplacedControlWord, word, message);
                    }
                    None => {
                        let message = "this guard has no condition: write one before `:`";
                        self.malformed(parts[0].span(), message.into(), context);
                    }
                }
                return Ok(());
            }
            Clause::Guard(condition, result) | Clause::ErrorGuard(condition, result) => {
                self.expression(all.first(condition.len()), Wanted::Array, context)?;
                result
            }
        };
        match result {
            [abort] if abort.is('→') => Ok(()),
            _ => self.code(all.after(parts.len() - result.len()), context),
        }
    }

    fn code(&mut self, parts: Parts<'t>, context: Context) -> Result<(), Stop> {
        if !is_deliberate_stop(parts.clone()) {
            self.expression(parts, Wanted::Any, context)?;
        }
        Ok(())
    }

    pub(super) fn header(&mut self, parts: Parts<'t>) {
        if parts.content_flags().any(ContentFlags::PARSE_ERROR) {
            return;
        }
        let (span, parts) = (parts.span(), Vec::from_iter(parts));
        match header::parse(&parts) {
            Some((header, rest)) => self.locals(&header.locals, rest),
            None => {
                let message = "this is no header: write it as `r←x Name y;local`, with only the parts that it needs";
                self.error(SyntaxErrorKind::MalformedHeader, span, message);
            }
        }
    }

    /// `rest` is what follows the last local, or else the arguments.
    fn locals(&mut self, locals: &[crate::Token], rest: &[Part]) {
        let first_error = self.errors.len();
        for local in locals
            .iter()
            .filter(|local| local.kind == TokenKind::SystemName)
        {
            self.system_name(local.span());
            self.thin_errors(first_error);
        }
        let Some(first) = rest.first() else {
            return;
        };
        let it = self.quote(first.span());
        let (message, suggestion) = match first.kind() {
            Some(TokenKind::Semicolon) => {
                let is_spare = rest.get(1).is_none_or(|next| next.kind() == first.kind());
                (
                    "this `;` names no local: write a name after it, or remove it".into(),
                    is_spare.then(String::new),
                )
            }
            Some(TokenKind::Name | TokenKind::SystemName) => (
                format!("`{it}` is one name too many for a header: write `;` before a local"),
                Some(format!(";{}", self.reader.text(first.span()))),
            ),
            Some(TokenKind::Glyph(',') | TokenKind::Colon) if !locals.is_empty() => (
                format!("`{it}` cannot separate locals: write `;`"),
                Some(";".into()),
            ),
            _ => (
                format!("`{it}` cannot stand here in a header: write it as `r←x Name y;local`"),
                None,
            ),
        };
        self.error(SyntaxErrorKind::MalformedHeader, first.span(), message)
            .suggestion = suggestion;
    }

    fn control(&mut self, control: &Control<'t>, context: Context) -> Result<(), Stop> {
        let (keyword, parts) = (control.keyword, Vec::from_iter(control.rest.clone()));
        let reader = self.reader.clone();
        let span = match control::arguments(keyword, &parts, &reader) {
            // Dyalog loads such a function, and real ones have it in branches that never run.
            Some((Arguments { code: Some([]), .. }, [])) => {
                let message = format!("`{keyword}` needs an expression after it, on the same line");
                self.malformed(control.word.clone(), message, context);
                return Ok(());
            }
            Some((arguments, [])) => {
                let count = arguments.code.map_or(0, <[Part]>::len);
                let code = control.rest.after(parts.len() - count);
                return self.expression(code, Wanted::Array, context).map(drop);
            }
            _ if control.rest.content_flags().any(ContentFlags::PARSE_ERROR) => return Ok(()),
            Some((_, rest)) => control.rest.after(parts.len() - rest.len()).span(),
            None => control.word.clone(),
        };
        let message = format!("`{keyword}` {}", expectation(keyword));
        // Working programs have code after `:Repeat`, although Dyalog's reference allows none.
        let may_be_accepted = keyword == Keyword::Opens(StructureKind::Repeat);
        self.error(SyntaxErrorKind::MalformedControlWord, span, message)
            .is_warning = may_be_accepted;
        Ok(())
    }

    fn unknown_word(&mut self, span: Span) {
        let text = self.reader.text(span.clone());
        let word = text.trim_start_matches([':', ' ', '\t']);
        let is_foreign = is_foreign_control_word(word);
        let meant = nearest(word, KEYWORDS.iter().map(|known| known.0)).filter(|_| !is_foreign);
        let meant = meant.map(|name| format!(":{name}"));
        let advice = spelling_advice(meant.as_deref(), is_foreign);
        let message = format!(
            "no statement starts with `{}`: {advice}",
            self.quote(span.clone())
        );
        self.error(SyntaxErrorKind::UnknownControlWord, span, message)
            .suggestion = meant;
    }
}

fn expectation(keyword: Keyword) -> &'static str {
    use {Keyword::*, StructureKind::*};
    match keyword {
        Opens(For) => "takes names and an array: write `:For name :In array`",
        Opens(Namespace | Interface) => "takes one name, without dots or quotes",
        Opens(Class) => {
            "takes a name, then perhaps a base and interfaces: write `:Class Name : Base, Interface`"
        }
        Opens(Property) => {
            "takes names with commas between, perhaps after `Simple`, `Numbered`, `Keyed` or `Default`"
        }
        Field => {
            "takes one name: write `:Field Public Shared name←value`, with only the parts that it needs"
        }
        Access => {
            "takes `Public`, `Private`, `Instance`, `Shared`, `Override`, `Overridable` or `WebMethod`"
        }
        Implements => {
            "takes `Constructor`, `Destructor`, `Method Interface.Name` or `Trigger name`"
        }
        Include => "takes the name of one namespace",
        _ => "takes nothing after it: put `⋄` before another statement",
    }
}

/// `name←{…}`, which a script may put between `∇`s.
pub(super) fn is_named_dfn(parts: &Parts) -> bool {
    let mut parts = parts.clone();
    parts.nth(1).is_some_and(|arrow| arrow.is('←'))
        && parts
            .sole()
            .and_then(Part::group)
            .is_some_and(|group| group.role() == crate::Role::Dfn)
}
