use aplan_grammar::{FileKind, Source};
use expect_test::{Expect, expect};

use crate::Analysis;
use crate::data::fixture::{report, table};

fn record(number: usize) -> String {
    format!("(name:'n{number}' ⋄ salary:{number}.5 ⋄ age:30)")
}

fn row(number: usize) -> String {
    format!("'n{number}' {number}.5 30")
}

fn check(files: &str, expected: Expect) {
    expected.assert_eq(&report(files));
}

fn check_small(sources: &[&str], expected: Expect) {
    let each = sources.iter().map(|it| report(&format!("// T.apla\n{it}")));
    expected.assert_eq(&each.collect::<String>());
}

#[track_caller]
fn check_quiet(files: &str) {
    assert_eq!(report(files), "");
}

#[test]
fn slips_in_records() {
    let odd = [
        (20, "(name:'a' ⋄ salry:1 ⋄ age:30)"),
        (40, "(name:'b' ⋄ salary:1)"),
        (60, "(title:'c' ⋄ salary:1 ⋄ age:30)"),
        (80, "(name:'d' ⋄ salary:'-1200' ⋄ age:30)"),
        (100, "(name:'e' ⋄ salary:3,5 ⋄ age:30)"),
        (300, "(name:'f' ⋄ salary:1 ⋄ age:'3O')"),
    ];
    check(
        &table("()", record, &odd),
        expect![[r#"
            20: misspelt-member «salry» this record has `salry` where 299 others have `salary`
              Replace with salary: (name:'a' ⋄ salary:1 ⋄ age:30)
            40: missing-member «(name:'b' ⋄ salary:1)» this record lacks `age`, which 299 others have
              Add age as a gap: (name:'b' ⋄ salary:1 ⋄ age:⊂'null')
            60: misspelt-member «title» this record has `title` where 299 others have `name`
              Replace with name: (name:'c' ⋄ salary:1 ⋄ age:30)
            80: text-among-numbers «'-1200'» `'-1200'` is text, among 297 numbers of `salary`
              Replace with ¯1200: (name:'d' ⋄ salary:¯1200 ⋄ age:30)
            100: decimal-comma «3,5» `3,5` is 2 numbers, where the others have one: write `3.5`
              Replace with 3.5: (name:'e' ⋄ salary:3.5 ⋄ age:30)
            300: text-among-numbers «'3O'» `'3O'` is text, among 298 numbers of `age`
        "#]],
    );
}

#[test]
fn slips_in_rows() {
    let odd = [
        (1, "'name' 'salary' 'age'"),
        (20, "'a' 30"),
        (40, "1.5 30"),
        (60, "'c' 1 2 3"),
        (80, "'d' 'n/a' 30"),
        (100, "'e' 3,5 30"),
        (120, "'f' 1,234 30"),
        (140, "'g' 2 (,'7')"),
    ];
    check(
        &table("[]", row, &odd),
        expect![[r#"
        20: short-row «'a' 30» this row has 2 cells where 295 others have 3, so it is padded
          Insert 1 empty cell: 'a' 30 ''
        40: short-row «1.5 30» this row has 2 cells where 295 others have 3, so it is padded
          Insert 1 empty cell: '' 1.5 30
        60: short-row «'c' 1 2 3» this row has 4 cells where 295 others have 3, so all the others are padded
        80: text-among-numbers «'n/a'» `'n/a'` is text, among 296 numbers of `salary`
        100: decimal-comma «3,5» `3,5` is 2 numbers, which adds a column to the table: write `3.5`
          Replace with 3.5: 'e' 3.5 30
        120: decimal-comma «1,234» `1,234` is 2 numbers, which adds a column to the table: write `1.234` or `1234`
          Replace with 1.234: 'f' 1.234 30
          Replace with 1234: 'f' 1234 30
        140: text-among-numbers «(,'7')» `(,'7')` is text, among 294 numbers of `age`
          Replace with 7: 'g' 2 7
    "#]],
    );
    check(
        &table("()", row, &[(7, "'a' 30"), (9, "'b' 0,25 1")]),
        expect![[r#"
            7: short-row «'a' 30» this row has 2 cells where 298 others have 3
              Insert 1 empty cell: 'a' 30 ''
            9: decimal-comma «0,25» `0,25` is 2 numbers, which adds a cell to the row: write `0.25`
              Replace with 0.25: 'b' 0.25 1
        "#]],
    );
}

#[test]
fn slips_in_small_tables() {
    let sources = [
        "['a' 1 2 ⋄ 'b' 3 ⋄ 'c' 4 5]",
        "['ab' 1 2 ⋄ 'cd' 3]",
        "['ab' 1 ⋄ 'cde' ⋄ 'fg' 3]",
        "[1 2 ⋄ 3,5 4 ⋄ 1,234,567.5 6]",
        "(1.5 ⋄ 3,5 ⋄ '2' ⋄ 4)",
        "[1 2 3 ⋄ 1'2'3 ⋄ 4 5 6]",
        "[1 2 3 4\n5 6 ⍝ c\n7 8 9]",
        "[1 2 ⋄ 3 4 ⋄ 5 6 ⋄ 7 8 9]",
    ];
    check_small(
        &sources,
        expect![[r#"
            1: short-row «'b' 3» this row has 2 cells where 2 others have 3, so it is padded
              Insert 1 empty cell: ['a' 1 2 ⋄ 'b' 3 '' ⋄ 'c' 4 5]
            1: short-row «'cd' 3» this row has 2 cells where the other has 3, so it is padded
              Insert 1 empty cell: ['ab' 1 2 ⋄ 'cd' 3 '']
            1: short-row «'cde'» this row is one string where 2 others have 2 cells, so each of its characters becomes a cell
            1: decimal-comma «3,5» `3,5` is 2 numbers, which adds a column to the table: write `3.5`
              Replace with 3.5: [1 2 ⋄ 3.5 4 ⋄ 1,234,567.5 6]
              Fix 2 such numbers: [1 2 ⋄ 3.5 4 ⋄ 1234567.5 6]
            1: decimal-comma «1,234,567.5» `1,234,567.5` is 3 numbers, which adds a column to the table: write `1234567.5`
              Replace with 1234567.5: [1 2 ⋄ 3,5 4 ⋄ 1234567.5 6]
              Fix 2 such numbers: [1 2 ⋄ 3.5 4 ⋄ 1234567.5 6]
            1: decimal-comma «3,5» `3,5` is 2 numbers, where the others have one: write `3.5`
              Replace with 3.5: (1.5 ⋄ 3.5 ⋄ '2' ⋄ 4)
            1: text-among-numbers «'2'» `'2'` is text, among 2 numbers
              Replace with 2: [1 2 3 ⋄ 1 2 3 ⋄ 4 5 6]
            2: short-row «5 6» this row has 2 numbers where the longest has 4, so it is padded with zeros: write them out if that is meant
              Pad the row with zeros: 5 6 0 0 ⍝ c
              Fix 2 such rows: 5 6 0 0 ⍝ c
            3: short-row «7 8 9» this row has 3 numbers where the longest has 4, so it is padded with zeros: write them out if that is meant
              Pad the row with zeros: 7 8 9 0]
              Fix 2 such rows: 5 6 0 0 ⍝ c
            1: short-row «7 8 9» this row has 3 numbers, so 3 shorter rows of 2 are padded with zeros: remove the extra, or fill the others
        "#]],
    );
}

#[test]
fn a_member_is_added_in_the_layout_of_its_record() {
    let record = |number| format!("(\r\n  a:{number}\r\n  b:2 ⍝ c\r\n  c:3\r\n )");
    let odd = [
        (2, "(\r\n  a:1\r\n  c:3\r\n )"),
        (4, "(\r\n  a:1\r\n  b:3 ⍝ d\r\n )"),
    ];
    check(
        &table("()", record, &odd),
        expect![[r#"
        6: missing-member «(» this record lacks `b`, which 299 others have
          Add b as a gap:   b:⊂'null'
        15: missing-member «(» this record lacks `c`, which 299 others have
          Add c as a gap:   c:⊂'null'
    "#]],
    );
}

#[test]
fn slips_in_a_short_table_with_optional_members() {
    let usual = "(name:'a' ⋄ url:'b')\n(name:'a' ⋄ url:'b' ⋄ size:1)\n".repeat(5);
    check_small(
        &[&format!("((url:'b')\n(name:'a' ⋄ ul:'b')\n{usual})")],
        expect![[r#"
            1: missing-member «(url:'b')» this record lacks `name`, which 11 others have
              Add name as a gap: ((name:⊂'null' ⋄ url:'b')
            2: misspelt-member «ul» this record has `ul` where 11 others have `url`
              Replace with url: (name:'a' ⋄ url:'b')
        "#]],
    );
}

#[test]
fn optional_members_are_no_slips() {
    let optional = |number: usize| match number % 7 {
        0 => "(name:'a' ⋄ salary:1 ⋄ age:30 ⋄ note:'x')".into(),
        1 => "(name:'a' ⋄ salary:1)".into(),
        _ => record(number),
    };
    let rare = [
        (5, "(name:'a' ⋄ salary:1 ⋄ age:30 ⋄ boss:1)"),
        (9, "(name:'a' ⋄ names:'b' 'c' ⋄ salary:1 ⋄ age:30)"),
        (300, "(total:5)"),
    ];
    check_quiet(&table("()", optional, &rare));
    let cancelled = "(name:'a' ⋄ age:30 ⋄ cancelled:1)";
    check_quiet(&table("()", record, &[(5, cancelled)]));
    let also_cancelled = "(name:'a' ⋄ salary:1 ⋄ age:30 ⋄ cancelled:1)";
    check_quiet(&table("()", record, &[(5, cancelled), (9, also_cancelled)]));
    let ageless = "(name:'a' ⋄ salary:1)";
    check_quiet(&table("()", record, &[(5, ageless), (9, ageless)]));
    let node = |number| format!("(id:{number} ⋄ parentId:1)");
    check_quiet(&table("()", node, &[(1, "(id:1)")]));
    for (usual, count, odd) in [
        ("(at:1 ⋄ lot:2)\n", 12, "(at:1 ⋄ count:2)"),
        ("(at:1 ⋄ comment:'x')\n", 12, "(at:1)"),
        ("(at:1 ⋄ twitter:'@x')\n", 25, "(at:1)"),
        ("(at:1 ⋄ cost:2)\n", 40, "(at:1 ⋄ cost:,'X')"),
        ("(at:1 ⋄ cost:2)\n", 40, "(at:1 ⋄ cost:'7-254')"),
        (
            "(at:1 ⋄ flank:0)\n(at:1 ⋄ flank:'')\n",
            20,
            "(at:1 ⋄ flank:'RR')",
        ),
        ("(at:1 ⋄ versions:1 2)\n", 12, "(at:1 ⋄ version:1)"),
        ("(at:1 ⋄ manager_id:2)\n", 12, "(at:1)"),
    ] {
        check_quiet(&format!("// T.apla\n({}{odd})", usual.repeat(count)));
    }
    check_quiet("// T.apla\n((path:1 ⋄ to:2) ⋄ (path:1) ⋄ (patch:1 ⋄ to:2))");
    check_quiet("// T.apla\n((a:1 ⋄ b:2) ⋄ (a:1 ⋄ b:2) ⋄ (a:1))");
}

#[test]
fn headings_gaps_and_mixed_columns_are_no_slips() {
    let remarks = [(1, "'name' 'salary' 'age'"), (2, "'' 'EUR' 'years'")];
    check_quiet(&table("[]", row, &remarks));
    check_quiet(&table("()", row, &remarks[..1]));
    check_quiet(&table("[]", row, &[remarks[0], (2, "'' '' 'years'")]));
    check_quiet(&table("[]", row, &[(1, "'month' 'day' 2024")]));
    let codes = [(5, "'a' '72143-4872' 1"), (9, "'b' '94707-1620' 1")];
    check_quiet(&table("[]", row, &codes));
    let gaps = [
        (5, "'a' '' 1"),
        (6, "'a' ⍬ (⊂'null')"),
        (7, "'a' 'n/a' 1"),
        (9, "'a' 1 'n/a'"),
        (11, "'a' 'NaN' 1"),
    ];
    check_quiet(&table("[]", row, &gaps));
    check_quiet(&table(
        "[]",
        |number| format!("{number} 2"),
        &[(300, "'Total' 600")],
    ));
    let setting = |number: usize| match number % 3 {
        0 => format!("'key{number}' 'text{number}'"),
        _ => format!("'key{number}' {number}"),
    };
    check_quiet(&table("[]", setting, &[]));
    for source in [
        "['port' 80 ⋄ 'host' 'here' ⋄ 'tries' 3]",
        "[1,2 ⋄ 3,4 ⋄ 5,6]",
        "[1 2 3 ⋄ 1 2,3 ⋄ 4 5 6]",
        "['a' 1 ⋄ 'b' 1 2 ⋄ 'c' 1 2 3]",
        "['abc' ⋄ 'd' ⋄ 'efg']",
        "['xy' ⋄ 1 2 ⋄ 3 4]",
        "(1 2 ⋄ 3 4 ⋄ 5 6 ⋄ 7)",
    ] {
        check_quiet(&format!("// T.apla\n{source}"));
    }
}

#[test]
fn the_slips_after_edits_are_those_of_the_text_read_afresh() {
    let mut random = fastrand::Rng::with_seed(25);
    let found = |source: &Source| Analysis::finished(source, Default::default()).diagnostics();
    for (brackets, row) in [("()", record as fn(usize) -> String), ("[]", row)] {
        let mut text = table(brackets, row, &[]).replace("// T.apla\n", "");
        let mut source = Source::new(&text, FileKind::Array);
        let slips = [
            ("salary", "salry"),
            (" ⋄ age:30", ""),
            (".5", ",5"),
            ("30", "'30'"),
            (" 30", ""),
        ];
        for _ in 0..20 {
            let (old, new) = slips[random.usize(..slips.len())];
            let Some((at, _)) = text.match_indices(old).nth(random.usize(..250)) else {
                continue;
            };
            source = source.edited(at..at + old.len(), new);
            text.replace_range(at..at + old.len(), new);
            assert_eq!(found(&source), found(&Source::new(&text, FileKind::Array)));
        }
        assert!(found(&source).len() > 2);
    }
}

#[test]
fn a_table_that_is_too_wide_to_check_says_so() {
    let matrix = |width| {
        format!(
            "// T.apla\n[\n{}]",
            format!("{}\n", "7 ".repeat(width)).repeat(3)
        )
    };
    let records = |width| {
        let members = String::from_iter((0..width).map(|at| format!("m{at}:7\n")));
        format!("// T.apla\n(\n{})", format!("({members})\n").repeat(3))
    };
    check_quiet(&matrix(256));
    check_quiet(&records(256));
    for wide in [matrix(257), records(257)] {
        assert!(report(&wide).contains("too wide to check"));
    }
}
