use expect_test::expect;

use super::check_lines;
use super::{Project, check};

const HANDLE: &str = "// Handle.aplf\n$0Handle y";
const MOVED: &str = "Handle.aplf → New.aplf";

#[test]
fn text_that_is_run_later_is_to_be_confirmed() {
    for (file, line) in [
        ("a.apls", "⎕LX←'Handle 0'"),
        ("a.apls", "⎕TRAP←0 'E' 'Handle outside'"),
        ("a.apls", "b.onSelect←'Handle&'"),
        ("a.apls", "b.onSelect←'⍎done Handle outside'"),
        ("a.apls", "(⊂'Handle 0')⎕PFKEY 1"),
        ("a.apls", "start←'Handle ''with care'' 1'"),
        ("a.apls", "start←'result←Handle outside'"),
        ("a.apls", "start←'Handle ',⍕3"),
        ("a.apls", "Later←{n←⍵ ⋄ Run'Handle n'}"),
        ("Traps.apla", "(0 'E' 'Handle ⎕DMX')"),
        ("⎕LX.apla", "'Handle outside'"),
        ("a.apls", "⎕LX←'Handle outside'"),
        ("a.apls", "⎕PATH←'Outside Handle'"),
        ("⎕TRAP.apla", "0 'E' 'Handle outside'"),
    ] {
        check_lines(
            &format!("{HANDLE}\n// {file}\n{line}"),
            &[
                "New y",
                &format!("{file}: {}", line.replace("Handle", "?New")),
                MOVED,
                &format!("The text on line 1 of {file} has `Handle`, and may be used as a name."),
            ],
        );
    }
}

#[test]
fn prose_is_left() {
    for text in ["Handle with care", "Handle: ", "<b>Handle</b>", "⎕Handle"] {
        check_lines(
            &format!("{HANDLE}\n// a.apls\n⎕←'{text}'"),
            &["New y", MOVED],
        );
    }
}

#[test]
fn a_string_that_has_the_new_name_is_flagged() {
    check_lines(
        &format!("{HANDLE}\n// F.aplf\n{{⎕EX'New'}}\n// U/F.aplf\n{{⎕EX'New'}}"),
        &[
            "New y",
            "F.aplf: {⎕EX'?New'}",
            MOVED,
            "The text on line 1 of F.aplf has `New`, and may be used as a name.",
        ],
    );
}

#[test]
fn a_trap_or_a_callback_sees_the_locals() {
    for line in ["⎕TRAP←0 'E' 'Log 1'", "'b'⎕WS'Event' 'Select' 'Log'"] {
        check_lines(
            &format!("// F.aplf\nF $0x\n{line}\n// Log.aplf\nLog y\nx"),
            &[
                &format!("F New ¶ {line}"),
                "Log.aplf: Log y ¶ ?New",
                "`x` on line 2 of Log.aplf may see the local `x`, because scope is dynamic.",
            ],
        );
    }
    check_lines(
        "// F.aplf\nF $0x;b\nb.onSelect←'⍎x+←1'",
        &[
            "F New;b ¶ b.onSelect←'⍎?New+←1'",
            "The text on line 2 has `x`, and may be used as a name.",
        ],
    );
}

#[test]
fn a_string_that_can_only_be_the_function_is_renamed_without_a_question() {
    for line in [
        "OnError←'Handle'",
        "router.OnErrorFn←'Handle'",
        "b←(onSelect:'Handle')",
        "'b'⎕WC'Button'('Event' 'Select' 'Handle')",
        "⎕NR¨'Handle' 'Other'",
        "Route'#.Handle'",
    ] {
        let edited = format!("a.apls: {}", line.replace("Handle", "New"));
        check_lines(
            &format!("{HANDLE}\n// a.apls\n{line}"),
            &["New y", &edited, MOVED],
        );
    }
    check_lines(
        "// Web/Run.aplf\nRun\nRoute'Q.$0Find' 'R.Find'\n// Q/Find.aplf\nFind\n// R/Find.aplf\nFind",
        &[
            "Run ¶ Route'Q.New' 'R.Find'",
            "Q/Find.aplf: New",
            "Q/Find.aplf → Q/New.aplf",
        ],
    );
}

#[test]
fn a_word_that_may_be_data_is_to_be_confirmed() {
    for line in [
        "method≡'Handle'",
        "ns.⎕NC'Handle'",
        "'Event' 'Handle' 1",
        "⊂'Text' 'Handle'",
    ] {
        let edited = format!("a.apls: {}", line.replace("Handle", "?New"));
        let doubt = "The text on line 1 of a.apls has `Handle`, and may be used as a name.";
        check_lines(
            &format!("{HANDLE}\n// a.apls\n{line}"),
            &["New y", &edited, MOVED, doubt],
        );
    }
}

#[test]
fn prose_is_left_even_in_a_function_that_runs_text() {
    for text in [
        "**Handle parameters:** ",
        "Handle y:",
        "Handle it gently",
        "/Handle",
    ] {
        check_lines(
            &format!("{HANDLE}\n// F.aplf\nF y\n⍎y\n⎕←'{text}'"),
            &["New y", MOVED],
        );
    }
}

#[test]
fn the_start_of_a_name_is_doubted_only_if_the_function_would_be_lost() {
    for (line, new, is_doubted) in [
        ("⍎'Test_',y", "Other", true),
        ("⍎'Test_',y", "Test_b", false),
        ("⍎'Test_',y⊃'a' 'z'", "Test_b", true),
        ("⍎¨n/⍨'Test'∘(⊃⍷)¨n←⎕NL ¯3", "Other", true),
        ("⍎¨n/⍨'Test'∘(⊃⍷)¨n←⎕NL ¯3", "Test_b", false),
        ("⎕NC y ⋄ (y,'.b')F'Test' 1", "Other", false),
        ("⎕NC y ⋄ y.Kind←'Test'", "Other", false),
        ("⎕NC y ⋄ y←'Test' ⋄ ≢y", "Other", false),
        ("y←'Test_' ⋄ ⍎y,'b'", "Other", true),
        ("y←'Test_' ⋄ y,←'b' ⋄ ⍎y", "Other", true),
        ("⎕NC y ⋄ F'Test' 1,y", "Other", false),
        ("⍎∊'Test_'y", "Other", true),
        ("⍎¨(⊂'Test_'),¨y", "Other", true),
    ] {
        let project =
            super::Project::new(&format!("// Test_a.aplf\n$0Test_a\n// F.aplf\nF y\n{line}"));
        let rename = project.analysis.rename(project.offset, new).unwrap();
        assert_eq!(rename.doubts().next().is_some(), is_doubted, "{line} {new}");
    }
}

#[test]
fn a_path_from_the_root_in_quoted_code_is_certain() {
    check(
        "// App/Start.aplf\n$0Start y\n// App/Lx.aplf\n{⎕LX←'s←#.App.Start 0' ⋄ ⍎'#.Web.Start 1'}\n// Web/Start.aplf\nStart y",
        expect![[r#"
            new y
            App/Lx.aplf: {⎕LX←'s←#.App.new 0' ⋄ ⍎'#.Web.Start 1'}
            App/Start.aplf → App/new.aplf"#]],
    );
    check(
        "// App/Start.aplf\n$0Start y\n// App/Help.aplf\n{⍎⍵ ⋄ 'Now call #.App.Start 0'}",
        expect![[r#"
            new y
            App/Help.aplf: {⍎⍵ ⋄ 'Now call #.App.?new 0'}
            App/Start.aplf → App/new.aplf
            The text on line 1 of Help.aplf has `Start`, and may be used as a name."#]],
    );
}

#[test]
fn an_enclosed_callback_is_certain() {
    check(
        "// Watch.aplf\n$0Watch y\n// Init.aplf\n{n←1 ⋄ ⍵.onError←⊂'Watch' ⋄ ⍵.onClose←'Watch' n ⋄ ⍵.(onChanged onDeleted)←⊂⊂'Watch'}",
        expect![[r#"
            new y
            Init.aplf: {n←1 ⋄ ⍵.onError←⊂'new' ⋄ ⍵.onClose←'new' n ⋄ ⍵.(onChanged onDeleted)←⊂⊂'new'}
            Watch.aplf → new.aplf"#]],
    );
}

#[test]
fn what_cannot_be_the_function_is_no_reason_to_ask() {
    for other in [
        "Use size\n0=⎕NC'size'",
        "{⍵.size←1+2}",
        "Use;⎕USING\n⎕USING←'System.IO'\nDisk.size 1",
        "{⍎'Form',⍵}",
        "{⍎⍵ ⋄ ⎕←'size' ⋄ ⍺ ⎕WG'size'}",
        "{Fs.size ⍵}\n// apl-dependencies.txt\nx-Fs-1.0.0",
    ] {
        let name = if other.contains("Form") {
            "Format"
        } else {
            "size"
        };
        let project = Project::new(&format!(
            "// {name}.aplf\n$0{name} y\n// U/Use.aplf\n{other}"
        ));
        let rename = project.analysis.rename(project.offset, "new").unwrap();
        assert_eq!(rename.edits.len(), 1, "{other}");
    }
}

#[test]
fn code_outside_a_class_reaches_no_private_method_and_no_constructor() {
    let base = "// B.aplc\n:Class B\n∇Make\n:Access Public\n:Implements Constructor\n∇\n:EndClass";
    for (access, doubts) in [
        ("", 0),
        (":Access Public\n:Implements Constructor\n", 0),
        (":Access Public\n", 2),
    ] {
        let class = format!("// A.aplc\n:Class A : B\n∇$0Make\n{access}∇\n:EndClass");
        let project = Project::new(&format!("{class}\n{base}\n// F.aplf\n{{⍵.Make}}"));
        let rename = project.analysis.rename(project.offset, "new").unwrap();
        assert_eq!(rename.doubts().count(), doubts, "{access}");
    }
}

#[test]
fn text_for_people_is_left() {
    for line in [
        "'Handle'⎕SIGNAL 11",
        "⎕SIGNAL⊂('EN' 11)('Message' 'Handle y')",
        "'b'⎕WC'Button'('Caption' 'Handle')",
        "⎕←'Handle ',⍕y",
        "'Grab'⎕NA'I lib|Handle I'",
        "⎕FX'G' '⍝ Handle ⍵'",
        "⍎y ⋄ y←'See how it was done in App.Handle.'",
        "⍎y ⋄ y←'Handle data that comes from ⎕PROFILE'",
        "⍎y ⋄ 'Handle!'F y",
        "⍎y ⋄ y←⊂'&Handle'",
    ] {
        check_lines(
            &format!("{HANDLE}\n// F.aplf\nF y\n{line}"),
            &["New y", MOVED],
        );
    }
}

#[test]
fn a_word_that_its_own_namespace_defines_means_that_function() {
    for (line, doubts) in [
        ("r←'Handle'", 0),
        ("r←y⍎'Handle'", 1),
        ("r←y.⎕NC'Handle'", 1),
    ] {
        let project = Project::new(&format!(
            "{HANDLE}\n// U/Handle.aplf\nHandle\n// U/F.aplf\nr←F y\n{line}"
        ));
        let rename = project.analysis.rename(project.offset, "new").unwrap();
        assert_eq!(rename.doubts().count(), doubts, "{line}");
    }
}

#[test]
fn the_public_names_of_a_package_and_lists_of_events_are_certain() {
    for (file, text) in [
        ("Public.aplf", "r←Public\nr←⊂'Handle'"),
        ("Public.apla", "('Other' ⋄ 'Handle')"),
        ("a.apls", "'b'⎕WS'Event'('Close' 1)('Select' 'Handle')"),
        ("a.apls", "'b'⎕WS'EVENT'(⊂'Select' 'Handle')"),
    ] {
        let edited = text.replace("Handle", "New").replace('\n', " ¶ ");
        check_lines(
            &format!("{HANDLE}\n// {file}\n{text}"),
            &["New y", &format!("{file}: {edited}"), MOVED],
        );
    }
}

#[test]
fn a_word_that_names_an_override_is_to_be_confirmed_with_it() {
    let project = Project::new(
        "// A.aplc\n:Class A\n∇$0Show\n:Access Public\n∇\n:EndClass\n\
         // B.aplc\n:Class B : A\n∇Show\n:Access Public\nLater'Show'\n∇\n:EndClass",
    );
    let rename = project.analysis.rename(project.offset, "new").unwrap();
    assert_eq!(rename.doubts().count(), 2);
}
