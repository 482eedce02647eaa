//! The tree of a function as the source has it. Nothing is evaluated, so it works in any function.

use std::cell::Cell;

use aplan_display::{FunctionTree, traditional};
use aplan_eval::{Budget, System, constant, dfn_tree};
use aplan_grammar::{Class, Node, Part, Role, Shape, Token, TokenKind};
use aplan_semantics::{BodyExpression, NameClasses, Usage};

use crate::Analysis;
use crate::limits::{MAX_HOVER_PARTS, MAX_TRAIN_PARTS};

/// A name stays in the tree if it holds a dfn that is longer than this.
const MAX_EXPANDED_DFN: usize = 24;

pub(super) struct TreeBuilder {
    expands_names: bool,
    /// How many parts have been met. Names that hold each other would make it grow for ever.
    parts: Cell<usize>,
}

impl TreeBuilder {
    pub fn as_written() -> Self {
        Self {
            expands_names: false,
            parts: Cell::new(0),
        }
    }

    /// Replaces the name of a function by what it holds, as Dyalog does.
    pub fn expanding_names() -> Self {
        Self {
            expands_names: true,
            ..Self::as_written()
        }
    }

    /// `None` if the class of a part is not known, since another class would give another tree.
    pub fn tree(&self, file: &Analysis, node: Node) -> Option<FunctionTree> {
        if node.class()? == Class::Array {
            return Some(array(file, node));
        }
        let node = node.without_parentheses();
        let part = |node: Option<Node>| match node {
            Some(node) => self.tree(file, node).map(Some),
            None => Some(None),
        };
        match node.shape() {
            Shape::OuterProduct => Some(FunctionTree::OuterProduct),
            Shape::Word | Shape::Member { .. } => self.word(file, node),
            Shape::Index { indexed, brackets } => Some(FunctionTree::Axis(
                self.tree(file, indexed)?.into(),
                source(file, brackets),
            )),
            Shape::Derived {
                left,
                operator,
                right,
            } => Some(match self.tree(file, operator)? {
                // The axis of `+/[1]` is drawn above the slash.
                FunctionTree::Axis(slash, axis) => {
                    let reduction = FunctionTree::derived(part(left)?, *slash, None);
                    FunctionTree::Axis(reduction.into(), axis)
                }
                operator => FunctionTree::derived(part(left)?, operator, part(right)?),
            }),
            Shape::Train {
                left,
                middle,
                right,
            } => Some(FunctionTree::train(
                part(left)?,
                self.tree(file, middle)?,
                self.tree(file, right)?,
            )),
            _ => None,
        }
    }

    fn word(&self, file: &Analysis, node: Node) -> Option<FunctionTree> {
        self.parts.set(self.parts.get() + 1);
        if self.parts.get() > MAX_TRAIN_PARTS {
            return None;
        }
        let held = (node.name().filter(|_| self.expands_names))
            .and_then(|name| file.with_assigned_value(name, |file, value| self.tree(file, value)));
        let is_long = |tree: &FunctionTree| matches!(tree, FunctionTree::Dfn { text, .. } if text.chars().count() > MAX_EXPANDED_DFN);
        Some(match (held.filter(|it| !is_long(it)), node.word()) {
            _ if self.parts.get() > MAX_TRAIN_PARTS => return None,
            (Some(held), _) => held,
            (_, Some(Part::Group(dfn))) if dfn.role() == Role::Dfn => {
                dfn_tree(dfn, &file.tree.reader())
            }
            (
                _,
                Some(Part::Token(Token {
                    kind: TokenKind::Glyph(glyph),
                    ..
                })),
            ) => FunctionTree::Glyph(glyph),
            _ => FunctionTree::Word(source(file, node)),
        })
    }
}

/// A number is written as Dyalog prints it, `0.5` for `.5`, and any other array as in the source.
fn array(file: &Analysis, node: Node) -> FunctionTree {
    let number = node.word().and_then(Part::token);
    let number = number.filter(|it| it.kind == TokenKind::Numbers { count: 1 });
    let printed = number.and_then(|number| {
        let (parts, reader) = (file.tree.parts_at(number.span())?, file.tree.reader());
        let found = constant(
            parts,
            &reader,
            System::default(),
            &mut Budget::for_command(),
        );
        let printed = traditional(&found.outcome.ok()?).ok()?;
        // A longer number may need more digits than a float has.
        (number.span().len() < 15).then_some(printed)
    });
    FunctionTree::Array {
        text: printed.unwrap_or_else(|| source(file, node)),
        value: None,
    }
}

fn source(file: &Analysis, node: Node) -> String {
    file.quoted(node.span())
}

impl Analysis {
    /// Calls `read` with the expression that `name` is assigned, and the file that has it. That is
    /// the assignment that `name` is the target of, or else the only one that there is.
    pub(super) fn with_assigned_value<T>(
        &self,
        name: Token,
        read: impl FnOnce(&Analysis, Node) -> Option<T>,
    ) -> Option<T> {
        let model = self.model(self.names());
        let mention = model.names.mention_at(name.start)?;
        let (file, target) = match mention.usage.defines() {
            true => (self.clone(), name.span()),
            false => {
                let defined = self.defined(&model, &mention).filter(|it| !it.is_guess)?;
                let names = defined.file.names();
                let address = names.address(&names.mention_at(defined.name.start)?)?;
                let definitions = names.definitions(&address);
                let valued = definitions.iter().filter(|it| it.usage != Usage::Localised);
                let target = valued.map(|it| it.name.clone()).collect::<Vec<_>>();
                let [target] = <[_; 1]>::try_from(target).ok()?;
                (defined.file.clone(), target)
            }
        };
        let written = BodyExpression::at(&file.tree, target.start);
        let written = written.filter(|it| it.parts.len() <= MAX_HOVER_PARTS)?;
        let model = file.model(file.names());
        let expression = NameClasses::in_project(&model).bind(&written);
        let mut assignments = expression.nodes().filter_map(Node::plain_assignment);
        let (_, value) =
            assignments.find(|(it, _)| it.name().is_some_and(|it| it.span() == target))?;
        read(&file, value)
    }
}
