//! A member can be renamed only if all that is done with its namespace is in sight.

use std::ops::ControlFlow::{Break, Continue};

use aplan_grammar::{ContentFlags, FileKind, Part, Parts, Role, TokenKind};

use super::{Renaming, Verdict, place};
use crate::navigation::link::Folders;
use crate::navigation::names::{Address, Definition, Mention, Names, Owner, Sought, Usage, until};
use crate::parts::visit_parts;

impl<'t> Renaming<'_, 't> {
    pub(super) fn check_member(&self) -> Verdict {
        let (names, name) = (self.names, self.address.name());
        let holder = self.address.parent();
        if let Some(new) = self.new {
            let taken = holder.clone().with_name(new);
            if let Some(clash) = names.uses(&taken, self.scope.clone()).first() {
                return Err(format!(
                    "`{new}` is already a member, on line {}.",
                    self.line(clash.token.start)
                ));
            }
        }
        let mentions = names.mentions(self.scope.clone(), Sought::Named(name), usize::MAX);
        if let Some(doubtful) = mentions
            .iter()
            .find(|mention| names.address(mention).is_none())
        {
            let line = self.line(doubtful.token.start);
            return Err(format!(
                "Only running the code would tell whether `{name}` on line {line} is this member."
            ));
        }
        let kind = names.analysis.tree.kind();
        if kind == FileKind::Array {
            return self.check_other_files();
        }
        if matches!(self.address.owner, Owner::Literal(_)) {
            return Err(format!(
                "This namespace is not assigned to a name, so the code that reads `{name}` is out of sight."
            ));
        }
        let roots = self.check_holders(&holder)?;
        let is_local = matches!(self.address.owner, Owner::Function(_));
        if !is_local && !kind.is_statements() {
            self.check_other_files()?;
        }
        let roots: Vec<&str> = roots.iter().map(String::as_str).collect();
        let quoted: Vec<&str> = [name]
            .into_iter()
            .chain(self.new)
            .chain(roots.iter().copied())
            .collect();
        self.check_reach(if is_local { &roots } else { &[] }, &quoted)
    }

    /// Checks that the namespace is made here and goes nowhere. Gives the variables that lead to it.
    fn check_holders(&self, holder: &Address) -> Verdict<Vec<String>> {
        let (names, name) = (self.names, self.address.name());
        let (mut roots, mut verdict) = (Vec::new(), Ok(()));
        let mut is_made_here = false;
        names.visit(self.scope.clone(), Sought::All, |mention| {
            let Some(address) = names.address(&mention) else {
                return until(false);
            };
            let held = names.through_alias(address.clone());
            let is_space = || names.definitions(&held).iter().any(|found| is_script(found));
            if !holder.starts_with(&held) || is_space() {
                return until(false);
            }
            let (own, line) = (address.name(), self.line(mention.token.start));
            if mention.is_bare() && !roots.iter().any(|root| root == own) {
                roots.push(own.to_owned());
            }
            let is_alias = held != address;
            let is_made = mention.value.clone().is_some_and(|value| is_made_in(value, names));
            is_made_here |= is_made;
            verdict = match mention.usage {
                Usage::Localised if self.is_result(&mention) => {
                    Err(format!("`{own}` is a result, so the callers may read `{name}`."))
                }
                Usage::Localised => Ok(()),
                _ if is_made && self.is_passed_on(&mention) => {
                    Err(format!("`{own}` is handed on whole on line {line}, so other code may read `{name}`."))
                }
                _ if is_made || is_alias && mention.usage == Usage::Assigned => Ok(()),
                Usage::Read if self.is_kept_in_sight(&mention) => Ok(()),
                Usage::Read => Err(format!("`{own}` is handed on whole on line {line}, so other code may read `{name}`.")),
                _ => Err(format!("On line {line} `{own}` gets a value from elsewhere, whose members would keep their names.")),
            };
            until(verdict.is_err())
        });
        verdict?;
        match is_made_here {
            true => Ok(roots),
            false => Err(format!(
                "The namespace that has `{name}` is not made in this file."
            )),
        }
    }

    fn is_result(&self, mention: &Mention) -> bool {
        let tradfn = self.names.tradfn_of(mention);
        tradfn.is_some_and(|tradfn| tradfn.header.results.contains(&mention.token))
    }

    /// Whether more is done with an assignment's value, as in `Use cfg←(a:1)` or at a dfn's end.
    fn is_passed_on(&self, mention: &Mention) -> bool {
        let is_last = mention.dfns().next().is_some_and(|dfn| {
            let last = dfn.entry(dfn.entry_count().saturating_sub(1));
            mention.is_guarded || last.is_some_and(|last| last.span() == mention.expression)
        });
        mention.usage == Usage::Assigned
            && (is_last || mention.expression.start != mention.path.start)
    }

    /// Whether a namespace is only asked for a member, shown, or given a second name.
    fn is_kept_in_sight(&self, mention: &Mention<'t>) -> bool {
        let names = self.names;
        let written = mention.path.start..mention.token.end;
        if mention.is_qualifier {
            let dot = names
                .mentions(written.end..mention.expression.end, Sought::Dot, 1)
                .pop();
            return dot.and_then(|dot| dot.next).is_some_and(|next| match next {
                Part::Token(token) => token.kind == TokenKind::Name,
                Part::Group(group) => {
                    group.role() == Role::Parenthesis
                        && !group
                            .holds()
                            .any(ContentFlags::SYSTEM_NAME | ContentFlags::DFN)
                }
            });
        }
        let is_shown = written == mention.expression && mention.function.is_none();
        let is_aliased = || {
            let first = names.mention_at(mention.expression.start)?;
            let alias = names
                .address(&first)
                .filter(|_| !self.is_passed_on(&first))?;
            let is_within = alias.owner == self.address.owner && first.value?.span() == written;
            Some(is_within && names.through_alias(alias.clone()) != alias)
        };
        is_shown || is_aliased() == Some(true)
    }

    fn check_other_files(&self) -> Verdict {
        let (own, name) = (self.names.analysis, self.address.name());
        let folders = Folders::new(own);
        for file in own.files_mentioning(&folders, name) {
            let names = Names::thorough(&file);
            let mut mentions = names.mentions(names.whole(), Sought::Named(name), usize::MAX);
            mentions.retain(|mention| {
                mention.usage != Usage::Key
                    && (!mention.is_bare() || names.address(mention).is_none())
            });
            let first = mentions.first().map(|mention| mention.token.start);
            if let Some(offset) = first.or_else(|| quotation(&names, name)) {
                let place = place(own, &file, offset);
                return Err(format!(
                    "`{name}` may be used on {place}, and a rename changes one file."
                ));
            }
        }
        Ok(())
    }
}

/// Where code has a string that is `name`, or a path that ends with it.
fn quotation(names: &Names, name: &str) -> Option<usize> {
    let tree = &names.analysis.tree;
    let root = (tree.kind() != FileKind::Array).then(|| tree.root())?;
    let found = visit_parts(root, &names.whole(), None, &mut |_, _, part| {
        let is_string = matches!(part.kind(), Some(TokenKind::String { .. }));
        let is_name = |text: &str| text.trim_matches('\'').rsplit('.').next() == Some(name);
        match is_string && is_name(&names.text(part.span())) {
            true => Break(part.span().start),
            false => Continue(()),
        }
    });
    found.break_value()
}

fn is_script(definition: &Definition) -> bool {
    use crate::SymbolKind::{Class, Namespace};
    matches!(definition.usage, Usage::Declared(Class | Namespace))
}

/// Whether every namespace that `value` is, or has as an item, is new: a literal or `⎕NS⍬`.
fn is_made_in(value: Parts, names: &Names) -> bool {
    let mut values = vec![value];
    while let Some(value) = values.pop() {
        match value.sole().and_then(Part::group) {
            Some(group) if group.role() == Role::Namespace => {}
            Some(group) if group.role().is_notation() => {
                let wanted = ContentFlags::NAME
                    | ContentFlags::SYSTEM_NAME
                    | ContentFlags::GLYPH
                    | ContentFlags::NAMESPACE;
                values.extend(group.slice().items_holding(wanted).map(|item| item.parts()));
            }
            _ => {
                let text = names
                    .reader
                    .excerpt(value.span(), 12)
                    .replace(' ', "")
                    .to_uppercase();
                if !matches!(&*text, "⎕NS⍬" | "⎕NS''") {
                    return false;
                }
            }
        }
    }
    true
}
