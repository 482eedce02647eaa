//! Runs a whole text: its statements, the functions and control structures among them, and scripts.

use std::iter::Peekable;
use std::ops::ControlFlow;

use aplan_array::{Namespace, Value};
use aplan_grammar::{
    Control, FileKind, Item, Keyword, Span, Statement, StructureKind, Token, Tradfn, Tree,
};

use super::{Entity, Machine, Scope, listed};
use crate::budget::exhausted;
use crate::limits::{MAX_SCRIPTS, MAX_STATEMENTS_AFTER_UNTIL};
use crate::{Cause, Failure, HOME, Outcome, Output};

/// A statement, or all the lines of a tradfn.
#[derive(Clone)]
pub(super) enum Piece<'t> {
    Statement(Item<'t>),
    Function(Box<Tradfn<'t>>),
}

/// The pieces from the one at `offset` on.
pub(super) fn pieces_from(
    tree: &Tree,
    offset: usize,
) -> Peekable<impl Iterator<Item = Piece<'_>> + Clone> {
    pieces(tree, offset..usize::MAX)
}

fn pieces(tree: &Tree, span: Span) -> Peekable<impl Iterator<Item = Piece<'_>> + Clone> {
    let (items, mut resume) = (tree.root().items_from(span.start), 0);
    let items = items.take_while(move |item| item.extent().start < span.end);
    let pieces = items.filter_map(move |item| {
        (item.extent().start >= resume && !item.parts().is_empty()).then_some(())?;
        Some(match Tradfn::starting_at(tree, tree.root(), item) {
            Some(tradfn) => {
                resume = tradfn.span.end;
                Piece::Function(Box::new(tradfn))
            }
            None => Piece::Statement(item),
        })
    });
    pieces.peekable()
}

impl<'t> Machine<'t> {
    pub fn file(&mut self, tree: &'t Tree) -> Outcome<()> {
        self.statements(tree, 0..tree.text().len_bytes())
    }

    /// Returns to the root after an input that did not run to its end, with every name there open
    /// to being forgotten.
    pub fn abandon_input(&mut self) {
        if let Some((_, settings)) = std::mem::take(&mut self.spaces.left).into_iter().next() {
            self.restore(settings);
        }
        self.scope = Scope::ROOT;
        let root = &mut self.frames[0];
        (root.journal, root.forgotten) = (root.names.all(), 0);
    }

    /// Runs the statements that start in `span`.
    pub fn statements(&mut self, tree: &'t Tree, span: Span) -> Outcome<()> {
        self.spaces.is_whole_run = true;
        let mut pieces = pieces(tree, span);
        while let Some(piece) = pieces.next() {
            let item = match piece {
                Piece::Statement(item) => item,
                Piece::Function(tradfn) if !tradfn.has_dels() => {
                    return self.function_file(tree, *tradfn);
                }
                Piece::Function(tradfn) if self.scope == Scope::ROOT => {
                    self.define(tree, *tradfn)?;
                    continue;
                }
                Piece::Function(_) => continue,
            };
            self.statement_start = item.span().start;
            let refuse = |reason: String| Err(Failure::unknown(reason).at(item.span()));
            let control = match Statement::of(item, &self.reader) {
                Statement::Empty => continue,
                Statement::Command => {
                    self.command(item.span())
                        .map_err(|failure| failure.at(item.span()))?;
                    continue;
                }
                Statement::Control(control) => control,
                _ => {
                    // An array file prints its array, even if it assigns that to a name.
                    self.top_statement(
                        item,
                        tree.kind() == FileKind::Array && pieces.peek().is_none(),
                    )?;
                    continue;
                }
            };
            match control.keyword {
                Keyword::Opens(StructureKind::Namespace) => {
                    let name = control.names(&self.reader).pop();
                    (self.open_script(tree, name, pieces.clone()))
                        .map_err(|failure| failure.at(item.span()))?;
                }
                Keyword::Ends(Some(StructureKind::Namespace)) => {
                    self.close_script(tree, item.span())?
                }
                Keyword::Opens(kind @ (StructureKind::Class | StructureKind::Interface)) => {
                    let name = control.names(&self.reader).pop();
                    let class = self.define_class(tree, item, kind, name);
                    class.map_err(|failure| failure.at(item.span()))?;
                    self.skip_script(&mut pieces)?;
                }
                Keyword::Require => {
                    let host = self.loader.as_ref().map(|loader| loader.host);
                    if !host.is_some_and(|host| host.knows_required(item.span().start)) {
                        return refuse("this is no file of definitions in the project".into());
                    }
                }
                Keyword::Opens(StructureKind::Section)
                | Keyword::Ends(Some(StructureKind::Section)) => {}
                Keyword::Opens(kind) if !kind.is_of_script() && self.scope == Scope::ROOT => {
                    let lines = self.structure_lines(item, &mut pieces);
                    (self.structure(tree, lines)).map_err(|failure| failure.at(item.span()))?;
                }
                keyword => return refuse(format!("`{keyword}` is not run")),
            }
        }
        Ok(())
    }

    fn top_statement(&mut self, item: Item<'t>, shows_shy: bool) -> Outcome<()> {
        let word = self.expression(&listed(item.labelled().1))?;
        if (word.is_shy() && !shows_shy) || matches!(word.entity, Entity::Nothing) {
            return Ok(());
        }
        self.print_entity(&word.entity, word.span)
    }

    /// Runs a file that holds one niladic function, and prints the result.
    fn function_file(&mut self, tree: &'t Tree, tradfn: Tradfn<'t>) -> Outcome<()> {
        let (name, span) = (tradfn.header.name, tradfn.header_item.span());
        if !tradfn.header.arguments.is_empty() || tradfn.header.results.is_empty() {
            return Err(Failure::unknown(
                "only a niladic function with a result has a value to show",
            )
            .at(span));
        }
        self.define(tree, tradfn)?;
        let word = self.name(name)?;
        self.print(word.array()?, span)
    }

    fn define(&mut self, tree: &'t Tree, tradfn: Tradfn<'t>) -> Outcome<()> {
        let (name, space) = (self.text(tradfn.header.name), self.scope.clone());
        let function = self.tradfn(tree, tradfn, space.clone())?;
        self.bind_in(&space, name, function.into())
    }

    /// Fixes a class, or notes the name of an interface. A script file prints its class.
    fn define_class(
        &mut self,
        tree: &'t Tree,
        header: Item<'t>,
        kind: StructureKind,
        name: Option<Token>,
    ) -> Outcome<()> {
        let class = match kind {
            StructureKind::Class => Entity::Array(self.fix_class(tree, header)?.into()),
            _ => Entity::unknown("an interface is not evaluated"),
        };
        if (tree.kind(), &self.scope) == (FileKind::Script, &Scope::ROOT) {
            self.print(class.array()?, header.span())?;
        }
        name.map_or(Ok(()), |name| {
            self.bind_in(&self.scope.clone(), self.text(name), class.into())
        })
    }

    /// Opens a `:Namespace`, and defines its functions from `rest` before its first statement runs.
    fn open_script(
        &mut self,
        tree: &'t Tree,
        name: Option<Token>,
        rest: impl Iterator<Item = Piece<'t>>,
    ) -> Outcome<()> {
        if self.spaces.parents.len() == MAX_SCRIPTS {
            return Err(exhausted(&format!("meets more than {MAX_SCRIPTS} scripts")));
        }
        let parent = self.scope.clone();
        let namespace = match name.map(|name| self.text(name)) {
            None => self.new_namespace()?,
            Some(name) => self.named_namespace(&name)?,
        };
        self.spaces
            .parents
            .push((namespace.clone(), parent.clone()));
        self.spaces.left.push((parent, self.settings()));
        self.scope = Scope::Space(namespace);
        let mut depth = 0;
        for piece in rest {
            self.context.budget.spend(1)?;
            match piece {
                Piece::Function(tradfn) if depth == 0 => self.define(tree, *tradfn)?,
                Piece::Function(_) => {}
                Piece::Statement(item) => match self.keyword(item) {
                    Some(Keyword::Opens(kind)) if kind.is_space() => depth += 1,
                    Some(Keyword::Ends(Some(kind))) if kind.is_space() && depth == 0 => break,
                    Some(Keyword::Ends(Some(kind))) if kind.is_space() => depth -= 1,
                    _ => {}
                },
            }
        }
        Ok(())
    }

    /// Creates a namespace, and binds it to `name` in the current one.
    pub(super) fn named_namespace(&mut self, name: &str) -> Outcome<Namespace> {
        let form = format!("{}.{name}", self.full_name());
        self.context.budget.spend(form.len() as u64)?;
        let namespace = Namespace::displayed_as(form.into());
        let binding = Entity::Array(namespace.clone().into()).into();
        self.bind_in(&self.scope_for(name), name.to_owned().into(), binding)?;
        Ok(namespace)
    }

    /// Ends a `:Namespace`. A script file prints its outermost namespace.
    fn close_script(&mut self, tree: &Tree, span: Span) -> Outcome<()> {
        let Some((parent, settings)) = self.spaces.left.pop() else {
            return Ok(());
        };
        let script = std::mem::replace(&mut self.scope, parent);
        self.spaces.known.push((script.clone(), self.settings()));
        if let Scope::Space(namespace) = script
            && (tree.kind(), &self.scope) == (FileKind::Script, &Scope::ROOT)
        {
            self.print(namespace.into(), span)?;
        }
        self.restore(settings);
        Ok(())
    }

    /// The statements of the control structure that `opener` starts. One that ends with `:Until`
    /// goes on to the last `:AndIf` or `:OrIf` that is in no later structure.
    fn structure_lines(
        &self,
        opener: Item<'t>,
        rest: &mut Peekable<impl Iterator<Item = Piece<'t>> + Clone>,
    ) -> Vec<Item<'t>> {
        let statements = rest.clone().map_while(|piece| match piece {
            Piece::Statement(item) => Some(item),
            Piece::Function(_) => None,
        });
        let (mut lines, mut length, mut depth) = (vec![opener], None, 1);
        for item in statements {
            lines.push(item);
            match self.keyword(item) {
                Some(Keyword::Opens(_)) => depth += 1,
                Some(keyword) if keyword.is_closer() && depth > 0 => {
                    depth -= 1;
                    if depth == 0 && length.is_none() {
                        length = Some(lines.len());
                        if keyword != Keyword::Until {
                            break;
                        }
                    }
                }
                Some(keyword) if keyword.adds_condition() && depth == 0 => {
                    length = Some(lines.len());
                }
                _ if length
                    .is_some_and(|length| lines.len() > length + MAX_STATEMENTS_AFTER_UNTIL) =>
                {
                    break;
                }
                _ => {}
            }
        }
        lines.truncate(length.unwrap_or(lines.len()));
        rest.by_ref().take(lines.len() - 1).for_each(drop);
        lines
    }

    pub(super) fn keyword(&self, item: Item<'t>) -> Option<Keyword> {
        Control::of(item, &self.reader).map(|control| control.keyword)
    }

    pub fn print(&mut self, value: Value, span: Span) -> Outcome<()> {
        self.emit(self.output(value, span))
    }

    pub(super) fn output(&self, value: Value, span: Span) -> Output {
        Output {
            value,
            function: None,
            system: self.context.system,
            print_width: self.knowledge.print_width,
            style: self.boxing_style(),
            trains: self
                .boxing
                .trains
                .filter(|_| self.boxing.is_on != Some(false)),
            ends_line: true,
            statement_start: self.statement_start,
            span: if self.file == HOME { span } else { 0..0 },
        }
    }

    pub(super) fn emit(&mut self, output: Output) -> Outcome<()> {
        // The call may never get as far as this.
        if self.resumed.is_some() {
            return Ok(());
        }
        self.changes += 1;
        if let Some(recorder) = &mut self.recorder {
            recorder.print(&output);
        }
        match self.sink.as_mut().map(|sink| sink(output)) {
            Some(ControlFlow::Break(())) => {
                Err(Failure::new(Cause::Cancelled, "the output has ended"))
            }
            _ => Ok(()),
        }
    }
}
