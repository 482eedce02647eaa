//! Git's conflict markers. A file that has them gets no other diagnostic, since the markers and the
//! doubled lines between them would cause many that mean nothing.

use aplan_grammar::Conflict;

use super::{Code, Diagnostic};
use crate::Analysis;

impl Analysis {
    /// `None` if the settings turn `merge-conflict` off, so that the file is read as it stands.
    pub fn conflict(&self) -> Option<Conflict> {
        let is_off = self.settings.diagnostics.get(&Code::MergeConflict) == Some(&None);
        (!is_off).then(|| self.source.conflict())?
    }
}

pub(super) fn unresolved(analysis: &Analysis) -> Option<Diagnostic> {
    let conflict = analysis.conflict()?;
    let message = conflict.message();
    Some(Diagnostic {
        related: conflict.end.map(|end| (end, "the conflict ends here")),
        ..Diagnostic::error(Code::MergeConflict, conflict.start, message)
    })
}

#[cfg(test)]
mod tests {
    use crate::fixture::{fixture, fixture_with};
    use crate::{Code, Settings, Severity};

    /// The text that each diagnostic marks, with its code unless that is `merge-conflict`.
    fn marked(name: &str, text: &str) -> Vec<String> {
        let found = fixture(&format!("// {name}\n{text}")).0.diagnostics();
        let describe = |found: crate::Diagnostic| match (found.code, found.severity) {
            (Code::MergeConflict, Severity::Error) => text[found.span].to_owned(),
            (code, _) => format!("{} {}", code.name(), &text[found.span]),
        };
        found.into_iter().map(describe).collect()
    }

    #[test]
    fn a_conflict_is_one_error_in_any_file() {
        for (name, before, ours, theirs, after) in [
            ("F.aplf", "r←F y\n", ":If y", ":If ~y", "r←1\n:EndIf\n"),
            ("F.aplf", "", "r←F y", "r←x F y", "r←y\n"),
            ("F.aplf", "F←{\n", "⍵+1}", "⍵+2}", ""),
            ("N.apln", ":Namespace N\n", "∇F", "∇G", "∇\n:EndNamespace"),
            ("a.apla", "[1 2\n", "3 4]", "5]", ""),
            ("a.apla", "\u{FEFF}", "'a'", "'b'", ""),
            ("a.vec.apla", "Title\n=======\n", "it's", "it is", "end"),
            ("a.apl", "#!/usr/bin/apl\nt←\"\"\"\n", "a", "b", "\"\"\"\n"),
            ("v.dyalog", "⌷v←1\n", "2", "3", ""),
        ] {
            for base in ["", "||||||| 1a2b3c4\nold\n"] {
                let conflict = format!(
                    "<<<<<<< HEAD\n{ours}\n{base}=======\n{theirs}\n>>>>>>> 5d6e7f8 (Don't round)\n"
                );
                let text = format!("{before}{conflict}{conflict}{after}");
                for text in [text.replace('\n', "\r\n"), text] {
                    assert_eq!(marked(name, &text), ["<<<<<<< HEAD"], "{text}");
                }
            }
        }
    }

    #[test]
    fn markers_may_be_longer_nested_or_left_behind() {
        let nested =
            "<<<<<<< a\n||||||| b\n<<<<<<<<< c\n=========\n>>>>>>>>> d\n=======\n>>>>>>> e";
        for (name, text, first) in [
            ("a.vec.apla", nested, "<<<<<<< a"),
            (
                "a.vec.apla",
                "<<<<<<<< a\n========\n>>>>>>>> b",
                "<<<<<<<< a",
            ),
            ("a.vec.apla", "<<<<<<< a\n1\n=======\n2", "<<<<<<< a"),
            ("F.aplf", "F\n<<<<<<< HEAD\n1", "<<<<<<< HEAD"),
            ("F.aplf", "F\n1\n=======\n2\n>>>>>>> main", ">>>>>>> main"),
        ] {
            assert_eq!(marked(name, text), [first], "{text}");
        }
    }

    #[test]
    fn text_that_only_looks_similar_is_left_alone() {
        for (name, text) in [
            ("F.aplf", "F\n=======\n>>>>>>>\n<<<<<<<"),
            ("F.aplf", "F\n⍝<<<<<<< a\n⍝=======\n⍝>>>>>>> b"),
            ("F.aplf", "r←F y\nr←y\n||||||| y"),
            ("a.apla", "(\n'<<<<<<< a'\n'======='\n'>>>>>>> b'\n)"),
            ("a.vec.apla", "Mail\n=======\n>>>>>>> quoted seven times"),
            ("a.vec.apla", " <<<<<<< a\n =======\n >>>>>>> b"),
            ("a.vec.apla", "<<<<<< a\n======\n>>>>>> b"),
            ("a.vec.apla", "<<<<<<<<<\n=========\n>>>>>>>>>"),
            ("a.vec.apla", "<<<<<<< Title >>>>>>>\n======="),
            ("a.apl", "t←\"\"\"\n>>>>>>> quoted\n\"\"\""),
        ] {
            assert_eq!(marked(name, text), [""; 0], "{text}");
        }
    }

    #[test]
    fn turning_it_off_hides_no_other_problem() {
        let settings = Settings {
            diagnostics: [(Code::MergeConflict, None)].into(),
            ..Settings::default()
        };
        let (file, _) = fixture_with("<<<<<<< a\n(1\n=======\n>>>>>>> b", settings);
        let codes = Vec::from_iter(file.diagnostics().iter().map(|found| found.code));
        assert_eq!(codes, [Code::UnclosedBracket]);
    }
}
