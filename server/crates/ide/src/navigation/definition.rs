//! Go to definition: from a name to its assignment, header, label, key or file.

use aplan_grammar::{Class, Parts, Span, TokenKind};
use aplan_semantics::{
    Address, Definition, Home, Meaning, Mention, Model, NameKind, Names, Resolution, Strength,
    Unit, Usage, is_code, nearest, path_start, written_class,
};

use crate::{Analysis, Location};

/// The longest chain of assignments such as `f←g` that is followed to find a name's kind.
const MAX_RENAMINGS: usize = 4;

/// The place where a name is defined.
#[derive(Clone)]
pub(crate) struct Defined {
    pub file: Analysis,
    /// Empty if the name is that of the file, and is written nowhere in it.
    pub name: Span,
    /// The kind that the definition's own text shows. [`Self::kind`] looks further.
    kind: NameKind,
    pub is_guess: bool,
}

impl Analysis {
    /// Where the name at `offset` is defined. Of several assignments, this is the last one above
    /// it.
    pub fn definition(&self, offset: usize) -> Option<Location> {
        let model = self.thorough_model();
        let defined = self.defined(&model, &model.names.mention_at(offset)?)?;
        Some(self.location(&defined.file, defined.name))
    }

    pub(crate) fn defined<'t>(&self, model: &Model<'t>, mention: &Mention<'t>) -> Option<Defined> {
        let names = &model.names;
        let in_project = || match model.meaning(mention) {
            Meaning::Global(found) => self.defined_globally(model, mention, &found),
            _ => None,
        };
        // The index omits what a very long file defines, and the members of an unnamed array.
        let in_text = || {
            Some(self.at_definition(nearest(
                &names.definitions(&names.address(mention)?),
                mention.token.start,
            )?))
        };
        (self.defined_here(names, mention).or_else(in_project)).or_else(in_text)
    }

    /// The definition of `mention`, if this file determines it whatever the rest of the project
    /// has.
    pub(crate) fn defined_here<'t>(
        &self,
        names: &Names<'t>,
        mention: &Mention<'t>,
    ) -> Option<Defined> {
        let address = names.address(mention)?;
        let definitions = names.definitions(&address);
        let is_settled = !address.is_global()
            || definitions
                .iter()
                .any(|found| is_in_force(names, found, mention));
        Some(self.at_definition(nearest(&definitions, mention.token.start).filter(|_| is_settled)?))
    }

    fn defined_globally<'t>(
        &self,
        model: &Model<'t>,
        mention: &Mention<'t>,
        found: &Resolution,
    ) -> Option<Defined> {
        let mut homes = model.resolver.homes(&found.symbol);
        let is_elsewhere = |home: &Home| home.declared.unit.file.path != model.file.info.path;
        homes.sort_by_key(|home| {
            (
                home.declared.strength(),
                is_elsewhere(home),
                !home.declared.kind().is_code(),
            )
        });
        let in_caller = || self.local_of(model.binders(mention)?.first()?, found.symbol.name());
        let is_defined = homes
            .first()
            .is_some_and(|home| home.declared.strength() == Strength::Defined);
        let at_home = |home: &Home| {
            self.at_home(
                home,
                if is_elsewhere(home) {
                    0
                } else {
                    mention.token.start
                },
            )
        };
        let defined =
            ((!is_defined).then(in_caller).flatten()).or_else(|| homes.iter().find_map(at_home))?;
        Some(Defined {
            is_guess: found.is_guess,
            ..defined
        })
    }

    fn at_home(&self, home: &Home, offset: usize) -> Option<Defined> {
        let file = self.neighbour(&home.declared.unit.file.path)?;
        let definitions = file.names().thorough().definitions(&home.address);
        let declared = definitions
            .iter()
            .find(|found| matches!(found.usage, Usage::Declared(_)));
        match declared.or_else(|| nearest(&definitions, offset)) {
            Some(found)
                if declared.is_some() || !(home.is_exact && home.declared.is_named_by_file()) =>
            {
                Some(file.at_definition(found))
            }
            _ => home.is_exact.then(|| Defined {
                file: file.clone(),
                name: 0..0,
                kind: home.declared.kind(),
                is_guess: false,
            }),
        }
    }

    /// The first definition of the local `name` in the function `unit`.
    pub(crate) fn local_of(&self, unit: &Unit, name: &str) -> Option<Defined> {
        let file = self.neighbour(&unit.file.path)?;
        let (names, span) = (file.names(), file.snapshot().file.span_of(unit)?);
        let mentions = names.mentions(span, aplan_semantics::Sought::Named(name), usize::MAX);
        let local = mentions
            .iter()
            .find_map(|mention| names.address(mention).filter(Address::is_local))?;
        Some(file.at_definition(nearest(&names.definitions(&local), 0)?))
    }

    fn at_definition(&self, definition: &Definition) -> Defined {
        Defined {
            file: self.clone(),
            name: definition.name.clone(),
            kind: definition.kind(),
            is_guess: false,
        }
    }
}

/// Whether `definition` has taken effect when `mention` runs: it is a declaration, is outside any
/// function, or comes earlier in the same one.
pub(crate) fn is_in_force<'t>(
    names: &Names<'t>,
    definition: &Definition<'t>,
    mention: &Mention<'t>,
) -> bool {
    let there = names.mention_at(definition.name.start);
    let function = there.and_then(|there| names.outermost_function(&there));
    matches!(definition.usage, Usage::Declared(_))
        || match function == names.outermost_function(mention) {
            true => definition.expression.end <= mention.token.start,
            false => function.is_none(),
        }
}

impl Defined {
    /// The kind of thing defined. An operand, or a value that ends with a function's name, is a
    /// function.
    pub fn kind(&self) -> NameKind {
        let mut defined = Some(self.clone());
        for renamings in 0..MAX_RENAMINGS {
            match defined {
                Some(found) if found.kind == NameKind::Variable => match found.ending() {
                    ValueEnd::Function => return NameKind::Function,
                    ValueEnd::Name(last) => defined = last.map(|last| *last),
                },
                Some(found) if found.kind.is_code() && found.is_niladic() && renamings > 0 => {
                    break;
                }
                Some(found) if found.kind.is_code() => return found.kind,
                _ => break,
            }
        }
        self.kind
    }

    /// The name's syntactic class, if the definition shows it. `f←g` does not.
    pub fn class(&self) -> Option<Class> {
        let is_renaming = || {
            let names = self.file.names();
            let value = names
                .mention_at(self.name.start)
                .and_then(|mention| mention.value);
            value.is_some_and(|value| {
                let parts = Vec::from_iter(value);
                path_start(&parts) == 0
                    && parts
                        .last()
                        .is_some_and(|last| last.kind() == Some(TokenKind::Name))
            })
        };
        match self.kind() {
            NameKind::Function => (!self.is_niladic()).then_some(Class::Function),
            NameKind::Operator | NameKind::Property => None,
            NameKind::Variable if is_renaming() => None,
            _ => Some(Class::Array),
        }
    }

    fn ending(&self) -> ValueEnd {
        let names = self.file.names();
        let Some(mention) = names.mention_at(self.name.start) else {
            return ValueEnd::Name(None);
        };
        let is_operand = names
            .tradfn_of(&mention)
            .is_some_and(|it| it.header.operands.contains(&mention.token));
        let class = |value: &Parts, back: usize| {
            written_class(
                value.clone().nth(value.len().checked_sub(back)?)?,
                &names.reader,
            )
        };
        let last = mention.value.clone().and_then(Iterator::last);
        match (mention.value.as_ref(), last.and_then(|last| last.token())) {
            _ if is_operand => ValueEnd::Function,
            (Some(value), _) if is_code(class(value, 1)) => ValueEnd::Function,
            (Some(value), _)
                if class(value, 2) == Some(Class::DyadicOperator)
                    && !value.clone().any(|part| part.is('.')) =>
            {
                ValueEnd::Function
            }
            (_, Some(last))
                if matches!(
                    last.kind,
                    TokenKind::Doubled('⍺' | '⍵' | '∇') | TokenKind::Glyph('∇')
                ) =>
            {
                ValueEnd::Function
            }
            (_, Some(last)) if last.kind == TokenKind::Name => {
                let model = self.file.model(self.file.names());
                let last = model.names.mention_at(last.start);
                ValueEnd::Name(
                    last.and_then(|last| self.file.defined(&model, &last))
                        .map(Box::new),
                )
            }
            _ => ValueEnd::Name(None),
        }
    }

    /// Whether this is a niladic tradfn, which binds like an array because naming it calls it.
    fn is_niladic(&self) -> bool {
        let tradfn = aplan_grammar::Tradfn::around(&self.file.tree, self.name.start);
        tradfn
            .is_some_and(|it| it.header.name.span() == self.name && it.header.arguments.is_empty())
    }
}

/// How the value of a definition ends.
enum ValueEnd {
    Function,
    /// With a name, given by its definition. `None` for an array or an unknown name.
    Name(Option<Box<Defined>>),
}
