use expect_test::{Expect, expect};
use fastrand::Rng;
use serde_json::{Value as Json, json};

use crate::convert::fixture::{self, converted};
use crate::{CsvOptions, DecimalMark};

fn check(route: &str, texts: &[&str], expected: Expect) {
    fixture::check(route, texts, &CsvOptions::default(), expected);
}

#[test]
fn a_table_reads_alike_however_it_was_saved() {
    for text in [
        "item,price\ntea,-1234.5\n007,2\n",
        "\u{FEFF}item;price\r\ntea;-1234,5\r\n;\r\n\r\n007;2",
        "item\tprice\rtea\t-1.234,50\r007\t2\r",
        "sep=|\nitem|price\ntea|¯1.2345E+03\n=\"007\"|2\n",
        "\nitem , price,\n \"tea\", \"-1,234.5\",\n\"007\",\"2\",\n,,\n",
    ] {
        let json = converted("csv→json", text, CsvOptions::default());
        assert_eq!(
            json, r#"[["item","price"],["tea",-1234.5],["007",2]]"#,
            "{text}"
        );
    }
}

#[test]
fn cells_keep_what_they_say() {
    let texts = [
        "\"a\r\nb\",\" c \",\"say \"\"hi\"\", go\",5\" nail",
        "007,+4512345678,12E4567,1.2.3,5%,1.,-,0.5,.5,0,12345678901234567890",
        "host;load\n192.168.100.200;0,5",
        "price;version\n1,5;1.2\n1,250;1.250",
        "1,5;2,5\n3,5;4,5",
        "name\nthis; that\nother\nmore",
        "a,b,c\n1",
    ];
    check(
        "csv→json",
        &texts,
        expect![[r#"
        "a␍␊b"," c ","say ""hi"", go",5" nail
            [["a\nb"," c ","say \"hi\", go","5\" nail"]]
        007,+4512345678,12E4567,1.2.3,5%,1.,-,0.5,.5,0,12345678901234567890
            [["007","+4512345678","12E4567","1.2.3","5%","1.","-",0.5,0.5,0,12345678901234567890]]
        host;load␊192.168.100.200;0,5
            [["host","load"],["192.168.100.200",0.5]]
        price;version␊1,5;1.2␊1,250;1.250
            [["price","version"],[1.5, 1.2],[1.25, 1.25]]
        1,5;2,5␊3,5;4,5
            [[1.5, 2.5],[3.5, 4.5]]
        name␊this; that␊other␊more
            [["name"],["this; that"],["other"],["more"]]
        a,b,c␊1
            [["a","b","c"],[1,"",""]]
    "#]],
    );
}

#[test]
fn a_column_of_codes_is_all_text() {
    for (text, json) in [
        (
            "zip,n\n90210,1\n01234,2",
            r#"[["zip","n"],["90210",1],["01234",2]]"#,
        ),
        ("90210\n01234-5678", r#"[["90210"],["01234-5678"]]"#),
        ("12345678\n+4512345678", r#"[["12345678"],["+4512345678"]]"#),
        ("=\"7\"\n8", r#"[["7"],["8"]]"#),
        ("12E3\n7A21\n1234", r#"[["12E3"],["7A21"],["1234"]]"#),
        ("FF12\n1e10", r#"[["FF12"],["1e10"]]"#),
        ("007\n12E3", r#"[["007"],["12E3"]]"#),
        ("v\n1.10\n1.2.3\n2", r#"[["v"],["1.10"],["1.2.3"],["2"]]"#),
        ("1.10\nv1.2", r#"[["1.10"],["v1.2"]]"#),
        ("1.10\n1.2-rc1", r#"[["1.10"],["1.2-rc1"]]"#),
        ("Q1\n12E3\n5", r#"[["Q1"],[12000],[5]]"#),
        ("7A21\n12E3\n-1", r#"[["7A21"],[12000],[-1]]"#),
        ("1.10\n1.5kg", r#"[[1.1],["1.5kg"]]"#),
        // Headings and gaps are no codes, and codes have no decimals or signs.
        ("n\n0\nn/a\n12", r#"[["n"],[0],["n/a"],[12]]"#),
        ("01,02\n1.5,-2\n3,4", r#"[["01","02"],[1.5, -2],[3, 4]]"#),
    ] {
        assert_eq!(converted("csv→json", text, CsvOptions::default()), json);
    }
}

#[test]
fn a_doubt_is_named_with_its_option() {
    let texts = [
        "a;b\n1,234;5",
        "a,b\n\"1,234\",5",
        "a,b\n\"1,2\",5",
        "a;b\n1,5;1\n2.5;1",
        "a,b;c\nd,e;f",
        "Report\na,b\n1,2",
        "a,b\n1,\"two\n3,4",
        "a,b\n1,\"t\"wo\"",
        "\n",
    ];
    check(
        "csv→json",
        &texts,
        expect![[r#"
        a;b␊1,234;5
            Options: line 2, column 1: how to read `1,234` depends on the decimal mark: give `--decimal point` or `--decimal comma`
        a,b␊"1,234",5
            Options: line 2, column 1: how to read `1,234` depends on the decimal mark: give `--decimal point` or `--decimal comma`
        a,b␊"1,2",5
            Options: line 2, column 1: how to read `1,2` depends on the decimal mark: give `--decimal point` or `--decimal comma`
        a;b␊1,5;1␊2.5;1
            Options: line 2, column 1: how to read `1,5` depends on the decimal mark: give `--decimal point` or `--decimal comma`
        a,b;c␊d,e;f
            Options: either `,` or `;` may separate the cells: say which with `--delimiter`
        Report␊a,b␊1,2
            Options: line 2, column 3: this row has more cells than the 1 of the first: pass over a title with `--skip`, or keep uneven rows by naming the `--delimiter`
        a,b␊1,"two␊3,4
            Input: line 2, column 3: this `"` is never closed
        a,b␊1,"t"wo"
            Input: line 2, column 3: this cell goes on after its closing quote: double each `"` inside it
        ␊
            Input: the table has no rows
    "#]],
    );
}

#[test]
fn options_settle_the_doubts() {
    let options = CsvOptions {
        delimiter: Some(';'),
        decimal: Some(DecimalMark::Comma),
        header: true,
        skip: 1,
    };
    let texts = [
        "Report\r\nunit price;a,b\r\n1,234;1.234\r\n7",
        "\na;a\n1;2",
        "\n;a\n1;2",
        "\na\n1;2",
    ];
    fixture::check(
        "csv→json",
        &texts,
        &options,
        expect![[r#"
        Report␍␊unit price;a,b␍␊1,234;1.234␍␊7
            [{"unit price": 1.234,"a,b": 1234},{"unit price": 7,"a,b": ""}]
        ␊a;a␊1;2
            Input: line 2, column 3: two columns are named `a`
        ␊;a␊1;2
            Input: line 2, column 2: column 1 has no name: give it one, or leave out `--header`
        ␊a␊1;2
            Options: line 3, column 3: this row has more cells than the 1 of the first: pass over a title with `--skip`, or give every column a name
    "#]],
    );
    fixture::check(
        "json→csv",
        &["[1.5, \"a\"]"],
        &options,
        expect![[r#"
        [1.5, "a"]
            1,5;a
    "#]],
    );
}

#[test]
fn tables_of_every_form_are_written() {
    let texts = [
        "['id' 'a,b' ⋄ ¯1.5 'say \"hi\"']",
        "['ab' ⋄ 'c']",
        "(1 2 3 ⋄ 'ab' ⋄ 4 5)",
        "((id:1 ⋄ ⍙a⍙32⍙b:⊂'true') ⋄ (id:⎕NULL ⋄ more:⍬))",
        "'=1+1' '+1' '-1' '@a' ' =1' '''=1' 'a;=1' ¯1",
    ];
    check(
        "aplan→csv",
        &texts,
        expect![[r#"
        ['id' 'a,b' ⋄ ¯1.5 'say "hi"']
            id,"a,b"
            -1.5,"say ""hi"""
        ['ab' ⋄ 'c']
            ab
            "c "
        (1 2 3 ⋄ 'ab' ⋄ 4 5)
            1,2,3
            ab,,
            4,5,
        ((id:1 ⋄ ⍙a⍙32⍙b:⊂'true') ⋄ (id:⎕NULL ⋄ more:⍬))
            id,a b,more
            1,true,
            ,,""
        '=1+1' '+1' '-1' '@a' ' =1' '''=1' 'a;=1' ¯1
            '=1+1,'+1,'-1,'@a,' =1,''=1,"a;=1",-1
    "#]],
    );
}

#[test]
fn what_csv_cannot_hold_is_refused_with_its_path() {
    let texts = [
        "[1 2 ⋄ 3 (4 5)]",
        "((a:1) ⋄ (a:(b:2)))",
        "(1 2 ⋄ 3 4J5)",
        "2 2 2⍴1",
        "9E15 0⍴0",
    ];
    check(
        "aplan→csv",
        &texts,
        expect![[r#"
        [1 2 ⋄ 3 (4 5)]
            Input: `[2;2]` is an array inside a cell, which CSV cannot hold
        ((a:1) ⋄ (a:(b:2)))
            Input: `[2].a` is a namespace inside a cell, which CSV cannot hold
        (1 2 ⋄ 3 4J5)
            Input: `[2][2]` is a complex number, which CSV cannot hold
        2 2 2⍴1
            Input: the value is of rank 3, which CSV cannot hold
        9E15 0⍴0
            Input: the value is a matrix without columns, which CSV cannot hold
    "#]],
    );
}

#[test]
fn a_table_comes_back_unchanged() {
    let chars: Vec<_> = "ab ,;|\t\"'\n=-@é".chars().collect();
    for seed in 0..2000 {
        let mut rng = Rng::with_seed(seed);
        let (rows, width) = (rng.usize(1..4), rng.usize(1..4));
        let mut cell = |_| match rng.usize(..4) {
            0 => json!(rng.i32(..)),
            1 => json!(f64::from(rng.i16(..)) + 0.125),
            _ => json!(String::from_iter(
                (0..rng.usize(..4)).filter_map(|_| rng.choice(&chars))
            )),
        };
        let table: Json = (0..rows)
            .map(|_| Json::from_iter((0..width).map(&mut cell)))
            .collect();
        let csv = converted("json→csv", &table.to_string(), CsvOptions::default());
        let back = converted("csv→json", &csv, CsvOptions::default());
        assert_eq!(back.parse::<Json>().ok(), Some(table), "{csv}\n{back}");
    }
}
