//! Every incremental parse equals a parse from scratch.

use fastrand::Rng;

use crate::{Contents, FileKind, MAX_NESTING, Slice, Source, Tree};

const SAMPLES: [&str; 3] = [
    "cfg←(\r\n name:'it''s' ⍝ a (note\r\n size:[1 2 ⋄ 3 4]\r\n f:{⍵:1 ⋄ x[1;2]}\r\n)\r\n]box on\r\n",
    "\u{FEFF}:Namespace N\n:Section it's (\n∇ r←f\n l:r←(1 ⋄ (2 3\n  4))\n∇\n# it's\n)off\n",
    "[[1 ¯2.5E3⋄3J4]⋄[\"a)\" ◊ 'é🙂']\u{85}(a:1⋄b:(⋄))\r[⋄1]]",
];

const PIECES: [&str; 30] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "'",
    "\"",
    "⍝",
    "⋄",
    "\n",
    "\r",
    "\r\n",
    ":",
    ";",
    " ",
    "1",
    ".",
    "a",
    "∇",
    "←",
    "#",
    "()",
    "(a:1)",
    "[1⋄2]",
    "\n:Section",
    "\n)x",
    "\u{FEFF}",
    "\u{85}",
    "⎕",
];

fn assert_same_as_fresh(source: &Source, story: &dyn Fn() -> String) {
    let (tree, text) = (source.finished_tree(), source.text().to_string());
    let fresh = Tree::parse(&text, source.kind());
    assert_eq!(
        format!("{tree:?}"),
        format!("{fresh:?}"),
        "{} to {text:?}",
        story()
    );
    let errors_and_warnings = |tree: &Tree| tree.errors_and_warnings(50, &Default::default());
    assert_eq!(
        errors_and_warnings(&tree),
        errors_and_warnings(&fresh),
        "{text:?}"
    );
    assert_eq!(tree.root().span(), 0..text.len(), "{text:?}");
}

/// Undoes most edits, so that the text stays near one that balances.
fn edit_at_random(text: &str, kind: FileKind, rng: &mut Rng, reach: usize) {
    let mut source = Source::new(text, kind);
    source.finished_tree();
    for _ in 0..20 {
        let before = source.text().to_string();
        let start = before.floor_char_boundary(rng.usize(..=before.len()));
        let end = before.floor_char_boundary(start + rng.usize(..reach) * rng.usize(..2));
        let piece = PIECES[rng.usize(..PIECES.len())].repeat(rng.usize(..3).min(1));
        let mut edits = vec![(start..end, piece.as_str())];
        edits.extend((rng.u8(..4) > 0).then(|| (start..start + piece.len(), &before[start..end])));
        for (span, replacement) in edits {
            source = source.edited(span, replacement);
            if rng.u8(..4) > 0 {
                assert_same_as_fresh(&source, &|| format!("from {before:?}"));
            }
        }
    }
}

#[test]
fn edits_of_small_texts() {
    let mut rng = Rng::with_seed(3);
    for sample in SAMPLES.into_iter().cycle().take(450) {
        let kind = [FileKind::Statements, FileKind::Array][rng.usize(..2)];
        edit_at_random(sample, kind, &mut rng, 8);
    }
}

#[test]
fn edits_of_small_texts_with_slips() {
    let mut rng = Rng::with_seed(4);
    for sample in SAMPLES.into_iter().cycle().take(240) {
        let mut text = format!("{sample}\n");
        for _ in 0..rng.usize(1..3) {
            let at = text.floor_char_boundary(rng.usize(..text.len()));
            text.insert_str(at, PIECES[rng.usize(..7)]);
        }
        let kind = [FileKind::Statements, FileKind::Array][rng.usize(..2)];
        edit_at_random(&text, kind, &mut rng, 4);
    }
}

#[test]
fn edits_among_functions_and_control_structures() {
    let mut rng = Rng::with_seed(8);
    let lines = [
        "∇ r←F x;a\n :If x\n  r←⍵+\n :EndIf\n∇\n",
        "∇ G\n :For i :In x ⋄ :Leave ⋄ :End\n∇\n",
        "f←{⍺⍺ ⍵:1.2.3\n ⍵}\n",
        "∇ H\n",
        "∇\n",
        " :If a\n",
        " :Else ⋄ ",
        " :EndIf\n",
        ";b\n",
        ":Namespace N\n",
        ":EndNamespace\n",
    ];
    for _ in 0..60 {
        let text: String = (0..14).map(|_| lines[rng.usize(..lines.len())]).collect();
        let kind = [FileKind::Script, FileKind::Function][rng.usize(..2)];
        edit_at_random(&text, kind, &mut rng, 12);
    }
}

#[test]
fn edits_across_the_chunks_of_a_long_literal() {
    let mut rng = Rng::with_seed(4);
    let text = format!("[\n{}]", "1 2\n".repeat(300));
    for reach in [4, 100, 1000] {
        edit_at_random(&text, FileKind::Array, &mut rng, reach);
    }
}

#[test]
fn slips_among_the_chunks_of_long_literals() {
    let mut rng = Rng::with_seed(5);
    let rows = [
        "(a:1 ⋄ b:'x') ⍝ (\r",
        "[1 ⋄ 2] ⋄ ",
        "{⍵\r\n}\n",
        ":Section\n",
    ];
    for ending in [")", "", "]))"].into_iter().cycle().take(6) {
        let mut long = |indent: &str| -> String {
            let row = |_| format!("{indent}{}", rows[rng.usize(..rows.len())]);
            (0..110).map(row).collect()
        };
        let text = format!("{}x←(\n{}[\n{}]\n{ending}", long(""), long(" "), long(""));
        let kind = [FileKind::Statements, FileKind::Array][rng.usize(..2)];
        edit_at_random(&text, kind, &mut rng, 8);
    }
}

#[test]
fn a_slip_can_push_an_untouched_row_past_the_nesting_limit() {
    let deep = format!(
        "{}{}\n",
        "(".repeat(MAX_NESTING - 1),
        ")".repeat(MAX_NESTING - 1)
    );
    let text = format!("(\n{0} {deep}{0})", " 1\n".repeat(40));
    let source = Source::new(&text, FileKind::Array);
    assert_eq!(source.finished_tree().errors(9), []);
    let edited = source.edited(0..0, "[").finished_tree();
    let fresh = Tree::parse(&format!("[{text}"), FileKind::Array);
    assert_eq!(
        (edited.errors(9).len(), edited.errors(9)),
        (2, fresh.errors(9))
    );
}

#[test]
fn edits_that_make_and_unmake_the_marks_of_other_apls() {
    let mut rng = Rng::with_seed(7);
    let rows = [
        "t←\"\"\"\nit's ⋄ (\n\"\"\"\n",
        "u←\"a\\\"\nb\" ◊ v←«««\n»»»\n",
        "w←⎕INP 'E' ⍝ (\n) ⋄ '\nE\n",
        "x←(1 ⋄ 2) # it's\n",
        "∇f\n[1] y←[1\n[2] 2]\n∇\n",
        "z←{$[1;\n2]}\n",
    ];
    for count in [1, 2, 3, 120].into_iter().cycle().take(80) {
        let text: String = (0..count).map(|_| rows[rng.usize(..rows.len())]).collect();
        let ending = ["", ")OFF\nit's (\n"][rng.usize(..2)];
        edit_at_random(&(text + ending), FileKind::AnyApl, &mut rng, 8);
    }
}

/// Nested groups over several lines, laid out tidily or not.
fn laid_out(rng: &mut Rng, indent: usize, depth: usize) -> String {
    const ATOMS: [&str; 8] = ["1 2", "a:1", "x←2", "∇", ":If y", "(1 ⋄ 2)", "⍝ (", "'a"];
    if depth == 0 || rng.u8(..4) == 0 {
        let choices = if rng.u8(..9) == 0 { 8 } else { 7 };
        return ATOMS[rng.usize(..choices)].into();
    }
    let (opener, closer) = [("(", ")"), ("[", "]"), ("f←{", "}")][rng.usize(..3)];
    let inner = indent + [1, 1, 1, 2, 0][rng.usize(..5)];
    let gap = |rng: &mut Rng, indent: usize| match rng.u8(..12) {
        0 => String::new(),
        1 | 2 => " ⋄ ".into(),
        3 => format!("\n{}", " ".repeat(rng.usize(..4))),
        _ => format!("\n{}", " ".repeat(indent)),
    };
    let items: String = (0..rng.usize(1..6))
        .map(|_| gap(rng, inner) + &laid_out(rng, inner, depth - 1))
        .collect();
    format!("{opener}{items}{}{closer}", gap(rng, indent))
}

#[test]
fn slips_among_groups_of_several_lines() {
    let mut rng = Rng::with_seed(6);
    for _ in 0..150 {
        let text = format!(
            "{}\n{}\n",
            laid_out(&mut rng, 0, 3),
            laid_out(&mut rng, 0, 2)
        );
        edit_at_random(&text, FileKind::Statements, &mut rng, 3);
    }
}

#[test]
fn a_batch_of_more_edits_than_are_told_apart() {
    let mut source = Source::new(&"(1 2 ⋄ 3)\n".repeat(400), FileKind::Statements);
    source.finished_tree();
    for row in (0..400).rev().step_by(3) {
        source = source.edited(12 * row + 1..12 * row + 2, ["", "⋄4"][row % 2]);
    }
    assert_same_as_fresh(&source, &String::new);
}

#[test]
fn the_tree_stays_shallow_however_its_rows_arrive() {
    fn height(slice: Slice) -> usize {
        match slice.contents() {
            Contents::Slices(slices) => 1 + slices.map(height).max().unwrap(),
            Contents::Items(_) => 0,
        }
    }
    let places: [fn(usize) -> usize; 3] = [|_| 0, |rows| rows / 2, |rows| rows];
    for place in places {
        let mut source = Source::new("", FileKind::Statements);
        for rows in 0..1000 {
            source.finished_tree();
            source = source.edited(2 * place(rows)..2 * place(rows), "1\n");
        }
        // Two to a leaf and two to a branch would take nine levels.
        assert!(height(source.finished_tree().root().slice()) <= 9);
    }
}
