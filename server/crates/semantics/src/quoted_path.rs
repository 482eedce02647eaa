//! Strings that are exactly the name or the path of a function, as in `OnError←'HandleError'`.

use aplan_grammar::{Span, Token, TokenKind, is_name, is_name_char};

use crate::summary::path::{GlobalPath, PARENT_NAME, Spelling};
use crate::{Address, Model, Owner, Strength, Symbol};

/// A string that leads to a function or an operator.
pub struct QuotedPath {
    /// Each name of the path, with what it stands for. The last is the function.
    pub steps: Vec<(Span, Symbol)>,
    pub start: PathStart,
}

/// The namespace from which a quoted path leads to its function. A string is run wherever it is
/// handed to, so that need not be the namespace that it is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PathStart {
    /// The string's own namespace.
    Own,
    /// The `#` or `⎕SE` that the string starts with.
    Root,
    /// A folder or a script around the string.
    Enclosing,
    /// The only other namespace of the project that has the path.
    Elsewhere,
}

impl QuotedPath {
    /// The name that touches `offset`, and what it stands for.
    pub fn step_at(&self, offset: usize) -> Option<&(Span, Symbol)> {
        (self.steps.iter()).find(|(name, _)| (name.start..=name.end).contains(&offset))
    }
}

impl Model<'_> {
    /// The function that `string` names. `None` for any other token.
    pub fn quoted_path(&self, string: Token) -> Option<QuotedPath> {
        matches!(string.kind, TokenKind::String { .. }).then_some(())?;
        self.path_in_text(string.start + 1..string.span().end - 1)
    }

    /// The function that the path around `offset` names, if that is in a longer `string` and starts
    /// with `#` or `⎕SE`, as in `'#.App.Start 0'`.
    pub fn rooted_path_in(&self, string: Token, offset: usize) -> Option<QuotedPath> {
        let text = self.names.text(string.span());
        let (before, after) = text.split_at(offset - string.start);
        let is_in_path = |char| is_name_char(char) || ".#⎕".contains(char);
        let start = string.start + before.trim_end_matches(is_in_path).len();
        let end = string.span().end - after.trim_start_matches(is_in_path).len();
        (self.path_in_text(start..end)).filter(|path| path.start == PathStart::Root)
    }

    fn path_in_text(&self, span: Span) -> Option<QuotedPath> {
        let (offset, text) = (span.start, self.names.text(span));
        let steps = Vec::from_iter(text.split('.'));
        let (head, names) = steps.split_at(steps.iter().position(|step| is_name(step))?);
        names.iter().all(|name| is_name(name)).then_some(())?;
        let span = |name: &&str| {
            let start = offset + name.as_ptr().addr() - text.as_ptr().addr();
            start..start + name.len()
        };
        let path = |symbols: Vec<Symbol>, start| QuotedPath {
            steps: names.iter().map(span).zip(symbols).collect(),
            start,
        };
        let follow = |from, start| Some(path(self.follow_names(from, names, offset)?, start));
        let root = |owner| Address {
            owner,
            names: Vec::new(),
        };
        let written = match head {
            [] if self.is_local_at(names[0], offset) => return None,
            ["#"] => return follow(root(Owner::Root), PathStart::Root),
            [session] if session.eq_ignore_ascii_case("⎕SE") => {
                return follow(root(Owner::Session), PathStart::Root);
            }
            // Code puts the name of a namespace before it, as in `(⍕⎕THIS),'.OnClose'`.
            [""] => None,
            _ if head.iter().all(|step| *step == PARENT_NAME) => Some(head.len()),
            _ => return None,
        };
        let above = |levels| self.names.script_at(offset).up(levels);
        let depth = self.own_space(offset).path().matches('/').count();
        (written.and_then(|levels| follow(above(levels), PathStart::Own)))
            .or_else(|| (0..depth).find_map(|up| follow(above(up), PathStart::Enclosing)))
            .or_else(|| Some(path(self.only_path(names, offset)?, PathStart::Elsewhere)))
    }

    pub fn is_local_at(&self, name: &str, offset: usize) -> bool {
        let mut locals = (self.file.unit_at(offset).into_iter()).flat_map(|it| &it.facts.locals);
        locals.any(|local| *local.name == *name)
    }

    /// What each of `names` stands for, if together they certainly lead from `start` to code.
    fn follow_names(
        &self,
        mut start: Address,
        names: &[&str],
        offset: usize,
    ) -> Option<Vec<Symbol>> {
        let mut found = Vec::new();
        for name in names {
            start = start.with_name(*name);
            let path = GlobalPath::of(&start, Spelling::Dotted)?;
            found.push(self.at(offset, |origin| self.resolver.follow(origin, &path))?);
        }
        let last = found.last()?;
        let leads_to_code = last.is_certain() && self.is_code(&last.symbol);
        leads_to_code.then(|| found.into_iter().map(|it| it.symbol).collect())
    }

    /// What each of `names` stands for, if they end the path of just one function of the project.
    fn only_path(&self, names: &[&str], offset: usize) -> Option<Vec<Symbol>> {
        let ending = format!("/{}", names.join("/"));
        let name = names.last()?;
        let function = self.at(offset, |origin| {
            let mut all = (self.resolver.declared_in_project(origin, name))
                .filter(|it| it.kind().is_code() && it.strength() == Strength::Defined)
                .filter_map(|it| it.symbol())
                .filter(|it| it.path().ends_with(&ending));
            let first = all.next()?;
            all.all(|other| other == first).then_some(first)
        })?;
        let holders = function.self_and_holders();
        let mut symbols = Vec::from_iter(holders.take(names.len()));
        symbols.reverse();
        Some(symbols)
    }

    fn is_code(&self, symbol: &Symbol) -> bool {
        (self.resolver.declarations(symbol)).any(|it| it.kind().is_code())
    }
}
