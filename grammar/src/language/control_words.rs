//! The one table of the words that start with `:`.

/// What a control word opens, and `:End` or `:End` with the same word closes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum StructureKind {
    If,
    While,
    Repeat,
    For,
    Select,
    With,
    Trap,
    Hold,
    Disposable,
    Section,
    Namespace,
    Class,
    Interface,
    Property,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Opens(StructureKind),
    /// `None` for a bare `:End`.
    Ends(Option<StructureKind>),
    Until,
    Else,
    ElseIf,
    Case,
    CaseList,
    AndIf,
    OrIf,
    GoTo,
    Return,
    Leave,
    Continue,
    Access,
    Attribute,
    Field,
    Implements,
    Include,
    Require,
    Signature,
    Using,
}

use Keyword::{Ends, Opens};
use StructureKind::*;

/// The words that start a statement.
pub const KEYWORDS: &[(&str, Keyword)] = &[
    ("Access", Keyword::Access),
    ("AndIf", Keyword::AndIf),
    ("Attribute", Keyword::Attribute),
    ("Case", Keyword::Case),
    ("CaseList", Keyword::CaseList),
    ("Class", Opens(Class)),
    ("Continue", Keyword::Continue),
    ("Disposable", Opens(Disposable)),
    ("Else", Keyword::Else),
    ("ElseIf", Keyword::ElseIf),
    ("End", Ends(None)),
    ("EndClass", Ends(Some(Class))),
    ("EndDisposable", Ends(Some(Disposable))),
    ("EndFor", Ends(Some(For))),
    ("EndHold", Ends(Some(Hold))),
    ("EndIf", Ends(Some(If))),
    ("EndInterface", Ends(Some(Interface))),
    ("EndNamespace", Ends(Some(Namespace))),
    ("EndProperty", Ends(Some(Property))),
    ("EndRepeat", Ends(Some(Repeat))),
    ("EndSection", Ends(Some(Section))),
    ("EndSelect", Ends(Some(Select))),
    ("EndTrap", Ends(Some(Trap))),
    ("EndWhile", Ends(Some(While))),
    ("EndWith", Ends(Some(With))),
    ("Field", Keyword::Field),
    ("For", Opens(For)),
    ("GoTo", Keyword::GoTo),
    ("Hold", Opens(Hold)),
    ("If", Opens(If)),
    ("Implements", Keyword::Implements),
    ("Include", Keyword::Include),
    ("Interface", Opens(Interface)),
    ("Leave", Keyword::Leave),
    ("Namespace", Opens(Namespace)),
    ("OrIf", Keyword::OrIf),
    ("Property", Opens(Property)),
    ("Repeat", Opens(Repeat)),
    ("Require", Keyword::Require),
    ("Return", Keyword::Return),
    ("Section", Opens(Section)),
    ("Select", Opens(Select)),
    ("Signature", Keyword::Signature),
    ("Trap", Opens(Trap)),
    ("Until", Keyword::Until),
    ("Using", Keyword::Using),
    ("While", Opens(While)),
    ("With", Opens(With)),
];

impl Keyword {
    /// `word` has no colon, and may be in any letter case.
    pub fn named(word: &str) -> Option<Self> {
        let entry = (KEYWORDS.iter()).find(|(name, _)| name.eq_ignore_ascii_case(word));
        entry.map(|(_, keyword)| *keyword)
    }

    /// The words with a colon that may come later in its statement.
    pub fn second_words(self) -> &'static [&'static str] {
        match self {
            Opens(For) => &["In", "InEach"],
            Self::Implements => &["Base"],
            _ => &[],
        }
    }

    /// Whether the rest of its line is text, and no code.
    pub(crate) fn takes_free_text(self) -> bool {
        matches!(
            self,
            Opens(Section) | Ends(Some(Section)) | Self::Require | Self::Using
        )
    }

    pub fn is_closer(self) -> bool {
        matches!(self, Ends(_) | Self::Until)
    }

    pub(crate) fn opens_or_closes(self) -> bool {
        matches!(self, Opens(_)) || self.is_closer()
    }

    /// Whether it needs an open structure to belong to.
    pub fn closes_or_divides(self) -> bool {
        self.is_closer() || !self.divides().is_empty()
    }

    pub fn closes(self, kind: StructureKind) -> bool {
        match self {
            Ends(ended) => ended.is_none_or(|ended| ended == kind),
            Self::Until => matches!(kind, While | Repeat),
            _ => false,
        }
    }

    /// The structures that it can stand within, if it starts a branch or adds a condition.
    pub fn divides(self) -> &'static [StructureKind] {
        match self {
            Self::Else => &[If, Select, Trap, Hold],
            Self::ElseIf => &[If],
            Self::Case | Self::CaseList => &[Select, Trap],
            Self::AndIf | Self::OrIf => &[If, While],
            _ => &[],
        }
    }

    pub fn adds_condition(self) -> bool {
        matches!(self, Self::AndIf | Self::OrIf)
    }
}

/// With its colon.
impl std::fmt::Display for Keyword {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let entry = KEYWORDS.iter().find(|(_, keyword)| keyword == self);
        write!(formatter, ":{}", entry.map_or("", |(name, _)| name))
    }
}

impl StructureKind {
    pub fn is_loop(self) -> bool {
        matches!(self, While | Repeat | For)
    }

    /// Whether the names inside belong to a space of its own.
    pub fn is_space(self) -> bool {
        matches!(self, Namespace | Class | Interface)
    }

    /// Whether it holds functions, and so cannot be in one.
    pub fn is_of_script(self) -> bool {
        self.is_space() || self == Property
    }
}
