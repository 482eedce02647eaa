use crate::diagnostics::testing::{check, function, messages, warned};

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
fn what_has_been_deleted() {
    for (files, expected) in [
        ("// F.aplf\nr←F y\nr←Gone y", "Gone"),
        (
            "// F.aplf\n{Gone ⍵}\n// G.aplf\n{Gone ⍵}\n// H.aplf\n{Gone ⍵}",
            "Gone",
        ),
        ("// F.aplf\n{rates[⍵]}", "rates"),
        ("// F.aplf\n{count+←1}", "count"),
        ("// F.aplf\n{Utils.Text.Trim ⍵}", "Utils"),
        ("// App/F.aplf\n{##.U.Gone ⍵}\n// U/Trim.aplf\n{⍵}", "Gone"),
        (
            "// App/F.aplf\n{##.Gone.G ##.U.G ⍵}\n// U/G.aplf\n{⍵}",
            "Gone",
        ),
        (
            "// App/F.aplf\n{#.U.Gone #.App.F ⍵}\n// U/Trim.aplf\n{⍵}",
            "Gone",
        ),
        ("// F.aplf\n{#.Gone #.G ⍵}\n// G.aplf\n{⍵}", "Gone"),
        ("// F.aplf\n{u←U ⋄ u.Gone ⍵}\n// U/Trim.aplf\n{⍵}", "Gone"),
        ("// N.apln\n:Namespace N\nF←{Gone ⍵}\n:EndNamespace", "Gone"),
        (
            "// F.aplf\n{N.Gone}\n// N.apln\n:Namespace N\nx←1\n:EndNamespace",
            "Gone",
        ),
        (
            "// F.aplf\n{a←⎕NEW A ⋄ a.Gone}\n// A.aplc\n:Class A\n:EndClass",
            "Gone",
        ),
        ("// B.aplc\n:Class B : Gone\n:EndClass", "Gone"),
        ("// App/F.aplf\n{##.Db.Open ⍵}\n// G.aplf\n{⍵.Db←1}", "Db"),
        ("// run.apls\nx←1\n⎕←Gone x", "Gone"),
        (
            "// F.aplf\n{Gone ⍵}\n// G.aplf\n{n←⎕NS⍬ ⋄ n.Gone←'Gone' ⋄ n}",
            "Gone",
        ),
        (
            "// F.aplf\n{⍎'Gone←1' ⋄ ⍵⍎⍺ ⋄ C.Gone}\n// C.aplc\n:Class C\n:EndClass\n// acre.config\n[]",
            "Gone",
        ),
    ] {
        assert_eq!(warned(files), expected, "{files}");
    }
}

#[test]
fn the_fix_writes_the_path_to_where_the_name_is() {
    let others = "\n// src/App/Own.aplf\n{⍵}\n// src/Top.aplf\n{⍵}\n// src/U/Text/Trim.aplf\n{⍵}";
    for (written, marked, mended) in [
        ("Trim Trim", "Trim", "##.U.Text.Trim ##.U.Text.Trim"),
        ("##.U.Trim", "##.U.Trim", "##.U.Text.Trim"),
        ("#.U.Trim", "#.U.Trim", "#.U.Text.Trim"),
        ("Top", "Top", "##.Top"),
        ("##.Own", "##.Own", "Own"),
        ("##.##.Top", "##.##.Top", "##.Top"),
        ("##.##.##.Top", "##.##.##.Top", "##.Top"),
        ("U.Text.Trim", "U", "##.U.Text.Trim"),
    ] {
        let files = format!("// src/App/F.aplf\n{{{written} ⍵}}{others}");
        check(&files, &format!("undefined-name {marked} → {{{mended} ⍵}}"));
    }
    assert_eq!(
        messages(&format!("// src/App/F.aplf\n{{##.Trim ⍵}}{others}")),
        ["`##` has no `Trim`: it is in `src/U/Text/Trim.aplf`, so write `##.U.Text.Trim`"]
    );
    // No path can be written inside `ns.(…)`, or through a name that a local hides.
    check(
        &format!("// src/App/F.aplf\n{{##.(Trim Top 1)}}{others}"),
        "undefined-name Trim",
    );
    check(
        "// F.aplf\n{U←⍵ ⋄ G U}\n// U/G.aplf\n{⍵}",
        "undefined-name G",
    );
}

#[test]
fn a_name_that_arrives_at_run_time() {
    for (supplier, expected) in [
        ("⎕CY'dfns'", ""),
        ("'Ping'⎕CY'net'", ""),
        ("⎕NA¨y", ""),
        ("⎕NA'I4 net.so|Ping I4'", ""),
        ("⎕FX'r←Ping y' 'r←y'", ""),
        ("⎕FX y", ""),
        ("2 ⎕FIX'file://lib.apln'", ""),
        ("2∘⎕FIX¨y", ""),
        ("⎕FIX y", "Ping"),
        ("⍎'Ping←+'", ""),
        ("'Ping'⎕NS⍬", ""),
        ("'Ping'⎕WC'Form'", ""),
        ("⎕SHADOW'Ping'", ""),
        ("⎕SE.SALT.Load'tools/Ping'", ""),
        ("⎕SE.UCMD'Load tools/Ping'", ""),
        ("⎕SE.UCMD'Ping -help'", "Ping"),
        ("⎕PATH←'⎕SE.tools'", ""),
        ("y.Ping←+", ""),
        (":With y / Ping←+ / :End", ""),
        ("Pong Ping←1 2", ""),
        ("'Other'⎕CY'net'", "Ping"),
        ("⎕NA'I4 net.so|Other I4'", "Ping"),
        ("⎕FX'r←Other y' 'r←y'", "Ping"),
        ("y.⎕FX y.source", "Ping"),
        ("⍎'Ping 1'", "Ping"),
        ("⎕LOAD ⎕WSID", "Ping"),
        ("⎕PATH←'↑'", "Ping"),
        ("y.⎕PATH←⍕⎕THIS", "Ping"),
        ("⎕USING←''", "Ping"),
    ] {
        let files = function(&format!("{{Ping ⍵}} / // Init.aplf / Init y / {supplier}"));
        assert_eq!(warned(&files), expected, "{supplier}");
    }
}

#[test]
fn a_name_that_other_code_may_supply_is_left_alone() {
    for files in [
        "// F.aplf\nr←F file\nr←file files\n// G.aplf\nG files\nF 1",
        "// F.aplf\nr←F file\n:With file ⋄ r←files ⋄ :End",
        "// A.aplc\n:Class A : 'Form'\n∇F size\nsize Size\nCaption←1 ⋄ Caption\n∇\n:EndClass",
        "// F.aplf\n{0=⎕NC'Hook':⍵ ⋄ Hook ⍵}",
        "// F.aplf\n{count}\n// G.aplf\n{count∘←⍵}",
        "// S/A.aplc\n:Class A\n∇F\n##.##.G\n∇\n:EndClass\n// S/G.aplf\nG",
        "// F.aplf\n{U.Send ⍵}\n// Init.aplf\nInit y\nU←y\n// U/G.aplf\n{⍵}",
        "// T/F.aplf\n{##.client}\n// Run.aplf\n{client←⍵ ⋄ T.F 0}",
        "// A.aplc\n:Class A : ,I\n∇F\n:Implements Method I.F\n∇\n:EndClass\n// I.apli\n:Interface I\n∇F\n∇\n:EndInterface",
        "// src/F.aplf\n{A.G Web.G}\n// acre.config\n{Dependencies:[{Alias:'A',URL:'https://x.org/Web'}]}",
        "// F.aplf\n{6::0 ⋄ cache}",
        "// F.aplf\nF\n:Trap 6 ⋄ cache ⋄ :End",
        "// F.aplf\n{⍎⍺,'←⍵' ⋄ limit}",
        "// F.aplf\n{#.DRC.Init #.GetEnvironment ⎕SE.Dyalog.Utils.disp ⍵}",
        "// A/F.aplf\n{Trim ⍵}\n// Trim.aplf\n{⍵}\n// Init.aplf\nInit\n⎕PATH←'↑'",
        "// A/F.aplf\n{Trim ⍵}\n// U/Trim.aplf\n{⍵}\n// Init.aplf\nInit\n⎕PATH←'#.U'",
        "// A.aplc\n:Require file://lib/Log.aplc\n:Class A\nF←{##.Log.Add ⍵}\n:EndClass",
        "// A.aplc\n:Class A\n:Using System.IO\nF←{file←⍵ ⋄ File.Exists⊂file}\n:EndClass",
        "// F.aplf\nr←F path;⎕USING\n⎕USING←'System.IO'\nr←Path.GetFileName⊂path",
        "// M.apln\n:Namespace M\nF←{Name}\n:EndNamespace\n// A.aplc\n:Class A\n:Include M\n:Field Name\n:EndClass",
        "// A.aplc\n:Class A : Exception\n:Using System\n:EndClass",
        "// Init.aplf\nInit\n⎕NA'I k|Ver'\n// Os/Ver.aplf\n{##.Ver}\n// Os/F.aplf\n{##.Ver}",
        "// Net/Lib.aplc\n:Class Lib\n∇F\n##.Net.New\n∇\n:EndClass\n// Net/New.aplf\nr←New\nr←##.⎕NEW Lib",
        "// demo/F.aplf\n{Log.A}\n// src/Log/A.aplf\nA\n// apl-package.json\n{name:'Log',source:'src'}",
        "// F.aplf\n{⍵,NL}\n// NL.dyalog\n⌷NL←\n<array><shape>0</shape></array>",
        "// F.aplf\nF lib\n''⎕NS'lib.'∘,¨lib.⎕NL ¯3\nPing 1",
        "// F.aplf\n{_←'#.App.Form'⎕WC⊂'Form' ⋄ #.App.G #.App.F #.App.Form}\n// G.aplf\n{⍵}",
        "// App.aplc\n:Class App\n:EndClass\n// Tests/F.aplf\n{#.App.Tests}",
        "// T/F.aplf\n{Hub.Get ⎕SE.Link.Import ⎕THIS'Hub.apln'}\n// T/Hub/G.aplf\n{⍵}\n// S/Hub.apln\n:Namespace Hub\nGet←{⍵}\n:EndNamespace",
        "// F.aplf\n{Cards.⎕NL ¯2}\n// Cards/Intro.charlist\ntext",
        "// F.aplf\n{HttpCommand.Get ⍵}",
        "// src/A/F.aplf\n{##.Files.Dir ##.Utils}\n// src/G.aplf\n{A.F ⍵}\n// acre.config\n[\nOpen←''\n]",
        "// QA/Keys.dyalog\nr←Test y\nr←y Tab",
        "// App/G.aplf\n{⍵}\n// T/F.aplf\n{#.App.App #.App.G #.T.F ⍵}",
        "// src/A/F.aplf\n{##.Files.Dir ⍵}\n// src/G.aplf\n{A.F ⍵}\n// acre.config\n{}\n// project.dws\n",
        "// F.aplf\nr←F y;⎕USING\n⎕USING←'System'\nr←IDisposable ⎕CLASS y",
        "// F.aplf\nF\n∘∘∘ never gets here",
        "// F.aplf\nF\n÷'not implemented'",
        "// N.apln\n:Namespace N\nkeys←'NX' 'CP'\n⍎¨{⍵,'←1'}¨keys\nmake←{⍵,'←1'}\n:EndNamespace\n// F.aplf\n{N.NX}",
        "// N.apln\n:Namespace N\nmake←{⍵,'←1'}\n⍎¨make¨'NX' 'CP',⍳0\nF←{NX}\n:EndNamespace",
        "// P.aplc\n:Class P : Rest\nF←{Get request}\n:EndClass\n// Rest/F.aplf\n{⍵}",
        "// F.aplf\n{'F'eWC'Form'}\n// Run.aplf\n{#.EWC.Init ⍵}",
        "// F.aplf\n{r←⎕NS⍬ ⋄ r.header←⍵ ⋄ r.Column←{header⍳⍵} ⋄ r}",
        "// F.aplf\n{pos+⍵}\n// Run.aplf\n{⎕FX'script' '',⍵}",
        "// F.aplf\n{Log.Add ⎕NEW Sink ⍵}\n// Load.aplf\n{⎕FIX ⍵}",
        "// M.apln\n:Namespace M\nF←{tn}\n:EndNamespace\n// A.aplc\n:Class A\n:Include M\n∇Init\ntn b←1 2\nb\n∇\n:EndClass",
        "// src/T/F.aplf\n{##.MAP AcreConfig}\n// src/G.aplf\n{⍵}\n// src/MAP.charmat\nab\n// acreconfig.txt\n",
        "// F.aplf\nF y;o\no←⎕NEW(#⍎y)y ⋄ o.Log #.G\n// G.aplf\nr←G\nr←1",
        "// Tests/TestSum.aplf\n{Assert 2=1+1:0}",
        "// a/A.dyalog\n:Class A\nF←{##.B.G}\n:EndClass\n// b/B.dyalog\n:Namespace B\nG←1\n:EndNamespace",
    ] {
        check(files, "");
    }
    assert_eq!(
        warned(&function("r←F total / ⎕NA¨total / r←totla")),
        "totla"
    );
}

#[test]
fn packages_and_the_setting_supply_names() {
    let code = "// src/F.aplf\nF←{Log.A Fs.Log Http.C CiderConfig.HOME}\n";
    let cider = "// cider.config\n{CIDER:{source:'src',dependencies:{tatin:'lib/run=Fs'}}}\n";
    for (others, expected) in [
        (String::new(), "Log Fs Http CiderConfig"),
        (
            "// aplan.toml\nexternalNames=['Log','C*']".into(),
            "Fs Http",
        ),
        (
            format!("{cider}// lib/run/apl-dependencies.txt\nx-Log-1.0.0\nHttp@y-Web-2.1.0"),
            "",
        ),
        (
            format!("{cider}// lib/run/apl-buildlist.json\n{{packageID:[\"x-Log-1.0.0\"]}}"),
            "Http",
        ),
        (
            "// packages/apl-dependencies.txt\nx-Log-1.0.0".into(),
            "Fs Http CiderConfig",
        ),
        // The packages are not installed, and would go into `Fs`.
        (cider.into(), "Log Http"),
        (cider.replace("=Fs", ""), ""),
    ] {
        assert_eq!(warned(&format!("{code}{others}")), expected, "{others}");
    }
}

#[test]
fn a_package_is_only_in_the_namespace_that_gets_it() {
    let project = "\n// cider.config\n{CIDER:{source:'src',dependencies:{tatin:'lib=App'}}}\n\
        // lib/apl-dependencies.txt\nx-Log-1.0.0\n// src/Log.aplf\nLog←{⍵}";
    for (files, expected) in [
        ("// src/App/Sub/F.aplf\nF←{##.Log.Add ⍵}", ""),
        ("// src/Tests/F.aplf\nF←{Log ⍵}", "Log"),
        ("// src/Tests/F.aplf\nF←{##.App.Log.Add ⍵}", ""),
        ("// src/Tests/F.aplf\nF←{##.App.Run ⍵}", "App"),
        (
            "// src/Tests/F.aplf\nF←{App.Run ⍵}\n// src/App/Run.aplf\nRun←{⍵}",
            "App",
        ),
    ] {
        assert_eq!(warned(&format!("{files}{project}")), expected, "{files}");
    }
}

#[test]
fn names_from_packages_are_no_sign_that_a_namespace_is_filled_at_run_time() {
    let names = ["Aa", "Bb", "Cc", "Dd", "Ee", "Ff"];
    let files = format!(
        "// F.aplf\n{{Gone {}}}\n// G.aplf\n{{(⍎⍺).⎕FX ⍵}}",
        names.join(" ")
    );
    assert_eq!(warned(&files), "");
    let list = names.map(|name| format!("x-{name}-1.0.0")).join("\n");
    let listed = format!("{files}\n// apl-dependencies.txt\n{list}");
    assert_eq!(warned(&listed), "Gone");
}

#[test]
fn what_code_loads_into_the_root_is_not_in_the_namespace_of_a_cider_project() {
    let code = "// src/T/F.aplf\nF←{##.App.Run ⍵}\n// src/Make.aplf\nMake←{#.⎕FX #.T.F ⍵}";
    assert_eq!(warned(code), "");
    let project = format!("{code}\n// cider.config\n{{CIDER:{{source:'src'}}}}");
    assert_eq!(warned(&project), "App");
    let outside = project.replace("##.App.Run", "#.Tester.Run #.Make");
    assert_eq!(warned(&outside), "");
}

#[test]
fn a_cover_with_one_step_too_many_is_led_past_itself() {
    let files = "// src/API/Run.aplf\n{##.##.Run ⍵}\n// src/Run.aplf\n{⍵}";
    check(files, "undefined-name ##.##.Run → {##.Run ⍵}");
}

#[test]
fn a_class_gets_no_public_method_at_run_time() {
    let class =
        "\n// A.aplc\n:Class A\n∇Load y\n⎕FX y\n∇\n:EndClass\n// G.aplf\n{⍵.cache←⍵.Gone←1}";
    let files = format!("// F.aplf\n{{a←⎕NEW A ⋄ a.Gone a.cache}}{class}");
    assert_eq!(warned(&files), "Gone");
}

#[test]
fn a_bare_name_that_the_rest_of_its_namespace_writes_with_a_path() {
    let project = "// T/F.aplf\n{App.Run ⍵}\n// App/Run.aplf\n{⍵.App←1}\n// Top.aplf\n{⍵}";
    assert_eq!(warned(project), "");
    let other = format!("{project}\n// T/G.aplf\n{{##.App.Run ⍵}}");
    assert_eq!(warned(&other), "App");
}

#[test]
fn a_deleted_folder_whose_name_is_in_a_string_by_chance() {
    let project = "// F.aplf\n{Dialog.Show ⍵}\n// Set.aplf\n{⍎⍺,'←⍵'}";
    let padding = String::from_iter((0..12).map(|it| format!("\n// P{it}.aplf\n{{⍵}}")));
    for (other, expected) in [("{'Dialog',⍵}", "Dialog"), ("{'Dialog'Set ⍵}", "")] {
        let files = format!("{project}{padding}\n// G.aplf\n{other}");
        assert_eq!(warned(&files), expected, "{other}");
    }
}

#[test]
fn salt_loads_into_its_target() {
    let project =
        "// src/F.aplf\n{#.Dates.Parse #.G ⍵}\n// src/G.aplf\n{⍵}\n// src/A/Boot.aplf\nBoot y";
    for (options, expected) in [("-target=#", ""), ("-noname", "Dates")] {
        let files = format!("{project}\n⎕SE.SALT.Load y,' {options}'");
        assert_eq!(warned(&files), expected, "{options}");
    }
}

#[test]
fn a_script_with_many_unknown_names_is_a_fragment() {
    let script = "// examples.apls\ntotal←1\n⌽totla\nF←{Gone ⍵}\n⌽aa\n⌽aa,bb\n⌽cc,dd,ee";
    assert_eq!(warned(script), "totla Gone aa aa bb cc dd ee");
    assert_eq!(warned(&format!("{script},ff")), "totla Gone");
}
