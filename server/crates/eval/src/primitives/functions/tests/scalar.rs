//! The scalar functions.

use super::check;

#[test]
fn extend_and_pervade() {
    check(
        r"
        1 2+3,⊂4 5 → 4 (6 7)
        (1 1⍴5)×1 2 3 → 5 10 15
        (1 1⍴5)+,1 → [,6 ⋄]
        10 20+[1]2 3⍴⍳6 → [11 12 13 ⋄ 24 25 26]
        (2 3⍴⍳6)-[2]1 2 3 → [0 0 0 ⋄ 3 3 3]
        1+0⍴⊂'ab' → 0⍴⊂0 0
        -'' → ⍬
        +'a' 1J2 → 'a' 1J¯2
        1 2+1 2 3 → LENGTH ERROR: 2 items on the left, 3 on the right
        1 2+2 2⍴1 → RANK ERROR: a vector of 2 items on the left, a matrix of 2×2 on the right
        1+'a' → DOMAIN ERROR: expected a number, found a character
        ",
    );
}

#[test]
fn arithmetic() {
    check(
        r"
        2147483647+1 → 2147483648
        0÷0 → 1
        1÷0 → DOMAIN ERROR
        ⎕DIV←1 ⋄ 0 1÷0 → 0 0
        5E¯15 ¯5E¯15÷0 → 1 1
        5E¯14÷0 → DOMAIN ERROR
        ⎕CT←0 ⋄ 5E¯15÷0 → DOMAIN ERROR
        ⎕DIV←1 ⋄ 5E¯15÷0 → 0
        0J5E¯15÷0 → unknown
        1÷1E¯309 → DOMAIN ERROR
        ⎕DIV←1 ⋄ 1÷1E¯309 → unknown
        ⎕DIV←1 ⋄ ÷2 1E¯309 → unknown
        1⍟1 → 1
        ⎕DIV←1 ⋄ 1⍟2 → DOMAIN ERROR
        ⎕DIV←1 ⋄ 1⍟1 → unknown
        ≢∪1E15J1E15+0 1 → 1
        ⎕FR←1287 ⋄ ≢∪1E15J1E15+0 1 → unknown
        ⎕FR←1287 ⋄ ≢∪1E15J1E15+0 1,1E9×⍳9 → unknown
        ⎕FR←1287 ⋄ ≢∪1J1+0 1 1 → 2
        1E308×10 → DOMAIN ERROR
        ×¯2.5 0 3J4 → ¯1 0 0.6J0.8
        3J1÷1J1 → 2J¯1
        |¯2147483648 3J4 → 2147483648 5
        ",
    );
}

#[test]
fn tolerance() {
    check(
        r"
        1=1+1E¯15 1E¯13 → 1 0
        ⎕CT←0 ⋄ 1=1+1E¯15 → 0
        0=1E¯300 → 0
        1<1+1E¯15 1E¯13 → 0 1
        ⌊3-1E¯15 1E¯12 → 3 2
        ⌈3+1E¯15 1E¯12 → 3 4
        0.1|0.3 → 0
        1J1<2 → DOMAIN ERROR
        'a'=97 'a' → 0 1
        ",
    );
}

#[test]
fn residues_and_divisors() {
    check(
        r"
        3 3 ¯3 0|¯7 7 7 7 → 2 1 ¯2 7
        ¯1|¯2147483648 → 0
        ⌊1.5J2.7 1.2J2.3 1.7J2.5 → 1J3 1J2 2J2
        12 0 ¯4∨18 5 6 → 6 5 2
        4 0 ¯4∧6 5 6 → 12 0 ¯12
        ⍕1∨0.75 → '0.25'
        0 0 1 1⍲0 1 0 1 → 1 1 1 0
        2⍱1 → DOMAIN ERROR
        ",
    );
}

#[test]
fn powers_and_circles() {
    check(
        r"
        0 2 ¯8*0 ¯1 2 → 1 0.5 64
        ¯4*0.5 → 0J2
        0*¯1 → DOMAIN ERROR
        *○0J1 → ¯1
        ⍕2⍟1024 → '10'
        ⍟0 → DOMAIN ERROR
        ⍕⍟¯1 → '0J3.141592654'
        ⍕1 2 3○○÷6 → '0.5 0.8660254038 0.5773502692'
        9 10 11 ¯10 ¯11○3J4 → 3 5 4 3J¯4 ¯4J3
        0 4 ¯4○2 0 ¯1 → (¯3*0.5) 1 0
        13○1 → DOMAIN ERROR
        ¯7○1E¯9J8 → unknown
        ¯1○2 → unknown
        ",
    );
}

#[test]
fn factorials() {
    check(
        r"
        !0 5 18 → 1 120 6402373705728000
        ⍕(!¯0.5)*2 → '3.141592654'
        !¯1 → DOMAIN ERROR
        !171 → DOMAIN ERROR
        2 5 0!4 3 0 → 6 0 1
        3 ¯3 ¯1!¯2 ¯2 2 → ¯4 ¯2 0
        25!50 → 126410606437752
        ",
    );
}

#[test]
fn decimals() {
    check(
        r"
        ⎕FR←1287 ⋄ ⎕PP←34 ⋄ ⍕÷3 → '0.3333333333333333333333333333333333'
        ⎕FR←1287 ⋄ ⎕PP←34 ⋄ ⍕2*100 → '1267650600228229401496703205376'
        ⎕FR←1287 ⋄ ⎕PP←30 ⋄ ⍕2*÷2 → '1.41421356237309504880168872421'
        ⎕FR←1287 ⋄ ⎕PP←30 ⋄ ⍕*1 → '2.71828182845904523536028747135'
        ⎕FR←1287 ⋄ ⎕PP←30 ⋄ ⍕4×¯3○1 → '3.14159265358979323846264338328'
        ⎕FR←1287 ⋄ 1=1+10*¯20 ¯30 → 0 1
        ⎕FR←1287 ⋄ 7|10*20 → 2
        ",
    );
}
