//! Follows an expression to the namespaces that it may give.

use aplan_grammar::{FileKind, Node, Part, Role, Shape, Token, TokenKind, is_code, unquoted};
use aplan_semantics::{
    Address, Definition, Meaning, Mention, Owner, Sought, Usage, until, visit_parts,
};

use super::{FileModel, Holder, Inference, is_short};
use crate::limits::{MAX_INFERENCE_ASSIGNMENTS, MAX_INFERENCE_PARTS};
use crate::navigation::definition::Defined;

impl Inference {
    pub(super) fn of_parts<'t>(
        &self,
        code: FileModel<'_, 't>,
        parts: impl Iterator<Item = Part<'t>> + Clone,
    ) -> Vec<Holder> {
        match is_short(parts.clone()) {
            true => self.of_node(code, self.bind(code, &Vec::from_iter(parts)).root()),
            false => Vec::new(),
        }
    }

    fn of_node<'t>(&self, code: FileModel<'_, 't>, node: Node<'_, 't>) -> Vec<Holder> {
        let node = node.without_parentheses();
        match node.shape() {
            Shape::Word => (node.word()).map_or_else(Vec::new, |word| self.of_word(code, word)),
            Shape::Member { space, member } => {
                let is_this = member
                    .word()
                    .is_some_and(|it| is_system(code, it, &["⎕THIS"]));
                self.of_node(code, if is_this { space } else { member })
            }
            // A dot after an array of namespaces reaches into each of them.
            Shape::Index { indexed, .. } => match indexed.shape() {
                Shape::Strand(items) => self.of_node(code, items[items.len() - 1]),
                _ => self.of_node(code, indexed),
            },
            Shape::Strand(items) => (items.into_iter().take(MAX_INFERENCE_ASSIGNMENTS))
                .flat_map(|item| self.of_node(code, item))
                .collect(),
            Shape::Assignment { target, value, .. } => {
                let name = target
                    .name()
                    .and_then(|it| code.model.names.mention_at(it.start));
                let own = name.and_then(|name| variable(code, &name));
                own.into_iter().chain(self.of_node(code, value)).collect()
            }
            Shape::Call {
                left,
                function,
                right,
            } => self.of_call(code, left, function, right),
            _ => Vec::new(),
        }
    }

    fn of_word<'t>(&self, code: FileModel<'_, 't>, word: Part<'t>) -> Vec<Holder> {
        let (model, start) = (code.model, word.span().start);
        match word.kind() {
            None => of_literal(code, word),
            Some(TokenKind::Name) => (model.names.mention_at(start))
                .map_or_else(Vec::new, |mention| self.of_name(code, &mention)),
            Some(TokenKind::Glyph(glyph @ ('⍺' | '⍵'))) => vec![Holder::Argument {
                is_left: glyph == '⍺',
            }],
            Some(TokenKind::SystemName)
                if is_system(code, word, &["⎕DMX", "⎕EXCEPTION", "⎕SE"]) =>
            {
                vec![Holder::Foreign]
            }
            // `#` may hold anything, so its members are left to guesses.
            Some(TokenKind::SystemName | TokenKind::Doubled('#')) => {
                let mention = model.names.mentions(start..start, Sought::Space, 1).pop();
                let address = mention.and_then(|mention| model.names.address(&mention));
                let spaces = address
                    .iter()
                    .flat_map(|address| model.spaces(address, start));
                let spaces = spaces.filter(|space| model.resolver.is_space(space));
                spaces.map(Holder::Space).collect()
            }
            _ => Vec::new(),
        }
    }

    pub(super) fn of_name<'t>(
        &self,
        code: FileModel<'_, 't>,
        mention: &Mention<'t>,
    ) -> Vec<Holder> {
        if let Some(space) = space_named(code, mention) {
            return vec![space];
        }
        let defined = self.spend(code).and_then(|()| self.defined(code, mention));
        let mut holders = Vec::from_iter(variable(code, mention));
        holders.extend(defined.iter().flat_map(|it| self.of_defined(code, it)));
        holders
    }

    /// The namespaces that the name at `defined` holds or, if it is a niladic function, returns.
    fn of_defined(&self, user: FileModel, defined: &Defined) -> Vec<Holder> {
        let mut holders = self.enter(defined, |code| {
            let names = &code.model.names;
            let mention = names.mention_at(defined.name.start);
            let Some(mention) = mention.filter(|_| !defined.name.is_empty()) else {
                let is_array = names.tree.kind() == FileKind::Array;
                return Vec::from_iter(is_array.then(|| value(code, names.file_address())));
            };
            match mention.usage {
                Usage::Declared(kind) if kind.is_code() => self.results(code, defined),
                Usage::Declared(kind) if kind.is_space() => {
                    Vec::from_iter(space_named(code, &mention))
                }
                _ => self.of_variable(code, &mention),
            }
        });
        // The argument of some other function says nothing about the one that is being followed.
        let is_own = defined.file.path == user.file.path
            && (user.model.names.mention_at(defined.name.start))
                .and_then(|mention| user.model.names.address(&mention))
                .is_some_and(|address| address.is_local());
        holders.retain(|holder| is_own || !matches!(holder, Holder::Argument { .. }));
        holders
    }

    /// The namespaces that the definition `mention` gives its variable. If that is a mere
    /// declaration or a placeholder such as `⍬`, the variable's other assignments count.
    fn of_variable<'t>(&self, code: FileModel<'_, 't>, mention: &Mention<'t>) -> Vec<Holder> {
        let (names, own) = (&code.model.names, Definition::of(mention));
        let mut holders = Vec::from_iter(variable(code, mention));
        if mention.usage == Usage::Parameter {
            holders.extend(argument(code, mention));
        } else if names.may_hold_namespace(&own) {
            holders.extend(self.of_definition(code, &own));
        } else if let Some(address) = names.address(mention) {
            let all = names.definitions(&address);
            let valued = all.iter().filter(|it| names.may_hold_namespace(it));
            holders.extend(
                (valued.take(MAX_INFERENCE_ASSIGNMENTS))
                    .flat_map(|it| self.of_definition(code, it)),
            );
        }
        holders
    }

    pub(super) fn of_definition<'t>(
        &self,
        code: FileModel<'_, 't>,
        definition: &Definition<'t>,
    ) -> Vec<Holder> {
        (definition.value.clone()).map_or_else(Vec::new, |value| self.of_parts(code, value))
    }

    fn of_call<'t>(
        &self,
        code: FileModel<'_, 't>,
        left: Option<Node<'_, 't>>,
        function: Node<'_, 't>,
        right: Node<'_, 't>,
    ) -> Vec<Holder> {
        let mut function = function.without_parentheses();
        while let Shape::Derived {
            left: Some(operand),
            operator,
            ..
        } = function.shape()
            && operator.is_glyph('¨')
        {
            function = operand.without_parentheses();
        }
        let Some(word) = function.last_of_path() else {
            return Vec::new();
        };
        let results = match (word, word.kind()) {
            (Part::Group(dfn), _) if dfn.role() == Role::Dfn => self.results_of_dfn(code, dfn),
            (_, Some(TokenKind::Name)) => {
                let mention = code.model.names.mention_at(word.span().start);
                let defined = mention.and_then(|mention| self.defined(code, &mention));
                let results = |it: Defined| self.enter(&it, |code| self.results(code, &it));
                defined.map_or_else(Vec::new, results)
            }
            (_, Some(TokenKind::Glyph(glyph @ ('⊢' | '⊣' | '⊃' | '↑')))) => {
                vec![Holder::Argument {
                    is_left: glyph == '⊣' && left.is_some(),
                }]
            }
            _ if is_system(code, word, &["⎕NEW"]) => self.of_class(code, right),
            _ if is_system(code, word, &["⎕NS"]) => {
                let sources = items(right).into_iter().take(MAX_INFERENCE_PARTS);
                let copied = sources.flat_map(|source| self.copied_from(code, source));
                copied.chain([Holder::Foreign]).collect()
            }
            // A shared method makes an instance of its own class with `⎕NEW⊃⊃⎕CLASS ⎕THIS`.
            _ if is_system(code, word, &["⎕CLASS"]) => vec![Holder::Argument { is_left: false }],
            _ if is_system(code, word, &["⎕JSON"]) => vec![Holder::Foreign],
            _ => Vec::new(),
        };
        let mut sides = [Some(right), left];
        let passed_on = |holder| match holder {
            Holder::Argument { is_left } => (sides[usize::from(is_left)].take())
                .map_or_else(Vec::new, |side| self.of_node(code, side)),
            holder => vec![holder],
        };
        results.into_iter().flat_map(passed_on).collect()
    }

    pub(super) fn classes_of_local<'t>(
        &self,
        code: FileModel<'_, 't>,
        mention: &Mention<'t>,
    ) -> Option<Vec<Holder>> {
        let names = code.names();
        let address = names.address(mention).filter(Address::is_local)?;
        let definitions = names.definitions(&address);
        let assignments = definitions.iter().filter(|it| it.usage != Usage::Localised);
        let classes_of = |definition: &Definition<'t>| {
            let value = definition.value.clone().filter(|it| is_short(it.clone()))?;
            let expression = self.bind(code, &Vec::from_iter(value));
            let Shape::Call {
                function, right, ..
            } = expression.root().shape()
            else {
                return None;
            };
            is_system(code, function.last_of_path()?, &["⎕NEW"]).then_some(())?;
            Some(self.of_class(code, right)).filter(|classes| !classes.is_empty())
        };
        let all = Option::<Vec<_>>::from_iter(assignments.map(classes_of))?;
        match all.is_empty() {
            true => is_made_by_wc(code, &address).then(|| vec![Holder::Foreign]),
            false => Some(all.into_iter().flatten().collect()),
        }
    }

    /// The class that `⎕NEW` makes an instance of. One that the project lacks is taken for a class
    /// of .NET or of the interpreter, unless a variable holds it.
    fn of_class<'t>(&self, code: FileModel<'_, 't>, argument: Node<'_, 't>) -> Vec<Holder> {
        let mut class = items(argument)[0];
        while let Shape::Strand(_) = class.shape() {
            class = items(class)[0];
        }
        let mut holders = self.of_node(code, class);
        holders.retain(|holder| matches!(holder, Holder::Space(_)));
        let mention = (class.name()).and_then(|name| code.model.names.mention_at(name.start));
        let is_foreign = match mention {
            _ if !holders.is_empty() => false,
            Some(mention) => {
                let (resolver, name) = (
                    &code.model.resolver,
                    code.model.names.text(mention.token.span()),
                );
                let named = code
                    .model
                    .at(mention.token.start, |at| resolver.spaces_named(at, &name));
                holders.extend(
                    named
                        .into_iter()
                        .find(|it| resolver.is_class(it))
                        .map(Holder::Space),
                );
                holders.is_empty() && code.file.defined(code.model, &mention).is_none()
            }
            None => class.word().and_then(Part::token).is_some_and(is_string),
        };
        holders.extend(is_foreign.then_some(Holder::Foreign));
        holders
    }

    /// What `⎕NS` copies from one item of its argument: a name in quotes, or all of a namespace.
    fn copied_from<'t>(&self, code: FileModel<'_, 't>, source: Node<'_, 't>) -> Vec<Holder> {
        let Some(string) = source
            .word()
            .and_then(Part::token)
            .filter(|it| is_string(*it))
        else {
            return match is_code(source.class()) {
                true => Vec::new(),
                false => self.of_node(code, source),
            };
        };
        let names = &code.model.names;
        let name = String::from_iter(unquoted(
            &names.reader.excerpt(string.span(), MAX_INFERENCE_PARTS),
        ));
        if !aplan_grammar::is_name(&name) || self.spend(code).is_none() {
            return Vec::new();
        }
        let function = code.model.file.unit_span_at(string.start);
        let mentions = names.mentions(
            function.unwrap_or(string.span()),
            Sought::Written(&name),
            MAX_INFERENCE_PARTS,
        );
        let local = mentions
            .iter()
            .rfind(|it| it.is_bare() && it.token.start < string.start);
        let global = || {
            code.file.defined_symbol(
                code.model,
                &code.model.global_named(&name, string.start)?.symbol,
            )
        };
        let defined =
            (local.and_then(|local| code.file.defined(code.model, local))).or_else(global);
        Vec::from_iter(defined.map(|defined| Holder::Copy(name, defined.into())))
    }
}

/// Whether the function of a local makes it a GUI or OLE object, as in `'wsh'⎕WC'OLEClient' name`.
fn is_made_by_wc(code: FileModel, local: &Address) -> bool {
    let (names, quoted) = (code.names(), aplan_grammar::quoted(local.name()));
    let extent = names.extent(local);
    let found = visit_parts(names.tree.root(), &extent, None, &mut |_, item, part| {
        let is_name = part.token().is_some_and(is_string) && names.text(part.span()) == quoted;
        let next = || item.parts().find(|it| it.span().start >= part.span().end);
        until(is_name && next().is_some_and(|it| is_system(code, it, &["⎕WC"])))
    });
    found.is_break()
}

/// The folder or script that the index finds for `mention`, itself or through an alias.
fn space_named<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> Option<Holder> {
    let Meaning::Global(found) = code.model.meaning(mention) else {
        return None;
    };
    let resolver = &code.model.resolver;
    let (space, _) = resolver.referent(&found.symbol);
    (resolver.is_space(&space)).then(|| Holder::Space(resolver.shared_if_folder(&space)))
}

fn value(code: FileModel, address: Address) -> Holder {
    Holder::Value(code.file.clone().into(), address)
}

/// The variable that `mention` names, unless it is an alias of a script, whose members the index
/// knows better.
pub(super) fn variable<'t>(code: FileModel<'_, 't>, mention: &Mention<'t>) -> Option<Holder> {
    let names = &code.model.names;
    let address = names.through_alias(names.address(mention)?);
    let spaces = code.model.spaces(&address, mention.token.start);
    let is_script = spaces.iter().any(|it| code.model.resolver.is_space(it));
    (!is_script).then(|| value(code, address))
}

/// The side of a tradfn on which `parameter` is the whole argument.
pub(super) fn argument(code: FileModel, parameter: &Mention) -> Option<Holder> {
    let tradfn = code.model.names.tradfn_of(parameter)?;
    let (left, right) = tradfn.header.left_and_right();
    let is_left = left == [parameter.token];
    (is_left || right == [parameter.token]).then_some(Holder::Argument { is_left })
}

fn of_literal(code: FileModel, part: Part) -> Vec<Holder> {
    let address = Address {
        owner: Owner::Literal(part.span().start),
        names: Vec::new(),
    };
    match part.group().map(|group| group.role()) {
        Some(Role::Namespace) => vec![value(code, address), Holder::Foreign],
        Some(Role::List | Role::Block) => vec![value(code, address)],
        _ => Vec::new(),
    }
}

/// The items of a strand, or else the node itself.
fn items<'e, 't>(node: Node<'e, 't>) -> Vec<Node<'e, 't>> {
    let node = node.without_parentheses();
    match node.shape() {
        Shape::Strand(items) => items.into_iter().map(Node::without_parentheses).collect(),
        _ => vec![node],
    }
}

fn is_string(token: Token) -> bool {
    matches!(token.kind, TokenKind::String { .. })
}

fn is_system(code: FileModel, word: Part, wanted: &[&str]) -> bool {
    let is_it = |name: &&str| name.eq_ignore_ascii_case(&code.model.names.text(word.span()));
    word.kind() == Some(TokenKind::SystemName) && wanted.iter().any(is_it)
}
