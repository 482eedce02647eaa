//! Tests of headings and filters, and of the typed columns against the values that they stand for.

use aplan_display::{Area, Headings};
use fastrand::Rng;

use super::find::Needle;
use super::*;
use crate::columns::{compare, value};
use crate::fixture::fixture;

const STAFF: &str = "['name' 'age' ⋄ 'Cleo' 41 ⋄ 'Ada' '' ⋄ 'Bob' 7 ⋄ '' 30]";

fn query(sort: Option<(&str, bool)>, filter: &[Condition]) -> ArrayQuery {
    ArrayQuery {
        sort: sort.map(|(column, descending)| Sort {
            column: column.into(),
            descending,
        }),
        filter: filter.to_vec(),
        ..ArrayQuery::default()
    }
}

/// The labels of the columns, and those of the rows.
fn labels(source: &str, query: &ArrayQuery) -> Result<String, String> {
    let grid = fixture(source)
        .0
        .grid(query, Area::of(0..9, 0..9), "")
        .expect("an array")?;
    let rows = Vec::from_iter(grid.rows.iter().map(|row| row.label.as_str()));
    Ok(format!(
        "{}: {}",
        grid.column_labels.join(" "),
        rows.join(" ")
    ))
}

#[test]
fn a_heading_row_names_the_columns_and_gaps_are_missing() {
    assert_eq!(
        labels(STAFF, &query(Some(("age", true)), &[])).unwrap(),
        "name age: 2 5 4 3"
    );
    assert_eq!(
        labels(STAFF, &query(Some(("1", false)), &[])).unwrap(),
        "name age: 3 4 2 5"
    );
    let without = ArrayQuery {
        headings: Some(Headings::Off),
        ..query(None, &[])
    };
    assert_eq!(labels(STAFF, &without).unwrap(), "1 2: 1 2 3 4 5");
    let summaries = fixture(STAFF)
        .0
        .column_summaries(&query(None, &[]), Area::of(0..1, 0..9));
    let age = &summaries.unwrap().unwrap()[1];
    assert_eq!(
        (age.kind, age.missing, &age.odd),
        (Some(CellKind::Number), 1, &None)
    );
    assert_eq!(age.statistics.as_ref().unwrap().mean, "26");
}

#[test]
fn a_filter_keeps_the_rows_with_a_value_or_for_which_apl_gives_1() {
    let by = |source: &str| Condition::Expression(source.into());
    let is = |column: &str, text: &str| Condition::Value {
        column: column.into(),
        text: text.into(),
    };
    let kept = |filter: &[Condition]| {
        labels(STAFF, &query(Some(("age", false)), filter)).map(|it| it.replace("name age: ", ""))
    };
    assert_eq!(kept(&[is("name", "Bob")]).unwrap(), "4");
    assert_eq!(kept(&[is("age", "")]).unwrap(), "3");
    assert_eq!(kept(&[is("age", "99")]).unwrap(), "");
    assert_eq!(kept(&[by("age>10 ⍝ grown")]).unwrap(), "5 2");
    assert_eq!(kept(&[by("age>(+/÷≢)age")]).unwrap(), "5 2");
    assert_eq!(kept(&[by("name≡'Ada'")]).unwrap(), "3");
    assert_eq!(kept(&[by("name∊'Ada' 'Bob'")]).unwrap(), "4 3");
    assert_eq!(kept(&[by("7≡2⊃⍵")]).unwrap(), "4");
    assert_eq!(kept(&[by("age>10"), by("'e'∊name")]).unwrap(), "2");
    assert!(
        kept(&[by("age+1")])
            .unwrap_err()
            .starts_with("the filter fails in row 2: it must give")
    );
    assert!(
        kept(&[by("1} {2")])
            .unwrap_err()
            .starts_with("the filter has an error")
    );
    assert!(kept(&[by("⎕SH 'ls'")]).is_err());

    let older = query(None, &[by("age>10")]);
    let summaries = fixture(STAFF)
        .0
        .column_summaries(&older, Area::of(0..1, 0..9));
    assert_eq!(
        summaries.unwrap().unwrap()[1]
            .statistics
            .as_ref()
            .unwrap()
            .mean,
        "35.5"
    );
}

const CELLS: &str = "0|¯0|7|007|¯7.50|.5|3.|0.000001|0.0000001|1E3|1.5e¯7|1J2|1J1|19.999999999996|\
    0.12345678996|0.30000000000000004|4006381333931|12345678901234567890123|12345678901234567890124|\
    'a'|('a'⋄)|''|'it''s'|'Ünï'|'ünÏ-7'|'a long shared start, then b'|'a long shared start, then a'|\
    'a long sha'|('a',(⎕UCS 0))|⍬|⎕NULL|(⊂'true')|(⊂'null')|(3 1 4.50)|(3 1)|(1 ¯0.123456789016)|\
    (x:7)|('some longer words' 'in a vector')|(2×3)|(5)";

/// A table that is too long to be evaluated whole. One of its chunks has a row that must be.
fn long_table(rng: &mut Rng, form: usize) -> String {
    let cells = Vec::from_iter(CELLS.split('|'));
    let rows = (0..160).map(|row| {
        let [a, b] = [(); 2].map(|()| cells[rng.usize(..cells.len())]);
        let code = match (form, row) {
            (0, 150) => "1".into(),
            (0, _) => format!("{a} {b}"),
            (1, 150) => "(a:1 ⋄ a:⎕IO)".into(),
            (1, _) if rng.u8(..9) == 0 => format!("(b:{b})"),
            (1, _) => format!("(a:{a} ⋄ b:{b})"),
            _ => a.into(),
        };
        format!("{code} ⍝ {}\n", "padding ".repeat(200))
    });
    match (form, String::from_iter(rows)) {
        (0, rows) => format!("['a' 'b'\n{rows}]"),
        (_, rows) => format!("(\n{rows})"),
    }
}

#[test]
fn typed_columns_sort_and_match_as_the_values_do() {
    let mut rng = Rng::with_seed(25);
    for form in [0, 1, 2, 0, 1, 2] {
        let (analysis, _) = fixture(&long_table(&mut rng, form));
        let check = |array: &Inspected| {
            let columns = array.columns("test").unwrap();
            let table = &columns.table;
            assert!(table.is_lazy());
            let rows = Vec::from_iter((0..table.rows()).map(|row| table.read_known(row)));
            let cells = Vec::from_iter(rows.iter().map(|row| table.cell(row, 0)));
            let kind = |row: u32| {
                (cells[row as usize].as_ref())
                    .map_or(CellKind::Missing, |it| CellKind::in_column(&it.view))
            };
            let known = |row: u32| {
                value(cells[row as usize].as_ref()).filter(|_| kind(row) <= CellKind::Array)
            };
            for descending in [false, true] {
                let mut expected = Vec::from_iter(0..rows.len() as u32);
                expected.sort_by(|&a, &b| {
                    let is_reversed = descending && kind(a).max(kind(b)).has_value();
                    let (a, b) = if is_reversed { (b, a) } else { (a, b) };
                    kind(a)
                        .cmp(&kind(b))
                        .then_with(|| compare(known(a), known(b)))
                });
                assert_eq!(columns.sorted(0, descending).unwrap(), expected);
            }
            for text in "7|-7|¯7.5|0.5|00|e|e-7|1000|20|0.12345679|04|3 1|4.5|ÜNÏ|ï-7|t's|'|null|x:7|words|6|aa".split('|') {
                let needle = Needle::new(text, 10);
                let all = rows.iter().flat_map(|row| (0..table.columns()).map(move |at| (row, at)));
                let matching = all.filter(|(row, at)| needle.is_in(row, table.cell(row, *at).as_ref()));
                let mut found = array.matches(text).unwrap().to_vec();
                found.sort_unstable();
                assert_eq!(found, Vec::from_iter(matching.map(|(row, at)| (row.index as u32, at as u32))), "{text}");
            }
        };
        analysis
            .inspect(&ArrayQuery::default(), check)
            .expect("an array");
    }
}

#[test]
fn a_sort_on_several_cores_is_stable() {
    let (analysis, _) = fixture("40000⍴'a long shared start: b' 'a long shared start: a' 3");
    let query = ArrayQuery {
        offset: analysis.tree.text().len_bytes(),
        ..ArrayQuery::default()
    };
    let sorted = analysis.inspect(&query, |array| array.columns("test")?.sorted(0, false));
    let expected = [2, 1, 0]
        .into_iter()
        .flat_map(|first| (first..40_000).step_by(3));
    assert!(sorted.unwrap().unwrap().into_iter().eq(expected));
}

#[test]
fn a_sort_compares_long_cells_to_their_ends_or_refuses() {
    let sorted = |source: &str| {
        let (analysis, _) = fixture(source);
        let query = ArrayQuery {
            offset: analysis.tree.text().len_bytes(),
            ..ArrayQuery::default()
        };
        let sort = |array: &Inspected| array.columns("test")?.sorted(0, false);
        analysis.inspect(&query, sort).expect("an array")
    };
    assert_eq!(sorted("⍪(⊂2000⍴'a'),¨'cab'").unwrap(), [1, 2, 0]);
    assert_eq!(sorted("⍪(⊂2000⍴7),¨3 1 2").unwrap(), [1, 2, 0]);
    let refusal = sorted("⍪4000⍴⊂1E5⍴7").unwrap_err();
    assert!(
        refusal.starts_with("the cells are too long to sort"),
        "{refusal}"
    );
}
