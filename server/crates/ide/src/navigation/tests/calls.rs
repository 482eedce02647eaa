use super::Project;
use crate::Call;

const CODE: &str = "// Main.aplf
Main;t
t←U.Trim Read 1
U.Trim¨t
// Read.aplf
{U.Trim ⍵}
// U.apln
:Namespace U
Trim←{Strip ⍵}
Strip←⌽∘⌽
:EndNamespace
// run.apls
Main
U.Trim 'a'";

/// The callers and callees of the function at the first occurrence of `name`.
fn calls(name: &str) -> [String; 2] {
    let project = Project::new(&CODE.replacen(name, &format!("$0{name}"), 1));
    let callable = project.analysis.callable(project.offset).unwrap();
    let path = callable.location.path.or(project.analysis.path.clone());
    let (file, name) = (
        project.analysis.neighbour(&path.unwrap()).unwrap(),
        callable.location.span,
    );
    [file.incoming_calls(name.clone()), file.outgoing_calls(name)].map(|calls| {
        let shown = |call: &Call| format!("{}×{}", call.callable.name, call.spans.len());
        Vec::from_iter(calls.iter().map(shown)).join(" ")
    })
}

#[test]
fn callers_and_callees_come_from_every_file() {
    assert_eq!(calls("Trim Read"), ["Main×2 Read×1 run×1", "Strip×1"]);
    assert_eq!(calls("Read 1"), ["Main×1", "Trim×1"]);
    assert_eq!(calls("Main;"), ["run×1", "Trim×2 Read×1"]);
    assert_eq!(calls("Strip ⍵"), ["Trim×1", ""]);
}

#[test]
fn a_variable_is_not_callable() {
    let project = Project::new(&CODE.replace("t←", "$0t←"));
    assert!(project.analysis.callable(project.offset).is_none());
}
