use expect_test::{Expect, expect};
use fastrand::Rng;

use crate::convert::fixture::{self, converted};
use crate::{ConvertOptions, CsvOptions, DataFormat, convert};

fn check(route: &str, texts: &[&str], expected: Expect) {
    fixture::check(route, texts, &CsvOptions::default(), expected);
}

#[test]
fn json_is_read_as_quad_json_reads_it() {
    let texts = [
        r#"{"2a": true, "f⍺": null, "": 1, "⍙x": 2, "é": 3, "é": 4}"#,
        r#"[[], "", [1], "a", ["a"], {}]"#,
        "[-0, -1.5e-7, 1E2, 12345678901234567890]",
    ];
    check(
        "json→aplan",
        &texts,
        expect![[r#"
            {"2a": true, "f⍺": null, "": 1, "⍙x": 2, "é": 3, "é": 4}
                (
                 ⍙2a:⊂'true'
                 ⍙f⍙9082⍙:⊂'null'
                 ⍙:1
                 ⍙⍙9049⍙x:2
                 é:4
                )
            [[], "", [1], "a", ["a"], {}]
                (
                 ⍬
                 ''
                 (1⋄)
                 ('a'⋄)
                 (
                  ('a'⋄)
                 )
                 (
                 )
                )
            [-0, -1.5e-7, 1E2, 12345678901234567890]
                0 ¯1.5E¯7 100 12345678901234567890
        "#]],
    );
}

#[test]
fn a_key_with_a_letter_that_no_name_has_is_mangled() {
    let json = r#"{"nový": 1,"ÿ": 2,"Þór": 3,"Ýþ": 4}"#;
    let notation = converted("json→aplan", json, CsvOptions::default());
    assert_eq!(
        notation,
        "(\n ⍙nov⍙253⍙:1\n ⍙⍙255⍙:2\n ⍙⍙222⍙ór:3\n Ýþ:4\n)"
    );
    assert_eq!(
        converted("aplan→json", &notation, CsvOptions::default()),
        json
    );
}

#[test]
fn json5_is_read_with_every_digit() {
    for (json5, json) in [
        (
            "{a1: 'x\\'2', /* 3 */ $4: 5, // 6\r}",
            r#"{"a1": "x'2","$4": 5}"#,
        ),
        (
            "[+1, .5, 5., -0xFF, 0X10, 1.e2,]",
            "[1, 0.5, 5, -255, 16, 100]",
        ),
        (
            "{NaN /**/ : 1, Infinity: 2,}",
            r#"{"NaN": 1,"Infinity": 2}"#,
        ),
        (
            "[12345678901234567891,\u{A0}0xFFFFFFFFFFFFFFFF]",
            "[12345678901234567891, 18446744073709551615]",
        ),
        ("'a\\\nb'", r#""ab""#),
    ] {
        assert_eq!(converted("json→json", json5, CsvOptions::default()), json);
    }
    let words = converted("json→aplan", "[-Infinity, NaN, 7]", CsvOptions::default());
    assert_eq!(words, "(\n ⊂'-Infinity'\n ⊂'NaN'\n 7\n)");
    for name in ["a.json5", "A.DCFG", "folder/.linkconfig"] {
        assert_eq!(DataFormat::of(name.as_ref()), Some(DataFormat::Json));
    }
}

#[test]
fn values_are_written_as_quad_json_writes_them() {
    let texts = [
        "[1 2 ⋄ 'AB']",
        "'a' ⍬ '' (0⍴⊂'ab') (2 0⍴0) ⎕NULL (⊂'true') 'true' (⊂1 'false')",
        "(⎕IO:0 ⋄ ⍙2a:¯1E30 ⋄ ⍙plain:⎕UCS 27 155 8238)",
        "⊂2 ['id' 'the name' ⋄ 1 'ab']",
        "⊂3 ([1 2 ⋄ 3 4] ('id' 'nr'))",
        "⊂4 (((1 3)(2 4)) ('id' 'nr'))",
    ];
    check(
        "aplan→json",
        &texts,
        expect![[r#"
        [1 2 ⋄ 'AB']
            [[1, 2],"AB"]
        'a' ⍬ '' (0⍴⊂'ab') (2 0⍴0) ⎕NULL (⊂'true') 'true' (⊂1 'false')
            ["a",[],"",[],[[],[]],null,true,"true",false]
        (⎕IO:0 ⋄ ⍙2a:¯1E30 ⋄ ⍙plain:⎕UCS 27 155 8238)
            {"2a": -1e30,"⍙plain": "\u001b\u009b\u202e"}
        ⊂2 ['id' 'the name' ⋄ 1 'ab']
            [{"id": 1,"the name": "ab"}]
        ⊂3 ([1 2 ⋄ 3 4] ('id' 'nr'))
            [{"id": 1,"nr": 2},{"id": 3,"nr": 4}]
        ⊂4 (((1 3)(2 4)) ('id' 'nr'))
            [{"id": 1,"nr": 2},{"id": 3,"nr": 4}]
    "#]],
    );
}

#[test]
fn what_json_cannot_hold_is_refused_with_its_path() {
    let texts = [
        "(rows:[1 2 ⋄ 3 (z:1J2)])",
        "1 (⊂'alert(1)')",
        "(f:{⍵})",
        "9E15 0⍴0",
    ];
    check(
        "aplan→json",
        &texts,
        expect![[r#"
        (rows:[1 2 ⋄ 3 (z:1J2)])
            Input: `rows[2;2].z` is a complex number, which JSON cannot hold
        1 (⊂'alert(1)')
            Input: `[2]` is an enclosed array, which JSON cannot hold
        (f:{⍵})
            Unknown: `f` is a function or an unknown value, which JSON cannot hold
        9E15 0⍴0
            Unknown: the text would be over 128 MB, which is past aplan's limit
    "#]],
    );
}

#[test]
fn faulty_json_is_refused_with_its_place() {
    let texts = [
        "",
        "[1,\r\n 2,,]",
        "{\"é\": 1 # one\n}",
        "{“a”: 1}",
        "[1,→2]",
        "// é\r\n{é: 'é', b 2}",
        "{a: [1,",
        "{a: 1e99999}",
        "1 2",
        "[0.12345678901234567890123456789012345]",
    ];
    check(
        "json→aplan",
        &texts,
        expect![[r#"

                Input: line 1, column 1: this is not valid JSON: it ends too soon
            [1,␍␊ 2,,]
                Input: line 2, column 4: this is not valid JSON: expected value
            {"é": 1 # one␊}
                Input: line 1, column 9: this is not valid JSON: JSON has no such comments
            {“a”: 1}
                Input: line 1, column 2: this is not valid JSON: strings need straight double quotes
            [1,→2]
                Input: line 1, column 4: this is not valid JSON: it cannot have the character U+2192 here
            // é␍␊{é: 'é', b 2}
                Input: line 2, column 12: this is not valid JSON5: expected colon
            {a: [1,
                Input: line 1, column 8: this is not valid JSON5: it ends too soon
            {a: 1e99999}
                Input: line 1, column 5: APL cannot hold `1e99999` exactly: a number has at most 34 digits
            1 2
                Input: line 1, column 3: this is not valid JSON: trailing characters
            [0.12345678901234567890123456789012345]
                Input: line 1, column 38: APL cannot hold `0.12345678901234567890123456789012345` exactly: a number has at most 34 digits
        "#]],
    );
}

#[test]
fn nesting_stops_at_the_limit() {
    let nested = |depth| "[".repeat(depth) + &"]".repeat(depth);
    let again = |json: &str| converted("json→json", json, CsvOptions::default());
    assert_eq!(again(&nested(1000)), nested(1000));
    assert!(again(&nested(1001)).contains("more than 1000 deep"));
}

#[test]
fn json_comes_back_from_notation_unchanged() {
    let (json, notation, options) = (
        DataFormat::Json,
        DataFormat::Notation,
        ConvertOptions::default(),
    );
    for seed in 0..1500 {
        let original = random_json(&mut Rng::with_seed(seed), 4);
        let written = convert(&original, json, notation, &options).unwrap();
        let back = convert(&written, notation, json, &options).expect(&written);
        let parsed = |text: &str| text.parse::<serde_json::Value>().unwrap();
        assert_eq!(parsed(&back), parsed(&original), "{written}");
        // serde_json would round long numbers and sort names.
        assert_eq!(
            Ok(back),
            convert(&original, json, json, &options),
            "{written}"
        );
    }
}

fn random_json(rng: &mut Rng, depth: usize) -> String {
    let several = |rng: &mut Rng, one: &dyn Fn(&mut Rng) -> String| {
        Vec::from_iter((0..rng.usize(..4)).map(|_| one(rng))).join(",")
    };
    let inner = |rng: &mut Rng| random_json(rng, depth - 1);
    match rng.usize(..if depth == 0 { 6 } else { 10 }) {
        0 => ["true", "false", "null", "\"true\""][rng.usize(..4)].into(),
        1 => rng.i32(-99..99).to_string(),
        2 => (rng.i64(..) >> rng.u32(..40)).to_string(),
        3 => format!("{}.{}1e-{}", rng.i32(-9..9), rng.u16(..), rng.u32(..30)),
        4 | 5 => random_string(rng),
        6..=8 => format!("[{}]", several(rng, &inner)),
        _ => {
            let member = |rng: &mut Rng| format!("{}:{}", random_string(rng), inner(rng));
            format!("{{{}}}", several(rng, &member))
        }
    }
}

fn random_string(rng: &mut Rng) -> String {
    let chars: Vec<_> = "ab1 -'\"\\\n\r\t\0\u{85}\u{202E}\u{FEFF}⍙∆⋄⍝⎕:é😀"
        .chars()
        .collect();
    let text: String = (0..rng.usize(..5))
        .map(|_| chars[rng.usize(..chars.len())])
        .collect();
    serde_json::to_string(&text).unwrap()
}
