//! Searches, sets and order.

use super::check;

#[test]
fn searches() {
    check(
        r"
        'abca'⍳['az' ⋄ 'cb'] → [1 5 ⋄ 3 2]
        [1 2 ⋄ 3 4]⍳3 4 → 2
        (0.1×⍳9)⍳(⍳9)÷10 → ⍳9
        ⍬ ''⍳⊂'' → 2
        1⍳1 → RANK ERROR
        [1 2 ⋄]⍳1 2 3 → LENGTH ERROR
        'ab' 'c' 1∊'c' 'ab' → 1 1 0
        'aa'⍷'aaab' → 1 1 0 0
        [,1 ⋄ ,2]⍷[1 1 ⋄ 2 3] → [1 0 ⋄ 0 0]
        [1 2 ⋄]⍷1 2 → 0 0
        +/(⍳1E5)∊0.5×⍳1E5 → 50000
        ",
    );
}

#[test]
fn sets() {
    check(
        r"
        ∪[1 2 ⋄ 3 4 ⋄ 1 2] → [1 2 ⋄ 3 4]
        ∪5 → ,5
        ≠'abab' → 1 1 0 0
        1 1 2∪2 3 3 → 1 1 2 3 3
        1 1 2∩1 → 1 1
        'ab' 'c'~['c' ⋄ ⊂'ab'] → 0⍴⊂'  '
        [1 2 ⋄]~1 → RANK ERROR
        ",
    );
}

#[test]
fn grades() {
    check(
        r"
        ⍋3 1 3 2 → 2 4 1 3
        ⍒3 1 3 2 → 1 3 4 2
        ⍋'a' 2 ⎕NULL 1J1 1 1J¯1 → 3 6 5 4 2 1
        ⍋'ab' 'b' 'abc' (,'b') '' ⍬ → 6 5 1 3 2 4
        ⍋(1 2 9)[1 2 ⋄ 0 0] → 2 1
        ⍋(0 3 4⍴0)(0 5 2⍴0) → 2 1
        ⍋1+1E¯15 0 → 2 1
        ⍋1 → RANK ERROR
        ⍋()() → DOMAIN ERROR
        'a'⍋'ab' → RANK ERROR
        'cba'⍋'azbc' → 4 3 1 2
        ['ab' ⋄ 'AB']⍋['Ab' ⋄ 'ab' ⋄ 'AA'] → 3 2 1
        ",
    );
}

#[test]
fn intervals() {
    check(
        r"
        1 3 3 5⍸0 1 3 9 → 0 1 3 4
        ⎕IO←0 ⋄ 'bd'⍸'abe' → ¯1 0 1
        [1 5 ⋄ 2 0]⍸1 9 → 1
        2 1⍸1 → DOMAIN ERROR
        ",
    );
}
