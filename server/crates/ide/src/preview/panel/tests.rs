use std::sync::atomic::Ordering;
use std::sync::{Arc, Mutex};

use aplan_display::Area;
use expect_test::{Expect, expect};
use fastrand::Rng;

use super::*;
use crate::fixture::fixture;

const PEOPLE: &str = "people←(
 (name:'Cleo' ⋄ age:41 ⋄ tags:10 1)
 (name:'ada' ⋄ $0age:¯7.5)
 (age:'n/a' ⋄ name:'=Bob' ⋄ tags:3 1 4)
 (name:'Cleo' ⋄ age:9 ⋄ tags:3 1)
)";

fn first(rows: usize, columns: usize) -> Area {
    Area::of(0..rows, 0..columns)
}

fn at_cursor(marked: &str) -> (Analysis, ArrayQuery) {
    let (analysis, cursor) = fixture(marked);
    let query = ArrayQuery {
        offset: cursor.start,
        cursor: Some(cursor.start),
        ..ArrayQuery::default()
    };
    (analysis, query)
}

fn sorted(query: &ArrayQuery, column: &str, descending: bool) -> ArrayQuery {
    let column = column.into();
    ArrayQuery {
        sort: Some(Sort { column, descending }),
        ..query.clone()
    }
}

fn grid(analysis: &Analysis, query: &ArrayQuery, area: Area) -> Grid {
    analysis.grid(query, area, "").expect("an array").unwrap()
}

fn labels(grid: &Grid) -> String {
    Vec::from_iter(grid.rows.iter().map(|row| row.label.as_str())).join(" ")
}

/// The cell's source, and `>` if it can be opened.
fn led_to(analysis: &Analysis, link: &CellLink) -> String {
    let source = analysis
        .tree
        .reader()
        .text(link.source.clone().unwrap_or_default());
    format!("{source}{}", if link.path.is_some() { " >" } else { "" })
}

#[track_caller]
fn check_page(marked: &str, path: Vec<PathStep>, expected: Expect) {
    let (analysis, query) = at_cursor(marked);
    let page = analysis.array_page(&ArrayQuery { path, ..query }, first(9, 9), false);
    let page = page.expect("an array");
    let cells = page.cells.iter().map(|cell| {
        let text = page.lines[cell.line][cell.bytes.clone()].trim();
        format!("\n{text} from {}", led_to(&analysis, &cell.link))
    });
    let ArrayHeading { title, summary, .. } = &page.heading;
    expected.assert_eq(&format!("{title} {summary}{}", String::from_iter(cells)));
}

#[track_caller]
fn check_grid(marked: &str, expected: Expect) {
    let (analysis, query) = at_cursor(marked);
    let grid = grid(&analysis, &query, first(9, 9));
    let mut text = format!(
        "{:?} {:?} at {:?}",
        grid.form, grid.column_labels, grid.cursor
    );
    for row in &grid.rows {
        let cell = |cell: &GridCell| format!("{} {}", cell.kind.name(), cell.text);
        let cells = Vec::from_iter(row.cells.iter().map(cell)).join(" | ");
        let mark = if row.starts_plane { "*" } else { "" };
        text += format!("\n{mark}{}: {cells}", row.label).trim_end();
    }
    expected.assert_eq(&text);
}

#[test]
fn cells_lead_to_their_source() {
    check_page(
        "m←[1 'ab' ⋄ $02 ⋄ 2×3 4]",
        Vec::new(),
        expect![[r#"
            m 3×2 matrix · nested, depth 2
            1 from 1
            ab from 'ab' >
            2 from 2
            0 from 2
            6 from 2×3 4
            8 from 2×3 4"#]],
    );
    check_page(
        "$0((a:1 ⋄ b:2 3) ⋄ (b:4))",
        Vec::new(),
        expect![[r#"
         2-item vector · namespaces, depth 1
        1 from 1
        2 3 from 2 3 >
        — from (b:4) >
        4 from 4"#]],
    );
}

#[test]
fn a_path_opens_members_and_items() {
    check_page(
        "cfg←(rows:((a:1) ⋄ (a:2 ⋄ b:3 4)))\n$0cfg",
        vec![PathStep::Member("rows".into()), PathStep::Item(1)],
        expect![[r#"
            cfg.rows[2] namespace · 2 members
            a: from 2
            2 from 2
            b: from 3 4 >
            3 4 from 3 4 >"#]],
    );
}

#[test]
fn the_end_of_a_statement_shows_its_result() {
    let shown = |statement: &str| {
        let (analysis, query) = at_cursor(&format!("nums←3 1 4\n{statement}"));
        let page = analysis
            .array_page(&query, first(9, 9), false)
            .expect("an array");
        format!("{}: {}", page.heading.title, page.lines.join("/"))
    };
    assert_eq!(shown("+/nums$0"), "+/nums: 8");
    assert_eq!(shown("+/nums ⍝ sum$0"), "+/nums: 8");
    assert_eq!(shown("sum←+/nums$0\n"), "sum: 8");
    assert_eq!(shown("f←{\n +/1 2$0\n}"), "+/1 2: 3");
    assert_eq!(shown("⍉[1 2 ⋄ 3 4]$0"), "⍉[1 2 ⋄ 3 4]: 1 3/2 4");
    assert_eq!(shown("+/nu$0ms"), "nums: 3 1 4");
    assert_eq!(shown("⎕DL nums$0"), "nums: 3 1 4");
}

#[test]
fn a_page_names_the_cell_at_the_cursor_even_outside_its_area() {
    let (analysis, query) = at_cursor(&format!("m←[\n{}7 $08\n]", "1 2\n".repeat(600)));
    let page = analysis
        .array_page(&query, first(9, 9), false)
        .expect("an array");
    assert_eq!((page.cursor, page.lines.len()), (Some((600, 1)), 9));
    let whole = analysis
        .array_page(&query, first(9, 9), true)
        .expect("an array");
    assert_eq!(whole.lines.len(), 601);
}

#[test]
fn each_form_of_array_is_a_grid() {
    check_grid(
        PEOPLE,
        expect![[r#"
        Some(Records) ["name", "age", "tags"] at Some((1, 1))
        1: text 'Cleo' | number 41 | array 10 1
        2: text 'ada' | number ¯7.5 | missing
        3: text '=Bob' | text 'n/a' | array 3 1 4
        4: text 'Cleo' | number 9 | array 3 1"#]],
    );
    check_grid(
        "⎕IO←0\nm←[[1 2 ⋄ 3 4] ⋄ [5 6 ⋄ 7 $08]]",
        expect![[r#"
        Some(Matrix) ["0", "1"] at Some((3, 1))
        *0;0: number 1 | number 2
        0;1: number 3 | number 4
        *1;0: number 5 | number 6
        1;1: number 7 | number 8"#]],
    );
    check_grid(
        "['one' ⋄ 'th$0ree']",
        expect![[r#"
        Some(Lines) [""] at Some((1, 0))
        1: text 'one  '
        2: text 'three'"#]],
    );
    check_grid(
        "(a:⎕NULL ⋄ b:(c:$01) ⋄ d:⎕DL 2)",
        expect![[r#"
        Some(Members) [""] at Some((1, 0))
        a: null ⎕NULL
        b: namespace (c:1)
        d: unknown ‹⎕DL 2›"#]],
    );
    check_grid(
        "$0((a:1 ⋄ b:2) ⋄ elsewhere)",
        expect![[r#"
        Some(Records) ["a", "b"] at None
        1: number 1 | number 2
        2: unknown ‹elsewhere› | unknown ‹elsewhere›"#]],
    );
    check_grid("$0'text'", expect!["None [] at None"]);
}

#[test]
fn a_sorted_grid_keeps_labels_sources_and_the_cursor() {
    let (analysis, query) = at_cursor(PEOPLE);
    let by = |column, descending| grid(&analysis, &sorted(&query, column, descending), first(9, 9));
    assert_eq!(labels(&by("age", false)), "2 4 1 3");
    assert_eq!(labels(&by("name", false)), "3 1 4 2");
    assert_eq!(labels(&by("name", true)), "2 1 4 3");
    assert_eq!(labels(&by("tags", false)), "4 3 1 2");
    assert_eq!(labels(&by("tags", true)), "1 3 4 2");
    assert_eq!(labels(&by("gone", true)), "1 2 3 4");
    let by_age = by("age", true);
    assert_eq!(by_age.cursor, Some((3, 1)));
    assert_eq!(led_to(&analysis, &by_age.rows[1].cells[1].link), "41");
}

#[test]
fn a_sort_agrees_with_grade() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..20 {
        let number = |_| format!("{} ", f64::from(rng.i32(-9..9)) / 2.0).replace('-', "¯");
        let numbers = String::from_iter((0..40).map(number));
        for (grade, descending) in [('⍋', false), ('⍒', true)] {
            let (analysis, query) = at_cursor(&format!("$0{numbers}"));
            let by_value = grid(&analysis, &sorted(&query, "", descending), first(40, 1));
            let (analysis, query) = at_cursor(&format!("{grade}{numbers}$0"));
            let graded = analysis.array_text(&query, TextFormat::Display, None);
            assert_eq!(Some(Ok(labels(&by_value))), graded);
        }
    }
}

#[test]
fn text_is_found_in_the_order_of_the_grid() {
    let (analysis, query) = at_cursor(PEOPLE);
    let find = |query: &ArrayQuery, text: &str, from, backwards| {
        let text = text.into();
        let search = CellSearch::Text {
            text,
            from,
            backwards,
        };
        let found = analysis
            .find_cell(query, &search)
            .expect("an array")
            .unwrap();
        (found.cell, found.ordinal, found.count)
    };
    assert_eq!(find(&query, "cLEO", (0, 0), false), (Some((0, 0)), 1, 2));
    assert_eq!(find(&query, "cleo", (0, 1), false), (Some((3, 0)), 2, 2));
    assert_eq!(find(&query, "cleo", (3, 1), false), (Some((0, 0)), 1, 2));
    assert_eq!(find(&query, "cleo", (0, 0), true), (Some((3, 0)), 2, 2));
    assert_eq!(find(&query, "-7.5", (0, 0), false), (Some((1, 1)), 1, 1));
    assert_eq!(find(&query, "'", (0, 0), false), (None, 0, 0));
    let by_age = sorted(&query, "age", false);
    assert_eq!(find(&by_age, "3 1", (0, 0), false), (Some((1, 2)), 1, 2));
    let marked = analysis
        .grid(&query, first(9, 9), "ada")
        .expect("an array")
        .unwrap();
    let cells = marked.rows.iter().flat_map(|row| &row.cells);
    assert_eq!(
        Vec::from_iter(cells.filter(|it| it.matches).map(|it| &it.text)),
        ["'ada'"]
    );
}

#[test]
fn a_rounded_number_is_found_by_all_its_digits_and_as_it_is_shown() {
    let (analysis, query) = at_cursor("$0(4006381333931 ⋄ 7 ⋄ 1 ¯0.123456789016)");
    let row_of = |text: &str| {
        let search = CellSearch::Text {
            text: text.into(),
            from: (0, 0),
            backwards: false,
        };
        let found = analysis.find_cell(&query, &search).expect("an array");
        found.unwrap().cell.map(|(row, _)| row)
    };
    assert_eq!(row_of("4006381333931"), Some(0));
    assert_eq!(row_of("4.006381334E12"), Some(0));
    assert_eq!(row_of("-0.123456789016"), Some(2));
    assert_eq!(row_of("4006381333932"), None);
    let rows = grid(&analysis, &query, first(9, 9)).rows;
    assert_eq!(
        Vec::from_iter(rows.iter().map(|row| row.cells[0].exact.as_deref())),
        [Some("4006381333931"), None, Some("1 ¯0.123456789016")]
    );
}

#[test]
fn an_index_is_read_as_users_type_it() {
    let go = |marked: &str, index: &str| {
        let (analysis, query) = at_cursor(marked);
        let found = analysis.find_cell(&query, &CellSearch::Index(index.into()));
        found
            .expect("an array")
            .map(|found| found.cell.expect("a cell"))
    };
    for index in ["3;2", "[3;2]", "3 2", " 3, 2"] {
        assert_eq!(go("4 4⍴0$0", index), Ok((2, 1)));
    }
    for index in ["100,000;2", "[100,000 2]", "100,000,2", "100,000, 2"] {
        assert_eq!(go("100000 2⍴0$0", index), Ok((99_999, 1)));
    }
    assert_eq!(go("⎕IO←0\n100001 2⍴0$0", "100,000"), Ok((100_000, 0)));
    assert_eq!(go("⍳1000000$0", "1,000,000"), Ok((999_999, 0)));
    assert_eq!(go("4 400⍴0$0", "3,200"), Ok((2, 199)));
    assert_eq!(
        go("⎕IO←0\n200 2⍴0$0", "100,000"),
        Err("100000 is not an index from 0 to 199".into())
    );
    assert_eq!(go("4 4⍴0$0", ";3"), Ok((0, 2)));
    assert_eq!(go("⎕IO←0\n2 3 4⍴0$0", "1;2;3"), Ok((5, 3)));
    assert_eq!(go(PEOPLE, "[3].tags"), Ok((2, 2)));
    assert_eq!(go("$0(a:1 ⋄ b:2)", "b"), Ok((1, 0)));
    assert_eq!(go("⍳4$0", "0"), Err("0 is not an index from 1 to 4".into()));
    assert_eq!(go("⍳4$0", "1;1"), Err("an index here has 1 part".into()));
    assert_eq!(go(PEOPLE, "1 size"), Err("there is no member size".into()));
}

#[track_caller]
fn check_summaries(marked: &str, expected: Expect) {
    let (analysis, query) = at_cursor(marked);
    let all = analysis
        .column_summaries(&query, first(1, 9))
        .expect("an array")
        .unwrap();
    let line = |it: &ColumnSummary| {
        let range =
            (it.statistics.as_ref()).map(|it| format!("{}…{} ~{}", it.min, it.max, it.mean));
        let odd = it.odd.as_ref().map(|it| (it.count, it.kind, &it.first));
        let (label, kind, missing, unknown) = (&it.label, it.kind, it.missing, it.unknown);
        format!("{label}: {kind:?} {range:?} missing {missing} unknown {unknown} odd {odd:?}")
    };
    expected.assert_eq(&Vec::from_iter(all.iter().map(line)).join("\n"));
}

#[test]
fn a_column_is_summed_up_and_its_odd_cells_are_named() {
    check_summaries(
        PEOPLE,
        expect![[r#"
        name: Some(Text) None missing 0 unknown 0 odd None
        age: Some(Number) Some("¯7.5…41 ~14.17") missing 0 unknown 0 odd Some((1, Some(Text), "3;age"))
        tags: Some(Array) None missing 1 unknown 0 odd None"#]],
    );
    check_summaries(
        "$0[1 'a' 1J1 1E308 ⋄ (⎕DL 2) 2 3 1E308]",
        expect![[r#"
        1: Some(Number) Some("1…1 ~1") missing 0 unknown 1 odd None
        2: None Some("2…2 ~2") missing 0 unknown 0 odd None
        3: Some(Number) None missing 0 unknown 0 odd None
        4: Some(Number) Some("1E308…1E308 ~1E308") missing 0 unknown 0 odd None"#]],
    );
    check_summaries(
        "⍳1000000$0",
        expect![[r#": Some(Number) Some("1…1000000 ~500000.5") missing 0 unknown 0 odd None"#]],
    );
}

/// A list of records so long that it is read lazily, with a name that only the last one has.
fn long_records() -> String {
    let rows = (0..6000).map(|index| format!("(id:{index} ⋄ v:{})\n", index % 7));
    format!("$0(\n{}(id:0 ⋄ late:1)\n)", String::from_iter(rows))
}

#[test]
fn a_scan_finds_the_columns_that_the_first_rows_lack() {
    let (analysis, query) = at_cursor(&long_records());
    assert_eq!(
        grid(&analysis, &query, first(9, 9)).column_labels,
        ["id", "v"]
    );
    let last_row = Area::of(6000..6001, 0..9);
    assert_eq!(grid(&analysis, &query, last_row).column_count, 3);
    let summaries = analysis
        .column_summaries(&query, first(1, 9))
        .expect("an array");
    assert_eq!(summaries.unwrap()[2].missing, 6000);
    assert_eq!(grid(&analysis, &query, first(9, 9)).column_count, 3);
}

/// A query that calls `on_report` with each percentage of progress.
fn watched(query: ArrayQuery, on_report: impl Fn(u32) + Send + Sync + 'static) -> ArrayQuery {
    ArrayQuery {
        progress: Some(Arc::new(on_report)),
        ..query
    }
}

#[test]
fn scrolling_a_sorted_grid_reads_the_rows_once() {
    let (analysis, query) = at_cursor("30000⍴3 1 2$0");
    let reports = Arc::new(Mutex::new(Vec::new()));
    let heard = reports.clone();
    let query = watched(sorted(&query, "", false), move |it| {
        heard.lock().unwrap().push(it)
    });
    assert_eq!(labels(&grid(&analysis, &query, first(2, 1))), "2 5");
    assert_eq!(
        labels(&grid(&analysis, &query, Area::of(29_999..30_000, 0..1))),
        "29998"
    );
    assert_eq!(*reports.lock().unwrap(), Vec::from_iter(0..100));

    let (edited, _) = at_cursor("30000⍴1 3 2$0");
    assert_eq!(labels(&grid(&edited, &query, first(2, 1))), "1 4");
}

#[test]
fn a_cancelled_scan_stops_and_leaves_nothing_behind() {
    let (analysis, query) = at_cursor("30000⍴3 1 2$0");
    let (query, cancelled) = (sorted(&query, "", false), analysis.cancelled.clone());
    let cancelling = watched(query.clone(), move |percentage| {
        assert!(percentage <= 10);
        cancelled.store(percentage == 10, Ordering::Relaxed);
    });
    assert!(
        analysis
            .grid(&cancelling, first(2, 1), "")
            .expect("an array")
            .is_err()
    );
    analysis.cancelled.store(false, Ordering::Relaxed);
    assert_eq!(labels(&grid(&analysis, &query, first(2, 1))), "2 5");
}

#[test]
fn past_the_limit_a_grid_scrolls_but_refuses_a_scan() {
    let (analysis, query) = at_cursor("⍳6000000$0");
    assert_eq!(grid(&analysis, &query, first(1, 1)).row_count, 6_000_000);
    let refused = analysis.grid(&sorted(&query, "", false), first(1, 1), "");
    let message = "6000000 rows are too many to sort: the limit is 5 million";
    assert_eq!(refused.expect("an array").unwrap_err(), message);
}

fn plot(marked: &str, kind: Option<PlotKind>, columns: &[&str]) -> Result<Plot, String> {
    let (analysis, query) = at_cursor(marked);
    let plot = PlotQuery {
        kind,
        columns: columns.iter().map(ToString::to_string).collect(),
        width: 10,
        height: 4,
    };
    analysis.plot(&query, &plot).expect("an array")
}

#[test]
fn a_thinned_line_keeps_its_spikes() {
    let plot = plot("(99 ¯99)@4321 4322⊢10000⍴1 2 3$0", None, &[]).unwrap();
    let Picture::Line(LinePlot { rows, series }) = &plot.picture else {
        panic!("{plot:?}")
    };
    assert!(plot.is_thinned && rows.len() <= 22);
    let points = Vec::from_iter(
        rows.iter()
            .map(|(row, _)| *row)
            .zip(series[0].values.clone()),
    );
    assert!(points.contains(&(4321, Some(99.0))) && points.contains(&(4322, Some(-99.0))));
    assert_eq!(points.last(), Some(&(10_000, Some(1.0))));
}

#[test]
fn chosen_columns_get_a_line_each_with_gaps_for_what_is_no_number() {
    let records = "$0((id:1 ⋄ n:'a' ⋄ v:5) ⋄ (id:2 ⋄ n:'b' ⋄ v:'?') ⋄ (id:3 ⋄ n:'c' ⋄ v:3))";
    let series = |columns| match plot(records, None, columns).unwrap().picture {
        Picture::Line(lines) => Vec::from_iter(lines.series.into_iter().map(|it| it.values)),
        other => panic!("{other:?}"),
    };
    assert_eq!(plot(records, None, &[]).unwrap().columns, ["id", "v"]);
    assert_eq!(series(&[]), [[Some(5.0), None, Some(3.0)]]);
    assert_eq!(series(&["v", "id"])[1], [Some(1.0), Some(2.0), Some(3.0)]);
    assert!(
        plot("$0('a' ⋄ 'bc')", None, &[])
            .unwrap_err()
            .contains("no column of numbers")
    );
}

#[test]
fn each_block_of_a_heat_map_keeps_its_least_and_greatest() {
    let plot = plot("9 25⍴⍳225$0", None, &[]).unwrap();
    let Picture::HeatMap(map) = &plot.picture else {
        panic!("{plot:?}")
    };
    assert_eq!((map.rows.len(), map.columns.len()), (3, 9));
    assert_eq!(
        [&map.rows[2], &map.columns[8]],
        [&["7", "9"], &["25", "25"]]
    );
    assert_eq!(
        [map.blocks[0], map.blocks[26]],
        [Some([1.0, 53.0]), Some([175.0, 225.0])]
    );
}

#[test]
fn copying_gives_the_whole_value_or_the_reason() {
    let copy = |marked: &str| {
        let (analysis, query) = at_cursor(marked);
        analysis
            .array_text(&query, TextFormat::Json, None)
            .expect("an array")
    };
    let large = copy(&format!("(\n{})", "7\n".repeat(40_000)));
    assert_eq!(large.map(|json| json.matches('7').count()), Ok(40_000));
    assert!(copy("(1 ⋄ ⎕DL 2)").is_err_and(|reason| reason.contains("⎕DL")));
}

#[test]
fn a_selection_is_copied_in_the_order_of_the_grid() {
    let mut copies = String::new();
    for (marked, sort, area) in [
        (PEOPLE, Some("name"), Area::of(0..4, 0..3)),
        (PEOPLE, None, Area::of(2..3, 2..3)),
        ("3 3⍴¯4+⍳9$0", None, Area::of(0..2, 1..3)),
        ("$0[1 'a' ⋄ (⎕DL 2) 'b']", None, Area::of(0..2, 1..2)),
        ("$0[1 'a' ⋄ (⎕DL 2) 'b']", None, Area::of(0..2, 0..1)),
        ("$0(5 ⋄ ⊂'true' ⋄ 7)", None, Area::of(0..2, 0..1)),
        ("$0['ab' ⋄ 'cd' ⋄ 'ef']", None, Area::of(1..3, 0..1)),
        ("$0(a:1 ⋄ b:2 ⋄ c:3)", None, Area::of(1..3, 0..1)),
    ] {
        let (analysis, query) = at_cursor(marked);
        let query = sort.map_or(query.clone(), |column| sorted(&query, column, false));
        for format in [TextFormat::Notation, TextFormat::Spreadsheet] {
            let text = analysis
                .array_text(&query, format, Some(area.into()))
                .expect("an array");
            copies += &format!("{text:?}\n");
        }
    }
    expect![[r#"
        Ok("(\n (\n  name:'=Bob'\n  age:'n/a'\n  tags:3 1 4\n )\n (\n  name:'Cleo'\n  age:41\n  tags:10 1\n )\n (\n  name:'Cleo'\n  age:9\n  tags:3 1\n )\n (\n  name:'ada'\n  age:¯7.5\n )\n)")
        Ok("name\tage\ttags\n'=Bob\tn/a\t3 1 4\nCleo\t41\t10 1\nCleo\t9\t3 1\nada\t-7.5\t\n")
        Ok("3 1 4")
        Ok("3 1 4\n")
        Ok("[\n ¯2 ¯1\n  1  2\n]")
        Ok("-2\t-1\n1\t2\n")
        Ok("[\n ('a'⋄)\n ('b'⋄)\n]")
        Ok("a\nb\n")
        Err("a cell is not known: `⎕DL` is not evaluated")
        Err("a cell is not known: `⎕DL` is not evaluated")
        Ok("(\n 5\n ⊂'true'\n)")
        Ok("5\ntrue\n")
        Ok("[\n 'cd'\n 'ef'\n]")
        Ok("cd\nef\n")
        Ok("(\n b:2\n c:3\n)")
        Ok("b\t2\nc\t3\n")
    "#]].assert_eq(&copies);
}

#[test]
fn a_late_column_is_copied_by_its_label() {
    let plain = "(a:1)\n".repeat(150);
    let (analysis, query) = at_cursor(&format!("$0(\n{plain}(p:7)\n{plain}(q:8)\n)"));
    let area = Area::of(301..302, 1..2);
    let labels = grid(&analysis, &query, area).column_labels;
    let selection = Some(SelectedCells { area, labels });
    let copied = analysis.array_text(&query, TextFormat::Notation, selection);
    assert_eq!(copied, Some(Ok("8".into())));
}

#[test]
fn an_item_among_records_is_no_member_of_any_column() {
    let (analysis, query) = at_cursor(&format!("$0(\n{}99\n⎕DL 6\n)", "(a:1 ⋄ b:2)\n".repeat(20)));
    let row = &grid(&analysis, &query, Area::of(20..21, 0..2)).rows[0];
    assert_eq!(
        Vec::from_iter(row.cells.iter().map(|cell| &cell.text)),
        ["‹99›"; 2]
    );
}

#[test]
fn a_whole_page_is_bounded_and_has_sources_only_in_its_window() {
    let (analysis, query) = at_cursor(&format!("$0{}", "12 ".repeat(30_000)));
    for _ in ["found", "cached"] {
        let page = analysis.array_page(&query, Area::of(0..1, 9000..9002), true);
        let cells = page.expect("an array").cells;
        let sources = Vec::from_iter(cells.iter().filter_map(|cell| cell.link.source.clone()));
        assert_eq!(
            (cells.len(), sources),
            (30_000, vec![27_000..27_002, 27_003..27_005])
        );
    }
    let late = String::from_iter((0..600).map(|index| format!("(n{index}:1)\n")));
    let (analysis, query) = at_cursor(&format!("$0(\n{}{late})", "(a:1)\n".repeat(16)));
    let page = analysis
        .array_page(&query, first(1, 1), true)
        .expect("an array");
    assert!(page.columns == 601 && page.cells.len() <= 100_000);
}

#[test]
fn a_long_flat_vector_has_a_grid_by_its_name_too() {
    let numbers = "12 ".repeat(30_000);
    for marked in [
        format!("v←1 $02 {numbers}"),
        format!("v←1 2 {numbers}\n$0v"),
    ] {
        let (analysis, query) = at_cursor(&marked);
        let grid = grid(&analysis, &query, first(2, 1));
        assert_eq!((grid.row_count, &*grid.heading.title), (30_002, "v"));
        assert_eq!(led_to(&analysis, &grid.rows[1].cells[0].link), "2");
    }
}
