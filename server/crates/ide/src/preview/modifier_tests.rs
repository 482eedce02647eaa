//! A name before an arrow may be a function of the project, as `plus` is in `x plus←10`.

use crate::navigation::tests::Project;

const PLUS: &str = "// plus.aplf\nr←a plus b\nr←a+b";

fn hovered_value(lines: &str) -> String {
    let project = Project::new(&format!("// run.apl\n{lines}\n{PLUS}"));
    let hover = project.analysis.hover(project.offset).expect("a hover");
    hover.plain.lines().nth(1).unwrap_or_default().into()
}

#[test]
fn the_function_modifies_the_variable() {
    assert_eq!(hovered_value("x←1\nx plus←10\n$0x"), "11");
    assert_eq!(hovered_value("x←1 2\nx[1] plus←10\n$0x"), "11 2");
    assert_eq!(
        hovered_value("x←1\nx plus∘-←10\nx plus←x plus 1\n$0x"),
        "¯17"
    );
}

#[test]
fn the_mention_is_one_of_the_function() {
    let project = Project::new(&format!("// run.apl\nx←1\nx plus←10\n1 $0plus 2\n{PLUS}"));
    let definition = project
        .analysis
        .definition(project.offset)
        .expect("a definition");
    assert!(
        definition
            .path
            .is_some_and(|path| path.ends_with("plus.aplf"))
    );
    assert_eq!(project.analysis.references(project.offset).len(), 3);
}
