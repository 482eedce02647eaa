use std::fs;

use expect_test::expect;

use super::Baseline;
use crate::navigation::tests::{Project, text};

const BEFORE: &str = "\
:Namespace N
∇ r←F y
  t←y+1 ⍝ one more
  r←t,[1 2 ⋄ 3]
∇
G←{total←⍵ ⋄ totla}
:EndNamespace";

/// The baseline of `src/N.apln` with this text.
fn baseline_of(source: &str) -> String {
    let project = Project::new(&format!("// src/N.apln\n$0{source}"));
    let mut baseline = Baseline::read_for_update(&project.path("baseline.txt")).unwrap();
    let found = project.analysis.all_diagnostics();
    let entries = found.iter().map(|it| project.analysis.baseline_entry(it));
    baseline.record(&project.path("src/N.apln"), entries.collect());
    baseline.to_string()
}

/// The line and the marked text of each diagnostic that is new in `source`.
fn new_diagnostics(baseline: &str, source: &str) -> Vec<String> {
    let Project { analysis, .. } = &Project::new(&format!(
        "// baseline.txt\n{baseline}\n// aplan.toml\nbaseline = 'baseline.txt'\n// src/N.apln\n$0{source}"
    ));
    let found = analysis.diagnostics().into_iter();
    let describe = |found: crate::Diagnostic| {
        let line = analysis.tree.text().byte_to_line(found.span.start) + 1;
        format!("{line}: {}", &text(analysis)[found.span])
    };
    found.filter(|it| !it.is_faded()).map(describe).collect()
}

#[test]
fn an_entry_has_its_function_and_its_line_but_no_number() {
    expect![[r#"
        aplan baseline 1

        [src/N.apln]
        missing-local in F: «t»←y+1
        short-row in F: r←t,[1 2 ⋄ «3»]
        undefined-name in G: G←{total←⍵ ⋄ «totla»}
    "#]]
    .assert_eq(&baseline_of(BEFORE));
}

#[test]
fn old_diagnostics_stay_old_through_edits() {
    let baseline = baseline_of(BEFORE);
    for (old, new) in [
        ("∇ r←F y", "⍝ a\n⍝ b\n∇ r←F y"),
        ("\n", "\r\n"),
        ("  r←t,[1 2 ⋄ 3]", "\tr ← t , [1  2⋄3]   ⍝ padded"),
        ("r←F y", "r←Renamed y"),
        ("t←y+1", "t←2×y"),
        ("  t←y+1", "  t←0\n  t←y+1"),
        ("⋄ totla}", "\n1+totla}"),
    ] {
        let found = new_diagnostics(&baseline, &BEFORE.replace(old, new));
        assert_eq!(found, [""; 0], "{new}");
    }
    let from_windows = baseline.replace('\n', "\r\n").replace("src/", "src\\");
    assert_eq!(new_diagnostics(&from_windows, BEFORE), [""; 0]);
}

#[test]
fn a_new_diagnostic_is_told_from_the_old_one_that_it_resembles() {
    let baseline = baseline_of(BEFORE);
    for (old, new, expected) in [
        ("G←{", "E←{total←⍵ ⋄ totla}\nG←{", "6: totla"),
        ("  r←t,", "  r←[4 5 ⋄ 3]\n  r←t,", "4: 3"),
        ("[1 2 ⋄ 3]", "[1 2 ⋄ 3]\n  r←t,[1 2 ⋄ 3]", "5: 3"),
        ("totla", "totl", "6: totl"),
        ("G←{total←⍵ ⋄ totla}", "H←{total←1 ⋄ totla}", "6: totla"),
    ] {
        let found = new_diagnostics(&baseline, &BEFORE.replace(old, new));
        assert_eq!(found, [expected], "{new}");
    }
}

#[test]
fn hundreds_of_old_diagnostics_hide_no_new_one() {
    let script = |count| {
        let function = |index| format!("∇ r←F{index}\nt{index}←1\nr←t{index}\n∇\n");
        let functions = String::from_iter((0..count).map(function));
        format!(":Namespace N\n{functions}:EndNamespace")
    };
    let found = new_diagnostics(&baseline_of(&script(300)), &script(301));
    assert_eq!(found, ["1203: t300"]);
}

#[test]
fn any_line_reads_back_as_it_was_written() {
    let source = ":Namespace N\nx←'«: »\u{1B}\u{85}',[1 2 ⋄ 3]\u{A0}\n  \u{2028}\n(\n:EndNamespace";
    let baseline = baseline_of(source);
    assert!(baseline.lines().count() > 4, "{baseline}");
    assert_eq!(new_diagnostics(&baseline, source), [""; 0]);
}

#[test]
fn a_faulty_baseline_is_refused_with_its_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("b");
    let refusal = |text: &str| {
        fs::write(&path, text).unwrap();
        let message = Baseline::read(&path).unwrap_err();
        message.replace(&*path.to_string_lossy(), "b") + "\n"
    };
    let texts = [
        "",
        "r←F y",
        "aplan baseline 2",
        "aplan baseline 1\nshort-row",
        "aplan baseline 1\n[a]\nshort-row: «3",
        "aplan baseline 1\n<<<<<<< HEAD\n[a]\n=======\n>>>>>>> b",
    ];
    expect![[r#"
        b:1: this is not a baseline, which starts with `aplan baseline 1`
        b:1: this is not a baseline, which starts with `aplan baseline 1`
        b:1: this aplan reads only baselines of version 1: install a newer aplan
        b:2: this line is no `[file]`, and no diagnostic below one
        b:3: this line is no `[file]`, and no diagnostic below one
        b:2: this is a merge conflict: keep the lines of both sides, or write the baseline again
    "#]]
    .assert_eq(&texts.map(refusal).concat());
    assert!(Baseline::read_for_update(&path).is_ok());
}
