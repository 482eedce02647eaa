//! A text that would take too much memory costs one error.

use aplan_grammar::{FileKind, Source, SyntaxErrorKind, Tree};

#[track_caller]
fn assert_refused(tree: &Tree, cause: &str) {
    let errors = tree.errors(10);
    let [error] = &errors[..] else {
        panic!("{errors:?}")
    };
    assert_eq!(error.kind, SyntaxErrorKind::TooLarge);
    assert!(error.message.contains(cause), "{}", error.message);
}

/// Each pair of these brackets is a chunk of its own, so a few megabytes reach the limit.
#[test]
fn a_tree_grows_past_its_limit_by_edits_and_shrinks_again() {
    let rows = ("(".repeat(999) + &")".repeat(999) + "\n").repeat(1000);
    let half = Source::new(&rows, FileKind::Statements);
    assert!(!half.finished_tree().is_unparsed());
    let whole = half.edited(0..0, &rows);
    assert_refused(&whole.finished_tree(), "600 MB");
    let again = whole.edited(0..rows.len(), "").finished_tree();
    assert!(!again.is_unparsed() && again.tokens_lexed() < 10_000);
}

#[test]
fn too_many_tokens_in_one_item() {
    let tree = Tree::parse(&";".repeat(8_000_001), FileKind::Array);
    assert_refused(&tree, "tokens");
}

#[test]
fn too_many_brackets_to_search() {
    let tree = Tree::parse(&format!("('{}", ")".repeat(8_000_001)), FileKind::Array);
    assert_refused(&tree, "do not pair up");
}

#[test]
fn too_many_control_words() {
    let tree = Tree::parse(&":Else\n".repeat(500_001), FileKind::Statements);
    assert_refused(&tree, "control words");
}

#[test]
fn an_error_is_found_behind_any_number_of_warnings_in_its_item() {
    let tree = Tree::parse(&("(1+)".repeat(70_000) + "(⍵)"), FileKind::Statements);
    let parse_errors = Vec::from_iter(tree.errors(10).iter().map(|error| error.kind));
    assert_eq!(parse_errors, [SyntaxErrorKind::MisplacedGlyph]);
}
