use super::check_lines;

const HANDLE: &str = "// Handle.aplf\n$0Handle y";
const MOVED: &str = "Handle.aplf → New.aplf";

#[test]
fn text_that_is_run_later_is_to_be_confirmed() {
    for (file, line) in [
        ("a.apls", "⎕LX←'Handle 0'"),
        ("a.apls", "⎕TRAP←0 'E' 'Handle outside'"),
        ("a.apls", "b.onSelect←'Handle&'"),
        ("a.apls", "b.onSelect←'⍎done Handle outside'"),
        ("a.apls", "(⊂'Handle 0')⎕PFKEY 1"),
        ("a.apls", "start←'Handle ''with care'' 1'"),
        ("a.apls", "start←'result←Handle outside'"),
        ("a.apls", "start←'Handle ',⍕3"),
        ("a.apls", "Later←{n←⍵ ⋄ Run'Handle n'}"),
        ("Traps.apla", "(0 'E' 'Handle ⎕DMX')"),
        ("⎕LX.apla", "'Handle outside'"),
        ("a.apls", "⎕LX←'Handle outside'"),
        ("a.apls", "⎕PATH←'Outside Handle'"),
        ("⎕TRAP.apla", "0 'E' 'Handle outside'"),
    ] {
        check_lines(
            &format!("{HANDLE}\n// {file}\n{line}"),
            &[
                "New y",
                &format!("{file}: {}", line.replace("Handle", "?New")),
                MOVED,
                &format!("The text on line 1 of {file} has `Handle`, and may be used as a name."),
            ],
        );
    }
}

#[test]
fn prose_is_left() {
    for text in ["Handle with care", "Handle: ", "<b>Handle</b>", "⎕Handle"] {
        check_lines(
            &format!("{HANDLE}\n// a.apls\n⎕←'{text}'"),
            &["New y", MOVED],
        );
    }
}

#[test]
fn a_string_that_has_the_new_name_is_flagged() {
    check_lines(
        &format!("{HANDLE}\n// F.aplf\n{{⎕EX'New'}}\n// U/F.aplf\n{{⎕EX'New'}}"),
        &[
            "New y",
            "F.aplf: {⎕EX'?New'}",
            MOVED,
            "The text on line 1 of F.aplf has `New`, and may be used as a name.",
        ],
    );
}

#[test]
fn a_trap_or_a_callback_sees_the_locals() {
    for line in ["⎕TRAP←0 'E' 'Log 1'", "'b'⎕WS'Event' 'Select' 'Log'"] {
        check_lines(
            &format!("// F.aplf\nF $0x\n{line}\n// Log.aplf\nLog y\nx"),
            &[
                &format!("F New ¶ {line}"),
                "Log.aplf: Log y ¶ ?New",
                "`x` on line 2 of Log.aplf may see the local `x`, because scope is dynamic.",
            ],
        );
    }
    check_lines(
        "// F.aplf\nF $0x;b\nb.onSelect←'⍎x+←1'",
        &[
            "F New;b ¶ b.onSelect←'⍎?New+←1'",
            "The text on line 2 has `x`, and may be used as a name.",
        ],
    );
}
