//! Names as real projects write them.

use super::Project;

/// `expected` is the file and the line of the definition that is found without inference, or `none`.
#[track_caller]
fn check(marked: &str, expected: &str) {
    let project = Project::new(marked);
    let (analysis, model) = (&project.analysis, project.analysis.thorough_model());
    let found = analysis.defined(&model, &model.names.mention_at(project.offset).unwrap());
    let found = found.map(|found| analysis.location(&found.file, found.name));
    assert_eq!(
        found.map_or("none".into(), |it| project.describe(&it)),
        expected,
        "{marked}"
    );
}

const TRIM: &str = "Utils/Trim.aplf: r←«Trim» y";

fn with_utils(marked: &str) -> String {
    format!("{marked}\n// Utils/Trim.aplf\nr←Trim y\n// Version.apla\n1")
}

#[test]
fn link_names_files() {
    check(
        "// F.aplf\n{$0Codes}\n// Codes-1.apla\n1",
        "Codes-1.apla: «»1",
    );
    check(
        "// F.aplf\n{Data.$0list}\n// Data-1/list-0.apla\n1",
        "Data-1/list-0.apla: «»1",
    );
    check(
        "// F.aplf\n{U.$0G ⍵}\n// Utils.apln\n:Namespace U\nG←{⍵}\n:EndNamespace",
        "Utils.apln: «G»←{⍵}",
    );
    check(
        "// F.aplf\n{$0Utils.G ⍵}\n// Utils.apln\n:Namespace U\n:EndNamespace",
        "none",
    );
    check(
        "// F.aplf\n{U.$0G ⍵}\n// U.apln\n:Namespace\nG←{⍵}\n:EndNamespace",
        "U.apln: «G»←{⍵}",
    );
    check(
        "// F.aplf\n{$0G ⍵}\n// Other.aplf\nr←G y",
        "Other.aplf: r←«G» y",
    );
    check("// F.aplf\n{$0G ⍵}\n// G.apl\nG←{⍵}", "G.apl: «G»←{⍵}");
    check("// F.aplf\n{$0G ⍵}\n// G.apl\nr←G y\nr←y", "G.apl: «»r←G y");
    check(
        "// F.aplf\n{⎕NEW $0Page}\n// a.mipage\n:Class Page\n:EndClass",
        "a.mipage: :Class «Page»",
    );
    check("// F.aplf\n{$0Notes}\n// Notes.txt.apla\n1", "none");
}

#[test]
fn flatten_puts_all_folders_in_one_namespace() {
    let project = |flatten| {
        format!(
            "// src/.linkconfig\n{{/* JSON5 */ Settings: {{flatten: {flatten},}},}}\n// src/a/F.aplf\n{{$0G ⍵}}\n// src/b/c/G.aplf\nG y"
        )
    };
    check(&project(1), "src/b/c/G.aplf: «G» y");
    check(&project(0), "none");
}

#[test]
fn a_namespace_under_a_second_name() {
    for marked in [
        "// app/F.aplf\nF;U\nU←##.Utils\nU.$0Trim 1",
        "// app/F.aplf\nF;U\nU←⍬\n:If 1 ⋄ U←##.Utils ⋄ :Else ⋄ U←##.Utils ⋄ :End\nU.$0Trim 1",
        "// app/F.aplf\n{U.$0Trim ⍵}\n// app/Init.aplf\nInit\nU←##.Utils",
        "// app/F.aplf\n{U.$0Trim ⍵}\n// app/Init.aplf\n{⎕THIS.U←##.Utils}",
        "// app/F.aplf\n{U.$0Trim ⍵}\n// Init.aplf\nInit;a\na←app\na.U←Utils",
        "// app/F.aplf\n{U.$0Trim ⍵}\n// app/Init.aplf\nInit\nU←V\n// app/Prepare.aplf\nPrepare\nV←#.Utils",
        "// app/F.aplf\n{up.Utils.$0Trim ⍵}\n// app/Init.aplf\nInit\nup←##",
        "// app/F.aplf\n{U.$0Trim ⍵}\n// Init.aplf\nInit\n#.app.U←Utils",
    ] {
        check(&with_utils(marked), TRIM);
    }
    check(
        &with_utils("// app/F.aplf\n{U.$0Trim ⍵}\n// Init.aplf\nInit\nU←Utils"),
        "none",
    );
    check(
        &with_utils("// app/F.aplf\n{U.$0Trim ⍵}\n// app/Init.aplf\nInit;U\nU←##.Utils"),
        "none",
    );
    check("// F.aplf\n{a.$0x}\n// G.aplf\nG\na←b ⋄ b←a", "none");
}

#[test]
fn a_project_is_loaded_anywhere() {
    let fix = "// Start/Tool/Fix.aplf\nFix y\n// Start/Tool/Add.aplf\nAdd y";
    check(
        &format!("{fix}\n// Test/F.aplf\n{{⎕SE.Tool.$0Fix ⍵}}"),
        "Start/Tool/Fix.aplf: «Fix» y",
    );
    check(
        &format!("{fix}\n// Test/F.aplf\n{{#.My.$0Fix #.My.Add ⍵}}"),
        "Start/Tool/Fix.aplf: «Fix» y",
    );
    check(
        &format!("{fix}\n// Test/F.aplf\n{{#.Other.$0Fix ⍵}}"),
        "none",
    );
    check(
        &format!("{fix}\n// Start/Tool/F.aplf\n{{⎕SE.SALT.$0Fix ⍵}}"),
        "none",
    );
    check(&with_utils("// F.aplf\n{#.App.Utils.$0Trim ⍵}"), TRIM);
}

#[test]
fn the_folders_around_a_project_do_not_change_what_it_means() {
    let neighbours = [
        "",
        "\n// Notes.apla\n1",
        "\n// Old/src/Now.aplf\nNow\n#.Shop.Now #.Shop.Stop\n// Old/src/Stop.aplf\nStop",
        "\n// Other/F.aplf\nF\n#.Shop.A #.Shop.B #.Shop.C #.Shop.D\n// Cart/src/F.aplf\nF",
    ];
    let files = [
        "src/Now.aplf\nNow",
        "src/Stop.aplf\nStop",
        "lib/Cart.aplc\n:Class Cart\n:EndClass",
        "src/Init.aplf\nInit\n#.Shop.size←1",
    ];
    for (line, expected) in [
        ("#.Shop.Stop #.Shop.$0Now", "src/Now.aplf: «Now»"),
        ("s←#.Shop ⋄ s.$0Now #.Shop.Stop", "src/Now.aplf: «Now»"),
        (
            "#.Shop.Stop #.Shop.Now #.Shop.$0size",
            "src/Init.aplf: #.Shop.«size»←1",
        ),
        ("⎕NEW #.$0Cart", "lib/Cart.aplc: :Class «Cart»"),
    ] {
        for repository in ["Shop", "work/Shop", "shop-main"] {
            let files = files
                .map(|file| format!("\n// {repository}/{file}"))
                .concat();
            for beside in neighbours {
                check(
                    &format!("// {repository}/test/Test.aplf\nTest;s\n{line}{files}{beside}"),
                    &format!("{repository}/{expected}"),
                );
            }
        }
    }
}

#[test]
fn a_base_class_is_not_the_repository_of_the_same_name() {
    check(
        "// Web/service/A.aplc\n:Class A : $0Web\n:EndClass\n// Web/src/Web.aplc\n:Class Web\n:EndClass",
        "Web/src/Web.aplc: :Class «Web»",
    );
}

#[test]
fn a_project_does_not_see_the_projects_beside_it() {
    let other = "// Lib/.git/HEAD\n// Lib/Http.aplc\n:Class Http\n∇Get\n:Access Public\n∇\n:EndClass\n// Lib/Init.aplf\nInit\n#.debug←1";
    for line in ["#.Http.$0Get", "⍵.$0Get", "#.$0debug"] {
        for mark in [".git/HEAD", "LICENSE", "cider.config"] {
            let marked = format!("{other}\n// App/{mark}\n// App/src/F.aplf\n{{{line}}}");
            check(&marked, "none");
        }
    }
    let user = "// App/LICENSE\n// App/F.aplf\n{#.Http.$0Get}";
    check(
        &format!("// .git/HEAD\n{other}\n{user}"),
        "Lib/Http.aplc: ∇«Get»",
    );
}

const SHAPES: &str = "// Shape.aplc
:Class Shape
:Include Mixin
:Field Public size←1
∇r←Area
:Access Public
∇
∇r←Name
:Access Public
∇
:EndClass
// Mixin.apln
:Namespace Mixin
Show←{⍵}
:EndNamespace
// Clock.aplc
:Class Clock
∇r←Name
:Access Public
∇
:EndClass";

#[test]
fn classes() {
    let square = |line: &str| {
        format!("{SHAPES}\n// Square.aplc\n:Class Square : Shape\n∇Area\n{line}\n∇\n:EndClass")
    };
    check(&square("$0Name"), "Shape.aplc: ∇r←«Name»");
    check(&square("$0size←2"), "Shape.aplc: :Field Public «size»←1");
    check(&square("$0Show 1"), "Mixin.apln: «Show»←{⍵}");
    check(&square("$0Area"), "Square.aplc: ∇«Area»");
    check(&square("⎕BASE.$0Area"), "Shape.aplc: ∇r←«Area»");
    check(
        &SHAPES.replace("Include Mixin", "Include $0Mixin"),
        "Mixin.apln: :Namespace «Mixin»",
    );
    check(
        "// A.aplc\n:Class A : B\nx←$0y\n:EndClass\n// B.aplc\n:Class B : A\n:EndClass",
        "none",
    );
    let user = |body: &str| format!("{SHAPES}\n// F.aplf\nF;s\n{body}");
    check(&user("s←⎕NEW Clock\ns.$0Name"), "Clock.aplc: ∇r←«Name»");
    check(
        &user("s←⎕NEW(Shape)(1 2)\ns.$0Name"),
        "Shape.aplc: ∇r←«Name»",
    );
    check(&user("s.$0Area"), "Shape.aplc: ∇r←«Area»");
    check(&user("s.$0Name"), "none");
}

#[test]
fn a_callee_sees_the_locals_of_its_caller() {
    let marked =
        "// F.aplf\nF;x\nx←1\nG\n// G.aplf\nG\nH\n// H.aplf\nH\n$0x\n// Other.aplf\nOther x\nx";
    check(marked, "F.aplf: «x»←1");
    for marked in [marked, &marked.replace("$0", "").replace("x←1", "$0x←1")] {
        let project = Project::new(marked);
        let found = project.analysis.references(project.offset);
        let mut found = Vec::from_iter(found.iter().map(|it| project.describe(it)));
        found.sort();
        assert_eq!(found, ["F.aplf: F;«x»", "F.aplf: «x»←1", "H.aplf: «x»"]);
    }
}

#[test]
fn a_function_before_the_arrow_is_not_assigned() {
    check("// a.apl\nplus←+\nx←1\nx $0plus←10", "a.apl: «plus»←+");
    check("// a.apl\nplus←+\nx←1\nx plus←10\n$0x", "a.apl: «x»←1");
    check(
        "// F.aplf\nF;x\nx←1\nx $0Plus←10\n// Plus.aplf\nPlus←{⍺+⍵}",
        "Plus.aplf: «Plus»←{⍺+⍵}",
    );
}

#[test]
fn each_file_of_statements_has_its_own_names() {
    let project = Project::new("// a.apls\nx←1\n$0x\n// b.apls\nx←2\nx");
    assert_eq!(project.analysis.references(project.offset).len(), 2);
    check(
        "// F.aplf\n{$0g ⍵}\n// util.apl\nf←{⍵}\ng←{⍵}",
        "util.apl: «g»←{⍵}",
    );
}

#[test]
fn a_script_too_long_for_the_index_is_still_searched() {
    let long = format!(
        ":Namespace U\n{}G←{{##.F ⍵}}\n:EndNamespace",
        "⍝ padding, and more of it\n".repeat(50_000)
    );
    check(
        &format!("// F.aplf\nF y\nU.$0G y\n// Utils.apln\n{long}"),
        "Utils.apln: «G»←{##.F ⍵}",
    );
    let project = Project::new(&format!("// F.aplf\n$0F y\n// Utils.apln\n{long}"));
    assert_eq!(project.analysis.references(project.offset).len(), 2);
}

#[test]
fn a_path_goes_up_after_a_name() {
    for path in [
        "app.sub.##.##.Utils",
        "app.sub.⎕THIS.##.⎕THIS.##.Utils",
        "Script.Inner.##.##.Utils",
        "S.##.##.Utils",
        "#.##.Utils",
    ] {
        let script =
            "// Script.apln\n:Namespace Script\n:Namespace Inner\n:EndNamespace\n:EndNamespace";
        let others = format!("// app/sub/G.aplf\nG\n// Init.aplf\nInit\nS←app.sub\n{script}");
        let marked = format!("// F.aplf\n{{{path}.$0Trim ⍵}}\n{others}");
        check(&with_utils(&marked), TRIM);
    }
    check(
        "// F.aplf\n{a.b.(##.$0G ⍵)}\n// a/G.aplf\nG y\n// a/b/G.aplf\nG y",
        "a/G.aplf: «G» y",
    );
    // The parent of a namespace is where it was made, and not what holds a reference to it.
    check("// F.aplf\nF;a\na←(x:1 ⋄ b:())\na.b.##.$0x", "none");
    check("// a.apl\na←(x:1 ⋄ b:())\na.b.##.$0x", "none");
}
