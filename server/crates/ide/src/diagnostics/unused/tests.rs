use super::UnusedSearch;
use crate::navigation::tests::Project;

/// `expected` has the message of each diagnostic in the project, in the order of the files.
#[track_caller]
fn check(files: &str, expected: &[&str]) {
    let project = Project::new(&format!("// Main.aplf\n$0Main\n{files}"));
    let (search, paths) = (
        UnusedSearch::default(),
        project.analysis.snapshot().project.files(),
    );
    let files = paths.filter_map(|it| project.analysis.neighbour(&it.info.path));
    let found = files.flat_map(|file| file.seeking_unused(&search).unused_names());
    assert_eq!(Vec::from_iter(found.map(|it| it.message)), expected);
}

#[test]
fn functions_and_arrays_without_a_mention_are_listed() {
    check(
        "Used Codes,U.Trim\n// Used.aplf\nUsed y\n// Codes.apla\n1\n// Old.apla\n2\n// Loop.aplf\nLoop y\nLoop y ⍝ Old\n// U.apln\n:Namespace U\nTrim←{Pad ⍵}\nPad←{⍵}\nwidth←3\nUsed←{'Old is not Used here'}\n:EndNamespace",
        &[
            "nothing in the project mentions `Loop`",
            "nothing in the project mentions `Old`",
            "nothing in the project mentions `width`",
            "nothing in the project mentions `Used`",
        ],
    );
}

#[test]
fn a_mention_that_may_be_of_the_name_counts() {
    check(
        "{⍵.Trim Pad 1}0\n// U/Trim.aplf\nTrim y\n// U/Pad.aplf\nPad y",
        &[],
    );
}

#[test]
fn what_code_reaches_without_a_mention_is_listed_apart() {
    check(
        "OnError←'Handle'\n⍎'Demo',y\nServe Web\n// Handle.aplf\nHandle y\n// DemoGrid.aplf\nDemoGrid\n// Web/Page.aplf\nPage y",
        &[
            "nothing mentions `DemoGrid`, but the string 'Demo' on line 3 of Main.aplf may be its start",
            "only a string names `Handle`, on line 2 of Main.aplf",
            "nothing mentions `Page`, but its namespace is searched or handed on whole on line 4 of Main.aplf",
        ],
    );
}

#[test]
fn a_coined_name_counts_in_any_string() {
    check(
        "Menu\n// Menu.apla\n'Quit : OnQuit ; Ends it'\n// OnQuit.aplf\nOnQuit",
        &["only a string names `OnQuit`, on line 1 of Menu.apla"],
    );
}

#[test]
fn public_methods_tests_and_entry_points_are_left_out() {
    check(
        "// C.aplc\n:Class C\n∇Show\n:Access Public\n∇\n∇Make\n:Implements Constructor\n∇\n:Property P\n∇r←Get\n∇\n:EndProperty\n∇Hidden\n∇\n:EndClass\n// Tests/Check.aplf\nCheck\n// Launch.aplf\nLaunch\n// app.dcfg\n{Settings:{LX:'Launch'}}\n// Core/Send.aplf\nSend\n// apl-package.json\n{api:'Core'}\n// Documented.aplf\nDocumented\n// README.md\nCall `Documented`.",
        &["nothing in the project mentions `Hidden`"],
    );
}
