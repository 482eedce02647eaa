//! The functions that rearrange and select.

use super::check;

#[test]
fn shapes() {
    check(
        r"
        2 2⍴⍬ → [0 0 ⋄ 0 0]
        2⍴0⍴⊂'ab' → '  ' '  '
        ⍬⍴(1 2)3 → ⊂1 2
        ¯1⍴0 → DOMAIN ERROR
        (16⍴1)⍴0 → LIMIT ERROR
        ⍴,[2 3]2 3 4⍴0 → 2 12
        ⍴,[1.5]2 3⍴0 → 2 1 3
        ⍴,[⍬]'ab' → 2 1
        ⍴⍪2 3 0⍴0 → 2 0
        ⍳⍬ → ⊂⍬
        ⎕IO←0 ⋄ ⍳1 2 → [(0 0)(0 1) ⋄]
        ⍸0 2 1 → 2 2 3
        ⍸2 2⍴0 → 0⍴⊂0 0
        ",
    );
}

#[test]
fn catenate() {
    check(
        r"
        [1 2 ⋄ 3 4],5 6 → [1 2 5 ⋄ 3 4 6]
        0⍪[1 2 ⋄] → [0 0 ⋄ 1 2]
        'ab',[0.5]'-' → ['ab' ⋄ '--']
        1 2,[1.5]3 4 → [1 3 ⋄ 2 4]
        '',⍬ → ''
        [1 2 ⋄ 3 4],1 2 3 → LENGTH ERROR
        1 2,2 2 2⍴0 → RANK ERROR
        ",
    );
}

#[test]
fn take_and_drop() {
    check(
        r"
        ¯3↑1 2 → 0 1 2
        2 ¯2↑5 → [0 5 ⋄ 0 0]
        2↑⊂1 'a' → (1 'a')(0 ' ')
        1↑[2][1 2 ⋄ 3 4] → [,1 ⋄ ,3]
        1 ¯1↓[1 2 ⋄ 3 4] → [,3 ⋄]
        9↓'ab' 'c' → 0⍴⊂'  '
        1 1↑1 2 → RANK ERROR
        2↑,() → unknown
        ",
    );
}

#[test]
fn replicate_and_expand() {
    check(
        r"
        2 0 ¯1/'abc' → 'aa '
        1 0 2/5 → 5 5 5
        2⌿[1 2 ⋄] → [1 2 ⋄ 1 2]
        1 0 2\1 2 → 1 0 2 2
        0 1⍀['ab' ⋄] → ['  ' ⋄ 'ab']
        1 0/1 2 3 → LENGTH ERROR: 2 items on the left, 3 on the right
        1 1\1 2 3 → LENGTH ERROR
        ",
    );
}

#[test]
fn rotate_and_transpose() {
    check(
        r"
        ¯4⌽1 2 3 → 3 1 2
        0 1⊖[1 2 ⋄ 3 4] → [1 4 ⋄ 3 2]
        ⌽[1][1 2 ⋄ 3 4] → [3 4 ⋄ 1 2]
        ⌽[3]2 2⍴0 → RANK ERROR
        ⍴3 1 2⍉2 3 4⍴0 → 3 4 2
        1 1⍉2 3⍴⍳6 → 1 5
        1 3⍉2 2⍴0 → DOMAIN ERROR
        ",
    );
}

#[test]
fn nesting() {
    check(
        r"
        ↑1 (2 3) 'a' → [1 0 ⋄ 2 3 ⋄ 'a ']
        ↑[0.5](1 2)(3 4) → [1 3 ⋄ 2 4]
        ↑0⍴⊂'abc' → 0 3⍴''
        ⎕ML←2 ⋄ ↑(1 2)3 → 1 2
        ↓0 2⍴'' → 0⍴⊂'  '
        ↓⊂1 2 → ⊂⊂1 2
        ⊂[2 1]2 3⍴⍳6 → ⊂[1 4 ⋄ 2 5 ⋄ 3 6]
        ∊1 (2 (3 'a')) ⍬ → 1 2 3 'a'
        ⎕ML←0 ⋄ ∊1 'ab' → 0 '  '
        ≡1 (2 3) → ¯2
        (⊆'ab')(⊆'ab' 'c') → (⊂'ab')('ab' 'c')
        0 2 0 1⊂'abc' → '' 'bc' ''
        1 1 2 0 1⊆'abcde' → 'ab' (,'c') (,'e')
        0⊆'ab' → 0⍴⊂''
        ",
    );
}

#[test]
fn indexing() {
    check(
        r"
        (2 3⍴⍳6)[;3 1] → [3 1 ⋄ 6 4]
        (2 3⍴⍳6)[(2 1)(1 2)] → 4 2
        ('ab' 'cd')[⊂2 1] → 'c'
        2⌷[2][1 2 ⋄ 3 4] → 2 4
        (⊂⍬)⌷'ab' → ''
        (1 2)2⊃[0 'ab' ⋄] → 'b'
        3⊃1 2 → INDEX ERROR: index 3 is outside an axis of length 2
        1 1⌷1 2 → LENGTH ERROR
        (1 2)[1;1] → RANK ERROR
        ",
    );
}
