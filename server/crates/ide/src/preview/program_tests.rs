//! Programs that read files, run text and draw numbers.

use std::fs;
use std::ops::ControlFlow;

use aplan_display::Options;
use aplan_eval::{Assumptions, Budget};
use expect_test::expect;

use super::show::show;
use crate::navigation::tests::Project;
use crate::{Analysis, Grounds};

/// What `show` prints, with `¶` for each line end, and then why it stops.
fn shown(analysis: &Analysis) -> String {
    let mut all = Vec::new();
    let outcome = show(
        analysis,
        &Options::default(),
        Budget::for_command(),
        &mut Assumptions::default(),
        |lines| {
            all.extend(lines);
            ControlFlow::Continue(())
        },
    );
    all.extend(outcome.err().map(|refusal| match refusal.grounds {
        Grounds::Unknown => format!("unknown: {}", refusal.message),
        _ => refusal.message,
    }));
    all.join("¶")
}

/// Checks each line of `table`, `source ⟶ output`, as `src/day.apls` of a project that `prepare` fills.
fn check(table: &expect_test::Expect, prepare: impl Fn(&Project)) {
    let row = |line: &str| {
        let source = line.split('⟶').next().unwrap().trim();
        let project = Project::new(&format!("// src/day.apls\n$0{}", source.replace('¶', "\n")));
        prepare(&project);
        format!("{source} ⟶ {}\n", shown(&project.analysis).trim_end())
    };
    let lines = table.data().lines().filter(|line| !line.trim().is_empty());
    table.assert_eq(&lines.map(row).collect::<String>());
}

fn save(project: &Project, files: &[(&str, &[u8])]) {
    for (name, bytes) in files {
        fs::create_dir_all(project.path(name).parent().unwrap()).unwrap();
        fs::write(project.path(name), bytes).unwrap();
    }
}

#[test]
fn a_file_is_read_as_it_was_saved() {
    let files: &[(&str, &[u8])] = &[
        ("src/crlf", b"ab\r\n\r\nc\r\n"),
        ("src/open", b"ab\x0Ccd"),
        ("src/empty", b""),
        ("src/marked", b"\xEF\xBB\xBF\xC3\xA9\n"),
        ("src/wide", b"\xFF\xFE\x75\x23\r\0"),
        ("src/wider", b"\0\0\xFE\xFF\0\x01\xF6\0"),
        ("src/bare", b"a\0b\0"),
        ("src/ansi", b"\x80\n"),
        (
            "src/sales.csv",
            b"\xEF\xBB\xBFitem,n\r\n\"a\r\nb\",2\r\nsecret,x\r\n",
        ),
    ];
    let table = expect![[r#"
        ⎕UCS⊃⎕NGET'crlf' ⟶ 97 98 10 10 99 10
        ≢¨⊃⎕NGET'crlf' 1 ⟶ 2 0 1
        ⍴⊃⎕NGET'crlf' 2 ⟶ 3 2
        ⍕1↓⎕NGET'crlf' ⟶  UTF-8-NOBOM  13 10
        ('ab' 'cd')'UTF-8-NOBOM'⍬≡⎕NGET'open' 1 ⟶ 1
        (0⍴⊂'')≡⊃⎕NGET'empty' 1 ⟶ 1
        ⍕'ANSI'⎕NGET'marked' 1 ⟶   é   UTF-8-BOM  10
        ⍕⎕NGET'wide' 1 ⟶   ⍵   UTF-16LE-BOM  13
        ⍕⎕NGET'wider' 1 ⟶   😀   UTF-32BE-BOM
        ⎕NGET'bare' ⟶ unknown: `bare` is not read: it has zero bytes and no byte-order mark, so name its encoding
        ⍕'UTF-16'⎕NGET'bare' ⟶  ab  UTF-16LE-NOBOM
        ⍕⎕NGET'ansi' 1 ⟶   €   Windows-1252  10
        'UTF-8'⎕NGET'ansi' ⟶ unknown: `ansi` is not read: it is not valid in its encoding
        ⎕UCS⊃(⍳256)⎕NGET'bare' ⟶ 98 1 99 1
        ⍴⎕CSV'sales.csv' ⟶ 3 2
        ⎕UCS⊃⊃⎕CSV'sales.csv' 'UTF-8'(1 3)1 ⟶ 97 10 98
        ⎕CSV'sales.csv' ''(1 2)1 ⟶ DOMAIN ERROR: there is no number in field 2 of record 3
        (1 1⍴1)⎕CSV'sales.csv' ⟶ unknown: this `⎕CSV` writes a file, which aplan never does
    "#]];
    check(&table, |project| save(project, files));
}

#[test]
fn only_plain_files_of_the_project_are_read() {
    let large = vec![b'a'; (10 << 20) + 1];
    let files: &[(&str, &[u8])] = &[
        ("src/both", b"beside"),
        ("both", b"root"),
        ("input/1", b"ignored"),
        (".gitignore", b"input"),
        (".git/config", b"secret"),
    ];
    let table = expect![[r#"
        ⊃⎕NGET'both' ⟶ beside
        ⊃⎕NGET'../both' ⟶ root
        ⊃⎕NGET'input/1' ⟶ ignored
        ⊃⎕NGET(⊃1⎕NPARTS''),'both' ⟶ beside
        {22::'trapped' ⋄ ⎕NGET ⍵}'absent' ⟶ unknown: `absent` is not read: there is no such file in the script's folder or the project's root
        ⎕NGET'../input' ⟶ unknown: `../input` is not read: it is not a regular file
        ⎕NGET'../../both' ⟶ unknown: `../../both` is not read: it is outside the project
        ⎕NGET'.gitignore' ⟶ unknown: `.gitignore` is not read: it is hidden, or in a hidden folder
        ⎕NGET'../.git/config' ⟶ unknown: `../.git/config` is not read: it is hidden, or in a hidden folder
        ⎕NEXISTS'both' 'input' 'input/2' '../absent' ⟶ 1 1 0 0
        ⎕NEXISTS'../..' ⟶ unknown: `../..` is not read: it is outside the project
        ⎕NEXISTS'.absent' ⟶ unknown: `.absent` is not read: it is hidden, or in a hidden folder
        (⎕NEXISTS⍠1)'b?t*' 'x*' 'input/*' ⟶ 1 0 1
    "#]];
    check(&table, |project| save(project, files));
    let table = expect![[r#"
        ⎕NGET'large' ⟶ unknown: `large` is not read: it is over 10 MB, which is past aplan's limit
    "#]];
    check(&table, |project| save(project, &[("large", &large)]));
}

#[cfg(unix)]
#[test]
fn a_link_counts_as_what_it_leads_to() {
    let outside = tempfile::tempdir().unwrap();
    fs::write(outside.path().join("key"), "secret").unwrap();
    let table = expect![[r#"
        ⊃⎕NGET'near' ⟶ inside
        ⎕NGET'far' ⟶ unknown: `far` is not read: it is outside the project
        ⎕NGET'door/key' ⟶ unknown: `door/key` is not read: it is outside the project
        ⎕NEXISTS'door/absent' ⟶ unknown: `door/absent` is not read: it is outside the project
        ⎕NGET'shown' ⟶ unknown: `shown` is not read: it is hidden, or in a hidden folder
        ⎕NEXISTS'loop' ⟶ unknown: `loop` is not read: it is a link that leads nowhere
    "#]];
    check(&table, |project| {
        save(project, &[("data", b"inside"), (".env", b"secret")]);
        let links = [
            ("near", project.path("data")),
            ("far", outside.path().join("key")),
            ("door", outside.path().into()),
            ("shown", project.path(".env")),
            ("loop", project.path("loop")),
        ];
        for (name, target) in links {
            std::os::unix::fs::symlink(target, project.path(name)).unwrap();
        }
    });
}

#[test]
fn a_setting_forbids_reading() {
    let project =
        Project::new("// a.apls\n$0⎕NGET'in'\n// in\n1\n// aplan.toml\nreadFiles = false");
    assert!(shown(&project.analysis).contains("the setting `readFiles` is off"));

    let project = Project::new("// a.apls\n$0\n// aplan.toml\nreadFiles = true");
    let editors = crate::Settings::from_json(&serde_json::json!({ "readFiles": false })).0;
    let finder = crate::SettingsFinder::new(editors.into(), None);
    assert!(!finder.in_force(&project.path("a.apls")).reads_files);
}

#[test]
fn a_cached_call_follows_the_file_that_it_read() {
    let source = "F←{+/(⍳99999)×⍎⊃⎕NGET ⍵}\n$0n←F'in'";
    let project = Project::new(&format!("// a.apls\n{source}"));
    let hover = || format!("{:?}", project.analysis.hover(project.offset));
    assert!(!hover().contains("4999950000"));
    for (text, sum) in [("1", "4999950000"), ("¯2", "¯9999900000")] {
        fs::write(project.path("in"), text).unwrap();
        assert!(hover().contains(sum), "{}", hover());
    }
}

#[test]
fn a_known_text_is_executed() {
    let table = expect![[r#"
        +/⍎¨'1 2' '¯3.5 4E1' ⟶ ┌───────┐¶│¯2.5 42│¶└───────┘
        a←⍎'1+1 ⋄ b←3 ⋄ b×2'¶a b ⟶ 2¶6 3
        ⍎'f←{⍵×2}'¶f 4 ⟶ 8
        {a←1 ⋄ _←⍎'a←⍵' ⋄ a}7 ⟶ 7
        a←⎕NS⍬¶a.x←1¶_←a.{⍎'x y←⍵'}3 4¶a.x ⟶ 3
        ⍎'⎕IO←0'¶⍳2 ⟶ 0 1
        ns←(a:5)¶ns⍎'a+←1'¶'ns'⍎'a' ⟶ 6
        (a:5).(⍎'a') ⟶ 5
        ⍎''¶a←⍎'' ⟶ VALUE ERROR: the function gives no result
        {11::'trapped' ⋄ ⍎⍵}'÷0' ⟶ trapped
        add←{n+←⍵} ⋄ n←0¶{n←5 ⋄ _←⍎⍵ ⋄ n}'add 2'¶n ⟶ 7¶0
        f←{⍵×2} ⋄ g←-¶{(⍎⍵)3}¨'fgf' ⟶ 6 ¯3 6
        ⍎¨'f←{}' 'a←1'¶a ⟶ 1
        ⍎'(1' ⟶ SYNTAX ERROR: the text that `⍎` runs has a syntax error
        ⍎1 2 ⟶ DOMAIN ERROR: `⍎` takes only text
        ⍎'absent' ⟶ unknown: `absent` has no known value here
        ⍎')OFF' ⟶ unknown: commands are not run
        ⍎'⎕SH''ls''' ⟶ unknown: `⎕SH` is not evaluated
        ⍎'→0' ⟶ unknown: `→` is not run
        a←'⍎a'¶⍎a ⟶ unknown: evaluation goes more than 25000 calls deep, which is past aplan's limit
    "#]];
    check(&table, |_| {});
}

#[test]
fn a_draw_is_fit_and_repeats() {
    let table = expect![[r#"
        {⍵[⍋⍵]}∪?200⍴6 ⟶ 1 2 3 4 5 6
        ⎕IO←0¶{⍵[⍋⍵]}9?9 ⟶ 0 1 2 3 4 5 6 7 8
        ∧/{(0<⍵)∧⍵<1}?100⍴0 ⟶ 1
        ≢∪100?1E12 ⟶ 100
        {6=?6:'six' ⋄ ∇⍵}0 ⟶ six
        ?¯1 ⟶ DOMAIN ERROR: `?` takes no negative number
        3?2 ⟶ DOMAIN ERROR: cannot deal 3 of 2
        ⎕RL←⍬ 1¶?1 ⟶ 1
        ⎕RL←16807¶?9 ⟶ unknown: `?` follows the seed in `⎕RL`, which only Dyalog's generator can do
    "#]];
    check(&table, |_| {});
    let draw = || shown(&Project::new("// a.apls\n$0?9⍴1000").analysis);
    assert_eq!(draw(), draw());
}

#[test]
fn display_commands_and_quote_quad_are_honoured() {
    let table = expect![[r#"
        ]box off¶1(2 3)¶]Box on -s=max¶,1¶_←{⎕←,⍵}1 ⟶ 1  2 3 ¶┌→┐¶│1│¶└~┘¶1
        ]dinput¶f←{¶⍵+1¶}¶f 1 ⟶ 2
        ]box on -colour=red ⟶ unknown: commands are not run
        ]load x ⟶ unknown: commands are not run
        ⍞←'2+2' ⋄ ⍞←'=' ⋄ ⍞←4¶5 ⟶ 2+2=4¶5
        ⍞←'a',⎕UCS 10 ⋄ ⍞←2 1⍴1 2 ⋄ ⍞←'b' ⟶ a¶1¶2¶b
        ⍞←'a'¶⍞←'b' ⟶ ab
        ⍞←'a' ⋄ ⎕←'b' ⟶ a¶unknown: aplan cannot be sure what Dyalog gives for output that follows `⍞←` before its line has ended
        ⍞←'a' ⋄ ⍞←2 1⍴1 2 ⟶ a¶unknown: aplan cannot be sure what Dyalog gives for joining several lines of an array with `⍞←`
    "#]];
    check(&table, |_| {});
}

#[test]
fn an_assignment_that_may_have_a_trigger_function_is_declined() {
    let table = expect![[r#"
        ∇T a¶:Implements Trigger x¶∇¶y←1 ⋄ y ⋄ ⍎'x←1' ⟶ 1¶unknown: `x` has a trigger function, which runs when it is assigned
        ∇T a¶:Implements Trigger x¶∇¶#.x←1 ⟶ unknown: `x` has a trigger function, which runs when it is assigned
        ∇T a¶:Implements Trigger x¶∇¶⎕VSET⊂'x' 1 ⟶ unknown: `x` has a trigger function, which runs when it is assigned
        n←N ⋄ n.y←1 ⋄ n.y ⋄ n.x←1¶// src/N/T.aplf¶T a¶:Implements Trigger x ⟶ 1¶unknown: `x` has a trigger function, which runs when it is assigned
        x←1 ⋄ F x¶// src/F.aplf¶F←{⍵}¶// src/T.aplf¶T a¶:Implements Trigger x ⟶ unknown: `x` has a trigger function, which runs when it is assigned
        ⎕DF'root' ⋄ # ⟶ unknown: other code may have set this display form
    "#]];
    check(&table, |_| {});
}

#[test]
fn executed_text_sees_the_names_of_the_project() {
    let table = expect![[r#"
        ⍎'Twice Rates'¶// src/Twice.aplf¶Twice←{2×⍵}¶// src/Rates.apla¶1 2 ⟶ 2 4
        ⍎'N.Twice 4'¶// src/N/Twice.aplf¶Twice←{2×⍵}¶// src/Twice.aplf¶Twice←{0} ⟶ 8
        (N.Run'F 1'),⍎'F 1'¶// src/N/Run.aplf¶Run←{⍎⍵}¶// src/N/F.aplf¶F←{2}¶// src/F.aplf¶F←{3} ⟶ 2 3
        ⍎'Rates,←3' ⋄ Sum 0¶// src/Sum.aplf¶Sum←{+/Rates}¶// src/Rates.apla¶1 2 ⟶ 6
        {Rates←⍵ ⋄ ⍎'Rates'}7¶// src/Rates.apla¶1 2 ⟶ 7
        ⍎'Later 1'¶∇r←Later x¶r←x¶∇ ⟶ unknown: `Later` has no known value here
    "#]];
    check(&table, |_| {});
}

#[test]
fn previews_name_their_inputs() {
    let hover = |source: &str| {
        let project = Project::new(&format!("// a.apls\n]box on\n{source}\n// in\n0"));
        assert_eq!(project.analysis.diagnostics().len(), 0, "{source}");
        format!("{:?}", project.analysis.hover(project.offset).unwrap())
    };
    let on_disk = "`in` is as it is on disk now";
    assert!(hover("$0n←⍎⊃⎕NGET'in'\n÷n").contains(on_disk));
    assert!(hover("_←⍎'n←',⊃⎕NGET'in'\n$0n").contains(on_disk));
    assert!(hover("F←{÷⍵}\n$0n←⍎⊃⎕NGET'in'\nF 1+n\nF ¯1+?1").contains(on_disk));
    assert!(hover("$0n←?1\n÷n-1").contains("one random draw"));
}

#[test]
fn idioms_of_real_programs_run() {
    let table = expect![[r#"
        n←0¶{⍵>1:n+←⍵}¨¨(1 2)(3 1)¶n ⟶ 5
        a←{⍵>1:⍵}¨1 2 ⟶ VALUE ERROR: the function gives no result
        to←{⍺+⍵}¶{a(b to)←⍵ ⋄ a b to}1(2 3) ⟶ 1 2 3
        to←{⍺+⍵}¶{a←1 ⋄ a(to)←⍵ ⋄ a}2 ⟶ 3
        (-n.op÷)4¶2(+n.twice)1¶// src/n/op.aplo¶op←{⍺⍺ ⍵⍵ ⍵}¶// src/n/twice.aplo¶twice←{⍺ ⍺⍺ ⍺ ⍺⍺ ⍵} ⟶ ¯0.25¶5
        n←⎕NS'' ⋄ 'n.a.b'⎕NS'' ⋄ n.a.b.x←1 ⋄ 'n.a.c'⎕NS'' ⋄ n.a.⎕NL ¯9 ⋄ n.a.b ⟶ ┌─┬─┐¶│b│c│¶└─┴─┘¶#.[Namespace].a.b
        {+/a b←⍵}1 2¶a b←3 4 ⟶ 3
        {total∘←⍵}5 ⋄ total ⟶ 5
        (0⍴⊂0 0)≡2,/,1 ⟶ 1
        ~1E¯15,1-1E¯15 ⟶ 1 0
        ⎕FR←1287 ⋄ ⎕PP←34¶⎕CSV'0.1234567890123456789012345' 'S' 2 ⟶ 0.1234567890123456789012345
    "#]];
    check(&table, |_| {});
}
