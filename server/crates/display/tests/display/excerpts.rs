//! Windows and pages.

use std::sync::atomic::Ordering;

use aplan_array::{Value, View};
use aplan_display::{Area, Style, Window, page, window};
use expect_test::{Expect, expect};

use crate::build::{array, iota, lazy, listed, namespace, styled, text, vast, vector};

fn check(
    view: impl Into<View>,
    styles: &[Style],
    [height, width]: [usize; 2],
    focus: &[usize],
    expected: Expect,
) {
    let (view, room) = (
        view.into(),
        Window {
            height,
            width,
            focus: focus.into(),
        },
    );
    let shown = |style: &Style| window(&view, &styled(*style), &room).lines.join("\n");
    expected.assert_eq(&listed(styles.iter().map(shown)));
}

fn record(index: usize) -> View {
    match index % 3 {
        0 => Value::from(index / 3).into(),
        1 => text("name").into(),
        _ => iota(&[2]).into(),
    }
}

#[test]
fn the_manual_shows_a_true_window() {
    let room = Window {
        height: 8,
        width: 40,
        focus: vec![5050],
    };
    let lines = window(&iota(&[100, 100]).into(), &styled(Style::Min), &room).lines;
    let manual = include_str!("../../../../../docs/display.md").replace('\r', "");
    assert!(manual.contains(&format!("```text\n{}\n```", lines.join("\n"))));
}

#[test]
fn a_matrix_is_cut_around_its_focus() {
    check(
        iota(&[100, 100]),
        &[Style::Min, Style::Max, Style::Notation],
        [8, 40],
        &[5050],
        expect![[r#"
            …    …    …    …    …    …    …    … …
            … 4848 4849 4850 4851 4852 4853 4854 …
            … 4948 4949 4950 4951 4952 4953 4954 …
            … 5048 5049 5050 5051 5052 5053 5054 …
            … 5148 5149 5150 5151 5152 5153 5154 …
            … 5248 5249 5250 5251 5252 5253 5254 …
            …    …    …    …    …    …    …    … …
            … 95 more rows, 93 more columns
            --
            ┌→────────────────────────────────┐
            ↓…    …    …    …    …    …    … …│
            │… 4949 4950 4951 4952 4953 4954 …│
            │… 5049 5050 5051 5052 5053 5054 …│
            │… 5149 5150 5151 5152 5153 5154 …│
            │…    …    …    …    …    …    … …│
            └~────────────────────────────────┘
            … 97 more rows, 94 more columns
            --
            [
             …    …    …    …    …    …    …    … …
             … 4948 4949 4950 4951 4952 4953 4954 …
             … 5048 5049 5050 5051 5052 5053 5054 …
             … 5148 5149 5150 5151 5152 5153 5154 …
             …    …    …    …    …    …    …    … …
            ]
            … 97 more rows, 93 more columns
        "#]],
    );
}

#[test]
fn a_lazy_matrix_is_read_only_near_the_focus() {
    let rows = lazy(
        &[1_000_000, 3],
        Some(vector(&[1.into(), text("a")]).traits()),
        record,
    );
    let styles = [Style::Plain, Style::Mid, Style::Max, Style::Notation];
    check(
        View::Array(rows.clone()),
        &styles,
        [14, 40],
        &[1_500_001],
        expect![[r#"
                 …  …     …
            499995  name  1 2
            499996  name  1 2
            499997  name  1 2
            499998  name  1 2
            499999  name  1 2
            500000  name  1 2
            500001  name  1 2
            500002  name  1 2
            500003  name  1 2
            500004  name  1 2
            500005  name  1 2
                 …  …     …
            … 999989 more rows
            --
            ┌→─────┬────┬───┐
            ↓…     │…   │…  │
            ├──────┼────┼───┤
            │499999│name│1 2│
            ├~─────┼───→┼~─→┤
            │500000│name│1 2│
            ├~─────┼───→┼~─→┤
            │500001│name│1 2│
            ├~─────┼───→┼~─→┤
            │500002│name│1 2│
            ├~─────┼───→┼~─→┤
            │…     │…   │…  │
            └──────┴────┴───┘
            … 999996 more rows
            --
            ┌→────────────────────┐
            ↓ …      …      …     │
            │        ┌→───┐ ┌→──┐ │
            │ 499999 │name│ │1 2│ │
            │        └────┘ └~──┘ │
            │        ┌→───┐ ┌→──┐ │
            │ 500000 │name│ │1 2│ │
            │        └────┘ └~──┘ │
            │        ┌→───┐ ┌→──┐ │
            │ 500001 │name│ │1 2│ │
            │        └────┘ └~──┘ │
            │ …      …      …     │
            └∊────────────────────┘
            … 999997 more rows
            --
            [
             …
             (
              500000
              'name'
              1 2
             )
             (
              500001
              …
             )
             …
            ]
            … 999998 more rows, 2 inner items
        "#]],
    );
    assert!(rows.reads.load(Ordering::Relaxed) < 500);
}

#[test]
fn an_item_is_cut_inside_its_box() {
    let value = vector(&[text("tall"), iota(&[50, 2])]);
    check(
        value,
        &[Style::Min, Style::Notation],
        [9, 30],
        &[1, 50],
        expect![[r#"
            ┌────┬─────┐
            │tall│ …  …│
            │    │49 50│
            │    │51 52│
            │    │53 54│
            │    │55 56│
            │    │ …  …│
            └────┴─────┘
            … 92 inner items
            --
            (
             'tall'
             [
               …  …
              51 52
               …  …
             ]
            )
            … 98 inner items
        "#]],
    );
}

#[test]
fn a_long_nested_vector_is_listed_downwards() {
    check(
        array(&[40], &[text("alpha"), iota(&[30])]),
        &[Style::Min],
        [10, 60],
        &[],
        expect![[r#"
            ┌───────────────────────────────────────────────────────┐
            │alpha                                                  │
            ├───────────────────────────────────────────────────────┤
            │1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20 21 …│
            ├───────────────────────────────────────────────────────┤
            │alpha                                                  │
            ├───────────────────────────────────────────────────────┤
            │…                                                      │
            └───────────────────────────────────────────────────────┘
            … 37 more items, 9 inner items (listed downwards)
        "#]],
    );
}

#[test]
fn text_is_cut_by_lines() {
    let value = text(&format!(
        "short\n{}\n{}",
        "漢字".repeat(30),
        "line\n".repeat(50)
    ));
    check(
        value,
        &[Style::Plain, Style::Max],
        [6, 30],
        &[],
        expect![[r#"
            short
            漢字漢字漢字漢字漢字漢字漢字…
            line
            line
            line…
            … 282 more characters
            --
            ┌→──────────────────────────┐
            │short                      │
            │漢字漢字漢字漢字漢字漢字漢…│
            │line…                      │
            └───────────────────────────┘
            … 293 more characters
        "#]],
    );
    check(
        array(&[30, 50], &['a', 'b', 'c']),
        &[Style::Plain],
        [5, 40],
        &[],
        expect![[r#"
            abcabcabcabcabcabcabcabcabcabcabcabcabc…
            cabcabcabcabcabcabcabcabcabcabcabcabcab…
            bcabcabcabcabcabcabcabcabcabcabcabcabca…
            …
            … 27 more rows, 11 more columns
        "#]],
    );
}

#[test]
fn a_namespace_lists_its_members() {
    let user = namespace(&[("name", text("root")), ("id", 0.into())]);
    let value = namespace(&[
        ("port", 80.into()),
        ("grid", iota(&[2, 2])),
        ("users", array(&[2], &[user])),
        ("log", iota(&[500])),
    ]);
    check(
        value.clone(),
        &[Style::Min, Style::Max, Style::Notation],
        [20, 50],
        &[],
        expect![[r#"
            port:  80
            grid:  1 2
                   3 4
            users: ┌────────────┬────────────┐
                   │name: 'root'│name: 'root'│
                   │id:   0     │id:   0     │
                   └────────────┴────────────┘
            log:   1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 …
            … 484 inner items
            --
            port:  80
            grid:  ┌→──┐
                   ↓1 2│
                   │3 4│
                   └~──┘
            users: ┌→──────────────────────────────┐
                   │ ┌────────────┐ ┌────────────┐ │
                   │ │name: 'root'│ │name: 'root'│ │
                   │ │id:   0     │ │id:   0     │ │
                   │ └#───────────┘ └#───────────┘ │
                   └#──────────────────────────────┘
            log:   ┌→───────────────────────────────────────┐
                   │1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 …│
                   └~───────────────────────────────────────┘
            … 484 inner items
            --
            (
             port:80
             grid:[
              1 2
              3 4
             ]
             users:(
              (name:'root' ⋄ id:0)
              (name:'root' ⋄ id:0)
             )
             log:1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18…
            )
            … 483 inner items
        "#]],
    );
    check(
        value,
        &[Style::Min],
        [4, 50],
        &[3, 250],
        expect![[r#"
        …
        users: …
        log:   … 247 248 249 250 251 252 253 254 255 …
        … 2 more members, 493 inner items
    "#]],
    );
}

#[test]
fn unknown_items_show_their_labels() {
    let simple = |index| {
        if index == 1 {
            View::Unknown(aplan_array::Unknown::new("⎕TS", ""))
        } else {
            Value::from(index).into()
        }
    };
    let nested = |index| {
        if index == 0 {
            View::Unknown(aplan_array::Unknown::new("x\n", ""))
        } else {
            record(index)
        }
    };
    let styles = [Style::Min, Style::Max, Style::Notation];
    check(
        View::Array(lazy(&[2, 2], None, simple)),
        &styles,
        [9, 40],
        &[],
        expect![[r#"
            0 ‹⎕TS›
            2     3
            --
            ┌→──────┐
            ↓0 ‹⎕TS›│
            │2     3│
            └?──────┘
            --
            [
             0 ‹⎕TS›
             2 3
            ]
        "#]],
    );
    check(
        View::Array(lazy(&[3], None, nested)),
        &styles,
        [9, 40],
        &[],
        expect![[r#"
            ┌────┬────┬───┐
            │‹x␊›│name│1 2│
            └────┴────┴───┘
            --
            ┌→──────────────────┐
            │      ┌→───┐ ┌→──┐ │
            │ ‹x␊› │name│ │1 2│ │
            │      └────┘ └~──┘ │
            └?──────────────────┘
            --
            (
             ‹x␊›
             'name'
             1 2
            )
        "#]],
    );
}

#[test]
fn outer_levels_give_way_to_a_deep_focus() {
    check(
        vast(),
        &[Style::Min],
        [9, 40],
        &[1; 200],
        expect![[r#"
        ┌─────────┬─────────┐
        │┌───┬───┐│┌───┬───┐│
        ││1 1│1 1│││1 1│1 1││
        │└───┴───┘│└───┴───┘│
        └─────────┴─────────┘
        … 197 outer levels
    "#]],
    );
}

#[test]
fn vast_values_are_shown_in_part() {
    let chain = (0..5000).fold(Value::from(1), |next, _| namespace(&[("next", next)]));
    let doubling = (0..200).fold(Value::from(1), |half, _| {
        namespace(&[("a", half.clone()), ("b", half)])
    });
    for value in [
        vast(),
        Value::empty(&[0], &vast()),
        Value::empty(&[1 << 40, 0], &text("a")),
        chain,
        doubling,
    ] {
        for style in Style::ALL {
            let room = Window {
                height: 20,
                width: 80,
                focus: vec![0; 300],
            };
            assert!(
                window(&value.clone().into(), &styled(style), &room)
                    .lines
                    .len()
                    <= 20
            );
            let area = Area {
                row: 0,
                column: 0,
                rows: 50,
                columns: 30,
            };
            assert!(
                page(&value.clone().into(), &styled(style), area)
                    .lines
                    .len()
                    < 100
            );
        }
    }
}

/// Shows the size, the area and the lines, with each cell's index in place of its text.
fn check_page(view: impl Into<View>, style: Style, [row, column]: [usize; 2], expected: Expect) {
    let page = page(
        &view.into(),
        &styled(style),
        Area {
            row,
            column,
            rows: 2,
            columns: 2,
        },
    );
    let cell = |cell: &aplan_display::Cell| {
        format!(
            "{}={}",
            cell.index,
            &page.lines[cell.line][cell.bytes.clone()]
        )
    };
    let cells: Vec<String> = page.cells.iter().map(cell).collect();
    let Area {
        row,
        column,
        rows,
        columns,
    } = page.area;
    let size = format!(
        "{rows}×{columns} at {row},{column} of {}×{}",
        page.rows, page.columns
    );
    expected.assert_eq(&format!(
        "{size}\n{}\n{}\n",
        page.lines.join("\n"),
        cells.join(", ")
    ));
}

#[test]
fn pages() {
    let rows = View::Array(lazy(&[1_000_000, 3], None, record));
    check_page(
        rows.clone(),
        Style::Min,
        [999_998, 0],
        expect![[r#"
        2×2 at 999998,0 of 1000000×3
        ┌──────┬────┐
        │999998│name│
        ├──────┼────┤
        │999999│name│
        └──────┴────┘
        2999994=999998, 2999995=name, 2999997=999999, 2999998=name
    "#]],
    );
    check_page(
        rows,
        Style::Notation,
        [0, 1],
        expect![[r#"
        2×2 at 0,1 of 1000000×3
        [
         'name' (1 2)
         'name' (1 2)
        ]
        1='name', 2=(1 2), 4='name', 5=(1 2)
    "#]],
    );
    check_page(
        iota(&[2, 2, 3]),
        Style::Max,
        [1, 9],
        expect![[r#"
        2×1 at 1,2 of 4×3
        ┌┌→┐
        ↓↓6│
        ││ │
        ││9│
        └└~┘
        5=6, 8=9
    "#]],
    );
    check_page(
        array(&[99], &[text("é")]),
        Style::Min,
        [50, 0],
        expect![[r#"
            2×1 at 50,0 of 99×1
            ┌─┐
            │é│
            ├─┤
            │é│
            └─┘
            50=é, 51=é
        "#]],
    );
    check_page(
        namespace(&[("a", 1.into()), ("bc", iota(&[2, 1]))]),
        Style::Min,
        [0, 0],
        expect![[r#"
            2×1 at 0,0 of 2×1
            a:  1
            bc: 1
                2
            0=a:, 0=1, 1=bc:, 1=1, 1=2
        "#]],
    );
}
