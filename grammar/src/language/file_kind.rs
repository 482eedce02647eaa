//! What a file's name says about its contents.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    /// `.apla`: one array.
    Array,
    /// Never notation, although the name ends in `.apla`.
    PlainText(PlainText),
    /// `.aplf`, `.aplo`: one dfn, or one tradfn whose header has no `∇`.
    Function,
    /// `.apln`, `.aplc`, `.apli`: a namespace, class or interface.
    Script,
    /// `.apls`: statements to run in order.
    Statements,
    /// `.apl`: statements too, but other APLs use the name as well.
    AnyApl,
    /// `.dyalog`, `.mipage`: a function, a script, statements or a saved variable.
    Dyalog,
}

/// The array that a plain-text file stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PlainText {
    /// A string for each line.
    Vector,
    /// A character matrix.
    Matrix,
    /// One string, with this for each line end.
    Joined(&'static str),
}

impl FileKind {
    /// `None` unless the name has an APL extension, in any letter case.
    pub fn of(file_name: &str) -> Option<Self> {
        let name = file_name.to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.')?;
        Some(match extension {
            "apla" => match stem.rsplit_once('.').map(|(_, inner)| inner) {
                Some("vec") => Self::PlainText(PlainText::Vector),
                Some("mat") => Self::PlainText(PlainText::Matrix),
                Some("lf") => Self::PlainText(PlainText::Joined("\n")),
                Some("cr") => Self::PlainText(PlainText::Joined("\r")),
                Some("crlf") => Self::PlainText(PlainText::Joined("\r\n")),
                _ => Self::Array,
            },
            "aplf" | "aplo" => Self::Function,
            "apln" | "aplc" | "apli" => Self::Script,
            "apls" => Self::Statements,
            "apl" => Self::AnyApl,
            "dyalog" | "mipage" => Self::Dyalog,
            _ => return None,
        })
    }

    /// Whether it holds one array, and no code.
    pub fn is_data(self) -> bool {
        matches!(self, Self::Array | Self::PlainText(_))
    }

    /// Whether it is run from top to bottom, and not loaded by Link.
    pub fn is_statements(self) -> bool {
        matches!(self, Self::Statements | Self::AnyApl)
    }
}
