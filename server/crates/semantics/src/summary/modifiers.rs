//! The words of `:Field` and `:Access`, which say how a member of a class may be used.

use aplan_grammar::{Control, Item, Keyword, Parts, Reader, Span, StructureKind, Tree};

use crate::limits::MAX_PROPERTY_STATEMENTS;

/// What is written for a member. Without any word, it is private and belongs to each instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub is_public: bool,
    pub is_shared: bool,
    pub is_read_only: bool,
    pub is_overridable: bool,
    pub is_override: bool,
    /// Whether it is a constructor or a destructor, which only the interpreter calls.
    pub is_special: bool,
    pub is_constructor: bool,
    /// Whether it has `:Implements Method`, so that other code calls it through an interface.
    pub implements_method: bool,
}

impl Modifiers {
    /// The modifiers of the member that the unit at `span` declares, and the offset up to which the
    /// text was read. A property or a class has its `:Access` in a later unit.
    pub(super) fn of_unit(tree: &Tree, span: &Span, reader: &Reader) -> (Self, usize) {
        let (mut modifiers, mut end) = (Self::default(), span.end);
        let mut statements =
            (tree.root().items_from(span.start)).filter(|item| !item.parts().is_empty());
        let first = statements.next().and_then(|item| Control::of(item, reader));
        let keyword = |item: Item| Control::of(item, reader).map(|control| control.keyword);
        let continues: &dyn Fn(Item) -> bool = match first.as_ref().map(|first| first.keyword) {
            Some(Keyword::Opens(StructureKind::Property)) => &|item| {
                !matches!(
                    keyword(item),
                    Some(Keyword::Opens(kind) | Keyword::Ends(Some(kind)))
                        if kind == StructureKind::Property || kind.is_space()
                )
            },
            Some(Keyword::Opens(StructureKind::Class)) => &|item| {
                use Keyword::{Access, Attribute, Include, Using};
                matches!(keyword(item), Some(Access | Attribute | Include | Using))
            },
            _ => {
                if let Some(field) = first.filter(|first| first.keyword == Keyword::Field) {
                    modifiers.add(field.rest, reader);
                }
                let body = statements.take_while(|item| item.span().start < span.end);
                body.for_each(|item| modifiers.add_statement(item, reader));
                return (modifiers, end);
            }
        };
        for _ in 0..MAX_PROPERTY_STATEMENTS {
            let next = statements.next();
            end = next.map_or(tree.root().span().end + 1, |item| item.span().end);
            match next.filter(|item| continues(*item)) {
                Some(item) => modifiers.add_statement(item, reader),
                None => break,
            }
        }
        (modifiers, end)
    }

    /// Adds what `item` says, if it is a `:Field`, `:Access` or `:Implements` statement.
    pub fn add_statement(&mut self, item: Item, reader: &Reader) {
        let Some(mut control) = Control::of(item, reader) else {
            return;
        };
        match control.keyword {
            Keyword::Access | Keyword::Field => self.add(control.rest, reader),
            Keyword::Implements => {
                let word = control.rest.next().map(|word| reader.text(word.span()));
                let is = |role| {
                    word.as_ref()
                        .is_some_and(|it| it.eq_ignore_ascii_case(role))
                };
                self.is_constructor |= is("Constructor");
                self.implements_method |= is("Method");
                self.is_special |= is("Constructor") || is("Destructor");
            }
            _ => {}
        }
    }

    /// A field cannot be named like a modifier, so every word before the arrow may be one.
    fn add(&mut self, words: Parts, reader: &Reader) {
        let words = words.take_while(|part| !part.is('←'));
        for word in words.filter_map(|part| part.token()) {
            match &*reader.text(word.span()).to_ascii_lowercase() {
                "public" | "webmethod" => self.is_public = true,
                "shared" => self.is_shared = true,
                "readonly" => self.is_read_only = true,
                "overridable" => self.is_overridable = true,
                "override" => self.is_override = true,
                _ => {}
            }
        }
    }
}
