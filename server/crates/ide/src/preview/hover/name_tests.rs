//! Hovers on functions and built-in words.

use aplan_grammar::{KEYWORDS, SYSTEM_NAMES};

use crate::fixture::fixture;
use crate::navigation::tests::Project;

#[track_caller]
fn check(marked: &str, expected: &str) {
    let project = Project::new(marked);
    let hover = project
        .analysis
        .hover(project.offset)
        .map(|hover| hover.plain);
    assert_eq!(hover.unwrap_or_default(), expected);
}

#[test]
fn a_function_shows_its_header_place_and_comment() {
    check(
        "// F.aplf\n{U.$0Trim ⍵}\n// U/Trim.aplf\n r←{c}Trim y;b\n\n ⍝ Drops c\n ⍝ at both ends\n r←y\n ⍝ later",
        "Trim · function · U/Trim.aplf, line 1\nr←{c}Trim y\n⍝ Drops c\n⍝ at both ends",
    );
    check(
        "// A.apln\n:Namespace A\n⍝ Twice\ntw←{⍺⍺ ⍺⍺ ⍵}\n⍝ Not this\nx←-$0tw 1\n:EndNamespace",
        "tw · operator of A · A.apln, line 3\n⍝ Twice\ntw←{⍺⍺ ⍺⍺ ⍵}",
    );
    check(
        "// F.aplf\n{$0G ⍵}\n// G.aplf\n{\n  ⍝ Doubles\n  2×⍵\n}",
        "G · function · G.aplf, line 1\n{\n⍝ Doubles",
    );
    check(
        "// F.aplf\nF;h\nh←G G\n$0h 1\n// G.aplf\n{⍵}",
        "h · function · F.aplf, line 2\nh←G G",
    );
    check(
        "// F.aplf\nF;h\nh←G\n$0h\n// G.aplf\nr←G\nr←?6",
        "h · value unknown\nUnknown: in G, ? is random",
    );
}

#[test]
fn a_comment_stays_text() {
    let (analysis, cursor) = fixture("∇$0F\n⍝ ``` <b>\u{1b}\n∇");
    let markdown = analysis.hover(cursor.start).unwrap().markdown;
    assert!(
        markdown.ends_with("\n````\n∇F\n⍝ ``` <b>␛\n````"),
        "{markdown}"
    );
}

#[test]
fn every_built_in_word_has_its_syntax_and_a_link() {
    let system = SYSTEM_NAMES.iter().map(|known| format!("⎕{}", known.name));
    for word in system.chain(KEYWORDS.iter().map(|(word, _)| format!(":{word}"))) {
        let hover = fixture(&format!("∇F\n{word}\n∇")).0.hover(6).expect(&word);
        let (_, syntax) = hover
            .markdown
            .rsplit_once("```\n[")
            .unwrap()
            .0
            .rsplit_once("```\n")
            .unwrap();
        assert!(syntax.contains(&word), "{word}: {syntax}");
        assert!(hover.markdown.contains("](https://docs.dyalog.com/20.0/"));
    }
    let (analysis, cursor) = fixture(":For a b :In$0Each c ⋄ :End");
    assert!(
        analysis
            .hover(cursor.start)
            .unwrap()
            .plain
            .starts_with(":InEach · ")
    );
}

#[test]
fn jot_dot_is_outer_product() {
    for marked in ["a $0∘.× b", "a ∘$0.× b"] {
        let (analysis, cursor) = fixture(marked);
        let hover = analysis.hover(cursor.start).unwrap();
        assert!(hover.plain.starts_with("∘. · jot dot") && hover.plain.contains("outer product"));
    }
}
