//! What holds of every value.

use aplan_array::{Value, View};
use aplan_display::{Area, Style, Window, display, format, one_line, page, visible, width, window};
use fastrand::Rng;

use crate::build::{array, styled};
use crate::random::Values;

fn values(seed: u64, namespaces: bool) -> impl Iterator<Item = Value> {
    let mut values = Values {
        rng: Rng::with_seed(seed),
        decimals: false,
        namespaces,
    };
    (0..250).map(move |round| values.value(round % 3))
}

#[test]
fn boxed_output_is_rectangular() {
    for value in values(1, true) {
        let boxed = array(&[2], &[value, array(&[1], &[0])]);
        for style in [Style::Min, Style::Mid, Style::Max, Style::Disp, Style::J] {
            let lines = display(&boxed, &styled(style)).unwrap();
            let all = lines.join("\n");
            for line in &lines {
                assert_eq!(width(line), width(&lines[0]), "{all}");
                assert!(line.starts_with(['┌', '│', '└']), "{all}");
                assert!(line.ends_with(['┐', '│', '┘']), "{all}");
                assert_eq!(visible(line), *line);
            }
        }
    }
}

#[test]
fn a_window_with_just_enough_room_is_the_display() {
    for value in values(2, false) {
        for style in Style::ALL {
            let lines = display(&value, &styled(style)).unwrap();
            let widest = lines.iter().map(|line| width(line)).max();
            let room = Window {
                height: lines.len(),
                width: widest.unwrap_or(1000),
                focus: vec![1],
            };
            let excerpt = window(&value.clone().into(), &styled(style), &room);
            assert_eq!(
                (excerpt.lines, excerpt.complete),
                (lines, true),
                "{style:?} {value:?}"
            );
        }
    }
}

#[test]
fn a_window_keeps_to_its_room_and_owns_up_to_what_is_missing() {
    let mut rng = Rng::with_seed(3);
    for value in values(3, true) {
        for style in Style::ALL {
            let focus = (0..rng.usize(..4)).map(|_| rng.usize(..6)).collect();
            let room = Window {
                height: rng.usize(1..25),
                width: rng.usize(1..70),
                focus,
            };
            let excerpt = window(&value.clone().into(), &styled(style), &room);
            let all = excerpt.lines.join("\n");
            assert!(excerpt.lines.len() <= room.height, "{room:?}\n{all}");
            for line in &excerpt.lines {
                assert!(width(line) <= room.width, "{room:?}\n{all}");
                assert_eq!(visible(line), *line);
            }
            assert_eq!(
                excerpt.complete,
                !all.contains('…'),
                "{style:?} {room:?}\n{all}"
            );
            assert_eq!(all.matches('┐').count(), all.matches('┘').count(), "{all}");
        }
    }
}

#[test]
fn a_window_shows_its_focus_among_its_true_neighbours() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..100 {
        let (rows, columns) = (rng.usize(1..60), rng.usize(2..40));
        let cell = |index: usize| Value::text(&format!("<{index}>"));
        let value = array(
            &[rows, columns],
            &(0..rows * columns).map(cell).collect::<Vec<_>>(),
        );
        let focus = rng.usize(..rows * columns);
        let room = Window {
            height: rng.usize(10..30),
            width: rng.usize(30..90),
            focus: vec![focus],
        };
        for style in Style::ALL {
            let lines = window(&value.clone().into(), &styled(style), &room).lines;
            let indices = |line: &String| {
                line.split(['<', '>'])
                    .skip(1)
                    .step_by(2)
                    .map(|index| index.parse().unwrap())
                    .collect()
            };
            let shown: Vec<Vec<usize>> = lines
                .iter()
                .map(indices)
                .filter(|row: &Vec<_>| !row.is_empty())
                .collect();
            let rectangle = |row| {
                (0..shown[0].len())
                    .map(|column| shown[0][0] + row * columns + column)
                    .collect()
            };
            assert_eq!(
                shown,
                (0..shown.len()).map(rectangle).collect::<Vec<Vec<_>>>()
            );
            assert!(shown.concat().contains(&focus), "{}", lines.join("\n"));
        }
    }
}

#[test]
fn a_page_locates_every_cell_of_its_area() {
    let mut rng = Rng::with_seed(5);
    for value in values(5, true).filter(|value| !value.is_simple_scalar() && !value.is_empty()) {
        // A table has a cell for each line of text and each member of a record, not for each item.
        for style in Style::ALL
            .into_iter()
            .filter(|style| *style != Style::Table)
        {
            let area = Area {
                row: rng.usize(..3),
                column: rng.usize(..3),
                rows: 3,
                columns: 3,
            };
            let page = page(&value.clone().into(), &styled(style), area);
            assert_eq!(page.rows * page.columns, value.len());
            for cell in &page.cells {
                assert!(page.lines[cell.line].get(cell.bytes.clone()).is_some());
                let (row, column) = (cell.index / page.columns, cell.index % page.columns);
                assert!((page.area.row..page.area.row + page.area.rows).contains(&row));
                assert!((page.area.column..page.area.column + page.area.columns).contains(&column));
                if let (Some(int), true) = (
                    value.item(cell.index).as_int(),
                    value.storage() == aplan_array::Storage::Int,
                ) {
                    let text = page.lines[cell.line][cell.bytes.clone()]
                        .trim()
                        .replace(['¯', '_'], "-");
                    assert_eq!(text, int.to_string());
                }
            }
            if value.is_simple() && !value.traits().kinds.namespaces {
                assert_eq!(page.cells.len(), page.area.rows * page.area.columns);
            }
        }
    }
}

#[test]
fn the_result_of_format_displays_as_its_argument_does() {
    let is_plain_text = |lines: &[String]| {
        lines
            .concat()
            .chars()
            .all(|char| char.is_ascii() || char == '¯')
    };
    let mut compared = 0;
    for value in values(6, true) {
        let formatted = format(&value, 10).unwrap();
        let lines = display(&formatted, &styled(Style::Plain)).unwrap();
        if is_plain_text(&lines)
            && !formatted
                .items()
                .any(|char| matches!(char, Value::Char('\n' | '\r')))
        {
            assert_eq!(
                lines,
                display(&value, &styled(Style::Plain)).unwrap(),
                "{value:?}"
            );
            compared += 1;
        }
    }
    assert!(compared > 50);
}

#[test]
fn a_cut_line_is_the_start_of_the_whole_line() {
    for (value, room) in values(7, true).zip((1..40).cycle()) {
        let view = View::from(value);
        let (whole, cut) = (one_line(&view, 10, usize::MAX), one_line(&view, 10, room));
        assert!(whole.complete && width(&cut.text) <= room);
        assert_eq!(cut.complete, width(&whole.text) <= room, "{}", whole.text);
        assert!(
            whole.text.starts_with(cut.text.trim_end_matches('…')),
            "{}\n{}",
            whole.text,
            cut.text
        );
    }
}
