//! The system variables that a project gives a file.

use crate::navigation::tests::Project;

/// `⎕IO` and `⎕ML` for the file `path`, among `files`.
#[track_caller]
fn check(path: &str, files: &[(&str, &str)], expected: (i32, i32)) {
    let others = files
        .iter()
        .map(|(name, text)| format!("\n// {name}\n{text}"));
    let marked = format!("// {path}\n$0{}", others.collect::<String>());
    let system = Project::new(&marked).settings().system();
    assert_eq!((system.io, system.ml), expected, "{marked}");
}

const CIDER: (&str, &str) = (
    "cider.config",
    "{CIDER: {source: 'src'}, SYSVARS: {io: 0, ML: 3, wx: 3}, /* JSON5 */}",
);

const TATIN: (&str, &str) = ("apl-package.json", "{source: 'src/Lib/', io: 0, ml: 2}");

#[test]
fn cider_sets_them_in_its_source() {
    check("src/F.aplf", &[CIDER], (0, 3));
    check(
        "src/sub/F.aplf",
        &[CIDER, ("src/.linkconfig", "{}")],
        (0, 3),
    );
    check("tools/F.aplf", &[CIDER], (1, 1));
    check("src2/F.aplf", &[CIDER], (1, 1));
    for config in [
        "{CIDER: {source: ''}, SYSVARS: {io: 0, ml: '3'}}",
        r"{CIDER: {source: '.\\a\\b\\'}, SYSVARS: {io: 0, ml: 3}}",
        "{CIDER: {source: 'a', io: 0, ml: 3}}",
    ] {
        check("a/b/F.aplf", &[("cider.config", config)], (0, 3));
    }
}

#[test]
fn cider_sets_any_system_variable() {
    let files = "// F.aplf\n$0\n// cider.config\n{SYSVARS: {ct: 1e-10, fr: 1287, pp: 17, io: 2}}";
    let system = Project::new(files).settings().system();
    let found = (system.ct, system.decimal, system.pp, system.io);
    assert_eq!(found, (1e-10, true, 17, 1));
}

#[test]
fn tatin_sets_them_in_its_package() {
    check("src/Lib/F.aplf", &[TATIN], (0, 2));
    check("src/Tests/F.aplf", &[TATIN], (1, 1));
    let one_file = ("apl-package.json", "{source: 'A.aplc', io: 0, ml: -1}");
    check("A.aplc", &[one_file], (0, 1));
    check("B.aplc", &[one_file], (1, 1));
}

#[test]
fn cider_comes_before_tatin_except_in_a_dependency() {
    check("src/Lib/F.aplf", &[CIDER, TATIN], (0, 3));
    let dependency = ("src/a-B-1.0.0/apl-package.json", "{source: 'B', ml: 2}");
    check("src/a-B-1.0.0/B/F.aplf", &[CIDER, dependency], (1, 2));
}

#[test]
fn what_link_loads_later_wins() {
    let script = ":Namespace quadVars\n##.(⎕IO ⎕ML)←1 2\n:EndNamespace";
    let (origin, level) = (("src/⎕IO.apla", "1"), ("src/⎕ML.apla", "0"));
    check("src/F.aplf", &[CIDER, origin], (1, 3));
    check("src/Lib/F.aplf", &[TATIN, origin], (0, 2));
    check(
        "src/F.aplf",
        &[CIDER, ("src/quadVars.apln", script), level],
        (1, 0),
    );
    // Under any other name it is an ordinary script, and is fixed after the arrays.
    check(
        "src/F.aplf",
        &[("src/QuadVars.apln", script), level],
        (1, 2),
    );
}

#[test]
fn a_script_may_assign_them_in_many_ways() {
    for (statements, expected) in [
        ("##.⎕IO←##.⎕ML←0", (0, 0)),
        ("##.⎕io←⎕IO←0 ⋄ ##.⎕ML ←3 ⍝ as in APL2", (0, 3)),
        ("(##.⎕IO ##.⎕ML)←0 3", (0, 3)),
        ("##.⎕IO ##.⎕ML←0 3", (0, 3)),
        ("##.(⎕IO ⎕WX ⎕ML)←(0 1 3)", (0, 3)),
        ("##.(⎕IO ⎕ML)←0", (0, 0)),
        ("(⎕IO ⎕ML)←##.(⎕IO ⎕ML)←0 2", (0, 2)),
        ("##.(⎕IO ⎕ML)←⎕IO ⎕ML←0 2", (0, 2)),
        ("##.(⎕IO←⎕ML←0)", (0, 0)),
        ("##.((⎕IO ⎕ML)←0 3)", (0, 3)),
        ("(⎕THIS.##.⎕IO)←0", (0, 1)),
        ("(⎕IO ⎕ML)←0 3\n##.(⎕IO ⎕ML)←⎕IO ⎕ML", (0, 3)),
        ("##.(⎕ML ⎕USING ⎕IO)←3 'System' 0", (0, 3)),
        ("(⎕IO ⎕ML)←0 3", (1, 1)),
        ("##.(⎕IO ⎕ML)←0 3 3", (1, 1)),
        ("##.##.⎕IO←0 ⋄ ##.other.⎕ML←3", (1, 1)),
        ("∇Set\n##.⎕IO←0\n∇\nF←{##.⎕ML←3}", (1, 1)),
        (":Namespace inner\n##.⎕IO←0\n:EndNamespace", (1, 1)),
    ] {
        let script = format!(":Namespace quadVars\n{statements}\n:EndNamespace");
        check("F.aplf", &[("quadVars.apln", &script)], expected);
    }
    let class = ":Class QuadVars\n##.⎕IO←0\n:EndClass";
    check("F.aplf", &[("QuadVars.aplc", class)], (0, 1));
}

#[test]
fn an_array_file_sets_one_for_the_namespaces_below() {
    check(
        "F.aplf",
        &[("⎕io.apla", "⍝ zero\n0"), ("⎕Ml.apla", "3")],
        (0, 3),
    );
    check("my-utils/sub/F.aplf", &[("⎕IO.apla", "0")], (0, 1));
    check("util.v2/F.aplf", &[("⎕IO.apla", "0")], (1, 1));
    check(
        "my-app/F.aplf",
        &[("⎕IO.apla", "0"), ("my-app/.git", "")],
        (1, 1),
    );
}

#[test]
fn a_flattened_tree_has_one_value() {
    let flatten = (".linkconfig", "{Settings: {flatten: 1}}");
    let (top, inner) = (("⎕IO.apla", "0"), ("b/⎕ML.apla", "3"));
    for path in ["F.aplf", "a/F.aplf", "2024 old/F.aplf"] {
        check(path, &[flatten, top, inner], (0, 3));
    }
    check("a/F.aplf", &[flatten, ("a/⎕ML.apla", "2"), inner], (1, 3));
    let cider = ("cider.config", "{CIDER: {source: ''}, LINK: {flatten: 1}}");
    check("a/F.aplf", &[cider, inner], (1, 3));
    check(
        "a/F.aplf",
        &[cider, (".linkconfig", "{Settings: {}}"), inner],
        (1, 1),
    );
}
