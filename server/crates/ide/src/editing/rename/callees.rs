//! Checks the functions that can be called while a local is in scope. Scope is dynamic, so they may
//! use the local that is being renamed.

use std::collections::HashSet;
use std::ops::ControlFlow::Continue;
use std::path::Path;
use std::sync::Arc;

use aplan_grammar::{Span, Token, TokenKind};
use aplan_semantics::{
    Base, Home, Meaning, Mention, Owner, Resolver, Sought, Strength, Symbol, Usage,
    changes_any_name, until, visit_parts, words,
};

use super::prose::reads_as_code;
use super::strings::StringScan;
use super::{FileModel, Renaming, TOO_MUCH, Verdict};
use crate::Analysis;
use crate::limits::MAX_RENAME_CALLEES;

/// Where code runs, relative to the name being renamed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Distance {
    Scope,
    SameSpace,
    OtherSpace,
}

/// A search down the call graph, from the function that has the local.
struct CalleeSearch<'r> {
    renaming: &'r Renaming<'r>,
    /// The locals that no callee may use without localising them.
    shared: &'r [&'r str],
    /// The namespace that the local's function runs in, and those that it inherits from.
    spaces: Option<Vec<Symbol>>,
    /// Whether that namespace may be `#`, as it may for a file of statements.
    may_be_root: bool,
    pending: Vec<(Arc<Path>, Span)>,
    seen: HashSet<(Arc<Path>, Span)>,
    text: StringScan<'r>,
    /// Mentions of `shared` in an unknown namespace, which may turn out to be the caller's.
    through_caller: Vec<(Analysis, Span)>,
}

impl Renaming<'_> {
    /// Checks `scope` and all that it calls for uses of the locals `shared`, and for strings that
    /// contain the words `quoted`.
    pub(super) fn check_callees(
        &self,
        code: FileModel,
        scope: Span,
        shared: &[&str],
        quoted: &[&str],
    ) -> Verdict {
        let own = code.model.file;
        let unit = own.unit_span_at(scope.start);
        let mut search = CalleeSearch {
            renaming: self,
            shared,
            spaces: space_at(code, scope.start).map(|space| code.model.resolver.ancestry(&space)),
            may_be_root: own.info.is_standalone,
            pending: Vec::new(),
            seen: unit
                .map(|span| (own.info.path.clone(), span))
                .into_iter()
                .collect(),
            text: StringScan::new(self, quoted),
            through_caller: Vec::new(),
        };
        search.read(code, &scope, Distance::Scope)?;
        while let Some((path, span)) = search.pending.pop() {
            let Some(file) = code.file.neighbour(&path) else {
                continue;
            };
            let model = file.thorough_model();
            let callee = FileModel {
                file: &file,
                model: &model,
            };
            let distance = match space_at(callee, span.start) {
                Some(space) if !search.may_be_ours(&space) => Distance::OtherSpace,
                _ => Distance::SameSpace,
            };
            search.read(callee, &span, distance)?;
            if model.names.gave_up() || search.seen.len() > MAX_RENAME_CALLEES {
                return Err(TOO_MUCH.into());
            }
        }
        for (file, span) in search
            .through_caller
            .iter()
            .filter(|_| search.text.finds_caller)
        {
            search.sees_local(file, span.clone())?;
        }
        search.text.finish();
        Ok(())
    }
}

pub(super) fn space_at(code: FileModel, offset: usize) -> Option<Symbol> {
    code.model
        .spaces(&code.names().space_at(offset)?, offset)
        .pop()
}

impl CalleeSearch<'_> {
    fn read(&mut self, code: FileModel, span: &Span, distance: Distance) -> Verdict {
        let (mut strings, mut runs_text) = (Vec::new(), false);
        let _ = visit_parts::<()>(code.file.tree.root(), span, None, &mut |_, _, part| {
            if let Some(token) = part.token().filter(|token| span.contains(&token.start)) {
                self.text.read(code.file, token, distance);
                match token.kind {
                    TokenKind::String { .. } => strings.push(token),
                    TokenKind::Glyph('⍎') => runs_text = true,
                    TokenKind::SystemName => {
                        runs_text |= changes_any_name(&code.names().text(token.span()));
                    }
                    _ => {}
                }
            }
            Continue(())
        });
        for string in strings.into_iter().filter(|_| runs_text) {
            self.follow_string(code, string);
        }
        let mut verdict = Ok(());
        code.names().visit(span.clone(), Sought::All, |mention| {
            if !matches!(mention.usage, Usage::Key | Usage::Declared(_)) {
                verdict = self.read_mention(code, &mention, distance);
            }
            until(verdict.is_err())
        });
        verdict
    }

    fn read_mention<'t>(
        &mut self,
        code: FileModel<'_, 't>,
        mention: &Mention<'t>,
        distance: Distance,
    ) -> Verdict {
        let (name, meaning) = (
            code.names().text(mention.token.span()),
            code.model.meaning(mention),
        );
        if matches!(&meaning, Meaning::Local(address) if address.is_local()) {
            return Ok(());
        }
        if self.shared.contains(&&*name) && !(distance == Distance::Scope && mention.is_bare()) {
            let address = code.names().address(mention);
            let is_in_root = address
                .as_ref()
                .is_some_and(|it| it.owner == Owner::Root && it.names.len() == 1);
            match code.model.holder(mention) {
                Some(holder) if self.may_be_ours(&holder) || is_in_root && self.may_be_root => {
                    self.sees_local(code.file, mention.token.span())?;
                }
                None if mention.path.base == Base::Unknown => {
                    self.through_caller
                        .push((code.file.clone(), mention.token.span()));
                }
                None if address.is_none() && mention.path.names.len() == 1 => {
                    self.sees_local(code.file, mention.token.span())?;
                }
                _ => {}
            }
        }
        let is_known = mention.usage.defines()
            || meaning
                .symbol()
                .is_some_and(|symbol| self.follow(code, symbol));
        if is_known || !mention.may_be_applied() {
            return Ok(());
        }
        self.text.may_become_name = true;
        let is_callers = || {
            code.model
                .binders(mention)
                .is_some_and(|all| !all.is_empty())
        };
        if mention.is_bare() && distance != Distance::OtherSpace && !is_callers() {
            let (place, renamed) = (
                self.renaming.place(code.file, mention.token.start),
                self.renaming.name,
            );
            let doubt = format!(
                "`{name}` on {place} is not defined in this project. If it is a function, it may use `{renamed}`."
            );
            self.renaming.flag(code.file, mention.token.span(), doubt);
        }
        Ok(())
    }

    /// Handles a mention that may see one of the locals by dynamic scope.
    fn sees_local(&self, file: &Analysis, span: Span) -> Verdict {
        let (renaming, name) = (self.renaming, file.tree.reader().text(span.clone()));
        let place = renaming.place(file, span.start);
        let reason =
            format!("`{name}` on {place} may see the local `{name}`, because scope is dynamic.");
        match &*name {
            name if name == renaming.name => renaming.rename_at(file, span, Some(reason)),
            name if Some(name) == renaming.new => return Err(reason),
            _ => renaming.flag(file, span, reason),
        }
        Ok(())
    }

    fn may_be_ours(&self, space: &Symbol) -> bool {
        self.spaces.as_ref().is_none_or(|ours| ours.contains(space))
    }

    /// Queues the code that defines `symbol`. False if there is none.
    fn follow(&mut self, code: FileModel, symbol: &Symbol) -> bool {
        let (resolver, homes) = (&code.model.resolver, code.model.resolver.homes(symbol));
        for unit in code_in(resolver, &homes) {
            if self.seen.insert(unit.clone()) {
                self.pending.push(unit);
            }
        }
        homes.iter().any(|home| home.is_exact)
    }

    /// Queues the functions that `string` calls if it is run, as a trap or a callback is.
    fn follow_string(&mut self, code: FileModel, string: Token) {
        let text = code.names().text(string.span());
        let named =
            words(&text).filter_map(|(_, word)| code.model.global_named(word, string.start));
        let named = Vec::from_iter(named.filter(|found| found.is_defined));
        if !named.is_empty() && reads_as_code(code, string) {
            for found in named {
                self.follow(code, &found.symbol);
            }
        }
    }
}

/// The units among `homes` that may run when their name is used.
pub(super) fn code_in(resolver: &Resolver, homes: &[Home]) -> Vec<(Arc<Path>, Span)> {
    let unit_of = |Home { declared, .. }: &Home| {
        let (unit, kind) = (declared.unit, declared.kind());
        // Any value that a statement assigns may be a function.
        let may_run =
            kind.is_code() || declared.strength() == Strength::Defined && !kind.is_space();
        let span = resolver.project.file(&unit.file.path)?.span_of(unit)?;
        (may_run && !span.is_empty()).then(|| (unit.file.path.clone(), span))
    };
    homes.iter().filter_map(unit_of).collect()
}
