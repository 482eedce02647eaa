//! The source of the function or operator that a definition names.

use aplan_grammar::{Expression, Group, Part, Role, Span, Tradfn};
use aplan_semantics::{Mention, Names};

use super::inference::is_short;

pub(crate) enum Function<'t> {
    Tradfn(Tradfn<'t>),
    Dfn(Group<'t>),
    /// The `U.Trim` of `trim←U.Trim`, which may turn out to be an array.
    Renamed(Mention<'t>),
}

impl<'t> Function<'t> {
    /// `name` is the span of a defining name. It is empty for what a file holds without a name.
    pub fn at(names: &Names<'t>, name: &Span) -> Option<Self> {
        let value = match name.is_empty() {
            true => names.tree.root().entry(0)?.parts(),
            false => {
                let mention = names.mention_at(name.start)?;
                let tradfn = names.tradfn_of(&mention);
                if let Some(tradfn) = tradfn.filter(|it| it.header.name == mention.token) {
                    return Some(Self::Tradfn(Tradfn::clone(&tradfn)));
                }
                mention.value?
            }
        };
        let value = Some(value).filter(|value| is_short(value.clone()))?;
        let expression = Expression::bind(value, false, &names.reader);
        let root = expression.root().without_parentheses();
        match root.last_of_path()? {
            Part::Group(dfn) => (dfn.role() == Role::Dfn).then_some(Self::Dfn(dfn)),
            Part::Token(_) => names.mention_at(root.name()?.start).map(Self::Renamed),
        }
    }
}
