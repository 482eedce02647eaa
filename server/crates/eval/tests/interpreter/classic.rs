//! The classic edition's spellings of the glyphs that it lacks.

use aplan_eval::Budget;

use crate::run::printed;

#[test]
fn each_spelling_is_its_glyph_in_any_letter_case() {
    for (source, expected) in [
        ("≢¨1 1 0 1 ⎕U2286 ⍳4", "2 1"),
        ("⎕U2378 0 1 1", "2 3"),
        ("{≢⍵}⎕U2338 1 1 2", "2 1"),
        ("({+/⍵}⎕U233A 3)⍳4", "3 6 9 7"),
        ("⌽⎕U235B≡1 2 1", "1"),
        ("⎕JSON ⎕U2360'Compact' 1⊢1 2", "'[1,2]'"),
        ("(+/⎕U2364 1)2 2⍴⍳4", "3 7"),
        ("1 2+⎕U2365≢3 4 5", "5"),
    ] {
        for source in [
            source.into(),
            source.replace("⎕U233A", "⎕u233a").replace("⎕U", "⎕u"),
        ] {
            let budget = Budget::of(200_000, Default::default());
            assert_eq!(printed(&source, budget), expected, "{source}");
        }
    }
}
