//! The expressions of a unit, bound for the lints that match on their trees.
//!
//! Resolving every name would cost more than all the rest of a check. So a rule first sees each
//! statement bound with *guessed classes*: a name is a function if its own namespace defines one
//! so, or else if the project has any function of that name. Only where the rule objects to that
//! are the names resolved, and the rule is asked again.

use std::borrow::Cow;
use std::cell::{OnceCell, RefCell};

use aplan_grammar::{
    Class, Classes, ContentFlags, Expression, Node, Part, Reader, Role, Shape, Token, TokenKind,
    is_code,
};
use aplan_semantics::project::Key;
use aplan_semantics::{
    Body, BodyExpression, Meaning, NameClasses, Owner, Signature, SignatureFact, Strength,
};

use foldhash::HashMap;

use super::Context;
use crate::Diagnostic;
use crate::limits::MAX_LINT_CANDIDATES;

pub(super) struct Statement<'c> {
    pub written: BodyExpression<'c>,
    pub expression: Expression<'c>,
    /// The names that may be functions or operators, in source order.
    functions: Vec<(Token, Callee)>,
    /// The same statement with its names resolved, once a rule has needed that.
    resolved: OnceCell<Box<Self>>,
}

/// The class of a name, and what it may call.
pub(super) type Guess = (Option<Class>, Option<Callee>);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Callee {
    /// It is a second name, or has several definitions, so only resolving it tells more.
    Unresolved,
    /// It may be any function of the project that has its name.
    Namesake,
    Resolved(Signature),
}

impl Callee {
    fn of(signature: Signature) -> Option<Self> {
        signature.facts().next().map(|_| Self::Resolved(signature))
    }

    /// What a name stands for that is given the function `value`.
    fn assigned(value: Node, reader: &Reader) -> Option<Self> {
        match value.word().and_then(Part::group) {
            Some(dfn) if dfn.role() == Role::Dfn => Self::of(Signature::of_dfn(dfn, reader)),
            _ if value.without_parentheses().name().is_some() => Some(Self::Unresolved),
            _ => Self::of(Signature::of_class(value.class())),
        }
    }
}

/// Gives the class and the callee of each name that `find` knows, and keeps the callees.
struct Recording<'r, 'c, Find> {
    reader: &'r Reader<'c>,
    find: Find,
    functions: RefCell<Vec<(Token, Callee)>>,
}

impl<'c, Find: Fn(Token, bool) -> Guess> Classes<'c> for Recording<'_, 'c, Find> {
    fn reader(&self) -> &Reader<'c> {
        self.reader
    }

    fn class_of(&self, name: Token, is_member: bool) -> Option<Class> {
        let (class, callee) = (self.find)(name, is_member);
        self.functions
            .borrow_mut()
            .extend(callee.map(|callee| (name, callee)));
        class
    }
}

impl<'c> Context<'c> {
    /// Adds what `rule` finds in the statements of the unit.
    pub(super) fn check_statements(
        &self,
        found: &mut Vec<Diagnostic>,
        rule: impl Fn(&Self, &Statement<'c>, &mut Vec<Diagnostic>),
    ) {
        let (classes, mut suspicions) = (
            NameClasses::in_project(&self.model).presuming_arrays(),
            Vec::new(),
        );
        let resolve = |name: Token, is_member| match name.kind {
            TokenKind::Name => {
                let signature = classes.signature(name);
                (signature.class, Callee::of(signature))
            }
            _ => (classes.class_of(name, is_member), None),
        };
        for guessed in self.guessed_statements() {
            rule(self, guessed, &mut suspicions);
            if suspicions.drain(..).next().is_some() {
                self.has_suspicion.set(true);
                let statement = (guessed.resolved)
                    .get_or_init(|| self.bind(guessed.written.clone(), resolve).into());
                let first = found.len();
                rule(self, statement, found);
                let is_certain = |found: &Diagnostic| {
                    let mut marked = statement
                        .functions
                        .iter()
                        .filter(|(name, _)| found.span.contains(&name.start));
                    marked.all(|(name, _)| self.is_certain(name.start))
                };
                found
                    .extract_if(first.., |found| !is_certain(found))
                    .for_each(drop);
            }
        }
    }

    pub(super) fn guessed_statements(&self) -> &[Statement<'c>] {
        self.statements.get_or_init(|| {
            let (tree, reader) = (self.model.names.tree, &self.model.names.reader);
            let locals = self.unit.facts.locals.iter();
            let locals =
                locals.map(|local| ((Cow::from(&*local.name), false), (Some(Class::Array), None)));
            let (known, space) = (RefCell::new(HashMap::from_iter(locals)), self.unit.space());
            let guess = |name: Token, is_member: bool| {
                if name.kind != TokenKind::Name {
                    return (
                        (name.kind == TokenKind::Glyph('⍺')).then_some(Class::Array),
                        None,
                    );
                }
                let mut known = known.borrow_mut();
                *(known.entry((reader.text(name.span()), is_member))).or_insert_with_key(
                    |(name, _)| {
                        let own = (!is_member).then(|| self.defined_in(&space, name));
                        own.flatten().unwrap_or_else(|| self.namesakes(name))
                    },
                )
            };
            let all = Body::of_unit(tree, self.span.start)
                .expressions(tree)
                .into_iter();
            let readable = all.filter(|it| {
                !it.parts
                    .content_flags()
                    .any(ContentFlags::PARSE_ERROR | ContentFlags::FOREIGN)
            });
            let bind = |written| {
                let statement = self.bind(written, guess);
                if let Shape::Assignment { target, value, .. } = statement.expression.root().shape()
                    && let Some(name) = target
                        .word()
                        .and(target.name())
                        .filter(|_| is_code(value.class()))
                {
                    let (mut known, key) = (known.borrow_mut(), (reader.text(name.span()), false));
                    let is_first = known.get(&key).is_none_or(|(_, callee)| callee.is_none());
                    let callee = if is_first {
                        Callee::assigned(value, reader)
                    } else {
                        Some(Callee::Unresolved)
                    };
                    known.insert(key, (value.class(), callee));
                }
                statement
            };
            readable.map(bind).collect()
        })
    }

    /// The likely class of a name that `space` itself defines.
    pub(super) fn defined_in(&self, space: &str, name: &str) -> Option<Guess> {
        let (project, symbol) = (self.model.resolver.project, [space, "/", name].concat());
        let declared = project
            .declared(Key::Declares(&symbol, Strength::Defined), name)
            .next()?;
        let signature = declared.signature();
        Some(match signature.class {
            None if declared.is_alias() => (Some(Class::Function), Some(Callee::Unresolved)),
            class => (class.or(Some(Class::Array)), Callee::of(signature)),
        })
    }

    /// The likely class of any other name that is not local.
    fn namesakes(&self, name: &str) -> Guess {
        let has = |fact| self.model.resolver.project.has(Key::Function(name, fact));
        if !has(SignatureFact::IsCode) {
            return (Some(Class::Array), None);
        }
        let mut classes = [
            Class::Function,
            Class::MonadicOperator,
            Class::DyadicOperator,
            Class::Hybrid,
        ]
        .into_iter();
        let class = classes.find(|class| has(SignatureFact::Class(*class)));
        (class.or(Some(Class::Array)), Some(Callee::Namesake))
    }

    fn bind(
        &self,
        written: BodyExpression<'c>,
        find: impl Fn(Token, bool) -> Guess,
    ) -> Statement<'c> {
        let recording = Recording {
            reader: &self.model.names.reader,
            find,
            functions: RefCell::default(),
        };
        Statement {
            expression: Expression::bind(written.parts.clone(), written.dfn.is_some(), &recording),
            functions: recording.functions.into_inner(),
            resolved: OnceCell::new(),
            written,
        }
    }

    /// Whether the function that `node` names has this fact. With guessed classes, whether it may.
    pub(super) fn has_fact(&self, statement: &Statement, node: Node, fact: SignatureFact) -> bool {
        (statement.function(node)).is_some_and(|function| self.function_has(function, fact))
    }

    /// Whether any name in `statement` [has this fact](Self::has_fact).
    pub(super) fn names_function_with(&self, statement: &Statement, fact: SignatureFact) -> bool {
        (statement.functions.iter()).any(|function| self.function_has(*function, fact))
    }

    fn function_has(&self, (name, callee): (Token, Callee), fact: SignatureFact) -> bool {
        match callee {
            Callee::Resolved(signature) => signature.facts().any(|own| own == fact),
            Callee::Namesake => {
                let name = self.model.names.text(name.span());
                self.model.resolver.project.has(Key::Function(&name, fact))
            }
            Callee::Unresolved => !matches!(
                fact,
                SignatureFact::IsNiladicWithoutResult | SignatureFact::SplitsRightInto(_)
            ),
        }
    }

    /// Whether the name at `offset` stands for the definition that was found, whichever
    /// function calls this unit and whichever other scripts have run.
    fn is_certain(&self, offset: usize) -> bool {
        let model = &self.model;
        let Some(mention) = model.names.mention_at(offset) else {
            return true;
        };
        let Meaning::Global(found) = model.meaning(&mention) else {
            return true;
        };
        let mut declarations = model
            .resolver
            .declarations(&found.symbol)
            .take(MAX_LINT_CANDIDATES);
        let is_in_other_script = declarations
            .any(|it| it.unit.file.is_standalone && it.unit.file.path != self.unit.file.path);
        // `⎕SE.App` is often a layer of its own, which only has the names of a folder or a script here.
        let address = model
            .names
            .address(&mention)
            .filter(|it| it.owner == Owner::Session);
        let is_folder =
            || (found.symbol.holder()).is_some_and(|it| model.resolver.folder(&it).is_some());
        let is_renamed = address
            .is_some_and(|it| !found.symbol.path().ends_with(&it.names.join("/")) || !is_folder());
        !is_in_other_script
            && !is_renamed
            && model
                .binders(&mention)
                .is_some_and(|binders| binders.is_empty())
    }

    /// The source of `node`, cut short for a message.
    pub(super) fn quoted(&self, node: Node) -> String {
        const MAX_CHARS: usize = 40;
        self.model.names.reader.excerpt(node.span(), MAX_CHARS)
    }
}

impl Statement<'_> {
    fn function(&self, node: Node) -> Option<(Token, Callee)> {
        let start = node.name()?.start;
        let index = (self.functions).binary_search_by_key(&start, |(name, _)| name.start);
        Some(self.functions[index.ok()?])
    }

    /// Whether any name in it may be a function. Many statements have none.
    pub fn names_function(&self) -> bool {
        !self.functions.is_empty()
    }
}
