//! Characters as source: quoted, or by number if they cannot safely stand in a file.

use crate::text::is_control;

/// `'it''s'`, `'ab',(⎕UCS 13 10),'cd'` or `⎕UCS 9`. One character gives a scalar.
pub(super) fn quoted(chars: &[char]) -> String {
    let runs: Vec<&[char]> = chars
        .chunk_by(|a, b| needs_number(*a) == needs_number(*b))
        .collect();
    let spell = |run: &&[char]| {
        if !needs_number(run[0]) {
            return format!("'{}'", String::from_iter(*run).replace('\'', "''"));
        }
        let codes: String = run
            .iter()
            .map(|&char| format!(" {}", u32::from(char)))
            .collect();
        if runs.len() == 1 {
            format!("⎕UCS{codes}")
        } else {
            format!("(⎕UCS{codes})")
        }
    };
    if runs.is_empty() {
        return "''".into();
    }
    runs.iter().map(spell).collect::<Vec<_>>().join(",")
}

pub(super) fn needs_number(char: char) -> bool {
    is_control(char) || matches!(char, '\u{feff}' | '\u{fff9}'..='\u{ffff}')
}
