//! Reads the script of a class: what it declares, and the statements that run when it is fixed.

use std::rc::Rc;

use aplan_grammar::{Control, Item, Keyword, Part, Parts, Statement, StructureKind, Token, Tree};
use aplan_semantics::project::constants::triggers_of;
use aplan_semantics::summary::modifiers::Modifiers;

use super::property::{Property, PropertyKind};
use super::{Declarations, Member, MemberKind};
use crate::interpreter::script::{Piece, pieces_from};
use crate::interpreter::word::broken;
use crate::interpreter::{Derivation, Entity, Function, Machine, Operator, Scope};
use crate::{Failure, Outcome};

/// What reading one statement or function of a class costs.
const PIECE_STEPS: u64 = 20;

#[derive(Default)]
pub(super) struct Script<'t> {
    pub declarations: Declarations<'t>,
    pub steps: Vec<Step<'t>>,
    /// The paths of its `:Include` statements.
    pub included: Vec<Parts<'t>>,
    /// The offset where its `:EndClass` ends.
    pub end: usize,
}

/// What fixing a class does, in the order of its script.
pub(super) enum Step<'t> {
    Field(Token, Parts<'t>),
    Statement(Parts<'t>),
    Class(Token, Item<'t>),
    /// A namespace or an interface, which only the project's index can tell about.
    OtherScript(Token),
}

/// The words after `:Class`: the path of the base class, and whether interfaces follow it.
pub(super) fn base_of<'t>(header: &Control<'t>) -> (Vec<Part<'t>>, bool) {
    let is_colon = |part: &Part| part.kind() == Some(aplan_grammar::TokenKind::Colon);
    let after_colon = header.rest.clone().skip_while(|it| !is_colon(it)).skip(1);
    let base = after_colon.take_while(|part| !part.is(','));
    (base.collect(), header.rest.clone().any(|part| part.is(',')))
}

impl<'t> Machine<'t> {
    /// Reads the class that `header` opens. Its functions are defined in `space`.
    pub(super) fn read_class(
        &mut self,
        tree: &'t Tree,
        header: Item<'t>,
        space: &Scope,
    ) -> Outcome<Script<'t>> {
        let (mut script, mut sections) = (Script::default(), 0);
        let mut pieces = pieces_from(tree, header.span().start).skip(1);
        while let Some(piece) = pieces.next() {
            self.context.budget.spend(PIECE_STEPS)?;
            let item = match piece {
                Piece::Statement(item) => item,
                Piece::Function(tradfn) => {
                    let name = self.text(tradfn.header.name);
                    let method = self.tradfn(tree, *tradfn, space.clone())?;
                    script.declarations.add_method(&name, method);
                    continue;
                }
            };
            let control = match Statement::of(item, &self.reader) {
                Statement::Control(control) => control,
                Statement::Code(code) => {
                    script.steps.push(Step::Statement(code));
                    continue;
                }
                Statement::Empty => continue,
                _ => return Err(broken().at(item.span())),
            };
            use {Keyword::*, StructureKind::*};
            let (names, mut modifiers) = (control.names(&self.reader), Modifiers::default());
            let kind = match (control.keyword, &names[..]) {
                (Field, &[name]) => {
                    modifiers.add_statement(item, &self.reader);
                    let code = control.code(&self.reader);
                    (script.steps)
                        .extend((!code.is_empty()).then(|| Step::Field(name, code.after(2))));
                    MemberKind::Field
                }
                (Opens(StructureKind::Property), [first, ..]) => {
                    let has = |word: &str| {
                        let mut words = control
                            .rest
                            .clone()
                            .take_while(|it| it.span().start < first.start);
                        words.any(|it| self.reader.text(it.span()).eq_ignore_ascii_case(word))
                    };
                    if has("Default") {
                        script.declarations.default_property = Some(self.text(*first).into());
                    }
                    let kind = match (has("Numbered"), has("Keyed")) {
                        (true, _) => PropertyKind::Numbered,
                        (_, true) => PropertyKind::Keyed,
                        _ => PropertyKind::Simple,
                    };
                    let property = self.read_property(tree, kind, &mut pieces, &mut modifiers)?;
                    MemberKind::Property(Rc::new(property))
                }
                (Opens(kind), &[name]) if kind.is_space() => {
                    modifiers.is_public = self.skip_script(&mut pieces)?;
                    modifiers.is_public |= kind != Class;
                    (modifiers.is_shared, modifiers.is_read_only) = (true, true);
                    script.steps.push(match kind {
                        Class => Step::Class(name, item),
                        _ => Step::OtherScript(name),
                    });
                    MemberKind::Field
                }
                (keyword, _) => {
                    match keyword {
                        Opens(Section) => sections += 1,
                        Ends(Some(Section) | None) if sections > 0 => sections -= 1,
                        Ends(Some(Class) | None) => {
                            script.end = item.span().end;
                            return Ok(script);
                        }
                        Include => script.included.push(control.rest),
                        Access | Attribute | Using => {}
                        _ => {
                            let reason = format!("`{keyword}` is not run in a class");
                            return Err(Failure::unknown(reason).at(item.span()));
                        }
                    }
                    continue;
                }
            };
            for name in names {
                let member = Member {
                    modifiers,
                    kind: kind.clone(),
                };
                (script.declarations.members).insert(self.text(name).into(), member);
            }
        }
        Err(broken().at(header.span()))
    }

    fn read_property(
        &mut self,
        tree: &'t Tree,
        kind: PropertyKind,
        pieces: &mut impl Iterator<Item = Piece<'t>>,
        modifiers: &mut Modifiers,
    ) -> Outcome<Property<'t>> {
        let mut property = Property {
            kind,
            get: None,
            set: None,
            shape: None,
        };
        for piece in pieces {
            self.context.budget.spend(PIECE_STEPS)?;
            match piece {
                Piece::Statement(item) if matches!(self.keyword(item), Some(Keyword::Ends(_))) => {
                    return Ok(property);
                }
                Piece::Statement(item) => modifiers.add_statement(item, &self.reader),
                Piece::Function(tradfn) => {
                    let function = match &*self.text(tradfn.header.name).to_ascii_lowercase() {
                        "get" => &mut property.get,
                        "set" => &mut property.set,
                        "shape" => &mut property.shape,
                        _ => break,
                    };
                    tradfn
                        .lines()
                        .for_each(|it| modifiers.add_statement(it, &self.reader));
                    *function = Some(self.procedure(tree, *tradfn, Scope::Nowhere));
                }
            }
        }
        Err(broken())
    }

    /// Passes the rest of a script. Gives whether it says `:Access Public`.
    pub(in crate::interpreter) fn skip_script(
        &mut self,
        pieces: &mut impl Iterator<Item = Piece<'t>>,
    ) -> Outcome<bool> {
        let (mut modifiers, mut depth) = (Modifiers::default(), 0);
        for piece in pieces {
            self.context.budget.spend(1)?;
            let Piece::Statement(item) = piece else {
                continue;
            };
            match self.keyword(item) {
                Some(Keyword::Opens(_)) => depth += 1,
                Some(Keyword::Ends(_)) if depth == 0 => return Ok(modifiers.is_public),
                Some(Keyword::Ends(_)) => depth -= 1,
                Some(Keyword::Access) if depth == 0 => modifiers.add_statement(item, &self.reader),
                _ => {}
            }
        }
        Err(broken())
    }
}

impl<'t> Declarations<'t> {
    /// Declares the function or operator `code`, with what its `:Access` and `:Implements` say.
    pub(super) fn add_method(&mut self, name: &str, mut code: Entity<'t>) {
        let mut modifiers = Modifiers::default();
        let procedure = match &code {
            Entity::Operator(Operator::Tradop(procedure)) => Some(procedure.clone()),
            Entity::Function(function) => match function.derivation() {
                Some(Derivation::Tradfn(procedure)) => Some(procedure.clone()),
                _ => None,
            },
            _ => None,
        };
        if let Some(procedure) = procedure {
            let reader = procedure.tree.reader();
            for statement in procedure.source.lines() {
                modifiers.add_statement(statement, &reader);
                self.triggers.extend(triggers_of(statement, &reader));
            }
            if modifiers.is_constructor {
                self.constructors
                    .extend(modifiers.is_public.then_some(procedure));
            }
            self.has_destructor |= modifiers.is_special && !modifiers.is_constructor;
        }
        if modifiers.is_special {
            let reason = Failure::unknown(format!("only the interpreter may call `{name}`"));
            code = Function::derive(Derivation::Unreadable(reason)).map_or(code, Entity::Function);
        }
        let kind = MemberKind::Method(code);
        self.members.insert(name.into(), Member { modifiers, kind });
    }
}
