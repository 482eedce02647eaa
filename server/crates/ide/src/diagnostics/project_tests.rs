//! The warnings that depend on other files, or on Link.

use super::testing::check;
use crate::navigation::tests::Project;

#[test]
fn an_array_file_that_link_refuses() {
    check("// M.apla\n2 2⍴⍳4", "unsafe-notation ⍴ → [1 2 ⋄ 3 4]");
    check(
        "// M.apla\n2 2⍴⍳4\n// ⎕IO.apla\n0",
        "unsafe-notation ⍴ → [0 1 ⋄ 2 3]",
    );
    check(
        "// M.apla\n(wait:60×60 ⋄ n:1)",
        "unsafe-notation × → (wait:3600 ⋄ n:1)",
    );
    check("// M.apla\n(1 (2+3) ⋄ 4)", "unsafe-notation + → (1 5 ⋄ 4)");
    check("// M.apla\n(t:⎕TS)", "unsafe-notation ⎕TS");
    check("// Notes.txt.apla\n1", "unknown-extension ");
    check(
        "// M.apla\n(⎕IO:0 ⋄ a:⊂'x',⎕ucs 10 ⋄ b:0⌿[⎕NULL ⍬⋄] ⋄ f:{⍵+1} ⋄ n:¯1.5E3J2) ⍝ ×",
        "",
    );
}

#[test]
fn a_folder_sets_its_system_variables() {
    let origin = |files: &str| {
        Project::new(&format!("// src/sub/a.apla\n$01\n{files}"))
            .analysis
            .settings
            .index_origin
    };
    assert_eq!(origin("// other/⎕IO.apla\n0"), 1);
    assert_eq!(origin("// src/⎕IO.apla\n0"), 0);
    assert_eq!(origin("// src/⎕IO.apla\n0\n// src/sub/⎕IO.apla\n1"), 1);
    assert_eq!(origin("// src/⎕IO.apla\n0\n// src/sub/.linkconfig\n{}"), 1);
    assert_eq!(origin("// src/⎕IO.apla\n7"), 1);
    assert_eq!(
        origin("// src/quadVars.apln\n:Namespace quadVars\n##.(⎕ML ⎕IO)←3 0\n:EndNamespace"),
        0
    );
    assert_eq!(
        origin("// src/quadVars.apln\n:Namespace quadVars\n⎕IO←0\n:EndNamespace"),
        1
    );
}
