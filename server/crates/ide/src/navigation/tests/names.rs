use expect_test::{Expect, expect};

use super::{marked, text};
use crate::fixture::fixture;

/// `«…»` marks the mentions of the name at the cursor, and `!` the one that defines it.
#[track_caller]
fn check(expected: &str) {
    let (analysis, cursor) = fixture(&expected.replace(['«', '»', '!'], ""));
    let spans: Vec<_> = (analysis.highlights(cursor.start).into_iter())
        .map(|found| found.span)
        .collect();
    let references = analysis.references(cursor.start).into_iter();
    assert_eq!(
        references.map(|found| found.span).collect::<Vec<_>>(),
        spans
    );
    let mut actual = marked(&text(&analysis), spans.clone());
    if let Some(definition) = analysis.definition(cursor.start) {
        let index = spans
            .iter()
            .position(|span| *span == definition.span)
            .unwrap();
        let (place, _) = actual.match_indices('«').nth(index).unwrap();
        actual.insert(place, '!');
    }
    let body = expected
        .strip_prefix("// ")
        .map_or(expected, |rest| rest.split_once('\n').unwrap().1);
    assert_eq!(actual, body.replace("$0", ""));
}

#[test]
fn members() {
    check("cfg←(!«port»:80 ⋄ db:(port:1))\ncfg.«$0port»+cfg.db.port+port");
    check("cfg←(port:80 ⋄ db:(!«$0port»:1))\ncfg.port+cfg.db.«port»");
    check("a←(x:1)\nb←(!«x»:2)\na.x+b.«x$0»");
    check("cfg←⎕NS⍬\ncfg.!«a»←1\ncfg.(«a»+1)\ncfg.«$0a»");
    check("∇F cfg\ncfg.(!«a» b)←1 2\ncfg.«$0a»\n∇");
    check("cfg←(«a»:1)\ncfg←(!«a»:2)\ncfg.«$0a»");
    check("cfg←(db:(!«host»:'x'))\nd←cfg.db\nd.«$0host»");
    check("rows←((!«id»:1) ⋄ («id»:2))\nrows.«id» ⋄ rows[2].«$0id»");
    check("// a.apla\n((«id»:1 ⋄ in:(id:0))\n(!«$0id»:2))");
    check("(!«a»:1).«$0a»");
    check("(⊃list).$0a");
}

#[test]
fn a_key_is_not_in_scope_for_the_values_beside_it() {
    check("!«short»←1\nns←(short:2 ⋄ inner:«$0short»)");
}

#[test]
fn an_alias_of_a_name_that_changes_is_not_followed() {
    let (analysis, cursor) = fixture("a←(x:1) ⋄ b←a ⋄ a←(x:2) ⋄ b.$0x");
    assert_eq!(analysis.highlights(cursor.start).len(), 1);
    check("a←b ⋄ b←a ⋄ a←a.«x» ⋄ a.«$0x»");
}

#[test]
fn tradfns() {
    check("x←0\n∇r←F y;«x»\n!«x»←y\nr←«$0x»\n∇\n∇G\nx\n∇");
    check("!«x»←0\n∇r←F y;x\nx←y\n∇\n∇G\n«$0x»\n∇");
    check("// F.aplf\n{z}←{!«x»}F(a b);t\nz←«$0x»+{«x»}a");
    check("// F.aplf\n{«z»}←{x}F(a b);t\n!«z»←1 ⋄ «$0z»");
    check("// F.aplf\nF\n⍝ locals\n;a;!«b»\n«$0b»");
    check("// F.aplo\nr←(!«f» Op g)y\nr←«$0f» g y");
    check("// F.aplf\nF\n→«$0end»\n!«end»::Return\nx←(end:1)");
    check("// F.aplf\nF;«i»\n:For !«i» j :InEach a b\n«$0i»\n:EndFor");
    check("// a.dyalog\n∇r←!«F» n\nr←«$0F» n-1\n∇");
    check("∇Init\n!«cfg»←1\n∇\n∇Use\n«$0cfg»\n∇");
    check("// a.apla\n(f:(∇r←f !«x»\nr←«$0x»\n∇)\ng:(∇g x\nx\n∇))");
}

#[test]
fn a_name_before_an_assignment_may_be_a_function() {
    check("∇!«Log» x\n∇\n∇F;t\n«$0Log» t←1\n∇");
    check("∇F;«a»;b\n!«a» b←1 2\n«$0a»\n∇");
    check(":Class A\n:Field Public cfg←(!«n»:1)\n∇F\ncfg.«$0n»\n∇\n:EndClass");
}

#[test]
fn control_words_are_no_names() {
    check("// F.aplf\nF !«If»\n:If «$0If»\n:Access If\n:EndIf");
}

#[test]
fn dfns() {
    check("x←1\nf←{!«x»←⍵ ⋄ g←{«x»+⍵} ⋄ h←{x←2 ⋄ x} ⋄ «$0x»}");
    check("!«x»←1\nf←{x←«$0x»+1 ⋄ x}");
    check("!«x»←1\nf←{⍵:x←2 ⋄ «$0x»}");
    check("!«x»←1\nf←{«x»+←1 ⋄ «x»[1]←2 ⋄ «$0x»}");
    check("{«x»+(!«x»←⍵)>0:«$0x»}");
    check("{(a (!«b» c))←⍵ ⋄ «$0b»}");
    check("{!«a» b←⍵ ⋄ «$0a»}");
    check("{even←{«$0odd» ⍵} ⋄ !«odd»←{even ⍵} ⋄ «odd» ⍵}");
    check("{!«a»←1 ⋄ «$0a»:2 ⋄ (a:3)}");
    check("!«g»←+\n1 ∘.«$0g» 2 +.«g» 3");
}

#[test]
fn scripts() {
    let class = ":Class A\n:Field Public !«n»←3\n∇r←F\nr←«$0n»+⎕THIS.«n»\n∇\n∇G n\nn\n∇\n:EndClass";
    check(&format!("// A.aplc\n{class}"));
    check(
        "// A.apln\n:Namespace A\n!«x»←1\n:Namespace B\nx←##.«$0x»\n:EndNamespace\nB.x+«x»\n:EndNamespace",
    );
    check(
        "// A.apln\n:Namespace A\n:Class !«B»\n:EndClass\n:Class C : «$0B»\nx←⎕NEW «B»\n:EndClass\n:EndNamespace",
    );
}

#[test]
fn a_switch_of_namespace_hides_all_but_local_names() {
    check("x←1\n:With ns\n$0x\n:EndWith");
    check("!«x»←1\n:With ns\nx\n:EndWith\n«$0x»");
    check("!«x»←1\n:With ns\nx\n:End\n«$0x»");
    check("∇F !«x»\n:With ns\n«$0x»\n:EndWith\n∇");
    check("x←1\nns.{$0x}0");
}

#[test]
fn names_are_found_among_thousands_of_functions() {
    let many: String = (0..3000)
        .map(|n| format!("∇r←F{n} y;cfg\ncfg←y\nr←cfg\n∇\n"))
        .collect();
    let (analysis, cursor) = fixture(&format!(
        ":Namespace N\n{many}cfg←(port:1)\n{many}cfg.$0port\n:EndNamespace"
    ));
    let definition = analysis.definition(cursor.start).unwrap();
    assert_eq!(super::marked_line(&definition), "cfg←(«port»:1)");
}

#[track_caller]
fn check_offers(marked: &str, expected: Expect) {
    let (analysis, cursor) = fixture(marked);
    let offers = analysis
        .name_completions(cursor.start)
        .into_iter()
        .map(|offer| {
            let detail = offer.detail.map(|detail| format!(" = {detail}"));
            format!(
                "{:?} {}{}",
                offer.kind,
                offer.label,
                detail.unwrap_or_default()
            )
        });
    expected.assert_eq(&offers.collect::<Vec<_>>().join(", "));
}

#[test]
fn offers_members_with_their_values() {
    check_offers(
        "cfg←(port:80 ⋄ host:'x' ⋄ db:(n:1 2) ⋄ f:{⍵} ⋄ t:⎕TS)\ncfg.$0",
        expect!["Member port = 80, Member host = 'x', Member db = (n:1 2), Function f, Member t"],
    );
    check_offers(
        "cfg←(port:80 ⋄ host:'x')\ncfg.path←'/'\n1+cfg.P$0",
        expect!["Member port = 80, Member path = '/'"],
    );
    check_offers("cfg←(a:1)\ncfg←(b:2)\n(cfg.$0)", expect!["Member b = 2"]);
    check_offers("cfg←(a:1)\ncfg.a←?6\ncfg.$0", expect!["Member a"]);
    check_offers("cfg←(a:1)\ncfg.a+←1\ncfg.$0", expect!["Member a"]);
    check_offers(
        "rows←((id:1) ⋄ (id:2 ⋄ n:3))\nrows[1].$0",
        expect!["Member id, Member n"],
    );
    check_offers("x←1\nother.$0", expect![[""]]);
}

#[test]
fn offers_names_in_scope() {
    check_offers(
        "g←1\n∇Other;hidden\n∇\n∇r←F y;t\nend:r←{in←2 ⋄ $0}y\n∇",
        expect![
            "Variable in = 2, Variable r, Variable y, Variable t, Variable end, Variable g = 1, Function Other, Function F"
        ],
    );
    check_offers(
        "// F.aplf\nr←F total;top;x\nr←to$0",
        expect!["Variable total, Variable top"],
    );
    check_offers("name←1\nx←(na$0:1)", expect![[""]]);
    check_offers("name←1\n12$0", expect![[""]]);
}

#[test]
fn an_unclosed_structure_ends_with_the_one_around_it() {
    let project = super::Project::new("// a.apl\nx←1\n∇F\n:With ns\n:If 1\n:EndWith\n$0x\n∇");
    assert_eq!(
        project
            .analysis
            .definition(project.offset)
            .map(|it| it.span),
        Some(0..1)
    );
}
