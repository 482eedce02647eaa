//! Number systems, domino, formats and code points.

use super::check;

#[test]
fn number_systems() {
    check(
        r"
        24 60 60⊥1 2 3 → 3723
        [,2 ⋄ ,10]⊥[1 1 ⋄ 0 1] → [2 3 ⋄ 10 11]
        2 2 2⊥1 → 7
        2⊥⍬ → 0
        1 2⊥1 2 3 → LENGTH ERROR: 2 items on the left, 3 on the right
        0 60⊤61 ¯1 → [1 ¯1 ⋄ 1 59]
        2 0 2⊤13 → 0 6 1
        0 1⊤2.25 → 2 0.25
        [2 3 ⋄ 2 3]⊤5 → [0 1 ⋄ 1 2]
        ⍬⊤'ab' → 0 2⍴0
        2⊤'a' → DOMAIN ERROR
        ",
    );
}

#[test]
fn domino() {
    check(
        r"
        ⌹4 → 0.25
        ⌹[2 0 ⋄ 0 4] → [0.5 0 ⋄ 0 0.25]
        ⍕,⌹[1 2 ⋄ 3 4] → '¯2 1 1.5 ¯0.5'
        ⍕⌹3 4 → '0.12 0.16'
        ⍕1 2 4⌹1,⍪1 2 3 → '¯0.6666666667 1.5'
        ⌹[1 2 ⋄ 2 4] → DOMAIN ERROR: the matrix is singular
        ⌹2 3⍴1 → LENGTH ERROR
        ⌹÷1+∘.+⍨⍳12 → unknown
        ",
    );
}

#[test]
fn formats() {
    check(
        r"
        ⍕5 → ,'5'
        ⍕'a' → 'a'
        ⎕PP←3 ⋄ ⍕2÷3 → '0.667'
        1⍕[1 ¯20 ⋄ 100 3] → ['   1.0 ¯20.0' ⋄ ' 100.0   3.0']
        2 0 5 2⍕100 0.125 → '** 0.13'
        8 ¯2⍕150 0.25 → '  1.5E2   2.5E¯1'
        1 2 3⍕1 2 → LENGTH ERROR
        2⍕1J1 → DOMAIN ERROR
        ",
    );
}

#[test]
fn code_points() {
    check(
        r"
        ⎕UCS['A⍴' ⋄] → [65 9076 ⋄]
        ⎕UCS ⍬ → ''
        ⎕UCS ¯1 → DOMAIN ERROR
        ⎕UCS 55296 → unknown
        'UTF-8'⎕UCS'é' → 195 169
        'UTF-16'⎕UCS 55357 56832 → ,⎕UCS 128512
        'UTF-8'⎕UCS,195 → DOMAIN ERROR
        1 ⎕C 7 'straße' → 7 'STRAßE'
        ⎕C'Σςİ' → 'σσİ'
        2 ⎕C'a' → DOMAIN ERROR
        ",
    );
}
