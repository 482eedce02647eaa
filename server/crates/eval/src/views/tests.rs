use aplan_array::{Value, View, count};
use aplan_grammar::{FileKind, Source, Tree};
use fastrand::Rng;

use super::Viewer;
use crate::{Budget, LARGE, System, constant};

fn viewed(tree: &Tree) -> (View, usize) {
    let viewer = Viewer::new(tree, 0..0, System::default(), None, Default::default());
    let view = viewer.view(tree.root().entry(0).expect("a literal").parts());
    (view, viewer.items_evaluated())
}

fn expression(rng: &mut Rng, depth: u32) -> String {
    let atoms = [
        "1",
        "2 3",
        "¯4 5.5 6",
        "1.0 2E0",
        "3000000000",
        "1J2 3",
        "'a'",
        "'bc'",
        "''",
        "⍬",
        "1 'x'",
        "⊂'ab'",
        "2 2⍴7",
        "0 3⍴''",
    ];
    if depth == 0 || rng.bool() {
        return atoms[rng.usize(..atoms.len())].into();
    }
    let items: String = (0..rng.usize(1..4))
        .map(|_| expression(rng, depth - 1) + "⋄")
        .collect();
    if rng.bool() {
        format!("({items})")
    } else {
        format!("[{items}]")
    }
}

#[track_caller]
fn assert_same(view: &View, value: &Value, source: &str) {
    assert_eq!(
        (view.shape(), view.traits()),
        (value.shape(), Some(value.traits())),
        "{source}"
    );
    match view {
        View::Known(known) if known.is_number() => {
            assert_eq!(known.as_complex(), value.as_complex(), "{source}")
        }
        View::Known(known) => assert_eq!(known, value, "{source}"),
        _ => (0..count(value.shape()))
            .for_each(|index| assert_same(&view.item(index), &value.item(index), source)),
    }
}

#[test]
fn a_lazy_view_equals_the_value_built_whole() {
    let mut rng = Rng::with_seed(5);
    for (opener, closer) in [('(', ')'), ('[', ']')].into_iter().cycle().take(300) {
        let items: String = (0..rng.usize(1..4))
            .map(|_| expression(&mut rng, 2) + "\n")
            .collect();
        let tree = Tree::parse(
            &format!("{opener}{items}{}{closer}", " ".repeat(LARGE)),
            FileKind::Array,
        );
        let parts = tree.root().entry(0).expect("a literal").parts();
        let whole = constant(
            parts,
            &tree.reader(),
            System::default(),
            &mut Budget::for_command(),
        );
        assert_same(&viewed(&tree).0, &whole.outcome.expect("a value"), &items);
    }
}

#[test]
fn a_repeated_member_of_a_large_namespace_keeps_its_place_and_its_last_value() {
    let members: String = (0..9000)
        .map(|index| format!("m{index}:{index}\n"))
        .collect();
    let (view, _) = viewed(&Tree::parse(
        &format!("(m0:5\nm0:6\n{members}m1:¯1\nlast:0)"),
        FileKind::Array,
    ));
    let member = |index| match view.member(index) {
        Some((name, View::Known(value))) => Some((name.to_string(), value)),
        _ => None,
    };
    assert_eq!(view.member_count(), Some(9001));
    assert_eq!(member(0), Some(("m0".into(), Value::from(0))));
    assert_eq!(member(2), Some(("m2".into(), Value::from(2))));
    assert_eq!(member(9001), None);
    assert_eq!(member(1), Some(("m1".into(), Value::from(-1))));
    assert_eq!(member(9000), Some(("last".into(), Value::from(0))));
}

#[test]
fn after_an_edit_only_the_rows_near_it_are_evaluated() {
    let source = Source::new(
        &format!("[\n{}]", "1.5 2.5 3.5\n".repeat(20_000)),
        FileKind::Array,
    );
    assert_eq!(viewed(&source.finished_tree()).1, 20_000);
    let (view, evaluated) = viewed(&source.edited(120_002..120_002, "0 ").finished_tree());
    assert_eq!(view.shape(), [20_000, 4]);
    assert!(evaluated < 100, "{evaluated}");
}

#[test]
fn what_is_kept_follows_a_change_of_system_variables() {
    let tree = Tree::parse(&format!("[\n{}]", "⍳3\n".repeat(20_000)), FileKind::Array);
    let evaluated = |io| {
        let system = System {
            io,
            ..System::default()
        };
        let viewer = Viewer::new(&tree, 0..0, system, None, Default::default());
        viewer.view(tree.root().entry(0).expect("a literal").parts());
        viewer.items_evaluated()
    };
    assert_eq!([1, 0, 0, 1].map(evaluated), [20_000, 20_000, 0, 0]);
}

#[test]
fn a_large_expression_with_a_syntax_error_is_not_evaluated() {
    let text = format!("[\n{}", "1 2\n".repeat(LARGE));
    let (view, evaluated) = viewed(&Tree::parse(&text, FileKind::Array));
    assert!(matches!(view, View::Unknown(_)) && evaluated == 0);
}

#[test]
fn reading_down_the_columns_evaluates_each_row_once() {
    let row = format!("{}\n", "1 ".repeat(LARGE / 8));
    let tree = Tree::parse(&format!("[{}]", row.repeat(5)), FileKind::Array);
    let viewer = Viewer::new(&tree, 0..0, System::default(), None, Default::default());
    let view = viewer.view(tree.root().entry(0).expect("a literal").parts());
    let summarised = viewer.items_evaluated();
    for (column, row) in (0..9).flat_map(|column| (0..5).map(move |row| (column, row))) {
        view.item(row * LARGE / 8 + column);
    }
    assert_eq!(viewer.items_evaluated() - summarised, 5);
}
