use expect_test::{Expect, expect};

use super::fixture::converted;
use super::{ConvertOptions, CsvOptions, DataFormat, convert, csv_question};

/// Every question that `text` leads to, and the table that each series of answers gives.
fn outcomes(text: &str, csv: CsvOptions) -> String {
    let options = ConvertOptions {
        csv: csv.clone(),
        ..ConvertOptions::default()
    };
    let refusal = convert(text, DataFormat::Csv, DataFormat::Json, &options).err();
    let Some(question) = refusal.and_then(|refusal| csv_question(text, &csv, &refusal)) else {
        return converted("csv→json", text, csv);
    };
    let answers = question.choices.into_iter().map(|choice| {
        let outcome = outcomes(text, choice.options).replace('\n', "\n  ");
        format!("\n  {}: {outcome}", choice.label)
    });
    question.prompt + &String::from_iter(answers)
}

fn check(text: &str, expected: Expect) {
    expected.assert_eq(&outcomes(text, CsvOptions::default()));
}

#[test]
fn the_delimiter_is_asked_for() {
    check(
        "a,b;c\nd,e;f",
        expect![[r#"
        What separates the cells?
          Commas: [["a","b;c"],["d","e;f"]]
          Semicolons: [["a,b","c"],["d,e","f"]]"#]],
    );
}

#[test]
fn the_decimal_mark_is_asked_for() {
    check(
        "tea\t1,234",
        expect![[r#"
        Which mark starts the decimals? It decides how to read `1,234`
          A point, as in 1,234.5: [["tea",1234]]
          A comma, as in 1.234,5: [["tea",1.234]]"#]],
    );
    check(
        "sep=,\ntea\nrum,\"1,234\"",
        expect![[r#"
        Which mark starts the decimals? It decides how to read `1,234`
          A point, as in 1,234.5: [["tea",""],["rum",1234]]
          A comma, as in 1.234,5: [["tea",""],["rum",1.234]]"#]],
    );
}

#[test]
fn a_title_is_asked_about_and_the_answer_is_kept_for_the_next_question() {
    check(
        "\u{FEFF}Prices\r\n\r\ntea;1,234\r\nrum;2\r\n",
        expect![[r#"
        Line 3 has more cells than the first row
          Leave out the first 2 lines, as a title: Which mark starts the decimals? It decides how to read `1,234`
            A point, as in 1,234.5: [["tea",1234],["rum",2]]
            A comma, as in 1.234,5: [["tea",1.234],["rum",2]]
          Keep every line, and pad the short rows: Which mark starts the decimals? It decides how to read `1,234`
            A point, as in 1,234.5: [["Prices",""],["tea",1234],["rum",2]]
            A comma, as in 1.234,5: [["Prices",""],["tea",1.234],["rum",2]]"#]],
    );
}

#[test]
fn a_long_row_among_data_is_kept_by_the_first_choice() {
    check(
        "a,b\n1,2\n3,4,5",
        expect![[r#"
        Line 3 has more cells than the first row
          Keep every line, and pad the short rows: [["a","b",""],[1,2,""],[3, 4, 5]]
          Leave out the first 2 lines, as a title: [[3, 4, 5]]"#]],
    );
}

#[test]
fn a_broken_table_gets_no_question() {
    check(
        "a,\"b",
        expect![[r#"Input: line 1, column 3: this `"` is never closed"#]],
    );
}
