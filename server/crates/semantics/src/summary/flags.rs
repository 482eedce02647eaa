//! What a unit's statements tell about the unit as a whole.

pub(super) mod members;
pub mod run_time;

use std::ops::Range;

use aplan_grammar::{
    ContentFlags, Control, Item, Keyword, Statement, StructureKind, TokenKind, is_deliberate_stop,
};

use super::unit::{Local, LocalKind};
use crate::Names;
use run_time::RunTime;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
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
    /// How the unit defines names at run time. It is `None` for most units.
    pub run_time: Option<Box<RunTime>>,
    /// Whether it has `⎕USING` or `:Using`, which make the names of .NET's classes visible.
    pub uses_dotnet: bool,
    /// Whether `⎕USING` is in its header or in a dfn, so that the value ends with the call.
    pub localises_using: bool,
    /// The ranges of the member names in its namespace literals, in source order.
    pub keys: Box<[Range<u32>]>,
    /// The ranges where it assigns a member of a namespace that it has made itself, in source
    /// order.
    pub members_of_new_spaces: Box<[Range<u32>]>,
    /// How many bytes the header of a tradfn has.
    pub(super) header_len: u32,
}

impl UnitFlags {
    pub(crate) fn is_key(&self, offset: u32) -> bool {
        contains(&self.keys, offset)
    }

    pub(crate) fn is_member_of_new_space(&self, offset: u32) -> bool {
        contains(&self.members_of_new_spaces, offset)
    }

    /// The namespaces in which a string of the unit may define `name`.
    pub fn spelt_in(&self, name: &str) -> impl Iterator<Item = &run_time::Target> {
        let spelt = self.run_time.iter().flat_map(|it| &it.spelt);
        spelt
            .filter(move |(_, word)| **word == *name)
            .map(|(target, _)| target)
    }

    /// Whether `name` follows `⎕NEW`, or stands before `⎕CLASS`.
    pub fn uses_as_class(&self, name: &str) -> bool {
        let mut classes = self.run_time.iter().flat_map(|it| &it.classes);
        classes.any(|class| **class == *name)
    }

    /// Whether a VALUE ERROR at `offset` is caught on purpose.
    pub fn expects_value_error(&self, offset: u32) -> bool {
        let mut traps = self.run_time.iter().flat_map(|it| &it.value_error_traps);
        traps.any(|span| span.contains(&(offset as usize)))
    }

    /// Whether `local`, which is one of this unit's, is a label.
    pub fn is_label(&self, local: &Local) -> bool {
        local.kind == LocalKind::Given && local.offset >= self.header_len
    }
}

fn contains(sorted: &[Range<u32>], offset: u32) -> bool {
    let next = sorted.get(sorted.partition_point(|it| it.end <= offset));
    next.is_some_and(|it| it.contains(&offset))
}

pub(super) fn note_statement(item: Item, names: &Names, flags: &mut UnitFlags) {
    if flags.header_len == 0 {
        flags.header_len = item.span().len() as u32;
    }
    flags.is_broken |= item.content_flags().any(ContentFlags::PARSE_ERROR);
    flags.has_dfn |= item.content_flags().any(ContentFlags::DFN);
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
                || item.content_flags().any(ContentFlags::SYSTEM_NAME)
                    && has_word(code, &["⎕SIGNAL", "⎕OFF"]);
        }
        _ => {}
    }
}
