//! The function or the script that a refactoring works in, and its variables.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use aplan_grammar::{
    ContentFlags, Expression, Group, Keyword, Part, Role, Span, Structure, StructureKind, Token,
    TokenKind, Tradfn, system_name,
};
use aplan_semantics::project::Key;
use aplan_semantics::{
    Action, Body, Line, Mention, Model, NameClasses, Owner, Sought, Unit, Usage, visit_parts, words,
};

use crate::Analysis;
use crate::editing::rename::FileModel;
use crate::editing::rename::prose::may_be_code;
use crate::limits::MAX_RESHAPED_BYTES;

/// A file, with what its names stand for and their classes.
pub(super) struct Code<'c, 't> {
    pub file: &'c Analysis,
    pub model: &'c Model<'t>,
    pub classes: NameClasses<'c, 't>,
}

/// What the statements belong to.
pub(super) enum Host<'t> {
    Dfn(Group<'t>),
    Tradfn(Box<Tradfn<'t>>),
    /// The statements of a file, outside its functions.
    Script,
}

pub(super) struct Site<'c, 't> {
    pub code: &'c Code<'c, 't>,
    pub host: Host<'t>,
    /// The whole of the host.
    pub span: Span,
    pub body: Body<'t>,
    pub structures: Vec<Structure>,
    /// The tradfn or the outermost statement around the place.
    pub unit: &'t Unit,
    shared: RefCell<HashMap<String, bool>>,
    /// The strings and system names of the host and of the functions around it.
    surroundings: OnceCell<Vec<Token>>,
}

pub(super) fn encloses(outer: &Span, inner: &Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}

impl<'c, 't> Code<'c, 't> {
    pub fn new(file: &'c Analysis, model: &'c Model<'t>, classes: NameClasses<'c, 't>) -> Self {
        Self {
            file,
            model,
            classes,
        }
    }

    pub fn text(&self, span: Span) -> Cow<'t, str> {
        self.model.names.text(span)
    }

    /// The innermost function around `span`, or else the script. `None` if that is too long, has a
    /// syntax error, or does not run in its own namespace.
    pub fn site(&'c self, span: &Span) -> Option<Site<'c, 't>> {
        let (names, file) = (&self.model.names, self.model.file);
        let (tree, reader) = (names.tree, &names.reader);
        let groups = tree.path_at(span.start).into_iter().map(|step| step.group);
        let groups = Vec::from_iter(groups.filter(|group| encloses(&group.inner(), span)));
        let function = groups
            .iter()
            .rposition(|it| matches!(it.role(), Role::Dfn | Role::Tradfn));
        let runs_elsewhere = |group: &Group| {
            let before = group
                .span()
                .start
                .checked_sub(1)
                .and_then(|it| tree.token_at(it));
            matches!(group.role(), Role::Namespace | Role::Tradfn)
                || before.is_some_and(|it| it.kind == TokenKind::Glyph('.'))
        };
        let around = &groups[..function.map_or(0, |index| index + 1)];
        (!around.iter().any(runs_elsewhere) && names.space_at(span.start).is_some())
            .then_some(())?;
        let (host, extent) = match (around.last(), Tradfn::around(tree, span.start)) {
            (Some(dfn), _) => (Host::Dfn(*dfn), dfn.span()),
            (None, Some(tradfn)) if encloses(&tradfn.body, span) => {
                let extent = tradfn.span.clone();
                (Host::Tradfn(tradfn.into()), extent)
            }
            (None, None)
                if file.info.is_standalone && names.script_at(span.start).names.is_empty() =>
            {
                (Host::Script, names.whole())
            }
            _ => return None,
        };
        let outermost = file.unit_span_at(span.start);
        (extent.len().max(outermost.map_or(0, |it| it.len())) <= MAX_RESHAPED_BYTES)
            .then_some(())?;
        let body = match &host {
            Host::Dfn(dfn) => Body::of_dfn(*dfn),
            Host::Tradfn(tradfn) => Body::of_tradfn(tradfn, reader),
            Host::Script => {
                let is_outside = |offset| {
                    file.unit_at(offset)
                        .is_some_and(|it| !it.facts.flags.is_tradfn)
                };
                Body::of_statements(
                    tree.root()
                        .entries()
                        .filter(|it| is_outside(it.span().start)),
                    reader,
                )
            }
        };
        let structures = match host {
            Host::Dfn(_) => Vec::new(),
            _ => body.structures(tree),
        };
        let is_broken = |line: &Line| {
            line.item
                .content_flags()
                .any(ContentFlags::PARSE_ERROR | ContentFlags::FOREIGN)
                || matches!(line.action, Action::Malformed)
        };
        let is_paired = structures
            .iter()
            .all(|it| !it.is_guessed && it.closer.is_some());
        (is_paired && !body.lines.iter().any(is_broken)).then_some(())?;
        let inside = body
            .lines
            .iter()
            .find(|line| span.start <= line.item.span().end)?;
        let unit = file.unit_at(inside.item.span().start)?;
        Some(Site {
            code: self,
            host,
            span: extent,
            body,
            structures,
            unit,
            shared: RefCell::default(),
            surroundings: OnceCell::new(),
        })
    }
}

impl<'t> Site<'_, 't> {
    pub fn is_dfn(&self) -> bool {
        matches!(self.host, Host::Dfn(_))
    }

    /// The index of the statement that has all of `span`.
    pub fn line_around(&self, span: &Span) -> Option<usize> {
        (self.body.lines.iter()).position(|line| encloses(&line.item.span(), span))
    }

    pub fn bind(&self, parts: impl IntoIterator<Item = Part<'t>>) -> Expression<'t> {
        Expression::bind(parts, self.is_dfn(), &self.code.classes)
    }

    pub fn mentions_in(&self, span: &Span) -> Vec<Mention<'t>> {
        let mut all = self
            .code
            .model
            .names
            .mentions(span.clone(), Sought::All, usize::MAX);
        all.retain(|mention| encloses(span, &mention.token.span()));
        all
    }

    /// Whether `mention` is of a local of the host or of a function around it, or of a name that
    /// the script assigns.
    pub fn is_variable(&self, mention: &Mention<'t>) -> bool {
        let model = self.code.model;
        let Some(address) = model.names.address(mention).filter(|_| mention.is_bare()) else {
            return false;
        };
        match (&address.owner, &self.host) {
            (Owner::Function(owner), Host::Dfn(_) | Host::Tradfn(_)) => encloses(owner, &self.span),
            (Owner::Folder(0), Host::Script) => {
                let definitions = model.names.definitions(&address);
                !definitions.is_empty() && definitions.iter().all(|it| it.usage == Usage::Assigned)
            }
            _ => false,
        }
    }

    /// Whether code that does not mention the variable `name` here may use it: a function that is
    /// called, since scope is dynamic, or text that is run.
    pub fn is_shared(&self, name: &str) -> bool {
        let search =
            || self.lists_names() || self.is_in_quoted_code(name) || self.is_used_elsewhere(name);
        *self
            .shared
            .borrow_mut()
            .entry(name.into())
            .or_insert_with(search)
    }

    fn is_used_elsewhere(&self, name: &str) -> bool {
        let (model, space) = (self.code.model, self.unit.namespace());
        let is_quoted_in =
            |unit: &Unit| unit.facts.flags.executes || unit.has(Key::Quotes(space.path(), name));
        if !matches!(self.host, Host::Script) {
            return is_quoted_in(self.unit)
                || self.unit.has(Key::Uses(space.member(name).path()))
                || !model.resolver.users_of_local(self.unit, name).is_empty();
        }
        let is_function = |unit: &Unit| {
            unit.file.path != self.unit.file.path
                || !unit.facts.scripts.is_empty()
                || unit
                    .declared()
                    .any(|it| it.kind().is_code() && it.name() != name)
        };
        let global = model.global_named(name, self.body.lines[0].item.span().start);
        model.file.units().any(|(_, unit)| is_quoted_in(unit))
            || !self.code.file.samples_with(name, &self.span).is_empty()
            || global.is_none_or(|it| {
                !it.symbol.is_standalone() || model.resolver.users(&it.symbol).any(is_function)
            })
    }

    /// Whether the host has a `⎕NL`, which would show that a name has come or gone.
    pub fn lists_names(&self) -> bool {
        (self.surroundings().iter()).any(|it| self.code.text(it.span()).eq_ignore_ascii_case("⎕NL"))
    }

    /// Whether `name` is in a string that a callee may run, as a test's `Assert'n=2'` does.
    fn is_in_quoted_code(&self, name: &str) -> bool {
        let code = FileModel {
            file: self.code.file,
            model: self.code.model,
        };
        let has_name =
            |token: &&Token| words(&self.code.text(token.span())).any(|(_, word)| word == name);
        self.surroundings()
            .iter()
            .filter(has_name)
            .any(|string| may_be_code(code, *string))
    }

    /// The text in which the host's variables are in scope.
    fn scope(&self) -> Span {
        let unit = self.code.model.file.span_of(self.unit);
        unit.filter(|_| !matches!(self.host, Host::Script))
            .unwrap_or(self.span.clone())
    }

    fn surroundings(&self) -> &[Token] {
        self.surroundings.get_or_init(|| {
            let (root, mut found) = (self.code.file.tree.root(), Vec::new());
            let _ = visit_parts::<()>(root, &self.scope(), None, &mut |_, _, part| {
                found.extend(part.token().filter(|it| {
                    matches!(it.kind, TokenKind::String { .. } | TokenKind::SystemName)
                }));
                Continue(())
            });
            found
        })
    }

    /// The words of the expressions in `span`, each with whether it is outside any nested function.
    pub fn words_in(&self, span: &Span) -> Vec<(Part<'t>, bool)> {
        let (names, mut words) = (&self.code.model.names, Vec::new());
        let own = self.is_dfn().then_some(self.span.start);
        for written in self.body.expressions(names.tree) {
            if aplan_grammar::spans_touch(&written.parts.span(), span) {
                let is_own = written.dfn.map(|dfn| dfn.span().start) == own;
                let expression =
                    Expression::bind(written.parts, written.dfn.is_some(), &names.reader);
                let inside = expression.nodes().filter_map(|node| node.word());
                words.extend(
                    inside
                        .filter(|it| encloses(span, &it.span()))
                        .map(|it| (it, is_own)),
                );
            }
        }
        words
    }

    /// The system names in `span`, in capitals and without their `⎕`.
    pub fn system_names_in(&self, span: &Span) -> Vec<&'static str> {
        let words = self.words_in(span).into_iter().map(|(word, _)| word);
        let names = words.filter(|word| word.kind() == Some(TokenKind::SystemName));
        Vec::from_iter(
            names.filter_map(|word| Some(system_name(&self.code.text(word.span()))?.name)),
        )
    }

    /// Whether a `:Trap` of the host catches the errors at `offset`.
    pub fn is_trapped(&self, offset: usize) -> bool {
        let mut traps = self
            .structures
            .iter()
            .filter(|it| it.kind == Some(StructureKind::Trap));
        traps.any(|trap| {
            let handler = trap
                .dividers
                .first()
                .map_or(trap.span.end, |(_, it)| it.start);
            (trap.opener.end..handler).contains(&offset)
        })
    }

    /// The loops that `offset` is in, the outermost first.
    pub fn loops_around(&self, offset: usize) -> impl Iterator<Item = Span> {
        use StructureKind::{For, Repeat, While};
        let loops = self
            .structures
            .iter()
            .filter(|it| matches!(it.kind, Some(For | Repeat | While)));
        let extent = |it: &Structure| {
            it.span.start
                ..it.later_conditions
                    .last()
                    .map_or(it.span.end, |last| last.end)
        };
        loops.map(extent).filter(move |span| span.contains(&offset))
    }

    /// Whether the host may branch to a line by its number, so that no line may come or go.
    pub fn counts_lines(&self) -> bool {
        match &self.host {
            Host::Tradfn(tradfn) => self.code.file.branches_to_numbers(tradfn.body.start),
            _ => false,
        }
    }

    /// Whether the statement starts a branch of a control structure, or ends one.
    pub fn is_divider(line: &Line) -> bool {
        use Keyword::{AndIf, Case, CaseList, Else, ElseIf, Ends, OrIf, Until};
        matches!(&line.action, Action::Control(it) if matches!(it.keyword, AndIf | OrIf | Case | CaseList | Else | ElseIf | Until | Ends(_)))
    }

    /// `stem`, with a number if it takes one for no code to mean anything else by the name.
    pub fn fresh_name(&self, stem: &str) -> String {
        let (model, space) = (self.code.model, self.unit.namespace());
        let is_free = |name: &String| {
            let symbol = space.member(name);

            let mentions = model
                .names
                .mentions(self.scope(), Sought::Named(name), usize::MAX);
            let keys = [Key::Uses(symbol.path()), Key::Quotes(space.path(), name)];
            !mentions.iter().any(Mention::is_bare)
                && !self.is_in_quoted_code(name)
                && !keys.into_iter().any(|key| model.resolver.project.has(key))
                && model.resolver.member(&space, name).is_none()
        };
        numbered(stem)
            .find(is_free)
            .expect("a project has only so many names")
    }
}

/// `stem`, and then `stem` with each number from 2.
pub(super) fn numbered(stem: &str) -> impl Iterator<Item = String> {
    std::iter::once(stem.to_owned()).chain((2..).map(move |number| format!("{stem}{number}")))
}
