//! The one table of Dyalog's error numbers, as `⎕EN` gives them and traps list them.

use super::manual::SITE;

/// What a number means in `:Trap`, `⎕TRAP`, an error guard or `⎕SIGNAL`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ErrorNumber {
    /// The message that Dyalog prints, if the number has a standard one.
    pub name: Option<&'static str>,
    /// Backticks mark code.
    pub summary: &'static str,
}

impl ErrorNumber {
    /// The web address of the list of these numbers in Dyalog's manual.
    pub fn address() -> String {
        format!("{SITE}/language-reference-guide/system-functions/trap/")
    }
}

/// What `number` means, if Dyalog documents it.
pub fn error_number(number: u32) -> Option<ErrorNumber> {
    if let Some(&(_, name, summary)) = NAMED.iter().find(|row| row.0 == number) {
        let name = Some(name);
        return Some(ErrorNumber { name, summary });
    }
    let summary = match number {
        0 => "Stands for every error, which is every number from 1 to 999.",
        85 => "`85⌶` signals this when its expression gives no result.",
        200..=499 => "Dyalog reserves the numbers from 200 to 499 for auxiliary processors.",
        500..=999 => "The program defines this error: the numbers from 500 to 999 are left to it.",
        1000 => "Stands for every interrupt, which is every number from 1001 to 1008.",
        1001 => "Execution reached a stop that `⎕STOP` has set.",
        1002 => "The user made a weak interrupt.",
        _ => return None,
    };
    Some(ErrorNumber {
        name: None,
        summary,
    })
}

#[rustfmt::skip]
const NAMED: &[(u32, &str, &str)] = &[
    (1, "WS FULL", "The workspace has too little free memory."),
    (2, "SYNTAX ERROR", "A statement is not well formed, or a function is called with the wrong number of arguments."),
    (3, "INDEX ERROR", "An index lies outside the array."),
    (4, "RANK ERROR", "An argument has the wrong number of axes."),
    (5, "LENGTH ERROR", "The lengths of the arguments do not agree."),
    (6, "VALUE ERROR", "A name has no value, or a function gave no result where one is needed."),
    (7, "FORMAT ERROR", "The left argument of `⎕FMT` is not well formed."),
    (10, "LIMIT ERROR", "A limit of the system is exceeded, such as the greatest rank."),
    (11, "DOMAIN ERROR", "An argument has a type or a value that the function does not accept."),
    (12, "HOLD ERROR", "`⎕SAVE` was called while `⎕FHOLD` holds a file."),
    (16, "NONCE ERROR", "The feature is reserved, and not implemented."),
    (18, "FILE TIE ERROR", "A tie number is not in use where it must be, or is already in use."),
    (19, "FILE ACCESS ERROR", "The user may not do this to the file, or the passnumber is wrong."),
    (20, "FILE INDEX ERROR", "The file has no component of that number."),
    (21, "FILE FULL", "The file would grow past its limit."),
    (22, "FILE NAME ERROR", "The file does not exist, or exists already, or its name is not the right one."),
    (23, "FILE DAMAGED", "The component file is damaged."),
    (24, "FILE TIED", "Another task has tied the file, and one of the two ties is exclusive."),
    (25, "FILE TIED REMOTELY", "A task on another machine has tied the file, and one of the two ties is exclusive."),
    (26, "FILE SYSTEM ERROR", "Reading or writing failed in the file system."),
    (28, "FILE SYSTEM NOT AVAILABLE", "The operating system failed to lock a component file."),
    (30, "FILE SYSTEM TIES USED UP", "The interpreter has as many files tied as it can."),
    (31, "FILE TIE QUOTA USED UP", "The user has as many files tied as is allowed."),
    (32, "FILE NAME QUOTA USED UP", "The names of the tied files would exceed the user's quota."),
    (34, "FILE SYSTEM NO SPACE", "The disk is full."),
    (35, "FILE ACCESS ERROR - CONVERTING FILE", "A component file needs converting to a newer format, and its permissions forbid that."),
    (38, "FILE COMPONENT DAMAGED", "A component of the file is not a valid array."),
    (52, "FIELD CONTENTS RANK ERROR", "A field of `⎕SM` has a rank above 2."),
    (53, "FIELD CONTENTS TOO MANY COLUMNS", "A number or date field of `⎕SM` has more than one column."),
    (54, "FIELD POSITION ERROR", "A field of `⎕SM` lies outside the screen."),
    (55, "FIELD SIZE ERROR", "A field of `⎕SM` has an invalid size."),
    (56, "FIELD CONTENTS/TYPE MISMATCH", "What a field of `⎕SM` holds does not fit its type."),
    (57, "FIELD TYPE/BEHAVIOUR UNRECOGNISED", "A field of `⎕SM` has an invalid type or behaviour."),
    (58, "FIELD ATTRIBUTES RANK ERROR", "The video attributes of a field of `⎕SM` differ in rank from its contents."),
    (59, "FIELD ATTRIBUTES LENGTH ERROR", "The video attributes of a field of `⎕SM` differ in shape from its contents."),
    (60, "FULL-SCREEN ERROR", "The terminal lacks what `⎕SM` needs."),
    (61, "KEY CODE UNRECOGNISED", "`⎕SR` or `⎕PFKEY` was given an unknown key code."),
    (62, "KEY CODE RANK ERROR", "A key code for `⎕SR` or `⎕PFKEY` is neither a scalar nor a vector."),
    (63, "KEY CODE TYPE ERROR", "A key code for `⎕SR` or `⎕PFKEY` is numeric or nested."),
    (70, "FORMAT FILE ACCESS ERROR", "The file of date formats for `⎕SM` cannot be read."),
    (71, "FORMAT FILE ERROR", "The file of date formats for `⎕SM` is not well formed."),
    (72, "NO PIPES", "The limit on pipes between tasks is reached."),
    (76, "PROCESSOR TABLE FULL", "The limit on processes is reached."),
    (84, "TRAP ERROR", "The workspace ran out of memory during the search for a trap."),
    (90, "EXCEPTION", "A .NET object threw an exception, which `⎕EXCEPTION` holds."),
    (92, "TRANSLATION ERROR", "A character cannot be converted between Unicode and `⎕AV`."),
    (99, "INTERNAL ERROR", "The interpreter reached an unexpected state, and recovered."),
    (1003, "INTERRUPT", "The user made a strong interrupt."),
    (1005, "EOF INTERRUPT", "The input came from a file, which has ended."),
    (1006, "TIMEOUT", "The time ran out for `⍞`, `⎕SR` or `⎕FHOLD`."),
    (1007, "RESIZE", "The user resized the window of `⎕SM`."),
    (1008, "DEADLOCK", "Each of two threads waits for a token that the other holds."),
];
