//! The classes that a text and its project give to names, without running anything.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use aplan_grammar::{
    Class, Classes, Expression, Group, Node, Part, Parts, Reader, Role, Shape, Token, TokenKind,
    Tradfn, class_of_dfn, is_code,
};
use foldhash::HashMap;

use super::signature::{Signature, SignatureFact, agreed};
use super::{Action, BodyExpression};
use crate::limits::{MAX_CLASS_CHAIN, MAX_COMPARED_DEFINITIONS};
use crate::project::Key;
use crate::statement::class::deciding_parts;
use crate::{Address, Definition, Mention, Model, Names, Usage, nearest};

/// Finds the [`Signature`] of each name, for [`Expression::bind`].
pub struct NameClasses<'c, 't> {
    names: &'c Names<'t>,
    /// Without it, only the definitions in the text are seen.
    model: Option<&'c Model<'t>>,
    presumes_arrays: bool,
    /// By the offset of the defined name.
    definitions: RefCell<HashMap<usize, Signature>>,
    globals: RefCell<HashMap<Address, Signature>>,
    depth: Cell<usize>,
}

impl<'t> Classes<'t> for NameClasses<'_, 't> {
    fn reader(&self) -> &Reader<'t> {
        &self.names.reader
    }

    fn class_of(&self, name: Token, _: bool) -> Option<Class> {
        match name.kind {
            TokenKind::Name => self.signature(name).class,
            TokenKind::Glyph('⍺') => self.class_of_left(self.dfn_at(name.start)?),
            TokenKind::Doubled('∇') => self.dfn_at(name.start).map(class_of_dfn),
            _ => None,
        }
    }
}

impl<'c, 't> NameClasses<'c, 't> {
    pub fn in_text(names: &'c Names<'t>) -> Self {
        Self {
            names,
            model: None,
            presumes_arrays: false,

            definitions: RefCell::default(),
            globals: RefCell::default(),
            depth: Cell::new(0),
        }
    }

    pub fn in_project(model: &'c Model<'t>) -> Self {
        Self {
            model: Some(model),
            ..Self::in_text(&model.names)
        }
    }

    /// Takes an unknown member at the end of an expression for an array, as in `x←1+ns.size`, unless
    /// the project has a function of that name. So too a name that is assigned as in `x,←1`. That
    /// is nearly always right, but not certain.
    pub fn presuming_arrays(self) -> Self {
        Self {
            presumes_arrays: true,
            ..self
        }
    }

    pub fn bind(&self, written: &BodyExpression<'t>) -> Expression<'t> {
        Expression::bind(written.parts.clone(), written.dfn.is_some(), self)
    }

    /// The innermost statement, item or guard that has `offset`, bound.
    pub fn expression_at(&self, offset: usize) -> Option<Expression<'t>> {
        let written = BodyExpression::at(self.names.tree, offset)?;
        Some(self.bind(&written))
    }

    /// The signature of what the name `token` stands for.
    pub fn signature(&self, token: Token) -> Signature {
        let mention = self.names.mention_at(token.start);
        mention.map_or_else(Signature::default, |mention| self.of_mention(&mention))
    }

    pub fn of_mention(&self, mention: &Mention<'t>) -> Signature {
        let address = self.names.address(mention);
        let signature = match address {
            Some(address) if address.is_global() && self.is_redefined(mention, &address) => {
                Signature::default()
            }
            Some(address) if address.is_global() => self.of_global(mention, address),
            Some(address) => self.of_address(mention, &address).unwrap_or_default(),
            None => Signature::default(),
        };
        match signature.class {
            // A path may have led to a function that only shares its name with what is meant.
            class
                if self.presumes_arrays
                    && is_code(class)
                    && !mention.is_bare()
                    && mention.is_qualifier =>
            {
                Signature::default()
            }
            _ if self.presumes_arrays && mention.usage == Usage::Modified => {
                Signature::of_class(Some(Class::Array))
            }
            None if self.is_presumed_array(mention) => Signature::of_class(Some(Class::Array)),
            _ => signature,
        }
    }

    fn is_presumed_array(&self, mention: &Mention<'t>) -> bool {
        let is_last = mention.next.is_none_or(|next| {
            next.kind() == Some(TokenKind::Colon) || crate::has_role(next, Role::Index)
        });
        let has_function = |model: &Model| {
            let name = self.names.text(mention.token.span());
            model
                .resolver
                .project
                .has(Key::Function(&name, SignatureFact::IsCode))
        };
        self.presumes_arrays
            && is_last
            && !mention.is_bare()
            && !self.model.is_some_and(has_function)
    }

    /// Whether the function around `mention` may define the name anew, as `'R'⎕NA spec` does.
    fn is_redefined(&self, mention: &Mention<'t>, address: &Address) -> bool {
        let unit = self
            .model
            .and_then(|model| model.file.unit_at(mention.token.start));
        unit.is_some_and(|unit| unit.facts.flags.spelt_in(address.name()).next().is_some())
    }

    fn of_global(&self, mention: &Mention<'t>, address: Address) -> Signature {
        if let Some(known) = self.globals.borrow().get(&address) {
            return *known;
        }
        let in_index = self.model.and_then(|model| {
            model.resolver.signature_at(
                &model.file.info,
                &self.names.script_at(mention.token.start),
                &address,
            )
        });
        let mut signature = in_index.unwrap_or_default();
        if signature.class.is_none() {
            signature = self.of_address(mention, &address).unwrap_or_default();
        }
        // A nested search may have been cut short by a cycle.
        if self.depth.get() == 0 || signature.class.is_some() {
            self.globals.borrow_mut().insert(address, signature);
        }
        signature
    }

    /// `None` if this text does not define `address`.
    fn of_address(&self, mention: &Mention<'t>, address: &Address) -> Option<Signature> {
        let definitions = self.names.definitions(address);
        let mut valued = definitions
            .iter()
            .filter(|it| it.usage != Usage::Localised)
            .peekable();
        // Nothing can make a function of a right argument.
        if valued.peek()?.is_right_argument(self.names) {
            return Some(Signature::of_class(Some(Class::Array)));
        }
        // Only in a dfn can a name change its class, so there the latest assignment decides.
        let is_own =
            |dfn: Group| address.is_local() && address.owner == crate::Owner::Function(dfn.span());
        if mention.dfns().next().is_some_and(is_own) {
            return nearest(&definitions, mention.token.start).map(|it| self.of_definition(it));
        }
        Some(agreed(
            valued
                .take(MAX_COMPARED_DEFINITIONS)
                .map(|it| self.of_definition(it)),
        ))
    }

    pub fn of_definition(&self, definition: &Definition<'t>) -> Signature {
        let start = definition.name.start;
        if let Some(known) = self.definitions.borrow().get(&start) {
            return *known;
        } else if self.depth.get() == MAX_CLASS_CHAIN {
            return Signature::default();
        }
        // The placeholder ends a cycle, as in `x←x+y`.
        self.definitions
            .borrow_mut()
            .insert(start, Signature::default());
        self.depth.update(|depth| depth + 1);
        let signature = match &definition.value {
            Some(value) => self.of_value(value),
            None => definition.signature(self.names),
        };
        self.depth.update(|depth| depth - 1);
        self.definitions.borrow_mut().insert(start, signature);
        signature
    }

    /// The signature of a name that is assigned `value`. A second name for a function has that
    /// function's.
    pub fn of_value(&self, value: &Parts<'t>) -> Signature {
        let own = Signature::of_value(value, &self.names.reader);
        if own.class.is_some() {
            return own;
        }
        let expression = Expression::bind(deciding_parts(value), false, self);
        let root = expression.root().without_parentheses();
        match root.name().filter(|_| is_code(root.class())) {
            Some(function) => self.signature(function),
            None if has_doubtful_operand(root) => Signature::default(),
            None => Signature::of_class(root.class()),
        }
    }

    fn dfn_at(&self, offset: usize) -> Option<Group<'t>> {
        let groups = self
            .names
            .tree
            .path_at(offset)
            .into_iter()
            .map(|step| step.group);
        groups.rev().find(|group| group.role() == Role::Dfn)
    }

    /// `⍺` is an array, unless its default may be a function, as in `⍺←⊢`.
    fn class_of_left(&self, dfn: Group<'t>) -> Option<Class> {
        let start = dfn.span().start;
        if let Some(known) = self.definitions.borrow().get(&start) {
            return known.class;
        }
        self.definitions
            .borrow_mut()
            .insert(start, Signature::default());
        let is_array = |item| match Action::in_dfn(item) {
            Action::DefaultLeft(value) => self.of_value(&value).class == Some(Class::Array),
            _ => true,
        };
        let starts_with_left =
            |item: &aplan_grammar::Item| item.parts().next().is_some_and(|it: Part| it.is('⍺'));
        let class = dfn
            .entries()
            .filter(starts_with_left)
            .all(is_array)
            .then_some(Class::Array);
        self.definitions
            .borrow_mut()
            .insert(start, Signature::of_class(class));
        class
    }
}

/// Whether `function` ends like `f⍠'Mode' G y`. That is an array if `G` is a function, which the
/// text may not show: `G←'a'Op'b'` looks like a strand.
fn has_doubtful_operand(function: Node) -> bool {
    let Some(Shape::Derived {
        right: Some(operand),
        ..
    }) = function.last_derived().map(Node::shape)
    else {
        return false;
    };
    match operand.shape() {
        Shape::Strand(items) => items.iter().rev().skip(1).any(|it| it.name().is_some()),
        _ => false,
    }
}

impl<'t> Definition<'t> {
    pub fn is_right_argument(&self, names: &Names<'t>) -> bool {
        let tradfn = (self.usage == Usage::Parameter).then(|| names.tradfn_at(self.name.start));
        tradfn.flatten().is_some_and(|it| {
            it.header
                .left_and_right()
                .1
                .iter()
                .any(|right| right.span() == self.name)
        })
    }

    /// What the text of this definition alone tells.
    pub fn signature(&self, names: &Names<'t>) -> Signature {
        let tradfn = || names.tradfn_at(self.name.start);
        let is_operand = |tradfn: Rc<Tradfn>| {
            tradfn
                .header
                .operands
                .iter()
                .any(|it| it.span() == self.name)
        };
        match (self.usage, &self.value) {
            (Usage::Declared(kind), _) if kind.is_code() => tradfn()
                .map_or_else(Signature::default, |it| {
                    Signature::of_tradfn(&it, &names.reader)
                }),
            (Usage::Parameter, _) if tradfn().is_some_and(is_operand) => Signature::default(),
            (Usage::Localised, _) => Signature::default(),
            (Usage::Assigned | Usage::Key, Some(value)) => {
                Signature::of_value(value, &names.reader)
            }
            _ => Signature::of_class(Some(Class::Array)),
        }
    }
}

#[cfg(test)]
mod tests {
    use aplan_grammar::Class;

    use crate::fixture::at_cursor;
    use crate::{LeftArgument, NameClasses, Signature};

    fn signature(files: &str) -> Signature {
        at_cursor(files, |model, mention| {
            NameClasses::in_project(model).of_mention(mention)
        })
    }

    #[test]
    fn a_name_has_the_class_of_what_is_assigned_to_it() {
        for (value, expected) in [
            ("1+2", Some(Class::Array)),
            ("+∘1", Some(Class::Function)),
            ("+/÷≢", Some(Class::Function)),
            ("{⍺⍺ ⍵}", Some(Class::MonadicOperator)),
            ("{⍵⍵ ⍵}", Some(Class::DyadicOperator)),
            ("Elsewhere", None),
        ] {
            assert_eq!(
                signature(&format!("// a.apls\nx←{value}\n$0x")).class,
                expected,
                "{value}"
            );
        }
    }

    #[test]
    fn a_header_in_another_file_tells_the_left_argument() {
        for (header, expected) in [
            ("r←G y", LeftArgument::Refused),
            ("r←{x} G y", LeftArgument::Optional),
            ("r←x G y", LeftArgument::Required),
        ] {
            let files = format!("// F.aplf\nF\n$0G 1\n// G.aplf\n{header}\nr←y");
            assert_eq!(signature(&files).left, expected, "{header}");
        }
    }
}
