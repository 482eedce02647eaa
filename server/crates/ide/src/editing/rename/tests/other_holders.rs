use super::Project;

const LIBRARY: &str =
    "// App/Main.aplf\nMain\n// App/Net/Send.aplf\n$0Send y\n// App/Net/Open.aplf\nOpen y";

/// The number of questions that renaming `Send` raises, given one more function.
fn doubts(other: &str) -> usize {
    let project = Project::new(&format!("{LIBRARY}\n// App/Use.aplf\n{other}"));
    let rename = project.analysis.rename(project.offset, "new").unwrap();
    rename.doubts().count()
}

#[test]
fn a_qualifier_that_cannot_be_the_namespace_is_no_reason_to_ask() {
    for other in [
        "Use c\nc.Clt 1\nc.Wait 2\nc.Send 3",
        "{⍵.Clt 1 ⋄ ⍵.Wait 2 ⋄ ⍵.Send 3}",
        "{#.Mailer.Send ⍵}",
        "{⎕SE.Dyalog.Utils.Send ⍵}",
        "{System.Net.Send ⍵}",
        "{⍵.Send.count}",
        "Use;m\nm←⎕NEW'OLEClient'(⊂'ClassName' 'Mail')\nm.Send 1",
        "Use;m\n'm'⎕WC'OLEClient' 'Mail'\nm.Send 1",
        "{⍵.Mail.Send 1}\n// App/Mail/Send.aplf\nSend y",
        "{⍎'⎕SE.Other.Mail.Send 1'}\n// App/Mail/Send.aplf\nSend y",
        "Use\n// App/Page.aplc\n:Class Page : Outside\n∇Show\nSend 1\n∇\n:EndClass",
    ] {
        assert_eq!(doubts(other), 0, "{other}");
    }
}

#[test]
fn a_qualifier_that_may_be_the_namespace_is_a_reason_to_ask() {
    for other in [
        "Use c\nc.Send 3",
        "Use c\nc.Clt 1\nc.Send 3",
        "Use c\nc.Open 1\nc.Main\nc.Send 3",
        "Use c\nc.Clt←c.Wait←1\nc.Clt+c.Wait\nc.Send 3",
        "Use c\nc.Clt 1\nc.Wait 2\nc.Send 3\n// App/Net/Init.aplf\nInit\n⎕CY'conga'",
        "{#.Mailer.Send ⍵}\n// App/Init.aplf\nInit y\n#.Mailer←y",
        "{#.Mailer.Send ⍵}\n// App/Init.aplf\nInit y\n'#.Mailer'⎕NS y",
        "{⍵.Net.Send 1}",
        "{⍵.Mailer.Send 1}\n// App/Init.aplf\n{⍵.Mailer←⍺}",
        "{⍵.Mailer.Send 1}\n// App/Init.aplf\n{Use(Mailer:⍵)}",
        "Use y;c\nc←⊃y\nc.Clt 1\nc.Wait 2\nc←2⊃y\nc.Send 3",
        "{C.Send 1}\n// App/Init.aplf\n{⍵.C←⍺}\n// App/Web/Go.aplf\n{C.Clt C.Wait C.Srv 1}",
        "Use y;m\nm←⎕NEW'OLEClient'\n:If y≢⍬ ⋄ m←y ⋄ :EndIf\nm.Send 1",
        "Use m\nm.Send 1\n'm'⎕WC'Form'",
    ] {
        assert_eq!(doubts(other), 1, "{other}");
    }
}

#[test]
fn a_method_need_not_keep_the_name_of_the_one_that_it_implements() {
    let project = Project::new(
        "// I.apli\n:Interface I\n∇Send y\n∇\n:EndInterface\n\
         // C.aplc\n:Class C : ,I\n∇$0Send y\n:Access Public\n:Implements Method I.Send\n∇\n:EndClass",
    );
    let rename = project.analysis.rename(project.offset, "new").unwrap();
    assert_eq!(Vec::from_iter(rename.doubts()), Vec::<&str>::new());
    assert_eq!(rename.edits.len(), 1);
}
