//! Scope is dynamic: a function sees the local names of all that called it in its namespace. This
//! reads the code that can run while a name is in scope.

use std::collections::HashSet;
use std::ops::ControlFlow::{Break, Continue};
use std::path::PathBuf;

use aplan_grammar::{FileKind, Part, Parts, Role, Span, TokenKind};

use super::text::Text;
use super::{Renaming, Verdict, place};
use crate::navigation::link::Folders;
use crate::navigation::names::{Address, Base, Mention, Names, Owner, Sought, Usage, until};
use crate::parts::visit_parts;
use crate::{Analysis, SymbolKind};

/// The most functions that are followed.
const MAX_CALLEES: usize = 5_000;

/// Where some code is, from the name that is to change.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Distance {
    Scope,
    SameSpace,
    OtherSpace,
}

struct Reach<'r, 't> {
    renaming: &'r Renaming<'r, 't>,
    folders: Folders,
    /// No other function may use these without localising them.
    shared: &'r [&'r str],
    /// The namespace that the code in scope runs in.
    space: Option<Address>,
    pending: Vec<(Analysis, Span)>,
    seen: HashSet<(Option<PathBuf>, Span)>,
    text: Text<'r, 't>,
    /// Why one of `shared` after an unknown namespace is in the way, should that be the caller's.
    through_caller: Option<String>,
}

impl Renaming<'_, '_> {
    pub(super) fn check_reach(&self, shared: &[&str], quoted: &[&str]) -> Verdict {
        let mut reach = Reach {
            renaming: self,
            folders: Folders::new(self.names.analysis),
            shared,
            space: self.names.space_at(self.scope.start),
            pending: Vec::new(),
            seen: HashSet::new(),
            text: Text::new(self, quoted),
            through_caller: None,
        };
        reach.read(self.names, &self.scope, Distance::Scope)?;
        while let Some((file, span)) = reach.pending.pop() {
            let names = Names::thorough(&file);
            let distance = match names.space_at(span.start) {
                Some(space) if !reach.may_be_ours(&file, &space) => Distance::OtherSpace,
                _ => Distance::SameSpace,
            };
            reach.read(&names, &span, distance)?;
            if names.gave_up() || reach.seen.len() > MAX_CALLEES {
                return Err("This code calls too much to check that renaming is safe.".into());
            }
        }
        match reach.through_caller.filter(|_| reach.text.finds_caller) {
            Some(reason) => Err(reason),
            None => reach.text.verdict(),
        }
    }
}

impl Reach<'_, '_> {
    fn read(&mut self, names: &Names, span: &Span, distance: Distance) -> Verdict {
        let text = visit_parts(names.analysis.tree.root(), span, None, &mut |_, _, part| {
            let token = part.token().filter(|token| span.contains(&token.start));
            let refusal = token.and_then(|token| self.text.read(names, token, distance).err());
            refusal.map_or(Continue(()), Break)
        });
        let mut verdict = text.break_value().map_or(Ok(()), Err);
        names.visit(span.clone(), Sought::All, |mention| {
            if verdict.is_ok() && !matches!(mention.usage, Usage::Key | Usage::Declared(_)) {
                verdict = self.read_mention(names, &mention, distance);
            }
            until(verdict.is_err())
        });
        verdict
    }

    fn read_mention<'t>(
        &mut self,
        names: &Names<'t>,
        mention: &Mention<'t>,
        distance: Distance,
    ) -> Verdict {
        let (own, file) = (self.renaming.names.analysis, names.analysis);
        let (name, address) = (names.text(mention.token.span()), names.address(mention));
        if address.as_ref().is_some_and(Address::is_local) {
            return Ok(());
        }
        let here = || format!("`{name}` on {}", place(own, file, mention.token.start));
        let is_renamed = file.path == own.path && address.as_ref() == Some(&self.renaming.address);
        let is_checked = is_renamed || distance == Distance::Scope && mention.is_bare();
        if self.shared.contains(&&*name) && !is_checked {
            let reason = format!(
                "{} may see the local `{name}`, because scope is dynamic.",
                here()
            );
            match &address {
                Some(address) if self.may_be_ours(file, &address.parent()) => return Err(reason),
                None if mention.path.base == Base::Unknown => self.through_caller = Some(reason),
                None if mention.path.names.len() == 1 => return Err(reason),
                _ => {}
            }
        }
        let is_known =
            mention.usage.defines() || address.is_some_and(|address| self.follow(names, &address));
        if is_known || !is_applied(mention) {
            return Ok(());
        }
        self.text.may_become_name = true;
        if mention.is_bare() && distance != Distance::OtherSpace {
            let (here, renamed) = (here(), self.renaming.address.name());
            return Err(format!(
                "{here} is not defined in its file or folder. If it is a function, it may use `{renamed}`."
            ));
        }
        Ok(())
    }

    /// Whether `space`, as `file` names it, may be the namespace of the code in scope.
    fn may_be_ours(&self, file: &Analysis, space: &Address) -> bool {
        let (own, Some(ours)) = (self.renaming.names.analysis, &self.space) else {
            return true;
        };
        // Statements, and code that has no folder, may well run in `#`.
        let may_be_root =
            ours.names.is_empty() && (own.path.is_none() || own.tree.kind().is_statements());
        if may_be_root && space.owner == Owner::Root && space.names.is_empty() {
            return true;
        }
        let home = |file: &Analysis, space| self.folders.home(file.path.as_deref()?, space);
        match (home(file, space), home(own, ours)) {
            (Some(theirs), Some(ours)) => theirs == ours,
            _ => space == ours,
        }
    }

    /// Queues the code that defines `address`. False if none is found.
    fn follow(&mut self, names: &Names, address: &Address) -> bool {
        let is_here = self.queue(names, address);
        let Some((file, there)) = names.analysis.elsewhere(&self.folders, address) else {
            return is_here;
        };
        let is_there = self.queue(&Names::thorough(&file), &there);
        let is_whole = there.names.len() == 1;
        let may_be_dfn = matches!(file.tree.kind(), FileKind::Function | FileKind::Dyalog);
        if !is_there && is_whole && may_be_dfn {
            self.add(&file, file.tree.root().span());
        }
        is_here || is_there || is_whole
    }

    fn queue(&mut self, names: &Names, address: &Address) -> bool {
        let definitions = names.definitions(address);
        for definition in definitions.iter() {
            let is_literal = (definition.group()).is_some_and(|group| group.role().is_notation());
            let code = match definition.usage {
                Usage::Declared(SymbolKind::Function | SymbolKind::Operator) => {
                    let header = names.mention_at(definition.name.start);
                    header.and_then(|header| names.outermost_function(&header))
                }
                _ if is_literal => None,
                // Any other value may be a function.
                _ => definition.value.as_ref().map(Parts::span),
            };
            if let Some(code) = code {
                self.add(names.analysis, code);
            }
        }
        !definitions.is_empty()
    }

    fn add(&mut self, file: &Analysis, code: Span) {
        let (own, scope) = (self.renaming.names.analysis, &self.renaming.scope);
        let is_in_scope =
            file.path == own.path && scope.start <= code.start && code.end <= scope.end;
        if !is_in_scope && self.seen.insert((file.path.clone(), code.clone())) {
            self.pending.push((file.clone(), code));
        }
    }
}

/// Whether what follows the name could be its argument.
fn is_applied(mention: &Mention) -> bool {
    use TokenKind::{Doubled, Glyph, Name, Numbers, String, SystemName};
    mention.next.is_some_and(|next| match next {
        Part::Group(group) => !matches!(group.role(), Role::Index | Role::Dfn),
        Part::Token(token) => matches!(
            token.kind,
            Name | SystemName
                | Numbers { .. }
                | String { .. }
                | Doubled('#')
                | Glyph('⍺' | '⍵' | '⍬' | '#' | '¨' | '⊂' | '⍳' | '⍕' | '⍨' | '⍣')
        ),
    })
}
