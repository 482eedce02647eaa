//! Whole displays and `⍕`.

use aplan_array::{Complex, Decimal, Value};
use aplan_display::{Align, DisplayError, Fields, Options, Style, display, fixed, format, scaled};
use expect_test::{Expect, expect};

use crate::build::{array, iota, listed, namespace, styled, text, vast, vector};

fn check(options: &Options, values: &[Value], expected: Expect) {
    let shown = |value| {
        display(value, options).map_or_else(|error| error.to_string(), |lines| lines.join("\n"))
    };
    expected.assert_eq(&listed(values.iter().map(shown)));
}

fn precise(precision: usize) -> Options {
    Options {
        precision: Some(precision),
        ..styled(Style::Plain)
    }
}

fn with_fields(fields: &str) -> Options {
    let mut options = styled(Style::J);
    options.j.fields = Some(fields.parse().unwrap());
    options
}

#[test]
fn precision_spares_only_arrays_of_integers() {
    let values = [
        vector(&[98765, -7]),
        vector(&[98765.0, 0.5]),
        vector(&[Value::from(98765), 0.5.into(), 'x'.into()]),
        vector(&[999.5, 0.000001, 0.00000099, 0.1255]),
    ];
    check(
        &precise(3),
        &values,
        expect![[r#"
        98765 ¯7
        --
        9.88E4 0.5
        --
        98765 0.5 x
        --
        1E3 0.000001 9.9E¯7 0.126
    "#]],
    );
}

#[test]
fn a_float_has_at_most_17_digits_and_a_decimal_34() {
    let third = Decimal::parse(&format!("0.{}", "3".repeat(40))).unwrap();
    check(
        &precise(34),
        &[
            vector(&[0.1, 0.1 + 0.2, 2_f64.powi(53), 2_f64.powi(64)]),
            third.into(),
        ],
        expect![[r#"
            0.1 0.30000000000000004 9007199254740992 1.8446744073709552E19
            --
            0.3333333333333333333333333333333333
        "#]],
    );
}

#[test]
fn columns_align_on_the_point_the_e_and_the_j() {
    let complex = [(-2.5, 11.5), (1.0, -0.25), (3.0, 0.0)].map(|(re, im)| Complex::new(re, im));
    let values = [
        array(&[3, 2], &[1.5, 0.0, -20.0, 1.25e-9, 0.125, -3e12]),
        array(&[3, 1], &complex),
    ];
    check(
        &precise(10),
        &values,
        expect![[r#"
          1.5    0.00E0
        ¯20      1.25E¯9
          0.125 ¯3.00E12
        --
        ¯2.5J11.5
         1.0J¯0.25
         3
    "#]],
    );
}

#[test]
fn plain_spacing_follows_what_each_column_holds() {
    let null = Value::Null;
    let values = [
        vector(&[
            1.into(),
            'a'.into(),
            'b'.into(),
            text("one"),
            text("two"),
            2.into(),
            text(""),
            3.into(),
        ]),
        array(
            &[3, 2],
            &[
                text("Year"),
                text("Sum"),
                2024.into(),
                1.5.into(),
                null.clone(),
                20.into(),
            ],
        ),
        array(&[2, 1, 2], &[text("a"), iota(&[2, 2])]),
        vector(&[namespace(&[]), null]),
    ];
    check(
        &styled(Style::Plain),
        &values,
        expect![[r#"
        1 ab one  two  2    3
        --
           Year   Sum
           2024   1.5
         [Null]  20
        --
         a  1 2
            3 4

         a  1 2
            3 4
        --
         #.[Namespace]  [Null]
    "#]],
    );
}

fn awkward() -> [Value; 4] {
    let empties = [
        Value::empty(&[0], &0.into()),
        Value::empty(&[0, 2], &'a'.into()),
        Value::empty(&[0], &text("ab")),
    ];
    [
        vector(&empties),
        array(&[2, 1, 2], &[text("ab"), 100.into(), iota(&[2, 1, 2])]),
        vector(&[
            vector(&[Value::from('a'), 1.into()]),
            vector(&[Value::Null]),
            'z'.into(),
        ])
        .enclosed(),
        Value::empty(&[2, 0], &iota(&[2])),
    ]
}

#[test]
fn min_style() {
    check(
        &styled(Style::Min),
        &awkward(),
        expect![[r#"
        ┌┬──┬┐
        ││  ││
        ││  ││
        ││  ││
        └┴──┴┘
        --
        ┌───┬───┐
        │ab │100│
        └───┴───┘
        ┌───┬───┐
        │1 2│ab │
        │   │   │
        │3 4│   │
        └───┴───┘
        --
        ┌────────────────┐
        │┌───┬────────┬─┐│
        ││a 1│ [Null] │z││
        │└───┴────────┴─┘│
        └────────────────┘
        --





    "#]],
    );
}

#[test]
fn mid_style() {
    check(
        &styled(Style::Mid),
        &awkward(),
        expect![[r#"
        ┌→┬──┬────┐
        │0│  │┌⊖─┐│
        │ │  ││  ││
        │ │  ⌽└─→┘│
        └⊖┴─→┴───⊖┘
        --
        ┌→──┬───┐
        ↓ab │100│
        └──→┴~──┘
        ┌→──┬───┐
        ↓1 2│ab │
        │   │   │
        │3 4⍒   │
        └~─→┴──→┘
        --
        ┌────────────────┐
        │┌→──┬────────┬─┐│
        ││a 1│ [Null] │z││
        │└+─→┴#──────→┴─┘│
        └───────────────→┘
        --
        ┌⊖──┐
        ↓0 0│
        ├~─→┤
        │0 0│
        └~─→┘
    "#]],
    );
}

#[test]
fn disp_style() {
    check(
        &styled(Style::Disp),
        &awkward(),
        expect![[r#"
        ┌→┬──┬────┐
        │ │  │┌⊖─┐│
        │0│  ││  ││
        │ │  ⌽└─→┘│
        └⊖┴─→┴───⊖┘
        --
        ┌→──┬───┐
        ⍒ab │100│
        ├──→┼~──┤
        │1 2│   │
        │   │ab │
        │3 4⍒   │
        └~─→┴──→┘
        --
        ┌────────────────┐
        │┌→──┬────────┬─┐│
        ││a 1│ [Null] │z││
        │└+─→┴#──────→┴─┘│
        └───────────────→┘
        --
        ┌⊖──┐
        ↓0 0│
        ├~─→┤
        │0 0│
        └~─→┘
    "#]],
    );
}

#[test]
fn max_style() {
    check(
        &styled(Style::Max),
        &awkward(),
        expect![[r#"
        ┌→──────────────────┐
        │ ┌⊖┐ ┌→─┐ ┌⊖─────┐ │
        │ │0│ ⌽  │ │ ┌→─┐ │ │
        │ └~┘ └──┘ │ │  │ │ │
        │          │ └──┘ │ │
        │          └∊─────┘ │
        └∊──────────────────┘
        --
        ┌┌→────────────┐
        ↓↓ ┌→─┐        │
        ││ │ab│   100  │
        ││ └──┘        │
        ││             │
        ││ ┌┌→──┐ ┌→─┐ │
        ││ ↓↓1 2│ │ab│ │
        ││ ││   │ └──┘ │
        ││ ││3 4│      │
        ││ └└~──┘      │
        └└∊────────────┘
        --
        ┌────────────────────────┐
        │ ┌→───────────────────┐ │
        │ │ ┌→──┐ ┌→───────┐   │ │
        │ │ │a 1│ │ [Null] │ z │ │
        │ │ └+──┘ └#───────┘ - │ │
        │ └∊───────────────────┘ │
        └∊───────────────────────┘
        --
        ┌⊖──────┐
        ↓ ┌→──┐ │
        │ │0 0│ │
        │ └~──┘ │
        │ ┌→──┐ │
        │ │0 0│ │
        │ └~──┘ │
        └∊──────┘
    "#]],
    );
}

#[test]
fn j_style() {
    let values = [
        vector(&[1e6, 123456.7, 0.0001, -0.00001]),
        Complex::new(1.5, -2.0).into(),
        awkward()[1].clone(),
    ];
    check(
        &styled(Style::J),
        &values,
        expect![[r#"
        1e6 123457 0.0001 _1e_5
        --
        1.5j_2
        --
        ┌───┬───┐
        │ab │100│
        │   │   │
        │   │   │
        └───┴───┘

        ┌───┬───┐
        │1 2│ab │
        │   │   │
        │3 4│   │
        └───┴───┘
    "#]],
    );
}

#[test]
fn j_fields() {
    let values = [
        array(
            &[2, 4],
            &[-0.001, 999.996, 1234.5, 12.0, 2.675, 3.0, -0.05, -7.0],
        ),
        iota(&[2]),
        text("abcd"),
        vector(&[text("a")]),
    ];
    check(
        &with_fields("0j2 6j2 _10j1 3"),
        &values,
        expect![[r#"
        0.00****** 1.2e3     12
        2.67  3.00_5.0e_2    _7
        --
        4 fields do not suit 2 columns: give one field, or one for each column
        --
        fields format numbers, but the value holds characters
        --
        fields format simple numbers, but the value is nested
    "#]],
    );
}

#[test]
fn j_fields_round_exact_ties_to_even() {
    let values = [vector(&[0.5, 1.5, 2.5, -3.5])];
    check(&with_fields("0"), &values, expect!["0 2 2 _4\n"]);
    let values = [vector(&[0.125, 0.375])];
    check(&with_fields("0j2"), &values, expect!["0.12 0.38\n"]);
}

#[test]
fn j_prints_whole_numbers_in_full_and_a_line_break_as_a_blank() {
    let values = [
        vector(&[12_345_678_901.0, -9e15]),
        1e19.into(),
        vector(&[text("a\nb")]),
    ];
    check(
        &styled(Style::J),
        &values,
        expect![[r#"
        12345678901 _9000000000000000
        --
        1e19
        --
        ┌───┐
        │a b│
        └───┘
    "#]],
    );
}

#[test]
fn real_text_keeps_boxes_square() {
    let value = array(
        &[2, 2],
        &[
            text("漢字"),
            text("e\u{301}"),
            text("👩‍🔬"),
            text("a\r\nb\u{1b}[2J\u{202e}"),
        ],
    );
    check(
        &styled(Style::Min),
        &[value],
        expect![[r#"
        ┌────┬──────┐
        │漢字│é     │
        ├────┼──────┤
        │👩‍🔬  │a     │
        │    │b␛[2J�│
        └────┴──────┘
    "#]],
    );
}

#[test]
fn folding_splits_text_but_no_number() {
    let options = Options {
        page_width: Some(30),
        ..styled(Style::Plain)
    };
    let values = [
        array(&[2, 7], &[1234.5, -7.0]),
        array(&[60], &['1']),
        array(&[2], &[array(&[3], &[1.0 / 3.0])]),
    ];
    check(
        &options,
        &values,
        expect![[r#"
        1234.5   ¯7   1234.5   ¯7
          ¯7   1234.5   ¯7   1234.5
              1234.5   ¯7   1234.5
                ¯7   1234.5   ¯7
        --
        111111111111111111111111111111
              111111111111111111111111
              111111
        --
         0.3333333333 0.3333333333
              0.3333333333
              0.3333333333
              0.3333333333
              0.3333333333
    "#]],
    );
}

#[test]
fn format_has_the_shape_of_the_display() {
    let shape = |value: Value| format(&value, 10).unwrap().shape().to_vec();
    assert_eq!(shape(10.into()), [2]);
    assert_eq!(shape('a'.into()), [0; 0]);
    assert_eq!(shape(iota(&[2, 2, 3])), [2, 2, 8]);
    assert_eq!(shape(Value::empty(&[0, 3], &0.into())), [0, 5]);
    assert_eq!(shape(vector(&[text("漢\n"), text("b")])), [7]);
    assert_eq!(shape(vector(&[iota(&[1, 2])])), [1, 5]);
    assert_eq!(shape(array(&[2, 1, 1], &[text("ab")])), [3, 4]);
}

#[test]
fn specified_digits_past_the_precision_are_underscores() {
    let texts = [
        fixed(&2.5.into(), 0),
        fixed(&(-0.004).into(), 2),
        fixed(&(1.0 / 30.0).into(), 19),
        fixed(&1e17.into(), 1),
        scaled(&999.6.into(), 3),
        scaled(&0.into(), 1),
        fixed(&'a'.into(), 1),
    ];
    expect!["3 0.00 0.03333333333333333__ 1000000000000000__._ 1.00E3 0E0 none"]
        .assert_eq(&texts.map(|text| text.unwrap_or("none".into())).join(" "));
}

#[test]
fn bad_options_name_the_cause() {
    let errors = [
        display(&1.into(), &precise(0)).unwrap_err(),
        "boxy".parse::<Style>().unwrap_err(),
        "6j".parse::<Fields>().unwrap_err(),
        "99999999999999999999999j1".parse::<Fields>().unwrap_err(),
        "left,top".parse::<Align>().unwrap_err(),
        "top".parse::<Align>().unwrap_err(),
    ];
    expect![[r#"
        the print precision must be from 1 to 34, not 0
        `boxy` is not a style: use one of plain, min, mid, max, disp, notation, j, table
        `6j` is not a field: write a width, `j` and a digit count, such as `6j2`
        the field `99999999999999999999999j1` is too large: the limit is 10000
        `left` is not a vertical alignment: use top, center or bottom
        `top` is not an alignment: write VERTICAL,HORIZONTAL, such as `top,left`
    "#]]
    .assert_eq(&errors.map(|error| format!("{error}\n")).concat());
}

#[test]
fn what_is_too_large_is_refused() {
    let sparse = array(
        &[2],
        &[array(&[100_000, 1], &['a']), array(&[100_000], &['b'])],
    );
    for value in [vast(), sparse, Value::empty(&[1 << 40, 0], &0.into())] {
        for style in [Style::Plain, Style::Min, Style::Max] {
            assert!(matches!(
                display(&value, &styled(style)),
                Err(DisplayError::TooLarge(_))
            ));
        }
    }
}

#[test]
fn the_deepest_value_is_shown() {
    let deepest = (1..aplan_array::MAX_DEPTH).fold(text("a"), |inner, _| inner.enclosed());
    assert_eq!(display(&deepest, &styled(Style::Min)).unwrap().len(), 1999);
    assert_eq!(format(&deepest, 10).unwrap().shape(), [1999]);
}
