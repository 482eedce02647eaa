use super::check_lines;

const BASE: &str = "// lib/Base.aplc\n:Class $0Base\n:EndClass";

#[track_caller]
fn check_line(file: &str, line: &str, expected: &str, doubt: Option<&str>) {
    let edited = format!("{file}: {expected}");
    let mut lines = vec![":Class New ¶ :EndClass"];
    lines.extend((line != expected).then_some(&*edited));
    lines.push("lib/Base.aplc → lib/New.aplc");
    lines.extend(doubt);
    let others = "// old/Base.aplc\n:Class Old\n:EndClass";
    check_lines(&format!("{BASE}\n{others}\n// {file}\n{line}"), &lines);
}

#[test]
fn a_required_file_is_followed() {
    for (file, line) in [
        ("lib/a.apls", ":Require file://Base.aplc"),
        ("lib/a.apls", "  :require FILE://Base.aplc  "),
        ("lib/a.apls", "⍝!:Require file://Base.aplc"),
        ("lib/a.apls", "x←1 ⍝∇:require =/Base.aplc"),
        ("a.apls", ":Require file://lib/Base.aplc"),
        ("test/a.apls", r":Require file://..\lib\Base.aplc"),
    ] {
        check_line(file, line, &line.replace("Base", "New"), None);
    }
    check_line(
        "lib/a.apls",
        ":Require file://Base.aplc ⍝ not old/Base.aplc",
        ":Require file://New.aplc ⍝ not old/Base.aplc",
        None,
    );
}

#[test]
fn another_file_of_that_name_is_left() {
    for line in [
        ":Require file://Base.aplc",
        ":Require file://../lib/DataBase.aplc",
        "⍝ see file://../lib/Base.aplc",
    ] {
        check_line("old/a.apls", line, line, None);
    }
}

#[test]
fn a_path_that_cannot_be_followed_is_to_be_confirmed() {
    let doubt = "The path on line 1 of a.apls may lead to `Base.aplc`, which moves.";
    for line in [
        ":Require file://[APP]/Base.aplc",
        "⎕FIX'file://',dir,'/Base.aplc'",
        "⎕NGET'Base.aplc'",
        "]load lib/Base.aplc",
    ] {
        check_line("a.apls", line, &line.replace("Base", "?New"), Some(doubt));
    }
}

#[test]
fn paths_follow_a_folder_a_case_code_and_a_name_without_extension() {
    check_lines(
        "// F.aplf\n{$0U.A}\n// U/A.apln\n:Require file://../U/B.apln\n:Namespace A\n:EndNamespace\n// U/B.apln\n:Require file://../F.aplf\n// a.apls\n:Require file://U/A.apln",
        &[
            "{New.A}",
            "U/A.apln: :Require file://../New/B.apln ¶ :Namespace A ¶ :EndNamespace",
            "a.apls: :Require file://New/A.apln",
            "U → New",
        ],
    );
    check_lines(
        "// ab-0.aplf\n$0ab\n// a.apls\n:Require file://ab-0.aplf",
        &[
            "New",
            "a.apls: :Require file://New-1.aplf",
            "ab-0.aplf → New-1.aplf",
        ],
    );
    check_lines(
        "// GL.dyalog\n:Namespace $0GL\n:EndNamespace\n// a.dyalog\n⍝∇:require =\\GL",
        &[
            ":Namespace New ¶ :EndNamespace",
            "a.dyalog: ⍝∇:require =\\New",
            "GL.dyalog → New.dyalog",
        ],
    );
}

#[test]
fn a_file_that_stays_keeps_its_paths() {
    check_lines(
        "// lib.apln\n:Namespace $0U\n:EndNamespace\n// a.apls\n:Require file://lib.apln",
        &[":Namespace New ¶ :EndNamespace"],
    );
}
