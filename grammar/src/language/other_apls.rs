//! The vocabulary of GNU APL, April, APL2, APL+Win, NARS2000, dzaima/APL and Kap that Dyalog lacks.

/// How far a word or a glyph is from anything that a Dyalog programmer would type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Foreignness {
    /// It could be a typing error, or a wish for something that Dyalog does not have.
    Slight,
    /// It is no mistake, but Dyalog code may have it in a branch for another interpreter.
    Clear,
    /// Dyalog code has no reason to contain it.
    Certain,
}

use Foreignness::{Certain, Clear, Slight};

/// System names, without the `⎕`.
#[rustfmt::skip]
const SYSTEM_NAMES: &[(Foreignness, &[&str])] = &[
    // GNU APL and April
    (Certain, &["ARG", "ENV", "FIO", "GTK", "PLOT", "SQL", "SYL", "XWF", "XWV"]),
    // APL2, and those that follow it
    (Slight, &["AF", "EA", "EC", "ES", "ET", "FC", "PR", "TF"]),
    // APL+Win, and NARS2000 where it follows that
    (Slight, &["FI", "MF", "SA", "SS", "SYS", "VI", "WI"]),
    (Clear, &[
        "ALX", "CALL", "COPY", "DEF", "DEFL", "ELX", "ERASE", "ERROR", "INBUF", "LIB", "PCOPY",
        "PENCLOSE", "STPTR", "SYSID", "SYSVER", "TCBEL", "TCBS", "TCDEL", "TCESC", "TCFF", "TCHT",
        "TCLF", "TCNL", "TCNUL", "WARG", "WCALL", "WEVENT", "WGIVE", "WRES", "WSELF", "XFCREATE",
        "XFSTIE", "XFTIE", "XLIB", "XNCREATE", "XNERASE", "XNNUMS", "XNTIE",
    ]),
    // NARS2000
    (Clear, &["FEATURE", "FPC"]),
    // dzaima/APL, which has `⎕NS` too
    (Certain, &["BIG", "BOXSIMPLE", "HTIME", "LNS", "MILLIS", "STDIN"]),
    (Slight, &["GC", "HASH", "LA", "TIME"]),
];

/// The control words of APL+Win and NARS2000, without the colon.
#[rustfmt::skip]
const CONTROL_WORDS: &[&str] = &[
    "Assert", "Catch", "CatchAll", "CatchIf", "ContinueIf", "EndForLcl", "EndSwitch", "EndTry",
    "Finally", "ForLcl", "LeaveIf", "ReturnIf", "Switch", "Try",
];

/// `name` has its `⎕`, and may be in any letter case.
pub(crate) fn foreign_system_name(name: &str) -> Option<Foreignness> {
    let name = name.trim_start_matches('⎕');
    let mut rows = SYSTEM_NAMES.iter();
    let row = rows.find(|(_, names)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
    row.map(|(foreignness, _)| *foreignness)
}

/// `word` has no colon, and may be in any letter case.
pub(crate) fn is_foreign_control_word(word: &str) -> bool {
    (CONTROL_WORDS.iter()).any(|known| known.eq_ignore_ascii_case(word))
}

pub(crate) fn foreign_glyph(glyph: char) -> Option<Foreignness> {
    match glyph {
        // The operands and the axis of a lambda.
        '⍶' | '⍹' | 'χ' => Some(Clear),
        // Primitives of NARS2000, dzaima/APL and Kap.
        '⍢' | '⍡' | '⍦' | '⍧' | '⍭' | '⍮' | '⍁' | '⍂' | '⌻' | '⊙' | 'ᑈ' | 'ᐵ' => {
            Some(Clear)
        }
        // These are primitives too, but they also come from mathematics and from prose.
        '√' | 'π' | '∞' | '⊇' | '…' | '§' | '‼' | 'λ' | '•' => Some(Slight),
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dyalog_has_none_of_these_words() {
        for name in SYSTEM_NAMES.iter().flat_map(|(_, names)| *names) {
            assert!(crate::system_name(name).is_none(), "{name}");
        }
        for word in CONTROL_WORDS {
            assert_eq!(crate::Keyword::named(word), None, "{word}");
        }
    }
}
