//! The `table` style.

use aplan_array::{Traits, Value, View};
use aplan_display::{Area, Options, Style, Window, display, page, window};
use expect_test::expect;

use crate::build::{array, iota, lazy, listed, namespace, styled, text, vector};

fn people() -> Value {
    vector(&[
        namespace(&[("name", text("Ada")), ("score", 9.25.into())]),
        namespace(&[("score", (-120).into()), ("tags", iota(&[3]))]),
        namespace(&[("name", text("")), ("score", text("n/a"))]),
    ])
}

fn excerpt(view: &View, height: usize, width: usize, focus: &[usize]) -> String {
    let focus = focus.into();
    let room = Window {
        height,
        width,
        focus,
    };
    window(view, &styled(Style::Table), &room).lines.join("\n")
}

#[test]
fn each_form_has_its_labels() {
    let from_zero = Options {
        index_origin: 0,
        ..styled(Style::Table)
    };
    let tables = [
        people(),
        iota(&[2, 3]),
        iota(&[2, 1, 2, 2]),
        array(&[2, 2], &['a', '\n', 'c', 'd']),
        vector(&[text("one"), iota(&[2, 2])]),
        namespace(&[("a", 1.into()), ("long", people())]),
        text("no rows"),
        namespace(&[]),
    ];
    let shown = tables.map(|value| display(&value, &from_zero).unwrap().join("\n"));
    expect![[r#"
          │ name   score  tags
        ──┼────────────────────
        0 │ 'Ada'  9.25   —
        1 │ —      ¯120   1 2 3
        2 │ ''     'n/a'  —
        --
          │ 0  1  2
        ──┼────────
        0 │ 1  2  3
        1 │ 4  5  6
        --
          │ 0  1
        ──┼─────
        [0;0;;]
        0 │ 1  2
        1 │ 3  4
        [1;0;;]
        0 │ 5  6
        1 │ 7  8
        --
        0 │ 'a',(⎕UCS 10)
        1 │ 'cd'
        --
        0 │ 'one'
        1 │ [1 2 ⋄ 3 4]
        --
        a    │ 1
        long │ (name:'Ada' ⋄ score:9.25) (score:¯120 ⋄ tags:1 2 3) (name:'' ⋄ score:'n/a')
        --
        no rows
        --
        ()
    "#]]
    .assert_eq(&listed(shown));
}

#[test]
fn a_window_keeps_the_heading_and_shows_the_focus() {
    let long = vector(&[namespace(&[
        ("id", 1.into()),
        ("about", text(&"word ".repeat(30))),
    ])]);
    let windows = [
        excerpt(&iota(&[500, 40]).into(), 6, 40, &[399 * 40 + 20]),
        excerpt(&iota(&[3, 3, 2]).into(), 8, 40, &[6]),
        excerpt(&people().into(), 9, 16, &[1, 1]),
        excerpt(&long.into(), 9, 40, &[]),
    ];
    expect![[r#"
            │    19     20     21     22     23
        ────┼──────────────────────────────────
        399 │ 15939  15940  15941  15942  15943
        400 │ 15979  15980  15981  15982  15983
        401 │ 16019  16020  16021  16022  16023
        … 497 more rows, 35 more columns
        --
          │ 1   2
        ──┼──────
        [1;;]
        3 │ 5   6
        [2;;]
        1 │ 7   8
        2 │ 9  10
        … 6 more rows
        --
          │ score  tags
        ──┼─────────────
        1 │ 9.25   —
        2 │ ¯120   1 2 3
        3 │ 'n/a'  —
        … 1 more column
        --
          │ id  about
        ──┼─────────────────────────────────────
        1 │  1  'word word word word word word …
    "#]]
    .assert_eq(&listed(windows));
}

#[test]
fn a_window_of_a_million_records_reads_a_few() {
    let record = |index: usize| namespace(&[("id", index.into())]).into();
    let records = lazy(&[1_000_000], Some(Traits::NAMESPACE.as_item()), record);
    let shown = excerpt(&View::Array(records.clone()), 12, 80, &[765_432, 0]);
    assert!(shown.contains("765433 │ 765432"), "{shown}");
    assert!(records.reads.load(std::sync::atomic::Ordering::Relaxed) < 50);
}

#[test]
fn a_page_of_records_locates_each_member() {
    let page = page(
        &people().into(),
        &styled(Style::Table),
        Area::of(1..3, 1..3),
    );
    let cell = |cell: &aplan_display::Cell| {
        let text = page.lines[cell.line][cell.bytes.clone()].trim();
        (text, cell.index, cell.member)
    };
    let expected = [
        ("¯120", 1, Some(0)),
        ("1 2 3", 1, Some(1)),
        ("'n/a'", 2, Some(1)),
        ("—", 2, None),
    ];
    assert_eq!(Vec::from_iter(page.cells.iter().map(cell)), expected);
    assert_eq!((page.rows, page.columns, page.heading), (3, 3, 2));
}
