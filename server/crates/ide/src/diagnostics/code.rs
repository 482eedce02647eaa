//! The list of diagnostic codes. A test checks that `docs/diagnostics.md` has them all.

use aplan_grammar::Fault;

macro_rules! codes {
    (syntax { $($fault:ident $fault_name:literal,)* } others { $($code:ident $name:literal,)* }) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Code {
            $($fault,)*
            $($code,)*
        }

        impl Code {
            pub const ALL: &[Self] = &[$(Self::$fault,)* $(Self::$code,)*];

            /// The stable name, which settings and `aplan: ignore` comments use.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$fault => $fault_name,)*
                    $(Self::$code => $name,)*
                }
            }
        }

        impl From<Fault> for Code {
            fn from(fault: Fault) -> Self {
                match fault {
                    $(Fault::$fault => Self::$fault,)*
                }
            }
        }
    };
}

codes! {
    syntax {
        UnclosedBracket "unclosed-bracket",
        UnopenedBracket "unopened-bracket",
        MismatchedBracket "mismatched-bracket",
        UnclosedString "unclosed-string",
        EmptyBlock "empty-block",
        MissingSeparator "missing-separator",
        MisplacedSemicolon "misplaced-semicolon",
        MemberInBlock "member-in-block",
        MemberInList "member-in-list",
        ValueInNamespace "value-in-namespace",
        MissingName "missing-name",
        MissingValue "missing-value",
        InvalidName "invalid-name",
        ExtraColon "extra-colon",
        ForeignCharacter "foreign-character",
        ForeignQuotes "foreign-quotes",
        MalformedExpression "malformed-expression",
        FunctionInList "function-in-list",
        MalformedNumber "malformed-number",
        UnknownSystemName "unknown-system-name",
        MisplacedGlyph "misplaced-glyph",
        MisplacedColon "misplaced-colon",
        MalformedHeader "malformed-header",
        UnclosedStructure "unclosed-structure",
        MismatchedStructure "mismatched-structure",
        MisplacedControlWord "misplaced-control-word",
        UnknownControlWord "unknown-control-word",
        MalformedControlWord "malformed-control-word",
        TooDeep "too-deep",
        TooLarge "too-large",
    }
    others {
        WrongValence "wrong-valence",
        NoResult "no-result",
        MissingArgument "missing-argument",
        GreedyOperand "greedy-operand",
        LengthError "length-error",
        RankError "rank-error",
        DomainError "domain-error",
        IndexError "index-error",
        MergeConflict "merge-conflict",
        NotOneArray "not-one-array",
        ShortRow "short-row",
        LowMinus "low-minus",
        DuplicateMember "duplicate-member",
        SiblingMember "sibling-member",
        UnsafeNotation "unsafe-notation",
        UnknownExtension "unknown-extension",
        UnloadableName "unloadable-name",
        ShortenedName "shortened-name",
        UnloadableSource "unloadable-source",
        InvalidConfiguration "invalid-configuration",
        DuplicateDefinition "duplicate-definition",
        UndefinedName "undefined-name",
        PrivateMember "private-member",
        MissingLocal "missing-local",
        ResultNotSet "result-not-set",
        UnusedLocal "unused-local",
        TooMany "too-many",
    }
}

impl Code {
    /// The one code that stands for all those under which the same mistake may be found.
    pub(super) fn same_mistake(self) -> Self {
        match self {
            Self::MissingArgument | Self::FunctionInList => Self::MalformedExpression,
            code => code,
        }
    }

    pub fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|code| code.name() == name)
    }
}
