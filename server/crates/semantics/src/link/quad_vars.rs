//! `quadVars.apln`, a script that sets the system variables of the namespace that it is in.

use aplan_grammar::{Control, Item, Keyword, Part, Reader, Role, TokenKind, Tradfn, Tree};

use crate::SystemVariable;
use crate::limits::MAX_QUAD_VARS_DEPTH;

/// One system variable that a script assigns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SystemAssignment {
    pub variable: SystemVariable,
    /// True for `##.⎕IO`, and false for the script's own `⎕IO`, which a later value may read.
    pub is_in_parent: bool,
    /// An expression that gives the value.
    pub value: String,
}

/// What the script assigns when it is fixed, in order. It reads chains, lists and parentheses:
/// `##.⎕IO←##.⎕ML←0`, `##.(⎕IO ⎕ML)←0 1`, `(##.⎕IO ##.⎕ML)←0 1` and `##.(⎕IO←0)`.
pub fn quad_vars(tree: &Tree) -> Vec<SystemAssignment> {
    let mut script = Script {
        reader: tree.reader(),
        found: Vec::new(),
    };
    let (mut function_end, mut open_scripts) = (0, 0);
    for item in tree.root().entries() {
        if item.span().start < function_end {
            continue;
        }
        let keyword = Control::of(item, &script.reader).map(|control| control.keyword);
        match (Tradfn::starting_at(tree, tree.root(), item), keyword) {
            (Some(function), _) => function_end = function.span.end,
            (_, Some(Keyword::Opens(kind))) if kind.is_space() => open_scripts += 1,
            (_, Some(Keyword::Ends(Some(kind)))) if kind.is_space() => open_scripts -= 1,
            (_, None) if open_scripts == 1 => script.statement(item, Scope::default()),
            _ => {}
        }
    }
    script.found
}

struct Script<'t> {
    reader: Reader<'t>,
    found: Vec<SystemAssignment>,
}

#[derive(Clone, Copy, Default)]
struct Scope {
    /// How many `##.` lead here from the script.
    levels_up: usize,
    /// How many parentheses are open.
    depth: usize,
}

/// What stands on the left of `←`. It has no variable if it is any other name.
type Target = (Option<SystemVariable>, Scope);

impl Script<'_> {
    fn statement(&mut self, item: Item, scope: Scope) {
        let parts = Vec::from_iter(item.parts());
        let mut sides = parts.rsplit(|part| part.is('←'));
        let Some(value @ [first, ..]) = sides.next() else {
            return;
        };
        if let Some((inner, scope)) = self.parenthesised(value, scope) {
            inner.for_each(|item| self.statement(item, scope));
        }
        let value = self.reader.text(first.span().start..item.span().end);
        for side in sides {
            let Some(targets) = self.targets(side, scope) else {
                break;
            };
            let count = targets.len();
            for (index, (variable, scope)) in targets.into_iter().enumerate() {
                let variable = variable.filter(|_| scope.levels_up < 2);
                self.found.extend(variable.map(|variable| SystemAssignment {
                    variable,
                    is_in_parent: scope.levels_up == 1,
                    // `⊢¨` extends a single value and refuses a wrong length, as `←` does.
                    value: format!("⍬⍴{index}↓({count}⍴0)⊢¨{value}"),
                }));
            }
        }
    }

    /// `None` unless `parts` are only names.
    fn targets(&self, mut parts: &[Part], scope: Scope) -> Option<Vec<Target>> {
        let mut targets = Vec::new();
        while !parts.is_empty() {
            let (scope, rest) = self.after_path(parts, scope);
            let (first, rest) = rest.split_first()?;
            match first.kind() {
                Some(TokenKind::Name | TokenKind::SystemName) => {
                    let name = self.reader.text(first.span());
                    targets.push((SystemVariable::named(&name), scope));
                }
                _ => {
                    let (mut inner, scope) = self.parenthesised(&[*first], scope)?;
                    targets.extend(self.targets(&Vec::from_iter(inner.next()?.parts()), scope)?);
                }
            }
            parts = rest;
        }
        Some(targets)
    }

    /// The statements in `(…)` or `##.(…)`, and where they run.
    fn parenthesised<'t>(
        &self,
        parts: &[Part<'t>],
        scope: Scope,
    ) -> Option<(impl Iterator<Item = Item<'t>> + use<'t>, Scope)> {
        let (scope, [Part::Group(group)]) = self.after_path(parts, scope) else {
            return None;
        };
        let depth = scope.depth + 1;
        (matches!(group.role(), Role::Parenthesis | Role::List) && depth <= MAX_QUAD_VARS_DEPTH)
            .then(|| (group.entries(), Scope { depth, ..scope }))
    }

    /// Follows each `##.` and `⎕THIS.` at the start of `parts`.
    fn after_path<'p, 't>(
        &self,
        mut parts: &'p [Part<'t>],
        mut scope: Scope,
    ) -> (Scope, &'p [Part<'t>]) {
        while let [Part::Token(space), dot, rest @ ..] = parts
            && dot.is('.')
        {
            match &*self.reader.text(space.span()).to_ascii_uppercase() {
                "##" => scope.levels_up += 1,
                "⎕THIS" => {}
                _ => break,
            }
            parts = rest;
        }
        (scope, parts)
    }
}
