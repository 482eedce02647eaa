//! What a unit's statements tell about the unit as a whole.

use aplan_grammar::{
    ContentFlags, Control, Item, Keyword, Statement, StructureKind, TokenKind, is_deliberate_stop,
};

use crate::Names;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct UnitFlags {
    pub is_tradfn: bool,
    pub has_dfn: bool,
    pub is_public: bool,
    pub is_broken: bool,
    /// Whether `:With` or `⎕CS` has changed the namespace before it.
    pub is_switched: bool,
    pub has_code: bool,
    pub executes: bool,
    /// Whether its last statement signals an error, stops or quits, so that it may never return.
    pub may_not_return: bool,
    /// Whether it opens a class whose base is named by a string.
    pub has_builtin_base: bool,
    /// Whether it brings in names that it does not spell out, as `⎕NA¨specs` and `⎕CY'dfns'` do.
    pub imports_unseen_names: bool,
    /// Whether it has `⎕USING` or `:Using`, which make the names of .NET's classes visible.
    pub uses_dotnet: bool,
}

pub(super) fn note_statement(item: Item, names: &Names, flags: &mut UnitFlags) {
    flags.is_broken |= item.holds().any(ContentFlags::FAULT);
    flags.has_dfn |= item.holds().any(ContentFlags::DFN);
    let has_word = |parts: aplan_grammar::Parts, wanted: &[&str]| {
        let mut texts = parts.filter_map(|part| Some(names.text(part.token()?.span())));
        texts.any(|text| wanted.iter().any(|word| word.eq_ignore_ascii_case(&text)))
    };
    match Statement::of(item, &names.reader) {
        Statement::Control(Control {
            keyword, mut rest, ..
        }) => match keyword {
            Keyword::Access => flags.is_public |= has_word(rest, &["Public"]),
            Keyword::Using => flags.uses_dotnet = true,
            Keyword::Opens(StructureKind::Class) => {
                flags.has_builtin_base =
                    rest.any(|part| matches!(part.kind(), Some(TokenKind::String { .. })));
            }
            _ => {}
        },
        Statement::Code(code) => {
            let is_header = names
                .tree
                .root()
                .entry(0)
                .is_some_and(|first| first.extent() == item.extent());
            flags.has_code |= !is_header;
            flags.may_not_return = is_deliberate_stop(code.clone())
                || item.holds().any(ContentFlags::SYSTEM_NAME)
                    && has_word(code, &["⎕SIGNAL", "⎕OFF"]);
        }
        _ => {}
    }
}
