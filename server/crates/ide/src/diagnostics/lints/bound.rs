//! The expressions of a unit, bound once for all the lints that match on their trees.

use std::cell::RefCell;

use aplan_grammar::{Class, Classes, ContentFlags, Expression, Node, Reader, Token, TokenKind};
use aplan_semantics::{Body, Meaning, NameClasses, Owner, Signature, Written};

use super::Context;

pub(super) struct Statement<'c> {
    pub written: Written<'c>,
    pub expression: Expression<'c>,
    /// The signatures that tell more than a class, each with the offset of its name.
    signatures: Vec<(usize, Signature)>,
}

/// Keeps the signatures that binding looks up.
struct Recording<'r, 'c> {
    classes: &'r NameClasses<'r, 'c>,
    signatures: RefCell<Vec<(usize, Signature)>>,
}

impl<'c> Classes<'c> for Recording<'_, 'c> {
    fn reader(&self) -> &Reader<'c> {
        self.classes.reader()
    }

    fn class_of(&self, name: Token, is_member: bool) -> Option<Class> {
        if name.kind != TokenKind::Name {
            return self.classes.class_of(name, is_member);
        }
        let signature = self.classes.signature(name);
        if signature != Signature::of_class(signature.class) {
            self.signatures.borrow_mut().push((name.start, signature));
        }
        signature.class
    }
}

impl<'c> Context<'c> {
    pub(super) fn statements(&self) -> &[Statement<'c>] {
        self.statements.get_or_init(|| {
            let tree = self.model.names.tree;
            let mut all = Body::of_unit(tree, self.span.start).expressions(tree);
            let is_unreadable = ContentFlags::FAULT | ContentFlags::FOREIGN;
            all.retain(|it| !it.parts.holds().any(is_unreadable));
            let classes = NameClasses::in_project(&self.model)
                .presuming_arrays()
                .for_all_in(self.span.clone());
            let bind = |written: Written<'c>| {
                let recording = Recording {
                    classes: &classes,
                    signatures: RefCell::default(),
                };
                Statement {
                    expression: Expression::bind(
                        written.parts.clone(),
                        written.dfn.is_some(),
                        &recording,
                    ),
                    signatures: recording.signatures.into_inner(),
                    written,
                }
            };
            all.into_iter().map(bind).collect()
        })
    }

    /// Whether the name that ends `node` stands for the definition that was found, whichever
    /// function calls this unit and whichever other scripts have run.
    pub(super) fn is_certain(&self, node: Node) -> bool {
        let model = &self.model;
        let Some(mention) = node
            .name()
            .and_then(|name| model.names.mention_at(name.start))
        else {
            return true;
        };
        let Meaning::Global(found) = model.meaning(&mention) else {
            return true;
        };
        let mut declarations = model
            .resolver
            .declarations(&found.symbol)
            .take(super::MAX_CANDIDATES);
        let is_in_other_script = declarations
            .any(|it| it.unit.file.is_loose && it.unit.file.path != self.unit.file.path);
        // Under `⎕SE.App`, a folder of another name may lie behind a layer that changes the calls.
        let address = model
            .names
            .address(&mention)
            .filter(|it| it.owner == Owner::Session);
        let is_renamed =
            address.is_some_and(|it| !found.symbol.path().ends_with(&it.names.join("/")));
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
    /// The signature of the name that `node` is or ends with.
    pub fn signature(&self, node: Node) -> Signature {
        let start = node.name().map(|name| name.start);
        let found = self
            .signatures
            .binary_search_by_key(&start, |(start, _)| Some(*start));
        found.map_or(Signature::of_class(node.class()), |index| {
            self.signatures[index].1
        })
    }

    /// Whether any name in it has a signature that passes `test`. Most statements have none.
    pub fn has_signature(&self, test: impl Fn(&Signature) -> bool) -> bool {
        self.signatures.iter().any(|(_, signature)| test(signature))
    }
}
