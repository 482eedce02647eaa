//! An edit lexes a few leaves, however long the text is.

use aplan_grammar::{FileKind, Source};

const RECORD: &str = " (id:17 ⋄ name:'item' ⋄ tags:3 1 4)\n";

/// Each is repeated between parentheses.
const ROWS: [&str; 5] = [
    RECORD,
    " (\n  id:17\n  tags:[\n   3 1\n  ]\n )\n",
    " (id:17 ⋄ tags:(\n  3\n ))\n",
    " 1.5 2.5 3.5 4.5\n",
    " 1.5 2.5 3.5 4.5 ⋄",
];

/// About the tokens in one leaf of the densest of those.
const LEAF: usize = 1000;

/// For the last of the `batches`, each of which is parsed.
fn tokens_for(text: &str, batches: &[&[(usize, &str)]]) -> usize {
    let mut source = Source::new(text, FileKind::Array);
    for batch in batches {
        source.finished_tree();
        for (offset, typed) in *batch {
            source = source.edited(*offset..*offset, typed);
        }
    }
    source.finished_tree().tokens_lexed()
}

/// The text, and where its middle row starts.
fn long_literal(row: &str) -> (String, usize) {
    (format!("(\n{})\n", row.repeat(8000)), 2 + 4000 * row.len())
}

#[test]
fn an_edit_lexes_its_leaf() {
    for row in ROWS {
        let (text, middle) = long_literal(row);
        for place in [2, middle, text.len() - 2] {
            for typed in [" 0 ⋄", row] {
                let tokens = tokens_for(&text, &[&[(place, typed)]]);
                assert!(tokens < 2 * LEAF, "{row:?} at {place}: {tokens}");
            }
        }
    }
}

#[test]
fn edits_far_apart_lex_nothing_between_them() {
    let (text, middle) = long_literal(RECORD);
    let batch = [(text.len() - 2, "1"), (middle, "⍝"), (2, RECORD)];
    let tokens = tokens_for(&text, &[&batch]);
    assert!(tokens < 3 * LEAF, "{tokens}");
    let tokens = tokens_for(&text, &[&[(text.len() - 1, " ⋄]"), (0, "[")]]);
    assert!(tokens < 3 * LEAF, "{tokens}");
}

/// Such a leaf is read up to three times: as though it balanced, for the mistake, and as repaired.
#[test]
fn a_slip_and_the_typing_after_it_lex_a_few_leaves() {
    for row in ROWS {
        let (text, middle) = long_literal(row);
        for slip in ["[", " (", " ]", ")", "'"] {
            let slip = [(middle, slip)];
            let first = tokens_for(&text, &[&slip]);
            let next = tokens_for(&text, &[&slip, &[(middle + slip[0].1.len(), "1")]]);
            assert!(
                first.max(next) < 6 * LEAF,
                "{row:?} {slip:?}: {first}, {next}"
            );
        }
    }
}

/// Under a `[` the names are no longer those of members, so their rows must be read.
#[test]
fn a_slip_among_members_lexes_them_once_at_most() {
    let (text, middle) = long_literal(" name:'item'\n");
    let whole = tokens_for(&text, &[]);
    for (slip, most) in [("[", whole / 2), (")", 0)] {
        let tokens = tokens_for(&text, &[&[(middle, slip)]]);
        assert!(tokens < most + whole / 4, "{slip}: {tokens} of {whole}");
    }
}

#[test]
fn closing_a_quote_brings_back_the_rows_that_it_hid() {
    let (text, middle) = long_literal(ROWS[4]);
    let tokens = tokens_for(&text, &[&[(middle, "'")], &[(middle + 1, "a'")]]);
    assert!(tokens < 2 * LEAF, "{tokens}");
}

#[test]
fn errors_all_over_a_file_cost_an_edit_nothing() {
    for row in [" (id:17 ⋄ 3)\n", " \"text\"\n", " 'text\n"] {
        let (text, middle) = long_literal(row);
        let tokens = tokens_for(&text, &[&[(middle, "1")]]);
        assert!(tokens < 2 * LEAF, "{row:?}: {tokens}");
    }
}

#[test]
fn an_edit_beside_a_long_item_does_not_lex_it() {
    let text = format!("(a:1\n b:2\n c:{})", "'x' ".repeat(20_000));
    assert!(tokens_for(&text, &[&[(4, "0")]]) < 20);
}

#[test]
fn an_edit_among_thousands_of_functions_checks_a_few_of_them() {
    let function = "∇ r←F x;i\n :For i :In x\n  :If i ⋄ r+←{⍵+1}i ⋄ :EndIf\n :EndFor\n∇\n";
    let text = format!(":Namespace N\n{}:EndNamespace\n", function.repeat(4000));
    let source = Source::new(&text, FileKind::Script);
    assert!(source.finished_tree().items_to_check() > 30_000);
    let middle = ":Namespace N\n".len() + 2000 * function.len() + "∇ r←F x;i\n".len();
    let edited = source.edited(middle..middle, " :If x\n").finished_tree();
    assert!(edited.items_to_check() < 300);
    assert_eq!(edited.errors(10).len(), 1);
}
