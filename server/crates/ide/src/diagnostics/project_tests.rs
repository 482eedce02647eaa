//! The warnings that depend on other files, or on Link.

use crate::navigation::tests::{Project, text};
use crate::{ActionKind, TextEdit};

/// Each diagnostic of the first file, with the text that it marks and that line after its first fix.
fn found(files: &str) -> Vec<String> {
    let Project { analysis, .. } = &Project::new(&files.replacen('\n', "\n$0", 1));
    let before = text(analysis);
    let describe = |found: crate::Diagnostic| {
        let mut actions = analysis.actions(found.span.clone()).into_iter();
        let fix = actions.find(|it| {
            it.kind == ActionKind::Fix && it.diagnostic == Some((found.code, found.span.clone()))
        });
        let after = fix
            .map(|fix| TextEdit::apply(&fix.edits, &before))
            .unwrap_or_default();
        let changed = after
            .lines()
            .find(|line| !before.lines().any(|old| old == *line));
        let mended = changed.map(|line| format!(" → {line}")).unwrap_or_default();
        format!("{} {}{mended}", found.code.name(), &before[found.span])
    };
    analysis.diagnostics().into_iter().map(describe).collect()
}

#[track_caller]
fn check(files: &str, expected: &str) {
    assert_eq!(found(files).join("; "), expected, "{files}");
}

#[test]
fn a_near_miss_of_a_name_in_scope() {
    check(
        "// F.aplf\nr←F total\nr←totla",
        "undefined-name totla → r←total",
    );
    check(
        "// F.aplf\n{count←⍵ ⋄ Count}",
        "undefined-name Count → {count←⍵ ⋄ count}",
    );
    check(
        "// F.aplf\n{Fromat ⍵}\n// Format.aplf\n{⍵}",
        "undefined-name Fromat → {Format ⍵}",
    );
    check(
        "// F.aplf\n{U.Trimm ⍵}\n// U/Trim.aplf\n{⍵}",
        "undefined-name Trimm → {U.Trim ⍵}",
    );
    check(
        "// F.aplf\n{Utlis.Trim ⍵}\n// Utils/Trim.aplf\n{⍵}",
        "undefined-name Utlis → {Utils.Trim ⍵}",
    );
}

#[test]
fn a_name_that_other_code_may_supply_is_left_alone() {
    for files in [
        "// F.aplf\nr←F y\nr←Conga.Init y",
        "// F.aplf\nr←F item1\nr←item1 item2",
        "// F.aplf\nr←F ab\nr←ab ac",
        "// F.aplf\nr←F file\nr←file files\n// G.aplf\nG files\nF 1",
        "// F.aplf\nr←F file\nr←file files\n// Init.aplf\nInit\n'files'⎕CY'ws'",
        "// F.aplf\nr←F file\nr←file files\n// G.aplf\n{files}\n// H.aplf\n{files}",
        "// F.aplf\nr←F file\n:With file ⋄ r←files ⋄ :End",
        "// A.aplc\n:Class A : 'Form'\n∇F size\nsize Size\nCaption←1 ⋄ Caption\n∇\n:EndClass",
    ] {
        check(files, "");
    }
}

#[test]
fn a_name_that_leaks_from_a_tradfn() {
    check("// F.aplf\nr←F y\nt←y ⋄ r←t", "missing-local t → r←F y;t");
    check(
        "// F.aplf\nF;a;z\na←z←1\n:For i :In a z\ni\n:End",
        "missing-local i → F;a;i;z",
    );
    check(
        "// F.aplf\nF;b ⍝ note\na b←1 2\na b",
        "missing-local a → F;b;a ⍝ note",
    );
    check(
        "// F.aplf\nF\nt←1 ⋄ t\n// G.aplf\nG;t\nt←2 ⋄ t",
        "missing-local t → F;t",
    );
}

#[test]
fn a_deliberate_global_is_left_alone() {
    for files in [
        "// Init.aplf\nInit\nlimit←1\n// F.aplf\n{limit}",
        "// app/Init.aplf\nInit\nlimit←1 ⋄ limit\n// F.aplf\n{app.limit}",
        "// Init.aplf\nInit\nVersion←1",
        "// Init.aplf\nInit\n⎕THIS.limit←1",
        "// Next.aplf\nNext\ncount←count+1",
        "// Get.aplf\nGet\n:If 0=⎕NC'cache' ⋄ cache←1 ⋄ :End\ncache",
        "// Get.aplf\nGet\ncache←{0::0 ⋄ cache}0",
        "// Set.aplf\nSet\nflag←1\n// F.aplf\nF;flag\nSet",
        "// F.aplf\nF;t\nLog t←1\n// Log.aplf\n{⍵}",
        "// F.aplf\nF\nRates←1 ⋄ Rates\n// Rates.apla\n2",
        "// B.aplc\n:Class B : A\n∇F\nn←1 ⋄ n\n∇\n:EndClass\n// A.aplc\n:Class A\n:Field Public n\n:EndClass",
        "// M.apln\n:Namespace M\n∇F\nn←1 ⋄ n\n∇\n:EndNamespace\n// A.aplc\n:Class A\n:Include M\n:Field n\n:EndClass",
    ] {
        check(files, "");
    }
}

/// A function file `F.aplf` with these lines, which are separated by ` / `.
fn function(lines: &str) -> String {
    format!("// F.aplf\n{}", lines.replace(" / ", "\n"))
}

/// The names that get a warning in the first file.
fn warned(files: &str) -> String {
    let found = found(files);
    let names = found.iter().filter_map(|found| found.split(' ').nth(1));
    Vec::from_iter(names).join(" ")
}

#[test]
fn a_global_that_a_lasting_dfn_reads_is_needed() {
    let caller = "\n// G.aplf\n{read ⍵}";
    for (lines, expected) in [
        ("F / scale←10 / read←{scale×⍵}", ""),
        ("F / scale←10 / read←{scale×⍵}⍣2", ""),
        ("F / scale←10 / read←⌊{scale×⍵}", ""),
        ("F / scale←10 / times←{scale×⍵} / read←{times ⍵}", ""),
        ("F;times / scale←10 / times←{scale×⍵} / read←times¨", ""),
        ("F / scale←10 / ⎕SE.times←{scale×⍵}", ""),
        ("times←F / scale←10 / times←{scale×⍵}", ""),
        // The value is bound at once, or the dfn does not outlast the call.
        ("F / scale←10 / read←scale∘×", "scale"),
        ("F / scale←10 / read←{scale×⍵}5", "scale"),
        (
            "r←F;times / scale←10 / times←{scale×⍵} / r←times 5",
            "scale",
        ),
        ("F / scale←10 / times←{scale×⍵} / times 5", "scale times"),
    ] {
        assert_eq!(warned(&(function(lines) + caller)), expected, "{lines}");
    }
}

#[test]
fn state_that_is_kept_between_calls_is_needed() {
    for (lines, expected) in [
        (
            "F / :If 0=⎕NC'started' / started←⎕AI / base←⎕WA / :EndIf",
            "",
        ),
        (
            "F / :If 0=⎕NC'on' / on←1 / base←⎕WA / :EndIf / base-⎕WA",
            "",
        ),
        ("F first / :If first / base←⎕WA / :EndIf / base-⎕WA", ""),
        ("F first / →(~first)/run / base←⎕WA / run:base-⎕WA", ""),
        (
            "F y / :Select y / :Case 0 / t←⎕AI / :Case 1 / ⎕AI-t / :End",
            "",
        ),
        ("F / :Trap 6 / {}on / :Else / on←base←⎕WA / :End / base", ""),
        // Every path assigns the name before it reads it.
        ("F / :If 0=⎕NC'on' / t←⎕AI / on←t / :EndIf", "t"),
        ("F y / :If y / t←1 / :Else / t←2 / :End / t", "t"),
        ("F y / :If y / t←1 / :Else / :Return / :End / t", "t"),
        (
            "F y / :Select y / :Case 0 / t←1 / :Case 1 / t←2 / :End / t",
            "t",
        ),
        ("F y / :While y / t←y←y-1 / :End / t", "t"),
        ("F y / →y/two / t←1 / →end / two:t←2 / end:t", "t"),
    ] {
        assert_eq!(warned(&function(lines)), expected, "{lines}");
    }
}

#[test]
fn a_global_that_keeps_something_alive_is_needed() {
    for (lines, expected) in [
        ("F form / ok←form.⎕NEW⊂'Button' / ok.Caption←'OK'", ""),
        ("F class / server←⎕NEW class", ""),
        ("F / double←{2×⍵}", ""),
        ("F / _ready←1", ""),
        (
            "F / done←1 / // Run.aplf / Run;done / 'b'⎕WS'Event' 'Select' 'F'",
            "",
        ),
        ("F class / client←⎕NEW class / client.Run", "client"),
    ] {
        assert_eq!(warned(&function(lines)), expected, "{lines}");
    }
}

#[test]
fn a_list_of_definitions_is_for_other_code() {
    for (lines, expected) in [
        ("F / READ←1 / WRITE←2 / BOTH←READ+WRITE", ""),
        ("F / a←1 / b←2 / c←3 / d←4 / e←5 / f←6 / g←7 / h←8", ""),
        ("F / t←1 / READ←t / WRITE←2×t", "t"),
        ("F / SIZE←1 / SIZE", "SIZE"),
        ("F / a←1 / _←2", "a _"),
    ] {
        assert_eq!(warned(&function(lines)), expected, "{lines}");
    }
}

#[test]
fn a_name_in_a_strand_of_a_dfn_is_its_own() {
    for (lines, expected) in [
        ("r←F y / r←{0=⊃hi lo←⍵:lo ⋄ hi}y", ""),
        ("r←F y / r←{+/hi mid lo←⍵ ⋄ {hi+mid}lo}y", ""),
        ("r←F highs / r←{0=⊃(high mid) lo←⍵:lo ⋄ high mid}highs", ""),
        ("r←F y;lo / r←⊃hi lo←y / hi", "hi"),
    ] {
        assert_eq!(warned(&function(lines)), expected, "{lines}");
    }
}

#[test]
fn a_class_shares_its_names_with_what_it_includes() {
    let class =
        |body: &str| format!("// A.aplc\n:Class A\n:Include M\n:Include N\n{body}\n:EndClass\n");
    let script =
        |name, body: &str| format!("// {name}.apln\n:Namespace {name}\n{body}\n:EndNamespace\n");
    let sets = "∇Set\nlimit←1 ⋄ limit\n∇";
    let (reads, empty) = (script("M", "∇Get\nlimit\n∇"), script("N", ""));
    for files in [
        [class(sets), reads.clone(), empty.clone()],
        [
            class(sets),
            "// M/Get.aplf\n{limit}\n".into(),
            empty.clone(),
        ],
        [script("N", sets), class(""), reads.clone()],
        [
            script("M", sets),
            class("∇F;limit\nSet\nlimit\n∇"),
            empty.clone(),
        ],
        [class("∇F;limit\nGet\n∇"), reads.clone(), empty.clone()],
        [class("∇limit←F\nSet\n∇"), script("M", sets), empty.clone()],
    ] {
        check(&files.concat(), "");
    }
    let unrelated = [class(sets), script("M", ""), empty, reads.replace("M", "O")];
    assert_eq!(warned(&unrelated.concat()), "limit");
}

#[test]
fn a_name_that_is_bound_out_of_sight_is_no_misspelling() {
    let calls = "// F.aplf\n{Ping ⍵}\n// ping.aplf\n{⍵}\n";
    for (binding, expected) in [
        ("// Init.aplf\nInit specs\n⎕NA¨specs", ""),
        ("// Bind.aplf\n{⎕NA 'I4 net.so|',⍵}", ""),
        ("// lib/Specs.aplf\n{'I4 net.so|Ping I4' 'net.so|Pong'}", ""),
        ("// Init.aplf\nInit\n⎕CY'net'", ""),
        ("// Init.aplf\nInit\n⎕NA'I4 net.so|Other I4'", "Ping"),
        ("// Init.aplf\nInit\n'Other'⎕CY'net'", "Ping"),
    ] {
        assert_eq!(warned(&format!("{calls}{binding}")), expected, "{binding}");
    }
    for (lines, expected) in [
        ("r←F total / ⎕NA¨total / r←totla", "totla"),
        (
            "r←F path;⎕USING / ⎕USING←'System.IO' / r←Path.GetFileName⊂path",
            "",
        ),
        ("r←F path / r←Path.GetFileName⊂path", "Path"),
    ] {
        assert_eq!(warned(&function(lines)), expected, "{lines}");
    }
    check(
        "// A.aplc\n:Class A\n:Using System.IO\nF←{file←⍵ ⋄ File.Exists⊂file}\n:EndClass",
        "",
    );
}

#[test]
fn a_result_that_is_never_set() {
    check("// F.aplf\nr←F y\n ⎕←y", "result-not-set r →  r←⍬");
    for files in [
        "// F.aplf\nr←F r\n⎕←1",
        "// F.aplf\nr←F y",
        "// F.aplf\nr←F y\n∘∘∘",
        "// F.aplf\nr←F y\n'no'⎕SIGNAL 16",
        "// F.aplf\nr←F y\n⍎'r←',y",
        "// F.aplf\n(a b)←F y\n(a b)←y",
        "// F.aplf\nr←F y\nSet y\n// Set.aplf\nSet y\nr←y",
    ] {
        check(files, "");
    }
}

#[test]
fn a_local_that_is_never_used() {
    check("// F.aplf\nF;a;b;⎕IO\nb←1", "unused-local a → F;b;⎕IO");
    check("// F.aplf\nF;a\nG\n// G.aplf\nG\na←1", "");
    check("// F.aplf\nF;f\n'f'⎕WC'Form'", "");
}

#[test]
fn two_files_that_define_one_name() {
    check("// F.aplf\nF\n// Old.aplf\nF y", "duplicate-definition F");
    check("// N.apla\n1\n// N-1.vec.apla\na", "duplicate-definition ");
    check(
        "// a/F.aplf\nF\n// b/F.aplf\nF\n// .linkconfig\n{Settings:{flatten:1}}",
        "duplicate-definition F",
    );
    check("// a/F.aplf\nF\n// b/F.aplf\nF", "");
    check("// sales-2023.apla\n1\n// sales-2024.apla\n2", "");
    check("// a.dyalog\nTest\n// b.dyalog\nTest", "");
}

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
