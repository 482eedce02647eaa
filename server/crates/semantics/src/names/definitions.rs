//! Finds the definitions of an address within one file.

use std::rc::Rc;

use aplan_grammar::with_stack;
use aplan_grammar::{ContentFlags, Contents, FileKind, Group, Parts, Reader, Role, Span};

use super::{Address, Mention, Names, Owner, Sought, Usage, until};
use crate::limits::MAX_DEFINITION_DEPTH;
use crate::{NameKind, kind_of_value};

/// The effort charged for a slice: about how many items or child slices it has.
const EFFORT_PER_SLICE: usize = 32;

/// A place that declares a name or assigns it a whole value.
#[derive(Clone)]
pub struct Definition<'t> {
    pub name: Span,
    pub usage: Usage,
    pub value: Option<Parts<'t>>,
    /// The defining expression. For a key, this includes the whole literal.
    pub expression: Span,
    /// Whether it defines a member of just one item in an array of namespaces.
    pub is_of_item: bool,
}

impl<'t> Definition<'t> {
    pub fn of(mention: &Mention<'t>) -> Self {
        Self {
            name: mention.token.span(),
            usage: mention.usage,
            value: mention.value.clone(),
            expression: mention.expression.clone(),
            is_of_item: mention.path.through_items,
        }
    }

    /// The value, if it is a single bracketed group.
    pub fn group(&self) -> Option<Group<'t>> {
        self.value.as_ref()?.sole()?.group()
    }

    /// The kind of thing defined, judged from the text of the definition alone.
    pub fn kind(&self, reader: &Reader) -> NameKind {
        match (self.usage, &self.value) {
            (Usage::Declared(kind), _) => kind,
            (_, Some(value)) => kind_of_value(value, reader),
            (_, None) => NameKind::Variable,
        }
    }
}

/// The definition at `offset`, or else the last one before it, or else the first. A header's
/// `;name` is chosen only if nothing assigns the name.
pub fn nearest<'d, 't>(
    definitions: &'d [Definition<'t>],
    offset: usize,
) -> Option<&'d Definition<'t>> {
    let at = |found: &&Definition| (found.name.start..=found.name.end).contains(&offset);
    let mut valued = (definitions.iter()).filter(|found| found.usage != Usage::Localised);
    let is_made = |found: &&Definition| found.expression.end <= offset;
    let last_made = valued
        .clone()
        .rfind(is_made)
        .and_then(|last| (valued.clone()).find(|first| first.expression == last.expression));
    (valued.clone().find(at).or(last_made))
        .or_else(|| valued.next())
        .or(definitions.first())
}

impl<'t> Names<'t> {
    /// The definitions of `address`, in source order.
    pub fn definitions(&self, address: &Address) -> Rc<[Definition<'t>]> {
        if let Some(known) = self.definitions.borrow().get(address) {
            return known.clone();
        }
        if self.depth.get() == MAX_DEFINITION_DEPTH || address.names.is_empty() {
            return Rc::new([]);
        }
        // The placeholder makes a cyclic search find nothing.
        (self.definitions.borrow_mut()).insert(address.clone(), Rc::new([]));
        self.depth.set(self.depth.get() + 1);
        let mut found = self.assigned(address);
        self.depth.set(self.depth.get() - 1);
        for holder in self.holders(&address.parent()) {
            self.keys(&holder, Some(address.name()), &mut found);
        }
        found.sort_by_key(|definition| definition.name.start);
        let found: Rc<[_]> = found.into();
        (self.definitions.borrow_mut()).insert(address.clone(), found.clone());
        found
    }

    /// What gives `address` a value: its definitions, or else the literal that it stands for.
    pub fn holders(&self, address: &Address) -> Vec<Definition<'t>> {
        let tree = self.tree;
        let literal = match address.owner {
            Owner::Literal(start) if address.names.is_empty() => {
                let path = tree.path_at(start);
                let parts = path.last().map(|step| step.item.parts());
                parts.and_then(|parts| {
                    let index = parts.clone().position(|part| part.span().start == start)?;
                    Some(parts.after(index).first(1))
                })
            }
            _ if tree.kind() == FileKind::Array && *address == self.file_address() => {
                tree.root().entry(0).map(|item| item.parts())
            }
            _ => return self.definitions(address).to_vec(),
        };
        let unnamed = |value: Parts<'t>| Definition {
            name: value.span().start..value.span().start,
            usage: Usage::Assigned,
            expression: value.span(),
            value: Some(value),
            is_of_item: false,
        };
        literal.map(unnamed).into_iter().collect()
    }

    fn assigned(&self, address: &Address) -> Vec<Definition<'t>> {
        let (name, mut found) = (address.name(), Vec::new());
        let mut seek = |sought, is_wanted: fn(Usage) -> bool| {
            let mut tenths = 0;
            // A dfn inside a function cannot assign that function's own names.
            let (extent, is_local) = (self.extent(address), address.is_local());
            let inside = extent.start + usize::from(is_local)..extent.end;
            self.walk(inside, sought, !is_local, |mention| {
                let is_candidate = is_wanted(mention.usage);
                if is_candidate && self.address(&mention).as_ref() == Some(address) {
                    found.push(Definition::of(&mention));
                }
                // Skipping a mention costs about a tenth as much as resolving it.
                tenths += if is_candidate { 10 } else { 1 };
                until(tenths >= 10 * self.candidates)
            });
        };
        seek(Sought::Written(name), |usage| {
            usage.defines() && !matches!(usage, Usage::Key | Usage::Label)
        });
        if address.is_local() {
            seek(Sought::BeforeColon(name), |usage| usage == Usage::Label);
        }
        found
    }

    /// Adds to `found` the keys of the namespace literals in the value of `holder`: all of them, or
    /// those called `name`.
    pub fn keys(
        &self,
        holder: &Definition<'t>,
        name: Option<&str>,
        found: &mut Vec<Definition<'t>>,
    ) {
        let Some(group) = holder.group().filter(|group| group.role().is_notation()) else {
            return;
        };
        let sought = name.map_or(Sought::All, Sought::BeforeColon);
        let limit = self.candidates * if name.is_some() { 1 } else { 10 };
        let mut slices = vec![group.slice()];
        while let Some(slice) = slices.pop()
            && found.len() < limit
            && self.effort.spend(EFFORT_PER_SLICE).is_continue()
        {
            let has_keys = group.role() == Role::Namespace
                || slice.content_flags().any(ContentFlags::NAMESPACE);
            if !has_keys || !sought.may_be_in(slice, &self.reader) {
                continue;
            }
            match slice.contents() {
                Contents::Slices(inner) => {
                    let first = slices.len();
                    slices.extend(inner);
                    slices[first..].reverse();
                }
                Contents::Items(items) => items.for_each(|item| match item.member() {
                    Some((key, value)) if group.role() == Role::Namespace => {
                        if sought.is(key, &self.reader) {
                            found.push(Definition {
                                name: key.span(),
                                usage: Usage::Key,
                                value: Some(value),
                                ..holder.clone()
                            });
                        }
                    }
                    _ if group.role() == Role::Namespace => {}
                    _ => {
                        let element = Definition {
                            value: Some(item.parts()),
                            is_of_item: true,
                            ..holder.clone()
                        };
                        with_stack(|| self.keys(&element, name, found));
                    }
                }),
            }
        }
    }
}
