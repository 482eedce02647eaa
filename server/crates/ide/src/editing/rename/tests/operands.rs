use super::check_lines;

/// Each applies `Op` to code that reads `t` in Use.aplf, on line 2.
const USES: [&str; 10] = [
    "Use\n{t+⍵}Op 1",
    "Use;t\n{t+⍵}Op 1",
    "Use\n{t+⍵}∘-¨Op 1",
    "Use\n(-{t+⍵})⎕THIS.Op 1",
    "Use;f\nf←{t+⍵}\nf Op 1",
    "Use\n{t+⍵}Pass 1",
    "Use;D\nD←⎕THIS.Op ⋄ {t+⍵}D 1",
    "Use\n{t+⍵}Relay 1",
    "{\nf←{t+⍵}\nf Op ⍵}",
    "∇G y\nt\n∇\n∇H y\nG y\n∇\n∇Use\nH Op 1\n∇",
];

fn project(local: &str, global: &str, user: &str) -> String {
    let relays = "// Pass.aplo\n{⍺⍺ Op ⍵}\n// Relay.aplo\nr←(g Relay)y\nr←g Op y";
    format!(
        "// Op.aplo\nr←(f Op)y;{local}\nr←f y\n{relays}\n// Set.aplf\nSet\n{global}←1\n// Use.aplf\n{user}"
    )
}

fn seen(word: &str) -> String {
    format!(
        "The code on line 2 of Use.aplf runs in an operand, so it may see the operator's local `{word}`."
    )
}

#[test]
fn an_operators_local_may_not_take_a_name_that_its_operand_uses() {
    for user in USES {
        let user = user.replace('t', "New");
        check_lines(&project("$0x", "New", &user), &[&seen("New")]);
    }
}

#[test]
fn a_name_in_an_operand_may_not_become_the_operators_local() {
    for user in USES.iter().filter(|user| !user.starts_with("Use;t")) {
        check_lines(&project("New", "$0t", user), &[&seen("New")]);
    }
    check_lines(
        &project("New", "z", "Use;$0t\n{t+⍵}Op 1"),
        &[&seen("New").replace(" of Use.aplf", "")],
    );
}

#[test]
fn an_operand_that_sees_the_local_already_is_to_be_confirmed() {
    check_lines(
        &project("$0t", "z", USES[0]),
        &[
            "r←(f Op)y;New ¶ r←f y",
            "Use.aplf: Use ¶ {?New+⍵}Op 1",
            &seen("t"),
        ],
    );
    check_lines(
        &project("t", "$0t", USES[0]),
        &["Set ¶ New←1", "Use.aplf: Use ¶ {?New+⍵}Op 1", &seen("t")],
    );
}

#[test]
fn what_runs_outside_the_operator_is_no_obstacle() {
    for user in [
        "Use\nNew+-Op New",
        "Use\n{New+⍵}-Op{New+⍵}1",
        "Use\nNew∘+Op 1",
        "Use\n{New←⍵ ⋄ New}Op 1",
        "Use\nU.G Op 1\n// U/G.aplf\n{New+⍵}",
    ] {
        check_lines(&project("$0x", "New", user), &["r←(f Op)y;New ¶ r←f y"]);
    }
}

#[test]
fn a_dfn_hides_names_only_from_tradfns() {
    let operator = "// Op.aplo\n{$0x←1 ⋄ ⍺⍺ ⍵⍵ x}\n// F.aplf\n{-Op Use ⍵}";
    check_lines(
        &format!("{operator}\n// Use.aplf\nUse y\nNew"),
        &[&seen("New")],
    );
    check_lines(
        &format!("{operator}\n// Use.aplf\n{{New}}"),
        &["{New←1 ⋄ ⍺⍺ ⍵⍵ New}"],
    );
}
