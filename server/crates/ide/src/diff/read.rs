//! Reads one side of a comparison.

use aplan_array::{MAX_DEPTH, Member, Unknown, Value, with_stack};
use aplan_eval::literal;
use aplan_formats::quoted;
use aplan_grammar::{Form, Item, Part, Parts, Reader, Role, Tree};
use aplan_semantics::kind_of_value;
use itertools::Itertools;

use crate::convert::read;
use crate::limits::MAX_ITEMS_COMPARED;
use crate::{ConvertOptions, DataFormat, Grounds, Refusal};

/// The reason of a member that is a function, whose label is then its whole source.
const SPELT_OUT: &str = "it is compared by its source";

/// The value of a file. The default stands for a file that does not exist.
#[derive(Default)]
pub struct Version(pub(super) Option<Value>);

impl Version {
    pub fn read(text: &str, format: DataFormat, options: &ConvertOptions) -> Result<Self, Refusal> {
        let value = read(text, format, options)?;
        if format == DataFormat::Notation && text.contains(':') && !is_known(&value) {
            let tree = Tree::parse(text, options.kind);
            if let Some(only) = tree
                .root()
                .entry(0)
                .filter(|_| tree.root().entry_count() == 1)
            {
                spell_out_functions(&value, only.parts(), &tree.reader());
            }
        }
        check(&value, 0, &mut 0)?;
        Ok(Self(Some(value)))
    }

    /// Whether the value is a list of namespaces.
    pub fn has_records(&self) -> bool {
        let is_record = |item: Value| matches!(item, Value::Namespace(_));
        (self.0.as_ref())
            .is_some_and(|it| it.rank() == 1 && !it.is_empty() && it.items().all(is_record))
    }
}

fn is_known(value: &Value) -> bool {
    check(value, 0, &mut 0).is_ok()
}

/// Refuses a value that is partly unknown, or too large to walk.
fn check(value: &Value, depth: usize, items: &mut u64) -> Result<(), Refusal> {
    *items = items.saturating_add(if value.traits().kinds.namespaces {
        1
    } else {
        value.weight()
    });
    if depth > MAX_DEPTH || *items > MAX_ITEMS_COMPARED {
        return Err(Refusal::past_limit(
            "the value is too large or too deep to compare",
        ));
    }
    with_stack(|| match value {
        Value::Namespace(namespace) => {
            namespace
                .members()
                .try_for_each(|(name, member)| match member {
                    Member::Value(value) => check(&value, depth + 1, items),
                    Member::Unknown(code) if *code.reason == *SPELT_OUT => Ok(()),
                    Member::Unknown(unknown) => {
                        let message = format!(
                            "the member {} cannot be compared: {}",
                            quoted(&name),
                            unknown.reason
                        );
                        Err(Refusal::new(Grounds::Unknown, message))
                    }
                })
        }
        _ if value.traits().kinds.namespaces => value
            .items()
            .try_for_each(|item| check(&item, depth + 1, items)),
        _ => Ok(()),
    })
}

/// Gives each member that is written as a function its source for a label.
fn spell_out_functions(value: &Value, parts: Parts, reader: &Reader) {
    let Some(group) = literal(parts).filter(|group| !group.content_flags().only_data()) else {
        return;
    };
    for (index, entry) in group.entries().enumerate() {
        with_stack(|| match (value, entry.member()) {
            (Value::Namespace(namespace), Some((name, source))) => {
                let name = reader.text(name.span());
                match namespace.get(&name) {
                    Some(Member::Value(inner)) => spell_out_functions(&inner, source, reader),
                    _ if kind_of_value(&source, reader).is_code() => {
                        let code = Unknown::new(tokens(source, reader), SPELT_OUT);
                        namespace.set(&name, Member::Unknown(code));
                    }
                    _ => {}
                }
            }
            _ if group.role() == Role::List && index < value.len() => {
                spell_out_functions(&value.item(index), entry.parts(), reader);
            }
            _ => {}
        });
    }
}

/// The code on one line, with one blank between its tokens and without its comments.
fn tokens(parts: Parts, reader: &Reader) -> String {
    let spelt = |part: Part| match part {
        Part::Token(token) if matches!(token.kind, aplan_grammar::TokenKind::Numbers { .. }) => {
            reader.text(token.span()).split_whitespace().join(" ")
        }
        Part::Token(token) => reader.text(token.span()).into(),
        Part::Group(group) => {
            let entries = group.items().filter(|item| item.form() != Form::Empty);
            let inner = |item: Item| with_stack(|| tokens(item.parts(), reader));
            let last =
                if group.entry_count() == 1 && matches!(group.role(), Role::List | Role::Block) {
                    " ⋄"
                } else {
                    ""
                };
            let (opener, closer) = group
                .bracket()
                .map(|it| (it.opener(), it.closer()))
                .unwrap_or_default();
            format!("{opener}{}{last}{closer}", entries.map(inner).join(" ⋄ "))
        }
    };
    parts.map(spelt).join(" ")
}
