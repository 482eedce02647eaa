//! Values written as source.

use aplan_array::{Member, Namespace, Value};
use aplan_display::{DisplayError, NotationOptions, notation, one_line, traditional};
use expect_test::{Expect, expect};

use crate::build::{array, iota, listed, namespace, text, vast, vector};

/// Shows the notation, then on one line the notation, the brief form and the traditional form.
fn check(values: &[Value], expected: Expect) {
    let forms = |value: &Value| {
        let write = |one_line| {
            notation(
                value,
                &NotationOptions {
                    one_line,
                    indent: 1,
                },
            )
            .unwrap()
        };
        let brief = one_line(&value.clone().into(), 10, 100).text;
        format!(
            "{}\n{}   {brief}   {}",
            write(false),
            write(true),
            traditional(value).unwrap()
        )
    };
    expected.assert_eq(&listed(values.iter().map(forms)));
}

#[test]
fn vectors_and_scalars() {
    let values = [
        text("it's\r\nso\t"),
        text("a"),
        vector(&[Value::from(1), '\n'.into(), Value::Null]),
        iota(&[2]).enclosed(),
        vector(&[text("ab"), iota(&[2])]),
        vector(&[iota(&[2])]),
    ];
    check(
        &values,
        expect![[r#"
            'it''s',(⎕UCS 13 10),'so',(⎕UCS 9)
            'it''s',(⎕UCS 13 10),'so',(⎕UCS 9)   'it''s',(⎕UCS 13 10),'so',(⎕UCS 9)   'it''s',(⎕UCS 13 10),'so',(⎕UCS 9)
            --
            ('a'⋄)
            ('a'⋄)   ,'a'   ,'a'
            --
            1 (⎕UCS 10) ⎕NULL
            1 (⎕UCS 10) ⎕NULL   1 (⎕UCS 10) ⎕NULL   1 (⎕UCS 10) ⎕NULL
            --
            ⊂1 2
            ⊂1 2   ⊂1 2   ⊂1 2
            --
            (
             'ab'
             1 2
            )
            ('ab' ⋄ 1 2)   'ab' (1 2)   'ab' (1 2)
            --
            (
             1 2
            )
            (1 2 ⋄)   ,⊂1 2   ,⊂1 2
        "#]],
    );
}

#[test]
fn higher_ranks() {
    let values = [
        array(&[2, 2], &[1.5, 10.0, -20.0, 2.0]),
        array(&[2, 2], &[0.into(), text("none"), 100.into(), text("x")]),
        array(&[2, 2], &['a', 'b']),
        array(&[1, 2], &[iota(&[2]), 3.into()]),
        iota(&[1, 2, 1]),
    ];
    check(
        &values,
        expect![[r#"
        [
           1.5 10
         ¯20    2
        ]
        [1.5 10 ⋄ ¯20 2]   [1.5 10 ⋄ ¯20 2]   2 2⍴1.5 10 ¯20 2
        --
        [
         0   'none'
         100 ('x'⋄)
        ]
        [(0 ⋄ 'none') ⋄ (100 ⋄ ('x'⋄))]   [0 'none' ⋄ 100 (,'x')]   2 2⍴0 'none' 100 (,'x')
        --
        [
         'ab'
         'ab'
        ]
        ['ab' ⋄ 'ab']   ['ab' ⋄ 'ab']   2 2⍴'abab'
        --
        [
         (
          1 2
          3
         )
        ]
        [(1 2 ⋄ 3) ⋄]   [(1 2) 3 ⋄]   1 2⍴(1 2) 3
        --
        [
         [
          1
          2
         ]
        ]
        [[1 ⋄ 2] ⋄]   [[1 ⋄ 2] ⋄]   1 2 1⍴1 2
    "#]],
    );
}

#[test]
fn empty_arrays() {
    let values = [
        Value::empty(&[0], &text("")),
        Value::empty(&[0, 2], &0.into()),
        Value::empty(&[2, 0], &'a'.into()),
    ];
    check(
        &values,
        expect![[r#"
        0⌿(
         ''
        )
        0⌿⊂''   0⌿⊂''   0⍴⊂''
        --
        0⌿[
         0 0
        ]
        0⌿[0 0 ⋄]   0⌿[0 0 ⋄]   0 2⍴0
        --
        [
         ''
         ''
        ]
        ['' ⋄ '']   ['' ⋄ '']   2 0⍴''
    "#]],
    );
}

#[test]
fn namespaces() {
    check(
        &[namespace(&[
            ("m", iota(&[1, 2])),
            ("inner", namespace(&[("none", namespace(&[]))])),
        ])],
        expect![[r#"
            (
             m:[
              1 2
             ]
             inner:(
              none:(
              )
             )
            )
            (m:[1 2 ⋄] ⋄ inner:(none:()))   (m:[1 2 ⋄] ⋄ inner:(none:()))   {⍵.m←1 2⍴1 2 ⋄ ⍵.inner←{⍵.none←⎕NS⍬ ⋄ ⍵}⎕NS⍬ ⋄ ⍵}⎕NS⍬
        "#]],
    );
}

#[test]
fn a_cut_line_splits_no_number() {
    let cut = |value: Value| one_line(&value.into(), 10, 10).text;
    assert_eq!(cut(vector(&[1000, 2000, 3000])), "1000 2000…");
    assert_eq!(cut(vector(&[100, 200, 300, 400])), "100 200 …");
    assert_eq!(cut(text("漢字漢字漢字")), "'漢字漢字…");
    assert_eq!(cut(vast()), "(((((((((…");
}

#[test]
fn what_cannot_be_written_is_refused() {
    let with_function = Namespace::default();
    with_function.set("f", Member::Unknown(aplan_array::Unknown::new("{⍵}", "")));
    let chain = (0..5000).fold(Value::from(1), |next, _| namespace(&[("next", next)]));
    for one_line in [false, true] {
        let write = |value: &Value| {
            notation(
                value,
                &NotationOptions {
                    one_line,
                    indent: 1,
                },
            )
        };
        assert!(matches!(
            write(&with_function.clone().into()),
            Err(DisplayError::Unknown(_))
        ));
        assert!(matches!(write(&chain), Err(DisplayError::TooLarge(_))));
        assert!(matches!(write(&vast()), Err(DisplayError::TooLarge(_))));
    }
}
